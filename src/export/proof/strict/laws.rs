//! The rules that give a path a law about measures as a hypothesis.

use super::super::expr::{Expr, apply, fun, name};
use super::native::{Locals, goes};
use super::program::primitive;
use super::script::reflexivity;
use crate::strict::{Datum, Law, Measure, Var};

/// The proof of a measure's equation at `::`.
fn equation() -> Expr {
    fun(["_".into(), "_".into()], reflexivity())
}

impl Locals<'_, '_> {
    /// None where a prover needs no rule.
    pub fn law(&mut self, law: &Law) -> Option<Expr> {
        let (declared, context) = (self.declared, self.context);
        let measuring = |measure, list: Var| declared.measuring(&measure, context.sort(list));
        Some(match *law {
            Law::Sized(list) => {
                let element = context.sort(list).element().expect("it is a list");
                let part =
                    declared.file.sorts.canonical(&Measure::Size, &element).expect("its elements have sizes");
                let (size, part) = (measuring(Measure::Size, list), declared.measuring(&part, &element));
                goes("rule_size", [name(self.name(list)), size, part, equation()])
            }
            Law::Rows(list) => {
                let [size, longest] = [Measure::Size, Measure::MaxLen].map(|it| measuring(it, list));
                goes(
                    "rule_rows",
                    [name(self.name(list)), size, longest, reflexivity(), equation(), equation()],
                )
            }
            Law::Itself(count) => {
                apply("rule_itself", [primitive(count.op), self.embedded(&Datum::Var(count.pivot))])
            }
            Law::Apart { pivot, subject, ref ops } => {
                let (rule, subject) = match context.sort(subject).element() {
                    Some(element) => {
                        (apply("rule_apart", [declared.embedding(&element)]), name(self.name(subject)))
                    }
                    None => (name("rule_apart_one"), self.embedded(&Datum::Var(subject))),
                };
                let others = Expr::List(ops[1..].iter().copied().map(primitive).collect());
                rule.applied([
                    primitive(ops[0]),
                    others,
                    self.embedded(&Datum::Var(pivot)),
                    subject,
                    reflexivity(),
                ])
            }
            Law::Means(..) => return None,
        })
    }
}
