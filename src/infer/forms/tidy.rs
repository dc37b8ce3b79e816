//! Short forms of terms that hold no unknown.

use super::guess::Guesser;
use super::lift::{Guards, lift};
use super::normal::Normaliser;
use super::render::{render_collected, size};
use crate::index::{Binder, Cond, Equations, Evaluator, Index, Name, Node, Rel, Valuation};
use crate::solve::{self, Sequent};
use std::collections::BTreeMap;

/// Larger terms are left alone.
const MAX_SIZE: usize = 50_000;
/// No shorter form of a term this small is guessed, unless it has an `if`.
const SHORT: usize = 7;
/// A polynomial of at most this size is expanded even where that makes it longer.
const READABLE: usize = 400;
/// The fuel for the closed calls in one term, and the most bits of a numeral that replaces one.
const EVALUATION_FUEL: u64 = 20_000;
const MAX_BITS: u64 = 256;

/// A short term that [`solve::prove`] shows equal to `term` under `hypotheses`; `term` itself when
/// there is none.
pub fn tidy(term: &Index, hypotheses: &[Cond], equations: &Equations) -> Index {
    if term.children().is_empty() || term.subterms().nth(MAX_SIZE).is_some() {
        return term.clone();
    }
    let evaluated = evaluate(term, &mut Evaluator::new(equations, EVALUATION_FUEL));
    let starts = if evaluated == *term { vec![term] } else { vec![&evaluated, term] };
    let mut candidates = starts.into_iter().flat_map(|start| candidates(start, hypotheses, equations));
    candidates.find(|short| proves_equal(term, short, hypotheses, equations)).unwrap_or_else(|| term.clone())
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
    if poly.is_plain() && size(&normal) <= READABLE {
        return vec![normal];
    }
    let lifted = lift(&normal, &facts, Guards::default());
    let mut found = vec![normal.clone(), lifted.clone()];
    let branches = normal.subterms().any(|part| matches!(part.node(), Node::If(..)));
    if !poly.is_plain() && (branches || size(&normal) > SHORT) && lifted.calls().next().is_none() {
        let vars: Vec<Name> = normal.free_vars().into_iter().collect();
        let within = |cond: &&Cond| {
            [&cond.left, &cond.right].iter().all(|side| side.free_vars().iter().all(|var| vars.contains(var)))
        };
        let hypotheses: Vec<Cond> = hypotheses.iter().filter(within).cloned().collect();
        found.extend(Guesser::new(&lifted, &lifted, &vars, &hypotheses, equations).flatten());
    }
    found.push(term.clone());
    found.sort_by_cached_key(size);
    found.dedup();
    found
}

/// Whether the two terms are shown equal. A function outside `equations` may be any function.
pub fn proves_equal(left: &Index, right: &Index, hypotheses: &[Cond], equations: &Equations) -> bool {
    if left == right {
        return true;
    }
    let goal = Cond::new(left.clone(), Rel::Eq, right.clone());
    let mut sequent = Sequent { binders: Vec::new(), hypotheses: hypotheses.to_vec(), goal };
    let mut arities: BTreeMap<Name, usize> =
        sequent.indices().flat_map(Index::free_vars).map(|var| (var, 0)).collect();
    for term in sequent.indices().flat_map(Index::subterms) {
        match term.node() {
            Node::Call(name, args) if equations.get(name).is_none() => {
                arities.insert(name.clone(), args.len());
            }
            Node::Forest(..) | Node::Hole | Node::Undefined => return false,
            _ => {}
        }
    }
    sequent.binders = arities.into_iter().map(|(name, arity)| Binder { name, arity }).collect();
    solve::prove(&sequent, equations).is_some()
}
