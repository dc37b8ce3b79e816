//! `dlpcf export`, and the steps that `verify` shares with it.

use super::args::{Batch, Language};
use super::exit::{Exit, Fatal};
use super::load::{self, BadFile, Input, Loaded};
use super::output;
use super::report::{FileReport, HandProof, Message};
use super::text::Printer;
use crate::certificate::{Certificate, Standing, Status, Verdict};
use crate::core::Source;
use crate::export::describe;
use crate::export::package::folder::{Exported, Folder, Leftover};
use crate::export::package::{Module, Name};
use crate::export::proof::Target;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// How many files are in memory at once.
pub const CHUNK: usize = 256;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    batch: Batch,
    /// The prover to write for
    #[arg(long, alias = "prover", value_name = "PROVER", default_value = "coq")]
    to: Language,
    /// The folder to write into
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    #[command(flatten)]
    folder: FolderOptions,
}

#[derive(clap::Args)]
pub struct FolderOptions {
    /// Put the folder's modules under NAME, so that it can be used with others; the folder remembers it
    #[arg(long, requires = "output", value_parser = |name: &str| Name::try_from(name.to_owned()))]
    pub name: Option<Name>,
    /// Remove the certificates whose source file is gone; hand proofs stay
    #[arg(long, requires = "output")]
    pub prune: bool,
}

/// A file on its way to a prover.
pub struct Work<'a> {
    path: &'a Path,
    pub source: Option<&'a Source>,
    pub report: FileReport,
    /// None for a file with errors.
    pub module: Option<Module<'a>>,
}

pub fn main(Args { batch, to, output, folder: options }: &Args) -> Result<Exit, Fatal> {
    let (mut printer, mut folder) = (Printer::new(batch), Folder::new(output, options.name.clone()));
    for inputs in load::discover(&batch.paths).chunks(CHUNK) {
        let files = crate::parallel::map(inputs.iter().collect(), batch.jobs(), Input::load);
        let prepare = |(input, file)| Work::new(input, file, to.target(), true, batch.json);
        let mut work = crate::parallel::map(inputs.iter().zip(&files).collect(), batch.jobs(), prepare);
        write(&mut folder, to.target(), &mut work)?;
        work.into_iter().for_each(|work| printer.file(work.report, work.source));
    }
    tidy(&mut folder, options.prune, batch.jobs())?;
    Ok(printer.finish())
}

/// The claims that a prover could accept, if need be with a person's help.
fn exportable(certificate: &Certificate, with_open: bool) -> Vec<usize> {
    let mut is_false = typed_index_collections::TiVec::<crate::rules::LemmaId, bool>::new();
    for (_, lemma) in certificate.outlines() {
        let own = lemma.obligations.iter().any(|obligation| matches!(obligation.verdict, Verdict::False(_)));
        is_false.push(own || lemma.uses.iter().any(|&used| is_false[used]));
    }
    let is_exportable = |&position: &usize| {
        let claim = &certificate.claims[position];
        (claim.status == Status::Unverified || with_open && claim.status == Status::Open)
            && claim.lemma.is_some_and(|lemma| !is_false[lemma])
    };
    (0..certificate.claims.len()).filter(is_exportable).collect()
}

