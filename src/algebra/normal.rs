//! Index terms as polynomials: products are expanded, like terms are collected, and `-`, `/`,
//! `min`, `if` and `sum` are resolved where the facts allow. What is left of them becomes an atom.

use super::facts::{Facts, Test};
use super::poly::Poly;
use super::render::{numeral, render_collected};
use crate::index::{Cond, Index, Name, Node, Op, Rel, fresh};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cell::Cell;

/// About one unit goes for each term of each polynomial that is built.
const FUEL: usize = 200_000;
/// Products with more terms, or of a higher degree, are not expanded.
const MAX_TERMS: usize = 4_000;
const MAX_DEGREE: u32 = 64;
/// Sums of at most this many terms are written out.
const MAX_UNROLLED: u32 = 4;

/// Normalises terms until its fuel is spent, and then leaves them as they are.
pub struct Normaliser {
    fuel: Cell<usize>,
}

impl Normaliser {
    pub fn new() -> Normaliser {
        Normaliser { fuel: Cell::new(FUEL) }
    }

    fn spend(&self, units: usize) -> bool {
        self.fuel.set(self.fuel.get().saturating_sub(units));
        self.fuel.get() > 0
    }

    pub fn facts(&self, hypotheses: &[Cond]) -> Facts {
        hypotheses.iter().fold(Facts::default(), |facts, cond| facts.and(&self.test(cond, &facts)))
    }

    pub fn term(&self, term: &Index, facts: &Facts) -> Index {
        render_collected(&self.poly(term, facts), facts)
    }

    /// A polynomial with the value of `term` wherever `facts` hold and `term` is defined.
    pub fn poly(&self, term: &Index, facts: &Facts) -> Poly {
        if !self.spend(1) {
            return Poly::atom(term.clone());
        }
        let poly = crate::deep(|| match term.node() {
            Node::Num(n) => Poly::constant(n.clone()),
            Node::Call(..) => atom(term.map(|argument| self.term(argument, facts)), facts),
            Node::Apply(builtin, argument) => {
                let argument = self.term(argument, facts);
                let value =
                    argument.as_num().and_then(|n| builtin.apply(n)).filter(|value| value.bits() <= 64);
                value.map_or_else(|| atom(Index::apply(*builtin, argument), facts), Poly::constant)
            }
            Node::Bin(op, left, right) => {
                self.binary(*op, self.poly(left, facts), self.poly(right, facts), facts)
            }
            Node::If(cond, yes, no) => self.conditional(cond, yes, no, facts),
            Node::Sum(var, bound, body) => self.sum(var, bound, body, facts),
            Node::Var(_) | Node::Forest(..) | Node::Hole | Node::Undefined => atom(term.clone(), facts),
        });
        self.spend(poly.terms().len());
        poly
    }

    fn binary(&self, op: Op, left: Poly, right: Poly, facts: &Facts) -> Poly {
        let numerals = left.as_integer().zip(right.as_integer());
        let folded = numerals.and_then(|(a, b)| op.apply(a.to_biguint()?, b.to_biguint()?));
        let known = folded.map(Poly::constant).or_else(|| match op {
            Op::Add => Some(left.plus(&right)),
            Op::Sub => Some(self.difference(&left, &right, facts)),
            Op::Mul => self.product(&left, &right),
            Op::Div | Op::Mod => self.division(op, &left, &right.as_integer()?, facts),
            Op::Pow => self.power(&left, &right),
            Op::Min | Op::Max => Some(extremum(op, &left, &right, facts)),
        });
        known.unwrap_or_else(|| opaque(op, &left, &right, facts))
    }

    fn product(&self, left: &Poly, right: &Poly) -> Option<Poly> {
        let terms = left.terms().len() * right.terms().len();
        let bits = |poly: &Poly| poly.terms().values().map(BigInt::bits).max().unwrap_or(0);
        let small = terms <= MAX_TERMS && left.degree() + right.degree() <= MAX_DEGREE;
        (small && bits(left) + bits(right) <= 1 << 16 && self.spend(terms)).then(|| left.times(right))
    }

