//! Reports for a person. All that is not a comment is source that can be pasted back.

use super::args::Batch;
use super::exit::Exit;
use super::output::{self, printable};
use super::report::{ClaimReport, FileReport, SkipReport, Status};
use crate::certificate::Standing;
use crate::core::{Language, Severity, Source, counted};
use crate::prover::Kind;
use crate::view::{ocaml_claim, pcf_claim};
use itertools::Itertools;
use serde_json::Value;
use std::collections::HashSet;

/// The most characters of inferred equations that are printed unasked for one claim.
const MAX_EQUATIONS: usize = 300;

/// Prints the reports of a batch as they come, and then the summary or the JSON.
pub struct Printer {
    json: bool,
    equations: bool,
    colour: bool,
    /// The prover's failures that have been shown. One cause often fails many claims.
    failures: HashSet<String>,
    pub files: Vec<FileReport>,
}

impl Printer {
    pub fn new(batch: &Batch) -> Printer {
        let colour = output::has_colour(&std::io::stdout());
        Printer {
            json: batch.json,
            equations: batch.equations,
            colour,
            failures: HashSet::new(),
            files: Vec::new(),
        }
    }

    pub fn file(&mut self, report: FileReport, source: Option<&Source>) {
        report.show_diagnostics(source);
        for failure in report.claims.iter().filter_map(|claim| claim.failure.as_ref()) {
            let place =
                if failure.kind == Kind::Missing { String::new() } else { format!("{}: ", report.path) };
            let message = place + &failure.message.replace('\n', "\n  ");
            if self.failures.insert(message.clone()) {
                output::error(&message);
            }
        }
        if !self.json && (!report.claims.is_empty() || !report.skipped.is_empty()) {
            output::out(&match is_ocaml(&report) {
                true => ocaml_file(&report, source, self.colour),
                false => file(&report, source, self.colour, self.equations),
            });
        }
        self.files.push(report);
    }

    pub fn finish(&self) -> Exit {
        if self.json {
            output::json(&self.files);
        } else if self.files.len() != 1 || self.files[0].claims.len() > 1 {
            let summary = summary(&self.files);
            let is_source = !self.files.is_empty() && self.files.iter().all(is_ocaml);
            output::out(&if is_source { ocaml_comment(&summary) } else { format!("-- {summary}\n") });
        }
        self.files.iter().map(FileReport::exit).fold(Exit::Success, Exit::and)
    }
}

fn file(report: &FileReport, source: Option<&Source>, colour: bool, equations: bool) -> String {
    let (mut text, mut rules, mut seen) = (comment("-- ", &report.path), String::new(), HashSet::new());
    for claim in &report.claims {
        let long = claim.index_rules.iter().map(String::len).sum::<usize>() > MAX_EQUATIONS;
        let brief = long && !equations && claim.bare && claim.exit() == Exit::Success;
        let hints: String = claim.hints.iter().map(|hint| format!(" {hint}")).collect();
        let signature = claim.signature.as_deref().filter(|_| !brief);
        text += &format!("{}{hints}  -- {}\n", as_source(claim, signature), verdict(claim, colour));
        text += &comment("--   ", &details(claim, source));
        if brief {
            let count = counted(claim.index_rules.len(), "equation");
            text += &format!("--   `--equations` prints its exact signature, which has {count}\n");
        } else {
            rules.extend(
                claim.index_rules.iter().filter(|rule| seen.insert(*rule)).map(|rule| format!("{rule}\n")),
            );
        }
    }
    text + &rules + "\n"
}

fn is_ocaml(report: &FileReport) -> bool {
    !report.skipped.is_empty() || report.claims.iter().any(|claim| claim.language == Language::Ocaml)
}

fn ocaml_file(report: &FileReport, source: Option<&Source>, colour: bool) -> String {
    let mut text = ocaml_comment(&printable(&report.path));
    for claim in &report.claims {
        let said = [verdict(claim, colour), printable(&details(claim, source)).to_string()];
        text += &format!("{}\n", as_source(claim, claim.signature.as_deref()));
        text += &ocaml_comment(said.join("\n").trim_end());
    }
    for SkipReport { name, line, reason, .. } in &report.skipped {
        text += &ocaml_comment(&printable(&format!("skipped: {name} (line {line}): {reason}")));
    }
    text + "\n"
}

/// OCaml reads comments and strings inside a comment, so none may be left open there.
fn ocaml_comment(text: &str) -> String {
    let tame = |line: &str| {
        let line = line.trim_end().replace('"', "”").replace("{|", "{ |");
        let nested = line.split_once("(*").and_then(|(before, rest)| Some((before, rest.split_once("*)")?)));
        let is_plain = |part: &str| !part.contains("(*") && !part.contains("*)") && !part.ends_with('(');
        match nested {
            Some((before, (inside, after))) if [before, inside, after].into_iter().all(is_plain) => line,
            _ => line.replace("(*", "( *").replace("*)", "* )"),
        }
    };
    format!("(* {} *)\n", text.lines().map(tame).join("\n   "))
}

