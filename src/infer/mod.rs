//! Finds signatures, fills holes, and decides each claim of a program.

mod by_value;
mod claim;
mod costs;
mod elaborate;
mod estimates;
mod exact;
mod forests;
mod functions;
mod holes;
mod lemma;
mod refute;
mod routes;
mod shape;
mod state;
#[cfg(test)]
mod tests;

use crate::certificate::{Basis, Certificate, Outcome};
use crate::core::{Language, Program};
use crate::index::{Equations, GroupId};
use crate::rules::LemmaId;
use state::Inference;
use std::collections::{BTreeMap, BTreeSet};

/// Decides every claim of `program`.
pub fn certify(program: Program) -> Certificate {
    if program.language == Language::Ocaml {
        return by_value::certify(program);
    }
    let mut inference = Inference::new(&program);
    // Callees first, so that their claims are there to be used.
    let mut order: Vec<usize> = (0..program.claims.len()).collect();
    order.sort_by_key(|&claim| program.claims[claim].def);
    let decided: BTreeMap<_, _> =
        order.into_iter().map(|i| (i, inference.decide(&program.claims[i]))).collect();
    let Inference { equations, groups, lemmas, warnings, .. } = inference;
    let claims = decided.into_values().collect();
    let mut certificate = prune(Certificate {
        program,
        equations,
        groups,
        lemmas,
        claims,
        warnings,
        by_value: Default::default(),
    });
    estimates::add_estimates(&mut certificate);
    certificate
}

/// Drops the lemmas and equations that only abandoned attempts needed.
fn prune(mut all: Certificate) -> Certificate {
    let mut lemmas: BTreeSet<_> = all.claims.iter().filter_map(|claim| claim.lemma).collect();
    for (id, lemma) in all.lemmas.iter_enumerated().rev() {
        if lemmas.contains(&id) {
            lemmas.extend(&lemma.uses);
        }
    }
    let mut groups: BTreeSet<_> =
        lemmas.iter().flat_map(|&id| all.lemmas[id].groups.iter().copied()).collect();
    let shown = all.claims.iter().flat_map(|Outcome { signature, exact, .. }| signature.iter().chain(exact));
    groups.extend(all.equations.needed_by(shown.flat_map(|signature| signature.indices())));

    let lemmas: BTreeMap<_, _> = lemmas.into_iter().zip((0..).map(LemmaId)).collect();
    let groups: BTreeMap<_, _> = groups.into_iter().zip((0..).map(GroupId)).collect();
    let mut equations = Equations::default();
    for &id in groups.keys() {
        equations.push(all.equations.groups()[id].clone());
    }
    all.equations = equations;
    all.groups =
        all.groups.into_iter_enumerated().filter(|(id, _)| groups.contains_key(id)).map(|it| it.1).collect();
    all.lemmas =
        all.lemmas.into_iter_enumerated().filter(|(id, _)| lemmas.contains_key(id)).map(|it| it.1).collect();
    for lemma in &mut all.lemmas {
        lemma.derivation.renumber(|id| lemmas[&id]);
        lemma.uses = lemma.uses.iter().map(|id| lemmas[id]).collect();
        lemma.groups = lemma.groups.iter().map(|id| groups[id]).collect();
    }
    for claim in &mut all.claims {
        claim.lemma = claim.lemma.map(|id| lemmas[&id]);
        for bound in &mut claim.costs {
            if let Basis::Costs(id, _) = &mut bound.basis {
                *id = lemmas[id];
            }
        }
    }
    all
}
