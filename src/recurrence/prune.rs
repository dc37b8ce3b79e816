//! Drops the parameters that an unknown only passes on.

use crate::index::{Function, Index, Name, Subst};

/// For each function of `group` that has a parameter it does not depend on, a call of the same
/// name without it. A function keeps at least one parameter.
pub fn prune(group: &[Function]) -> Subst {
    let mut needed: Vec<Vec<Name>> = vec![Vec::new(); group.len()];
    loop {
        let subst = calls(group, &needed);
        let mut next: Vec<Vec<Name>> = group
            .iter()
            .zip(&needed)
            .map(|(function, known)| {
                let free = function.body.subst(&subst).free_vars();
                function
                    .params
                    .iter()
                    .filter(|param| free.contains(*param) || known.contains(param))
                    .cloned()
                    .collect()
            })
            .collect();
        if next == needed {
            for (function, params) in group.iter().zip(&mut next).filter(|(_, params)| params.is_empty()) {
                params.extend(function.params.first().cloned());
            }
        }
        if next == needed {
            return subst;
        }
        needed = next;
    }
}

fn calls(group: &[Function], needed: &[Vec<Name>]) -> Subst {
    let shortened = group.iter().zip(needed).filter(|(function, params)| function.params != **params);
    Subst::default().define(shortened.map(|(function, params)| (function, call(&function.name, params))))
}

/// `name(params)`.
pub fn call(name: &Name, params: &[Name]) -> Index {
    Index::call(name.clone(), Index::vars(params))
}
