//! A derivation as a reader sees it: one step for each of the paper's rules. The nodes that only
//! move arguments to the stack or weaken a type become part of the step above them.

use super::abbreviations::{Abbreviation, Abbreviations};
use super::conditions::Condition;
use super::judgement::{Judge, Judgement};
use crate::algebra::Known;
use crate::certificate::{Certificate, Standing};
use crate::core::{Source, Span, TermKind};
use crate::export::proof::Subject;
use crate::index::{Binder, Cond, Index, Name};
use crate::rules::{
    Argument, Bounds, Cardinality, Coercion, Cost, Costs, Counts, Derivation, Evidence, Hypothesis, Instance,
    LemmaId, Lookup, ObligationId, Operand, RecursionId, Rule, Tree,
};
use itertools::Itertools;
use std::collections::{HashMap, HashSet};
use typed_index_collections::TiVec;

pub struct Proof {
    pub lemma: LemmaId,
    pub name: Name,
    /// The lemma as a claim would state it. Empty where its roots state it.
    pub statement: String,
    /// A root, then the steps under each of its premises in turn. Mutual functions have a root each.
    pub steps: Vec<Step>,
    /// In the order of the lemma's obligations.
    pub conditions: TiVec<ObligationId, Condition>,
}

/// What a step concludes: a typing in PCF, and in OCaml what the program does there.
pub enum Says {
    Typing(Judgement),
    /// With code between backquotes.
    Words(String),
}

pub struct Step {
    pub depth: usize,
    pub rule: &'static str,
    pub span: Span,
    pub says: Says,
    /// What this step assumes beyond the one below it.
    pub assumes: Vec<String>,
    /// Words, with code between backquotes.
    pub notes: Vec<String>,
    /// The names that first occur here.
    pub defines: Vec<Abbreviation>,
    /// The lemma that it cites.
    pub cites: Option<LemmaId>,
    pub conditions: Vec<ObligationId>,
    pub premises: Vec<usize>,
}

impl Step {
    pub fn new(says: Says) -> Step {
        let (depth, rule, span, assumes, notes, defines, cites, conditions, premises) = Default::default();
        Step { depth, rule, span, says, assumes, notes, defines, cites, conditions, premises }
    }
}

impl Proof {
    pub fn new(source: &Source, certificate: &Certificate, id: LemmaId) -> Proof {
        let lemma = &certificate.lemmas[id];
        let judge = Judge {
            names: Abbreviations::new(&source.text, &certificate.program.defs),
            recursions: HashMap::new(),
        };
        let mut reader = Reader { certificate, judge, invariants: HashMap::new(), steps: Vec::new() };
        let cost = Cost::of_weight(lemma.signature.weight.clone());
        reader.step(
            &Derivation { cost, ..lemma.derivation.clone() },
            None,
            &Known::default(),
            &lemma.signature.conditions,
        );
        let statement = format!("{} : {}", certificate.program.defs[lemma.def].name, lemma.signature);
        Proof::of_steps(certificate, id, statement, reader.steps)
    }

    /// The first root gets the side conditions that no step has.
    pub fn of_steps(
        certificate: &Certificate,
        lemma: LemmaId,
        statement: String,
        mut steps: Vec<Step>,
    ) -> Proof {
        let own = certificate.outline(lemma);
        let placed: HashSet<ObligationId> = steps.iter().flat_map(|step| &step.conditions).copied().collect();
        steps[0].conditions.extend(own.obligations.keys().filter(|position| !placed.contains(position)));
        let condition = |position| Condition::new(certificate, Subject::Obligation(lemma, position));
        let conditions = own.obligations.keys().filter_map(condition).collect();
        Proof { lemma, name: own.name.clone(), statement, steps, conditions }
    }

    pub fn roots(&self) -> impl Iterator<Item = usize> {
        (0..self.steps.len()).filter(|&position| self.steps[position].depth == 0)
    }

    /// The worst standing among a step's own side conditions, if it has any.
    pub fn standing(&self, step: &Step) -> Option<Standing> {
        step.conditions.iter().map(|&position| self.conditions[position].standing).max()
    }
}

struct Reader<'a> {
    certificate: &'a Certificate,
    judge: Judge<'a>,
    invariants: HashMap<RecursionId, Vec<Binder>>,
    steps: Vec<Step>,
}

