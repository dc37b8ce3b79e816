//! Finds signatures, fills holes, and decides each claim of a program.

mod forms;

use crate::certificate::Certificate;
use crate::syntax::Program;

/// Decides every claim of `program`.
pub fn certify(_program: Program) -> Certificate {
    todo!()
}
