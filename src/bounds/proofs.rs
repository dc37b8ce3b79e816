//! States what must hold at a site, and has it proved.

use super::engine::Engine;
use super::problem::Problem;
use super::sampler::is_satisfied;
use super::site::{Call, Site};
use super::solution::Failure;
use crate::index::{Cond, Equations, Index, Name, Rel, Sequent, Subst};
use crate::solve::{self, Witness};
use std::cell::RefCell;
use std::collections::HashMap;

/// The solver's steps for a guess that can be done without, and for one that matters.
pub const BRIEF: u64 = 150_000;
pub const THOROUGH: u64 = 600_000;

/// The solver's steps before values are sought that refute the guess.
const QUICK: u64 = 20_000;

/// What the claims of one file share.
#[derive(Default)]
pub struct Memo {
    verdicts: RefCell<HashMap<(Sequent, u64), Option<Witness>>>,
    pub(super) failures: RefCell<HashMap<Problem, Failure>>,
}

/// What is to be shown at a site. Each constraint is in the terms of a contract.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    /// The callee's precondition.
    Requires(Cond),
    Decreases,
    Ensures(Cond),
    Raises(Cond),
    /// That nothing is raised here.
    Quiet,
}

/// One constraint of the contract of a relation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Clause {
    Requires(usize, Cond),
    Ensures(usize, Cond),
    Raises(usize, Cond),
}

#[derive(Clone)]
pub struct Hypothesis {
    pub cond: Cond,
    /// The assumption or the call that gives it.
    pub event: usize,
    /// `None` for an assumption.
    pub clause: Option<Clause>,
}

#[derive(Clone)]
pub struct Proved {
    pub hypotheses: Vec<Hypothesis>,
    pub goal: Cond,
    pub witness: Option<Witness>,
}

impl Proved {
    pub fn sequent(&self) -> Sequent {
        Sequent::over_numbers(self.hypotheses.iter().map(|it| it.cond.clone()).collect(), self.goal.clone())
    }
}

