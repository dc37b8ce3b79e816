//! The Krivine machine and its counters.

use crate::syntax::{DefId, Program};
use num_bigint::BigUint;

/// A run that reached a numeral.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub value: BigUint,
    pub steps: u64,
    pub lookups: u64,
    /// How often each argument was looked up.
    pub uses: Vec<u64>,
}

/// A run that used up its fuel, with its counters so far.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutOfFuel {
    pub steps: u64,
    pub lookups: u64,
    pub uses: Vec<u64>,
}

/// A program, loaded once to be run many times.
pub struct Machine {}

impl Machine {
    pub fn new(_program: &Program) -> Machine {
        todo!()
    }

    /// Runs `def` on numerals for at most `fuel` steps. The application must have type `Nat`.
    pub fn call(&self, _def: DefId, _args: &[BigUint], _fuel: u64) -> Result<Run, OutOfFuel> {
        todo!()
    }
}
