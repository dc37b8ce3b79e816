//! What accepted text means.

use super::{corpus, printed};
use crate::core::{SimpleType, TermKind, decode};
use crate::pcf::parse;
use crate::pcf::testing::{cond, index, program};

const DBL: &str = "def dbl = fix f. \\x. ifz x then 0 else s (s (f (p x)))\n";

#[test]
fn every_spelling_gives_the_same_term() {
    for text in [
        "def dbl = fix f. λx. ifz x then 0 else s(s(f(p(x))))",
        "def dbl = μf. λ x . ifz x then 0 else succ succ (f pred x);",
        "def dbl = µ f. fun x -> if iszero x then 0 else s s (f (p x));;",
        "def dbl = fix (\\f. fn x => if iszero(x) then 0 else s(s(f(p x))))",
        "def dbl = fix (λf x. if (iszero x) then 0 else s(s(f(p x))))",
        "def dbl := fix \\f. \\(x : Nat) -> if x = 0 then 0 else s(s(f(p x)))",
        "def dbl : Nat -> Nat = fix f : Nat -> Nat. fun x : Nat -> ifz (x : Nat) then 0 else s(s(f(p x)))",
        "def dbl = fix (f : nat → nat) x. ifz x then 0 else s(s(f(p x)))",
        "# a\n// b\n(* c (* d *) -- *) def dbl -- (*\n= fix f. \\x. ifz x then 0 else s(s(f(p x)))",
        "\u{FEFF}def\u{A0}dbl = ﬁx 𝑓. 𝜆𝑥.\r\nifz x then\u{2009}0\relse s(s(f(p\u{200B} x))) −− note",
    ] {
        assert_eq!(printed(&program(text)), DBL, "{text}");
    }
}

#[test]
fn every_encoding_gives_the_same_term() {
    for text in ["\u{FEFF}def dbl = fix f. λx.\r\n ifz x then 0 else s(s(f(p x)))", DBL] {
        let encodings: [Vec<u8>; 4] = [
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        ];
        for bytes in encodings {
            assert_eq!(printed(&parse(&decode("f", &bytes).unwrap()).unwrap()), DBL);
        }
    }
    let (source, error) = *decode("f", b"\xEF\xBB\xBFdef z = 0\n-- caf\xE9\n").unwrap_err();
    assert_eq!(
        (source.position(error.span), &*error.message),
        ((2, 7), "the file is not valid UTF-8 from here on")
    );
}

#[test]
fn sugar_is_the_papers_pcf() {
    for (text, meaning) in [
        ("def rec f x y = f y x", "fix f. \\x. \\y. f y x"),
        ("def f = let x = 1 in s x", "(\\x. s x) 1"),
        ("def f = let rec g x = g x in g 0", "(\\g. g 0) (fix g. \\x. g x)"),
        ("def f g x = g s x p x", "\\g. \\x. g (s x) (p x)"),
        ("def f s x = s (succ x)", "\\s. \\x. s (succ x)"),
        ("def f g = g \\x. x", "\\g. g (\\x. x)"),
        ("def f = fix (\\g x. x) 3", "(fix g. \\x. x) 3"),
        ("def f fn index λίστα = fn index λίστα", "\\fn. \\index. \\λίστα. fn index λίστα"),
        ("def f e\u{301} x₁ x’ = é x₁ x'", "\\é. \\x₁. \\x'. é x₁ x'"),
    ] {
        assert_eq!(printed(&program(text)), format!("def f = {meaning}\n"));
    }
}

#[test]
fn sizes_count_definitions_written_out() {
    let program = program(&format!("{DBL} def quad x = dbl (dbl x)"));
    assert_eq!(program.defs.iter().map(|def| def.size).collect::<Vec<_>>(), [14, 32]);
}

#[test]
fn definitions_are_polymorphic() {
    let program =
        program("def twice f x = f (f x) def four = twice twice def k x y = x def z = k 0 (\\u. u)");
    let types: Vec<String> = program.defs.iter().map(|def| def.ty.to_string()).collect();
    assert_eq!(types, ["('a -> 'a) -> 'a -> 'a", "('a -> 'a) -> 'a -> 'a", "'a -> 'b -> 'a", "Nat"]);
    let inside = |def: usize| -> Vec<String> {
        let types = program.defs.raw[def].body.subterms().flat_map(|term| match &*term.kind {
            TermKind::App(_, _, ty) => vec![ty.clone()],
            TermKind::Def(_, types) => types.clone(),
            _ => vec![],
        });
        types.map(|ty: SimpleType| ty.to_string()).collect()
    };
    assert_eq!(inside(1), ["('a -> 'a) -> 'a -> 'a", "'a -> 'a", "'a"]);
    assert_eq!(inside(3), ["Nat -> Nat", "Nat", "Nat", "Nat -> Nat"]);
    assert_eq!(program.claims.iter().map(|claim| &*claim.name).collect::<Vec<_>>(), ["k", "z"]);
}

