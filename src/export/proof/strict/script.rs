//! A derivation as a script of tactics, with a line for each rule.

use super::super::Target::{self, Coq, Lean};
use super::super::expr::{Core, Expr, all_of, apply, name, number, standard};
use super::super::names::of_obligation;
use super::contracts::spare;
use super::native::Locals;
use super::program::{primitive, sign};
use crate::bounds::Fact;
use crate::certificate::{Contracted, Premise};
use crate::core::Primitive;
use crate::index::Index;
use crate::rules::LemmaId;
use crate::strict::{Arithmetic, Datum, Node, Proved, Rule, Signed, Sort, Var};
use std::collections::HashMap;

/// The most transitions in one rule. The provers make them by recursion.
const LONGEST_RUN: usize = 100;

pub struct Script<'a, 'd> {
    locals: Locals<'a, 'd>,
    target: Target,
    id: LemmaId,
    lemma: &'a Contracted,
    position: usize,
    proved: &'a Proved<Premise>,
    /// The induction hypothesis, and that the arguments have at most its rank.
    induction: Option<[String; 2]>,
    facts: HashMap<Fact, String>,
    hypotheses: usize,
}

/// The proof of one goal among several.
pub fn block(target: Target, lines: Vec<String>) -> Vec<String> {
    let mut lines: Vec<String> =
        lines.iter().map(|line| format!("  {}", line.replace('\n', "\n  "))).collect();
    lines[0].replace_range(..1, target.pick("{", "·"));
    if let Some(last) = lines.last_mut() {
        *last += target.pick(" }", "");
    }
    lines
}

pub fn reflexivity() -> Expr {
    Expr::Core(Core::Reflexivity)
}

impl<'a, 'd> Script<'a, 'd> {
    pub fn new(mut locals: Locals<'a, 'd>, id: LemmaId, position: usize, hypothesis: Option<String>) -> Self {
        let (lemma, target) = (&locals.declared.file.lemmas[id], locals.declared.printer.target);
        let induction = hypothesis.map(|hypothesis| [hypothesis, locals.fresh("Hrank")]);
        let proved = &lemma.members[position];
        Script {
            locals,
            target,
            id,
            lemma,
            position,
            proved,
            induction,
            facts: HashMap::new(),
            hypotheses: 0,
        }
    }

    /// The whole script, for a statement that quantifies over `variables`.
    pub fn of(mut self, mut names: Vec<String>) -> Vec<String> {
        names.extend(self.induction.iter().map(|[_, ranked]| ranked.clone()));
        names.extend((0..self.proved.contract.requires.len()).map(|at| self.fact(Fact::Required(at))));
        let is_claim = matches!(self.proved.derivation.entry, crate::strict::Entry::Claim(..));
        names.extend((!is_claim).then(|| self.locals.fresh("stack")));
        let mut lines: Vec<String> = self.introduce(&names).into_iter().collect();
        lines.extend(is_claim.then(|| self.refine(name("rule_start"), 1)));
        lines.extend(self.node(0, 0));
        lines
    }

    fn fact(&mut self, fact: Fact) -> String {
        self.hypotheses += 1;
        let named = self.locals.fresh(&format!("H{}", self.hypotheses));
        self.facts.insert(fact, named.clone());
        named
    }

    fn text(&self, expr: Expr) -> String {
        self.locals.declared.printer.page.within(&self.locals.all, expr).replace('\n', "\n  ")
    }

    fn introduce(&self, patterns: &[String]) -> Option<String> {
        let patterns = Some(patterns.join(" ")).filter(|all| !all.is_empty())?;
        Some(self.target.pick(format!("intros {patterns}."), format!("rintro {patterns}")))
    }

    /// The pattern for some witnesses and then a conjunction.
    fn pattern(&self, parts: Vec<String>) -> String {
        match (&parts[..], self.target) {
            ([], _) => "_".into(),
            ([only], _) => only.clone(),
            (_, Coq) => format!("({})", parts.join(" & ")),
            (_, Lean) => format!("⟨{}⟩", parts.join(", ")),
        }
    }

