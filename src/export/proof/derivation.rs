//! A derivation as a proof: one derived rule of the library for each node.

use super::declarations::Printer;
use super::expr::{Core, Expr, Quantifier, all_of, apply, bind, fun, library, name, number, rule};
use super::names::of_obligation;
use super::scope::{Local, Scope, primitive, program};
use super::theorems::typed;
use super::{MAX_PLAIN_LITERAL, Target};
use crate::certificate::Lemma;
use crate::core::{Term, TermKind, Type};
use crate::export::replay;
use crate::index::{Index, Name, Rel};
use crate::rules::{
    ARGUMENT, Assumption, Bounds, Cardinality, Coercion, Costs, Counts, Derivation, Evidence, Fits,
    Hypothesis, HypothesisId, Instance, Invariant, LemmaId, Lookup, Model, Operand, RecursionId, Rule, Slot,
    Tree,
};
use std::collections::HashMap;
use std::sync::Arc;

/// Builds the proofs of one lemma.
pub struct Prover<'a> {
    printer: &'a Printer<'a>,
    lemma: LemmaId,
    model: Model,
    pub scope: Scope<'a>,
    /// The lemmas that type a term by running it, which must be declared first.
    pub runs: Vec<String>,
    /// The relations in the conditions of each invariant met so far.
    conditions: HashMap<RecursionId, Vec<Rel>>,
    /// Whether the prover is Coq, and the definition has a numeral that is written in binary.
    has_big_numeral: bool,
}

/// Assumptions are told apart by identity: two closures of one term may differ in their environments.
fn address(slot: &Slot) -> usize {
    Arc::as_ptr(&slot.assumption) as usize
}

/// What the libraries call an assumption's kind, in names such as `is_only` and `pass_only`.
fn kind(assumption: &Assumption) -> &'static str {
    match assumption {
        Assumption::Only(_) => "only",
        Assumption::Members(_) => "members",
        Assumption::Closure(..) | Assumption::Recursion(_) | Assumption::Polynomial(_) => "costed",
    }
}

fn kinds(slots: &[Slot]) -> Expr {
    Expr::List(
        slots.iter().map(|slot| library("Closures", format!("is_{}", kind(&slot.assumption)))).collect(),
    )
}