impl<'a> Work<'a> {
    pub fn new(
        input: &'a Input,
        file: &'a Result<Loaded, BadFile>,
        target: Target,
        with_open: bool,
        every_obligation: bool,
    ) -> Work<'a> {
        let (path, report) = (&*input.path, FileReport::new(file, every_obligation));
        let Loaded { source, certificate } = match file {
            Ok(loaded) => loaded,
            Err(bad) => return Work { path, source: bad.source(), report, module: None },
        };
        let name = source.path.rsplit('/').next().unwrap_or_default();
        let print = || Ok(Module::new(target, name, certificate, &exportable(certificate, with_open)));
        match load::contained(&source.path, print) {
            Ok(module) => Work { path, source: Some(source), report, module: Some(module) },
            Err(bad) => Work { path, source: Some(source), report: FileReport::bad(&bad), module: None },
        }
    }

    /// Notes where each open obligation is to be proved. `problem` says, for the one at a position,
    /// whether its proof has been checked, and then why it does not count.
    pub fn note_hand_proofs(
        &mut self,
        exported: &Exported,
        problem: impl Fn(usize) -> Option<Option<String>>,
    ) {
        let Some(module) = &self.module else { return };
        let ids = module.printed.open.iter().map(|open| describe(module.certificate, open.subject).id);
        let positions: HashMap<String, usize> = ids.zip(0..).collect();
        for obligation in self.report.claims.iter_mut().flat_map(|claim| &mut claim.obligations) {
            let Some(&position) = positions.get(&obligation.id) else { continue };
            let (name, problem) = (module.stub_name(&module.printed.open[position]), problem(position));
            if problem == Some(None) {
                obligation.status = Standing::Proved;
            }
            let file = exported.proofs.to_string_lossy().into();
            obligation.hand_proof = Some(HandProof { file, name, problem: problem.flatten() });
        }
    }
}

/// Writes the certificates and their stubs, and warns of proofs that are stale.
pub fn write(folder: &mut Folder, target: Target, work: &mut [Work]) -> Result<Exported, Fatal> {
    let mut modules: Vec<_> =
        work.iter_mut().filter_map(|work| Some((work.path, work.module.as_mut()?))).collect();
    let exported = folder.export(target, &mut modules).map_err(Fatal::input)?;
    for (path, module) in exported.numbered.iter().map(|&position| &modules[position]) {
        let (path, folder) = (path.display(), folder.path.display());
        output::note(&format!(
            "{path} is the module {} in {folder}, where another source has its name",
            module.name
        ));
    }
    for work in work {
        for name in work.module.iter().flat_map(|module| exported.stale(module)) {
            let file = exported.proofs.display();
            let message =
                format!("{name} in {file} is stale: no open obligation of this file has its statement");
            work.report.warnings.push(Message::placeless(message));
        }
        work.note_hand_proofs(&exported, |_| None);
    }
    Ok(exported)
}

/// Sees to the folder's other certificates, and gives the warnings that it has shown.
pub fn tidy(folder: &mut Folder, prune: bool, jobs: usize) -> Result<Vec<String>, Fatal> {
    let (place, mut warnings) = (folder.path.display().to_string(), Vec::new());
    for target in [Target::Coq, Target::Lean] {
        let outdated = folder.outdated(target).map_err(Fatal::input)?;
        let inputs: Vec<_> = outdated.iter().map(|leftover| Input::file(&leftover.source)).collect();
        for inputs in inputs.chunks(CHUNK) {
            let files = crate::parallel::map(inputs.iter().collect(), jobs, Input::load);
            let prepare = |(input, file)| Work::new(input, file, target, true, false);
            let mut work = crate::parallel::map(inputs.iter().zip(&files).collect(), jobs, prepare);
            write(folder, target, &mut work)?;
            for Work { report, .. } in work {
                let again =
                    format!("{} had a certificate for an earlier library or name of {place}", report.path);
                match report.exit() {
                    Exit::Success | Exit::Open => {
                        output::note(&format!("{again}, and has been exported again"))
                    }
                    _ => warnings.push(format!(
                        "{again}, and now fails; `make` leaves out what `dlpcf check` refuses"
                    )),
                }
            }
        }
    }
    for Leftover { module, source } in folder.orphans(prune).map_err(Fatal::input)? {
        let gone = format!("the certificate {module} in {place}, whose source {} is gone", source.display());
        match prune {
            true => output::note(&format!("removed {gone}")),
            false => warnings.push(format!("kept {gone}; --prune removes it")),
        }
    }
    warnings.iter().for_each(|warning| output::warning(warning));
    Ok(warnings)
}
