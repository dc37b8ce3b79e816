//! The provers' libraries, as embedded in the binary.

use crate::export::proof::{Target, hand_preamble, preamble};

type Table = &'static [(&'static str, &'static str)];

const COQ: Table = include!(concat!(env!("OUT_DIR"), "/coq.rs"));
const LEAN: Table = include!(concat!(env!("OUT_DIR"), "/lean.rs"));

pub struct LibraryFile {
    pub module: &'static str,
    pub text: &'static str,
    /// The library's modules that it loads directly.
    pub loads: Vec<&'static str>,
}

/// The files that certificates need, each after those that it loads.
pub fn library(target: Target) -> Vec<LibraryFile> {
    let mut files = Vec::new();
    for root in [preamble(target), hand_preamble(target)].into_iter().flat_map(|text| loaded_by(target, text))
    {
        add(target, root, &mut files);
    }
    files
}

fn add(target: Target, (module, text): (&'static str, &'static str), files: &mut Vec<LibraryFile>) {
    if files.iter().all(|file| file.module != module) {
        let loads = loaded_by(target, text);
        loads.iter().for_each(|&loaded| add(target, loaded, files));
        files.push(LibraryFile { module, text, loads: loads.iter().map(|loaded| loaded.0).collect() });
    }
}

fn loaded_by(target: Target, text: &str) -> Vec<(&'static str, &'static str)> {
    match target {
        Target::Coq => {
            let required = required(text);
            let is_required = |module: &str| {
                required.iter().any(|(from, name)| match from {
                    Some(from) => {
                        module.starts_with(&format!("{from}.")) && module.ends_with(&format!(".{name}"))
                    }
                    None => module == *name,
                })
            };
            COQ.iter().copied().filter(|(module, _)| is_required(module)).collect()
        }
        Target::Lean => {
            let imported: Vec<_> =
                text.lines().filter_map(|line| line.strip_prefix("import ")).map(str::trim).collect();
            LEAN.iter().copied().filter(|(module, _)| imported.contains(module)).collect()
        }
    }
}

/// Each name after a `Require`, with what follows the `From` before it.
fn required(text: &str) -> Vec<(Option<&str>, &str)> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let mut required = Vec::new();
    for at in (0..words.len()).filter(|&at| words[at] == "Require") {
        let from = (at >= 2 && words[at - 2] == "From").then(|| words[at - 1]);
        for word in &words[at + 1..] {
            required.push((from, word.trim_end_matches('.')));
            if word.ends_with('.') {
                break;
            }
        }
    }
    required
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_to_require_a_library_file_is_seen() {
        for text in ["From Dlpcf Require Import\n  Machine.", "Require Arith Dlpcf.Machine. Check Types."] {
            let loaded: Vec<_> = loaded_by(Target::Coq, text).iter().map(|file| file.0).collect();
            assert_eq!(loaded, ["Dlpcf.Machine"]);
        }
        assert!(loaded_by(Target::Coq, "Require Import Machine. From Coq Require Machine.").is_empty());
    }

    #[test]
    fn certificates_do_not_carry_the_metatheory() {
        let unneeded = ["Dlpcf.Meta.Reduction", "Dlpcf.Meta.Completeness"];
        assert!(library(Target::Coq).iter().all(|file| !unneeded.contains(&file.module)));
    }
}
