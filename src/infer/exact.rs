//! The exact signature of a first-order definition, and its lemma.

use super::elaborate::Elaborated;
use super::functions::letter;
use super::lemma::{Attempt, Route};
use super::state::Inference;
use crate::certificate::{Standing, Verdict};
use crate::core::{DefId, Modal, Program, Signature, Term, TermKind, Type};
use crate::derive::{Builder, Failure, Options, Unsupported};
use crate::index::{Binder, Index};
use crate::recurrence;
use crate::rules::{self, Derivation, Goal, LemmaId, Model};
use typed_index_collections::TiVec;

/// The most steps of a closed program whose run serves as its derivation.
pub const CLOSED_FUEL: u64 = 20_000_000;

pub type Exact = Result<LemmaId, Failure>;

/// For each definition, whether it holds a `fix`, or uses a function that does.
pub fn recursive(program: &Program) -> TiVec<DefId, bool> {
    program.having(|kind, recursive| match *kind {
        TermKind::Def(used, _) => recursive[used] && program.defs[used].ty.is_function(),
        _ => matches!(kind, TermKind::Fix(..)),
    })
}

impl Inference<'_> {
    pub fn exact_lemma(&mut self, def: DefId) -> Exact {
        if let Some(known) = self.exact.get(&def) {
            return known.clone();
        }
        // Steps and ticks must leave nothing more to prove.
        let costed =
            self.wants_costs.then(|| crate::deep(|| self.find_exact(def, Model::All)).ok()).flatten();
        let found = match costed.filter(|attempt| attempt.standing == Standing::Proved) {
            Some(attempt) => Ok(attempt),
            None => crate::deep(|| self.find_exact(def, Model::Lookups)),
        };
        let found = found.map(|mut attempt| {
            let id = self.lemmas.next_key();
            if self.bare.contains_key(&def) {
                let bounds = self.exact_bounds(id, &mut attempt.lemma);
                self.exact_bounds.insert(id, bounds);
            }
            self.adopt(attempt)
        });
        self.exact.insert(def, found.clone());
        found
    }

    fn find_exact(&mut self, def: DefId, model: Model) -> Result<Attempt, Failure> {
        let own = &self.program.defs[def];
        let arity = own.ty.first_order_arity().ok_or(Unsupported::Shape.at(own.span))?;
        // A closed program has its run to go by. The rules read better where there is no recursion.
        let by_rules = match (arity > 0 || !self.recursive[def]).then(|| self.by_rules(def, arity, model)) {
            Some(found) if arity > 0 || found.as_ref().is_ok_and(|it| it.standing == Standing::Proved) => {
                return found;
            }
            other => other,
        };
        let Ok(run) = self.machine().call(def, &[], CLOSED_FUEL) else {
            return by_rules.unwrap_or_else(|| self.by_rules(def, 0, model));
        };
        let ran = rules::run(model, Goal::new(&own.body, &[], &[]), &run);
        self.attempt_exact(
            def,
            &figures(&Signature::new(Vec::new(), ran.ty.clone(), Index::zero()), &ran, model),
            &Route::Ran(run),
        )
    }

    /// `claim` with the result, uses and costs that `term` has on its arguments.
    pub fn summary(
        &mut self,
        def: DefId,
        term: &Term,
        claim: &Signature,
        model: Model,
    ) -> Result<Elaborated, Failure> {
        let types: Vec<Type> = claim.ty.spine().0.iter().map(|modal| modal.ty.clone()).collect();
        let mut builder =
            Builder::new(self.program, self, def, claim, Options { model, ..Options::default() });
        Ok(figures(claim, &builder.on(term, &[], &types)?, model))
    }

    fn by_rules(&mut self, def: DefId, arity: usize, model: Model) -> Result<Attempt, Failure> {
        let binders: Vec<Binder> = (0..arity).map(|position| Binder::number(letter(position))).collect();
        let modals = binders.iter().map(|var| Modal::constant(Index::zero(), Type::exactly(var.variable())));
        let ty = Type::taking(modals, Type::exactly(Index::zero()));
        let body = self.program.body_of(&self.reference(def, &ty)?);
        let raw = self.summary(def, &body, &Signature::new(binders, ty, Index::zero()), model)?;
        let direct = Route::Direct(Options::default());
        // The invariant of a `fix` is in its final form already.
        if matches!(*body.kind, TermKind::Fix(..)) {
            return self.attempt_exact(def, &raw, &direct);
        }
        let tidy = |term: &Index| recurrence::tidy(term, &[], &self.equations);
        let costs = raw.costs.as_ref().map(|costs| costs.map(tidy));
        let attempt =
            self.attempt_exact(def, &Elaborated { costs, ..raw.signature.map_exact(tidy).into() }, &direct)?;
        let proved = attempt.lemma.obligations.iter().all(|it| matches!(it.verdict, Verdict::Proved(_)));
        if proved { Ok(attempt) } else { self.attempt_exact(def, &raw, &direct) }
    }

    fn attempt_exact(&mut self, def: DefId, exact: &Elaborated, route: &Route) -> Result<Attempt, Failure> {
        let own = &self.program.defs[def];
        let (name, span) = match self.bare.get(&def) {
            Some(claim) => (claim.name.clone(), claim.span),
            None => (self.lemma_name(&own.name, "exact"), own.span),
        };
        let attempt = self.attempt(&name, def, span, exact, route)?;
        match attempt.first_false() {
            Some((obligation, _)) => Err(Unsupported::NoPolynomial.at(obligation.span)),
            None => Ok(attempt),
        }
    }
}

/// `claim` with the result, uses and costs of `found`, whose stack has its arguments.
fn figures(claim: &Signature, found: &Derivation, model: Model) -> Elaborated {
    let modals =
        found.uses().zip(claim.ty.spine().0).map(|(uses, modal)| Modal::constant(uses, modal.ty.clone()));
    let signature = Signature {
        ty: Type::taking(modals, found.ty.clone()),
        weight: found.cost.lookups(),
        ..claim.clone()
    };
    Elaborated { costs: (model == Model::All).then(|| found.cost.costs()), ..signature.into() }
}
