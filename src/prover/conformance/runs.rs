//! The Rust machine against the libraries'.

use super::generate;
use crate::export::proof::Target::{self, Coq, Lean};
use crate::export::proof::testing::{definitions, literal};
use crate::machine::{Machine, Run};
use crate::pcf::testing::program;
use crate::prover::testing::Bench;
use fastrand::Rng;
use num_bigint::BigUint;

const PROGRAMS: usize = 150;
const FUEL: u64 = 5_000;

/// A run of the last definition of a source text.
struct Case {
    source: String,
    arguments: Vec<BigUint>,
    run: Run,
}

impl Case {
    fn new(source: String, arguments: Vec<BigUint>, fuel: u64) -> Option<Case> {
        let parsed = program(&source);
        let run = Machine::new(&parsed).call(parsed.defs.last_key()?, &arguments, fuel).ok()?;
        Some(Case { source, arguments, run })
    }

    /// Declarations that a prover accepts only if its machine makes this run. Their names start with `prefix`.
    fn check(&self, target: Target, prefix: &str) -> String {
        let parsed = program(&self.source);
        let last = format!("{prefix}{}", parsed.defs.last().unwrap().name);
        let term = self
            .arguments
            .iter()
            .fold(last, |t, n| format!("(App {t} (Num {}))", literal(target, n.clone())));
        let Run { value, steps, lookups, ticks, .. } = &self.run;
        let [value, steps, lookups, ticks] =
            [value.clone(), (*steps).into(), (*lookups).into(), ticks.clone()].map(|n| literal(target, n));
        let check = match target {
            Coq => format!(
                "Goal Models.typed_costs {term} (Nat {value} {value}) {lookups} {steps} {ticks}. Run.costs_by_run. Qed."
            ),
            Lean => {
                let ways = [
                    ("lookup", true, &lookups),
                    ("lookup", false, &lookups),
                    ("step", true, &steps),
                    ("tick", true, &ticks),
                ];
                let check = |(model, share, cost)| {
                    let found = format!(
                        "Meta.Interpreter.interpret {model}_model {share} {term} {steps} {value} {cost}"
                    );
                    format!("theorem {prefix}{model}_{share} : {found} = true := by decide +kernel\n")
                };
                ways.map(check).concat()
            }
        };
        definitions(target, &parsed, prefix) + &check
    }
}

/// Random programs that end, and not at once.
fn cases(seed: u64, count: usize) -> Vec<Case> {
    let mut rng = Rng::with_seed(seed);
    let attempts = (0..count * 20).filter_map(|_| {
        let arguments: Vec<BigUint> =
            (0..rng.usize(..3)).map(|_| generate::numeral(&mut rng).parse().unwrap()).collect();
        Case::new(generate::program(&mut rng, arguments.len()), arguments, FUEL)
    });
    let cases: Vec<_> = attempts.filter(|case| case.run.steps >= 15).take(count).collect();
    assert_eq!(cases.len(), count);
    assert!(cases.iter().filter(|case| case.run.steps >= 100).count() >= count / 10);
    assert!(cases.iter().any(|case| case.run.value.bits() > 60));
    assert!(cases.iter().any(|case| case.run.ticks.bits() > 0));
    cases
}

fn machines_agree(target: Target, cases: Vec<Case>) {
    let bench = Bench::new(target);
    let mut script = bench.script();
    for (position, case) in cases.iter().enumerate() {
        let tag = format!("{}on {:?}: {:?}", case.source, case.arguments, case.run);
        script.part(tag, &case.check(target, &format!("case{position}_")));
    }
    bench.accepts(&script);
}

#[test]
fn the_machine_agrees_with_coq() {
    machines_agree(Coq, cases(1, PROGRAMS));
}

#[test]
fn the_machine_agrees_with_lean() {
    machines_agree(Lean, cases(2, PROGRAMS / 2));
}

#[test]
fn a_run_that_is_one_off_is_rejected() {
    type Change = fn(&mut Run);
    let changes: [Change; 5] = [
        |run| run.value += 1u8,
        |run| run.lookups -= 1,
        |run| run.steps -= 1,
        |run| run.steps += 1,
        |run| run.ticks -= 1u8,
    ];
    for target in [Coq, Lean] {
        let bench = Bench::new(target);
        for change in changes {
            let source = "def rec dbl x = ifz x then 0 else tick 1 (2 + dbl (p x))";
            let mut case = Case::new(source.into(), vec![3u8.into()], FUEL).unwrap();
            let mut script = bench.script();
            script.part("right".into(), &case.check(target, "right_"));
            change(&mut case.run);
            script.part("wrong".into(), &case.check(target, "wrong_"));
            assert!(bench.rejection(&script).is_some_and(|why| why.starts_with("wrong\nError")));
        }
    }
}
