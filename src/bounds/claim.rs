//! The first relation: the claim that was written, or one for people to read.

use super::atoms::solved;
use super::bound::{Bound, Formula, factored};
use super::engine::{Engine, le};
use super::problem::{Kind, Promise, Variable};
use super::proofs::{BRIEF, Goal, THOROUGH};
use super::site::Exit;
use super::system::Quantity;
use crate::algebra::Poly;
use crate::index::{Cond, Index, Rel, Subst};
use std::collections::BTreeSet;

/// The relation to which the claim only passes its arguments, and its names for the claim's variables.
pub struct Subject {
    pub relation: usize,
    names: Subst,
    /// By cost, what the claim spends outside that call.
    spent: Vec<Index>,
}

impl Subject {
    pub fn index(&self, term: &Index) -> Option<Index> {
        term.free_vars()
            .iter()
            .all(|name| self.names.vars.contains_key(name))
            .then(|| term.subst(&self.names))
    }

    pub fn cond(&self, cond: &Cond) -> Option<Cond> {
        Some(Cond::new(self.index(&cond.left)?, cond.rel, self.index(&cond.right)?))
    }
}

impl Engine<'_> {
    pub fn subject(&self) -> Option<Subject> {
        let mut ends = self.sites_of(&[0]).into_iter().map(|(_, site)| site);
        let (site, call, values) = ends.find_map(|site| match (&site.calls[..], &site.exit) {
            ([call], Exit::Return(values)) => Some((site, call, values)),
            _ => None,
        })?;
        let passed = || call.arguments.iter().chain(&call.results).zip(self.relation(call.relation).names());
        let own = site.inputs.iter().chain(values).zip(self.relation(0).names());
        let names = own.filter_map(|(term, name)| {
            Some((name.clone(), Index::var(passed().find(|(other, _)| *other == term)?.1.clone())))
        });
        Some(Subject { relation: call.relation, names: Subst::of(names), spent: site.spent.clone() })
    }

    /// Keeps of the claim's results those that a reader wants, each solved for its output if it has one.
    pub fn tidy_results(&mut self) {
        let relation = self.relation(0);
        let is_main = |output: &Variable| match output.kind {
            Kind::Number | Kind::Len => true,
            Kind::Size => {
                !relation.outputs.iter().any(|other| other.of == output.of && other.kind == Kind::Len)
            }
            _ => false,
        };
        let (mut tidy, mut bounded) = (vec![], BTreeSet::new());
        for cond in std::mem::take(&mut self.known[0].results) {
            let names = cond.free_vars();
            let outputs: Vec<&Variable> =
                relation.outputs.iter().filter(|output| names.contains(&output.name)).collect();
            let on_left = |output: &&Variable| cond.left.mentions(&output.name);
            let written = match outputs[..] {
                _ if outputs.is_empty() || !outputs.iter().all(|output| is_main(output)) => None,
                [output] => solved(&cond, &output.name)
                    .filter(|_| bounded.insert(&output.name))
                    .map(|value| Cond::new(output.term(), cond.rel, factored(&value))),
                _ if cond.rel == Rel::Eq || outputs.iter().all(on_left) => Some(cond),
                _ => None,
            };
            tidy.extend(written);
        }
        let ends = self.demanding_sites(&[0], Quantity::Output(0));
        tidy.retain(|cond| self.establish_at(&ends, &Goal::Ensures(cond.clone()), BRIEF));
        self.known[0].results = tidy;
    }

    /// Tries to prove the written results. Those that fail stay, with open conditions.
    pub fn keep_results(&mut self, promise: &Promise) {
        for cond in &promise.result {
            for id in self.demanding_sites(&[0], Quantity::Output(0)) {
                self.establish(id, Goal::Ensures(cond.clone()), THOROUGH);
            }
        }
        self.known[0].results = promise.result.clone();
    }

    /// The like for a written bound. If the subject's own bound falls short, the written one is tried as its
    /// contract, and stays there if it has no other.
    pub fn keep_bound(&mut self, cost: usize, written: &Index) {
        let name = &self.problem.costs[cost];
        let bound = Bound::claimed(name, Formula::of(written.clone()), written.clone());
        if self.try_bounds(&[0], cost, std::slice::from_ref(&bound)) {
            return;
        }
        if let Some(subject) = self.subject()
            && let Some(term) = subject.index(written)
        {
            let mut formula = Formula::of(term);
            if let Some(outside) = subject.spent[cost].as_num().filter(|_| self.problem.is_wide()) {
                formula.poly = formula.poly.minus(&Poly::constant(outside.clone()));
            }
            let inner = Bound::new(name, formula, Poly::constant(0));
            if !self.try_bounds(&[subject.relation], cost, std::slice::from_ref(&inner))
                && self.known[subject.relation].bounds[cost].is_empty()
            {
                self.impose(subject.relation, cost, inner);
            }
        }
        self.impose(0, cost, bound);
    }

    fn impose(&mut self, relation: usize, cost: usize, bound: Bound) {
        self.known[relation].bounds[cost].push(bound.clone());
        for (id, goal) in self.obligations(relation, cost, &bound) {
            self.establish(id, goal, THOROUGH);
        }
    }

    /// Preconditions under which a recursion might end: lower bounds on all numbers, alone and with one order.
    pub fn likely_preconditions(&self) -> Vec<Vec<Cond>> {
        let inputs = &self.relation(0).inputs;
        let of_kind =
            |kind| inputs.iter().filter(move |input| input.kind == kind).take(4).map(Variable::term);
        let thresholds = self.thresholds();
        let at_least = |k: &Index| of_kind(Kind::Number).map(|x| le(k.clone(), x)).collect::<Vec<_>>();
        let mut all: Vec<Vec<Cond>> = thresholds.iter().take(4).map(at_least).collect();
        for x in of_kind(Kind::Number) {
            let others = of_kind(Kind::Number).chain(of_kind(Kind::Len)).filter(|y| *y != x);
            for y in others.chain(thresholds[2..].iter().cloned()) {
                all.push([vec![le(x.clone(), y.clone())], at_least(&Index::one())].concat());
                all.push([vec![Cond::new(x.clone(), Rel::Lt, y)], at_least(&Index::one())].concat());
            }
        }
        all.retain(|conds| !conds.is_empty());
        all.sort_by_key(|conds| conds[0].rel == Rel::Lt);
        all
    }
}
