(** The machine's operations on integers are those of Coq's library. *)

From Coq Require Import ZArith Lia.
From Dlpcf Require Import Values.
Local Open Scope Z_scope.

Lemma diff_spec a b : diff a b = Z.of_nat a - Z.of_nat b.
Proof. unfold diff. destruct (a - b)%nat eqn:?, (b - a)%nat eqn:?; lia. Qed.

Lemma above_spec z : Z.of_nat (above z) = Z.max z 0.
Proof. destruct z; cbn [above]; lia. Qed.

Lemma below_spec z : Z.of_nat (below z) = Z.max (- z) 0.
Proof. destruct z; cbn [below]; lia. Qed.

Theorem plus_spec x y : on_integers Plus x y = Some (x + y).
Proof. cbn [on_integers]. f_equal. rewrite diff_spec, !Nat2Z.inj_add, !above_spec, !below_spec. lia. Qed.

Theorem minus_spec x y : on_integers Minus x y = Some (x - y).
Proof. cbn [on_integers]. f_equal. rewrite diff_spec, !Nat2Z.inj_add, !above_spec, !below_spec. lia. Qed.

Theorem times_spec x y : on_integers Times x y = Some (x * y).
Proof. cbn [on_integers]. f_equal. rewrite diff_spec. destruct x, y; cbn [above below]; lia. Qed.

(** The library's name for this differs between versions. *)
Local Lemma div_zero z : z / 0 = 0.
Proof. now destruct z. Qed.

Theorem quotient_spec x y : y <> 0 -> on_integers Quotient x y = Some (Z.quot x y).
Proof.
  intros Hy. cbn [on_integers]. f_equal.
  rewrite diff_spec, !Nat2Z.inj_add, !Nat2Z.inj_div, (Z.quot_div x y Hy).
  destruct x, y; cbn [above below Z.sgn Z.abs Z.of_nat]; rewrite ?positive_nat_Z, ?Zdiv_0_l, ?div_zero; lia.
Qed.

Theorem remainder_spec x y : y <> 0 -> on_integers Remainder x y = Some (Z.rem x y).
Proof.
  intros Hy. cbn [on_integers]. f_equal. rewrite diff_spec, !Nat2Z.inj_mod, (Z.rem_mod x y Hy).
  replace (Z.of_nat (above y + below y)) with (Z.abs y) by (destruct y; cbn [above below]; lia).
  destruct x; cbn [above below Z.sgn Z.abs Z.of_nat]; rewrite ?positive_nat_Z, ?Zmod_0_l; lia.
Qed.

Theorem order_spec x y : order (Integer x) (Integer y) = (x ?= y).
Proof.
  cbn [order]. pose proof (above_spec x). pose proof (below_spec x). pose proof (above_spec y). pose proof (below_spec y).
  destruct (Z.compare_spec x y); [apply Nat.compare_eq_iff | apply Nat.compare_lt_iff | apply Nat.compare_gt_iff]; lia.
Qed.
