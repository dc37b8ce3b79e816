//! The types of dℓPCF, and claims.

use super::{DefId, Resource, SimpleType, Span};
use crate::index::{Binder, Cond, Index, Name, Subst};
use itertools::Itertools;
use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

/// A basic type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Ground(Ground),
    Arrow(Arc<Modal>, Arc<Type>),
}

/// The type of a value that is no function.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ground {
    /// `Nat[I, J]`; `Nat[I]` has the same term twice.
    Nat(Index, Index),
}

/// A modal type, `[var < count] ty`. There is a `var` only when `ty` mentions it or has a hole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Modal {
    pub var: Option<Name>,
    pub count: Index,
    pub ty: Type,
}

/// `forall binders where conditions. ty weight weight`, and then any `bounds`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub binders: Vec<Binder>,
    pub conditions: Vec<Cond>,
    pub ty: Type,
    pub weight: Index,
    /// On the steps and ticks of the term applied to numerals. They are no part of the judgement.
    pub bounds: Vec<(Resource, Index)>,
}

/// `by tree node < nodes calls calls : ty`.
#[derive(Clone, Debug)]
pub struct TreeHint {
    pub span: Span,
    pub node: Name,
    pub nodes: Index,
    pub calls: Index,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Claim {
    /// Unique among the claims of a file.
    pub name: Name,
    pub def: DefId,
    pub span: Span,
    /// `None` for a bare claim. Well scoped, but its shape may differ from the definition's type.
    pub signature: Option<Signature>,
    /// Over the signature's variables or, on a bare claim, the names of the definition's parameters.
    pub decreasing: Vec<Index>,
    pub tree: Option<TreeHint>,
}

impl Type {
    pub fn nat(low: Index, high: Index) -> Type {
        Type::Ground(Ground::Nat(low, high))
    }

    pub fn exactly(value: Index) -> Type {
        Type::nat(value.clone(), value)
    }

    pub fn arrow(modal: Modal, result: Type) -> Type {
        Type::Arrow(Arc::new(modal), Arc::new(result))
    }

    pub fn taking(
        arguments: impl IntoIterator<Item = Modal, IntoIter: DoubleEndedIterator>,
        result: Type,
    ) -> Type {
        arguments.into_iter().rfold(result, |result, modal| Type::arrow(modal, result))
    }

    /// The arguments, and the type of what comes out.
    pub fn spine(&self) -> (Vec<&Modal>, &Ground) {
        let (mut arguments, mut ty) = (Vec::new(), self);
        loop {
            match ty {
                Type::Ground(result) => return (arguments, result),
                Type::Arrow(modal, result) => {
                    arguments.push(&**modal);
                    ty = result;
                }
            }
        }
    }

    /// The bounds of the number that comes out.
    pub fn bounds(&self) -> (&Index, &Index) {
        let Ground::Nat(low, high) = self.spine().1;
        (low, high)
    }

    /// The simple type that this one refines.
    pub fn erase(&self) -> SimpleType {
        match self {
            Type::Ground(Ground::Nat(..)) => SimpleType::Nat,
            Type::Arrow(modal, result) => SimpleType::arrow(modal.ty.erase(), result.erase()),
        }
    }

    /// Whether every argument is a number, the same at each use.
    pub fn is_first_order(&self) -> bool {
        self.spine().0.iter().all(|modal| modal.var.is_none() && matches!(modal.ty, Type::Ground(_)))
    }

    /// Every index term, left to right.
    pub fn indices(&self) -> Vec<&Index> {
        let (arguments, Ground::Nat(low, high)) = self.spine();
        let mut all = Vec::new();
        for modal in arguments {
            all.push(&modal.count);
            all.extend(modal.ty.indices());
        }
        all.extend([low, high]);
        all
    }

    pub fn free_vars(&self) -> BTreeSet<Name> {
        let (arguments, Ground::Nat(low, high)) = self.spine();
        let mut free = &low.free_vars() | &high.free_vars();
        for modal in arguments {
            free.extend(modal.count.free_vars());
            free.extend(modal.ty.free_vars().into_iter().filter(|name| Some(name) != modal.var.as_ref()));
        }
        free
    }

