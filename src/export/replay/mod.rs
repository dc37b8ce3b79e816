//! The proofs of proved obligations: a witness as data, for the library's verified checker.
//!
//! A proof stands alone and uses no name of the certificate. It proves any statement that unfolds
//! to `forall fs, EQ1 -> … -> EQn -> rest`, where `fs` are the functions of some groups in
//! ascending order, and each `EQ` is one group's `(forall params, f params = body) /\ …`.

use crate::index::{Equations, GroupId};
use crate::solve::{Sequent, Termination, Witness};
use std::collections::BTreeSet;

/// The prover that a proof is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Coq,
    Lean,
}

/// The groups whose equations the statement of `sequent` assumes.
pub fn groups(sequent: &Sequent, equations: &Equations) -> BTreeSet<GroupId> {
    equations.needed_by(sequent.indices())
}

/// The groups whose equations the statement of the totality of `group` assumes.
pub fn earlier(group: GroupId, equations: &Equations) -> BTreeSet<GroupId> {
    let mut needed = equations.needed_by(equations.groups()[group].iter().map(|function| &function.body));
    needed.remove(&group);
    needed
}

/// Proves `forall binders, h1 -> … -> goal` under [`groups`]. The text is what goes between
/// `Proof.` and `Qed.` in Coq, and after `:=` in Lean.
pub fn sequent(_target: Target, _sequent: &Sequent, _witness: &Witness, _equations: &Equations) -> String {
    todo!()
}

/// Proves `exists f, … exists g, EQ` under [`earlier`], in the same form as [`sequent`].
pub fn totality(
    _target: Target,
    _group: GroupId,
    _termination: &Termination,
    _equations: &Equations,
) -> String {
    todo!()
}
