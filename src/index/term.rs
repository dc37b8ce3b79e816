//! The syntax of index terms.

use num_bigint::BigUint;
use std::collections::BTreeSet;
use std::sync::Arc;

/// The name of a variable, an index function or a definition: any identifier of the source.
pub type Name = Arc<str>;

/// An index term. Cloning shares it.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Index(Arc<Measured>);

#[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Measured {
    node: Node,
    size: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Node {
    Num(BigUint),
    Var(Name),
    /// An index function, or a function variable of a claim. The two never share a name.
    Call(Name, Vec<Index>),
    Apply(Builtin, Index),
    Bin(Op, Index, Index),
    If(Cond, Index, Index),
    /// `sum(a < bound, body)`.
    Sum(Name, Index, Index),
    /// `forest(a, first node, trees, children of a)`. Source only: no sequent holds one.
    Forest(Name, Index, Index, Index),
    /// `_` in a claim. Source only.
    Hole,
    /// The case of an index function that no rule covers. Source only.
    Undefined,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Op {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Pow,
    Min,
    Max,
}

/// A function that the language has. Both logarithms are 0 at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Builtin {
    /// Rounded down.
    Log2,
    /// Rounded up.
    Clog2,
    Fact,
}

impl Builtin {
    pub fn name(self) -> &'static str {
        match self {
            Builtin::Log2 => "log2",
            Builtin::Clog2 => "clog2",
            Builtin::Fact => "fact",
        }
    }

    pub fn named(name: &str) -> Option<Builtin> {
        [Builtin::Log2, Builtin::Clog2, Builtin::Fact].into_iter().find(|builtin| builtin.name() == name)
    }
}

/// A relation between index terms. The source's `>` and `>=` are stored turned round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Rel {
    Eq,
    Ne,
    Lt,
    Le,
}

/// A constraint.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cond {
    pub left: Index,
    pub rel: Rel,
    pub right: Index,
}

/// A quantified variable: a number when `arity` is 0, else any total function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Binder {
    pub name: Name,
    pub arity: usize,
}

impl Binder {
    pub fn number(name: Name) -> Binder {
        Binder { name, arity: 0 }
    }

    pub fn variable(&self) -> Index {
        Index::var(self.name.clone())
    }
}

impl Cond {
    pub fn new(left: Index, rel: Rel, right: Index) -> Cond {
        Cond { left, rel, right }
    }

    /// `1 <= 0`: hypotheses that entail it cannot hold together.
    pub fn absurd() -> Cond {
        Cond::new(Index::one(), Rel::Le, Index::zero())
    }

    pub fn sides(&self) -> [&Index; 2] {
        [&self.left, &self.right]
    }

    pub fn mentions(&self, var: &Name) -> bool {
        self.left.mentions(var) || self.right.mentions(var)
    }

    pub fn free_vars(&self) -> BTreeSet<Name> {
        self.sides().into_iter().flat_map(Index::free_vars).collect()
    }

    pub fn negated(&self) -> Cond {
        let (left, right) = (self.left.clone(), self.right.clone());
        match self.rel {
            Rel::Eq => Cond::new(left, Rel::Ne, right),
            Rel::Ne => Cond::new(left, Rel::Eq, right),
            Rel::Lt => Cond::new(right, Rel::Le, left),
            Rel::Le => Cond::new(right, Rel::Lt, left),
        }
    }

    pub fn map(&self, mut f: impl FnMut(&Index) -> Index) -> Cond {
        Cond::new(f(&self.left), self.rel, f(&self.right))
    }
}

impl Node {
    /// Every term that is built goes through this, so it allocates nothing.
    fn children(&self) -> impl DoubleEndedIterator<Item = &Index> {
        let (fixed, args): ([Option<&Index>; 4], &[Index]) = match self {
            Node::Num(_) | Node::Var(_) | Node::Hole | Node::Undefined => ([None; 4], &[]),
            Node::Call(_, args) => ([None; 4], args),
            Node::Apply(_, a) => ([Some(a), None, None, None], &[]),
            Node::Bin(_, a, b) | Node::Sum(_, a, b) => ([Some(a), Some(b), None, None], &[]),
            Node::If(test, a, b) => ([&test.left, &test.right, a, b].map(Some), &[]),
            Node::Forest(_, a, b, c) => ([Some(a), Some(b), Some(c), None], &[]),
        };
        fixed.into_iter().flatten().chain(args)
    }
}

impl From<Node> for Index {
    fn from(node: Node) -> Index {
        let size = node.children().fold(1, |size: usize, child| size.saturating_add(child.size()));
        Index(Arc::new(Measured { node, size }))
    }
}

/// Constructors build the term as written: none of them simplifies.
impl Index {
    pub fn node(&self) -> &Node {
        &self.0.node
    }

    /// The number of nodes, with shared ones counted each time.
    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn num(n: impl Into<BigUint>) -> Index {
        Node::Num(n.into()).into()
    }

    pub fn zero() -> Index {
        Index::num(0u8)
    }

    pub fn one() -> Index {
        Index::num(1u8)
    }

    pub fn var(name: impl Into<Name>) -> Index {
        Node::Var(name.into()).into()
    }

