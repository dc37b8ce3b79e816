//! The theorems of a claim's steps and ticks.

use super::declarations::{Printer, sequent};
use super::derivation::Prover;
use super::expr::{Core, Expr, apply, library, name, number};
use super::names::of_obligation;
use super::theorems::Applied;
use super::{Printed, Section, Subject, Theorem};
use crate::certificate::{Basis, Bound};
use crate::core::Resource;
use crate::export::replay;
use crate::index::Sequent;
use crate::recurrence::Estimate;
use crate::rules::{LemmaId, Model};

impl Printer<'_> {
    /// The theorems of the bound at `position` among those of a claim, which has the lemma `own`: of
    /// the bound itself, of its closed form and of its growth.
    pub fn cost_theorems(
        &self,
        claim: usize,
        own: LemmaId,
        position: usize,
        printed: &mut Printed,
    ) -> Vec<Theorem> {
        let outcome = &self.certificate.claims[claim];
        let (bound, word) = (&outcome.costs[position], outcome.costs[position].resource.text(&[]));
        let growth = bound.growth.as_ref().map(|growth| &growth.estimate);
        let estimates =
            [("upper", "a closed form above", bound.upper.as_ref()), ("growth", "the growth of", growth)];
        let (subject, mut weakenings, mut theorems) = (Subject::Claim(claim), Vec::new(), Vec::new());
        let mut state = |weakenings: &[_], name: &str, about: &str, printed: &mut Printed| {
            let about = format!(
                "For the claim {}, {about} {word}: the machine ends, and takes at most so many.",
                outcome.name
            );
            let (theorem, text) = self.cost_theorem(bound, own, weakenings, (name, &about));
            printed.sections.push(Section { subject, witness: String::new(), text });
            theorems.push(theorem);
        };
        let [exact, names @ ..] = &self.globals.costs[claim][position];
        state(&[], exact, "the", printed);
        for ((kind, about, estimate), name) in estimates.into_iter().zip(names) {
            let Some(Estimate { sequent: statement, witness }) = estimate else { continue };
            let (id, task) = (
                format!("{}.{word}_{kind}", outcome.name),
                replay::sequent(self.target, statement, witness, &self.certificate.equations),
            );
            let proof = (format!("Line {}: {about} the {word}.", outcome.span.line), task);
            self.add(subject, &id, |scope| sequent(scope, statement), Some(proof), printed);
            weakenings.push((id, statement));
            state(&weakenings, name, &format!("{about} the"), printed);
        }
        theorems
    }

    /// The theorem of `bound`, weakened by each of some lemmas in turn.
    fn cost_theorem(
        &self,
        bound: &Bound,
        own: LemmaId,
        weakenings: &[(String, &Sequent)],
        (title, about): (&str, &str),
    ) -> (Theorem, String) {
        let Bound { resource, term, basis, .. } = bound;
        let (id, model) = (if let Basis::Costs(id, _) = *basis { id } else { own }, model(*resource));
        let (lemma, mut prover) = (&self.certificate.lemmas[id], Prover::new(self, id));
        let counted = if matches!(basis, Basis::Weight) { Model::Lookups } else { Model::All };
        let Applied { subject, proof, quantify } = self.applied(&mut prover.scope, id, counted);
        let proof = match *basis {
            Basis::Weight => {
                let size = number(self.certificate.program.applied_size(lemma.def, &lemma.signature));
                let checks = [Core::Reflexivity, Core::AtMostItself].map(Expr::Core);
                library("Costs", "steps_of_evaluates")
                    .applied([size, apply("soundness", [proof])])
                    .applied(checks)
            }
            Basis::Costs(_, within) => {
                library("Costs", resource.text(&[]) + "_soundness").applied([proof, prover.at_most(within)])
            }
            Basis::Contract => unreachable!("only OCaml has contracts"),
        };
        let proof = weakenings.iter().fold(proof, |proof, (id, sequent)| {
            let mut arguments = prover.scope.solution(&replay::groups(sequent, &self.certificate.equations));
            arguments.extend(sequent.binders.iter().map(|binder| prover.scope.binder(binder)));
            library("Costs", "spends_le")
                .applied([proof, apply(of_obligation(id), arguments.into_iter().map(name))])
        });
        let term = weakenings.last().map_or(term, |(_, sequent)| &sequent.goal.right);
        let spends = library("Machine", "spends").applied([model, subject, prover.scope.index(term)]);

        let signature = &lemma.signature;
        let sides = signature.conditions.iter().flat_map(|cond| cond.sides());
        let arguments = signature.ty.spine().0.into_iter().flat_map(|modal| modal.ty.indices());
        let groups = self.certificate.equations.needed_by(sides.chain(arguments).chain([term]));
        self.about_solutions(&mut prover.scope, &groups, (title, &[about]), quantify.over(spends, proof))
    }
}

/// What each transition costs.
fn model(resource: Resource) -> Expr {
    match resource {
        Resource::Steps => library("Machine", "one_step"),
        Resource::Ticks => library("Machine", "ticked"),
        Resource::Calls(_) => unreachable!("only OCaml counts calls"),
    }
}
