//! Input at and past the limits.

use super::errors;
use crate::core::{decode, limits};
use crate::pcf::testing::program;

/// Ways to nest, as the text before, what opens a level, the core, what closes a level, and the rest.
const NESTS: [[&str; 5]; 21] = [
    ["f = ", "rec g => ", "0", "", ""],
    ["f = ", "1 + ", "0", "", ""],
    ["f = ", "true && ", "true", "", ""],
    ["f = ", "not ", "true", "", ""],
    ["f = ", "match ", "0", " with 0 -> 0 | S n -> n", ""],
    ["f = ", "ifz 0 { z => 0 | s(_) => ", "0", "}", ""],
    ["def f = ", "(", "0", ")", ""],
    ["def f = ", "s(", "0", ")", ""],
    ["def f = ", "s ", "0", "", ""],
    ["def f = ", "fix x. ", "0", "", ""],
    ["def f = ", "λx. ", "0", "", ""],
    ["def f = ", "ifz 0 then 0 else ", "0", "", ""],
    ["def f = ", "if iszero ", "0", " then 0 else 0", ""],
    ["def f g = g", " 0", "", "", ""],
    ["def f (x : ", "(", "Nat", ")", ") = x"],
    ["index f(a) = ", "a + ", "a", "", ""],
    ["index f(a) = ", "a ^ ", "a", "", ""],
    ["index f(a) = ", "f(", "a", ")", ""],
    ["index f(a) = ", "if ", "a", " = 0 then 0 else 0", ""],
    ["def f = 0 claim f : ", "[1] Nat[0] -o ", "Nat[0]", "", " weight 0"],
    ["def f = 0 claim f : ", "(", "Nat[0]", ")", " weight 0"],
];

fn nested([before, open, core, close, after]: [&str; 5], depth: usize) -> String {
    format!("{before}{}{core}{}{after}", open.repeat(depth), close.repeat(depth))
}

fn assert_refused(text: &str, cause: &str) {
    let errors = errors(text);
    assert!(errors.len() == 1 && errors[0].contains(cause), "{errors:?} for {}", &text[..40]);
}

#[test]
fn nesting_up_to_the_limit_is_accepted() {
    for nest in NESTS {
        assert_eq!(errors(&nested(nest, limits::DEPTH - 10)), [""; 0], "{nest:?}");
    }
}

#[test]
fn nesting_past_the_limit_is_refused() {
    for nest in NESTS {
        assert_refused(&nested(nest, limits::DEPTH + 10), "nested deeper than the limit");
        assert_refused(&nested(nest, limits::ITEM_TOKENS + 1), "longer than the limit");
    }
    assert_refused(
        &format!("let rec f = {}", "and ".repeat(3 * limits::ITEM_TOKENS)),
        "longer than the limit",
    );
    assert_refused(&nested(["def f = ", "(", "0", ")", ""], 45_000), "nested deeper than the limit");
}

#[test]
fn an_error_deep_inside_causes_no_backtracking() {
    for [before, open, _, close, after] in NESTS {
        assert_eq!(errors(&nested([before, open, "?", close, after], 200)).len(), 1);
    }
    for [open, close] in
        [["fix f \\x. ", ""], ["fix (g ", ")"], ["fix (\\f. ", ")"], ["letrec f x = ", " in 0"]]
    {
        assert_eq!(errors(&nested(["f = ", open, "?", close, ""], 200)).len(), 1);
    }
}

#[test]
fn long_files_names_and_numerals_are_refused() {
    assert!(
        decode("f", &vec![b' '; limits::FILE_BYTES + 1]).unwrap_err().1.message.contains("limit of 16 MiB")
    );
    assert_eq!(errors(&format!("def f = {}", "9".repeat(limits::DIGITS))), [""; 0]);
    assert_refused(&format!("def f = {}", "9".repeat(limits::DIGITS + 1)), "this numeral is longer");
    assert_refused(&format!("def {} = 0", "x".repeat(limits::NAME_LENGTH + 1)), "this name is longer");
    assert_eq!(errors(&"def f = ?\n".repeat(1000)).len(), limits::DIAGNOSTICS);
}

#[test]
fn definitions_that_double_are_refused() {
    let chain = |first: &str, length: usize| {
        (0..length).fold(first.to_owned(), |text, i| text + &format!("\ndef f{} x = f{i} (f{i} x)", i + 1))
    };
    assert_refused(&chain("def f0 x = s x", 30), "with its definitions written out");
    assert_refused(&chain("def f0 x k = k x x", 4), "the simple types here grow past the limit");
    assert_refused(&format!("def id x = x\ndef f = {}0", "id ".repeat(60)), "the simple types here grow");
}

#[test]
fn a_chain_of_ten_thousand_definitions_is_accepted() {
    let chain: String = (1..10_000).map(|i| format!("def f{i} x = f{} x\n", i - 1)).collect();
    let program = program(&format!("def f0 x = s x\n{chain}"));
    let run = crate::machine::Machine::new(&program).call(9_999.into(), &[4u8.into()], u64::MAX).unwrap();
    assert_eq!((run.value, run.lookups, program.claims.len()), (5u8.into(), 10_000, 10_000));
}
