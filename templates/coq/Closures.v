(** The derived rules for the scope of an argument that is typed wherever it is used.

    [rule_A_closure] names that argument's price list. The cost of its premise is chosen outside the
    scope of that name, and so cannot mention the environment. *)

From Dlpcf Require Import Lists Machine Types Tally Judgement Branching Derived.
Import ListNotations.

(** * Variables *)

(** A use of the variable [x], which stands for a term that spends [c]. *)
Definition looked_up (c : cost) (x : nat) : cost :=
  let (w, e, s) := c in Cost Zero (placed_at x (Pair Once (Pair w e))) s.

Lemma rule_V_closure {price env' t env stack r c} x :
  stands_for price env' t -> offer_at x env = Priced price -> judge env' stack t r c ->
  judge env stack (Var x) r (looked_up c x).
Proof. intros H E Ht%(use_closure H). destruct c. apply rule_V. rewrite E. exact Ht. Qed.

(** * Conditionals *)

(** One offer of each kind. What two branches spend depends on the kinds of the offers alone. *)
Definition is_only : offer := Only (Nat 0 0).
Definition is_members : offer := Members (fun _ => Nat 0 0).
Definition is_priced : offer := Priced (fun _ _ => False).

Fixpoint kinds (env : list offer) : list offer :=
  match env with
  | [] => []
  | o :: env => match o with Only _ => is_only | Members _ => is_members | Priced _ => is_priced end :: kinds env
  end.

Lemma branch_slots_kinds c env : forall zero succ,
  branch_slots c (kinds env) zero succ = branch_slots c env zero succ.
Proof. induction env as [|[] env IH]; intros; cbn [kinds branch_slots]; rewrite ?IH; reflexivity. Qed.

Lemma branched_kinds c env stack tested zero succ :
  branched c (kinds env) (kinds stack) tested zero succ = branched c env stack tested zero succ.
Proof. destruct tested, zero, succ. unfold branched. now rewrite !branch_slots_kinds. Qed.

Lemma rule_F_among {env stack t u v r tested zero succ} c env' stack' :
  kinds env = env' -> kinds stack = stack' ->
  judge env [] t (Nat (lowest c) (highest c)) tested ->
  (lowest c = 0 -> judge env stack u r zero) ->
  (0 < highest c -> judge env stack v r succ) ->
  judge env stack (Ifz t u v) r (branched c env' stack' tested zero succ).
Proof. intros <- <-. rewrite branched_kinds. apply rule_F. Qed.

Lemma rule_F_Nat_among {env stack t u v K H K' H' tested zero succ} c env' stack' :
  kinds env = env' -> kinds stack = stack' ->
  judge env [] t (Nat (lowest c) (highest c)) tested ->
  (lowest c = 0 -> judge env stack u (Nat K H) zero) ->
  (0 < highest c -> judge env stack v (Nat K' H') succ) ->
  judge env stack (Ifz t u v) (Nat (either c Nat.min K K') (either c Nat.max H H'))
        (branched c env' stack' tested zero succ).
Proof. intros <- <-. rewrite branched_kinds. apply rule_F_Nat. Qed.

Strategy expand [looked_up is_only is_members is_priced].

Arguments rule_V_closure {price env' t env stack r c} x _ & _ _.
Arguments rule_F_among {env stack t u v r tested zero succ} c env' stack' & _ _ _ _ _.
Arguments rule_F_Nat_among {env stack t u v K H K' H' tested zero succ} c env' stack' & _ _ _ _ _.
