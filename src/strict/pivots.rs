//! Comparisons of a list's elements with a pivot. A function that makes one has a further measure: how
//! many elements pass. One that gives back an element has how often that occurs in its arguments.

use super::derivation::{Atom, Context, Rule};
use super::explore::{Explorer, Key, Stop};
use super::laws::Law;
use super::sorts::Sort;
use super::state::{State, Values};
use super::tree::{Branch, Builder, Stopped};
use super::values::{Datum, Var};
use crate::bounds::{self, Kind};
use crate::core::Primitive;
use crate::index::{Cond, Index, Name, Rel};
use itertools::Itertools;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

/// How many of the elements `x` of the list `subject` have `x op pivot`. A single value counts as a list of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Passing {
    pub pivot: Var,
    pub subject: Var,
    pub op: Primitive,
}

/// What earlier starts have learnt.
#[derive(Default)]
pub struct Pivots {
    inputs: BTreeMap<Key, BTreeSet<Passing>>,
    /// The derivations that are given, and those that return, a value that these measures cannot speak of.
    no_inputs: BTreeSet<Key>,
    no_outputs: BTreeSet<Key>,
    /// Whether one count bears on another. If none does, the measures say nothing new.
    pub are_related: bool,
}

/// The sorts whose values are never taken apart.
fn is_whole(sort: &Sort) -> bool {
    matches!(sort, Sort::Int | Sort::Any)
}

fn exclude(a: Primitive, b: Primitive) -> bool {
    let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater];
    orders.into_iter().all(|order| a.holds(order) != Some(true) || b.holds(order) != Some(true))
}

/// The comparison that holds with its operands swapped: `pivot_mirror` in the libraries.
fn mirror(op: Primitive) -> Primitive {
    match op {
        Primitive::Less => Primitive::Greater,
        Primitive::Greater => Primitive::Less,
        Primitive::AtMost => Primitive::AtLeast,
        Primitive::AtLeast => Primitive::AtMost,
        symmetric => symmetric,
    }
}

impl Context {
    pub(super) fn passing(&mut self, passing: Passing) -> Index {
        let word = match passing.op {
            Primitive::Less => "below",
            Primitive::AtMost => "up_to",
            Primitive::Greater => "above",
            Primitive::AtLeast => "from",
            Primitive::Equal => "equal",
            _ => "unequal",
        };
        let text = format!("{word}({}, {})", self.name(passing.pivot), self.name(passing.subject));
        Index::var(self.atom(&text, Atom::Passing(passing)))
    }

    /// The like of a resolved list or element, or none if a part of it is a constant.
    fn passing_in(&mut self, op: Primitive, pivot: Var, subject: &Datum) -> Option<Index> {
        let mut part = |datum| crate::deep(|| self.passing_in(op, pivot, datum));
        match subject {
            Datum::Var(subject) => Some(self.passing(Passing { pivot, subject: *subject, op })),
            Datum::Built(_, _, cell) => match &cell[..] {
                [head, tail] => Some(part(tail)? + part(head)?),
                _ => Some(Index::zero()),
            },
            Datum::Signed(..) | Datum::Literal(_) | Datum::Applied(..) => None,
        }
    }

    /// The sum of some counts of another derivation, whose variables have these values.
    pub fn passing_at(&mut self, all: &[Passing], value: Values) -> Option<Index> {
        let each = all.iter().map(|it| match value(it.pivot)? {
            Datum::Var(pivot) => self.passing_in(it.op, pivot, &value(it.subject)?),
            _ => None,
        });
        each.sum()
    }

    fn passings_in<'a>(&'a self, terms: &'a [Index]) -> impl Iterator<Item = Passing> + 'a {
        terms.iter().flat_map(Index::free_vars).filter_map(|name| match self.atoms.get(&name) {
            Some(&Atom::Passing(passing)) => Some(passing),
            _ => None,
        })
    }

    /// Whether a count speaks of this variable.
    pub fn counts_with(&self, var: Var) -> bool {
        self.atoms.values().any(|it| matches!(it, Atom::Passing(it) if it.pivot == var || it.subject == var))
    }
}

impl Explorer<'_> {
    /// The counts among the inputs of a derivation, and those among its outputs.
    pub fn counts(&self, key: &Key, context: &mut Context, results: &[Var]) -> [Vec<bounds::Variable>; 2] {
        let variable = |term: Index, kind, of: Var| {
            term.as_var().map(|name| bounds::Variable { name: name.clone(), kind, of: of.0 })
        };
        let tested = self.pivots.inputs.get(key).filter(|_| !self.pivots.no_inputs.contains(key));
        let inputs = tested.into_iter().flatten();
        let inputs =
            inputs.filter_map(|&it| variable(context.passing(it), Kind::Count, it.subject)).collect();
        let outputs = results.iter().filter(|_| !self.pivots.no_outputs.contains(key)).filter_map(|&pivot| {
            let sort = Some(context.sort(pivot)).filter(|sort| is_whole(sort))?;
            let holds = |var: &Var| context.sort(*var).element().as_ref() == Some(sort);
            let parameters = (0..results[0].0).map(Var);
            parameters.clone().find(holds)?;
            let sources = parameters.filter(|var| holds(var) || context.sort(*var) == sort);
            let all = sources.map(|subject| Passing { pivot, subject, op: Primitive::Equal }).collect();
            let text = format!("occurrences({})", context.name(pivot));
            variable(Index::var(context.atom(&text, Atom::Occurrences(all))), Kind::Number, pivot)
        });
        [inputs, outputs.collect()]
    }

    /// Takes note that the counts among the inputs or the outputs of a derivation cannot be had.
    pub fn drop_counts(&mut self, position: usize, outputs: bool) -> Stop {
        let key = self.key(position).clone();
        if outputs { &mut self.pivots.no_outputs } else { &mut self.pivots.no_inputs }.insert(key);
        Stop::Again
    }
}

