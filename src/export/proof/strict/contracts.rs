//! The statements of contracts and of claims, and the frames of their proofs.

use super::super::Theorem;
use super::super::declarations::sequent;
use super::super::expr::{Expr, Quantifier, Variable, and, apply, bind, fun, implies, name};
use super::super::names::of_obligation;
use super::Declared;
use super::native::{Locals, Spare, goes, resource};
use super::program::{executes, machine};
use super::script::Script;
use crate::certificate::{Contracted, Premise};
use crate::index::{Cond, Rel};
use crate::rules::LemmaId;
use crate::strict::{Entry, Proved, Slot};

const MEANING: &str = "`executes t returned raised`: the machine stops on t. If it returns, `returned` holds of \
    the value and of what was spent. If it raises, `raised` holds of what was spent.";

/// What a contract quantifies over before its parameters.
pub fn spare(entry: &Entry) -> Vec<Spare> {
    match entry {
        Entry::Claim(..) => Vec::new(),
        Entry::Body(body) => Spare::in_env(&body.env),
        Entry::Member(_, argument) => Spare::in_slot(&Slot::Value(argument.clone())),
    }
}

/// A contract, and the names with which its proof starts.
pub struct Statement {
    pub expr: Expr,
    pub variables: Vec<String>,
}

impl Locals<'_, '_> {
    fn conds(&mut self, conds: &[Cond]) -> Vec<Expr> {
        conds.iter().map(|cond| self.cond(cond)).collect()
    }

    /// What a derivation proves. Where it is recursive, that is for arguments of at most `rank`.
    fn contract(&mut self, lemma: &Contracted, proved: &Proved<Premise>, rank: &str) -> Statement {
        let Proved { derivation, contract, .. } = proved;
        let parameters = self.variables(&derivation.parameters);
        let named = |it: Spare| {
            Variable::typed(self.fresh(if let Spare::Rest = it { "env" } else { "unused" }), it.ty())
        };
        let mut variables: Vec<Variable> = spare(&derivation.entry).into_iter().map(named).collect();
        let spare = &mut variables.iter().map(|it| it.name.clone()).collect::<Vec<_>>().into_iter();
        variables.extend(parameters);

        let [back, spent] = ["v", "spent"].map(|wanted| self.fresh(wanted));
        for (variable, counted) in &lemma.resources {
            self.mean(variable, apply(&spent, [resource(*counted)]));
        }
        let returned = match (&derivation.entry, self.member(&derivation.returned)) {
            (Entry::Claim(..), _) => self.embedded(&derivation.returned),
            (_, Some(parts)) => goes("Abstraction", parts),
            (_, None) => goes("Value", [self.embedded(&derivation.returned)]),
        };
        let is_returned = Expr::Relation(Rel::Eq, name(&back).into(), returned.into());
        let ensures = and(std::iter::once(is_returned).chain(self.conds(&contract.ensures)).collect());
        let returns = fun(
            [back, spent.clone()],
            bind(Quantifier::Exists, self.variables(&derivation.results), ensures),
        );
        let raises = match &contract.raises {
            None => executes("never", []),
            Some(conds) if conds.is_empty() => fun([spent], name("True")),
            Some(conds) => fun([spent], and(self.conds(conds))),
        };
        let holds = match &derivation.entry {
            Entry::Claim(def, arguments) => {
                let function = name(&self.declared.printer.globals.defs[*def]);
                let call = arguments.iter().fold(function, |call, it| machine("Call", [call, self.term(it)]));
                executes("executes", [call, returns, raises])
            }
            Entry::Body(body) => goes(
                "computes",
                [name(&self.declared.codes[&body.code]), self.env(&body.env, spare), returns, raises],
            ),
            Entry::Member(member, argument) => {
                let [body, env] =
                    self.member(member).expect("a pattern has a variable for a member of a class");
                goes(
                    "computes",
                    [body, Expr::Cons(self.closure(argument, spare).into(), env.into()), returns, raises],
                )
            }
        };
        let ranked = contract
            .rank
            .iter()
            .map(|own| Expr::Relation(Rel::Le, self.index(own).into(), name(rank).into()));
        let mut hypotheses: Vec<Expr> = ranked.collect();
        hypotheses.extend(self.conds(&contract.requires));
        let names = variables.iter().map(|it| it.name.clone()).collect();
        Statement { expr: bind(Quantifier::Forall, variables, implies(hypotheses, holds)), variables: names }
    }
}

