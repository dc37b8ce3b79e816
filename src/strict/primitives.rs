//! The rules for primitives. Integers of known sign are followed exactly, and of others nothing is kept.

use super::derivation::{Arithmetic, Rule, Signed};
use super::explore::Stop;
use super::sorts::{Sign, Sort};
use super::state::{Control, State};
use super::tree::{Branch, Builder, Stopped};
use super::values::Datum;
use crate::core::Primitive;
use crate::index::{Cond, Index, Rel};
use std::cmp::Ordering;

/// An operand with a larger term is no longer followed.
const LARGEST_TERM: usize = 200;

/// What a comparison of two integers says of their magnitudes: `compared` in the libraries.
fn compared(op: Primitive, (s, a): &Signed, (t, b): &Signed) -> Cond {
    let (a, b) = (a.clone(), b.clone());
    let (left, right) = match (s, t) {
        (Sign::Positive, Sign::Positive) => (a, b),
        (Sign::Negative, Sign::Negative) => (b, a),
        (Sign::Positive, Sign::Negative) => (a + b, Index::zero()),
        (Sign::Negative, Sign::Positive) => (Index::zero(), a + b),
    };
    match op {
        Primitive::Equal => Cond::new(left, Rel::Eq, right),
        Primitive::Unequal => Cond::new(left, Rel::Ne, right),
        Primitive::Less => Cond::new(left, Rel::Lt, right),
        Primitive::AtMost => Cond::new(left, Rel::Le, right),
        Primitive::Greater => Cond::new(right, Rel::Lt, left),
        _ => Cond::new(right, Rel::Le, left),
    }
}

fn is_zero(magnitude: &Index) -> Cond {
    Cond::new(magnitude.clone(), Rel::Eq, Index::zero())
}

/// The rule for `left op right`, and its branches. `op` is not `compare`.
fn arithmetic(state: &State, op: Primitive, left: Signed, right: Signed) -> Stopped {
    let ((s, a), (t, b)) = (left.clone(), right.clone());
    let gives = |sign, magnitude| Branch::to(state.giving(Datum::Signed(sign, magnitude)));
    let added = if op == Primitive::Minus { t.opposite() } else { t };
    let (rule, branches) = match op {
        Primitive::Plus | Primitive::Minus if s == added => (Arithmetic::Add, vec![gives(s, a + b)]),
        Primitive::Plus | Primitive::Minus => {
            let larger = Cond::new(b.clone(), Rel::Le, a.clone());
            let below = gives(s.opposite(), b.clone() - a.clone()).assuming(larger.negated());
            (Arithmetic::Subtract, vec![gives(s, a - b).assuming(larger), below])
        }
        Primitive::Times => (Arithmetic::Multiply, vec![gives(s.times(t), a * b)]),
        Primitive::Quotient | Primitive::Remainder => {
            let zero = is_zero(&b);
            let divided = if op == Primitive::Quotient { gives(s.times(t), a / b) } else { gives(s, a % b) };
            let raised = Branch::to(state.then(Control::Raised)).assuming(zero.clone());
            (Arithmetic::Divide, vec![raised, divided.assuming(zero.negated())])
        }
        _ => {
            let holds = compared(op, &left, &right);
            let branch = |yes, cond| Branch::to(state.giving(Datum::truth(yes))).assuming(cond);
            (Arithmetic::Compare, vec![branch(true, holds.clone()), branch(false, holds.negated())])
        }
    };
    (Rule::Arithmetic(rule, op, left, right), branches)
}

impl Builder<'_, '_> {
    pub fn primitive(
        &mut self,
        state: &mut State,
        op: Primitive,
        left: &Datum,
        right: &Datum,
    ) -> Result<Option<Stopped>, Stop> {
        let (left, right) = (state.head(&self.context, left), state.head(&self.context, right));
        let is_comparison = op.holds(Ordering::Equal).is_some();
        let sorts = [&left, &right].map(|operand| state.sort(&self.context, operand));
        let fits = |sort: &Sort| match sort {
            Sort::Int => true,
            Sort::Any | Sort::Data(_) => is_comparison || op == Primitive::Compare,
            _ => false,
        };
        if !sorts.iter().all(fits) {
            return Err(Stop::mistyped());
        }
        // A comparison with a constructor that has no fields, as `l = []`, is a match.
        if let (Datum::Var(var), Datum::Built(_, _, fields)) | (Datum::Built(_, _, fields), Datum::Var(var)) =
            (&left, &right)
            && is_comparison
            && fields.is_empty()
        {
            return self.cases(state, *var, &|_| None).map(Some);
        }
        state.stack.pop();
        if let (Datum::Built(_, a, fields), Datum::Built(_, b, _)) = (&left, &right)
            && let Some(holds) = op.holds(a.cmp(b)).filter(|_| a != b || fields.is_empty())
        {
            *state = state.giving(Datum::truth(holds));
            return Ok(None);
        }
        for operand in [&left, &right] {
            if let Datum::Var(var) = operand {
                if is_comparison { &mut self.tested } else { &mut self.computed }.insert(*var);
            }
        }
        if let (Datum::Var(left), Datum::Var(right)) = (&left, &right)
            && is_comparison
            && self.explorer.question.with_pivots
            && let Some(stopped) = self.pivoted(state, op, [*left, *right])?
        {
            return Ok(Some(stopped));
        }
        let followed = |operand: &Datum| match operand {
            Datum::Signed(sign, magnitude) if magnitude.size() <= LARGEST_TERM => {
                Some((*sign, magnitude.clone()))
            }
            _ => None,
        };
        Ok(Some(match (op, followed(&left), followed(&right)) {
            (Primitive::Compare, ..) => (Rule::AnyInteger(op), vec![self.unknown(state, Sort::Int)]),
            (_, Some(left), Some(right)) => arithmetic(state, op, left, right),
            (Primitive::Quotient | Primitive::Remainder, _, divisor) => {
                let mut branches =
                    vec![Branch::to(state.then(Control::Raised)), self.unknown(state, Sort::Int)];
                if let Some((_, magnitude)) = &divisor {
                    let conds = [is_zero(magnitude), is_zero(magnitude).negated()];
                    branches = branches.into_iter().zip(conds).map(|(it, cond)| it.assuming(cond)).collect();
                }
                (Rule::AnyDivision(op, divisor), branches)
            }
            _ if is_comparison => (Rule::AnyTruth(op), vec![self.unknown(state, Sort::BOOL)]),
            _ => (Rule::AnyInteger(op), vec![self.unknown(state, Sort::Int)]),
        }))
    }

    /// `tick` gets an amount.
    pub fn spend(&mut self, state: &mut State, amount: &Datum) -> Result<Stopped, Stop> {
        match state.head(&self.context, amount) {
            Datum::Signed(sign, magnitude) => {
                state.stack.pop();
                let mut next = state.giving(Datum::Built(Sort::UNIT, 0, [].into()));
                next.tick(if sign == Sign::Positive { magnitude.clone() } else { Index::zero() });
                Ok((Rule::Spend((sign, magnitude)), vec![Branch::to(next)]))
            }
            Datum::Var(var) if *self.context.sort(var) == Sort::Int => {
                self.tested.insert(var);
                self.computed.insert(var);
                Ok(self.signs(state, var))
            }
            _ => Err(Stop::mistyped()),
        }
    }
}
