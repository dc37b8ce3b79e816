//! Runs of the machine on small inputs, beside what a claim allows them.

use super::calls::CallTree;
use crate::certificate::{Bound, Certificate, Outcome};
use crate::core::{Ground, Modal, Resource, Signature, SimpleType, Span, Term, TermKind, Type};
use crate::index::{Equations, Evaluator, Index, Name, Subst, Valuation, fresh};
use crate::machine::{Machine, Run};
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

/// The inputs are those for `n` from 0 to this.
const LARGEST: u8 = 10;
/// The most steps of one run, and of all the runs for a file.
const RUN_STEPS: u64 = 3_000_000;
pub const ALL_STEPS: u64 = 40_000_000;
const INDEX_FUEL: u64 = 200_000;
/// The most members of a family that an argument is tried against.
const MEMBERS: u64 = 200;

pub struct Runs {
    /// The name of `n`: the claim's first variable, where that is `n` itself.
    pub axis: String,
    /// What the other variables stand for, as in `b = a + 1, g(i) = i`.
    pub choices: String,
    pub samples: Vec<Sample>,
    pub calls: Option<CallTree>,
}

pub struct Sample {
    pub n: u8,
    /// The term that was run.
    pub input: String,
    /// `None` when it did not end within the fuel.
    pub run: Option<Run>,
    /// `None` where a term of the claim is undefined, or too costly to evaluate.
    pub allowed: Option<Allowed>,
}

pub struct Allowed {
    pub least: BigUint,
    pub greatest: BigUint,
    pub lookups: BigUint,
    pub steps: BigUint,
}

impl Sample {
    pub const HEADINGS: [&str; 7] = ["run", "value", "claimed", "lookups", "bound", "steps", "bound"];

    /// One for each of [`Sample::HEADINGS`].
    pub fn cells(&self) -> [String; 7] {
        let measured = |read: fn(&Run) -> String| self.run.as_ref().map_or("unfinished".into(), read);
        let claimed = |read: fn(&Allowed) -> String| self.allowed.as_ref().map_or("?".into(), read);
        [
            self.input.clone(),
            measured(|run| run.value.to_string()),
            claimed(|it| {
                if it.least == it.greatest {
                    it.least.to_string()
                } else {
                    format!("{} to {}", it.least, it.greatest)
                }
            }),
            measured(|run| run.lookups.to_string()),
            claimed(|it| it.lookups.to_string()),
            measured(|run| run.steps.to_string()),
            claimed(|it| it.steps.to_string()),
        ]
    }

    /// Whether the run does what the claim forbids.
    pub fn breaks(&self) -> bool {
        self.run.as_ref().zip(self.allowed.as_ref()).is_some_and(|(run, allowed)| {
            run.value < allowed.least
                || run.value > allowed.greatest
                || BigUint::from(run.lookups) > allowed.lookups
                || BigUint::from(run.steps) > allowed.steps
        })
    }
}

pub struct Bench<'a> {
    certificate: &'a Certificate,
    machine: Machine,
    /// The user's functions, undefined where they are, and the inferred ones.
    equations: Equations,
    steps_left: u64,
}

impl<'a> Bench<'a> {
    pub fn new(certificate: &'a Certificate) -> Self {
        let mut equations = certificate.program.equations.clone();
        for group in certificate.equations.groups() {
            let inferred = group.iter().filter(|function| equations.get(&function.name).is_none());
            equations.push(inferred.cloned().collect());
        }
        Bench { certificate, machine: Machine::new(&certificate.program), equations, steps_left: ALL_STEPS }
    }

    /// `None` when no simple input has the types that the claim asks for.
    pub fn measure(&mut self, outcome: &Outcome) -> Option<Runs> {
        let defs = &self.certificate.program.defs;
        let signature = outcome.signature.as_ref().filter(|_| self.steps_left > 0)?;
        let subject = self.certificate.program.reference(outcome.def, &signature.ty.erase())?;
        let (signature, chosen) = with_functions_chosen(signature);
        let numbers: Vec<&Name> = signature.numbers().map(|b| &b.name).collect();
        let largest = if numbers.is_empty() { 0 } else { LARGEST };
        // Every variable is `n`. Where the constraints forbid that, the digits of `shift` are added.
        let offset = |shift: u32, i: usize| 3u32.checked_pow(i as u32).map_or(0, |place| shift / place % 3);
        let inputs = |shift: u32| -> Vec<(u8, Valuation, Term)> {
            let at = |n: u8| {
                let value = |(i, &name): (usize, &&Name)| (name.clone(), BigUint::from(n) + offset(shift, i));
                let values: Valuation = numbers.iter().enumerate().map(value).collect();
                self.input(&subject, &signature, &values).map(|term| (n, values, term))
            };
            (0..=largest).filter_map(at).collect()
        };
        let mut best = (0, inputs(0));
        for shift in 1..3u32.pow(numbers.len().min(3) as u32) {
            if best.1.len() <= usize::from(largest) / 2 {
                best = std::cmp::max_by_key((shift, inputs(shift)), best, |(_, inputs)| inputs.len());
            }
        }
        let (shift, inputs) = best;
        let axis = match numbers.first() {
            Some(first) if offset(shift, 0) == 0 => first.to_string(),
            _ => fresh("n", |name| signature.binders.iter().any(|binder| *binder.name == *name)).to_string(),
        };
        let others = numbers.iter().enumerate().filter(|(_, name)| ****name != *axis);
        let choices = others.map(|(i, name)| match offset(shift, i) {
            0 => format!("{name} = {axis}"),
            more => format!("{name} = {axis} + {more}"),
        });
        let choices = choices.chain(chosen).join(", ");
        let (mut samples, mut loaded, mut failures) = (Vec::new(), Vec::new(), 0);
        for (n, values, term) in inputs {
            let def = self.machine.define(&term);
            let (input, allowed) = (
                term.display(defs).to_string(),
                self.allowed(&signature, &outcome.costs, &values, term.size(defs)),
            );
            // Little is spent on a run that the claim says is long, or after others have not ended.
            let long = allowed.as_ref().is_some_and(|allowed| allowed.lookups > RUN_STEPS.into());
            let fuel = RUN_STEPS >> if long { 6 } else { 2 * failures };
            let run = self.machine.call(def, &[], fuel).ok();
            self.steps_left = self.steps_left.saturating_sub(run.as_ref().map_or(fuel, |run| run.steps));
            failures += u32::from(run.is_none() && !long);
            loaded.push((n, def, input.clone()));
            samples.push(Sample { n, input, run, allowed });
        }
        let calls = CallTree::best(&self.machine, defs, &loaded);
        (!samples.is_empty()).then_some(Runs { axis, choices, samples, calls })
    }

