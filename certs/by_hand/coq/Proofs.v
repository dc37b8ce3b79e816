(* Your proofs of the obligations that dlpcf left open. This file is yours: dlpcf adds stubs at
   its end, and never changes what is there. Keep each stub's name and statement.
   Run `make library` once before you open it in an editor. *)

From Coq Require Import BinNat Arith Lia.
From Dlpcf Require Import Index.

(* Induction on n alone fails. This more general fact goes through, two steps at a time. *)
Lemma fib_product (fib : nat -> nat) :
  fib 0 = 0 -> fib 1 = 1 -> (forall n, fib (S (S n)) = fib (S n) + fib n) ->
  forall a b, fib a * fib b <= fib (b + a).
Proof.
  intros zero one step a b.
  enough (fib a * fib b <= fib (b + a) /\ fib a * fib (S b) <= fib (S b + a)) by tauto.
  induction b as [|b [first second]]; cbn [Nat.add] in *.
  - rewrite zero, one. destruct a; rewrite ?step; lia.
  - rewrite !step. lia.
Qed.

(* fib.dlpcf, line 8, rule A: the weight
   ⊨ (fib(n)^2 + 5*fib(n))/2 <= 3*fib(2*n) *)
Lemma Fib_add__weight_db06 :
  forall fib : nat -> nat,
    (forall n : nat,
      fib n = (if n =? 0 then 0 else if n =? 1 then 1 else fib (n - 1) + fib (n - 2))) ->
    forall n : nat, (fib n ^ 2 + 5 * fib n) / 2 <= 3 * fib (2 * n).
Proof.
  intros fib equation n.
  assert (square : fib n * fib n <= fib (2 * n)).
  { replace (2 * n) with (n + n) by lia.
    apply fib_product; intros; rewrite equation; cbn; rewrite ?Nat.sub_0_r; reflexivity. }
  rewrite Nat.pow_2_r.
  pose proof (Nat.div_mod_eq (fib n * fib n + 5 * fib n) 2).
  assert (fib n <= fib n * fib n) by (destruct (fib n); lia).
  lia.
Qed.
