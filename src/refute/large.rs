//! Inputs of growing size, in the shapes and orders that tend to be worst cases.

use super::Inputs;
use crate::core::{ByValue, Contract, MeasureKind, Program, Root, SimpleType, TermKind, Value};
use crate::index::Cond;
use crate::machine::strict::Argument;
use fastrand::Rng;
use num_bigint::BigInt;
use std::collections::{BTreeSet, HashSet};

const SIZES: [usize; 24] =
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 20, 24, 32, 48, 64, 100, 150, 250, 500, 1100];
/// The most constants of the program that are tried.
const CONSTANTS: usize = 200;

/// How the numbers of an input are chosen, from the left.
#[derive(Clone, Copy)]
enum Filling {
    Rising,
    Falling,
    Same(i64),
    Random,
    /// Among the constants of the program and of the claim, and their neighbours.
    Constants,
}

/// Which field of a constructor gets the nodes below it.
#[derive(Clone, Copy)]
enum Lean {
    Last,
    First,
    Even,
    Random,
}

struct Maker<'a, 'b> {
    inputs: &'a mut Inputs<'b>,
    constants: Vec<Value>,
    rng: Rng,
    filling: Filling,
    lean: Lean,
    /// How many numbers the argument has so far, and its size.
    count: i64,
    size: usize,
}

/// Fewer for each size as the sizes grow.
pub(super) fn inputs<'a>(
    program: &Program,
    contract: &'a Contract,
    inputs: &'a mut Inputs,
) -> impl Iterator<Item = Vec<Argument>> {
    let (constants, rng) = (constants(program, contract), Rng::with_seed(0));
    let mut maker =
        Maker { inputs, constants, rng, filling: Filling::Rising, lean: Lean::Last, count: 0, size: 0 };
    let tries = SIZES.into_iter().flat_map(|size| (0..8 + 400 / size).map(move |attempt| (size, attempt)));
    tries.filter_map(move |(size, attempt)| {
        let fillings =
            [Filling::Falling, Filling::Rising, Filling::Same(0), Filling::Same(1), Filling::Same(-1)];
        let others = [Filling::Random, Filling::Constants, Filling::Constants, fillings[attempt % 5]];
        let mut arguments = Vec::new();
        for (position, ty) in maker.inputs.types.clone().iter().enumerate() {
            maker.filling = fillings.get(attempt).copied().unwrap_or(others[maker.rng.usize(..4)]);
            maker.lean = [Lean::Last, Lean::First, Lean::Even, Lean::Random][(attempt + attempt / 4) % 4];
            (maker.count, maker.size) = (0, if attempt % 3 == 2 { maker.rng.usize(..=size) } else { size });
            let mut argument = maker.argument(ty)?;
            for measure in contract.measures.values() {
                if let (MeasureKind::Number, Argument::Value(value)) = (measure.kind, &mut argument)
                    && measure.root == Root::Parameter(position)
                {
                    *value = natural(value, &measure.path);
                }
            }
            arguments.push(argument);
        }
        Some(arguments)
    })
}

/// `value` without the sign of the number at `path`.
fn natural(value: &Value, path: &[usize]) -> Value {
    match (value, path) {
        (Value::Data(tag, parts), [part, rest @ ..]) => {
            let mut parts = parts.to_vec();
            parts[*part] = crate::deep(|| natural(&parts[*part], rest));
            Value::Data(*tag, parts.into())
        }
        (Value::Integer(n), _) => Value::integer(n.magnitude().clone()),
        _ => value.clone(),
    }
}

/// The numbers, characters and strings that the claim or the code that it reaches mentions.
fn constants(program: &Program, contract: &Contract) -> Vec<Value> {
    let promise = contract.promise.iter();
    let conds = contract.conditions.iter().chain(promise.clone().flat_map(|promise| &promise.result));
    let terms = conds.flat_map(Cond::sides).chain(promise.flat_map(|p| &p.bounds).map(|(_, b)| b));
    let numerals = terms.flat_map(|term| term.subterms()).filter_map(|term| term.as_num());
    let mut numbers: BTreeSet<BigInt> = numerals.map(|n| n.clone().into()).chain([BigInt::ZERO]).collect();
    let (mut strings, mut seen, mut pending) = (BTreeSet::new(), HashSet::new(), vec![contract.def]);
    while let Some(def) = pending.pop() {
        for term in program.defs[def].body.subterms() {
            match &*term.kind {
                TermKind::Def(id, _) if seen.insert(*id) => pending.push(*id),
                TermKind::ByValue(ByValue::Const(text @ Value::Data(..), SimpleType::Opaque(name)))
                    if **name == *"string" =>
                {
                    strings.insert(text.clone());
                }
                TermKind::ByValue(ByValue::Const(value, _)) => {
                    let mut parts = vec![value];
                    while let Some(part) = parts.pop() {
                        numbers.extend(if let Value::Integer(n) = part { Some(n.clone()) } else { None });
                        parts.extend(part.fields());
                    }
                }
                _ => {}
            }
        }
    }
    let near = numbers.iter().rev().take(CONSTANTS).flat_map(|n| [n.clone(), n.clone(), n + 1, n - 1, -n]);
    near.map(Value::Integer).chain(strings.into_iter().take(CONSTANTS)).collect()
}

