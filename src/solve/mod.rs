//! Decides a side condition: a witness, a counterexample, or open.

mod check;
mod conjecture;
mod counter;
mod found;
mod normal;
mod poly;
mod row;
mod search;
mod simplex;
mod sketch;
mod strategy;
mod system;
#[cfg(test)]
pub mod tests;
mod theorem;
pub mod total;
pub mod witness;
mod write;

pub use crate::index::Sequent;
use crate::index::{Equations, Valuation};
pub use sketch::{Completer, Outline, Sketch};
pub use strategy::BUDGET;
pub use theorem::Theorem;
pub use total::Termination;
pub use witness::Witness;

/// Values at which a sequent's hypotheses hold and its goal does not.
#[derive(Clone, Debug)]
pub struct Counterexample {
    pub values: Valuation,
    /// The functions that were chosen for function variables, as source: `g(x) = x + 1`.
    pub functions: Vec<String>,
    /// The two sides of the goal there.
    pub left: num_bigint::BigUint,
    pub right: num_bigint::BigUint,
}

/// Searches for a proof. The search has a budget of steps, so its answer is the same everywhere.
pub fn prove(sequent: &Sequent, equations: &Equations) -> Option<Witness> {
    prove_within(sequent, equations, BUDGET)
}

/// The like, with a budget of `steps`.
pub fn prove_within(sequent: &Sequent, equations: &Equations, steps: u64) -> Option<Witness> {
    let witness = search::Search::new(equations, steps).prove(sequent)?;
    debug_assert!(check::check(sequent, equations, &witness), "the checker rejects the witness of {sequent}");
    Some(witness)
}

/// As [`prove_within`], but it spends no steps on what [`test()`] refutes.
pub fn test_and_prove(sequent: &Sequent, equations: &Equations, steps: u64) -> Option<Witness> {
    test(sequent, equations).is_none().then(|| prove_within(sequent, equations, steps))?
}

/// Tries a few small values. Cheap enough to call before [`prove`].
pub fn test(sequent: &Sequent, equations: &Equations) -> Option<Counterexample> {
    counter::test(sequent, equations)
}

/// Searches hard for a counterexample, large ones included. Any that it gives has been evaluated.
pub fn refute(sequent: &Sequent, equations: &Equations) -> Option<Counterexample> {
    counter::refute(sequent, equations)
}
