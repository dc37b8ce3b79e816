(** Weakening and subsumption are admissible, and rule A holds for a list of argument types. *)

From Dlpcf Require Import Lists Linear Machine Index Types Rules Sums Subtyping.
Import ListNotations.

(** * A judgement at each type of a list *)

Definition judgement : Type := context -> nat -> ty -> Prop.

(** A judgement survives a larger context, a larger weight and a supertype. *)
Definition monotone (J : judgement) : Prop :=
  forall G W s G' W' s', J G W s -> subcontext G' G -> W <= W' -> subtype s s' -> J G' W' s'.

(** [J] holds at each member of [A]. The contexts add up to [G], and the weights, with 1 more for
    each member, to [W]. *)
Inductive each (J : judgement) : context -> nat -> modal -> Prop :=
| each_nil G W : each J G W []
| each_cons G D E K H W s A :
    J G K s -> each J D H A -> subcontext E (join G D) -> 1 + K + H <= W -> each J E W (s :: A).

Lemma each_weaken J G W A G' W' : each J G W A -> subcontext G' G -> W <= W' -> each J G' W' A.
Proof. destruct 1; econstructor; eauto using subcontext_trans; arith. Qed.

Lemma each_one (J : judgement) G W s : J G W s -> each J G (1 + W) [s].
Proof.
  intros H. apply (each_cons J G empty G W 0); [exact H | constructor | | arith].
  apply subcontext_eq. intros x. symmetry. apply app_nil_r.
Qed.

Lemma each_app J G K A D H B : each J G K A -> each J D H B -> each J (join G D) (K + H) (A ++ B).
Proof.
  induction 1 as [|G1 G2 G K1 K2 K s A Hs _ IH Hsub Hle]; intros HB; simpl.
  - eapply each_weaken; [exact HB | | arith]. intros x. apply submodal_app_r, submodal_refl.
  - econstructor; [exact Hs | exact (IH HB) | | arith].
    intros x. unfold join. rewrite app_assoc. apply submodal_app; [apply Hsub | apply submodal_refl].
Qed.

Lemma each_family (J : judgement) n D K s :
  (forall a, a < n -> J (D a) (K a) (s a)) -> each J (joins n D) (n + sum n K) (family n s).
Proof.
  induction n; intros H; simpl; [constructor|].
  eapply each_weaken; [apply each_app; [apply IHn | apply each_one, H]; auto | apply subcontext_refl | arith].
Qed.

Lemma each_members J G W A :
  each J G W A ->
  exists D K, (forall a, a < length A -> J (D a) (K a) (member A a)) /\
              subcontext G (joins (length A) D) /\ length A + sum (length A) K <= W.
Proof.
  induction 1 as [|G1 G2 G K1 K2 W s A Hs _ (D & K & HA & HG & HW) Hsub Hle].
  - exists (fun _ => empty), (fun _ => 0). simpl. repeat split; [arith | apply subcontext_empty | arith].
  - exists (fun a => match a with 0 => G1 | S a => D a end), (fun a => match a with 0 => K1 | S a => K a end).
    cbn [length]. repeat split.
    + intros [|a] Ha; [exact Hs | apply HA; arith].
    + eapply subcontext_trans; [exact Hsub|]. intros x. rewrite joins_first.
      apply submodal_app; [apply submodal_refl | apply HG].
    + rewrite sum_first. change (fun i => K i) with K. arith.
Qed.

Lemma each_pick J s A A' G W :
  pick s A A' -> each J G W A ->
  exists G1 G2 K H, J G1 K s /\ each J G2 H A' /\ subcontext G (join G1 G2) /\ 1 + K + H <= W.
Proof.
  intros P; revert G W; induction P as [|y A A' _ IH]; intros G W HA;
    inversion HA as [|G0 D ? K0 H0 ? ? ? Hy Hrest Hsub Hle]; subst; [eauto 8|].
  destruct (IH _ _ Hrest) as (G1 & G2 & K & H & Hs & HA' & Hsub' & Hle').
  exists G1, (join G0 G2), K, (1 + K0 + H). repeat split; [exact Hs | | | arith].
  - econstructor; eauto using subcontext_refl.
  - eapply subcontext_trans; [exact Hsub|]. intros x. unfold join.
    eapply submodal_trans; [apply submodal_app; [apply submodal_refl | apply Hsub']|]. unfold join.
    rewrite !app_assoc. apply submodal_app; [apply submodal_comm | apply submodal_refl].
Qed.

Lemma each_submodal J A B G W : monotone J -> submodal A B -> each J G W A -> each J G W B.
Proof.
  intros HJ H; revert G W; induction H as [|s A rest t B P Hst _ IH]; intros G W HA; [constructor|].
  destruct (each_pick _ _ _ _ _ _ P HA) as (G1 & G2 & K & H & Hs & Hrest & Hsub & Hle).
  econstructor; [eapply HJ; [exact Hs | apply subcontext_refl | apply le_n | exact Hst] | eauto..].
Qed.

(** * Weakening *)

Lemma typed_weaken G W t s G' W' s' :
  typed G W t s -> subcontext G' G -> W <= W' -> subtype s s' -> typed G' W' t s'.
Proof.
  intros H; revert G' W' s'; induction H; intros G' W' s' HG HW Hs.
  - apply typed_V. eapply submodal_trans; [apply HG|]. eauto using submodal_trans, submodal_one.
  - inversion Hs; subst. apply typed_L. auto using subcontext_extend.
  - eapply typed_A with (I := I) (s := s) (G := G) (J := J) (K := K); [| eassumption | | arith].
    + apply IHtyped; [apply subcontext_refl | arith | constructor; [apply submodal_refl | exact Hs]].
    + eauto using subcontext_trans.
  - inversion Hs; subst. eapply typed_S; eauto using subtype_refl, subtype_trans.
  - inversion Hs; subst. eapply typed_P; eauto using subtype_refl, subtype_trans.
  - inversion Hs; subst. apply typed_N; arith.
  - eapply typed_F with (D := D) (H := H); [eassumption | | | |];
      eauto using subcontext_refl, subcontext_trans; arith.
  - eapply typed_R with (L := L) (M := M) (K := K); eauto using subtype_trans, subcontext_trans; arith.
Qed.

(** The typing judgement of one term. *)
Definition types (t : term) : judgement := fun G W s => typed G W t s.

Lemma types_monotone t : monotone (types t).
Proof. intros G W s G' W' s'. apply typed_weaken. Qed.

Lemma typed_subtype G W t s s' : typed G W t s -> subtype s s' -> typed G W t s'.
Proof. eauto using typed_weaken, subcontext_refl. Qed.

(** * Rules L and A on lists *)

Lemma typed_lam G W t A r : typed (extend A G) W t r -> typed G W (Lam t) (arrow A r).
Proof. intros H. apply typed_L. now rewrite family_member. Qed.

Lemma typed_app G D K H t u A r :
  typed G K t (arrow A r) -> each (types u) D H A -> typed (join G D) (K + H) (App t u) r.
Proof.
  intros Ht (Ds & Ks & Hu & HD & HW)%each_members.
  eapply typed_A; [exact Ht | exact Hu | | arith]. auto using subcontext_join, subcontext_refl.
Qed.
