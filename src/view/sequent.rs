//! A side condition as a person would write it down.

use crate::algebra::Known;
use crate::index::{Cond, Equations, Index, Name, Sequent, fresh};
use crate::rules::MEMBER;
use crate::solve;

pub struct Readable {
    pub whole: Sequent,
    /// The same for each way through its `if`s that can be taken, where that reads better.
    pub cases: Vec<Sequent>,
    /// Hypotheses that cannot hold together, if it has such.
    pub impossible: Vec<Cond>,
}

impl Readable {
    pub fn new(sequent: &Sequent, is_proved: bool, equations: &Equations) -> Readable {
        let (whole, mut cases) = Known::sequent(&named(sequent.clone()));
        let never = |hypotheses: &[Cond]| {
            let (binders, hypotheses) = (whole.binders.clone(), hypotheses.to_vec());
            !hypotheses.is_empty()
                && solve::test_and_prove(
                    &Sequent { binders, hypotheses, goal: Cond::absurd() },
                    equations,
                    FUEL,
                )
                .is_some()
        };
        // A false goal was proved only because its hypotheses are false.
        let is_void = |it: &Sequent| is_proved && is_false(&it.goal) || never(&it.hypotheses);
        let mut impossible = Vec::new();
        if is_void(&whole) {
            (impossible, cases) = (whole.hypotheses.clone(), Vec::new());
            for position in (0..impossible.len()).rev() {
                let fewer = [&impossible[..position], &impossible[position + 1..]].concat();
                impossible = if never(&fewer) { fewer } else { impossible };
            }
        }
        cases.retain(|case| !is_void(case));
        Readable { whole, cases, impossible }
    }
}

/// The steps that are spent on showing that hypotheses cannot hold.
const FUEL: u64 = 20_000;

fn is_false(cond: &Cond) -> bool {
    Known::default().news(&cond.negated()).is_none()
}

/// The sequent with a name that can be typed for the member of a family.
fn named(sequent: Sequent) -> Sequent {
    let member: Name = MEMBER.into();
    let name = Index::var(fresh("j", |name| sequent.binders.iter().any(|binder| *binder.name == *name)));
    let rename = |cond: &Cond| cond.map(|side| side.with(&member, &name));
    Sequent {
        hypotheses: sequent.hypotheses.iter().map(rename).collect(),
        goal: rename(&sequent.goal),
        ..sequent
    }
}
