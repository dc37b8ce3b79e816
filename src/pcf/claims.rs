//! From the parse trees of a file's claims to [`Claim`]s with names of their own.

use super::definitions::Definitions;
use super::indices::{Arities, BUILT_IN, Scope, Setting};
use super::tree::{Rule, Tree};
use crate::core::{
    Claim, Def, DefId, Defs, Diagnostic, Modal, Report, Resource, Signature, TreeHint, Type, did_you_mean,
    limits,
};
use crate::index::{Binder, Name, fresh};
use std::collections::{HashMap, HashSet};

type Result<T> = std::result::Result<T, Diagnostic>;

pub(super) fn read(
    trees: &[Tree],
    definitions: &Definitions,
    arities: &Arities,
    report: &mut Report,
) -> Vec<Claim> {
    let names = names(trees, report);
    let mut claims = Vec::new();
    for (tree, name) in trees.iter().zip(names) {
        if report.is_full() {
            break;
        }
        let claim = claim(tree, name, definitions, &mut Scope::new(Setting::Signature, arities, report));
        claims.extend(report.keep(claim));
    }
    claims
}

/// The claims of a file that has none.
pub(super) fn implicit(defs: &Defs) -> Vec<Claim> {
    let first_order = defs.iter_enumerated().filter(|(_, def)| def.ty.first_order_arity().is_some());
    let bare = |(id, def): (DefId, &Def)| Claim {
        name: def.name.clone(),
        def: id,
        span: def.span,
        signature: None,
        decreasing: Vec::new(),
        tree: None,
    };
    let mut claims: Vec<Claim> = first_order.map(bare).collect();
    claims.sort_by_key(|claim| claim.span.start);
    claims
}

/// A claim is named by its `as`, or after its definition: `f`, then `f_2`, `f_3` and so on.
fn names(trees: &[Tree], report: &mut Report) -> Vec<Name> {
    let alias = |tree| Tree::child(tree, Rule::alias).and_then(|alias| alias.child(Rule::variable));
    let mut lines: HashMap<&str, usize> = HashMap::new();
    for alias in trees.iter().filter_map(alias) {
        if let Some(line) = lines.insert(alias.text(), alias.span().line) {
            let error = alias.error(format!("two claims are named `{}`", alias.text()));
            report.add(error.help(format!("the other is on line {line}; rename one of them")));
        }
    }
    let subjects: Vec<&str> = trees.iter().map(|tree| tree.children()[0].text()).collect();
    let taken: HashSet<&str> = subjects.iter().chain(lines.keys()).copied().collect();
    let mut counts: HashMap<&str, usize> = lines.keys().map(|&name| (name, 1)).collect();
    let name = |(tree, subject)| {
        if let Some(alias) = alias(tree) {
            return alias.text().into();
        }
        let count = counts.entry(subject).or_default();
        loop {
            *count += 1;
            let name = if *count == 1 { subject.to_owned() } else { format!("{subject}_{count}") };
            if *count == 1 || !taken.contains(&*name) {
                return name.into();
            }
        }
    };
    trees.iter().zip(subjects.iter().copied()).map(name).collect()
}

fn claim(tree: &Tree, name: Name, definitions: &Definitions, scope: &mut Scope) -> Result<Claim> {
    let parts = tree.children();
    let subject = parts[0].text();
    let def = definitions.id(subject).ok_or_else(|| {
        let help = did_you_mean(subject, definitions.names());
        let error = parts[0].error(format!("there is no definition `{subject}`"));
        error.help(help.unwrap_or_else(|| format!("a claim is about a definition: add `def {subject} = …`")))
    })?;
    let mut signature =
        tree.child(Rule::signature).map(|part| signature(&part, tree.text(), scope)).transpose()?;
    if signature.is_none() {
        let def = &definitions.defs[def];
        // The parameters of a definition with an error are not known.
        scope.setting = if def.size == 0 { Setting::Alone } else { Setting::BareClaim };
        scope.numbers = def.parameters();
    }
    for (rule, resource) in [(Rule::steps, Resource::Steps), (Rule::ticks, Resource::Ticks)] {
        if let Some((signature, bound)) = signature.as_mut().zip(tree.child(rule)) {
            signature.bounds.push((resource, scope.index(&bound.children()[0], 0)?));
        }
    }
    let mut claim = Claim { name, def, span: tree.span(), signature, decreasing: Vec::new(), tree: None };
    for hint in &parts {
        match (hint.rule(), &hint.children()[..]) {
            (Rule::decreasing, measures) if claim.decreasing.is_empty() => {
                claim.decreasing =
                    measures.iter().map(|measure| scope.index(measure, 0)).collect::<Result<_>>()?;
            }
            (Rule::tree, [node, nodes, calls, ty]) if claim.tree.is_none() => {
                let nodes = scope.index(nodes, 0)?;
                let calls = scope.under(node.text(), |scope| scope.index(calls, 0))?;
                let ty = scope.under(node.text(), |scope| linear_type(ty, scope, 0))?;
                claim.tree = Some(TreeHint { span: hint.span(), node: node.text().into(), nodes, calls, ty });
            }
            (Rule::decreasing | Rule::tree, _) => {
                let help = "keep one; a lexicographic measure reads `decreasing a, b`";
                return Err(hint.error("this claim already has a hint of this kind").help(help));
            }
            _ => {}
        }
    }
    Ok(claim)
}

