//! Prints a certificate as Coq, Lean, text, HTML and LaTeX.

pub mod audit;
mod describe;
pub mod package;
pub mod proof;

pub mod replay;

pub use describe::describe;
