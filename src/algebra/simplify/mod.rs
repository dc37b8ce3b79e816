//! Index terms with the clutter of the rules taken out. Each keeps its value wherever the
//! hypotheses hold, and its shape too: nothing is multiplied out.
//!
//! [`simplify`] is the lower layer alone. Inferred equations pass through it, so it decides the text of
//! statements that hand proofs depend on. [`Known`] adds what is for display only.

mod summands;
#[cfg(test)]
mod tests;
mod units;

use crate::core::{Ground, Modal, Type};
use crate::index::{Cond, Index, Name, Node, Op, Rel, Sequent};
use num_bigint::BigUint;
use num_traits::{One, Zero};
use summands::Summands;
pub use units::simplify;

/// Constraints that hold, simplified.
#[derive(Clone, Default)]
pub struct Known {
    facts: Vec<Cond>,
}

/// The most cases into which a side condition is split.
const MOST_CASES: usize = 6;

/// The test of the first `if` among the terms of a sum.
fn first_test(sum: &Index) -> Option<Cond> {
    Summands::of(sum).terms.iter().find_map(|(_, term)| match term.node() {
        Node::If(test, ..) => Some(test.clone()),
        _ => None,
    })
}

/// The negation, with `0 < a` for `a != 0` as in the rule for `ifz`.
fn opposite(cond: &Cond) -> Cond {
    match cond.rel {
        Rel::Eq if is(&cond.right, 0) => Cond::new(Index::zero(), Rel::Lt, cond.left.clone()),
        _ => cond.negated(),
    }
}

fn is(term: &Index, value: u8) -> bool {
    term.as_num() == Some(&value.into())
}

impl Known {
    /// These constraints and one more, which has been simplified.
    pub fn and(&self, cond: &Cond) -> Known {
        Known { facts: [&self.facts[..], std::slice::from_ref(cond)].concat() }
    }

    /// The sequent simplified, and the same split into one for each way through the `if`s of its
    /// goal, where those are few. A hypothesis that the earlier ones imply is left out.
    pub fn sequent(sequent: &Sequent) -> (Sequent, Vec<Sequent>) {
        let mut known = Known::default();
        for hypothesis in &sequent.hypotheses {
            known.facts.extend(known.news(hypothesis));
        }
        let state = |known: &Known| Sequent {
            binders: sequent.binders.clone(),
            hypotheses: known.facts.clone(),
            goal: known.cond(&sequent.goal),
        };
        let (whole, mut cases, mut pending) = (state(&known), Vec::new(), vec![known]);
        while let Some(known) = pending.pop() {
            let case = state(&known);
            match first_test(&case.goal.left).or_else(|| first_test(&case.goal.right)) {
                Some(_) if cases.len() + pending.len() + 2 > MOST_CASES => return (whole, Vec::new()),
                Some(test) => pending.extend([known.and(&opposite(&test)), known.and(&test)]),
                None => cases.push(case),
            }
        }
        (whole, if cases.len() > 1 { cases } else { Vec::new() })
    }

    /// `cond` simplified, unless it is seen to hold already.
    pub fn news(&self, cond: &Cond) -> Option<Cond> {
        Some(self.test(cond)).filter(|cond| self.decide(cond) != Some(true))
    }

    pub fn cond(&self, cond: &Cond) -> Cond {
        cond.map(|side| self.index(side))
    }

    /// A constraint simplified, with `c` in the place of `0 < (if c then 1 else 0)` and the like.
    fn test(&self, cond: &Cond) -> Cond {
        let Cond { left, rel, right } = self.cond(cond);
        let chosen = |choice: &Index, with: &dyn Fn(Index) -> Cond| {
            let Node::If(test, yes, no) = choice.node() else { return None };
            match (self.decide(&with(yes.clone()))?, self.decide(&with(no.clone()))?) {
                (true, false) => Some(test.clone()),
                (false, true) => Some(opposite(test)),
                _ => None,
            }
        };
        chosen(&left, &|value| Cond::new(value, rel, right.clone()))
            .or_else(|| chosen(&right, &|value| Cond::new(left.clone(), rel, value)))
            .unwrap_or(Cond { left, rel, right })
    }

