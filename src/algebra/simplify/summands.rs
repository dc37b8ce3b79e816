//! Sums with like terms gathered.

use crate::index::{Index, Node, Op};
use num_bigint::BigUint;
use num_traits::{One, Zero};

/// A sum: terms with their coefficients, and a constant.
#[derive(Default)]
pub struct Summands {
    pub terms: Vec<(BigUint, Index)>,
    pub constant: BigUint,
}

impl Summands {
    pub fn of(term: &Index) -> Summands {
        let (mut sum, mut pending) = (Summands::default(), vec![term]);
        while let Some(term) = pending.pop() {
            match term.node() {
                Node::Bin(Op::Add, a, b) => pending.extend([b, a]),
                Node::Num(n) => sum.constant += n,
                Node::Bin(Op::Mul, a, b) if a.as_num().is_some() => {
                    sum.add(a.as_num().cloned().unwrap_or_default(), b)
                }
                _ => sum.add(BigUint::one(), term),
            }
        }
        sum
    }

    pub fn add(&mut self, times: BigUint, term: &Index) {
        match self.terms.iter_mut().find(|(_, other)| other == term) {
            Some((count, _)) => *count += times,
            None => self.terms.push((times, term.clone())),
        }
    }

    /// Takes what the two have in common from both.
    pub fn cancel(&mut self, other: &mut Summands) {
        let take = |a: &mut BigUint, b: &mut BigUint| {
            let common = (&*a).min(b).clone();
            *a -= &common;
            *b -= common;
        };
        take(&mut self.constant, &mut other.constant);
        for (count, term) in &mut self.terms {
            if let Some((same, _)) = other.terms.iter_mut().find(|(_, other)| other == term) {
                take(count, same);
            }
        }
    }

    pub fn index(self) -> Index {
        let scaled =
            |(count, term): (BigUint, Index)| if count.is_one() { term } else { Index::num(count) * term };
        let terms = self.terms.into_iter().filter(|(count, _)| !count.is_zero()).map(scaled);
        let constant = (!self.constant.is_zero()).then(|| Index::num(self.constant));
        terms.chain(constant).sum()
    }
}
