//! Guesses closed forms from samples.

use super::newton::interpolate;
use super::render::render;
use super::sample::Sampler;
use crate::index::{Cond, Equations, Index, Name};

/// A closed form over `vars` that agrees with `term` on small values where `hypotheses` hold.
/// Nothing is proved, and `term` may hold forests.
pub fn guess(term: &Index, vars: &[Name], hypotheses: &[Cond], equations: &Equations) -> Option<Index> {
    Guesser::new(term, term, vars, hypotheses, equations).flatten().next()
}

/// Yields rounds of guesses.
pub struct Guesser {
    sampler: Option<Sampler>,
    vars: Vec<Name>,
}

impl Guesser {
    pub fn new(
        term: &Index,
        _source: &Index,
        vars: &[Name],
        _hypotheses: &[Cond],
        equations: &Equations,
    ) -> Guesser {
        Guesser { sampler: Some(Sampler::new(term, vars, equations)), vars: vars.to_vec() }
    }
}

impl Iterator for Guesser {
    type Item = Vec<Index>;

    fn next(&mut self) -> Option<Vec<Index>> {
        Some(interpolate(&mut self.sampler.take()?, &self.vars).iter().map(render).collect())
    }
}
