//! The leading terms of a monotone term whose variables are all at least 2.
//!
//! Polynomials here have natural coefficients, and atoms that are at least 1.

use super::below::{Below, at_most, general, is_polynomial, search, x};
use crate::algebra::{Monomial, Poly, numeral};
use crate::index::{Builtin, Cond, Equations, Evaluator, Index, Node, Op};
use crate::solve::{Completer, Sketch, Theorem};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use std::collections::{BTreeMap, BTreeSet};

/// The most terms of a polynomial, and its highest degree.
const MAX_TERMS: usize = 400;
const MAX_DEGREE: u32 = 32;

pub struct Order<'e, 'a> {
    /// That each variable is at least 2.
    pub large: &'e [Cond],
    pub completer: &'e mut Completer<'a>,
}

/// A term with just the normal form of `poly`. The writer for people would merge powers.
pub fn written(poly: &Poly) -> Index {
    let terms = poly.terms().iter().rev().map(|(monomial, c)| {
        let factors = monomial.iter().map(|(atom, n)| atom.power(*n));
        (!c.is_one()).then(|| numeral(c)).into_iter().chain(factors).product::<Index>()
    });
    terms.sum()
}

/// The value of `term` where every variable is 2, which is its least.
pub fn least(term: &Index) -> Option<BigUint> {
    let twos = term.free_vars().into_iter().map(|var| (var, 2u8.into())).collect();
    Evaluator::new(&Equations::default(), 100_000).eval(term, &twos).ok()
}

/// What an atom is known to reach: 1 or 2.
fn floor(atom: &Index) -> u8 {
    let plain = matches!(atom.node(), Node::Var(_) | Node::Bin(Op::Min, ..));
    if plain && least(atom).is_some_and(|value| !value.is_one()) { 2 } else { 1 }
}

impl Order<'_, '_> {
    /// A factor and a sum of monomials, none below another, whose product is at least `term`.
    pub fn leading(&mut self, term: &Index) -> Option<(BigUint, Poly, Below)> {
        let (poly, first) = self.polynomial(term)?;
        let (factor, rate, second) = self.dominant(&poly)?;
        Some((factor, rate, first.then(second)))
    }

    fn dominant(&mut self, poly: &Poly) -> Option<(BigUint, Poly, Below)> {
        let one = Monomial::new();
        let mut kept = vec![&one];
        for monomial in poly.terms().keys().rev() {
            if kept.iter().all(|other| self.lift(monomial, other).is_none()) {
                kept.retain(|other| self.lift(other, monomial).is_none());
                kept.push(monomial);
            }
        }
        let (mut lifted, mut parts, mut shares) =
            (Poly::constant(0), vec![], vec![BigRational::zero(); kept.len()]);
        for (monomial, c) in poly.terms() {
            let (at, (divisor, part)) =
                kept.iter().enumerate().find_map(|(at, high)| Some((at, self.lift(monomial, high)?)))?;
            let (atoms, k) = divisor.terms().first_key_value()?;
            let spare =
                |(atom, n): (&Index, &u32)| BigInt::from(floor(atom)).pow(n - atoms.get(atom).unwrap_or(&0));
            shares[at] += BigRational::new(c * k, kept[at].iter().map(spare).product());
            lifted = lifted.plus(&divisor.scaled(c));
            parts.push(part);
        }
        let factor = shares.iter().max()?.ceil().to_integer().max(BigInt::one());
        let rate =
            Poly::new(kept.into_iter().map(|monomial| (monomial.clone(), BigInt::one())), BigInt::one());
        let first = Below::from_parts(written(poly), written(&lifted), parts);
        let below = first.then(self.by_floors(&lifted, &rate.scaled(&factor)));
        Some((factor.magnitude().clone(), rate, below))
    }

