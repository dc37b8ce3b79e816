//! Proofs of sequents, as data that a prover replays.

#[derive(Clone, Debug)]
pub struct Witness {}
