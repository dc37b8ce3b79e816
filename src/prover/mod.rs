//! Finds, runs, times and audits a prover.