impl Maker<'_, '_> {
    fn argument(&mut self, ty: &SimpleType) -> Option<Argument> {
        if !ty.is_function() {
            return self.value(ty, self.size, true).map(Argument::Value);
        }
        let functions: Vec<_> =
            (0..3).flat_map(|weight| self.inputs.arguments(ty, weight).to_vec()).collect();
        self.rng.choice(functions)
    }

    /// A value with about `nodes` constructors. A number that is `alone`, in no variant, is about as large.
    fn value(&mut self, ty: &SimpleType, nodes: usize, alone: bool) -> Option<Value> {
        crate::deep(|| match ty {
            SimpleType::Int => Some(self.number(alone)),
            SimpleType::Tuple(types) => {
                let parts = types.iter().map(|ty| self.value(ty, nodes, alone)).collect::<Option<_>>()?;
                Some(Value::Data(0, parts))
            }
            SimpleType::Variant(id, arguments) => {
                let constructors = &self.inputs.variants[id.0].constructors;
                let is_nested = |ty: &SimpleType| ty.subtypes().any(|ty| self.has_fields(ty));
                let choices =
                    constructors.iter().map(|constructor| constructor.fields_at(arguments)).enumerate();
                let (nested, flat): (Vec<_>, Vec<_>) =
                    choices.partition(|(_, fields)| fields.iter().any(is_nested));
                let choices = if nodes > 0 && !nested.is_empty() { nested } else { flat };
                let position = match self.filling {
                    _ if choices.is_empty() => return self.inputs.lightest(ty),
                    Filling::Same(n) => n.rem_euclid(choices.len() as i64) as usize,
                    _ => self.rng.usize(..choices.len()),
                };
                let (tag, types) = &choices[position];
                let shares = self.shares(ty, types, nodes.saturating_sub(1));
                let fields = types.iter().zip(shares).map(|(ty, share)| self.value(ty, share, false));
                Some(Value::Data(*tag, fields.collect::<Option<_>>()?))
            }
            SimpleType::Opaque(name) => {
                let fits = |value: &&Value| match value {
                    Value::Integer(code) => **name == *"char" && u8::try_from(code).is_ok(),
                    Value::Data(..) => **name == *"string",
                };
                let mut values: Vec<_> = self.constants.iter().filter(fits).cloned().collect();
                values.extend((0..3).flat_map(|weight| self.inputs.values(ty, weight).to_vec()));
                self.rng.choice(values)
            }
            _ => None,
        })
    }

    fn has_fields(&self, ty: &SimpleType) -> bool {
        matches!(ty, SimpleType::Variant(id, _) if self.inputs.variants[id.0].constructors.iter().any(|c| !c.fields.is_empty()))
    }

    /// How many of `nodes` each field of a constructor of `ty` gets. Data of another type gets a few.
    fn shares(&mut self, ty: &SimpleType, fields: &[SimpleType], mut nodes: usize) -> Vec<usize> {
        let (mut shares, mut spine) = (vec![0; fields.len()], Vec::new());
        let recursive = fields.contains(ty);
        for (position, field) in fields.iter().enumerate() {
            if field == ty || !recursive && field.subtypes().any(|part| self.has_fields(part)) {
                spine.push(position);
            } else if field.subtypes().any(|part| self.has_fields(part)) {
                shares[position] = nodes.min(if matches!(self.lean, Lean::Last) {
                    self.size.isqrt()
                } else {
                    self.rng.usize(..=nodes)
                });
                nodes -= shares[position];
            }
        }
        while let Some(position) = spine.pop() {
            shares[position] = match self.lean {
                _ if spine.is_empty() => nodes,
                Lean::Last => nodes,
                Lean::First => 0,
                Lean::Even => nodes / (spine.len() + 1),
                Lean::Random => self.rng.usize(..=nodes),
            };
            nodes -= shares[position];
        }
        shares
    }

    fn number(&mut self, alone: bool) -> Value {
        self.count += 1;
        let size = self.size as i64;
        Value::integer(match self.filling {
            Filling::Constants => {
                let numbers = self.constants.partition_point(|value| matches!(value, Value::Integer(_)));
                return self.constants[self.rng.usize(..numbers)].clone();
            }
            Filling::Same(-1) if alone => -size,
            Filling::Same(1) if alone => 1 << size.min(60),
            Filling::Random if alone => self.rng.i64(-size * size..=size * size),
            Filling::Random => self.rng.i64(-size..=size),
            _ if alone => size,
            Filling::Rising => self.count,
            Filling::Falling => size - self.count,
            Filling::Same(n) => n,
        })
    }
}
