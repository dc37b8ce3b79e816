//! Lets a unit test have a real prover check some text against our library.

use super::compile::Place;
use super::library::Library;
use super::{Cache, Prover, Session};
use crate::certificate::Certificate;
use crate::export::package::{Module, Script};
use crate::export::proof::{Target, preamble};
use crate::files::Scratch;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

pub const LIMIT: Duration = Duration::from_secs(300);

/// A prover, the library that certificates use, and a folder for more.
pub struct Bench {
    pub(super) prover: Prover,
    pub(super) library: Library,
    pub(super) scratch: Scratch,
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Bench {
    pub fn new(target: Target) -> Bench {
        let prover = if target == Target::Lean && std::env::var_os("DLPCF_LEAN").is_none() {
            let set_up = Command::new(project("scripts/lean-setup")).output().unwrap();
            assert!(set_up.status.success(), "{}", String::from_utf8_lossy(&set_up.stderr));
            Prover::at(target, String::from_utf8(set_up.stdout).unwrap().trim().into(), LIMIT)
        } else {
            Prover::find(target, LIMIT)
        };
        let prover = prover.unwrap();
        // The integration tests keep their cache in the same place.
        let mut cache = Cache::new(false);
        cache.folder = std::env::current_exe().unwrap().ancestors().nth(3).map(|it| it.join("tmp/cache"));
        let library = Library::open(&prover, &cache, 2, &|_| {}).unwrap();
        Bench { prover, library, scratch: Scratch::new().unwrap() }
    }

    /// Whether `verify` would certify every claim, for each certificate.
    pub fn certifies(self, certificates: &[Certificate]) -> Vec<bool> {
        let target = self.prover.target;
        let modules = certificates.iter().map(|certificate| {
            let claims: Vec<usize> = (0..certificate.claims.len()).collect();
            Module::new(target, "file", certificate, &claims)
        });
        let modules: Vec<Module> = modules.collect();
        let mut cache = Cache::new(false);
        cache.folder = None;
        let session = Session {
            prover: &Ok(self.prover),
            cache: &cache,
            workers: 2,
            recheck: false,
            say: &|_| {},
            library: OnceLock::from(Ok(self.library)),
        };
        let verdicts = session.verify(&modules.iter().collect::<Vec<_>>(), "", &|_| {});
        verdicts.iter().zip(certificates).map(|(v, c)| v.certified.len() == c.claims.len()).collect()
    }

    /// An empty script, with a certificate's preamble. The tag of a part says what it checks.
    pub fn script(&self) -> Script<String> {
        Script::new(self.prover.target, "Checks", true, preamble(self.prover.target))
    }

    /// The tag of the part that the prover rejects, and why.
    pub fn rejection(&self, script: &Script<String>) -> Option<String> {
        let place = Place { folder: self.scratch.path(), roots: &[self.library.path()], limit: LIMIT };
        let stop = self.prover.compile(script, place, |_| {}).err()?;
        let tag = stop.part.map_or(&script.module, |part| &script.parts[part].tag);
        Some(format!("{tag}\n{:?}", stop.cause))
    }

    #[track_caller]
    pub fn accepts(&self, script: &Script<String>) {
        if let Some(why) = self.rejection(script) {
            panic!("{why}");
        }
    }
}
