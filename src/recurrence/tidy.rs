//! Short forms of terms that hold no unknown.

use super::equal::{proves_equal, proves_rewriting};
use super::guess::Guesser;
use super::lift::{Guards, lift};
use crate::algebra::{Normaliser, render_collected, simplify};
use crate::index::{Cond, Equations, Evaluator, Index, Name, Node, Valuation};

/// Larger terms are left alone.
const MAX_SIZE: usize = 50_000;
/// No shorter form of a term this small is guessed, unless it has an `if`.
const SHORT: usize = 7;
/// A polynomial of at most this size is expanded even where that makes it longer.
const READABLE: usize = 400;
/// The fuel for the closed calls in one term, and the most bits of a numeral that replaces one.
const EVALUATION_FUEL: u64 = 20_000;
const MAX_BITS: u64 = 256;

/// A short term that [`crate::solve::prove`] shows equal to `term` under `hypotheses`; `term` itself when
/// there is none.
pub fn tidy(term: &Index, hypotheses: &[Cond], equations: &Equations) -> Index {
    if term.children().is_empty() || term.size() > MAX_SIZE {
        return term.clone();
    }
    let evaluated = evaluate(term, &mut Evaluator::new(equations, EVALUATION_FUEL));
    let shortened = |start: &Index, proves: &dyn Fn(&Index) -> bool| {
        candidates(start, hypotheses, equations).into_iter().find(|short| proves(short))
    };
    let by_equations = |short: &Index| proves_equal(term, short, hypotheses, equations);
    let with_numerals = (evaluated != *term).then(|| shortened(&evaluated, &by_equations)).flatten();
    with_numerals
        .or_else(|| shortened(term, &|short| proves_rewriting(term, short, hypotheses, equations)))
        .unwrap_or_else(|| term.clone())
}

/// `term` with numerals for the closed calls and sums that are cheap to evaluate.
fn evaluate(term: &Index, evaluator: &mut Evaluator<'_>) -> Index {
    if matches!(term.node(), Node::Call(..) | Node::Sum(..))
        && term.free_vars().is_empty()
        && let Ok(value) = evaluator.eval(term, &Valuation::new())
        && value.bits() <= MAX_BITS
    {
        return Index::num(value);
    }
    term.map(|child| evaluate(child, evaluator))
}

/// Terms that are probably equal to `term` and read better, the best first.
fn candidates(term: &Index, hypotheses: &[Cond], equations: &Equations) -> Vec<Index> {
    let normaliser = Normaliser::new();
    let facts = normaliser.facts(hypotheses);
    let poly = normaliser.poly(term, &facts);
    let normal = render_collected(&poly, &facts);
    if poly.is_plain() && normal.size() <= READABLE {
        return vec![normal];
    }
    let lifted = lift(&normal, &facts, Guards::default());
    let mut found = vec![normal.clone(), lifted.clone()];
    if !poly.is_plain() && (normal.has_test() || normal.size() > SHORT) && lifted.calls().next().is_none() {
        let vars: Vec<Name> = normal.free_vars().into_iter().collect();
        let within = |cond: &&Cond| {
            cond.sides().iter().all(|side| side.free_vars().iter().all(|var| vars.contains(var)))
        };
        let hypotheses: Vec<Cond> = hypotheses.iter().filter(within).cloned().collect();
        let mut guesser = Guesser::new(&lifted, &lifted, &vars, &hypotheses, equations);
        found.extend(guesser.polynomial().map_or_else(|| guesser.piecewise(), |polynomial| vec![polynomial]));
    }
    found.sort_by_cached_key(Index::size);
    // The rules nest their sums, so a term as they built it reads worse than its size suggests.
    let kept = simplify(term);
    found.insert(found.partition_point(|form| 2 * form.size() <= 3 * kept.size()), kept);
    found.dedup();
    found
}
