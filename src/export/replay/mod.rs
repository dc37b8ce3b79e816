//! The proofs of proved obligations: a witness as data, for the library's verified checker.
//!
//! Such a task stands alone and uses no name of the certificate. It proves any statement that unfolds
//! to `forall fs, EQ1 -> … -> EQn -> rest`, where `fs` are the functions of some groups in
//! ascending order, and each `EQ` is one group's `(forall params, f params = body) /\ …`.

mod data;
mod encode;
#[cfg(test)]
mod tests;

use super::proof::Target;
use crate::index::{Binder, Equations, GroupId, Name};
use crate::solve::{Sequent, Termination, Witness};
use data::Id;
use encode::Encoder;
use std::collections::BTreeSet;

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

/// The declaration of `task` under `name`, and the proof that replays it: what goes between
/// `Proof.` and `Qed.` in Coq, and after `:=` in Lean.
pub fn declared(target: Target, name: &str, task: &str) -> (String, String) {
    match target {
        Target::Coq => (format!("Definition {name} : W.task :=\n  {task}.\n"), format!("replay {name}.")),
        Target::Lean => (
            format!("noncomputable def {name} : Dlpcf.Arith.Task :=\n  ({task})\n"),
            format!("Dlpcf.Arith.replay {name} (by decide +kernel) fun _ h => h"),
        ),
    }
}

/// The task for `forall binders, h1 -> … -> goal` under [`groups`].
pub fn sequent(target: Target, sequent: &Sequent, witness: &Witness, equations: &Equations) -> String {
    let (mut encoder, assumed) = assuming(&groups(sequent, equations), equations);
    let binders = encoder.list(&sequent.binders, |encoder, binder| match binder.arity {
        0 => encoder.data.apply("number", &[]),
        arity => {
            let arity = encoder.data.position(arity);
            encoder.data.apply("mapping", &[arity])
        }
    });
    let names = |wanted: fn(&&Binder) -> bool| -> Vec<Name> {
        sequent.binders.iter().filter(wanted).map(|binder| binder.name.clone()).collect()
    };
    encoder.functions = [names(|binder| binder.arity > 0), encoder.defined.clone()].concat();
    let task = encoder.over(&names(|binder| binder.arity == 0), |encoder| {
        let (hypotheses, goal) =
            (encoder.list(&sequent.hypotheses, Encoder::cond), encoder.cond(&sequent.goal));
        let witness = encoder.witness(witness);
        encoder.data.apply("sequent", &[assumed, binders, hypotheses, goal, witness])
    });
    encoder.data.text(task, target)
}

/// The task for `exists f, … exists g, EQ` under [`earlier`].
pub fn totality(target: Target, group: GroupId, termination: &Termination, equations: &Equations) -> String {
    let (mut encoder, assumed) = assuming(&earlier(group, equations), equations);
    let functions = &equations.groups()[group];
    let measure = encoder.list(&termination.measure, |encoder, component| {
        encoder.list(functions.iter().zip(component), |encoder, (function, term)| {
            encoder.over(&function.params, |encoder| encoder.term(term))
        })
    });
    encoder.functions =
        functions.iter().map(|function| &function.name).chain(&encoder.defined).cloned().collect();
    let own = encoder.list(functions, Encoder::definition);
    encoder.functions = [&termination.unknowns[..], &encoder.defined].concat();
    let proofs = encoder.list(functions.iter().enumerate(), |encoder, (caller, function)| {
        let descents = termination.descents.iter().filter(|descent| descent.caller == caller);
        encoder.over(&function.params, |encoder| {
            encoder.list(descents, |encoder, descent| {
                encoder.under(&descent.summed, |encoder| {
                    encoder.list(&descent.steps, |encoder, (_, witness)| encoder.witness(witness))
                })
            })
        })
    });
    let task = encoder.data.apply("total", &[assumed, own, measure, proofs]);
    encoder.data.text(task, target)
}

/// An encoder with the functions of `groups` in scope, and their equations.
fn assuming(groups: &BTreeSet<GroupId>, equations: &Equations) -> (Encoder, Id) {
    let groups = groups.iter().map(|&group| &equations.groups()[group]);
    let mut encoder = Encoder::default();
    encoder.defined = groups.clone().flatten().map(|function| function.name.clone()).collect();
    encoder.functions = encoder.defined.clone();
    let assumed = encoder.list(groups, |encoder, group| encoder.list(group, Encoder::definition));
    (encoder, assumed)
}
