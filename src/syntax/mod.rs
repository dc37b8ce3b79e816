//! The front end: from the bytes of a file to a checked [`Program`].

mod claim;
mod program;

pub use claim::{Claim, Modal, Signature, TreeHint, Type};
pub use program::{Def, DefId, Diagnostic, Program, Severity, SimpleType, Source, Span, Term, TermKind};

/// Decodes a file. `path` is how messages name it. On failure the source holds what could be read.
pub fn decode(_path: &str, _bytes: &[u8]) -> Result<Source, (Source, Diagnostic)> {
    todo!()
}

/// Parses and checks a file, or gives every error that was found.
pub fn parse(_source: &Source) -> Result<Program, Vec<Diagnostic>> {
    todo!()
}