    /// Applies a rule, and leaves its last premises as goals.
    fn refine(&self, rule: Expr, goals: usize) -> String {
        let holes = std::iter::repeat_n(name(self.target.pick("_", "?_")), goals);
        self.tactic(if goals == 0 { "exact" } else { "refine" }, rule.applied(holes))
    }

    fn tactic(&self, tactic: &str, proof: Expr) -> String {
        let text = self.text(proof);
        self.target.pick(format!("{tactic} ({text})."), format!("{tactic} {text}"))
    }

    /// The proof of a side condition where it is needed.
    fn premise(&mut self, Premise { obligation, facts }: &Premise) -> Expr {
        let obligation = &self.lemma.obligations[*obligation];
        let values =
            obligation.sequent.binders.iter().map(|it| self.locals.index(&Index::var(it.name.clone())));
        let values: Vec<Expr> = values.collect();
        apply(
            of_obligation(&obligation.id),
            values.into_iter().chain(facts.iter().map(|it| name(&self.facts[it]))),
        )
    }

    fn premises(&mut self, premises: &[Premise]) -> Vec<Expr> {
        premises.iter().map(|premise| self.premise(premise)).collect()
    }

    /// The proof of what the contract says of a raise.
    fn raised(&mut self, premises: &[Premise]) -> Expr {
        let proof = all_of(self.premises(premises));
        if self.proved.contract.raises.is_some() { proof } else { apply("rule_impossible", [proof]) }
    }

    fn signed(&mut self, (of, magnitude): &Signed) -> [Expr; 2] {
        [sign(*of), self.locals.index(magnitude)]
    }

    fn names(&mut self, vars: &[Var]) -> Vec<String> {
        vars.iter().map(|&var| self.locals.name(var)).collect()
    }

    /// The script from the node at `position`, whose path has had so many events.
    fn node(&mut self, position: usize, events: usize) -> Vec<String> {
        let (nodes, premises) = (&self.proved.derivation.nodes, &self.proved.premises[position]);
        let (node, mut lines): (&Node, _) = (&nodes[position], Vec::new());
        for done in (0..node.silent).step_by(LONGEST_RUN) {
            let run = number(LONGEST_RUN.min(node.silent - done));
            lines.push(self.refine(apply("rule_run", [run, reflexivity()]), 1));
        }
        let mut branches = node.branches.clone();
        let binds: Vec<Vec<String>> = branches.iter().map(|&next| self.names(&nodes[next].binds)).collect();
        // What each branch has yet to introduce, but for its hypothesis.
        let mut unbound = binds.clone();
        match &node.rule {
            Rule::Cases(var) => {
                lines.push(self.cases(*var, binds, &mut branches));
                unbound.iter_mut().for_each(Vec::clear);
            }
            Rule::Signs(var) => {
                let equal = self.target.pick("->", "rfl");
                let [up, down] = [0, 1].map(|at| self.pattern(vec![binds[at][0].clone(), equal.into()]));
                let var = self.locals.name(*var);
                lines.push(self.target.pick(
                    format!("destruct (rule_signs {var}) as [{up}|{down}]."),
                    format!("rcases rule_signs {var} with {up} | {down}"),
                ));
                unbound.iter_mut().for_each(Vec::clear);
            }
            Rule::Law(law) => {
                let rule = self.locals.law(law);
                lines.extend(rule.map(|rule| self.refine(rule, 1)));
            }
            Rule::Call(callee, arguments) => {
                unbound = vec![self.call(position, *callee, arguments, events, &mut lines)]
            }
            Rule::Return(values, ..) => lines.extend(self.returned(values, &premises.end)),
            Rule::Raise(_) => {
                let proof = self.raised(&premises.end);
                lines.extend([self.refine(name("rule_raise"), 1), self.refine(proof, 0)]);
            }
            Rule::Negative(_) | Rule::Impossible(_) => {
                let proof = self.premises(&premises.end);
                lines.push(self.refine(apply("rule_impossible", proof), 0));
            }
            rule => {
                let rule = self.transition(rule);
                lines.push(self.refine(rule, branches.len()));
            }
        }
        for (at, (&next, mut names)) in branches.iter().zip(unbound).enumerate() {
            if nodes[next].assumes().is_some() {
                names.insert(0, self.fact(Fact::Assumed { event: events }));
            }
            let mut branch: Vec<String> = self.introduce(&names).into_iter().collect();
            branch.extend(crate::deep(|| self.node(next, events + usize::from(nodes[next].event.is_some()))));
            lines.extend(if at + 1 < branches.len() { block(self.target, branch) } else { branch });
        }
        lines
    }

