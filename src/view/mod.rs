//! Views of a certificate for a person: its side conditions, and its derivations as text, as a web
//! page and as LaTeX. Nothing here goes to a prover.

mod abbreviations;
mod calculus;
mod calls;
mod conditions;
mod contracts;
mod html;
mod judgement;
mod latex;
mod layout;
mod notation;
mod paths;
mod plot;
mod runs;
mod sequent;
mod sheet;
mod source;
mod steps;
mod text;
mod theorem;

pub use calculus::names as rules;
pub use conditions::Condition;
pub use sheet::Terminal;
pub use source::{ocaml_claim, pcf_claim};

use crate::certificate::{Certificate, Outcome, Standing, Status};
use crate::core::{Language, Program, Source};
use crate::export::proof::Subject;
use crate::rules::LemmaId;
use contracts::Claimed;
use std::collections::{BTreeSet, HashSet};
pub use theorem::bounds;

/// All that `dlpcf explain` says of a file, in whichever format.
pub struct Explanation<'a> {
    source: &'a Source,
    program: &'a Program,
    claims: Vec<Explained<'a>>,
}

struct Explained<'a> {
    outcome: &'a Outcome,
    /// The claim as source.
    claim: String,
    theorem: Option<theorem::Theorem>,
    /// The derivation of its lemma, then of those that it rests on that are not shown elsewhere.
    proofs: Vec<steps::Proof>,
    /// That the index functions it uses are total.
    totality: Vec<Condition>,
    /// The conditions without a proof, among all that it rests on.
    unproved: Vec<Condition>,
    runs: Option<runs::Runs>,
    /// What was inferred in the place of a claim that failed.
    exact: Option<String>,
    verdict: String,
    /// Of an OCaml function: each bound in short, and the worst runs that were found.
    bounds: Vec<String>,
    worst: Vec<contracts::Series>,
}

impl<'a> Explanation<'a> {
    /// Explains the claims at the positions `chosen`, each given with the obligations that it has.
    pub fn new(source: &'a Source, certificate: &'a Certificate, chosen: &[(usize, Vec<Subject>)]) -> Self {
        let mut shown: HashSet<LemmaId> =
            chosen.iter().filter_map(|(i, _)| certificate.claims[*i].lemma).collect();
        let mut bench =
            (certificate.program.language == Language::Pcf).then(|| runs::Bench::new(certificate));
        let mut steps_left = runs::ALL_STEPS;
        let explain = |(position, subjects): &(usize, Vec<Subject>)| {
            let outcome = &certificate.claims[*position];
            let (mut helpers, mut pending) = (BTreeSet::new(), Vec::from_iter(outcome.lemma));
            while let Some(lemma) = pending.pop() {
                for &used in certificate.outline(lemma).uses.iter().filter(|&&used| shown.insert(used)) {
                    helpers.insert(used);
                    pending.push(used);
                }
            }
            let lemmas = outcome.lemma.into_iter().chain(helpers.into_iter().rev());
            let conditions = |wanted: &dyn Fn(Subject) -> bool| {
                let subjects = subjects.iter().filter(|&&subject| wanted(subject));
                subjects.filter_map(|&subject| Condition::new(certificate, subject)).collect()
            };
            let mut unproved: Vec<Condition> =
                conditions(&|subject| Standing::of(certificate, subject) != Standing::Proved);
            unproved.sort_by_key(|condition| condition.equations.is_empty());
            let claimed = Claimed::new(certificate, *position);
            let proof = |lemma| match claimed {
                Some(_) => steps::Proof::of_paths(certificate, lemma),
                None => steps::Proof::new(source, certificate, lemma),
            };
            let exact = outcome.exact.as_ref().filter(|&exact| Some(exact) != outcome.signature.as_ref());
            Explained {
                outcome,
                claim: claim_as_source(certificate, *position),
                theorem: claimed
                    .as_ref()
                    .map_or_else(|| theorem::Theorem::new(certificate, outcome), Claimed::theorem),
                proofs: lemmas.map(proof).collect(),
                totality: conditions(&|subject| matches!(subject, Subject::Group(_))),
                unproved,
                runs: bench.as_mut().and_then(|bench| bench.measure(outcome)),
                exact: claimed.as_ref().map_or_else(|| exact.map(ToString::to_string), Claimed::exact),
                verdict: verdict(certificate, *position),
                bounds: claimed.as_ref().map(Claimed::bounds).unwrap_or_default(),
                worst: claimed.map(|it| it.series(&mut steps_left)).unwrap_or_default(),
            }
        };
        Explanation { source, program: &certificate.program, claims: chosen.iter().map(explain).collect() }
    }

    fn legend(&self) -> &'static [&'static str] {
        match self.program.language {
            Language::Pcf => &judgement::LEGEND,
            Language::Ocaml => &paths::LEGEND,
        }
    }

    /// The name of the rule of each step and of each side condition.
    fn rules(&self) -> impl Iterator<Item = &'static str> {
        let proofs = || self.claims.iter().flat_map(|claim| &claim.proofs);
        let totality = self.claims.iter().flat_map(|claim| &claim.totality);
        let conditions = proofs().flat_map(|proof| &proof.conditions).chain(totality);
        proofs().flat_map(|proof| &proof.steps).map(|step| step.rule).chain(conditions.map(|it| it.rule))
    }
}

fn claim_as_source(certificate: &Certificate, position: usize) -> String {
    if let Some(claimed) = Claimed::new(certificate, position) {
        return claimed.as_source();
    }
    let outcome = &certificate.claims[position];
    let def = &certificate.program.defs[outcome.def].name;
    pcf_claim(def, &outcome.name, outcome.signature.as_ref())
}

/// The word for a claim's status, and how it looks.
fn status(outcome: &Outcome) -> (&'static str, Standing) {
    match outcome.status {
        Status::Unverified => ("unverified", Standing::Proved),
        Status::Open => ("open", Standing::Open),
        Status::Refuted => ("refuted", Standing::False),
        Status::Rejected => ("rejected", Standing::False),
    }
}

/// What a claim's status means for the reader.
fn verdict(certificate: &Certificate, position: usize) -> String {
    let outcome = &certificate.claims[position];
    let reason = outcome.reason.as_ref().map(|reason| match &reason.help {
        Some(help) => format!("{} ({help})", reason.message),
        None => reason.message.clone(),
    });
    match (outcome.status, reason) {
        (Status::Unverified, _) => {
            "Every side condition has a proof. `dlpcf verify` has a prover check them.".into()
        }
        (Status::Open, None) => "This is not proved: it holds if the open side conditions do.".into(),
        (Status::Open, Some(reason)) => format!("This is not proved: {reason}."),
        (Status::Refuted, reason) => {
            format!("This is false: {}.", reason.unwrap_or("a run contradicts it".into()))
        }
        (Status::Rejected, reason) => {
            format!("This is rejected: {}.", reason.unwrap_or("a side condition is false".into()))
        }
    }
}
