//! Walking over a derivation.

use super::{Derivation, Feed, LemmaId, Lookup, Operand, Rule};

impl Derivation {
    fn premises_mut(&mut self) -> Vec<&mut Derivation> {
        match &mut *self.rule {
            Rule::V { lookup: Lookup::Closure(premise), .. }
            | Rule::S(premise)
            | Rule::P(premise)
            | Rule::L(premise)
            | Rule::Unfold(premise)
            | Rule::Fix { body: premise, .. }
            | Rule::Abstract { premise, .. }
            | Rule::Subtype { premise, .. } => vec![premise],
            Rule::N | Rule::V { .. } | Rule::Lemma { .. } | Rule::Run { .. } => vec![],
            Rule::F { test, zero, succ } => vec![test, &mut zero.1, &mut succ.1],
            Rule::A { function, operand: Operand::Typed(_, argument) } => vec![function, argument],
            Rule::A { function, .. } => vec![function],
            Rule::R(tree) => vec![&mut tree.body],
            Rule::Call { callee, feeds } => {
                let served = feeds.iter_mut().filter_map(|feed| match feed {
                    Feed::Keep | Feed::Same => None,
                    Feed::Retype(_, served)
                    | Feed::Constant(_, served)
                    | Feed::Family(_, _, served)
                    | Feed::Metered { served, .. } => Some(served),
                });
                std::iter::once(callee).chain(served).collect()
            }
        }
    }

    /// Gives the lemmas that are used their new positions.
    pub fn renumber(&mut self, position: impl Fn(LemmaId) -> LemmaId) {
        let mut pending = vec![self];
        while let Some(derivation) = pending.pop() {
            if let Rule::Lemma { lemma, .. } = &mut *derivation.rule {
                *lemma = position(*lemma);
            }
            pending.extend(derivation.premises_mut());
        }
    }
}
