//! Tests of the built command, against real provers.

mod auditing;
mod batches;
mod folders;
mod hand_proofs;
mod provers;
mod reports;
mod runs;
mod sandbox;
