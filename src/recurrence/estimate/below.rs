//! Inequalities with sketches of their proofs, and the ways to combine them.

use crate::index::{Cond, Index, Node, Op, Rel, Sequent, Subst};
use crate::solve::witness::Law;
use crate::solve::{Outline, Sketch, Theorem};
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone)]
pub struct Below {
    pub low: Index,
    pub high: Index,
    /// It refutes `high < low`, together with what is known where it stands.
    pub proof: Sketch,
}

pub fn at_most(low: Index, high: Index) -> Cond {
    Cond::new(low, Rel::Le, high)
}

/// Proves `cond` from `known` by a search.
pub fn search(cond: &Cond, known: &[Cond]) -> Sketch {
    Sketch::Search([known, &[cond.negated()]].concat())
}

/// The variable of a general lemma at this position.
pub fn x(position: usize) -> Index {
    Index::var(format!("#x{position:03}"))
}

/// A lemma over the variables [`x`], or any others, that is left to the search.
pub fn general(hypotheses: Vec<Cond>, goal: Cond) -> Rc<Outline> {
    let sequent = Sequent { binders: Vec::new(), hypotheses, goal };
    Rc::new(Outline {
        params: sequent.variables(),
        hypotheses: sequent.hypotheses,
        goal: sequent.goal,
        proof: None,
    })
}

impl Below {
    /// It follows linearly from what is known.
    pub fn plain(low: Index, high: Index) -> Below {
        Below { low, high, proof: Sketch::Linear }
    }

    pub fn same(term: &Index) -> Below {
        Below::plain(term.clone(), term.clone())
    }

    pub fn searched(low: Index, high: Index, known: &[Cond]) -> Below {
        Below { proof: search(&at_most(low.clone(), high.clone()), known), low, high }
    }

    /// It follows linearly from `parts`.
    pub fn from_parts(low: Index, high: Index, parts: impl IntoIterator<Item = Below>) -> Below {
        Below { low, high, proof: parts.into_iter().fold(Sketch::Linear, |then, part| part.granted(then)) }
    }

    /// An instance of a lemma whose goal is an inequality, with `values` for the variables [`x`].
    /// Any other variable stands for itself.
    pub fn instance(lemma: Rc<Outline>, values: &[Index], premises: Vec<Sketch>) -> Below {
        let names = (0..values.len()).filter_map(|position| x(position).as_var().cloned());
        let subst = Subst::of(names.zip(values.iter().cloned()));
        let args = lemma.params.iter().map(|param| Index::var(param.clone()).subst(&subst)).collect();
        let Cond { left: low, right: high, .. } = lemma.goal.subst(&subst);
        Below { low, high, proof: Sketch::Lemma(lemma, args, [premises, vec![Sketch::Linear]].concat()) }
    }

    /// An instance of a theorem whose goal is an inequality.
    pub fn cited(theorem: Theorem, args: Vec<Index>, premises: Vec<Sketch>) -> Below {
        let (_, Cond { left: low, right: high, .. }) = theorem.at(&args);
        let cases = [premises, vec![Sketch::Linear]].concat();
        Below { low, high, proof: Sketch::Cases(Law::Theorem(theorem, args), cases) }
    }

    /// `left op right <= left`, for an operator that never gives more.
    pub fn left_operand(op: Op, left: &Index, right: &Index) -> Below {
        let lemma = general(vec![], at_most(Index::bin(op, x(0), x(1)), x(0)));
        Below::instance(lemma, &[left.clone(), right.clone()], vec![])
    }

    /// The high base is at least 1, by `positive`.
    pub fn power(base: Below, exponent: Below, positive: Sketch) -> Below {
        let args = vec![base.low, exponent.low, base.high, exponent.high];
        Below::cited(Theorem::PowerMonotone, args, vec![base.proof, exponent.proof, positive])
    }

    /// Raises the operands of `term`, and those of the nodes below it that are `inside`. All these
    /// nodes are monotone in each operand that `raise` changes.
    pub fn congruence(
        term: &Index,
        inside: &dyn Fn(&Index) -> bool,
        raise: &mut dyn FnMut(&Index) -> Option<Below>,
    ) -> Option<Below> {
        fn context(
            term: &Index,
            inside: &dyn Fn(&Index) -> bool,
            leaves: &mut BTreeMap<Index, usize>,
        ) -> Index {
            term.map(|child| match child.node() {
                Node::Num(_) => child.clone(),
                _ if inside(child) => context(child, inside, leaves),
                _ => {
                    let next = leaves.len();
                    x(2 * *leaves.entry(child.clone()).or_insert(next))
                }
            })
        }
        let mut leaves = BTreeMap::new();
        let context = context(term, inside, &mut leaves);
        let (mut values, mut raised, mut parts) =
            (vec![Index::zero(); 2 * leaves.len()], Subst::default(), vec![]);
        for (leaf, position) in leaves {
            let part = raise(&leaf)?;
            (values[2 * position], values[2 * position + 1]) = (leaf, part.high.clone());
            if part.low != part.high {
                raised.vars.insert(x(2 * position).as_var()?.clone(), x(2 * position + 1));
                parts.push((at_most(x(2 * position), x(2 * position + 1)), part));
            }
        }
        parts.sort_by(|a, b| a.0.cmp(&b.0));
        let (hypotheses, parts): (Vec<Cond>, Vec<Below>) = parts.into_iter().unzip();
        let lemma = general(hypotheses, at_most(context.clone(), context.subst(&raised)));
        let linear = context.subterms().all(|node| match node.node() {
            Node::Bin(Op::Mul, a, b) => a.as_num().or(b.as_num()).is_some(),
            node => matches!(node, Node::Bin(Op::Add, ..) | Node::Num(_) | Node::Var(_)),
        });
        if linear || parts.is_empty() {
            let Below { low, high, .. } = Below::instance(lemma, &values, vec![]);
            return Some(Below::from_parts(low, high, parts));
        }
        Some(Below::instance(lemma, &values, parts.into_iter().map(|part| part.proof).collect()))
    }

    pub fn cond(&self) -> Cond {
        at_most(self.low.clone(), self.high.clone())
    }

    /// Goes on with `then`, which has this inequality as a fact.
    pub fn granted(self, then: Sketch) -> Sketch {
        if self.low == self.high {
            then
        } else {
            Sketch::Cases(Law::Either(self.cond()), vec![then, self.proof])
        }
    }

    /// `next` starts where this ends, up to the solver's normal form.
    pub fn then(self, next: Below) -> Below {
        match () {
            () if next.low == next.high => Below { high: next.high, ..self },
            () if self.low == self.high => Below { low: self.low, ..next },
            () => Below::from_parts(self.low.clone(), next.high.clone(), [self, next]),
        }
    }
}

/// Whether the node is a sum, a product or a small power.
pub fn is_polynomial(term: &Index) -> bool {
    match term.node() {
        Node::Bin(Op::Pow, _, exponent) => exponent.as_num().is_some_and(|n| *n <= 32u8.into()),
        node => matches!(node, Node::Bin(Op::Add | Op::Mul, ..)),
    }
}
