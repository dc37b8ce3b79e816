//! The terms that a bound on a relation may be built from, beyond its inputs.

use super::engine::Engine;
use super::problem::{Kind, Relation, Variable};
use super::site::Site;
use crate::algebra::{Facts, Normaliser, Poly, render};
use crate::index::{Builtin, Cond, Index, Name, Node, Op, Rel, Subst};
use itertools::Itertools;
use num_traits::{One, Signed};
use std::collections::BTreeSet;

/// `term` as a polynomial, as if no subtraction at its top were truncated.
pub fn signed(term: &Index) -> Poly {
    crate::deep(|| match term.node() {
        Node::Var(_) => Poly::atom(term.clone()),
        Node::Bin(Op::Add, a, b) => signed(a).plus(&signed(b)),
        Node::Bin(Op::Sub, a, b) => signed(a).minus(&signed(b)),
        _ => Normaliser::new().poly(&term.map(|child| render(&signed(child))), &Facts::default()),
    })
}

/// The number of binary digits.
pub fn digits(term: &Index) -> Index {
    Index::ifz(term.clone(), Index::zero(), Index::apply(Builtin::Log2, term.clone()) + Index::one())
}

/// Restates the terms of a site over the inputs of its relation.
struct Inverse(Subst);

impl Inverse {
    fn of(&self, term: &Index) -> Option<Poly> {
        let known = term.size() < 60 && term.free_vars().iter().all(|name| self.0.vars.contains_key(name));
        known.then(|| signed(&term.subst(&self.0)))
    }
}

#[derive(Default)]
pub struct Atoms {
    /// What a loop has yet to go: `hi - lo`, `n - 1`.
    pub gaps: Vec<Index>,
    /// For each loop's test, the side that is below and the side that it must reach.
    pub races: Vec<(Index, Index)>,
    /// The dividend and the divisor of each remainder that a recursive call is passed.
    pub remainders: Vec<(Index, Index)>,
    /// The atoms of the callees' bounds, at the arguments that they are given.
    pub inherited: Vec<Index>,
}

fn insert<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

impl Atoms {
    fn add_gap(&mut self, gap: &Poly) {
        let (more, less) = gap.sides();
        if !more.is_zero() && !less.is_zero() && gap.degree() > 0 {
            insert(&mut self.gaps, render(gap));
        }
    }

    /// Notes what is positive while `cond` holds. `step` gives a gap's value at the recursive call.
    fn add_test(&mut self, cond: &Cond, inverse: &Inverse, step: impl Fn(&Poly) -> Option<Poly>) {
        let Some((left, right)) = inverse.of(&cond.left).zip(inverse.of(&cond.right)) else { return };
        let gap = right.minus(&left);
        let gaps = match cond.rel {
            Rel::Eq => vec![],
            Rel::Lt => vec![gap],
            Rel::Le => vec![gap.shifted(1), gap],
            Rel::Ne => vec![gap.negated(), gap],
        };
        for gap in gaps {
            self.add_gap(&gap);
            let constant = Poly::constant(gap.offset());
            self.add_gap(&gap.minus(&constant));
            if let Some(stride) =
                step(&gap).and_then(|next| gap.minus(&next).as_integer()).filter(Signed::is_positive)
            {
                self.add_gap(&gap.shifted(stride - 1));
            }
            let (more, less) = gap.sides();
            if less.degree() > 0 && !more.is_zero() {
                insert(&mut self.races, (render(&less), render(&more)));
            }
            // `i*i <= n` ends no later than `i <= n`.
            if let ([high], [low]) = (&Vec::from_iter(more.atoms())[..], &Vec::from_iter(less.atoms())[..])
                && less.degree() > 1
            {
                self.add_gap(&Poly::atom((*high).clone()).minus(&Poly::atom((*low).clone())).shifted(1));
            }
        }
    }

    fn inherit(&mut self, poly: &Poly) {
        if poly.has_negative_term() && !poly.sides().0.is_zero() {
            insert(&mut self.inherited, render(poly));
        }
        for atom in poly.atoms().into_iter().filter(|atom| atom.as_var().is_none()) {
            insert(&mut self.inherited, atom.clone());
        }
    }
}

impl Relation {
    /// For each list among the inputs, the size of its elements.
    fn contents(&self) -> impl Iterator<Item = Poly> {
        let is_list = |(len, size): &(&Variable, &Variable)| {
            len.of == size.of && (len.kind, size.kind) == (Kind::Len, Kind::Size)
        };
        let lists = self.inputs.iter().cartesian_product(&self.inputs).filter(is_list);
        lists.map(|(len, size)| Poly::atom(size.term()).minus(&Poly::atom(len.term())))
    }
}

