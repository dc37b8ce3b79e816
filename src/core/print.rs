//! Terms and simple types as source text.

use super::{ByValue, Defs, SimpleType, Term, TermKind, Value};
use itertools::Itertools;
use std::fmt::{self, Display, Formatter};

/// Where a term stands, from the place that takes any term to the one that takes only an atom.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Anywhere,
    Function,
    Argument,
}

/// A term with what is needed to print it.
#[derive(Clone, Copy)]
struct Shown<'a> {
    term: &'a Term,
    defs: &'a Defs,
    precedence: Precedence,
    successor: &'static str,
    predecessor: &'static str,
}

impl Term {
    /// The desugared term on one line. `defs` names the definitions that it uses.
    pub fn display<'a>(&'a self, defs: &'a Defs) -> impl Display + 'a {
        let hides = |word: &str| {
            self.subterms().any(|term| match &*term.kind {
                TermKind::Lam(name, _) | TermKind::Fix(name, _) | TermKind::Var(_, name) => **name == *word,
                TermKind::Def(id, _) => *defs[*id].name == *word,
                _ => false,
            })
        };
        let (successor, predecessor) =
            (if hides("s") { "succ" } else { "s" }, if hides("p") { "pred" } else { "p" });
        Shown { term: self, defs, precedence: Precedence::Anywhere, successor, predecessor }
    }
}

impl Display for Shown<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let at = |precedence, term| Shown { term, precedence, ..*self };
        let any = |term| at(Precedence::Anywhere, term);
        let fits = match &*self.term.kind {
            TermKind::Lam(..) | TermKind::Fix(..) | TermKind::Ifz(..) => Precedence::Anywhere,
            TermKind::Prim(..) | TermKind::Tick(..) | TermKind::ByValue(ByValue::Case(..)) => {
                Precedence::Anywhere
            }
            TermKind::ByValue(ByValue::Call(..) | ByValue::Raise(_)) => Precedence::Function,
            TermKind::App(..) | TermKind::Succ(_) | TermKind::Pred(_) => Precedence::Function,
            _ => Precedence::Argument,
        };
        crate::deep(|| match &*self.term.kind {
            _ if self.precedence > fits => write!(f, "({})", any(self.term)),
            TermKind::Var(_, name) => write!(f, "{name}"),
            TermKind::Num(n) => write!(f, "{n}"),
            TermKind::Def(id, _) => write!(f, "{}", self.defs[*id].name),
            TermKind::Succ(inner) => write!(f, "{} {}", self.successor, at(Precedence::Argument, inner)),
            TermKind::Pred(inner) => write!(f, "{} {}", self.predecessor, at(Precedence::Argument, inner)),
            TermKind::Lam(name, body) => write!(f, "\\{name}. {}", any(body)),
            TermKind::Fix(name, body) => write!(f, "fix {name}. {}", any(body)),
            TermKind::Prim(op, left, right) => {
                write!(
                    f,
                    "{} {} {}",
                    at(Precedence::Function, left),
                    op.symbol(),
                    at(Precedence::Function, right)
                )
            }
            TermKind::Tick(amount, rest) => write!(f, "tick {amount} {}", at(Precedence::Argument, rest)),
            TermKind::ByValue(ByValue::Const(value, _)) => write!(f, "{value}"),
            TermKind::ByValue(ByValue::Make(tag, fields, _)) => {
                write!(f, "#{tag}({})", fields.iter().map(any).join(", "))
            }
            TermKind::ByValue(ByValue::Case(tag, names, branch, rest)) => {
                let names = if names.is_empty() { String::new() } else { format!("({})", names.join(", ")) };
                write!(f, "#{tag}{names} -> {} | {}", at(Precedence::Function, branch), any(rest))
            }
            TermKind::ByValue(ByValue::Spend) => write!(f, "tick"),
            TermKind::ByValue(ByValue::Raise(exception)) => write!(f, "raise {}", exception.text),
            TermKind::ByValue(ByValue::Instance(inner, _)) => write!(f, "{}", any(inner)),
            TermKind::App(function, argument, _)
            | TermKind::ByValue(ByValue::Call(function, argument, _)) => {
                write!(f, "{} {}", at(Precedence::Function, function), at(Precedence::Argument, argument))
            }
            TermKind::Ifz(test, no, yes) if matches!(&*test.kind, TermKind::Prim(op, ..) if op.is_comparison()) =>
            {
                write!(f, "if {} then {} else {}", any(test), any(yes), any(no))
            }
            TermKind::Ifz(test, zero, other) => {
                write!(f, "ifz {} then {} else {}", at(Precedence::Function, test), any(zero), any(other))
            }
        })
    }
}

impl Display for SimpleType {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        crate::deep(|| match self {
            SimpleType::Nat => write!(f, "Nat"),
            SimpleType::Int => write!(f, "int"),
            SimpleType::Opaque(name) => write!(f, "{name}"),
            SimpleType::Tuple(parts) => write!(f, "({})", parts.iter().join(" * ")),
            SimpleType::Variant(id, arguments) => write!(f, "#{}({})", id.0, arguments.iter().join(", ")),
            SimpleType::Var(number @ 0..26) => write!(f, "'{}", char::from(b'a' + *number as u8)),
            SimpleType::Var(number) => write!(f, "'t{number}"),
            SimpleType::Arrow(from, to) if matches!(**from, SimpleType::Arrow(..)) => {
                write!(f, "({from}) -> {to}")
            }
            SimpleType::Arrow(from, to) => write!(f, "{from} -> {to}"),
        })
    }
}

/// As the machine has it, with a tag for each constructor.
impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        crate::deep(|| match self {
            Value::Integer(n) => write!(f, "{n}"),
            Value::Data(tag, fields) if fields.is_empty() => write!(f, "#{tag}"),
            Value::Data(tag, fields) => write!(f, "#{tag}({})", fields.iter().format(", ")),
        })
    }
}

/// `text`, cut to at most `width` characters with `…` at the cut.
pub fn shorten(text: &str, width: usize) -> String {
    match text.chars().nth(width) {
        None => text.to_owned(),
        Some(_) => text.chars().take(width - 1).chain(['…']).collect(),
    }
}
