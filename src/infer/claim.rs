//! Decides one claim, and says why when it has no proof.

use super::holes::all_holes;
use super::lemma::Attempt;
use super::refute::{Finding, at};
use super::routes::Search;
use super::state::{Inference, error};
use crate::certificate::{Obligation, Outcome, Standing, Status};
use crate::core::{Claim, Diagnostic, Signature};
use crate::derive::{Failure, Unsupported};
use crate::index::{Index, Valuation};
use crate::rules::LemmaId;
use crate::solve::Counterexample;

impl Inference<'_> {
    pub fn decide(&mut self, claim: &Claim) -> Outcome {
        let mut outcome = Outcome {
            signature: claim.signature.clone(),
            inferred: claim
                .signature
                .as_ref()
                .is_none_or(|signature| signature.indices().into_iter().any(Index::has_hole)),
            ..Outcome::open(claim.name.clone(), claim.def, claim.span)
        };
        let takes_function = self.program.defs[claim.def].ty.first_order_arity().is_none();
        let decided = match &claim.signature {
            Some(signature) => self.decide_written(claim, signature, &mut outcome),
            None if takes_function => self.decide_higher_order(claim, &mut outcome),
            None => self.exact_lemma(claim.def).map(|lemma| {
                outcome.signature = Some(self.lemmas[lemma].signature.clone());
                self.rest_on(lemma, &mut outcome);
            }),
        };
        if let Err(failure) = decided {
            outcome.reason = Some(no_derivation(claim, failure));
        }
        let failed = matches!(outcome.status, Status::Refuted | Status::Rejected);
        if outcome.status != Status::Unverified && claim.signature.is_some() && !takes_function {
            let exact = self.exact_lemma(claim.def).ok().filter(|&lemma| self.closed[lemma]);
            outcome.exact = exact.map(|lemma| self.lemmas[lemma].signature.clone());
        }
        match outcome.lemma.filter(|_| !failed) {
            Some(lemma) if claim.signature.is_none() => outcome.costs = self.inferred_bounds(lemma),
            Some(lemma) => self.add_bound_by_weight(lemma, &mut outcome.costs),
            None => outcome.costs.clear(),
        }
        let shown = outcome.signature.iter().chain(&outcome.exact).flat_map(Signature::indices);
        outcome.index_rules = self.made_up(shown.chain(outcome.costs.iter().map(|bound| &bound.term)));
        outcome
    }

    fn rest_on(&self, lemma: LemmaId, outcome: &mut Outcome) {
        outcome.status = if self.closed[lemma] { Status::Unverified } else { Status::Open };
        outcome.lemma = Some(lemma);
    }

    /// A bare claim on a function of functions: the signature in which each is called on one number or,
    /// failing that, on any number up to some bound.
    fn decide_higher_order(&mut self, claim: &Claim, outcome: &mut Outcome) -> Result<(), Failure> {
        let def = &self.program.defs[claim.def];
        for intervals in [false, true] {
            let mut tried = outcome.clone();
            let decided = self.decide_written(claim, &all_holes(&def.ty, intervals), &mut tried);
            if decided.is_ok() && tried.lemma.is_some() && tried.status != Status::Rejected {
                *outcome = tried;
                return Ok(());
            }
        }
        Err(Unsupported::NeedsFamily(def.name.clone()).at(claim.span))
    }

    fn decide_written(
        &mut self,
        claim: &Claim,
        written: &Signature,
        outcome: &mut Outcome,
    ) -> Result<(), Failure> {
        if let Some(reason) = self.misshapen(claim, written) {
            (outcome.status, outcome.reason) = (Status::Rejected, Some(reason));
            return Ok(());
        }
        let signature =
            if outcome.inferred { self.fill_holes(claim.def, written, claim.span)? } else { written.clone() };
        outcome.signature = Some(signature.clone());

        let Search { best, mut finding } = self.search(claim, &signature, outcome.inferred);
        let best = best.and_then(|attempt| self.with_bounds(claim, &signature, attempt));
        if finding.is_none() && !best.as_ref().is_ok_and(|(it, _)| it.standing == Standing::Proved) {
            finding = self.run_small(claim, &signature);
        }
        match (best, &finding) {
            (Ok((attempt, costs)), _) => {
                if let Some((obligation, found)) = attempt.first_false().filter(|_| finding.is_none()) {
                    let numbers = signature.numbers();
                    let values = numbers
                        .map(|it| (it.name.clone(), found.values.get(&it.name).cloned().unwrap_or_default()));
                    finding = self.run_at(claim, &signature, std::iter::once(values.collect()));
                    let mut reason = false_side_condition(obligation, found);
                    if finding.is_none() && !attempt.conclusive {
                        reason.message = format!(
                            "no derivation was found for `{}`: in the one tried, {}",
                            claim.name, reason.message
                        );
                        outcome.reason = Some(reason);
                        return Ok(());
                    }
                    outcome.fail(Status::Rejected, reason, found.values.clone());
                }
                self.conclude(claim, attempt, outcome, finding.is_none());
                outcome.costs = costs;
            }
            (Err(failure), None) => return Err(failure),
            (Err(_), Some(_)) => {}
        }
        match finding {
            Some(Finding::Contradiction(reason, values)) => outcome.fail(Status::Refuted, reason, values),
            Some(Finding::Undefined(reason, values)) => outcome.fail(Status::Rejected, reason, values),
            None => {}
        }
        Ok(())
    }

    /// Makes `attempt` the claim's lemma, for callers too unless it is false or a run contradicts it.
    fn conclude(&mut self, claim: &Claim, attempt: Attempt, outcome: &mut Outcome, uncontradicted: bool) {
        let stands = attempt.standing != Standing::False && uncontradicted;
        let lemma = self.adopt(attempt);
        outcome.lemma = Some(lemma);
        if stands {
            self.rest_on(lemma, outcome);
            self.claimed.entry(claim.def).or_default().push(lemma);
        }
    }
}

impl Outcome {
    fn fail(&mut self, status: Status, reason: Diagnostic, values: Valuation) {
        (self.status, self.reason, self.counterexample) = (status, Some(reason), Some(values));
    }
}

pub fn false_side_condition(obligation: &Obligation, found: &Counterexample) -> Diagnostic {
    let Obligation { about, rule, sequent, .. } = obligation;
    let functions: String = found.functions.iter().map(|function| format!("with {function}, ")).collect();
    let Counterexample { left, right, .. } = found;
    let message = format!(
        "a side condition is false ({about}, rule {rule}): {functions}{}it asks for {left} {} {right}",
        at(&found.values),
        sequent.goal.rel
    );
    error(obligation.span, message, format!("the condition is `{sequent}`"))
}

fn no_derivation(claim: &Claim, failure: Failure) -> Diagnostic {
    let (span, why, help) = match failure {
        Failure::Unsupported(span, why) => {
            (span, why.to_string(), "write a claim for the definition, with its type in full")
        }
        Failure::NoCosts => (
            claim.span,
            "its steps are not known".into(),
            "write `steps I` with a bound that each recursive call lowers",
        ),
        Failure::TooLarge | Failure::Widen(..) => (
            claim.span,
            "it grows past the search's budget".into(),
            "give the helpers claims, or split the definition",
        ),
    };
    error(span, format!("no derivation was found for `{}`: {why}", claim.name), help)
}