impl Engine<'_> {
    fn inverse(&self, site: &Site) -> Inverse {
        let mut subst = Subst::default();
        let learn = |subst: &mut Subst, term: &Index, value: Index| {
            if let Some((atom, factor, offset)) = signed(term).as_linear()
                && let Some(name) = atom.as_var().filter(|_| factor.is_one())
            {
                subst.vars.entry(name.clone()).or_insert_with(|| render(&signed(&value).shifted(-offset)));
            }
        };
        for (term, input) in site.inputs.iter().zip(&self.relation(site.relation).inputs) {
            learn(&mut subst, term, input.term());
        }
        // A result stands for its value, or else for its bound.
        for call in &site.calls {
            let callee = self.relation(call.relation);
            let arguments = Subst::of(callee.input_names().cloned().zip(call.arguments.iter().cloned()));
            for (result, output) in call.results.iter().zip(&callee.outputs) {
                let values =
                    self.known[call.relation].results.iter().filter_map(|cond| solved(cond, &output.name));
                let inputs_only =
                    |value: &Index| value.free_vars().iter().all(|name| arguments.vars.contains_key(name));
                if let Some(value) = values.map(|value| render(&value)).find(inputs_only) {
                    let value = value.subst(&arguments);
                    if value.size() < 60 && value.free_vars().iter().all(|name| subst.vars.contains_key(name))
                    {
                        let value = value.subst(&subst);
                        learn(&mut subst, result, value);
                    }
                }
            }
        }
        Inverse(subst)
    }

    /// The atoms for a relation of `group`. `wanted` gives the terms that matter in a callee outside it.
    pub fn atoms(&self, relation: usize, group: &[usize], wanted: &dyn Fn(usize) -> Vec<Index>) -> Atoms {
        let mut atoms = self.own_atoms(relation, group);
        for (_, site) in self.sites_of(&[relation]) {
            let Some(call) = site.call().filter(|call| call.relation != relation) else { continue };
            let inverse = self.inverse(site);
            let names = self.relation(call.relation).input_names().cloned();
            let arguments = Subst::of(names.zip(call.arguments.iter().cloned()));
            let restated = |term: &Index| inverse.of(&term.subst(&arguments));
            if group.contains(&call.relation) {
                for gap in self.own_atoms(call.relation, group).gaps.iter().filter_map(restated) {
                    atoms.add_gap(&gap);
                }
            } else {
                wanted(call.relation).iter().filter_map(restated).for_each(|poly| atoms.inherit(&poly));
            }
        }
        if self.problem.is_wide() {
            self.relation(relation).contents().for_each(|gap| atoms.add_gap(&gap));
        }
        atoms.gaps.truncate(8);
        atoms.inherited.truncate(8);
        atoms
    }

    fn own_atoms(&self, relation: usize, group: &[usize]) -> Atoms {
        let mut atoms = Atoms::default();
        let names = || self.relation(relation).input_names().cloned();
        for (_, site) in self.recursive_sites(group).into_iter().filter(|(_, site)| site.relation == relation)
        {
            let inverse = self.inverse(site);
            let again = site.call().is_some_and(|call| call.relation == relation);
            let arguments = Subst::of(names().zip(site.values().iter().cloned()));
            let step = |gap: &Poly| again.then(|| inverse.of(&render(gap).subst(&arguments)))?;
            site.assumed.iter().for_each(|(_, cond)| atoms.add_test(cond, &inverse, step));
            for argument in site.values() {
                if let Node::Bin(Op::Mod, a, b) = argument.node()
                    && b.as_num().is_none()
                {
                    atoms
                        .remainders
                        .extend(inverse.of(a).zip(inverse.of(b)).map(|(a, b)| (render(&a), render(&b))));
                }
            }
        }
        atoms.remainders.dedup();
        atoms
    }

    /// By relation of the group, the inputs that bear on a path's choice, on what it spends, or on a callee's
    /// inputs that `wanted` names.
    pub fn steering(&self, group: &[usize], wanted: &dyn Fn(usize) -> Vec<Index>) -> Vec<BTreeSet<Name>> {
        let mut found = vec![BTreeSet::new(); group.len()];
        loop {
            let before = found.clone();
            let needs = |callee: usize| match group.iter().position(|&member| member == callee) {
                Some(member) => before[member].clone(),
                None => wanted(callee).iter().flat_map(Index::free_vars).collect(),
            };
            for (member, &relation) in group.iter().enumerate() {
                for (_, site) in self.sites_of(&[relation]) {
                    let names = self.steering_at(site, &needs);
                    let inputs = site.inputs.iter().zip(self.relation(relation).input_names());
                    let steers = |term: &Index| term.as_var().is_none_or(|name| names.contains(name));
                    found[member]
                        .extend(inputs.filter(|(term, _)| steers(term)).map(|(_, name)| name.clone()));
                }
            }
            if found == before {
                return found;
            }
        }
    }

    fn steering_at(&self, site: &Site, needs: &dyn Fn(usize) -> BTreeSet<Name>) -> BTreeSet<Name> {
        let mut names: BTreeSet<Name> = site.assumed.iter().flat_map(|(_, cond)| cond.free_vars()).collect();
        names.extend(site.spent.iter().flat_map(Index::free_vars));
        for call in site.calls.iter().chain(site.call()).rev() {
            let callee = self.relation(call.relation);
            let mut needed = needs(call.relation);
            let steers = |term: &Index| term.as_var().is_none_or(|name| names.contains(name));
            let outputs = call.results.iter().zip(&callee.outputs).filter(|(term, _)| steers(term));
            let outputs: BTreeSet<Name> = outputs.map(|(_, output)| output.name.clone()).collect();
            let linked = self.known[call.relation].results.iter().map(Cond::free_vars);
            needed.extend(linked.filter(|names| !names.is_disjoint(&outputs)).flatten());
            let arguments =
                call.arguments.iter().zip(callee.input_names()).filter(|(_, name)| needed.contains(*name));
            names.extend(arguments.flat_map(|(term, _)| term.free_vars()));
        }
        names
    }
}

/// What `cond` makes `name` equal to, or at most.
pub fn solved(cond: &Cond, name: &Name) -> Option<Poly> {
    let side = |term: &Index| Normaliser::new().poly(term, &Facts::default());
    let gap = side(&cond.right).minus(&side(&cond.left)).numerator();
    let [rest, factor] = &gap.coefficients(&Index::var(name.clone()))[..] else { return None };
    match (cond.rel, factor.as_integer()?) {
        (Rel::Eq | Rel::Le, factor) if factor.is_negative() => Some(rest.over(&-factor)),
        (Rel::Eq, factor) => Some(rest.negated().over(&factor)),
        _ => None,
    }
}