    fn difference(&self, left: &Poly, right: &Poly, facts: &Facts) -> Poly {
        let difference = left.minus(right);
        if facts.nonnegative(&difference) {
            return difference;
        }
        if facts.nonnegative(&difference.negated()) {
            return Poly::constant(0);
        }
        if !difference.denominator().is_one() {
            return opaque(Op::Sub, left, right, facts);
        }
        let (left, right) = difference.sides();
        match left.as_atom().map(Index::node) {
            Some(Node::Bin(Op::Sub, first, second)) if self.spend(1) => {
                self.difference(&self.poly(first, facts), &self.poly(second, facts).plus(&right), facts)
            }
            _ => opaque(Op::Sub, &left, &right, facts),
        }
    }

    /// A quotient or remainder by a numeral.
    fn division(&self, op: Op, dividend: &Poly, divisor: &BigInt, facts: &Facts) -> Option<Poly> {
        let choose = |quotient: Poly, remainder: Poly| Some(if op == Op::Div { quotient } else { remainder });
        if !divisor.is_positive() || facts.nonnegative(&dividend.negated().shifted(divisor - 1)) {
            return choose(Poly::constant(0), dividend.clone());
        }
        if dividend.over(divisor).is_integer_valued() {
            return choose(dividend.over(divisor), Poly::constant(0));
        }
        if let (Op::Div, Some(Node::Bin(Op::Div, inner, first))) = (op, dividend.as_atom().map(Index::node)) {
            return Some(atom(inner.clone() / Index::num(first.as_num()? * divisor.magnitude()), facts));
        }
        let multiples = dividend.filter(|_, coefficient| coefficient.is_multiple_of(divisor));
        if multiples.is_zero() || dividend.has_negative_term() || !dividend.denominator().is_one() {
            return None;
        }
        let rest = self.binary(op, dividend.minus(&multiples), Poly::constant(divisor.clone()), facts);
        choose(multiples.over(divisor).plus(&rest), rest)
    }

    fn power(&self, base: &Poly, exponent: &Poly) -> Option<Poly> {
        let repeated = |factor: &Poly, count: &BigInt| {
            let count = count.to_u32().filter(|count| *count <= MAX_DEGREE)?;
            (0..count).try_fold(Poly::constant(1), |product, _| self.product(&product, factor))
        };
        if let Some(count) = exponent.as_integer() {
            return repeated(base, &count);
        }
        let number = base.as_integer()?;
        if number.is_one() {
            return Some(base.clone());
        }
        if number.is_zero() || !exponent.denominator().is_one() {
            return None;
        }
        exponent.terms().iter().try_fold(Poly::constant(1), |product, (monomial, count)| {
            let factor = match monomial.is_empty() {
                true => base.clone(),
                false => opaque(Op::Pow, base, &Poly::monomial(monomial.clone()), &Facts::default()),
            };
            self.product(&product, &repeated(&factor, count)?)
        })
    }

    fn conditional(&self, cond: &Cond, yes: &Index, no: &Index, facts: &Facts) -> Poly {
        let test = self.test(cond, facts);
        if let Some(holds) = facts.decide(&test) {
            return self.poly(if holds { yes } else { no }, facts);
        }
        let (when_yes, when_no) = (facts.and(&test), facts.and(&test.negated()));
        let (yes, no) = (self.poly(yes, &when_yes), self.poly(no, &when_no));
        if yes == no {
            return yes;
        }
        Poly::atom(branch(&test, render_collected(&yes, &when_yes), render_collected(&no, &when_no)))
    }

    fn sum(&self, var: &Name, bound: &Index, body: &Index, facts: &Facts) -> Poly {
        let count = self.poly(bound, facts);
        if let Some(count) = count.as_integer().and_then(|n| n.to_u32()).filter(|n| *n <= MAX_UNROLLED) {
            let terms = (0..count).map(|i| self.poly(&body.with(var, &Index::num(i)), facts));
            return terms.fold(Poly::constant(0), |total, term| total.plus(&term));
        }
        let taken =
            |name: &Name| facts.mentions(name) || bound.mentions(name) || name != var && body.mentions(name);
        let name = fresh(var, |name| taken(&name.into()));
        let counter = Index::var(name.clone());
        let inside = facts.and(&Test::nonnegative(&count.minus(&Poly::atom(counter.clone())).shifted(-1)));
        let body = self.poly(&body.with(var, &counter), &inside);
        let polynomial = body.atoms().into_iter().all(|atom| *atom == counter || !atom.mentions(&name));
        let work = count.terms().len().saturating_pow(body.coefficients(&counter).len() as u32);
        if polynomial && work <= MAX_TERMS && (body.degree() + 1) * count.degree() <= MAX_DEGREE {
            return body.summed(&counter, &count);
        }
        Poly::atom(Index::sum(name, render_collected(&count, facts), render_collected(&body, &inside)))
    }

