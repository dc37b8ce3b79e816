(** The checker of witnesses, and its soundness. *)

From Dlpcf Require Import Lists Linear Arith.Term Arith.Facts Arith.Laws.
Import ListNotations.

(** A proof refutes some facts together with each of some cases. [Or] takes the first case from
    the rest; the other steps are for a single case, whose constraints join the facts. *)
Inductive proof :=
| Absurd (x : cone)
| Cases (l : law) (p : proof)
| Rewrite (position : nat) (flipped keep : bool) (p : proof)
| Or (first rest : proof).

Inductive witness :=
| Directly (p : proof)
| Through (lemma : claim) (p : proof) (rest : witness).

Definition deeper (s : scope) : scope := Scope (equation s) (lemmas s) (current s) (S (ceiling s)).

Fixpoint refutes (p : proof) (s : scope) (facts : list fact) (pending : list (list cond)) : bool :=
  match p, pending with
  | Or first rest, case :: others => refutes first s facts [case] && refutes rest s facts others
  | Absurd x, [case] => absurd (derive (facts ++ map fact_of case) x)
  | Rewrite position flipped keep p, [case] =>
      refutes p s (rewrite_with (facts ++ map fact_of case) position flipped keep) [[]]
  | Cases l p, [case] =>
      let facts := facts ++ map fact_of case in
      if binds l then refutes p (deeper s) (map lift_fact facts) (cases s l) else refutes p s facts (cases s l)
  | _, _ => false
  end.

(** The premises, the negated conclusion, and that the measure is at most a new variable 0. *)
Definition denial (c : claim) : list cond :=
  map (on_sides lift) (premises c ++ [negate (conclusion c)]) ++ [Cond AtMost (lift (measure c)) (Var 0)].

Fixpoint proves equation (proved : list claim) (hypotheses : list cond) (goal : cond) (w : witness) : bool :=
  match w with
  | Directly p => refutes p (Scope equation proved evident 0) [] [hypotheses ++ [negate goal]]
  | Through c p w =>
      refutes p (Scope equation proved c 0) [] [denial c] && proves equation (proved ++ [c]) hypotheses goal w
  end.

Lemma with_case fs xs facts case :
  Forall (true_of fs xs) facts -> some_case fs xs [case] -> Forall (true_of fs xs) (facts ++ map fact_of case).
Proof.
  intros known H. apply Exists_cons in H as [H|H]; [|inversion H].
  apply all_app, Forall_map; [assumption|]. revert H. apply Forall_impl, fact_of_true.
Qed.

Lemma refutes_sound fs p : forall xs s facts pending,
  refutes p s facts pending = true ->
  scope_true fs xs s -> Forall (true_of fs xs) facts -> some_case fs xs pending -> False.
Proof.
  induction p as [x|l p IH|position flipped keep p IH|first IH1 rest IH2];
    intros xs s facts [|case others] E scoped known some; try discriminate E; cbn [refutes] in E.
  1-3: destruct others; [|discriminate E]; pose proof (with_case _ _ _ _ known some) as all.
  - eapply absurd_false, derive_true; eassumption.
  - generalize (cases_true fs xs s l scoped). destruct (binds l).
    + intros [x H]. apply (IH (push x xs) _ _ _ E); auto using lift_facts_true.
    + now apply (IH xs _ _ _ E).
  - apply (IH xs _ _ _ E); [assumption|now apply rewrite_with_true|now left].
  - apply andb_prop in E as [E1 E2]. apply Exists_cons in some as [H|H].
    + apply (IH1 xs _ _ _ E1); [..|left]; assumption.
    + now apply (IH2 xs _ _ _ E2).
Qed.

Section Soundness.
  Variables (fs : functions) (equation : nat -> list term -> list cond).
  Hypothesis equations : forall xs f args, Forall (holds fs xs) (equation f args).

  Lemma claim_sound proved c p :
    Forall (fun c => forall xs, claim_at fs xs c) proved ->
    refutes p (Scope equation proved c 0) [] [denial c] = true -> forall xs, claim_at fs xs c.
  Proof.
    intros earlier E.
    assert (below : forall n xs, eval fs xs (measure c) < n -> claim_at fs xs c); [|eauto].
    induction n as [|n IH]; intros xs small given; [arith|].
    destruct (either fs xs (conclusion c)); [assumption|exfalso].
    apply (refutes_sound fs p (push n xs) _ _ _ E); [now repeat split|constructor|left].
    apply all_app; [auto using all_hold_lift, all_app|]. constructor; [|constructor].
    cbn [holds relate eval push]. rewrite eval_lift. arith.
  Qed.

  Theorem proves_sound hypotheses goal w : forall proved,
    Forall (fun c => forall xs, claim_at fs xs c) proved ->
    proves equation proved hypotheses goal w = true ->
    forall xs, Forall (holds fs xs) hypotheses -> holds fs xs goal.
  Proof.
    induction w as [p|c p w IH]; intros proved earlier E xs given; cbn [proves] in E.
    - destruct (either fs xs goal); [assumption|exfalso].
      apply (refutes_sound fs p xs _ _ _ E); [now repeat split|constructor|left; auto using all_app].
    - apply andb_prop in E as [E1 E2]. apply (IH (proved ++ [c])); try assumption.
      apply all_app; [assumption|]. constructor; [|constructor]. eapply claim_sound; eassumption.
  Qed.
End Soundness.
