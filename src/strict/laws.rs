//! What holds of the measures of all values. The paths of a wider search are told of it.

use super::derivation::Rule;
use super::pivots::Passing;
use super::sorts::Measure;
use super::state::State;
use super::tree::{Branch, Builder, Stopped};
use super::values::{Datum, Var};
use crate::bounds::{Event, Search};
use crate::core::Primitive;
use crate::index::{Cond, Index, Name, Rel};
use std::cmp::Ordering;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Law {
    /// This list's length is at most its size.
    Sized(Var),
    /// This list of rows is no larger than if each were its longest.
    Rows(Var),
    /// A pivot is equal to itself.
    Itself(Passing),
    /// No element passes two of these comparisons.
    Apart { pivot: Var, subject: Var, ops: Vec<Primitive> },
    /// An output of the last call unfolds to this term, which a prover sees with no rule.
    Means(Name, Index),
}

impl Builder<'_, '_> {
    /// The laws about the lists among some new variables.
    pub fn laws_of(&self, vars: &[Var]) -> Vec<Law> {
        let (question, sorts) = (self.explorer.question, &self.explorer.sorts);
        let is_nested =
            |&var: &Var| question.search != Search::Usual && sorts.is_nested_list(self.context.sort(var));
        let has_rows = |&var: &Var| question.with_rows && sorts.has_flat_rows(self.context.sort(var));
        let nested = vars.iter().copied().filter(is_nested);
        nested.clone().map(Law::Sized).chain(nested.filter(has_rows).map(Law::Rows)).collect()
    }

    /// The rule by which a path comes to know `law`.
    pub fn learn(&mut self, state: &State, law: Law) -> Stopped {
        let mut next = Branch::to(state.clone());
        next.state.laws.push(law.clone());
        // A single value is like a list of one.
        let mut measure = |measure, var| {
            self.context.measure(&self.explorer.sorts, &measure, &Datum::Var(var)).unwrap_or_else(Index::one)
        };
        let next = match &law {
            &Law::Sized(list) => {
                next.assuming(Cond::new(measure(Measure::Len, list), Rel::Le, measure(Measure::Size, list)))
            }
            &Law::Rows(list) => {
                let [size, len, longest] =
                    [Measure::Size, Measure::Len, Measure::MaxLen].map(|it| measure(it, list));
                next.assuming(Cond::new(size, Rel::Le, len * (longest + Index::one())))
            }
            &Law::Itself(count) => {
                let passes = Index::num(u8::from(count.op.holds(Ordering::Equal) == Some(true)));
                next.assuming(Cond::new(self.context.passing(count), Rel::Eq, passes))
            }
            &Law::Apart { pivot, subject, ref ops } => {
                let all = measure(Measure::Len, subject);
                // It is grouped to the right, as `pivot_total` is in the libraries.
                let counts = ops.iter().rev().map(|&op| self.context.passing(Passing { pivot, subject, op }));
                let total = counts.reduce(|rest, count| count + rest).unwrap_or_else(Index::zero);
                next.assuming(Cond::new(total, Rel::Le, all))
            }
            Law::Means(name, term) => {
                Branch { event: Some(Event::Split(vec![(name.clone(), term.clone())])), ..next }
            }
        };
        (Rule::Law(law), vec![next])
    }
}
