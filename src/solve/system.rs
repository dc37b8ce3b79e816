//! Facts as a system of polynomial inequalities in which atoms are plain unknowns.

use super::check::Fact;
use super::normal::Terms;
use super::poly::{AtomId, Monomial, Poly, product, quotient};
use super::row::{Equation, Row};
use super::simplex::{self, Outcome};
use super::witness::Cone;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::{BTreeMap, BTreeSet};

/// The most rows that products may bring a system to.
const MAX_ROWS: usize = 160;

/// Which atom an equation is solved for, where there is a choice.
#[derive(Clone, Copy, PartialEq)]
pub enum Pivot {
    /// The latest that has coefficient 1, so that nothing is lost of the others' being whole.
    Whole,
    /// The latest, which restates everything in the earliest atoms.
    Latest,
    /// The one that has the highest degree in the other facts.
    Highest,
}

pub type Model = BTreeMap<AtomId, BigRational>;

pub struct System {
    pub rows: Vec<Row>,
    /// The equations that were solved, in order, each for an atom with a positive coefficient.
    solved: Vec<(AtomId, Equation)>,
}

impl System {
    /// `facts` come with their numbers. Equations are used to eliminate atoms.
    pub fn new(facts: &[(usize, Fact)], pivot: Pivot, terms: &mut Terms) -> Option<System> {
        let (mut system, mut equations) = (System { rows: vec![], solved: vec![] }, vec![]);
        for (number, fact) in facts.iter().rev() {
            terms.spend(fact.gap.terms().len())?;
            let up = Row::given((*fact.gap).clone(), Cone::Fact(*number));
            match fact.exact {
                true => equations.push(Equation { down: Row::given(-&up.poly, Cone::Converse(*number)), up }),
                false => system.rows.push(up),
            }
        }
        while let Some(Equation { up, down }) = equations.pop() {
            let (up, down) = (system.reduce(up, terms)?.tightened(), system.reduce(down, terms)?.tightened());
            let others = system.rows.iter().chain(equations.iter().map(|equation| &equation.up));
            let atom = choose(&up.poly, pivot, others).filter(|_| up.poly == -&down.poly);
            let Some(atom) = atom else {
                system.rows.extend([up, down]);
                continue;
            };
            let equation = Equation { up, down };
            let positive = equation.up.poly.coefficient(&[atom]).is_positive();
            system.solved.push((atom, if positive { equation } else { equation.flipped() }));
            system.rows.push(Row::natural(Poly::atom(atom)));
        }
        let mut seen = BTreeSet::new();
        for row in std::mem::take(&mut system.rows) {
            let row = system.reduce(row, terms)?.tightened();
            if !row.poly.is_natural() && seen.insert(row.poly.clone()) {
                system.rows.push(row);
            }
        }
        Some(system)
    }

    fn reduce(&self, row: Row, terms: &mut Terms) -> Option<Row> {
        Some(self.reduce_scaled(row, terms)?.0)
    }

    /// A positive multiple of `row` without the eliminated atoms, and the multiplier.
    pub fn reduce_scaled(&self, mut row: Row, terms: &mut Terms) -> Option<(Row, BigInt)> {
        let mut total = BigInt::one();
        for (atom, equation) in &self.solved {
            let lead = equation.up.poly.coefficient(&[*atom]);
            while row.poly.degree_in(*atom) > 0 {
                let divided = row.poly.terms().iter().filter_map(|(m, c)| Some((quotient(m, &[*atom])?, -c)));
                let factor: Poly = divided.collect();
                let common = factor.content().gcd(&factor.constant()).gcd(&lead);
                let scale = &lead / &common;
                row = equation.add_to(&row, &scale, &factor.map(|c| c / &common), terms)?;
                total *= scale;
            }
        }
        Some((row, total))
    }

    /// A linear combination of the rows that is absurd.
    pub fn contradiction(&self, terms: &mut Terms) -> Option<Cone> {
        if let Some(row) = self.rows.iter().find(|row| row.poly.is_negative()) {
            return row.why.cone(terms);
        }
        // A row is of no use if it has a positive term that no row can cancel.
        let mut useful: Vec<&Row> = self.rows.iter().collect();
        loop {
            terms.spend(useful.iter().map(|row| row.poly.terms().len()).sum::<usize>() / 2)?;
            let (before, negative) = (useful.len(), monomials(useful.iter().copied(), BigInt::is_negative));
            useful
                .retain(|row| row.poly.terms().iter().all(|(m, c)| c.is_negative() || negative.contains(m)));
            if useful.len() == before {
                break;
            }
        }
        let polys: Vec<&Poly> = useful.iter().map(|row| &row.poly).collect();
        let Outcome::Infeasible(factors) = simplex::solve(&polys, terms)? else { return None };
        let common = factors.iter().fold(BigInt::zero(), |common, factor| common.gcd(&factor.1));
        let parts = factors.into_iter().map(|(at, factor)| useful[at].why.times(Poly::num(factor / &common)));
        parts.reduce(|a, b| a.plus(b))?.cone(terms)
    }

