//! All that has been read so far.

use super::scope::{Scope, Space};
use crate::core::{DefId, Defs, Variant};
use crate::index::Name;
use std::collections::HashMap;
use typed_index_collections::TiVec;

#[derive(Clone)]
pub(super) struct Environment {
    pub scope: Scope,
    pub defs: Defs,
    /// One for each of `defs`.
    pub facts: TiVec<DefId, Facts>,
    pub variants: Vec<Variant>,
    /// How many types have declared each constructor and each label.
    pub declared: HashMap<(Space, Name), usize>,
    /// The steps that are left, of [`crate::core::limits::WORK`].
    pub work: usize,
    /// Whether the text was decoded from something other than UTF-8, so that its bytes are not known.
    pub legacy: bool,
    /// Whether a numeral may be wider than OCaml's `int`.
    pub wide: bool,
}

/// What a use of a definition needs to know besides its type.
#[derive(Clone, Default)]
pub(super) struct Facts {
    /// For each type variable, how it is used if no function may stand for it.
    pub data: Vec<Option<&'static str>>,
    /// Whether its type may be more general here than in OCaml.
    pub loose: bool,
    /// Whether it can reach the marker.
    pub ticks: bool,
}
