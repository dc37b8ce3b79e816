//! The index functions of a certificate: the user's, made total, and those that inference adds.

use super::state::Inference;
use crate::certificate::Group;
use crate::core::{DefId, Signature, Span};
use crate::derive::role_of;
use crate::index::{
    Cond, Evaluator, Function, GroupId, Index, Name, Node, Op, Rel, Subst, fresh, into_groups,
};
use crate::recurrence;
use crate::solve::total::terminates;
use num_bigint::BigUint;
use std::collections::{BTreeSet, HashMap};

/// The fuel within which a function that has no measure must answer on tiny arguments, to be
/// taken for total.
const TINY_FUEL: u64 = 50_000;

/// `a`, `b`, … `z`, `a1`, ….
pub fn letter(position: usize) -> Name {
    let letter = char::from(b'a' + (position % 26) as u8);
    if position < 26 { letter.to_string() } else { format!("{letter}{}", position / 26) }.into()
}

/// `term` with 0 for its missing cases.
fn totalised(term: &Index) -> Index {
    if *term.node() == Node::Undefined { Index::zero() } else { term.map(totalised) }
}

/// A term that is 1 where `term` is defined and 0 elsewhere.
fn definedness(term: &Index, domains: &HashMap<Name, Name>) -> Index {
    let of = |term: &Index| crate::deep(|| definedness(term, domains));
    let parts = match term.node() {
        Node::Undefined => vec![Index::zero()],
        Node::If(test, yes, no) => {
            let (yes, no) = (of(yes), of(no));
            vec![
                of(&test.left),
                of(&test.right),
                if yes == no { yes } else { Index::cond(test.clone(), yes, no) },
            ]
        }
        Node::Sum(var, bound, body) => match of(body) {
            each if each == Index::one() => vec![of(bound)],
            each => {
                vec![of(bound), Index::one() - Index::sum(var.clone(), bound.clone(), Index::one() - each)]
            }
        },
        Node::Call(name, args) => {
            let own = domains
                .get(name)
                .map(|domain| Index::call(domain.clone(), args.iter().map(totalised).collect()));
            args.iter().map(of).chain(own).collect()
        }
        _ => term.children().into_iter().map(of).collect(),
    };
    let needed = parts.into_iter().filter(|part| *part != Index::one());
    totalised(&needed.reduce(|a, b| Index::bin(Op::Min, a, b)).unwrap_or_else(Index::one))
}

/// `term` with every call of `group` undefined unless its arguments add up to less than `size`.
fn descending(term: &Index, group: &[Function], size: &Index) -> Index {
    let term = term.map(|child| descending(child, group, size));
    match term.node() {
        Node::Call(name, args) if group.iter().any(|function| function.name == *name) => {
            let smaller = Cond::new(args.iter().cloned().sum(), Rel::Lt, size.clone());
            Index::cond(smaller, term.clone(), Node::Undefined.into())
        }
        _ => term,
    }
}

/// How many calls of some functions it takes to evaluate `term`. `counters` names, for each of
/// them, the function that counts the calls of its body.
fn calls_in(term: &Index, counters: &HashMap<Name, Name>) -> Index {
    let of = |term: &Index| crate::deep(|| calls_in(term, counters));
    let parts = match term.node() {
        Node::If(test, yes, no) => {
            vec![of(&test.left), of(&test.right), Index::cond(test.clone(), of(yes), of(no))]
        }
        Node::Sum(var, bound, body) => vec![of(bound), Index::sum(var.clone(), bound.clone(), of(body))],
        Node::Call(name, args) => {
            let own =
                counters.get(name).map(|counter| Index::call(counter.clone(), args.clone()) + Index::one());
            args.iter().map(of).chain(own).collect()
        }
        _ => term.children().into_iter().map(of).collect(),
    };
    parts.into_iter().sum()
}

