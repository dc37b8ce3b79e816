//! Reading claims.

use super::transcript;
use crate::core::Contract;
use crate::ocaml::has_claim;
use crate::ocaml::testing::program;

/// Each claim of `text`, written out again, with the line of its definition.
fn claims(text: &str) -> Vec<String> {
    let program = program(text);
    let written = |Contract { name, def, parameters, conditions, promise, decreasing, .. }: &Contract| {
        let mut text = format!("{name}@{} {}", program.defs[*def].span.line, parameters.join(" "));
        text.extend(conditions.iter().map(|cond| format!(" where {cond}")));
        for promise in promise.iter() {
            text.extend(promise.result.iter().map(|cond| format!(" : {cond}")));
            text.extend(
                promise.bounds.iter().map(|(cost, bound)| format!(" : {} <= {bound}", cost.text(parameters))),
            );
        }
        text + &decreasing.iter().map(|term| format!(" decreasing {term}")).collect::<String>()
    };
    program.contracts.iter().map(written).collect()
}

#[test]
fn a_file_without_claims_gets_one_for_each_function() {
    let text = "let f x = x + 1
                let f (a, b) () _ = function [] -> a | c :: _ -> b + c
                let n = 3 (*@ requires nothing *) (* (*@ claim f *) *)
                let g result steps x x = result + steps + x
                module M = struct let rec even n = n = 0 || odd (n - 1) and odd n = n > 0 && even (n - 1) end
                let ( +! ) = List.fold_left";
    let expected = ["f_1@1 x", "f@2 p x x1 l", "g@4 n n1 x n2", "M.even@5 n", "M.odd@5 n", "( +! )@6 f x l"];
    assert_eq!(claims(text), expected);
    assert!(!has_claim(text) && has_claim("let f x = x (*@claim f*)") && has_claim("let f ( (*@ claim f *)"));
    assert!(!has_claim("let s = \"(*@ claim f *)\" (*@ claims *)"));
}

#[test]
fn a_claim_speaks_of_the_nearest_definition_before_it() {
    let text = "let f x = x + 1 (*@ claim f a as one *)
                let f x = x + 2
                module M = struct let f x = x + 3 (*@ claim f b as three *) end
                (*@ claim f c *) (*@ claim M.f *)
                let rec f x = g x (*@ claim f as five *) and g x = f x
                let ( +! ) a b = a * b (*@ claim ( +! ) _ y where y >= 2 *)";
    assert_eq!(
        claims(text),
        ["one@1 a", "three@3 b", "f@2 c", "M.f@3 x", "five@5 x", "( +! )@6 n y where 2 <= y"]
    );
}

#[test]
fn a_name_in_a_claim_means_what_it_does_in_ocaml() {
    let cases = [
        ("module M = struct let f x = 1 include B end (*@ claim M.f *)", "B.f@1 x"),
        ("module M = struct let f x = 1 include B (*@ claim M.f *) end", "B.f@1 x"),
        ("module M = struct let f y = 1\nopen struct let f x = 2 end end (*@ claim M.f *)", "M.f@2 y"),
        ("module M = struct let f y = 1\nopen struct let f x = 2 end (*@ claim f *) end", "M.f@3 x"),
        ("let f y = 1 include B (*@ claim f *)", "B.f@1 x"),
        ("let f y = 1 open B (*@ claim f *)", "B.f@1 x"),
        ("let f y = 1 (*@ claim f *) open B", "f@2 y"),
        ("let f y = 1 module M = struct open B end (*@ claim f *)", "f@2 y"),
        ("module A = struct module B = struct let f y = 1 end end open A (*@ claim B.f *)", "A.B.f@2 y"),
        ("module A = struct module B = struct let f y = 1 (*@ claim B.f *) end end", "B.f@1 x"),
        ("module A = struct module M = struct let f y = 1 (*@ claim M.f *) end end", "A.M.f@2 y"),
        ("module B = struct let f y = 1 (*@ claim B.f *) end", "B.f@2 y"),
        ("module _ = struct let f y = 1 (*@ claim _.f *) end", "_.f@2 y"),
        ("module rec B : sig end = struct let f y = 1 end (*@ claim B.f *)", "B.f@2 y"),
        ("module M = B (*@ claim M.f *)", "B.f@1 x"),
        ("module M : sig end = struct let f y = 1 end (*@ claim M.f *)", "M.f@2 y"),
        ("module F (X : sig end) = struct let f y = 1 end (*@ claim F.f *)", "F.f@2 y"),
        ("module List = struct let ( + ) y = y (*@ claim List.( + ) *) end", "List.( + )@2 y"),
    ];
    for (text, expected) in cases {
        assert_eq!(claims(&format!("module B = struct let f x = 9 end\n{text}")), [expected], "{text}");
    }
}

