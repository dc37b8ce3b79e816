//! Light tidying, which keeps the shape of a term.

use crate::index::{Index, Node, Op};
use num_traits::{One, Zero};

/// `term` with units dropped and numerals folded, in one pass. The result has the value of `term`
/// wherever that has one, so `a - 1 + 1` stays.
pub fn simplify(term: &Index) -> Index {
    let term = term.map(simplify);
    match term.node() {
        Node::Bin(op, left, right) => binary(*op, left, right),
        Node::If(_, yes, no) if yes == no => Some(yes.clone()),
        Node::If(cond, yes, no) => {
            let holds =
                cond.left.as_num().zip(cond.right.as_num()).map(|(left, right)| cond.rel.holds(left, right));
            holds.map(|holds| if holds { yes.clone() } else { no.clone() })
        }
        Node::Sum(_, bound, _) if *bound == Index::zero() => Some(Index::zero()),
        Node::Sum(var, bound, body) if *bound == Index::one() => {
            Some(simplify(&body.with(var, &Index::zero())))
        }
        Node::Sum(var, bound, body) if !body.mentions(var) => Some(combine(Op::Mul, bound, body)),
        _ => None,
    }
    .unwrap_or(term)
}

pub fn combine(op: Op, left: &Index, right: &Index) -> Index {
    crate::deep(|| binary(op, left, right)).unwrap_or_else(|| Index::bin(op, left.clone(), right.clone()))
}

fn binary(op: Op, left: &Index, right: &Index) -> Option<Index> {
    if let (Some(a), Some(b)) = (left.as_num(), right.as_num()) {
        let short = |value: &num_bigint::BigUint| op != Op::Pow || value.bits() <= 64;
        return op.apply(a.clone(), b.clone()).filter(short).map(Index::num);
    }
    let zero = |term: &Index| term.as_num().is_some_and(Zero::is_zero);
    let one = |term: &Index| term.as_num().is_some_and(One::is_one);
    match op {
        Op::Add | Op::Sub | Op::Max if zero(right) => Some(left.clone()),
        Op::Add | Op::Max if zero(left) => Some(right.clone()),
        Op::Sub | Op::Mul | Op::Div | Op::Mod | Op::Min if zero(left) => Some(Index::zero()),
        Op::Mul | Op::Min if zero(right) => Some(Index::zero()),
        Op::Mul | Op::Div | Op::Pow if one(right) => Some(left.clone()),
        Op::Mul if one(left) => Some(right.clone()),
        Op::Min | Op::Max if left == right => Some(left.clone()),
        Op::Add | Op::Sub => offsets(op, left, right),
        _ => None,
    }
}

/// Merges the numerals of `a + 1 + 1`, `1 + (1 + a)`, `a - 1 - 1` and `a + 2 - 1`.
fn offsets(op: Op, left: &Index, right: &Index) -> Option<Index> {
    if op == Op::Add && left.as_num().is_some() {
        return offsets(op, right, left);
    }
    let (outer, Node::Bin(inner_op, first, second)) = (right.as_num()?, left.node()) else { return None };
    let (rest, inner) = match (inner_op, first.as_num()) {
        (Op::Add, Some(inner)) => (second, inner),
        _ => (first, second.as_num()?),
    };
    let (op, amount) = match (*inner_op, op) {
        (Op::Add, Op::Add) | (Op::Sub, Op::Sub) => (op, inner + outer),
        (Op::Add, Op::Sub) if inner >= outer => (Op::Add, inner - outer),
        (Op::Add, Op::Sub) => (Op::Sub, outer - inner),
        _ => return None,
    };
    Some(combine(op, rest, &Index::num(amount)))
}
