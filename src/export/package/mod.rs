//! Wraps printed certificates as files: for a folder that builds alone, or many in one for a prover.

mod batch;
mod dialect;
pub mod folder;
mod library;
mod manifest;
mod project;
mod script;
mod stubs;

use super::proof::{self, Open, Printed, Subject, Target, Theorem};
use crate::certificate::Certificate;
#[cfg(test)]
pub use library::with_parts;
pub use library::{LibraryFile, closure, loaded_by};
pub use manifest::Name;
pub use project::{LEAN_TOOLCHAIN, OCAMLRUNPARAM};
pub use script::{Script, mark};
use std::collections::{HashMap, HashSet};
pub use stubs::{PROOFS, is_stub};

/// Some claims of one source file, printed.
pub struct Module<'a> {
    pub target: Target,
    /// Letters and digits only, and unique in its folder.
    pub name: String,
    /// The source file's name, without its folder.
    pub file: &'a str,
    pub certificate: &'a Certificate,
    pub printed: Printed,
    /// The name under which the user's file has an open obligation, where it is not the stub's own.
    adopted: HashMap<String, String>,
    /// The name of its folder.
    folder: Name,
    /// What qualifies the names in the user's file.
    proofs_scope: String,
}

/// What a part of a script is for. A number is the position of a module among those of the script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Statements(usize),
    Proof(usize, Subject),
    Audit,
}

/// The modules that a certificate is made of in a folder, in the order in which they are built.
fn files_of(folder: &Name, name: &str) -> [String; 4] {
    ["Statements", "Witnesses", "Derivations", "Audit"]
        .map(|file| folder.qualify(&format!("Certs.{name}.{file}")))
}

