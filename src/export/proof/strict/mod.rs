//! What is declared for the claims of an OCaml file: programs, types, measures, contracts and theorems.

mod contracts;
mod laws;
mod native;
pub(super) mod program;
mod script;
mod sorts;
#[cfg(test)]
mod tests;

use super::declarations::{Printer, closure};
use super::{Printed, Section, Subject, Target};
use crate::certificate::{ByValue, Contracted};
use crate::rules::LemmaId;
use crate::strict::{Atom, Code, Derivation, Measure, Proved, Sort};
use itertools::Itertools;
use std::collections::BTreeMap;

pub fn preamble(target: Target) -> &'static str {
    match target {
        Target::Coq => "From Dlpcf Require Import ByValue.\nLocal Unset Elimination Schemes.\n",
        Target::Lean => {
            "import Dlpcf.ByValue
set_option autoImplicit false
set_option linter.unusedVariables false
set_option maxHeartbeats 0
set_option maxRecDepth 100000
set_option genInjectivity false
set_option genSizeOf false
open Dlpcf
"
        }
    }
}

/// A printer, and what it has declared so far.
pub struct Declared<'a> {
    printer: Printer<'a>,
    file: &'a ByValue,
    /// The declarations that have yet to be put somewhere.
    pending: Vec<String>,
    types: BTreeMap<Sort, sorts::Type>,
    measures: BTreeMap<(Measure, Sort), String>,
    codes: BTreeMap<Code, String>,
}

pub fn print(printer: Printer, claims: &[usize]) -> Printed {
    let certificate = printer.certificate;
    let (file, mut declared) = (&certificate.by_value, Declared::new(printer));
    let claims: Vec<(usize, LemmaId)> =
        claims.iter().filter_map(|&claim| Some((claim, certificate.claims[claim].lemma?))).collect();

    // The statements have just what the theorems mention.
    let defs =
        declared.printer.defs(claims.iter().map(|&(claim, _)| certificate.claims[claim].def).collect());
    defs.into_iter().for_each(|def| declared.def(def));
    // Types get their names in order, and those of the usual search are to keep theirs.
    let own = claims.iter().map(|&(_, lemma)| &file.lemmas[lemma]).sorted_by_key(|lemma| lemma.is_wider);
    own.for_each(|lemma| declared.stated(&lemma.members[0]));
    let mut printed = Printed { preamble: preamble(declared.printer.target), ..Printed::default() };
    printed.statements = std::mem::take(&mut declared.pending).join("\n");
    printed.claims = claims.iter().map(|&(claim, lemma)| (claim, declared.theorems(claim, lemma))).collect();

    let claim_of: BTreeMap<LemmaId, usize> = claims.iter().map(|&(claim, lemma)| (lemma, claim)).collect();
    for id in closure(claim_of.keys().copied().collect(), |lemma| file.lemmas[lemma].uses.clone()) {
        let lemma: &Contracted = &file.lemmas[id];
        lemma
            .obligations
            .keys()
            .for_each(|obligation| declared.printer.obligation(id, obligation, &mut printed));
        lemma.members.iter().for_each(|member| declared.needed(&member.derivation));
        let (subject, text) = match claim_of.get(&id) {
            Some(&claim) => (Subject::Claim(claim), declared.last_theorem(claim, id)),
            None => (Subject::Lemma(id), declared.lemma(id)),
        };
        declared.pending.push(text);
        let text = std::mem::take(&mut declared.pending).join("\n");
        printed.sections.push(Section { subject, witness: String::new(), text });
    }
    printed
}

impl<'a> Declared<'a> {
    fn new(printer: Printer<'a>) -> Self {
        let (file, (pending, types, measures, codes)) = (&printer.certificate.by_value, Default::default());
        Declared { printer, file, pending, types, measures, codes }
    }

    /// Declares what the statement of a claim mentions.
    fn stated<C>(&mut self, Proved { derivation, contract, .. }: &Proved<C>) {
        for &var in derivation.parameters.iter().chain(&derivation.results) {
            self.sort(derivation.context.sort(var));
        }
        let conds = contract.requires.iter().chain(&contract.ensures).flat_map(|cond| cond.sides());
        for name in conds.flat_map(|term| term.free_vars()) {
            if let Some(Atom::Measure(measure, var)) = derivation.context.atoms.get(&name) {
                self.measure(measure, derivation.context.sort(*var));
            }
        }
    }

    /// Declares what a derivation mentions.
    fn needed(&mut self, Derivation { context, entry, .. }: &Derivation) {
        context.variables.iter().for_each(|variable| self.sort(&variable.sort));
        for atom in context.atoms.values() {
            if let Atom::Measure(measure, var) = atom {
                self.measure(measure, context.sort(*var));
            }
        }
        self.entry_codes(entry);
    }

    fn global(&mut self, wanted: &str) -> String {
        self.printer.globals.supply.global(wanted)
    }
}
