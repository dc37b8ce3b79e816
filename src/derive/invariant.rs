//! Finds the invariant of a `fix` that has no claim of its own.
//!
//! The body is typed with an unknown function for each index of the invariant. What comes out are
//! the recurrences of those functions, and the oracle solves them.

use super::fix::Recursion;
use super::polynomial::Pattern;
use super::shape::reaches;
use super::{Builder, Derived, Failure, Unsupported};
use crate::core::{Ground, Modal, Span, Type};
use crate::index::{Binder, Cond, Function, Index, Name, Rel, Sequent, Subst};
use crate::rules::{Assumption, Cost, Counts, Derivation, Goal, Invariant, Origin, Part, Path, Slot};

/// How an invariant speaks of one argument. Each role but the last is tried before a wider one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Every recursive call passes it on as it is, so the invariant is about this very argument.
    Fixed,
    /// A number that is never 0: one variable, and that condition.
    Positive,
    /// A number: one variable.
    Exact,
    /// A number between bounds: two variables.
    Interval,
    /// A function of so many numbers that is always called on the same ones, as a continuation is:
    /// a variable for its uses of each, and one for its result.
    Continuation(usize),
    /// A function of one number whose figures are polynomials: a variable for each coefficient that changes.
    Polynomial(Pattern),
}

impl Role {
    fn variables(&self) -> Vec<&'static str> {
        match self {
            Role::Fixed => vec![],
            Role::Positive | Role::Exact => vec!["n"],
            Role::Interval => vec!["lo", "hi"],
            Role::Continuation(arity) => [vec!["u"; *arity], vec!["r"]].concat(),
            Role::Polynomial(pattern) => pattern.variables(),
        }
    }
}

/// The choices that are tried in turn for one `fix`.
#[derive(Clone, Copy)]
struct Style {
    /// Whether a function of one number that changes is a polynomial, rather than a continuation.
    polynomial: bool,
    /// Whether the invariant keeps what it can of the call: numbers that the recursion does not
    /// change, and the hypotheses in scope. A partial function may be total there.
    special: bool,
    /// Whether it also keeps that a number which changes is not 0.
    positive: bool,
}

/// An invariant whose indices are unknowns.
struct Sketch {
    recursion: Recursion,
    /// The arguments at which continuations are called.
    points: Vec<Index>,
}

/// What the amount at `path` of [`Cost::whole`] counts, as part of a name.
fn role_at(path: &[bool]) -> String {
    match Part::at(path) {
        Part::Weight(Some(it)) | Part::Detail(Some(it)) => it.text(&[]),
        Part::Weight(None) => "weight".into(),
        Part::Argument(position) => format!("uses{}", position + 1),
        Part::Variable => "uses".into(),
        Part::Detail(None) => "cost".into(),
    }
}

fn is_used(invariant: &Invariant, position: usize) -> bool {
    invariant.cost.argument(position).uses() != Counts::Zero
}

fn positive(number: Index) -> Cond {
    Cond::new(Index::zero(), Rel::Lt, number)
}

/// The terms that inference found for an invariant.
fn indices(invariant: &Invariant) -> Vec<Index> {
    let types = invariant.stack.iter().filter_map(|slot| slot.assumption.only());
    let cost = invariant.cost.whole();
    let amounts = cost.leaves().into_iter().map(|(_, leaf)| leaf.amount());
    types.chain([&invariant.ty]).flat_map(Type::indices).cloned().chain(amounts).collect()
}

