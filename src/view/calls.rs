//! The tree of recursive calls for one small input.

use crate::core::{Def, DefId, Defs, Span, TermKind};
use crate::machine::{Call, Machine};
use std::sync::Arc;

/// The most calls that are shown.
const MOST_CALLS: usize = 24;

pub struct CallTree {
    pub input: String,
    /// Whether the run ended with no further call.
    pub complete: bool,
    /// In preorder, as the paper numbers them.
    pub calls: Vec<Shown>,
}

pub struct Shown {
    pub depth: usize,
    /// `dbl 2`. An argument that was never needed as a number is given as it is written.
    pub call: String,
    pub result: Option<String>,
    pub span: Span,
}

impl CallTree {
    /// The tree of the input that shows most of the recursion and still fits.
    pub fn best(machine: &Machine, defs: &Defs, inputs: &[(u8, DefId, String)]) -> Option<CallTree> {
        let small = inputs.iter().enumerate().filter(|(i, (n, ..))| *n <= 4 || *i == 0);
        let trees = small.map(|(_, (n, def, input))| (machine.calls(*def, MOST_CALLS), *n, input));
        let ((calls, complete), _, input) =
            trees.filter(|((calls, _), ..)| !calls.is_empty()).rev().max_by_key(
                |((calls, complete), n, _)| (calls.len() > 1, *complete, calls.len().min(4), *n == 3),
            )?;
        let children =
            |caller| (0..calls.len()).rev().filter(|&i| calls[i].caller == caller).collect::<Vec<_>>();
        let mut pending: Vec<(usize, usize)> = children(None).into_iter().map(|i| (i, 0)).collect();
        let mut shown = Vec::new();
        while let Some((i, depth)) = pending.pop() {
            let result = calls[i].result.as_ref().map(ToString::to_string);
            shown.push(Shown { depth, call: label(&calls[i], defs), result, span: calls[i].fix.span });
            pending.extend(children(Some(i)).into_iter().map(|child| (child, depth + 1)));
        }
        Some(CallTree { input: input.clone(), complete, calls: shown })
    }
}

fn label(call: &Call, defs: &Defs) -> String {
    let def = defs.iter().find(|def| Arc::ptr_eq(&def.body.kind, &call.fix.kind));
    let mut label = match (def, &*call.fix.kind) {
        (Some(Def { name, .. }), _) | (_, TermKind::Fix(name, _)) => name.to_string(),
        _ => String::new(),
    };
    for (term, value) in &call.arguments {
        let text = value.as_ref().map_or_else(|| term.display(defs).to_string(), ToString::to_string);
        label += &if text.contains(' ') { format!(" ({text})") } else { format!(" {text}") };
    }
    label
}
