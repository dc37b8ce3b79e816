//! Index terms with the clutter of the rules taken out. Each keeps its value wherever the
//! hypotheses hold, and its shape too: nothing is multiplied out.

use crate::index::{Cond, Index, Name, Node, Op, Rel};
use crate::solve::Sequent;
use crate::syntax::{Modal, Type};
use num_bigint::BigUint;
use num_traits::{One, Zero};

/// Constraints that hold, simplified.
#[derive(Clone, Default)]
pub struct Known(Vec<Cond>);

/// A sum: terms with their coefficients, and a constant.
#[derive(Default)]
struct Linear {
    terms: Vec<(BigUint, Index)>,
    constant: BigUint,
}

impl Linear {
    fn of(term: &Index) -> Linear {
        let (mut linear, mut pending) = (Linear::default(), vec![term]);
        while let Some(term) = pending.pop() {
            match term.node() {
                Node::Bin(Op::Add, a, b) => pending.extend([b, a]),
                Node::Num(n) => linear.constant += n,
                Node::Bin(Op::Mul, a, b) if a.as_num().is_some() => {
                    linear.add(a.as_num().cloned().unwrap_or_default(), b)
                }
                _ => linear.add(BigUint::one(), term),
            }
        }
        linear
    }

    fn add(&mut self, times: BigUint, term: &Index) {
        match self.terms.iter_mut().find(|(_, other)| other == term) {
            Some((count, _)) => *count += times,
            None => self.terms.push((times, term.clone())),
        }
    }

    /// Takes what the two have in common from both.
    fn cancel(&mut self, other: &mut Linear) {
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

    fn index(self) -> Index {
        let scaled =
            |(count, term): (BigUint, Index)| if count.is_one() { term } else { Index::num(count) * term };
        let terms = self.terms.into_iter().filter(|(count, _)| !count.is_zero()).map(scaled);
        let constant = (!self.constant.is_zero()).then(|| Index::num(self.constant));
        terms.chain(constant).reduce(|a, b| a + b).unwrap_or_else(Index::zero)
    }
}

fn is(term: &Index, value: u8) -> bool {
    term.as_num() == Some(&value.into())
}

impl Known {
    /// These constraints and one more, which has been simplified.
    pub fn and(&self, cond: &Cond) -> Known {
        Known([&self.0[..], std::slice::from_ref(cond)].concat())
    }

    pub fn constraints(&self) -> &[Cond] {
        &self.0
    }

    /// Each hypothesis is simplified under those before it, and left out if they imply it.
    pub fn sequent(sequent: &Sequent) -> Sequent {
        let mut known = Known::default();
        for hypothesis in &sequent.hypotheses {
            known.0.extend(known.news(hypothesis));
        }
        Sequent { binders: sequent.binders.clone(), goal: known.cond(&sequent.goal), hypotheses: known.0 }
    }

    /// `cond` simplified, unless it is seen to hold already.
    pub fn news(&self, cond: &Cond) -> Option<Cond> {
        Some(self.cond(cond)).filter(|cond| self.decide(cond) != Some(true))
    }

    pub fn cond(&self, cond: &Cond) -> Cond {
        cond.map(|side| self.index(side))
    }

    pub fn ty(&self, ty: &Type) -> Type {
        crate::deep(|| match ty {
            Type::Nat(low, high) => Type::Nat(self.index(low), self.index(high)),
            Type::Arrow(modal, result) => Type::arrow(self.modal(modal), self.ty(result)),
        })
    }

    pub fn modal(&self, modal: &Modal) -> Modal {
        let inner = modal.var.as_ref().map_or_else(|| self.clone(), |var| self.without(var));
        Modal { var: modal.var.clone(), count: self.index(&modal.count), ty: inner.ty(&modal.ty) }
    }

    pub fn index(&self, term: &Index) -> Index {
        crate::deep(|| match term.node() {
            Node::Bin(op, a, b) => self.binary(*op, self.index(a), self.index(b)),
            Node::If(test, yes, no) => {
                let test = self.cond(test);
                if let Some(holds) = self.decide(&test) {
                    return self.index(if holds { yes } else { no });
                }
                let (yes, no) = (self.and(&test).index(yes), self.and(&test.negated()).index(no));
                if yes == no { yes } else { Index::cond(test, yes, no) }
            }
            Node::Sum(var, bound, body) => self.sum(var, self.index(bound), self.without(var).index(body)),
            Node::Forest(..) => term.clone(),
            _ => term.map(|child| self.index(child)),
        })
    }

