//! What is written into the user's file of proofs.

use super::Module;
use crate::export::describe;
use crate::export::proof::{Open, Target, hand_preamble};
use crate::files::digest;
use std::collections::{BTreeSet, HashSet};

/// The module that the user owns.
pub const PROOFS: &str = "Proofs";

/// How many digits of its statement's digest end a stub's name.
const DIGITS: usize = 4;

impl Module<'_> {
    /// The name of an obligation in the user's file. It changes when the statement does, so a new
    /// stub can stand beside the proof of the old statement.
    pub fn stub_name(&self, open: &Open) -> String {
        let statement: String = open.statement.split_whitespace().collect();
        format!("{}_{}_{}", self.name, open.name, &digest([statement])[..DIGITS])
    }

    fn stub(&self, open: &Open) -> String {
        let about = describe(self.certificate, open.subject);
        let place = format!("{}, line {}, rule {}: {}", self.file, about.line, about.rule, about.what);
        self.target.comment(&[&place, &about.statement])
            + &self.target.stub(&self.stub_name(open), &open.statement)
    }
}

pub fn header(target: Target) -> String {
    let comment = target.comment(&[
        "Your proofs of the obligations that dlpcf left open. This file is yours: dlpcf adds stubs at",
        "its end, and never changes what is there. Keep each stub's name and statement.",
        &format!(
            "Run `{}` once before you open it in an editor.",
            target.pick("make library", "lake build Dlpcf")
        ),
    ]);
    let scope = target.pick(String::new(), format!("\nnamespace {PROOFS}\n"));
    format!("{comment}\n{}\n{scope}", hand_preamble(target).trim())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'').filter(|word| !word.is_empty())
}

/// The stubs whose names `proofs` lacks, in the order of each source.
pub fn missing(proofs: &str, modules: &[&Module]) -> String {
    let present: HashSet<&str> = words(proofs).collect();
    let stubs = |module: &&Module| {
        let mut missing: Vec<&Open> =
            module.printed.open.iter().filter(|open| !present.contains(&*module.stub_name(open))).collect();
        missing.sort_by_cached_key(|open| describe(module.certificate, open.subject).line);
        missing.into_iter().map(|open| format!("\n{}", module.stub(open))).collect::<String>()
    };
    modules.iter().map(stubs).collect()
}

/// The stubs of this module in `proofs` that match none of its obligations any more.
pub fn stale(proofs: &str, module: &Module) -> BTreeSet<String> {
    let current: HashSet<String> = module.printed.open.iter().map(|open| module.stub_name(open)).collect();
    let is_stub = |name: &&str| {
        let ends = name.split_once('_').and_then(|(start, rest)| Some((start, rest.rsplit_once('_')?.1)));
        ends.is_some_and(|(start, end)| {
            start == module.name && end.len() == DIGITS && end.bytes().all(|digit| digit.is_ascii_hexdigit())
        })
    };
    let declared = proofs.lines().filter_map(|line| {
        let rest = ["Lemma ", "Theorem ", "theorem "]
            .iter()
            .find_map(|word| line.trim_start().strip_prefix(word))?;
        words(rest).next()
    });
    declared.filter(is_stub).filter(|name| !current.contains(*name)).map(String::from).collect()
}
