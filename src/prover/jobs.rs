//! Checks many certificates in few processes. When one part fails, the claims that rest on it are
//! set aside and the others are checked again, so that a failure spoils nothing else.

use super::compile::Cause;
use super::hand::Compiled;
use super::recheck::Checker;
use super::verifier::Tools;
use super::{Failure, Kind};
use crate::certificate::Certificate;
use crate::export::describe;
use crate::export::package::{Module, PROOFS, Purpose};
use crate::export::proof::{Subject, Target};
use std::collections::{BTreeMap, BTreeSet};

/// A process is given about this much text at most: Coq's time grows faster than its file.
const BATCH_BYTES: usize = 1 << 20;

/// A larger certificate is checked in pieces of about this size.
const PIECE_BYTES: usize = BATCH_BYTES / 4;

/// Some claims of the file at this position.
pub type Unit<'a> = (usize, Module<'a>);

/// A file, a claim, and whether the prover accepted it.
pub type Decision = (usize, usize, Result<(), Failure>);

pub struct Runner<'a> {
    pub tools: Tools<'a>,
    pub recheck: bool,
    pub proofs: Option<&'a Compiled>,
    /// Hears of each file as the prover comes to it.
    pub reached: &'a (dyn Fn(usize) + Sync),
}

/// Those of `claims` that rest on any of `subjects`, and the others.
pub fn resting_on(
    certificate: &Certificate,
    claims: &[usize],
    subjects: &BTreeSet<Subject>,
) -> (Vec<usize>, Vec<usize>) {
    let mut rests = typed_index_collections::TiVec::<crate::rules::LemmaId, bool>::new();
    for (id, lemma) in certificate.outlines() {
        rests.push(
            subjects.contains(&Subject::Lemma(id))
                || lemma.obligations.keys().any(|it| subjects.contains(&Subject::Obligation(id, it)))
                || lemma.groups.iter().any(|&group| subjects.contains(&Subject::Group(group)))
                || lemma.uses.iter().any(|&used| rests[used]),
        );
    }
    claims.iter().partition(|&&claim| {
        subjects.contains(&Subject::Claim(claim))
            || certificate.claims[claim].lemma.is_some_and(|lemma| rests[lemma])
    })
}

