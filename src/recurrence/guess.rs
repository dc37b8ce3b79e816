//! Guesses closed forms from samples: a polynomial first, then pieces and powers.

use super::borders::Hints;
use super::exponential::powers;
use super::fit::{Basis, Fitter};
use super::pieces::{Border, Search};
use super::sample::Sampler;
use super::samples::{Samples, scattered};
use super::tree::Tree;
use crate::algebra::{Differences, layer, render, series};
use crate::index::{Cond, Equations, Index, Name, Op, Rel};

/// The most variables of a polynomial, and of any other form, that is guessed.
const MAX_VARS: usize = 10;
const MAX_PIECEWISE_VARS: usize = 5;
/// The largest form that is believed when most points have no value.
const MAX_SPARSE_SIZE: usize = 30;
/// The number of distant points at which an interpolated polynomial is tested.
const DISTANT_POINTS: usize = 12;
const MAX_DEGREE: u128 = 24;
/// Enough for degree 12 in three variables, and degree 6 in five.
const MAX_POINTS: usize = 1_400;

/// A closed form over `vars` that agrees with `term` on small values where `hypotheses` hold.
/// Nothing is proved, and `term` may hold forests.
pub fn guess(term: &Index, vars: &[Name], hypotheses: &[Cond], equations: &Equations) -> Option<Index> {
    let mut guesser = Guesser::new(term, term, vars, hypotheses, equations);
    guesser.polynomial().or_else(|| guesser.piecewise().into_iter().next())
}

/// Guesses at one term, and keeps its samples from one guess to the next.
pub struct Guesser {
    sampler: Sampler,
    hypotheses: Vec<Sampler>,
    vars: Vec<Name>,
    hints: Hints,
}

impl Guesser {
    /// Guesses at `term`, whose pieces `source` hints at.
    pub fn new(
        term: &Index,
        source: &Index,
        vars: &[Name],
        hypotheses: &[Cond],
        equations: &Equations,
    ) -> Guesser {
        let assumed = |rest: Index, cond: &Cond| Index::cond(cond.clone(), rest, Index::zero());
        Guesser {
            sampler: Sampler::new(term, vars, equations),
            hypotheses: hypotheses.iter().map(|cond| Sampler::of_cond(cond, vars, equations)).collect(),
            vars: vars.to_vec(),
            hints: Hints::of(&hypotheses.iter().fold(source.clone(), assumed), vars),
        }
    }

    /// The polynomial of least degree that has the values near the origin, if the two layers of
    /// points beyond those that fix it agree, and so do the distant points that have a value.
    pub fn polynomial(&mut self) -> Option<Index> {
        if self.vars.len() > MAX_VARS {
            return None;
        }
        let distant: Vec<_> =
            scattered(self.vars.len(), &self.hints.thresholds).take(DISTANT_POINTS).collect();
        let (mut table, mut quiet_layers) = (Differences::default(), 0);
        for total in 0..=MAX_DEGREE + 2 {
            quiet_layers += 1;
            for point in layer(self.vars.len(), total) {
                let value = self.sampler.at(&point)?;
                if table.add(point, value)? != 0 {
                    quiet_layers = 0;
                }
            }
            if quiet_layers == 2 {
                let term = render(&series(table.coefficients(), &self.vars));
                let mut guessed = Sampler::new(&term, &self.vars, &Equations::default());
                if distant
                    .iter()
                    .all(|at| self.sampler.at(at).is_none_or(|value| guessed.at(at) == Some(value)))
                {
                    return Some(term);
                }
            }
            if table.coefficients().len() > MAX_POINTS {
                break;
            }
        }
        None
    }

    /// A remainder, a quotient by a power or a power of the two variables, if the values near the
    /// origin are its own. No sum of pieces comes to these.
    pub fn operation(&mut self) -> Option<Index> {
        let [a, b] = <[Name; 2]>::try_from(self.vars.clone()).ok()?.map(Index::var);
        let of = |(x, y): (&Index, &Index)| {
            let shifted =
                [2u8, 3, 10].map(|base| x.clone() / Index::bin(Op::Pow, Index::num(base), y.clone()));
            [Op::Mod, Op::Pow].map(|op| Index::bin(op, x.clone(), y.clone())).into_iter().chain(shifted)
        };
        [(&a, &b), (&b, &a)].into_iter().flat_map(of).find(|form| {
            let mut guessed = Sampler::new(form, &self.vars, &Equations::default());
            (0..=12).flat_map(|total| layer(2, total)).all(|at| self.sampler.at(&at) == guessed.at(&at))
        })
    }

    /// A short form, and the tree of `if`s behind it, which may be easier to prove.
    pub fn piecewise(&mut self) -> Vec<Index> {
        let dimensions = self.vars.len();
        if !(1..=MAX_PIECEWISE_VARS).contains(&dimensions) {
            return Vec::new();
        }
        let vars = Index::vars(&self.vars);
        let up_to = |degrees: [u32; 2]| Basis::polynomial(vars.clone(), degrees[usize::from(dimensions > 1)]);
        let mut bases = vec![up_to([12, 7])];
        bases.extend(powers(&mut self.sampler, &self.vars).iter().map(|set| up_to([6, 4]).times_each(set)));

        if let [(dividend, divisor)] = &self.hints.repeated[..] {
            let (whole, short) = (dividend.clone(), dividend.clone() - Index::one());
            let parts = [whole.clone() % divisor.clone(), whole / divisor.clone(), short / divisor.clone()];
            bases.extend(parts.map(|part| Basis::polynomial([&vars[..], &[part]].concat(), 1)));
        }
        let samples =
            Samples::new(&mut self.sampler, &mut self.hypotheses, &self.vars, &self.hints.thresholds);
        let fitter = Fitter::new(&samples);
        let common = self.hints.common(&self.vars).iter().map(|conds| Border::all(conds, &samples)).collect();
        let rare = self.hints.rare(&self.vars);
        let mut search = Search { fitter: &fitter, bases, common, rare: &rare, tried: Vec::new() };
        let Some(pieces) = search.pieces() else { return Vec::new() };
        let mut borders = search.borders();
        let linear: Vec<&Index> =
            pieces.iter().filter(|piece| piece.degree <= 1).map(|piece| &piece.term).take(6).collect();
        for (i, &first) in linear.iter().enumerate() {
            let crossings =
                linear[..i].iter().map(|&second| Cond::new(second.clone(), Rel::Le, first.clone()));
            borders.extend(Border::all(&crossings.collect::<Vec<_>>(), &samples));
        }
        let Some(tree) = Tree::new(&samples.everywhere(), &pieces, &borders) else { return Vec::new() };
        let mut forms = vec![tree.shortest(&samples.everywhere(), &Fitter::new(&samples)), tree.plain()];
        forms.dedup();
        forms.retain(|form| !samples.sparse || form.size() <= MAX_SPARSE_SIZE);
        forms
    }
}
