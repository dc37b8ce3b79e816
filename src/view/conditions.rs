//! Side conditions in words: what each says, and how it was closed.

use super::notation::quoted;
use super::sequent::Readable;
use crate::algebra::Known;
use crate::certificate::{Certificate, Obligation, Standing, Verdict};
use crate::core::Span;
use crate::export::{describe, proof::Subject};
use crate::index::{Cond, Function, Index, Valuation};
use crate::rules::MEMBER;
use crate::solve::witness::{Law, Proof};
use crate::solve::{Counterexample, Sequent, Termination, Witness};
use itertools::Itertools;
use std::collections::BTreeSet;

#[derive(Clone)]
pub struct Condition {
    pub id: String,
    pub rule: &'static str,
    pub span: Span,
    pub about: String,
    /// Simplified for reading.
    pub statement: String,
    /// The same as one statement for each case, where that reads better.
    pub cases: Vec<String>,
    /// As the rule gave it.
    pub raw: String,
    /// The equations that a condition of totality is about, as `index` rules.
    pub equations: Vec<String>,
    /// The same as the prover has them.
    pub raw_equations: Vec<String>,
    pub standing: Standing,
    /// What follows the word for the standing: `by arithmetic`, `at a = 3, …`.
    pub how: String,
    pub counterexample: Option<Valuation>,
}

impl Standing {
    pub fn of(certificate: &Certificate, subject: Subject) -> Standing {
        match subject {
            Subject::Group(group) if certificate.groups[group].termination.is_none() => Standing::Open,
            Subject::Obligation(lemma, position) => {
                certificate.outline(lemma).obligations[position].verdict.standing()
            }
            _ => Standing::Proved,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Standing::Proved => "proved",
            Standing::Open => "open",
            Standing::False => "false",
        }
    }
}

impl Condition {
    /// `None` unless the subject is an obligation or a group.
    pub fn new(certificate: &Certificate, subject: Subject) -> Option<Condition> {
        let described = describe(certificate, subject);
        let plain = |span, how| Condition {
            id: described.id,
            rule: described.rule,
            span,
            about: described.what,
            raw: described.statement.clone(),
            statement: described.statement,
            cases: Vec::new(),
            equations: Vec::new(),
            raw_equations: Vec::new(),
            standing: Standing::of(certificate, subject),
            how,
            counterexample: None,
        };
        match subject {
            Subject::Group(id) => {
                let (group, functions) = (&certificate.groups[id], &certificate.equations.groups()[id]);
                let how = group
                    .termination
                    .as_ref()
                    .map_or("since no measure was found that each call lowers".into(), descent);
                Some(Condition {
                    equations: functions.iter().flat_map(|function| rules(certificate, function)).collect(),
                    raw_equations: functions.iter().map(equation).collect(),
                    ..plain(group.span, how)
                })
            }
            Subject::Obligation(lemma, position) => {
                let Obligation { sequent, verdict, span, .. } =
                    &certificate.outline(lemma).obligations[position];
                let is_proved = matches!(verdict, Verdict::Proved(_));
                let Readable { whole, cases, impossible } =
                    Readable::new(sequent, is_proved, &certificate.equations);
                let (how, counterexample) = match verdict {
                    Verdict::Proved(_) if !impossible.is_empty() => (void(&impossible), None),
                    Verdict::Proved(witness) => (method(witness), None),
                    Verdict::False(found) => (failure(found), Some(found.values.clone())),
                    Verdict::Open => ("since neither a proof nor a counterexample was found".into(), None),
                };
                let (statement, cases) = (whole.to_string(), cases.iter().map(Sequent::to_string).collect());
                Some(Condition { statement, cases, counterexample, ..plain(*span, how) })
            }
            _ => None,
        }
    }

    /// What it says, for reading: its cases, or else its statement.
    pub fn lines(&self) -> &[String] {
        if self.cases.is_empty() { std::slice::from_ref(&self.statement) } else { &self.cases }
    }

    /// `proved by arithmetic`.
    pub fn outcome(&self) -> String {
        format!("{} {}", self.standing.name(), self.how)
    }
}

/// The user's rules as they were written, and those of any other function simplified.
fn rules(certificate: &Certificate, function: &Function) -> Vec<String> {
    match certificate.program.index_rules.get(&function.name) {
        Some(written) => written.iter().map(|rule| format!("index {} = {}", rule.left, rule.right)).collect(),
        None => crate::recurrence::rules(&function.with_body(Known::default().index(&function.body))),
    }
}

fn equation(function: &Function) -> String {
    format!("{} = {}", function.call(), function.body)
}

fn descent(termination: &Termination) -> String {
    if termination.descents.is_empty() {
        return "since there is no recursion".into();
    }
    let component = |terms: &Vec<Index>| {
        terms.iter().map(|term| Known::default().index(term).to_string()).dedup().join(" | ")
    };
    match &termination.measure.iter().map(component).collect::<Vec<_>>()[..] {
        [only] => format!("since each call lowers `{only}`"),
        components => format!("since each call lowers `({})` lexicographically", components.join(", ")),
    }
}

fn void(hypotheses: &[Cond]) -> String {
    match hypotheses {
        [only] => format!("since its hypothesis `{only}` never holds"),
        all => format!("since its hypotheses {} never hold together", quoted(all, " and ")),
    }
}

fn failure(found: &Counterexample) -> String {
    let values = found.values.iter().map(|(name, value)| match &**name {
        MEMBER => format!("member {value}"),
        _ => format!("{name} = {value}"),
    });
    let place: Vec<String> = values.chain(found.functions.iter().cloned()).collect();
    let sides = format!("the two sides are {} and {}", found.left, found.right);
    if place.is_empty() {
        format!("since {sides}")
    } else {
        format!("at {}, where {sides}", place.join(", "))
    }
}

/// The means that a proof uses.
fn method(witness: &Witness) -> String {
    let (mut cases, mut unfolded) = (0, BTreeSet::new());
    let (mut induction, mut sums, mut division) = (!witness.lemmas.is_empty(), false, false);
    let mut pending: Vec<&Proof> =
        witness.lemmas.iter().map(|lemma| &lemma.proof).chain([&witness.proof]).collect();
    while let Some(proof) = pending.pop() {
        match proof {
            Proof::Absurd(_) => cases += 1,
            Proof::Rewrite { then, .. } => pending.push(then),
            Proof::Cases(law, proofs) => {
                match law {
                    Law::Induct { .. } => induction = true,
                    Law::Peel { .. } => sums = true,
                    Law::Divide { .. } | Law::Divides { .. } => division = true,
                    Law::Unfold(name, _) => drop(unfolded.insert(format!("`{name}`"))),
                    _ => {}
                }
                pending.extend(proofs);
            }
        }
    }
    let equations = format!("the equations of {}", unfolded.iter().join(", "));
    let arithmetic = if cases > 1 { format!("arithmetic in {cases} cases") } else { "arithmetic".into() };
    let means = [
        (induction, "induction"),
        (!unfolded.is_empty(), &equations),
        (sums, "splitting off the last term of a sum"),
        (division, "division with remainder"),
    ];
    match &means.iter().filter(|(used, _)| *used).map(|(_, words)| *words).collect::<Vec<_>>()[..] {
        [] => format!("by {arithmetic}"),
        means => format!("by {} and {arithmetic}", means.join(", ")),
    }
}
