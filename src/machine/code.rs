//! Terms laid out in one array, in which every use of a definition points at the same code.

use super::numbers::Numeral;
use crate::core::{DefId, Primitive, Term, TermKind};
use num_bigint::BigUint;
use typed_index_collections::TiVec;

/// The position of a term in [`Code::instructions`] or, past their end, of an argument.
pub(super) type Address = u32;

#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Var(u32),
    Num(Numeral),
    Succ(Address),
    Pred(Address),
    Lam(Address),
    App(Address, Address),
    Ifz(Address, Address, Address),
    Fix(Address),
    Prim(Primitive, Address, Address),
    Tick(Address),
}

#[derive(Default)]
pub(super) struct Code {
    pub instructions: Vec<Instruction>,
    /// The term that each instruction stands for.
    pub terms: Vec<Term>,
    /// Where each definition starts.
    pub entries: TiVec<DefId, Address>,
}

impl Code {
    pub fn define(&mut self, body: &Term) -> DefId {
        let entry = self.load(body);
        self.entries.push_and_get_key(entry)
    }

    /// The numeral at `address`, if there is one. Reading an argument counts as a use of it.
    #[inline]
    pub fn numeral(&self, address: Address, args: &[BigUint], uses: &mut [u64]) -> Option<Numeral> {
        match self.instructions.get(address as usize) {
            Some(Instruction::Num(numeral)) => Some(*numeral),
            Some(_) => None,
            None => {
                let position = address as usize - self.instructions.len();
                uses[position] += 1;
                Some(Numeral::new(&args[position], address))
            }
        }
    }

    /// The number that is written at `address`: a numeral, an argument or the amount of a `tick`.
    pub fn literal<'a>(&'a self, address: Address, args: &'a [BigUint]) -> &'a BigUint {
        match self.terms.get(address as usize).map(|term| &*term.kind) {
            Some(TermKind::Num(literal) | TermKind::Tick(literal, _)) => literal,
            _ => &args[address as usize - self.terms.len()],
        }
    }

    /// The primitive at `address`, and its left operand.
    pub fn primitive(&self, address: Address) -> (Primitive, Address) {
        match self.instructions[address as usize] {
            Instruction::Prim(op, left, _) => (op, left),
            _ => unreachable!("only a primitive pushes an operand"),
        }
    }

    /// The branches of the `ifz` at `address`.
    #[inline]
    pub fn branches(&self, address: Address) -> (Address, Address) {
        match self.instructions[address as usize] {
            Instruction::Ifz(_, zero, other) => (zero, other),
            _ => unreachable!("only an ifz pushes branches"),
        }
    }

    fn load(&mut self, term: &Term) -> Address {
        let mut load = |term| crate::deep(|| self.load(term));
        let instruction = match &*term.kind {
            TermKind::Def(id, _) => return self.entries[*id],
            TermKind::Var(index, _) => Instruction::Var(*index as u32),
            TermKind::Num(literal) => Instruction::Num(Numeral::new(literal, self.terms.len() as Address)),
            TermKind::Succ(inner) => Instruction::Succ(load(inner)),
            TermKind::Pred(inner) => Instruction::Pred(load(inner)),
            TermKind::Lam(_, body) => Instruction::Lam(load(body)),
            TermKind::Fix(_, body) => Instruction::Fix(load(body)),
            TermKind::App(function, argument, _) => Instruction::App(load(function), load(argument)),
            TermKind::Prim(op, left, right) => Instruction::Prim(*op, load(left), load(right)),
            TermKind::Tick(_, inner) => Instruction::Tick(load(inner)),
            TermKind::ByValue(_) => unreachable!("this machine runs by name"),
            TermKind::Ifz(test, zero, other) => Instruction::Ifz(load(test), load(zero), load(other)),
        };
        self.instructions.push(instruction);
        self.terms.push(term.clone());
        (self.terms.len() - 1) as Address
    }
}
