//! A derivation by value: the tree of all runs from one point of the program, up to calls that have
//! derivations of their own. Each node is a rule of `Strict/Rules` in the libraries.

use super::laws::Law;
use super::pivots::Passing;
use super::sorts::{Measure, Sign, Sort, Variable};
use super::values::{Closure, Datum, Value, Var};
use crate::bounds::{self, Event};
use crate::core::{DefId, Primitive, Resource, Span};
use crate::index::{Cond, Index, Name, fresh};
use std::collections::BTreeMap;

/// Where the runs of a derivation start.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entry {
    /// A definition, applied to the arguments of a claim.
    Claim(DefId, Vec<Datum>),
    /// The body of a function, with its last argument bound.
    Body(Closure),
    /// The body of a member of a class, and the argument.
    Member(Datum, Value),
}

/// What a variable of an index term stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    Magnitude(Var),
    Measure(Measure, Var),
    Spent(Resource, Var),
    Passing(Passing),
    /// How often a result is among the arguments: the sum of these counts.
    Occurrences(Vec<Passing>),
}

/// The variables of a derivation, and the index terms' variables that measure them.
#[derive(Clone, Debug, Default)]
pub struct Context {
    pub variables: Vec<Variable>,
    pub atoms: BTreeMap<Name, Atom>,
}

#[derive(Clone, Debug)]
pub struct Derivation {
    pub name: Name,
    pub span: Span,
    pub entry: Entry,
    pub context: Context,
    /// The variables of `entry`.
    pub parameters: Vec<Var>,
    /// The form of every result, and its variables.
    pub returned: Datum,
    pub results: Vec<Var>,
    /// The measures of the parameters and of the results.
    pub inputs: Vec<bounds::Variable>,
    pub outputs: Vec<bounds::Variable>,
    /// The root is first, and a node comes before its branches.
    pub nodes: Vec<Node>,
    /// Whether it counts through an integer that is not followed, or ticks by one.
    pub counts_unknown: bool,
}

#[derive(Clone, Debug)]
pub struct Node {
    /// The variables that the branch to this node binds.
    pub binds: Vec<Var>,
    /// What it makes known.
    pub event: Option<Event>,
    /// The transitions before the rule that depend on nothing unknown, and cost only their steps.
    pub silent: usize,
    pub rule: Rule,
    pub span: Span,
    /// The positions of the nodes that follow.
    pub branches: Vec<usize>,
}

/// An integer, by its sign and magnitude.
pub type Signed = (Sign, Index);

#[derive(Clone, Debug)]
pub enum Rule {
    /// A branch for each constructor.
    Cases(Var),
    /// A branch for an integer that is not negative, and one for an integer that is.
    Signs(Var),
    /// One branch, which knows this.
    Law(Law),
    Tick,
    Spend(Signed),
    /// A function parameter gets its last argument.
    Ask(Datum),
    /// A primitive on integers that are followed. Where it has two branches, each has a hypothesis.
    Arithmetic(Arithmetic, Primitive, Signed, Signed),
    /// A comparison of an element with a pivot, which may be on the left. The element passes, or it does not.
    Pivot {
        op: Primitive,
        is_left: bool,
    },
    /// A primitive whose result may be any integer.
    AnyInteger(Primitive),
    /// A comparison that may go either way.
    AnyTruth(Primitive),
    /// A division of an unknown: it raises, or gives any integer. The divisor is there if it is followed.
    AnyDivision(Primitive, Option<Signed>),
    /// A call of the derivation at this position. The branch binds its cost, and then its results.
    Call(usize, Vec<Datum>),
    /// A value for each variable of the result, the measures of those, and the path's own costs.
    Return(Vec<Datum>, Vec<Index>, Vec<Index>),
    /// A claim on an integer result meets a negative one. The path must be impossible.
    Negative(Vec<Index>),
    Raise(Vec<Index>),
    /// The hypotheses of the path contradict each other.
    Impossible(bounds::Condition),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// The magnitudes add up.
    Add,
    /// The smaller magnitude is taken from the larger.
    Subtract,
    Multiply,
    /// It raises, or divides.
    Divide,
    /// It holds, or it does not.
    Compare,
}

/// Names that a contract has for something else.
const RESERVED: [&str; 3] = ["steps", "ticks", "result"];

impl Context {
    pub fn sort(&self, var: Var) -> &Sort {
        &self.variables[var.0].sort
    }

    pub fn name(&self, var: Var) -> &Name {
        &self.variables[var.0].name
    }

    /// A variable that is called just so.
    pub fn exactly(&mut self, name: Name, sort: Sort) -> Var {
        let var = Var(self.variables.len());
        if let Sort::Natural(_) = sort {
            self.atoms.insert(name.clone(), Atom::Magnitude(var));
        }
        self.variables.push(Variable { name, sort });
        var
    }

    /// A variable with a name like `wanted`.
    pub fn fresh(&mut self, wanted: &str, sort: Sort) -> Var {
        let is_word = wanted.starts_with(char::is_alphabetic)
            && wanted.chars().all(|c| c.is_alphanumeric() || "_'".contains(c));
        let taken =
            |name: &str| RESERVED.contains(&name) || self.variables.iter().any(|it| &*it.name == name);
        self.exactly(fresh(if is_word { wanted } else { "x" }, taken), sort)
    }

    /// The index variable for `atom`, which is called `wanted` unless another one is.
    pub fn atom(&mut self, wanted: &str, atom: Atom) -> Name {
        let name = fresh(wanted, |name| self.atoms.get(name).is_some_and(|other| *other != atom));
        self.atoms.insert(name.clone(), atom);
        name
    }
}

impl Derivation {
    /// All but the tree.
    pub fn head(&self) -> Derivation {
        Derivation {
            name: self.name.clone(),
            entry: self.entry.clone(),
            context: self.context.clone(),
            parameters: self.parameters.clone(),
            returned: self.returned.clone(),
            results: self.results.clone(),
            inputs: self.inputs.clone(),
            outputs: self.outputs.clone(),
            nodes: Vec::new(),
            ..*self
        }
    }

    /// Each path from the root to a leaf, as positions of nodes.
    pub fn paths(&self) -> Vec<Vec<usize>> {
        let (mut paths, mut pending) = (Vec::new(), vec![vec![0]]);
        while let Some(path) = pending.pop() {
            let branches = &self.nodes[path[path.len() - 1]].branches;
            pending.extend(branches.iter().rev().map(|&next| [&path[..], &[next]].concat()));
            if branches.is_empty() {
                paths.push(path);
            }
        }
        paths
    }

    /// The derivations that this one calls.
    pub fn callees(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().filter_map(|node| match node.rule {
            Rule::Call(callee, _) => Some(callee),
            _ => None,
        })
    }
}

impl Node {
    pub fn assumes(&self) -> Option<&Cond> {
        match &self.event {
            Some(Event::Assume(cond)) => Some(cond),
            _ => None,
        }
    }
}
