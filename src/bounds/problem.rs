//! What is asked: a system of relations over the natural numbers, each given by its paths.

use crate::index::{Cond, Index, Name};
use std::fmt::{self, Display, Formatter};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Problem {
    /// `steps`, `ticks`, `calls(f)`. Each is a variable of every contract.
    pub costs: Vec<Name>,
    /// The first is the claim. Nothing calls it, and its variables have the user's names.
    pub relations: Vec<Relation>,
    /// The written `where`.
    pub requires: Vec<Cond>,
    /// The written claim, or `None` to infer one.
    pub promise: Option<Promise>,
    /// A hint at a rank, over the inputs of the first relation.
    pub decreasing: Vec<Index>,
    pub search: Search,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Search {
    Usual,
    /// With the guesses that are seldom needed too.
    Wide,
    /// The like, with no precondition that orders two lengths. Bounds that lean on one are hard to prove.
    Unordered,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Promise {
    pub result: Vec<Cond>,
    /// By cost.
    pub bounds: Vec<Option<Index>>,
}

/// A function with its data replaced by measures. Its paths may overlap, and together cover every run.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Relation {
    pub name: Name,
    pub inputs: Vec<Variable>,
    pub outputs: Vec<Variable>,
    pub paths: Vec<Path>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub name: Name,
    pub kind: Kind,
    /// Variables with the same `of` measure the same value.
    pub of: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    Number,
    Len,
    Size,
    Height,
    MaxLen,
    /// The occurrences of one constructor. It serves in potentials, and never in a claim.
    Count,
}

/// One way through a body. A variable that nothing binds is arbitrary.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    pub events: Vec<Event>,
    /// By cost: all that the path spends outside its calls.
    pub spent: Vec<Index>,
    pub end: End,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum End {
    Return(Vec<Index>),
    Raise,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Event {
    /// Variables turn out to be these terms over fresh ones, which replace them in earlier facts too.
    Split(Vec<(Name, Index)>),
    Assume(Cond),
    Call {
        relation: usize,
        arguments: Vec<Index>,
        results: Vec<Name>,
        /// Fresh names for what the callee spends.
        costs: Vec<Name>,
        /// What the path itself has spent so far, which counts if the callee raises.
        spent: Vec<Index>,
    },
}

/// The items with commas between them.
pub(super) fn listed<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Display for Variable {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:?} {}", self.name, self.kind, self.of)
    }
}

impl Problem {
    pub(super) fn is_wide(&self) -> bool {
        self.search != Search::Usual
    }

    fn write_path(&self, f: &mut Formatter<'_>, path: &Path) -> fmt::Result {
        write!(f, "  | ")?;
        for event in &path.events {
            match event {
                Event::Split(parts) => write!(
                    f,
                    "split {}; ",
                    listed(parts.iter().map(|(var, term)| format!("{var} := {term}")))
                )?,
                Event::Assume(cond) => write!(f, "assume {cond}; ")?,
                Event::Call { relation, arguments, results, costs, spent } => write!(
                    f,
                    "call {}#{relation} [{}] -> [{}] costs [{}] after [{}]; ",
                    self.relations[*relation].name,
                    listed(arguments),
                    listed(results),
                    listed(costs),
                    listed(spent)
                )?,
            }
        }
        write!(f, "spend [{}]; ", listed(&path.spent))?;
        match &path.end {
            End::Return(values) => writeln!(f, "return [{}]", listed(values)),
            End::Raise => writeln!(f, "raise"),
        }
    }
}

impl Display for Problem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "costs [{}]", listed(&self.costs))?;
        if !self.requires.is_empty() {
            writeln!(f, "where [{}]", listed(&self.requires))?;
        }
        if let Some(Promise { result, bounds }) = &self.promise {
            let bounds = self.costs.iter().zip(bounds);
            let bounds = bounds.filter_map(|(cost, bound)| Some(format!("{cost} <= {}", bound.as_ref()?)));
            writeln!(f, "promise [{}]", listed(result.iter().map(Cond::to_string).chain(bounds)))?;
        }
        if !self.decreasing.is_empty() {
            writeln!(f, "decreasing [{}]", listed(&self.decreasing))?;
        }
        for (position, relation) in self.relations.iter().enumerate() {
            let (inputs, outputs) = (listed(&relation.inputs), listed(&relation.outputs));
            writeln!(f, "relation {}#{position} [{inputs}] -> [{outputs}]", relation.name)?;
            relation.paths.iter().try_for_each(|path| self.write_path(f, path))?;
        }
        Ok(())
    }
}
