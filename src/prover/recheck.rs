//! The second opinion of `--recheck`: `coqchk` or `leanchecker` on what the prover compiled.

use super::compile::{Cause, Place, shortened};
use super::process::{self, End};
use super::{Failure, Kind, Prover};
use crate::export::package::library;
use crate::export::proof::Target;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

/// The checker reads our library too, and reports no progress, so it has this much more time.
const LIBRARY_TIME: Duration = Duration::from_secs(600);

/// The headings of `coqchk -o` that must list nothing.
const UNSAFE: [&str; 3] =
    ["relying on type-in-type", "relying on unsafe (co)fixpoints", "whose positivity is assumed"];

pub struct Checker {
    target: Target,
    executable: PathBuf,
    subcommand: Option<&'static str>,
}

impl Checker {
    /// The checker that stands beside the prover, or else the one on the PATH.
    pub fn find(prover: &Prover) -> Result<Checker, Failure> {
        let target = prover.target;
        if prover.is_rocq() {
            return Ok(Checker { target, executable: prover.executable.clone(), subcommand: Some("check") });
        }
        let name = target.pick("coqchk", "leanchecker");
        let found = which::which(prover.executable.with_file_name(name)).or_else(|_| which::which(name));
        let found = found.map_err(|_| {
            let comes = target.pick("Coq", "Lean 4.28 and later");
            Failure::new(
                Kind::Missing,
                format!("--recheck needs {name}, which is missing; install it (it comes with {comes})"),
            )
        })?;
        Ok(Checker { target, executable: std::path::absolute(found)?, subcommand: None })
    }

    /// Checks `modules` and our library. The prover's standard library is taken as it is.
    pub fn check(&self, modules: &[&str], place: Place) -> Result<(), Cause> {
        let mut command = Command::new(&self.executable);
        place.configure(self.target, command.args(self.subcommand));
        if self.target == Target::Coq {
            command.args(["-silent", "-o", "-bytecode-compiler", "yes"]);
        }
        for module in library(self.target).iter().map(|file| file.module).chain(modules.iter().copied()) {
            command.args(self.target.pick(Some("-norec"), None)).arg(module);
        }
        let name = self.executable.display();
        match process::output(&mut command, place.limit.saturating_add(LIBRARY_TIME)) {
            Ok((End::Exited(status, errors), output)) if status.success() => match self.target {
                Target::Coq => {
                    summary(&(output + &errors)).map_err(|found| Cause::Assumes(format!("{name}: {found}")))
                }
                Target::Lean => Ok(()),
            },
            Ok((End::Exited(status, errors), output)) => {
                Err(Cause::Error(None, shortened(&format!("{name}: {status}\n{errors}{output}"))))
            }
            Ok((End::TimedOut, _)) => Err(Cause::Timeout),
            Ok((End::Stopped, _)) => Err(Cause::Crash(format!("{name} printed without end"))),
            Err(error) => Err(Cause::Crash(format!("cannot run {name}: {error}"))),
        }
    }
}

/// `coqchk` accepts axioms and unchecked definitions, and only lists them in its summary.
fn summary(text: &str) -> Result<(), String> {
    let listed = |heading: &str| {
        let after =
            text.split_once(&format!("{heading}:")).ok_or_else(|| format!("no summary of `{heading}`"))?.1;
        Ok::<_, String>(
            after.split("\n*").next().unwrap_or_default().split_whitespace().filter(|name| *name != "<none>"),
        )
    };
    // The standard library declares axioms, and the audit has shown that no theorem uses one.
    let is_standard = |name: &&str| ["Coq.", "Corelib.", "Stdlib."].iter().any(|root| name.starts_with(root));
    let mut found: Vec<_> = listed("* Axioms")?.filter(|name| !is_standard(name)).collect();
    for heading in UNSAFE {
        found.extend(listed(heading)?);
    }
    if found.is_empty() { Ok(()) } else { Err(shortened(&found.join(", "))) }
}
