//! Every claim with a known answer, through both provers.

use crate::sandbox::{project, verify_checkout, with_each_prover};
use serde_json::Value;

fn verified(folder: &str, prover: &str, code: i32) -> Vec<(String, Value)> {
    verify_checkout(folder, prover).exits(code).named_claims()
}

fn not_certified(claims: &[(String, Value)]) -> Vec<&str> {
    claims.iter().filter(|(_, claim)| claim["status"] != "certified").map(|(name, _)| name.as_str()).collect()
}

fn true_claims_are_certified(prover: &str) {
    let claims = verified("tests/corpus/true", prover, 0);
    assert_eq!((claims.len(), not_certified(&claims)), (52, vec![]));
}

fn inferred_claims_are_certified(prover: &str) {
    let claims = verified("tests/corpus/programs", prover, 3);
    assert_eq!(not_certified(&claims), ["collatz/collatz", "omega/omega"]);
    // Lean takes minutes over the styles, so `scripts/sweep` has those.
    let claims =
        verified(if prover == "lean" { "tests/programs/claims" } else { "tests/programs" }, prover, 0);
    assert!(claims.len() > 20 && not_certified(&claims).is_empty());
}

fn other_spellings_are_certified(prover: &str) {
    let claims = verified("tests/corpus/spellings", prover, 0);
    let values = std::fs::read_to_string(project("tests/corpus/spellings/values.tsv")).unwrap();
    for (file, value) in values.lines().skip(1).filter_map(|row| row.split_once('\t')) {
        let (_, main) = claims.iter().find(|(name, _)| *name == format!("{file}/main")).unwrap();
        assert_eq!(main["status"], "certified", "{file}");
        assert!(main["signature"].as_str().unwrap().starts_with(&format!("Nat[{value}] ")), "{file}");
    }
}

fn false_claims_fail(prover: &str) {
    for (name, claim) in verified("tests/corpus/false/refuted", prover, 1) {
        assert_eq!(claim["status"], "refuted", "{name}");
        assert!(claim["counterexample"]["a"].is_number(), "{name}");
    }
    for (name, claim) in verified("tests/corpus/false/subtle", prover, 1) {
        assert!(claim["status"] == "refuted" || claim["status"] == "rejected", "{name}");
        match name.as_str() {
            "late/dbl" => assert_eq!(claim["counterexample"]["a"], 1_000_000_000),
            "one_point/dbl" => assert_eq!(claim["counterexample"]["a"], 987_654_321),
            _ => {}
        }
    }
}

with_each_prover!(
    true_claims_are_certified,
    inferred_claims_are_certified,
    other_spellings_are_certified,
    false_claims_fail
);
