//! The statements and proofs of a lemma's typing judgement, of its forests, and of a last theorem.

use super::Theorem;
use super::declarations::Printer;
use super::derivation::Prover;
use super::expr::{
    Core, Expr, Quantifier, Variable, all_of, and, apply, bind, fun, implies, library, name, rule,
};
use super::scope::Scope;
use crate::core::{Ground, Signature, Type};
use crate::index::{Binder, GroupId, Index, Rel};
use crate::rules::{Cardinality, Costs, Hypothesis, HypothesisId, LemmaId, Model};
use std::collections::BTreeSet;

/// A first-order definition applied to numerals, and the proof of its judgement.
pub struct Applied {
    pub subject: Expr,
    pub proof: Expr,
    pub quantify: Quantified,
}

/// What a theorem about the machine quantifies over.
pub struct Quantified {
    variables: Vec<Variable>,
    /// Each with its name in the proof.
    hypotheses: Vec<(String, Expr)>,
}

impl Quantified {
    pub fn over(self, statement: Expr, proof: Expr) -> (Expr, Expr) {
        let (assumed, hypotheses): (Vec<_>, _) = self.hypotheses.into_iter().unzip();
        let proof = fun(self.variables.iter().map(|it| it.name.clone()).chain(assumed), proof);
        (bind(Quantifier::Forall, self.variables, implies(hypotheses, statement)), proof)
    }
}

/// `typed empty weight term ty`, or `typed_costs` with the steps and ticks too.
pub fn typed(scope: &mut Scope, term: Expr, ty: &Type, weight: &Index, costs: Option<&Costs>) -> Expr {
    let (weight, ty) = (scope.index(weight), scope.ty(ty));
    let Some(costs) = costs else { return apply("typed", [name("empty"), weight, term, ty]) };
    library("Models", "typed_costs")
        .applied([term, ty, weight])
        .applied(costs.indices().map(|it| scope.index(it)))
}

