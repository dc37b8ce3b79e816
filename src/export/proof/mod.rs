//! Prints the statements and derivations of a certificate in a prover's language.
//!
//! Every text here is a bare sequence of declarations with unqualified names: it has no `Require`,
//! `import`, enclosing `Module` or `namespace`, and sets nothing that outlives one. The packager
//! wraps it, either in files of its own or beside other certificates in one file.

mod costs;
mod declarations;
mod derivation;
pub(super) mod expr;
mod forests;
pub(super) mod names;
pub(super) mod page;
mod render;
mod resolve;
pub(super) mod scope;
mod strict;
mod tactics;
#[cfg(test)]
pub mod testing;
mod theorems;
mod written;

use crate::certificate::Certificate;
use crate::core::Language;
use crate::index::GroupId;
use crate::rules::{LemmaId, ObligationId};
pub use names::is_reserved;
pub use render::MAX_PLAIN_LITERAL;
use std::collections::BTreeMap;

/// A prover's language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Coq,
    Lean,
}

/// What the chosen claims of one certificate need, and no more.
#[derive(Clone, Debug, Default)]
pub struct Printed {
    /// The lines that open each of its files. The library files that they load are compiled for it,
    /// and go into its folder.
    pub preamble: &'static str,
    /// The program, and whatever else the theorems' statements mention. It holds no proof.
    pub statements: String,
    /// The obligations that are left to a person. `sections` use each by its name, undeclared.
    pub open: Vec<Open>,
    /// The proofs. Each sees `statements`, `open` and the sections before it.
    pub sections: Vec<Section>,
    /// Those of `sections` that another certificate may have too, by position.
    pub general: BTreeMap<usize, General>,
    /// What must be audited, claim by claim. One theorem may serve several claims.
    pub claims: Vec<(usize, Vec<Theorem>)>,
}

/// The part of a certificate that some text proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    /// The totality of a group of equations.
    Group(GroupId),
    Obligation(LemmaId, ObligationId),
    /// A derivation, or a fact of the lemma.
    Lemma(LemmaId),
    /// The last theorem of the claim at this position.
    Claim(usize),
}

/// Whole declarations. When a prover rejects them, the claims that rest on `subject` fail.
#[derive(Clone, Debug)]
pub struct Section {
    pub subject: Subject,
    /// The data that `text` replays, which nobody need read. It is declared first, and may be empty.
    pub witness: String,
    pub text: String,
}

/// The lemmas of a section that mention no equations.
#[derive(Clone, Debug)]
pub struct General {
    /// Those that later sections may use.
    pub names: Vec<String>,
    /// Two sections with one key prove the same propositions, in the order of `names`.
    pub key: String,
}

/// An obligation with no generated proof.
#[derive(Clone, Debug)]
pub struct Open {
    /// A group or an obligation.
    pub subject: Subject,
    /// An ASCII identifier that depends on the obligation's `id` alone.
    pub name: String,
    /// A closed proposition. It quantifies over the index functions that it mentions, with their
    /// equations as hypotheses, so it needs [`hand_preamble`] and nothing of `statements`.
    pub statement: String,
    pub helpers: Vec<Helper>,
}

/// A proved lemma that goes before a stub, and gives the `index` rules as they were written.
#[derive(Clone, Debug)]
pub struct Helper {
    pub name: String,
    pub statement: String,
    /// Tactics.
    pub proof: String,
}

/// A theorem that `sections` prove.
#[derive(Clone, Debug)]
pub struct Theorem {
    /// An identifier. The packager declares `NAME_statement` after `statements`.
    pub name: String,
    /// The proposition, as it can be written right after `statements`.
    pub statement: String,
}

/// The lines that open a generated file: `Require Import` or `import`, then `open` and options.
///
/// With smart unfolding, Lean computes a nested cost several times over.
pub fn preamble(target: Target) -> &'static str {
    match target {
        Target::Coq => "From Dlpcf Require Import Values Certificate.\nImport TypeNotations.\n",
        Target::Lean => {
            "import Dlpcf.Certificate
set_option autoImplicit false
set_option linter.unusedVariables false
set_option maxHeartbeats 0
set_option maxRecDepth 100000
set_option smartUnfolding false
open Dlpcf
"
        }
    }
}

/// The lines that open the user's file of proofs. In Coq they import `Arith` and `Lia` too.
pub fn hand_preamble(target: Target) -> &'static str {
    match target {
        Target::Coq => "From Coq Require Import BinNat Arith Lia.\nFrom Dlpcf Require Import Index.\n",
        Target::Lean => "import Dlpcf.Index\nset_option autoImplicit false\nopen Dlpcf\n",
    }
}

/// Prints the claims at these positions, in ascending order. Each is unverified or open, and has a
/// lemma. A name does not depend on which other claims are chosen.
pub fn print(certificate: &Certificate, target: Target, claims: &[usize]) -> Printed {
    let printer = declarations::Printer::new(certificate, target);
    match certificate.program.language {
        Language::Pcf => Printed { preamble: preamble(target), ..printer.print(claims) },
        Language::Ocaml => strict::print(printer, claims),
    }
}
