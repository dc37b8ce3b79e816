//! Solves a system of recurrences, one group of mutually recursive unknowns at a time.

use super::equal::{Trial, proves_rewriting, trial};
use super::guess::Guesser;
use super::lift::{Guards, lift};
use super::prune::{call, prune};
use super::sample::Sampler;
use super::tidy::tidy;
use crate::algebra::{Facts, Point, normalised, small_points};
use crate::index::{Equations, Function, Index, Name, Subst, into_groups};
use itertools::Itertools;
use std::cell::Cell;

/// After this many setbacks in one system, only polynomials are guessed.
const MAX_SETBACKS: usize = 10;
/// How many of the first, and how many of the last, groups of equations are tried as solutions.
const KNOWN_GROUPS: usize = 48;
/// The most of them that are put to the solver, for one unknown.
const KNOWN_CANDIDATES: usize = 6;
/// The number of points at which two functions are compared.
const COMPARED_POINTS: usize = 21;

/// What became of a system of recurrences.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    /// For each unknown, in order, a term over its parameters: a closed form, or a call.
    pub forms: Vec<Index>,
    /// The unknowns that have no closed form, as small equations under their own names, callees
    /// first. They have only the parameters that they depend on.
    pub remaining: Vec<Function>,
}

/// Solves `unknowns`, which may call one another and the functions of `equations`.
/// [`crate::solve::prove`] shows that each closed form satisfies its equation.
pub fn solve_recurrences(unknowns: &[Function], equations: &Equations) -> Solution {
    let forms = unknowns.iter().map(Function::call).collect();
    let solution = Solution { forms, remaining: Vec::new() };
    let mut system = System {
        given: equations,
        equations: Equations::default(),
        pending: unknowns.to_vec(),
        solution,
        setbacks: Cell::new(0),
    };
    system.import(unknowns.iter().map(|unknown| &unknown.body));
    while let Some(group) = into_groups(system.pending.clone()).into_iter().next() {
        system.advance(&group);
    }
    system.solution
}

struct System<'a> {
    given: &'a Equations,
    /// The given equations that matter here, and those that remain.
    equations: Equations,
    /// The unsolved unknowns, with the solved ones put in but otherwise as the rules built them.
    pending: Vec<Function>,
    solution: Solution,
    /// How many costly searches, for a form or for its proof, have come to nothing.
    setbacks: Cell<usize>,
}

