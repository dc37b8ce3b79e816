//! Substitution in index terms, without capture.

use super::{Cond, Function, Index, Name, Node, fresh};
use std::collections::{BTreeMap, BTreeSet};

/// A simultaneous substitution of terms for variables and of bodies for functions.
#[derive(Clone, Debug, Default)]
pub struct Subst {
    pub vars: BTreeMap<Name, Index>,
    /// Each function's parameters and body.
    pub functions: BTreeMap<Name, (Vec<Name>, Index)>,
}

impl Subst {
    pub fn of(vars: impl IntoIterator<Item = (Name, Index)>) -> Subst {
        Subst { vars: vars.into_iter().collect(), functions: BTreeMap::new() }
    }

    pub fn single(var: &Name, value: Index) -> Subst {
        Subst::of([(var.clone(), value)])
    }

    /// Each value for the variable at its position.
    pub fn zip(vars: &[Name], values: impl IntoIterator<Item = Index>) -> Subst {
        Subst::of(vars.iter().cloned().zip(values))
    }

    /// Also puts for each function a body over its parameters.
    pub fn define<'f>(mut self, bodies: impl IntoIterator<Item = (&'f Function, Index)>) -> Subst {
        let definition = |(it, body): (&Function, Index)| (it.name.clone(), (it.params.clone(), body));
        self.functions.extend(bodies.into_iter().map(definition));
        self
    }

    /// The substitution to use under a binder `var` whose scope has the variables `free`,
    /// and the name that the binder takes.
    pub fn under(&self, var: &Name, free: &BTreeSet<Name>) -> (Name, Subst) {
        let mut inner = self.clone();
        inner.vars.retain(|name, _| name != var && free.contains(name));
        let mut incoming: BTreeSet<Name> = inner.vars.values().flat_map(Index::free_vars).collect();
        for (params, body) in inner.functions.values() {
            incoming.extend(body.free_vars().into_iter().filter(|name| !params.contains(name)));
        }
        if !incoming.contains(var) {
            return (var.clone(), inner);
        }
        let renamed = fresh(var, |name| incoming.contains(name) || free.contains(name));
        inner.vars.insert(var.clone(), Index::var(renamed.clone()));
        (renamed, inner)
    }
}

impl Index {
    pub fn subst(&self, subst: &Subst) -> Index {
        match self.node() {
            Node::Var(name) => subst.vars.get(name).unwrap_or(self).clone(),
            Node::Call(name, args) if subst.functions.contains_key(name) => {
                let (params, body) = &subst.functions[name];
                let args = args.iter().map(|arg| arg.subst(subst));
                body.subst(&Subst::zip(params, args))
            }
            Node::Sum(var, bound, body) => {
                let (var, inner) = subst.under(var, &body.free_vars());
                Index::sum(var, bound.subst(subst), body.subst(&inner))
            }
            Node::Forest(var, first, trees, children) => {
                let (var, inner) = subst.under(var, &children.free_vars());
                Node::Forest(var, first.subst(subst), trees.subst(subst), children.subst(&inner)).into()
            }
            _ => self.map(|child| child.subst(subst)),
        }
    }

    /// This term with `value` for `var`.
    pub fn with(&self, var: &Name, value: &Index) -> Index {
        self.subst(&Subst::single(var, value.clone()))
    }
}

impl Cond {
    pub fn subst(&self, subst: &Subst) -> Cond {
        self.map(|side| side.subst(subst))
    }
}
