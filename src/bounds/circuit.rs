//! Index terms compiled for quick evaluation, on numbers and on ranges of numbers.

use crate::index::{Builtin, Cond, Index, Name, Node, Op, Rel};
use num_traits::ToPrimitive;
use std::collections::HashMap;

pub type Value = i128;

/// It stands for every number from here up.
pub const HUGE: Value = 1 << 100;

/// The position of a term in a circuit. Its subterms come before it.
pub type Wire = usize;

#[derive(Clone, Copy)]
pub enum Gate {
    Num(Value),
    /// A variable, or a term whose value is not followed.
    Free,
    Bin(Op, Wire, Wire),
    Apply(Builtin, Wire),
    If(Test, Wire, Wire),
}

#[derive(Clone, Copy)]
pub struct Test(pub Wire, pub Rel, pub Wire);

#[derive(Default)]
pub struct Circuit {
    pub gates: Vec<Gate>,
    wires: HashMap<Index, Wire>,
}

impl Circuit {
    /// A circuit whose first wires are `names`.
    pub fn over<'a>(names: impl IntoIterator<Item = &'a Name>) -> Circuit {
        let mut circuit = Circuit::default();
        for name in names {
            circuit.wires.insert(Index::var(name.clone()), circuit.gates.len());
            circuit.gates.push(Gate::Free);
        }
        circuit
    }

    pub fn wire(&mut self, term: &Index) -> Wire {
        if let Some(&wire) = self.wires.get(term) {
            return wire;
        }
        let gate = crate::deep(|| match term.node() {
            Node::Num(n) => Gate::Num(n.to_i128().map_or(HUGE, |n| n.min(HUGE))),
            Node::Bin(op, a, b) => Gate::Bin(*op, self.wire(a), self.wire(b)),
            Node::Apply(builtin, a) => Gate::Apply(*builtin, self.wire(a)),
            Node::If(test, a, b) => Gate::If(self.test(test), self.wire(a), self.wire(b)),
            _ => Gate::Free,
        });
        self.gates.push(gate);
        self.wires.insert(term.clone(), self.gates.len() - 1);
        self.gates.len() - 1
    }

    pub fn wires<'a>(&mut self, terms: impl IntoIterator<Item = &'a Index>) -> Vec<Wire> {
        terms.into_iter().map(|term| self.wire(term)).collect()
    }

    pub fn test(&mut self, cond: &Cond) -> Test {
        Test(self.wire(&cond.left), cond.rel, self.wire(&cond.right))
    }

    /// The value of every wire, where the first ones have the values `given`.
    pub fn eval(&self, given: &[Value]) -> Vec<Value> {
        let mut values = Vec::with_capacity(self.gates.len());
        values.extend_from_slice(given);
        for gate in &self.gates[given.len()..] {
            values.push(match *gate {
                Gate::Num(n) => n,
                Gate::Free => HUGE,
                Gate::Bin(op, a, b) => binary(op, values[a], values[b]),
                Gate::Apply(builtin, a) => unary(builtin, values[a]),
                Gate::If(test, a, b) => values[if test.holds(&values) { a } else { b }],
            });
        }
        values
    }
}

impl Test {
    pub fn holds(self, values: &[Value]) -> bool {
        self.1.holds(&values[self.0], &values[self.2])
    }
}

pub fn binary(op: Op, a: Value, b: Value) -> Value {
    let value = match op {
        Op::Add => a + b,
        Op::Sub | Op::Div if a == HUGE => HUGE,
        Op::Sub => (a - b).max(0),
        Op::Mul if a | b < 1 << 62 => a * b,
        Op::Mul => a.saturating_mul(b),
        Op::Div => a.checked_div(b).unwrap_or(0),
        Op::Mod => a.checked_rem(b).unwrap_or(a),
        Op::Pow => a.saturating_pow(b.min(128) as u32),
        Op::Min => a.min(b),
        Op::Max => a.max(b),
    };
    value.min(HUGE)
}

pub fn unary(builtin: Builtin, a: Value) -> Value {
    match builtin {
        _ if a == HUGE => HUGE,
        Builtin::Log2 => a.max(1).ilog2().into(),
        Builtin::Clog2 => (2 * a - 1).max(1).ilog2().into(),
        Builtin::Fact => (1..=a.min(40)).fold(1, |product, k| binary(Op::Mul, product, k)),
    }
}

/// Whether constraints over some variables hold.
pub struct Checker {
    circuit: Circuit,
    tests: Vec<Test>,
}

impl Checker {
    pub fn new<'a>(names: impl IntoIterator<Item = &'a Name>, conds: &[Cond]) -> Checker {
        let mut circuit = Circuit::over(names);
        let tests = conds.iter().map(|cond| circuit.test(cond)).collect();
        Checker { circuit, tests }
    }

    pub fn each(&self, given: &[Value]) -> impl Iterator<Item = bool> {
        let values = self.circuit.eval(given);
        self.tests.iter().map(move |test| test.holds(&values))
    }

    pub fn all(&self, given: &[Value]) -> bool {
        self.each(given).all(|holds| holds)
    }
}