impl Engine<'_> {
    /// The variables of a contract, as they are at one use.
    fn instance(&self, relation: usize, inputs: &[Index], outputs: &[Index], costs: &[Index]) -> Subst {
        let relation = self.relation(relation);
        let values = relation.names().zip(inputs.iter().chain(outputs));
        let all = values.chain(self.problem.costs.iter().zip(costs));
        Subst::of(all.map(|(name, term)| (name.clone(), term.clone())))
    }

    fn at_call(&self, call: &Call) -> Subst {
        self.instance(call.relation, &call.arguments, &call.results, &call.costs)
    }

    /// What is known at a site of the measures, and of `cost` if there is one.
    pub fn hypotheses(&self, id: usize, cost: Option<usize>) -> Vec<Hypothesis> {
        let site = &self.sites.all[id];
        let own = self.instance(site.relation, &site.inputs, &[], &[]);
        let required = self.known[site.relation].requires.iter().map(|cond| Hypothesis {
            cond: cond.subst(&own),
            event: 0,
            clause: Some(Clause::Requires(site.relation, cond.clone())),
        });
        let assumed = site.assumed.iter().map(|(event, cond)| Hypothesis {
            cond: cond.clone(),
            event: *event,
            clause: None,
        });
        let mut all: Vec<Hypothesis> = required.chain(assumed).collect();
        let mut add = |call: &Call, conds: Vec<Cond>, clause: fn(usize, Cond) -> Clause| {
            let subst = self.at_call(call);
            all.extend(conds.into_iter().map(|cond| Hypothesis {
                cond: cond.subst(&subst),
                event: call.event,
                clause: Some(clause(call.relation, cond)),
            }));
        };
        let bounds = |call: &Call| {
            cost.into_iter().flat_map({
                let known = &self.known[call.relation];
                move |cost| &known.bounds[cost]
            })
        };
        for call in &site.calls {
            let results = self.known[call.relation].results.iter();
            add(
                call,
                results.chain(bounds(call).map(|bound| &bound.on_return)).cloned().collect(),
                Clause::Ensures,
            );
        }
        if let Some(call) = site.call() {
            add(call, bounds(call).map(|bound| bound.on_raise.clone()).collect(), Clause::Raises);
        }
        all
    }

    /// The goal in the site's own terms, and the cost that it is about.
    fn state(&self, site: &Site, goal: &Goal) -> (Cond, Option<usize>) {
        let at_end = |cond: &Cond, outputs: &[Index]| {
            let totals: Vec<Index> = (0..self.problem.costs.len()).map(|cost| site.total(cost)).collect();
            let names = cond.free_vars();
            let cost = self.problem.costs.iter().position(|cost| names.contains(cost));
            (cond.subst(&self.instance(site.relation, &site.inputs, outputs, &totals)), cost)
        };
        let rank = |relation: usize, inputs: &[Index]| {
            let rank = self.known[relation].rank.clone().unwrap_or_else(Index::zero);
            rank.subst(&self.instance(relation, inputs, &[], &[]))
        };
        match (goal, site.call()) {
            (Goal::Requires(cond), Some(call)) => (cond.subst(&self.at_call(call)), None),
            (Goal::Decreases, Some(call)) => (
                Cond::new(rank(call.relation, &call.arguments), Rel::Lt, rank(site.relation, &site.inputs)),
                None,
            ),
            (Goal::Ensures(cond), _) => at_end(cond, site.values()),
            (Goal::Raises(cond), _) => at_end(cond, &[]),
            _ => (Cond::absurd(), None),
        }
    }

    /// Tries to prove a goal from what is known now, and records the attempt.
    pub fn establish(&mut self, id: usize, goal: Goal, steps: u64) -> bool {
        let (stated, cost) = self.state(&self.sites.all[id], &goal);
        let mut proved = Proved { hypotheses: self.hypotheses(id, cost), goal: stated, witness: None };
        if !self.points(id).is_empty() {
            keep_connected(&mut proved);
            // Long inequalities on results are seldom needed for a cost, and they slow the solver.
            let is_long = |cond: &Cond| {
                let names = cond.free_vars();
                cond.rel == Rel::Le
                    && names.len() > 2
                    && self.problem.costs.iter().all(|cost| !names.contains(cost))
            };
            let mut lean = proved.clone();
            lean.hypotheses
                .retain(|it| !matches!(&it.clause, Some(Clause::Ensures(_, cond)) if is_long(cond)));
            if cost.is_some()
                && lean.hypotheses.len() < proved.hypotheses.len()
                && self.prove(&lean.sequent(), steps).is_some()
            {
                proved = lean;
            }
        } else if let Some(contradiction) = self.contradiction(id) {
            // The trivial proof from a contradiction is shorter than one that looks at the goal.
            let lean = Proved { hypotheses: contradiction, ..proved.clone() };
            if self.prove(&lean.sequent(), steps).is_some() {
                proved = lean;
            }
        }
        proved.witness = self.prove(&proved.sequent(), steps);
        let done = proved.witness.is_some();
        self.proofs.insert((id, goal), proved);
        done
    }

    /// Hypotheses that show a site to be out of reach.
    fn contradiction(&self, id: usize) -> Option<Vec<Hypothesis>> {
        let proved = Proved { hypotheses: self.hypotheses(id, None), goal: Cond::absurd(), witness: None };
        let witness = self.prove(&proved.sequent(), BRIEF)?;
        Some(used(&proved.hypotheses, &witness))
    }

    /// Whether the goal can be proved at each of these sites.
    pub fn establish_at(&mut self, ids: &[usize], goal: &Goal, steps: u64) -> bool {
        ids.iter().all(|&id| self.establish(id, goal.clone(), steps))
    }

    /// The recorded proof, with only the hypotheses that it needs.
    pub fn trimmed(&self, proved: &Proved) -> Proved {
        let Some(witness) = &proved.witness else { return proved.clone() };
        let mut lean = Proved { hypotheses: used(&proved.hypotheses, witness), ..proved.clone() };
        if lean.hypotheses.len() < proved.hypotheses.len() {
            lean.witness = self.verdict(&lean.sequent(), THOROUGH).0;
        }
        if lean.witness.is_some() { lean } else { proved.clone() }
    }

    pub fn prove(&self, sequent: &Sequent, steps: u64) -> Option<Witness> {
        if self.is_spent() {
            return None;
        }
        let (witness, cost) = self.verdict(sequent, steps);
        self.spend(cost);
        witness
    }

    /// The solver's answer, and what it is taken to cost whether or not it was known.
    fn verdict(&self, sequent: &Sequent, steps: u64) -> (Option<Witness>, usize) {
        let mut verdicts = self.memo.verdicts.borrow_mut();
        let witness = verdicts.entry((sequent.clone(), steps)).or_insert_with(|| {
            let within = |steps| solve::prove_within(sequent, &Equations::default(), steps);
            let longer = || (steps > QUICK && !is_satisfied(&sequent.denial(), 60)).then(|| within(steps))?;
            within(steps.min(QUICK)).or_else(longer)
        });
        let cost = if witness.is_some() { 100 } else { steps as usize / 8 };
        (witness.clone(), cost)
    }

    /// `conds` without those that follow from the others, the last ones first.
    pub fn irredundant(&self, mut conds: Vec<Cond>, keeps_orders: bool) -> Vec<Cond> {
        for at in (0..conds.len()).rev() {
            let cond = conds.remove(at);
            let statement = Sequent::over_numbers(conds.clone(), cond.clone());
            // An order between two variables is kept, since the solver multiplies by those.
            let is_order =
                keeps_orders && cond.rel == Rel::Le && cond.left.as_var().and(cond.right.as_var()).is_some();
            if is_order
                || is_satisfied(&statement.denial(), 12)
                || self.prove(&statement, BRIEF / 8).is_none()
            {
                conds.insert(at, cond);
            }
        }
        conds
    }
}