/// The variables among the elements of a resolved list, and the one that is its rest.
fn spine(mut list: &Datum) -> Vec<Var> {
    let mut parts = Vec::new();
    while let Datum::Built(_, _, cell) = list
        && let [head, tail] = &cell[..]
    {
        parts.push(head);
        list = tail;
    }
    let variable = |part: &Datum| if let Datum::Var(var) = part { Some(*var) } else { None };
    parts.into_iter().chain([list]).filter_map(variable).collect()
}

impl Builder<'_, '_> {
    /// The rule for `left op right`, if one operand is a parameter and the other an element of one.
    pub fn pivoted(
        &mut self,
        state: &State,
        op: Primitive,
        [left, right]: [Var; 2],
    ) -> Result<Option<Stopped>, Stop> {
        let (parameters, key) =
            (&self.explorer.derivations[self.position].parameters, self.explorer.key(self.position));
        if self.position == 0 || self.explorer.pivots.no_inputs.contains(key) {
            return Ok(None);
        }
        for (is_left, tested, pivot, subject) in [(false, op, right, left), (true, mirror(op), left, right)] {
            let holds = |list: &&Var| {
                self.context.sort(**list).element().is_some_and(|sort| is_whole(&sort))
                    && (state.resolved(&self.context, &Datum::Var(**list)))
                        .is_ok_and(|list| spine(&list).contains(&subject))
            };
            let is_pivot = parameters.contains(&pivot) && is_whole(self.context.sort(pivot));
            let Some(&list) = parameters.iter().find(holds).filter(|_| is_pivot) else { continue };
            let count = Passing { pivot, subject: list, op: tested };
            if self.explorer.pivots.inputs.entry(key.clone()).or_default().insert(count) {
                return Err(Stop::Again);
            }
            let passes = self.context.passing(Passing { subject, ..count });
            let branch = |yes: bool| {
                let cond = Cond::new(passes.clone(), Rel::Eq, Index::num(u8::from(yes)));
                Branch::to(state.giving(Datum::truth(yes))).assuming(cond)
            };
            return Ok(Some((Rule::Pivot { op, is_left }, vec![branch(true), branch(false)])));
        }
        Ok(None)
    }

    /// The counts that the path has met, in the parts that their lists have by now.
    fn met(&self, state: &State) -> Result<BTreeSet<Passing>, Stop> {
        let mut met = BTreeSet::new();
        for &count in &state.counts {
            let parts = spine(&state.resolved(&self.context, &Datum::Var(count.subject))?);
            met.extend(parts.into_iter().map(|subject| Passing { subject, ..count }));
        }
        Ok(met)
    }

    /// A law that the path lacks, about the counts that it is about to pass on. A value that it is about to
    /// return needs only to equal itself.
    pub fn owed(&mut self, state: &State, terms: &[Index], is_call: bool) -> Result<Option<Law>, Stop> {
        let (met, mut laws) = (self.met(state)?, Vec::new());
        let passed: Vec<Passing> = self.context.passings_in(terms).collect();
        for &count @ Passing { pivot, subject, op } in &passed {
            let alike = |other: &&Passing| (other.pivot, other.subject) == (pivot, subject);
            self.explorer.pivots.are_related |=
                is_call && (pivot == subject || met.iter().any(|it| alike(&it)));
            if pivot == subject {
                laws.push(Law::Itself(count));
            } else if is_call {
                let mut apart = vec![op];
                for other in met.iter().chain(&passed).filter(alike) {
                    apart.extend(Some(other.op).filter(|&other| apart.iter().all(|&op| exclude(op, other))));
                }
                laws.push(Law::Apart { pivot, subject, ops: apart.into_iter().sorted().collect() });
            }
        }
        Ok(laws.into_iter().find(|law| !state.laws.contains(law)))
    }

    /// A name for each of a call's results. One that is a sum of counts gets its meaning by a law.
    pub fn named(&mut self, state: &mut State, arguments: &[Index], results: Vec<Index>) -> Vec<Name> {
        state.counts.extend(self.context.passings_in(arguments).chain(self.context.passings_in(&results)));
        let named = results.into_iter().enumerate().map(|(at, term)| {
            term.as_var().cloned().unwrap_or_else(|| {
                let name: Name = format!("occurrences({}.{at})", state.events).into();
                state.pending.push(Law::Means(name.clone(), term));
                name
            })
        });
        named.collect()
    }
}
