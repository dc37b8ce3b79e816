//! Closed forms for recurrences and for the index terms that the rules produce.

use crate::index::{Cond, Equations, Function, Index, Name};

/// What became of a system of recurrences.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    /// For each unknown, in order, a term over its parameters: a closed form, or a call.
    pub forms: Vec<Index>,
    /// The unknowns that have no closed form, as small equations under their own names.
    pub remaining: Vec<Function>,
}

/// Solves `unknowns`, which may call one another and the functions of `equations`.
/// [`crate::solve::prove`] shows that each closed form satisfies its equation.
pub fn solve_recurrences(_unknowns: &[Function], _equations: &Equations) -> Solution {
    todo!()
}

/// A short term that [`crate::solve::prove`] shows equal to `term` under `hypotheses`;
/// `term` itself when there is none.
pub fn tidy(_term: &Index, _hypotheses: &[Cond], _equations: &Equations) -> Index {
    todo!()
}

/// A closed form over `vars` that agrees with `term` on small values where `hypotheses` hold.
/// Nothing is proved, and `term` may hold forests.
pub fn guess(_term: &Index, _vars: &[Name], _hypotheses: &[Cond], _equations: &Equations) -> Option<Index> {
    todo!()
}

/// How fast `term` grows, as the inside of `O(…)`, where that is known.
pub fn growth(_term: &Index) -> Option<String> {
    todo!()
}

/// `function` as `index` lines of source, with patterns where its body tests a parameter for 0.
pub fn rules(_function: &Function) -> Vec<String> {
    todo!()
}
