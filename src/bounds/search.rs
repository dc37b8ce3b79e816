//! Searches for the bounds of a group of relations: the slowest growth first, and then the least.

use super::basis::{Basis, LEVELS, Level};
use super::bound::Formula;
use super::engine::Engine;
use super::fit;
use super::guesses::{MAX_COLUMNS, columns};
use super::problem::{Kind, Relation, Variable};
use super::system::{Demand, Quantity, System, Template};
use crate::algebra::{Poly, render};
use crate::index::{Cond, Index, Name, Node, Op};
use std::collections::{BTreeSet, VecDeque};
use std::ops::RangeInclusive;

/// The guesses of one level that go to the solver.
const MAX_GUESSES: usize = 4;

/// The wrong guesses after which no higher level is tried.
const MAX_FAILURES: usize = 6;

/// For each relation, a bound and a potential.
pub type Guess = Vec<(Formula, Poly)>;

pub struct Query<'a> {
    pub group: &'a [usize],
    pub quantity: Quantity,
    /// Whether to prefer the least bound to a short one with whole coefficients.
    pub exact: bool,
    /// An input that must not occur.
    pub avoid: &'a dyn Fn(&Relation, &Variable) -> bool,
    pub levels: RangeInclusive<Level>,
}

impl Relation {
    pub(super) fn is_tree(&self, input: &Variable) -> bool {
        self.also_measures(input, Kind::Height) && self.also_measures(input, Kind::Size)
    }
}

impl<'a> Engine<'a> {
    /// The first guess that `prove` accepts, and its level.
    pub fn search(
        &mut self,
        query: &Query,
        prove: &mut dyn FnMut(&mut Self, &Guess) -> bool,
    ) -> Option<Level> {
        let mut demands = self.demands(query.group, query.quantity);
        let bases = self.bases(query, &demands[0]);
        let mut failed = vec![];
        for level in LEVELS.into_iter().filter(|level| query.levels.contains(level)) {
            // What a polynomial seemed to bound is no power.
            if self.is_spent() || failed.len() >= MAX_FAILURES || level.explosive > 0 && failed.len() > 1 {
                break;
            }
            let mut guesses = self.guesses_at(level, query, &bases, &demands);
            let mut tried = 0;
            while let Some(guess) = guesses.pop_front().filter(|_| tried < MAX_GUESSES) {
                if failed.contains(&guess) {
                    continue;
                }
                if prove(self, &guess) {
                    return Some(level);
                }
                failed.push(guess);
                tried += 1;
                // The first wrong guess may have been for want of points.
                if failed.len() == 1 {
                    self.demanding_sites(query.group, query.quantity)
                        .into_iter()
                        .for_each(|id| self.add_points(id));
                    demands = self.demands(query.group, query.quantity);
                    guesses = self.guesses_at(level, query, &bases, &demands);
                }
            }
            // The points may bear out a guess for a reason that the solver does not see.
            let wrong = &failed[failed.len() - tried..];
            let mut wider = wrong
                .iter()
                .map(|guess| widened(guess, 2))
                .chain(wrong.first().map(|guess| widened(guess, 6)));
            if self.problem.is_wide() && wider.any(|guess| prove(self, &guess)) {
                return Some(level);
            }
        }
        None
    }

    /// The guesses of one level: by the heights of trees if there are such, else by their sizes, else by both.
    fn guesses_at(
        &mut self,
        level: Level,
        query: &Query,
        bases: &[Basis],
        demands: &[Vec<Demand>],
    ) -> VecDeque<Guess> {
        let systems: Vec<System> =
            demands.iter().filter_map(|demands| self.system_at(level, query, bases, demands)).collect();
        let trees = bases.iter().any(|basis| basis.inputs.iter().any(|input| basis.relation.is_tree(input)));
        let measures: &[Option<Kind>] = match query.quantity {
            _ if !trees => &[None],
            Quantity::Rank => &[Some(Kind::Height), Some(Kind::Size), None],
            _ => &[Some(Kind::Size), Some(Kind::Height), None],
        };
        let mut all = VecDeque::new();
        for &without in measures {
            if without.is_some() || all.is_empty() {
                let mut guesses: Vec<_> =
                    systems.iter().flat_map(|system| self.guesses(system, query, without)).collect();
                guesses.sort_by(|a, b| a.0.total_cmp(&b.0));
                all.extend(guesses.into_iter().map(|(_, guess)| guess));
            }
        }
        all
    }