impl<'a> Module<'a> {
    pub fn new(target: Target, file: &'a str, certificate: &'a Certificate, claims: &[usize]) -> Module<'a> {
        let printed =
            if claims.is_empty() { Printed::default() } else { proof::print(certificate, target, claims) };
        let (name, adopted, folder) = (manifest::name_for(file), HashMap::new(), Name::default());
        Module { target, name, file, certificate, printed, adopted, folder, proofs_scope: PROOFS.into() }
    }

    /// The same module with some of its claims only.
    pub fn only(&self, claims: &[usize]) -> Module<'a> {
        let (name, adopted) = (self.name.clone(), self.adopted.clone());
        let (folder, proofs_scope) = (self.folder.clone(), self.proofs_scope.clone());
        Module {
            name,
            adopted,
            folder,
            proofs_scope,
            ..Module::new(self.target, self.file, self.certificate, claims)
        }
    }

    /// What opens a file with the proofs of these modules, which have one preamble.
    pub fn preamble(modules: &[&Module]) -> String {
        let sections = || modules.iter().flat_map(|module| &module.printed.sections);
        library::with_parts(modules[0].target, modules[0].printed.preamble, |word| {
            sections().any(|it| it.text.contains(word))
        })
    }

    /// The module that the user's file is.
    pub fn proofs(&self) -> String {
        self.folder.qualify(PROOFS)
    }

    pub fn claims(&self) -> Vec<usize> {
        self.printed.claims.iter().map(|(claim, _)| *claim).collect()
    }

    /// Every theorem to audit, once.
    fn theorems(&self) -> Vec<&Theorem> {
        let mut seen = HashSet::new();
        self.printed
            .claims
            .iter()
            .flat_map(|(_, theorems)| theorems)
            .filter(|t| seen.insert(&t.name))
            .collect()
    }

    fn statements(&self) -> String {
        let mut text = self.printed.statements.trim().to_owned() + "\n";
        for theorem in self.theorems() {
            text += "\n";
            text += &self.target.proposition(&format!("{}_statement", theorem.name), &theorem.statement);
        }
        text
    }

    /// An open obligation, taken from the user's proof.
    fn by_hand(&self, name: &str, open: &Open) -> String {
        let proof =
            format!("{}{}.{}", self.target.pick("", "@_root_."), self.proofs_scope, self.stub_name(open));
        self.target.theorem(name, &open.statement, &proof)
    }

    fn add_witnesses(&self, script: &mut Script<Purpose>) {
        for section in self.printed.sections.iter().filter(|section| !section.witness.is_empty()) {
            script.part(Purpose::Proof(0, section.subject), &section.witness);
        }
    }

    fn add_proofs(&self, script: &mut Script<Purpose>) {
        for open in &self.printed.open {
            script.part(Purpose::Proof(0, open.subject), &self.by_hand(&open.name, open));
        }
        for section in &self.printed.sections {
            script.part(Purpose::Proof(0, section.subject), &section.text);
        }
    }

    /// The files of [`files_of`]. The statements do not see the user's proofs,
    /// and the audit names everything in full, so no proof can change what a theorem says.
    pub fn scripts(&self, marked: bool) -> [Script<Purpose>; 4] {
        let (target, [stated, witnessed, derived, audited]) =
            (self.target, files_of(&self.folder, &self.name));
        let start = |module: &str, about: &str, preamble: &str, loads: &[&str]| {
            let comment =
                target.comment(&[about, &format!("Generated by dlpcf from {}. Do not edit.", self.file)]);
            Script::new(target, module, marked, &format!("{comment}\n{}", target.loading(preamble, loads)))
        };
        // A Coq file is a scope already.
        let scope = self.folder.qualify(&format!("Certificate_{}", self.name));
        let (open, close) = target.scope(&scope);
        let (open, close) = target.pick(Default::default(), (format!("\n{open}"), format!("\n{close}")));

        let mut statements =
            start(&stated, "The program, and what is claimed of it.", self.printed.preamble, &[]);
        statements.push(&open);
        statements.part(Purpose::Statements(0), &self.statements());
        statements.push(&close);

        let about = "Data for the arithmetic checker. You need not read it: a wrong witness is rejected.";
        let mut witnesses = start(&witnessed, about, self.printed.preamble, &[]);
        witnesses.push(&open);
        self.add_witnesses(&mut witnesses);
        witnesses.push(&close);

        let (mut loads, proofs) = (vec![&*stated, &*witnessed], self.proofs());
        loads.extend((!self.printed.open.is_empty()).then_some(&*proofs));
        let mut derivations =
            start(&derived, "Side conditions, derivations and theorems.", &Module::preamble(&[self]), &loads);
        derivations.push(&target.pick(format!("Import {stated} {witnessed}."), open));
        self.add_proofs(&mut derivations);
        derivations.push(&close);

        let mut audit =
            start(&audited, "Each theorem is the one that was stated, and assumes nothing.", "", &[&derived]);
        let in_lean = format!("_root_.{scope}");
        for Theorem { name, .. } in self.theorems() {
            let statement = format!("{}.{name}_statement", target.pick(&stated, &in_lean));
            let proof = format!("{}.{name}", target.pick(&derived, &in_lean));
            let checked = format!("{}_{name}", self.name);
            let checked = target.pick(checked.clone(), self.folder.qualify(&checked));
            audit.part(Purpose::Audit, &target.theorem(&checked, &statement, &proof));
            audit.audit(Purpose::Audit, &checked);
        }
        [statements, witnesses, derivations, audit]
    }

    /// Checks that the user's proofs of these obligations prove them, and assume nothing. The modules
    /// have one preamble.
    pub fn probe(target: Target, wanted: &[(&Module, &Open)]) -> Script<usize> {
        let header = target.loading(wanted[0].0.printed.preamble, &[&wanted[0].0.proofs()]);
        let mut script = Script::new(target, "Probe", true, &header);
        for (position, (module, open)) in wanted.iter().enumerate() {
            let name = format!("wanted_{position}");
            script.part(position, &module.by_hand(&name, open));
            script.audit(position, &name);
        }
        script
    }
}
