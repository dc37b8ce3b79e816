//! What holds of the outputs: guessed from runs, weakened until no point refutes it, and then proved.

use super::atoms::solved;
use super::basis::{LEVELS, Level};
use super::circuit::Checker;
use super::engine::{Engine, le};
use super::equalities::{balanced, equalities, shares, stages};
use super::inequalities::Inequalities;
use super::problem::{Kind, Relation};
use super::proofs::{BRIEF, Goal, THOROUGH};
use super::runs::Run;
use super::search::{Guess, Query};
use super::system::Quantity;
use crate::algebra::Poly;
use crate::index::{Builtin, Cond, Index, Op, Rel};
use itertools::iproduct;
use std::collections::BTreeSet;

/// How often guesses are weakened before the solver is left to choose among them.
const ROUNDS: usize = 16;

/// The guesses about one relation.
struct Learner<'a> {
    relation: &'a Relation,
    runs: Vec<Run>,
    stages: Vec<Vec<Index>>,
    inequalities: Inequalities,
}

impl Learner<'_> {
    /// Takes the runs in order of size, so that what only holds of small ones is seen to fail.
    fn learn(&mut self, mut runs: Vec<Run>, batches: usize) {
        runs.sort_by_cached_key(|run| (run.iter().sum::<i128>(), run.clone()));
        runs.dedup();
        runs.chunks(runs.len().div_ceil(batches).max(1)).for_each(|batch| self.inequalities.learn(batch));
        let stride = runs.len().div_ceil(if self.runs.is_empty() { 100 } else { 12 }).max(1);
        self.runs.extend(runs.into_iter().step_by(stride));
    }

    fn guesses(&self) -> Vec<Cond> {
        if self.runs.is_empty() {
            return vec![Cond::absurd()];
        }
        let equations = equalities(self.relation, &self.stages, &self.runs);
        let outputs = |poly: &Poly| -> BTreeSet<Index> {
            self.relation
                .outputs
                .iter()
                .map(|output| output.term())
                .filter(|term| poly.atoms().contains(term))
                .collect()
        };
        let fixed: BTreeSet<Index> =
            equations.iter().map(outputs).filter(|set| set.len() == 1).flatten().collect();
        let inequalities = self.inequalities.strongest(|left| outputs(left).is_disjoint(&fixed));
        let equations = equations.iter().map(|poly| balanced(Rel::Eq, &poly.negated()));
        equations.chain(inequalities.iter().map(|poly| balanced(Rel::Le, poly))).collect()
    }
}

/// That a list comes back without one of the elements that are counted, if it has one. Runs seldom show it.
fn removals(relation: &Relation) -> impl Iterator<Item = Cond> {
    let Relation { inputs, outputs, .. } = relation;
    iproduct!(inputs, inputs, outputs)
        .filter(|(count, len, out)| {
            count.of == len.of && (count.kind, len.kind, out.kind) == (Kind::Count, Kind::Len, Kind::Len)
        })
        .map(|(count, len, out)| le(out.term() + Index::bin(Op::Min, count.term(), Index::one()), len.term()))
}

/// That a list of lists has no more rows than a plain list has orderings. Runs cannot tell how long the rows are.
fn orderings(relation: &Relation) -> impl Iterator<Item = Cond> {
    let Relation { inputs, outputs, .. } = relation;
    iproduct!(inputs, outputs, outputs)
        .filter(|(list, rows, longest)| {
            rows.of == longest.of
                && (list.kind, rows.kind, longest.kind) == (Kind::Len, Kind::Len, Kind::MaxLen)
                && !relation.also_measures(list, Kind::Size)
        })
        .map(|(list, rows, _)| le(rows.term(), Index::apply(Builtin::Fact, list.term())))
}

