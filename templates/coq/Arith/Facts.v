(** Facts between polynomials, and the two ways to get more: combining and rewriting. *)

From Dlpcf Require Bits.
From Dlpcf Require Import Lists Numbers Linear Division.
From Dlpcf Require Import Index Arith.Term Arith.Order Arith.Poly Arith.Normal.
Import ListNotations.

(** [low <= high], or [low = high] if [exact]. *)
Record fact := Fact { exact : bool; low : poly; high : poly }.

Definition true_of fs xs (f : fact) : Prop :=
  if exact f then value fs xs (low f) = value fs xs (high f) else value fs xs (low f) <= value fs xs (high f).

Definition idle : fact := Fact true [] [].
Definition cancelled (exact : bool) (p q : poly) : fact := let (l, r) := cancel p q in Fact exact l r.
Definition converse (f : fact) : fact := if exact f then Fact true (high f) (low f) else idle.

Definition fact_of (c : cond) : fact :=
  let (r, a, b) := c in
  let (p, q) := (normal a, normal b) in
  match r with
  | Equal => cancelled true p q
  | AtMost => cancelled false p q
  | Less => cancelled false (add (numeral 1) p) q
  | Unequal => cancelled false (numeral 1) (distance p q)
  end.

Definition lift_fact (f : fact) : fact := Fact (exact f) (lift_poly (low f)) (lift_poly (high f)).

(** * Combining *)

Inductive cone :=
| Known (position : nat)
| Converse (position : nat)
| Natural (t : term)
| Square (a b : term)
| Added (x y : cone)
| Multiplied (x y : cone)
| Rounded (x : cone) (offset divisor : N).

Definition cross (a b c d : poly) : fact :=
  cancelled false (add (mul a d) (mul b c)) (add (mul a c) (mul b d)).

Fixpoint derive (facts : list fact) (x : cone) : fact :=
  match x with
  | Known i => nth i facts idle
  | Converse i => converse (nth i facts idle)
  | Natural t => Fact false [] (normal t)
  | Square a b => let (p, q) := (normal a, normal b) in cross p q p q
  | Added x y =>
      let (f, g) := (derive facts x, derive facts y) in
      cancelled false (add (low f) (low g)) (add (high f) (high g))
  | Multiplied x y =>
      let (f, g) := (derive facts x, derive facts y) in cross (low f) (high f) (low g) (high g)
  | Rounded x offset divisor =>
      let f := derive facts x in
      let round p := div (add (numeral offset) p) (numeral divisor) in
      cancelled false (round (low f)) (round (high f))
  end.

Definition absurd (f : fact) : bool :=
  match high f, constant (low f) with [], Npos _ => true | _, _ => false end.

(** * Rewriting *)

Fixpoint replace (old new t : term) : term :=
  if same old t then new else
  match t with
  | Num _ | Var _ => t
  | Call f args => Call f (map (replace old new) args)
  | Bin o a b => Bin o (replace old new a) (replace old new b)
  | If r a b yes no =>
      If r (replace old new a) (replace old new b) (replace old new yes) (replace old new no)
  | Sum bound body => Sum (replace old new bound) (replace (lift old) (lift new) body)
  end.

Definition replace_in (old new : term) (p : poly) : poly :=
  let t := quote p in let u := replace old new t in if same t u then p else normal u.

Fixpoint overwrite (facts : list fact) (position : nat) (f : fact) : list fact :=
  match facts, position with
  | [], _ => []
  | _ :: rest, 0 => f :: rest
  | g :: rest, S position => g :: overwrite rest position f
  end.

(** Uses an equation, one side of which is an atom, in all the other facts. *)
Definition rewrite_with (facts : list fact) (position : nat) (flipped keep : bool) : list fact :=
  let used := nth position facts idle in
  match (if flipped then converse used else used) with
  | Fact true [(1%N, [old])] new =>
      let change := replace_in old (quote new) in
      overwrite (map (fun f => cancelled (exact f) (change (low f)) (change (high f))) facts)
        position (if keep then used else idle)
  | _ => facts
  end.

Lemma eval_replace fs t : forall xs old new,
  eval fs xs old = eval fs xs new -> eval fs xs (replace old new t) = eval fs xs t.
