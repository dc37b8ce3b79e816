//! Proofs that a group of equations defines total functions.

use crate::index::{Equations, GroupId, Index};

/// A measure for each function of a group, and a witness that each call lowers it.
#[derive(Clone, Debug)]
pub struct Termination {}

/// Searches for a structural, lexicographic or linear measure. `hint`, when not empty, is a
/// lexicographic measure over the functions' parameter names, and is tried first.
pub fn terminates(_group: GroupId, _equations: &Equations, _hint: &[Index]) -> Option<Termination> {
    todo!()
}
