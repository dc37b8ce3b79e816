(** Soundness for steps and ticks, and the ways to restate a last theorem with other figures. *)

From Dlpcf Require Import Lists Numbers Linear Machine Index Types Rules Models Steps Soundness.
Import ListNotations.

Theorem applied_costs_between {W S T t U low high r} n :
  low <= n -> n <= high -> typed_costs t (Arrow U (fun _ => Nat low high) r) W S T ->
  typed_costs (App t (Num n)) r (W + U) (S + U + 1) T.
Proof.
  intros Hlow Hhigh (HW & HS & HT). split; [exact (applied_between n Hlow Hhigh HW)|].
  split; [apply (applied_in n Hlow Hhigh HS) | apply (applied_in n Hlow Hhigh HT)]; cbn; arith.
Qed.

Theorem applied_costs {W S T t U n r} :
  typed_costs t (Arrow U (fun _ => Nat n n) r) W S T -> typed_costs (App t (Num n)) r (W + U) (S + U + 1) T.
Proof. exact (applied_costs_between n (le_n n) (le_n n)). Qed.

Lemma spends_in {m model W t low high bound} :
  typed_in m empty W t (Nat low high) -> W <= bound ->
  (forall c, by_name c = true -> transition_cost m c = model c) -> spends model t bound.
Proof.
  intros (n & steps & spent & Hrun & _ & ?)%soundness_in ? E.
  destruct (by_name_reaches _ _ _ _ _ _ E Hrun) as [env ?]. exists n, env, spent. split; [assumption | arith].
Qed.

Theorem steps_soundness {W S T t low high bound} :
  typed_costs t (Nat low high) W S T -> S <= bound -> spends one_step t bound.
Proof. intros (_ & H & _) HS. apply (spends_in H HS). intros [[]] E; (reflexivity || discriminate E). Qed.

Theorem ticks_soundness {W S T t low high bound} :
  typed_costs t (Nat low high) W S T -> T <= bound -> spends ticked t bound.
Proof. intros (_ & _ & H) HT. apply (spends_in H HT). intros [[]] E; (reflexivity || discriminate E || apply add_0_r). Qed.

Theorem steps_of_evaluates {t low high W bound} n :
  evaluates t low high W -> size t = n -> n * (W + 1) <= bound -> spends one_step t bound.
Proof.
  intros (value & steps & lookups & Hrun & _ & _ & Hsteps) <- Hbound.
  assert (H : exists env, reaches one_step (Config t [] []) (Config (Num value) env []) steps).
  { clear -Hrun. induction Hrun as [n env|c c' ? ? ? E _ [env IH]]; exists env; [constructor|].
    exact (reaches_step one_step _ _ _ _ E IH). }
  destruct H as [env H]. exists value, env, steps. split; [exact H | exact (le_trans _ _ _ Hsteps Hbound)].
Qed.

Theorem spends_le {model t W bound} : spends model t W -> W <= bound -> spends model t bound.
Proof. intros (n & env & spent & ? & ?) ?. exists n, env, spent. split; [assumption | arith]. Qed.

Theorem evaluates_le {t low high W low' high' W'} :
  evaluates t low high W -> low' <= low -> high <= high' -> W <= W' -> evaluates t low' high' W'.
Proof.
  intros (n & steps & lookups & ? & [? ?] & ? & Hsteps) ? ? ?. exists n, steps, lookups.
  repeat split; [assumption | eauto 3 using le_trans .. |]. apply (le_trans _ _ _ Hsteps), mul_le_mono_l. arith.
Qed.
