//! Derivations and side conditions for a terminal.

use super::calculus;
use super::conditions::Condition;
use super::runs::{Runs, Sample};
use super::sheet::{BOLD, FAINT, PLAIN, RULE, Sheet, Terminal};
use super::steps::{Proof, Says};
use super::{Explained, Explanation, claim_as_source, status, verdict};
use crate::certificate::{Certificate, Outcome};
use crate::core::{Source, Span};
use itertools::Itertools;
use std::collections::{HashSet, VecDeque};

/// A longer piece of source is pointed to by its place, and not repeated.
const MOST_QUOTED: usize = 40;

const CONTRADICTS: &str = "  contradicts the claim";

impl Terminal {
    /// A claim and its status, then `conditions` under the source lines that they come from.
    /// Equations come before the conditions that use them.
    pub fn obligations(
        self,
        source: &Source,
        certificate: &Certificate,
        position: usize,
        conditions: &[Condition],
    ) -> String {
        let mut sheet = Sheet::new(self);
        let outcome = &certificate.claims[position];
        sheet.heading(&claim_as_source(certificate, position), outcome);
        if outcome.reason.is_some() {
            sheet.prose(["  "; 2], &[(&verdict(certificate, position), PLAIN)]);
        }
        let mut sorted: Vec<&Condition> = conditions.iter().collect();
        sorted.sort_by_key(|it| (it.equations.is_empty(), it.equations.is_empty().then_some(it.span.line)));
        for group in sorted.chunk_by(|a, b| a.span.line == b.span.line) {
            let span = group[0].span;
            let line = source.text[line_start(source, span.start)..].lines().next().unwrap_or_default();
            sheet.gap();
            sheet.prose(
                ["  ", "    "],
                &[(&format!("{}:{}  ", source.path, span.line), FAINT), (line.trim(), PLAIN)],
            );
            for condition in group {
                let (rule, about) = (format!("rule {}", condition.rule), format!(", {}  ", condition.about));
                sheet.gap();
                sheet.prose(
                    ["    ", "        "],
                    &[(&rule, BOLD), (&about, PLAIN), (&place(source, condition.span), FAINT)],
                );
                sheet.condition("      ", condition);
            }
        }
        sheet.text + "\n"
    }

    /// States the rules with these names.
    pub fn rules<'a>(self, names: impl IntoIterator<Item = &'a str>) -> String {
        let (mut sheet, rules) = (Sheet::new(self), calculus::stated(names));
        if rules.is_empty() {
            return String::new();
        }
        sheet.whole(&[("Rules", BOLD)]);
        sheet.prose(["  "; 2], &[(calculus::key(&rules), FAINT)]);
        for rule in rules {
            sheet.gap();
            sheet.prose(["  "; 2], &[(rule.name, RULE), (&rule.title()[rule.name.len()..], PLAIN)]);
            if !rule.conclusion.is_empty() {
                let lines = || rule.premises.iter().chain([&rule.conclusion]);
                let longest = lines().map(|line| line.chars().count()).max().unwrap_or(0);
                rule.premises.iter().for_each(|premise| sheet.formula(["      "; 2], &[(premise, PLAIN)]));
                sheet.whole(&[("      ", PLAIN), (&"─".repeat(longest.min(self.width - 6)), FAINT)]);
                sheet.formula(["      "; 2], &[(rule.conclusion, PLAIN)]);
            }
            sheet.prose(["    "; 2], &[(rule.remark, FAINT)]);
        }
        sheet.text + "\n"
    }

    pub fn explanation(self, explanation: &Explanation) -> String {
        let mut sheet = Sheet::new(self);
        explanation.claims.iter().for_each(|claim| sheet.claim(claim));
        sheet.text += &self.rules(explanation.rules());
        if explanation.claims.iter().any(|claim| !claim.proofs.is_empty()) {
            sheet.whole(&[("Notation", BOLD)]);
            explanation.legend().iter().for_each(|entry| sheet.prose(["  - ", "    "], &[(entry, FAINT)]));
        }
        sheet.text
    }
}

impl Sheet {
    fn claim(&mut self, claim: &Explained) {
        self.heading(&claim.claim, claim.outcome);
        self.gap();
        if let Some(theorem) = &claim.theorem {
            self.prose(["  "; 2], &[(&theorem.opening, PLAIN)]);
            theorem.points.iter().for_each(|point| self.prose(["    ", "      "], &[(point, PLAIN)]));
        }
        self.prose(["  "; 2], &[(&claim.verdict, PLAIN)]);
        if let Some(exact) = &claim.exact {
            self.formula(["  ", "    "], &[("What was inferred instead: ", PLAIN), (exact, PLAIN)]);
        }
        self.gap();
        for condition in &claim.totality {
            self.prose(["", "    "], &[(&format!("Equations, and {}", condition.about), BOLD)]);
            self.condition("  ", condition);
            self.gap();
        }
        claim.proofs.iter().for_each(|proof| self.proof(proof));
        claim.runs.iter().for_each(|runs| self.runs(runs));
        for series in &claim.worst {
            self.formula(["", "    "], &[("The worst runs found for ", BOLD), (&series.bound, BOLD)]);
            let rows = series.rows().map(|(cells, breaks)| (cells, if breaks { CONTRADICTS } else { "" }));
            self.table(&series.headings(), &rows.collect::<Vec<_>>());
            self.gap();
        }
    }

    fn heading(&mut self, claim: &str, outcome: &Outcome) {
        let (word, standing) = status(outcome);
        let (opening, closing) = if claim.starts_with("(*") { ("  (* ", " *)") } else { ("  -- ", "") };
        self.whole(&[(claim, BOLD), (opening, PLAIN), (word, standing.colour()), (closing, PLAIN)]);
    }

