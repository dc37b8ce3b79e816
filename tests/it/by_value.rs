//! OCaml files, from the source to the kernel's verdict.

use crate::sandbox::{Sandbox, verify_checkout, with_each_prover};
use serde_json::json;

const MARKER: &str = "external tick : int -> unit = \"%ignore\"\n";

fn all_are_certified(pattern: &str, prover: &str, count: usize) {
    let claims = verify_checkout(pattern, prover).named_claims();
    let others: Vec<_> = claims.iter().filter(|(_, claim)| claim["status"] != "certified").collect();
    assert_eq!((claims.len(), others), (count, vec![]));
}

fn true_claims_are_certified(prover: &str) {
    all_are_certified("tests/corpus/ocaml/true", prover, 13);
}

fn inferred_claims_are_certified(prover: &str) {
    all_are_certified("tests/corpus/ocaml/programs/*/*.ml", prover, 80);
}

fn every_rule_and_kind_of_type_is_certified(prover: &str) {
    all_are_certified("tests/ocaml/*.ml", prover, 35);
}

fn the_wider_search_is_certified(prover: &str) {
    let claims = verify_checkout("tests/ocaml/wider/*.ml", prover).exits(0).named_claims();
    let growths = claims.iter().map(|(name, claim)| {
        let [ticks, steps] = ["ticks", "steps"].map(|cost| &claim["costs"][cost]["growth"]);
        format!("{name}: {} {}\n", ticks.as_str().unwrap(), steps.as_str().unwrap())
    });
    let expected = "\
pivots/two_filters: len(l)^2 len(l)^2
pivots/three_filters: len(l)^2 len(l)^2
pivots/by_middle: len(l)^2 len(l)^2
pivots/selection: len(l)^2 len(l)^2
pivots/distinct: len(l)^2 len(l)^2
searches/depth_first: size(t) size(t)
searches/breadth_first: size(t) size(t)
searches/in_turns: size(l) len(l)*size(l)
searches/zero_sums: len(l)^3 len(l)^3
searches/common: 2^(len(a) + len(b)) 2^(len(a) + len(b))
searches/is_prime: n n
searches/push_not: size(t) size(t)
searches/orderings: len(l)*fact(len(l)) len(l)^2*fact(len(l))
splits/by_accumulators: len(l)*log2(len(l)) len(l)*log2(len(l))
splits/by_length: len(l)*log2(len(l)) len(l)*log2(len(l))
splits/by_flag: len(l)*log2(len(l)) len(l)*log2(len(l))
splits/by_position: len(l)*log2(len(l)) len(l)*log2(len(l))
splits/by_library: len(l)*log2(len(l)) len(l)*log2(len(l))
";
    assert_eq!(growths.collect::<String>(), expected);
}

#[test]
fn a_where_that_no_value_of_the_type_meets_is_a_warning() {
    let cases = [
        ("int list", "len(x) > size(x)", "len(x) = size(x), height(x) = 9"),
        ("int list", "len(x) < height(x)", "size(x) = 0"),
        ("int list list", "len(x) = 0, maxlen(x) > 0", "len(x) = 1, maxlen(x) = 7, size(x) = 8"),
        ("int list list", "len(x) = 2, maxlen(x) = 3, size(x) = 9", "len(x) = 2, maxlen(x) = 3, size(x) = 8"),
        ("t", "height(x) > size(x)", "height(x) = size(x), size(x) > 1000"),
        ("t", "height(x) = 2, size(x) = 4", "height(x) = 2, size(x) = 3"),
        ("t list", "len(x) = 0, size(x) = 1", "len(x) = 1, size(x) = 100"),
        ("t * t", "height(x) = 1, size(x) = 3", "height(x) = 1, size(x) = 2"),
        ("int * t", "height(x.2) = 0, size(x.2) = 1", "height(x.2) = 1, size(x) = 1"),
    ];
    for (ty, never, sometimes) in cases {
        for (conditions, code) in [(never, 2), (sometimes, 0)] {
            let text =
                format!("type t = L | N of t * t let f (x : {ty}) = 0 (*@ claim f x where {conditions} *)");
            let ran = Sandbox::new(&[("a.ml", &text)]).run("check a.ml --deny-warnings").exits(code);
            ran.says(if code == 2 { "cannot be met" } else { "unverified" });
        }
    }
}

