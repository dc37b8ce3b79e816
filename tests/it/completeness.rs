//! A closed program that ends is certified with its exact value and weight, with no annotation.

use crate::sandbox::{Sandbox, project};
use std::fs;

const LONG_RUNS: &str = "
def rec dbl x = ifz x then 0 else s(s(dbl (p x)))
def rec add x y = ifz x then y else add (p x) (s y)
def million = dbl 812
def nested = add 2000 0
def huge = add 3 100000000000000000000
claim million
claim nested
claim huge
";

fn closed_programs_are_certified(prover: &str) {
    let sandbox = Sandbox::new(&[("runs/long.dlpcf", LONG_RUNS)]);
    for (path, term) in [
        ("recurrence/ackermann", "ackermann 2 3"),
        ("open/collatz", "collatz 4"),
        ("recurrence/gcd", "gcd 12 8"),
    ] {
        let source = fs::read_to_string(project(&format!("tests/corpus/programs/{path}.dlpcf"))).unwrap();
        let name = path.split_once('/').unwrap().1;
        sandbox
            .write(&format!("runs/{name}.dlpcf"), &format!("{source}\ndef closed = {term}\nclaim closed\n"));
    }
    let claims = sandbox.run(&format!("verify runs --prover {prover} --json")).exits(0).claims();
    let files = ["ackermann", "collatz", "gcd", "long", "long", "long"];
    let values = ["9", "2", "4", "1624", "2000", "100000000000000000003"];
    assert_eq!(claims.len(), files.len());
    for ((claim, file), value) in claims.iter().zip(files).zip(values) {
        let run =
            sandbox.run(&format!("run runs/{file}.dlpcf {} --json", claim["name"].as_str().unwrap())).json();
        assert_eq!(claim["status"], "certified");
        assert_eq!(claim["signature"], format!("Nat[{value}] weight {}", run["lookups"]));
    }

    sandbox.run(&format!("export runs/long.dlpcf --to {prover} -o out")).exits(0);
    let extension = if prover == "coq" { "v" } else { "lean" };
    assert!(sandbox.read(&format!("out/Certs/Long/Derivations.{extension}")).lines().count() < 200);
}

#[test]
fn coq_certifies_closed_programs() {
    closed_programs_are_certified("coq");
}

#[test]
fn coq_does_not_compute_a_second_test_of_a_huge_number() {
    let huge = "100000000000000000000";
    let source = format!("def t = (\\y. ifz y then y else s y) (ifz p {huge} then 0 else {huge})\nclaim t\n");
    Sandbox::new(&[("huge.dlpcf", &source)]).run("verify huge.dlpcf").exits(0);
}

#[test]
fn lean_certifies_closed_programs() {
    closed_programs_are_certified("lean");
}