fn comment(prefix: &str, text: &str) -> String {
    printable(text).lines().map(|line| format!("{prefix}{line}").trim_end().to_owned() + "\n").collect()
}

pub fn as_source(claim: &ClaimReport, signature: Option<&str>) -> String {
    let ClaimReport { definition, name, parameters, hints, .. } = claim;
    match claim.language {
        Language::Pcf => pcf_claim(definition, name, signature),
        Language::Ocaml => ocaml_claim(definition, name, parameters, signature.unwrap_or_default(), hints),
    }
}

fn verdict(claim: &ClaimReport, colour: bool) -> String {
    let word = claim.status.name();
    let ansi = match claim.exit() {
        Exit::Success => 32,
        Exit::Open => 33,
        _ => 31,
    };
    let word = if colour { format!("\x1b[1;{ansi}m{word}\x1b[0m") } else { word.to_owned() };
    match claim.exit() {
        _ if claim.failure.is_some() => format!("{word}, the prover failed"),
        Exit::Success => {
            let rates = claim
                .costs
                .iter()
                .rev()
                .filter_map(|(cost, it)| Some(format!(", {cost}: O({})", it.growth.as_ref()?)));
            word + &rates.collect::<String>() + if claim.may_raise { ", may raise" } else { "" }
        }
        _ => word,
    }
}

/// What there is to say of a claim besides its status, a line or more for each point.
pub fn details(claim: &ClaimReport, source: Option<&Source>) -> String {
    let mut lines = Vec::new();
    if claim.language == Language::Pcf && claim.exit() == Exit::Success {
        let costs = claim.costs.iter().rev();
        lines.extend(
            costs.map(|(cost, it)| format!("at most {}", counted(&it.bound, cost.trim_end_matches('s')))),
        );
    }
    if let Some(reason) = &claim.reason {
        let severity = if claim.status == Status::Open { Severity::Warning } else { Severity::Error };
        let shown =
            reason.diagnostic(severity).zip(source).map(|(reason, source)| reason.render(source, false));
        lines.push(shown.unwrap_or_else(|| reason.message.clone()).trim_end().to_owned());
    }
    if let Some(values) = claim.counterexample.as_ref().filter(|values| !values.is_empty()) {
        let text = |value: &Value| value.as_str().map_or(value.to_string(), String::from);
        let mut values = values.iter().map(|(name, value)| format!("{name} = {}", text(value)));
        lines.push(format!("counterexample: {}", values.join(", ")));
    }
    for obligation in &claim.obligations {
        let rule = if obligation.by_invariant { "Fix" } else { &obligation.rule };
        let place = format!("{} (line {}, rule {rule})", obligation.about, obligation.line);
        match (obligation.status, &obligation.hand_proof) {
            (Standing::Proved, Some(hand)) => {
                lines.push(format!("proved by hand: {place}, {} in {}", hand.name, hand.file));
            }
            (Standing::Open, hand) if claim.status == Status::Open => {
                lines.push(format!("to prove: {place}\n  {}", obligation.statement));
                if let Some(hand) = hand {
                    let problem =
                        hand.problem.as_ref().map(|problem| format!(": {problem}")).unwrap_or_default();
                    lines.push(format!(
                        "  {} in {}{}",
                        hand.name,
                        hand.file,
                        problem.replace('\n', "\n    ")
                    ));
                }
            }
            _ => {}
        }
    }
    if claim.exact.is_some() && claim.exact != claim.signature {
        lines.push(format!("inferred: {}", as_source(claim, claim.exact.as_deref())));
    }
    lines.join("\n")
}

fn summary(files: &[FileReport]) -> String {
    let claims = || files.iter().flat_map(|file| &file.claims);
    let statuses = claims().map(|claim| claim.status).sorted().dedup_with_count();
    let mut text = format!("{} in {}", counted(claims().count(), "claim"), counted(files.len(), "file"));
    for (position, (count, status)) in statuses.enumerate() {
        text += &format!("{} {count} {}", if position == 0 { ":" } else { "," }, status.name());
    }
    match claims().filter(|claim| claim.failure.is_some()).count() {
        0 => {}
        failed => text += &format!("; the prover failed on {failed}"),
    }
    match files.iter().filter(|file| !file.errors.is_empty()).count() {
        0 => text,
        bad => format!("{text}; errors in {}", counted(bad, "file")),
    }
}