    pub fn subst(&self, subst: &Subst) -> Type {
        match self {
            Type::Ground(Ground::Nat(low, high)) => Type::nat(low.subst(subst), high.subst(subst)),
            Type::Arrow(modal, result) => {
                let (var, ty) = match &modal.var {
                    None => (None, modal.ty.subst(subst)),
                    Some(var) => {
                        let (var, inner) = subst.under(var, &modal.ty.free_vars());
                        (Some(var), modal.ty.subst(&inner))
                    }
                };
                Type::arrow(Modal { var, count: modal.count.subst(subst), ty }, result.subst(subst))
            }
        }
    }
}

impl Modal {
    /// `[count] ty`.
    pub fn constant(count: Index, ty: Type) -> Modal {
        Modal { var: None, count, ty }
    }

    /// The type of the use numbered `member`.
    pub fn member(&self, member: &Index) -> Type {
        match &self.var {
            Some(var) => self.ty.subst(&Subst::single(var, member.clone())),
            None => self.ty.clone(),
        }
    }
}

impl Type {
    /// Applies `f` to each index term from the left. If `once`, `Nat[I]` counts as one term.
    pub fn map(&self, once: bool, f: &mut dyn FnMut(&Index) -> Index) -> Type {
        crate::deep(|| match self {
            Type::Ground(Ground::Nat(low, high)) if once && low == high => Type::exactly(f(low)),
            Type::Ground(Ground::Nat(low, high)) => Type::nat(f(low), f(high)),
            Type::Arrow(modal, result) => {
                let modal =
                    Modal { var: modal.var.clone(), count: f(&modal.count), ty: modal.ty.map(once, f) };
                Type::arrow(modal, result.map(once, f))
            }
        })
    }
}

impl Signature {
    /// With no condition and no bound.
    pub fn new(binders: Vec<Binder>, ty: Type, weight: Index) -> Signature {
        Signature { binders, conditions: Vec::new(), ty, weight, bounds: Vec::new() }
    }

    /// Applies `f` to each of [`Signature::indices`], in that order.
    pub fn map(&self, mut f: impl FnMut(&Index) -> Index) -> Signature {
        self.map_with(false, &mut f)
    }

    /// As [`Signature::map`], but `Nat[I]` counts as one term and stays exact.
    pub fn map_exact(&self, mut f: impl FnMut(&Index) -> Index) -> Signature {
        self.map_with(true, &mut f)
    }

    fn map_with(&self, once: bool, f: &mut dyn FnMut(&Index) -> Index) -> Signature {
        let conditions = self.conditions.iter().map(|cond| cond.map(&mut *f)).collect();
        Signature {
            binders: self.binders.clone(),
            conditions,
            ty: self.ty.map(once, f),
            weight: f(&self.weight),
            bounds: self.bounds.iter().map(|(resource, bound)| (*resource, f(bound))).collect(),
        }
    }

    /// The binders that are no functions.
    pub fn numbers(&self) -> impl Iterator<Item = &Binder> {
        self.binders.iter().filter(|binder| binder.arity == 0)
    }

    /// The lookups of a run on numerals: the weight, and the uses of each argument.
    pub fn lookups(&self) -> Index {
        self.ty.spine().0.iter().fold(self.weight.clone(), |all, modal| all + modal.count.clone())
    }

    /// Every index term.
    pub fn indices(&self) -> Vec<&Index> {
        let sides = self.conditions.iter().flat_map(Cond::sides);
        sides
            .chain(self.ty.indices())
            .chain([&self.weight])
            .chain(self.bounds.iter().map(|it| &it.1))
            .collect()
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Type::Ground(Ground::Nat(low, high)) if low == high => write!(f, "Nat[{low}]"),
            Type::Ground(Ground::Nat(low, high)) => write!(f, "Nat[{low}, {high}]"),
            Type::Arrow(modal, result) => write!(f, "{modal} -o {result}"),
        }
    }
}

impl Display for Modal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.var {
            Some(var) => write!(f, "[{var} < {}] ", self.count)?,
            None => write!(f, "[{}] ", self.count)?,
        }
        match self.ty {
            Type::Ground(_) => write!(f, "{}", self.ty),
            Type::Arrow(..) => write!(f, "({})", self.ty),
        }
    }
}

impl Display for Signature {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !self.binders.is_empty() {
            let conditions = if self.conditions.is_empty() { "" } else { " where " };
            write!(
                f,
                "forall {}{conditions}{}. ",
                self.binders.iter().join(" "),
                self.conditions.iter().join(", ")
            )?;
        }
        write!(f, "{} weight {}", self.ty, self.weight)?;
        self.bounds.iter().try_for_each(|(resource, bound)| write!(f, " {} {bound}", resource.text(&[])))
    }
}
