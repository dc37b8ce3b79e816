(** The calls that a term makes, each with what is known where it is made. A term's value depends
    on its functions only at the calls whose conditions hold. *)

From Dlpcf Require Import Lists Index Arith.Term.
Import ListNotations.

(** [depth] counts the sums around the call. *)
Record site := Site { depth : nat; known : list cond; callee : nat; arguments : list term }.

Fixpoint sites (depth : nat) (known : list cond) (t : term) : list site :=
  match t with
  | Num _ | Var _ => []
  | Call f args => Site depth known f args :: flat_map (sites depth known) args
  | Bin _ a b => sites depth known a ++ sites depth known b
  | If r a b yes no =>
      sites depth known a ++ sites depth known b ++
      sites depth (known ++ [Cond r a b]) yes ++ sites depth (known ++ [negate (Cond r a b)]) no
  | Sum bound body =>
      sites depth known bound ++
      sites (S depth) (map (on_sides lift) known ++ [Cond Less (Var 0) (lift bound)]) body
  end.

Section Agreement.
  Variables (fs gs : functions) (params : values).

  Definition agree_at (s : site) : Prop :=
    forall xs, (forall i, xs (depth s + i) = params i) -> Forall (holds fs xs) (known s) ->
    fs (callee s) (map (eval fs xs) (arguments s)) = gs (callee s) (map (eval fs xs) (arguments s)).

  Lemma sites_agree t : forall d cs xs,
    (forall i, xs (d + i) = params i) -> Forall (holds fs xs) cs -> Forall agree_at (sites d cs t) ->
    eval fs xs t = eval gs xs t.
  Proof.
    induction t as [| |f args IH|o a b IHa IHb|r a b yes no IHa IHb IHyes IHno|bound body IHbound IHbody]
      using term_induction; intros d cs xs placed given all; cbn [sites eval] in *; try reflexivity.
    - etransitivity; [exact (Forall_inv all xs placed given)|]. cbn [callee arguments]. f_equal.
      apply Forall_inv_tail in all. induction IH; [reflexivity|].
      apply Forall_app in all as [? ?]. cbn [map]. f_equal; eauto.
    - apply Forall_app in all as [? ?]. f_equal; eauto.
    - do 3 apply Forall_app in all as [? all]. rewrite <- (IHa d cs), <- (IHb d cs) by assumption.
      generalize (test_spec fs xs r a b). destruct (test _ _ _); intros;
        [eapply IHyes|eapply IHno]; [eassumption| |eassumption|eassumption| |eassumption]; auto using all_app.
    - apply Forall_app in all as [? ?]. rewrite <- (IHbound d cs) by assumption.
      apply sum_agree. intros i less. eapply (IHbody (S d)); [exact placed| |eassumption].
      apply all_app; [now apply all_hold_lift|]. constructor; [|constructor].
      cbn [holds relate eval push]. now rewrite eval_lift.
  Qed.
End Agreement.