    /// The terms of a callee on which `quantity` may depend.
    pub fn bearing(&self, callee: usize, quantity: Quantity) -> Vec<Index> {
        let known = &self.known[callee];
        let inputs: BTreeSet<Name> = self.relation(callee).input_names().cloned().collect();
        let atoms = |poly: &Poly| poly.atoms().into_iter().cloned().collect::<Vec<_>>();
        match quantity {
            Quantity::Cost(cost) => {
                let formulas = known.bounds[cost].iter().map(|bound| &bound.formula);
                formulas
                    .flat_map(|formula| atoms(&formula.poly).into_iter().chain(formula.guard.clone()))
                    .collect()
            }
            Quantity::Output(_) => {
                let sides = known.results.iter().flat_map(Cond::sides);
                let atoms = sides.flat_map(Index::subterms).filter(|term| !term.free_vars().is_empty());
                let compound =
                    |term: &&Index| !is_sum_or_product(term) && term.free_vars().is_subset(&inputs);
                atoms.filter(compound).cloned().collect()
            }
            Quantity::Rank => vec![],
        }
    }

    pub fn basis(&self, query: &Query, relation: usize, steering: &BTreeSet<Name>) -> Basis<'a> {
        let source = self.relation(relation);
        let required: BTreeSet<Name> =
            self.known[relation].requires.iter().flat_map(Cond::free_vars).collect();
        let matters = |input: &Variable| {
            matches!(query.quantity, Quantity::Output(_))
                || steering.contains(&input.name)
                || required.contains(&input.name)
        };
        let inputs =
            source.inputs.iter().filter(|input| matters(input) && !(query.avoid)(source, input)).collect();
        let atoms = self.atoms(relation, query.group, &|callee| self.bearing(callee, query.quantity));
        Basis { relation: source, inputs, atoms, guard: None, is_wide: self.problem.is_wide() }
    }

    fn bases(&self, query: &Query, demands: &[Demand]) -> Vec<Basis<'a>> {
        let steering = self.steering(query.group, &|callee| self.bearing(callee, query.quantity));
        let mut bases: Vec<_> =
            query.group.iter().zip(&steering).map(|(&r, names)| self.basis(query, r, names)).collect();
        if let ([basis], Quantity::Cost(_), true) = (&mut bases[..], query.quantity, query.exact) {
            basis.guard = guard(basis, demands);
        }
        bases
    }

    /// `None` if it is plain that no bound has this level.
    fn system_at(
        &mut self,
        level: Level,
        query: &Query,
        bases: &[Basis],
        demands: &[Demand],
    ) -> Option<System> {
        let template = |(&relation, basis): (&usize, &Basis)| {
            Template::new((relation, basis.relation), basis.features(level), basis.guard.clone())
        };
        let templates: Vec<Template> = query.group.iter().zip(bases).map(template).collect();
        let features = || templates.iter().flat_map(|template| &template.features);
        let lower = LEVELS.into_iter().take_while(|lower| *lower < level).last();
        if lower.is_some_and(|lower| features().all(|feature| feature.level <= lower && level.explosive == 0))
            || features().count() > 8 * MAX_COLUMNS
        {
            return None;
        }
        let system = self.system(templates, query.group.len(), demands)?;
        let (all, mut work) = (columns(&system, |_, _| true), 0);
        let feasible = all.len() > MAX_COLUMNS || fit::is_feasible(&all, &system.constraints, &mut work);
        self.spend(work / 300);
        feasible.then_some(system)
    }
}

/// The positive terms of each bound, times `factor`.
fn widened(guess: &Guess, factor: u8) -> Guess {
    let each = |(formula, potential): &(Formula, Poly)| {
        let poly = formula.poly.sides().0.scaled(&factor.into());
        (Formula { poly, ..formula.clone() }, potential.clone())
    };
    guess.iter().map(each).collect()
}

fn is_sum_or_product(term: &Index) -> bool {
    match term.node() {
        Node::Bin(Op::Pow, _, exponent) => exponent.as_num().is_some(),
        node => matches!(node, Node::Bin(Op::Add | Op::Mul, ..)),
    }
}

/// The product of the inputs at whose zero nothing is spent.
fn guard(basis: &Basis, demands: &[Demand]) -> Option<Index> {
    let is_idle = |at: usize| {
        let mut there = demands.iter().filter(|demand| demand.own[at] == 0).peekable();
        there.peek().is_some() && there.all(|demand| demand.calls.is_empty() && demand.amount == Some(0))
    };
    let inputs = basis.relation.inputs.iter().enumerate();
    let counts = |input: &Variable| basis.counters().contains(&input.term());
    let idle = inputs.filter(|(at, input)| counts(input) && is_idle(*at)).map(|(_, input)| (input.term(), 1));
    Some(idle.collect())
        .filter(|monomial: &crate::algebra::Monomial| !monomial.is_empty())
        .map(|m| render(&Poly::monomial(m)))
}
