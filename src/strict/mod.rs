//! Derivations for programs that run by value.
//!
//! The machine is run on unknown arguments, and stops at each call of a recursive function. That gives
//! a tree of rules for each such function. With data replaced by its measures, the trees are a problem
//! for `bounds`, whose contracts and side conditions complete them.

mod derivation;
mod explore;
mod generalise;
mod laws;
mod pivots;
mod primitives;
mod proof;
mod question;
mod shapes;
mod sorts;
mod state;
mod steering;
mod transitions;
mod tree;
mod values;

pub use derivation::{Arithmetic, Atom, Context, Derivation, Entry, Node, Rule, Signed};
pub use explore::Key;
pub use laws::Law;
pub use pivots::Passing;
pub use proof::{Premises, Proof, Proved, Trouble};
pub use question::{Question, ticking};
pub use sorts::{ClassId, Measure, Member, Sign, Sort, Sorts};
pub use values::{Closure, Code, Datum, Slot, Value, Var};
