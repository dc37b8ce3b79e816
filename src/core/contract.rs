//! The claims of an OCaml file, and the measures that they speak of.

use super::{DefId, Span};
use crate::index::{Cond, Index, Name, Op};
use itertools::Itertools;
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub struct Contract {
    /// Unique in the file.
    pub name: Name,
    pub def: DefId,
    pub span: Span,
    /// Whether nobody wrote it.
    pub implicit: bool,
    /// One for each argument that is applied. They are distinct, and valid in a pasted claim.
    pub parameters: Vec<Name>,
    /// `where`, as written.
    pub conditions: Vec<Cond>,
    /// `None` if it is to be inferred.
    pub promise: Option<Promise>,
    pub decreasing: Vec<Index>,
    /// What each variable of those terms stands for.
    pub measures: BTreeMap<Name, Measure>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Promise {
    pub result: Vec<Cond>,
    pub bounds: Vec<(Resource, Index)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Resource {
    Steps,
    Ticks,
    /// Of the parameter at this position.
    Calls(usize),
}

/// In an index term, a measure is the variable that bears its text.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Measure {
    pub kind: MeasureKind,
    pub root: Root,
    /// Parts of tuples, from 0.
    pub path: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum MeasureKind {
    Number,
    Len,
    Size,
    Height,
    MaxLen,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Root {
    Parameter(usize),
    Result,
}

impl Contract {
    /// A claim that is all to be inferred.
    pub fn bare(name: Name, def: DefId, span: Span, parameters: Vec<Name>) -> Contract {
        let (conditions, decreasing, measures) = Default::default();
        Contract {
            name,
            def,
            span,
            implicit: false,
            parameters,
            conditions,
            promise: None,
            decreasing,
            measures,
        }
    }
}

impl Promise {
    /// One bound for each cost: two bounds on a cost are a bound by the lesser.
    pub fn least_bounds(&self) -> BTreeMap<Resource, Index> {
        self.bounds
            .iter()
            .cloned()
            .into_grouping_map()
            .reduce(|a, _, b| Index::bin(Op::Min, a, b))
            .into_iter()
            .collect()
    }
}

impl Resource {
    pub fn text(self, parameters: &[Name]) -> String {
        match self {
            Resource::Steps => "steps".into(),
            Resource::Ticks => "ticks".into(),
            Resource::Calls(position) => format!("calls({})", parameters[position]),
        }
    }
}

impl MeasureKind {
    /// The function that a claim writes it with.
    pub fn word(self) -> Option<&'static str> {
        match self {
            MeasureKind::Number => None,
            MeasureKind::Len => Some("len"),
            MeasureKind::Size => Some("size"),
            MeasureKind::Height => Some("height"),
            MeasureKind::MaxLen => Some("maxlen"),
        }
    }
}

impl Measure {
    /// `n`, `len(l)`, `size(result.1)`.
    pub fn text(&self, parameters: &[Name]) -> Name {
        let root = match self.root {
            Root::Parameter(position) => &parameters[position],
            Root::Result => "result",
        };
        let place = self.path.iter().fold(root.to_owned(), |place, part| format!("{place}.{}", part + 1));
        self.kind.word().map_or_else(|| place.as_str().into(), |word| format!("{word}({place})").into())
    }
}