    /// The rule for one transition.
    fn transition(&mut self, rule: &Rule) -> Expr {
        let checked = |rule, op, operands: Vec<Expr>| {
            apply(rule, [vec![primitive(op)], operands, vec![reflexivity()]].concat())
        };
        match rule {
            Rule::Spend(amount) => apply("rule_spend", self.signed(amount)),
            Rule::Ask(function) => {
                let (Datum::Var(var) | Datum::Applied(var, _)) = function else {
                    unreachable!("it is a parameter")
                };
                let Sort::Given { result, .. } = self.locals.context.sort(*var) else {
                    unreachable!("it is a function")
                };
                apply("rule_ask", [self.locals.declared.embedding(result), self.locals.native(function)])
            }
            Rule::Arithmetic(rule, op, left, right) => {
                let operands = [self.signed(left), self.signed(right)].concat();
                match rule {
                    Arithmetic::Add => checked("rule_add", *op, operands),
                    Arithmetic::Subtract => checked("rule_subtract", *op, operands),
                    Arithmetic::Multiply => apply("rule_multiply", operands),
                    Arithmetic::Divide => checked("rule_divide", *op, operands),
                    Arithmetic::Compare => checked("rule_compare", *op, operands),
                }
            }
            Rule::Pivot { op, is_left: true } => checked("rule_pivot_left", *op, Vec::new()),
            Rule::Pivot { op, is_left: false } => checked("rule_pivot_right", *op, Vec::new()),
            Rule::AnyInteger(Primitive::Compare) => name("rule_any_order"),
            Rule::AnyInteger(op) => checked("rule_any_integer", *op, Vec::new()),
            Rule::AnyTruth(op) => checked("rule_any_truth", *op, Vec::new()),
            Rule::AnyDivision(op, None) => checked("rule_any_division", *op, Vec::new()),
            Rule::AnyDivision(op, Some(divisor)) => {
                checked("rule_any_dividend", *op, self.signed(divisor).into())
            }
            Rule::Tick => name("rule_tick"),
            Rule::Cases(_)
            | Rule::Signs(_)
            | Rule::Law(_)
            | Rule::Call(..)
            | Rule::Return(..)
            | Rule::Negative(_)
            | Rule::Raise(_)
            | Rule::Impossible(_) => {
                unreachable!("it is no single transition")
            }
        }
    }

    /// Takes a variable apart, and puts `branches` in the prover's order.
    fn cases(&mut self, var: Var, binds: Vec<Vec<String>>, branches: &mut [usize]) -> String {
        let (declared, sort) = (self.locals.declared, self.locals.context.sort(var));
        let patterns = binds.into_iter().enumerate().map(|(tag, fields)| {
            let spare = declared.spare(sort, tag).into_iter().map(|_| self.locals.fresh("unused"));
            let fields: Vec<String> = spare.chain(fields).collect();
            match (self.target, declared.constructor(sort, tag)) {
                (Lean, _) => format!("⟨{}⟩", fields.join(", ")),
                (Coq, Some(_)) => fields.join(" "),
                // Coq's tuples nest to the left.
                (Coq, None) => {
                    let (last, first) = fields.split_last().expect("a tuple has parts");
                    let first = first.iter().cloned().reduce(|pair, part| format!("[{pair} {part}]"));
                    format!("{} {last}", first.unwrap_or_default())
                }
            }
        });
        let mut patterns: Vec<String> = patterns.collect();
        if self.target == Coq && declared.is_reversed_in_coq(sort) {
            patterns.reverse();
            branches.reverse();
        }
        let var = self.locals.name(var);
        match self.target {
            Coq => format!("destruct {var} as [{}].", patterns.join(" | ").trim()),
            Lean if patterns.is_empty() => format!("cases {var}"),
            Lean => format!("rcases {var} with {}", patterns.join(" | ")),
        }
    }

