//! Makes a counterexample smaller for as long as it stays one.

use super::{Inputs, Judge, Verdict};
use crate::core::{SimpleType, Value};
use crate::machine::strict::Argument;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

type Found = (Vec<Argument>, String);

/// Takes nodes away first, and then brings numbers nearer to 0, until neither works or the steps are spent.
pub(super) fn shrink(judge: &mut Judge, inputs: &Inputs, mut found: Found, fuel: u64) -> Found {
    'again: loop {
        let changes: [(Change, bool); 3] = [(cuts, true), (zeroed, false), (nearer, true)];
        for ((change, anywhere), position) in
            changes.into_iter().flat_map(|f| (0..inputs.types.len()).map(move |i| (f, i)))
        {
            let Argument::Value(value) = found.0[position].clone() else { continue };
            let mut better = None;
            let mut try_it = |smaller| {
                let mut arguments = found.0.clone();
                arguments[position] = Argument::Value(smaller);
                if let Verdict::Fails(failure) = judge.verdict(&arguments, fuel) {
                    better = Some((arguments, failure));
                }
                better.is_some() || judge.steps == 0
            };
            let ty = &inputs.types[position];
            let done = match anywhere {
                true => each(inputs, &value, ty, change, &mut try_it),
                false => change(inputs, &value, ty).into_iter().any(&mut try_it),
            };
            match better {
                Some(better) => found = better,
                None if done => return found,
                None => continue,
            }
            continue 'again;
        }
        return found;
    }
}

type Change = fn(&Inputs, &Value, &SimpleType) -> Vec<Value>;

/// Shows `try_it` the value with `change` made at each place in turn, until it says that it is done.
fn each(
    inputs: &Inputs,
    value: &Value,
    ty: &SimpleType,
    change: Change,
    try_it: &mut dyn FnMut(Value) -> bool,
) -> bool {
    if change(inputs, value, ty).into_iter().any(&mut *try_it) {
        return true;
    }
    let Value::Data(tag, fields) = value else { return false };
    value.field_types(ty, inputs.variants).iter().enumerate().any(|(position, ty)| {
        let mut within = |field| {
            let mut fields = fields.to_vec();
            fields[position] = field;
            crate::deep(|| try_it(Value::Data(*tag, fields.into())))
        };
        crate::deep(|| each(inputs, &fields[position], ty, change, &mut within))
    })
}

/// Parts of `value` that have its type: some far below, and each nearest one.
fn cuts(inputs: &Inputs, value: &Value, ty: &SimpleType) -> Vec<Value> {
    let nearest = |value: &Value| {
        let (mut found, mut pending) = (Vec::new(), vec![(value, ty.clone())]);
        while let Some((value, own)) = pending.pop() {
            for (field, own) in value.fields().iter().zip(value.field_types(&own, inputs.variants)) {
                if own == *ty { found.push(field.clone()) } else { pending.push((field, own)) }
            }
        }
        found
    };
    let below = std::iter::successors(Some(value.clone()), |value| nearest(value).pop()).enumerate();
    let mut cuts = nearest(value);
    cuts.extend(below.filter(|(depth, _)| *depth > 1 && depth.is_power_of_two()).map(|(_, part)| part));
    cuts.reverse();
    cuts
}

/// `value` with 0 for each of its numbers, unless it has no other.
fn zeroed(inputs: &Inputs, value: &Value, ty: &SimpleType) -> Vec<Value> {
    fn zero(inputs: &Inputs, value: &Value, ty: &SimpleType) -> Value {
        match (value, ty) {
            (_, SimpleType::Int) => Value::integer(0),
            (Value::Data(tag, fields), SimpleType::Tuple(_) | SimpleType::Variant(..)) => {
                let fields = fields.iter().zip(value.field_types(ty, inputs.variants));
                Value::Data(
                    *tag,
                    fields.map(|(field, ty)| crate::deep(|| zero(inputs, field, &ty))).collect(),
                )
            }
            _ => value.clone(),
        }
    }
    Some(zero(inputs, value, ty)).filter(|zeroed| zeroed != value).into_iter().collect()
}

/// Numbers nearer to 0 than `value`, the nearest first.
fn nearer(_: &Inputs, value: &Value, ty: &SimpleType) -> Vec<Value> {
    let (Value::Integer(n), SimpleType::Int) = (value, ty) else { return Vec::new() };
    let steps = std::iter::successors(Some(n.clone()), |step| Some(step / 2))
        .take_while(|step: &BigInt| !step.is_zero());
    steps.map(|step| n - step).chain(n.is_negative().then(|| -n)).map(Value::Integer).collect()
}