    fn input(&self, subject: &Term, signature: &Signature, values: &Valuation) -> Option<Term> {
        let mut evaluator = Evaluator::new(&self.equations, INDEX_FUEL);
        if !signature.conditions.iter().all(|cond| evaluator.holds(cond, values) == Ok(true)) {
            return None;
        }
        signature.ty.spine().0.into_iter().try_fold(subject.clone(), |function, modal| {
            let argument = argument(modal, values, &mut evaluator)?;
            Some(node(TermKind::App(function, argument, modal.ty.erase())))
        })
    }

    fn allowed(
        &self,
        signature: &Signature,
        costs: &[Bound],
        values: &Valuation,
        size: u64,
    ) -> Option<Allowed> {
        let mut evaluator = Evaluator::new(&self.equations, INDEX_FUEL);
        let mut eval = |term: &Index| evaluator.eval(term, values).ok();
        let (arguments, Ground::Nat(low, high)) = signature.ty.spine();
        let counts = arguments.iter().map(|modal| &modal.count).chain([&signature.weight]);
        let lookups: BigUint = counts.map(&mut eval).sum::<Option<_>>()?;
        let direct =
            costs.iter().filter(|it| it.resource == Resource::Steps).filter_map(|it| eval(&it.term)).min();
        let steps = direct.unwrap_or_else(|| (&lookups + 1u8) * size);
        Some(Allowed { least: eval(low)?, greatest: eval(high)?, steps, lookups })
    }
}

fn node(kind: TermKind) -> Term {
    Term::new(kind, Span::default())
}

/// The signature with the sum of its arguments for each function variable, and those choices.
fn with_functions_chosen(signature: &Signature) -> (Signature, Vec<String>) {
    let (mut subst, mut chosen) = (Subst::default(), Vec::new());
    for binder in &signature.binders {
        let name = |i: usize| Name::from(if binder.arity == 1 { "i".to_owned() } else { format!("i{i}") });
        let params: Vec<Name> = (1..=binder.arity).map(name).collect();
        if let Some(sum) = params.iter().cloned().map(Index::var).reduce(|a, b| a + b) {
            chosen.push(format!("{}({}) = {sum}", binder.name, params.join(", ")));
            subst.functions.insert(binder.name.clone(), (params, sum));
        }
    }
    let conditions = signature.conditions.iter().map(|cond| cond.subst(&subst)).collect();
    let (ty, weight) = (signature.ty.subst(&subst), signature.weight.subst(&subst));
    (Signature { conditions, ty, weight, ..signature.clone() }, chosen)
}

/// A term of weight 0 that has every type of the family: a numeral, `\x. s x` or `\x. x`.
fn argument(modal: &Modal, values: &Valuation, evaluator: &mut Evaluator) -> Option<Term> {
    let mut eval = |term: &Index| evaluator.eval(term, values).ok();
    let count =
        if modal.var.is_some() { eval(&modal.count)?.to_u64().filter(|&n| n <= MEMBERS)? } else { 1 };
    let (mut numerals, mut shifts): (Option<(BigUint, BigUint)>, _) = (None, vec![1u8, 0]);
    for member in (0..count).map(|k| modal.member(&Index::num(k))) {
        let (inner, Ground::Nat(low, high)) = member.spine();
        let (low, high) = (eval(low)?, eval(high)?);
        match inner[..] {
            [] => {
                numerals =
                    Some(numerals.map_or((low.clone(), high.clone()), |(a, b)| (a.max(low), b.min(high))))
            }
            [Modal { var: None, count, ty: Type::Ground(Ground::Nat(least, most)) }]
                if !eval(count)?.is_zero() =>
            {
                let (least, most) = (eval(least)?, eval(most)?);
                shifts.retain(|&shift| low <= &least + shift && &most + shift <= high);
            }
            _ => return None,
        }
    }
    let x = node(TermKind::Var(0, "x".into()));
    match modal.ty.erase() {
        SimpleType::Nat => {
            Some(numerals.unwrap_or_default()).filter(|(a, b)| a <= b).map(|(_, b)| node(TermKind::Num(b)))
        }
        ty if ty.first_order_arity() == Some(1) => {
            let body = if *shifts.first()? == 1 { node(TermKind::Succ(x)) } else { x };
            Some(node(TermKind::Lam("x".into(), body)))
        }
        _ => None,
    }
}
