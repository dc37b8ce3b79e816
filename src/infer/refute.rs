//! Looks for a run of the machine that contradicts a first-order claim.

use super::state::{Inference, error};
use crate::algebra::{Point, small_points};
use crate::core::{Claim, Diagnostic, Ground, Resource, Signature, Type};
use crate::index::{Evaluator, Index, Stuck, Valuation};
use crate::machine::Run;
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// The most valuations that are looked at.
const VALUATIONS: usize = 400;
/// The most steps of all the runs for one claim, and of one run.
const ALL_STEPS: u64 = 4_000_000;
const RUN_STEPS: u64 = 1_000_000;
const INDEX_FUEL: u64 = 400_000;

/// What a small input shows.
pub enum Finding {
    Contradiction(Diagnostic, Valuation),
    Undefined(Diagnostic, Valuation),
}

/// `a = 1, b = 2`.
pub fn shown(values: &Valuation) -> String {
    values.iter().map(|(name, value)| format!("{name} = {value}")).join(", ")
}

/// `At a = 1, `, or nothing.
pub fn at(values: &Valuation) -> String {
    if values.is_empty() { String::new() } else { format!("at {}, ", shown(values)) }
}

/// The figures of a claim at one valuation.
struct Figures {
    /// For each argument: its uses, least value and greatest value.
    arguments: Vec<[BigUint; 3]>,
    least: BigUint,
    greatest: BigUint,
    weight: BigUint,
    bounds: Vec<(Resource, BigUint)>,
}

impl Figures {
    /// `None` where a condition fails.
    fn at(
        signature: &Signature,
        values: &Valuation,
        evaluator: &mut Evaluator,
    ) -> Result<Option<Figures>, Stuck> {
        for cond in &signature.conditions {
            if !evaluator.holds(cond, values)? {
                return Ok(None);
            }
        }
        let mut eval = |term: &Index| evaluator.eval(term, values);
        let (modals, Ground::Nat(least, greatest)) = signature.ty.spine();
        let mut arguments = Vec::new();
        for modal in modals {
            let (low, high) = modal.ty.bounds();
            arguments.push([eval(&modal.count)?, eval(low)?, eval(high)?]);
        }
        Ok(Some(Figures {
            arguments,
            least: eval(least)?,
            greatest: eval(greatest)?,
            weight: eval(&signature.weight)?,
            bounds: signature
                .bounds
                .iter()
                .map(|(it, bound)| Ok((*it, eval(bound)?)))
                .collect::<Result<_, _>>()?,
        }))
    }

    /// Inputs within the arguments' intervals: the least ones, and some a little or far above.
    fn inputs(&self) -> Vec<Vec<BigUint>> {
        if self.arguments.iter().any(|[_, low, high]| low > high) {
            return Vec::new();
        }
        let above = |steps: Point| {
            self.arguments.iter().zip(steps).map(|([_, low, high], n)| (low + n).min(high.clone())).collect()
        };
        let exact = self.arguments.iter().all(|[_, low, high]| low == high);
        let near = small_points(self.arguments.len()).take(if exact { 0 } else { 40 });
        let greatest = self.arguments.iter().map(|[_, _, high]| high.clone()).collect();
        near.map(above).chain([greatest]).unique().collect()
    }
}

