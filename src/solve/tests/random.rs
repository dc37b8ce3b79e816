//! Seeded properties of random sequents.

use super::super::{Sequent, check::check, normal::Terms, prove, refute, test};
use super::equations;
use crate::index::{Binder, Cond, Evaluator, Index, Op, Rel, Valuation};
use fastrand::Rng;

const VARS: [&str; 3] = ["a", "b", "c"];

/// A term over the first `kinds` of 14 kinds of node.
fn term(rng: &mut Rng, depth: usize, kinds: usize) -> Index {
    if depth == 0 || rng.u8(..6) == 0 {
        return if rng.u8(..3) == 0 { Index::num(rng.u8(..4)) } else { Index::var(VARS[rng.usize(..3)]) };
    }
    let (kind, small) = (rng.usize(..kinds), Index::num(rng.u8(2..4)));
    let (a, b) = (term(rng, depth - 1, kinds), term(rng, depth - 1, kinds));
    match kind {
        0 | 1 => a + b,
        2 => a - b,
        3 => Index::bin(if rng.bool() { Op::Min } else { Op::Max }, a, b),
        4 => Index::cond(constraint(rng, depth - 1, kinds), a, b),
        5 => a / small,
        6 => a % small,
        7 | 8 => a * b,
        9 => Index::bin(Op::Pow, a, small),
        10 => Index::sum(VARS[rng.usize(..3)].into(), term(rng, 1, 3), b),
        11 => Index::bin(Op::Pow, term(rng, 0, kinds), term(rng, 1, 3)),
        12 => Index::call(["tri", "fib", "halved"][rng.usize(..3)], vec![term(rng, 1, 3)]),
        _ => Index::bin(if rng.bool() { Op::Div } else { Op::Mod }, a, b),
    }
}

fn constraint(rng: &mut Rng, depth: usize, kinds: usize) -> Cond {
    let rel = [Rel::Eq, Rel::Ne, Rel::Lt, Rel::Le, Rel::Le][rng.usize(..5)];
    Cond::new(term(rng, depth, kinds), rel, term(rng, depth, kinds))
}

pub fn sequent(rng: &mut Rng, depth: usize, kinds: usize) -> Sequent {
    Sequent {
        binders: VARS.map(|var| Binder::number(var.into())).into(),
        hypotheses: (0..rng.usize(..3)).map(|_| constraint(rng, 1, kinds)).collect(),
        goal: constraint(rng, depth, kinds),
    }
}

fn valuation(rng: &mut Rng) -> Valuation {
    let limit = [3, 8, 50][rng.usize(..3)];
    VARS.iter().map(|&var| (var.into(), rng.u32(..limit).into())).collect()
}

#[test]
fn what_is_proved_is_checked_and_holds() {
    let (mut rng, equations, mut proved) = (Rng::with_seed(1), equations(), 0);
    for _ in 0..400 {
        let sequent = sequent(&mut rng, 2, 14);
        let Some(witness) = prove(&sequent, &equations) else { continue };
        proved += 1;
        assert!(check(&sequent, &equations, &witness), "{sequent}");
        for _ in 0..30 {
            let (values, mut evaluator) = (valuation(&mut rng), Evaluator::new(&equations, 100_000));
            let mut denial = sequent.denial().into_iter();
            assert!(
                !denial.all(|cond| evaluator.holds(&cond, &values) == Ok(true)),
                "{sequent} at {values:?}"
            );
        }
    }
    assert!(proved > 50, "only {proved} were proved");
}

#[test]
fn linear_sequents_are_decided() {
    let (mut rng, equations) = (Rng::with_seed(2), equations());
    for _ in 0..400 {
        let sequent = sequent(&mut rng, 2, 7);
        let refuted = || refute(&sequent, &equations).is_some();
        assert!(
            test(&sequent, &equations).is_some() || prove(&sequent, &equations).is_some() || refuted(),
            "{sequent}"
        );
    }
}

#[test]
fn a_normal_form_has_the_value_of_its_term_and_reads_back() {
    let (mut rng, equations) = (Rng::with_seed(3), equations());
    for _ in 0..500 {
        let (term, mut terms) = (term(&mut rng, 3, 14), Terms::new(1_000_000));
        let normal = terms.read(&term).unwrap();
        let written = terms.write(&normal).unwrap();
        assert_eq!(terms.read(&written), Some(normal), "{term}");
        let (values, mut evaluator) = (valuation(&mut rng), Evaluator::new(&equations, 1_000_000));
        if let (Ok(before), Ok(after)) = (evaluator.eval(&term, &values), evaluator.eval(&written, &values)) {
            assert_eq!(before, after, "{term} at {values:?}");
        }
    }
}
