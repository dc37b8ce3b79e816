//! A configuration of the machine on unknown arguments, and what its path has learnt and spent.

use super::derivation::{Atom, Context, Entry};
use super::explore::Stop;
use super::laws::Law;
use super::pivots::Passing;
use super::sorts::{Measure, Sort, Sorts};
use super::values::{Closure, Code, Datum, Value, Var};
use crate::core::{Primitive, Resource, SimpleType, Span};
use crate::index::{Cond, Index};
use std::collections::BTreeMap;

/// The most constructors of a value that is written out.
const MOST_PARTS: usize = 4_000;

#[derive(Clone)]
pub enum Control {
    Run(Closure),
    Give(Value),
    /// A call that has a derivation of its own is next. It has the type of its result.
    Call(Entry, SimpleType),
    /// The body of this member of a class is next, with this argument.
    Enter(Datum, Value),
    Raised,
}

#[derive(Clone)]
pub enum Frame {
    /// `KArg`, with the type of the call's result.
    Argument(Value, SimpleType),
    /// `KCall`, with the type of the function.
    Call(Closure, SimpleType),
    Left(Primitive, Closure),
    Right(Primitive, Datum),
    /// The frames of a `Make`, with its last fields, from the last.
    Fields(Closure, Vec<Datum>),
    /// This and the next are no frames of the machine. Here a polymorphic value gets its types.
    Instance(BTreeMap<usize, SimpleType>),
    /// Here the body of an inlined function ends.
    Inlined(Code),
}

#[derive(Clone)]
pub struct State {
    pub control: Control,
    pub stack: Vec<Frame>,
    /// What the variables that were taken apart turned out to be.
    pub known: BTreeMap<Var, Datum>,
    /// How many events the path has, and those that are hypotheses.
    pub events: usize,
    pub assumed: Vec<(usize, Cond)>,
    /// The laws that it has, and those that come next.
    pub laws: Vec<Law>,
    pub pending: Vec<Law>,
    /// The counts that its calls were given or gave.
    pub counts: Vec<Passing>,
    pub steps: usize,
    pub ticks: Index,
    /// The function parameters that were called.
    pub calls: Vec<usize>,
    /// The latest place in the user's file.
    pub span: Span,
}

impl State {
    pub fn new(control: Control, stack: Vec<Frame>, span: Span) -> State {
        let (known, assumed, laws, pending, counts, calls) = Default::default();
        State {
            control,
            stack,
            known,
            events: 0,
            assumed,
            laws,
            pending,
            counts,
            steps: 0,
            ticks: Index::zero(),
            calls,
            span,
        }
    }

    /// The state after one more transition.
    pub fn then(&self, control: Control) -> State {
        State { control, steps: self.steps + 1, ..self.clone() }
    }

    pub fn giving(&self, datum: Datum) -> State {
        self.then(Control::Give(Value::Datum(datum)))
    }

    /// The sum is the prover's, to the letter but for small literals.
    pub fn tick(&mut self, amount: Index) {
        let small = |term: &Index| term.as_num().filter(|n| n.bits() < 10).cloned();
        self.ticks = match (small(&self.ticks), small(&amount)) {
            (Some(before), Some(amount)) => Index::num(before + amount),
            _ => self.ticks.clone() + amount,
        };
    }

    pub fn spent(&self, resources: &[Resource]) -> Vec<Index> {
        let spent = |resource: &Resource| match resource {
            Resource::Steps => Index::num(self.steps),
            Resource::Ticks => self.ticks.clone(),
            Resource::Calls(position) => Index::num(self.calls.iter().filter(|it| *it == position).count()),
        };
        resources.iter().map(spent).collect()
    }

    /// `datum`, with as much as is known of its outermost form.
    pub fn head(&self, context: &Context, datum: &Datum) -> Datum {
        let Datum::Var(var) = datum else { return datum.clone() };
        match (self.known.get(var), context.sort(*var)) {
            (Some(known), _) => known.clone(),
            (None, Sort::Natural(sign)) => Datum::Signed(*sign, Index::var(context.name(*var).clone())),
            (None, _) => datum.clone(),
        }
    }

    /// `datum`, with all that is known of it.
    pub fn resolved(&self, context: &Context, datum: &Datum) -> Result<Datum, Stop> {
        self.resolved_within(context, datum, &mut MOST_PARTS.clone()).ok_or(Stop::TooLarge)
    }

    fn resolved_within(&self, context: &Context, datum: &Datum, budget: &mut usize) -> Option<Datum> {
        *budget = budget.checked_sub(1)?;
        let mut all = |parts: &[Datum]| -> Option<Vec<Datum>> {
            parts.iter().map(|part| crate::deep(|| self.resolved_within(context, part, budget))).collect()
        };
        Some(match self.head(context, datum) {
            Datum::Built(sort, tag, fields) => Datum::Built(sort, tag, all(&fields)?.into()),
            Datum::Applied(function, arguments) => Datum::Applied(function, all(&arguments)?),
            whole => whole,
        })
    }

    /// Its sort, which is `Int` for every integer.
    pub fn sort(&self, context: &Context, datum: &Datum) -> Sort {
        match self.head(context, datum) {
            Datum::Var(var) => context.sort(var).clone(),
            Datum::Signed(..) => Sort::Int,
            Datum::Built(sort, ..) => sort,
            Datum::Literal(_) => Sort::Any,
            Datum::Applied(function, arguments) => match context.sort(function).clone() {
                Sort::Given { position, arity, result } => {
                    Sort::Given { position, arity: arity - arguments.len(), result }
                }
                other => other,
            },
        }
    }
}

/// The values of some variables of a derivation.
pub type Values<'a> = &'a dyn Fn(Var) -> Option<Datum>;

impl Context {
    /// The term for an atom, which may be another derivation's, at these resolved values.
    pub fn meaning(&mut self, sorts: &Sorts, atom: &Atom, value: Values) -> Option<Index> {
        match atom {
            Atom::Measure(measure, var) => self.measure(sorts, measure, &value(*var)?),
            Atom::Magnitude(var) => match value(*var)? {
                Datum::Signed(_, magnitude) => Some(magnitude),
                Datum::Var(var) => Some(Index::var(self.name(var).clone())),
                _ => None,
            },
            Atom::Passing(count) => self.passing_at(&[*count], value),
            Atom::Occurrences(counts) => self.passing_at(counts, value),
            Atom::Spent(..) => None,
        }
    }

    /// A measure of a resolved value, or none if it is 0 on the whole sort.
    pub fn measure(&mut self, sorts: &Sorts, measure: &Measure, datum: &Datum) -> Option<Index> {
        match datum {
            Datum::Var(var) => {
                let measure = sorts.canonical(measure, self.sort(*var))?;
                let text = format!("{}({})", sorts.word(&measure), self.name(*var));
                Some(Index::var(self.atom(&text, Atom::Measure(measure, *var))))
            }
            Datum::Built(sort, tag, fields) => {
                let measure = sorts.canonical(measure, sort)?;
                Some(sorts.equation(&measure, (sort, *tag, fields.len()), |measure, field| {
                    crate::deep(|| self.measure(sorts, measure, &fields[field]))
                }))
            }
            Datum::Signed(..) | Datum::Literal(_) | Datum::Applied(..) => None,
        }
    }
}
