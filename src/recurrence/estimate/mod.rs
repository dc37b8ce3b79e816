//! Upper bounds in closed form, and rates of growth, each with a witness.
//!
//! A term is raised to a monotone one part by part, so no step of a proof is large.

mod below;
mod dominance;
mod majorant;
mod order;
mod points;
mod templates;
#[cfg(test)]
mod tests;
mod upper;

use crate::algebra::{Known, Monomial, Poly, as_exponential, normalised, render, simplify};
use crate::index::{Binder, Cond, Equations, GroupId, Index, Name, Op, Sequent, Subst};
use crate::solve::{Completer, Outline, Sketch, Termination, Witness};
use below::{Below, at_most};
use majorant::{Context, Majorant};
use num_bigint::BigUint;
use order::Order;
use std::collections::HashMap;
use std::rc::Rc;

/// Larger terms get no estimate.
const MAX_SIZE: usize = 4_000;

/// A proved inequality between a bound and a simpler one. It has no hypothesis, and its binders
/// are the bound's variables in alphabetical order.
#[derive(Clone, Debug)]
pub struct Estimate {
    pub sequent: Sequent,
    pub witness: Witness,
}

#[derive(Clone, Debug)]
pub struct Growth {
    /// The inside of `O(…)`.
    pub rate: Index,
    pub factor: BigUint,
    /// `bound <= factor * rate`, with `max(a, 2)` for each variable `a` of `rate`.
    pub estimate: Estimate,
}

/// Estimates terms over one equational program, and remembers what it has found of its functions.
pub struct Estimator<'a> {
    equations: &'a Equations,
    completer: Completer<'a>,
    groups: HashMap<GroupId, Option<upper::Bounded>>,
    /// The lexicographic measure of each group's first function, where it is known; `None` if it has none.
    measures: HashMap<GroupId, Option<Vec<Index>>>,
}

impl<'a> Estimator<'a> {
    pub fn new(equations: &'a Equations) -> Self {
        Estimator {
            equations,
            completer: Completer::new(equations),
            groups: HashMap::new(),
            measures: HashMap::new(),
        }
    }

    /// Spares it the search for the measure of a group.
    pub fn measured(&mut self, group: GroupId, termination: Option<&Termination>) {
        let first = |it: &Termination| it.measure.iter().map(|component| component[0].clone()).collect();
        self.measures.insert(group, termination.map(first));
    }

    /// A bound on `term` that has no call and no sum.
    pub fn upper(&mut self, term: &Index) -> Option<Estimate> {
        let below = Majorant::new(self).raise(small(term)?, &Context::default())?;
        [Known::default().index(&simplify(&below.high)), below.high.clone()].into_iter().find_map(|tidy| {
            self.estimate(below.clone().then(Below::searched(below.high.clone(), tidy, &[])))
        })
    }

    pub fn growth(&mut self, term: &Index) -> Option<Growth> {
        let vars: Vec<Name> = small(term)?.free_vars().into_iter().collect();
        // The proof is of a lemma, in which each variable has a ceiling that is at least 2.
        let ceilings: Vec<Name> = vars.iter().map(|var| format!("#^{var}").into()).collect();
        let pairs = || vars.iter().zip(&ceilings).map(|(var, high)| (var.clone(), Index::var(high.clone())));
        let large: Vec<Cond> = pairs().map(|(_, high)| at_most(Index::num(2u8), high)).collect();
        let known = pairs().map(|(var, high)| at_most(Index::var(var), high)).chain(large.clone()).collect();
        let context = Context { known, highs: pairs().collect() };

        let found = [false, true].into_iter().take(if vars.len() > 1 && term.has_test() { 2 } else { 1 });
        let found = found.filter_map(|by_tests| {
            let raised =
                Majorant { for_growth: true, by_tests, ..Majorant::new(self) }.raise(term, &context)?;
            let mut order = Order { large: &large, completer: &mut self.completer };
            let (factor, rate, below) = order.leading(&raised.high)?;
            Some((factor, rate, raised.then(below)))
        });
        let (factor, rate, below) = found.rev().min_by_key(|(_, rate, _)| rate.terms().len())?;
        let plain = order::written(&rate);
        let mut spellings = vec![render(&merged(&rate)), plain.clone()];
        spellings.dedup();

        let read =
            |value: fn(Index) -> Index| Subst::zip(&ceilings, Index::vars(&vars).into_iter().map(value));
        let (named, floored) = (read(|var| var), read(|var| Index::bin(Op::Max, var, Index::num(2u8))));
        spellings.into_iter().find_map(|rate| {
            let times = |rate: &Index| Index::num(factor.clone()) * rate.clone();
            let inner = below.clone().then(Below::searched(times(&plain), times(&rate), &[]));
            let (params, goal) = ([&vars[..], &ceilings].concat(), inner.cond());
            let args = params.iter().map(|param| Index::var(param.clone()).subst(&floored)).collect();
            let premises =
                context.known.iter().map(|cond| Sketch::Search(vec![cond.subst(&floored).negated()]));
            let cases = premises.chain([Sketch::Linear]).collect();
            let proof = Some((Index::zero(), inner.proof));
            let lemma = Rc::new(Outline { params, hypotheses: context.known.clone(), goal, proof });
            let high = times(&rate).subst(&floored);
            let estimate =
                self.estimate(Below { low: term.clone(), high, proof: Sketch::Lemma(lemma, args, cases) })?;
            Some(Growth { rate: rate.subst(&named), factor: factor.clone(), estimate })
        })
    }

    fn estimate(&mut self, below: Below) -> Option<Estimate> {
        let binders = below.low.free_vars().into_iter().map(Binder::number).collect();
        let sequent = Sequent { binders, hypotheses: Vec::new(), goal: below.cond() };
        Some(Estimate { witness: self.completer.witness(&sequent, &below.proof)?, sequent })
    }
}

fn small(term: &Index) -> Option<&Index> {
    (term.size() <= MAX_SIZE).then_some(term)
}

/// `rate` with `2^(a + b)` for `2^a*2^b`.
fn merged(rate: &Poly) -> Poly {
    let merge = |monomial: &Monomial| {
        let mut merged = monomial.clone();
        for base in monomial.keys().filter_map(|atom| Some(as_exponential(atom)?.0)) {
            let same = |(atom, n): (&Index, &u32)| {
                Some(Index::num(*n) * as_exponential(atom).filter(|it| it.0 == base)?.1.clone())
            };
            let exponents: Vec<Index> = merged.iter().filter_map(same).collect();
            if exponents.len() > 1 {
                let sum = normalised(&exponents.into_iter().sum());
                merged.retain(|atom, n| same((atom, n)).is_none());
                merged.insert(Index::bin(Op::Pow, Index::num(base.clone()), sum), 1);
            }
        }
        merged
    };
    Poly::new(rate.terms().iter().map(|(monomial, c)| (merge(monomial), c.clone())), 1.into())
}