    /// A step that would leave too little room starts a new part, at the left edge.
    fn proof(&mut self, proof: &Proof) {
        let mut parts: VecDeque<(usize, usize)> = (1..).zip(proof.roots()).collect();
        let (mut last, mut shown) = (parts.len(), HashSet::new());
        while let Some((number, root)) = parts.pop_front() {
            let part = if number == 1 { String::new() } else { format!(", part {number}") };
            self.prose(["", "    "], &[(&format!("Derivation of {}{part}", proof.name), BOLD)]);
            // Each step with what is drawn before its first line, and before its other lines.
            let mut pending = vec![(root, String::new(), String::new())];
            while let Some((position, first, rest)) = pending.pop() {
                let premises = &proof.steps[position].premises;
                if !premises.is_empty() && rest.chars().count() > self.terminal.width / 3 {
                    last += 1;
                    parts.push_back((last, position));
                    self.prose([&first, &rest], &[(&format!("See part {last}."), PLAIN)]);
                    continue;
                }
                self.step(proof, position, [&first, &rest], &mut shown);
                for (i, &premise) in premises.iter().rev().enumerate() {
                    let (corner, side) = if i == 0 { ("└ ", "  ") } else { ("├ ", "│ ") };
                    pending.push((premise, format!("{rest}{corner}"), format!("{rest}{side}")));
                }
            }
            self.gap();
        }
    }

    /// A side condition that has been `shown` is only cited.
    fn step(
        &mut self,
        proof: &Proof,
        position: usize,
        [first, rest]: [&str; 2],
        shown: &mut HashSet<String>,
    ) {
        let step = &proof.steps[position];
        let margin = format!("{rest}{}  ", if step.premises.is_empty() { " " } else { "│" });
        let assumed = if step.assumes.is_empty() {
            String::new()
        } else {
            format!("if {}:  ", step.assumes.join(", "))
        };
        let (margins, rule) = ([first, &margin], [(step.rule, RULE), ("  ", PLAIN), (&*assumed, "35")]);
        match &step.says {
            Says::Typing(judgement) => {
                self.formula(margins, &[&rule[..], &[(&judgement.to_string(), PLAIN)]].concat())
            }
            Says::Words(words) => self.prose(margins, &[&rule[..], &[(words, PLAIN)]].concat()),
        }
        let under = format!("{margin}      ");
        for (i, name) in step.defines.iter().enumerate() {
            let lead = if i == 0 { &format!("{margin}where ") } else { &under };
            self.formula([lead, &under], &[(&name.to_string(), PLAIN)]);
        }
        for note in &step.notes {
            self.prose([&margin, &format!("{margin}  ")], &[(note, FAINT)]);
        }
        for condition in step.conditions.iter().map(|&id| &proof.conditions[id]) {
            if !shown.insert(condition.id.clone()) {
                self.prose(
                    [&margin, &under],
                    &[("as above  ", PLAIN), (&format!("[{}]", condition.id), FAINT)],
                );
                continue;
            }
            self.prose([&margin, &under], &[(&format!("{}:", condition.about), PLAIN)]);
            self.condition(&format!("{margin}  "), condition);
        }
    }

    fn condition(&mut self, margin: &str, condition: &Condition) {
        let (equations, lines) = match self.terminal.raw {
            true => (&condition.raw_equations, std::slice::from_ref(&condition.raw)),
            false => (&condition.equations, condition.lines()),
        };
        equations.iter().chain(lines).for_each(|line| self.formula([margin; 2], &[(line, PLAIN)]));
        let Condition { standing, how, id, .. } = condition;
        self.prose(
            [&format!("{margin}  "), &format!("{margin}    ")],
            &[
                (standing.name(), standing.colour()),
                (&format!(" {how}  "), PLAIN),
                (&format!("[{id}]"), FAINT),
            ],
        );
    }

    fn runs(&mut self, runs: &Runs) {
        self.whole(&[("Measured runs", BOLD)]);
        let row = |it: &Sample| (it.cells().into(), if it.breaks() { CONTRADICTS } else { "" });
        self.table(&Sample::HEADINGS.map(String::from), &runs.samples.iter().map(row).collect::<Vec<_>>());
        if let Some(tree) = &runs.calls {
            self.gap();
            self.prose(["", "    "], &[(&format!("Recursive calls of {}", tree.input), BOLD)]);
            for call in &tree.calls {
                let result = call.result.as_ref().map(|result| format!(" = {result}")).unwrap_or_default();
                self.formula([&"  ".repeat(call.depth + 1); 2], &[(&call.call, PLAIN), (&result, PLAIN)]);
            }
            self.text += if tree.complete { "" } else { "  The run goes on.\n" };
        }
        self.gap();
    }
}

fn line_start(source: &Source, at: usize) -> usize {
    source.text[..at].rfind('\n').map_or(0, |end| end + 1)
}

/// `at` and a short piece of source, or where a long one starts and ends.
fn place(source: &Source, span: Span) -> String {
    let text = source.slice(span);
    if text.chars().nth(MOST_QUOTED).is_none() {
        return format!("at {}", text.split_whitespace().join(" "));
    }
    let column = |at| source.text[line_start(source, at)..at].chars().count();
    let (first, last) = (column(span.start) + 1, column(span.end));
    match text.matches('\n').count() {
        0 => format!("at columns {first} to {last}"),
        more => format!("at lines {} to {}", span.line, span.line + more),
    }
}
