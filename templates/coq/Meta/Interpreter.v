(** The machine again, with numerals and counters in binary, so that [vm_compute] can run it.

    [interpret_runs]: what the interpreter finds is a run of the machine. The tactic [spell]
    puts a term into binary without ever computing a large literal. *)

From Dlpcf Require Import Lists Numbers Machine Index.
From Dlpcf Require Bits.
Import ListNotations.

Module Binary.

Inductive term : Type :=
| Var (x : nat)
| Num (n : N)
| Succ (t : term)
| Pred (t : term)
| Lam (t : term)
| App (t u : term)
| Ifz (t u v : term)
| Fix (t : term).

Inductive closure : Type := Closure (t : term) (env : list closure).

Inductive frame : Type :=
| KArg (c : closure)
| KSucc
| KPred
| KIfz (u v : term) (env : list closure).

(** A configuration, with the number of lookups made so far. *)
Inductive state : Type :=
| State (t : term) (env : list closure) (stack : list frame) (lookups : N)
| Stuck.

Definition step (s : state) : state :=
  match s with
  | Stuck => Stuck
  | State t env stack w =>
      match t, stack with
      | App t u, _ => State t env (KArg (Closure u env) :: stack) w
      | Lam t, KArg c :: stack => State t (c :: env) stack w
      | Var x, _ =>
          match nth_error env x with
          | Some (Closure t env) => State t env stack (Bits.succ w)
          | None => Stuck
          end
      | Ifz t u v, _ => State t env (KIfz u v env :: stack) w
      | Fix u, _ => State u (Closure t env :: env) stack w
      | Succ t, _ => State t env (KSucc :: stack) w
      | Pred t, _ => State t env (KPred :: stack) w
      | Num n, KSucc :: stack => State (Num (Bits.succ n)) env stack w
      | Num n, KPred :: stack => State (Num (Bits.pred n)) env stack w
      | Num N0, KIfz u _ env :: stack => State u env stack w
      | Num (Npos _), KIfz _ v env :: stack => State v env stack w
      | _, _ => Stuck
      end
  end.

Definition outcome (s : state) : option (N * N) :=
  match s with
  | State (Num n) _ [] w => Some (n, w)
  | _ => None
  end.

End Binary.

(** The value and the lookups of a run of exactly [steps] transitions. *)
Definition interpret (t : Binary.term) (steps : N) : option (N * N) :=
  Binary.outcome (Bits.iter steps Binary.step (Binary.State t [] [] 0)).

(** * What binary terms and states stand for *)

Fixpoint unary (t : Binary.term) : term :=
  match t with
  | Binary.Var x => Var x
  | Binary.Num n => Num (big n)
  | Binary.Succ t => Succ (unary t)
  | Binary.Pred t => Pred (unary t)
  | Binary.Lam t => Lam (unary t)
  | Binary.App t u => App (unary t) (unary u)
  | Binary.Ifz t u v => Ifz (unary t) (unary u) (unary v)
  | Binary.Fix t => Fix (unary t)
  end.

Fixpoint unary_closure (c : Binary.closure) : closure :=
  let (t, env) := c in Closure (unary t) (map unary_closure env).

Definition unary_frame (f : Binary.frame) : frame :=
  match f with
  | Binary.KArg c => KArg (unary_closure c)
  | Binary.KSucc => KSucc
  | Binary.KPred => KPred
  | Binary.KIfz u v env => KIfz (unary u) (unary v) (map unary_closure env)
  end.

(** From [s] the machine reaches [value] in [steps] more transitions, having made [total] lookups
    since the start. *)
Definition ends (s : Binary.state) (value steps total : nat) : Prop :=
  match s with
  | Binary.Stuck => False
  | Binary.State t env stack w =>
      exists lookups,
        runs (Config (unary t) (map unary_closure env) (map unary_frame stack)) value steps lookups
        /\ total = big w + lookups
  end.

Lemma ends_outcome s value total :
  Binary.outcome s = Some (value, total) -> ends s (big value) 0 (big total).
Proof.
  destruct s as [[] env [] w|]; try discriminate. intros [= <- <-].
  exists 0. split; [apply runs_done | apply plus_n_O].
Qed.

Lemma ends_step s value steps total :
  ends (Binary.step s) value steps total -> ends s value (S steps) total.
