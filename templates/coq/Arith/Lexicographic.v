(** A recursive definition has a solution when every call lowers a lexicographic measure.
    The solution is built in stages, so neither extensionality nor choice is needed. *)

From Dlpcf Require Import Numbers Index Linear.

Section Lexicographic.
  Variable X : Type.

  Fixpoint below (measure : list (X -> nat)) (y x : X) : Prop :=
    match measure with
    | nil => False
    | cons m rest => m y < m x \/ m y = m x /\ below rest y x
    end.

  (** [F h x] looks at [h] only below [x]. *)
  Definition descends measure (F : (X -> nat) -> X -> nat) : Prop :=
    forall h h' x, (forall y, below measure y x -> h y = h' y) -> F h x = F h' x.

  (** Extends [known], a solution where [m] is less than [n], to where [m] is [n]. *)
  Definition extend (F : (X -> nat) -> X -> nat) (m : X -> nat) n (known h : X -> nat) x :=
    if m x =? n then F (fun y => if m y <? n then known y else h y) x else known x.

  Fixpoint stage (solve : ((X -> nat) -> X -> nat) -> X -> nat) F m n : X -> nat :=
    match n with
    | 0 => fun _ => 0
    | S n => solve (extend F m n (stage solve F m n))
    end.

  Fixpoint solution measure (F : (X -> nat) -> X -> nat) : X -> nat :=
    match measure with
    | nil => F (fun _ => 0)
    | cons m rest => fun x => stage (solution rest) F m (S (m x)) x
    end.

  Lemma extend_descends m rest F n known :
    descends (cons m rest) F -> descends rest (extend F m n known).
  Proof.
    intros HF h h' x agree. unfold extend. destruct (eqb_spec (m x) n); [|reflexivity].
    apply HF. intros y Hy. destruct (ltb_spec (m y) n); [reflexivity|].
    destruct Hy as [Hy|[_ Hy]]; [arith|auto].
  Qed.

  Theorem solution_solves measure : forall F,
    descends measure F -> forall x, solution measure F x = F (solution measure F) x.
  Proof.
    induction measure as [|m rest IH]; intros F HF x.
    - apply HF. intros y [].
    - set (at_stage := stage (solution rest) F m).
      assert (step : forall n y, at_stage (S n) y = extend F m n (at_stage n) (at_stage (S n)) y).
      { intros n y. apply IH, extend_descends, HF. }
      assert (stable : forall n y, m y < n -> at_stage n y = at_stage (S (m y)) y).
      { induction n as [|n IHn]; intros y Hy; [arith|].
        destruct (eq_dec (m y) n) as [->|other]; [reflexivity|].
        rewrite step. unfold extend. destruct (eqb_spec (m y) n); [arith|]. apply IHn. arith. }
      change (at_stage (S (m x)) x = F (fun y => at_stage (S (m y)) y) x).
      rewrite step. unfold extend. rewrite eqb_refl. apply HF. intros y Hy.
      destruct (ltb_spec (m y) (m x)); apply stable; [assumption|].
      destruct Hy as [Hy|[Hy _]]; arith.
  Qed.
End Lexicographic.
