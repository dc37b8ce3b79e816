//! Turns the proof of a claim into lemmas. One that an earlier claim has is used again.

use crate::bounds::Condition;
use crate::certificate::{Contracted, Obligation, Premise, Verdict};
use crate::core::{Contract, Program, Resource, Span};
use crate::index::{Cond, Equations, Name, components, fresh};
use crate::recurrence::Estimate;
use crate::rules::{LemmaId, ObligationId};
use crate::solve::{self, Sequent};
use crate::strict::{ClassId, Key, Member, Premises, Proof, Proved, Rule};
use itertools::Itertools;
use std::collections::{BTreeMap, HashMap, HashSet};
use typed_index_collections::TiVec;

pub struct Lemmas {
    pub all: TiVec<LemmaId, Contracted>,
    pub classes: BTreeMap<ClassId, Vec<Member>>,
    names: HashSet<Name>,
    by_keys: BTreeMap<Vec<Key>, Vec<LemmaId>>,
}

/// The obligations of one lemma. A side condition that recurs is stated once.
#[derive(Default)]
struct Obligations {
    all: TiVec<ObligationId, Obligation>,
    by_sequent: HashMap<Sequent, ObligationId>,
    counts: HashMap<&'static str, usize>,
}

impl Obligations {
    fn add(
        &mut self,
        lemma: &Name,
        (rule, about, span): (&'static str, String, Span),
        condition: Condition,
    ) -> Premise {
        let Condition { sequent, facts, witness } = condition;
        let obligation = *self.by_sequent.entry(sequent.clone()).or_insert_with(|| {
            let count = self.counts.entry(rule).or_default();
            *count += 1;
            let unproved =
                || solve::test(&sequent, &Equations::default()).map_or(Verdict::Open, Verdict::False);
            let (id, verdict) =
                (format!("{lemma}.{rule}{count}"), witness.map_or_else(unproved, Verdict::Proved));
            self.all.push_and_get_key(Obligation {
                id,
                rule,
                about,
                span,
                sequent,
                hypotheses: Vec::new(),
                verdict,
            })
        });
        Premise { obligation, facts }
    }

    /// `all` are the derivations that the rules of `proved` may call.
    fn of(&mut self, lemma: &Name, proved: &Proved, all: &[(Key, Proved)]) -> Proved<Premise> {
        let Proved { derivation, contract, premises } = proved.clone();
        let name = &derivation.name;
        let premises = derivation.nodes.iter().zip(premises).map(|(node, premises)| {
            let mut add = |rule, about, condition| self.add(lemma, (rule, about, node.span), condition);
            let mut each = |rule, conditions: Vec<Condition>, about: &dyn Fn(usize) -> String| {
                conditions
                    .into_iter()
                    .enumerate()
                    .map(|(at, it)| add(rule, about(at), it))
                    .collect::<Vec<_>>()
            };
            let when =
                |event: &str, conds: &[Cond], at: usize| format!("{} when `{name}` {event}", conds[at]);
            let raised = |at| match &contract.raises {
                Some(conds) => when("raises", conds, at),
                None => format!("that `{name}` does not raise here"),
            };
            let end = match &node.rule {
                Rule::Return(..) => {
                    each("return", premises.end, &|at| when("returns", &contract.ensures, at))
                }
                Rule::Negative(_) => {
                    each("return", premises.end, &|_| "that the result is not negative".into())
                }
                Rule::Impossible(_) => {
                    each("branch", premises.end, &|_| "that this branch is never taken".into())
                }
                _ => each("raise", premises.end, &raised),
            };
            let Rule::Call(callee, _) = node.rule else { return Premises { end, ..Premises::default() } };
            let Proved { derivation: callee, contract: its, .. } = &all[callee].1;
            let requires = each("call", premises.requires, &|at| {
                format!("{} when `{}` is called", its.requires[at], callee.name)
            });
            let decreases = premises.decreases.into_iter().collect();
            let decreases =
                each("rank", decreases, &|_| format!("that this call of `{}` has a lower rank", callee.name))
                    .pop();
            Premises { requires, decreases, end }
        });
        Proved { premises: premises.collect(), derivation, contract }
    }
}

impl Lemmas {
    pub fn new(program: &Program) -> Lemmas {
        let names = program.contracts.iter().map(|contract| contract.name.clone()).collect();
        Lemmas { all: TiVec::new(), classes: BTreeMap::new(), names, by_keys: BTreeMap::new() }
    }

