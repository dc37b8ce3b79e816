(** The derived rules for numerals, conditionals, abstractions, applications and variables.

    In a certificate the environment, the stack and the term come down from the conclusion, and the
    type and the cost go up from the premises. *)

From Dlpcf Require Import Lists Numbers Linear Machine Index Types Rules Sums Subtyping Structural.
From Dlpcf Require Import Tally TallyFacts Judgement Branching.
Import ListNotations.

(** * To and from the paper's judgement *)

Theorem derivation {t r c W} : judge [] [] t r c -> amount (on_weight c) <= W -> typed empty W t r.
Proof.
  intros (G & A & Ht & HG & _) HW. eapply typed_weaken; [exact Ht | | exact HW | apply subtype_refl].
  apply subcontext_eq. intros x. symmetry. apply HG.
Qed.

Lemma rule_Lemma {env t r W} : typed empty W t r -> judge env [] t r (of_weight W).
Proof. intros H. exists empty, empty. auto using covered_empty. Qed.

(** * Numbers *)

Lemma rule_N {env} n : judge env [] (Num n) (Nat n n) (Cost Zero Zero Zero).
Proof. exists empty, empty. repeat split; [now constructor | apply covered_empty]. Qed.

Lemma rule_S {env t I J c} : judge env [] t (Nat I J) c -> judge env [] (Succ t) (Nat (I + 1) (J + 1)) c.
Proof. intros (G & A & Ht & H). exists G, A. split; [exact (typed_S _ _ _ _ _ _ _ Ht (subtype_refl _)) | exact H]. Qed.

Lemma rule_P {env t I J c} : judge env [] t (Nat I J) c -> judge env [] (Pred t) (Nat (I - 1) (J - 1)) c.
Proof. intros (G & A & Ht & H). exists G, A. split; [exact (typed_P _ _ _ _ _ _ _ Ht (subtype_refl _)) | exact H]. Qed.

Lemma rule_Within {env stack t I J c} K H :
  judge env stack t (Nat I J) c -> K <= I -> J <= H -> judge env stack t (Nat K H) c.
Proof.
  intros (G & A & Ht & Hc) HK HH. exists G, A. split; [|exact Hc].
  apply (typed_subtype _ _ _ _ _ Ht), arrows_subtype; [apply subcontext_refl | now constructor].
Qed.

Lemma rule_Equal {env stack t I c} K : judge env stack t (Nat I I) c -> I = K -> judge env stack t (Nat K K) c.
Proof. now intros H <-. Qed.

(** * Conditionals *)

Lemma judge_if (P : Prop) env stack t r c :
  P \/ ~ P -> (P -> judge env stack t r c) ->
  exists G A, P -> typed G (amount (on_weight c)) t (arrows (length stack) A r) /\
                   covered env G (on_env c) /\ covered stack A (on_stack c).
Proof. intros [H | H] J; [destruct (J H) as (G & A & ?); eauto | exists empty, empty; tauto]. Qed.

Lemma rule_F {env stack t u v r tested zero succ} c :
  judge env [] t (Nat (lowest c) (highest c)) tested ->
  (lowest c = 0 -> judge env stack u r zero) ->
  (0 < highest c -> judge env stack v r succ) ->
  judge env stack (Ifz t u v) r (branched c env stack tested zero succ).
Proof.
  intros (G & ? & Ht & HG & _) Hzero Hsucc.
  apply judge_if in Hzero as (G0 & A0 & Hu); [|arith].
  destruct (judge_if (highest c <> 0) env stack v r succ) as (G1 & A1 & Hv); [arith | intros; apply Hsucc; arith |].
  destruct tested as [w e s], zero as [w0 e0 s0], succ as [w1 e1 s1]. cbn [on_weight on_env on_stack] in *.
  destruct (covered_branch c env G0 G1 e0 e1) as (D & HD & D0 & D1); [tauto.. |].
  destruct (covered_branch c stack A0 A1 s0 s1) as (A & HA & B0 & B1); [tauto.. |].
  exists (join G D), A. cbn [branched on_weight on_env on_stack]. repeat split.
  - rewrite amount_both, (amount_read (branch _ _ _ _)), read_branch, <- !amount_read.
    eapply typed_F; [exact Ht | | | apply subcontext_refl | apply le_n]; intros H.
    + assert (L : lowest c = 0) by arith.
      eapply typed_weaken; [apply (Hu L) | auto | | auto using arrows_subtype, subtype_refl].
      destruct c as [[]|[] []]; simpl in *; arith.
    + assert (L : highest c <> 0) by arith.
      eapply typed_weaken; [apply (Hv L) | auto | | auto using arrows_subtype, subtype_refl].
      destruct c as [[]|[] []]; simpl in *; arith.
  - now apply covered_join.
  - apply (covered_below _ _ _ _ HA). intros p j. rewrite read_both. arith.
Qed.

(** The branches give different numbers. *)
Lemma rule_F_Nat {env stack t u v K H K' H' tested zero succ} c :
  judge env [] t (Nat (lowest c) (highest c)) tested ->
  (lowest c = 0 -> judge env stack u (Nat K H) zero) ->
  (0 < highest c -> judge env stack v (Nat K' H') succ) ->
  judge env stack (Ifz t u v) (Nat (either c Nat.min K K') (either c Nat.max H H'))
        (branched c env stack tested zero succ).
Proof.
  intros Ht Hu Hv. apply rule_F; [exact Ht | intros L; apply (rule_Within _ _ (Hu L)) | intros L; apply (rule_Within _ _ (Hv L))];
    destruct c as [[]|[] []]; simpl in *; arith.
Qed.

(** * Abstractions *)

Lemma rule_L {env o stack t r c} : judge (o :: env) stack t r c -> judge env (o :: stack) (Lam t) r (abstracted c).
Proof.
  destruct c as [w e s]. intros (G & A & Ht & [H0 HG] & HA). exists (fun x => G (S x)), (extend (G 0) A).
  repeat split; try assumption. apply typed_lam.
  eapply typed_weaken; [exact Ht | apply subcontext_eq; now intros [|] | apply le_n | apply subtype_refl].
Qed.

(** * Variables *)

(** [o] offers a type that takes [stack], at the cost [m], to [r]. *)
Definition supplies (o : offer) (stack : list offer) (r : ty) (detail m : tally) : Prop :=
  exists A, offers o (arrows (length stack) A r) detail /\ covered stack A m.

Lemma rule_V {env stack r detail m} x :
  supplies (offer_at x env) stack r detail m ->
  judge env stack (Var x) r (Cost Zero (placed_at x (Pair Once detail)) m).
Proof.
  intros (A & Ho & HA). exists (single x [arrows (length stack) A r]), A. repeat split; [| | exact HA].
  - apply typed_V. rewrite single_here. apply submodal_refl.
  - now apply covered_single, bought_one.
Qed.

Lemma use_only {s} : supplies (Only s) [] s Zero Zero.
Proof. now exists empty. Qed.

Lemma use_member {f} k : supplies (Members f) [] (f k) (one_member k) Zero.
Proof. exists empty. split; [|now intros x]. exists k. simpl. now rewrite eqb_refl. Qed.

(** A term has any of its types at the price of what it spends. *)
Definition price_of (env : list offer) (t : term) (s : ty) (detail : tally) : Prop :=
  exists G, typed G (amount (first detail)) t s /\ covered env G (second detail).

(** [price] asks no more than [t] spends in [env]. Naming [price] keeps environments small. *)
Definition stands_for (price : ty -> tally -> Prop) (env : list offer) (t : term) : Prop :=
  forall s detail, price_of env t s detail -> price s detail.

Lemma use_closure {price env t stack r c} :
  stands_for price env t -> judge env stack t r c ->
  supplies (Priced price) stack r (Pair (on_weight c) (on_env c)) (on_stack c).
Proof. intros H (G & A & Ht & HG & HA). exists A. split; [apply H; now exists G | exact HA]. Qed.

(** * Applications *)

Lemma judge_app {env o stack t u r c} w' e' :
  judge env (o :: stack) t r c ->
  (forall A, bought o A (first (on_stack c)) -> exists D, each (types u) D (amount w') A /\ covered env D e') ->
  judge env stack (App t u) r (Cost (both (on_weight c) w') (both (on_env c) e') (second (on_stack c))).
Proof.
  intros (G & A & Ht & HG & [H0 HA]) Hu. destruct (Hu _ H0) as (D & HuD & HD).
  exists (join G D), (fun x => A (S x)). repeat split; [| now apply covered_join | exact HA].
  cbn [on_weight]. rewrite amount_both. exact (typed_app _ _ _ _ _ _ _ _ Ht HuD).
Qed.

Lemma bought_closure env t A u :
  bought (Priced (price_of env t)) A u ->
  exists D, each (types t) D (amount (both (first u) (first (second u)))) A /\ covered env D (second (second u)).
Proof.
  induction 1 as [|s d A rest u (G & Ht & HG) _ (D & IH & HD) H].
  - exists empty. split; [constructor | apply covered_empty].
  - exists (join G D). split.
    + econstructor; [exact Ht | exact IH | apply subcontext_refl |]. rewrite !amount_both.
      pose proof (H [false] 0) as H1. pose proof (H [true; false] 0) as H2. rewrite read_both in H1, H2.
      unfold amount. simpl in *. arith.
    + apply (covered_add _ _ _ _ _ _ HG HD). intros p j. specialize (H (true :: true :: p) j).
      now rewrite read_both in H.
Qed.

(** The argument is typed wherever it is used. *)
Lemma rule_A_closure {env stack t u r c} :
  (forall price, stands_for price env u -> judge env (Priced price :: stack) t r c) ->
  judge env stack (App t u) r (applied_to_closure c).
Proof.
  destruct c as [w e s]. intros H. apply (judge_app _ _ (H (price_of env u) (fun _ _ H => H))).
  intros A. apply bought_closure.
Qed.

(** The argument has one type. *)
Lemma rule_A {env stack t u r c argument} s :
  judge env (Only s :: stack) t r c -> (0 < amount (uses c) -> judge env [] u s argument) ->
  judge env stack (App t u) r (applied_to_typed c argument).
Proof.
  destruct c as [w e m], argument as [w' e' m']. unfold uses. intros Ht Hu. apply (judge_app _ _ Ht).
  cbn [on_stack] in *. intros A HA. rewrite (bought_only _ _ _ HA). apply bought_length in HA.
  destruct (length A) as [|n]; [exists empty; split; [constructor | apply covered_empty]|].
  destruct Hu as (D & ? & Hu & HD & _); [arith|]. cbn [on_weight on_env] in *.
  exists (joins (S n) (fun _ => D)). split.
  - eapply each_weaken; [apply (each_family _ _ (fun _ => D) (fun _ => amount w')); intros; exact Hu | apply subcontext_refl |].
    rewrite sum_const, amount_times, amount_both. change (amount Once) with 1.
    apply (mul_le_mono_r _ _ (1 + amount w')) in HA. arith.
  - apply (covered_below _ _ (scale (S n) e')).
    + clear HA. induction (S n) as [|k IH]; [apply covered_empty|].
      apply (covered_add _ _ _ _ _ _ IH HD). intros p j. rewrite !read_scale. arith.
    + intros p j. rewrite read_scale, read_times. now apply mul_le_mono_r.
Qed.

(** The argument is never used. *)
Lemma rule_A_unused {env stack t u r c} s :
  judge env (Only s :: stack) t r c -> amount (uses c) = 0 -> judge env stack (App t u) r (applied_to_unused c).
Proof.
  destruct c as [w e m]. unfold uses. intros Ht Hu. eapply judge_below; [apply (judge_app Zero Zero Ht)|].
  - intros [|] HA%bought_length; [|simpl in *; arith]. exists empty. split; [constructor | apply covered_empty].
  - destruct w, e; apply below_refl.
Qed.

(** The argument is a variable, and passes its offer on. *)
Lemma rule_A_variable {env o stack t r c} x :
  offer_at x env = o -> judge env (o :: stack) t r c ->
  judge env stack (App t (Var x)) r (applied_to_variable c x).
Proof.
  destruct c as [w e m]. intros <- Ht. apply (judge_app _ _ Ht). cbn [on_stack]. intros A HA.
  exists (single x A). split; [|now apply covered_single].
  apply (each_weaken _ (single x A) (length A)); [| apply subcontext_refl | exact (bought_length _ _ _ HA)].
  clear. induction A as [|s A IH]; [constructor|].
  apply (each_cons _ (single x [s]) (single x A) _ 0 (length A)); [| exact IH | | apply le_n].
  - apply typed_V. rewrite single_here. apply submodal_refl.
  - apply subcontext_eq, (single_app x [s]).
Qed.

(** Proofs of its first premise that make Coq look the offer up, and so keep [o] small. *)
Definition pass_only {s} : Only s = Only s := eq_refl.
Definition pass_members {f} : Members f = Members f := eq_refl.
Definition pass_priced {price} : Priced price = Priced price := eq_refl.

Arguments derivation {t r c W} & _ _.
Arguments rule_S {env t I J c} & _.
Arguments rule_P {env t I J c} & _.
Arguments rule_Within {env stack t I J c} K H & _ _ _.
Arguments rule_Equal {env stack t I c} K & _ _.
Arguments rule_F {env stack t u v r tested zero succ} c & _ _ _.
Arguments rule_F_Nat {env stack t u v K H K' H' tested zero succ} c & _ _ _.
Arguments rule_L {env o stack t r c} & _.
Arguments rule_V {env stack r detail m} x & _.
Arguments use_closure {price env t stack r c} _ & _.
Arguments rule_A_closure {env stack t u r c} & _.
Arguments rule_A {env stack t u r c argument} s & _ _.
Arguments rule_A_unused {env stack t u r c} s & _ _.
Arguments rule_A_variable {env o stack t r c} x & _ _.
