//! A checked program: desugared terms with simple types, index functions and claims.

use super::Claim;
use crate::index::{Equations, Name};
use num_bigint::BigUint;
use std::collections::HashMap;
use std::sync::Arc;

/// The decoded text of a file.
#[derive(Clone, Debug)]
pub struct Source {
    pub path: String,
    pub text: String,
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

impl Diagnostic {
    /// The message with the source lines that it is about.
    pub fn render(&self, _source: &Source, _colour: bool) -> String {
        todo!()
    }
}

#[derive(Debug)]
pub struct Program {
    /// A definition mentions earlier ones only.
    pub defs: Vec<Def>,
    /// The `index` rules, each function's folded into one body. A missing case is `Undefined`.
    pub equations: Equations,
    /// Where each index function's first rule stands.
    pub function_spans: HashMap<Name, Span>,
    /// The claims as written or, where there is none, the bare ones that the file gets.
    pub claims: Vec<Claim>,
    pub warnings: Vec<Diagnostic>,
}

/// The position of a definition in [`Program::defs`].
pub type DefId = usize;

#[derive(Debug)]
pub struct Def {
    pub name: Name,
    pub span: Span,
    /// Closed.
    pub body: Term,
    /// The principal type. Its variables are numbered from 0.
    pub ty: SimpleType,
    /// The paper's size of the body, with definitions inlined.
    pub size: u64,
}

/// A type of PCF.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SimpleType {
    Nat,
    Arrow(Arc<SimpleType>, Arc<SimpleType>),
    /// A variable of the enclosing definition's principal type. Any other unknown is `Nat`.
    Var(usize),
}

/// A term of PCF. Cloning shares it.
#[derive(Clone, Debug)]
pub struct Term {
    pub kind: Arc<TermKind>,
    pub span: Span,
}

#[derive(Debug)]
pub enum TermKind {
    /// A de Bruijn index, and the name it was written with.
    Var(usize, Name),
    Num(BigUint),
    /// A definition, and the types at which its type variables are used.
    Def(DefId, Vec<SimpleType>),
    Succ(Term),
    Pred(Term),
    Lam(Name, Term),
    /// The function, the argument and the argument's type.
    App(Term, Term, SimpleType),
    Ifz(Term, Term, Term),
    Fix(Name, Term),
}
