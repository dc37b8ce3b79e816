//! The terms that are tried as components of a measure.

use super::calls::Recursion;
use crate::index::{Cond, Equations, Function, Index, Node, Op, Rel};

/// Pairs of parameters are tried for functions with at most this many.
const MAX_PAIRED: usize = 8;

/// The components of `hint`, each with a term for every function: 0 where it makes no sense.
pub fn from_hint(recursion: &Recursion, equations: &Equations, hint: &[Index]) -> Vec<Vec<Index>> {
    if hint.is_empty() {
        return Vec::new();
    }
    let mut earlier = equations.needed_by(recursion.functions.iter().map(|function| &function.body));
    earlier.retain(|&group| equations.groups()[group] != recursion.functions);
    let fit = |term: &Index, function: &Function| {
        let known = term.calls().all(|name| equations.group_of(name).is_some_and(|g| earlier.contains(&g)));
        if known && over_params(term, function) { term.clone() } else { Index::zero() }
    };
    hint.iter().map(|term| recursion.functions.iter().map(|function| fit(term, function)).collect()).collect()
}

/// The candidates for the function at `position`, likeliest first.
pub fn candidates(recursion: &Recursion, position: usize, hint: &[Vec<Index>]) -> Vec<Index> {
    let function = &recursion.functions[position];
    let params: Vec<Index> = function.params.iter().cloned().map(Index::var).collect();
    let mut all: Vec<Index> = hint.iter().map(|component| component[position].clone()).collect();
    all.extend(params.iter().cloned());
    all.extend(params.iter().cloned().reduce(|a, b| a + b));

    let calls = recursion.calls.iter().filter(|call| call.caller == position);
    all.extend(calls.flat_map(|call| &call.place.known).flat_map(gaps).filter(|gap| {
        over_params(gap, function) && !gap.calls().any(|name| recursion.unknowns.contains(name))
    }));

    if params.len() <= MAX_PAIRED {
        for (i, a) in params.iter().enumerate() {
            for b in &params[i + 1..] {
                all.push(a.clone() + b.clone());
                for (high, low) in [(a, b), (b, a)] {
                    all.push(high.clone() - low.clone());
                    all.push(high.clone() + Index::one() - low.clone());
                }
            }
        }
    }
    // One function may pass a larger argument to another, which then takes off more. Or it may
    // test an argument for 0, and leave another to take the predecessor.
    if recursion.functions.len() > 1 {
        all.extend(params.iter().map(|param| param.clone() + Index::one()));
        all.extend(params.iter().map(|param| Index::bin(Op::Max, param.clone(), Index::one())));
    }
    all.push(Index::zero());

    let mut seen = std::collections::BTreeSet::new();
    all.retain(|term| seen.insert(term.clone()));
    all
}

/// Distances that are positive while `known` holds, and so may be what a recursion uses up.
fn gaps(known: &Cond) -> Vec<Index> {
    let gap = |high: Index, low: &Index| if *low == Index::zero() { high } else { high - low.clone() };
    let (left, right) = (&known.left, &known.right);
    match known.rel {
        Rel::Lt => vec![gap(right.clone(), left)],
        Rel::Le => vec![gap(right.clone() + Index::one(), left)],
        Rel::Ne if *right == Index::zero() => vec![left.clone()],
        Rel::Ne => vec![gap(left.clone(), right), gap(right.clone(), left)],
        // `a - b = 0` is how a program says `a <= b`.
        Rel::Eq => match left.node() {
            Node::Bin(Op::Sub, low, high) => {
                vec![gap(high.clone() + Index::one(), low)]
            }
            _ => Vec::new(),
        },
    }
}

fn over_params(term: &Index, function: &Function) -> bool {
    term.free_vars().iter().all(|name| function.params.contains(name))
}