impl Engine<'_> {
    fn return_sites(&self, relation: usize) -> Vec<usize> {
        self.demanding_sites(&[relation], Quantity::Output(0))
    }

    /// Finds and proves the results of a group whose callees have theirs. `hints` are further guesses.
    pub fn find_results(&mut self, group: &[usize], hints: &[Cond]) {
        if group.iter().all(|&relation| self.is_dead(relation)) {
            return;
        }
        self.guess_results(group);
        for &relation in group {
            let guesses = std::mem::take(&mut self.known[relation].results);
            let mut guesses = self.irredundant(guesses, relation != 0);
            guesses.extend(hints.iter().filter(|hint| !guesses.contains(hint)).cloned().collect::<Vec<_>>());
            if self.problem.is_wide() {
                guesses.extend(removals(self.relation(relation)).chain(orderings(self.relation(relation))));
            }
            self.known[relation].results = guesses;
        }
        // The points so far were drawn without those last guesses.
        if self.problem.is_wide() {
            self.forget_points(group);
        }
        self.prove_results(group);
        if let [relation] = *group {
            (0..self.relation(relation).outputs.len()).for_each(|output| self.bound_output(relation, output));
        }
        for id in group.iter().flat_map(|&relation| &self.sites.callers[relation]) {
            let caller = self.sites.all[*id].relation;
            if !group.contains(&caller) {
                self.forget_points(&[caller]);
            }
        }
    }

    fn guess_results(&mut self, group: &[usize]) {
        let recursive = !self.recursive_sites(group).is_empty();
        let runs = if recursive { self.runs(group) } else { vec![vec![]] };
        let learner = |(&member, runs): (&usize, Vec<Run>)| {
            let relation = self.relation(member);
            let atoms = self.atoms(member, group, &|callee| self.bearing(callee, Quantity::Output(0)));
            let shares = if self.problem.is_wide() { shares(relation, &atoms.gaps) } else { vec![] };
            let gaps = [atoms.gaps, atoms.inherited, shares].concat();
            let (stages, inequalities) = (stages(relation, &gaps), Inequalities::new(relation, &gaps));
            let mut learner = Learner { relation, runs: vec![], stages, inequalities };
            learner.learn(runs, 4);
            learner
        };
        let mut learners: Vec<Learner> = group.iter().zip(runs).map(learner).collect();
        for _ in 0..ROUNDS {
            for (&relation, learner) in group.iter().zip(&learners) {
                self.spend(20 * learner.runs.len());
                self.known[relation].results = learner.guesses();
            }
            if recursive {
                self.forget_points(group);
            }
            let mut refuted = false;
            for (&relation, learner) in group.iter().zip(&mut learners) {
                let counterexamples = self.counterexamples(relation);
                refuted |= !counterexamples.is_empty();
                learner.learn(counterexamples, if learner.runs.is_empty() { 4 } else { 1 });
            }
            if !refuted || self.is_spent() {
                break;
            }
        }
    }

    /// The points at which the relation returns and a guess fails.
    fn counterexamples(&mut self, relation: usize) -> Vec<Run> {
        let checker = Checker::new(self.relation(relation).names(), &self.known[relation].results);
        let mut runs = vec![];
        for id in self.return_sites(relation) {
            runs.extend(self.points(id).iter().map(|point| [&point.inputs[..], &point.values].concat()));
        }
        runs.retain(|run| !checker.all(run));
        runs
    }

    /// Drops guesses until the rest prove each other.
    fn prove_results(&mut self, group: &[usize]) {
        let mut dropped = true;
        while std::mem::take(&mut dropped) {
            for &relation in group {
                for cond in self.known[relation].results.clone() {
                    if !self.establish_at(&self.return_sites(relation), &Goal::Ensures(cond.clone()), BRIEF) {
                        self.known[relation].results.retain(|other| *other != cond);
                        dropped = true;
                    }
                }
            }
            if dropped {
                self.forget_points(group);
            }
        }
    }

    /// Seeks a polynomial bound on a measure of which none is known.
    fn bound_output(&mut self, relation: usize, output: usize) {
        let source = self.relation(relation);
        let variable = &source.outputs[output];
        let bounds = |cond: &Cond| {
            solved(cond, &variable.name).is_some_and(|bound| {
                let rest = bound.filter(|_, c| c.sign() == num_bigint::Sign::Plus);
                cond.rel == Rel::Eq
                    && bound
                        .atoms()
                        .iter()
                        .any(|atom| source.outputs[..output].iter().any(|o| o.term() == **atom))
                    || source.outputs.iter().all(|other| !rest.atoms().contains(&other.term()))
            })
        };
        let known = &self.known[relation].results;
        if matches!(variable.kind, Kind::Number | Kind::Count)
            || known.contains(&Cond::absurd())
            || known.iter().any(bounds)
        {
            return;
        }
        let query = Query {
            group: &[relation],
            quantity: Quantity::Output(output),
            exact: true,
            avoid: &|_, input| input.kind == Kind::Count,
            levels: Level::polynomial(1)..=if self.problem.is_wide() && variable.kind == Kind::Len {
                LEVELS[LEVELS.len() - 1]
            } else {
                Level::polynomial(3)
            },
        };
        self.search(&query, &mut |engine, guess: &Guess| {
            let cond = guess[0].0.above(&Poly::atom(variable.term()));
            engine.known[relation].results.push(cond.clone());
            let proved = engine.establish_at(&engine.return_sites(relation), &Goal::Ensures(cond), THOROUGH);
            match proved {
                true => engine.forget_points(&[relation]),
                false => drop(engine.known[relation].results.pop()),
            }
            proved
        });
    }
}
