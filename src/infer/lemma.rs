//! One attempt at a lemma: builds a derivation by some route, and decides its side conditions.

use super::elaborate::{Elaborated, Says};
use super::state::Inference;
use crate::certificate::{Fact, Lemma, Obligation, Standing, Verdict};
use crate::core::{DefId, Span, Term, Type};
use crate::derive::{Builder, Failure, Options, Unsupported};
use crate::index::{Cond, Name, fresh};
use crate::machine::Run;
use crate::rules::{self, Cited, Evidence, Goal, Label, LemmaId, Model, Origin, Premise, SideCondition};
use crate::solve::{self, Sequent};
use std::collections::{BTreeSet, HashMap};
use typed_index_collections::TiVec;

/// How a derivation begins.
#[derive(Clone, Debug)]
pub enum Route {
    /// From the body, with the claim as the invariant of its `fix`, or through its `by tree`.
    Direct(Options),
    /// From what is inferred of the definition, by subtyping.
    Weakened,
    /// From a tighter lemma over the same variables, by subtyping.
    Through(Cited),
    /// From the run of a closed program.
    Ran(Run),
}

pub struct Attempt {
    pub lemma: Lemma,
    /// The worst among all that it rests on.
    pub standing: Standing,
    /// Whether a side condition is false that no other choice of rules would mend.
    pub conclusive: bool,
    /// Where the `decreasing` hint does not fall, if it does not.
    pub bad_measure: Option<(Span, solve::Counterexample)>,
}

impl Attempt {
    /// A false side condition. That a term is undefined comes first.
    pub fn first_false(&self) -> Option<(&Obligation, &solve::Counterexample)> {
        let false_ones = self.lemma.obligations.iter().filter_map(|obligation| match &obligation.verdict {
            Verdict::False(counterexample) => Some((obligation, counterexample)),
            Verdict::Proved(_) | Verdict::Open => None,
        });
        false_ones.min_by_key(|(obligation, _)| obligation.rule != "defined")
    }
}