#[test]
fn filters_that_overlap_get_no_polynomial_bound() {
    let text = "let rec sort = function [] -> [] | p :: l -> tick 1;
                  sort (List.filter (fun x -> x <= p) l) @ sort (List.filter (fun x -> x >= p) l)
                (*@ claim sort l : ticks <= len(l)^2 *)";
    let sandbox = Sandbox::new(&[("a.ml", &format!("{MARKER}{text}"))]);
    assert_eq!(sandbox.run("check a.ml --json").exits(1).statuses(), ["refuted"]);
}

#[test]
fn what_the_wider_search_proves_renames_nothing_of_the_other_claims() {
    let text = "type 'a t = L | N of 'a t * 'a * 'a t
                let rec wide = function [] -> L | p :: l ->
                  let low = List.filter (fun x -> x < p) l in
                  N (wide (low @ []), p, wide (List.filter (fun x -> x > p) l))
                let usual a b = N (L, a @ b, L)";
    let [before, after] = ["", "(*@ claim wide l : steps <= 200*len(l)^2 + 200 *)"].map(|claim| {
        let sandbox = Sandbox::new(&[("a.ml", &format!("{text}\n{claim} (*@ claim usual a b *)"))]);
        sandbox.run("export a.ml -o out").exits(0);
        sandbox.read("out/Certs/A/Statements.v") + &sandbox.read("out/Certs/A/Derivations.v")
    });
    let declared =
        |line: &&str| ["Lemma", "Theorem", "Inductive", "| "].iter().any(|it| line.starts_with(it));
    let lost: Vec<_> = before.lines().filter(declared).filter(|line| !after.contains(line)).collect();
    assert!(before.contains("Lemma body_") && after.contains("Lemma wider_") && lost.is_empty(), "{lost:?}");
}

with_each_prover!(
    the_wider_search_is_certified,
    true_claims_are_certified,
    inferred_claims_are_certified,
    every_rule_and_kind_of_type_is_certified
);

#[test]
fn no_false_claim_is_certified() {
    let claims = verify_checkout("tests/corpus/ocaml/false", "coq").named_claims();
    let unrefuted = claims.iter().filter(|(_, claim)| claim["status"] != "refuted");
    let unrefuted: Vec<_> =
        unrefuted.map(|(name, claim)| (name.as_str(), claim["status"].as_str().unwrap())).collect();
    assert_eq!((claims.len(), unrefuted), (14, vec![("never_stops/go", "open")]));
    let (_, negative) = claims.iter().find(|(name, _)| name == "negative_element/go").unwrap();
    assert_eq!(negative["counterexample"], json!({"l": "[-1]"}));
}

#[test]
fn a_function_that_diverges_or_explodes_is_open_and_the_rest_is_certified() {
    let source = "
let rec spin n = spin (n + 1)
let rec ack m n = if m = 0 then n + 1 else if n = 0 then ack (m - 1) 1 else ack (m - 1) (ack m (n - 1))
let rec down n = if n > 0 then (tick 1; down (n - 1))
let each l = List.iter down l
let apply_to_succ f = f (fun x -> x + 1)
let twice n = down n; down n
";
    let sandbox = Sandbox::new(&[("a.ml", &format!("{MARKER}{source}"))]);
    let ran = sandbox.run("verify a.ml --json").exits(3);
    assert_eq!(ran.statuses(), ["open", "open", "certified", "open", "open", "certified"]);
    let claims = ran.claims();
    let reason = |claim: usize| claims[claim]["reason"]["message"].as_str().unwrap();
    assert!(reason(0).starts_with("`spin` is not shown to stop"), "{}", reason(0));
    assert!(reason(3).contains("may depend on an integer that no measure speaks of"), "{}", reason(3));
    assert!(reason(4).ends_with("a function parameter takes a function itself"), "{}", reason(4));
    assert_eq!(claims[5]["costs"]["ticks"], json!({"bound": "2*n", "growth": "n", "factor": 2}));
    assert_eq!((&claims[5]["parameters"], &claims[5]["may_raise"]), (&json!(["n"]), &json!(false)));
}