impl Declared<'_> {
    /// The theorems of a claim: the one on the machine, and one for each growth.
    pub fn theorems(&self, claim: usize, id: LemmaId) -> Vec<Theorem> {
        let (printer, lemma) = (&self.printer, &self.file.lemmas[id]);
        let own = &lemma.members[0];
        let statement = Locals::new(self, &own.derivation.context).contract(lemma, own, "");
        let growths = lemma.obligations.iter().filter(|it| it.rule == Contracted::GROWTH).map(|obligation| {
            printer
                .theorem(of_obligation(&obligation.id), &sequent(&mut printer.scope(), &obligation.sequent))
        });
        std::iter::once(printer.theorem(printer.globals.claims[claim].clone(), &statement.expr))
            .chain(growths)
            .collect()
    }

    pub fn last_theorem(&self, claim: usize, id: LemmaId) -> String {
        let (printer, lemma) = (&self.printer, &self.file.lemmas[id]);
        let (own, outcome) = (&lemma.members[0], &printer.certificate.claims[claim]);
        let mut locals = Locals::new(self, &own.derivation.context);
        let statement = locals.contract(lemma, own, "");
        let proof = Script::new(locals, id, 0, None).of(statement.variables);
        let signature = self.file.claims[claim].signature.as_deref().unwrap_or_default();
        let about = format!("The claim of line {}: {} {signature}", outcome.span.line, outcome.name);
        printer.comment(&[&about, MEANING])
            + &printer.page.scripted(
                "Theorem",
                &printer.globals.claims[claim],
                &statement.expr,
                &tactics(printer.target, proof),
            )
    }

    /// The contracts of some functions that call one another, by induction on their rank.
    pub fn lemma(&self, id: LemmaId) -> String {
        let (printer, lemma, target) = (&self.printer, &self.file.lemmas[id], self.printer.target);
        let is_recursive = lemma.members[0].contract.rank.is_some();
        let (mut statements, mut proofs, mut heads) =
            (Vec::new(), Vec::new(), [String::new(), String::new()]);
        for (position, member) in lemma.members.iter().enumerate() {
            let mut locals = Locals::new(self, &member.derivation.context);
            heads = ["rank", "IH"].map(|wanted| locals.fresh(wanted));
            let Statement { expr, variables } = locals.contract(lemma, member, &heads[0]);
            statements.push(expr);
            proofs.push(
                Script::new(locals, id, position, is_recursive.then(|| heads[1].clone())).of(variables),
            );
        }
        let (mut statement, [rank, hypothesis]) = (and(statements), heads);
        let mut proof = Vec::new();
        if is_recursive {
            statement = bind(Quantifier::Forall, vec![Variable::function(rank.clone(), 0)], statement);
            proof.push(target.pick(
                format!("refine (rule_rank _ _). intros {rank} {hypothesis}."),
                format!("refine rule_rank _ fun {rank} {hypothesis} => ?_"),
            ));
        }
        let last = proofs.pop().unwrap_or_default();
        for member in proofs {
            proof.push(target.pick("refine (conj _ _).", "refine And.intro ?_ ?_").to_owned());
            proof.extend(super::script::block(target, member));
        }
        proof.extend(last);
        let about = lemma.members.iter().map(|it| format!("{}: {}", it.derivation.name, it.contract));
        printer.comment(&about.collect::<Vec<_>>().iter().map(String::as_str).collect::<Vec<_>>())
            + &printer.page.scripted(
                "Lemma",
                &printer.globals.lemmas[id],
                &statement,
                &tactics(target, proof),
            )
    }
}

fn tactics(target: super::Target, lines: Vec<String>) -> String {
    target.pick("", "by\n").to_owned() + &lines.join("\n")
}
