//! An index function as `index` lines of source.

use crate::algebra::normalised;
use crate::index::{Function, Index, Node, Rel};
use itertools::Itertools;

/// A test of a parameter against a larger numeral stays an `if`.
const MAX_PATTERN: u8 = 2;

/// A parameter is `offset` itself when `exact`, and else its own name plus `offset`.
#[derive(Clone, Copy, Default)]
struct Pattern {
    offset: usize,
    exact: bool,
}

/// `function` as `index` lines of source, with patterns where its body tests a parameter for 0.
pub fn rules(function: &Function) -> Vec<String> {
    let mut lines = Vec::new();
    let mut pending = vec![(vec![Pattern::default(); function.params.len()], function.body.clone())];
    while let Some((patterns, body)) = pending.pop() {
        let Some(position) = tested(function, &body).filter(|&i| patterns[i].offset <= MAX_PATTERN.into())
        else {
            if *body.node() != Node::Undefined {
                lines.push(line(function, &patterns, &body));
            }
            continue;
        };
        let (param, offset) = (&function.params[position], patterns[position].offset);
        let successor =
            (Pattern { offset: offset + 1, exact: false }, Index::var(param.clone()) + Index::one());
        for (pattern, value) in [successor, (Pattern { offset, exact: true }, Index::zero())] {
            let mut patterns = patterns.clone();
            patterns[position] = pattern;
            pending.push((patterns, normalised(&body.with(param, &value))));
        }
    }
    lines
}

/// The position of the parameter that `body` first compares with a small numeral.
fn tested(function: &Function, body: &Index) -> Option<usize> {
    let Node::If(cond, ..) = body.node() else { return None };
    let small = *cond.right.as_num()? <= MAX_PATTERN.into() && cond.rel != Rel::Ne;
    let var = cond.left.as_var().filter(|_| small)?;
    function.params.iter().position(|param| param == var)
}

fn line(function: &Function, patterns: &[Pattern], body: &Index) -> String {
    let mut written = function.params.iter().zip(patterns).map(|(param, pattern)| match pattern {
        Pattern { offset, exact: true } => offset.to_string(),
        Pattern { offset: 0, .. } => param.to_string(),
        Pattern { offset, .. } => format!("{param}+{offset}"),
    });
    format!("index {}({}) = {body}", function.name, written.join(", "))
}
