//! The last resort: splitting the ranges of variables.

use super::Search;
use super::branch::Branch;
use crate::index::Rel;
use crate::solve::found::Found;
use crate::solve::poly::{AtomId, Poly, quotient};
use crate::solve::system::{Model, Pivot, System, value};
use crate::solve::witness::Law;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use std::collections::BTreeSet;

/// A variable with at most this bound may be tried at each value.
const MANY: u8 = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Branch and bound, at a value that is not whole.
    Fraction,
    /// Each value of a bounded variable.
    Enumerate,
    /// Below and above the point where an inequality is tightest.
    Shift,
    /// Which of two variables is the larger.
    Order,
}

impl Search<'_> {
    pub(super) fn guess(&mut self, branch: &mut Branch) -> Option<Found> {
        let system = self.system(branch, Pivot::Whole)?;
        let model = system.model(&mut self.terms).unwrap_or_default();
        self.suspect(branch, &model);
        let atoms = self.atoms(branch);
        let opaque = atoms.iter().any(|&atom| self.terms.is_opaque(atom));
        let whole =
            model.values().all(BigRational::is_integer) && model.values().all(|value| !value.is_negative());
        let holds =
            |gap: BigRational, exact| if exact { gap == BigRational::default() } else { !gap.is_negative() };
        if !opaque && whole && branch.live().all(|(_, fact)| holds(value(&fact.gap, &model), fact.exact)) {
            return None;
        }
        let all = [Style::Fraction, Style::Enumerate, Style::Shift, Style::Order];
        if let Some(style) = branch.style {
            let fallback = [style, Style::Enumerate, Style::Shift];
            let (style, law) =
                fallback.into_iter().find_map(|s| Some((s, self.splitting(branch, s, &system, &model)?)))?;
            if style != Style::Enumerate {
                branch.allowance.splits = branch.allowance.splits.checked_sub(1)?;
            }
            return self.split(branch, law);
        }
        branch.allowance.splits = branch.allowance.splits.checked_sub(1)?;
        all.into_iter().find_map(|style| {
            let law = self.splitting(branch, style, &system, &model)?;
            branch.style = Some(style);
            self.limited(self.terms.fuel / 3, |search| search.split(branch, law))
        })
    }

    fn suspect(&mut self, branch: &Branch, model: &Model) {
        if self.suspects.len() < 32 && !branch.tracked.is_empty() {
            let model: Model = model.iter().map(|(atom, value)| (*atom, value.ceil())).collect();
            let values =
                branch.tracked.iter().map(|poly| value(poly, &model).to_integer().magnitude().clone());
            self.suspects.push(values.collect());
        }
    }

    /// The variables that stand in products, and those that stand in opaque atoms.
    fn entangled(&mut self, branch: &Branch) -> BTreeSet<AtomId> {
        let terms = branch.live().flat_map(|(_, fact)| fact.gap.terms());
        let mut found: BTreeSet<AtomId> =
            terms.filter(|term| term.0.len() > 1).flat_map(|term| term.0.clone()).collect();
        for atom in self.atoms(branch) {
            found.extend(self.terms.within(&self.terms.get(atom).args));
        }
        found.retain(|&atom| self.terms.is_var(atom));
        found
    }

    fn splitting(
        &mut self,
        branch: &mut Branch,
        style: Style,
        system: &System,
        model: &Model,
    ) -> Option<Law> {
        let entangled = self.entangled(branch);
        let (left, right) = match style {
            Style::Fraction => {
                let linear = |atom: &AtomId| !entangled.contains(atom);
                let (atom, value) =
                    model.iter().find(|(a, v)| !v.is_integer() && v.is_positive() && linear(a))?;
                let gap = &Poly::num(value.to_integer()) - &Poly::atom(*atom);
                return Some(Law::Either(self.terms.write_cond(Rel::Le, &gap)?));
            }
            Style::Enumerate => {
                let bounds = self.bounds(branch).into_iter().filter(|(_, bound)| *bound <= MANY.into());
                let (atom, _) =
                    bounds.min_by_key(|(atom, bound)| (!entangled.contains(atom), bound.clone()))?;
                (Poly::atom(atom), Poly::zero())
            }
            Style::Shift => {
                let peak =
                    system.rows.iter().find_map(|row| peak(&row.poly).filter(|p| entangled.contains(&p.0)));
                let bounded = self.bounds(branch);
                match peak.filter(|(atom, at)| bounded.get(atom).is_none_or(|bound| at <= bound)) {
                    Some((atom, at)) => (Poly::num(at), Poly::atom(atom)),
                    None => (Poly::atom(*entangled.first()?), Poly::zero()),
                }
            }
            Style::Order => {
                let mut vars = entangled.iter().copied();
                let rivals = branch.live().find_map(|(_, fact)| rivals(&fact.gap).filter(|_| fact.exact));
                let (a, b) = rivals.or_else(|| vars.next().zip(vars.next()))?;
                (Poly::atom(a), Poly::atom(b))
            }
        };
        Some(Law::Compare {
            left: self.terms.write(&left)?,
            right: self.terms.write(&right)?,
            fresh: branch.fresh(),
        })
    }
}

/// Two atoms whose products with one monomial have opposite signs in `poly`.
fn rivals(poly: &Poly) -> Option<(AtomId, AtomId)> {
    let (positive, negative) = (poly.positive(), poly.negative());
    positive.terms().iter().filter(|term| term.0.len() > 1).find_map(|(monomial, _)| {
        monomial.iter().find_map(|&atom| {
            let shared = quotient(monomial, &[atom])?;
            let mut others = negative.terms().iter().filter_map(|term| quotient(&term.0, &shared));
            others.find(|other| other.len() == 1).map(|other| (atom, other[0]))
        })
    })
}

/// For a polynomial in one atom that falls in the end, a point past 2 where it stops rising.
fn peak(poly: &Poly) -> Option<(AtomId, BigInt)> {
    let atom = poly.atoms().next().filter(|&atom| poly.atoms().all(|other| other == atom))?;
    poly.terms().last().filter(|lead| lead.1.is_negative())?;
    let at = |x: &BigInt| poly.terms().iter().map(|(m, c)| c * x.pow(m.len() as u32)).sum::<BigInt>();
    let rises = |x: &BigInt| at(&(x + 1)) > at(x);
    let mut low = (0..poly.bits().min(256) + 4).rev().map(|bits| BigInt::from(1) << bits).find(rises)?;
    let mut high = &low * 2;
    while &low + 1 < high {
        let middle = (&low + &high) / 2;
        if rises(&middle) { low = middle } else { high = middle }
    }
    (high > 2.into()).then_some((atom, high))
}