impl Inference<'_> {
    /// Runs the definition on small inputs.
    pub fn run_small(&self, claim: &Claim, signature: &Signature) -> Option<Finding> {
        let names: Vec<_> = signature.numbers().map(|b| b.name.clone()).collect();
        let valuation =
            |tuple: Point| names.iter().cloned().zip(tuple.into_iter().map(BigUint::from)).collect();
        self.run_at(claim, signature, small_points(names.len()).take(VALUATIONS).map(valuation))
    }

    /// Runs the definition at each valuation, while the budget lasts.
    pub fn run_at(
        &self,
        claim: &Claim,
        signature: &Signature,
        valuations: impl Iterator<Item = Valuation>,
    ) -> Option<Finding> {
        if !signature.ty.is_first_order() {
            return None;
        }
        let mut equations = self.program.equations.clone();
        for group in self
            .equations
            .groups()
            .iter()
            .filter(|group| self.program.equations.get(&group[0].name).is_none())
        {
            equations.push(group.clone());
        }
        let closed = matches!(signature.ty, Type::Ground(_));
        let (mut steps, most) =
            if closed { (super::exact::CLOSED_FUEL, u64::MAX) } else { (ALL_STEPS, RUN_STEPS) };
        let mut evaluator = Evaluator::new(&equations, INDEX_FUEL);
        // Inferred equations are undefined where the program diverges, and that is left open.
        let is_written = || {
            claim.signature.as_ref().is_none_or(|written| written == signature)
                || self.made_up(signature.indices()).is_empty()
        };
        for values in valuations {
            let figures = match Figures::at(signature, &values, &mut evaluator) {
                Ok(Some(figures)) => figures,
                Err(Stuck::Undefined(why)) if is_written() => {
                    let message = format!("{}the claim is undefined: {why}", at(&values));
                    let help = "add the missing `index` rule, or leave these values out with `where`";
                    return Some(Finding::Undefined(error(claim.span, message, help), values));
                }
                _ => continue,
            };
            for input in figures.inputs() {
                let fuel = steps.min(most);
                if let Some(message) = self.contradiction(claim, &figures, &input, fuel, &mut steps) {
                    let help = "correct the claim, or write `_` for a figure to have it inferred";
                    return Some(Finding::Contradiction(
                        error(claim.span, format!("{}{message}", at(&values)), help),
                        values,
                    ));
                }
                if steps == 0 {
                    return None;
                }
            }
        }
        None
    }

    fn contradiction(
        &self,
        claim: &Claim,
        figures: &Figures,
        input: &[BigUint],
        fuel: u64,
        steps: &mut u64,
    ) -> Option<String> {
        let def = &self.program.defs[claim.def];
        let call = input.iter().fold(def.name.to_string(), |call, n| format!("{call} {n}"));
        // Past the bound of soundness, some count must be over its figure.
        let lookups = figures.arguments.iter().map(|[uses, ..]| uses).sum::<BigUint>() + &figures.weight;
        let bound = (lookups + 2u8) * (BigUint::from(def.size) + 2 * input.len());
        let (value, counts) =
            match self.machine().call(claim.def, input, bound.to_u64().map_or(fuel, |b| b.min(fuel))) {
                Ok(Run { value, steps, lookups, ticks, uses }) => {
                    (Some(value), Run { value: (), steps, lookups, ticks, uses })
                }
                Err(counts) => (None, counts),
            };
        *steps = steps.saturating_sub(counts.steps.max(1));
        if let Some(value) =
            value.as_ref().filter(|&value| *value < figures.least || *value > figures.greatest)
        {
            let Figures { least, greatest, .. } = figures;
            let claimed =
                if least == greatest { least.to_string() } else { format!("between {least} and {greatest}") };
            return Some(format!("`{call}` returns {value}, but the claim says {claimed}"));
        }
        let (least, unended) = match value {
            Some(_) => ("", String::new()),
            None => ("at least ", format!(" (it had not ended after {} steps)", counts.steps)),
        };
        for (position, (&used, [allowed, ..])) in counts.uses.iter().zip(&figures.arguments).enumerate() {
            if BigUint::from(used) > *allowed {
                let times = if used == 1 { "time" } else { "times" };
                let named = def.parameters().get(position).map(|name| format!("`{name}`"));
                let argument = named.unwrap_or_else(|| format!("argument {}", position + 1));
                return Some(format!(
                    "`{call}` uses {argument} {least}{used} {times}{unended}, but the claim allows {allowed}"
                ));
            }
        }
        let weight = counts.lookups - counts.uses.iter().sum::<u64>();
        let allowed = &figures.weight;
        if BigUint::from(weight) > *allowed {
            return Some(format!(
                "`{call}` has weight {least}{weight}{unended}, but the claim allows {allowed}"
            ));
        }
        figures.bounds.iter().find_map(|(resource, allowed)| {
            let spent = if *resource == Resource::Steps { counts.steps.into() } else { counts.ticks.clone() };
            let unit = resource.text(&[]);
            let unit = if spent == 1u8.into() { unit.trim_end_matches('s') } else { &unit };
            (spent > *allowed).then(|| {
                format!("`{call}` takes {least}{spent} {unit}{unended}, but the claim allows {allowed}")
            })
        })
    }
}