    fn without(&self, var: &Name) -> Known {
        Known(
            self.0
                .iter()
                .filter(|cond| !cond.left.mentions(var) && !cond.right.mentions(var))
                .cloned()
                .collect(),
        )
    }

    fn sum(&self, var: &Name, bound: Index, body: Index) -> Index {
        match body.node() {
            _ if is(&bound, 0) || !body.mentions(var) => self.binary(Op::Mul, bound, body),
            _ if is(&bound, 1) => self.index(&body.with(var, &Index::zero())),
            // One use of each member: a member is used once if it is below the bound.
            Node::If(Cond { left, rel: Rel::Eq, right }, yes, no)
                if right.as_var() == Some(var) && !left.mentions(var) && !yes.mentions(var) && is(no, 0) =>
            {
                Index::cond(Cond::new(left.clone(), Rel::Lt, bound), yes.clone(), Index::zero())
            }
            _ => Index::sum(var.clone(), bound, body),
        }
    }

    fn binary(&self, op: Op, a: Index, b: Index) -> Index {
        let numbers = a.as_num().zip(b.as_num()).and_then(|(a, b)| op.apply(a.clone(), b.clone()));
        // A large power reads better as it stands.
        if let Some(value) = numbers.filter(|value| op != Op::Pow || value.bits() <= 16) {
            return Index::num(value);
        }
        match (op, a.node(), b.node()) {
            (Op::Add, ..) => self.restore(Linear::of(&(a + b))),
            (Op::Sub, Node::Bin(Op::Sub, whole, part), Node::Num(_)) if part.as_num().is_some() => {
                whole.clone() - self.binary(Op::Add, part.clone(), b)
            }
            (Op::Sub, ..) => {
                let (mut left, mut right) = (Linear::of(&a), Linear::of(&b));
                left.cancel(&mut right);
                let (left, right) = (left.index(), right.index());
                if is(&left, 0) || is(&right, 0) { left } else { left - right }
            }
            (Op::Mul, ..) if is(&a, 0) || is(&b, 1) => a,
            (Op::Mul, ..) if is(&b, 0) || is(&a, 1) => b,
            (Op::Mul, Node::Num(_), Node::Bin(Op::Mul, count, term)) if count.as_num().is_some() => {
                self.binary(Op::Mul, a, count.clone()) * term.clone()
            }
            (Op::Mul, _, Node::Num(_)) if a.as_num().is_none() => self.binary(Op::Mul, b, a),
            (Op::Div | Op::Pow, ..) if is(&b, 1) => a,
            (Op::Min | Op::Max, ..)
                if self.decide(&Cond::new(a.clone(), Rel::Le, b.clone())) == Some(true) =>
            {
                if op == Op::Min {
                    a
                } else {
                    b
                }
            }
            (Op::Min | Op::Max, ..)
                if self.decide(&Cond::new(b.clone(), Rel::Le, a.clone())) == Some(true) =>
            {
                if op == Op::Min {
                    b
                } else {
                    a
                }
            }
            _ => Index::bin(op, a, b),
        }
    }

    /// The sum, with `(a - 1) + 1` as `a` where `a` is known to be positive.
    fn restore(&self, mut sum: Linear) -> Index {
        let mut restored = Linear::default();
        for (count, term) in sum.terms {
            match term.node() {
                Node::Bin(Op::Sub, whole, part)
                    if count.is_one()
                        && part.as_num().is_some_and(|n| *n <= sum.constant && *n <= self.least(whole)) =>
                {
                    sum.constant -= part.as_num().cloned().unwrap_or_default();
                    restored.add(count, whole);
                }
                _ => restored.add(count, &term),
            }
        }
        Linear { constant: sum.constant, ..restored }.index()
    }

    /// A number that `term` is known to reach.
    fn least(&self, term: &Index) -> BigUint {
        let stated = self.0.iter().filter_map(|Cond { left, rel, right }| match (left.as_num(), rel) {
            (Some(n), Rel::Le | Rel::Eq) if right == term => Some(n.clone()),
            (Some(n), Rel::Lt) if right == term => Some(n + 1u8),
            (_, Rel::Ne) if left == term && is(right, 0) => Some(BigUint::one()),
            _ => None,
        });
        stated.chain([Linear::of(term).constant]).max().unwrap_or_default()
    }

