//! Polynomials as index terms, the way a person would write them.

use super::facts::Facts;
use super::poly::{Monomial, Poly};
use crate::index::{Builtin, Index, Node, Op};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Pow, Signed};
use std::cmp::Reverse;
use std::collections::BTreeMap;

pub fn numeral(n: &BigInt) -> Index {
    Index::num(n.magnitude().clone())
}

/// `(positive terms - negative terms)/denominator`, highest degree first. It has the value of
/// `poly` wherever that is a natural number.
pub fn render(poly: &Poly) -> Index {
    let numerator = extend(None, poly);
    if poly.denominator().is_one() { numerator } else { numerator / numeral(poly.denominator()) }
}

/// `start`, plus the positive terms of the numerator, minus the negative ones.
fn extend(start: Option<Index>, poly: &Poly) -> Index {
    let mut terms: Vec<_> = poly.terms().iter().collect();
    terms.sort_by_cached_key(|(monomial, _)| rank(monomial));
    let written = |positive: bool| {
        let side = terms.iter().filter(move |(_, coefficient)| coefficient.is_positive() == positive);
        side.map(|(monomial, coefficient)| product(monomial, coefficient.magnitude()))
    };
    written(false).fold(start.into_iter().chain(written(true)).sum(), |rest, term| rest - term)
}

/// As [`render`], but with each call, and each other compound atom if that is shorter, written once,
/// times its coefficient: `(a + 1)*f(a) + (a^2 + a)/2`. `facts` must show that the parts are
/// natural numbers.
pub fn render_collected(poly: &Poly, facts: &Facts) -> Index {
    let is_call = |atom: &Index| atom.calls().next().is_some();
    let by_calls = collected(poly, facts, is_call);
    if poly.terms().len() < 2 || poly.atoms().into_iter().all(|atom| atom.as_var().is_some() || is_call(atom))
    {
        return by_calls;
    }
    std::cmp::min_by_key(by_calls, collected(poly, facts, |atom| atom.as_var().is_none()), Index::size)
}

fn collected(poly: &Poly, facts: &Facts, outside: impl Fn(&Index) -> bool) -> Index {
    let mut groups: BTreeMap<Monomial, Vec<(Monomial, BigInt)>> = BTreeMap::new();
    for (monomial, coefficient) in poly.terms() {
        let (factor, rest) = monomial.clone().into_iter().partition(|(atom, _)| outside(atom));
        groups.entry(factor).or_default().push((rest, coefficient.clone()));
    }
    if groups.keys().all(Monomial::is_empty) {
        return render(poly);
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_cached_key(|(factor, _)| rank(factor));
    let (mut parts, mut rest) = (Vec::new(), Poly::constant(0));
    for (factor, terms) in groups {
        let coefficient = Poly::new(terms, poly.denominator().clone());
        let whole = coefficient.times(&Poly::monomial(factor.clone()));
        if factor.is_empty() || !coefficient.is_integer_valued() || !facts.nonnegative(&coefficient) {
            rest = rest.plus(&whole);
        } else if coefficient.terms().len() == 1 {
            parts.push(render(&whole));
        } else {
            parts.push(factor.iter().fold(render(&coefficient), |left, (atom, n)| left * atom.power(*n)));
        }
    }
    let Some(sum) = parts.into_iter().reduce(|sum, part| sum + part) else { return render(poly) };
    if rest.is_zero() {
        sum
    } else if rest.denominator().is_one() {
        extend(Some(sum), &rest)
    } else if facts.nonnegative(&rest) {
        sum + render(&rest)
    } else {
        render(poly)
    }
}

/// The base and exponent of an atom such as `2^a`.
pub fn as_exponential(atom: &Index) -> Option<(&BigUint, &Index)> {
    match atom.node() {
        Node::Bin(Op::Pow, base, exponent) => Some((base.as_num()?, exponent)),
        _ => None,
    }
}

/// Sorts exponentials first, then by falling degree, then as in a dictionary.
fn rank(monomial: &Monomial) -> impl Ord + use<> {
    let base = |(atom, n): (&Index, &u32)| match atom.node() {
        Node::Bin(Op::Pow, base, _) => base.as_num().map_or(u64::MAX.into(), |base| Pow::pow(base, *n)),
        Node::Apply(Builtin::Fact, _) => u64::MAX.into(),
        _ => BigUint::one(),
    };
    let growth: BigUint = monomial.iter().map(base).product();
    let word: Vec<_> = monomial.iter().map(|(atom, n)| (atom.clone(), Reverse(*n))).collect();
    (Reverse(growth), Reverse(super::poly::degree(monomial)), word)
}

/// `2*a*2^a` is written `a*2^(a + 1)`, and `2^a*3^a` is written `6^a`.
fn product(monomial: &Monomial, coefficient: &BigUint) -> Index {
    let (mut factors, mut bases) = (Vec::new(), BTreeMap::new());
    for (atom, &n) in monomial {
        match as_exponential(atom) {
            Some((base, exponent)) => {
                *bases.entry(exponent).or_insert_with(BigUint::one) *= Pow::pow(base, n)
            }
            None => factors.push(atom.power(n)),
        }
    }
    let mut coefficient = coefficient.clone();
    for (exponent, base) in bases {
        let mut exponent = exponent.clone();
        if let Some(shift) = (1..=16u32).find(|n| !coefficient.is_one() && Pow::pow(&base, *n) == coefficient)
        {
            (coefficient, exponent) = (BigUint::one(), exponent + Index::num(shift));
        }
        factors.push(Index::bin(Op::Pow, Index::num(base), exponent));
    }
    let leading = (!coefficient.is_one()).then(|| Index::num(coefficient));
    leading.into_iter().chain(factors).product()
}
