//! A checked program: desugared terms with simple types, index functions and claims.

use super::{Claim, Contract, Notation, SimpleType, Term, TermKind, Variant};
use crate::index::{Equations, Index, Name};
use std::collections::HashMap;
use std::sync::Arc;
use typed_index_collections::TiVec;

/// The decoded text of a file.
#[derive(Clone, Debug)]
pub struct Source {
    pub path: String,
    pub text: String,
    /// Whether the bytes were not UTF-8, and were read as Windows-1252.
    pub legacy: bool,
}

/// A range of bytes of [`Source::text`], and the line (from 1) on which it starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
    pub line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// A message with its place, cause and remedy.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    #[default]
    Pcf,
    Ocaml,
}

impl Language {
    /// The language that a file's extension stands for.
    pub fn of(path: &std::path::Path) -> Option<Language> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "dlpcf" => Some(Language::Pcf),
            "ml" | "raml" => Some(Language::Ocaml),
            _ => None,
        }
    }
}

/// A definition that is outside the subset of OCaml.
#[derive(Clone, Debug)]
pub struct Skipped {
    pub name: Name,
    pub span: Span,
    /// "uses …".
    pub reason: String,
    /// Whether it is written as a function.
    pub function: bool,
    /// A claim on it, which makes the skipping an error.
    pub claim: Option<Span>,
}

#[derive(Debug, Default)]
pub struct Program {
    pub language: Language,
    /// A definition mentions earlier ones only.
    pub defs: Defs,
    /// In PCF, the type of each definition with `Opaque("Bool")` for a truth value, where its own has `Nat`.
    pub source_types: TiVec<DefId, SimpleType>,
    /// The `index` rules, each function's folded into one body. A missing case is `Undefined`.
    pub equations: Equations,
    /// The same as they were written, by function.
    pub index_rules: HashMap<Name, Vec<IndexRule>>,
    /// The claims as written or, where there is none, the bare ones that the file gets.
    pub claims: Vec<Claim>,
    pub variants: Vec<Variant>,
    pub notation: Notation,
    /// The claims of an OCaml file or, where it has none, a bare one for each top-level function.
    pub contracts: Vec<Contract>,
    pub skipped: Vec<Skipped>,
    pub warnings: Vec<Diagnostic>,
}

/// `index left = right`. A pattern `_` is a variable of its own here.
#[derive(Clone, Debug)]
pub struct IndexRule {
    pub span: Span,
    pub left: Index,
    pub right: Index,
}

crate::id! {
    /// The position of a definition in [`Program::defs`].
    DefId
}

pub type Defs = TiVec<DefId, Def>;

#[derive(Clone, Debug)]
pub struct Def {
    pub name: Name,
    pub span: Span,
    /// Closed.
    pub body: Term,
    /// The principal type. Its variables are numbered from 0.
    pub ty: SimpleType,
    /// The paper's size of the body, with definitions inlined.
    pub size: u64,
    /// Whether it is one of our `List` or `Option`, so that its spans mean nothing in the user's file.
    pub library: bool,
    /// Its source, in OCaml.
    pub text: Arc<str>,
}

impl Program {
    /// For each definition, whether `holds` for some subterm. It is told the answers for earlier ones.
    pub fn having(&self, holds: impl Fn(&TermKind, &TiVec<DefId, bool>) -> bool) -> TiVec<DefId, bool> {
        let mut found = TiVec::new();
        for def in &self.defs {
            found.push(def.body.subterms().any(|term| holds(&term.kind, &found)));
        }
        found
    }
}

impl Def {
    /// The names of the leading lambdas, through any `fix`.
    pub fn parameters(&self) -> Vec<Name> {
        let (mut names, mut term) = (Vec::new(), &self.body);
        loop {
            match &*term.kind {
                TermKind::Lam(name, body) => {
                    names.push(name.clone());
                    term = body;
                }
                TermKind::Fix(_, body) => term = body,
                _ => return names,
            }
        }
    }
}
