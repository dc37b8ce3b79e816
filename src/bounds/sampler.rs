//! Finds values that satisfy constraints, by narrowing ranges and choosing within them.

use super::circuit::{Circuit, Gate, HUGE, Test, Value, Wire, binary, unary};
use crate::index::{Cond, Op, Rel};
use fastrand::Rng;

/// The least and the greatest value that a wire may still have.
type Range = (Value, Value);

const ANY: Range = (0, HUGE);

pub struct Sampler {
    pub circuit: Circuit,
    tests: Vec<Test>,
}

/// A partial choice of values.
#[derive(Clone)]
pub struct Choice<'a> {
    sampler: &'a Sampler,
    ranges: Vec<Range>,
    changed: bool,
    /// For each wire, the last round in which it was narrowed.
    narrowed: Vec<u32>,
    round: u32,
    /// The rounds of the last pass forwards, over the tests and backwards. A pass would make nothing new of wires
    /// that have not been narrowed since, and skips them.
    passes: [u32; 3],
}

/// How values are chosen. Worst cases lie at the ends of ranges, so most choices do.
#[derive(Clone, Copy, PartialEq)]
pub enum Mood {
    /// In order, each as large as it may be.
    Greedy,
    /// In any order, with half of the values as small as they may be.
    Sparse,
    /// Some values are far above the scale.
    Uneven,
    Mixed,
}

pub const MOODS: [Mood; 5] = [Mood::Greedy, Mood::Sparse, Mood::Mixed, Mood::Sparse, Mood::Uneven];

impl Sampler {
    pub fn new<'a>(mut circuit: Circuit, conds: impl IntoIterator<Item = &'a Cond>) -> Sampler {
        let tests = conds.into_iter().map(|cond| circuit.test(cond)).collect();
        Sampler { circuit, tests }
    }

    /// `None` if the ranges alone show that there are no such values.
    pub fn start(&self) -> Option<Choice<'_>> {
        let wires = self.circuit.gates.len();
        let (ranges, narrowed) = (vec![ANY; wires], vec![0; wires]);
        let mut choice = Choice { sampler: self, ranges, changed: false, narrowed, round: 0, passes: [0; 3] };
        choice.settle()?;
        Some(choice)
    }
}

/// Whether some of `attempts` finds values that satisfy `conds`.
pub fn is_satisfied(conds: &[Cond], attempts: usize) -> bool {
    let (sampler, mut rng) = (Sampler::new(Circuit::default(), conds), Rng::with_seed(0));
    let Some(start) = sampler.start() else { return false };
    (0..attempts).any(|attempt| {
        let (mut choice, scale) = (start.clone(), [3, 12, 1 << 12][attempt % 3]);
        choice.complete(&mut rng, scale, MOODS[attempt % 5]).is_some()
            && choice.ranges.iter().all(|range| range.1 < HUGE)
    })
}

/// A number up to `high`. One state of `rng` gives the same fraction of any `high`.
fn fraction(rng: &mut Rng, high: Value) -> Value {
    (Value::from(rng.u32(..) >> 8) * (high + 1)) >> 24
}

/// A number up to about `scale`, often near 0, near `scale` or near a power of two.
pub fn draw(rng: &mut Rng, scale: Value) -> Value {
    let (way, near, any) = (fraction(rng, 7), fraction(rng, 2), fraction(rng, scale));
    match way {
        0 => near,
        1 => (scale - near).max(0),
        2 => (1 << any.max(1).ilog2()) + near - 1,
        _ => any,
    }
}