Proof.
  induction t using term_induction; intros xs old new E; cbn [replace];
    (destruct (same old _) eqn:found; [apply same_eq in found; congruence|]); cbn [eval]; try reflexivity.
  - rewrite map_map. f_equal. apply map_agree. eapply Forall_impl; [|eassumption]. cbn; auto.
  - now rewrite IHt1, IHt2.
  - now rewrite IHt1, IHt2, IHt3, IHt4.
  - rewrite IHt1 by assumption. apply sum_agree. intros. apply IHt2. now rewrite !eval_lift.
Qed.

Lemma crossed a b c d : a <= b -> c <= d -> a * d + b * c <= a * c + b * d.
Proof. intros [x ->]%le_exists [y ->]%le_exists. arith. Qed.

Section Truth.
  Variables (fs : functions) (xs : values).
  Local Notation value := (value fs xs).
  Local Notation true_of := (true_of fs xs).

  Lemma true_le f : true_of f -> value (low f) <= value (high f).
  Proof. unfold Facts.true_of. destruct (exact f); arith. Qed.

  Lemma cancelled_true (exact : bool) p q :
    (if exact then value p = value q else value p <= value q) -> true_of (cancelled exact p q).
  Proof.
    unfold cancelled, Facts.true_of. generalize (value_cancel fs xs p q).
    destruct (cancel p q), exact; cbn; arith.
  Qed.

  Lemma converse_true f : true_of f -> true_of (converse f).
  Proof. destruct f as [[|] l r]; cbn; auto. Qed.

  Lemma fact_of_true c : holds fs xs c -> true_of (fact_of c).
  Proof.
    destruct c as [[] a b]; cbn [holds relate fact_of]; intros; apply cancelled_true;
      rewrite ?value_distance, ?value_add, ?value_numeral, !value_normal; arith.
  Qed.

  Lemma nth_true facts : Forall true_of facts -> forall i, true_of (nth i facts idle).
  Proof. induction 1; intros [|i]; cbn; auto. Qed.

  Lemma derive_true facts x : Forall true_of facts -> true_of (derive facts x).
  Proof.
    intros known. induction x; cbn [derive]; auto using nth_true, converse_true;
      [cbn; arith|apply cancelled_true..]; rewrite ?value_div, !value_add, ?value_mul.
    - generalize (value (normal a)) (value (normal b)). intros p q.
      generalize (crossed p q p q) (crossed q p q p). arith.
    - auto using add_le_mono, true_le.
    - auto using crossed, true_le.
    - auto using div_monotone, add_le_mono, true_le.
  Qed.

  Lemma absurd_false f : absurd f = true -> true_of f -> False.
  Proof.
    unfold absurd. intros E H. apply true_le in H. generalize (constant_le fs xs (low f)).
    destruct (high f), (constant (low f)); try discriminate. cbn [Poly.value] in H. generalize (Bits.big_positive p). arith.
  Qed.

  Lemma value_replace_in old new p : eval fs xs old = eval fs xs new -> value (replace_in old new p) = value p.
  Proof.
    intros. unfold replace_in. destruct (same _ _); [reflexivity|].
    now rewrite value_normal, eval_replace, eval_quote.
  Qed.

  Lemma overwrite_true f facts :
    true_of f -> Forall true_of facts -> forall position, Forall true_of (overwrite facts position f).
  Proof. intros ?. induction 1; intros [|position]; cbn; auto. Qed.

  Lemma rewrite_with_true facts position flipped keep :
    Forall true_of facts -> Forall true_of (rewrite_with facts position flipped keep).
  Proof.
    intros known. unfold rewrite_with. pose proof (nth_true _ known position) as used.
    assert (turned : true_of (if flipped then converse (nth position facts idle) else nth position facts idle))
      by (destruct flipped; auto using converse_true).
    destruct (if flipped then _ else _) as [[|] [|[[|[| |]] [|old [|? ?]]] [|? ?]] new]; try assumption.
    assert (E : eval fs xs old = eval fs xs (quote new)) by now rewrite eval_quote, <- value_atom.
    apply overwrite_true; [now destruct keep|]. apply Forall_map. revert known. apply Forall_impl.
    intros f H. apply cancelled_true. now rewrite !value_replace_in.
  Qed.
End Truth.

Lemma lift_facts_true fs xs x facts :
  Forall (true_of fs xs) facts -> Forall (true_of fs (push x xs)) (map lift_fact facts).
Proof. induction 1; constructor; [|assumption]. unfold true_of. cbn [lift_fact exact low high]. now rewrite !value_lift. Qed.
