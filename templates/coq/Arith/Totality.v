(** A group of equations has a solution in total functions, if each call within it lowers a
    lexicographic measure. The group's functions are numbered from 0; earlier ones follow. *)

From Dlpcf Require Import Lists Numbers Linear.
From Dlpcf Require Import Index Arith.Term Arith.Laws Arith.Checker Arith.Statement Arith.Calls Arith.Lexicographic.
Import ListNotations.
Local Open Scope bool_scope.

Fixpoint some_functions (group : list definition) (outer : functions) (P : functions -> Prop) : Prop :=
  match group with
  | [] => P outer
  | d :: rest => exists f : nary (arity d), some_functions rest outer (fun fs => P (push (spread (arity d) f) fs))
  end.

Definition total (groups : list (list definition)) (group : list definition) : Prop :=
  under groups (fun outer => some_functions group outer (fun fs => solves fs 0 group)).

(** * The check *)

Section Check.
  (** A component of [measure] has a term for each function, over the earlier functions. *)
  Variables (earlier group : list definition) (measure : list (list term)).

  Definition component (m : list term) (f : nat) : term := behind (length group) (listed (Num 0) m f).

  Fixpoint lowers (caller : nat) (s : site) (given : list cond) (ms : list (list term)) (ws : list witness) :=
    match ms, ws with
    | m :: ms, w :: ws =>
        let before := rename (fun f => f) (Nat.add (depth s)) (component m caller) in
        let after := instance (arguments s) (component m (callee s)) in
        let shows r := proves (equation_of earlier (length group)) [] given (Cond r after before) w in
        match ws with
        | [] => shows Less
        | _ => shows AtMost && lowers caller s (given ++ [Cond AtMost before after]) ms ws
        end
    | _, _ => false
    end.

  (** There is a list of witnesses for each call within the group. *)
  Fixpoint all_lower (caller : nat) (ss : list site) (proofs : list (list witness)) : bool :=
    match ss with
    | [] => true
    | s :: ss =>
        match nth_error group (callee s) with
        | None => all_lower caller ss proofs
        | Some d =>
            (length (arguments s) =? arity d) && lowers caller s (known s) measure (hd [] proofs)
            && all_lower caller ss (tl proofs)
        end
    end.

  Fixpoint terminates (caller : nat) (ds : list definition) (proofs : list (list (list witness))) : bool :=
    match ds with
    | [] => true
    | d :: ds => all_lower caller (sites 0 [] (body d)) (hd [] proofs) && terminates (S caller) ds (tl proofs)
    end.
End Check.

(** * From a function on lists to the functions of a group *)

Fixpoint gather (n : nat) (h : list nat -> nat) : nary n :=
  match n with 0 => h [] | S n => fun x => gather n (fun args => h (x :: args)) end.

Fixpoint install (group : list definition) (h outer : functions) : functions :=
  match group with
  | [] => outer
  | d :: rest => push (spread (arity d) (gather (arity d) (h 0))) (install rest (fun f => h (S f)) outer)
  end.

Lemma some_functions_intro group outer : forall h (P : functions -> Prop),
  P (install group h outer) -> some_functions group outer P.
Proof. induction group as [|d rest IH]; intros h P H; [exact H|]. eexists. eapply IH, H. Qed.

Lemma install_outer group outer f : forall h, install group h outer (length group + f) = outer f.
Proof. induction group; intros; cbn; auto. Qed.

Lemma install_own group outer d args : length args = arity d ->
  forall f h, nth_error group f = Some d -> install group h outer f args = h f args.
Proof.
  intros fits. induction group as [|e rest IH]; intros [|f] h E; try discriminate; [|exact (IH f _ E)].
  injection E as ->. cbn [install push]. rewrite <- fits. generalize (h 0). clear.
  induction args as [|x args IH]; intros h; [reflexivity|exact (IH _)].
Qed.

(** * Soundness *)

Section Soundness.
  Variables (earlier group : list definition) (outer : functions).
  Hypothesis model : models outer 0 earlier.

  Let point := (nat * list nat)%type.
  Let with_group (h : point -> nat) := install group (fun f args => h (f, args)) outer.
  Let size (m : list term) (x : point) := eval outer (listed 0 (snd x)) (listed (Num 0) m (fst x)).

  Lemma lowers_sound h caller params s xs : (forall i, xs (depth s + i) = listed 0 params i) ->
    forall ms given ws, lowers earlier group caller s given ms ws = true ->
    Forall (holds (with_group h) xs) given ->
    below _ (map size ms) (callee s, map (eval (with_group h) xs) (arguments s)) (caller, params).
  Proof.
    intros placed. induction ms as [|m ms IH]; intros given [|w ws] E H; try discriminate E.
    cbn [lowers] in E. set (before := rename _ _ _) in E. set (after := instance _ _) in E.
    pose proof (fun f => install_outer group outer f (fun f args => h (f, args))) as shifted.
    assert (B : eval (with_group h) xs before = size m (caller, params)).
    { etransitivity; [now apply (eval_rename _ (with_group h)), placed|now apply eval_behind]. }
    assert (A : eval (with_group h) xs after = size m (callee s, map (eval (with_group h) xs) (arguments s))).
    { etransitivity; [apply eval_instance|now apply eval_behind]. }
    pose proof (fun r E => proves_sound (with_group h) _ (equation_of_true _ _ _ _ model shifted)
      given (Cond r after before) w [] (Forall_nil _) E xs H) as shows.
    cbn [map below]. rewrite <- A, <- B. destruct ws; [left; exact (shows _ E)|].
    apply andb_prop in E as [E rest]. apply shows, lt_eq_cases in E as [E|E]; [now left|right].
    split; [exact E|]. apply (IH _ _ rest), all_app; [assumption|]. constructor; [|constructor].
    cbn [holds relate]. arith.
  Qed.

  Lemma all_lower_sound measure h h' caller params :
    (forall y, below _ (map size measure) y (caller, params) -> h y = h' y) ->
    forall ss proofs, all_lower earlier group measure caller ss proofs = true ->
    Forall (agree_at (with_group h) (with_group h') (listed 0 params)) ss.
  Proof.
    intros agree. induction ss as [|s ss IH]; intros proofs E; [constructor|]. cbn [all_lower] in E.
    destruct (nth_error group (callee s)) as [d|] eqn:found.
    - apply andb_prop in E as [[fits%eqb_eq lower]%andb_prop E]. constructor; [|eauto].
      intros xs placed given. set (args := map _ _).
      assert (count : length args = arity d).
      { rewrite <- fits. unfold args. clear. induction (arguments s); cbn; auto. }
      unfold with_group. rewrite !(install_own _ _ _ _ count _ _ found).
      eapply agree, lowers_sound; eassumption.
    - constructor; [|eauto]. intros xs _ _. apply nth_error_None in found.
      replace (callee s) with (length group + (callee s - length group)) by arith.
      unfold with_group. now rewrite !install_outer.
  Qed.

  Lemma terminates_each measure d ds : forall caller proofs f,
    terminates earlier group measure caller ds proofs = true -> nth_error ds f = Some d ->
    exists ws, all_lower earlier group measure (f + caller) (sites 0 [] (body d)) ws = true.
  Proof.
    induction ds as [|e ds IH]; intros caller proofs [|f] E found; try discriminate found;
      apply andb_prop in E as [here later].
    - injection found as ->. eauto.
    - rewrite add_succ_comm. eauto.
  Qed.

  Lemma group_solved measure proofs : terminates earlier group measure 0 group proofs = true ->
    some_functions group outer (fun fs => solves fs 0 group).
  Proof.
    intros E.
    set (F h (x : point) :=
      match nth_error group (fst x) with Some d => eval (with_group h) (listed 0 (snd x)) (body d) | None => 0 end).
    assert (descent : descends _ (map size measure) F).
    { intros h h' [f params] agree. unfold F. cbn [fst snd].
      destruct (nth_error group f) as [d|] eqn:found; [|reflexivity].
      destruct (terminates_each _ _ _ _ _ _ E found) as [ws H]. rewrite add_0_r in H.
      apply (sites_agree _ _ (listed 0 params) _ 0 []); [reflexivity|constructor|].
      eapply all_lower_sound; eassumption. }
    pose proof (solution_solves _ _ _ descent) as fixed. set (h := solution _ _ F) in fixed.
    apply (some_functions_intro _ _ (fun f args => h (f, args))), solves_iff. intros f [n t] found.
    apply for_arguments_iff. intros args count.
    rewrite add_0_r, (install_own _ _ (Define n t) _ count _ _ found), fixed.
    unfold F. cbn [fst snd]. now rewrite found.
  Qed.
End Soundness.

Theorem total_sound groups group measure proofs :
  terminates (concat groups) group measure 0 group proofs = true -> total groups group.
Proof. intros E. apply under_intro. intros outer model. eapply group_solved; eassumption. Qed.
