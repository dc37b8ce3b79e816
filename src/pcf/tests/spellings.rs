//! PCF as other interpreters and lecture notes write it.

use super::{corpus, errors, printed, shown};
use crate::core::decode;
use crate::machine::Machine;
use crate::pcf::testing::{program, source};
use crate::pcf::{parse, parse_term};

fn value_of_main(text: &str) -> String {
    let program = program(text);
    let main = program.defs.position(|def| &*def.name == "main").expect(text);
    Machine::new(&program).call(main, &[], 1_000_000).expect(text).value.to_string()
}

/// The definitions, desugared, as `f = t; g = u`.
fn meaning(text: &str) -> String {
    printed(&program(text)).lines().map(|line| &line["def ".len()..]).collect::<Vec<_>>().join("; ")
}

#[test]
fn the_corpus_runs_to_its_values() {
    let files = corpus("spellings");
    let table = std::fs::read_to_string(files[0].0.with_file_name("values.tsv")).unwrap();
    assert_eq!(table.lines().count(), files.len() + 1);
    for (path, text) in files {
        let row = format!("{}\t{}", path.file_stem().unwrap().display(), value_of_main(&text));
        assert!(table.lines().any(|line| line == row), "{row}");
    }
}

#[test]
fn every_spelling_of_recursion_gives_the_same_term() {
    const BODY: &str = "ifz n then 0 else f (p n)";
    for head in [
        "def f = fix f fun n ->",
        "def f = fix f fn (n : Nat) =>",
        "def f = fix f fun n : Nat ->",
        "def f = fix f λn.",
        "def f = fix f λ n.",
        "def f = fix f \\n.",
        "def f = fix f : nat -> nat. fun n ->",
        "def f = fix f : nat -> nat fun n ->",
        "def f = rec f => fn n =>",
        "def f = rec f is fun n =>",
        "let f = rec f : int -> int is fun n : int =>",
        "let rec f n =",
        "letrec f n =",
        "f n =",
        "f = \\n ->",
        "f : Nat -> Nat\nf n =\n",
        "f :: a -> Int\nf (n : Nat) : Nat =",
    ] {
        assert_eq!(meaning(&format!("{head} {BODY};;")), format!("f = fix f. \\n. {BODY}"), "{head}");
    }
}

#[test]
fn a_lambda_word_is_a_parameter_only_where_it_is_used() {
    assert_eq!(meaning("def same = fix f fun n -> n"), "same = fix f. \\n. n");
    assert_eq!(meaning("def f = fix f fn n. fn n"), "f = fix f. \\fn. \\n. fn n");
    assert_eq!(meaning("def f = fix f fun. 0"), "f = fix f. \\fun. 0");
    let warnings = program("def f = \\x fun y -> y").warnings;
    assert_eq!(warnings[0].message, "`fun` is read as a parameter here");
}

#[test]
fn operators_and_truth_values_are_sugar() {
    for (text, desugared) in [
        ("a - b - 1 + a * b % 2", "((a - b) - 1) + ((a * b) % 2)"),
        ("s a + p b / 2", "s a + (p b / 2)"),
        ("a + if a < b then 1 else 2 + 3", "a + (if a < b then 1 else 2 + 3)"),
        ("if a == 0 then 1 else 2", "ifz a then 1 else 2"),
        ("if not (iszero a) then 1 else 2", "ifz a then 2 else 1"),
        ("if zero? a then 1 else 2", "ifz a then 1 else 2"),
        ("if a b then 1 else 2", "ifz a b then 2 else 1"),
        ("fix a b", "(fix f. a f) b"),
        ("is-zero (fix (a b))", "ifz (fix f. a b f) then 1 else 0"),
        ("iszero a b", "ifz a b then 1 else 0"),
        ("a not", "a (\\x. ifz x then 1 else 0)"),
        ("a || b && a", "ifz a then ifz b then 0 else a else 1"),
        ("tick 2 a b + 1", "(tick 2 (a b)) + 1"),
        ("match a with S n -> n | 0 -> b", "ifz a then b else (\\n. n) (p a)"),
        ("case a of\n  Z -> b\n  S _ -> S zero", "ifz a then b else s 0"),
        ("match a with 0 -> b | n -> n", "ifz a then b else (\\n. n) a"),
        ("ifz a b { z => z | s(n) => n }", "(\\n1. ifz n1 then 0 else (\\n. n) (p n1)) (a b)"),
    ] {
        assert_eq!(meaning(&format!("def f a b = {text}")), format!("f = \\a. \\b. {desugared}"));
    }
}

