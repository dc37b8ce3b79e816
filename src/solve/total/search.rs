//! Builds a lexicographic measure one component at a time.
//!
//! A component is any choice of terms that no pending call raises and some call lowers. The calls
//! that lower it are settled. Choosing one never spoils a later choice, so none is taken back.

use super::calls::Recursion;
use super::{Descent, Termination, measures};
use crate::index::{Cond, Equations, Index, Rel};
use crate::solve::{self, Sequent, Witness};
use std::collections::HashMap;

/// The budget for comparisons on small values: a fixed part, and a part for each call.
const TESTS: (usize, usize) = (3000, 100);
/// The same for proofs that are sought in vain.
const FAILURES: (usize, usize) = (24, 2);

pub struct Search<'a> {
    recursion: &'a Recursion<'a>,
    equations: &'a Equations,
    candidates: Vec<Vec<Index>>,
    tested: HashMap<Sequent, bool>,
    proved: HashMap<Sequent, Option<Witness>>,
    tests_left: usize,
    failures_left: usize,
}

/// A call that has lowered no component so far.
#[derive(Clone)]
struct Pending {
    call: usize,
    /// For each component so far, that it did not fall.
    ties: Vec<Cond>,
}

/// A call's proof for one component. The goal says whether it falls or only does not rise.
type Step = (Pending, Sequent, Witness);

impl<'a> Search<'a> {
    pub fn new(recursion: &'a Recursion<'a>, equations: &'a Equations, hint: &[Vec<Index>]) -> Self {
        let functions = 0..recursion.functions.len();
        Search {
            recursion,
            equations,
            candidates: functions.map(|position| measures::candidates(recursion, position, hint)).collect(),
            tested: HashMap::new(),
            proved: HashMap::new(),
            tests_left: 0,
            failures_left: 0,
        }
    }

    /// Searches for a measure whose first components are `given`.
    pub fn starting_with(&mut self, given: &[Vec<Index>]) -> Option<Termination> {
        let calls = &self.recursion.calls;
        self.tests_left = TESTS.0 + TESTS.1 * calls.len();
        self.failures_left = FAILURES.0 + FAILURES.1 * calls.len();
        let mut pending: Vec<_> = (0..calls.len()).map(|call| Pending { call, ties: Vec::new() }).collect();
        let mut descents: Vec<_> = calls
            .iter()
            .map(|call| Descent { caller: call.caller, summed: call.place.summed.clone(), steps: Vec::new() })
            .collect();
        let mut measure = Vec::new();
        while !pending.is_empty() {
            let (component, steps) = match given.get(measure.len()) {
                Some(component) => (component.clone(), self.steps(component, &pending)?),
                None => self.next_component(&pending)?,
            };
            measure.push(component);
            pending.clear();
            for (mut call, sequent, witness) in steps {
                let Cond { left: after, rel, right: before } = sequent.goal.clone();
                descents[call.call].steps.push((sequent, witness));
                if rel == Rel::Le {
                    call.ties.push(Cond::new(before, Rel::Le, after));
                    pending.push(call);
                }
            }
        }
        Some(Termination { measure, unknowns: self.recursion.unknowns.clone(), descents })
    }

    /// A rank, while some pending call is on no cycle of them; else a term for each function.
    fn next_component(&mut self, pending: &[Pending]) -> Option<(Vec<Index>, Vec<Step>)> {
        let (calls, size) = (&self.recursion.calls, self.recursion.functions.len());
        let cycles = crate::index::components(
            size,
            pending.iter().map(|it| (calls[it.call].caller, calls[it.call].callee)),
        );
        let mut ranks = vec![0; size];
        for (rank, cycle) in cycles.iter().enumerate() {
            cycle.iter().for_each(|&member| ranks[member] = rank);
        }
        let rank_of = |pending: &Pending| ranks[calls[pending.call].caller];
        if pending.iter().any(|pending| rank_of(pending) != ranks[calls[pending.call].callee]) {
            let component: Vec<Index> = ranks.iter().map(|&rank| Index::num(rank)).collect();
            let steps = self.steps(&component, pending)?;
            return steps.iter().any(falls).then_some((component, steps));
        }
        let (mut component, mut steps) = (vec![Index::zero(); size], Vec::new());
        for (rank, cycle) in cycles.iter().enumerate() {
            let within: Vec<Pending> = pending.iter().filter(|call| rank_of(call) == rank).cloned().collect();
            if !within.is_empty() {
                steps.extend(self.choose(cycle, &mut component, &within)?);
            }
        }
        Some((component, steps))
    }

    /// Fills in `component` for the functions of `unchosen`, backtracking over their candidates.
    fn choose(
        &mut self,
        unchosen: &[usize],
        component: &mut [Index],
        pending: &[Pending],
    ) -> Option<Vec<Step>> {
        let Some((&function, rest)) = unchosen.split_first() else {
            if !pending.iter().any(|call| self.plausible(call, component, Rel::Lt)) {
                return None;
            }
            return self.steps(component, pending).filter(|steps| steps.iter().any(falls));
        };
        let calls = &self.recursion.calls;
        let decided = pending.iter().filter(|pending| {
            let ends = [calls[pending.call].caller, calls[pending.call].callee];
            ends.contains(&function) && !ends.iter().any(|end| rest.contains(end))
        });
        for candidate in self.candidates[function].clone() {
            self.tests_left = self.tests_left.checked_sub(1)?;
            component[function] = candidate;
            if decided.clone().all(|call| self.plausible(call, component, Rel::Le))
                && let Some(steps) = crate::deep(|| self.choose(rest, component, pending))
            {
                return Some(steps);
            }
        }
        None
    }

    /// Proves of each call that it lowers `component`, or at least does not raise it.
    fn steps(&mut self, component: &[Index], pending: &[Pending]) -> Option<Vec<Step>> {
        let mut step = |call: &Pending| {
            [Rel::Lt, Rel::Le].into_iter().find_map(|rel| {
                let sequent =
                    self.plausible(call, component, rel).then(|| self.sequent(call, component, rel))?;
                let witness = self.prove(&sequent)?;
                Some((call.clone(), sequent, witness))
            })
        };
        pending.iter().map(&mut step).collect()
    }

    fn sequent(&self, pending: &Pending, component: &[Index], rel: Rel) -> Sequent {
        let call = &self.recursion.calls[pending.call];
        let after = self.recursion.after(call, &component[call.callee]);
        self.recursion.sequent(call, &pending.ties, Cond::new(after, rel, component[call.caller].clone()))
    }

    /// Whether small values give no counterexample.
    fn plausible(&mut self, call: &Pending, component: &[Index], rel: Rel) -> bool {
        let sequent = self.sequent(call, component, rel);
        *self.tested.entry(sequent).or_insert_with_key(|sequent| {
            self.tests_left = self.tests_left.saturating_sub(1);
            solve::test(sequent, self.equations).is_none()
        })
    }

    fn prove(&mut self, sequent: &Sequent) -> Option<Witness> {
        if let Some(known) = self.proved.get(sequent) {
            return known.clone();
        }
        if self.failures_left == 0 {
            self.tests_left = 0;
            return None;
        }
        let witness = solve::prove(sequent, self.equations);
        self.failures_left -= usize::from(witness.is_none());
        self.proved.insert(sequent.clone(), witness.clone());
        witness
    }
}

fn falls((_, sequent, _): &Step) -> bool {
    sequent.goal.rel == Rel::Lt
}
