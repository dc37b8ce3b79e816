//! A configuration of the machine, as `dlpcf run --trace` shows it.

use super::state::{Closure, Frame, Operator};
use crate::core::{ByValue, Defs, TermKind, Value};
use num_bigint::BigUint;

/// The machine between two steps.
pub struct Configuration<'a, 'b> {
    pub(super) defs: &'a Defs,
    pub(super) focus: &'b Closure<'a>,
    pub(super) stack: &'b [Frame<'a>],
    pub steps: u64,
    pub ticks: &'b BigUint,
}

/// The most nodes of a value that are shown.
const SHOWN: usize = 40;

impl Configuration<'_, '_> {
    /// The name of the transition that comes next, or `end`.
    pub fn transition(&self) -> &'static str {
        let kind = if let Closure::Term(term, _) = self.focus { Some(&*term.kind) } else { None };
        match (self.focus, kind, self.stack.last()) {
            (Closure::DivisionByZero, ..) | (_, Some(TermKind::ByValue(ByValue::Raise(_))), _) => "raise",
            (Closure::Make(..), ..) | (_, Some(TermKind::Prim(..)), _) => "right",
            (Closure::Call(..), ..) | (_, Some(TermKind::ByValue(ByValue::Call(..))), _) => "call",
            (_, Some(TermKind::Var(..)), _) => "lookup",
            (_, Some(TermKind::Fix(..)), _) => "unfold",
            (_, Some(TermKind::Tick(..)), _) => "tick",
            (.., None) => "end",
            (.., Some(Frame::Call(_))) => "pass",
            (.., Some(Frame::Left(..))) => "left",
            (.., Some(Frame::Right(..))) => "prim",
            (_, Some(TermKind::ByValue(ByValue::Case(..))), _) => "case",
            (_, Some(TermKind::ByValue(ByValue::Spend)), _) => "tick",
            _ => "bind",
        }
    }

    pub fn term(&self) -> String {
        self.show(self.focus)
    }

    /// The stack, from its top.
    pub fn stack(&self) -> impl ExactSizeIterator<Item = String> {
        let symbol = |op: &Operator| if let Operator::Prim(op) = op { op.symbol() } else { "in" };
        self.stack.iter().rev().map(move |frame| match frame {
            Frame::Argument(argument) => format!("({})", self.show(argument)),
            Frame::Left(op, left) => format!("_ {} after {}", symbol(op), self.show(left)),
            Frame::Right(op, right) => format!("_ {} {}", symbol(op), value(right)),
            Frame::Call(function) => format!("call {}", self.show(function)),
        })
    }

    fn show(&self, closure: &Closure) -> String {
        match closure {
            Closure::Term(term, _) | Closure::Call(term, _) => term.display(self.defs).to_string(),
            Closure::Value(shown) => value(shown),
            Closure::Make(tag, fields, _) => {
                let fields: Vec<_> =
                    fields.iter().map(|field| field.display(self.defs).to_string()).collect();
                format!("#{tag}({})", fields.join(", "))
            }
            Closure::Given(..) => "<fun>".into(),
            Closure::DivisionByZero => "raise Division_by_zero".into(),
        }
    }
}

fn value(value: &Value) -> String {
    match value {
        _ if value.is_within(SHOWN, SHOWN) => value.to_string(),
        Value::Data(tag, _) => format!("#{tag}(…)"),
        Value::Integer(_) => "…".into(),
    }
}
