(** Deciding by finite differences that a number divides a polynomial at all points. *)

From Dlpcf Require Import Lists Numbers Index Division Arith.Term Arith.Poly Arith.Normal.
From Dlpcf Require Bits.

(** Variable 0 goes up by one. *)
Definition advance : term -> term := subst (push (Bin Plus (Var 0) (Num 1)) (fun i => Var (S i))).

(** Modulo [d], adding [(d - 1) * t] is subtracting [t]. *)
Definition difference (d : N) (t : term) : term := Bin Plus (advance t) (Bin Times (Num (Bits.pred d)) t).

Fixpoint divisible (fuel : nat) (d : N) (t : term) : bool :=
  match remainders d (normal t), fuel with
  | nil, _ => true
  | _, 0 => false
  | rest, S fuel =>
      let t := quote rest in
      if divisible fuel d (put (Num 0) t) then divisible fuel d (difference d t) else false
  end.

Lemma eval_advance fs xs x t : eval fs (push x xs) (advance t) = eval fs (push (x + 1) xs) t.
Proof. apply eval_subst. now intros [|i]. Qed.

Lemma eval_first fs xs t : eval fs (push (xs 0) (fun i => xs (S i))) t = eval fs xs t.
Proof.
  transitivity (eval fs xs (subst Var t)); [symmetry|]; apply eval_subst; now intros [|i].
Qed.

Lemma divisible_true fs d fuel : forall t,
  divisible fuel d t = true -> forall xs, divide (big d) (eval fs xs t).
Proof.
  induction fuel as [|fuel IH]; intros t E xs; cbn [divisible] in E;
    rewrite <- value_normal, (value_divided fs xs d); (apply divide_add_r; [apply divide_factor_l|]);
    (destruct (remainders d (normal t)) as [|first rest]; [apply divide_0_r|]); [discriminate|].
  rewrite <- eval_quote, <- eval_first. revert E. generalize (quote (first :: rest)) (fun i => xs (S i)).
  intros u ys E. cbv zeta in E. destruct (divisible fuel d (put _ u)) eqn:start; [|discriminate].
  induction (xs 0) as [|x IHx].
  - generalize (IH _ start ys). now rewrite eval_put.
  - generalize (IH _ E (push x ys)). cbn [difference eval operate].
    rewrite eval_advance, add_1_r, add_comm. apply divide_add_cancel_r, divide_mul_r, IHx.
Qed.
