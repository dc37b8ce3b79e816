//! Exact linear programming, with each monomial as an unknown that is not negative.

use super::normal::Terms;
use super::poly::{Monomial, Poly};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;

pub enum Outcome {
    /// Multipliers, by position, whose combination is negative in every coefficient.
    Infeasible(Vec<(usize, BigInt)>),
    /// The monomials that are not 0 at a solution.
    Feasible(BTreeMap<Monomial, BigRational>),
}

/// `scale * basic = entries[0] + Σ entries[c] * (the unknown of column c)`.
struct Row {
    basic: usize,
    scale: BigInt,
    entries: Vec<BigInt>,
}

/// Whether all of `polys` can be at least 0. Pivots by least index, which cannot cycle.
pub fn solve(polys: &[&Poly], terms: &mut Terms) -> Option<Outcome> {
    let mut monomials: Vec<&Monomial> =
        polys.iter().flat_map(|poly| poly.terms()).map(|term| &term.0).collect();
    let one = Monomial::new();
    monomials.push(&one);
    monomials.sort_by_key(|monomial| (monomial.len(), *monomial));
    monomials.dedup();
    let width = monomials.len();
    terms.spend(1 + width * polys.len() / 8)?;
    // Unknowns below `width` are monomials; the others are the values of `polys`.
    let mut columns: Vec<usize> = (0..width).collect();
    let row = |(position, poly): (usize, &&Poly)| Row {
        basic: width + position,
        scale: BigInt::one(),
        entries: monomials.iter().map(|monomial| poly.coefficient(monomial)).collect(),
    };
    let mut rows: Vec<Row> = polys.iter().enumerate().map(row).collect();
    while let Some(at) =
        (0..rows.len()).filter(|&at| rows[at].entries[0].is_negative()).min_by_key(|&at| rows[at].basic)
    {
        let mut pivot = rows.swap_remove(at);
        let Some(column) = (1..width).filter(|&c| pivot.entries[c].is_positive()).min_by_key(|&c| columns[c])
        else {
            let used =
                (1..width).map(|c| (columns[c], -&pivot.entries[c])).chain([(pivot.basic, pivot.scale)]);
            let used = used.filter(|(unknown, factor)| *unknown >= width && !factor.is_zero());
            return Some(Outcome::Infeasible(
                used.map(|(unknown, factor)| (unknown - width, factor)).collect(),
            ));
        };
        pivot.turn(column, &mut columns[column]);
        for row in rows.iter_mut().filter(|row| !row.entries[column].is_zero()) {
            terms.spend(1 + width * (2 + (pivot.scale.bits() + row.scale.bits()) as usize / 8) / 4)?;
            row.substitute(column, &pivot);
        }
        rows.push(pivot);
    }
    let values = rows.into_iter().filter(|row| row.basic < width);
    let values =
        values.map(|row| (monomials[row.basic].clone(), BigRational::new(row.entries[0].clone(), row.scale)));
    Some(Outcome::Feasible(values.collect()))
}

impl Row {
    /// Solves for the unknown of `column`, which the basic unknown replaces there.
    fn turn(&mut self, column: usize, unknown: &mut usize) {
        std::mem::swap(&mut self.basic, unknown);
        self.entries.iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
        self.scale = -std::mem::replace(&mut self.entries[column], self.scale.clone());
    }

    fn substitute(&mut self, column: usize, pivot: &Row) {
        let factor = std::mem::take(&mut self.entries[column]);
        self.scale *= &pivot.scale;
        let mut common = self.scale.clone();
        for (entry, other) in self.entries.iter_mut().zip(&pivot.entries) {
            if !entry.is_zero() {
                *entry *= &pivot.scale;
            }
            if !other.is_zero() {
                *entry += &factor * other;
            }
            if !common.is_one() && !entry.is_zero() {
                common = common.gcd(entry);
            }
        }
        if !common.is_one() {
            self.entries.iter_mut().chain([&mut self.scale]).for_each(|entry| *entry /= &common);
        }
    }
}
