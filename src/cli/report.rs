//! What is said of a file. These types are the JSON, and every other report is printed from them.

use super::exit::Exit;
use super::load::{BadFile, Loaded};
use super::{output, subjects};
use crate::certificate::{self, Bound, Certificate, Outcome, Standing, Stated};
use crate::core::{
    Claim, Contract, Diagnostic, Language, Program, Severity, Signature, Skipped, Source, Span,
};
use crate::export::proof::Subject;
use crate::index::{Binder, Index, Valuation};
use crate::prover::Failure;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FileReport {
    pub path: String,
    pub errors: Vec<Message>,
    pub warnings: Vec<Message>,
    pub claims: Vec<ClaimReport>,
    /// The definitions of an OCaml file that are outside the subset.
    #[serde(default)]
    pub skipped: Vec<SkipReport>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SkipReport {
    pub name: String,
    pub line: usize,
    pub reason: String,
    /// Whether it is written as a function.
    pub function: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Message {
    pub message: String,
    pub help: Option<String>,
    /// From 1, as is the column, which counts characters. None where the whole file is meant.
    pub line: Option<usize>,
    pub column: Option<usize>,
    /// A range of bytes of the decoded text.
    pub bytes: Option<(usize, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Certified,
    Unverified,
    Refuted,
    Rejected,
    Open,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ClaimReport {
    pub name: String,
    pub status: Status,
    pub signature: Option<String>,
    pub index_rules: Vec<String>,
    pub counterexample: Option<Map<String, Value>>,
    pub obligations: Vec<ObligationReport>,
    pub definition: String,
    pub line: usize,
    pub inferred: bool,
    /// The claim's hints, as source.
    pub hints: Vec<String>,
    /// The last theorem's bound on the number of steps.
    pub steps: Option<String>,
    pub growth: Option<String>,
    pub reason: Option<Message>,
    /// The inferred signature of a claim that failed.
    pub exact: Option<String>,
    /// Why a prover that was asked gave no verdict.
    pub failure: Option<Failure>,
    pub language: Language,
    pub parameters: Vec<String>,
    /// By the name of each cost that the claim bounds.
    pub costs: BTreeMap<String, CostReport>,
    /// Whether a claim on a PCF definition was written with no signature, or not at all.
    pub bare: bool,
    /// Whether an exception is not excluded.
    pub may_raise: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CostReport {
    pub bound: String,
    /// The bound is at most `factor` times this, with each variable read as at least 2.
    pub growth: Option<String>,
    pub factor: Option<Value>,
    /// The sharper bound by `index_rules`, where `bound` is a closed form above it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exact: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ObligationReport {
    pub id: String,
    pub rule: String,
    /// Whether the rule is Fix, which counts as R since it is derived from that.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub by_invariant: bool,
    pub line: usize,
    pub statement: String,
    pub status: Standing,
    pub about: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hand_proof: Option<HandProof>,
}

/// The user's proof of an obligation.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct HandProof {
    pub file: String,
    pub name: String,
    /// Why it does not count.
    pub problem: Option<String>,
}

impl FileReport {
    /// Unless `every_obligation`, the proved ones are left out.
    pub fn new(file: &Result<Loaded, BadFile>, every_obligation: bool) -> FileReport {
        file.as_ref().map_or_else(FileReport::bad, |file| FileReport::decided(file, every_obligation))
    }

    pub fn bad(file: &BadFile) -> FileReport {
        let (path, errors, warnings) = match file {
            BadFile::Whole { path, message } => (path, vec![Message::placeless(message.clone())], Vec::new()),
            BadFile::Malformed(source, all) => {
                let with = |severity| {
                    all.iter().filter(move |d| d.severity == severity).map(|d| Message::new(d, source))
                };
                (&source.path, with(Severity::Error).collect(), with(Severity::Warning).collect())
            }
        };
        FileReport { path: path.clone(), errors, warnings, claims: Vec::new(), skipped: Vec::new() }
    }

    pub fn decided(file: &Loaded, every_obligation: bool) -> FileReport {
        let Loaded { source, certificate } = file;
        let claims = subjects::of_claims(certificate).into_iter().enumerate().map(|(position, subjects)| {
            let shown = subjects.into_iter().filter(|&subject| {
                every_obligation || Standing::of(certificate, subject) != Standing::Proved
            });
            ClaimReport::new(
                file,
                position,
                shown.map(|subject| ObligationReport::new(certificate, subject)).collect(),
            )
        });
        let mut warnings: Vec<_> =
            certificate.warnings.iter().map(|warning| Message::new(warning, source)).collect();
        let Program { language, skipped, .. } = &certificate.program;
        let errors: Vec<_> =
            skipped.iter().filter_map(Skipped::error).map(|error| Message::new(&error, source)).collect();
        if certificate.claims.is_empty() && errors.is_empty() {
            let message = match language {
                Language::Pcf => {
                    "there is nothing to decide: no claim, and no definition of type Nat -> … -> Nat"
                }
                Language::Ocaml => {
                    "there is nothing to decide: no claim, and no top-level function in the subset"
                }
            };
            warnings.push(Message::placeless(message.into()));
        }
        let skipped = skipped.iter().map(|Skipped { name, span, reason, function, .. }| SkipReport {
            name: name.to_string(),
            line: span.line,
            reason: reason.clone(),
            function: *function,
        });
        FileReport {
            path: source.path.clone(),
            errors,
            warnings,
            claims: claims.collect(),
            skipped: skipped.collect(),
        }
    }

    pub fn exit(&self) -> Exit {
        let own = if self.errors.is_empty() { Exit::Success } else { Exit::Input };
        self.claims.iter().map(ClaimReport::exit).fold(own, Exit::and)
    }

    /// Shows the errors and warnings on standard error.
    pub fn show_diagnostics(&self, source: Option<&Source>) {
        let errors = self.errors.iter().map(|message| (message, Severity::Error));
        for (message, severity) in
            errors.chain(self.warnings.iter().map(|message| (message, Severity::Warning)))
        {
            match (message.diagnostic(severity).zip(source), severity) {
                (Some((diagnostic, source)), _) => output::diagnostic(&diagnostic, source),
                (None, Severity::Error) => output::error(&format!("{}: {}", self.path, message.message)),
                (None, Severity::Warning) => output::warning(&format!("{}: {}", self.path, message.message)),
            }
        }
    }
}

impl Message {
    fn new(diagnostic: &Diagnostic, source: &Source) -> Message {
        let Span { start, end, line } = diagnostic.span;
        Message {
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
            line: Some(line),
            column: Some(source.position(diagnostic.span).1),
            bytes: Some((start, end)),
        }
    }

    pub fn placeless(message: String) -> Message {
        Message { message, help: None, line: None, column: None, bytes: None }
    }

    pub fn diagnostic(&self, severity: Severity) -> Option<Diagnostic> {
        let ((start, end), line) = self.bytes.zip(self.line)?;
        let span = Span { start, end, line };
        Some(Diagnostic { severity, span, message: self.message.clone(), help: self.help.clone() })
    }
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Status::Certified => "certified",
            Status::Unverified => "unverified",
            Status::Refuted => "refuted",
            Status::Rejected => "rejected",
            Status::Open => "open",
        }
    }
}

impl CostReport {
    fn of(bound: &Bound) -> CostReport {
        let (growth, factor) =
            bound.growth.as_ref().map(|it| (it.rate.to_string(), number(&it.factor))).unzip();
        let exact = bound.upper.as_ref().map(|_| bound.term.to_string());
        CostReport { bound: bound.shown().to_string(), growth, factor, exact }
    }
}

impl ClaimReport {
    fn new(file: &Loaded, position: usize, obligations: Vec<ObligationReport>) -> ClaimReport {
        let Loaded { source, certificate } = file;
        let outcome: &Outcome = &certificate.claims[position];
        let def = &certificate.program.defs[outcome.def];
        let signature = outcome.signature.as_ref();
        let stands = matches!(outcome.status, certificate::Status::Unverified | certificate::Status::Open);
        let contract = certificate.program.contracts.get(position);
        let word = |bound: &Bound| bound.resource.text(contract.map_or(&[], |it| &it.parameters));
        let costs: BTreeMap<String, CostReport> =
            outcome.costs.iter().filter(|_| stands).map(|it| (word(it), CostReport::of(it))).collect();
        let report = ClaimReport {
            name: outcome.name.to_string(),
            status: match outcome.status {
                certificate::Status::Unverified => Status::Unverified,
                certificate::Status::Refuted => Status::Refuted,
                certificate::Status::Rejected => Status::Rejected,
                certificate::Status::Open => Status::Open,
            },
            signature: signature.map(Signature::to_string),
            index_rules: outcome.index_rules.clone(),
            counterexample: outcome.counterexample.as_ref().map(values),
            obligations,
            definition: def.name.to_string(),
            line: outcome.span.line,
            inferred: outcome.inferred,
            hints: signature.map(|s| hints(&certificate.program.claims[position], s)).unwrap_or_default(),
            steps: signature
                .filter(|signature| stands && signature.ty.is_first_order())
                .map(|signature| crate::view::bounds(signature, def.size)[0].to_string()),
            growth: costs.get("steps").and_then(|steps| steps.growth.clone()),
            reason: outcome.reason.as_ref().map(|reason| Message::new(reason, source)),
            exact: outcome.exact.as_ref().map(Signature::to_string),
            failure: None,
            language: certificate.program.language,
            parameters: signature.iter().flat_map(|it| &it.binders).map(Binder::to_string).collect(),
            costs,
            bare: certificate.program.claims.get(position).is_some_and(|claim| claim.signature.is_none()),
            may_raise: false,
        };
        match contract {
            Some(contract) => report.by_value(contract, &certificate.by_value.claims[position]),
            None => report,
        }
    }

    /// The same report, with what is said of an OCaml function.
    fn by_value(self, claim: &Contract, stated: &Stated) -> ClaimReport {
        let values = stated.counterexample.as_ref().map(|values| values.iter());
        ClaimReport {
            signature: stated.signature.clone(),
            counterexample: values
                .map(|all| all.map(|(name, value)| (name.to_string(), value.as_str().into())).collect()),
            hints: decreasing(&claim.decreasing).into_iter().collect(),
            steps: self.costs.get("steps").map(|steps| steps.bound.clone()),
            exact: stated.exact.clone(),
            parameters: claim.parameters.iter().map(ToString::to_string).collect(),
            may_raise: stated.may_raise,
            ..self
        }
    }

    pub fn exit(&self) -> Exit {
        match self.status {
            _ if self.failure.is_some() => Exit::Prover,
            Status::Certified | Status::Unverified => Exit::Success,
            Status::Refuted | Status::Rejected => Exit::False,
            Status::Open => Exit::Open,
        }
    }
}

/// A valuation as a JSON object of numbers of any size.
pub fn values(valuation: &Valuation) -> Map<String, Value> {
    valuation.iter().map(|(name, value)| (name.to_string(), number(value))).collect()
}

/// A numeral of any size.
pub fn number(n: &impl ToString) -> Value {
    Value::Number(n.to_string().parse().expect("a numeral is a JSON number"))
}

fn decreasing(measure: &[Index]) -> Option<String> {
    (!measure.is_empty()).then(|| format!("decreasing {}", measure.iter().join(", ")))
}

/// The hints that make sense beside `signature`.
fn hints(claim: &Claim, signature: &Signature) -> Vec<String> {
    let mut mentioned = claim.decreasing.iter().flat_map(Index::free_vars);
    let fits = mentioned.all(|name| signature.binders.iter().any(|binder| binder.name == name));
    let mut hints = Vec::from_iter(decreasing(&claim.decreasing).filter(|_| fits));
    if let Some(tree) = &claim.tree {
        hints.push(format!("by tree {} < {} calls {} : {}", tree.node, tree.nodes, tree.calls, tree.ty));
    }
    hints
}

impl ObligationReport {
    pub fn new(certificate: &Certificate, subject: Subject) -> ObligationReport {
        let about = crate::export::describe(certificate, subject);
        ObligationReport {
            id: about.id,
            rule: about.rule.replace("Fix", "R"),
            by_invariant: about.rule == "Fix",
            line: about.line,
            statement: about.statement,
            status: Standing::of(certificate, subject),
            about: about.what,
            hand_proof: None,
        }
    }
}
