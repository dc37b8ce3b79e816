//! The front end for `.dlpcf`: from the text of a file to a checked [`crate::core::Program`].

mod claims;
mod cut;
mod definitions;
mod desugar;
mod file;
mod indices;
mod outside;
mod rules;
mod scan;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod tree;
mod unexpected;
mod unify;
mod uses;

pub use file::{parse, parse_term};
pub use scan::continues_word;
