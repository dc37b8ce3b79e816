//! The machine on the terms of OCaml programs: the transitions of `Machine.v` that run by value.

mod compute;
mod state;
mod trace;

pub use state::{Argument, Behaviour, Given};
pub use trace::Configuration;

use super::CAPACITY;
use crate::core::{ByValue, Defs, Exception, Resource, Term, TermKind, Value};
use num_bigint::BigUint;
use state::{Closure, Env, Frame, Operator};

#[derive(Debug)]
pub struct Run {
    pub end: End,
    pub steps: u64,
    pub ticks: BigUint,
    /// For each argument, how often it was given its last argument.
    pub calls: Vec<u64>,
}

impl Run {
    pub fn spent(&self, resource: Resource) -> BigUint {
        match resource {
            Resource::Steps => self.steps.into(),
            Resource::Ticks => self.ticks.clone(),
            Resource::Calls(position) => self.calls[position].into(),
        }
    }
}

#[derive(Debug)]
pub enum End {
    Value(Value),
    Function,
    /// With the values of the exception's arguments.
    Raised(Exception, Vec<Value>),
    OutOfFuel,
    /// The stack is full, or a number or a comparison is too large.
    OutOfMemory,
}

struct Machine<'a> {
    defs: &'a Defs,
    arguments: &'a [Argument],
    stack: Vec<Frame<'a>>,
    ticks: BigUint,
    calls: Vec<u64>,
    /// What primitives may still do beyond a step each: the words of large numbers, and the nodes compared.
    effort: u64,
}

/// Runs the closed `term`, called on `arguments`, for at most `fuel` steps.
pub fn run(defs: &Defs, term: &Term, arguments: &[Argument], fuel: u64) -> Run {
    watch(defs, term, arguments, fuel, |_| true)
}

/// As [`run`], and shows each configuration to `watch` for as long as it says `true`.
pub fn watch(
    defs: &Defs,
    term: &Term,
    arguments: &[Argument],
    fuel: u64,
    mut watch: impl FnMut(&Configuration) -> bool,
) -> Run {
    let (calls, effort) = (vec![0; arguments.len()], fuel.saturating_mul(64));
    let mut machine = Machine { defs, arguments, stack: Vec::new(), ticks: BigUint::ZERO, calls, effort };
    let (mut focus, mut steps) = (machine.call(term, arguments.len()), 0);
    let end = loop {
        let watched = watch(&Configuration {
            defs,
            focus: &focus,
            stack: &machine.stack,
            steps,
            ticks: &machine.ticks,
        });
        if let Some(end) = machine.end(&focus) {
            break end;
        }
        if steps == fuel || !watched {
            break End::OutOfFuel;
        }
        match machine.step(focus).filter(|_| machine.stack.len() < CAPACITY) {
            Some(next) => (focus, steps) = (next, steps + 1),
            None => break End::OutOfMemory,
        }
    };
    Run { end, steps, ticks: machine.ticks, calls: machine.calls }
}

