//! Finds, runs, times and audits a prover.

mod cache;
mod compile;
#[cfg(test)]
mod conformance;
mod failure;
mod find;
mod hand;
mod jobs;
mod library;
mod process;
mod recheck;
mod session;
#[cfg(test)]
pub mod testing;

pub use cache::Cache;
pub use failure::{Failure, Kind};
pub use find::Prover;
pub use session::{Session, Verdicts};
