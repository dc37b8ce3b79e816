//! Claims as source, and the reasons why one stays open.

use crate::certificate::Obligation;
use crate::core::{Contract, Diagnostic, Promise};
use crate::index::{Cond, Equations, Name, Rel};
use crate::solve::{self, Sequent};
use crate::strict::{Question, Trouble};
use std::collections::BTreeSet;

/// A condition with any constant on its right.
fn written(cond: &Cond) -> String {
    match (cond.left.as_num(), cond.right.as_num(), cond.rel) {
        (Some(low), None, Rel::Le) => format!("{} >= {low}", cond.right),
        (Some(low), None, Rel::Lt) => format!("{} > {low}", cond.right),
        _ => cond.to_string(),
    }
}

/// A claim after its name. It says of each of `naturals` that it is not negative.
pub fn signature(
    claim: &Contract,
    naturals: &BTreeSet<Name>,
    conditions: &[Cond],
    promise: &Promise,
) -> String {
    let is_bounded = |name: &Name| {
        let bounds = |cond: &Cond| {
            cond.rel != Rel::Ne && cond.left.as_num().is_some() && cond.right.as_var() == Some(name)
        };
        conditions.iter().any(bounds)
    };
    let mut naturals: Vec<&Name> = naturals.iter().filter(|name| !is_bounded(name)).collect();
    naturals.sort_by_key(|name| claim.parameters.iter().position(|it| name.split('.').next() == Some(it)));
    let conditions: Vec<String> =
        naturals.iter().map(|name| format!("{name} >= 0")).chain(conditions.iter().map(written)).collect();
    let bounds =
        promise.bounds.iter().map(|(cost, bound)| format!("{} <= {bound}", cost.text(&claim.parameters)));
    let promised: Vec<String> = promise.result.iter().map(written).chain(bounds).collect();

    let mut words: Vec<String> = claim.parameters.iter().map(Name::to_string).collect();
    words.extend((!conditions.is_empty()).then(|| format!("where {}", conditions.join(", "))));
    words.push(format!(": {}", promised.join(", ")));
    words.join(" ")
}

pub fn reason(claim: &Contract, trouble: &Trouble) -> Diagnostic {
    match trouble {
        Trouble::TooLarge => Diagnostic::warning(
            claim.span,
            format!("the search for a bound on `{}` grew too large", claim.name),
        )
        .help("its cost may explode; otherwise split it into functions with fewer branches and parameters"),
        Trouble::Unsupported(what) => {
            Diagnostic::warning(claim.span, format!("no proof is sought for `{}`: {what}", claim.name))
                .help("claim a function that calls it")
        }
        Trouble::Unbounded { name, span, counts_unknown: true, .. } => {
            let message = format!("the cost of `{name}` may depend on an integer that no measure speaks of");
            Diagnostic::warning(*span, message).help(
                "a bound cannot mention a number inside a list or a tree, or the answer of a function parameter; \
                 it can mention an `int` parameter, which is then not negative",
            )
        }
        Trouble::Unbounded { name, span, resource: None, .. } => {
            let message = format!(
                "`{name}` is not shown to stop: nothing was found that each of its recursive calls lowers"
            );
            Diagnostic::warning(*span, message).help(
                "if it stops on some arguments only, say which with `where`; or give a `decreasing` hint",
            )
        }
        Trouble::Unbounded { name, span, resource: Some(cost), .. } => {
            let message = format!("no bound was found on the {} of `{name}`", cost.text(&claim.parameters));
            Diagnostic::warning(*span, message).help("if you know one, write it in a claim")
        }
    }
}

/// The claim does not follow from what was found of its callees.
pub fn too_weak(claim: &Contract, obligation: &Obligation) -> Diagnostic {
    let message = format!("no run refutes `{}`, and no proof was found of {}", claim.name, obligation.about);
    Diagnostic::warning(obligation.span, message)
        .help(format!("it would need {}, which is false", obligation.sequent))
}

/// A warning, if no arguments satisfy the `where`.
pub fn unsatisfiable(question: &Question) -> Option<Diagnostic> {
    let claim = question.contract;
    let contradicts = |known: &[Cond]| {
        let sequent = Sequent::over_numbers([&claim.conditions, known].concat(), Cond::absurd());
        solve::test_and_prove(&sequent, &Equations::default(), solve::BUDGET).is_some()
    };
    let shapes = question.shapes();
    let help = if contradicts(&[]) {
        "an `int` that a claim mentions is never negative"
    } else if !shapes.is_empty() && contradicts(&shapes) {
        "no value of this type has such measures"
    } else {
        return None;
    };
    let message = format!("the `where` of `{}` cannot be met, so the claim says nothing", claim.name);
    Some(Diagnostic::warning(claim.span, message).help(help))
}
