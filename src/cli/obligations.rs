//! `dlpcf obligations`: lists the side conditions for a person to audit.

use super::args::Batch;
use super::exit::{Exit, Fatal};
use super::load::{self, Input, Loaded};
use super::report::{self, FileReport};
use super::{output, subjects};
use crate::certificate::Standing;
use crate::core::{Source, counted, did_you_mean};
use crate::view::{Condition, Terminal};
use serde_json::{Value, json};
use std::collections::BTreeSet;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    batch: Batch,
    /// Show each condition as its rule gave it, not simplified
    #[arg(long)]
    raw: bool,
    /// Only these claims
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    claim: Vec<String>,
    /// Only the conditions of these rules; R takes in Fix, which is derived from it
    #[arg(long, value_delimiter = ',', value_parser = Vec::from_iter(crate::view::rules()), ignore_case = true)]
    rule: Vec<String>,
    /// Only the conditions that are so
    #[arg(long, value_delimiter = ',')]
    status: Vec<Standing>,
}

/// What is kept of a file.
struct Listing {
    /// It has the chosen claims only.
    report: FileReport,
    source: Option<Source>,
    /// The name of every claim.
    names: Vec<String>,
    text: String,
    /// The chosen conditions of each chosen claim.
    conditions: Vec<Vec<Condition>>,
}

pub fn main(args: &Args) -> Result<Exit, Fatal> {
    let terminal = output::terminal(true, args.raw);
    let mut rules = BTreeSet::new();
    let (mut exit, mut names, mut files, mut counts) = (Exit::Success, BTreeSet::new(), Vec::new(), [0; 3]);
    let list = |input: Input| args.list(&input, terminal);
    crate::parallel::each(load::discover(&args.batch.paths), args.batch.jobs(), list, |listing: Listing| {
        listing.report.show_diagnostics(listing.source.as_ref());
        exit = exit.and(listing.report.exit());
        if args.batch.json {
            files.push(as_json(&listing, args.raw));
        } else {
            output::out(&listing.text);
        }
        // Claims may share a condition.
        let distinct: BTreeSet<_> =
            listing.conditions.iter().flatten().map(|it| (&it.id, it.standing)).collect();
        distinct.into_iter().for_each(|(_, standing)| counts[standing as usize] += 1);
        rules.extend(listing.conditions.iter().flatten().map(|condition| condition.rule));
        names.extend(listing.names);
    });
    if args.batch.json {
        output::json(&files);
    } else if !names.is_empty() {
        let [proved, open, wrong] = counts;
        output::out(&terminal.rules(rules));
        output::out(&format!(
            "-- {}: {proved} proved, {open} open, {wrong} false\n",
            counted(proved + open + wrong, "obligation")
        ));
    }
    if exit != Exit::Input {
        require_claims(&args.claim, &names.iter().map(String::as_str).collect::<Vec<_>>())?;
    }
    Ok(exit)
}

/// Refuses a `--claim` that names none of the claims `known`.
pub fn require_claims(wanted: &[String], known: &[&str]) -> Result<(), Fatal> {
    const LISTED: usize = 12;
    let Some(name) = wanted.iter().find(|name| !known.contains(&name.as_str())) else { return Ok(()) };
    let help = did_you_mean(name, known.iter().copied()).unwrap_or_else(|| match known.len() {
        0 => "there is no claim at all".into(),
        1..=LISTED => format!("the claims are {}", known.join(", ")),
        _ => "`dlpcf check` lists the claims".into(),
    });
    Err(Fatal::input(format!("no claim is named `{name}`; {help}")))
}

impl Args {
    fn list(&self, input: &Input, terminal: Terminal) -> Listing {
        let file = input.load();
        let mut report = FileReport::new(&file, self.batch.json);
        let names = report.claims.iter().map(|claim| claim.name.clone()).collect();
        let is_chosen = |name: &str| self.claim.is_empty() || self.claim.iter().any(|wanted| wanted == name);
        report.claims.retain(|claim| is_chosen(&claim.name));
        let (mut text, mut conditions) = (String::new(), Vec::new());
        if let Ok(Loaded { source, certificate }) = &file {
            for (position, subjects) in subjects::of_claims(certificate).into_iter().enumerate() {
                let outcome = &certificate.claims[position];
                if is_chosen(&outcome.name) {
                    let all = subjects.into_iter().filter_map(|subject| Condition::new(certificate, subject));
                    let chosen: Vec<Condition> = all.filter(|condition| self.keeps(condition)).collect();
                    let filtered = !self.rule.is_empty() || !self.status.is_empty();
                    if !filtered || !chosen.is_empty() || outcome.reason.is_some() {
                        text += &terminal.obligations(source, certificate, position, &chosen);
                    }
                    conditions.push(chosen);
                }
            }
        }
        Listing { report, source: load::into_source(file), names, text, conditions }
    }

    fn keeps(&self, condition: &Condition) -> bool {
        let is_chosen = |name: &str| self.rule.iter().any(|rule| rule.eq_ignore_ascii_case(name));
        (self.rule.is_empty() || is_chosen(condition.rule) || condition.rule == "Fix" && is_chosen("R"))
            && (self.status.is_empty() || self.status.contains(&condition.standing))
    }
}

/// The report that every command gives, with the chosen obligations and more about each.
fn as_json(listing: &Listing, raw: bool) -> Value {
    let mut file = json!(listing.report);
    for (position, (claim, conditions)) in listing.report.claims.iter().zip(&listing.conditions).enumerate() {
        // The chosen ones are in the order of the report's.
        let mut reported = claim.obligations.iter();
        let describe = |condition: &Condition| {
            let mut object = json!(reported.find(|obligation| obligation.id == condition.id));
            object["statement"] = json!(if raw { &condition.raw } else { &condition.statement });
            object["cases"] = json!(if raw { &[] } else { &condition.cases[..] });
            object["how"] = json!(condition.outcome());
            object["equations"] = json!(if raw { &condition.raw_equations } else { &condition.equations });
            object["counterexample"] = json!(condition.counterexample.as_ref().map(report::values));
            object
        };
        file["claims"][position]["obligations"] = conditions.iter().map(describe).collect();
    }
    file
}
