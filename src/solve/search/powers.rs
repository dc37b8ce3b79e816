//! Powers with a variable exponent. Each law of theirs is proved where it is used, by induction.

use super::Search;
use super::branch::{Allowance, Branch, Deed, Role, hole};
use crate::index::{Cond, Rel};
use crate::solve::normal::Head;
use crate::solve::poly::{AtomId, Poly};
use crate::solve::witness::Law;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

impl Search<'_> {
    /// Adds `0 rel gap` at `upto`, by induction on [`hole`] from the facts of `context`.
    pub(super) fn induct(
        &mut self,
        branch: &mut Branch,
        mut context: Branch,
        (rel, gap): (Rel, &Poly),
        upto: &Poly,
    ) -> Option<()> {
        context.allowance.inductions = context.allowance.inductions.checked_sub(1)?;
        let (claim, upto) = (self.terms.write_cond(rel, gap)?, self.terms.write(upto)?);
        let law = Law::Induct { var: hole(), claim, upto, fresh: branch.fresh() };
        self.limited(self.terms.fuel / 2, |search| search.cut(branch, context, law, 2, Self::refute))
    }

    /// The like for a law of powers, whose proof needs no other.
    fn power_law(&mut self, branch: &mut Branch, claim: (Rel, &Poly), upto: &Poly) -> bool {
        let mut context = branch.bare();
        context.allowance = Allowance { inductions: 1, splits: 2, ..Allowance::default() };
        self.induct(branch, context, claim, upto).is_some()
    }

    /// Adds one fact about a power.
    pub(super) fn describe_powers(&mut self, branch: &mut Branch) -> Option<bool> {
        if branch.allowance.inductions == 0 {
            return Some(false);
        }
        let powers = self.atoms(branch).into_iter().map(|atom| self.terms.get(atom));
        let powers: Vec<_> = powers.filter(|atom| atom.head == Head::Pow).collect();
        let k = self.terms.var(&hole());
        for power in &powers {
            let (base, exponent) = (&power.args[0], &power.args[1]);
            let power_at_k = self.terms.pow(base, &k)?;
            if let Some(modulus) = self.modulus(branch, base)
                && branch.note(Deed::Reduced, &power.head, &power.args)
            {
                let whole = self.terms.div(&power_at_k, &Poly::num(modulus.clone())).scaled(&modulus);
                if self.power_law(branch, (Rel::Eq, &(&whole.plus(1) - &power_at_k)), exponent) {
                    return Some(true);
                }
            }
            if let Some(product) = self.factored(base, &k, powers.len() > 1)
                && branch.note(Deed::Factored, &power.head, &power.args)
                && self.power_law(branch, (Rel::Eq, &(&product - &power_at_k)), exponent)
            {
                return Some(true);
            }
        }
        for power in &powers {
            let (base, exponent) = (&power.args[0], &power.args[1]);
            // Bernoulli's inequality.
            if base.constant().is_positive() && branch.note(Deed::Bounded, &power.head, &power.args) {
                let gap = &self.terms.pow(base, &k)?.plus(-1) - &(&base.plus(-1) * &k);
                if self.power_law(branch, (Rel::Le, &gap), exponent) {
                    return Some(true);
                }
            }
            for other in powers.iter().filter(|other| other.args[1] == *exponent && other.args[0] != *base) {
                let pair = [base.clone(), other.args[0].clone(), exponent.clone()];
                if (&other.args[0] - base).is_natural() && branch.note(Deed::Related, &power.head, &pair) {
                    let gap = &self.terms.pow(&other.args[0], &k)? - &self.terms.pow(base, &k)?;
                    if self.power_law(branch, (Rel::Le, &gap), exponent) {
                        return Some(true);
                    }
                }
            }
        }
        Some(false)
    }

    /// A number modulo which `base` is 1, and which divides a coefficient in an equation.
    fn modulus(&self, branch: &Branch, base: &Poly) -> Option<BigInt> {
        let below: BigInt = base.as_num().filter(Signed::is_positive)? - 1;
        let equations = branch.facts.iter().filter(|fact| fact.exact);
        let mut terms = equations.flat_map(|fact| fact.gap.terms()).filter(|term| term.0.len() == 1);
        terms.any(|(m, c)| self.terms.is_var(m[0]) && !c.gcd(&below).is_one()).then_some(below)
    }

    /// `base^k` as a product of simpler powers: those of the factors of a single term, where
    /// there are `others` to compare it with, or that of the base of a power.
    fn factored(&mut self, base: &Poly, k: &Poly, others: bool) -> Option<Poly> {
        let [(monomial, c)] = base.terms() else { return None };
        if let Some(inner) = base.as_atom().map(|atom| self.terms.get(atom)) {
            return (inner.head == Head::Pow)
                .then(|| self.terms.pow(&inner.args[0], &(&inner.args[1] * k)))?;
        }
        let mut factors: Vec<Poly> = monomial.iter().map(|&atom| Poly::atom(atom)).collect();
        let mut rest = c.clone();
        for prime in 2..100u8 {
            while rest.is_multiple_of(&prime.into()) && factors.len() < 32 {
                rest /= prime;
                factors.push(Poly::num(prime));
            }
        }
        factors.extend((!rest.is_one()).then(|| Poly::num(rest)));
        if !others || factors.len() < 2 {
            return None;
        }
        factors.iter().try_fold(Poly::num(1), |product, factor| Some(&product * &self.terms.pow(factor, k)?))
    }
}