#[test]
fn each_comparison_and_connective_has_its_table() {
    type Table = fn(u8, u8) -> bool;
    let tables: [(&str, Table); 12] = [
        ("a = b", |a, b| a == b),
        ("a <> b", |a, b| a != b),
        ("a != b && a /= b", |a, b| a != b),
        ("a < b", |a, b| a < b),
        ("a <= b", |a, b| a <= b),
        ("a > b", |a, b| a > b),
        ("a >= b", |a, b| a >= b),
        ("not (a = 0) && not not iszero b", |a, b| a != 0 && b == 0),
        ("not (iszero a || a > b)", |a, b| !(a == 0 || a > b)),
        ("a = 0 || b = 0 && false", |a, _| a == 0),
        ("if (if a < b then false else true) then b = 0 else true", |a, b| a < b || b == 0),
        ("not (a < b) || not true", |a, b| a >= b),
    ];
    for (test, table) in tables {
        for (a, b) in (0..9).map(|i| (i / 3, i % 3)) {
            let text = format!(
                "f a b = {test}\nmain = 10 * (if f {a} {b} then 1 else 0) + (\\a b. if {test} then 1 else 0) {a} {b}"
            );
            assert_eq!(value_of_main(&text), if table(a, b) { "11" } else { "0" }, "{text}");
        }
    }
}

#[test]
fn items_are_told_apart() {
    for (text, desugared) in [
        ("let a = 1 let b = a;; b", "a = 1; b = a; main = b"),
        ("a = 1; b = 2; a; b", "a = 1; b = 2; main_1 = a; main = b"),
        ("let a = 1\nlet b = a in\nb", "a = 1; main = (\\b. b) a"),
        ("letrec f x = f x in\nf 1", "main = (\\f. f 1) (fix f. \\x. f x)"),
        ("  a = 1\n  f g = g\n    a\n  a", "a = 1; f = \\g. g a; main = a"),
        ("(fn x => fn y => x)\n1\n2", "main = (\\x. \\y. x) 1 2"),
        ("f x =\nif x = 0\nthen 1\nelse\n2\neval (f 3)", "f = \\x. ifz x then 1 else 2; main = f 3"),
        ("def f g = g\n1\ndef b = 1 + 1\nb", "f = \\g. g 1; b = 1 + 1; main = b"),
        ("let main x = x\nmain 1", "main = \\x. x; main_1 = main 1"),
        ("main = a\n{- b -} /* c */\na = 1", "a = 1; main = a"),
        ("a = 1\nclaim a\nsteps = 2\nindex f(n) =\nn\na", "a = 1; steps = 2; main = a"),
        ("rec z f = f z\nmain = rec 0 (\\x. x)", "rec = \\z. \\f. f z; main = rec 0 (\\x. x)"),
    ] {
        assert_eq!(meaning(text), desugared, "{text}");
    }
    let spread =
        "f x = x\nclaim f\nas g\n: forall a\nwhere a = 0.\n[1]\n(Nat[a])\n-o Nat[a]\nweight\n0\nsteps 9\nf 1";
    assert_eq!(program(spread).claims[0].signature.as_ref().unwrap().bounds.len(), 1);
}

#[test]
fn equations_may_use_one_another() {
    let (even, odd) = ("even n = n = 0 || odd (n - 1)", "odd n = n > 0 && even (n - 1)");
    for text in
        [format!("{even}\n{odd}"), format!("let rec {even}\nand {odd}"), format!("letrec {even} and {odd}")]
    {
        assert_eq!(value_of_main(&format!("{text}\neven 10 && odd 7 && not (odd 4)")), "1");
    }
    // In the body of `g`, `k` is the definition and not the parameter of `f`.
    let nested =
        "f k = ifz k then 0 else g (p k)\ng n = ifz n % 2 then k + f n else 1 + g (p n)\nk = 100\nf 4";
    assert_eq!(value_of_main(nested), "202");
    let names = || (0..40).map(|i| format!("f{i}"));
    let clique: String =
        names().map(|name| format!("{name} = {}\n", names().collect::<Vec<_>>().join(" + "))).collect();
    assert!(matches!(&errors(&clique)[..], [error] if error.contains("limit")));
}

#[test]
fn a_name_that_the_file_binds_hides_a_word_of_the_language() {
    for (text, value) in [
        ("true = 7\nnot b = b + 1\nnot true", "8"),
        ("f match with = match + with\nf 1 2", "3"),
        ("f case = match case with 0 -> 1 | S S -> S\nf 5", "4"),
        ("tick a b = a\nS = 4\niszero n = n > 0\nif iszero 1 then tick S 0 else 0", "4"),
        ("f letrec x = letrec x + 1\nf (\\x. x) 1", "2"),
    ] {
        assert_eq!(value_of_main(text), value, "{text}");
    }
}

