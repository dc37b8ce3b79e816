//! Polynomials that are known not to be negative, each with its reason.

use super::normal::Terms;
use super::poly::Poly;
use super::witness::Cone;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed};
use std::rc::Rc;

/// A [`Cone`] whose terms are not written out until it is needed.
#[derive(Clone)]
pub struct Why(Rc<Reason>);

enum Reason {
    Given(Cone),
    Term(Poly),
    Square(Poly),
    Add(Why, Why),
    Mul(Why, Why),
    Round(Why, BigUint, BigUint),
}

impl Why {
    fn new(reason: Reason) -> Why {
        Why(Rc::new(reason))
    }

    pub fn plus(self, other: Why) -> Why {
        Why::new(Reason::Add(self, other))
    }

    /// `factor` has no negative coefficient.
    pub fn times(&self, factor: Poly) -> Why {
        match factor.as_num() {
            Some(n) if n.is_one() => self.clone(),
            _ => Why::new(Reason::Mul(Why::new(Reason::Term(factor)), self.clone())),
        }
    }

    pub fn cone(&self, terms: &mut Terms) -> Option<Cone> {
        terms.spend(1)?;
        crate::deep(|| {
            Some(match &*self.0 {
                Reason::Given(cone) => cone.clone(),
                Reason::Term(poly) => Cone::Term(terms.write(poly)?),
                Reason::Square(poly) => {
                    Cone::Square(terms.write(&poly.positive())?, terms.write(&poly.negative())?)
                }
                Reason::Add(a, b) => Cone::Add(a.cone(terms)?.into(), b.cone(terms)?.into()),
                Reason::Mul(a, b) => Cone::Mul(a.cone(terms)?.into(), b.cone(terms)?.into()),
                Reason::Round(why, offset, divisor) => Cone::Round {
                    cone: why.cone(terms)?.into(),
                    offset: offset.clone(),
                    divisor: divisor.clone(),
                },
            })
        })
    }
}

/// `0 ≤ poly`.
#[derive(Clone)]
pub struct Row {
    pub poly: Poly,
    pub why: Why,
}

impl Row {
    pub fn given(poly: Poly, cone: Cone) -> Row {
        Row { poly, why: Why::new(Reason::Given(cone)) }
    }

    /// `poly` has no negative coefficient.
    pub fn natural(poly: Poly) -> Row {
        Row { why: Why::new(Reason::Term(poly.clone())), poly }
    }

    pub fn square(root: &Poly) -> Row {
        Row { poly: root * root, why: Why::new(Reason::Square(root.clone())) }
    }

    /// `factor` has no negative coefficient.
    pub fn times(&self, factor: Poly) -> Row {
        Row { poly: &self.poly * &factor, why: self.why.times(factor) }
    }

    pub fn product(&self, other: &Row, terms: &mut Terms) -> Option<Row> {
        let why = Why::new(Reason::Mul(self.why.clone(), other.why.clone()));
        Some(Row { poly: terms.mul(&self.poly, &other.poly)?, why })
    }

    /// Divides by the common factor of the coefficients and rounds the constant down.
    pub fn tightened(self) -> Row {
        let common = self.poly.content();
        if common <= BigInt::one() {
            return self;
        }
        let divisor = common.magnitude().clone();
        let offset = if self.poly.constant().is_negative() { &divisor - 1u8 } else { BigUint::ZERO };
        Row {
            poly: self.poly.map(|c| c.div_floor(&common)),
            why: Why::new(Reason::Round(self.why, offset, divisor)),
        }
    }
}

/// `0 = up.poly`, where `down.poly` is its negation.
#[derive(Clone)]
pub struct Equation {
    pub up: Row,
    pub down: Row,
}

impl Equation {
    pub fn flipped(self) -> Equation {
        Equation { up: self.down, down: self.up }
    }

    /// `scale * row + factor * up`, for a positive `scale` and any `factor`.
    pub fn add_to(&self, row: &Row, scale: &BigInt, factor: &Poly, terms: &mut Terms) -> Option<Row> {
        let mut why = row.why.times(Poly::num(scale.clone()));
        for (side, part) in [(&self.up, factor.positive()), (&self.down, factor.negative())] {
            if !part.is_zero() {
                why = why.plus(side.why.times(part));
            }
        }
        terms.spend(row.poly.terms().len())?;
        Some(Row { poly: &row.poly.scaled(scale) + &terms.mul(factor, &self.up.poly)?, why })
    }
}
