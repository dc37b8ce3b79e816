//! Weights and contexts as trees of amounts.
//!
//! The provers' libraries define the same operations, clause for clause. A rule's side condition
//! is whatever they compute there, so the terms built here must be those terms to the letter.
//!
//! | tally of | shape |
//! |---|---|
//! | an environment or a stack | `Pair(usage of the first offer, the rest)` |
//! | one offer (a *usage*) | `Pair(number of uses, detail)` |
//! | detail of `Only` | `Zero` |
//! | detail of `Members` | `Members`: how often each member is used |
//! | detail of `Closure`, `Recursion` | `Pair(weight of all uses, tally of its own environment)` |
//! | detail of `Metered` | the sum of each power of its arguments, in right-nested pairs |

use super::{Derivation, Offer, Slot};
use crate::index::{Cond, Index, Name, Op, Rel, Subst};
use std::sync::Arc;

/// The variable of [`Tally::Members`]. No source name can be spelt so.
pub const MEMBER: &str = "#j";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Tally {
    /// Nothing, of any shape.
    #[default]
    Zero,
    /// The amount 1, which multiplication leaves out.
    Once,
    Amount(Index),
    /// An amount for each value of [`MEMBER`].
    Members(Index),
    Pair(Arc<Tally>, Arc<Tally>),
}

/// The way from the root of a tally to a leaf; `true` goes to the second half of a pair.
pub type Place = Vec<bool>;

/// What a judgement spends: its weight, and its uses of the environment and of the stack.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    pub weight: Tally,
    pub env: Tally,
    pub stack: Tally,
}

impl Tally {
    pub fn pair(first: Tally, second: Tally) -> Tally {
        Tally::Pair(Arc::new(first), Arc::new(second))
    }

    pub fn first(&self) -> Tally {
        match self {
            Tally::Pair(first, _) => (**first).clone(),
            _ => Tally::Zero,
        }
    }

    pub fn second(&self) -> Tally {
        match self {
            Tally::Pair(_, second) => (**second).clone(),
            _ => Tally::Zero,
        }
    }

    /// The environment or stack that has `usage` at `position` and nothing else.
    pub fn at(position: usize, usage: Tally) -> Tally {
        (0..position).fold(Tally::pair(usage, Tally::Zero), |rest, _| Tally::pair(Tally::Zero, rest))
    }

    /// The usage at `position` of an environment or stack.
    pub fn nth(&self, position: usize) -> Tally {
        (0..position).fold(self.clone(), |rest, _| rest.second()).first()
    }

    /// The first `len` usages of a stack.
    pub fn take(&self, len: usize) -> Tally {
        match len {
            0 => Tally::Zero,
            _ => Tally::pair(self.first(), self.second().take(len - 1)),
        }
    }

    /// One use of member `k`: `if j = k then 1 else 0`.
    pub fn member(k: Index) -> Tally {
        Tally::indicator(Rel::Eq, k)
    }

    /// One use of each member below `count`: `if j < count then 1 else 0`.
    pub fn members_below(count: Index) -> Tally {
        Tally::indicator(Rel::Lt, count)
    }

    fn indicator(rel: Rel, right: Index) -> Tally {
        Tally::Members(Index::cond(Cond::new(Index::var(MEMBER), rel, right), Index::one(), Index::zero()))
    }

    /// The index term of a leaf.
    pub fn amount(&self) -> Index {
        match self {
            Tally::Zero | Tally::Pair(..) => Index::zero(),
            Tally::Once => Index::one(),
            Tally::Amount(amount) | Tally::Members(amount) => amount.clone(),
        }
    }

    /// `Zero` is a unit on either side; two leaves give `self + other`.
    pub fn plus(&self, other: &Tally) -> Tally {
        match (self, other) {
            (Tally::Zero, tally) | (tally, Tally::Zero) => tally.clone(),
            (Tally::Pair(a, b), Tally::Pair(c, d)) => crate::deep(|| Tally::pair(a.plus(c), b.plus(d))),
            _ => self.zip(other, &|a, b| a + b),
        }
    }