impl Reader<'_> {
    /// Adds `derivation` as a premise of the step `parent`, under further hypotheses.
    fn step(&mut self, derivation: &Derivation, parent: Option<usize>, known: &Known, hypotheses: &[Cond]) {
        let (mut known, mut assumes, at) = (known.clone(), Vec::new(), self.steps.len());
        for hypothesis in hypotheses {
            if let Some(cond) = known.news(hypothesis) {
                assumes.push(cond.to_string());
                known = known.and(&cond);
            }
        }
        if let Some(parent) = parent {
            self.steps[parent].premises.push(at);
        }
        let Derivation { env, stack, term, ty, cost, .. } = derivation;
        let term = self.judge.names.term(term);
        let says = Says::Typing(self.judge.judgement((env, stack), term, ty, cost, &known));
        let (depth, defines) =
            (parent.map_or(0, |parent| self.steps[parent].depth + 1), self.judge.names.take_new());
        self.steps.push(Step { depth, span: derivation.term.span, assumes, defines, ..Step::new(says) });
        self.steps[at].rule = self.fill(at, derivation, &known);
    }

    /// Gives the step `at` the premises and side conditions of `derivation`, and names its rule.
    fn fill(&mut self, at: usize, derivation: &Derivation, known: &Known) -> &'static str {
        let premise = |reader: &mut Self, premise: &Derivation, hypothesis: Option<&Hypothesis>| {
            reader.step(premise, Some(at), known, &Vec::from_iter(hypothesis.map(|it| it.cond.clone())));
        };
        if let Some(inner) = self.plumbing(at, derivation) {
            let rule = crate::deep(|| self.fill(at, inner, known));
            self.coercions(at, derivation, known);
            return rule;
        }
        let (rule, premises): (_, Vec<(&Derivation, Option<&Hypothesis>)>) = match &*derivation.rule {
            Rule::S(inner) => ("S", vec![(inner, None)]),
            Rule::P(inner) => ("P", vec![(inner, None)]),
            Rule::Prim { left, right, .. } => ("Prim", vec![(left, None), (right, None)]),
            Rule::Tick(body) => ("Tick", vec![(body, None)]),
            Rule::L(body) => ("L", vec![(body, None)]),
            Rule::Unfold(body) => ("def", vec![(body, None)]),
            Rule::F { test, zero, succ } => {
                ("F", vec![(test, None), (&zero.1, Some(&zero.0)), (&succ.1, Some(&succ.0))])
            }
            Rule::A { function, operand: Operand::Typed(used, argument) } => {
                ("A", vec![(function, None), (argument, Some(used))])
            }
            Rule::A { function, operand } => {
                self.steps[at].notes.push(match operand {
                    Operand::Variable(position) => {
                        format!("Each use of the argument is a use of `{}`.", derivation.env[*position].name)
                    }
                    Operand::Closure => "The argument is typed at each of its uses.".into(),
                    Operand::Unused | Operand::Typed(..) => "The argument is never used.".into(),
                });
                ("A", vec![(function, None)])
            }
            Rule::V { lookup: Lookup::Closure(term), .. } => ("V", vec![(term, None)]),
            Rule::V { lookup: Lookup::Member(member), .. } => {
                self.steps[at].notes.push(format!("Member `{}` of the family.", known.index(member)));
                ("V", vec![])
            }
            Rule::V { lookup: Lookup::Recursion(id, instance), .. } => {
                let binders = self.invariants.get(id).cloned().unwrap_or_default();
                self.instance(at, "A recursive call", &binders, instance, known);
                ("V", vec![])
            }
            Rule::V { lookup: Lookup::Only | Lookup::Polynomial(_), .. } => ("V", vec![]),
            Rule::Lemma { lemma, instance } => {
                let cited = &self.certificate.lemmas[*lemma];
                self.instance(
                    at,
                    &format!("The lemma `{}`", cited.name),
                    &cited.signature.binders,
                    instance,
                    known,
                );
                self.steps[at].cites = Some(*lemma);
                ("lemma", vec![])
            }
            Rule::Run { value, lookups, steps } => {
                let note = format!(
                    "By completeness: the machine reaches {value} in {steps} steps, with {lookups} lookups."
                );
                self.steps[at].notes.push(note);
                ("run", vec![])
            }
            Rule::Fix { .. } => return crate::deep(|| self.fix(at, derivation, known)),
            Rule::R(tree) => {
                self.tree(at, tree);
                ("R", vec![(&tree.body, Some(&tree.in_tree))])
            }
            Rule::N | Rule::Call { .. } | Rule::Abstract { .. } | Rule::Subtype { .. } => ("N", vec![]),
        };
        for (derivation, hypothesis) in premises {
            crate::deep(|| premise(self, derivation, hypothesis));
        }
        rule
    }

    /// The premise of a node that is no step of its own. Its side conditions go to the step `at`.
    fn plumbing<'d>(&mut self, at: usize, derivation: &'d Derivation) -> Option<&'d Derivation> {
        let (premise, evidence) = match &*derivation.rule {
            Rule::Call { callee, .. } => (callee, vec![]),
            Rule::Abstract { premise, uses } => (premise, vec![*uses]),
            Rule::Subtype { premise, bounds: Bounds::Equal(same) } => (premise, vec![*same]),
            Rule::Subtype { premise, bounds: Bounds::Within(low, high) } => (premise, vec![*low, *high]),
            _ => return None,
        };
        self.require(at, evidence);
        Some(premise)
    }

    /// How the arguments of a call come to have the types that the callee takes.
    fn coercions(&mut self, at: usize, derivation: &Derivation, known: &Known) {
        let Rule::Call { coercions, .. } = &*derivation.rule else { return };
        for coercion in coercions {
            match coercion {
                Coercion::Keep | Coercion::Same => {}
                Coercion::Retype(used, served)
                | Coercion::Constant(used, served)
                | Coercion::Family(_, used, served) => {
                    crate::deep(|| self.served(at, served, known, std::slice::from_ref(&used.cond)));
                }
                Coercion::Polynomial { served, fits, .. } => {
                    crate::deep(|| self.served(at, served, known, &[]));
                    self.require(at, fits.iter().map(|(_, evidence)| *evidence));
                }
            }
        }
    }

    /// A use of an argument, which has no name: only the term behind it, if any, is a premise.
    fn served(&mut self, at: usize, derivation: &Derivation, known: &Known, used: &[Cond]) {
        if let Some(inner) = self.plumbing(at, derivation) {
            crate::deep(|| self.served(at, inner, known, used));
            self.coercions(at, derivation, known);
        } else if let Rule::V { lookup: Lookup::Closure(term), .. } = &*derivation.rule {
            self.step(term, Some(at), known, used);
        } else {
            let own = self.steps[at].notes.len();
            self.fill(at, derivation, known);
            self.steps[at].notes[own..].iter_mut().for_each(|note| {
                *note = format!("As an argument: {}{}", note[..1].to_lowercase(), &note[1..])
            });
        }
    }

    fn fix(&mut self, at: usize, derivation: &Derivation, known: &Known) -> &'static str {
        if let (Rule::Fix { id, invariant, body, fits, instance }, TermKind::Fix(name, _)) =
            (&*derivation.rule, &*derivation.term.kind)
        {
            self.judge.recursions.insert(*id, name.clone());
            self.invariants.insert(*id, invariant.binders.clone());
            // The body need not be under the hypotheses that hold here.
            let anywhere = Known::default();
            let slots = (&derivation.env[..], &invariant.stack[..]);
            let stated =
                self.judge.judgement(slots, name.to_string(), &invariant.ty, &invariant.cost, &anywhere);
            self.steps[at].defines.extend(self.judge.names.take_new());
            let binders = invariant.binders.iter().join(" ");
            let range = if binders.is_empty() { String::new() } else { format!(", for all `{binders}`") };
            self.steps[at].notes.push(format!("The invariant{range}: `{stated}`."));
            if matches!(invariant.cost.weight, Counts::Pair(..)) {
                let Costs { steps, ticks } = invariant.cost.costs();
                let [steps, ticks] = [steps, ticks].map(|it| anywhere.index(&it));
                let ticks =
                    if ticks == Index::zero() { String::new() } else { format!(" and `{ticks}` ticks") };
                self.steps[at]
                    .notes
                    .push(format!("Where its weight counts lookups, it also counts `{steps}` steps{ticks}."));
            }
            if invariant.binders.iter().zip(&instance.arguments).all(is_itself) {
                self.require(at, instance.conditions.iter().copied());
            } else {
                self.instance(at, "It is used", &invariant.binders, instance, known);
            }
            self.require(at, fits.iter().map(|(_, evidence)| *evidence));
            let conditions: Vec<Cond> = invariant.conditions.iter().map(|it| it.cond.clone()).collect();
            self.step(body, Some(at), &anywhere, &conditions);
        }
        "Fix"
    }

    fn tree(&mut self, at: usize, tree: &Tree) {
        let Tree { node, nodes, calls, ty, .. } = tree;
        self.steps[at].notes.push(format!(
            "A tree of `{nodes}` calls, where call `{node}` makes `{calls}` more and has type `{ty}`."
        ));
        let of = |forest: &Cardinality| [forest.ends, forest.lasts.2];
        self.require(at, of(&tree.whole).into_iter().chain([tree.covered]).chain(of(&tree.earlier)));
    }

    fn instance(&mut self, at: usize, what: &str, binders: &[Binder], instance: &Instance, known: &Known) {
        let mut values = binders.iter().zip(&instance.arguments).filter(|pair| !is_itself(*pair)).map(
            |(binder, argument)| match &argument.params[..] {
                [] => format!("`{} := {}`", binder.name, known.index(&argument.body)),
                params => format!(
                    "`{}({}) := {}`",
                    binder.name,
                    params.join(", "),
                    Known::default().index(&argument.body)
                ),
            },
        );
        let values = values.join(", ");
        self.steps[at].notes.push(if values.is_empty() {
            format!("{what}.")
        } else {
            format!("{what} at {values}.")
        });
        self.require(at, instance.conditions.iter().copied());
    }

    fn require(&mut self, at: usize, evidence: impl IntoIterator<Item = Evidence>) {
        self.steps[at].conditions.extend(evidence.into_iter().filter_map(|evidence| match evidence {
            Evidence::Obligation(id) => Some(id),
            Evidence::Same => None,
        }));
    }
}

/// Whether an instance leaves a variable as it is.
fn is_itself((binder, argument): (&Binder, &Argument)) -> bool {
    let itself = Index::call(binder.name.clone(), Index::vars(&argument.params));
    argument.body == itself || argument.body.as_var() == Some(&binder.name)
}
