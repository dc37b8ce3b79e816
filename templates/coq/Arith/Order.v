(** A total order on terms, which keeps polynomials sorted. Lifting preserves it.
    Soundness needs only that terms which compare equal are equal. *)

From Dlpcf Require Import Lists Numbers Index Arith.Term.
From Dlpcf Require Bits.

Local Notation "a >> b" := (match a with Eq => b | Lt => Lt | Gt => Gt end)
  (at level 60, right associativity).

Definition op_rank o :=
  match o with
  | Plus => 0 | Minus => 1 | Times => 2 | Quotient => 3 | Remainder => 4
  | Power => 5 | Minimum => 6 | Maximum => 7 | Log2 => 8 | Clog2 => 9 | Factorial => 10
  end.
Definition rel_rank r := match r with Equal => 0 | Unequal => 1 | Less => 2 | AtMost => 3 end.
Definition term_rank t :=
  match t with Num _ => 0 | Var _ => 1 | Call _ _ => 2 | Bin _ _ _ => 3 | If _ _ _ _ _ => 4 | Sum _ _ => 5 end.

Definition order_lists (order : term -> term -> comparison) :=
  fix lists (l m : list term) : comparison :=
    match l, m with
    | nil, nil => Eq
    | nil, _ => Lt
    | _, nil => Gt
    | a :: l, b :: m => order a b >> lists l m
    end.

Fixpoint order (s t : term) : comparison :=
  match s, t with
  | Num n, Num m => Bits.compare n m
  | Var i, Var j => Nat.compare i j
  | Call f l, Call g m => Nat.compare f g >> order_lists order l m
  | Bin o a b, Bin p c d => Nat.compare (op_rank o) (op_rank p) >> order a c >> order b d
  | If r a b y n, If q c d z m =>
      Nat.compare (rel_rank r) (rel_rank q) >> order a c >> order b d >> order y z >> order n m
  | Sum a b, Sum c d => order a c >> order b d
  | _, _ => if term_rank s <? term_rank t then Lt else Gt
  end.

Definition same (s t : term) : bool := match order s t with Eq => true | _ => false end.

Lemma then_eq (a b : comparison) : a >> b = Eq -> a = Eq /\ b = Eq.
Proof. now destruct a. Qed.

Lemma order_lists_eq l :
  Forall (fun s => forall t, order s t = Eq -> s = t) l -> forall m, order_lists order l m = Eq -> l = m.
Proof.
  induction 1; intros [|b m] E; try easy. apply then_eq in E as [? ?]. f_equal; auto.
Qed.

Lemma order_eq s : forall t, order s t = Eq -> s = t.
Proof.
  induction s using term_induction; intros t E; destruct t; try discriminate E; cbn [order] in E;
    repeat (apply then_eq in E as [? E]); f_equal;
    auto using Bits.compare_eq, compare_eq, order_lists_eq.
  - destruct o, o0; (discriminate H || reflexivity).
  - destruct r, r0; (discriminate H || reflexivity).
Qed.

Lemma order_monomials_eq l m : order_lists order l m = Eq -> l = m.
Proof. apply order_lists_eq, Forall_all, order_eq. Qed.

Lemma same_eq s t : same s t = true -> s = t.
Proof. unfold same. generalize (order_eq s t). destruct (order s t); auto; discriminate. Qed.
