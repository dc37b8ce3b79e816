//! Fills the holes of a claim.

use super::functions::letter;
use super::state::Inference;
use crate::core::{DefId, Ground, Modal, Signature, SimpleType, Span, Term, Type};
use crate::derive::{Builder, Failure, Options, Unsupported, invert};
use crate::index::{Binder, Cond, Index, Name, Node, Rel};
use crate::recurrence;
use crate::solve::{self, Sequent};

/// `term` with `next()` in each hole, from the left.
fn plugged(term: &Index, next: &mut impl FnMut() -> Index) -> Index {
    if *term.node() == Node::Hole { next() } else { term.map(|child| plugged(child, next)) }
}

/// The signature that has a hole wherever `ty` has room for an index. If `intervals`, only the numbers
/// among its own arguments are exact, and the others run from 0 to a hole.
pub fn all_holes(ty: &SimpleType, intervals: bool) -> Signature {
    fn holed(ty: &SimpleType, intervals: bool, outermost: bool) -> Type {
        let hole = || Index::from(Node::Hole);
        let argument = |ty: &SimpleType| {
            let intervals = intervals && (!outermost || ty.is_function());
            Modal::constant(hole(), crate::deep(|| holed(ty, intervals, false)))
        };
        let result = Type::nat(if intervals { Index::zero() } else { hole() }, hole());
        Type::taking(ty.spine().0.into_iter().map(argument), result)
    }
    Signature::new(Vec::new(), holed(ty, intervals, true), Node::Hole.into())
}

/// Fills the holes that stand for what the caller supplies, each with a variable of the claim.
struct Inputs {
    binders: Vec<Binder>,
    /// The claim's own variables that no argument mentions; they are used first.
    spare: Vec<Name>,
    taken: Vec<Name>,
}

impl Inputs {
    fn variable(&mut self, members: &[Name]) -> Index {
        if members.is_empty() && !self.spare.is_empty() {
            return Index::var(self.spare.remove(0));
        }
        let is_free =
            |name: &Name| !self.taken.contains(name) && !self.binders.iter().any(|b| b.name == *name);
        let name = (0..).map(letter).find(is_free).unwrap_or_default();
        self.binders.push(Binder { name: name.clone(), arity: members.len() });
        if members.is_empty() { Index::var(name) } else { Index::call(name, Index::vars(members)) }
    }

    /// `supplied` says whether the caller supplies the term of this type.
    fn fill(&mut self, ty: &Type, supplied: bool, members: &[Name]) -> Type {
        match ty {
            Type::Ground(_) if !supplied => ty.clone(),
            Type::Ground(Ground::Nat(low, high)) if low == high => {
                Type::exactly(plugged(low, &mut || self.variable(members)))
            }
            Type::Ground(Ground::Nat(low, high)) => Type::nat(
                plugged(low, &mut || self.variable(members)),
                plugged(high, &mut || self.variable(members)),
            ),
            Type::Arrow(modal, result) => {
                let count = if supplied {
                    plugged(&modal.count, &mut || self.variable(members))
                } else {
                    modal.count.clone()
                };
                let inner: Vec<Name> = members.iter().cloned().chain(modal.var.clone()).collect();
                let ty = crate::deep(|| self.fill(&modal.ty, !supplied, &inner));
                Type::arrow(
                    Modal { var: modal.var.clone(), count, ty },
                    crate::deep(|| self.fill(result, supplied, members)),
                )
            }
        }
    }
}