    /// `low <= high`, which shows in the coefficients once each atom is counted from its floor.
    fn by_floors(&self, low: &Poly, high: &Poly) -> Below {
        let atoms: Vec<Index> = low.atoms().union(&high.atoms()).copied().cloned().collect();
        if atoms.iter().all(|atom| atom.as_var().is_some()) {
            return Below::searched(written(low), written(high), self.large);
        }
        let abstracted = |poly: &Poly| {
            written(
                &atoms
                    .iter()
                    .enumerate()
                    .fold(poly.clone(), |poly, (at, atom)| poly.with(atom, &Poly::atom(x(at)))),
            )
        };
        let floors = atoms.iter().enumerate().map(|(at, atom)| at_most(Index::num(floor(atom)), x(at)));
        let lemma = general(floors.collect(), at_most(abstracted(low), abstracted(high)));
        Below::instance(lemma, &atoms, atoms.iter().map(|atom| self.reaches(floor(atom), atom)).collect())
    }

    /// Proves that a term is at least `n`.
    pub fn reaches(&self, n: u8, term: &Index) -> Sketch {
        match term.node() {
            Node::Bin(Op::Pow, base, exponent) if !is_polynomial(term) => {
                let positive =
                    || Below { proof: self.reaches(1, base), ..Below::plain(Index::one(), base.clone()) };
                Below::power(positive(), Below::plain(Index::zero(), exponent.clone()), positive().proof)
                    .proof
            }
            _ => search(&at_most(Index::num(n), term.clone()), self.large),
        }
    }

    /// A polynomial that is at least `term`.
    fn polynomial(&mut self, term: &Index) -> Option<(Poly, Below)> {
        if term.free_vars().is_empty() {
            let value = least(term)?;
            return Some((
                Poly::constant(value.clone()),
                Below::searched(term.clone(), Index::num(value), &[]),
            ));
        }
        let (poly, below) = crate::deep(|| match term.node() {
            Node::Var(_) => Some((Poly::atom(term.clone()), Below::same(term))),
            _ if is_polynomial(term) => {
                let mut leaves = BTreeMap::new();
                let below = Below::congruence(term, &is_polynomial, &mut |leaf| {
                    let (poly, below) = self.polynomial(leaf)?;
                    leaves.insert(leaf.clone(), poly);
                    Some(below)
                })?;
                Some((expanded(term, &leaves)?, below))
            }
            Node::Bin(Op::Div, dividend, divisor)
                if least(divisor).is_some_and(|d| !d.is_zero()) && divisor.as_num().is_some() =>
            {
                let ((poly, below), d) =
                    (self.polynomial(dividend)?, BigInt::from(divisor.as_num()?.clone()));
                let part =
                    Poly::new(poly.terms().iter().map(|(m, c)| (m.clone(), c.div_ceil(&d))), BigInt::one());
                let lemma = general(
                    vec![at_most(x(0), divisor.clone() * x(1))],
                    at_most(x(0) / divisor.clone(), x(1)),
                );
                let below = Below::instance(
                    lemma,
                    &[dividend.clone(), written(&part)],
                    vec![below.granted(Sketch::Linear)],
                );
                Some((part, below))
            }
            Node::Bin(op @ (Op::Sub | Op::Div | Op::Mod), left, right) => {
                let (poly, below) = self.polynomial(left)?;
                Some((poly, Below::left_operand(*op, left, right).then(below)))
            }
            Node::Bin(Op::Max, left, right) => self.maximum(left, right),
            Node::Bin(Op::Min, left, right) => self.minimum(left, right),
            Node::Bin(_, base, exponent) => self.power(base, exponent),
            Node::Apply(builtin, argument) => {
                let (poly, inner) = self.polynomial(argument)?;
                let first = Below::congruence(term, &|_| false, &mut |_| Some(inner.clone()))?;
                let (poly, second) = self.applied(*builtin, &poly)?;
                Some((poly, first.then(second)))
            }
            _ => None,
        })?;
        let high = written(&poly);
        Some((poly, Below { high, ..below }))
    }