impl Choice<'_> {
    pub fn value(&self, wire: Wire) -> Value {
        self.ranges[wire].0
    }

    pub fn values(&self, wires: &[Wire]) -> Vec<Value> {
        wires.iter().map(|&wire| self.value(wire)).collect()
    }

    /// Whether each value is within the range of its wire.
    pub fn allows(&self, wires: &[Wire], values: &[Value]) -> bool {
        wires
            .iter()
            .zip(values)
            .all(|(&wire, value)| (self.ranges[wire].0..=self.ranges[wire].1).contains(value))
    }

    pub fn fix(&mut self, wires: &[Wire], values: &[Value]) -> Option<()> {
        wires.iter().zip(values).try_for_each(|(&wire, &value)| self.narrow(wire, (value, value)))?;
        self.settle()
    }

    /// Whether a complete choice satisfies the constraints. One seldom fails, where the last round of
    /// narrowing fixed a variable.
    pub fn holds(&mut self) -> bool {
        self.settle().is_some()
    }

    /// Gives a value to every variable.
    pub fn complete(&mut self, rng: &mut Rng, scale: Value, mood: Mood) -> Option<()> {
        let gates = &self.sampler.circuit.gates;
        let mut free: Vec<Wire> =
            (0..gates.len()).filter(|&wire| matches!(gates[wire], Gate::Free)).collect();
        if mood != Mood::Greedy && rng.bool() {
            rng.shuffle(&mut free);
        }
        let mut before = Vec::new();
        for wire in free {
            let (low, high) = self.ranges[wire];
            if low == high {
                continue;
            }
            before.clone_from(&self.ranges);
            let passes = self.passes;
            (0..5).find_map(|attempt| {
                let scale =
                    if mood == Mood::Uneven && rng.bool() { (scale * scale).min(scale << 8) } else { scale };
                let (way, step, any) = (fraction(rng, 7), draw(rng, scale), fraction(rng, high - low));
                let value = match way {
                    0..4 if mood == Mood::Sparse => low,
                    _ if high == HUGE => (low + step).min(HUGE),
                    _ if matches!(mood, Mood::Greedy | Mood::Uneven) && attempt == 0 => high,
                    0 | 1 => high,
                    2 => low,
                    3 => high - 1,
                    4 => low + 1,
                    5 => (low + step).min(high),
                    _ => low + any,
                };
                if attempt > 0 {
                    self.ranges.copy_from_slice(&before);
                    self.passes = passes;
                }
                self.fix(&[wire], &[value])
            })?;
        }
        Some(())
    }

    fn narrow(&mut self, wire: Wire, (low, high): Range) -> Option<()> {
        let old = self.ranges[wire];
        let new = (old.0.max(low.min(HUGE)), old.1.min(high));
        if new != old {
            (self.changed, self.narrowed[wire], self.ranges[wire]) = (true, self.round, new);
        }
        (new.0 <= new.1).then_some(())
    }

    /// Narrows for a few rounds. Once all variables have values, it checks every constraint.
    fn settle(&mut self) -> Option<()> {
        let Sampler { circuit, tests } = self.sampler;
        for round in 0.. {
            let since = self.pass(0);
            for (wire, gate) in circuit.gates.iter().enumerate() {
                let is_new = match *gate {
                    Gate::Num(_) | Gate::Free => since == 0,
                    Gate::Apply(_, a) => self.is_newer(since, [a]),
                    Gate::Bin(_, a, b) => self.is_newer(since, [a, b]),
                    Gate::If(Test(left, _, right), a, b) => self.is_newer(since, [left, right, a, b]),
                };
                if is_new {
                    self.narrow(wire, self.forward(*gate))?;
                }
            }
            self.changed = false;
            let since = self.pass(1);
            for &test in tests {
                if self.is_newer(since, [test.0, test.2]) {
                    self.enforce(test)?;
                }
            }
            if round == 4 {
                break;
            }
            let since = self.pass(2);
            for (wire, gate) in circuit.gates.iter().enumerate().rev() {
                if let Gate::Bin(op, a, b) = *gate
                    && self.is_newer(since, [wire, a, b])
                {
                    self.backward(self.ranges[wire], op, a, b)?;
                }
            }
            if !self.changed {
                break;
            }
        }
        Some(())
    }

    /// Starts a pass of one kind, and gives the round of the one before it.
    fn pass(&mut self, kind: usize) -> u32 {
        self.round += 1;
        std::mem::replace(&mut self.passes[kind], self.round)
    }

    fn is_newer<const N: usize>(&self, round: u32, wires: [Wire; N]) -> bool {
        wires.into_iter().any(|wire| self.narrowed[wire] >= round)
    }

    fn forward(&self, gate: Gate) -> Range {
        match gate {
            Gate::Num(n) => (n, n),
            Gate::Free => ANY,
            Gate::Apply(builtin, a) => (unary(builtin, self.ranges[a].0), unary(builtin, self.ranges[a].1)),
            Gate::If(Test(left, rel, right), a, b) => {
                let [left, right, yes, no] = [left, right, a, b].map(|wire| self.ranges[wire]);
                match left.0 == left.1 && right.0 == right.1 {
                    true if Test(0, rel, 1).holds(&[left.0, right.0]) => yes,
                    true => no,
                    false => (yes.0.min(no.0), yes.1.max(no.1)),
                }
            }
            Gate::Bin(op, a, b) => {
                let (a, b) = (self.ranges[a], self.ranges[b]);
                match op {
                    _ if a.0 == a.1 && b.0 == b.1 => (binary(op, a.0, b.0), binary(op, a.0, b.0)),
                    Op::Div if b.0 == 0 => (0, a.1),
                    Op::Sub | Op::Div => (binary(op, a.0, b.1), binary(op, a.1, b.0)),
                    Op::Mod => (0, if b.0 == 0 || b.1 == HUGE { a.1 } else { a.1.min(b.1 - 1) }),
                    Op::Pow if a.0 == 0 => ANY,
                    _ => (binary(op, a.0, b.0), binary(op, a.1, b.1)),
                }
            }
        }
    }

    fn enforce(&mut self, Test(left, rel, right): Test) -> Option<()> {
        let (a, b) = (self.ranges[left], self.ranges[right]);
        let gap = Value::from(rel == Rel::Lt);
        let apart = |(low, high): Range, other: Range| {
            let hits = |end: Value| Value::from(other == (end, end) && end < HUGE);
            (low + hits(low), high - hits(high))
        };
        let (a, b) = match rel {
            Rel::Eq => (b, a),
            Rel::Ne => (apart(a, b), apart(b, a)),
            Rel::Lt | Rel::Le => ((0, less(b.1, gap)), (a.0 + gap, HUGE)),
        };
        self.narrow(left, a)?;
        self.narrow(right, b)
    }

    /// Narrows the operands of `op`, given the range of its result.
    fn backward(&mut self, (low, high): Range, op: Op, left: Wire, right: Wire) -> Option<()> {
        let (a, b) = (self.ranges[left], self.ranges[right]);
        let either = |operand: &dyn Fn(Range) -> Range| (operand(b), operand(a));
        let (a, b) = match op {
            _ if low == HUGE || a.0 == a.1 && b.0 == b.1 => return Some(()),
            Op::Add => either(&|other| (low - other.1, less(high, other.0))),
            Op::Mul => either(&|other| {
                let least = if other.1 == 0 { 0 } else { (low + other.1 - 1) / other.1 };
                (least, if other.0 == 0 { HUGE } else { binary(Op::Div, high, other.0) })
            }),
            Op::Max => either(&|other| (if other.1 < low { low } else { 0 }, high)),
            Op::Min => either(&|other| (low, if other.0 > high { high } else { HUGE })),
            Op::Sub if low > 0 => ((low + b.0, high + b.1), (a.0 - high, less(a.1, low))),
            Op::Sub => ((0, high + b.1), (a.0 - high, HUGE)),
            Op::Div if b.0 > 0 => ((binary(Op::Mul, low, b.0), less(binary(Op::Mul, high + 1, b.1), 1)), ANY),
            Op::Pow if b.0 == b.1 && b.0 > 0 && high < 1 << 50 => {
                ((0, ((high as f64).powf(1.0 / b.0 as f64) + 1e-6) as Value), ANY)
            }
            Op::Div | Op::Mod | Op::Pow => return Some(()),
        };
        self.narrow(left, a)?;
        self.narrow(right, b)
    }
}

/// An upper end, lowered by `amount`.
fn less(high: Value, amount: Value) -> Value {
    if high == HUGE { HUGE } else { high - amount }
}
