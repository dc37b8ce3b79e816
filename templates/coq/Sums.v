(** Facts about bounded sums. *)

From Dlpcf Require Import Numbers Linear Index.

Lemma sum_le n f g : (forall i, i < n -> f i <= g i) -> sum n f <= sum n g.
Proof.
  induction n; intros H; simpl; [arith|].
  apply add_le_mono; [apply IHn; intros|]; apply H; arith.
Qed.

Lemma sum_ext n f g : (forall i, i < n -> f i = g i) -> sum n f = sum n g.
Proof. intros H; apply le_antisymm; apply sum_le; intros i Hi; rewrite (H i Hi); arith. Qed.

Lemma sum_const n c : sum n (fun _ => c) = n * c.
Proof. induction n; simpl; arith. Qed.

Lemma sum_split n m f : sum (n + m) f = sum n f + sum m (fun i => f (n + i)).
Proof. induction m; [rewrite add_0_r | rewrite add_succ_r]; simpl; arith. Qed.

Lemma sum_first n f : sum (S n) f = f 0 + sum n (fun i => f (S i)).
Proof. exact (sum_split 1 n f). Qed.

Lemma sum_longer n m f : n <= m -> sum n f <= sum m f.
Proof. induction 1; simpl; arith. Qed.
