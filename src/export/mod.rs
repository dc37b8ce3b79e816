//! Prints a certificate as Coq, Lean, text, HTML and LaTeX.

pub mod proof;

pub mod replay;