    /// The constraint in its plainest form: `a - b = 0` is `a <= b`, and `a/2 = 0` is `a <= 1`.
    pub fn test(&self, cond: &Cond, facts: &Facts) -> Test {
        let gap = self.poly(&cond.right, facts).minus(&self.poly(&cond.left, facts));
        let test = match cond.rel {
            Rel::Le => Test::nonnegative(&gap),
            Rel::Lt => Test::nonnegative(&gap.shifted(-1)),
            Rel::Eq | Rel::Ne if gap.is_evidently_nonnegative() => Test::nonnegative(&gap.negated()),
            Rel::Eq | Rel::Ne if gap.negated().is_evidently_nonnegative() => Test::nonnegative(&gap),
            Rel::Eq | Rel::Ne => Test::zero(&gap),
        };
        let test = self.unwrapped(&test, facts).unwrap_or(test);
        if cond.rel == Rel::Ne { test.negated() } else { test }
    }

    /// A bound on one atom, as a test of the atom's parts.
    fn unwrapped(&self, test: &Test, facts: &Facts) -> Option<Test> {
        let Test::Nonnegative(poly) = test else { return None };
        let (atom, slope, most) = poly.as_linear()?;
        if slope.is_positive() {
            return self.unwrapped(&test.negated(), facts).map(|opposite| opposite.negated());
        }
        if most.is_negative() || !self.spend(1) {
            return None;
        }
        let most = numeral(&most);
        let cond = match atom.node() {
            Node::Bin(Op::Sub, left, right) => Cond::new(left.clone(), Rel::Le, right.clone() + most),
            Node::Bin(Op::Div, left, right) if !right.as_num()?.is_zero() => {
                Cond::new(left.clone(), Rel::Lt, right.clone() * (most + Index::one()))
            }
            Node::If(cond, yes, no) => {
                match (yes.as_num()? <= most.as_num()?, no.as_num()? <= most.as_num()?) {
                    (true, false) => cond.clone(),
                    (false, true) => cond.negated(),
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(crate::deep(|| self.test(&cond, facts)))
    }
}

/// `if test then yes else no`, turned round where that avoids `!=`, `<` or `2 <= a`.
pub fn branch(test: &Test, yes: Index, no: Index) -> Index {
    let cond = test.cond();
    if matches!(cond.rel, Rel::Ne | Rel::Lt) || cond.left.as_num().is_some() {
        Index::cond(test.negated().cond(), no, yes)
    } else {
        Index::cond(cond, yes, no)
    }
}

fn atom(term: Index, facts: &Facts) -> Poly {
    facts.fixed(&term).map_or_else(|| Poly::atom(term), Poly::constant)
}

fn opaque(op: Op, left: &Poly, right: &Poly, facts: &Facts) -> Poly {
    atom(Index::bin(op, render_collected(left, facts), render_collected(right, facts)), facts)
}

/// A minimum or maximum, with what both sides share taken out: `min(a, b) + 1`.
fn extremum(op: Op, left: &Poly, right: &Poly, facts: &Facts) -> Poly {
    let difference = left.minus(right);
    for (gap, larger, smaller) in [(&difference, left, right), (&difference.negated(), right, left)] {
        if facts.nonnegative(gap) {
            return if op == Op::Max { larger.clone() } else { smaller.clone() };
        }
    }
    if [left, right].iter().any(|side| side.has_negative_term() || !side.denominator().is_one()) {
        return opaque(op, left, right, facts);
    }
    let (first, second) = difference.sides();
    let shared = left.minus(&first);
    let in_order =
        second.as_integer().is_some() || first.as_integer().is_none() && first.atoms() <= second.atoms();
    shared.plus(&if in_order {
        opaque(op, &first, &second, facts)
    } else {
        opaque(op, &second, &first, facts)
    })
}

/// The normal form of `term`, where nothing is known.
pub fn normalised(term: &Index) -> Index {
    Normaliser::new().term(term, &Facts::default())
}
