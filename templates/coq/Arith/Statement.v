(** Sequents as data. The meaning of one computes to the statement that a person would write. *)

From Dlpcf Require Import Lists Numbers Linear Index Arith.Term Arith.Laws Arith.Checker.
Import ListNotations.

(** * Quantifiers *)

Fixpoint nary (n : nat) : Type := match n with 0 => nat | S n => nat -> nary n end.

Fixpoint spread (n : nat) : nary n -> list nat -> nat :=
  match n with
  | 0 => fun f _ => f
  | S n => fun f args => match args with [] => 0 | x :: args => spread n (f x) args end
  end.

Inductive binder := Number | Mapping (arity : nat).

(** The first number is variable 0 and the first function is function 0. Those of [outer] follow. *)
Fixpoint for_binders (bs : list binder) (outer : functions) (P : functions -> values -> Prop) : Prop :=
  match bs with
  | [] => P outer (fun _ => 0)
  | Number :: bs => forall x : nat, for_binders bs outer (fun fs xs => P fs (push x xs))
  | Mapping n :: bs => forall f : nary n, for_binders bs outer (fun fs xs => P (push (spread n f) fs) xs)
  end.

Fixpoint mappings (bs : list binder) : nat :=
  match bs with [] => 0 | Number :: bs => mappings bs | Mapping _ :: bs => S (mappings bs) end.

Fixpoint for_arguments (n : nat) (P : list nat -> Prop) : Prop :=
  match n with 0 => P [] | S n => forall x : nat, for_arguments n (fun args => P (x :: args)) end.

Fixpoint implies fs xs (hypotheses : list cond) (goal : cond) : Prop :=
  match hypotheses with [] => holds fs xs goal | h :: rest => holds fs xs h -> implies fs xs rest goal end.

Lemma for_binders_intro bs outer : forall P : functions -> values -> Prop,
  (forall fs xs, (forall f, fs (mappings bs + f) = outer f) -> P fs xs) -> for_binders bs outer P.
Proof. induction bs as [|[|n] bs IH]; intros P H; cbn; auto. Qed.

Lemma for_arguments_iff n : forall P, for_arguments n P <-> forall args, length args = n -> P args.
Proof.
  induction n as [|n IH]; intros P; cbn; split; auto.
  - now intros H [|].
  - intros H [|x args] [= E]. exact (proj1 (IH _) (H x) args E).
  - intros H x. apply IH. intros args <-. now apply H.
Qed.

Lemma implies_intro fs xs hypotheses goal :
  (Forall (holds fs xs) hypotheses -> holds fs xs goal) -> implies fs xs hypotheses goal.
Proof. induction hypotheses; cbn; auto. Qed.

(** * Equations *)

(** The functions of a list of groups are numbered in order, from 0. *)
Record definition := Define { arity : nat; body : term }.

Definition satisfies (fs : functions) (f : nat) (d : definition) : Prop :=
  let (n, t) := d in for_arguments n (fun args => fs f args = eval fs (listed 0 args) t).

Fixpoint solves fs (first : nat) (group : list definition) : Prop :=
  match group with
  | [] => True
  | [d] => satisfies fs first d
  | d :: rest => satisfies fs first d /\ solves fs (S first) rest
  end.

Fixpoint assuming fs (first : nat) (groups : list (list definition)) (P : Prop) : Prop :=
  match groups with
  | [] => P
  | group :: rest => solves fs first group -> assuming fs (length group + first) rest P
  end.

Definition under (groups : list (list definition)) (P : functions -> Prop) : Prop :=
  for_binders (map (fun d => Mapping (arity d)) (concat groups)) (fun _ _ => 0)
    (fun fs _ => assuming fs 0 groups (P fs)).

Definition models fs (first : nat) (ds : list definition) : Prop :=
  forall f d, nth_error ds f = Some d -> satisfies fs (f + first) d.

Lemma solves_iff fs group : forall first, solves fs first group <-> models fs first group.
Proof.
  induction group as [|d rest IH]; intros first; [split; [now intros _ [|]|easy]|].
  assert (step : solves fs first (d :: rest) <-> satisfies fs first d /\ solves fs (S first) rest)
    by (destruct rest; cbn [solves]; tauto).
  split.
  - intros [here later]%step [|f] e E; [now injection E as <-|].
    rewrite add_succ_comm. now apply IH.
  - intros H. apply step. split; [now apply (H 0)|]. apply IH. intros f e E.
    rewrite <- add_succ_comm. now apply H.
Qed.

Lemma under_intro groups (P : functions -> Prop) :
  (forall fs, models fs 0 (concat groups) -> P fs) -> under groups P.
Proof.
  intros H. apply for_binders_intro. intros fs _ _. generalize (H fs). clear H. generalize 0.
  induction groups as [|group rest IH]; intros first H; cbn [assuming concat] in *.
  - apply H. now intros [|].
  - intros here%solves_iff. apply IH. intros later. apply H. intros f d E.
    destruct (lt_ge_cases f (length group)).
    + rewrite nth_error_app1 in E; auto.
    + rewrite nth_error_app2 in E by assumption. apply later in E.
      now replace (f + first) with (f - length group + (length group + first)) by arith.
Qed.

(** A term over the functions of [outer], seen from under [n] more functions. *)
Definition behind (n : nat) : term -> term := rename (Nat.add n) (fun i => i).

Definition equation_of (ds : list definition) (n f : nat) (args : list term) : list cond :=
  match nth_error ds f with
  | Some d => if length args =? arity d then [Cond Equal (Call (n + f) args) (instance args (behind n (body d)))] else []
  | None => []
  end.

Lemma eval_behind fs outer n xs t : (forall f, fs (n + f) = outer f) -> eval fs xs (behind n t) = eval outer xs t.
Proof. intros H. apply eval_rename; [|reflexivity]. intros. now rewrite H. Qed.

Lemma equation_of_true fs outer ds n : models outer 0 ds -> (forall f, fs (n + f) = outer f) ->
  forall xs f args, Forall (holds fs xs) (equation_of ds n f args).
Proof.
  intros model H xs f args. unfold equation_of. destruct (nth_error ds f) as [[k t]|] eqn:E; [|constructor].
  cbn [arity body]. destruct (eqb_spec (length args) k) as [<-|]; constructor; [|constructor].
  cbn [holds relate eval]. rewrite eval_instance, (eval_behind _ _ _ _ _ H), H.
  apply model in E. rewrite add_0_r in E. apply (proj1 (for_arguments_iff _ _) E).
  clear E. induction args; cbn; auto.
Qed.

(** * Sequents *)

Definition sequent groups (bs : list binder) (hypotheses : list cond) (goal : cond) : Prop :=
  under groups (fun outer => for_binders bs outer (fun fs xs => implies fs xs hypotheses goal)).

Theorem sequent_sound groups bs hypotheses goal w :
  proves (equation_of (concat groups) (mappings bs)) [] hypotheses goal w = true ->
  sequent groups bs hypotheses goal.
Proof.
  intros E. apply under_intro. intros outer model. apply for_binders_intro. intros fs xs H.
  apply implies_intro. eapply proves_sound; [eapply equation_of_true; eassumption|constructor|exact E].
Qed.