impl Inference<'_> {
    pub fn fill_holes(&mut self, def: DefId, claim: &Signature, span: Span) -> Result<Signature, Failure> {
        if claim.conditions.iter().any(|cond| cond.left.has_hole() || cond.right.has_hole()) {
            return self.fill_holes(def, &without_open_conditions(claim), span);
        }
        let given: Vec<Name> = claim.ty.spine().0.iter().flat_map(|modal| modal.ty.free_vars()).collect();
        let numbers = claim.numbers().map(|binder| binder.name.clone());
        let bound = claim.indices().into_iter().flat_map(Index::subterms).filter_map(Index::as_var).cloned();
        let functions = self.equations.groups().iter().flatten().map(|function| function.name.clone());
        let mut inputs = Inputs {
            binders: claim.binders.clone(),
            spare: numbers.filter(|name| !given.contains(name)).collect(),
            taken: bound.chain(functions).chain(family_variables(&claim.ty)).collect(),
        };
        let ty = inputs.fill(&claim.ty, false, &[]);
        let claim = Signature { binders: inputs.binders, ty, ..claim.clone() };
        let plain = self.elaborate(
            &claim.map(|term| if term.has_hole() { Node::Hole.into() } else { term.clone() }),
            None,
            &[],
            span,
        );
        let (plain, term) = (plain.signature, self.reference(def, &claim.ty)?);
        let found = if claim.ty.is_first_order() {
            let found = self.summary_with_bounds(def, &term, &plain)?;
            found.map(|term| recurrence::tidy(term, &plain.conditions, &self.equations))
        } else {
            self.by_demands(def, &self.program.body_of(&term), &plain, span)?
        };
        let found = Signature { conditions: plain.conditions, ..found };
        let mut values = found.indices().into_iter();
        Ok(claim.map(|pattern| match values.next() {
            Some(value) if pattern.has_hole() => self.solved_for_hole(pattern, value, &found),
            _ => pattern.clone(),
        }))
    }

    /// `claim` with each hole as the side conditions of its derivation demand.
    fn by_demands(
        &mut self,
        def: DefId,
        body: &Term,
        claim: &Signature,
        span: Span,
    ) -> Result<Signature, Failure> {
        let numbers: Vec<Index> = claim.numbers().map(Binder::variable).collect();
        let mut holes = Vec::new();
        let sketch = claim.map_exact(|term| {
            plugged(term, &mut || {
                let hole = Index::call(format!("#bound#hole{}", holes.len()), numbers.clone());
                holes.push(hole.clone());
                hole
            })
        });
        let terms = Builder::new(self.program, self, def, &sketch, Options::default())
            .fill(body, &sketch, None, &holes)?;
        let in_scope = |var: &Name| claim.binders.iter().any(|binder| binder.name == *var);
        if !terms.iter().flat_map(Index::free_vars).all(|var| in_scope(&var)) {
            return Err(Unsupported::HoleInFamily.at(span));
        }
        let tidy = |term: &Index| recurrence::tidy(term, &claim.conditions, &self.equations);
        Ok(sketch.map(|term| {
            holes.iter().position(|hole| hole == term).map_or_else(|| term.clone(), |i| tidy(&terms[i]))
        }))
    }

    /// `pattern` with its first hole such that it comes to `value`, or just above, and 0 in the rest.
    fn solved_for_hole(&self, pattern: &Index, value: &Index, scope: &Signature) -> Index {
        let var: Name = "?".into();
        let mut first = Some(Index::var(var.clone()));
        let pattern = plugged(pattern, &mut || first.take().unwrap_or_else(Index::zero));
        let hole = invert(&pattern, value, &var).unwrap_or_else(|| value.clone());
        if pattern.as_var().is_some() {
            return hole;
        }
        let with =
            |hole: &Index| pattern.with(&var, &recurrence::tidy(hole, &scope.conditions, &self.equations));
        let goal = Cond::new(value.clone(), Rel::Le, with(&hole));
        let enough = Sequent { binders: scope.binders.clone(), hypotheses: scope.conditions.clone(), goal };
        if solve::test(&enough, &self.equations).is_none() {
            enough.goal.right
        } else {
            with(&(hole + Index::one()))
        }
    }
}

/// `claim` with each hole of a condition as a new variable: the claim then holds for any value.
fn without_open_conditions(claim: &Signature) -> Signature {
    let taken =
        claim.indices().into_iter().flat_map(Index::subterms).filter_map(Index::as_var).cloned().collect();
    let mut inputs = Inputs { binders: claim.binders.clone(), spare: Vec::new(), taken };
    let conditions = claim
        .conditions
        .iter()
        .map(|cond| cond.map(|side| plugged(side, &mut || inputs.variable(&[]))))
        .collect();
    Signature { binders: inputs.binders, conditions, ..claim.clone() }
}

fn family_variables(ty: &Type) -> Vec<Name> {
    let modals = ty.spine().0.into_iter();
    modals
        .flat_map(|modal| modal.var.clone().into_iter().chain(crate::deep(|| family_variables(&modal.ty))))
        .collect()
}