fn signature(tree: &Tree, claim: &str, scope: &mut Scope) -> Result<Signature> {
    let parts = tree.children();
    let [prefix @ .., ty, weight] = &parts[..] else { unreachable!("a signature has a type and a weight") };
    tree.within(prefix.len())?;
    let (mut binders, mut conditions) = (Vec::new(), Vec::new());
    for part in prefix {
        if part.rule() == Rule::quantified {
            binders.push(binder(part, claim, scope)?);
        } else {
            conditions = part.children().iter().map(|cond| scope.cond(cond, 0)).collect::<Result<_>>()?;
        }
    }
    Ok(Signature {
        conditions,
        ..Signature::new(binders, linear_type(ty, scope, 0)?, scope.index(weight, 0)?)
    })
}

/// Brings a quantified variable of the claim `text` into scope.
fn binder(tree: &Tree, text: &str, scope: &mut Scope) -> Result<Binder> {
    let parts = tree.children();
    let (written, arity): (Name, _) = (parts[0].text().into(), parts.len() - 1);
    if &*written == "_" || arity > 0 && BUILT_IN.iter().any(|(word, _)| **word == *written) {
        return Err(parts[0].error(format!("`{written}` cannot be quantified")).help("choose another name"));
    }
    if scope.numbers.contains(&written) || scope.functions.contains_key(&written) {
        return Err(parts[0]
            .error(format!("`{written}` is quantified twice"))
            .help("rename or remove one of them"));
    }
    if arity > limits::ARITY {
        let message = format!("`{written}` takes more than the limit of {} arguments", limits::ARITY);
        return Err(parts[0].error(message).help("split it into several functions"));
    }
    if arity == 0 {
        scope.numbers.push(written.clone());
        return Ok(Binder::number(written));
    }
    let name = fresh(&written, |name| {
        let in_claim = || text.contains(name) || scope.functions.values().any(|(other, _)| **other == *name);
        scope.arities.contains_key(name) || *name != *written && in_claim()
    });
    scope.functions.insert(written, (name.clone(), arity));
    Ok(Binder { name, arity })
}

fn linear_type(tree: &Tree, scope: &mut Scope, depth: usize) -> Result<Type> {
    let parts = tree.children();
    match (tree.rule(), &parts[..]) {
        (Rule::nat, [value]) => Ok(Type::exactly(scope.index(value, depth)?)),
        (Rule::nat, [low, high]) => Ok(Type::nat(scope.index(low, depth)?, scope.index(high, depth)?)),
        (_, [arguments @ .., result]) => crate::deep(|| {
            let depth = tree.within(depth + parts.len())?;
            let arguments: Vec<_> =
                arguments.iter().map(|tree| modal(tree, scope, depth)).collect::<Result<_>>()?;
            Ok(Type::taking(arguments, linear_type(result, scope, depth)?))
        }),
        _ => unreachable!("a type has a result"),
    }
}

fn modal(tree: &Tree, scope: &mut Scope, depth: usize) -> Result<Modal> {
    match &tree.children()[..] {
        [count, ty] => Ok(Modal::constant(scope.index(count, depth)?, linear_type(ty, scope, depth)?)),
        [var, count, ty] => {
            let count = scope.index(count, depth)?;
            let ty = scope.under(var.text(), |scope| linear_type(ty, scope, depth))?;
            let var: Name = if var.text() == "_" {
                fresh("k", |name| tree.text().contains(name))
            } else {
                var.text().into()
            };
            let has_hole = ty.indices().iter().any(|index| index.has_hole());
            Ok(Modal { var: (has_hole || ty.free_vars().contains(&var)).then_some(var), count, ty })
        }
        _ => unreachable!("a modal type has a count and a type"),
    }
}