#[test]
fn a_function_that_its_module_does_not_give_out_under_its_name_is_numbered() {
    let text = "module B = struct let f x = 9 let ( + ) x = x end
                module M = struct let f x = 1 let ( + ) x = x let g x = x include B end
                let h x = 1
                open struct let h x = 2 let k x = 3 end";
    let expected = ["B.f@1 x", "B.( + )@1 x", "Mf_1@2 x", "M_1@2 x", "M.g@2 x", "h@3 x", "h_1@4 x", "k@4 x"];
    assert_eq!(claims(text), expected);
}

#[test]
fn a_claim_that_could_be_taken_for_one_on_another_function_is_told_so() {
    let texts = [
        "let length x = 1 open List (*@ claim length *)",
        "let f x = 1 module M : sig val f : int -> int (*@ claim f *) end = struct let f x = x end",
        "let f x = 1 module M = F (struct let f x = 2 (*@ claim f *) end)",
        "let f x = 1 module B = struct let f x = ref x end open B (*@ claim f *)",
        "module B = struct let f x = 9 end module M : sig end = struct let f x = 1 include B end (*@ claim M.f *)",
        "let f x = 1 open F (X) (*@ claim f *)",
        "let f x = 1 include F (X)",
        "module M = struct let f x = 1 end open F (X) (*@ claim M.f *)",
        "module M = struct let f x = 1 end module M = Other (*@ claim M.f *)",
        "module M = struct let f x = 1 end module N = struct module M = F (X) (*@ claim M.f *) end",
        "module M = struct let f x = 1 end module F (M : S) = struct (*@ claim M.f *) end",
    ];
    insta::assert_snapshot!(transcript(&texts));
}

#[test]
fn measures_are_variables_that_bear_their_text() {
    let text = "type r = { n : int; rows : int list list }
                let f keep { n; rows } size = n + size, List.filter keep rows
                (*@ claim f p q size where q.1 > 0
                    : result.1 = q.1 + size, size(result.2) <= size( q ), calls(p) <= len(q.2),
                      2^height(q.2) * maxlen(q.2) >= steps, ticks <= sum(i < q.1, if i = 0 then 1 else log2(i))
                    decreasing q.1*)";
    insta::assert_snapshot!(claims(text)[0].replace(" :", "\n:"));
    let measures: Vec<_> = program(text).contracts[0].measures.keys().map(ToString::to_string).collect();
    let expected = "height(q.2) len(q.2) maxlen(q.2) q.1 result.1 size size(q) size(result.2)";
    assert_eq!(measures.join(" "), expected);
}

#[test]
fn mistakes_have_a_place_and_a_remedy() {
    let claims = [
        "f g n l : ticks < 3",
        "f g n l : ticks + 1 <= 3",
        "f g n l : ticks <= 1, ticks <= 2",
        "f g n : ticks <= 3",
        "f g n n",
        "f g result l",
        "ff",
        "later",
        "tick",
        "f g n l : result <= l",
        "f g n l : result <= len(n)",
        "f g n l : result <= maxlen(l)",
        "f g n l : result.1 = 0",
        "f g n l : result <= m",
        "f g n l : result <= lem(l)",
        "f g n l : result <= min(n)",
        "f g n l : calls(n) <= 1",
        "f g n l : ticks <= result",
        "f g n l where n",
        "f g n l : result <= n +",
        "f g n l : result <= sum(n < 3, n)",
        "f *) (*@ claim f",
    ];
    let said = |claim| {
        let head = "let tick _ = () let f g n l = tick 1; g n + n + List.length l\n";
        let text = transcript(&[&format!("{head}(*@ claim {claim} *)\nlet later x = x")]);
        text.replace(head, "").replace("let later x = x\n", "")
    };
    insta::assert_snapshot!(claims.map(said).concat() + &transcript(&["let f x = (*@ claim f *) x"]));
}