#[test]
fn index_terms_group_as_usual() {
    for (text, meaning) in [
        ("a - b - c", "(a - b) - c"),
        ("a ^ b ^ c * d", "(a ^ (b ^ c)) * d"),
        ("a + b * c % d / e", "a + (((b * c) % d) / e)"),
        ("2·a² ∸ b − 1", "((2 * (a ^ 2)) - b) - 1"),
        ("1 + if (a ≥ b) then 1 else 2 + 3", "1 + (if b <= a then 1 else (2 + 3))"),
        ("Σ(i < a, i)", "sum(i < a, i)"),
    ] {
        assert_eq!(index(text), index(meaning), "{text}");
    }
    assert_eq!(cond("a > b"), cond("b < a"));
}

#[test]
fn rules_fold_into_one_equation() {
    for (rules, folded) in [
        ("f(0, b) = b; f(a+1, b) = f(a, b) + 1", "if a = 0 then b else f(a - 1, b) + 1"),
        (
            "f(n+2) = f(n+1) + f(n); f(0) = 0; f(1) = 1",
            "if n = 0 then 0 else if n = 1 then 1 else f(n - 1) + f(n - 2)",
        ),
        ("f(0) = 0; f(a+2) = a + 2", "if a = 0 then 0 else if a = 1 then undefined else a"),
        ("f(a+1000000) = a", "if a < 1000000 then undefined else a - 1000000"),
        ("f(5) = 1; f(9) = 2", "if n = 5 then 1 else if n = 9 then 2 else undefined"),
        ("f(a, 0) = a; f(b, a+1) = sum(i < a, b)", "if n = 0 then a else sum(i < n - 1, a)"),
        ("f(a, 0) = 0; f(b, c+1) = sum(a < c, a + b)", "if c = 0 then 0 else sum(a1 < c - 1, a1 + a)"),
        (
            "f(0, n) = n + 1; f(m+1, 0) = f(m, 1); f(m+1, n+1) = f(m, f(m+1, n))",
            "if m = 0 then n + 1 else if n = 0 then f(m - 1, 1) else f(m - 1, f(m, n - 1))",
        ),
    ] {
        let program = program(&format!("index {}", rules.replace(";", " index")));
        assert_eq!(program.equations.get("f").unwrap().body.to_string(), folded);
    }
}

#[test]
fn rules_may_be_mutual_and_repeated() {
    let program =
        program("index e(0) = 1 index e(a+1) = o(a) index o(0) = 0 index o(a+1) = e(a) index e(0) = 1");
    assert_eq!(program.equations.groups().iter().map(Vec::len).collect::<Vec<_>>(), [2]);
    assert_eq!(program.warnings[0].message, "this rule repeats the one on line 1");
}

#[test]
fn claims_get_names_of_their_own() {
    let program =
        program("claim f claim f def f x = x def f_2 = 0 claim f as g claim f_2 claim f decreasing x");
    assert_eq!(
        program.claims.iter().map(|claim| &*claim.name).collect::<Vec<_>>(),
        ["f", "f_3", "g", "f_2", "f_4"]
    );
    assert_eq!(program.claims[4].decreasing, [index("x")]);
}

#[test]
fn signatures_are_put_in_order() {
    for (written, meaning) in [
        (
            "∀ g(_) a. [k < 1] Nat[g(a)] ⊸ Nat[_] weight _",
            "forall g1(_) a. [1] Nat[g1(a)] -o Nat[_] weight _",
        ),
        ("[k < g(2)] (Nat[k]) -o (Nat[0, 1]) weight 0", "[k < g(2)] Nat[k] -o Nat[0, 1] weight 0"),
        (
            "forall a, b where a > b, b ≠ 0. Nat[a] weight b",
            "forall a b where b < a, b != 0. Nat[a] weight b",
        ),
    ] {
        let program = program(&format!("index g(a) = a def f x = x claim f : {written}"));
        assert_eq!(program.claims[0].signature.as_ref().unwrap().to_string(), meaning);
    }
}

#[test]
fn steps_and_ticks_follow_the_weight() {
    for costs in ["steps 2*steps ticks _", "ticks _ steps 2*steps"] {
        let text =
            format!("def f x = x claim f : forall steps. [1] Nat[steps] -o Nat[_] weight steps {costs}");
        let signature = program(&text).claims[0].signature.clone().unwrap();
        assert!(signature.to_string().ends_with("weight steps steps 2*steps ticks _"));
    }
}

#[test]
fn the_corpus_prints_as_source_that_means_the_same() {
    for (path, text) in ["programs", "true", "false"].into_iter().flat_map(corpus) {
        let rules: String =
            text.lines().filter(|line| line.starts_with("index")).map(|line| format!("{line}\n")).collect();
        let once = printed(&program(&text));
        assert_eq!(printed(&program(&(rules + &once))), once, "{path:?}");
    }
}
