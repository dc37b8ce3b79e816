//! What is wrong with a claim before any derivation is tried.

use super::state::{Inference, error};
use crate::certificate::Verdict;
use crate::core::{Claim, Diagnostic, Ground, Signature, TermKind, Type};
use crate::index::{Cond, Index, Rel};
use crate::solve::{self, Sequent};

impl Inference<'_> {
    pub fn misshapen(&self, claim: &Claim, signature: &Signature) -> Option<Diagnostic> {
        let def = &self.program.defs[claim.def];
        let shape = signature.ty.erase();
        if self.reference(claim.def, &signature.ty).is_err() {
            let message =
                format!("the claim has the shape `{shape}`, but `{}` has type `{}`", def.name, def.ty);
            return Some(error(claim.span, message, "give the claim one `[uses] type -o` for each argument"));
        }
        if let Some((resource, _)) = signature.bounds.first().filter(|_| !signature.ty.is_first_order()) {
            let word = resource.text(&[]);
            let message =
                format!("`{word}` counts a run on numerals, but this claim takes a function or a family");
            return Some(error(
                claim.span,
                message,
                format!("drop `{word}`, or claim it of a definition that calls this one"),
            ));
        }
        let tree = claim.tree.as_ref()?;
        let (message, help) = if !matches!(*def.body.kind, TermKind::Fix(..)) {
            (format!("`by tree` is rule R, but `{}` is not a `fix`", def.name), "drop the hint")
        } else if tree.ty.erase() != shape {
            (
                format!(
                    "the type at a node has the shape `{}`, but the claim has `{shape}`",
                    tree.ty.erase()
                ),
                "give both the same arguments",
            )
        } else if tree.ty.indices().into_iter().chain([&tree.nodes, &tree.calls]).any(Index::has_hole) {
            ("a hole in `by tree` cannot be inferred".to_owned(), "write the term, or drop the hint")
        } else {
            return None;
        };
        Some(error(tree.span, message, help))
    }

    pub fn warn_if_vacuous(&mut self, claim: &Claim, signature: &Signature) {
        let intervals =
            signature.ty.spine().0.into_iter().filter_map(|modal| match (&modal.var, &modal.ty) {
                (None, Type::Ground(Ground::Nat(low, high))) if low != high => {
                    Some(Cond::new(low.clone(), Rel::Le, high.clone()))
                }
                _ => None,
            });
        let hypotheses: Vec<Cond> = signature.conditions.iter().cloned().chain(intervals).collect();
        let absurd = Sequent { binders: signature.binders.clone(), hypotheses, goal: Cond::absurd() };
        if absurd.hypotheses.is_empty() || solve::test(&absurd, &self.equations).is_some() {
            return;
        }
        let message = match self.verdict(&absurd) {
            Verdict::False(_) => return,
            Verdict::Proved(_) => {
                format!("no input can meet the conditions of `{}`, so it says nothing", claim.name)
            }
            Verdict::Open => format!(
                "no input was found that meets the conditions of `{}`; it may say nothing",
                claim.name
            ),
        };
        self.warn(claim.span, message, "check the `where` conditions and the intervals of the arguments");
    }
}
