//! The front end: from the bytes of a file to a checked [`Program`].

mod claim;
mod claims;
mod decode;
mod definitions;
mod desugar;
mod diagnostic;
mod file;
mod indices;
pub mod limits;
mod print;
mod program;
mod rules;
mod scan;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod tree;
mod unexpected;
mod unify;

pub use claim::{Claim, Modal, Signature, TreeHint, Type};
pub use decode::decode;
pub use diagnostic::{counted, did_you_mean, plural};
pub use file::{parse, parse_term};
pub use print::shorten;
pub use program::{Def, DefId, Diagnostic, Program, Severity, SimpleType, Source, Span, Term, TermKind};
