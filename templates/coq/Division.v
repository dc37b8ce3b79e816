(** Facts about division, divisibility and powers in [nat]. *)

From Dlpcf Require Import Numbers Linear Index.

Lemma divmod_spec d a : forall q u, u <= d ->
  let (q', u') := Nat.divmod a d q u in a + S d * q + u' = S d * q' + u /\ u' <= d.
Proof.
  induction a as [|a IH]; intros q u H; cbn [Nat.divmod]; [auto|].
  destruct u as [|u]; [specialize (IH (S q) d) | specialize (IH q u)]; destruct (Nat.divmod _ _ _ _); arith.
Qed.

Lemma div_mod_spec a d : a = S d * (a / S d) + a mod S d /\ a mod S d < S d.
Proof.
  generalize (divmod_spec d a 0 d (le_n _)). cbn [Nat.div Nat.modulo].
  destruct (Nat.divmod a d 0 d). cbn [fst snd]. arith.
Qed.

Lemma div_mod_eq a d : a = d * (a / d) + a mod d.
Proof. destruct d; [reflexivity | apply div_mod_spec]. Qed.

Lemma mod_upper_bound a d : d <> 0 -> a mod d < d.
Proof. destruct d; [intros []; reflexivity | intros _; apply div_mod_spec]. Qed.

Lemma quotient_le d q r q' r' : d * q + r <= d * q' + r' -> r' < d -> q <= q'.
Proof. intros H K. destruct (le_gt_cases q q') as [|L%(mul_le_mono_l _ _ d)]; arith. Qed.

Lemma div_unique a d q r : a = d * q + r -> r < d -> a / d = q.
Proof.
  intros E H. destruct d as [|d]; [arith|]. destruct (div_mod_spec a d) as [E' H'].
  apply le_antisymm; [apply (quotient_le (S d) _ (a mod S d) _ r) | apply (quotient_le (S d) _ r _ (a mod S d))]; arith.
Qed.

Lemma div_add_l a d b : d <> 0 -> (a * d + b) / d = a + b / d.
Proof.
  intros H. apply (div_unique _ _ _ (b mod d)); [|exact (mod_upper_bound _ _ H)]. generalize (div_mod_eq b d). arith.
Qed.

Lemma div_mul a d : d <> 0 -> a * d / d = a.
Proof. intros. apply (div_unique _ _ _ 0); arith. Qed.

Lemma div_monotone a b d : a <= b -> a / d <= b / d.
Proof.
  intros. destruct d as [|d]; [apply le_n|].
  apply (quotient_le (S d) _ (a mod S d) _ (b mod S d)); [rewrite <- !div_mod_eq; assumption | apply div_mod_spec].
Qed.

Definition divide (d a : nat) : Prop := exists k, a = k * d.

Lemma divide_0_r d : divide d 0.
Proof. now exists 0. Qed.

Lemma divide_factor_l d a : divide d (d * a).
Proof. exists a. apply mul_comm. Qed.

Lemma divide_mul_r d a b : divide d b -> divide d (a * b).
Proof. intros [k ->]. exists (a * k). apply mul_assoc. Qed.

Lemma divide_add_r d a b : divide d a -> divide d b -> divide d (a + b).
Proof. intros [k ->] [l ->]. exists (k + l). symmetry. apply mul_add_distr_r. Qed.

Lemma divide_add_cancel_r d a b : divide d a -> divide d (a + b) -> divide d b.
Proof.
  intros [k ->] [l E]. destruct (le_gt_cases k l) as [[gap ->]%le_exists | [gap ->]%le_exists]; [exists gap | exists 0]; arith.
Qed.

Lemma pow_1_l n : 1 ^ n = 1.
Proof. induction n; cbn [Nat.pow]; arith. Qed.

Lemma pow_add_r a m n : a ^ (m + n) = a ^ m * a ^ n.
Proof. induction m; cbn [Nat.pow Nat.add]; rewrite ?IHm; arith. Qed.

Lemma pow_mul_r a m n : a ^ (m * n) = (a ^ m) ^ n.
Proof. rewrite mul_comm. induction n; cbn [Nat.pow Nat.mul]; [|rewrite pow_add_r, IHn]; reflexivity. Qed.