#[test]
fn the_search_that_gets_furthest_gives_the_proof_or_the_reason() {
    let source = "
let rec cut n l =
  if n = 0 then ([], l) else match l with [] -> ([], []) | x :: r -> let a, b = cut (n - 1) r in (x :: a, b)
(*@ claim cut n l : len(result.1) + len(result.2) = len(l) *)
(*@ claim cut n l as longer : len(result.2) = len(l) *)
let rec digits n = if n < 10 then [ n ] else (n mod 10) :: digits (n / 10)
(*@ claim digits n : steps <= 40*log2(n) + 20 *)
type tree = Leaf | Node of tree * int * tree
let rec visit = function [] -> () | Leaf :: q -> visit q | Node (l, x, r) :: q -> tick x; visit (l :: r :: q)
(*@ claim visit *)
";
    let sandbox = Sandbox::new(&[("a.ml", &format!("{MARKER}{source}"))]);
    let ran = sandbox.run("verify a.ml --json").exits(1);
    assert_eq!(ran.statuses(), ["certified", "refuted", "certified", "open"]);
    let reason = &ran.claims()[3]["reason"]["message"];
    assert_eq!(reason, "the cost of `visit` may depend on an integer that no measure speaks of");
}

#[test]
fn the_report_is_source_that_ocaml_compiles() {
    let source = "
let half n = (* a \"quoted\" remark *) if n > 3 then failwith \"big\" else tick 1
(*@ claim half n : ticks <= 0 *)
let rec ( *+ ) a b = (* never
  stops *) ( *+ ) b \"a\"
(*@ claim ( *+ ) a b *)
";
    let sandbox = Sandbox::new(&[("a.ml", &format!("{MARKER}{source}"))]);
    sandbox
        .shell("\"$DLPCF\" check a.ml > report.ml; cat report.ml; ocaml report.ml")
        .exits(0)
        .says("refuted");
}

/// True, as no power of 2 is a multiple of 3, and beyond the solver.
const BEYOND: &str = "
let rec down n = if n > 0 then (tick 1; down (n - 1))
(*@ claim down n : ticks <= sum(k < n, 2^k % 3) *)
";

fn a_stub_is_proved_by_hand(prover: &str, file: &str, unfinished: &str, proof: &str) {
    let sandbox = Sandbox::new(&[("a.ml", &format!("{MARKER}{BEYOND}"))]);
    let verify = format!("verify a.ml -o out --json --prover {prover}");
    assert_eq!(sandbox.run(&verify).exits(3).statuses(), ["open"]);
    sandbox.edit(file, unfinished, proof);
    assert_eq!(sandbox.run(&verify).exits(0).statuses(), ["certified"]);
}

#[test]
fn an_open_condition_is_a_stub_in_coq() {
    let proof = "
  assert (K : forall k, 2 ^ k mod 3 = 1 \\/ 2 ^ k mod 3 = 2).
  { induction k as [|k IH]; [auto|].
    rewrite Nat.pow_succ_r', Nat.mul_mod by discriminate.
    destruct IH as [-> | ->]; auto. }
  assert (S : forall n, n <= sum n (fun k => 2 ^ k mod 3)).
  { induction n as [|n IH]; [constructor|]. cbn [sum]. destruct (K n); lia. }
  intros n c H. specialize (S n). lia.
Qed.";
    a_stub_is_proved_by_hand("coq", "out/Proofs.v", "Admitted.", proof);
}

#[test]
fn an_open_condition_is_a_stub_in_lean() {
    let proof = "have odd : ∀ k, 2 ^ k % 3 ≠ 0 := fun k => by induction k <;> omega
  have long : ∀ n, n ≤ sum n fun k => 2 ^ k % 3 := fun n => by
    induction n with
    | zero => omega
    | succ n ih => have := odd n; simp only [sum]; omega
  exact fun n c h => Nat.le_trans h (long n)";
    a_stub_is_proved_by_hand("lean", "out/Proofs.lean", "sorry", proof);
}