    pub fn ty(&self, ty: &Type) -> Type {
        crate::deep(|| match ty {
            Type::Ground(Ground::Nat(low, high)) => Type::nat(self.index(low), self.index(high)),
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
                let test = self.test(test);
                if let Some(holds) = self.decide(&test) {
                    return self.index(if holds { yes } else { no });
                }
                let (yes, no) = (self.and(&test).index(yes), self.and(&opposite(&test)).index(no));
                self.choice(test, yes, no)
            }
            Node::Sum(var, bound, body) => self.sum(var, self.index(bound), self.without(var).index(body)),
            Node::Forest(..) => term.clone(),
            _ => term.map(|child| self.index(child)),
        })
    }

    fn without(&self, var: &Name) -> Known {
        Known { facts: self.facts.iter().filter(|cond| !cond.mentions(var)).cloned().collect() }
    }

    /// `if test then yes else no`, or `no` alone where that is right in both cases.
    fn choice(&self, test: Cond, yes: Index, no: Index) -> Index {
        let covers = |var| !no.has_test() && self.index(&no.with(var, &test.right)) == yes;
        if yes == no
            || test.rel == Rel::Eq && test.right.as_num().is_some() && test.left.as_var().is_some_and(covers)
        {
            return no;
        }
        Index::cond(test, yes, no)
    }

    /// The sum, with one `if` for all its terms that make the same test.
    fn merge(&self, sum: Summands) -> Summands {
        let mut merged = Summands { terms: Vec::new(), ..sum };
        for (count, term) in sum.terms {
            let same = merged.terms.iter().enumerate().find_map(|(i, (times, other))| {
                match (other.node(), term.node()) {
                    (Node::If(test, a, b), Node::If(again, c, d)) if test == again => {
                        let add = |known: Known, x: &Index, y: &Index| {
                            let [x, y] = [(times, x), (&count, y)]
                                .map(|(n, it)| known.binary(Op::Mul, Index::num(n.clone()), it.clone()));
                            crate::deep(|| known.binary(Op::Add, x, y))
                        };
                        Some((
                            i,
                            self.choice(
                                test.clone(),
                                add(self.and(test), a, c),
                                add(self.and(&opposite(test)), b, d),
                            ),
                        ))
                    }
                    _ => None,
                }
            });
            match same {
                Some((i, both)) => merged.terms[i] = (BigUint::one(), both),
                None => merged.terms.push((count, term)),
            }
        }
        merged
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
        let below =
            |a: &Index, b: &Index| self.decide(&Cond::new(a.clone(), Rel::Le, b.clone())) == Some(true);
        match (op, a.node(), b.node()) {
            (Op::Add, ..) => self.restore(self.merge(Summands::of(&(a + b)))),
            (Op::Sub, Node::Bin(Op::Sub, whole, part), Node::Num(_)) if part.as_num().is_some() => {
                whole.clone() - self.binary(Op::Add, part.clone(), b)
            }
            (Op::Sub, ..) => {
                let (mut left, mut right) = (Summands::of(&a), Summands::of(&b));
                left.cancel(&mut right);
                let (left, right) = (left.index(), right.index());
                if is(&left, 0) || is(&right, 0) { left } else { left - right }
            }
            (Op::Mul, ..) if is(&a, 0) || is(&a, 1) || is(&b, 0) || is(&b, 1) => units::combine(op, &a, &b),
            (Op::Mul, Node::Num(_), Node::Bin(Op::Mul, count, term)) if count.as_num().is_some() => {
                self.binary(Op::Mul, a, count.clone()) * term.clone()
            }
            (Op::Mul, _, Node::Num(_)) if a.as_num().is_none() => self.binary(Op::Mul, b, a),
            (Op::Min, ..) if below(&a, &b) => a,
            (Op::Max, ..) if below(&a, &b) => b,
            (Op::Min, ..) if below(&b, &a) => b,
            (Op::Max, ..) if below(&b, &a) => a,
            (Op::Pow, Node::Num(_), Node::Num(_)) if !is(&b, 1) => Index::bin(op, a, b),
            _ => units::combine(op, &a, &b),
        }
    }

    /// The sum, with `(a - 1) + 1` as `a` where `a` is known to be positive.
    fn restore(&self, mut sum: Summands) -> Index {
        let mut restored = Summands::default();
        for (count, term) in sum.terms {
            match term.node() {
                Node::Bin(Op::Sub, whole, part)
                    if !count.is_zero() && part.as_num().is_some_and(|n| *n <= self.least(whole)) =>
                {
                    let part = part.as_num().cloned().unwrap_or_default();
                    let regained = (&sum.constant / &count).min(part.clone());
                    sum.constant -= &regained * &count;
                    let left = if part == regained {
                        whole.clone()
                    } else {
                        whole.clone() - Index::num(part - regained)
                    };
                    restored.add(count, &left);
                }
                _ => restored.add(count, &term),
            }
        }
        Summands { constant: sum.constant, ..restored }.index()
    }

    /// A number that `term` is known to reach.
    fn least(&self, term: &Index) -> BigUint {
        let stated = self.facts.iter().filter_map(|Cond { left, rel, right }| match (left.as_num(), rel) {
            (Some(n), Rel::Le | Rel::Eq) if right == term => Some(n.clone()),
            (Some(n), Rel::Lt) if right == term => Some(n + 1u8),
            (Some(n), Rel::Lt) => match right.node() {
                Node::Bin(Op::Sub, whole, part) if whole == term => part.as_num().map(|part| n + part + 1u8),
                _ => None,
            },
            (_, Rel::Ne) if left == term && is(right, 0) => Some(BigUint::one()),
            _ => None,
        });
        stated.chain([Summands::of(term).constant]).max().unwrap_or_default()
    }

    /// Whether a simplified constraint holds, where that is plain to see.
    fn decide(&self, cond: &Cond) -> Option<bool> {
        let holds = |cond: &Cond| {
            let Cond { left, rel, right } = cond;
            let below = |a: &Index, b: &Index| a.as_num().is_some_and(|n| *n < self.least(b));
            self.facts.contains(cond)
                || match rel {
                    Rel::Eq => left == right,
                    Rel::Ne => below(left, right) || below(right, left),
                    Rel::Lt => below(left, right),
                    Rel::Le => left == right || left.as_num().is_some_and(|n| *n <= self.least(right)),
                }
        };
        if holds(cond) {
            Some(true)
        } else {
            (holds(&cond.negated()) || holds(&opposite(cond))).then_some(false)
        }
    }
}
