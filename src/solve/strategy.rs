//! The attempts that are made on a sequent, cheapest first.

use super::normal::Head;
use super::search::{Allowance, Search};
use super::witness::{Proof, Witness};
use super::{Sequent, counter};
use crate::index::{Index, Name, Node, Op};
use std::collections::BTreeSet;

/// The steps that one sequent may take; a step is about one operation on a monomial.
pub const BUDGET: u64 = 3_000_000;

pub const ALLOWANCE: Allowance = Allowance { unfoldings: 1000, splits: 12, inductions: 4 };

impl Sequent {
    /// The number variables that occur.
    pub(super) fn variables(&self) -> Vec<Name> {
        self.indices().flat_map(Index::free_vars).collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub(super) fn has(&self, wanted: impl Fn(&Node) -> bool) -> bool {
        self.indices().flat_map(Index::subterms).any(|term| wanted(term.node()))
    }
}

impl Search<'_> {
    pub(super) fn prove(&mut self, sequent: &Sequent) -> Option<Witness> {
        let proof = self.attempts(sequent)?;
        Some(Witness { lemmas: std::mem::take(&mut self.lemmas), proof })
    }

    fn attempts(&mut self, sequent: &Sequent) -> Option<Proof> {
        let modest = Allowance { unfoldings: 400, splits: 1, ..ALLOWANCE };
        if let Some(proof) = self.limited(BUDGET / 3, |search| search.directly(sequent, modest)) {
            return Some(proof);
        }
        if counter::test(sequent, self.equations).is_some() {
            return None;
        }
        if let Some(proof) = self.limited(BUDGET / 6, |search| search.directly(sequent, ALLOWANCE)) {
            return Some(proof);
        }
        if sequent.has(|node| matches!(node, Node::Bin(Op::Div | Op::Mod, ..))) {
            self.residues = true;
            let proof = self.limited(BUDGET / 10, |search| search.directly(sequent, modest));
            self.residues = false;
            if proof.is_some() {
                return proof;
            }
        }
        None
    }

    /// Searches without induction on the sequent itself. A side of the goal that is a call on
    /// variables is unfolded first, since the other side is then most often its body.
    pub(super) fn directly(&mut self, sequent: &Sequent, allowance: Allowance) -> Option<Proof> {
        let mut root = self.root(&sequent.variables(), &sequent.denial(), allowance)?;
        let general = |side: &&Index| match side.node() {
            Node::Call(name, args) => {
                let known = self.lemmas.iter().any(|lemma| lemma.defines() == Some(name));
                !known && self.equations.get(name).is_some() && args.iter().all(|arg| arg.as_var().is_some())
            }
            _ => false,
        };
        let call = [&sequent.goal.right, &sequent.goal.left].into_iter().find(general);
        if let Some(call) = call.filter(|_| sequent.goal.left != sequent.goal.right) {
            let call = self.terms.read(call)?.as_atom()?;
            self.unfold(&mut root, call)?;
        }
        self.refute(root)
    }
}
