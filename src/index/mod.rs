//! Index terms, equational programs and their evaluation.

mod chain;
mod equations;
mod eval;
mod print;
mod sequent;
mod subst;
mod term;

pub use equations::{Equations, Function, GroupId, canonical_groups, components, into_groups};
pub use eval::{Evaluator, Stuck, Valuation};
pub use sequent::Sequent;
pub use subst::Subst;
pub use term::{Binder, Builtin, Cond, Index, Name, Node, Op, Rel, fresh};