    /// `count` copies: none for `Zero`, itself for `Once`, else `count * leaf`, and `count` for
    /// the leaf `Once`.
    pub fn times(&self, count: &Tally) -> Tally {
        match (count, self) {
            (Tally::Zero, _) | (_, Tally::Zero) => Tally::Zero,
            (Tally::Once, _) => self.clone(),
            (_, Tally::Once) => Tally::Amount(count.amount()),
            (_, Tally::Pair(a, b)) => crate::deep(|| Tally::pair(a.times(count), b.times(count))),
            _ => self.map(&|amount| count.amount() * amount),
        }
    }

    /// `sum(var < bound, leaf)` at every leaf but `Zero`.
    pub fn sum(&self, var: &Name, bound: &Index) -> Tally {
        self.map(&|amount| Index::sum(var.clone(), bound.clone(), amount))
    }

    /// What `ifz` spends in its branches when the test has type `Nat[low, high]`, and `both` of
    /// them where it may go either way. `Zero` and `Zero` give `Zero`. `Once` and `Once` give
    /// `Once`, unless they may add up.
    fn branch(low: &Index, high: &Index, both: Op, zero: &Tally, succ: &Tally) -> Tally {
        match (zero, succ) {
            (Tally::Zero, Tally::Zero) => Tally::Zero,
            (Tally::Once, Tally::Once) if low == high || both == Op::Max => Tally::Once,
            (Tally::Pair(..), _) | (_, Tally::Pair(..)) => crate::deep(|| {
                Tally::pair(
                    Tally::branch(low, high, both, &zero.first(), &succ.first()),
                    Tally::branch(low, high, both, &zero.second(), &succ.second()),
                )
            }),
            _ => zero.zip(succ, &|a, b| either(low, high, both, a, b)),
        }
    }

    /// [`Tally::branch`] for an environment or a stack. Rule F gives its branches one context, so
    /// where they may use a variable at different types, that context has the uses of both.
    fn branch_slots(low: &Index, high: &Index, slots: &[Slot], zero: &Tally, succ: &Tally) -> Tally {
        let nothing = |zero: &Tally, succ: &Tally| *zero == Tally::Zero && *succ == Tally::Zero;
        let Some((slot, rest)) = slots.split_first().filter(|_| !nothing(zero, succ)) else {
            return Tally::Zero;
        };
        let (count, detail) = match *slot.offer {
            Offer::Only(_) => (Op::Max, Op::Max),
            Offer::Members(_) => (Op::Add, Op::Max),
            Offer::Closure(..) | Offer::Recursion(_) | Offer::Metered(_) => (Op::Add, Op::Add),
        };
        let (a, b) = (zero.first(), succ.first());
        let usage = match nothing(&a, &b) {
            true => Tally::Zero,
            false => Tally::pair(
                Tally::branch(low, high, count, &a.first(), &b.first()),
                Tally::branch(low, high, detail, &a.second(), &b.second()),
            ),
        };
        Tally::pair(
            usage,
            crate::deep(|| Tally::branch_slots(low, high, rest, &zero.second(), &succ.second())),
        )
    }

    fn zip(&self, other: &Tally, f: &impl Fn(Index, Index) -> Index) -> Tally {
        let amount = f(self.amount(), other.amount());
        match (self, other) {
            (Tally::Members(_), _) | (_, Tally::Members(_)) => Tally::Members(amount),
            _ => Tally::Amount(amount),
        }
    }

    /// Applies `f` at every leaf but `Zero`; `Once` becomes an amount.
    pub fn map(&self, f: &impl Fn(Index) -> Index) -> Tally {
        match self {
            Tally::Zero => Tally::Zero,
            Tally::Once | Tally::Amount(_) => Tally::Amount(f(self.amount())),
            Tally::Members(amount) => Tally::Members(f(amount.clone())),
            Tally::Pair(a, b) => crate::deep(|| Tally::pair(a.map(f), b.map(f))),
        }
    }

    pub fn subst(&self, subst: &Subst) -> Tally {
        match self {
            Tally::Once => Tally::Once,
            Tally::Pair(a, b) => crate::deep(|| Tally::pair(a.subst(subst), b.subst(subst))),
            _ => self.map(&|amount| amount.subst(subst)),
        }
    }

    /// Every leaf but `Zero`, left to right.
    pub fn leaves(&self) -> Vec<(Place, &Tally)> {
        let (mut leaves, mut pending) = (Vec::new(), vec![(Place::new(), self)]);
        while let Some((place, tally)) = pending.pop() {
            match tally {
                Tally::Zero => {}
                Tally::Pair(a, b) => {
                    pending.push(([&place[..], &[true]].concat(), b));
                    pending.push(([&place[..], &[false]].concat(), a));
                }
                _ => leaves.push((place, tally)),
            }
        }
        leaves
    }

