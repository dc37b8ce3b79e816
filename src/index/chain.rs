//! Operands with operators between them, as either front end reads them.

use super::{Cond, Index, Op, Rel};
use std::iter::Peekable;

impl Op {
    /// The operator that is written so. Any other sign is one of multiplication.
    pub fn written(text: &str) -> Op {
        match text {
            "+" => Op::Add,
            "-" | "∸" => Op::Sub,
            "/" => Op::Div,
            "%" => Op::Mod,
            "^" | "**" => Op::Pow,
            _ => Op::Mul,
        }
    }
}

impl Cond {
    /// Two terms, compared by the sign that is written so. Any other sign is one of "at least".
    pub fn written(left: Index, sign: &str, right: Index) -> Cond {
        match sign {
            "=" | "==" => Cond::new(left, Rel::Eq, right),
            "!=" | "<>" | "≠" => Cond::new(left, Rel::Ne, right),
            "<" => Cond::new(left, Rel::Lt, right),
            ">" => Cond::new(right, Rel::Lt, left),
            "<=" | "≤" | "⩽" => Cond::new(left, Rel::Le, right),
            _ => Cond::new(right, Rel::Le, left),
        }
    }
}

impl Index {
    /// This term, followed by each operator and its right operand. Only `^` groups to the right.
    pub fn chain(self, links: Vec<(Op, Index)>) -> Index {
        climb(self, &mut links.into_iter().peekable(), 0)
    }
}

/// Applies to `left` the links that bind at least as tightly as `least`.
fn climb(mut left: Index, links: &mut Peekable<impl Iterator<Item = (Op, Index)>>, least: u8) -> Index {
    while let Some((op, right)) = links.next_if(|(op, _)| op.strength() >= least) {
        let right = crate::deep(|| climb(right, links, op.strength() + u8::from(op != Op::Pow)));
        left = Index::bin(op, left, right);
    }
    left
}
