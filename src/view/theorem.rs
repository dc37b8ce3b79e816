//! The last theorem of a certificate, in words. Code is between backquotes.

use super::notation::quoted;
use crate::algebra::Known;
use crate::certificate::{Bound, Certificate, Outcome};
use crate::core::{Ground, Modal, Signature, Type, plural};
use crate::index::{Binder, Index};

/// A sentence that ends in a list.
pub struct Theorem {
    pub opening: String,
    pub points: Vec<String>,
}

impl Theorem {
    pub fn new(certificate: &Certificate, outcome: &Outcome) -> Option<Theorem> {
        let signature = outcome.signature.as_ref()?;
        let def = &certificate.program.defs[outcome.def];
        let (arguments, Ground::Nat(low, high)) = signature.ty.spine();
        let result =
            if low == high { format!("`{low}`") } else { format!("a number from `{low}` to `{high}`") };
        let parameters = def.parameters();
        let parameter = |i: usize| parameters.get(i).map_or(format!("x{}", i + 1), |name| name.to_string());
        if !signature.ty.is_first_order() {
            let takes = arguments
                .iter()
                .enumerate()
                .map(|(i, modal)| format!("uses `{}` {}", parameter(i), family(modal)));
            let gives = [
                format!("gives {result}"),
                format!("makes at most `{}` lookups of its own", signature.weight),
            ];
            let opening = sentence(signature, &[], format!("`{}` has the type above. That is, it", def.name));
            return Some(Theorem { opening, points: takes.chain(gives).collect() });
        }
        let (mut call, mut ranges) = (def.name.to_string(), Vec::new());
        for (i, modal) in arguments.iter().enumerate() {
            let (low, high) = modal.ty.bounds();
            call += &if low != high {
                let name = crate::index::fresh(&parameter(i), |name| {
                    signature.binders.iter().any(|b| *b.name == *name)
                });
                ranges.push(format!("`{name}` from `{low}` to `{high}`"));
                format!(" {name}")
            } else if low.children().is_empty() {
                format!(" {low}")
            } else {
                format!(" ({low})")
            };
        }
        let [steps, lookups] = bounds(signature, def.size);
        let mut points = vec![format!("to {result}"), format!("with at most `{lookups}` variable lookups")];
        points.extend(outcome.costs.iter().map(|bound| {
            let (most, cost) = (bound.shown(), bound.resource.text(&[]));
            format!("in at most `{most}` {}{}", plural(&most, cost.trim_end_matches('s')), growth(bound))
        }));
        if outcome.costs.is_empty() {
            points.push(format!("in at most `{steps}` {}", plural(&steps, "step")));
        }
        Some(Theorem {
            opening: sentence(signature, &ranges, format!("the Krivine machine takes `{call}`")),
            points,
        })
    }
}

/// What follows a bound that has a growth.
pub fn growth(bound: &Bound) -> String {
    bound.growth.as_ref().map(|it| format!(", which is `O({})`", it.rate)).unwrap_or_default()
}

fn family(modal: &Modal) -> String {
    let Modal { var, count, ty } = modal;
    let times =
        if *count == Index::one() { "at most once".into() } else { format!("at most `{count}` times") };
    match (var, ty) {
        (Some(var), _) => format!("{times}, where use `{var}` has type `{ty}`"),
        (None, Type::Ground(Ground::Nat(low, high))) if low == high => {
            format!("{times}, as the number `{low}`")
        }
        (None, _) => format!("{times}, at type `{ty}`"),
    }
}

/// `rest`, after the quantifiers of the signature and the further ones `ranges`.
fn sentence(signature: &Signature, ranges: &[String], rest: String) -> String {
    let (numbers, functions): (Vec<&Binder>, Vec<_>) =
        signature.binders.iter().partition(|binder| binder.arity == 0);
    let names = |binders: &[&Binder]| quoted(binders.iter().map(|binder| &binder.name), ", ");
    let mut parts = Vec::new();
    parts.extend((!numbers.is_empty()).then(|| format!("all numbers {}", names(&numbers))));
    parts.extend((!functions.is_empty()).then(|| format!("all total functions {}", names(&functions))));
    if let Some(last) = parts.last_mut().filter(|_| !signature.conditions.is_empty()) {
        *last += &format!(" with {}", quoted(&signature.conditions, " and "));
    }
    parts.extend(ranges.iter().map(|range| format!("all {range}")));
    match rest.strip_prefix("the") {
        _ if !parts.is_empty() => format!("For {}, {rest}", parts.join(" and ")),
        Some(tail) => format!("The{tail}"),
        None => rest,
    }
}

/// The bounds on steps and on lookups that a first-order signature gives a definition of this size.
/// Each argument adds an application and a numeral to the size.
pub fn bounds(signature: &Signature, size: u64) -> [Index; 2] {
    let (arguments, lookups) = (signature.ty.spine().0, signature.lookups());
    let size = Index::num(u128::from(size) + 2 * arguments.len() as u128);
    [size * (lookups.clone() + Index::one()), lookups].map(|term| Known::default().index(&term))
}