impl Inference<'_> {
    /// A name that no index function has, and no function variable of a claim.
    pub fn fresh_function(&self, base: &str, also: &[Function]) -> Name {
        fresh(base, |name| {
            self.equations.get(name).or(self.program.equations.get(name)).is_some()
                || also.iter().any(|function| &*function.name == name)
                || self.function_variables.contains(name)
        })
    }

    fn add_group(&mut self, functions: Vec<Function>, span: Span, inferred: bool, hint: &[Index]) -> GroupId {
        let id = format!("{}.total", functions[0].name);
        let group = self.equations.push(functions);
        let termination = terminates(group, &self.equations, hint);
        self.groups.push(Group { id, span, inferred, termination, is_cut: false, counters: Vec::new() });
        group
    }

    pub fn are_total(&self, groups: &BTreeSet<GroupId>) -> bool {
        groups.iter().all(|&group| self.groups[group].termination.is_some())
    }

    /// Tries a user's measure on the equations of `signature` that have none yet.
    pub fn offer_measure(&mut self, signature: &Signature, measure: &[Index]) {
        for group in self.equations.needed_by(signature.indices()) {
            if !measure.is_empty() && self.groups[group].termination.is_none() {
                self.groups[group].termination = terminates(group, &self.equations, measure);
            }
        }
    }

    pub fn admit_user_functions(&mut self) {
        for group in self.program.equations.groups() {
            let span =
                self.program.index_rules.get(&group[0].name).map_or(Span::default(), |rules| rules[0].span);
            let mut functions = Vec::new();
            for function in group {
                let body = self.without_forests(&function.body, &mut functions);
                functions.push(function.with_body(body));
            }
            into_groups(functions).into_iter().for_each(|group| self.admit(group, span));
        }
    }

    /// Adds a group that may be partial, and then the functions that say where it is defined.
    pub fn admit(&mut self, mut functions: Vec<Function>, span: Span) {
        let made_total = |all: &[Function]| all.iter().map(|f| f.with_body(totalised(&f.body))).collect();
        let inferred = self.program.equations.get(&functions[0].name).is_none();
        let measure = self.forest_measure(&functions[0]).unwrap_or_default();
        let group = self.add_group(made_total(&functions), span, inferred, &measure);
        let is_cut = self.groups[group].termination.is_none() && self.diverges(&functions);
        if is_cut {
            // No total function satisfies these equations. Keep the part that plainly ends.
            self.equations.truncate(group);
            self.groups.pop();
            let size = |f: &Function| Index::vars(&f.params).into_iter().sum();
            let cut = |f: &Function| f.with_body(descending(&f.body, &functions, &size(f)));
            functions = functions.iter().map(cut).collect();
            self.add_group(made_total(&functions), span, inferred, &[]);
        }
        (self.groups[group].is_cut, self.groups[group].counters) = (is_cut, self.counters(&functions));
        if self.groups[group].termination.is_none() && !inferred {
            self.count_calls(group);
        }
        if functions.iter().all(|function| definedness(&function.body, &self.domains) == Index::one()) {
            return;
        }
        let (mut domains, names) = self.companions(&functions, "defined");
        self.domains.extend(names);
        domains.iter_mut().for_each(|domain| domain.body = definedness(&domain.body, &self.domains));
        for group in into_groups(domains) {
            self.add_group(group, span, true, &[]);
        }
    }

    /// Each function again, under a fresh name with this suffix, and the new name for each old one.
    fn companions(&self, functions: &[Function], suffix: &str) -> (Vec<Function>, HashMap<Name, Name>) {
        let (mut all, mut names) = (Vec::new(), HashMap::new());
        for function in functions {
            let name = self.fresh_function(&format!("{}_{suffix}", function.name), &all);
            names.insert(function.name.clone(), name.clone());
            all.push(Function { name, ..function.clone() });
        }
        (all, names)
    }

    /// Adds to the last group the functions that count its calls. Then it has a solution only if
    /// it terminates, and nobody can prove `f(n) = f(n)` total by choosing a function for `f`.
    fn count_calls(&mut self, group: GroupId) {
        let mut functions = self.equations.groups()[group].clone();
        let (mut counters, names) = self.companions(&functions, "calls");
        counters
            .iter_mut()
            .for_each(|counter| counter.body = crate::algebra::simplify(&calls_in(&counter.body, &names)));
        functions.extend(counters);
        self.equations.truncate(group);
        self.equations.push(functions);
    }

    fn diverges(&self, functions: &[Function]) -> bool {
        functions.iter().any(|function| {
            (0u8..3).any(|n| {
                let args = vec![BigUint::from(n); function.params.len()];
                Evaluator::new(&self.equations, TINY_FUEL).call(&function.name, args).is_err()
            })
        })
    }

    /// Closed forms for `unknowns`, or calls of new equations that are named after `def`.
    /// Steps and ticks come last, so that the rest is the same whether or not they are counted.
    pub fn solve_recurrences(&mut self, def: DefId, unknowns: &[Function]) -> Vec<Index> {
        let is_cost = |function: &Function| ["steps", "ticks"].contains(&role_of(&function.name));
        let mut solved = Subst::default();
        for costs in [false, true] {
            let stage = unknowns.iter().filter(|function| is_cost(function) == costs);
            let stage: Vec<Function> = stage.map(|it| it.with_body(it.body.subst(&solved))).collect();
            // Costs are not kept of a program that may diverge, so any term will do.
            let may_diverge =
                !self.are_total(&self.equations.needed_by(solved.functions.values().map(|it| &it.1)));
            let terms =
                if may_diverge { vec![Index::zero(); stage.len()] } else { self.solve_system(def, &stage) };
            solved = solved.define(stage.iter().zip(terms));
        }
        unknowns.iter().map(|function| solved.functions[&function.name].1.clone()).collect()
    }

    fn solve_system(&mut self, def: DefId, unknowns: &[Function]) -> Vec<Index> {
        // Names that depend on positions alone, so that a system is solved once.
        let role = |function: &Function| role_of(&function.name).to_owned();
        let plain = renamed(unknowns, |done, function| format!("#{}#{}", role(function), done.len()).into());
        if !self.solved.contains_key(&plain) {
            let owner = &self.program.defs[def];
            let named =
                renamed(&plain, |done, f| self.fresh_function(&format!("{}_{}", owner.name, role(f)), done));
            let solution = recurrence::solve_recurrences(&named, &self.equations);
            let hint = self.bare_measure(def);
            for group in into_groups(solution.remaining) {
                self.add_group(group, owner.span, true, &hint);
            }
            self.solved.insert(plain.clone(), solution.forms);
        }
        let terms = self.solved[&plain].iter().zip(plain.iter().zip(unknowns));
        terms
            .map(|(term, (plain, own))| term.subst(&Subst::zip(&plain.params, Index::vars(&own.params))))
            .collect()
    }

    /// The `decreasing` hint of the bare claim on `def`, over the variables of its signature.
    fn bare_measure(&self, def: DefId) -> Vec<Index> {
        let parameters = self.program.defs[def].parameters();
        let letters = Subst::zip(&parameters, (0..).map(letter).map(Index::var));
        let hint = self.bare.get(&def).into_iter().flat_map(|claim| &claim.decreasing);
        hint.map(|term| term.subst(&letters)).collect()
    }

    /// The `index` lines that inference made up for `terms`.
    pub fn made_up<'s>(&'s self, terms: impl IntoIterator<Item = &'s Index>) -> Vec<String> {
        let groups = self.equations.needed_by(terms).into_iter().filter(|&group| self.groups[group].inferred);
        groups.flat_map(|group| &self.equations.groups()[group]).flat_map(recurrence::rules).collect()
    }
}

/// `system` with new names for its functions, and `a`, `b`, … for their parameters.
fn renamed(system: &[Function], name: impl Fn(&[Function], &Function) -> Name) -> Vec<Function> {
    let (mut done, mut calls) = (Vec::new(), Subst::default());
    for function in system {
        let (name, params) =
            (name(&done, function), (0..function.params.len()).map(letter).collect::<Vec<_>>());
        calls
            .functions
            .insert(function.name.clone(), (params.clone(), Index::call(name.clone(), Index::vars(&params))));
        let body = function.body.subst(&Subst::zip(&function.params, Index::vars(&params)));
        done.push(Function { name, params, body });
    }
    done.iter_mut().for_each(|function| function.body = function.body.subst(&calls));
    done
}
