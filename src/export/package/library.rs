//! The provers' libraries, as embedded in the binary.

use crate::export::proof::Target;
use std::sync::LazyLock;

type Table = &'static [(&'static str, &'static str)];

const COQ: Table = include!(concat!(env!("OUT_DIR"), "/coq.rs"));
const LEAN: Table = include!(concat!(env!("OUT_DIR"), "/lean.rs"));

/// The parts that `Certificate` leaves out, each with what the text of a proof holds if it uses that part.
const OPTIONAL: [(&str, &[&str]); 3] = [
    ("Dlpcf.Polynomial", &["polynomial"]),
    ("Dlpcf.Primitives", &["rule_Prim", "rule_Tick"]),
    ("Dlpcf.Meta.Run", &["_by_run"]),
];

/// `preamble`, with the optional parts imported whose words the proofs are found to hold. In Lean
/// they get `Powers` too.
pub fn with_parts(target: Target, preamble: &str, holds: impl Fn(&str) -> bool) -> String {
    let has_parts = loaded_by(target, preamble).contains(&"Dlpcf.Certificate");
    let used = OPTIONAL.iter().filter(|(_, words)| has_parts && words.iter().any(|word| holds(word)));
    let import = |(module, _): &(&str, _)| {
        target.pick(format!("Require Import {module}.\n"), format!("import {module}\n"))
    };
    let imports: String = used.map(import).collect();
    match target {
        Target::Coq => format!("{preamble}{imports}"),
        Target::Lean if has_parts => format!("import Dlpcf.Powers\n{imports}{preamble}open Dlpcf.Powers\n"),
        Target::Lean => preamble.into(),
    }
}

pub struct LibraryFile {
    pub module: &'static str,
    pub text: &'static str,
    /// The library's modules that it loads directly.
    pub loads: Vec<&'static str>,
}

/// Every file of a library, by name.
pub fn whole(target: Target) -> &'static [LibraryFile] {
    fn read(target: Target) -> Vec<LibraryFile> {
        let file = |&(module, text)| LibraryFile { module, text, loads: loaded_by(target, text) };
        target.pick(COQ, LEAN).iter().map(file).collect()
    }
    static FILES: [LazyLock<Vec<LibraryFile>>; 2] =
        [LazyLock::new(|| read(Target::Coq)), LazyLock::new(|| read(Target::Lean))];
    &FILES[target.pick(0, 1)]
}

/// The files of these modules and of all that they load, each after those that it loads.
pub fn closure<'a>(target: Target, modules: impl IntoIterator<Item = &'a str>) -> Vec<&'static LibraryFile> {
    fn add(target: Target, module: &str, seen: &mut Vec<&str>, files: &mut Vec<&'static LibraryFile>) {
        if let Some(file) = whole(target).iter().find(|file| file.module == module && !seen.contains(&module))
        {
            seen.push(file.module);
            file.loads.iter().for_each(|loaded| add(target, loaded, seen, files));
            files.push(file);
        }
    }
    let (mut seen, mut files) = (Vec::new(), Vec::new());
    modules.into_iter().for_each(|module| add(target, module, &mut seen, &mut files));
    files
}

/// The library's modules that a text loads directly.
pub fn loaded_by(target: Target, text: &str) -> Vec<&'static str> {
    let modules = || target.pick(COQ, LEAN).iter().map(|(module, _)| *module);
    let find = |name: &str| modules().find(|module| *module == name);
    let mut loaded: Vec<_> = match target {
        Target::Coq => required(text)
            .filter_map(|(from, name)| match from {
                None => find(name),
                Some(from) => find(&format!("{from}.{name}")).or_else(|| {
                    modules()
                        .find(|it| it.starts_with(&format!("{from}.")) && it.ends_with(&format!(".{name}")))
                }),
            })
            .collect(),
        Target::Lean => after(text, "import").filter_map(|(_, mut words)| find(words.next()?)).collect(),
    };
    loaded.sort_unstable();
    loaded.dedup();
    loaded
}

/// The text before each `keyword`, and the words after it.
fn after<'a>(
    text: &'a str,
    keyword: &'a str,
) -> impl Iterator<Item = (&'a str, std::str::SplitWhitespace<'a>)> {
    text.match_indices(keyword)
        .map(move |(at, _)| (&text[..at], text[at + keyword.len()..].split_whitespace()))
}

/// Each name after a `Require`, with what follows the `From` before it.
fn required(text: &str) -> impl Iterator<Item = (Option<&str>, &str)> {
    after(text, "Require").flat_map(|(before, words)| {
        let mut before = before.split_whitespace().rev();
        let from = before.next().filter(|_| before.next() == Some("From"));
        let mut has_ended = false;
        let sentence = words.take_while(move |word| !std::mem::replace(&mut has_ended, word.ends_with('.')));
        sentence.map(move |word| (from, word.split('(').next().unwrap_or(word).trim_end_matches('.')))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::export::proof::preamble;

    #[test]
    fn every_way_to_require_a_library_file_is_seen() {
        for text in [
            "From Dlpcf Require Import\n  Machine.",
            "Require Arith Dlpcf.Machine. Check Types.",
            "From Dlpcf Require Import Machine(size).",
        ] {
            assert_eq!(loaded_by(Target::Coq, text), ["Dlpcf.Machine"]);
        }
        assert_eq!(loaded_by(Target::Coq, "From Dlpcf Require Replay."), ["Dlpcf.Arith.Replay"]);
        assert!(loaded_by(Target::Coq, "Require Import Machine. From Coq Require Machine.").is_empty());
    }

    #[test]
    fn certificates_do_not_carry_the_metatheory() {
        let unneeded = ["Dlpcf.Meta.Reduction", "Dlpcf.Meta.Completeness"];
        let needed = closure(Target::Coq, loaded_by(Target::Coq, preamble(Target::Coq)));
        assert!(needed.len() > 10 && needed.iter().all(|file| !unneeded.contains(&file.module)));
    }
}
