//! The ways in which the proof of one claim is sought, and the choice among their results.

use crate::bounds::{Memo, Search};
use crate::index::{Cond, Equations, Index, Name, Valuation};
use crate::strict::{Proof, Question, Trouble};
use num_bigint::BigUint;
use std::collections::BTreeSet;

/// Bounds are compared where each variable is this.
const SAMPLE: u8 = 40;

type Found<'p> = Result<(Question<'p>, Proof), Trouble>;

fn ask<'p>(question: Question<'p>, memo: &Memo) -> Found<'p> {
    question.prove(memo).map(|proof| (question, proof))
}

pub fn is_proved(found: &Found) -> bool {
    found.as_ref().is_ok_and(|(_, proof)| proof.is_complete())
}

/// How far a search got.
fn progress(found: &Found) -> u8 {
    match found {
        Err(Trouble::Unbounded { resource: Some(_), .. }) => 1,
        Err(_) => 0,
        Ok((_, proof)) => 2 + u8::from(proof.is_complete()),
    }
}

/// A wider search counts only where it gets further, so it changes no theorem or stub that the usual one states.
pub fn best<'p>(question: Question<'p>, memo: &Memo) -> Found<'p> {
    let seek = if question.contract.promise.is_some() { written } else { inferred };
    let mut best = seek(question.clone(), memo);
    let wide = Question { search: Search::Wide, ..question };
    for question in [
        Question { with_pivots: true, ..wide.clone() },
        wide.clone(),
        Question { search: Search::Unordered, ..wide.clone() },
        Question { with_heads: true, with_rows: true, ..wide },
    ] {
        if is_proved(&best) || matches!(best, Err(Trouble::Unsupported(_) | Trouble::TooLarge)) {
            break;
        }
        match seek(question.clone(), memo) {
            Err(Trouble::TooLarge) if !question.with_pivots => break,
            next if progress(&next) > progress(&best) => best = next,
            _ => {}
        }
    }
    best
}

/// An integer that the claim does not mention is first left alone, and then followed for each sign.
fn written<'p>(question: Question<'p>, memo: &Memo) -> Found<'p> {
    let first = ask(question.clone(), memo);
    if is_proved(&first) {
        return first;
    }
    let unmentioned = &question.integers() - &question.naturals;
    let Ok((steering, counts)) = Question { naturals: question.integers(), ..question.clone() }.survey()
    else {
        return first;
    };
    let (signed, mut best) = (&unmentioned & &steering, first);
    for (signed, with_counts) in [(signed.clone(), false), (BTreeSet::new(), true), (signed, true)] {
        let is_new = if with_counts { counts } else { !signed.is_empty() };
        if is_new && !is_proved(&best) {
            let next = ask(Question { signed, with_counts, ..question.clone() }, memo);
            if is_proved(&next) || best.is_err() && next.is_ok() {
                best = next;
            }
        }
    }
    best
}

/// Each integer that decides something is taken for a natural number. One that the bounds turn out not
/// to mention may then be any integer again, if that leaves them as they are but for constants.
fn inferred<'p>(mut question: Question<'p>, memo: &Memo) -> Found<'p> {
    let written = question.naturals.clone();
    let (steering, counts) = Question { naturals: question.integers(), ..question.clone() }.survey()?;
    question.naturals.extend(steering);
    let mut best = ask(question.clone(), memo);
    if counts && !best.as_ref().is_ok_and(|(_, proof)| in_bounds(proof).is_empty()) {
        let counted = ask(Question { with_counts: true, ..question }, memo);
        let cost = |found: &Found| found.as_ref().ok().map(|(_, proof)| sampled(proof));
        if cost(&counted).is_some_and(|counted| cost(&best).is_none_or(|best| counted < best)) {
            best = counted;
        }
    }
    let (question, proof) = best?;
    let requires = proof.derivations[0].1.contract.requires.iter();
    let mentioned: BTreeSet<Name> =
        requires.flat_map(Cond::free_vars).chain(in_bounds(&proof)).chain(written).collect();
    if !question.naturals.is_subset(&mentioned) {
        let wider = ask(Question { naturals: &question.naturals & &mentioned, ..question.clone() }, memo);
        let is_close =
            |wider: &Proof| sampled(wider).iter().zip(sampled(&proof)).all(|(a, b)| *a <= b * 2u8 + SAMPLE);
        if wider.as_ref().is_ok_and(|(_, wider)| is_close(wider)) {
            return wider;
        }
    }
    Ok((question, proof))
}

fn in_bounds(proof: &Proof) -> BTreeSet<Name> {
    proof.promise.bounds.iter().flat_map(|(_, bound)| bound.free_vars()).collect()
}

/// The value of each bound, with that on steps last.
fn sampled(proof: &Proof) -> Vec<BigUint> {
    let values: Valuation = in_bounds(proof).into_iter().map(|name| (name, SAMPLE.into())).collect();
    let value =
        |bound: &Index| crate::index::Evaluator::new(&Equations::default(), 10_000).eval(bound, &values);
    proof
        .promise
        .bounds
        .iter()
        .rev()
        .map(|(_, bound)| value(bound).unwrap_or_else(|_| u128::MAX.into()))
        .collect()
}
