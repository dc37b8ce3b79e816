//! Finds, runs, times and audits a prover.

mod failure;

pub use failure::{Failure, Kind};
