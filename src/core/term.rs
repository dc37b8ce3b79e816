//! Core terms and their simple types.

use super::{DefId, Defs, Primitive, Span, Value, VariantId};
use crate::index::Name;
use num_bigint::BigUint;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum SimpleType {
    Nat,
    Arrow(Arc<SimpleType>, Arc<SimpleType>),
    /// A variable of the enclosing definition's principal type or, numbered after those, one that a
    /// local `let` of OCaml generalises. Any other unknown is `Nat` in PCF and `unit` in OCaml.
    Var(usize),
    Int,
    /// `char`, `string`, or the selector of a group of recursive functions.
    Opaque(Name),
    Tuple(Vec<SimpleType>),
    Variant(VariantId, Vec<SimpleType>),
}

/// A term of the machine. Cloning shares it.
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
    /// The right operand runs first.
    Prim(Primitive, Term, Term),
    Tick(BigUint, Term),
    ByValue(ByValue),
}

/// The terms that only OCaml programs have.
#[derive(Debug)]
pub enum ByValue {
    Const(Value, SimpleType),
    /// A tag, at least one field, and the type that is made. It stands for a chain of the primitive `Field`.
    Make(usize, Vec<Term>, SimpleType),
    /// The function, the argument, and the function's type.
    Call(Term, Term, SimpleType),
    /// A function on data: a tag, a name for each field, the branch, and the function for other tags.
    Case(usize, Vec<Name>, Term, Term),
    /// `tick`, as a function.
    Spend,
    Raise(Exception),
    /// A use of a polymorphic local, with the types of its generalised variables. It takes no transition.
    Instance(Term, Vec<(usize, SimpleType)>),
}

/// What a run reports when it raises. The machine itself only stops.
#[derive(Clone, Debug)]
pub struct Exception {
    /// The constructor, with its arguments if they are constants.
    pub text: Name,
    /// The types of any other arguments. They are the newest variables, and the first is variable 0.
    pub arguments: Vec<SimpleType>,
}

impl SimpleType {
    pub const UNIT: SimpleType = SimpleType::Variant(VariantId::UNIT, Vec::new());
    pub const BOOL: SimpleType = SimpleType::Variant(VariantId::BOOL, Vec::new());

    pub fn arrow(from: SimpleType, to: SimpleType) -> SimpleType {
        SimpleType::Arrow(Arc::new(from), Arc::new(to))
    }

    /// The number of arguments, if this is `Nat -> … -> Nat` once its variables are `Nat`.
    pub fn first_order_arity(&self) -> Option<usize> {
        let (arguments, _) = self.spine();
        arguments.iter().all(|from| !from.is_function()).then_some(arguments.len())
    }

    pub fn is_function(&self) -> bool {
        matches!(self, SimpleType::Arrow(..))
    }

    /// The types of all the arguments, and of what comes out.
    pub fn spine(&self) -> (Vec<&SimpleType>, &SimpleType) {
        let (mut arguments, mut ty) = (Vec::new(), self);
        while let SimpleType::Arrow(from, to) = ty {
            arguments.push(&**from);
            ty = to;
        }
        (arguments, ty)
    }

    /// Every type in this one from the left, itself first.
    pub fn subtypes(&self) -> impl Iterator<Item = &SimpleType> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            match next {
                SimpleType::Arrow(from, to) => pending.extend([&**to, from]),
                SimpleType::Tuple(parts) | SimpleType::Variant(_, parts) => {
                    pending.extend(parts.iter().rev())
                }
                _ => {}
            }
            Some(next)
        })
    }

    /// Replaces each variable for which `image` has a type.
    pub fn subst(&self, image: &impl Fn(usize) -> Option<SimpleType>) -> SimpleType {
        let all = |types: &[SimpleType]| types.iter().map(|ty| ty.subst(image)).collect();
        crate::deep(|| match self {
            SimpleType::Nat | SimpleType::Int | SimpleType::Opaque(_) => self.clone(),
            SimpleType::Var(var) => image(*var).unwrap_or(SimpleType::Var(*var)),
            SimpleType::Arrow(from, to) => SimpleType::arrow(from.subst(image), to.subst(image)),
            SimpleType::Tuple(parts) => SimpleType::Tuple(all(parts)),
            SimpleType::Variant(id, arguments) => SimpleType::Variant(*id, all(arguments)),
        })
    }
}