    fn maximum(&mut self, left: &Index, right: &Index) -> Option<(Poly, Below)> {
        let sides = [self.polynomial(left)?, self.polynomial(right)?];
        let covers = |high: &Poly, low: &Poly| {
            low.as_integer().zip(least(&written(high))).is_some_and(|(n, least)| n <= least.into())
                && high.is_plain()
        };
        let join = match (&sides[0].0, &sides[1].0) {
            (high, low) | (low, high) if covers(high, low) => high.clone(),
            (one, other) => one.plus(&other.minus(one).sides().0),
        };
        let lemma = general(
            vec![at_most(x(0), x(2)), at_most(x(1), x(2))],
            at_most(Index::bin(Op::Max, x(0), x(1)), x(2)),
        );
        let premises = sides.map(|(poly, below)| {
            below.then(Below::searched(written(&poly), written(&join), self.large)).proof
        });
        let below = Below::instance(lemma, &[left.clone(), right.clone(), written(&join)], premises.into());
        Some((join, below))
    }

    fn minimum(&mut self, left: &Index, right: &Index) -> Option<(Poly, Below)> {
        let sides = [self.polynomial(left)?, self.polynomial(right)?];
        let rates = [self.dominant(&sides[0].0)?, self.dominant(&sides[1].0)?];
        let (smaller, operands) = (Index::bin(Op::Min, x(0), x(1)), [left.clone(), right.clone()]);
        for (side, (poly, below)) in sides.iter().enumerate() {
            let others = rates[1 - side].1.terms();
            if rates[side]
                .1
                .terms()
                .keys()
                .all(|low| others.keys().any(|high| self.lift(low, high).is_some()))
            {
                let first = Below::instance(general(vec![], at_most(smaller, x(side))), &operands, vec![]);
                return Some((poly.clone(), first.then(below.clone())));
            }
        }
        // `min(a^2, b^2)` is `min(a, b)^2`.
        let single = rates.iter().all(|rate| rate.1.terms().len() == 1);
        let exponents = rates.iter().flat_map(|rate| rate.1.terms().keys()).flat_map(Monomial::values);
        let n = if single { exponents.fold(0, |common, n| n.gcd(&common)) } else { 1 };
        let roots = [0, 1].map(|side| {
            let root =
                |monomial: &Monomial| monomial.iter().map(|(atom, own)| (atom.clone(), own / n)).collect();
            written(&Poly::new(rates[side].1.terms().keys().map(|m| (root(m), BigInt::one())), BigInt::one()))
        });
        let factor = rates[0].0.clone().max(rates[1].0.clone());
        let (first, second) = if roots[0] <= roots[1] { (0, 1) } else { (1, 0) };
        let atom = |roots: &[Index]| Index::bin(Op::Min, roots[first].clone(), roots[second].clone());
        let scaled = |root: Index| Index::num(factor.clone()) * root.power(n);
        let hypotheses = [0, 1].map(|side| at_most(x(side), scaled(x(2 + side))));
        let lemma = general(hypotheses.into(), at_most(smaller, scaled(atom(&[x(2), x(3)]))));
        let premises =
            sides.into_iter().zip(rates).map(|(side, rate)| side.1.then(rate.2).granted(Sketch::Linear));
        let below = Below::instance(lemma, &[operands, roots.clone()].concat(), premises.collect());
        Some((Poly::monomial(Monomial::from([(atom(&roots), n)])).scaled(&factor.into()), below))
    }

    fn power(&mut self, base: &Index, exponent: &Index) -> Option<(Poly, Below)> {
        let ((base, low), (exponent, count)) = (self.polynomial(base)?, self.polynomial(exponent)?);
        let base = if base.is_zero() { Poly::constant(1) } else { base };
        let low = low.clone().then(Below::plain(low.high, written(&base)));
        let positive = self.by_floors(&Poly::constant(1), &base).proof;
        let atom = |exponent: &Poly| Poly::atom(Index::bin(Op::Pow, written(&base), written(exponent)));
        let poly = match base.as_integer() {
            Some(n) if n.is_one() => base.clone(),
            // The atoms of the solver's normal form.
            Some(n) => exponent.terms().iter().try_fold(Poly::constant(1), |product, (monomial, c)| {
                let unit = Poly::monomial(monomial.clone());
                Some(match c.to_u32().filter(|&c| c <= MAX_DEGREE || monomial.is_empty() && c <= 4096) {
                    Some(c) if monomial.is_empty() => product.scaled(&n.pow(c)),
                    Some(c) => (0..c).fold(product, |product, _| product.times(&atom(&unit))),
                    None => product.times(&atom(&Some(unit).filter(|_| !monomial.is_empty())?.scaled(c))),
                })
            })?,
            None => atom(&exponent),
        };
        Some((poly, Below::power(low, count, positive)))
    }

