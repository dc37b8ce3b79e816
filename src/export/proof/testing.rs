//! Single terms as certificates print them, for tests that hand them to a prover.

use super::Target;
use super::declarations::closure;
use super::expr::{Quantifier, bind, name, number};
use super::names::{Globals, Supply};
use super::page::{Definition, Page};
use super::scope::{Scope, program};
use super::strict;
use crate::core::{DefId, Program, Term, TermKind, Value};
use crate::index::{Binder, Equations, Index};
use num_bigint::BigUint;
use std::collections::BTreeSet;
use typed_index_collections::TiVec;

pub fn literal(target: Target, n: impl Into<BigUint>) -> String {
    format!("({})", Page::alone(target).statement(&number(n)))
}

/// `fun binders => body`. Index functions are among the binders.
pub fn function(target: Target, binders: &[Binder], body: &Index) -> String {
    let equations = Equations::default();
    let mut scope = Scope::new(&equations, None);
    let variables = scope.variables(binders);
    format!(
        "({})",
        Page::alone(target)
            .statement(&bind(Quantifier::Fun, variables, scope.index(body)))
            .replace('\n', "\n  ")
    )
}

/// Every definition of `source`, under its own name after `prefix`.
pub fn definitions(target: Target, source: &Program, prefix: &str) -> String {
    let defs = source.defs.iter().map(|def| format!("{prefix}{}", def.name)).collect();
    let globals = Globals {
        supply: Supply::default(),
        defs,
        groups: Default::default(),
        lemmas: Default::default(),
        claims: vec![],
        costs: vec![],
    };
    let named = source.defs.iter().zip(&globals.defs);
    let page = Page::new(target, &globals);
    let defined =
        |own: &String, body| Definition { name: own.clone(), parameters: vec![], ty: name("term"), body };
    named.map(|(def, own)| page.definition(defined(own, program(&def.body, &globals)))).collect()
}

/// The preamble of a certificate for an OCaml file.
pub fn by_value_preamble(target: Target) -> &'static str {
    strict::preamble(target)
}

pub fn value(target: Target, value: &Value) -> String {
    format!("({})", Page::alone(target).statement(&strict::program::constant(value)).replace('\n', "\n  "))
}

/// The last definition of an OCaml program and those that it uses, each under its position after `prefix`.
pub fn by_value(target: Target, source: &Program, prefix: &str) -> String {
    let (page, names): (_, TiVec<DefId, _>) =
        (Page::alone(target), (0..source.defs.len()).map(|id| format!("{prefix}{id}")).collect());
    let uses = |id: DefId| {
        let used = |term: &Term| if let TermKind::Def(id, _) = &*term.kind { Some(*id) } else { None };
        source.defs[id].body.subterms().filter_map(used).collect::<BTreeSet<_>>()
    };
    let defined = |id: DefId| {
        let body = strict::program::translated(&source.defs[id].body, &names);
        page.definition(Definition { name: names[id].clone(), parameters: vec![], ty: name("term"), body })
    };
    closure(vec![DefId(names.len() - 1)], uses).into_iter().map(defined).collect()
}
