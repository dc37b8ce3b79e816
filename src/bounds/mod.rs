//! Infers and proves contracts for a system of relations over the natural numbers.
//!
//! Every step guesses from sample values, and keeps only what the solver proves. `docs/bounds.md` has the
//! method.

mod assemble;
mod atoms;
mod basis;
mod bound;
mod circuit;
mod claim;
mod costs;
mod engine;
mod equalities;
mod fit;
mod guesses;
mod inequalities;
mod points;
mod preconditions;
mod problem;
mod proofs;
mod ranks;
mod results;
mod runs;
mod sampler;
mod search;
mod simplex;
mod site;
mod solution;
mod system;
#[cfg(test)]
mod tests;

pub use problem::{End, Event, Kind, Path, Problem, Promise, Relation, Search, Variable};
pub use proofs::Memo;
pub use solution::{CallProof, Condition, Contract, Fact, Failure, PathProof, Solution};

use crate::index::Cond;
use engine::Engine;
use site::Sites;

pub fn solve(problem: &Problem, memo: &Memo) -> Result<Solution, Failure> {
    if let Some(failure) = memo.failures.borrow().get(problem) {
        return Err(*failure);
    }
    solve_afresh(problem, memo)
        .inspect_err(|&failure| _ = memo.failures.borrow_mut().insert(problem.clone(), failure))
}

fn solve_afresh(problem: &Problem, memo: &Memo) -> Result<Solution, Failure> {
    let sites = Sites::of(problem);
    let mut engine = Engine::new(problem, &sites, memo);
    if let Err(failure) = engine.find_ends(&problem.requires) {
        let requires =
            problem.promise.is_none().then(|| engine.find_precondition()).flatten().ok_or(failure)?;
        engine.find_ends(&requires)?;
    }
    match &problem.promise {
        Some(promise) => engine.keep(promise),
        None => engine.infer()?,
    }
    engine.solution().ok_or(Failure::TooLarge)
}

impl Engine<'_> {
    /// The groups below the claim, callees first.
    fn callees(&self) -> Vec<Vec<usize>> {
        self.groups.iter().filter(|group| **group != [0]).cloned().collect()
    }

    /// Starts from `requires`, and finds preconditions, results and ranks.
    fn find_ends(&mut self, requires: &[Cond]) -> Result<(), Failure> {
        self.restart(requires);
        self.find_preconditions();
        let (problem, subject) = (self.problem, self.subject());
        let hints = |group: &[usize]| subject.as_ref().filter(|subject| group == [subject.relation]);
        for group in self.callees() {
            let written = problem.promise.iter().flat_map(|promise| &promise.result);
            self.find_results(
                &group,
                &written.filter_map(|cond| hints(&group)?.cond(cond)).collect::<Vec<_>>(),
            );
        }
        self.find_preconditions();
        for group in self.callees() {
            let hint = problem.decreasing.first().and_then(|term| hints(&group)?.index(term));
            if !self.find_ranks(&group, hint) {
                self.check_fuel()?;
                return Err(Failure::NoRank(group[0]));
            }
        }
        self.groups.clone().iter().for_each(|group| self.find_raises(group));
        Ok(())
    }

    /// A precondition under which every recursion ends, with no part that can be left out.
    fn find_precondition(&mut self) -> Option<Vec<Cond>> {
        let likely = self.likely_preconditions();
        let written = &self.problem.requires;
        let mut suffices = |conds: &[Cond]| {
            let requires = [&written[..], conds].concat();
            !self.is_spent() && sampler::is_satisfied(&requires, 20) && self.find_ends(&requires).is_ok()
        };
        let mut found = likely.into_iter().find(|conds| suffices(conds))?;
        for at in (0..found.len()).rev() {
            let cond = found.remove(at);
            if found.is_empty() || !suffices(&found) {
                found.insert(at, cond);
            }
        }
        Some([&written[..], &found].concat())
    }

    fn infer(&mut self) -> Result<(), Failure> {
        for cost in 0..self.problem.costs.len() {
            for group in self.callees().iter().chain([&vec![0]]) {
                if !self.bound_cost(group, cost) {
                    self.check_fuel()?;
                    return Err(Failure::NoBound(group[0], cost));
                }
            }
        }
        self.find_results(&[0], &[]);
        self.tidy_results();
        Ok(())
    }

    fn keep(&mut self, promise: &Promise) {
        self.keep_results(promise);
        for (cost, bound) in promise.bounds.iter().enumerate() {
            if let Some(bound) = bound {
                self.callees().iter().all(|group| self.bound_cost(group, cost));
                self.keep_bound(cost, bound);
            }
        }
    }
}
