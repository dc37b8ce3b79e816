//! Which definitions of `tick` are the marker, as far as their syntax tells.

use super::environment::Environment;
use super::scope::{Meaning, Space};
use super::syntax::Tree;

/// Whether `binding` is `tick _ = ()`, `tick n = ignore n` or `tick = ignore`, with or without types.
pub(super) fn does_nothing(binding: Tree, env: &Environment) -> bool {
    let is_ignore = |tree: &Tree| {
        matches!(tree.text(), "ignore" | "Stdlib.ignore")
            && matches!(env.scope.lookup(Space::Value, *tree), Ok(Meaning::Def(id)) if env.defs[id].library)
    };
    let (mut function, mut parameters) = (binding, Vec::new());
    loop {
        parameters.extend(function.parts().into_iter().filter(|part| part.kind() == "parameter"));
        let Some(body) = function.field("body").map(Tree::plain) else { return false };
        if !parameters.iter().all(|parameter| parameter.field("pattern").is_none_or(always_matches)) {
            return false;
        }
        return match (body.kind(), &body.parts()[..], &parameters[..]) {
            ("fun_expression", ..) => {
                function = body;
                continue;
            }
            ("function_expression", [case], []) => {
                !case.has("guard")
                    && case.field("pattern").is_some_and(always_matches)
                    && case.field("body").is_some_and(|body| body.plain().kind() == "unit")
            }
            ("unit", _, [_]) => true,
            ("application_expression", [head, argument], [_]) => {
                is_ignore(head) && argument.plain().kind() == "value_path"
            }
            (_, _, []) => is_ignore(&body),
            _ => false,
        };
    }
}

fn always_matches(pattern: Tree) -> bool {
    let parts = pattern.parts();
    crate::deep(|| match pattern.kind() {
        "value_pattern" | "unit" => true,
        "typed_pattern" => parts.first().copied().is_some_and(always_matches),
        "parenthesized_pattern" | "tuple_pattern" => parts.into_iter().all(always_matches),
        _ => pattern.text() == "_",
    })
}

/// Whether a counter ends in what is plainly no `()`, as `incr count; !count` does.
pub(super) fn gives_value(binding: Tree) -> bool {
    let inner = |tree: &_| match Tree::kind(*tree) {
        "sequence_expression" => tree.parts().last().map(|last| last.plain()),
        "let_binding" | "let_expression" | "fun_expression" => tree.field("body").map(Tree::plain),
        _ => None,
    };
    let Some(last) = std::iter::successors(Some(binding), inner).last() else { return false };
    match last.kind() {
        "prefix_expression" | "number" | "boolean" | "field_get_expression" => true,
        "value_path" => !last.text().ends_with("ignore") && binding.has("parameter"),
        _ => false,
    }
}

/// Whether an `external` is declared as `int -> unit`.
pub(super) fn takes_int(external: Tree) -> bool {
    external.field("type").is_some_and(|ty| ty.text().split_whitespace().eq(["int", "->", "unit"]))
}
