//! Inferred claims against the real `ocaml`, on the smallest inputs of each function.

use crate::certificate::Status;
use crate::machine::strict::{self, Argument, End};
use crate::ocaml::testing::generate::TYPES;
use crate::ocaml::testing::real::{Case, Outcome, real};
use crate::ocaml::testing::{corpus, generator, program};
use crate::refute::{Inputs, Judge, Verdict};

/// How many inputs of a function are held to its claim, and how many of those OCaml runs too.
const INPUTS: usize = 300;
const REAL: usize = 20;
const FUEL: u64 = 100_000;
/// What a function parameter ticks in OCaml for each call, so that the log counts those too.
const CALL: &str = "424242";

/// Checks each claim that is inferred for `text`, and gives how many there are.
fn hold(text: &str) -> usize {
    let text = text.replace("external tick : int -> unit = \"%ignore\"", "");
    let certificate = crate::infer::certify(program(&text));
    let mut pasted = text.clone();
    for (outcome, stated) in certificate.claims.iter().zip(&certificate.by_value.claims) {
        // A name that a later definition has taken cannot be called from the end of the file.
        if outcome.status == Status::Unverified && outcome.name == certificate.program.defs[outcome.def].name
        {
            pasted += &format!("\n(*@ claim {} {} *)", outcome.name, stated.signature.as_ref().unwrap());
        }
    }
    let (program, mut cases, mut expected) = (program(&pasted), Vec::new(), Vec::new());
    let contracts: Vec<_> = program.contracts.iter().filter(|contract| !contract.implicit).collect();
    for contract in &contracts {
        let (mut inputs, mut judge) = (Inputs::new(&program, contract.def), Judge::new(&program, contract));
        let mut held = inputs.smallest(INPUTS);
        held.retain(|arguments| match judge.verdict(arguments, FUEL) {
            Verdict::Fails(failure) => {
                panic!("{pasted}\n{} {:?}: {failure}", contract.name, inputs.texts(arguments))
            }
            verdict => verdict == Verdict::Holds,
        });
        for arguments in held.iter().step_by(held.len() / REAL + 1) {
            let written =
                arguments.iter().zip(inputs.texts(arguments)).map(|(argument, text)| match argument {
                    Argument::Value(_) => format!(" ({text})"),
                    Argument::Function(_) => {
                        format!(" ({})", text.replacen("->", &format!("-> tick {CALL};"), 1))
                    }
                });
            cases.push(Case {
                items: String::new(),
                term: format!("{}{}", contract.name, written.collect::<String>()),
            });
            let run = strict::run(&program.defs, &program.defs[contract.def].body, arguments, FUEL);
            let (ty, variants) = (program.notation.types[contract.def].spine().1, &program.notation.variants);
            let value =
                if let End::Value(value) = &run.end { Some(value.in_ocaml(ty, variants)) } else { None };
            expected.push((value, run.ticks, run.calls.iter().sum::<u64>()));
        }
    }
    for ((case, expected), real) in
        cases.iter().zip(expected).zip(real(&text, &cases.iter().collect::<Vec<_>>()))
    {
        if real == Outcome::Crashed {
            continue;
        }
        let Outcome::Ends(value, log) = real else { panic!("{text}\nOCaml refuses {}", case.term) };
        let (calls, ticks): (Vec<_>, Vec<_>) = log.iter().partition(|amount| *amount == CALL);
        let ticks = ticks.iter().map(|amount| amount.parse::<u64>().unwrap()).sum::<u64>();
        let value = Some(value).filter(|value| !value.starts_with("raise "));
        assert_eq!((value, ticks.into(), calls.len() as u64), expected, "{text}\n{}", case.term);
    }
    contracts.len()
}

#[test]
fn the_claims_inferred_for_the_corpus_hold_in_ocaml() {
    let held: usize = corpus("programs").iter().map(|(_, text)| hold(text)).sum();
    assert!(held >= 60, "{held}");
}

#[test]
fn the_claims_of_the_wider_search_hold_in_ocaml() {
    let searches = hold(include_str!("../../../tests/ocaml/wider/searches.ml"));
    let splits = hold(&include_str!("../../../tests/ocaml/wider/splits.ml").replace("(*@", "(*"));
    let pivots = hold(&include_str!("../../../tests/ocaml/wider/pivots.ml").replace("(*@", "(*"));
    assert!(searches == 8 && splits >= 8 && pivots == 7, "{searches} {splits} {pivots}");
}

#[test]
fn the_claims_inferred_for_generated_programs_hold_in_ocaml() {
    let mut generator = generator();
    let texts = std::iter::repeat_with(|| format!("{TYPES}\n{}", generator.case(3, 3).items));
    // What is skipped here is a top-level value that raises, and then OCaml defines nothing.
    let held: usize =
        texts.filter(|text| program(text).skipped.is_empty()).take(16).map(|text| hold(&text)).sum();
    assert!(held >= 10, "{held}");
}