impl Printer<'_> {
    /// A lemma's judgement, for all its binders that meet its conditions.
    fn judgement(&self, scope: &mut Scope, lemma: LemmaId, model: Model) -> Expr {
        let lemma = &self.certificate.lemmas[lemma];
        let Signature { binders, conditions, ty, weight, .. } = &lemma.signature;
        let costs = lemma.costs.as_ref().filter(|_| model == Model::All).map(|(costs, _)| costs);
        scope.forall(binders, conditions, |scope| {
            typed(scope, name(&self.globals.defs[lemma.def]), ty, weight, costs)
        })
    }

    /// The proof of a lemma's judgement, at the solutions in scope.
    pub fn cite(&self, scope: &mut Scope, lemma: LemmaId, model: Model) -> Expr {
        let (lemma, groups) = self.stated(lemma, model);
        apply(lemma, scope.solution(&groups).into_iter().map(name))
    }

    /// Binds what [`Scope::for_solutions`] and then [`Scope::forall`] quantify over.
    fn introduce(
        &self,
        scope: &mut Scope,
        groups: &BTreeSet<GroupId>,
        binders: &[Binder],
        proof: Expr,
    ) -> Expr {
        let proof = fun(binders.iter().map(|binder| scope.binder(binder)).collect::<Vec<_>>(), proof);
        let proof = self.with_solutions(scope, groups, proof);
        fun(scope.solution(groups), proof)
    }

    /// A lemma's derivation and, if that counts steps and ticks, the paper's judgement from it.
    pub fn typing(&self, id: LemmaId) -> String {
        let lemma = &self.certificate.lemmas[id];
        let mut prover = Prover::new(self, id);
        let about = format!("{} : {}", self.certificate.program.defs[lemma.def].name, lemma.signature);
        let derived =
            self.lemma(&mut prover, id, Model::of(lemma.costs.as_ref().map(|it| &it.0)), |prover| {
                let premises =
                    [prover.derivation(&lemma.derivation), prover.at_most(lemma.weight).deferred()];
                let Some((_, within)) = lemma.costs else { return rule("derivation", [], premises) };
                let premises = premises.into_iter().chain(within.map(|it| prover.at_most(it).deferred()));
                Expr::Rule(library("Derived", "derivation_costs").into(), Vec::new(), premises.collect())
            });
        let mut parts = prover.runs;
        parts.push(self.comment(&[&about]) + &derived);
        if lemma.costs.is_some() {
            parts.push(self.lemma(
                &mut Prover::new(self, id),
                id,
                Model::Lookups,
                |Prover { scope, .. }| {
                    library("Models", "typed_of_costs").applied([self.instantiated(scope, id, Model::All)])
                },
            ));
        }
        parts.join("\n")
    }

    /// Declares a lemma's judgement in `model`, with a proof under its binders and conditions.
    fn lemma<'p>(
        &self,
        prover: &mut Prover<'p>,
        id: LemmaId,
        model: Model,
        proof: impl FnOnce(&mut Prover<'p>) -> Expr,
    ) -> String {
        let (signature, (name, groups)) = (&self.certificate.lemmas[id].signature, self.stated(id, model));
        let statement = prover.scope.for_solutions(&groups, |scope| self.judgement(scope, id, model));
        let proof = proof(prover);
        let proof = prover.assuming((0..signature.conditions.len()).map(HypothesisId), proof);
        let proof = self.introduce(&mut prover.scope, &groups, &signature.binders, proof);
        self.page.proved("Lemma", &name, &statement, proof)
    }

    /// The proof of a lemma's judgement, where its own binders and conditions are in scope.
    fn instantiated(&self, scope: &mut Scope, id: LemmaId, model: Model) -> Expr {
        let Signature { binders, conditions, .. } = &self.certificate.lemmas[id].signature;
        let mut arguments: Vec<String> = binders.iter().map(|binder| scope.binder(binder)).collect();
        arguments.extend((0..conditions.len()).map(|position| scope.hypothesis(HypothesisId(position))));
        self.cite(scope, id, model).applied(arguments.into_iter().map(name))
    }

    pub fn forest(
        &self,
        lemma: LemmaId,
        position: usize,
        binders: &[Binder],
        hypotheses: &[Hypothesis],
        forest: &Cardinality,
    ) -> (Theorem, String) {
        let conditions = || hypotheses.iter().map(|hypothesis| &hypothesis.cond);
        let sides = conditions().flat_map(|cond| cond.sides());
        let parts = [&forest.children, &forest.first, &forest.trees, &forest.size];
        let groups = self.certificate.equations.needed_by(sides.chain(parts));

        let mut prover = Prover::new(self, lemma);
        let size = apply("forest", prover.forest(forest));
        let statement =
            prover.scope.for_solutions(&groups, |scope| scope.forall(binders, conditions(), |_| size));
        let proof = prover.cardinality(forest);
        let proof = prover.assuming(hypotheses.iter().map(|hypothesis| hypothesis.id), proof);
        let proof = self.introduce(&mut prover.scope, &groups, binders, proof);

        let name = self.globals.part(lemma, "forest", position + 1);
        let comment = self.comment(&["A forest of the claim has the size that stands in its place."]);
        let text = comment + &self.page.proved("Theorem", &name, &statement, proof);
        (self.theorem(name, &statement), text)
    }

    pub fn last_theorem(&self, claim: usize, id: LemmaId) -> (Theorem, String) {
        let (signature, (_, groups)) =
            (&self.certificate.lemmas[id].signature, self.stated(id, Model::Lookups));
        let mut scope = self.scope();
        let typed = self.cite(&mut scope, id, Model::Lookups);
        let (proved, meaning) = if signature.ty.is_first_order() {
            let Applied { subject, proof, quantify } = self.applied(&mut scope, id, Model::Lookups);
            let Ground::Nat(low, high) = signature.ty.spine().1;
            let figures = [low, high, &signature.lookups()].map(|it| scope.index(it));
            (
                quantify.over(
                    apply("evaluates", [subject].into_iter().chain(figures)),
                    apply("soundness", [proof]),
                ),
                "`evaluates t low high bound`: the machine takes t to a numeral between low and high, with at most \
                 `bound` variable lookups and at most `size t * (bound + 1)` steps.",
            )
        } else {
            (
                (self.judgement(&mut scope, id, Model::Lookups), typed),
                "`typed empty W t s`: t has type s and weight W.",
            )
        };
        let outcome = &self.certificate.claims[claim];
        let about = format!("The claim {} of line {}.", outcome.name, outcome.span.line);
        self.about_solutions(&mut scope, &groups, (&self.globals.claims[claim], &[&about, meaning]), proved)
    }

    /// Declares that `groups` have a solution, and that a statement holds for each. Its proof may
    /// mention other groups.
    pub fn about_solutions(
        &self,
        scope: &mut Scope,
        groups: &BTreeSet<GroupId>,
        (name, comment): (&str, &[&str]),
        (statement, proof): (Expr, Expr),
    ) -> (Theorem, String) {
        let mut proof = self.introduce(scope, groups, &[], proof);
        let mut statement = scope.for_solutions(groups, |_| statement);
        if !groups.is_empty() {
            statement = and(vec![scope.solvable(groups), statement]);
            scope.groups.clone_from(groups);
            proof = all_of(vec![self.some_solution(scope, groups), proof]);
        }
        let text = self.comment(comment) + &self.page.proved("Theorem", name, &statement, proof);
        (self.theorem(name.to_owned(), &statement), text)
    }

    /// Proves [`Scope::solvable`].
    fn some_solution(&self, scope: &mut Scope, groups: &BTreeSet<GroupId>) -> Expr {
        let mut functions = scope.solution(groups);
        let equations = functions.split_off(functions.len() - groups.len());
        let witnessed = |proof, function| Expr::Core(Core::Witness).applied([name(function), proof]);
        let proof =
            functions.into_iter().rev().fold(all_of(equations.into_iter().map(name).collect()), witnessed);
        self.with_solutions(scope, &BTreeSet::new(), proof)
    }

    /// A first-order lemma at a numeral for each argument.
    pub fn applied(&self, scope: &mut Scope, id: LemmaId, model: Model) -> Applied {
        let lemma = &self.certificate.lemmas[id];
        let Signature { binders, conditions, ty, .. } = &lemma.signature;
        let mut variables = scope.variables(binders);
        let conditions: Vec<Expr> = conditions.iter().map(|cond| scope.cond(cond)).collect();
        let mut hypotheses: Vec<_> = (0..)
            .map(|position| scope.hypothesis(HypothesisId(position)))
            .take(conditions.len())
            .zip(conditions)
            .collect();
        let (mut subject, mut proof) =
            (name(&self.globals.defs[lemma.def]), self.instantiated(scope, id, model));
        let rule = |suffix: &str| match model {
            Model::Lookups => name(format!("applied{suffix}")),
            Model::All => library("Costs", format!("applied_costs{suffix}")),
        };
        for (position, modal) in ty.spine().0.iter().enumerate() {
            let (least, most) = modal.ty.bounds();
            let numeral = if least == most {
                proof = rule("").applied([proof]);
                scope.index(least)
            } else {
                let n = scope.fresh(&format!("n{}", position + 1));
                let [low, high] = ["low", "high"].map(|side| scope.fresh(&format!("{n}_{side}")));
                proof = rule("_between").applied([name(&n), name(&low), name(&high), proof]);
                hypotheses.push((low, Expr::Relation(Rel::Le, scope.index(least).into(), name(&n).into())));
                hypotheses.push((high, Expr::Relation(Rel::Le, name(&n).into(), scope.index(most).into())));
                variables.push(Variable::function(n.clone(), 0));
                name(n)
            };
            subject = apply("App", [subject, apply("Num", [numeral])]);
        }
        Applied { subject, proof, quantify: Quantified { variables, hypotheses } }
    }
}
