//! From the values at a call to a pattern that other calls share: the same code, and a variable for
//! each piece of data.

use super::derivation::Context;
use super::explore::{Explorer, Stop};
use super::sorts::{ClassId, Member, Sort};
use super::state::State;
use super::values::{Closure, Code, Datum, Slot, Value, Var};
use crate::core::SimpleType;

/// A closure may hold so many others of its own code, one inside the next, before they become a class.
const MOST_NESTED: usize = 3;
const MOST_MEMBERS: usize = 24;

/// Why there is no pattern yet.
pub enum Wait {
    /// This tuple must be taken apart first.
    Split(Var),
    Stop(Stop),
}

impl From<Stop> for Wait {
    fn from(stop: Stop) -> Wait {
        Wait::Stop(stop)
    }
}

/// A pattern in the making.
pub struct Generaliser<'a, 'p> {
    explorer: &'a mut Explorer<'p>,
    /// Where the values come from.
    context: &'a Context,
    state: &'a State,
    /// Whether tuples are taken apart, so that each part has measures of its own.
    by_parts: bool,
    enclosing: Vec<Code>,
    /// The pattern's variables, and the value of each.
    pub pattern: Context,
    pub arguments: Vec<Datum>,
}

impl<'a, 'p> Generaliser<'a, 'p> {
    pub fn new(explorer: &'a mut Explorer<'p>, context: &'a Context, state: &'a State) -> Self {
        let (pattern, arguments) = Default::default();
        Generaliser { explorer, context, state, by_parts: true, enclosing: Vec::new(), pattern, arguments }
    }

    pub fn datum(&mut self, datum: &Datum, name: &str) -> Result<Datum, Wait> {
        self.explorer.work(1)?;
        let sort = self.state.sort(self.context, datum);
        if self.by_parts && self.explorer.sorts.is_product(&sort) {
            return match self.state.head(self.context, datum) {
                Datum::Built(sort, tag, parts) => {
                    let parts = parts.iter().map(|part| crate::deep(|| self.datum(part, name)));
                    Ok(Datum::Built(sort, tag, parts.collect::<Result<_, _>>()?))
                }
                Datum::Var(var) => Err(Wait::Split(var)),
                _ => Err(Stop::mistyped().into()),
            };
        }
        if self.explorer.question.with_heads
            && self.by_parts
            && let Datum::Built(sort, tag, fields) = self.state.head(self.context, datum)
            && (sort == Sort::BOOL
                || matches!(datum, Datum::Built(..)) && sort.is_variant() && sort.element().is_none())
        {
            let fields = fields.iter().map(|field| self.variable(field, name));
            return Ok(Datum::Built(sort, tag, fields.collect::<Result<_, _>>()?));
        }
        self.variable(datum, name)
    }

    fn variable(&mut self, datum: &Datum, name: &str) -> Result<Datum, Wait> {
        let sort = self.state.sort(self.context, datum);
        self.arguments.push(self.state.resolved(self.context, datum)?);
        Ok(Datum::Var(self.pattern.fresh(name, sort)))
    }

    pub fn value(&mut self, value: &Value, name: &str) -> Result<Value, Wait> {
        match value {
            Value::Datum(datum) => Ok(Value::Datum(self.datum(datum, name)?)),
            Value::Closure(closure, Some(ty)) if closure.is_lambda() && self.explorer.has_class(ty) => {
                let member = self.member(closure, ty)?;
                Ok(Value::Datum(self.datum(&member, name)?))
            }
            Value::Closure(closure, ty) => {
                let nested = self.enclosing.iter().filter(|code| **code == closure.code).count();
                if let Some(ty) = ty.as_ref().filter(|_| nested >= MOST_NESTED && closure.is_lambda()) {
                    self.explorer.class(ty);
                    return Err(Stop::Again.into());
                }
                self.enclosing.push(closure.code.clone());
                let pattern = crate::deep(|| self.closure(closure))?;
                self.enclosing.pop();
                Ok(Value::Closure(pattern.into(), ty.clone()))
            }
        }
    }

    pub fn closure(&mut self, closure: &Closure) -> Result<Closure, Wait> {
        self.explorer.work(1)?;
        let env = closure.used().into_iter().map(|(slot, name)| match slot {
            Slot::Value(value) => self.value(value, &name).map(Slot::Value),
            Slot::Recursive(..) | Slot::Unused => Ok(slot.clone()),
        });
        Ok(Closure { env: env.collect::<Result<_, _>>()?, ..closure.clone() })
    }

    /// A closure as a member of the class of its type, which gains a constructor if need be.
    pub fn member(&mut self, closure: &Closure, ty: &SimpleType) -> Result<Datum, Wait> {
        let class: ClassId = self.explorer.class(ty);
        let mut inner =
            Generaliser { by_parts: false, ..Generaliser::new(self.explorer, self.context, self.state) };
        let closure = crate::deep(|| inner.closure(closure))?;
        let (member, fields) = (Member { closure, fields: inner.pattern.variables }, inner.arguments);
        let members = self.explorer.sorts.classes.entry(class).or_default();
        match members.iter().position(|known| *known == member) {
            Some(tag) => Ok(Datum::Built(Sort::Class(class), tag, fields.into())),
            None if members.len() == MOST_MEMBERS => Err(Stop::TooLarge.into()),
            None => {
                members.push(member);
                Err(Stop::Again.into())
            }
        }
    }
}
