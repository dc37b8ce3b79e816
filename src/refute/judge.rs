//! Holds one run against a claim.

use crate::core::{
    Contract, Measure, MeasureKind, Program, Resource, Root, SimpleType, Value, counted, limits, shorten,
};
use crate::index::{Cond, Evaluator, Index, Valuation};
use crate::machine::strict::{self, Argument, End, Run};
use num_bigint::BigUint;

/// The fuel for the index terms of one run.
const INDEX_FUEL: u64 = 20_000;
/// What an input costs of the budget before its first step.
const OVERHEAD: u64 = 100;

pub struct Judge<'a> {
    program: &'a Program,
    contract: &'a Contract,
    /// The steps that are left for runs.
    pub steps: u64,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The claim does not speak of this input.
    Excluded,
    Holds,
    /// The run or a term of the claim is too large to tell.
    Unknown,
    Fails(String),
}

impl<'a> Judge<'a> {
    pub fn new(program: &'a Program, contract: &'a Contract) -> Judge<'a> {
        Judge { program, contract, steps: u64::MAX }
    }

    /// Runs the definition for at most `fuel` steps.
    pub fn verdict(&mut self, arguments: &[Argument], fuel: u64) -> Verdict {
        let Judge { program, contract, .. } = *self;
        let mut evaluator = Evaluator::new(&program.equations, INDEX_FUEL);
        let verdict = self.admitted(arguments, &mut evaluator).map_or(Verdict::Excluded, |values| {
            let run =
                strict::run(&program.defs, &program.defs[contract.def].body, arguments, fuel.min(self.steps));
            self.steps -= run.steps;
            self.held(&run, values, &mut evaluator).unwrap_or(Verdict::Unknown)
        });
        self.steps = self.steps.saturating_sub(OVERHEAD + INDEX_FUEL - evaluator.fuel);
        verdict
    }

    /// The measures of the arguments, if the claim speaks of them.
    pub(super) fn admitted(
        &mut self,
        arguments: &[Argument],
        evaluator: &mut Evaluator,
    ) -> Option<Valuation> {
        let (types, mut values) = (self.program.defs[self.contract.def].ty.spine().0, Valuation::new());
        for (name, measure) in &self.contract.measures {
            if let Root::Parameter(position) = measure.root {
                let Argument::Value(value) = &arguments[position] else { return None };
                values.insert(name.clone(), self.measure(measure, value, types[position])?);
            }
        }
        self.contract
            .conditions
            .iter()
            .all(|cond| evaluator.holds(cond, &values) == Ok(true))
            .then_some(values)
    }

    fn held(&mut self, run: &Run, mut values: Valuation, evaluator: &mut Evaluator) -> Option<Verdict> {
        let Judge { program, contract, .. } = *self;
        let promise = contract.promise.as_ref()?;
        let ended = !matches!(run.end, End::OutOfFuel | End::OutOfMemory);
        for (resource, bound) in &promise.bounds {
            let noun = match resource {
                Resource::Steps => "step",
                Resource::Ticks => "tick",
                Resource::Calls(_) => "call",
            };
            let spent = run.spent(*resource);
            let allowed = evaluator.eval(bound, &values).ok()?;
            if spent > allowed {
                let spent = if ended {
                    counted(spent, noun)
                } else {
                    format!("more than {}", counted(&allowed, noun))
                };
                let of = if let Resource::Calls(f) = resource {
                    format!(" of `{}`", contract.parameters[*f])
                } else {
                    String::new()
                };
                return Some(Verdict::Fails(format!("it makes {spent}{of}, and the claim allows {allowed}")));
            }
        }
        let End::Value(result) = &run.end else { return ended.then_some(Verdict::Holds) };
        if !result.is_within(usize::MAX, limits::ITEM_TOKENS) {
            return None;
        }
        let shown = || {
            let notation = &program.notation;
            shorten(&result.in_ocaml(notation.types[contract.def].spine().1, &notation.variants), 60)
        };
        for (name, measure) in contract.measures.iter().filter(|(_, measure)| measure.root == Root::Result) {
            let Some(value) = self.measure(measure, result, program.defs[contract.def].ty.spine().1) else {
                return Some(Verdict::Fails(format!(
                    "it returns {}, and the claim says that `{name}` is not negative",
                    shown()
                )));
            };
            values.insert(name.clone(), value);
        }
        for cond @ Cond { left, rel, right } in &promise.result {
            if !evaluator.holds(cond, &values).ok()? {
                let mut number = |side| evaluator.eval(side, &values).ok().map(Index::num);
                let numbers = Cond::new(number(left)?, *rel, number(right)?);
                return Some(Verdict::Fails(format!(
                    "it returns {}, where `{cond}` would say {numbers}",
                    shown()
                )));
            }
        }
        Some(Verdict::Holds)
    }

    /// A measure of `value`, which has type `ty`. A negative number has none.
    pub fn measure(&mut self, measure: &Measure, value: &Value, ty: &SimpleType) -> Option<BigUint> {
        let (value, ty) = measure.path.iter().try_fold((value, ty), |(value, ty), &part| match ty {
            SimpleType::Tuple(types) => Some((&value.fields()[part], &types[part])),
            _ => None,
        })?;
        Some(match (measure.kind, value) {
            (MeasureKind::Number, Value::Integer(n)) => n.to_biguint()?,
            (MeasureKind::Number, _) => return None,
            (MeasureKind::Len, _) => value.elements().count().into(),
            (MeasureKind::MaxLen, _) => {
                value.elements().map(|list| list.elements().count()).max().unwrap_or(0).into()
            }
            (MeasureKind::Size, _) => self.extent(value, ty).0.into(),
            (MeasureKind::Height, _) => self.extent(value, ty).1.into(),
        })
    }

    /// The size and the height.
    fn extent(&mut self, value: &Value, ty: &SimpleType) -> (usize, usize) {
        self.steps = self.steps.saturating_sub(4);
        let types = value.field_types(ty, &self.program.variants);
        let own = usize::from(matches!(ty, SimpleType::Variant(..)) && !types.is_empty());
        let parts = value.fields().iter().zip(&types).map(|(part, ty)| crate::deep(|| self.extent(part, ty)));
        let (size, height) = parts.fold((0, 0), |(size, height), part| (size + part.0, height.max(part.1)));
        (own + size, own + height)
    }
}