impl Builder<'_> {
    /// A function that changes is first taken for a continuation, and for a polynomial if it is none.
    pub(super) fn infer_fix(&mut self, goal: Goal) -> Derived {
        let mark = self.mark();
        let plain = self.fix_in_style(goal, false);
        let takes_function = goal.stack.iter().any(|slot| slot.simple.first_order_arity() == Some(1));
        let failed = match &plain {
            Ok((_, roles)) => roles.contains(&Role::Continuation(1)) && !self.unrefuted_since(&mark),
            Err(failure) => takes_function && matches!(failure, Failure::Unsupported(..)),
        };
        if !failed {
            return Ok(plain?.0);
        }
        self.go_back(&mark);
        match self.fix_in_style(goal, true) {
            Ok((derivation, _)) if self.unrefuted_since(&mark) => Ok(derivation),
            Err(failure @ Failure::Widen(..)) => Err(failure),
            // Its false side conditions tell the user of a wrong claim.
            _ => {
                self.go_back(&mark);
                Ok(plain.and_then(|_| self.fix_in_style(goal, false))?.0)
            }
        }
    }

    fn fix_in_style(&mut self, goal: Goal, polynomial: bool) -> Result<(Derivation, Vec<Role>), Failure> {
        let (style, outermost) =
            (Style { polynomial, special: false, positive: false }, self.recursions.is_empty());
        self.unknowns.together &= !outermost;
        let tried_apart = self.unknowns.tried_apart;
        let (mut recursion, mut total) = self.find_invariant(goal, style)?;
        // Equations fit the inner recursions only if those are solved alike before and after.
        if outermost && indices(&recursion.invariant).iter().any(|term| term.calls().next().is_some()) {
            self.unknowns.together = true;
            if self.unknowns.tried_apart > tried_apart {
                (recursion, total) = self.find_invariant(goal, style)?;
            }
        }
        for positive in [false, true] {
            if !total
                && let Ok(special @ (_, true)) =
                    self.find_invariant(goal, Style { special: true, positive, ..style })
            {
                (recursion, total) = special;
            }
        }
        self.unknowns.open += usize::from(!total);
        self.trail.terms.extend(indices(&recursion.invariant));
        let subst = self.match_roles(&recursion, goal)?;
        let roles = recursion.roles.clone().unwrap_or_default();
        let callee = self.fix(goal, recursion, &subst)?;
        Ok((self.call(callee, goal)?, roles))
    }

    /// The next role to try for an argument, where a recursive call passes a function of the pattern `needed`.
    fn wider(
        &mut self,
        role: &Role,
        slot: &Slot,
        needed: Pattern,
        style: Style,
        span: Span,
    ) -> Result<Role, Failure> {
        match (role, slot.simple.first_order_arity()) {
            (Role::Fixed, Some(0)) if style.positive && self.is_positive(slot, span)? => Ok(Role::Positive),
            (Role::Fixed | Role::Positive, Some(0)) => Ok(Role::Exact),
            (Role::Fixed, Some(1)) if style.polynomial => {
                Ok(Role::Polynomial(self.profile(slot, span)?.pattern()))
            }
            (Role::Fixed, Some(arity)) => Ok(Role::Continuation(arity)),
            (Role::Exact, _) => Ok(Role::Interval),
            (Role::Polynomial(pattern), _) => Ok(Role::Polynomial(pattern.join(&needed))),
            _ => Err(Unsupported::NoPolynomial.at(span)),
        }
    }

    /// Whether an argument is one number, which the solver shows is not 0.
    fn is_positive(&mut self, slot: &Slot, span: Span) -> Result<bool, Failure> {
        let (low, high) = self.bounds_of(slot, span)?;
        let is_known = |cond: &Cond| !cond.left.calls().chain(cond.right.calls()).any(super::is_unknown);
        let (hypotheses, goal) = (self.context.facts().into_iter().filter(is_known).collect(), positive(low));
        let sequent = Sequent { binders: self.context.binders.clone(), hypotheses, goal };
        Ok(sequent.goal.right == high && is_known(&sequent.goal) && self.holds(&sequent))
    }

    fn find_invariant(&mut self, goal: Goal, style: Style) -> Result<(Recursion, bool), Failure> {
        let (mut roles, special, span) = (Vec::new(), style.special, goal.term.span);
        for slot in goal.stack {
            let on_call = reaches(&slot.assumption, |assumption| {
                matches!(assumption, Assumption::Only(Type::Arrow(..)))
            });
            roles.push(match &*slot.assumption {
                Assumption::Only(ty @ Type::Ground(Ground::Nat(low, _)))
                    if special
                        && !low.calls().any(super::is_unknown)
                        && *ty == Type::exactly(low.clone()) =>
                {
                    Role::Fixed
                }
                Assumption::Only(Type::Ground(Ground::Nat(low, high))) if low != high => Role::Interval,
                _ if !slot.simple.is_function() => Role::Exact,
                _ if on_call => {
                    self.wider(&Role::Fixed, slot, Pattern::default(), style, span).unwrap_or(Role::Fixed)
                }
                _ => Role::Fixed,
            });
        }
        let (mut paths, mut exact) = (Vec::<Path>::new(), true);

        loop {
            let Sketch { recursion, points } = self.sketch(goal, &roles, &paths, exact, special);
            let typed = self.scratch(|builder| {
                let start = builder.mark();
                let body = builder.fix_body(goal, &recursion, false)?;
                Ok((body, points.iter().map(|point| builder.demanded(point, &start)).collect::<Vec<_>>()))
            });
            let (body, demanded) = match typed {
                Err(Failure::Widen(id, position, needed)) if id == recursion.id => {
                    roles[position] =
                        self.wider(&roles[position], &goal.stack[position], needed, style, span)?;
                    paths.clear();
                    continue;
                }
                other => other?,
            };
            let (spent, (low, high)) = (body.cost.unfolded(self.options.model).whole(), body.ty.bounds());
            let known = paths.len();
            for (path, leaf) in spent.leaves() {
                if matches!(leaf, Counts::Members(_)) {
                    return Err(Unsupported::FamilyInRecursion.at(span));
                }
                if !paths.contains(&path) {
                    paths.push(path);
                }
            }
            if paths.len() > known || (exact && low != high) {
                exact &= low == high;
                paths.sort();
                continue;
            }
            let idle = |&at: &usize| roles[at] == Role::Positive && !is_used(&recursion.invariant, at);
            if let Some(position) = (0..roles.len()).find(idle) {
                roles[position] = Role::Exact;
                continue;
            }
            let (cost, (least, most)) = (recursion.invariant.cost.whole(), recursion.invariant.ty.bounds());
            let mut equations = vec![(least.clone(), low.clone())];
            equations.extend((!exact).then(|| (most.clone(), high.clone())));
            equations.extend(points.into_iter().zip(demanded));
            equations.extend(paths.iter().map(|path| (cost.get(path).amount(), spent.get(path).amount())));
            return self.solve_sketch(goal, recursion, equations);
        }
    }

    fn sketch(&mut self, goal: Goal, roles: &[Role], paths: &[Path], exact: bool, special: bool) -> Sketch {
        let binders = self.variables(roles.iter().flat_map(Role::variables));
        let mut all = binders.iter().map(Binder::variable);
        let own: Vec<Vec<Index>> =
            roles.iter().map(|role| all.by_ref().take(role.variables().len()).collect()).collect();
        let numbers = roles.iter().zip(&own).filter(|(role, _)| !matches!(role, Role::Continuation(_)));
        let numbers: Vec<Index> = numbers.flat_map(|(_, own)| own.clone()).collect();
        let mut points = Vec::new();
        let slots = roles.iter().zip(&own).zip(goal.stack).map(|((role, own), slot)| match *role {
            Role::Fixed => slot.clone(),
            Role::Positive | Role::Exact => Slot::only(Type::exactly(own[0].clone())),
            Role::Interval => Slot::only(Type::nat(own[0].clone(), own[1].clone())),
            Role::Polynomial(ref pattern) => pattern.slot(own),
            Role::Continuation(arity) => Slot::only(own[..arity].iter().rev().fold(
                Type::exactly(own[arity].clone()),
                |result, uses| {
                    let point = Index::call(self.unknowns.name("passed"), numbers.clone());
                    points.push(point.clone());
                    Type::arrow(Modal::constant(uses.clone(), Type::exactly(point)), result)
                },
            )),
        });
        let stack = slots.collect();
        let mut unknown = |role: &str| {
            Index::call(self.unknowns.name(role), binders.iter().map(Binder::variable).collect())
        };
        let ty = if exact {
            Type::exactly(unknown("value"))
        } else {
            Type::nat(unknown("least"), unknown("greatest"))
        };
        let leaves = paths.iter().map(|path| Counts::placed(path, Counts::Amount(unknown(&role_at(path)))));
        let cost = Cost::from_whole(&leaves.fold(Counts::Zero, |cost, leaf| cost.plus(&leaf)));
        let positives = roles.iter().zip(&own).filter(|(role, _)| **role == Role::Positive);
        let conditions = positives
            .map(|(_, own)| self.context.hypothesis(positive(own[0].clone()), Origin::Given))
            .collect();
        let invariant = Invariant { binders, conditions, stack, ty, cost };
        let recursion =
            Recursion { id: self.next_recursion, invariant, roles: Some(roles.to_vec()), special };
        Sketch { recursion, points }
    }

    /// Puts the solutions of `equations`, each an unknown's call and its value, in the sketch.
    fn solve_sketch(
        &mut self,
        goal: Goal,
        mut recursion: Recursion,
        equations: Vec<(Index, Index)>,
    ) -> Result<(Recursion, bool), Failure> {
        let mut system: Vec<Function> =
            equations.into_iter().map(|(call, body)| defining(&call, body)).collect();
        for function in &system {
            let in_scope = |var: &Name| {
                function.params.contains(var) || self.context.binders.iter().any(|b| b.name == *var)
            };
            if !function.body.free_vars().iter().all(in_scope) {
                return Err(Unsupported::NoPolynomial.at(goal.term.span));
            }
        }
        if recursion.special {
            let own: std::collections::BTreeSet<Name> =
                system.iter().flat_map(|f| f.body.free_vars()).collect();
            let conditions = recursion.invariant.conditions.iter().map(|it| &it.cond);
            for fact in self.context.facts().iter().chain(conditions).rev() {
                let sides = fact.left.clone() + fact.right.clone();
                if sides.free_vars().is_subset(&own) && !sides.calls().any(super::is_unknown) {
                    system
                        .iter_mut()
                        .for_each(|f| f.body = Index::cond(fact.clone(), f.body.clone(), Index::zero()));
                }
            }
        }
        let forms = match !self.unknowns.together && self.calls_outwards(goal) {
            true => self.solve_nested(&system, goal.term.span)?,
            false => self.solve_unknowns(system.clone(), goal.term.span)?,
        };
        recursion.invariant =
            recursion.invariant.subst(&Subst::default().define(system.iter().zip(forms.terms)));
        Ok((recursion, forms.total))
    }

    /// The instance of an inferred invariant that takes the goal's stack.
    pub(super) fn match_roles(&mut self, recursion: &Recursion, goal: Goal) -> Result<Subst, Failure> {
        let (invariant, span) = (&recursion.invariant, goal.term.span);
        let mut names = invariant.binders.iter().map(|binder| binder.name.clone());
        let (mut subst, mut continuations) = (Subst::default(), Vec::new());
        let roles = recursion.roles.iter().flatten();
        for (position, ((role, own), slot)) in roles.zip(&invariant.stack).zip(goal.stack).enumerate() {
            let names: Vec<Name> = names.by_ref().take(role.variables().len()).collect();
            let fits = match (role, &*own.assumption) {
                (Role::Fixed, _) => slot.same(own),
                // Until the invariant has uses for it, an argument is left untyped.
                (Role::Positive, _) if is_used(invariant, position) && !self.is_positive(slot, span)? => {
                    false
                }
                (Role::Continuation(_), Assumption::Only(ty)) => {
                    continuations.push((names, ty, slot));
                    true
                }
                (Role::Polynomial(pattern), _) => {
                    let profile = self.profile(slot, span)?;
                    if pattern.join(&profile.pattern()) != *pattern {
                        return Err(Failure::Widen(recursion.id, position, profile.pattern()));
                    }
                    subst.vars.extend(names.into_iter().zip(pattern.values(&profile)));
                    true
                }
                _ => {
                    let (low, high) = self.bounds_of(slot, span)?;
                    let fits = *role == Role::Interval || low == high;
                    subst.vars.extend(names.into_iter().zip([low, high]));
                    fits
                }
            };
            if !fits {
                return Err(Failure::Widen(recursion.id, position, Pattern::default()));
            }
        }
        for (names, ty, slot) in continuations {
            let points: Vec<Type> = ty.spine().0.iter().map(|modal| modal.ty.subst(&subst)).collect();
            let used = self.try_out(slot, &points, span)?;
            subst.vars.extend(names.into_iter().zip(used.uses().chain([used.ty.bounds().0.clone()])));
        }
        Ok(subst)
    }
}

/// The function whose `call`, on variables, is `body`.
pub(super) fn defining(call: &Index, body: Index) -> Function {
    let name = call.calls().next().cloned().unwrap_or_default();
    Function { name, params: call.children().into_iter().filter_map(Index::as_var).cloned().collect(), body }
}