impl Runner<'_> {
    pub fn run(&self, units: Vec<Unit>, workers: usize) -> Vec<Decision> {
        let jobs = share(units, workers);
        let has_spare_cores = jobs.len() < workers;
        crate::parallel::map(jobs, workers, |job| self.settle(job, has_spare_cores))
            .into_iter()
            .flatten()
            .collect()
    }

    fn settle(&self, job: Vec<Unit>, mut has_spare_cores: bool) -> Vec<Decision> {
        let (mut decisions, mut pending) = (Vec::new(), vec![job]);
        while let Some(mut job) = pending.pop() {
            job.retain(|(_, module)| !module.printed.claims.is_empty());
            if job.is_empty() {
                continue;
            }
            let mut decide = |file: usize, claims: &[usize], result: &Result<(), Failure>| {
                decisions.extend(claims.iter().map(|&claim| (file, claim, result.clone())));
            };
            let (purpose, cause) = match self.attempt(&job, std::mem::take(&mut has_spare_cores)) {
                Err((Some(purpose), cause)) => (purpose, cause),
                // Accepted, or failed before any certificate was read.
                whole => {
                    let result = whole.map_err(|(_, cause)| self.failure("the library", cause, &job[0].1));
                    job.iter().for_each(|(file, module)| decide(*file, &module.claims(), &result));
                    continue;
                }
            };
            let (position, subject) = match purpose {
                Purpose::Proof(position, subject) => (position, Some(subject)),
                Purpose::Statements(position) => (position, None),
                Purpose::Audit if job.len() == 1 => (0, None),
                Purpose::Audit => {
                    pending.extend([job.split_off(job.len() / 2), job]);
                    continue;
                }
            };
            let mut later = job.split_off(position);
            let (file, module) = later.remove(0);
            let claims = module.claims();
            let (spoiled, others) = resting_on(module.certificate, &claims, &subject.into_iter().collect());
            if let Some(subject) = subject.filter(|_| !spoiled.is_empty()) {
                let about = describe(module.certificate, subject);
                let id =
                    if about.rule.is_empty() { String::new() } else { format!(", obligation {}", about.id) };
                decide(
                    file,
                    &spoiled,
                    &Err(self.failure(&format!("{} (line {}{id})", about.what, about.line), cause, &module)),
                );
                later.insert(0, (file, module.only(&others)));
            } else if claims.len() == 1 {
                decide(file, &claims, &Err(self.failure("the certificate", cause, &module)));
            } else {
                let (first, second) = claims.split_at(claims.len() / 2);
                pending.extend([first, second].map(|half| vec![(file, module.only(half))]));
            }
            pending.extend([later, job]);
        }
        decisions
    }

    /// Succeeds only when every theorem of every unit has been accepted and audited.
    fn attempt(&self, job: &[Unit], has_spare_cores: bool) -> Result<(), (Option<Purpose>, Cause)> {
        let modules: Vec<_> = job.iter().map(|(_, module)| module).collect();
        if modules.iter().flat_map(|module| &module.printed.claims).any(|(_, theorems)| theorems.is_empty()) {
            return Err((Some(Purpose::Audit), Cause::Error(None, "a claim has no theorem".into())));
        }
        let (target, by_hand) = (self.tools.prover.target, !modules[0].printed.open.is_empty());
        // A Lean tactic can add a theorem that the kernel never saw, and the audit does not show it.
        // A hand proof may leave such a tactic for a later file to run, so all the files are replayed.
        let is_replayed = self.recheck || (by_hand && target == Target::Lean);
        let checker = is_replayed.then(|| Checker::find(self.tools.prover)).transpose();
        let checker = checker.map_err(|failure| (None, Cause::Unprepared(failure)))?;
        let scripts = match by_hand {
            true => modules[0].scripts(true).into(),
            false => vec![Module::batch(target, &modules)],
        };
        assert!(!by_hand || job.len() == 1, "a certificate with hand proofs is checked alone");
        let (proofs, theirs) = (self.proofs.filter(|_| by_hand), modules[0].proofs());
        let texts = scripts.iter().map(|script| &*script.text).chain(proofs.map(|proofs| &*proofs.text));
        let unprepared = |failure| (None, Cause::Unprepared(failure));
        let (mut workspace, library) = self.tools.workspace(texts).map_err(unprepared)?;
        if let Some(proofs) = proofs {
            workspace
                .link(&theirs, &proofs.workspace.object(&theirs))
                .map_err(|error| unprepared(error.into()))?;
        }
        let reached = |purpose: &Purpose| {
            if let Purpose::Statements(position) = purpose {
                (self.reached)(job[*position].0);
            }
        };
        // Lean can use the spare cores, but then a failure cannot be put down to a part. So that is
        // tried first, for a short while, and only a success counts.
        let limit = workspace.limit;
        (workspace.limit, workspace.is_concurrent) = (limit / 4, true);
        let is_accepted = has_spare_cores
            && target == Target::Lean
            && scripts.iter().all(|script| self.tools.prover.compile(script, &workspace, reached).is_ok());
        (workspace.limit, workspace.is_concurrent) = (limit, false);
        for script in scripts.iter().filter(|_| !is_accepted) {
            let compiled = self.tools.prover.compile(script, &workspace, reached);
            compiled.map_err(|stop| (stop.part.map(|part| script.parts[part].tag), stop.cause))?;
        }
        let Some(checker) = checker else { return Ok(()) };
        let mut compiled = if self.recheck { library } else { Vec::new() };
        compiled.extend(by_hand.then_some(&*theirs));
        compiled.extend(scripts.iter().map(|script| &*script.module));
        checker.check(&compiled, &workspace).map_err(|cause| (Some(Purpose::Audit), cause))
    }

    fn failure(&self, what: &str, cause: Cause, module: &Module) -> Failure {
        let name = self.tools.prover.target.name();
        let message = match cause {
            Cause::Timeout => return self.tools.prover.timed_out(what),
            Cause::Unprepared(failure) => return failure,
            Cause::Crash(how) => return self.tools.prover.crashed(&how),
            Cause::Error(_, message) => format!("{name} rejected {what}: {message}"),
            Cause::Assumes(assumed) => format!("the audit of {what} found something assumed: {assumed}"),
        };
        let mut remedy = "this is a fault in dlpcf, not in your claim; please report it".to_owned();
        if !module.printed.open.is_empty() {
            let file = self.tools.prover.target.source(PROOFS);
            remedy = format!(
                "look in {file} for an unsound proof, a global setting or a name of the library; \
                 if there is none, {remedy}"
            );
        }
        Failure::new(Kind::Internal, format!("{message}\n{remedy}"))
    }
}

