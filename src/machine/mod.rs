//! The Krivine machine and its counters.

mod calls;
mod code;
mod memory;
mod numbers;
pub mod strict;
#[cfg(test)]
mod tests;
mod trace;

pub use calls::Call;
pub use trace::Configuration;

use crate::core::{DefId, Program, Term};
use code::{Address, Code, Instruction};
use memory::{Closure, EMPTY, Frame, Memory};
use num_bigint::BigUint;
use numbers::{Numbers, Numeral};

/// No run is longer, whatever its fuel, so counting never overflows.
const MAX_FUEL: u64 = 1 << 61;

/// A run that reached a numeral.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run<V = BigUint> {
    pub value: V,
    pub steps: u64,
    pub lookups: u64,
    pub ticks: BigUint,
    /// How often each argument was looked up.
    pub uses: Vec<u64>,
}

/// A run that used up its fuel, with its counters so far. If `steps` is less than the fuel,
/// it was memory that ran out (see [`CAPACITY`]), or its numbers grew too long.
pub type OutOfFuel = Run<()>;

/// The most entries that the stack holds, and the most closures that environments hold.
pub const CAPACITY: usize = 1 << 24;

/// A program, loaded once to be run many times.
pub struct Machine {
    code: Code,
}

/// The term of a configuration.
#[derive(Clone, Copy)]
enum Focus {
    Term(Closure),
    Numeral(Numeral),
}

impl Machine {
    pub fn new(program: &Program) -> Machine {
        let mut code = Code::default();
        for def in &program.defs {
            code.define(&def.body);
        }
        Machine { code }
    }

    /// Loads a closed term as one more definition.
    pub fn define(&mut self, term: &Term) -> DefId {
        self.code.define(term)
    }

    /// Runs `def` on numerals for at most `fuel` steps. The application must have type `Nat`.
    pub fn call(&self, def: DefId, args: &[BigUint], fuel: u64) -> Result<Run, OutOfFuel> {
        self.run::<false>(def, args, fuel, &mut |_| true)
    }

    /// Runs a `def` of type `Nat`, and shows each configuration to `watch` for as long as it says `true`.
    pub fn trace(
        &self,
        def: DefId,
        fuel: u64,
        watch: &mut dyn FnMut(&Configuration) -> bool,
    ) -> Result<Run, OutOfFuel> {
        self.run::<true>(def, &[], fuel, watch)
    }

    fn run<const TRACE: bool>(
        &self,
        def: DefId,
        args: &[BigUint],
        fuel: u64,
        watch: &mut dyn FnMut(&Configuration) -> bool,
    ) -> Result<Run, OutOfFuel> {
        let (code, fuel) = (&self.code, fuel.min(MAX_FUEL));
        let instructions = &code.instructions[..];
        let mut memory = Memory::default();
        // The arguments lie just past the code. Pushing each is the step of an application.
        let arguments = (0..args.len()).rev().map(|i| (instructions.len() + i) as Address);
        memory.stack.extend(arguments.map(|term| Frame::Argument(Closure { term, env: EMPTY })));
        let (mut steps, mut lookups, mut uses) = (args.len() as u64, 0, vec![0; args.len()]);
        let (mut numbers, mut ticks) = (Numbers::new(code, args, fuel), BigUint::ZERO);
        let mut focus = Focus::Term(Closure { term: code.entries[def], env: EMPTY });
        // The step at which fuel and memory are next looked at.
        let mut pause = 0;
        loop {
            if steps >= pause {
                // A numeral is its own value: reading it is not a step.
                if let Focus::Term(closure) = focus
                    && let Some(numeral) = code.numeral(closure.term, args, &mut uses)
                {
                    focus = Focus::Numeral(numeral);
                }
                let watched = !TRACE
                    || watch(&Configuration {
                        code,
                        memory: &memory,
                        numbers: &numbers,
                        focus,
                        steps,
                        lookups,
                    });
                if let (Focus::Numeral(numeral), []) = (focus, &memory.stack[..]) {
                    return Ok(Run { value: numbers.value(numeral), steps, lookups, ticks, uses });
                }
                let root = if let Focus::Term(closure) = &mut focus { Some(&mut closure.env) } else { None };
                if steps >= fuel || !watched || !memory.make_room(root) {
                    break;
                }
                pause = fuel.min(steps + if TRACE { 1 } else { memory::STRIDE as u64 });
            }
            focus = match focus {
                Focus::Term(here @ Closure { term, env }) => {
                    let next = |term| Focus::Term(Closure { term, env });
                    match instructions.get(term as usize) {
                        Some(&Instruction::Var(index)) => {
                            lookups += 1;
                            Focus::Term(memory.lookup(env, index))
                        }
                        Some(&Instruction::App(function, argument)) => {
                            memory.stack.push(Frame::Argument(Closure { term: argument, env }));
                            next(function)
                        }
                        Some(&Instruction::Lam(body)) => match memory.stack.pop() {
                            Some(Frame::Argument(argument)) => {
                                Focus::Term(Closure { term: body, env: memory.bind(argument, env) })
                            }
                            _ => unreachable!("a well-typed function has an argument"),
                        },
                        Some(&Instruction::Fix(body)) => {
                            Focus::Term(Closure { term: body, env: memory.bind(here, env) })
                        }
                        Some(&Instruction::Succ(inner)) => {
                            memory.stack.push(Frame::Succ);
                            next(inner)
                        }
                        Some(&Instruction::Pred(inner)) => {
                            memory.stack.push(Frame::Pred);
                            next(inner)
                        }
                        Some(&Instruction::Ifz(test, ..)) => {
                            memory.stack.push(Frame::Branches(here));
                            next(test)
                        }
                        Some(&Instruction::Prim(_, _, right)) => {
                            memory.stack.push(Frame::Left(here));
                            next(right)
                        }
                        Some(&Instruction::Tick(inner)) => {
                            ticks += code.literal(term, args);
                            next(inner)
                        }
                        Some(Instruction::Num(_)) | None => {
                            focus = code.numeral(term, args, &mut uses).map_or(focus, Focus::Numeral);
                            continue;
                        }
                    }
                }
                Focus::Numeral(numeral) => match memory.stack.pop() {
                    Some(Frame::Succ) => Focus::Numeral(numeral.successor()),
                    Some(Frame::Pred) => Focus::Numeral(numeral.predecessor()),
                    Some(Frame::Branches(Closure { term, env })) => {
                        let (zero, other) = code.branches(term);
                        Focus::Term(Closure { term: if numeral.is_zero() { zero } else { other }, env })
                    }
                    Some(Frame::Left(Closure { term, env })) => {
                        let (op, left) = code.primitive(term);
                        let Some(()) = numbers.hold(numeral) else { break };
                        memory.stack.push(Frame::Right(op));
                        Focus::Term(Closure { term: left, env })
                    }
                    Some(Frame::Right(op)) => {
                        let Some(result) = numbers.compute(op, numeral) else { break };
                        Focus::Numeral(result)
                    }
                    Some(Frame::Argument(_)) => unreachable!("a well-typed numeral has no argument"),
                    None => return Ok(Run { value: numbers.value(numeral), steps, lookups, ticks, uses }),
                },
            };
            steps += 1;
        }
        Err(Run { value: (), steps: steps.min(fuel), lookups, ticks, uses })
    }
}