    /// Adds the rule for a call, and the proof for its raising. Returns what its return introduces.
    fn call(
        &mut self,
        at: usize,
        callee: usize,
        arguments: &[Datum],
        event: usize,
        lines: &mut Vec<String>,
    ) -> Vec<String> {
        let (id, member) = self.lemma.callees[self.position][&callee];
        let (declared, premises) = (self.locals.declared, &self.proved.premises[at]);
        let members = &declared.file.lemmas[id].members;
        let Proved { derivation, contract, .. } = &members[member];
        let mut known = match (self.induction.clone().filter(|_| id == self.id), &premises.decreases) {
            (Some([hypothesis, ranked]), Some(less)) => {
                apply(hypothesis, [name("_"), apply("rule_descend", [self.premise(less), name(ranked)])])
            }
            _ => apply(&declared.printer.globals.lemmas[id], contract.rank.iter().map(|_| name("_"))),
        };
        known = (0..member).fold(known, |all, _| standard("Logic", "proj2", "And.right").applied([all]));
        if member + 1 < members.len() {
            known = standard("Logic", "proj1", "And.left").applied([known]);
        }
        let mut given: Vec<Expr> = spare(&derivation.entry).iter().map(|_| name("_")).collect();
        let sorts = derivation.parameters.iter().map(|&var| derivation.context.sort(var));
        given.extend(sorts.zip(arguments).map(|(sort, argument)| self.locals.argument(sort, argument)));
        given.extend(contract.rank.iter().map(|_| Expr::Core(Core::AtMostItself)));
        given.extend(self.premises(&premises.requires));
        let known = known.applied(given);

        let nodes = &self.proved.derivation.nodes;
        let mut results = self.names(&nodes[nodes[at].branches[0]].binds);
        let cost = results.remove(0);
        match &contract.raises {
            None => lines.push(self.refine(apply("rule_call", [known]), 1)),
            Some(conds) => {
                lines.push(self.refine(apply("rule_call_raising", [known]), 2));
                let facts =
                    (0..conds.len()).map(|position| self.fact(Fact::Raised { event, position })).collect();
                let (introduced, proof) =
                    (self.introduce(&[cost.clone(), self.pattern(facts)]), self.raised(&premises.end));
                lines.extend(block(
                    self.target,
                    introduced.into_iter().chain([self.refine(proof, 0)]).collect(),
                ));
            }
        }
        results.push(self.target.pick("->", "rfl").into());
        results
            .extend((0..contract.ensures.len()).map(|position| self.fact(Fact::Ensured { event, position })));
        vec![self.target.pick("? ?", "_ _").into(), cost, self.pattern(results)]
    }

    fn returned(&mut self, values: &[Datum], premises: &[Premise]) -> Vec<String> {
        let derivation = &self.proved.derivation;
        let sorts: Vec<&Sort> = derivation.results.iter().map(|&var| derivation.context.sort(var)).collect();
        let rule = if matches!(sorts[..], [Sort::Class(_)]) { "rule_return_function" } else { "rule_return" };
        let witnesses: Vec<Expr> =
            sorts.iter().zip(values).map(|(sort, it)| self.locals.argument(sort, it)).collect();
        let proof = all_of(std::iter::once(reflexivity()).chain(self.premises(premises)).collect());
        let witnessed = |rest| {
            let exists = |rest, witness| Expr::Core(Core::Witness).applied([witness, rest]);
            apply(rule, [witnesses.into_iter().rfold(rest, exists)])
        };
        // Coq needs the goal before the proof. Lean needs the proof for the holes of a closure.
        match self.target {
            Coq => vec![self.tactic("refine", witnessed(name("_"))), self.refine(proof, 0)],
            Lean => vec![self.refine(witnessed(proof), 0)],
        }
    }
}