    /// Returns the claim's own lemma. Those of a wider search have names of their own and serve no other proof,
    /// so that what it newly proves renames nothing.
    pub fn add(&mut self, claim: &Contract, proof: Proof, is_wider: bool) -> LemmaId {
        let Proof { sorts, resources, derivations, .. } = proof;
        self.classes.extend(sorts.classes);
        let resources: Vec<(Name, Resource)> =
            resources.iter().map(|it| (it.text(&claim.parameters).into(), *it)).collect();
        let calls = (0..derivations.len())
            .flat_map(|at| derivations[at].1.derivation.callees().map(move |to| (at, to)));
        let mut places: BTreeMap<usize, (LemmaId, usize)> = BTreeMap::new();
        for mut group in components(derivations.len(), calls.unique()) {
            group.sort_unstable();
            let (keys, members): (Vec<Key>, Vec<&Proved>) =
                group.iter().map(|&at| (derivations[at].0.clone(), &derivations[at].1)).unzip();
            let known = self
                .by_keys
                .get(&keys)
                .into_iter()
                .flatten()
                .copied()
                .find(|&id| (is_wider || !self.all[id].is_wider) && self.says(id, &members, &resources));
            let id = known.unwrap_or_else(|| self.all.next_key());
            places.extend(group.iter().enumerate().map(|(member, &at)| (at, (id, member))));
            if known.is_some() {
                continue;
            }
            let name = if group == [0] {
                claim.name.clone()
            } else {
                self.by_keys.entry(keys).or_default().push(id);
                let kind = if is_wider { "wider" } else { "body" };
                fresh(&format!("{}_{kind}", members[0].derivation.name), |name| self.names.contains(name))
            };
            self.names.insert(name.clone());
            let callees: Vec<BTreeMap<_, _>> = members
                .iter()
                .map(|it| it.derivation.callees().map(|callee| (callee, places[&callee])).collect())
                .collect();
            let uses = callees
                .iter()
                .flat_map(BTreeMap::values)
                .map(|(used, _)| *used)
                .filter(|used| *used != id)
                .collect();
            let mut obligations = Obligations::default();
            let members = members.iter().map(|proved| obligations.of(&name, proved, &derivations)).collect();
            let (resources, obligations) = (resources.clone(), obligations.all);
            self.all.push(Contracted { name, members, callees, resources, obligations, uses, is_wider });
        }
        places[&0].0
    }

    /// Whether a lemma with the same keys as `members` has their statements too.
    fn says(&self, id: LemmaId, members: &[&Proved], resources: &[(Name, Resource)]) -> bool {
        let lemma = &self.all[id];
        let results = |it: &crate::strict::Derivation| {
            it.results.iter().map(|&var| it.context.sort(var).clone()).collect::<Vec<_>>()
        };
        let agrees = |(name, resource): &(Name, Resource)| {
            resources.iter().all(|it| it.0 != *name || it.1 == *resource)
        };
        lemma.resources.iter().all(agrees)
            && lemma.obligations.iter().all(|it| matches!(it.verdict, Verdict::Proved(_)))
            && (lemma.members.iter().zip(members))
                .all(|(a, b)| a.contract == b.contract && results(&a.derivation) == results(&b.derivation))
    }

    /// Adds the obligation that a cost of a claim has its growth.
    pub fn growth(&mut self, lemma: LemmaId, claim: &Contract, resource: Resource, estimate: Estimate) {
        let kind = match resource {
            Resource::Calls(position) => format!("calls{}", position + 1),
            _ => resource.text(&[]),
        };
        self.all[lemma].obligations.push(Obligation {
            id: format!("{}.{kind}_growth", claim.name),
            rule: Contracted::GROWTH,
            about: format!("the growth of {}", resource.text(&claim.parameters)),
            span: claim.span,
            sequent: estimate.sequent,
            hypotheses: Vec::new(),
            verdict: Verdict::Proved(estimate.witness),
        });
    }
}
