//! Bounds on the steps and ticks of a first-order definition that is applied to numerals.

use super::elaborate::Elaborated;
use super::lemma::{Attempt, Route};
use super::state::Inference;
use crate::certificate::{Basis, Bound, Lemma, Obligation, Standing, Verdict};
use crate::core::{Claim, DefId, Resource, Signature, Term};
use crate::derive::{Builder, Failure, Options};
use crate::index::{Binder, Cond, Index, Rel, Sequent};
use crate::recurrence::tidy;
use crate::rules::{Costs, Evidence, HypothesisId, LemmaId, Model};

/// The largest term whose size a prover is asked to compute.
const MAX_SIZE: u64 = 20_000;

/// What a term of this signature and these costs spends on numerals. Each argument adds a step to push
/// it, and one for each use.
fn spent(resource: Resource, signature: &Signature, costs: &Costs) -> Index {
    let arguments = signature.ty.spine().0.into_iter();
    match resource {
        Resource::Steps => {
            arguments.fold(costs.steps.clone(), |steps, it| steps + it.count.clone() + Index::one())
        }
        Resource::Ticks => costs.ticks.clone(),
        Resource::Calls(_) => unreachable!("only OCaml counts calls"),
    }
}

impl Inference<'_> {
    /// `left <= right` under the variables and conditions of `lemma`, as its obligation `kind`.
    pub fn beside(
        &mut self,
        lemma: &Lemma,
        (kind, about): (&str, &str),
        left: Index,
        right: Index,
    ) -> Obligation {
        let Signature { binders, conditions, .. } = lemma.signature.clone();
        let hypotheses = (0..conditions.len()).map(HypothesisId).collect();
        let sequent = Sequent { binders, hypotheses: conditions, goal: Cond::new(left, Rel::Le, right) };
        let (id, verdict) = (format!("{}.{kind}", lemma.name), self.verdict(&sequent));
        Obligation { id, rule: "bound", about: about.into(), span: lemma.span, sequent, hypotheses, verdict }
    }

    /// That what `lemma` spends on numerals is at most `bound`, unless it is that very term.
    fn within(&mut self, lemma: &Lemma, resource: Resource, bound: &Index) -> Option<Obligation> {
        let (spent, word) = (spent(resource, &lemma.signature, &lemma.costs.as_ref()?.0), resource.text(&[]));
        let names = (&*format!("{word}_bound"), &*format!("the {word} on numerals"));
        (spent != *bound).then(|| self.beside(lemma, names, spent, bound.clone()))
    }

    /// The exact steps and ticks of the exact lemma `id`.
    pub fn exact_bounds(&mut self, id: LemmaId, lemma: &mut Lemma) -> Vec<Bound> {
        let Some((costs, _)) = lemma.costs.clone() else { return Vec::new() };
        let resources = [Resource::Steps].into_iter().chain(self.ticks.then_some(Resource::Ticks));
        let bound = |resource| {
            let raw = spent(resource, &lemma.signature, &costs);
            let plain = tidy(&raw, &[], &self.equations);
            let (term, evidence) = match self
                .within(lemma, resource, &plain)
                .filter(|it| matches!(it.verdict, Verdict::Proved(_)))
            {
                Some(proved) => (plain, Evidence::Obligation(lemma.obligations.push_and_get_key(proved))),
                None => (raw, Evidence::Same),
            };
            Bound::new(resource, term, Basis::Costs(id, evidence))
        };
        resources.map(bound).collect()
    }

    /// The bounds of a bare claim.
    pub fn inferred_bounds(&self, lemma: LemmaId) -> Vec<Bound> {
        let mut bounds = self.exact_bounds.get(&lemma).cloned().unwrap_or_default();
        self.add_bound_by_weight(lemma, &mut bounds);
        bounds
    }

    /// Adds the paper's bound on steps, where a first-order claim has no other.
    pub fn add_bound_by_weight(&self, lemma: LemmaId, bounds: &mut Vec<Bound>) {
        let Lemma { def, signature, .. } = &self.lemmas[lemma];
        let size = self.program.applied_size(*def, signature);
        if signature.ty.is_first_order()
            && size <= MAX_SIZE
            && bounds.iter().all(|bound| bound.resource != Resource::Steps)
        {
            let term = Index::num(size) * (signature.lookups() + Index::one());
            bounds.insert(0, Bound::new(Resource::Steps, term, Basis::Weight));
        }
    }

    /// `claim` with the result, uses, weight and bounds that `term` has on its arguments.
    pub fn summary_with_bounds(
        &mut self,
        def: DefId,
        term: &Term,
        claim: &Signature,
    ) -> Result<Signature, Failure> {
        let open = claim.bounds.iter().any(|(_, bound)| bound.has_hole());
        let found = self.summary(def, term, claim, if open { Model::All } else { Model::Lookups })?;
        let mut signature = found.signature.clone();
        if let Some(costs) = &found.costs {
            signature.bounds.iter_mut().for_each(|it| it.1 = spent(it.0, &found.signature, costs));
        }
        Ok(signature)
    }

    /// Has `judgement` rest on a lemma that proves the bounds of `written` too. If one of them is false,
    /// that lemma takes its place.
    pub fn with_bounds(
        &mut self,
        claim: &Claim,
        written: &Signature,
        mut judgement: Attempt,
    ) -> Result<(Attempt, Vec<Bound>), Failure> {
        if written.bounds.is_empty() || judgement.standing == Standing::False {
            return Ok((judgement, Vec::new()));
        }
        let (attempt, evidence) = self.prove_bounds(claim, written)?;
        if attempt.standing == Standing::False {
            return Ok((attempt, Vec::new()));
        }
        judgement.standing = judgement.standing.max(attempt.standing);
        judgement.lemma.groups.extend(&attempt.lemma.groups);
        let (bounds, lemma) = (attempt.lemma.signature.bounds.clone(), self.adopt(attempt));
        judgement.lemma.uses.insert(lemma);
        let bound = |((resource, term), it)| Bound::new(resource, term, Basis::Costs(lemma, it));
        Ok((judgement, bounds.into_iter().zip(evidence).map(bound).collect()))
    }

    /// From what is inferred of the definition or else, by induction, from the claim itself.
    fn prove_bounds(
        &mut self,
        claim: &Claim,
        written: &Signature,
    ) -> Result<(Attempt, Vec<Evidence>), Failure> {
        let elaborated = self.elaborate(written, None, &[], claim.span);
        let (name, stated) = (self.lemma_name(&claim.name, "costs"), &elaborated.signature);
        let (reference, pointwise) = (self.reference(claim.def, &stated.ty)?, self.pointwise(stated));
        let (mut found, mut failure) = (Vec::new(), None);
        for route in [Route::Weakened, Route::Direct(Options::default())] {
            let goal = match route {
                Route::Weakened => {
                    self.summary(claim.def, &reference, pointwise.as_ref().unwrap_or(stated), Model::All)
                }
                _ => self.as_invariant(claim.def, &reference, stated),
            };
            let goal = goal.map(|goal| Elaborated { asides: elaborated.asides.clone(), ..goal });
            match goal.and_then(|goal| self.attempt(&name, claim.def, claim.span, &goal, &route)) {
                Ok(attempt) => found.push(self.bounded(attempt, &route)),
                Err(why) => _ = failure.get_or_insert(why),
            }
            if found.last().is_some_and(|(it, _)| it.standing == Standing::Proved || it.conclusive) {
                return found.pop().ok_or(Failure::NoCosts);
            }
        }
        found.into_iter().min_by_key(|(it, _)| it.standing).ok_or(failure.unwrap_or(Failure::NoCosts))
    }

    /// `attempt`, with an obligation for each bound of its signature.
    fn bounded(&mut self, mut attempt: Attempt, route: &Route) -> (Attempt, Vec<Evidence>) {
        let mut evidence = Vec::new();
        for (resource, bound) in attempt.lemma.signature.bounds.clone() {
            let Some(obligation) = self.within(&attempt.lemma, resource, &bound) else {
                evidence.push(Evidence::Same);
                continue;
            };
            attempt.standing = attempt.standing.max(obligation.verdict.standing());
            evidence.push(Evidence::Obligation(attempt.lemma.obligations.push_and_get_key(obligation)));
        }
        attempt.conclusive |=
            attempt.standing == Standing::False && self.weakened_exact(&attempt.lemma, route).is_some();
        (attempt, evidence)
    }

    /// `claim` with the costs that its bounds leave for the term itself. One that it lacks is inferred.
    fn as_invariant(
        &mut self,
        def: DefId,
        reference: &Term,
        claim: &Signature,
    ) -> Result<Elaborated, Failure> {
        let numbers: Vec<Index> = claim.numbers().map(Binder::variable).collect();
        let (nothing, mut holes) = (Costs { steps: Index::zero(), ticks: Index::zero() }, Vec::new());
        let mut own = |resource: Resource| match claim.bounds.iter().find(|it| it.0 == resource) {
            Some((_, bound)) if resource == Resource::Ticks => bound.clone(),
            Some((_, bound)) => bound.clone() - spent(resource, claim, &nothing),
            None if resource == Resource::Ticks && !self.ticks => Index::zero(),
            None => {
                holes.push(Index::call(format!("#{}#hole", resource.text(&[])), numbers.clone()));
                holes[0].clone()
            }
        };
        let mut costs = Costs { steps: own(Resource::Steps), ticks: own(Resource::Ticks) };
        if let [hole] = &holes[..] {
            let (body, options) =
                (self.program.body_of(reference), Options { model: Model::All, ..Options::default() });
            let terms = Builder::new(self.program, self, def, claim, options).fill(
                &body,
                claim,
                Some(&costs),
                &holes,
            )?;
            costs = costs.map(|term| if term == hole { &terms[0] } else { term }.clone());
        }
        Ok(Elaborated { costs: Some(costs), ..claim.clone().into() })
    }
}