impl System<'_> {
    fn import<'b>(&mut self, terms: impl IntoIterator<Item = &'b Index>) {
        let terms: Vec<Index> = terms.into_iter().cloned().collect();
        for group in self.given.needed_by(&terms).into_iter().map(|id| &self.given.groups()[id]) {
            if group.iter().any(|function| self.equations.get(&function.name).is_none()) {
                self.equations.push(group.clone());
            }
        }
    }

    /// Settles at least one unknown of `group`, or drops a parameter of one.
    fn advance(&mut self, group: &[Function]) {
        let names: Vec<Name> = group.iter().map(|function| function.name.clone()).collect();
        if let [only] = group
            && !only.body.calls().any(|name| *name == only.name)
        {
            return self.settle(&[(only, tidy(&only.body, &[], &self.equations))]);
        }
        let plain = rewritten(group, |body| {
            lift(body, &Facts::default(), Guards { recursive: &names, factors: false })
        });
        if self.drop_parameters(&plain) {
            return;
        }
        let solved = self.closed_forms(group, &plain).or_else(|| self.known_forms(group, &plain));
        match solved {
            Some(solved) => self.settle(&solved),
            None => self.keep(group, plain, &names),
        }
    }

    /// Puts each form for its unknown, everywhere.
    fn settle(&mut self, solved: &[(&Function, Index)]) {
        self.pending.retain(|pending| solved.iter().all(|(function, _)| function.name != pending.name));
        self.substitute(&assignment(solved));
    }

    fn substitute(&mut self, subst: &Subst) {
        let bodies = self.pending.iter_mut().map(|function| &mut function.body);
        bodies.chain(&mut self.solution.forms).for_each(|term| *term = term.subst(subst));
    }

    fn drop_parameters(&mut self, plain: &[Function]) -> bool {
        let subst = prune(plain);
        self.substitute(&subst);
        for function in &mut self.pending {
            let Some((_, shorter)) = subst.functions.get(&function.name) else { continue };
            function.params.retain(|param| shorter.mentions(param));
            // A dropped parameter can be left in a dead branch, or times 0.
            let dead = subst.functions[&function.name].0.iter().filter(|param| !shorter.mentions(param));
            function.body = function.body.subst(&Subst::of(dead.map(|param| (param.clone(), Index::zero()))));
        }
        !subst.functions.is_empty()
    }

    /// Runs `f` over the equations with `group` among them.
    fn assuming<T>(&mut self, group: &[Function], f: impl FnOnce(&Equations) -> T) -> T {
        let id = self.equations.push(group.to_vec());
        let result = f(&self.equations);
        self.equations.truncate(id);
        result
    }

    fn closed_forms<'g>(
        &mut self,
        group: &'g [Function],
        plain: &[Function],
    ) -> Option<Vec<(&'g Function, Index)>> {
        let mut guessers: Vec<Guesser> = self.assuming(plain, |equations| {
            let guesser = |f: &Function| Guesser::new(&f.call(), &f.body, &f.params, &[], equations);
            plain.iter().map(guesser).collect()
        });
        let polynomials: Vec<Vec<Index>> =
            guessers.iter_mut().map(|guesser| Vec::from_iter(guesser.polynomial())).collect();
        if let Some(solved) = self.verified(group, &polynomials) {
            return Some(solved);
        }
        let mut candidates = Vec::new();
        for (guesser, polynomial) in guessers.iter_mut().zip(polynomials) {
            let mut forms = if self.setbacks.get() < MAX_SETBACKS { guesser.piecewise() } else { Vec::new() };
            self.setbacks.set(self.setbacks.get() + usize::from(forms.is_empty()));
            forms.extend(guesser.operation());
            if group.len() == 1 {
                forms.retain(|form| !polynomial.contains(form));
            } else if forms.is_empty() {
                forms = polynomial;
            }
            candidates.push(forms);
        }
        self.verified(group, &candidates)
    }

    /// Some of the candidates, which together satisfy their equations whatever the other unknowns are.
    fn verified<'g>(
        &self,
        group: &'g [Function],
        candidates: &[Vec<Index>],
    ) -> Option<Vec<(&'g Function, Index)>> {
        let mut choices: Vec<(&Function, &[Index])> =
            group.iter().zip(candidates.iter().map(Vec::as_slice)).collect();
        loop {
            choices.retain(|(_, rest)| !rest.is_empty());
            let chosen: Vec<_> =
                choices.iter().map(|(function, rest)| (*function, rest[0].clone())).collect();
            let subst = assignment(&chosen);
            let fails = |(function, form): &(&Function, Index)| {
                let outcome = trial(&function.body.subst(&subst), form, &self.equations);
                self.setbacks.set(self.setbacks.get() + usize::from(outcome == Trial::Unproved));
                outcome != Trial::Proved
            };
            match chosen.iter().position(fails) {
                Some(failed) => choices[failed].1 = &choices[failed].1[1..],
                None => return (!chosen.is_empty()).then_some(chosen),
            }
        }
    }

    /// Solutions among the functions that there are already.
    fn known_forms<'g>(
        &mut self,
        group: &'g [Function],
        plain: &[Function],
    ) -> Option<Vec<(&'g Function, Index)>> {
        let groups = &self.given.groups().raw;
        let (first, rest) = groups.split_at(groups.len().min(KNOWN_GROUPS));
        let given = first.iter().chain(rest.iter().rev().take(KNOWN_GROUPS)).flatten();
        let known: Vec<Function> = given.chain(&self.solution.remaining).cloned().collect();
        let mut candidates = Vec::new();
        for unknown in plain {
            let points = small_points(unknown.params.len()).take(COMPARED_POINTS).collect::<Vec<_>>();
            let mut sampler =
                self.assuming(plain, |equations| Sampler::new(&unknown.call(), &unknown.params, equations));
            let values: Vec<_> = points.iter().map(|point| sampler.at(point)).collect();
            let evident = values.iter().flatten().count() > unknown.params.len();
            let agrees = |candidate: &Index| {
                let given = candidate.calls().all(|name| self.given.get(name).is_some());
                if !given && !evident {
                    return false;
                }
                let home = if given { self.given } else { &self.equations };
                let mut sampler = Sampler::new(candidate, &unknown.params, home);
                points
                    .iter()
                    .zip(&values)
                    .all(|(point, value)| value.is_none() || sampler.at(point) == *value)
            };
            let calls = known.iter().flat_map(|function| {
                orders(&unknown.params, function.params.len()).map(|args| call(&function.name, &args))
            });
            let most = if group.len() == 1 { KNOWN_CANDIDATES } else { usize::MAX };
            candidates.push(calls.filter(agrees).take(most).collect::<Vec<_>>());
        }
        // Functions that call one another are likeliest to be those of one given group.
        let given = self.given;
        let home = |candidate: &Index| candidate.calls().next().and_then(|name| given.group_of(name));
        let mut homes: Vec<_> = candidates[0].iter().filter(|_| group.len() > 1).filter_map(home).collect();
        homes.dedup();
        homes.retain(|&id| candidates.iter().all(|own| own.iter().any(|it| home(it) == Some(id))));
        for within in homes.into_iter().take(KNOWN_CANDIDATES).map(Some).chain([None]) {
            let chosen = |own: &Vec<Index>| {
                let inside = own.iter().filter(|it| within.is_none() || home(it) == within);
                inside.take(KNOWN_CANDIDATES).cloned().collect()
            };
            let chosen: Vec<Vec<Index>> = candidates.iter().map(chosen).collect();
            self.import(chosen.iter().flatten());
            if let Some(solved) = self.verified(group, &chosen) {
                return Some(solved);
            }
        }
        None
    }

    /// Leaves `group` as equations, in the plainest form that is shown to be the same.
    fn keep(&mut self, group: &[Function], mut plain: Vec<Function>, names: &[Name]) {
        if self.needs_laziness(&plain) {
            plain = rewritten(&plain, |body| {
                lift(body, &Facts::default(), Guards { recursive: names, factors: true })
            });
        }
        for (raw, function) in group.iter().zip(&mut plain) {
            let mut forms = [function.body.clone(), normalised(&raw.body)].into_iter();
            let proved = forms.find(|body| proves_rewriting(&raw.body, body, &[], &self.equations));
            function.body = proved.unwrap_or_else(|| raw.body.clone());
        }
        self.pending.retain(|pending| !names.contains(&pending.name));
        for group in into_groups(plain) {
            match &group[..] {
                [only] if !only.body.calls().any(|name| *name == only.name) && names.len() == 1 => {
                    self.settle(&[(only, tidy(&only.body, &[], &self.equations))]);
                }
                _ => {
                    self.solution.remaining.extend(group.iter().cloned());
                    self.equations.push(group);
                }
            }
        }
    }

    /// Whether some function has a value only because `0*x` is 0 for any `x`.
    fn needs_laziness(&mut self, group: &[Function]) -> bool {
        self.assuming(group, |equations| {
            group.iter().any(|function| {
                let sampler = || Sampler::new(&function.call(), &function.params, equations);
                let (mut lazy, mut strict) = (sampler(), sampler().strict());
                let mut differs = |point: &Point| lazy.at(point).is_some() && strict.at(point).is_none();
                small_points(function.params.len()).take(4 * function.params.len() + 2).any(|at| differs(&at))
            })
        })
    }
}

fn rewritten(group: &[Function], rewrite: impl Fn(&Index) -> Index) -> Vec<Function> {
    group.iter().map(|function| function.with_body(rewrite(&function.body))).collect()
}

fn assignment(solved: &[(&Function, Index)]) -> Subst {
    Subst::default().define(solved.iter().cloned())
}

/// The ways to give all of `params` to a function of `arity` arguments. Past four, only their own
/// order is tried.
fn orders(params: &[Name], arity: usize) -> impl Iterator<Item = Vec<Name>> {
    let all = (arity == params.len()).then(|| params.iter().cloned().permutations(arity));
    all.into_iter().flatten().take(if arity > 4 { 1 } else { usize::MAX })
}
