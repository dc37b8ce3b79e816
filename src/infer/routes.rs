//! Tries the routes to the judgement of a written claim, and tells a false claim from a failed search.

use super::claim::false_side_condition;
use super::elaborate::Elaborated;
use super::lemma::{Attempt, Route};
use super::refute::{Finding, at};
use super::state::Inference;
use crate::certificate::{Lemma, Standing, Verdict};
use crate::core::{Claim, Modal, Signature, TermKind, Type};
use crate::derive::{Failure, Options};
use crate::index::{Node, Sequent};
use crate::rules::{Assumption, Cited, Context, Lookup, Rule, SideCondition};
use crate::solve;

pub struct Search {
    /// The attempt to report.
    pub best: Result<Attempt, Failure>,
    pub finding: Option<Finding>,
}

/// The attempts at one claim so far.
#[derive(Default)]
struct Tried {
    /// Each with whether it weakens a proved tight signature, so that what it leaves is plainest.
    attempts: Vec<(bool, Attempt)>,
    failure: Option<Failure>,
    /// What small runs show, once they have been made.
    runs: Option<Option<Finding>>,
}

impl Tried {
    fn is_settled(&self) -> bool {
        matches!(self.runs, Some(Some(_)))
            || self.attempts.iter().any(|(_, it)| it.standing == Standing::Proved)
    }

    fn is_false(&self) -> bool {
        self.attempts.iter().all(|(_, attempt)| attempt.standing == Standing::False)
    }
}

fn has_family(ty: &Type) -> bool {
    ty.spine().0.iter().any(|modal| modal.var.is_some() || crate::deep(|| has_family(&modal.ty)))
}

