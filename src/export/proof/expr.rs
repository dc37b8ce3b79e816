//! Terms, propositions and proofs, in a form that every prover has.

use crate::index::{Op, Rel};
use num_bigint::BigUint;

pub enum Expr {
    /// A name of the certificate, or one that the libraries share.
    Name(String),
    Core(Core),
    Num(BigUint),
    Apply(Box<Expr>, Vec<Expr>),
    /// A rule, with its parameters and then its premises, which are laid out as a tree.
    Rule(Box<Expr>, Vec<Expr>, Vec<Expr>),
    Arithmetic(Op, Box<Expr>, Box<Expr>),
    Relation(Rel, Box<Expr>, Box<Expr>),
    /// `if left rel right then yes else no`, in that order.
    If(Rel, Box<[Expr; 4]>),
    /// The body of a quantifier, with its variables.
    Bind(Quantifier, Vec<Variable>, Box<Expr>),
    /// Hypotheses, and last the conclusion.
    Implies(Vec<Expr>),
    And(Vec<Expr>),
    List(Vec<Expr>),
    /// `Nat[low]`, or `Nat[low, high]`.
    NatType(Box<Expr>, Option<Box<Expr>>),
    /// `[var < count] member -o result`, in that order.
    ArrowType(Option<String>, Box<[Expr; 3]>),
    /// A value for an implicit parameter.
    Named(&'static str, Box<Expr>),
    /// An expression with a word of comment, which is an identifier.
    Noted(Box<Expr>, String),
    /// A proof about a cost. Lean checks it last, when the cost is known in full: it does not
    /// remember what it has computed of a term with holes, and would take exponential time.
    Deferred(Box<Expr>),
}

/// What each prover calls in its own way.
#[derive(Clone, Copy)]
pub enum Core {
    /// Proves `n <= n`.
    AtMostItself,
    /// Proves `n = n`.
    Reflexivity,
    Trivial,
    Both,
    /// Applied to a value and a proof.
    Witness,
    /// Applied to a proof of `exists` and a function.
    WithSolution,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantifier {
    Fun,
    Forall,
    Exists,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    /// The number of arguments of a number or function whose type is to be written.
    pub arity: Option<usize>,
}

impl Variable {
    pub fn untyped(name: String) -> Variable {
        Variable { name, arity: None }
    }
}

pub fn name(name: impl Into<String>) -> Expr {
    Expr::Name(name.into())
}

pub fn number(n: impl Into<BigUint>) -> Expr {
    Expr::Num(n.into())
}

pub fn apply(head: impl Into<String>, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    name(head).applied(arguments)
}

pub fn rule(
    head: &'static str,
    parameters: impl IntoIterator<Item = Expr>,
    premises: impl IntoIterator<Item = Expr>,
) -> Expr {
    Expr::Rule(Box::new(name(head)), parameters.into_iter().collect(), premises.into_iter().collect())
}

pub fn fun(names: impl IntoIterator<Item = String>, body: Expr) -> Expr {
    bind(Quantifier::Fun, names.into_iter().map(Variable::untyped).collect(), body)
}

pub fn bind(quantifier: Quantifier, mut variables: Vec<Variable>, body: Expr) -> Expr {
    match body {
        _ if variables.is_empty() => body,
        Expr::Bind(inner, more, body) if inner == quantifier => {
            variables.extend(more);
            Expr::Bind(quantifier, variables, body)
        }
        _ => Expr::Bind(quantifier, variables, Box::new(body)),
    }
}

pub fn implies(mut hypotheses: Vec<Expr>, conclusion: Expr) -> Expr {
    if hypotheses.is_empty() {
        return conclusion;
    }
    hypotheses.push(conclusion);
    Expr::Implies(hypotheses)
}

pub fn and(mut parts: Vec<Expr>) -> Expr {
    if parts.len() == 1 { parts.remove(0) } else { Expr::And(parts) }
}

/// The proof of a conjunction that is nested to the right.
pub fn all_of(proofs: Vec<Expr>) -> Expr {
    let nested = proofs.into_iter().rev().reduce(|rest, proof| Expr::Core(Core::Both).applied([proof, rest]));
    nested.unwrap_or(Expr::Core(Core::Trivial))
}

impl Expr {
    pub fn applied(self, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        let arguments: Vec<Expr> = arguments.into_iter().collect();
        if arguments.is_empty() { self } else { Expr::Apply(Box::new(self), arguments) }
    }

    pub fn deferred(self) -> Expr {
        Expr::Deferred(self.into())
    }

    /// With a name as a comment, which on a rule comes before the premises.
    pub fn noted(self, source_name: &str) -> Expr {
        match self {
            Expr::Rule(head, parameters, premises) => {
                Expr::Rule(head.noted(source_name).into(), parameters, premises)
            }
            _ => Expr::Noted(Box::new(self), super::names::spelt(source_name)),
        }
    }
}
