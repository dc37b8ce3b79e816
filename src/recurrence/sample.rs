//! Quick evaluation of terms at many small points, in machine integers.
//!
//! It differs from [`crate::index::Evaluator`] in reading `0*x` as 0, as a lazy program does, and
//! in giving up on numbers of more than 128 bits.

use crate::algebra::Point;
use crate::index::{Builtin, Cond, Equations, Index, Name, Node, Op, Rel};
use num_traits::ToPrimitive;
use std::collections::BTreeMap;

/// The nodes that may be visited for one point, and for all the points of one sampler.
const POINT_FUEL: u64 = 40_000;
const TOTAL_FUEL: u64 = 3_000_000;
/// The most calls that may be under way at once.
const MAX_CALLS: usize = 600;

/// A term whose variables are places on a stack and whose functions are numbered.
enum Code {
    Num(u128),
    Slot(usize),
    Call(usize, Vec<Code>),
    Apply(Builtin, Box<Code>),
    Bin(Op, Box<[Code; 2]>),
    If(Rel, Box<[Code; 4]>),
    Sum(Box<[Code; 2]>),
    Forest(Box<[Code; 3]>),
    Stuck,
}

/// Numbers the functions as it meets their calls.
#[derive(Default)]
struct Compiler {
    called: Vec<Name>,
}

impl Compiler {
    fn compile(&mut self, term: &Index, scope: &[Name]) -> Code {
        let inside = |var: &Name| [scope, std::slice::from_ref(var)].concat();
        crate::deep(|| match term.node() {
            Node::Num(n) => n.to_u128().map_or(Code::Stuck, Code::Num),
            Node::Var(name) => scope.iter().rposition(|var| var == name).map_or(Code::Stuck, Code::Slot),
            Node::Call(name, args) => {
                let number = self.called.iter().position(|known| known == name).unwrap_or_else(|| {
                    self.called.push(name.clone());
                    self.called.len() - 1
                });
                Code::Call(number, args.iter().map(|arg| self.compile(arg, scope)).collect())
            }
            Node::Apply(builtin, a) => Code::Apply(*builtin, self.compile(a, scope).into()),
            Node::Bin(op, a, b) => {
                let factor_last = *op == Op::Mul && b.calls().next().is_none();
                Code::Bin(
                    *op,
                    if factor_last { [b, a] } else { [a, b] }.map(|t| self.compile(t, scope)).into(),
                )
            }
            Node::If(cond, yes, no) => {
                Code::If(cond.rel, [&cond.left, &cond.right, yes, no].map(|t| self.compile(t, scope)).into())
            }
            Node::Sum(var, bound, body) => {
                Code::Sum([self.compile(bound, scope), self.compile(body, &inside(var))].into())
            }
            Node::Forest(var, first, trees, children) => Code::Forest(
                [
                    self.compile(first, scope),
                    self.compile(trees, scope),
                    self.compile(children, &inside(var)),
                ]
                .into(),
            ),
            Node::Hole | Node::Undefined => Code::Stuck,
        })
    }
}

/// One term, ready to be evaluated at any point.
pub struct Sampler {
    term: Code,
    bodies: Vec<Code>,
    run: Run,
    /// The fuel that is left for all further points.
    fuel: u64,
    /// Points that had no value. None beyond them is tried.
    failures: Vec<Point>,
}

#[derive(Default)]
struct Run {
    strict: bool,
    stack: Vec<u128>,
    /// For each function; `None` marks a call that is under way.
    calls: Vec<BTreeMap<Point, Option<u128>>>,
    depth: usize,
    fuel: u64,
}

impl Sampler {
    pub fn new(term: &Index, vars: &[Name], equations: &Equations) -> Sampler {
        let mut compiler = Compiler::default();
        let term = compiler.compile(term, vars);
        let mut bodies = Vec::new();
        while let Some(name) = compiler.called.get(bodies.len()) {
            bodies.push(equations.get(name).map_or(Code::Stuck, |f| compiler.compile(&f.body, &f.params)));
        }
        let run = Run { calls: vec![BTreeMap::new(); bodies.len()], ..Run::default() };
        Sampler { term, bodies, run, fuel: TOTAL_FUEL, failures: Vec::new() }
    }

    /// A sampler of 1 where `cond` holds and 0 elsewhere.
    pub fn of_cond(cond: &Cond, vars: &[Name], equations: &Equations) -> Sampler {
        Sampler::new(&Index::cond(cond.clone(), Index::one(), Index::zero()), vars, equations)
    }

