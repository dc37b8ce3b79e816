//! Finds the instance of a signature that a call needs.
//!
//! The instance is a guess: the side conditions of the call check it.

use super::{Builder, Failure};
use crate::core::{Ground, Modal, Span, Type};
use crate::index::{Binder, Function, Index, Name, Node, Op, Subst};
use crate::rules::{Argument, Assumption, Goal, Scoped, Slot};

/// The value of `var` at which `pattern` is `value`, if `var` stands once in it, in a place
/// that can be solved for.
pub fn invert(pattern: &Index, value: &Index, var: &Name) -> Option<Index> {
    let value = value.clone();
    match (pattern.node(), value.node()) {
        (Node::Var(name), _) if name == var => Some(value),
        (Node::Bin(op, left, right), _) => {
            let (inner, value) = match (op, left.mentions(var), right.mentions(var)) {
                (Op::Add, true, false) => (left, value - right.clone()),
                (Op::Add, false, true) => (right, value - left.clone()),
                (Op::Sub, true, false) => (left, value + right.clone()),
                (Op::Sub, false, true) => (right, left.clone() - value),
                (Op::Mul, true, false) => (left, value / right.clone()),
                (Op::Mul, false, true) => (right, value / left.clone()),
                (Op::Div, true, false) => (left, value * right.clone()),
                _ => return None,
            };
            crate::deep(|| invert(inner, &value, var))
        }
        (Node::Call(f, patterns), Node::Call(g, values)) if f == g => {
            patterns.iter().zip(values).find_map(|(pattern, value)| invert(pattern, value, var))
        }
        _ => None,
    }
}

/// An index of the signature, and what the call has in its place.
struct Match {
    pattern: Index,
    /// Over `inputs`.
    value: Index,
    /// For a place in the type of a function argument: a variable for each of that function's
    /// arguments, and the signature's index for it.
    inputs: Vec<(Name, Index)>,
}

/// The binders of a signature, renamed so that they differ from every variable in scope.
struct Open {
    binders: Vec<Binder>,
    found: Subst,
}

impl Open {
    fn is_open(&self, name: &Name) -> bool {
        name.starts_with('?')
            && !self.found.vars.contains_key(name)
            && !self.found.functions.contains_key(name)
    }

    fn is_closed(&self, term: &Index) -> bool {
        !term.free_vars().iter().chain(term.calls()).any(|name| self.is_open(name))
    }
}

fn placeholders(arity: usize) -> Vec<Name> {
    (0..arity).map(|i| format!("#{i}").into()).collect()
}

fn applied(function: &Name, params: Vec<Name>) -> (Vec<Name>, Index) {
    let call = Index::call(function.clone(), Index::vars(&params));
    (params, call)
}

/// Puts the variable or function `name` for `binder`.
fn rename(subst: &mut Subst, binder: &Binder, name: &Name) {
    if binder.arity == 0 {
        subst.vars.insert(binder.name.clone(), Index::var(name.clone()));
    } else {
        subst.functions.insert(binder.name.clone(), applied(name, placeholders(binder.arity)));
    }
}

/// The substitution that changes nothing.
pub(super) fn identity(binders: &[Binder]) -> Subst {
    let mut subst = Subst::default();
    binders.iter().for_each(|binder| rename(&mut subst, binder, &binder.name));
    subst
}

