//! The recurrences of a recursion that calls an enclosing one.
//!
//! Such a call often costs the same at each inner call. With a variable for that cost, the inner
//! recurrence is solved by itself, and the outer one stays a simple recursion.

use super::shape::reaches;
use super::{Builder, Failure, Forms};
use crate::core::Span;
use crate::index::{Function, Index, Name, Node, Subst};
use crate::rules::{Assumption, Goal};

/// The largest parts of a system's bodies that mention none of its functions and parameters.
struct Parts<'s> {
    system: &'s [Function],
    found: Vec<Index>,
}

impl Parts<'_> {
    fn name(position: usize) -> Name {
        format!("#part{position}").into()
    }

    fn is_own(&self, name: &Name) -> bool {
        self.system.iter().any(|function| function.name == *name)
    }

    /// `term`, with a variable for each part.
    fn named(&mut self, term: &Index, params: &[Name]) -> Index {
        let (free, calls) = (term.free_vars(), term.calls().next().is_some());
        if term.as_var().is_some() || free.is_empty() && !calls {
            return term.clone();
        }
        if params.iter().any(|param| free.contains(param)) || term.calls().any(|name| self.is_own(name)) {
            let binds = matches!(term.node(), Node::Sum(..));
            return if binds {
                term.clone()
            } else {
                crate::deep(|| term.map(|part| self.named(part, params)))
            };
        }
        let position = self.found.iter().position(|known| known == term).unwrap_or_else(|| {
            self.found.push(term.clone());
            self.found.len() - 1
        });
        Index::var(Self::name(position))
    }
}

impl Builder<'_> {
    /// Whether the goal's `fix` may call one that it is inside.
    pub(super) fn calls_outwards(&self, goal: Goal) -> bool {
        if self.recursions.is_empty() {
            return false;
        }
        let itself = Assumption::Closure(goal.term.clone(), goal.env.to_vec());
        let mut assumptions = goal.stack.iter().map(|slot| &*slot.assumption).chain([&itself]);
        assumptions.any(|assumption| {
            reaches(assumption, |assumption| matches!(assumption, Assumption::Recursion(_)))
        })
    }

    /// As [`Builder::solve_unknowns`].
    pub(super) fn solve_nested(&mut self, system: &[Function], span: Span) -> Result<Forms, Failure> {
        self.unknowns.tried_apart += 1;
        let solved = self.solve_apart(system, span);
        let rest = system.iter().filter(|f| !solved.functions.contains_key(&f.name));
        let rest: Vec<Function> = rest.map(|f| f.with_body(f.body.subst(&solved))).collect();
        let Forms { terms, total } = self.solve_unknowns(rest.clone(), span)?;
        let solved = solved.define(rest.iter().zip(terms));
        Ok(Forms { terms: system.iter().map(|f| solved.functions[&f.name].1.clone()).collect(), total })
    }

    /// The functions that have closed forms whatever their [`Parts`] are.
    fn solve_apart(&mut self, system: &[Function], span: Span) -> Subst {
        let mut parts = Parts { system, found: Vec::new() };
        let mut apart: Vec<_> = system.iter().map(|f| f.with_body(parts.named(&f.body, &f.params))).collect();
        while let Some(entangled) =
            apart.iter().position(|f| f.body.calls().any(|name| apart.iter().all(|own| own.name != *name)))
        {
            apart.remove(entangled);
        }
        let Ok(forms) = self.solve_unknowns(apart.clone(), span) else { return Subst::default() };
        let values = Subst::of(parts.found.into_iter().enumerate().map(|(at, part)| (Parts::name(at), part)));
        let closed = apart.iter().zip(forms.terms).filter(|(_, term)| term.calls().next().is_none());
        Subst::default().define(closed.map(|(f, term)| (f, term.subst(&values))))
    }
}