impl TermKind {
    /// The immediate subterms from the left, each with the number of variables that are bound around it.
    pub fn children(&self) -> Vec<(&Term, usize)> {
        match self {
            TermKind::Var(..) | TermKind::Num(_) | TermKind::Def(..) => vec![],
            TermKind::Succ(t) | TermKind::Pred(t) | TermKind::Tick(_, t) => vec![(t, 0)],
            TermKind::Lam(_, t) | TermKind::Fix(_, t) => vec![(t, 1)],
            TermKind::App(t, u, _) | TermKind::Prim(_, t, u) => vec![(t, 0), (u, 0)],
            TermKind::Ifz(t, u, v) => vec![(t, 0), (u, 0), (v, 0)],
            TermKind::ByValue(term) => match term {
                ByValue::Const(..) | ByValue::Spend | ByValue::Raise(_) => vec![],
                ByValue::Make(_, fields, _) => fields.iter().map(|field| (field, 0)).collect(),
                ByValue::Call(t, u, _) => vec![(t, 0), (u, 0)],
                ByValue::Case(_, names, t, rest) => vec![(t, names.len()), (rest, 0)],
                ByValue::Instance(t, _) => vec![(t, 0)],
            },
        }
    }
}

impl Term {
    pub fn new(kind: TermKind, span: Span) -> Term {
        Term { kind: Arc::new(kind), span }
    }

    /// Every subterm, this one first. Definitions are not entered.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.kind.children().into_iter().rev().map(|(child, _)| child));
            Some(next)
        })
    }

    /// The paper's size, with the definitions `defs` written out.
    pub fn size(&self, defs: &Defs) -> u64 {
        let own = |term: &Term| match &*term.kind {
            TermKind::Def(id, _) => defs[*id].size,
            TermKind::Succ(_) | TermKind::Pred(_) | TermKind::Prim(..) => 2,
            _ => 1,
        };
        self.subterms().map(own).fold(0, u64::saturating_add)
    }

    /// The same term with `f` applied to each of its types.
    pub fn retyped(&self, f: &impl Fn(&SimpleType) -> SimpleType) -> Term {
        self.map(|part| crate::deep(|| part.retyped(f)), f)
    }

    /// The same former, with `go` applied to each immediate subterm and `f` to each of its own types.
    pub fn map(&self, mut go: impl FnMut(&Term) -> Term, f: &impl Fn(&SimpleType) -> SimpleType) -> Term {
        let kind = match &*self.kind {
            TermKind::Var(..) | TermKind::Num(_) => return self.clone(),
            TermKind::Def(def, types) => TermKind::Def(*def, types.iter().map(f).collect()),
            TermKind::Succ(t) => TermKind::Succ(go(t)),
            TermKind::Pred(t) => TermKind::Pred(go(t)),
            TermKind::Lam(name, t) => TermKind::Lam(name.clone(), go(t)),
            TermKind::Fix(name, t) => TermKind::Fix(name.clone(), go(t)),
            TermKind::App(t, u, ty) => TermKind::App(go(t), go(u), f(ty)),
            TermKind::Ifz(t, u, v) => TermKind::Ifz(go(t), go(u), go(v)),
            TermKind::Prim(op, t, u) => TermKind::Prim(*op, go(t), go(u)),
            TermKind::Tick(n, t) => TermKind::Tick(n.clone(), go(t)),
            TermKind::ByValue(term) => TermKind::ByValue(match term {
                ByValue::Spend | ByValue::Raise(_) => return self.clone(),
                ByValue::Const(value, ty) => ByValue::Const(value.clone(), f(ty)),
                ByValue::Make(tag, fields, ty) => ByValue::Make(*tag, fields.iter().map(go).collect(), f(ty)),
                ByValue::Call(t, u, ty) => ByValue::Call(go(t), go(u), f(ty)),
                ByValue::Case(tag, names, t, rest) => ByValue::Case(*tag, names.clone(), go(t), go(rest)),
                ByValue::Instance(t, types) => {
                    ByValue::Instance(go(t), types.iter().map(|(var, ty)| (*var, f(ty))).collect())
                }
            }),
        };
        Term::new(kind, self.span)
    }
}