    /// Whether a simplified constraint holds, where that is plain to see.
    fn decide(&self, cond: &Cond) -> Option<bool> {
        let holds = |cond: &Cond| {
            let Cond { left, rel, right } = cond;
            let below = |a: &Index, b: &Index| a.as_num().is_some_and(|n| *n < self.least(b));
            self.0.contains(cond)
                || match rel {
                    Rel::Eq => left == right,
                    Rel::Ne => below(left, right) || below(right, left),
                    Rel::Lt => below(left, right),
                    Rel::Le => left == right || left.as_num().is_some_and(|n| *n <= self.least(right)),
                }
        };
        if holds(cond) { Some(true) } else { holds(&cond.negated()).then_some(false) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::index::{Equations, Evaluator, Valuation};
    use crate::syntax::testing::{cond, index};

    #[test]
    fn clutter_goes_and_shape_stays() {
        for (known, term, simple) in [
            ("0 < a", "2*(a - 1) + 1 + 1", "2*(a - 1) + 2"),
            ("0 < a", "(1 + 0) * (a - 1 + 1) + if a = 0 then 5 else 0", "a"),
            ("0 < b", "a - 1 + 1", "a - 1 + 1"),
            ("0 < b", "1 + if a = 0 then 0 else (a - 1 + 1) * 1", "(if a = 0 then 0 else a) + 1"),
            ("0 < b", "a - 1 - 1 + sum(k < b, 2) + (b + 3 - 1)", "a - 2 + 3*b + 2"),
            ("0 < b", "sum(k < a, if j = k then 1 else 0)", "if j < a then 1 else 0"),
            ("0 < a", "sum(a < b, a - 1 + 1)", "sum(a < b, a - 1 + 1)"),
        ] {
            assert_eq!(Known::default().and(&cond(known)).index(&index(term)).to_string(), simple);
        }
    }

    fn random(rng: &mut fastrand::Rng, depth: u8) -> Index {
        let ops = [Op::Add, Op::Add, Op::Add, Op::Sub, Op::Sub, Op::Mul, Op::Div, Op::Mod, Op::Min, Op::Max];
        match if depth == 0 { rng.u8(..2) } else { rng.u8(..10) } {
            0 => Index::num(rng.u8(..3)),
            1 => Index::var(["a", "b"][rng.usize(..2)]),
            2 => Index::cond(constraint(rng, 0), random(rng, depth - 1), random(rng, depth - 1)),
            3 => Index::sum("b".into(), random(rng, 0), random(rng, depth - 1)),
            _ => Index::bin(ops[rng.usize(..ops.len())], random(rng, depth - 1), random(rng, depth - 1)),
        }
    }

    fn constraint(rng: &mut fastrand::Rng, depth: u8) -> Cond {
        Cond::new(
            random(rng, depth),
            [Rel::Eq, Rel::Ne, Rel::Lt, Rel::Le][rng.usize(..4)],
            random(rng, depth),
        )
    }

    #[test]
    fn a_simplified_sequent_says_the_same() {
        let (mut rng, equations) = (fastrand::Rng::with_seed(7), Equations::default());
        for _ in 0..3_000 {
            let hypotheses = vec![constraint(&mut rng, 0), constraint(&mut rng, 1)];
            let raw = Sequent { binders: Vec::new(), hypotheses, goal: constraint(&mut rng, 3) };
            let simple = Known::sequent(&raw);
            for point in 0..16u8 {
                let values =
                    Valuation::from([("a".into(), (point / 4).into()), ("b".into(), (point % 4).into())]);
                let mut evaluator = Evaluator::new(&equations, 100_000);
                let [before, after] = [&raw, &simple].map(|sequent| {
                    let applies =
                        sequent.hypotheses.iter().all(|cond| evaluator.holds(cond, &values).unwrap());
                    applies.then(|| {
                        [&sequent.goal.left, &sequent.goal.right].map(|side| evaluator.eval(side, &values))
                    })
                });
                assert_eq!(before, after, "{raw} became {simple}");
            }
        }
    }
}
