//! A configuration of the machine, as `dlpcf run --trace` shows it.

use super::Focus;
use super::code::{Address, Code, Instruction};
use super::memory::{Frame, Memory};
use super::numbers::Numbers;
use crate::core::Defs;

/// The machine between two steps.
pub struct Configuration<'a> {
    pub(super) code: &'a Code,
    pub(super) memory: &'a Memory,
    pub(super) numbers: &'a Numbers<'a>,
    pub(super) focus: Focus,
    pub steps: u64,
    pub lookups: u64,
}

impl Configuration<'_> {
    /// The name of the transition that comes next, or `end`.
    pub fn transition(&self) -> &'static str {
        match (self.focus, self.memory.stack.last()) {
            (Focus::Term(closure), _) => match self.code.instructions[closure.term as usize] {
                Instruction::Var(_) => "lookup",
                Instruction::App(..) => "push",
                Instruction::Lam(_) => "bind",
                Instruction::Fix(_) => "unfold",
                Instruction::Ifz(..) => "test",
                Instruction::Tick(_) => "tick",
                Instruction::Prim(..) => "right",
                Instruction::Succ(_) | Instruction::Pred(_) | Instruction::Num(_) => "enter",
            },
            (_, Some(Frame::Succ)) => "succ",
            (_, Some(Frame::Pred)) => "pred",
            (_, Some(Frame::Left(_))) => "left",
            (_, Some(Frame::Right(_))) => "apply",
            (Focus::Numeral(numeral), Some(_)) if numeral.is_zero() => "then",
            (_, Some(_)) => "else",
            (_, None) => "end",
        }
    }

    pub fn term(&self, defs: &Defs) -> String {
        match self.focus {
            Focus::Term(closure) => self.show(closure.term, defs),
            Focus::Numeral(numeral) => self.numbers.value(numeral).to_string(),
        }
    }

    /// The stack, from its top.
    pub fn stack(&self, defs: &Defs) -> impl ExactSizeIterator<Item = String> {
        let mut operands = self.numbers.waiting();
        self.memory.stack.iter().rev().map(move |frame| match frame {
            Frame::Argument(closure) => format!("({})", self.show(closure.term, defs)),
            Frame::Succ => "s".to_owned(),
            Frame::Pred => "p".to_owned(),
            Frame::Branches(_) => "ifz".to_owned(),
            Frame::Left(closure) => {
                let (op, left) = self.code.primitive(closure.term);
                format!("({}) {} _", self.show(left, defs), op.symbol())
            }
            Frame::Right(op) => format!("_ {} {}", op.symbol(), operands.next().unwrap_or_default()),
        })
    }

    fn show(&self, address: Address, defs: &Defs) -> String {
        self.code.terms[address as usize].display(defs).to_string()
    }
}
