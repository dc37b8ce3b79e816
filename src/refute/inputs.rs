//! The inputs of a definition, from the smallest up.
//!
//! A value weighs one for each constructor with arguments, and its numbers weigh their distance from 0.

use crate::core::{DefId, Primitive, Program, SimpleType, Value, Variant};
use crate::machine::strict::{Argument, Behaviour, Given};
use itertools::Itertools;
use std::collections::HashMap;
use std::rc::Rc;

/// The most values of one type and weight that are kept.
const MOST: usize = 600;
/// The greatest weight of a small input, and of a small value inside a large input.
const HEAVIEST: usize = 40;
/// The values that may be made for one definition.
const WORK: usize = 400_000;

pub struct Inputs<'a> {
    pub(super) variants: &'a [Variant],
    /// As the program declares them, with `int` for each variable.
    pub(super) types: Vec<SimpleType>,
    known: HashMap<(SimpleType, usize), Rc<[Value]>>,
    work: usize,
}

impl<'a> Inputs<'a> {
    pub fn new(program: &'a Program, def: DefId) -> Inputs<'a> {
        let ty = program.notation.types[def].subst(&|_| Some(SimpleType::Int));
        let types = ty.spine().0.into_iter().cloned().collect();
        Inputs { variants: &program.notation.variants, types, known: HashMap::new(), work: WORK }
    }

    /// At most `count` inputs, lightest first.
    pub fn smallest(&mut self, count: usize) -> Vec<Vec<Argument>> {
        let (types, mut all) = (self.types.clone(), Vec::new());
        for weight in 0..=HEAVIEST {
            if all.len() < count {
                all.extend(self.rows(&types, weight, Inputs::arguments));
            }
        }
        all.truncate(count);
        all
    }

    /// Each argument in OCaml.
    pub fn texts(&self, arguments: &[Argument]) -> Vec<String> {
        let text = |(argument, ty): (&Argument, _)| match argument {
            Argument::Value(value) => value.in_ocaml(ty, self.variants),
            Argument::Function(given) => given.text.clone(),
        };
        arguments.iter().zip(&self.types).map(text).collect()
    }

    /// A lightest value, if the type has any.
    pub(super) fn lightest(&mut self, ty: &SimpleType) -> Option<Value> {
        (0..=HEAVIEST).find_map(|weight| self.values(ty, weight).first().cloned())
    }

    /// One of `each` for each of `types`, in every way that adds up to `weight`.
    fn rows<T: Clone>(
        &mut self,
        types: &[SimpleType],
        weight: usize,
        each: fn(&mut Self, &SimpleType, usize) -> Rc<[T]>,
    ) -> Vec<Vec<T>> {
        let Some((last, others)) = types.split_last() else {
            return vec![Vec::new(); usize::from(weight == 0)];
        };
        let mut rows = Vec::new();
        for own in if others.is_empty() { weight } else { 0 }..=weight {
            self.work = self.work.saturating_sub(1);
            let ends = if rows.len() < MOST && self.work > 0 { each(self, last, own) } else { break };
            if ends.is_empty() {
                continue;
            }
            let starts = crate::deep(|| self.rows(others, weight - own, each));
            let joined = starts
                .iter()
                .flat_map(|start| ends.iter().map(|end| [&start[..], std::slice::from_ref(end)].concat()));
            rows.extend(joined.take(MOST - rows.len()));
        }
        self.work = self.work.saturating_sub(rows.len() * types.len());
        rows
    }

    pub(super) fn values(&mut self, ty: &SimpleType, weight: usize) -> Rc<[Value]> {
        if let Some(values) = self.known.get(&(ty.clone(), weight)) {
            return values.clone();
        }
        let letter = Value::integer(usize::from(b'a') + weight);
        let values: Rc<[Value]> = match ty {
            SimpleType::Int if weight == 0 => [Value::integer(0)].into(),
            SimpleType::Int => [Value::integer(weight), Value::integer(-(weight as i64))].into(),
            SimpleType::Opaque(name) if **name == *"char" => [letter].into(),
            SimpleType::Opaque(_) => [Value::list((0..weight).map(|_| Value::integer(b'a')))].into(),
            SimpleType::Tuple(types) => self
                .rows(types, weight, Inputs::values)
                .into_iter()
                .map(|parts| Value::Data(0, parts.into()))
                .collect(),
            SimpleType::Variant(id, arguments) => {
                let mut values = Vec::new();
                for (tag, constructor) in self.variants[id.0].constructors.iter().enumerate() {
                    if let Some(left) = weight.checked_sub(usize::from(!constructor.fields.is_empty())) {
                        let rows = self.rows(&constructor.fields_at(arguments), left, Inputs::values);
                        values.extend(rows.into_iter().map(|fields| Value::Data(tag, fields.into())));
                    }
                }
                values.into()
            }
            _ => [].into(),
        };
        self.known.insert((ty.clone(), weight), values.clone());
        values
    }

    /// A function is a constant or, at weight 1, one of a few that look at their arguments.
    /// The machine gives it only data, so a function of functions has no values.
    pub(super) fn arguments(&mut self, ty: &SimpleType, weight: usize) -> Rc<[Argument]> {
        let (parameters, result) = ty.spine();
        let values = self.values(result, weight);
        if parameters.is_empty() {
            return values.iter().cloned().map(Argument::Value).collect();
        }
        if parameters.iter().any(|parameter| parameter.is_function()) {
            return [].into();
        }
        let mut functions = Vec::new();
        let mut add = |used: &[usize], body: String, apply: Rc<Behaviour>| {
            let name = |at| used.iter().position(|&used| used == at).map_or("_", |nth| ["x", "y"][nth]);
            let text = format!("fun {} -> {body}", (0..parameters.len()).map(name).join(" "));
            functions.push(Argument::Function(Given { arity: parameters.len(), apply, text }));
        };
        for value in values.iter() {
            let value = value.clone();
            add(&[], value.in_ocaml(result, self.variants), Rc::new(move |_| value.clone()));
        }
        for (x, &parameter) in parameters.iter().enumerate().filter(|_| weight == 1) {
            if parameter == result {
                add(&[x], "x".into(), Rc::new(move |given| given[x].clone()));
            }
            if (parameter, result) == (&SimpleType::Int, &SimpleType::BOOL) {
                add(&[x], "x > 0".into(), Rc::new(move |given| Value::truth(given[x] > Value::integer(0))));
            }
            if (parameter, result) == (&SimpleType::Int, &SimpleType::Int) {
                let next =
                    |n: &Value| if let Value::Integer(n) = n { Value::integer(n + 1) } else { n.clone() };
                add(&[x], "x + 1".into(), Rc::new(move |given| next(&given[x])));
            }
            if parameters.get(x + 1) != Some(&parameter) {
                continue;
            }
            if *result == SimpleType::Int {
                add(
                    &[x, x + 1],
                    "compare x y".into(),
                    Rc::new(move |given| Value::integer(given[x].cmp(&given[x + 1]) as i8)),
                );
            }
            for op in
                [Primitive::AtMost, Primitive::Equal].into_iter().filter(|_| *result == SimpleType::BOOL)
            {
                let holds =
                    move |given: &[Value]| Value::truth(op.holds(given[x].cmp(&given[x + 1])) == Some(true));
                add(&[x, x + 1], format!("x {} y", op.symbol()), Rc::new(holds));
            }
        }
        functions.into()
    }
}