fn used(hypotheses: &[Hypothesis], witness: &Witness) -> Vec<Hypothesis> {
    let facts = witness.facts();
    (0..hypotheses.len()).filter(|at| facts.contains(at)).map(|at| hypotheses[at].clone()).collect()
}

/// Drops the hypotheses that no chain of shared variables links to the goal.
fn keep_connected(proved: &mut Proved) {
    // One that only limits or defines a variable which occurs nowhere else says nothing of the rest.
    let is_idle = |all: &[Hypothesis], goal: &Cond, at: usize| {
        let Cond { left, rel, right } = &all[at].cond;
        let mut others =
            all.iter().enumerate().filter(|other| other.0 != at).map(|other| &other.1.cond).chain([goal]);
        let is_alone =
            |name: &Name| !right.mentions(name) && others.all(|cond| !cond.free_vars().contains(name));
        matches!(rel, Rel::Le | Rel::Eq) && left.as_var().is_some_and(is_alone)
    };
    for at in (0..proved.hypotheses.len()).rev() {
        if is_idle(&proved.hypotheses, &proved.goal, at) {
            proved.hypotheses.remove(at);
        }
    }
    let mut reached = proved.goal.free_vars();
    let names: Vec<_> = proved.hypotheses.iter().map(|hypothesis| hypothesis.cond.free_vars()).collect();
    while let Some(more) =
        names.iter().find(|names| !names.is_disjoint(&reached) && !names.is_subset(&reached))
    {
        reached.extend(more.iter().cloned());
    }
    let mut names = names.iter();
    proved.hypotheses.retain(|_| names.next().is_some_and(|names| !names.is_disjoint(&reached)));
}
