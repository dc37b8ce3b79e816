//! Derivations, and the rules that build them.

mod derivation;
mod tally;

pub use derivation::*;
pub use tally::{Cost, MEMBER, Place, Tally};
