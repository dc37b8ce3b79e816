(** Weighted subject expansion, and relative completeness for programs, which follows from it. *)

From Dlpcf Require Import Lists Linear Machine Index Types Rules Subtyping Structural Unfolding.
From Dlpcf Require Import Meta.Configurations.
Import ListNotations.

Lemma config_of_parts t env stack G K H J W s r :
  typed G K t s -> env_typed env H G -> stack_typed r stack J s -> K + H + J <= W ->
  config_typed (Config t env stack) W r.
Proof. intros Ht Henv. apply config_intro. exact (closure_intro _ _ _ _ _ _ _ Ht Henv (le_n _)). Qed.

Lemma config_of_numeral n env stack J W r :
  stack_typed r stack J (Nat n n) -> J <= W -> config_typed (Config (Num n) env stack) W r.
Proof. apply (config_of_parts _ _ _ empty 0 0); [now constructor | apply env_unused]. Qed.

Lemma typed_numeral G W n s : typed G W (Num n) s -> subtype (Nat n n) s.
Proof. intros H. inversion H. now constructor. Qed.

Lemma typed_first G W t s : typed G W t s -> typed (extend (G 0) (later G)) W t s.
Proof.
  intros H. apply (typed_weaken _ _ _ _ _ _ _ H); [|apply le_n | apply subtype_refl].
  apply subcontext_eq. now intros [|x].
Qed.

(** Going back over a transition keeps the type. The weight grows by 1 at a lookup, and only there. *)
Theorem weighted_subject_expansion c c' W r :
  step c = Some c' -> config_typed c' W r -> config_typed c (looks_up c + W) r.