    /// The like, with squares and products of rows.
    pub fn nonlinear_contradiction(mut self, terms: &mut Terms) -> Option<Cone> {
        let base = self.rows.clone();
        let mut seen: BTreeSet<Poly> = base.iter().map(|row| row.poly.clone()).collect();
        for round in 0..3 {
            let mut new = if round == 0 { base.iter().flat_map(squares).collect() } else { vec![] };
            // A multiple of a row whose negative term meets a positive term of the system.
            for wanted in monomials(self.rows.iter(), BigInt::is_positive) {
                for row in &base {
                    let negative = row.poly.terms().iter().filter(|(m, c)| c.is_negative() && !m.is_empty());
                    let factors = negative.filter_map(|term| quotient(wanted, &term.0));
                    new.extend(
                        factors.take(MAX_ROWS.saturating_sub(new.len())).map(|m| row.times(Poly::term(m, 1))),
                    );
                }
            }
            if round == 1 {
                let short: Vec<&Row> =
                    base.iter().filter(|row| row.poly.terms().len() <= 6).take(8).collect();
                for (position, row) in short.iter().enumerate() {
                    for other in &short[position..] {
                        new.push(row.product(other, terms)?);
                    }
                    let atoms: BTreeSet<AtomId> = base.iter().flat_map(|row| row.poly.atoms()).collect();
                    new.extend(atoms.into_iter().take(6).map(|atom| row.times(Poly::atom(atom))));
                }
            }
            terms.spend(new.iter().map(|row| 2 * row.poly.terms().len()).sum())?;
            let before = self.rows.len();
            let new = new.into_iter().filter(|row| seen.insert(row.poly.clone()));
            self.rows.extend(new.take(MAX_ROWS.saturating_sub(before)));
            if let Some(cone) = (self.rows.len() > before).then(|| self.contradiction(terms)).flatten() {
                return Some(cone);
            }
        }
        None
    }

    /// Values of the atoms, not all whole, that satisfy the system if it is linear.
    pub fn model(&self, terms: &mut Terms) -> Option<Model> {
        let polys: Vec<&Poly> = self.rows.iter().map(|row| &row.poly).collect();
        let Outcome::Feasible(values) = simplex::solve(&polys, terms)? else { return None };
        let mut model: Model =
            values.into_iter().filter(|(m, _)| m.len() == 1).map(|(m, v)| (m[0], v)).collect();
        for (atom, equation) in self.solved.iter().rev() {
            let lead = equation.up.poly.coefficient(&[*atom]);
            model.insert(*atom, -value(&equation.up.poly, &model) / lead);
        }
        Some(model)
    }
}

/// The value of `poly`, where atoms that `model` lacks are 0.
pub fn value(poly: &Poly, model: &Model) -> BigRational {
    let term = |(monomial, c): &(Monomial, BigInt)| {
        monomial.iter().try_fold(BigRational::from(c.clone()), |value, atom| Some(value * model.get(atom)?))
    };
    poly.terms().iter().filter_map(term).sum()
}

fn monomials<'a>(rows: impl Iterator<Item = &'a Row>, sign: fn(&BigInt) -> bool) -> BTreeSet<&'a Monomial> {
    static ONE: Monomial = Monomial::new();
    let terms = rows.flat_map(|row| row.poly.terms());
    terms.filter(|term| sign(&term.1)).map(|term| &term.0).chain([&ONE]).collect()
}

/// An atom that occurs in `poly` only as a term of its own.
fn choose<'a>(poly: &Poly, pivot: Pivot, others: impl Iterator<Item = &'a Row> + Clone) -> Option<AtomId> {
    let linear =
        poly.terms().iter().filter(|(m, _)| m.len() == 1 && poly.atoms().filter(|&a| a == m[0]).count() == 1);
    let rank = |(m, c): &&(Monomial, BigInt)| match pivot {
        Pivot::Whole => (usize::from(c.magnitude().is_one()), m[0]),
        Pivot::Latest => (0, m[0]),
        Pivot::Highest => {
            let terms = others.clone().flat_map(|row| row.poly.terms()).filter(|term| term.0.contains(&m[0]));
            (terms.map(|term| term.0.len()).max().unwrap_or(0), AtomId::MAX - m[0])
        }
    };
    linear.max_by_key(rank).map(|term| term.0[0])
}

/// Multiples of squares that weigh a positive term of `row` against two negative ones whose
/// geometric mean it is.
fn squares(row: &Row) -> Vec<Row> {
    let (positive, negative) = (row.poly.positive(), row.poly.negative().plus(1));
    let mut squares = vec![];
    for (middle, weight) in positive.terms().iter().take(16) {
        for (low, low_weight) in negative.terms().iter().take(32) {
            let Some(high) = quotient(&product(middle, middle), low) else { continue };
            let high_weight = negative.coefficient(&high);
            if *low >= high || high_weight.is_zero() {
                continue;
            }
            let mut rest = middle.clone();
            let mut u = low.clone();
            u.retain(|atom| rest.binary_search(atom).map(|at| rest.remove(at)).is_err());
            let Some(shared) = quotient(middle, &product(&u, &rest)) else { continue };
            let (one, two) = (BigInt::one(), BigInt::from(2));
            for (a, b) in
                [(one.clone(), one), (&two * low_weight, weight.clone()), (weight.clone(), two * high_weight)]
            {
                let root = &Poly::term(u.clone(), &a / a.gcd(&b)) - &Poly::term(rest.clone(), &b / a.gcd(&b));
                squares.push(Row::square(&root).times(Poly::term(shared.clone(), 1)));
            }
        }
    }
    squares
}
