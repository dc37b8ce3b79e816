(** Polynomials with natural coefficients, whose atoms are terms.

    A monomial lists its atoms from the greatest down, and a polynomial its monomials from the
    least up, so the constant comes first and multiplying by a monomial keeps the order.
    No lemma assumes this: it only makes equal polynomials look the same. *)

From Dlpcf Require Import Lists Numbers Linear Index Arith.Term Arith.Order.
From Dlpcf Require Bits.
Import ListNotations.

Definition monomial := list term.
Definition poly := list (N * monomial).

(** Adds a monomial in front, unless its coefficient is 0. *)
Definition prepend (c : N) (m : monomial) (p : poly) : poly := match c with N0 => p | _ => (c, m) :: p end.

Definition numeral (n : N) : poly := prepend n [] [].
Definition atom (t : term) : poly := [(1%N, [t])].

Definition constant (p : poly) : N := match p with (c, []) :: _ => c | _ => 0%N end.
Definition as_numeral (p : poly) : option N :=
  match p with [] => Some 0%N | [(c, [])] => Some c | _ => None end.

Fixpoint join (m : monomial) : monomial -> monomial :=
  match m with
  | [] => fun n => n
  | a :: m' => fix inner n :=
      match n with
      | [] => m
      | b :: n' => match order a b with Lt => b :: inner n' | _ => a :: join m' n end
      end
  end.

Fixpoint add (p : poly) : poly -> poly :=
  match p with
  | [] => fun q => q
  | (c, m) :: p' => fix inner q :=
      match q with
      | [] => p
      | (d, n) :: q' =>
          match order_lists order m n with
          | Lt => (c, m) :: add p' q
          | Eq => (Bits.add c d, m) :: add p' q'
          | Gt => (d, n) :: inner q'
          end
      end
  end.

Fixpoint scale (c : N) (m : monomial) (p : poly) : poly :=
  match p with [] => [] | (d, n) :: p => (Bits.mul c d, join m n) :: scale c m p end.

Fixpoint mul (p q : poly) : poly :=
  match p with [] => [] | (c, m) :: p => add (scale c m q) (mul p q) end.

Fixpoint raise (p : poly) (n : nat) : poly :=
  match n with 0 => numeral 1 | S n => mul p (raise p n) end.

(** Takes the common part from both. *)
Fixpoint cancel (p : poly) : poly -> poly * poly :=
  match p with
  | [] => fun q => ([], q)
  | (c, m) :: p' => fix inner q :=
      match q with
      | [] => (p, [])
      | (d, n) :: q' =>
          match order_lists order m n with
          | Lt => let (l, r) := cancel p' q in ((c, m) :: l, r)
          | Eq => let (l, r) := cancel p' q' in (prepend (Bits.sub c d) m l, prepend (Bits.sub d c) m r)
          | Gt => let (l, r) := inner q' in (l, (d, n) :: r)
          end
      end
  end.

Fixpoint on_coefficients (f : N -> N) (p : poly) : poly :=
  match p with [] => [] | (c, m) :: p => prepend (f c) m (on_coefficients f p) end.

Definition quotients (d : N) := on_coefficients (fun c => Bits.div c d).
Definition remainders (d : N) := on_coefficients (fun c => Bits.modulo c d).

