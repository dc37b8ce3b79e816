//! Operands with operators between them, as either front end reads them.

use super::{Index, Op};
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