    /// A polynomial that is at least `builtin` of `poly`.
    fn applied(&mut self, builtin: Builtin, poly: &Poly) -> Option<(Poly, Below)> {
        let (argument, two) = (written(poly), Index::num(2u8));
        let term = Index::apply(builtin, argument.clone());
        if poly.as_integer().is_some() {
            return self.polynomial(&term);
        }
        if builtin == Builtin::Fact
            || builtin == Builtin::Log2 && poly.as_atom().is_some_and(|atom| floor(atom) == 2)
        {
            return Some((Poly::atom(term.clone()), Below::same(&term)));
        }
        let atoms: BTreeSet<&Index> = poly.atoms();
        if atoms.iter().any(|atom| floor(atom) < 2) {
            let lemma = general(vec![], at_most(Index::apply(builtin, x(0)), x(0)));
            return Some((poly.clone(), Below::instance(lemma, &[argument], vec![])));
        }
        // Each atom is below twice `2^log2(atom)`, and so the whole is below a power of 2.
        let log = |atom: &Index| Index::apply(Builtin::Log2, atom.clone());
        let power = |atom: &Index| Poly::atom(Index::bin(Op::Pow, two.clone(), log(atom)));
        let ceiling = |atom: &Index| Below::cited(Theorem::Log2Ceiling, vec![atom.clone()], vec![]);
        let sum = argument.clone() + Index::zero();
        let first = Below::congruence(&sum, &is_polynomial, &mut |atom| Some(ceiling(atom)))?;
        let raised =
            atoms.iter().fold(poly.clone(), |poly, atom| poly.with(atom, &power(atom).scaled(&2.into())));
        let bits = (raised.terms().values().sum::<BigInt>() - 1u8).bits();
        let (mut exponent, mut whole) = (Poly::constant(bits), Poly::constant(BigInt::one() << bits));
        for atom in atoms {
            for _ in 1..poly.coefficients(atom).len() {
                (exponent, whole) = (exponent.plus(&Poly::atom(log(atom))), whole.times(&power(atom)));
            }
        }
        let within = first.then(self.by_floors(&raised, &whole));
        let below =
            Below::cited(Theorem::Clog2Below, vec![argument.clone(), written(&exponent)], vec![within.proof]);
        let rounded =
            general(vec![], at_most(Index::apply(builtin, x(0)), Index::apply(Builtin::Clog2, x(0))));
        Some((exponent, Below::instance(rounded, &[argument], vec![]).then(below)))
    }
}

/// A term of sums, products and small powers, with `leaves` for its other parts.
fn expanded(term: &Index, leaves: &BTreeMap<Index, Poly>) -> Option<Poly> {
    let times = |a: &Poly, b: &Poly| {
        let small =
            a.terms().len() * b.terms().len() <= 16 * MAX_TERMS && a.degree() + b.degree() <= MAX_DEGREE;
        small.then(|| a.times(b)).filter(|product| product.terms().len() <= MAX_TERMS)
    };
    crate::deep(|| match term.node() {
        Node::Num(n) => Some(Poly::constant(n.clone())),
        Node::Bin(op, left, right) if is_polynomial(term) => {
            let (left, right) = (expanded(left, leaves)?, expanded(right, leaves)?);
            match op {
                Op::Add => Some(left.plus(&right)),
                Op::Mul => times(&left, &right),
                _ => (0..right.offset().to_u8()?)
                    .try_fold(Poly::constant(1), |product, _| times(&product, &left)),
            }
        }
        _ => leaves.get(term).cloned(),
    })
}