impl<'a> Prover<'a> {
    pub fn new(printer: &'a Printer<'a>, lemma: LemmaId) -> Prover<'a> {
        let model = Model::of(printer.certificate.lemmas[lemma].costs.as_ref().map(|it| &it.0));
        let body = &printer.certificate.program.defs[printer.certificate.lemmas[lemma].def].body;
        let is_big = |term: &Term| matches!(&*term.kind, TermKind::Num(n) if *n > MAX_PLAIN_LITERAL.into());
        let has_big_numeral = printer.target == Target::Coq && body.subterms().any(is_big);
        let (scope, runs, conditions) = (printer.scope(), Vec::new(), HashMap::new());
        Prover { printer, lemma, model, scope, runs, conditions, has_big_numeral }
    }

    /// The bounds of a premise as named parameters, where they hold a test that may be on a big numeral.
    /// Left to find them, Coq would decide that test in unary.
    fn bounds_of(&mut self, premise: &Derivation, names: &[&'static str]) -> Vec<Expr> {
        let bounds = <[&Index; 2]>::from(premise.ty.bounds());
        if !self.has_big_numeral || !bounds.into_iter().any(Index::has_test) {
            return Vec::new();
        }
        names
            .iter()
            .zip(bounds)
            .map(|(name, bound)| Expr::Named(name, self.scope.index(bound).into()))
            .collect()
    }

    /// A side condition: its obligation at the variables and hypotheses in scope, or else `same`.
    pub fn evidence(&mut self, evidence: Evidence, same: Core) -> Expr {
        let Evidence::Obligation(id) = evidence else { return Expr::Core(same) };
        let obligation = &self.printer.certificate.lemmas[self.lemma].obligations[id];
        let mut arguments = self.scope.solution(&replay::groups(&obligation.sequent, self.scope.equations));
        arguments.extend(obligation.sequent.binders.iter().map(|binder| self.scope.binder(binder)));
        arguments.extend(obligation.hypotheses.iter().map(|&id| self.scope.hypothesis(id)));
        apply(of_obligation(&obligation.id), arguments.into_iter().map(name))
    }

    pub fn at_most(&mut self, evidence: Evidence) -> Expr {
        self.evidence(evidence, Core::AtMostItself)
    }

    /// An inequality for each member of a family, which is the obligation's last binder.
    fn for_each_member(&mut self, evidence: Evidence) -> Expr {
        let member = match evidence {
            Evidence::Same => None,
            Evidence::Obligation(id) => {
                self.printer.certificate.lemmas[self.lemma].obligations[id].sequent.binders.last()
            }
        };
        fun([member.map_or("_".into(), |member| self.scope.binder(member))], self.at_most(evidence))
    }

    /// That each leaf of `spent` is within its bound.
    fn fits(&mut self, spent: &Counts, fits: &Fits) -> Expr {
        let within = fits.iter().map(|(place, evidence)| match spent.get(place) {
            Counts::Members(_) => self.for_each_member(*evidence),
            _ => self.at_most(*evidence),
        });
        all_of(within.chain([Expr::Core(Core::Trivial)]).collect())
    }

    pub fn assuming(&self, hypotheses: impl IntoIterator<Item = HypothesisId>, body: Expr) -> Expr {
        fun(hypotheses.into_iter().map(|id| self.scope.bound(&Local::Hypothesis(id))), body)
    }

    fn under(&mut self, hypothesis: &Hypothesis, premise: &Derivation) -> Expr {
        let body = self.derivation(premise);
        self.assuming([hypothesis.id], body)
    }

    /// `fun var hypothesis => body`.
    fn bounded(&mut self, var: &Name, hypothesis: &Hypothesis, body: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let (var, body) = (self.scope.number(var), body(self));
        fun([var], self.assuming([hypothesis.id], body))
    }

    pub fn derivation(&mut self, derivation: &Derivation) -> Expr {
        crate::deep(|| self.node(derivation))
    }

    fn node(&mut self, node: &Derivation) -> Expr {
        match &*node.rule {
            Rule::N => apply("rule_N", [self.scope.index(node.ty.bounds().0)]),
            Rule::S(premise) => {
                rule("rule_S", self.bounds_of(premise, &["I", "J"]), [self.derivation(premise)])
            }
            Rule::P(premise) => {
                rule("rule_P", self.bounds_of(premise, &["I", "J"]), [self.derivation(premise)])
            }
            Rule::F { test, zero, succ } => self.conditional(node, test, zero, succ),
            Rule::L(body) => rule("rule_L", [], [self.derivation(body)]).noted(&body.env[0].name),
            Rule::A { function, operand } => self.application(function, operand),
            Rule::V { position, lookup } => self.lookup(*position, &node.env[*position], lookup),
            Rule::Fix { id, invariant, body, fits, instance } => {
                self.fix(*id, invariant, body, fits, instance)
            }
            Rule::Prim { op, left, right } => {
                let ((i, j), (k, h)) = (left.ty.bounds(), right.ty.bounds());
                let exact = i == j && k == h;
                // Left to find the operands from the result, Coq would compute with them.
                let named =
                    [("I", i), ("K", k), ("J", j), ("H", h)].into_iter().take(if exact { 2 } else { 4 });
                let named = named.map(|(name, bound)| Expr::Named(name, self.scope.index(bound).into()));
                let parameters: Vec<_> =
                    named.chain([primitive(*op), Expr::Core(Core::Reflexivity)]).collect();
                let premises = [self.derivation(left), self.derivation(right)];
                rule(if exact { "rule_Prim" } else { "rule_Prim_between" }, parameters, premises)
            }
            Rule::Tick(body) => rule("rule_Tick", [], [self.derivation(body)]),
            Rule::R(tree) => self.tree(tree),
            Rule::Lemma { lemma, instance } => {
                let Lemma { signature, costs, .. } = &self.printer.certificate.lemmas[*lemma];
                let conditions: Vec<Rel> = signature.conditions.iter().map(|cond| cond.rel).collect();
                let cited = self.printer.cite(&mut self.scope, *lemma, self.model);
                let cited = cited.applied(self.instance(instance, &conditions));
                self.by_lemma(cited, costs.as_ref().map(|it| &it.0))
            }
            Rule::Unfold(body) => match (&*node.term.kind, self.derivation(body)) {
                (TermKind::Def(def, _), proof) => proof.noted(&self.printer.globals.defs[*def]),
                (_, proof) => proof,
            },
            Rule::Run { steps, .. } => self.run(node, *steps),
            Rule::Call { callee, coercions } => {
                let stack = match &*callee.rule {
                    Rule::Fix { .. } | Rule::V { lookup: Lookup::Recursion(..), .. } => name("_"),
                    _ => self.assumptions(&callee.stack),
                };
                rule("rule_Call", [stack], [self.derivation(callee), self.coercions(coercions)])
            }
            Rule::Abstract { premise, uses } => {
                let Type::Arrow(modal, _) = &node.ty else {
                    unreachable!("an abstraction has an arrow type")
                };
                let (count, premise) = (self.scope.index(&modal.count), self.derivation(premise));
                match modal.var {
                    None => rule(
                        "rule_Abstract",
                        [count, self.scope.ty(&modal.ty)],
                        [premise, self.at_most(*uses).deferred()],
                    ),
                    Some(_) => rule(
                        "rule_Abstract_family",
                        [count, self.scope.family(modal)],
                        [premise, self.for_each_member(*uses).deferred()],
                    ),
                }
            }
            Rule::Subtype { premise, bounds: evidence } => {
                let ((low, high), proof) = (node.ty.bounds(), self.derivation(premise));
                match *evidence {
                    Bounds::Equal(same) => {
                        let mut parameters = self.bounds_of(premise, &["I"]);
                        parameters.push(self.scope.index(low));
                        rule("rule_Equal", parameters, [proof, self.evidence(same, Core::Reflexivity)])
                    }
                    Bounds::Within(below, above) => {
                        let mut parameters = self.bounds_of(premise, &["I", "J"]);
                        parameters.extend([self.scope.index(low), self.scope.index(high)]);
                        rule("rule_Within", parameters, [proof, self.at_most(below), self.at_most(above)])
                    }
                }
            }
        }
    }

    fn conditional(
        &mut self,
        node: &Derivation,
        test: &Derivation,
        (is_zero, zero): &(Hypothesis, Derivation),
        (is_succ, succ): &(Hypothesis, Derivation),
    ) -> Expr {
        let (same, (low, high), mut parameters) = (node.ty == zero.ty, test.ty.bounds(), Vec::new());
        // Left to find the branches' bounds, Coq would decide a closed test and compute them in unary.
        if !same && (low.free_vars().is_empty() || high.free_vars().is_empty()) {
            let ((k, h), (k2, h2)) = (zero.ty.bounds(), succ.ty.bounds());
            let named = [("K", k), ("H", h), ("K'", k2), ("H'", h2)];
            parameters.extend(named.map(|(name, bound)| Expr::Named(name, self.scope.index(bound).into())));
        }
        parameters.push(match low == high {
            true => apply("Exactly", [self.scope.index(low)]),
            false => apply("Between", [self.scope.index(low), self.scope.index(high)]),
        });
        let premises = [self.derivation(test), self.under(is_zero, zero), self.under(is_succ, succ)];
        if !node.env.iter().chain(&node.stack).any(|slot| matches!(*slot.assumption, Assumption::Closure(..)))
        {
            return rule(if same { "rule_F" } else { "rule_F_Nat" }, parameters, premises);
        }
        let checked = || Expr::Core(Core::Reflexivity);
        parameters.extend([kinds(&node.env), kinds(&node.stack), checked(), checked()]);
        rule(if same { "rule_F_among" } else { "rule_F_Nat_among" }, parameters, premises)
    }

    fn application(&mut self, function: &Derivation, operand: &Operand) -> Expr {
        let (slot, head) = (&function.stack[0], self.derivation(function));
        match (operand, &*slot.assumption) {
            (Operand::Typed(used, argument), Assumption::Only(ty)) => {
                rule("rule_A", [self.scope.ty(ty)], [head, self.under(used, argument)])
            }
            (Operand::Unused, Assumption::Only(ty)) => {
                rule("rule_A_unused", [self.scope.ty(ty)], [head, Expr::Core(Core::Reflexivity).deferred()])
            }
            (Operand::Variable(position), assumption) => {
                let variable = number(*position).noted(&function.env[*position].name);
                rule("rule_A_variable", [variable, name(format!("pass_{}", kind(assumption)))], [head])
            }
            (Operand::Typed(..) | Operand::Unused | Operand::Closure, _) => {
                let costs = self.scope.name(Local::ClosureCosts(address(slot)), "costs");
                let names = [costs, self.scope.bound(&Local::Closure(address(slot)))];
                rule("rule_A_closure", [], [fun(names, head)])
            }
        }
    }

    fn lookup(&mut self, position: usize, slot: &Slot, lookup: &Lookup) -> Expr {
        let variable = number(position).noted(&slot.name);
        let supplied = match lookup {
            Lookup::Only => name("use_only"),
            Lookup::Member(member) => apply("use_member", [self.scope.index(member)]),
            Lookup::Polynomial(argument) => apply("use_polynomial", [self.scope.index(argument)]),
            Lookup::Closure(premise) => {
                let closure = self.scope.name(Local::Closure(address(slot)), &format!("{}_is", slot.name));
                let parameters = [variable, name(closure), name("pass_costed")];
                return rule("rule_V_closure", parameters, [self.derivation(premise)]);
            }
            Lookup::Recursion(id, instance) => {
                let conditions = self.conditions.get(id).cloned().unwrap_or_default();
                apply(self.scope.bound(&Local::Calls(*id)), self.instance(instance, &conditions))
            }
        };
        rule("rule_V", [variable], [supplied])
    }

    fn assumptions(&mut self, slots: &[Slot]) -> Expr {
        let costed = |costs| library("Judgement", "Costed").applied([costs]);
        let assumption = |slot: &Slot| match &*slot.assumption {
            Assumption::Only(ty) => apply("Only", [self.scope.ty(ty)]),
            Assumption::Members(modal) => apply("Members", [self.scope.family(modal)]),
            Assumption::Polynomial(polynomial) => {
                let (x, power_sums) = (ARGUMENT.into(), polynomial.power_sums(&Index::var(ARGUMENT)));
                let ty = self.scope.over(&x, |it| it.ty(&polynomial.ty));
                let power_sums = self.scope.over(&x, |it| it.counts(&power_sums));
                costed(library("Polynomial", "polynomial").applied([ty, power_sums]))
            }
            Assumption::Closure(..) => {
                costed(name(self.scope.name(Local::ClosureCosts(address(slot)), "costs")))
            }
            Assumption::Recursion(id) => costed(name(self.scope.name(Local::RecursionCosts(*id), "costs"))),
        };
        Expr::List(slots.iter().map(assumption).collect())
    }

    /// The arguments and proofs that instantiate something with these `conditions`.
    fn instance(&mut self, instance: &Instance, conditions: &[Rel]) -> Vec<Expr> {
        let mut arguments = Vec::new();
        for argument in &instance.arguments {
            let params: Vec<String> = argument.params.iter().map(|param| self.scope.number(param)).collect();
            arguments.push(fun(params, self.scope.index(&argument.body)));
        }
        for (&evidence, &rel) in instance.conditions.iter().zip(conditions) {
            arguments.push(
                self.evidence(evidence, if rel == Rel::Eq { Core::Reflexivity } else { Core::AtMostItself }),
            );
        }
        arguments
    }

    fn coercions(&mut self, coercions: &[Coercion]) -> Expr {
        let coerce = |how| library("Coercions", format!("coerce_{how}"));
        let mut steps = Vec::new();
        for coercion in coercions {
            steps.push(match coercion {
                Coercion::Keep => (coerce("keep"), vec![], vec![]),
                Coercion::Same => (coerce("same"), vec![], vec![]),
                Coercion::Retype(used, served) => (coerce("retype"), vec![], vec![self.under(used, served)]),
                Coercion::Constant(used, served) => {
                    (coerce("constant"), vec![], vec![self.under(used, served)])
                }
                Coercion::Polynomial { var, served, coefficients, fits } => {
                    let each =
                        Expr::List(coefficients.each.iter().map(|rate| self.scope.counts(rate)).collect());
                    let (x, within) = (self.scope.number(var), self.fits(&served.cost.variable(0).0, fits));
                    let premises =
                        vec![fun([x.clone()], self.derivation(served)), fun([x], within).deferred()];
                    (
                        library("Polynomial", "coerce_polynomial"),
                        vec![each, self.scope.counts(&coefficients.per)],
                        premises,
                    )
                }
                Coercion::Family(member, below, served) => {
                    let same_shape = fun(["_".into()], Expr::Core(Core::Reflexivity)).deferred();
                    (
                        coerce("family"),
                        vec![],
                        vec![self.bounded(member, below, |it| it.derivation(served)), same_shape],
                    )
                }
            });
        }
        let step = |rest, (coercion, parameters, premises): (_, _, Vec<Expr>)| {
            Expr::Rule(Box::new(coercion), parameters, premises.into_iter().chain([rest]).collect())
        };
        steps.into_iter().rev().fold(coerce("done"), step)
    }

    fn invariant(&mut self, invariant: &Invariant) -> Expr {
        let variables = self.scope.variables(&invariant.binders);
        let parts = [
            self.assumptions(&invariant.stack),
            self.scope.ty(&invariant.ty),
            self.scope.cost(&invariant.cost),
        ];
        let given = |body, it: &Hypothesis| {
            library("Recursion", "Provided").applied([self.scope.cond(&it.cond), body])
        };
        let body = invariant.conditions.iter().rev().fold(apply("Takes", parts), given);
        variables
            .into_iter()
            .rev()
            .fold(body, |body, it| apply("Every", [bind(Quantifier::Fun, vec![it], body)]))
    }

    fn fix(
        &mut self,
        id: RecursionId,
        invariant: &Invariant,
        body: &Derivation,
        fits: &Fits,
        instance: &Instance,
    ) -> Expr {
        let stated = self.invariant(invariant);
        let calls = self.scope.name(Local::Calls(id), &format!("{}_at", body.env[0].name));
        let conditions: Vec<Rel> = invariant.conditions.iter().map(|it| it.cond.rel).collect();
        self.conditions.insert(id, conditions.clone());
        let (premise, within) =
            (self.derivation(body), self.fits(&body.cost.unfolded(self.model).whole(), fits));
        let step = self.assuming(
            invariant.conditions.iter().map(|it| it.id),
            rule("unfolding", [], [premise, within.deferred()]),
        );
        let mut names = vec![self.scope.name(Local::RecursionCosts(id), "costs"), calls.clone()];
        names.extend(invariant.binders.iter().map(|binder| self.scope.binder(binder)));
        let chosen = fun([calls.clone()], apply(calls, self.instance(instance, &conditions)));
        rule("rule_Fix", [stated], [fun(names, step), chosen])
    }

    fn tree(&mut self, tree: &Tree) -> Expr {
        let (node, (call, made)) = (&tree.node, &tree.call);
        let parts = [
            self.scope.index(&tree.nodes),
            self.scope.over(node, |it| it.index(&tree.calls)),
            self.scope.over(node, |it| it.ty(&tree.ty)),
            self.scope.index(&tree.whole.size),
            self.scope.over(node, |it| it.over(call, |it| it.index(&tree.earlier.size))),
        ];
        let premises = [
            self.cardinality(&tree.whole),
            self.at_most(tree.covered),
            self.bounded(node, &tree.in_tree, |it| {
                it.bounded(call, made, |it| it.cardinality(&tree.earlier))
            }),
            self.bounded(node, &tree.in_tree, |it| it.derivation(&tree.body)),
        ];
        rule("rule_R", parts, premises)
    }

    /// What `forest` and `forest_size` are applied to.
    pub fn forest(&mut self, forest: &Cardinality) -> Vec<Expr> {
        let mut parts = vec![self.scope.over(&forest.var, |it| it.index(&forest.children))];
        parts.extend([&forest.first, &forest.trees, &forest.size].map(|part| self.scope.index(part)));
        parts
    }

    pub fn cardinality(&mut self, forest: &Cardinality) -> Expr {
        let (parts, (n, before, lasts)) = (self.forest(forest), &forest.lasts);
        let ends = self.evidence(forest.ends, Core::Reflexivity);
        rule("forest_size", parts, [ends, self.bounded(n, before, |it| it.at_most(*lasts))])
    }

    fn by_lemma(&self, lemma: Expr, costs: Option<&Costs>) -> Expr {
        let rule = match costs.filter(|_| self.model == Model::All) {
            None => "rule_Lemma",
            Some(costs) if costs.ticks == Index::zero() => "rule_Lemma_steps",
            Some(_) => "rule_Lemma_costs",
        };
        apply(rule, [lemma])
    }

    fn run(&mut self, node: &Derivation, steps: u64) -> Expr {
        let Printer { target, globals, page, .. } = self.printer;
        let lemma = globals.part(self.lemma, "run", self.runs.len() + 1);
        let (term, costs) =
            (program(&node.term, globals), (self.model == Model::All).then(|| node.cost.costs()));
        let statement = typed(&mut self.scope, term, &node.ty, &node.cost.lookups(), costs.as_ref());
        let comment =
            target.comment(&["By completeness: a program that ends has the type and weight of its run."]);
        self.runs.push(comment + &page.by_run(&lemma, &statement, steps, costs.is_some()));
        self.by_lemma(name(lemma), costs.as_ref())
    }
}
