//! The conditions along which a function may change from one piece to another.

use crate::algebra::{Facts, Normaliser};
use crate::index::{Cond, Index, Name, Node, Op, Rel};
use itertools::Itertools;
use num_traits::ToPrimitive;
use std::collections::BTreeSet;

/// The largest numeral that is sampled on both sides, and the largest modulus.
const MAX_THRESHOLD: u128 = 250;
const MAX_MODULUS: u128 = 12;
const MAX_COMPARISONS: usize = 12;

/// What the text of a term or recurrence says of its pieces.
#[derive(Default)]
pub struct Hints {
    comparisons: Vec<Cond>,
    pub thresholds: Vec<u128>,
    /// Divisors, and the steps by which arguments move.
    moduli: BTreeSet<u128>,
    /// Terms other than variables that are divided by a numeral.
    dividends: Vec<Index>,
    /// The two variables of an argument `a - b`, which counts up to `a/b`.
    pub repeated: Vec<(Index, Index)>,
}

impl Hints {
    pub fn of(source: &Index, vars: &[Name]) -> Hints {
        let mut hints = Hints::default();
        let usable = |term: &Index| {
            term.calls().next().is_none() && term.free_vars().iter().all(|var| vars.contains(var))
        };
        let numeral = |term: &Index| term.as_num().and_then(ToPrimitive::to_u128);
        for term in source.subterms().take(2_000) {
            let (left, rel, right) = match term.node() {
                Node::If(cond, ..) => (&cond.left, cond.rel, &cond.right),
                Node::Bin(Op::Sub | Op::Min | Op::Max, left, right) => (left, Rel::Le, right),
                Node::Bin(Op::Div | Op::Mod, dividend, divisor) => {
                    hints.moduli.extend(numeral(divisor));
                    if dividend.size() == 3 && usable(dividend) && !hints.dividends.contains(dividend) {
                        hints.dividends.push(dividend.clone());
                    }
                    continue;
                }
                Node::Call(_, args) => {
                    hints.moduli.extend(args.iter().flat_map(Index::children).filter_map(numeral));
                    for arg in args {
                        if let Node::Bin(Op::Sub, left, right) = arg.node()
                            && left.as_var().and(right.as_var()).is_some()
                        {
                            hints.repeated.push((left.clone(), right.clone()));
                        }
                    }
                    continue;
                }
                _ => continue,
            };
            let offsets =
                [left, right].into_iter().flat_map(|side| side.children().into_iter().chain([side]));
            hints.thresholds.extend(offsets.filter_map(numeral).filter(|n| (2..=MAX_THRESHOLD).contains(n)));
            let cond = Cond::new(left.clone(), rel, right.clone());
            let short = left.size().saturating_add(right.size()) <= 12;
            if short && usable(left) && usable(right) && !hints.comparisons.contains(&cond) {
                hints.comparisons.push(cond);
            }
        }
        hints.comparisons.truncate(MAX_COMPARISONS);
        hints.dividends.truncate(2);
        hints.repeated.dedup();
        let least_multiple = hints
            .moduli
            .iter()
            .filter(|m| (2..=MAX_MODULUS).contains(*m))
            .fold(1, |a, b| num_integer::lcm(a, *b));
        hints.moduli.extend([2, 3, least_multiple]);
        hints.moduli.retain(|m| (2..=MAX_MODULUS).contains(m));
        hints
    }

    /// Families of conditions that are always worth trying, each finer than the last.
    pub fn common(&self, vars: &[Name]) -> [Vec<Cond>; 4] {
        let vars = Index::vars(vars);
        let zeros = vars.iter().map(|var| Cond::new(var.clone(), Rel::Eq, Index::zero()));
        let orders = vars
            .iter()
            .array_combinations()
            .flat_map(|[u, v]| [Rel::Le, Rel::Lt, Rel::Eq].map(|rel| Cond::new(u.clone(), rel, v.clone())));
        let small =
            vars.iter().flat_map(|var| (1..=3u8).map(|n| Cond::new(var.clone(), Rel::Le, Index::num(n))));
        let near = vars.iter().array_combinations().flat_map(|[u, v]| around(u, v, 2));
        let shifted = self.comparisons.iter().flat_map(|cond| around(&cond.left, &cond.right, 2));
        let families = [
            zeros.collect(),
            orders.collect(),
            self.comparisons.clone(),
            small.chain(near).chain(shifted).collect(),
        ];
        families.map(plainest)
    }

    /// Families of conditions, of which a function seldom needs two: residues and slanted borders.
    pub fn rare(&self, vars: &[Name]) -> Vec<Vec<Cond>> {
        let vars = Index::vars(vars);
        let mut families: Vec<Vec<Cond>> = Vec::new();
        for &modulus in &self.moduli {
            let residues = |term: &Index| {
                let remainder = term.clone() % Index::num(modulus);
                (0..modulus).map(move |r| Cond::new(remainder.clone(), Rel::Eq, Index::num(r)))
            };
            let gaps = vars
                .iter()
                .array_combinations()
                .flat_map(|[u, v]| [u.clone() - v.clone(), v.clone() - u.clone(), u.clone() + v.clone()]);
            let terms = vars.iter().chain(&self.dividends).cloned().chain(gaps);
            families.extend(terms.map(|term| residues(&term).collect()));
            if vars.len() > 1 {
                families.push(vars.iter().flat_map(residues).collect());
            }
        }
        for [u, v] in vars.iter().array_combinations() {
            for w in vars.iter().filter(|w| *w != u && *w != v) {
                families.push(plainest(around(&(u.clone() + v.clone()), w, 1)));
            }
            for &slope in self.moduli.iter().take(4) {
                for (u, v) in [(u, v), (v, u)] {
                    let slanted = plainest(around(&(Index::num(slope) * u.clone()), v, slope));
                    let residues =
                        (0..slope).map(|r| Cond::new(v.clone() % Index::num(slope), Rel::Eq, Index::num(r)));
                    families.push(slanted.iter().cloned().chain(residues).collect());
                    families.push(slanted);
                }
            }
        }
        families
    }
}

/// `left <= right`, and the same moved by up to `reach` either way.
fn around(left: &Index, right: &Index, reach: u128) -> Vec<Cond> {
    let moved = |by: u128| {
        let (lower, higher) = (left.clone() + Index::num(by), right.clone() + Index::num(by));
        [Cond::new(left.clone(), Rel::Le, higher), Cond::new(lower, Rel::Lt, right.clone())]
    };
    (0..=reach).flat_map(moved).collect()
}

fn plainest(conds: Vec<Cond>) -> Vec<Cond> {
    let normaliser = Normaliser::new();
    conds.iter().map(|cond| normaliser.test(cond, &Facts::default()).cond()).collect()
}
