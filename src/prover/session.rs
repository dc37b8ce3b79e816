//! Decides which claims are certified.

use super::hand::{self, Problem};
use super::jobs::{Runner, Unit, resting_on};
use super::library::Library;
use super::{Cache, Failure, Prover};
use crate::certificate::Status;
use crate::export::package::Module;
use crate::files::Scratch;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

/// A prover, and how this run uses it.
pub struct Session<'a> {
    pub prover: &'a Result<Prover, Failure>,
    pub cache: &'a Cache,
    pub workers: usize,
    pub recheck: bool,
    /// Tells the user of a delay.
    pub say: &'a (dyn Fn(&str) + Sync),
    pub library: OnceLock<Result<Library, Failure>>,
}

/// What a prover made of one module. A claim that is in neither set is still open.
#[derive(Default, Serialize, Deserialize)]
pub struct Verdicts {
    pub certified: BTreeSet<usize>,
    pub failed: BTreeMap<usize, Failure>,
    /// For each open obligation of the module, why its hand proof does not count.
    pub problems: Vec<Option<Problem>>,
    /// Why each other part of the user's file was not given to the prover.
    pub left_out: Vec<String>,
}

impl Session<'_> {
    /// `proofs` is the text of the user's file. `reached` hears of each module as it is checked.
    pub fn verify(
        &self,
        modules: &[&Module],
        proofs: &str,
        reached: &(dyn Fn(usize) + Sync),
    ) -> Vec<Verdicts> {
        let keys: Vec<_> = modules.iter().map(|module| self.key(module, proofs)).collect();
        let stored: Vec<Option<Verdicts>> = keys.iter().map(|key| self.cache.get(key.as_ref()?)).collect();
        let fresh: Vec<usize> = (0..modules.len()).filter(|&position| stored[position].is_none()).collect();
        let unchecked: Vec<_> = fresh.iter().map(|&position| modules[position]).collect();
        let checked = self.check(&unchecked, proofs, &|position| reached(fresh[position]));
        let mut all: Vec<Verdicts> = stored.into_iter().map(Option::unwrap_or_default).collect();
        for (position, verdicts) in fresh.iter().copied().zip(checked) {
            let is_final =
                verdicts.failed.is_empty() && verdicts.problems.iter().flatten().all(Problem::is_final);
            match &keys[position] {
                Some(key) if is_final => self.cache.put(key, &verdicts),
                Some(key) => self.cache.forget(key),
                None => {}
            }
            all[position] = verdicts;
        }
        all
    }

    /// Covers all that the prover would read.
    fn key(&self, module: &Module, proofs: &str) -> Option<String> {
        let identity = &self.prover.as_ref().ok().filter(|_| !module.printed.claims.is_empty())?.identity;
        let proofs = if module.printed.open.is_empty() { "" } else { proofs };
        let (claims, scripts) = (format!("{:?} {}", module.claims(), self.recheck), module.scripts(false));
        Some(Cache::key(
            ["certificate", identity, proofs, &claims].into_iter().chain(scripts.iter().map(|s| &*s.text)),
        ))
    }

    fn tools(&self) -> Result<(&Prover, &Library), Failure> {
        let prover = self.prover.as_ref().map_err(Failure::clone)?;
        let library = self.library.get_or_init(|| Library::open(prover, self.cache, self.workers, self.say));
        Ok((prover, library.as_ref().map_err(Failure::clone)?))
    }

    fn check(&self, modules: &[&Module], proofs: &str, reached: &(dyn Fn(usize) + Sync)) -> Vec<Verdicts> {
        let wanted: Vec<_> =
            modules.iter().flat_map(|m| m.printed.open.iter().map(move |open| (*m, open))).collect();
        let hand::Checked { problems, left_out, compiled } = hand::check(proofs, &wanted, || self.tools());
        let mut problems = problems.into_iter();
        let (mut all, mut units) = (Vec::new(), Vec::new());
        for (position, module) in modules.iter().enumerate() {
            let problems = problems.by_ref().take(module.printed.open.len()).collect();
            let left_out = if module.printed.open.is_empty() { Vec::new() } else { left_out.clone() };
            let mut verdicts = Verdicts { problems, left_out, ..Verdicts::default() };
            units.extend(ready(module, &mut verdicts).into_iter().map(|module| (position, module)));
            all.push(verdicts);
        }
        if units.is_empty() {
            return all;
        }
        let decisions = match self.runner(compiled.as_ref(), reached) {
            Ok(runner) => runner.run(units, self.workers),
            Err(failure) => {
                let claims =
                    |(file, module): &Unit| module.claims().into_iter().zip(std::iter::repeat(*file));
                units
                    .iter()
                    .flat_map(claims)
                    .map(|(claim, file)| (file, claim, Err(failure.clone())))
                    .collect()
            }
        };
        for (file, claim, result) in decisions {
            if let Err(failure) = result {
                all[file].failed.insert(claim, failure);
            } else {
                all[file].certified.insert(claim);
            }
        }
        all
    }

    fn runner<'a>(
        &'a self,
        proofs: Option<&'a Scratch>,
        reached: &'a (dyn Fn(usize) + Sync),
    ) -> Result<Runner<'a>, Failure> {
        let (prover, library) = self.tools()?;
        let roots = [library.path()].into_iter().chain(proofs.map(Scratch::path)).collect();
        Ok(Runner { prover, recheck: self.recheck, roots, reached })
    }
}

/// The claims that have all their proofs: those that need no hand proof, apart from those that do.
/// A claim whose hand proof the prover failed on is noted in `verdicts`.
fn ready<'a>(module: &Module<'a>, verdicts: &mut Verdicts) -> Vec<Module<'a>> {
    let (certificate, open) = (module.certificate, &module.printed.open);
    let (by_hand, mut plain) =
        resting_on(certificate, &module.claims(), &open.iter().map(|o| o.subject).collect());
    // A claim that is open for any reason but these obligations stays open.
    plain.retain(|&claim| certificate.claims[claim].status == Status::Unverified);
    let mut unproved = BTreeSet::new();
    for (open, problem) in open.iter().zip(&verdicts.problems) {
        unproved.extend(problem.is_some().then_some(open.subject));
        if let Some(Problem::Failed(failure)) = problem {
            let (claims, _) = resting_on(certificate, &by_hand, &[open.subject].into());
            verdicts.failed.extend(claims.into_iter().map(|claim| (claim, failure.clone())));
        }
    }
    let (_, proved) = resting_on(certificate, &by_hand, &unproved);
    [plain, proved].iter().filter(|claims| !claims.is_empty()).map(|claims| module.only(claims)).collect()
}