fn size((_, module): &Unit) -> usize {
    module.printed.sections.iter().map(|section| section.witness.len() + section.text.len()).sum()
}

/// Runs of a unit's claims, of about `bytes` each. Every piece proves again the lemmas that it shares with
/// others, so there are fewer pieces where that would add more than half to the whole.
fn pieces(unit: Unit, bytes: usize) -> Vec<Unit> {
    let (claims, whole) = (unit.1.claims(), size(&unit));
    let counts = std::iter::successors(Some((whole / bytes).min(claims.len())), |count| Some(count / 2));
    let cut = |count: usize| {
        let mut allowance = whole + whole / 2;
        let piece = |run: &[usize]| {
            let piece = (unit.0, unit.1.only(run));
            allowance = allowance.checked_sub(size(&piece))?;
            Some(piece)
        };
        claims.chunks(claims.len().div_ceil(count)).map(piece).collect()
    };
    counts.take_while(|&count| count > 1).find_map(cut).unwrap_or_else(|| vec![unit])
}

/// Deals the units out into jobs of like size, each with one preamble. One with hand proofs is a job of
/// its own.
fn share(units: Vec<Unit>, workers: usize) -> Vec<Vec<Unit>> {
    let (plain, by_hand): (Vec<_>, Vec<_>) = units.into_iter().partition(|(_, m)| m.printed.open.is_empty());
    let mut alike: BTreeMap<&str, Vec<Unit>> = BTreeMap::new();
    let plain = plain.into_iter().flat_map(|unit| pieces(unit, PIECE_BYTES));
    plain.for_each(|unit| alike.entry(unit.1.printed.preamble).or_default().push(unit));
    let deal = |mut units: Vec<_>| {
        units.sort_by_cached_key(|unit| std::cmp::Reverse(size(unit)));
        let needed = units.iter().map(size).sum::<usize>().div_ceil(BATCH_BYTES);
        let count = needed.max(1).next_multiple_of(workers).min(units.len());
        let mut jobs: Vec<(usize, Vec<_>)> = (0..count).map(|_| (0, Vec::new())).collect();
        for unit in units {
            let lightest =
                jobs.iter_mut().min_by_key(|(bytes, _)| *bytes).expect("there is a job for a unit");
            lightest.0 += size(&unit);
            lightest.1.push(unit);
        }
        jobs.into_iter().map(|(_, job)| job)
    };
    alike.into_values().flat_map(deal).chain(by_hand.into_iter().map(|unit| vec![unit])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The claims of each piece, where a quarter of the whole is asked for.
    fn quarters(source: &str) -> Vec<Vec<usize>> {
        let certificate = crate::infer::certify(crate::ocaml::testing::program(source));
        let unit = (0, Module::new(Target::Coq, "a.ml", &certificate, &Vec::from_iter(0..8)));
        let bytes = size(&unit) / 4;
        pieces(unit, bytes).iter().map(|(_, module)| module.claims()).collect()
    }

    #[test]
    fn a_certificate_is_cut_unless_its_claims_share_their_lemmas() {
        let walk = |i: usize, last: &str| {
            format!("let rec f{i} l = match l with [] -> {last} | _ :: rest -> f{i} rest\n")
        };
        let apart: String = (0..8).map(|i| walk(i, "()")).collect();
        assert_eq!(quarters(&apart), [[0, 1], [2, 3], [4, 5], [6, 7]]);
        let chain: String = (1..8).map(|i| walk(i, &format!("f{} l", i - 1))).collect();
        assert!(quarters(&(walk(0, "()") + &chain)).len() <= 2);
    }
}