Definition lift_poly : poly -> poly := map (fun '(c, m) => (c, map lift m)).

(** A polynomial as a term. *)
Fixpoint quote (p : poly) : term :=
  match p with [] => Num 0 | (c, m) :: p => Bin Plus (fold_right (Bin Times) (Num c) m) (quote p) end.

Section Value.
  Variables (fs : functions) (xs : values).

  Fixpoint product (m : monomial) : nat := match m with [] => 1 | a :: m => eval fs xs a * product m end.
  Fixpoint value (p : poly) : nat :=
    match p with [] => 0 | (c, m) :: p => big c * product m + value p end.

  Lemma value_prepend c m p : value (prepend c m p) = big c * product m + value p.
  Proof. now destruct c. Qed.

  Lemma value_numeral n : value (numeral n) = big n.
  Proof. unfold numeral. rewrite value_prepend. cbn. arith. Qed.

  Lemma value_atom t : value (atom t) = eval fs xs t.
  Proof. cbn [atom value product]. arith. Qed.

  Lemma constant_le p : big (constant p) <= value p.
  Proof. destruct p as [|[c [|a m]] p]; cbn; arith. Qed.

  Lemma as_numeral_value p n : as_numeral p = Some n -> value p = big n.
  Proof. destruct p as [|[c [|a m]] [|? ?]]; intros [= <-]; cbn; arith. Qed.

  Lemma product_join m : forall n, product (join m n) = product m * product n.
  Proof.
    induction m as [|a m IHm]; [cbn; arith|]. induction n as [|b n IHn]; [cbn; arith|].
    cbn [join] in *. destruct (order a b); cbn [product] in *; rewrite ?IHm, ?IHn; cbn [product]; arith.
  Qed.

  Lemma value_add p : forall q, value (add p q) = value p + value q.
  Proof.
    induction p as [|[c m] p IHp]; [reflexivity|]. induction q as [|[d n] q IHq]; [cbn; arith|].
    cbn [add] in *. destruct (order_lists order m n) eqn:E; [apply order_monomials_eq in E as ->| |];
      cbn [value] in *; rewrite ?IHp, ?IHq, ?Bits.big_add; cbn [value]; arith.
  Qed.

  Lemma value_scale c m p : value (scale c m p) = big c * product m * value p.
  Proof.
    induction p as [|[d n] p IH]; cbn [scale value]; rewrite ?IH, ?product_join, ?Bits.big_mul; arith.
  Qed.

  Lemma value_mul p q : value (mul p q) = value p * value q.
  Proof. induction p as [|[c m] p IH]; cbn [mul value]; rewrite ?value_add, ?value_scale, ?IH; arith. Qed.

  Lemma value_raise p n : value (raise p n) = value p ^ n.
  Proof. induction n as [|n IH]; [reflexivity|]. cbn [raise]. now rewrite value_mul, IH. Qed.

  Lemma value_cancel p : forall q, value p + value (snd (cancel p q)) = value q + value (fst (cancel p q)).
  Proof.
    induction p as [|[c m] p IHp]; [cbn; arith|]. induction q as [|[d n] q IHq]; [cbn; arith|].
    cbn [cancel] in *. destruct (order_lists order m n) eqn:E.
    - apply order_monomials_eq in E as ->. specialize (IHp q). clear IHq. destruct (cancel p q).
      cbn [fst snd value] in *. rewrite !value_prepend, !Bits.big_sub.
      assert (E : big c + (big d - big c) = big d + (big c - big d)) by arith.
      apply (f_equal (fun k => k * product n)) in E. rewrite !mul_add_distr_r in E. arith.
    - specialize (IHp ((d, n) :: q)). clear IHq. destruct (cancel p _). cbn [fst snd value] in *. arith.
    - revert IHq. destruct (_ q). cbn [fst snd value]. arith.
  Qed.

  Lemma value_divided d p : value p = big d * value (quotients d p) + value (remainders d p).
  Proof.
    unfold quotients, remainders. induction p as [|[c m] p IH]; cbn [on_coefficients value]; [arith|].
    rewrite !value_prepend, IH. rewrite (Bits.big_div_mod c d). arith.
  Qed.

  Lemma eval_quote p : eval fs xs (quote p) = value p.
  Proof.
    induction p as [|[c m] p IH]; [reflexivity|]. cbn [quote eval operate value]. rewrite IH. f_equal.
    induction m as [|a m IHm]; cbn [fold_right eval operate product]; rewrite ?IHm; arith.
  Qed.
End Value.

Lemma value_lift fs xs x p : value fs (push x xs) (lift_poly p) = value fs xs p.
Proof.
  unfold lift_poly. induction p as [|[c m] p IH]; [reflexivity|]. cbn [map value]. rewrite IH. do 2 f_equal.
  induction m as [|a m IHm]; [reflexivity|]. cbn [map product]. now rewrite IHm, eval_lift.
Qed.
