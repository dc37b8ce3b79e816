//! The prover-neutral certificate of one file: all that the exporters and reports read.

mod by_value;

use crate::algebra::Known;
use crate::core::{DefId, Diagnostic, Program, Resource, Signature, Span};
use crate::index::{Binder, Equations, GroupId, Index, Name, Valuation};
use crate::recurrence::{Estimate, Growth};
use crate::rules::{
    Cardinality, Costs, Derivation, Evidence, Hypothesis, HypothesisId, LemmaId, ObligationId,
};
use crate::solve::{Counterexample, Sequent, Termination, Witness};
pub use by_value::{ByValue, Contracted, Premise, Stated};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use typed_index_collections::TiVec;

#[derive(Debug)]
pub struct Certificate {
    pub program: Program,
    /// The user's index functions and the inferred ones, with no forest, hole or missing case.
    /// A partial function is 0 where it is undefined, and has a companion that says where.
    pub equations: Equations,
    /// One for each group of `equations`.
    pub groups: TiVec<GroupId, Group>,
    /// A lemma uses earlier ones only, and each is used by some claim.
    pub lemmas: TiVec<LemmaId, Lemma>,
    /// One for each claim of the program, in order.
    pub claims: Vec<Outcome>,
    /// The program's warnings are among these.
    pub warnings: Vec<Diagnostic>,
    pub by_value: ByValue,
}

/// The obligation that a group of equations defines total functions.
#[derive(Debug)]
pub struct Group {
    /// Unique among the file's obligations.
    pub id: String,
    pub span: Span,
    /// Whether the tool made the equations up.
    pub inferred: bool,
    /// `None` while it is open.
    pub termination: Option<Termination>,
    /// Whether the equations had no solution, and were cut down to the calls that plainly end.
    pub is_cut: bool,
    pub counters: Vec<Counter>,
}

/// A function that stands for a forest's cardinality. Its parameters are the first node, the number
/// of trees, and the other variables of `children`.
#[derive(Debug)]
pub struct Counter {
    /// Its position in its group.
    pub position: usize,
    /// The number of children of the node that is its first parameter.
    pub children: Index,
}

/// A typing judgement for a definition, with its derivation.
#[derive(Debug)]
pub struct Lemma {
    /// Unique among the file's lemmas: the claim's name, where it proves a claim.
    pub name: Name,
    pub def: DefId,
    pub span: Span,
    /// It has no forest or hole. The derivation is under its binders, and its conditions are the
    /// hypotheses numbered from 0.
    pub signature: Signature,
    /// In the empty environment, on the empty stack, at the signature's type.
    pub derivation: Derivation,
    /// `derivation.cost.lookups() <= signature.weight`.
    pub weight: Evidence,
    /// The steps and ticks that go with that weight, if the derivation counts them, and the same for each.
    pub costs: Option<(Costs, [Evidence; 2])>,
    pub obligations: TiVec<ObligationId, Obligation>,
    /// What the claim says besides the judgement. The derivation does not use these.
    pub facts: Vec<Fact>,
    /// The lemmas that the derivation uses directly, and any that proves its claim's written bounds.
    pub uses: BTreeSet<LemmaId>,
    /// Every group that anything here calls, or that a used lemma has, directly or not.
    pub groups: BTreeSet<GroupId>,
}

/// A part of a claim that is a theorem of its own.
#[derive(Clone, Debug)]
pub enum Fact {
    /// An obligation that stands alone: a term is defined, or a `decreasing` hint is right.
    Obligation(ObligationId),
    /// A forest of the claim has the size that the signature has in its place.
    Forest { binders: Vec<Binder>, hypotheses: Vec<Hypothesis>, cardinality: Cardinality },
}

/// A side condition.
#[derive(Clone, Debug)]
pub struct Obligation {
    /// Unique in the file. It depends on the lemma alone, so it survives edits elsewhere.
    pub id: String,
    /// The rule that it belongs to: `V`, `L`, `A`, `S`, `P`, `N`, `F`, `R`, or `defined`.
    pub rule: &'static str,
    /// What it checks, in a few words: "the weight", "the uses of x".
    pub about: String,
    pub span: Span,
    /// As the rule gave it. Its binders are variables in scope there, under the same names.
    pub sequent: Sequent,
    /// Which of the hypotheses in scope the sequent has.
    pub hypotheses: Vec<HypothesisId>,
    pub verdict: Verdict,
}

#[derive(Clone, Debug)]
pub enum Verdict {
    Proved(Witness),
    False(Counterexample),
    Open,
}

/// A verdict without its evidence, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    Proved,
    Open,
    False,
}

impl Verdict {
    pub fn standing(&self) -> Standing {
        match self {
            Verdict::Proved(_) => Standing::Proved,
            Verdict::Open => Standing::Open,
            Verdict::False(_) => Standing::False,
        }
    }
}

/// A theorem that a claim's definition, applied to its arguments, spends at most `term`.
#[derive(Clone, Debug)]
pub struct Bound {
    pub resource: Resource,
    /// Over the claim's variables.
    pub term: Index,
    pub basis: Basis,
    /// A closed form above `term`, where that rests on inferred equations.
    pub upper: Option<Estimate>,
    /// The growth of the closed form if there is one, and else of `term`.
    pub growth: Option<Growth>,
}

impl Bound {
    pub fn new(resource: Resource, term: Index, basis: Basis) -> Bound {
        Bound { resource, term, basis, upper: None, growth: None }
    }

    /// The bound that a report leads with.
    pub fn shown(&self) -> Index {
        match (&self.upper, self.basis) {
            (Some(upper), _) => upper.sequent.goal.right.clone(),
            (None, Basis::Weight) => Known::default().index(&self.term),
            (None, Basis::Costs(..) | Basis::Contract) => self.term.clone(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Basis {
    /// The claim's last theorem: the term is `size * (lookups + 1)`, to the letter.
    Weight,
    /// A lemma that has costs, and its evidence that they are at most the term. It is the claim's own
    /// or one that that uses, and may have a further variable for each argument that is an interval.
    Costs(LemmaId, Evidence),
    /// The contract of an OCaml function. Its growth is an obligation of the claim's lemma.
    Contract,
}

/// What is known of a claim before any prover is asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Unverified,
    Refuted,
    Rejected,
    Open,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub name: Name,
    pub def: DefId,
    pub span: Span,
    pub status: Status,
    /// As the user wrote it, with holes filled.
    pub signature: Option<Signature>,
    /// Whether any of the signature was inferred.
    pub inferred: bool,
    /// The `index` lines that inference made up for `signature`, `costs` and `exact`.
    pub index_rules: Vec<String>,
    /// What is proved of its costs, once its lemma is.
    pub costs: Vec<Bound>,
    /// Always there when `Unverified`; when `Open`, unless no derivation was found. A refuted or
    /// rejected claim may have one too, to be shown and never exported.
    pub lemma: Option<LemmaId>,
    /// Why the claim is refuted or rejected, or has no derivation.
    pub reason: Option<Diagnostic>,
    pub counterexample: Option<Valuation>,
    /// The inferred signature, to show beside a claim that failed.
    pub exact: Option<Signature>,
}

impl Outcome {
    /// A claim of which nothing is known yet.
    pub fn open(name: Name, def: DefId, span: Span) -> Outcome {
        Outcome {
            name,
            def,
            span,
            status: Status::Open,
            signature: None,
            inferred: false,
            index_rules: Vec::new(),
            costs: Vec::new(),
            lemma: None,
            reason: None,
            counterexample: None,
            exact: None,
        }
    }
}
