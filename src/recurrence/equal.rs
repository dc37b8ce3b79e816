//! Puts equalities to the solver.

use crate::index::{Binder, Cond, Equations, Index, Name, Node, Rel};
use crate::solve::{self, Sequent};
use std::collections::BTreeMap;

/// What became of a guess.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trial {
    Proved,
    /// A small value contradicts it, which costs little to find.
    Wrong,
    /// The solver spent its whole budget.
    Unproved,
}

/// Tests, and then tries to prove, that the two terms are equal.
pub fn trial(left: &Index, right: &Index, equations: &Equations) -> Trial {
    match sequent(left, right, &[], equations) {
        None => Trial::Wrong,
        Some(sequent) if solve::test(&sequent, equations).is_some() => Trial::Wrong,
        Some(sequent) if solve::prove(&sequent, equations).is_some() => Trial::Proved,
        Some(_) => Trial::Unproved,
    }
}

pub fn proves_equal(left: &Index, right: &Index, hypotheses: &[Cond], equations: &Equations) -> bool {
    left == right
        || sequent(left, right, hypotheses, equations)
            .is_some_and(|goal| solve::prove(&goal, equations).is_some())
}

/// As [`proves_equal`], for terms that are equal whatever their functions are. Withholding the
/// equations spares the solver from unfolding them.
pub fn proves_rewriting(left: &Index, right: &Index, hypotheses: &[Cond], equations: &Equations) -> bool {
    // A function variable takes at least one argument.
    let sides = hypotheses.iter().flat_map(Cond::sides).chain([left, right]);
    let constant = sides
        .flat_map(Index::subterms)
        .any(|term| matches!(term.node(), Node::Call(_, args) if args.is_empty()));
    let none = Equations::default();
    proves_equal(left, right, hypotheses, if constant { equations } else { &none })
}

/// A function outside `equations` becomes a function variable.
fn sequent(left: &Index, right: &Index, hypotheses: &[Cond], equations: &Equations) -> Option<Sequent> {
    let goal = Cond::new(left.clone(), Rel::Eq, right.clone());
    let mut sequent = Sequent { binders: Vec::new(), hypotheses: hypotheses.to_vec(), goal };
    let mut arities: BTreeMap<Name, usize> =
        sequent.indices().flat_map(Index::free_vars).map(|var| (var, 0)).collect();
    for term in sequent.indices().flat_map(Index::subterms) {
        match term.node() {
            Node::Call(name, _) if equations.get(name).is_some() => {}
            Node::Call(_, args) if args.is_empty() => return None,
            Node::Call(name, args) => {
                arities.insert(name.clone(), args.len());
            }
            Node::Forest(..) | Node::Hole | Node::Undefined => return None,
            _ => {}
        }
    }
    sequent.binders = arities.into_iter().map(|(name, arity)| Binder { name, arity }).collect();
    Some(sequent)
}