    pub fn vars(names: &[Name]) -> Vec<Index> {
        names.iter().cloned().map(Index::var).collect()
    }

    pub fn call(name: impl Into<Name>, args: Vec<Index>) -> Index {
        Node::Call(name.into(), args).into()
    }

    pub fn apply(builtin: Builtin, arg: Index) -> Index {
        Node::Apply(builtin, arg).into()
    }

    pub fn bin(op: Op, left: Index, right: Index) -> Index {
        Node::Bin(op, left, right).into()
    }

    /// `self^exponent`, or `self` for the exponent 1.
    pub fn power(&self, exponent: impl Into<BigUint>) -> Index {
        let exponent = Index::num(exponent);
        if exponent == Index::one() { self.clone() } else { Index::bin(Op::Pow, self.clone(), exponent) }
    }

    pub fn cond(test: Cond, yes: Index, no: Index) -> Index {
        Node::If(test, yes, no).into()
    }

    /// `if test = 0 then yes else no`.
    pub fn ifz(test: Index, yes: Index, no: Index) -> Index {
        Index::cond(Cond::new(test, Rel::Eq, Index::zero()), yes, no)
    }

    pub fn sum(var: Name, bound: Index, body: Index) -> Index {
        Node::Sum(var, bound, body).into()
    }

    pub fn as_num(&self) -> Option<&BigUint> {
        match self.node() {
            Node::Num(n) => Some(n),
            _ => None,
        }
    }

    pub fn as_var(&self) -> Option<&Name> {
        match self.node() {
            Node::Var(name) => Some(name),
            _ => None,
        }
    }

    /// The immediate subterms, left to right. The last one of a sum or forest is under its binder.
    pub fn children(&self) -> Vec<&Index> {
        self.node().children().collect()
    }

    /// The same node over new immediate subterms. Binders are left as they are.
    pub fn map(&self, mut f: impl FnMut(&Index) -> Index) -> Index {
        crate::deep(|| match self.node() {
            Node::Num(_) | Node::Var(_) | Node::Hole | Node::Undefined => self.clone(),
            Node::Call(name, args) => Index::call(name.clone(), args.iter().map(f).collect()),
            Node::Apply(builtin, a) => Index::apply(*builtin, f(a)),
            Node::Bin(op, a, b) => Index::bin(*op, f(a), f(b)),
            Node::If(test, a, b) => Index::cond(test.map(&mut f), f(a), f(b)),
            Node::Sum(var, a, b) => Index::sum(var.clone(), f(a), f(b)),
            Node::Forest(var, a, b, c) => Node::Forest(var.clone(), f(a), f(b), f(c)).into(),
        })
    }

    /// Every subterm, this one first.
    pub fn subterms(&self) -> impl Iterator<Item = &Index> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.node().children().rev());
            Some(next)
        })
    }

    /// The names of the functions that are called.
    pub fn calls(&self) -> impl Iterator<Item = &Name> {
        self.subterms().filter_map(|term| match term.node() {
            Node::Call(name, _) => Some(name),
            _ => None,
        })
    }

    pub fn has_hole(&self) -> bool {
        self.subterms().any(|part| *part.node() == Node::Hole)
    }

    pub fn has_test(&self) -> bool {
        self.subterms().any(|part| matches!(part.node(), Node::If(..)))
    }

    /// The free number variables.
    pub fn free_vars(&self) -> BTreeSet<Name> {
        crate::deep(|| {
            let mut children = self.node().children();
            let mut free = BTreeSet::new();
            match self.node() {
                Node::Var(name) => {
                    free.insert(name.clone());
                }
                Node::Sum(var, ..) | Node::Forest(var, ..) => {
                    free = children.next_back().map(Index::free_vars).unwrap_or_default();
                    free.remove(var);
                }
                _ => {}
            }
            free.extend(children.flat_map(Index::free_vars));
            free
        })
    }

    pub fn mentions(&self, var: &Name) -> bool {
        self.free_vars().contains(var)
    }
}

macro_rules! operator {
    ($($operator:ident $method:ident $op:ident),*) => {$(
        impl std::ops::$operator for Index {
            type Output = Index;
            fn $method(self, right: Index) -> Index {
                Index::bin(Op::$op, self, right)
            }
        }
    )*};
}
operator!(Add add Add, Sub sub Sub, Mul mul Mul, Div div Div, Rem rem Mod);

/// Grouped to the left, and 0 if there is no term.
impl std::iter::Sum for Index {
    fn sum<I: Iterator<Item = Index>>(terms: I) -> Index {
        terms.reduce(|a, b| a + b).unwrap_or_else(Index::zero)
    }
}

/// Grouped to the left, and 1 if there is no term.
impl std::iter::Product for Index {
    fn product<I: Iterator<Item = Index>>(terms: I) -> Index {
        terms.reduce(|a, b| a * b).unwrap_or_else(Index::one)
    }
}

/// `base`, or the first of `base1`, `base2`, … that is not taken.
pub fn fresh(base: &str, taken: impl Fn(&str) -> bool) -> Name {
    let mut name = base.to_owned();
    let mut suffix = 0;
    while taken(&name) {
        suffix += 1;
        name = format!("{base}{suffix}");
    }
    name.into()
}
