//! How the measures of one value limit each other. No proof rests on this: it tells of a `where` that no value meets.

use super::question::Question;
use super::sorts::{Measure, Sort, Sorts};
use crate::core::{self, MeasureKind};
use crate::index::{Cond, Index, Op, Rel};
use itertools::Itertools;

impl Sorts {
    /// The most parts with a size that a value of `sort` can have outside any constructor.
    fn roots(&self, sort: &Sort) -> usize {
        match sort.is_tuple() {
            true => self.constructors(sort)[0].iter().map(|part| crate::deep(|| self.roots(part))).sum(),
            false => self.canonical(&Measure::Size, sort).into_iter().count(),
        }
    }

    /// The like, directly under any one constructor of a value of `sort`.
    fn branching(&self, sort: &Sort) -> usize {
        let within = self.inside(sort).into_iter().chain([sort.clone()]);
        let all = within.flat_map(|inner| self.constructors(&inner));
        all.map(|fields| fields.iter().map(|field| self.roots(field)).sum()).max().unwrap_or(0)
    }

    fn shape(&self, sort: &Sort, [len, size, height, maxlen]: [Index; 4]) -> Vec<Cond> {
        let le = |left: &Index, right: &Index| Cond::new(left.clone(), Rel::Le, right.clone());
        let mut conds = vec![le(&height, &size)];
        conds.push(match (self.roots(sort), self.branching(sort)) {
            (0, _) => le(&size, &Index::zero()),
            (_, 0 | 1) => le(&size, &height),
            (roots, most) => {
                let full = Index::bin(Op::Pow, Index::num(most), height.clone()) - Index::one();
                le(&size, &(Index::num(roots) * full))
            }
        });
        if let Some(element) = sort.element() {
            conds.extend([le(&len, &height), le(&(len.clone() + maxlen.clone()), &size)]);
            conds.push(if self.roots(&element) == 0 {
                le(&size, &len)
            } else if self.has_flat_rows(sort) {
                le(&size, &(len * (maxlen + Index::one())))
            } else {
                le(&Index::ifz(len, size, Index::zero()), &Index::zero())
            });
        }
        conds
    }
}

impl Question<'_> {
    /// What holds of the measures that the claim mentions, whatever the arguments are.
    pub fn shapes(&self) -> Vec<Cond> {
        let (sorts, measures) = (self.sorts(), &self.contract.measures);
        let mentioned = self.contract.conditions.iter().flat_map(Cond::free_vars);
        let mentioned = mentioned.filter_map(|name| measures.get_key_value(&name));
        let places = mentioned
            .filter(|(_, it)| it.kind != MeasureKind::Number)
            .unique_by(|(_, it)| (it.root, &it.path));
        let shapes = places.filter_map(|(first, place)| {
            let kinds = [MeasureKind::Len, MeasureKind::Size, MeasureKind::Height, MeasureKind::MaxLen];
            let terms = kinds.map(|kind| {
                let wanted = core::Measure { kind, ..place.clone() };
                let name = measures.iter().find(|(_, it)| **it == wanted).map(|(name, _)| name.clone());
                Index::var(name.unwrap_or_else(|| format!("{kind:?} of {first}").into()))
            });
            Some(sorts.shape(&self.sort_at(&sorts, place).filter(|sort| sorts.is_regular(sort))?, terms))
        });
        shapes.flatten().collect()
    }
}
