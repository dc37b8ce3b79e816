//! Derivations, and the rules that build them.

mod builder;
mod call;
mod derivation;
mod family;
mod fix;
mod instance;
mod invariant;
mod meter;
mod nested;
mod rules;
mod shape;
mod tally;
mod tree;
mod unknowns;
mod walk;

pub use builder::{Builder, Draft, Failure, Forms, Options, Oracle, Premise};
pub use derivation::*;
pub use instance::invert;
pub use meter::{ARGUMENT, Powers, no_polynomial};
pub use shape::{body_of, erase, instance_at};
pub use tally::{Cost, MEMBER, Place, Tally};
pub use unknowns::is_unknown;
