//! Index terms as source text that parses back to the same term.

use super::{Binder, Cond, Index, Node, Op, Rel};
use itertools::Itertools;
use std::fmt::{self, Debug, Display, Formatter};

const SUM: u8 = 1;
const PRODUCT: u8 = 2;
const POWER: u8 = 3;
const ATOM: u8 = 4;

impl Op {
    /// How tightly it binds.
    pub(super) fn strength(self) -> u8 {
        match self {
            Op::Add | Op::Sub => SUM,
            Op::Mul | Op::Div | Op::Mod => PRODUCT,
            Op::Pow => POWER,
            Op::Min | Op::Max => ATOM,
        }
    }
}

/// A term in a place that needs at least this binding strength.
struct At<'a>(u8, &'a Index);

impl Display for At<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let strength = match self.1.node() {
            Node::If(..) => 0,
            Node::Bin(op, ..) => op.strength(),
            _ => ATOM,
        };
        if strength < self.0 { write!(f, "({})", self.1) } else { write!(f, "{}", self.1) }
    }
}

impl Display for Index {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        crate::deep(|| match self.node() {
            Node::Num(n) => write!(f, "{n}"),
            Node::Var(name) => write!(f, "{name}"),
            Node::Call(name, args) => write!(f, "{name}({})", args.iter().format(", ")),
            Node::Apply(builtin, a) => write!(f, "{}({a})", builtin.name()),
            Node::Bin(op, a, b) => match op {
                Op::Add => write!(f, "{} + {}", At(SUM, a), At(PRODUCT, b)),
                Op::Sub => write!(f, "{} - {}", At(SUM, a), At(PRODUCT, b)),
                Op::Mul if matches!(a.node(), Node::Bin(Op::Div | Op::Mod, ..)) => {
                    write!(f, "({a})*{}", At(POWER, b))
                }
                Op::Mul => write!(f, "{}*{}", At(PRODUCT, a), At(POWER, b)),
                Op::Div => write!(f, "{}/{}", At(PRODUCT, a), At(POWER, b)),
                Op::Mod => write!(f, "{} % {}", At(PRODUCT, a), At(POWER, b)),
                Op::Pow => write!(f, "{}^{}", At(ATOM, a), At(ATOM, b)),
                Op::Min => write!(f, "min({a}, {b})"),
                Op::Max => write!(f, "max({a}, {b})"),
            },
            Node::If(test, yes, no) => write!(f, "if {test} then {} else {no}", At(SUM, yes)),
            Node::Sum(var, bound, body) => write!(f, "sum({var} < {bound}, {body})"),
            Node::Forest(var, first, trees, children) => {
                write!(f, "forest({var}, {first}, {trees}, {children})")
            }
            Node::Hole => write!(f, "_"),
            Node::Undefined => write!(f, "undefined"),
        })
    }
}

impl Debug for Index {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Display for Rel {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Rel::Eq => "=",
            Rel::Ne => "!=",
            Rel::Lt => "<",
            Rel::Le => "<=",
        })
    }
}

impl Display for Cond {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", At(SUM, &self.left), self.rel, At(SUM, &self.right))
    }
}

impl Display for Binder {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.arity {
            0 => write!(f, "{}", self.name),
            n => write!(f, "{}({})", self.name, vec!["_"; n].join(", ")),
        }
    }
}
