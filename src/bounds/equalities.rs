//! Guesses equations between inputs and outputs, as the linear dependencies among terms on some runs.

use super::circuit::{Circuit, HUGE, Value};
use super::problem::{Kind, Relation, Variable};
use super::runs::Run;
use crate::algebra::{Poly, render};
use crate::index::{Builtin, Cond, Index, Op, Rel};

/// The elimination works modulo this prime, and small fractions are recovered from its result.
const PRIME: u64 = (1 << 31) - 1;

/// The runs, beyond the number of unknowns, that must bear out an equation that is not linear.
const MARGIN: usize = 3;

/// Terms with independent values, in echelon form.
#[derive(Clone, Default)]
struct Echelon {
    terms: Vec<Index>,
    /// A position at which it is 1, its values, and the multiples of the terms that make it.
    rows: Vec<(usize, Vec<u64>, Vec<u64>)>,
}

fn inverse(value: u64) -> u64 {
    (0..31).rev().fold(1, |power, bit| {
        power * power % PRIME * if (PRIME - 2) >> bit & 1 == 1 { value } else { 1 } % PRIME
    })
}

impl Echelon {
    /// Adds a term, or gives the combination of it and the others that is 0 if that has small coefficients.
    fn add(&mut self, term: &Index, values: &[Value]) -> Option<Poly> {
        let mut values: Vec<u64> = values.iter().map(|value| (value % Value::from(PRIME)) as u64).collect();
        let mut multiples = vec![0; self.terms.len()];
        multiples.push(1);
        for (pivot, row, made_of) in &self.rows {
            let factor = PRIME - values[*pivot];
            for (entry, other) in values.iter_mut().zip(row).chain(multiples.iter_mut().zip(made_of)) {
                *entry = (*entry + factor * other) % PRIME;
            }
        }
        let Some(pivot) = values.iter().position(|&value| value != 0) else {
            return self.combination(term, &multiples);
        };
        let factor = inverse(values[pivot]);
        values.iter_mut().chain(&mut multiples).for_each(|entry| *entry = *entry * factor % PRIME);
        self.terms.push(term.clone());
        self.rows.push((pivot, values, multiples));
        None
    }

    fn combination(&self, last: &Index, multiples: &[u64]) -> Option<Poly> {
        let whole = |scale: u64| {
            let centred = multiples
                .iter()
                .map(|m| (m * scale + PRIME / 2) % PRIME)
                .map(|m| m as i64 - (PRIME / 2) as i64);
            Some(centred.collect::<Vec<_>>())
                .filter(|all| all[0].abs() <= 1 << 20 && all[1..].iter().all(|c| c.abs() <= 1 << 10))
        };
        let terms = self.terms.iter().chain([last]).zip([1, 2, 3, 4, 6, 12, 24].into_iter().find_map(whole)?);
        Some(terms.fold(Poly::constant(0), |sum, (term, c)| sum.plus(&expanded(term).scaled(&c.into()))))
    }
}

/// A product of atoms as a polynomial.
pub fn expanded(term: &Index) -> Poly {
    match term.node() {
        crate::index::Node::Num(n) => Poly::constant(n.clone()),
        crate::index::Node::Bin(Op::Mul, a, b) => expanded(a).times(&expanded(b)),
        _ => Poly::atom(term.clone()),
    }
}

/// The sets of further terms in which an output is sought, the simplest first.
pub fn stages(relation: &Relation, gaps: &[Index]) -> Vec<Vec<Index>> {
    let of_kinds = |kinds: &[Kind], most: usize| -> Vec<Index> {
        relation
            .inputs
            .iter()
            .filter(|input| kinds.contains(&input.kind))
            .take(most)
            .map(Variable::term)
            .collect()
    };
    let counters = of_kinds(&[Kind::Number, Kind::Len, Kind::Size], 5);
    let mut single: Vec<Index> = counters.iter().map(|x| x.clone() - Index::one()).collect();
    for (a, b) in pairs(&counters) {
        let (up, down) = (a.clone() - b.clone(), b.clone() - a.clone());
        let apart = Index::bin(Op::Max, up.clone(), down.clone());
        single.extend([Index::bin(Op::Min, a.clone(), b.clone()), up, down, apart]);
    }
    let extents = of_kinds(&[Kind::Height, Kind::MaxLen, Kind::Len], 5);
    single.extend(pairs(&extents).map(|(a, b)| Index::bin(Op::Max, a.clone(), b.clone())));
    single.extend(gaps.iter().cloned());
    for x in &counters {
        let two = || Index::num(2u8);
        single.extend([Index::bin(Op::Pow, two(), x.clone()), Index::apply(Builtin::Fact, x.clone())]);
        single.extend([Index::apply(Builtin::Log2, x.clone()), super::atoms::digits(x)]);
    }
    let squares: Vec<Index> =
        pairs(&counters).chain(counters.iter().zip(&counters)).map(|(a, b)| a.clone() * b.clone()).collect();
    let cubes = squares.iter().flat_map(|square| counters.iter().map(move |x| square.clone() * x.clone()));
    let cubic = (counters.len() <= 3).then(|| squares.iter().cloned().chain(cubes).collect());
    single.into_iter().map(|term| vec![term]).chain([squares.clone()]).chain(cubic).collect()
}