Proof.
  intros Hstep Hc'. inversion Hc' as [t' env' stack' W1 J ? s ? Hc Hstack HW]; subst.
  inversion Hc as [? ? G K H ? ? Ht Henv HW1]; subst.
  destruct c as [[x|n|t|t|t|t u|t u v|t] env stack]; cbn [step looks_up] in *.
  - destruct (nth_error env x) as [[t saved]|] eqn:Hx; [|discriminate]. injection Hstep as -> -> ->.
    destruct (env_single _ _ _ _ _ Hx Hc) as [D HD HDx].
    eapply (config_of_parts _ _ _ D 0); [| exact HD | exact Hstack | arith].
    apply typed_V. rewrite HDx. apply submodal_refl.
  - destruct stack as [|[| | |u v saved] stack]; [destruct n; discriminate.. | | |].
    + assert (Hn : Config (Num (n + 1)) env stack = Config t' env' stack') by (destruct n; congruence).
      injection Hn as <- <- <-. apply (config_of_numeral _ _ _ J); [|arith].
      exact (stack_succ _ _ _ _ _ (typed_numeral _ _ _ _ Ht) Hstack).
    + assert (Hn : Config (Num (n - 1)) env stack = Config t' env' stack') by (destruct n; congruence).
      injection Hn as <- <- <-. apply (config_of_numeral _ _ _ J); [|arith].
      exact (stack_pred _ _ _ _ _ (typed_numeral _ _ _ _ Ht) Hstack).
    + apply (config_of_numeral _ _ _ (W1 + J)); [|arith].
      destruct n; injection Hstep as -> -> ->; now apply (stack_ifz _ _ _ _ _ _ _ _ s).
  - injection Hstep as -> -> <-. inversion Hstack as [| |? ? n s' Hs Hrest| |]; subst.
    eapply (config_of_parts _ _ _ G K); [| exact Henv | exact Hrest | arith].
    exact (typed_subtype _ _ _ _ _ (typed_S _ _ _ _ _ _ _ Ht (subtype_refl _)) Hs).
  - injection Hstep as -> -> <-. inversion Hstack as [| | |? ? n s' Hs Hrest|]; subst.
    eapply (config_of_parts _ _ _ G K); [| exact Henv | exact Hrest | arith].
    exact (typed_subtype _ _ _ _ _ (typed_P _ _ _ _ _ _ _ Ht (subtype_refl _)) Hs).
  - destruct stack as [|[c| | |] stack]; try discriminate. injection Hstep as -> <- ->.
    inversion Henv as [|? ? H1 H2 ? Harg Hrest]; subst.
    apply (config_of_parts _ _ _ (later G) K H2 (H1 + J) _ (arrow (G 0) s)); [| exact Hrest | | arith].
    + now apply typed_lam, typed_first.
    + apply stack_arg; [now rewrite family_member | exact Hstack].
  - injection Hstep as -> -> <-. inversion Hstack as [|? ? J1 J2 I m s' Harg Hrest| | |]; subst.
    destruct (modal_each _ _ _ _ Harg) as (D & K' & [H' HD [Hu Hle]]).
    apply (config_of_parts _ _ _ (join G D) (K + K') (H + H') J2 _ s');
      [| now apply env_join | exact Hrest | arith].
    apply (typed_app _ _ _ _ _ _ (family I m)); [|exact Hu]. apply (typed_subtype _ _ _ _ _ Ht).
    constructor; [rewrite family_member; apply submodal_refl | apply subtype_refl].
  - injection Hstep as -> -> <-. inversion Hstack as [| | | |? ? ? ? J1 J2 n s' Hbranch Hrest]; subst.
    inversion Hbranch as [? ? D K' H' ? ? Hu HD Hle]; subst.
    apply (config_of_parts _ _ _ (join G D) (K + K') (H + H') J2 _ s');
      [| now apply env_join | exact Hrest | arith].
    apply (typed_F G D _ K K' _ _ _ _ n n _ Ht); [| | apply subcontext_refl | apply le_n];
      destruct n; intros; (exact Hu || arith).
  - injection Hstep as -> <- ->. inversion Henv as [|? ? H1 H2 ? Hself Hrest]; subst.
    destruct (modal_each _ _ _ _ Hself) as (D & K' & [H' HD [Hcalls Hle]]).
    apply (config_of_parts _ _ _ (join (later G) D) (K + K') (H2 + H') J _ s);
      [| now apply env_join | exact Hstack | arith].
    exact (typed_fix _ _ _ _ _ _ _ (typed_first _ _ _ _ Ht) Hcalls).
Qed.

(** The typing of a run, worked out backwards from its last configuration. Its weight is the
    number of lookups. *)
Lemma run_typed steps : forall c n,
  (exists lookups, runs c n steps lookups) -> {W & config_typed c W (Nat n n) & runs c n steps W}.
Proof.
  induction steps as [|steps IH]; intros c n Hrun.
  - destruct c as [t env stack].
    assert (t = Num n /\ stack = []) as [-> ->] by (destruct Hrun as [w H]; now inversion H).
    exists 0; [|constructor]. apply (config_of_numeral _ _ _ 0); [|arith]. constructor. apply subtype_refl.
  - destruct (step c) as [c'|] eqn:Hstep; [|exfalso; destruct Hrun as [w H]; inversion H; congruence].
    destruct (IH c' n) as [W Hc' Hrun'].
    { destruct Hrun as [w H]. inversion H as [|? d ? ? w' Hd]; subst. exists w'. congruence. }
    exists (looks_up c + W); [now apply (weighted_subject_expansion c c') | now apply (runs_step c c')].
Qed.

Lemma runs_lookups_unique c n steps w : runs c n steps w -> forall w', runs c n steps w' -> w = w'.
Proof.
  induction 1 as [|c c' n steps w Hstep _ IH]; intros w' H'; inversion H'; subst; [reflexivity|].
  f_equal. apply IH. congruence.
Qed.

Lemma runs_lookups_le c n steps lookups : runs c n steps lookups -> lookups <= steps.
Proof. induction 1 as [|[[]]]; simpl; arith. Qed.

(** A program that ends is typable at its value, and its lookups are a weight for it. *)
Theorem completeness t value steps lookups :
  runs (Config t [] []) value steps lookups -> typed empty lookups t (Nat value value).
Proof.
  intros Hrun. destruct (run_typed steps _ _ (ex_intro _ lookups Hrun)) as [W Hc HW].
  rewrite (runs_lookups_unique _ _ _ _ Hrun _ HW). apply program_typing. now constructor.
Qed.
