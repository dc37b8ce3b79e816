(** Between two lookups the machine only takes its term apart, so a run makes at most
    [size t * (lookups + 1)] steps. *)

From Dlpcf Require Import Lists Linear Machine.
Import ListNotations.

Section Bound.
  Variable limit : nat.

  (** No term in a closure is larger than [limit]. *)
  Inductive small : closure -> Prop :=
  | small_closure t env : size t <= limit -> Forall small env -> small (Closure t env).

  Definition small_frame (f : frame) : Prop :=
    match f with
    | KArg c => small c
    | KIfz u v env => small (Closure u env) /\ small (Closure v env)
    | _ => True
    end.

  Definition small_config (c : config) : Prop :=
    let (t, env, stack) := c in small (Closure t env) /\ Forall small_frame stack.

  Fixpoint stack_size (stack : list frame) : nat :=
    match stack with
    | [] => 0
    | KArg _ :: rest => stack_size rest
    | (KSucc | KPred) :: rest => 1 + stack_size rest
    | KIfz u v _ :: rest => size u + size v + stack_size rest
    end.

  Definition config_size (c : config) : nat := let (t, _, stack) := c in size t + stack_size stack.

  Lemma step_size c c' :
    step c = Some c' -> small_config c ->
    small_config c' /\ 1 + config_size c' <= config_size c + limit * looks_up c.
  Proof.
    destruct c as [t env stack]. intros E [Ht Hstack]. inversion Ht as [? ? Hsize Henv]; subst.
    destruct t as [x|n| | | | | |]; simpl in E, Hsize.
    - destruct (nth_error env x) as [[u e]|] eqn:Hx; inversion E; subst.
      apply nth_error_In in Hx. apply (Forall_In _ _ _ Henv) in Hx.
      split; [now split|]. inversion Hx; subst. simpl. arith.
    - destruct Hstack as [|[| | |u v e] stack Hf Hstack], n; inversion E; subst; simpl in *;
        (split; [split; [tauto || now constructor | assumption] | arith]).
    - inversion E; subst; simpl. split; [repeat first [assumption | arith | constructor] | arith].
    - inversion E; subst; simpl. split; [repeat first [assumption | arith | constructor] | arith].
    - destruct Hstack as [|[] stack Hf Hstack]; inversion E; subst; simpl.
      split; [split; [constructor; [arith | now constructor] | assumption] | arith].
    - inversion E; subst; simpl. split; [repeat first [assumption | arith | constructor] | arith].
    - inversion E; subst; simpl. split; [repeat first [assumption | arith | constructor] | arith].
    - inversion E; subst; simpl. split; [split; [constructor; [arith | now constructor] | assumption] | arith].
  Qed.

  Lemma runs_size c n steps lookups :
    runs c n steps lookups -> small_config c -> steps <= config_size c + limit * lookups.
  Proof.
    induction 1 as [|c c' n steps lookups E _ IH]; intros Hc; [arith|].
    destruct (step_size _ _ E Hc) as [Hc' ?]. specialize (IH Hc'). arith.
  Qed.
End Bound.

Theorem steps_bound t n steps lookups :
  runs (Config t [] []) n steps lookups -> steps <= size t * (lookups + 1).
Proof.
  intros H. apply (runs_size (size t)) in H; [simpl in H; arith|]. repeat constructor.
Qed.
