//! Evaluation of index terms, with fuel.

use super::{Builtin, Cond, Equations, Index, Name, Node, Op, Rel};
use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};
use std::collections::{BTreeMap, HashMap};

/// Values for number variables.
pub type Valuation = BTreeMap<Name, BigUint>;

/// The most bits that a product or power may have.
const MAX_BITS: u64 = 1 << 18;
/// The largest number whose factorial is computed.
const MAX_FACTORIAL: u32 = 5_000;
/// The most calls of index functions that may be under way at once.
const MAX_CALLS: usize = 20_000;

/// Why a term has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stuck {
    /// It has none: no rule applies to this call, or the call needs its own value.
    Undefined(String),
    /// It may have one, beyond the fuel or the limit on the size of numbers.
    OutOfFuel,
    /// A variable or function has no meaning.
    Unbound(Name),
}

/// Evaluates terms over an equational program, and remembers the calls it has made.
pub struct Evaluator<'a> {
    equations: &'a Equations,
    /// `None` marks a call that is under way.
    calls: HashMap<(Name, Vec<BigUint>), Option<BigUint>>,
    depth: usize,
    /// What is left; about one unit goes for each node visited.
    pub fuel: u64,
}

impl<'a> Evaluator<'a> {
    pub fn new(equations: &'a Equations, fuel: u64) -> Self {
        Evaluator { equations, calls: HashMap::new(), depth: 0, fuel }
    }

    pub fn holds(&mut self, cond: &Cond, values: &Valuation) -> Result<bool, Stuck> {
        let (left, right) = (self.eval(&cond.left, values)?, self.eval(&cond.right, values)?);
        Ok(cond.rel.holds(&left, &right))
    }

    /// Only `if` is lazy: `0 * I` is undefined when `I` is.
    pub fn eval(&mut self, term: &Index, values: &Valuation) -> Result<BigUint, Stuck> {
        self.spend(1)?;
        crate::deep(|| match term.node() {
            Node::Num(n) => Ok(n.clone()),
            Node::Var(name) => values.get(name).cloned().ok_or_else(|| Stuck::Unbound(name.clone())),
            Node::Call(name, args) => {
                let args = args.iter().map(|arg| self.eval(arg, values)).collect::<Result<_, _>>()?;
                self.call(name, args)
            }
            Node::Apply(builtin, a) => {
                let value = builtin.apply(&self.eval(a, values)?).ok_or(Stuck::OutOfFuel)?;
                self.spend(value.bits() / 8)?;
                Ok(value)
            }
            Node::Bin(op, a, b) => {
                let (a, b) = (self.eval(a, values)?, self.eval(b, values)?);
                let value = op.apply(a, b).ok_or(Stuck::OutOfFuel)?;
                self.spend(value.bits() / 64)?;
                Ok(value)
            }
            Node::If(test, yes, no) => {
                let branch = if self.holds(test, values)? { yes } else { no };
                self.eval(branch, values)
            }
            Node::Sum(var, bound, body) => {
                let bound = self.eval(bound, values)?.to_u64().ok_or(Stuck::OutOfFuel)?;
                let (mut inner, mut total) = (values.clone(), BigUint::zero());
                for i in 0..bound {
                    inner.insert(var.clone(), i.into());
                    total += self.eval(body, &inner)?;
                }
                Ok(total)
            }
            Node::Forest(var, first, trees, children) => {
                let (first, mut pending) = (self.eval(first, values)?, self.eval(trees, values)?);
                let (mut inner, mut nodes) = (values.clone(), BigUint::zero());
                while !pending.is_zero() {
                    inner.insert(var.clone(), &first + &nodes);
                    pending = pending - 1u8 + self.eval(children, &inner)?;
                    nodes += 1u8;
                }
                Ok(nodes)
            }
            Node::Hole => Err(Stuck::Unbound("_".into())),
            Node::Undefined => Err(Stuck::Undefined(String::new())),
        })
    }

    pub fn call(&mut self, name: &Name, args: Vec<BigUint>) -> Result<BigUint, Stuck> {
        let function = self.equations.get(name).ok_or_else(|| Stuck::Unbound(name.clone()))?;
        let key = (name.clone(), args);
        let shown =
            |args: &[BigUint]| Index::call(name.clone(), args.iter().cloned().map(Index::num).collect());
        match self.calls.get(&key) {
            Some(Some(value)) => return Ok(value.clone()),
            Some(None) => return Err(Stuck::Undefined(format!("{} needs its own value", shown(&key.1)))),
            None if self.depth >= MAX_CALLS => return Err(Stuck::OutOfFuel),
            None => {}
        }
        self.spend(4)?;
        let values = function.params.iter().cloned().zip(key.1.iter().cloned()).collect();
        self.calls.insert(key.clone(), None);
        self.depth += 1;
        let result = self.eval(&function.body, &values);
        self.depth -= 1;
        match result {
            Ok(value) => {
                self.calls.insert(key, Some(value.clone()));
                Ok(value)
            }
            Err(stuck) => {
                self.calls.remove(&key);
                Err(match stuck {
                    Stuck::Undefined(why) if why.is_empty() => {
                        Stuck::Undefined(format!("no rule covers {}", shown(&key.1)))
                    }
                    other => other,
                })
            }
        }
    }

    fn spend(&mut self, units: u64) -> Result<(), Stuck> {
        self.fuel = self.fuel.checked_sub(units).ok_or(Stuck::OutOfFuel)?;
        Ok(())
    }
}

impl Rel {
    pub fn holds<N: Ord>(self, left: &N, right: &N) -> bool {
        match self {
            Rel::Eq => left == right,
            Rel::Ne => left != right,
            Rel::Lt => left < right,
            Rel::Le => left <= right,
        }
    }
}

impl Builtin {
    /// The function's value, or `None` when that is too large to compute.
    pub fn apply(self, a: &BigUint) -> Option<BigUint> {
        Some(match self {
            Builtin::Log2 => a.bits().saturating_sub(1).into(),
            Builtin::Clog2 if a.is_zero() => BigUint::zero(),
            Builtin::Clog2 => (a - 1u8).bits().into(),
            Builtin::Fact => (1..=a.to_u32().filter(|&n| n <= MAX_FACTORIAL)?).product(),
        })
    }
}

impl Op {
    /// The operator's value, or `None` when that is too large to compute.
    pub fn apply(self, a: BigUint, b: BigUint) -> Option<BigUint> {
        Some(match self {
            Op::Add => a + b,
            Op::Sub if a < b => BigUint::zero(),
            Op::Sub => a - b,
            Op::Mul if a.bits() + b.bits() > MAX_BITS => return None,
            Op::Mul => a * b,
            Op::Div if b.is_zero() => b,
            Op::Div => a / b,
            Op::Mod if b.is_zero() => a,
            Op::Mod => a % b,
            Op::Pow if b.is_zero() => BigUint::one(),
            Op::Pow if a.bits() <= 1 => a,
            Op::Pow => a.pow(b.to_u32().filter(|&e| a.bits().saturating_mul(e.into()) <= MAX_BITS)?),
            Op::Min => a.min(b),
            Op::Max => a.max(b),
        })
    }
}
