//! Calls: congruence, unfolding, and instances of lemmas.

use super::Search;
use super::branch::{Branch, Deed, Role, hole};
use crate::index::{Cond, Index, Name, Node, Subst};
use crate::solve::conjecture::is_recursive;
use crate::solve::normal::Head;
use crate::solve::poly::{AtomId, Poly};
use crate::solve::witness::{Law, Lemma};
use num_traits::Signed;
use std::collections::BTreeSet;

/// What an unfolding costs of the allowance when the facts do not call for it.
pub const BLIND: usize = 200;

impl Search<'_> {
    /// Makes one argument of an opaque atom that of another, if all their arguments are equal.
    pub(super) fn identify_atoms(&mut self, branch: &mut Branch) -> Option<bool> {
        let opaque: Vec<AtomId> =
            self.atoms(branch).into_iter().filter(|&a| self.terms.is_opaque(a)).collect();
        let constrained: BTreeSet<AtomId> = branch.live().flat_map(|(_, fact)| fact.gap.atoms()).collect();
        for (position, &later) in opaque.iter().enumerate() {
            for &earlier in &opaque[..position] {
                let (from, to) = (self.terms.get(later), self.terms.get(earlier));
                if from.head != to.head || from.args.len() != to.args.len() {
                    continue;
                }
                self.terms.spend(1)?;
                let gaps: Vec<Poly> = from.args.iter().zip(&to.args).map(|(a, b)| a - b).collect();
                let possible = |gap: &Poly| {
                    !gap.is_negative()
                        && !(-gap).is_negative()
                        && gap.atoms().all(|atom| constrained.contains(&atom))
                };
                let mut differing = gaps.iter().filter(|gap| !gap.is_zero());
                if !gaps.iter().all(possible)
                    || !differing.all(|gap| self.implies(branch, gap) && self.implies(branch, &-gap))
                {
                    continue;
                }
                let Some(at) = gaps.iter().position(|gap| !gap.is_zero()).filter(|&at| !from.binds(at))
                else {
                    continue;
                };
                let mut args = from.args.clone();
                args[at] = self.terms.var(&hole());
                let context = Poly::atom(self.terms.intern(from.head.clone(), args));
                let context = self.terms.write(&context)?;
                self.equate(branch, context, &from.args[at], &to.args[at])?;
                self.rewrite(branch, branch.facts.len() - 1, false, false)?;
                return Some(true);
            }
        }
        Some(false)
    }

    /// Adds the equation of a call, and makes it the call's definition.
    pub fn unfold(&mut self, branch: &mut Branch, call: AtomId) -> Option<()> {
        let atom = self.terms.get(call);
        let Head::Call(name) = &atom.head else { return None };
        branch.note(Deed::Unfolded, &atom.head, &atom.args);
        let law = Law::Unfold(name.clone(), self.terms.write_all(&atom.args)?);
        self.apply(branch, law, 0)?;
        let last = branch.facts.len() - 1;
        branch.roles[last] = Role::Unfolds;
        Some(())
    }

    /// The body of a call's function at its arguments.
    fn body(&mut self, call: AtomId) -> Option<Poly> {
        let atom = self.terms.get(call);
        let Head::Call(name) = &atom.head else { return None };
        let function = self.equations.get(name)?;
        let args = function.params.iter().cloned().zip(self.terms.write_all(&atom.args)?);
        self.terms.read(&function.body.subst(&Subst::of(args)))
    }

    /// Unfolds the most promising call. If `guided`, it must be one whose body holds another of
    /// the calls at hand, or needs no case split.
    pub(super) fn unfold_calls(&mut self, branch: &mut Branch, guided: bool) -> Option<bool> {
        let cost = if guided { 1 } else { BLIND };
        if branch.allowance.unfoldings < cost {
            return Some(false);
        }
        let (atoms, mut best) = (self.atoms(branch), None);
        let wanted = self.terms.within(branch.live().map(|(_, fact)| &*fact.gap));
        for &call in &atoms {
            let atom = self.terms.get(call);
            let Head::Call(name) = &atom.head else { continue };
            let Some(group) = self.equations.group_of(name) else { continue };
            if branch.has_done(Deed::Unfolded, &atom.head, &atom.args) || self.has_formula(call) {
                continue;
            }
            let Some(body) = self.body(call) else { continue };
            let inside = self.terms.within([&body]);
            let old = self.terms.within(&atom.args);
            let calls =
                inside.difference(&old).filter(|&&atom| matches!(self.terms.head(atom), Head::Call(_)));
            let (known, new): (Vec<AtomId>, Vec<AtomId>) = calls.partition(|call| atoms.contains(call));
            let direct = inside.difference(&old).all(|&atom| *self.terms.head(atom) != Head::Ifz);
            let closed = atom.args.iter().all(|arg| arg.degree() == 0);
            let plain = !is_recursive(self.equations.get(name)?, self.equations);
            if guided && known.is_empty() && !direct && !plain {
                continue;
            }
            let rank =
                (closed, !known.is_empty(), wanted.contains(&call), direct, group, usize::MAX - new.len());
            // A body without tests may still grow its arguments for ever.
            let cost = match () {
                () if closed || plain || !guided => cost,
                () if known.is_empty() => 25,
                () => 40,
            };
            if cost <= branch.allowance.unfoldings && best.is_none_or(|(best, _, _)| rank > best) {
                best = Some((rank, call, cost));
            }
        }
        let Some((_, call, cost)) = best else { return Some(false) };
        branch.allowance.unfoldings -= cost;
        self.unfold(branch, call).map(|()| true)
    }

    /// Whether a lemma gives the value of this call, so that unfolding it is a detour.
    fn has_formula(&self, call: AtomId) -> bool {
        let Head::Call(name) = self.terms.head(call) else { return false };
        self.lemmas.iter().any(|lemma| lemma.defines() == Some(name))
    }

    /// Adds an instance of a lemma, or of the induction hypothesis, that speaks of a call at hand.
    pub(super) fn instantiate_lemmas(&mut self, branch: &mut Branch) -> Option<bool> {
        let atoms = self.atoms(branch);
        for position in 0..self.lemmas.len() + usize::from(self.current.is_some()) {
            let inductive = position == self.lemmas.len();
            let lemma = self.lemmas.get(position).or(self.current.as_ref())?;
            let (params, goal, cases) = (lemma.params.clone(), lemma.goal.clone(), lemma.hypotheses.len());
            if inductive && (branch.allowance.instances == 0 || branch.tracked.len() != params.len()) {
                continue;
            }
            let defaults = if inductive { branch.tracked.clone() } else { vec![Poly::zero(); params.len()] };
            let mut instances = self.matches(&params, &goal, &defaults, &atoms)?;
            for at in (0..params.len()).filter(|&at| inductive && defaults[at].constant().is_positive()) {
                instances.push([&defaults[..at], &[defaults[at].plus(-1)], &defaults[at + 1..]].concat());
            }
            for args in instances {
                let deed = Deed::Instantiated(position);
                if branch.has_done(deed, &Head::Sum, &args) || inductive && !self.is_smaller(branch, &args)? {
                    continue;
                }
                branch.note(deed, &Head::Sum, &args);
                branch.allowance.instances -= usize::from(inductive);
                let args = self.terms.write_all(&args)?;
                let law = if inductive { Law::Smaller(args) } else { Law::Lemma(position, args) };
                let (context, open) = (branch.fork(), cases + usize::from(inductive));
                self.limited(self.terms.fuel / 4, |search| {
                    search.cut(branch, context, law, open, Self::refute)
                });
                return Some(true);
            }
        }
        Some(false)
    }

    /// Whether the measure of the current lemma is lower at `args`.
    fn is_smaller(&mut self, branch: &Branch, args: &[Poly]) -> Option<bool> {
        let lemma = self.current.as_ref()?;
        let measured = (0..args.len()).filter(|&at| lemma.measure.mentions(&lemma.params[at]));
        let drop = measured.fold(Poly::num(-1), |drop, at| &drop + &(&branch.tracked[at] - &args[at]));
        Some(drop.is_natural() || !drop.is_negative() && self.implies(branch, &drop))
    }

    /// Values of `params` at which a call in `goal` is among `atoms`.
    fn matches(
        &mut self,
        params: &[Name],
        goal: &Cond,
        defaults: &[Poly],
        atoms: &BTreeSet<AtomId>,
    ) -> Option<Vec<Vec<Poly>>> {
        let params: Vec<AtomId> = params.iter().map(|param| self.terms.variable(param)).collect();
        let sides = [self.terms.read(&goal.left)?, self.terms.read(&goal.right)?];
        let mut found = vec![];
        for pattern in self.terms.within(&sides).into_iter().map(|atom| self.terms.get(atom)) {
            let alike =
                atoms.iter().map(|&atom| self.terms.get(atom)).filter(|atom| atom.head == pattern.head);
            for call in alike.filter(|call| matches!(call.head, Head::Call(_))) {
                let mut args = defaults.to_vec();
                let fits = pattern.args.iter().zip(&call.args).all(|(pattern, arg)| {
                    let [var] = pattern.atoms().collect::<Vec<_>>()[..] else { return true };
                    let Some(at) = params.iter().position(|&param| param == var) else { return true };
                    let (rest, slope) = (arg.plus(-pattern.constant()), pattern.content());
                    args[at] = rest.map(|c| c / &slope);
                    rest.is_natural() && args[at].scaled(&slope) == rest
                });
                if fits {
                    found.push(args);
                }
            }
        }
        Some(found)
    }
}

impl Lemma {
    /// The function whose every value it gives, as `f(params) = …`.
    pub fn defines(&self) -> Option<&Name> {
        let Node::Call(name, args) = self.goal.left.node() else { return None };
        let general = args.iter().map(Index::as_var).eq(self.params.iter().map(Some));
        (general && self.hypotheses.is_empty() && self.goal.rel == crate::index::Rel::Eq).then_some(name)
    }
}
