//! The statement of a side condition.

use super::{Binder, Cond, Index, Name};
use itertools::Itertools;
use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

/// The paper's `φ; Φ ⊨ I ≤ J`. It speaks of any total functions that satisfy the equations of
/// the groups that it calls.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sequent {
    /// Every free variable and function variable, each with a name of its own.
    pub binders: Vec<Binder>,
    pub hypotheses: Vec<Cond>,
    pub goal: Cond,
}

impl Sequent {
    /// The statement for all values of its free variables, in alphabetical order.
    pub fn over_numbers(hypotheses: Vec<Cond>, goal: Cond) -> Sequent {
        let open = Sequent { binders: Vec::new(), hypotheses, goal };
        Sequent { binders: open.variables().into_iter().map(Binder::number).collect(), ..open }
    }

    /// The number variables that occur.
    pub fn variables(&self) -> Vec<Name> {
        self.indices().flat_map(Index::free_vars).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The hypotheses and the negated goal, which a proof refutes.
    pub fn denial(&self) -> Vec<Cond> {
        [&self.hypotheses[..], &[self.goal.negated()]].concat()
    }

    /// Both sides of every constraint.
    pub fn indices(&self) -> impl Iterator<Item = &Index> {
        self.hypotheses.iter().chain([&self.goal]).flat_map(Cond::sides)
    }
}

impl Display for Sequent {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let gap = if self.hypotheses.is_empty() { "" } else { " " };
        write!(f, "{}{gap}⊨ {}", self.hypotheses.iter().format(", "), self.goal)
    }
}
