//! Bounds on costs: for each group from its callees' bounds, or for all at once with potentials.

use super::basis::{LEVELS, Level, Pieces};
use super::bound::{Bound, Formula};
use super::engine::Engine;
use super::fit::Rounding;
use super::guesses::columns;
use super::problem::{Kind, Relation, Variable};
use super::proofs::{Goal, THOROUGH};
use super::search::{Guess, Query};
use super::system::{Quantity, Template};
use crate::index::Index;
use std::collections::BTreeSet;

/// The most relations whose potentials are sought together.
const MAX_AMORTISED: usize = 20;

fn is_count(_: &Relation, input: &Variable) -> bool {
    input.kind == Kind::Count
}

impl Engine<'_> {
    /// The machine's steps have large constants that nobody needs exactly.
    fn wants_exact(&self, cost: usize) -> bool {
        &*self.problem.costs[cost] != "steps"
    }

    /// Finds and proves bounds for a group whose callees have theirs, and says whether it did.
    pub fn bound_cost(&mut self, group: &[usize], cost: usize) -> bool {
        let (quantity, exact) = (Quantity::Cost(cost), self.wants_exact(cost));
        let query =
            Query { group, quantity, exact, avoid: &is_count, levels: LEVELS[0]..=Level::polynomial(2) };
        let mut adopt = |engine: &mut Self, guess: &Guess| engine.adopt(group, cost, guess);
        // Potentials are for what is not linear without them, and they come before the higher levels.
        let level = self.search(&query, &mut adopt);
        let mut bounds = group.iter().flat_map(|&member| &self.known[member].bounds[cost]);
        let amortised = (level.is_none() || bounds.any(|bound| bound.formula.poly.degree() > 1))
            && self.amortise(group, cost);
        let higher = Query { levels: Level::logarithmic(2, 1)..=LEVELS[LEVELS.len() - 1], ..query };
        let level = level.or_else(|| if amortised { None } else { self.search(&higher, &mut adopt) });
        if let Some(level) = level.filter(|_| group != [0] && !amortised) {
            self.add_alternative(&query, cost, level);
        }
        level.is_some() || amortised
    }

    /// A caller may know only one measure of a tree, or of a list of lists. This adds a bound in the other.
    fn add_alternative(&mut self, query: &Query, cost: usize, level: Level) {
        let is_wide = self.problem.is_wide();
        let rare = |relation: &Relation, input: &Variable| match input.kind {
            Kind::Len => {
                is_wide
                    && relation.also_measures(input, Kind::Size)
                    && !relation.also_measures(input, Kind::MaxLen)
            }
            Kind::Height => relation.also_measures(input, Kind::Size),
            Kind::Size => relation.also_measures(input, Kind::MaxLen),
            _ => is_count(relation, input),
        };
        let uses_rare = |&member: &usize| {
            let names: BTreeSet<_> =
                self.bearing(member, query.quantity).iter().flat_map(Index::free_vars).collect();
            let relation = self.relation(member);
            relation.inputs.iter().any(|input| {
                input.kind != Kind::Count && rare(relation, input) && names.contains(&input.name)
            })
        };
        if query.group.iter().any(uses_rare) {
            let query = Query { avoid: &rare, levels: LEVELS[0]..=level, ..*query };
            self.search(&query, &mut |engine, guess| engine.adopt(query.group, cost, guess));
        }
    }

    /// Adds the bounds to the contracts if they can be proved.
    fn adopt(&mut self, relations: &[usize], cost: usize, guess: &Guess) -> bool {
        let name = &self.problem.costs[cost];
        let bound = |(&relation, (formula, potential)): (&usize, &(Formula, _))| match relation {
            0 => Bound::claimed(name, formula.clone(), formula.written()),
            _ => Bound::new(name, formula.clone(), Clone::clone(potential)),
        };
        let bounds: Vec<Bound> = relations.iter().zip(guess).map(bound).collect();
        self.try_bounds(relations, cost, &bounds)
    }

    /// The like, for one bound of each relation.
    pub fn try_bounds(&mut self, relations: &[usize], cost: usize, bounds: &[Bound]) -> bool {
        let is_new = |&(&relation, bound): &(&usize, &Bound)| {
            self.known[relation].bounds[cost].iter().all(|old| old.on_return != bound.on_return)
        };
        let new: Vec<(&usize, &Bound)> = relations.iter().zip(bounds).filter(is_new).collect();
        let mut goals = vec![];
        for &(&relation, bound) in &new {
            // Two bounds may say the same of a raise, and then the earlier proof stays.
            let old = &self.known[relation].bounds[cost];
            let is_open = |goal: &Goal| old.iter().all(|old| *goal != Goal::Raises(old.on_raise.clone()));
            goals.extend(
                self.obligations(relation, cost, bound).into_iter().filter(|(_, goal)| is_open(goal)),
            );
            self.known[relation].bounds[cost].push(bound.clone());
        }
        let proved = goals.into_iter().all(|(id, goal)| self.establish(id, goal, THOROUGH));
        if !proved {
            new.iter().for_each(|&(&relation, _)| drop(self.known[relation].bounds[cost].pop()));
        }
        proved
    }

    /// What must be proved, and where, for a bound to hold.
    pub fn obligations(&self, relation: usize, cost: usize, bound: &Bound) -> Vec<(usize, Goal)> {
        let goal = |id: usize| match self.sites.all[id].returns() {
            true => (id, Goal::Ensures(bound.on_return.clone())),
            false => (id, Goal::Raises(bound.on_raise.clone())),
        };
        self.demanding_sites(&[relation], Quantity::Cost(cost)).into_iter().map(goal).collect()
    }

    /// Seeks linear bounds for the group and all below it, where each may leave a potential in its outputs.
    fn amortise(&mut self, group: &[usize], cost: usize) -> bool {
        let mut cone = group.to_vec();
        let mut next = 0;
        while let Some(&caller) = cone.get(next).filter(|_| cone.len() <= MAX_AMORTISED) {
            for call in self.sites_of(&[caller]).into_iter().filter_map(|(_, site)| site.call()) {
                if !cone.contains(&call.relation) && !self.is_dead(call.relation) {
                    cone.push(call.relation);
                }
            }
            next += 1;
        }
        if cone.len() > MAX_AMORTISED || group == [0] && !self.known[0].bounds[cost].is_empty() {
            return false;
        }
        let (quantity, exact, linear) = (Quantity::Cost(cost), self.wants_exact(cost), Level::polynomial(1));
        let query = Query { group: &cone, quantity, exact, avoid: &|_, _| false, levels: linear..=linear };
        let template = |&member: &usize| {
            let relation = self.relation(member);
            let features =
                self.basis(&query, member, &relation.input_names().cloned().collect()).linear_features();
            let mut template = Template::new((member, relation), features, None);
            let holds = |&at: &usize| {
                member != 0 && !matches!(relation.outputs[at].kind, Kind::Height | Kind::MaxLen)
            };
            template.potentials = (0..relation.outputs.len()).filter(holds).collect();
            template
        };
        let templates: Vec<Template> = cone.iter().map(template).collect();
        if templates.iter().all(|template| template.potentials.is_empty()) {
            return false;
        }
        let demands = self.demands(&cone, quantity).swap_remove(0);
        let Some(system) = self.system(templates, group.len(), &demands) else { return false };
        [Pieces::Plain, Pieces::Gap].into_iter().any(|pieces| {
            let found = self.solved(
                &system,
                &columns(&system, |_, feature| feature.pieces <= pieces),
                if exact { Rounding::Fine } else { Rounding::Whole },
            );
            found.is_some_and(|found| self.adopt(&cone, cost, &found.guess))
        })
    }
}
