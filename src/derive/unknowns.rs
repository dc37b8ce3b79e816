//! Index functions that stand for what is not known yet, and the recurrences that they satisfy.

use super::builder::Mark;
use super::{Builder, Failure, Forms, Unsupported};
use crate::core::Span;
use crate::index::{Cond, Function, Index, Name, Op, Rel, Subst};
use crate::rules::Origin;
use std::collections::{BTreeMap, BTreeSet};

/// Whether a function is an unknown. No source name starts with `#`.
pub fn is_unknown(name: &Name) -> bool {
    name.starts_with('#')
}

/// What an unknown stands for: `value`, `weight`, `steps`, ….
pub fn role_of(unknown: &Name) -> &str {
    unknown.split('#').nth(1).unwrap_or_default()
}

#[derive(Default)]
pub(super) struct Unknowns {
    made: usize,
    /// Recurrences that mention an enclosing recursion's unknowns, and are solved with them.
    deferred: BTreeMap<Name, Function>,
    /// How many times a term was used that is not known to be total.
    pub open: usize,
    /// Whether the recurrences of an inner recursion must be solved with those around it.
    pub together: bool,
    /// How many times they have been solved apart.
    pub tried_apart: usize,
}

impl Unknowns {
    /// A new name, `#role#number`.
    pub fn name(&mut self, role: &str) -> Name {
        self.made += 1;
        format!("#{role}#{}", self.made).into()
    }
}

/// The term that a branch's hypothesis tests, and whether it says that the term is 0.
fn tested(cond: &Cond) -> (&Index, bool) {
    if cond.rel == Rel::Eq { (&cond.left, true) } else { (&cond.right, false) }
}

/// The value that meets each goal, an equation or a lower bound, where its tests hold.
fn by_cases(demands: &[(&[Cond], &Cond)]) -> Index {
    let test = match demands.first() {
        None => return Index::zero(),
        Some(([], goal)) if goal.rel == Rel::Eq || demands.len() == 1 => return goal.left.clone(),
        Some(([], goal)) => {
            return Index::bin(Op::Max, goal.left.clone(), crate::deep(|| by_cases(&demands[1..])));
        }
        Some(([cond, ..], _)) => tested(cond).0,
    };
    let side = |zero: bool| {
        let relevant = demands.iter().filter_map(|&(path, value)| match path.first().map(tested) {
            Some((own, is_zero)) if own == test => (is_zero == zero).then_some((&path[1..], value)),
            _ => Some((path, value)),
        });
        crate::deep(|| by_cases(&relevant.collect::<Vec<_>>()))
    };
    Index::ifz(test.clone(), side(true), side(false))
}

/// Makes the variables that a system takes from its scope into parameters of all its functions.
fn close(system: &mut [Function]) {
    let free = |f: &Function| {
        f.body.free_vars().into_iter().filter(|var| !f.params.contains(var)).collect::<Vec<_>>()
    };
    let captured: BTreeSet<Name> = system.iter().flat_map(free).collect();
    let mut subst = Subst::default();
    for function in system.iter_mut() {
        let own = function.params.clone();
        function.params.extend(captured.iter().filter(|var| !own.contains(var)).cloned());
        subst.functions.insert(function.name.clone(), (own, function.call()));
    }
    for function in system {
        function.body = function.body.subst(&subst);
    }
}

impl Builder<'_> {
    /// What the side conditions since `mark` make the unknown `call`, by cases on the tests that led to them.
    pub(super) fn demanded(&self, call: &Index, mark: &Mark) -> Index {
        let mut demands = Vec::new();
        for condition in self.conditions_since(mark) {
            let goal = condition.members.as_ref().map_or(&condition.goal, |(_, all)| all);
            if goal.right == *call {
                let tests =
                    self.context.premises(condition).into_iter().filter(|it| it.origin == Origin::Branch);
                demands.push((tests.map(|it| it.cond).collect::<Vec<_>>(), goal));
            }
        }
        by_cases(&demands.iter().map(|(path, value)| (&path[..], *value)).collect::<Vec<_>>())
    }

    /// A term for each function of `system`, over its parameters and the variables in scope.
    pub(super) fn solve_unknowns(&mut self, mut system: Vec<Function>, span: Span) -> Result<Forms, Failure> {
        let asked = system.len();
        let mut complete = true;
        let mut next = 0;
        while let Some(function) = system.get(next).cloned() {
            for name in function.body.calls().filter(|name| is_unknown(name)) {
                if !system.iter().any(|known| known.name == *name) {
                    let deferred = self.unknowns.deferred.get(name);
                    complete &= deferred.is_some();
                    system.extend(deferred.cloned());
                }
            }
            next += 1;
        }
        close(&mut system);
        if !complete {
            let terms = system[..asked].iter().map(Function::call).collect();
            self.unknowns
                .deferred
                .extend(system.into_iter().map(|function| (function.name.clone(), function)));
            return Ok(Forms { terms, total: true });
        }

        // Equations cannot mention a claim's function variables, but a plain term can.
        let has_variable = |f: &Function| f.body.calls().any(|name| self.is_function_variable(name));
        let calls: Vec<Index> = system[..asked].iter().map(Function::call).collect();
        let (plain, rest): (Vec<_>, Vec<_>) = system.into_iter().partition(has_variable);
        let is_plain = |name: &Name| plain.iter().any(|function| function.name == *name);
        if plain.iter().any(|f| f.body.calls().any(is_unknown))
            || rest.iter().any(|f| f.body.calls().any(is_plain))
        {
            return Err(Unsupported::FunctionVariable.at(span));
        }
        let forms = self.oracle.solve(self.def, &rest);
        let plain = plain.iter().map(|function| (function, function.body.clone()));
        let subst = Subst::default().define(rest.iter().zip(forms.terms).chain(plain));
        Ok(Forms { terms: calls.iter().map(|call| call.subst(&subst)).collect(), total: forms.total })
    }
}
