//! A term as a polynomial in one of its variables.

use crate::algebra::{Facts, Normaliser, Poly, render};
use crate::index::{Index, Name, Node};
use num_bigint::BigUint;

/// A polynomial in one variable: the coefficient of each power from the 0th up, over `divisor`.
pub struct Powers {
    pub coefficients: Vec<Index>,
    pub divisor: BigUint,
}

/// `None` unless the term is a polynomial in `var` with no negative coefficient.
pub fn powers(term: &Index, var: &Name) -> Option<Powers> {
    let poly = expanded(term, var, &Normaliser::new())?;
    let coefficients = poly.numerator().coefficients(&Index::var(var.clone()));
    if !coefficients.iter().all(Poly::is_evidently_nonnegative) {
        return None;
    }
    let divisor = poly.denominator().magnitude().clone();
    Some(Powers { coefficients: coefficients.iter().map(render).collect(), divisor })
}

/// A polynomial in which no other atom mentions `var`. An `if` on other variables moves into the
/// coefficients.
fn expanded(term: &Index, var: &Name, normaliser: &Normaliser) -> Option<Poly> {
    let (x, normal) = (Index::var(var.clone()), normaliser.poly(term, &Facts::default()));
    let mut poly = normal.clone();
    for atom in normal.atoms().into_iter().filter(|atom| **atom != x && atom.mentions(var)) {
        let Node::If(test, yes, no) = atom.node() else { return None };
        if test.mentions(var) {
            return None;
        }
        let branch = |chosen: &Index, (on_yes, on_no): (Index, Index)| {
            let taken = Poly::atom(Index::cond(test.clone(), on_yes, on_no));
            Some(crate::deep(|| expanded(chosen, var, normaliser))?.times(&taken))
        };
        let either =
            branch(yes, (Index::one(), Index::zero()))?.plus(&branch(no, (Index::zero(), Index::one()))?);
        poly = poly.with(atom, &either);
    }
    Some(poly)
}