#[test]
fn a_plain_file_is_read_without_layout_or_operators() {
    for (text, desugared) in [
        ("def f g = g\ns 3", "f = \\g. g (s 3)"),
        (
            "def f x = if ifz x then 1 else x = 0 then 2 else 3",
            "f = \\x. ifz (ifz x then 1 else x) then 2 else 3",
        ),
        ("def f iszero = if iszero 1 then 2 else 3", "f = \\iszero. ifz 1 then 2 else 3"),
        ("def f Bool = fun x : Nat -> Bool", "f = \\Bool. \\x. Bool"),
        ("def f rec is = rec is is", "f = \\rec. \\is. rec is is"),
    ] {
        assert_eq!(meaning(text), desugared);
    }
}

#[test]
fn an_operator_elsewhere_changes_nothing_in_the_corpus() {
    for (path, text) in ["programs", "true", "false"].into_iter().flat_map(corpus) {
        let full = printed(&program(&format!("def unused = 1 + 1\n{text}")));
        assert_eq!(full, format!("def unused = 1 + 1\n{}", printed(&program(&text))), "{path:?}");
    }
}

#[test]
fn only_the_front_end_tells_bool_from_nat() {
    let program = program("even n = n % 2 = 0");
    assert_eq!(program.defs.raw[0].ty.to_string(), "Nat -> Nat");
    assert_eq!(parse_term(&program, &source("not (even 2)")).unwrap().ty.to_string(), "Bool");
    assert!(parse_term(&program, &source("s (even 2)")).is_err());
}

#[test]
fn a_legacy_code_page_may_stand_in_comments() {
    let source = decode("f", b"-- caf\xE9 \x85 \x93a\x94\r\ndef z = 0 (* \xFC *)\n").unwrap();
    assert!(source.text.starts_with("-- café … “a”\n"));
    assert_eq!(printed(&parse(&source).unwrap()), "def z = 0\n");
    let source = decode("f", b"-- \xE9\ndef caf\xE9 = 0\n").unwrap();
    let errors = parse(&source).unwrap_err();
    assert_eq!((source.position(errors[0].span), errors[0].message.contains("UTF-8")), ((2, 8), true));
}

#[test]
fn what_stays_outside_is_named() {
    for (text, words) in [
        ("let l = [1; 2]", "lists are not"),
        ("let f x l = x :: l", "lists are not"),
        ("let rec f l = match l with [] -> 0 | x :: r -> 1", "lists are not"),
        ("f :: [Int] -> Int\nf l = 0", "lists are not"),
        ("let f l = hd l", "for lists"),
        ("let a = (1, 2)", "pairs are not"),
        ("let a = <1, 2>", "pairs are not"),
        ("let f (a, b) = a", "pairs are not"),
        ("let f (a : nat * nat) = a", "pairs are not"),
        ("let f a = fst a", "no pairs"),
        ("type t = A | B\nlet a = A", "type declarations"),
        ("def a = 0\ndata T = A\n  | B T", "type declarations"),
        ("import other\na = plus 1 2;", "no imports"),
        ("fun f x = x", "does not start with `fun`"),
        ("let () = 1", "unit type"),
        ("f n = case n of { 0 -> 0; S m -> m }", "braces after `of`"),
        ("val a = 1", "does not start with `val`"),
        ("def app f x = f x\ndef main = app succ 1", "`(\\x. succ x)`"),
        ("f 0 = 1\nf n = n", "definitions by cases"),
        ("f n | n > 0 = 1", "guards"),
        ("f n = match n with 0 -> 0 | 1 -> 1 | _ -> 2", "other patterns"),
        ("f n = match n with 0 -> 0 | S (S m) -> 1", "other patterns"),
        ("f n = match n with 0 -> 0 | S m -> 1 | _ -> 2", "other patterns"),
        ("f n = match n with 0 -> 0", "match t with 0 -> u | S n -> v"),
        ("f n = g n where g = 1", "no `where`"),
        ("f n = -1", "negative numbers"),
        ("f n = 2 ^ n", "powers"),
        ("f n = n mod 2", "`a % b`"),
        ("f n = if n + 1 then 0 else 1", "write `ifz t then u else v`"),
        ("f n = 0 < n < 9", "join comparisons"),
        ("f n = tick n 0", "with a numeral"),
        ("f n = n\nclaim f : forall a. [1] Nat[a] -o Nat[a] weight O(a^2)", "`O(…)` is not an index term"),
        ("f n = n\nclaim f : forall a. [1] Nat[a] -o Nat[a] weight (a+2)!", "`fact(a + 2)`"),
        ("f n = n\nclaim f : [1] Nat[a] -o Nat[a] weight 0", "has no `forall`"),
        ("f n = n\nclaim f : a. [1] Nat[a] -o Nat[a] weight 0", "after `forall`"),
    ] {
        let shown = shown(text);
        assert!(shown.split("\nerror").next().unwrap().contains(words), "{shown}");
    }
}
