//! Decides the claims of an OCaml file.

mod attempts;
#[cfg(test)]
mod figures;
mod lemmas;
mod wording;

use crate::bounds::{Memo, Search};
use crate::certificate::{Basis, Bound, Certificate, Outcome, Stated, Status, Verdict};
use crate::core::{Contract, Diagnostic, Program, Promise};
use crate::index::Equations;
use crate::refute::{self, Counterexample};
use crate::rules::LemmaId;
use crate::strict::{Proof, Question, Sorts, ticking};
use lemmas::Lemmas;

pub fn certify(program: Program) -> Certificate {
    let (memo, ticking) = (Memo::default(), ticking(&program));
    let mut lemmas = Lemmas::new(&program);
    let mut warnings = program.warnings.clone();
    let decided = program.contracts.iter().enumerate().map(|(claim, contract)| {
        let question = Question::new(&program, claim, ticking[contract.def]);
        warnings.extend(wording::unsatisfiable(&question));
        decide(question, ticking[contract.def], &memo, &mut lemmas)
    });
    let (claims, stated) = decided.unzip();
    let by_value = crate::certificate::ByValue {
        sorts: Sorts { variants: program.variants.clone(), classes: lemmas.classes },
        lemmas: lemmas.all,
        claims: stated,
    };
    let (equations, groups, lemmas) = Default::default();
    Certificate { program, equations, groups, lemmas, claims, warnings, by_value }
}

fn decide(question: Question, may_tick: bool, memo: &Memo, lemmas: &mut Lemmas) -> (Outcome, Stated) {
    let Question { program, claim, contract, .. } = question;
    let mut outcome = Outcome {
        inferred: contract.promise.is_none(),
        ..Outcome::open(contract.name.clone(), contract.def, contract.span)
    };
    let mut stated = Stated {
        signature: contract
            .promise
            .as_ref()
            .map(|it| wording::signature(contract, &question.naturals, &contract.conditions, it)),
        ..Stated::default()
    };
    let found = attempts::best(question, memo);
    if contract.promise.is_some() && !attempts::is_proved(&found) {
        let bare = Contract { promise: None, ..contract.clone() };
        let inferred = attempts::best(Question::of(program, claim, &bare, may_tick), memo);
        stated.exact = inferred.ok().map(|(question, proof)| inferred_signature(&question, &proof));
        if let Some(Counterexample { values, failure }) = refute::counterexample(program, contract) {
            let reason = Diagnostic::error(contract.span, format!("a run contradicts the claim: {failure}"));
            stated.counterexample = Some(values);
            return (Outcome { status: Status::Refuted, reason: Some(reason), ..outcome }, stated);
        }
    }
    let (question, proof) = match found {
        Ok(found) => found,
        Err(trouble) => {
            return (Outcome { reason: Some(wording::reason(contract, &trouble)), ..outcome }, stated);
        }
    };
    stated.signature.get_or_insert_with(|| inferred_signature(&question, &proof));
    stated.may_raise = proof.derivations[0].1.contract.raises.is_some();
    if proof.is_complete() {
        outcome.status = Status::Unverified;
    }
    let promise = contract.promise.clone().unwrap_or_else(|| proof.promise.clone());
    let lemma = lemmas.add(contract, proof, question.search != Search::Usual);
    outcome.costs = costs(&promise, contract, lemma, lemmas);
    outcome.lemma = Some(lemma);
    outcome.reason = lemmas.all[lemma].obligations.iter().find_map(|it| match &it.verdict {
        Verdict::False(_) => Some(wording::too_weak(contract, it)),
        Verdict::Proved(_) | Verdict::Open => None,
    });
    (outcome, stated)
}

fn inferred_signature(question: &Question, proof: &Proof) -> String {
    let requires = &proof.derivations[0].1.contract.requires;
    wording::signature(question.contract, &question.naturals, requires, &proof.promise)
}

/// The bound on each cost, with its growth as a further obligation of the claim's lemma.
fn costs(promise: &Promise, contract: &Contract, lemma: LemmaId, lemmas: &mut Lemmas) -> Vec<Bound> {
    let none = Equations::default();
    let mut estimator = crate::recurrence::Estimator::new(&none);
    let costs = promise.least_bounds().into_iter().map(|(resource, bound)| {
        let growth = estimator
            .growth(&bound)
            .inspect(|it| lemmas.growth(lemma, contract, resource, it.estimate.clone()));
        Bound { growth, ..Bound::new(resource, bound, Basis::Contract) }
    });
    costs.collect()
}