impl Inference<'_> {
    /// Looks for a lemma with the judgement of `written`. It is `tight` if it had holes.
    pub fn search(&mut self, claim: &Claim, written: &Signature, tight: bool) -> Search {
        let judgement = Signature { bounds: Vec::new(), ..written.clone() };
        let mut elaborated = self.elaborate(&judgement, claim.tree.as_ref(), &claim.decreasing, claim.span);
        self.offer_measure(&elaborated.signature, &elaborated.measure);
        self.warn_if_vacuous(claim, &elaborated.signature);

        let mut tried = Tried::default();
        self.try_routes(claim, written, &elaborated, self.routes(claim, &elaborated), &mut tried);
        let hint =
            tried.attempts.first().and_then(|(_, it)| it.first_false()).filter(|_| claim.tree.is_some());
        let wrong_tree = hint.map(|(it, found)| false_side_condition(it, found)).filter(|_| tried.is_false());
        if wrong_tree.is_some() && !tried.is_settled() {
            tried.attempts.clear();
            elaborated = self.elaborate(&judgement, None, &claim.decreasing, claim.span);
            self.try_routes(claim, written, &elaborated, self.routes(claim, &elaborated), &mut tried);
        }
        let untreed = elaborated.tree.is_none();
        if let Some(signature) = self.pointwise(&elaborated.signature).filter(|_| untreed) {
            let pointwise = Elaborated { signature, ..elaborated.clone() };
            self.try_routes(claim, written, &pointwise, self.routes(claim, &pointwise), &mut tried);
        }
        if untreed && !tried.is_settled() && !tight {
            let through = Vec::from_iter(self.tighten(claim, &elaborated).map(Route::Through));
            self.try_routes(claim, written, &elaborated, through, &mut tried);
        }

        if let Some((span, found)) =
            tried.attempts.iter().find_map(|(_, attempt)| attempt.bad_measure.clone())
        {
            let message = format!("{}this call does not lower the `decreasing` measure", at(&found.values));
            self.warn(
                span,
                message,
                "correct the hint or drop it: the weight itself shows that a recursion ends",
            );
        }
        let rank = |(plain, it): &(bool, Attempt)| {
            (it.standing != Standing::Proved, !it.conclusive, it.standing, !plain)
        };
        let best = tried.attempts.into_iter().min_by_key(rank).map(|(_, attempt)| attempt);
        if let Some(wrong) =
            wrong_tree.filter(|_| best.as_ref().is_some_and(|it| it.standing != Standing::False))
        {
            let message = format!("the `by tree` hint is wrong, and was not used: {}", wrong.message);
            self.warn(wrong.span, message, "correct the hint or drop it");
        }
        Search { best: best.ok_or(tried.failure.unwrap_or(Failure::TooLarge)), finding: tried.runs.flatten() }
    }

    /// Tries each route until the claim is settled. The first that fails has the program run.
    fn try_routes(
        &mut self,
        claim: &Claim,
        written: &Signature,
        goal: &Elaborated,
        routes: Vec<Route>,
        tried: &mut Tried,
    ) {
        for route in routes {
            if tried.is_settled() {
                return;
            }
            match self.attempt(&claim.name, claim.def, claim.span, goal, &route) {
                Ok(attempt) => {
                    let weakens = self.weakened_exact(&attempt.lemma, &route).is_some_and(|closed| closed);
                    tried.attempts.push((weakens || matches!(route, Route::Through(_)), attempt));
                }
                Err(why) => _ = tried.failure.get_or_insert(why),
            }
            if !tried.is_settled() && tried.runs.is_none() {
                tried.runs = Some(self.run_small(claim, written));
            }
        }
    }

    fn routes(&self, claim: &Claim, elaborated: &Elaborated) -> Vec<Route> {
        let (body, ty) = (&self.program.defs[claim.def].body, &elaborated.signature.ty);
        let calls_claimed = body
            .subterms()
            .any(|term| matches!(&*term.kind, TermKind::Def(def, _) if self.claimed.contains_key(def)));
        let mut routes = Vec::new();
        for claims in [true, false].into_iter().filter(|&claims| claims || !self.claimed.is_empty()) {
            for matched in [false, true].into_iter().filter(|&matched| !matched || has_family(ty)) {
                routes.push(Route::Direct(Options { claims, matched, ..Options::default() }));
            }
        }
        if elaborated.tree.is_none() {
            // A closed program is best settled by its run, unless there are claims to build on.
            let by_run = matches!(ty, Type::Ground(_)) && self.recursive[claim.def] && !calls_claimed;
            routes.insert(if by_run { 0 } else { routes.len() }, Route::Weakened);
        }
        routes
    }

    /// For a higher-order claim, a proved lemma that has its types and the least uses and weight.
    fn tighten(&mut self, claim: &Claim, elaborated: &Elaborated) -> Option<Cited> {
        let signature = Some(&elaborated.signature).filter(|it| !it.ty.is_first_order())?;
        let (modals, result) = signature.ty.spine();
        let open = |modal: &Modal| match modal.var {
            None => Modal { count: Node::Hole.into(), ..modal.clone() },
            Some(_) => modal.clone(),
        };
        let ty = Type::taking(modals.into_iter().map(open), Type::Ground(result.clone()));
        let holed = Signature { ty, weight: Node::Hole.into(), ..signature.clone() };
        let tight = self.fill_holes(claim.def, &holed, claim.span).ok()?.into();
        let name = self.lemma_name(&claim.name, "tight");
        let attempt = self.routes(claim, &tight).iter().find_map(|route| {
            let attempt = self.attempt(&name, claim.def, claim.span, &tight, route).ok()?;
            (attempt.standing == Standing::Proved).then_some(attempt)
        })?;
        let lemma = self.adopt(attempt);
        Some(self.cited(lemma))
    }

    /// If `lemma` weakens its definition's exact signature, whether that is proved. Its side conditions
    /// then hold just when the machine does what it says.
    pub fn weakened_exact(&self, lemma: &Lemma, route: &Route) -> Option<bool> {
        let exact = self.exact.get(&lemma.def)?.as_ref().ok()?;
        (matches!(route, Route::Weakened) && lemma.uses.contains(exact)).then(|| self.closed[*exact])
    }

    /// Whether the false side conditions of `lemma` show that no derivation has its signature. That of a
    /// first-order claim must also show that it is false of the machine.
    pub fn is_conclusive(&self, lemma: &Lemma, context: &Context, route: &Route) -> bool {
        let all = lemma.obligations.iter().zip(&context.conditions);
        let failed = all.filter(|(it, _)| matches!(it.verdict, Verdict::False(_)));
        let failed: Vec<&SideCondition> = failed.map(|(_, condition)| condition).collect();
        if failed.iter().any(|it| it.label.kind == "defined") || matches!(route, Route::Through(_)) {
            return true;
        }
        if lemma.signature.ty.is_first_order() {
            return self.weakened_exact(lemma, route).is_some();
        }
        let (mut chose_members, mut chose_bounds) = (false, false);
        for node in lemma.derivation.nodes() {
            chose_members |= matches!(*node.rule, Rule::V { lookup: Lookup::Member(_), .. });
            chose_bounds |= match &*node.rule {
                Rule::Fix { .. } | Rule::R(_) => true,
                Rule::Lemma { lemma, .. } => {
                    self.exact.get(&self.lemmas[*lemma].def).is_none_or(|it| it.as_ref().ok() != Some(lemma))
                }
                // Branches that may both be taken could share the uses of a function.
                Rule::F { test, .. } if test.ty.bounds().0 != test.ty.bounds().1 => node
                    .env
                    .iter()
                    .chain(&node.stack)
                    .any(|it| matches!(*it.assumption, Assumption::Closure(..))),
                _ => false,
            };
        }
        // Whichever members are chosen, there must be enough of them.
        let too_few = |it: &&SideCondition| {
            let total = |(_, goal): &(_, _)| Sequent {
                goal: Clone::clone(goal),
                binders: lemma.signature.binders.clone(),
                ..context.sequent(it)
            };
            it.members.as_ref().is_some_and(|all| solve::test(&total(all), &self.equations).is_some())
        };
        // If every call gets the arguments that its type asks for, an exact result is the only one.
        let wrong_result = failed.iter().any(|it| it.label.kind == "value")
            && failed.iter().all(|it| !it.of_argument && it.label.kind != "where")
            && lemma.derivation.nodes().all(|node| !matches!(*node.rule, Rule::R(_)));
        wrong_result || !chose_bounds && (!chose_members || failed.iter().any(too_few))
    }
}