    /// Makes `0*x` need the value of `x`.
    pub fn strict(mut self) -> Sampler {
        self.run.strict = true;
        self
    }

    pub fn at(&mut self, point: &[u128]) -> Option<u128> {
        if self.failures.iter().any(|failure| failure.iter().zip(point).all(|(low, x)| low <= x)) {
            return None;
        }
        let allowance = self.fuel.min(POINT_FUEL);
        self.run.fuel = allowance;
        self.run.stack.clear();
        self.run.stack.extend(point);
        let value = self.run.eval(&self.term, 0, &self.bodies, 0);
        self.fuel -= allowance - self.run.fuel;
        if value.is_none() {
            self.failures.push(point.to_vec());
        }
        value
    }
}

impl Run {
    /// Evaluates `code`, whose variables start at `frame`. The stack of the machine is checked at
    /// every call, and every so many levels of `nesting`.
    fn eval(&mut self, code: &Code, frame: usize, bodies: &[Code], nesting: u8) -> Option<u128> {
        if nesting > 32 {
            return crate::deep(|| self.eval(code, frame, bodies, 0));
        }
        self.fuel = self.fuel.checked_sub(1)?;
        let eval = |run: &mut Run, code: &Code| run.eval(code, frame, bodies, nesting + 1);
        let with = |run: &mut Run, value: u128, code: &Code| {
            run.stack.push(value);
            let result = eval(run, code);
            run.stack.pop();
            result
        };
        match code {
            Code::Num(n) => Some(*n),
            Code::Slot(slot) => self.stack.get(frame + slot).copied(),
            Code::Call(function, args) => {
                let args = args.iter().map(|arg| eval(self, arg)).collect::<Option<Point>>()?;
                self.call(*function, args, bodies)
            }
            Code::Apply(Builtin::Fact, a) => (1..=eval(self, a)?).try_fold(1, u128::checked_mul),
            Code::Apply(builtin, a) => builtin.apply(&eval(self, a)?.into())?.to_u128(),
            Code::Bin(op, sides) => match eval(self, &sides[0])? {
                0 if *op == Op::Mul && !self.strict => Some(0),
                left => apply(*op, left, eval(self, &sides[1])?),
            },
            Code::If(rel, parts) => {
                let (left, right) = (eval(self, &parts[0])?, eval(self, &parts[1])?);

                eval(self, &parts[if rel.holds(&left, &right) { 2 } else { 3 }])
            }
            Code::Sum(parts) => (0..eval(self, &parts[0])?)
                .try_fold(0u128, |total, i| total.checked_add(with(self, i, &parts[1])?)),
            Code::Forest(parts) => {
                let (first, mut pending, mut nodes) = (eval(self, &parts[0])?, eval(self, &parts[1])?, 0);
                while pending > 0 {
                    pending = (pending - 1).checked_add(with(self, first.checked_add(nodes)?, &parts[2])?)?;
                    nodes += 1;
                }
                Some(nodes)
            }
            Code::Stuck => None,
        }
    }

    fn call(&mut self, function: usize, args: Point, bodies: &[Code]) -> Option<u128> {
        if let Some(known) = self.calls[function].get(&args) {
            return *known;
        }
        if self.depth >= MAX_CALLS {
            return None;
        }
        self.fuel = self.fuel.checked_sub(8)?;
        let frame = self.stack.len();
        self.stack.extend(&args);
        self.calls[function].insert(args.clone(), None);
        self.depth += 1;
        let value = crate::deep(|| self.eval(&bodies[function], frame, bodies, 0));
        self.depth -= 1;
        self.stack.truncate(frame);
        match value {
            Some(_) => self.calls[function].insert(args, value),
            None => self.calls[function].remove(&args),
        };
        value
    }
}

fn apply(op: Op, a: u128, b: u128) -> Option<u128> {
    match op {
        Op::Add => a.checked_add(b),
        Op::Sub => Some(a.saturating_sub(b)),
        Op::Mul => a.checked_mul(b),
        Op::Div => Some(a.checked_div(b).unwrap_or(0)),
        Op::Mod => Some(a.checked_rem(b).unwrap_or(a)),
        Op::Pow if a <= 1 && b > 0 => Some(a),
        Op::Pow => a.checked_pow(b.try_into().ok()?),
        Op::Min => Some(a.min(b)),
        Op::Max => Some(a.max(b)),
    }
}