impl<'a> Machine<'a> {
    /// `term` in `env`. A definition stands for its body, and an instance for its term: neither is a step.
    fn closure(&self, mut term: &'a Term, env: Env<'a>) -> Closure<'a> {
        loop {
            term = match &*term.kind {
                TermKind::Def(id, _) => &self.defs[*id].body,
                TermKind::ByValue(ByValue::Instance(inner, _)) => inner,
                TermKind::ByValue(ByValue::Const(value, _)) => return Closure::Value(value.clone()),
                TermKind::ByValue(ByValue::Make(tag, fields, _)) => return Closure::Make(*tag, fields, env),
                _ => return Closure::Term(term, env),
            }
        }
    }

    /// `term` called on the first `count` arguments.
    fn call(&self, term: &'a Term, count: usize) -> Closure<'a> {
        if count == 0 { self.closure(term, Env::default()) } else { Closure::Call(term, count) }
    }

    fn end(&self, focus: &Closure<'a>) -> Option<End> {
        if let Closure::Term(term, env) = focus
            && let TermKind::ByValue(ByValue::Raise(exception)) = &*term.kind
        {
            let value = |index| {
                if let Closure::Value(value) = env.lookup(index) { Some(value.clone()) } else { None }
            };
            return Some(End::Raised(
                exception.clone(),
                (0..exception.arguments.len()).filter_map(value).collect(),
            ));
        }
        match focus {
            Closure::DivisionByZero => Some(End::Raised(
                Exception { text: "Division_by_zero".into(), arguments: Vec::new() },
                Vec::new(),
            )),
            _ if !self.stack.is_empty() => None,
            Closure::Value(value) => Some(End::Value(value.clone())),
            _ => focus.is_function().then_some(End::Function),
        }
    }

    /// One transition, unless it is too large to make.
    fn step(&mut self, focus: Closure<'a>) -> Option<Closure<'a>> {
        let (frame, next) = match focus {
            Closure::Value(value) => return self.give(value),
            _ if focus.is_function() => match self.stack.pop() {
                Some(Frame::Call(function)) => (Frame::Argument(focus), function),
                Some(Frame::Argument(argument)) => return Some(self.apply(focus, argument)),
                _ => unreachable!("a well-typed function is passed or applied"),
            },
            Closure::Call(term, count) => {
                let argument = match &self.arguments[count - 1] {
                    Argument::Value(value) => Closure::Value(value.clone()),
                    Argument::Function(_) => Closure::Given(count - 1, Vec::new()),
                };
                (Frame::Call(self.call(term, count - 1)), argument)
            }
            Closure::Make(tag, fields, env) => {
                let rest = match &fields[1..] {
                    [] => Closure::Value(Value::constant(tag)),
                    rest => Closure::Make(tag, rest, env.clone()),
                };
                (Frame::Left(Operator::Field, self.closure(&fields[0], env)), rest)
            }
            Closure::Term(term, env) => match &*term.kind {
                TermKind::Var(index, _) => return Some(env.lookup(*index).clone()),
                TermKind::Fix(_, body) => {
                    return Some(self.closure(body, env.bind(Closure::Term(term, env.clone()))));
                }
                TermKind::Tick(amount, rest) => {
                    self.ticks += amount;
                    return Some(self.closure(rest, env));
                }
                TermKind::Prim(op, left, right) => (
                    Frame::Left(Operator::Prim(*op), self.closure(left, env.clone())),
                    self.closure(right, env),
                ),
                TermKind::ByValue(ByValue::Call(function, argument, _)) => {
                    (Frame::Call(self.closure(function, env.clone())), self.closure(argument, env))
                }
                _ => unreachable!("no term of PCF runs by value"),
            },
            Closure::Given(..) | Closure::DivisionByZero => unreachable!("it is a function, or the end"),
        };
        self.stack.push(frame);
        Some(next)
    }

    /// Gives `value` to the top of the stack.
    fn give(&mut self, value: Value) -> Option<Closure<'a>> {
        let (frame, next) = match self.stack.pop() {
            Some(Frame::Left(op, left)) => (Frame::Right(op, value), left),
            Some(Frame::Call(function)) => (Frame::Argument(Closure::Value(value)), function),
            Some(Frame::Right(op, right)) => return compute::compute(op, value, right, &mut self.effort),
            _ => unreachable!("well-typed data has no argument"),
        };
        self.stack.push(frame);
        Some(next)
    }

    fn apply(&mut self, function: Closure<'a>, argument: Closure<'a>) -> Closure<'a> {
        match (function, argument) {
            (Closure::Given(position, mut values), Closure::Value(value)) => {
                let Argument::Function(given) = &self.arguments[position] else {
                    unreachable!("it is a function")
                };
                values.push(value);
                if values.len() < given.arity {
                    return Closure::Given(position, values);
                }
                self.calls[position] += 1;
                Closure::Value((given.apply)(&values))
            }
            (Closure::Term(term, env), argument) => match (&*term.kind, &argument) {
                (TermKind::Lam(_, body), _) => self.closure(body, env.bind(argument)),
                (
                    TermKind::ByValue(ByValue::Case(tag, _, branch, _)),
                    Closure::Value(Value::Data(own, fields)),
                ) if tag == own => self.closure(
                    branch,
                    fields.iter().fold(env, |env, field| env.bind(Closure::Value(field.clone()))),
                ),
                (TermKind::ByValue(ByValue::Case(.., rest)), _) => {
                    self.stack.push(Frame::Argument(argument));
                    self.closure(rest, env)
                }
                (_, Closure::Value(Value::Integer(amount))) => {
                    self.ticks += amount.to_biguint().unwrap_or_default();
                    Closure::Value(Value::constant(0))
                }
                _ => unreachable!("a well-typed `tick` is given a number"),
            },
            _ => unreachable!("a function that is given takes data"),
        }
    }
}
