//! Proofs that a group of equations defines total functions.
//!
//! Each function gets a tuple of measures, and every call within the group must lower that tuple
//! lexicographically. The proofs hold of any functions in place of the group's own, so they do
//! not assume the equations whose solution they are to provide.

mod calls;
mod measures;
mod search;
#[cfg(test)]
mod tests;

use super::{Sequent, Witness};
use crate::index::{Equations, GroupId, Index, Name};

/// A measure for each function of a group, and a witness that each call lowers it.
#[derive(Clone, Debug)]
pub struct Termination {
    /// The components of the measure, most significant first. Each has a term for every function
    /// of the group, over that function's parameters.
    pub measure: Vec<Vec<Index>>,
    /// For each function, the function variable that stands for it in the sequents.
    pub unknowns: Vec<Name>,
    /// One for each call within the group: function by function, and in a body from left to
    /// right, a call coming before those in its arguments.
    pub descents: Vec<Descent>,
}

/// The proof that one call lowers the measure.
#[derive(Clone, Debug)]
pub struct Descent {
    /// The position in the group of the function that makes the call.
    pub caller: usize,
    /// The variables of the sums that the call is in, outermost first.
    pub summed: Vec<Name>,
    /// One for each of the first few components: it does not rise, provided that those before it
    /// did not fall. The last one falls.
    pub steps: Vec<(Sequent, Witness)>,
}

/// Searches for a structural, lexicographic or linear measure. `hint`, when not empty, is a
/// lexicographic measure over the functions' parameter names, and is tried first.
pub fn terminates(group: GroupId, equations: &Equations, hint: &[Index]) -> Option<Termination> {
    let recursion = calls::Recursion::of(group, equations);
    let hint = measures::from_hint(&recursion, equations, hint);
    let mut search = search::Search::new(&recursion, equations, &hint);
    let hinted = if hint.is_empty() { None } else { search.starting_with(&hint) };
    hinted.or_else(|| search.starting_with(&[]))
}
