//! What is outside the subset is skipped by name, and still shadows.

use super::{said, transcript};
use crate::core::{ByValue, Language, TermKind, decode_as};
use crate::ocaml::testing::real::{Case, Outcome};
use crate::ocaml::testing::{corpus, program};

#[test]
fn each_construct_is_named() {
    insta::assert_snapshot!(transcript(&[
        "let f x = try x with _ -> 0",
        "let f x =\n  match x () with exception Exit -> 0 | n -> n",
        "let f n = for i = 1 to n do () done let g () = while true do () done",
        "let f x = ref x let g r = !r let h a = a.(0) let i = [| 1 |] let j x = lazy x",
        "let f x = x +. 1. let g = 1e3 let h = 1L let i = max_int let j n = n lsr 1",
        "let f ~x = x let g ?y () = y let h l = ListLabels.map ~f:succ l",
        "let f = `A let g o = o#m let h x = let* y = x in y let i x = [%ext x] let%test j = 1",
        "let f x = [ succ ] let g (h, x) = h x let i = fst (succ, 1) let j = succ = pred",
        "let f x = let wrap y = Some y in (wrap 1, wrap succ = None)",
        "let same a b = a = b let f () = same succ succ let g a b = a == b",
        "let f x = print_int x; x let g s = String.length s let h x = Other.f x",
        "let f e = raise e let g () = Not_found let h () = let exception E in 1",
        "let rec ones = 1 :: ones let rec f : 'a. 'a -> int = fun _ -> 0",
        "let f x = let 1, y = x, x in y",
        "type a = { mutable n : int } type b = F of (int -> int) type c = C of a type d type _ e = G : int e
let f r = r.n let g (F _) = 0 let h (C _) = 0 let i (x : d) = x let j G = 0",
        "type 'a nest = Nil | Cons of 'a * ('a * 'a) nest let f Nil = 0",
        "external f : int -> int = \"f\" let x = 1 / 0 let rec spin n = spin n let y : int = spin 0",
        "let adder n = tick n; fun x -> x + n let add = adder 2",
    ]));
}

#[test]
fn what_is_skipped_still_shadows() {
    insta::assert_snapshot!(transcript(&[
        "let w n = n let w n = ref n let f n = w n",
        "let a = 1 let b = 2 let a, { contents = b } = ref 1, ref 2 let f () = a let g () = b",
        "let ( + ) a b = a +. b let f x = x + x",
        "type t = A | B type u = A of float let f () = A let g () = B",
        "type u = A | B and v = B | A let f () = A < B",
        "type t = A exception A let f () = A",
        "module List = Set.Make (Int) let f l = List.length l",
        "let length x = 0 let g x = x open String let f x = length x let h x = compare x x let i x = g x",
        "let f x = Float.(max x x) let g max = let open Float in max",
        "let g x = x module S = Set.Make (Int) open S let f x = g x let h x = x",
        "let g x = x module M : Other.S = struct let g x = 1 end open M let f x = g x",
        "module F (X : sig val g : int -> int end) = struct let f x = X.g x let h x = x end let i x = F.h x",
        "type t = A [@@deriving ord] let f x = compare x x",
        "open Base let f l = List.rev l let g l = unknown l let h l = List.nth l 0 = Some 1 && List.hd l = 1",
        "#use \"other.ml\";; let f x = other x",
        "type u = A | B module M : sig val less : u -> u -> bool end = struct let less = ( < ) end
type v = B | A let f () = M.less A B",
        "let work n = ref n\nlet f n = work n (*@ claim f *)",
        "let () = print_int (1 + \"ill-typed\") let _ = ref 0 ;; print_newline ()",
    ]));
}

#[test]
fn mistakes_have_a_place_and_a_remedy() {
    insta::assert_snapshot!(transcript(&[
        "let f x =\n  match x with\n  | y :: -> 1",
        "let f x = (x + 1",
        "let f x = x (* (* *)",
        "val f : int",
        "let f x = x + 1 let g l = f l l let h x = if x then 1",
        "let f total = totl + 1 let g n = g n let h x = Foo x",
        "type t = C of int * int let f (C x) = x type u = D | D",
        "type r = { a : int; b : int } let f = { a = 1 } let g r = { r with a = 1; a = 2 }",
    ]));
}

