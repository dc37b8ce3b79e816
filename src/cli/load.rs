//! From paths on the command line to certificates.

use super::exit::Exit;
use super::output;
use crate::certificate::Certificate;
use crate::core::{Diagnostic, Language, Program, Source, decode};
use crate::ocaml;
use crate::pcf;
use std::collections::HashSet;
use std::io::Read;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

/// Reading stops here, so an endless file is refused too. The front end has a lower limit.
const MOST_BYTES: u64 = 128 << 20;

/// A file to read, or a path that leads to none and why.
pub struct Input {
    pub path: PathBuf,
    trouble: Option<String>,
}

/// Why a file is no program.
pub enum BadFile {
    /// A cause with no place in the text.
    Whole {
        path: String,
        message: String,
    },
    Malformed(Source, Vec<Diagnostic>),
}

/// A file whose claims have been decided.
pub struct Loaded {
    pub source: Source,
    pub certificate: Certificate,
}

impl From<Box<(Source, Diagnostic)>> for BadFile {
    fn from(undecoded: Box<(Source, Diagnostic)>) -> BadFile {
        BadFile::Malformed(undecoded.0, vec![undecoded.1])
    }
}

impl BadFile {
    pub fn source(&self) -> Option<&Source> {
        match self {
            BadFile::Whole { .. } => None,
            BadFile::Malformed(source, _) => Some(source),
        }
    }

    /// Shows the errors on standard error, and gives the exit code for them.
    pub fn show(&self) -> Exit {
        match self {
            BadFile::Whole { path, message } => output::error(&format!("{path}: {message}")),
            BadFile::Malformed(source, errors) => errors.iter().for_each(|e| output::diagnostic(e, source)),
        }
        Exit::Input
    }
}

/// The files that `paths` name, each once, with those of a folder in the order of their names.
pub fn discover(paths: &[PathBuf]) -> Vec<Input> {
    let mut inputs = Vec::new();
    for path in paths {
        if path.is_dir() {
            search(path, &mut inputs);
        } else {
            inputs.push(Input::file(path));
        }
    }
    let mut seen = HashSet::new();
    inputs.retain(|input| seen.insert(input.path.canonicalize().unwrap_or_else(|_| input.path.clone())));
    inputs
}

fn search(folder: &Path, inputs: &mut Vec<Input>) {
    let before = inputs.len();
    for entry in walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name() {
        let is_source = |path: &Path| Language::of(path).is_some();
        match entry {
            Ok(entry) if entry.file_type().is_file() && is_source(entry.path()) => {
                inputs.extend(Some(Input::file(entry.path())).filter(Input::is_meant));
            }
            Ok(_) => {}
            // A loop leads only to files that are found anyway, and a dangling link to none.
            Err(error) => {
                let path = error.path().unwrap_or(folder);
                if let Some(cause) = error.io_error().filter(|_| is_source(path) || path.is_dir()) {
                    inputs
                        .push(Input { path: path.into(), trouble: Some(format!("cannot read it: {cause}")) });
                }
            }
        }
    }
    if inputs.len() == before {
        inputs.push(Input {
            path: folder.into(),
            trouble: Some("this folder holds no .dlpcf file, and no .ml file with a claim".into()),
        });
    }
}

impl Input {
    pub fn file(path: &Path) -> Input {
        Input { path: path.into(), trouble: None }
    }

    /// Whether a file that was found in a folder is for us: OCaml is only if it holds a claim.
    fn is_meant(&self) -> bool {
        Language::of(&self.path) == Some(Language::Pcf)
            || match self.read() {
                Ok(source) | Err(BadFile::Malformed(source, _)) => ocaml::has_claim(&source.text),
                Err(BadFile::Whole { .. }) => true,
            }
    }

    pub fn bytes(&self) -> Result<Vec<u8>, BadFile> {
        let path = self.path.to_string_lossy();
        let whole = |message| BadFile::Whole { path: path.to_string(), message };
        if let Some(trouble) = &self.trouble {
            return Err(whole(trouble.clone()));
        }
        let mut bytes = Vec::new();
        let file =
            std::fs::File::open(&self.path).and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes));
        file.map_err(|cause| whole(format!("cannot read it: {cause}")))?;
        Ok(bytes)
    }

    pub fn read(&self) -> Result<Source, BadFile> {
        Ok(decode(&self.path.to_string_lossy(), &self.bytes()?)?)
    }

    /// Reads and parses the file, and decides nothing.
    pub fn parse(&self) -> Result<(Source, Program), BadFile> {
        parse(self.read()?)
    }

    pub fn load(&self) -> Result<Loaded, BadFile> {
        decide(self.read()?)
    }
}

fn parse(source: Source) -> Result<(Source, Program), BadFile> {
    let parsed = match Language::of(source.path.as_ref()).unwrap_or_default() {
        Language::Pcf => pcf::parse(&source),
        Language::Ocaml => ocaml::parse(&source),
    };
    match parsed {
        Ok(program) => Ok((source, program)),
        Err(errors) => Err(BadFile::Malformed(source, errors)),
    }
}

/// Parses a file and decides its claims.
pub fn decide(source: Source) -> Result<Loaded, BadFile> {
    contained(&source.path.clone(), || {
        let (source, program) = parse(source)?;
        Ok(Loaded { source, certificate: crate::infer::certify(program) })
    })
}

/// Keeps a fault of ours on one file from ending the batch.
pub fn contained<T>(path: &str, work: impl FnOnce() -> Result<T, BadFile>) -> Result<T, BadFile> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let message = "dlpcf failed on this file, through a fault of its own; please report it".into();
        Err(BadFile::Whole { path: path.into(), message })
    })
}

/// The text of a file, as far as it could be read.
pub fn into_source(file: Result<Loaded, BadFile>) -> Option<Source> {
    match file {
        Ok(Loaded { source, .. }) | Err(BadFile::Malformed(source, _)) => Some(source),
        Err(BadFile::Whole { .. }) => None,
    }
}
