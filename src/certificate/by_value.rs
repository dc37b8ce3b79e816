//! The part of a certificate that only an OCaml file has.

use super::{Certificate, Obligation};
use crate::bounds::Fact;
use crate::core::{Resource, Span};
use crate::index::{GroupId, Name};
use crate::rules::{LemmaId, ObligationId};
use crate::strict::{Proved, Sorts};
use std::collections::{BTreeMap, BTreeSet};
use typed_index_collections::TiVec;

#[derive(Debug, Default)]
pub struct ByValue {
    pub sorts: Sorts,
    /// These take the place of the certificate's own. A lemma uses earlier ones only.
    pub lemmas: TiVec<LemmaId, Contracted>,
    /// One for each outcome.
    pub claims: Vec<Stated>,
}

/// The contracts of some functions that call one another, or that of one claim, with their derivations.
#[derive(Debug)]
pub struct Contracted {
    /// Unique among the file's lemmas: the claim's name, where it proves a claim.
    pub name: Name,
    pub members: Vec<Proved<Premise>>,
    /// For each member, and each callee of its rules: the lemma, and the position among its members.
    pub callees: Vec<BTreeMap<usize, (LemmaId, usize)>>,
    /// The variables by which contracts speak of costs.
    pub resources: Vec<(Name, Resource)>,
    pub obligations: TiVec<ObligationId, Obligation>,
    /// The other lemmas that it uses directly.
    pub uses: BTreeSet<LemmaId>,
    /// Whether it took more than the usual search.
    pub is_wider: bool,
}

impl Contracted {
    /// The rule of an obligation that a cost of the lemma's claim has its growth.
    pub const GROWTH: &str = "growth";
}

/// An obligation at a rule, with the source of each of its hypotheses.
#[derive(Clone, Debug)]
pub struct Premise {
    pub obligation: ObligationId,
    pub facts: Vec<Fact>,
}

/// What an outcome says of an OCaml function.
#[derive(Clone, Debug, Default)]
pub struct Stated {
    /// The claim after its name, as source. `None` where it was to be inferred, and was not.
    pub signature: Option<String>,
    pub may_raise: bool,
    /// Each parameter, and an OCaml value.
    pub counterexample: Option<Vec<(Name, String)>>,
    /// The inferred signature, to show beside a claim that failed.
    pub exact: Option<String>,
}

/// What a lemma has in either language.
#[derive(Clone, Copy)]
pub struct Outline<'a> {
    pub name: &'a Name,
    pub span: Span,
    pub obligations: &'a TiVec<ObligationId, Obligation>,
    pub uses: &'a BTreeSet<LemmaId>,
    pub groups: &'a BTreeSet<GroupId>,
}

impl Certificate {
    pub fn outline(&self, id: LemmaId) -> Outline<'_> {
        static NONE: BTreeSet<GroupId> = BTreeSet::new();
        match self.by_value.lemmas.get(id) {
            Some(Contracted { name, members, obligations, uses, .. }) => {
                Outline { name, span: members[0].derivation.span, obligations, uses, groups: &NONE }
            }
            None => {
                let super::Lemma { name, span, obligations, uses, groups, .. } = &self.lemmas[id];
                Outline { name, span: *span, obligations, uses, groups }
            }
        }
    }

    pub fn outlines(&self) -> impl Iterator<Item = (LemmaId, Outline<'_>)> {
        self.lemmas.keys().chain(self.by_value.lemmas.keys()).map(|id| (id, self.outline(id)))
    }
}