/// The lengths that a split gives, an even one or one at a gap, and the longest row of several lists.
pub fn shares(relation: &Relation, gaps: &[Index]) -> Vec<Index> {
    let counters = relation.inputs.iter().filter(|input| matches!(input.kind, Kind::Number | Kind::Len));
    let parts = |x: Index| {
        let halves = [x.clone(), x.clone() + Index::one()].map(|x| x / Index::num(2u8));
        let others = gaps.iter().filter(|gap| gap.free_vars().is_disjoint(&x.free_vars())).take(3);
        let sides =
            others.flat_map(|gap| [Index::bin(Op::Min, x.clone(), gap.clone()), x.clone() - gap.clone()]);
        sides.chain(halves).collect::<Vec<_>>()
    };
    let rows = relation.inputs.iter().filter(|input| input.kind == Kind::MaxLen).map(Variable::term);
    let longest = rows.reduce(|a, b| Index::bin(Op::Max, a, b)).filter(|term| term.as_var().is_none());
    counters.take(4).map(Variable::term).flat_map(parts).chain(longest).collect()
}

pub fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(at, a)| items[at + 1..].iter().map(move |b| (a, b)))
}

/// Polynomials that are 0 on all the runs.
pub fn equalities(relation: &Relation, stages: &[Vec<Index>], runs: &[Run]) -> Vec<Poly> {
    let mut circuit = Circuit::over(relation.names());
    let terms = [Index::one()].into_iter().chain(relation.inputs.iter().map(Variable::term));
    let terms: Vec<Index> = terms.collect();
    circuit.wires(terms.iter().chain(stages.iter().flatten()));
    let table: Vec<Vec<Value>> = runs.iter().map(|run| circuit.eval(run)).collect();
    let mut add = |echelon: &mut Echelon, term: &Index| {
        let wire = circuit.wire(term);
        let values: Vec<Value> = table.iter().map(|row| row[wire]).collect();
        if values.contains(&HUGE) { None } else { echelon.add(term, &values) }
    };
    let mut base = Echelon::default();
    let mut found: Vec<Poly> = terms.iter().filter_map(|term| add(&mut base, term)).collect();
    let linear = found.len();
    let mut free: Vec<Index> = relation.outputs.iter().map(Variable::term).collect();
    let mut best: Vec<Option<Poly>> = vec![None; free.len()];
    for stage in [&vec![]].into_iter().chain(stages) {
        let mut echelon = base.clone();
        stage.iter().for_each(|term| drop(add(&mut echelon, term)));
        for (output, best) in free.iter().zip(&mut best) {
            let convincing = stage.is_empty() || echelon.terms.len() + MARGIN <= runs.len();
            // Of `a - min(a, b)` and `a - b`, the shorter is kept.
            let most =
                best.as_ref().map_or(if stage.is_empty() { usize::MAX } else { 8 }, |old| old.terms().len());
            if let Some(poly) =
                add(&mut echelon, output).filter(|poly| convincing && poly.terms().len() < most)
            {
                *best = Some(poly);
            }
        }
        let is_final = |poly: &Poly| stage.len() != 1 || poly.terms().len() <= 2;
        for at in (0..free.len()).rev() {
            if let Some(poly) = best[at].take_if(|poly| is_final(poly)) {
                found.insert(linear, poly);
                free.remove(at);
                best.remove(at);
            }
        }
        if free.is_empty() {
            break;
        }
    }
    found.extend(best.into_iter().flatten());
    found
}

/// `0 rel gap`, with the terms on the side where they are positive.
pub fn balanced(rel: Rel, gap: &Poly) -> Cond {
    let (more, less) = gap.numerator().sides();
    Cond::new(render(&less), rel, render(&more))
}