Proof.
  destruct s as [t env stack w|]; [|trivial].
  assert (silent : forall t' env' stack',
    let c := Config (unary t) (map unary_closure env) (map unary_frame stack) in
    ends (Binary.State t' env' stack' w) value steps total ->
    step c = Some (Config (unary t') (map unary_closure env') (map unary_frame stack')) ->
    looks_up c = 0 -> ends (Binary.State t env stack w) value (S steps) total).
  { intros t' env' stack' c (lookups & Hruns & ->) Hstep Hfree. exists (looks_up c + lookups).
    split; [exact (runs_step _ _ _ _ _ Hstep Hruns) | rewrite Hfree; reflexivity]. }
  destruct t as [x|n| | |t| | |]; cbn [Binary.step];
    try (intros H; apply (silent _ _ _ H); reflexivity).
  - destruct (nth_error env x) as [[t' env']|] eqn:Hx; [|contradiction].
    intros (lookups & Hruns & ->). exists (1 + lookups). split.
    + refine (runs_step (Config (Var x) _ _) _ _ _ _ _ Hruns).
      cbn. rewrite (map_nth_error unary_closure _ _ Hx). reflexivity.
    + rewrite Bits.big_succ. apply plus_n_Sm.
  - destruct n as [|p], stack as [|[] stack]; try contradiction;
      intros H; apply (silent _ _ _ H); try reflexivity;
      cbn [unary map unary_frame]; rewrite ?Bits.big_succ, ?Bits.big_pred;
      destruct (Bits.big_positive p);
      cbn [step]; rewrite ?add_1_r; reflexivity.
  - destruct stack as [|[] stack]; try contradiction.
    intros H; apply (silent _ _ _ H); reflexivity.
Qed.

Theorem interpret_runs t value steps lookups :
  interpret t steps = Some (value, lookups) ->
  runs (Config (unary t) [] []) (big value) (big steps) (big lookups).
Proof.
  intros H. apply ends_outcome in H.
  apply (Bits.iter_back _ (fun s k => ends s (big value) k (big lookups))) in H; [|intros s k; apply ends_step].
  rewrite add_0_r in H. destruct H as (w & Hruns & ->). exact Hruns.
Qed.

(** * Putting a term into binary *)

Lemma unary_num k n : big k = n -> unary (Binary.Num k) = Num n.
Proof. intros <-. reflexivity. Qed.

(** A literal, plain or [big], as an [N]. *)
Ltac binary_number n :=
  lazymatch n with
  | big ?k => k
  | _ => eval vm_compute in (Bits.of_nat n)
  end.

(** The definitions that [t] uses must have been spelt. *)
Ltac binary_term t :=
  lazymatch t with
  | Var ?x => uconstr:(Binary.Var x)
  | Num ?n => let k := binary_number n in uconstr:(Binary.Num k)
  | Succ ?t => let a := binary_term t in uconstr:(Binary.Succ a)
  | Pred ?t => let a := binary_term t in uconstr:(Binary.Pred a)
  | Lam ?t => let a := binary_term t in uconstr:(Binary.Lam a)
  | Fix ?t => let a := binary_term t in uconstr:(Binary.Fix a)
  | App ?t ?u => let a := binary_term t in let b := binary_term u in uconstr:(Binary.App a b)
  | Ifz ?t ?u ?v =>
      let a := binary_term t in let b := binary_term u in let c := binary_term v in
      uconstr:(Binary.Ifz a b c)
  | _ => lazymatch goal with _ : unary ?a = t |- _ => a end
  end.

Ltac same_term :=
  lazymatch goal with
  | |- _ = Var _ => reflexivity
  | |- _ = Num _ => apply unary_num; reflexivity
  | |- unary (?F ?a ?b ?c) = ?G ?t ?u ?v =>
      refine (f_equal3 G (_ : unary a = t) (_ : unary b = u) (_ : unary c = v)); same_term
  | |- unary (?F ?a ?b) = ?G ?t ?u =>
      refine (f_equal2 G (_ : unary a = t) (_ : unary b = u)); same_term
  | |- unary (?F ?a) = ?G ?t => refine (f_equal G (_ : unary a = t)); same_term
  | H : unary _ = ?t |- _ = ?t => exact H
  end.

(** Adds a hypothesis [unary _ = t]. Each definition is visited once, however often it is used. *)
Ltac spell t :=
  let rec definitions t :=
    lazymatch t with
    | Var _ => idtac
    | Num _ => idtac
    | Ifz ?t ?u ?v => definitions t; definitions u; definitions v
    | App ?t ?u => definitions t; definitions u
    | _ ?t => definitions t
    | _ => lazymatch goal with _ : unary _ = t |- _ => idtac | _ => spell t end
    end in
  let body := lazymatch t with _ _ => t | _ => eval cbv delta [t] in t end in
  definitions body;
  let a := binary_term body in
  let code := fresh "code" in
  pose (code := a);
  assert (unary code = t) by (change (unary a = body); same_term).

Lemma runs_by_interpreter a t value steps lookups v s w :
  unary a = t -> big v = value -> big s = steps -> big w = lookups ->
  interpret a s = Some (v, w) -> runs (Config t [] []) value steps lookups.
Proof. intros <- <- <- <-. apply interpret_runs. Qed.

(** Proves [runs (Config t [] []) value steps lookups], where the three figures are literals.
    The run itself takes place once, at [Qed]. *)
Ltac run_machine :=
  lazymatch goal with
  | |- runs (Config ?t [] []) ?value ?steps ?lookups =>
      spell t;
      let v := binary_number value in
      let s := binary_number steps in
      let w := binary_number lookups in
      lazymatch goal with
      | H : unary ?a = t |- _ =>
          refine (runs_by_interpreter a t value steps lookups v s w H eq_refl eq_refl eq_refl _);
          vm_cast_no_check (eq_refl (Some (v, w)))
      end
  end.
