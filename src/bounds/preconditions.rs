//! What holds of the arguments at every call of a relation.

use super::circuit::{Checker, Value};
use super::engine::{Engine, le};
use super::problem::{Kind, Search, Variable};
use super::proofs::{BRIEF, Goal};
use crate::index::{Cond, Index, Name, Rel};
use std::collections::BTreeSet;

impl Engine<'_> {
    /// The numerals that tests compare with, and 1 and 2, in order.
    pub fn thresholds(&self) -> Vec<Index> {
        let sides = self.sites.all.iter().flat_map(|site| &site.assumed).flat_map(|(_, c)| c.sides());
        let mut numerals: BTreeSet<_> = sides.filter_map(Index::as_num).cloned().collect();
        numerals.extend([1u8.into(), 2u8.into()]);
        numerals.into_iter().filter(|n| *n > 0u8.into()).take(8).map(Index::num).collect()
    }

    /// Adds to the preconditions of every relation but the claim, callers first.
    pub fn find_preconditions(&mut self) {
        let (groups, thresholds) = (self.groups.clone(), self.thresholds());
        let mut steering = vec![BTreeSet::new(); self.known.len()];
        for group in &groups {
            let found =
                self.steering(group, &|callee| steering[callee].iter().cloned().map(Index::var).collect());
            group.iter().zip(found).for_each(|(&relation, names)| steering[relation] = names);
        }
        for group in groups.iter().rev().filter(|group| **group != [0]) {
            let chains =
                group.iter().map(|&relation| self.chains(relation, &steering[relation], &thresholds));
            self.strengthen(group, chains.collect());
        }
    }

    /// Candidates, in chains in which each implies the one before it.
    fn chains(&self, relation: usize, steering: &BTreeSet<Name>, thresholds: &[Index]) -> Vec<Vec<Cond>> {
        // Two accumulators that stay about as long as each other steer nothing, and make a split even.
        let matters = |input: &&Variable| {
            steering.contains(&input.name) || self.problem.search == Search::Wide && input.kind == Kind::Len
        };
        let inputs = self.relation(relation).inputs.iter().filter(matters);
        let inputs: Vec<_> = inputs
            .filter(|input| matches!(input.kind, Kind::Number | Kind::Len | Kind::Size))
            .take(6)
            .collect();
        let mut chains = vec![vec![Cond::absurd()]];
        for input in &inputs {
            let x = || input.term();
            chains.push(thresholds.iter().map(|k| le(k.clone(), x())).collect());
            if input.kind == Kind::Number {
                chains.push(thresholds[2..].iter().rev().map(|k| le(x(), k.clone())).collect());
            }
            if input.kind == Kind::Len && self.problem.is_wide() {
                chains.push(vec![le(x(), Index::zero())]);
            }
            let comparable = |kind: Kind| match (kind, input.kind) {
                (Kind::Size, _) | (_, Kind::Size) => false,
                (Kind::Len, Kind::Len) => self.problem.search != Search::Unordered,
                _ => true,
            };
            for y in inputs
                .iter()
                .filter(|other| other.name != input.name && comparable(other.kind))
                .map(|y| y.term())
            {
                chains.push(vec![
                    le(x(), y.clone() + Index::one()),
                    le(x(), y.clone()),
                    Cond::new(x(), Rel::Lt, y),
                ]);
            }
        }
        chains
    }

    /// Takes the strongest of each chain that holds at all calls.
    fn strengthen(&mut self, group: &[usize], mut chains: Vec<Vec<Vec<Cond>>>) {
        let callers = &self.sites.callers;
        let old: Vec<Vec<Cond>> =
            group.iter().map(|&relation| self.known[relation].requires.clone()).collect();
        // Calls from outside come first, as they do not depend on the guess.
        let mut inside = false;
        while !self.is_spent() {
            let new: Vec<Vec<Cond>> =
                chains.iter().zip(&old).map(|(chains, old)| strongest(chains, old)).collect();
            if inside {
                self.set_requires(group, &old, &new);
            }
            let mut changed = false;
            for (&relation, chains) in group.iter().zip(&mut chains) {
                for &id in &callers[relation] {
                    if inside == group.contains(&self.sites.all[id].relation)
                        && !self.is_dead(self.sites.all[id].relation)
                    {
                        let arguments: Vec<_> =
                            self.points(id).iter().map(|point| point.values.clone()).collect();
                        changed |= self.weed(relation, chains, &arguments);
                    }
                }
            }
            if !std::mem::replace(&mut inside, true) || changed {
                continue;
            }
            for ((&relation, chains), new) in group.iter().zip(&mut chains).zip(&new) {
                for cond in new {
                    if !self.establish_at(&callers[relation], &Goal::Requires(cond.clone()), BRIEF) {
                        chains.iter_mut().for_each(|chain| drop(chain.pop_if(|last| last == cond)));
                        changed = true;
                    }
                }
            }
            if !changed {
                return;
            }
        }
        self.set_requires(group, &old, &vec![vec![]; group.len()]);
    }

    fn set_requires(&mut self, group: &[usize], old: &[Vec<Cond>], new: &[Vec<Cond>]) {
        for ((&relation, old), new) in group.iter().zip(old).zip(new) {
            let requires = [&old[..], new].concat();
            if requires != self.known[relation].requires {
                self.known[relation].requires = requires;
                self.forget_points(&[relation]);
            }
        }
    }

    /// Drops the candidates that fail for some arguments, and says whether there were any.
    fn weed(&self, relation: usize, chains: &mut [Vec<Cond>], arguments: &[Vec<Value>]) -> bool {
        let mut changed = false;
        for chain in chains {
            let fails = |cond: &mut Cond| {
                let checker = Checker::new(self.relation(relation).input_names(), std::slice::from_ref(cond));
                !arguments.iter().all(|values| checker.all(values))
            };
            while chain.pop_if(fails).is_some() {
                changed = true;
            }
        }
        changed
    }
}

fn strongest(chains: &[Vec<Cond>], old: &[Cond]) -> Vec<Cond> {
    let relevant = if chains[0].is_empty() { chains } else { &chains[..1] };
    relevant.iter().filter_map(|chain| chain.last()).filter(|cond| !old.contains(cond)).cloned().collect()
}
