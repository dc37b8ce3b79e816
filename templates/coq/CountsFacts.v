(** Each operation on counts does at every place what its name says. *)

From Dlpcf Require Import Lists Numbers Linear Index Sums Counts.
Import ListNotations.

Lemma read_zero p j : read_at Zero p j = 0.
Proof. induction p as [|[] p]; auto. Qed.

Lemma read_any f p j : read_at (Any f) p j = f p j.
Proof. revert f; induction p as [|[] p IH]; intros f; simpl; now rewrite ?IH. Qed.

Lemma read_zip f a b p j : f 0 0 = 0 -> read_at (zip f a b) p j = f (read_at a p j) (read_at b p j).
Proof.
  intros H. destruct a, b; cbn [zip]; try apply read_any; (destruct p as [|[] p]; [reflexivity|..]);
    exact (eq_trans (read_zero p j) (eq_sym (eq_trans (f_equal2 f (read_zero p j) (read_zero p j)) H))).
Qed.

Lemma read_both a b p j : read_at (both a b) p j = read_at a p j + read_at b p j.
Proof.
  revert b p; induction a; intros b p; [now rewrite read_zero | ..];
    (destruct b; cbn [both]; [rewrite read_zero; arith | try now apply read_zip ..]).
  destruct p as [|[] p]; simpl; auto.
Qed.

Lemma read_scale n t p j : read_at (scale n t) p j = n * read_at t p j.
Proof.
  revert p; induction t; intros p; cbn [scale]; [.. | now rewrite !read_any];
    destruct p as [|[] p]; simpl; rewrite ?read_zero; auto; arith.
Qed.

Lemma read_times t count p j : read_at (times t count) p j = amount count * read_at t p j.
Proof. destruct count; cbn [times]; try apply read_scale; [apply read_zero | simpl; arith]. Qed.

Lemma read_summed s n T p j :
  (forall k, shape (T k) = shape s) -> read_at (summed s n T) p j = sum n (fun k => read_at (T k) p j).
Proof.
  assert (Z : forall f, (forall k, f k = 0) -> 0 = sum n f).
  { intros f H. rewrite (sum_ext n f (fun _ => 0)), sum_const; auto. }
  revert T p; induction s; intros T p H; cbn [summed]; [.. | apply read_any];
    destruct p as [|[] p]; simpl; rewrite ?read_zero;
    first [apply Z | apply IHs1 | apply IHs2 | apply sum_ext]; intros k; intros; specialize (H k);
    destruct (T k); try discriminate H; first [reflexivity | apply read_zero | injection H; auto].
Qed.

Lemma read_branch c shared zero succ p j :
  read_at (branch c shared zero succ) p j = either c (merge shared) (read_at zero p j) (read_at succ p j).
Proof.
  assert (Z : either c (merge shared) 0 0 = 0) by (now destruct c as [[]|[] []], shared).
  revert succ p; induction zero; intros succ p; cbn [branch]; try now apply read_zip.
  - revert p; induction succ; intros p; cbn [branch_right]; try (now apply read_zip); [now rewrite read_zero|].
    destruct p as [|[] p]; simpl; auto.
  - destruct succ; try now apply read_zip.
    destruct c as [[]|[] []], shared; try (now apply read_zip); destruct p as [|[] p]; simpl; now rewrite ?read_zero.
  - destruct succ; try (now apply read_zip); destruct p as [|[] p]; simpl; auto.
Qed.

(** * Order *)

Lemma counts_le_refl a : counts_le a a.
Proof. now intros p j. Qed.

Lemma counts_le_trans a b c : counts_le a b -> counts_le b c -> counts_le a c.
Proof. intros H1 H2 p j. eapply le_trans; [apply H1 | apply H2]. Qed.

Lemma counts_le_first a b : counts_le a b -> counts_le (first a) (first b).
Proof. intros H p. exact (H (false :: p)). Qed.

Lemma counts_le_second a b : counts_le a b -> counts_le (second a) (second b).
Proof. intros H p. exact (H (true :: p)). Qed.

(** [a] and [b] together are at most [c]. *)
Definition adds (a b c : counts) : Prop := forall p j, read_at a p j + read_at b p j <= read_at c p j.

Lemma fits_le a b rest : fits a b rest -> counts_le a b /\ rest.
Proof.
  revert b rest; induction a; intros b rest H; simpl in H; try exact H.
  - split; [intros p j; rewrite read_zero; arith | exact H].
  - destruct b, H; (split; [|assumption]); intros [|[] p] j; cbn [read_at first second]; rewrite ?read_zero; (apply le_0_n || apply H).
  - destruct b, H; (split; [|assumption]); intros [|[] p] j; cbn [read_at first second]; rewrite ?read_zero; (apply le_0_n || apply H).
  - destruct H; (split; [|assumption]); intros [|[] p] j; cbn [read_at first second]; rewrite ?read_zero; (apply le_0_n || apply H).
  - apply IHa1 in H as [H1 [H2 ?]%IHa2]. split; [|assumption]. intros [|[] p] j; simpl; auto using le_0_n.
Qed.
