//! Steps that do not branch: solving equations, and turning bounds into equations.

use super::Search;
use super::branch::{Branch, Role, sides};
use crate::solve::normal::Head;
use crate::solve::poly::{AtomId, Poly};
use crate::solve::witness::{CEILING, Law};
use std::collections::BTreeSet;

impl Search<'_> {
    /// Rewrites with one equation, if any is of use.
    pub(super) fn propagate(&mut self, branch: &mut Branch) -> Option<bool> {
        self.review_roles(branch);
        let mut solvable = vec![];
        for (at, _) in branch.live().filter(|(_, fact)| fact.exact) {
            for flipped in [false, true] {
                solvable.extend(self.solved_for(branch, at, flipped).map(|atom| (atom, at, flipped)));
            }
        }
        for &(atom, at, flipped) in solvable.iter().rev().filter(|solved| self.terms.is_var(solved.0)) {
            let elsewhere = branch.facts.iter().enumerate().filter(|(other, _)| *other != at);
            let polys = elsewhere.map(|(_, fact)| &*fact.gap).chain(&branch.tracked);
            if self.terms.within(polys).contains(&atom) {
                return self.rewrite(branch, at, flipped, false).map(|()| true);
            }
            branch.hide(at);
            if solvable.len() > 1 {
                return Some(true);
            }
        }
        if branch.roles.iter().any(|role| *role != Role::Live)
            && let Some((at, flipped)) = self.pending_definition(branch)
        {
            return self.rewrite(branch, at, flipped, true).map(|()| true);
        }
        let opaque = solvable.into_iter().filter(|solved| self.terms.is_opaque(solved.0)).max();
        if let Some((_, at, flipped)) = opaque {
            branch.roles[at] = Role::Defines { flipped };
        }
        Some(opaque.is_some())
    }

    /// The atom that is one side of an equation and is not in the other.
    pub(super) fn solved_for(&self, branch: &Branch, fact: usize, flipped: bool) -> Option<AtomId> {
        let (side, value) = sides(&branch.facts[fact], flipped);
        // The induction hypothesis mentions the ceiling afresh at each use, so it must stay.
        let ceiling = |atom| matches!(self.terms.head(atom), Head::Var(name) if &**name == CEILING);
        side.as_atom().filter(|&atom| !ceiling(atom) && !self.terms.mentions(&value, atom))
    }

    /// Takes its role from a definition that rewriting has put out of shape.
    fn review_roles(&mut self, branch: &mut Branch) {
        for at in 0..branch.facts.len() {
            match branch.roles[at] {
                Role::Live => {}
                Role::Defines { .. } | Role::Unfolds => {
                    let flipped = branch.roles[at] == Role::Defines { flipped: true };
                    if !self.solved_for(branch, at, flipped).is_some_and(|atom| self.terms.is_opaque(atom)) {
                        branch.roles[at] = Role::Live;
                    }
                }
                Role::Shortcut => {
                    let atom = self.solved_for(branch, at, false);
                    if atom.is_none_or(|atom| *self.terms.head(atom) != Head::Sub) {
                        branch.hide(at);
                    }
                }
            }
        }
    }

    /// A definition whose atom occurs in another fact.
    fn pending_definition(&mut self, branch: &Branch) -> Option<(usize, bool)> {
        let kept = |at: &usize| branch.roles[*at] != Role::Shortcut && !branch.facts[*at].gap.is_zero();
        let atoms: Vec<(usize, BTreeSet<AtomId>)> = (0..branch.facts.len())
            .filter(kept)
            .map(|at| (at, self.terms.within([&*branch.facts[at].gap])))
            .collect();
        self.terms.spend(atoms.iter().map(|found| found.1.len()).sum())?;
        branch.roles.iter().enumerate().find_map(|(at, role)| {
            let flipped = match role {
                Role::Live => return None,
                Role::Defines { flipped } => *flipped,
                Role::Unfolds | Role::Shortcut => false,
            };
            let atom = sides(&branch.facts[at], flipped).0.as_atom()?;
            atoms.iter().any(|(other, found)| *other != at && found.contains(&atom)).then_some((at, flipped))
        })
    }

    /// Turns a lower bound `p ≤ x` into `x = p + y`, after which it shows in the coefficients. Unless
    /// `thorough`, `x` is a variable and `p` is linear in variables, or `p` is a numeral.
    pub(super) fn absorb_bound(&mut self, branch: &mut Branch, thorough: bool) -> Option<bool> {
        let bound = branch.live().filter(|(_, fact)| !fact.exact).find_map(|(at, fact)| {
            let (atom, low) = (self.solved_for(branch, at, true)?, fact.gap.negative());
            let plain = low.degree() <= 1 && fact.gap.atoms().all(|atom| self.terms.is_var(atom));
            let wanted = match self.terms.is_var(atom) {
                true => plain || thorough && low.atoms().all(|atom| self.terms.is_var(atom)),
                false => self.terms.is_opaque(atom) && low.degree() == 0,
            };
            wanted.then_some((at, atom, low))
        });
        let Some((at, atom, low)) = bound else { return Some(false) };
        let (left, right) = (self.terms.write(&low)?, self.terms.write(&Poly::atom(atom))?);
        let mut context = branch.bare();
        context.facts[at] = branch.facts[at].clone();
        let law = Law::Compare { left, right, fresh: branch.fresh() };
        self.cut(branch, context, law, 0, Self::refute_linear)?;
        branch.hide(at);
        Some(true)
    }
}