impl Builder<'_> {
    /// What `subst` puts for each binder.
    pub(super) fn arguments(&self, binders: &[Binder], subst: &Subst) -> Vec<Argument> {
        let argument = |binder: &Binder| {
            let Some((own, body)) = subst.functions.get(&binder.name) else {
                return Argument { params: Vec::new(), body: binder.variable().subst(subst) };
            };
            let params = self.variables(vec!["i"; own.len()]);
            let body = body.subst(&Subst::zip(own, params.iter().map(Binder::variable)));
            Argument { params: params.into_iter().map(|param| param.name).collect(), body }
        };
        binders.iter().map(argument).collect()
    }

    /// Values for `binders` at which `ty` takes the goal's stack.
    pub(super) fn match_signature(
        &mut self,
        binders: &[Binder],
        ty: &Type,
        goal: Goal,
    ) -> Result<Subst, Failure> {
        let (mut apart, mut open) = (Subst::default(), Open { binders: Vec::new(), found: Subst::default() });
        for binder in binders {
            let name: Name = format!("?{}", binder.name).into();
            rename(&mut apart, binder, &name);
            open.binders.push(Binder { name, arity: binder.arity });
        }
        let ty = ty.subst(&apart);
        let mut matches = Vec::new();
        // A number says just what it is, and the type of a function may say more than is needed.
        let mut arguments: Vec<_> = goal.stack.iter().zip(ty.spine().0).collect();
        arguments.sort_by_key(|(slot, _)| slot.simple.is_function() && slot.assumption.only().is_some());
        for (slot, modal) in arguments {
            self.collect_matches(slot, modal, goal.term.span, &mut matches)?;
        }
        while matches.iter().any(|each| self.learn(each, &matches, &mut open, goal.term.span).is_some()) {}

        // What the arguments do not settle stays as it is in scope, or is 0.
        let mut subst = Subst::default();
        for (binder, own) in binders.iter().zip(&open.binders) {
            let name = binder.name.clone();
            if let Some(value) = open.found.vars.get(&own.name) {
                subst.vars.insert(name, value.clone());
            } else if let Some(function) = open.found.functions.get(&own.name) {
                subst.functions.insert(name, function.clone());
            } else if self.context.binders.contains(binder) {
                rename(&mut subst, binder, &name);
            } else if binder.arity == 0 {
                subst.vars.insert(name, Index::zero());
            } else {
                subst.functions.insert(name, (placeholders(binder.arity), Index::zero()));
            }
        }
        Ok(subst)
    }

    fn collect_matches(
        &mut self,
        slot: &Slot,
        modal: &Modal,
        span: Span,
        matches: &mut Vec<Match>,
    ) -> Result<(), Failure> {
        // A family's own variable stays open for good.
        let ty = modal.member(&Index::var("?"));
        let (parameters, Ground::Nat(low, high)) = ty.spine();
        let mut add = |pattern: &Index, value: &Index, inputs: &[(Name, Index)]| {
            matches.push(Match { pattern: pattern.clone(), value: value.clone(), inputs: inputs.to_vec() });
        };
        match &*slot.assumption {
            _ if parameters.is_empty() => {
                let bounds = self.bounds_of(slot, span)?;
                add(low, &bounds.0, &[]);
                add(high, &bounds.1, &[]);
            }
            Assumption::Only(own) => {
                ty.indices().into_iter().zip(own.indices()).for_each(|(p, v)| add(p, v, &[]))
            }
            Assumption::Closure(..) | Assumption::Recursion(_) | Assumption::Polynomial(_)
                if ty.is_first_order() =>
            {
                let vars = self.variables(vec!["v"; parameters.len()]);
                let types: Vec<Type> = vars.iter().map(|var| Type::exactly(var.variable())).collect();
                let used = self.under(&vars, [], |b| b.try_out(slot, &types, span))?;
                let inputs =
                    vars.into_iter().zip(&parameters).map(|(var, p)| (var.name, p.ty.bounds().0.clone()));
                let inputs: Vec<_> = inputs.collect();
                add(low, used.ty.bounds().0, &inputs);
                add(high, used.ty.bounds().1, &inputs);
                parameters.iter().zip(used.uses()).for_each(|(p, uses)| add(&p.count, &uses, &inputs));
            }
            // A function of the member's number is that of the members that are left.
            Assumption::Members(family) => {
                let (k, member) = (self.fresh("v", &[]), Index::var("?"));
                let own = self.member_after(&slot.assumption, family, Index::var(k.clone()));
                for (pattern, value) in ty.indices().into_iter().zip(own.indices()) {
                    if matches!(pattern.node(), Node::Call(_, args) if args[..] == [member.clone()]) {
                        add(pattern, value, &[(k.clone(), member.clone())]);
                    }
                }
            }
            Assumption::Closure(..) | Assumption::Recursion(_) | Assumption::Polynomial(_) => {}
        }
        Ok(())
    }

    /// Settles one more binder from `this`, if it can.
    fn learn(&mut self, this: &Match, all: &[Match], open: &mut Open, span: Span) -> Option<()> {
        let pattern = this.pattern.subst(&open.found);
        let inputs: Vec<(Name, Index)> =
            this.inputs.iter().map(|(var, p)| (var.clone(), p.subst(&open.found))).collect();
        if let Node::Call(function, args) = pattern.node()
            && open.is_open(function)
        {
            let learnt = match (&args[..], &inputs[..], this.value.node()) {
                // The function is the graph of the argument.
                _ if args.iter().eq(inputs.iter().map(|(_, input)| input)) => {
                    (inputs.iter().map(|(var, _)| var.clone()).collect(), this.value.clone())
                }
                // It is a function variable in scope, perhaps shifted.
                ([at], [], Node::Call(own, values))
                    if values.len() == 1 && open.is_closed(at) && self.is_function_variable(own) =>
                {
                    let i = Index::var("#0");
                    let shifted = if values[0] == *at { i } else { i + (values[0].clone() - at.clone()) };
                    (placeholders(1), Index::call(own.clone(), vec![shifted]))
                }
                // It lists the iterates of the argument.
                ([_], [(var, input)], _) if matches!(input.node(), Node::Call(f, _) if f == function) => {
                    let first = Index::call(function.clone(), vec![Index::zero()]);
                    let start = all.iter().find(|other| other.inputs.is_empty() && other.pattern == first)?;
                    self.iterates(&start.value, var, &this.value, span)?
                }
                _ => return None,
            };
            open.found.functions.insert(function.clone(), learnt);
            return Some(());
        }
        let value = this.value.subst(&Subst::of(inputs));
        let var = pattern.free_vars().into_iter().find(|var| open.is_open(var) && &**var != "?")?;
        let value = invert(&pattern, &value, &var).filter(|value| open.is_closed(value))?;
        open.found.vars.insert(var, value);
        Some(())
    }

    /// The function that takes 0 to `start`, and `i + 1` to `step` of its value at `i`.
    fn iterates(
        &mut self,
        start: &Index,
        var: &Name,
        step: &Index,
        span: Span,
    ) -> Option<(Vec<Name>, Index)> {
        let (name, i) = (self.unknowns.name("iterate"), self.fresh("i", &[]));
        let before = Index::call(name.clone(), vec![Index::var(i.clone()) - Index::one()]);
        let body = Index::ifz(Index::var(i.clone()), start.clone(), step.with(var, &before));
        let mut forms =
            self.solve_unknowns(vec![Function { name, params: vec![i.clone()], body }], span).ok()?;
        self.trail.terms.extend(forms.terms.iter().cloned());
        Some((vec![i], forms.terms.pop()?))
    }
}
