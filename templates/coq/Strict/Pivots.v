(** The rules for comparisons with a pivot. A list is measured by how many of its elements pass one,
    so two filters whose tests exclude each other keep at most the list between them. *)

From Dlpcf Require Import Numbers Linear Strict.Goes Strict.Signs.
Local Open Scope list_scope.

(** * Measures *)

Definition pivot_answer (op : primitive) (c : comparison) : nat :=
  match holds op c with Some true => 1 | _ => 0 end.

(** 1 if [v op pivot], and else 0. *)
Definition pivot_test (op : primitive) (pivot v : value) : nat := pivot_answer op (order v pivot).

Fixpoint pivot_count {A} (of_A : A -> value) (op : primitive) (pivot : value) (l : list A) : nat :=
  match l with nil => 0 | x :: rest => pivot_count of_A op pivot rest + pivot_test op pivot (of_A x) end.

Fixpoint pivot_total (f : primitive -> nat) (op : primitive) (others : list primitive) : nat :=
  match others with nil => f op | next :: rest => f op + pivot_total f next rest end.

(** No two of these comparisons hold together. *)
Definition pivot_apart (op : primitive) (others : list primitive) : bool :=
  let one c := Nat.leb (pivot_total (fun op => pivot_answer op c) op others) 1 in
  (one Lt && one Eq && one Gt)%bool.

(** The comparison that holds with its operands swapped. *)
Definition pivot_mirror (op : primitive) : primitive :=
  match op with Less => Greater | Greater => Less | AtMost => AtLeast | AtLeast => AtMost | _ => op end.

(** * The order is antisymmetric *)

Lemma compare_swapped a : forall b, Nat.compare b a = CompOpp (Nat.compare a b).
Proof. induction a as [|a IH]; intros [|b]; try reflexivity. apply IH. Qed.

Fixpoint order_swapped (v w : value) {struct v} : order w v = CompOpp (order v w).
Proof.
  destruct v as [x|tag vs], w as [y|tag' ws]; try reflexivity; cbn [order]; [apply compare_swapped|].
  rewrite (compare_swapped tag tag'). destruct (Nat.compare tag tag'); try reflexivity. cbn [CompOpp].
  revert ws. induction vs as [|v vs IH]; intros [|w ws]; try reflexivity.
  rewrite (order_swapped v w). destruct (order v w); try reflexivity. apply IH.
Qed.

(** * Facts *)

Lemma rule_itself {P : Prop} op v : (pivot_test op v v = pivot_answer op Eq -> P) -> P.
Proof.
  intros H. apply H. unfold pivot_test. generalize (order_swapped v v).
  destruct (order v v); [reflexivity|discriminate..].
Qed.

Lemma rule_apart_one {P : Prop} op others pivot v :
  pivot_apart op others = true -> (pivot_total (fun op => pivot_test op pivot v) op others <= 1 -> P) -> P.
Proof.
  unfold pivot_apart, pivot_test. intros Hapart H. apply H.
  destruct (andb_prop _ _ Hapart) as [Hboth Hgt]. destruct (andb_prop _ _ Hboth) as [Hlt Heq].
  assert (Hle : forall n, Nat.leb n 1 = true -> n <= 1) by (intros n; destruct (leb_spec n 1); [auto|discriminate]).
  destruct (order v pivot); apply Hle; assumption.
Qed.

Lemma pivot_total_add f g others :
  forall op, pivot_total (fun op => f op + g op) op others = pivot_total f op others + pivot_total g op others.
Proof. induction others as [|next rest IH]; intros op; cbn [pivot_total]; [|rewrite IH; apply add_shuffle1]; reflexivity. Qed.

Lemma rule_apart {P : Prop} {A} (of_A : A -> value) op others pivot (l : list A) :
  pivot_apart op others = true -> (pivot_total (fun op => pivot_count of_A op pivot l) op others <= len l -> P) -> P.
Proof.
  intros Hapart H. apply H. clear H. induction l as [|x l IH]; cbn [pivot_count len].
  - clear Hapart. revert op. induction others as [|next rest IH]; intros op; [apply le_n|exact (IH next)].
  - rewrite pivot_total_add. apply (rule_apart_one op others pivot (of_A x) Hapart), add_le_mono, IH.
Qed.

(** * Transitions *)

Section Rules.
  Context {base : list frame} {returned : outcome -> usage -> Prop} {raised : usage -> Prop}.
  Context {past : list usage} {steps ticks : nat} {calls : list nat} {env : list closure} {stack : list frame}.

  Local Notation before op v w :=
    (goes base returned raised (Config (Const v) env (KRight op (Const w) :: stack)) past steps ticks calls).
  Local Notation after yes := (goes base returned raised (Config (Const (truth yes)) nil stack) past (S steps) ticks calls).

  Lemma rule_pivot_right op {v pivot} :
    is_comparison op = true ->
    (pivot_test op pivot v = 1 -> after true) -> (pivot_test op pivot v = 0 -> after false) -> before op v pivot.
  Proof.
    unfold pivot_test, pivot_answer. intros Hop Hyes Hno. destruct (holds op (order v pivot)) as [yes|] eqn:Hholds.
    - apply (goes_computing _ _ _ (Const (truth yes))); [|destruct yes; auto].
      destruct op; try discriminate; cbn [compute on_values]; rewrite Hholds; reflexivity.
    - destruct op, (order v pivot); discriminate.
  Qed.

  Lemma rule_pivot_left op {v pivot} :
    is_comparison op = true ->
    (pivot_test (pivot_mirror op) pivot v = 1 -> after true) -> (pivot_test (pivot_mirror op) pivot v = 0 -> after false) ->
    before op pivot v.
  Proof.
    replace (pivot_test (pivot_mirror op) pivot v) with (pivot_test op v pivot); [apply rule_pivot_right|].
    unfold pivot_test. rewrite (order_swapped v pivot). destruct op, (order v pivot); reflexivity.
  Qed.
End Rules.