impl Inference<'_> {
    /// A name for a lemma that proves no claim itself.
    pub fn lemma_name(&self, owner: &str, suffix: &str) -> Name {
        fresh(&format!("{owner}_{suffix}"), |name| self.claim_names.contains(name))
    }

    /// The definition as a term, at the simple type of `ty`.
    pub fn reference(&self, def: DefId, ty: &Type) -> Result<Term, Failure> {
        self.program.reference(def, &ty.erase()).ok_or(Unsupported::Shape.at(self.program.defs[def].span))
    }

    pub fn attempt(
        &mut self,
        name: &Name,
        def: DefId,
        span: Span,
        claim: &Elaborated,
        route: &Route,
    ) -> Result<Attempt, Failure> {
        let (program, signature) = (self.program, &claim.signature);
        let reference = self.reference(def, &signature.ty)?;
        let (body, reference) = (program.body_of(&reference), Term { span, ..reference });
        let options = if let Route::Direct(options) = route { *options } else { Options::default() };
        let (costs, model) = (claim.costs.as_ref(), Model::of(claim.costs.as_ref()));

        let mut builder = Builder::new(program, self, def, signature, Options { model, ..options });
        let derivation = match (route, &claim.tree) {
            (Route::Direct(_), Some(tree)) => builder.by_tree(&body, tree, &signature.ty)?,
            (Route::Direct(_), None) => builder.claim(&body, signature, costs, &claim.measure)?,
            (Route::Weakened, _) => builder.claim(&reference, signature, costs, &[])?,
            (Route::Through(cited), _) => builder.through(&reference, cited, &signature.ty)?,
            (Route::Ran(run), _) => rules::run(model, Goal::new(&reference, &[], &[]), run),
        };
        let weight = builder.weigh(&derivation, &signature.weight);
        let costs = costs.map(|costs| (costs.clone(), builder.weigh_costs(&derivation, costs)));
        let mut facts = Vec::new();
        for aside in &claim.asides {
            let hypotheses = builder.context.assume(&aside.binders, &aside.conditions);
            match aside.says.clone() {
                Says::Defined(call, Cond { left, rel, right }) => {
                    let label = Label::new("defined", "defined", format!("that `{call}` is defined"), span);
                    if let Evidence::Obligation(id) = builder.context.require(label, left, rel, right) {
                        facts.push(Fact::Obligation(id));
                    }
                }
                Says::Uncounted => return Err(Unsupported::EndlessForest.at(span)),
                Says::Forest(forest, size) => {
                    let cardinality = builder.cardinality(("defined", span), forest, size);
                    facts.push(Fact::Forest { binders: aside.binders.clone(), hypotheses, cardinality });
                }
            }
        }
        let Builder { context, trail, .. } = builder;
        let (uses, terms) = (BTreeSet::from_iter(trail.lemmas), trail.terms);

        let (mut seen, mut obligations) = (HashMap::new(), TiVec::new());
        for condition in &context.conditions {
            let kind = &condition.label.kind;
            let times = *seen.entry(kind).and_modify(|times| *times += 1).or_insert(1);
            let id = if times == 1 { format!("{name}.{kind}") } else { format!("{name}.{kind}_{times}") };
            obligations.push(self.obligation(id, condition, context.premises(condition)));
        }
        let fails =
            |it: &SideCondition| Some((it.label.span, solve::test(&context.sequent(it), &self.equations)?));
        let bad_measure = trail.measure.iter().find_map(fails);

        let hinted = claim
            .tree
            .iter()
            .flat_map(|tree| tree.ty.indices().into_iter().chain([&tree.nodes, &tree.calls]));
        let stated = obligations.iter().flat_map(|obligation| obligation.sequent.indices());
        let mut groups = self.equations.needed_by(
            signature
                .indices()
                .into_iter()
                .chain(hinted)
                .chain(stated)
                .chain(&terms)
                .chain(claim.costs.iter().flat_map(|it| it.indices())),
        );
        groups.extend(uses.iter().flat_map(|&used| self.lemmas[used].groups.iter().copied()));
        let own = obligations.iter().map(|obligation: &Obligation| obligation.verdict.standing());
        let supported = self.are_total(&groups) && uses.iter().all(|&used| self.closed[used]);
        let standing = own.fold(if supported { Standing::Proved } else { Standing::Open }, Standing::max);
        let (name, signature) = (name.clone(), signature.clone());
        let lemma =
            Lemma { name, def, span, signature, derivation, weight, costs, obligations, facts, uses, groups };
        let conclusive = standing == Standing::False && self.is_conclusive(&lemma, &context, route);
        Ok(Attempt { lemma, standing, conclusive, bad_measure })
    }

    /// Decides a side condition. Guards are left out of its statement if it holds without them.
    fn obligation(
        &mut self,
        id: String,
        condition: &SideCondition,
        mut premises: Vec<Premise>,
    ) -> Obligation {
        let plain: Vec<Premise> = premises.iter().filter(|it| it.origin != Origin::Guard).cloned().collect();
        if plain.len() < premises.len()
            && matches!(self.verdict(&condition.sequent(&plain)), Verdict::Proved(_))
        {
            premises = plain;
        }
        let (sequent, Label { rule, about, span, .. }) =
            (condition.sequent(&premises), condition.label.clone());
        let (verdict, hypotheses) = (self.verdict(&sequent), premises.iter().map(|it| it.id).collect());
        Obligation { id, rule, about, span, sequent, hypotheses, verdict }
    }

    pub fn verdict(&mut self, sequent: &Sequent) -> Verdict {
        if let Some(verdict) = self.verdicts.get(sequent) {
            return verdict.clone();
        }
        let equations = &self.equations;
        let verdict = (solve::test(sequent, equations).map(Verdict::False))
            .or_else(|| solve::prove(sequent, equations).map(Verdict::Proved))
            .or_else(|| solve::refute(sequent, equations).map(Verdict::False))
            .unwrap_or(Verdict::Open);
        self.verdicts.insert(sequent.clone(), verdict.clone());
        verdict
    }

    pub fn adopt(&mut self, attempt: Attempt) -> LemmaId {
        self.closed.push(attempt.standing == Standing::Proved);
        self.lemmas.push_and_get_key(attempt.lemma)
    }
}