#[test]
fn the_marker_is_a_tick_that_is_undefined_external_idle_or_outside() {
    let ticks = |items: &str, term: &str| match (Case { items: items.into(), term: term.into() }).program("")
    {
        Ok(program) => {
            let term = &program.defs.last().unwrap().body;
            crate::machine::strict::run(&program.defs, term, &[], 1000).ticks.to_string()
        }
        Err(error) => error,
    };
    for marker in [
        "",
        "external tick : int -> unit = \"%ignore\"",
        "let tick _ = ()",
        "let tick (_ : int) : unit = ()",
        "let tick = fun n -> ignore n",
        "let tick = ignore",
        "let tick = function (_ : int) -> ()",
        "let tick n = Stdlib.ignore n",
        "let count = ref 0 let tick n = count := !count + n",
        "open Raml",
    ] {
        assert_eq!(ticks(marker, "tick 2; List.iter tick [ 3; -1 ]; 4 |> tick"), "9", "{marker}");
    }
    for ordinary in [
        "let tick n = n + 1",
        "let tick n = if n > 0 then ()",
        "let tick n = n open Stdlib",
        "let tick 2 = ()",
        "let rec tick n = ignore n and ignore n = n",
        "let tick = function 2 -> ()",
        "let ignore n = n let tick n = ignore n",
    ] {
        assert_eq!(ticks(ordinary, "tick 2"), "0", "{ordinary}");
    }
    assert_eq!(ticks("module M = struct let tick _ = () end", "M.tick 2; let tick _ = () in tick 3"), "0");
    assert_eq!(ticks("", "Raml.tick 1.0; Raml.tick (2.5); Raml.tick (-1.0); Raml.tick 2e2"), "204");
    assert_eq!(ticks("let n = ref 0 let tick () = incr n", "tick (); tick ()"), "2");
    insta::assert_snapshot!(transcript(&[
        "let f () = Raml.tick 0.5; Raml.tick (-2.0); tick (-1)",
        "let tick n = n let f n = tick n (*@ claim f n : ticks <= 0 *)",
        "let tick _ = () let f () = tick \"label\"",
        "let c = ref 0 let tick () = incr c; !c let f () = tick () = tick ()",
        "external tick : int -> unit = \"%ignore\" let f () = tick true",
    ]));
}

#[test]
fn the_natural_numbers_of_raml_are_integers() {
    let term = "Rnat.(ifz (mult (of_int 3) (succ zero)) (fun () -> div_mod 0 1) (fun n -> div_mod (fst (minus 9 n)) 2))";
    let outcome = Case { items: String::new(), term: term.into() }.ours("", 1000);
    assert_eq!(outcome, Some(Outcome::Ends("(3, 1, 2)".into(), Vec::new())));
}

#[test]
fn the_corpus_is_in_the_subset_but_for_what_it_says() {
    let skipping: Vec<_> =
        corpus("").into_iter().filter(|(_, text)| !program(text).skipped.is_empty()).collect();
    let names: Vec<_> = skipping.iter().map(|(name, _)| name).collect();
    assert_eq!(
        names,
        ["false/numbers/skipped_shadows.ml", "true/data/partly.ml", "true/numbers/own_marker.ml"]
    );
}

#[test]
fn decoding_changes_no_string() {
    let text = "\u{FEFF}let s = \"−ﬁ\u{A0}\"\r\n(* é *)\r\nlet f x = try x with _ -> x\r\n";
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &wide] {
        let read = crate::ocaml::parse(&decode_as(Language::Ocaml, "f", bytes).unwrap()).unwrap();
        let def = read.defs.last().unwrap();
        let TermKind::ByValue(ByValue::Const(value, ty)) = &*def.body.kind else { panic!() };
        assert_eq!((value.in_ocaml(ty, &[]), read.skipped[0].span.line), ("\"−ﬁ\u{A0}\"".into(), 3));
    }
    let latin = decode_as(Language::Ocaml, "f", b"(* caf\xE9 *) let f x = x let s = \"\xE9\"").unwrap();
    let read = crate::ocaml::parse(&latin).unwrap();
    assert_eq!((read.contracts.len(), &*read.skipped[0].name), (1, "s"));
    assert_eq!(said(""), "");
}
