//! The state of a search: what is known of each relation, and the proofs of it.

use super::bound::Bound;
use super::points::Point;
use super::problem::{Problem, Relation, Variable};
use super::proofs::{Goal, Memo, Proved};
use super::site::{Site, Sites};
use super::solution::Failure;
use crate::index::{Cond, Index, Name, Rel, components};
use itertools::Itertools;
use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

/// The steps that one problem may take. A step is about a microsecond's work.
const FUEL: u64 = 8_000_000;
/// The like in a wider search, of which a claim may have several.
const WIDE_FUEL: u64 = FUEL / 2;

#[derive(Clone, Default)]
pub struct Known {
    pub requires: Vec<Cond>,
    /// What holds of the inputs and outputs on return.
    pub results: Vec<Cond>,
    pub raises: bool,
    pub rank: Option<Index>,
    /// By cost.
    pub bounds: Vec<Vec<Bound>>,
}

pub struct Engine<'a> {
    pub problem: &'a Problem,
    pub memo: &'a Memo,
    pub sites: &'a Sites,
    /// The strongly connected components, callees first.
    pub groups: Vec<Vec<usize>>,
    pub known: Vec<Known>,
    pub proofs: HashMap<(usize, Goal), Proved>,
    /// For each site, values that satisfy what is known there.
    pub points: HashMap<usize, Rc<Vec<Point>>>,
    fuel: Cell<u64>,
}

pub fn le(left: Index, right: Index) -> Cond {
    Cond::new(left, Rel::Le, right)
}

impl Variable {
    pub(super) fn term(&self) -> Index {
        Index::var(self.name.clone())
    }
}

impl Relation {
    pub(super) fn input_names(&self) -> impl Iterator<Item = &Name> {
        self.inputs.iter().map(|input| &input.name)
    }

    /// The names of the inputs, and then those of the outputs.
    pub(super) fn names(&self) -> impl Iterator<Item = &Name> {
        self.inputs.iter().chain(&self.outputs).map(|variable| &variable.name)
    }
}

impl<'a> Engine<'a> {
    pub fn new(problem: &'a Problem, sites: &'a Sites, memo: &'a Memo) -> Engine<'a> {
        let calls = sites.all.iter().filter_map(|site| Some((site.relation, site.call()?.relation)));
        let mut groups = components(problem.relations.len(), calls.unique());
        groups.iter_mut().for_each(|group| group.sort_unstable());
        let (known, proofs, points) = Default::default();
        let fuel = Cell::new(if problem.is_wide() { WIDE_FUEL } else { FUEL });
        Engine { problem, memo, sites, groups, known, proofs, points, fuel }
    }

    /// Forgets everything, and takes `requires` as the claim's precondition.
    pub fn restart(&mut self, requires: &[Cond]) {
        let blank = Known { bounds: vec![vec![]; self.problem.costs.len()], ..Known::default() };
        self.known = vec![blank; self.problem.relations.len()];
        self.known[0].requires = requires.to_vec();
        self.proofs.clear();
        self.points.clear();
    }

    pub fn relation(&self, relation: usize) -> &'a Relation {
        &self.problem.relations[relation]
    }

    /// The sites of these relations, with their numbers.
    pub fn sites_of(&self, relations: &[usize]) -> Vec<(usize, &'a Site)> {
        let sites = self.sites;
        relations.iter().flat_map(|&r| &sites.by_relation[r]).map(|&id| (id, &sites.all[id])).collect()
    }

    /// The sites at which a relation of the group calls one of the group.
    pub fn recursive_sites(&self, group: &[usize]) -> Vec<(usize, &'a Site)> {
        let mut sites = self.sites_of(group);
        sites.retain(|(_, site)| site.call().is_some_and(|call| group.contains(&call.relation)));
        sites
    }

    /// Whether the relation is never called, so that anything holds of it.
    pub fn is_dead(&self, relation: usize) -> bool {
        self.known[relation].requires.contains(&Cond::absurd())
    }

    /// Forgets the points of these relations, after a change to what is known at their sites.
    pub fn forget_points(&mut self, relations: &[usize]) {
        for (id, _) in self.sites_of(relations) {
            self.points.remove(&id);
        }
    }

    pub fn spend(&self, steps: usize) {
        self.fuel.set(self.fuel.get().saturating_sub(steps as u64));
    }

    pub fn is_spent(&self) -> bool {
        self.fuel.get() == 0
    }

    pub fn check_fuel(&self) -> Result<(), Failure> {
        if self.is_spent() { Err(Failure::TooLarge) } else { Ok(()) }
    }
}