    pub fn get(&self, place: &[bool]) -> Tally {
        place.iter().fold(self.clone(), |tally, &second| if second { tally.second() } else { tally.first() })
    }

    /// The tally that has `leaf` at `place` and nothing else.
    pub fn placed(place: &[bool], leaf: Tally) -> Tally {
        place.iter().rev().fold(leaf, |tally, &second| match second {
            true => Tally::pair(Tally::Zero, tally),
            false => Tally::pair(tally, Tally::Zero),
        })
    }
}

/// `zero` or `succ`, as a test of type `Nat[low, high]` goes; `both` of them where it may go
/// either way.
pub fn either(low: &Index, high: &Index, both: Op, zero: Index, succ: Index) -> Index {
    if low == high {
        return Index::ifz(low.clone(), zero, succ);
    }
    let unsure = Index::ifz(low.clone(), Index::bin(both, zero.clone(), succ.clone()), succ);
    Index::ifz(high.clone(), zero, unsure)
}

impl Cost {
    pub fn of_weight(weight: Index) -> Cost {
        Cost { weight: Tally::Amount(weight), ..Cost::default() }
    }

    /// The three parts as one tally: `Pair(weight, Pair(env, stack))`.
    pub fn whole(&self) -> Tally {
        Tally::pair(self.weight.clone(), Tally::pair(self.env.clone(), self.stack.clone()))
    }

    pub fn from_whole(whole: &Tally) -> Cost {
        Cost { weight: whole.first(), env: whole.second().first(), stack: whole.second().second() }
    }

    /// Rule F, where `self` is what a test of type `Nat[low, high]` spends.
    pub fn then_branches(&self, (low, high): (&Index, &Index), zero: &Derivation, succ: &Derivation) -> Cost {
        let (a, b) = (&zero.cost, &succ.cost);
        Cost {
            weight: self.weight.plus(&Tally::branch(low, high, Op::Max, &a.weight, &b.weight)),
            env: self.env.plus(&Tally::branch_slots(low, high, &zero.env, &a.env, &b.env)),
            stack: self.stack.plus(&Tally::branch_slots(low, high, &zero.stack, &a.stack, &b.stack)),
        }
    }

    /// Rule L: the usage of the bound variable moves to the stack.
    pub fn abstracted(&self) -> Cost {
        let stack = Tally::pair(self.env.first(), self.stack.clone());
        Cost { weight: self.weight.clone(), env: self.env.second(), stack }
    }

    /// Rule A with an argument that spends `argument` at each use.
    pub fn applied_to_typed(&self, argument: &Cost) -> Cost {
        let count = self.stack.first().first();
        Cost {
            weight: self.weight.plus(&Tally::Once.plus(&argument.weight).times(&count)),
            env: self.env.plus(&argument.env.times(&count)),
            stack: self.stack.second(),
        }
    }

    /// Rule A with an argument that was typed where it was used.
    pub fn applied_to_closure(&self) -> Cost {
        let (count, detail) = (self.stack.first().first(), self.stack.first().second());
        Cost {
            weight: self.weight.plus(&count.plus(&detail.first())),
            env: self.env.plus(&detail.second()),
            stack: self.stack.second(),
        }
    }

    /// Rule A with the variable `position` as its argument.
    pub fn applied_to_variable(&self, position: usize) -> Cost {
        let usage = self.stack.first();
        Cost {
            weight: self.weight.plus(&usage.first()),
            env: self.env.plus(&Tally::at(position, usage)),
            stack: self.stack.second(),
        }
    }

    /// Rule V for the variable `position`, which stands for a term that spends `self`.
    pub fn looked_up(&self, position: usize) -> Cost {
        let usage = Tally::pair(Tally::Once, Tally::pair(self.weight.clone(), self.env.clone()));
        Cost { weight: Tally::Zero, env: Tally::at(position, usage), stack: self.stack.clone() }
    }

    /// What `fix` spends when its body spends `self`.
    pub fn unfolded(&self) -> Cost {
        self.abstracted().applied_to_closure()
    }
}
