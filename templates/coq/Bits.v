(** Arithmetic on binary numbers, and what it means under [big]. Use it qualified: [Bits.add].

    The standard library has all this in [BinNat] and [Nnat], which take longer to load than the
    whole of this library. [BinPosDef] holds definitions only. *)

From Coq Require Import BinPosDef.
From Dlpcf Require Import Numbers Linear Index Division.

Definition succ (n : N) : N := match n with N0 => 1 | Npos p => Npos (Pos.succ p) end.
Definition pred (n : N) : N := match n with N0 => 0 | Npos p => Pos.pred_N p end.
Definition double (n : N) : N := match n with N0 => 0 | Npos p => Npos (xO p) end.
Definition of_nat (n : nat) : N := match n with 0 => 0 | S n => Npos (Pos.of_succ_nat n) end.

Definition add (m n : N) : N :=
  match m, n with N0, _ => n | _, N0 => m | Npos p, Npos q => Npos (Pos.add p q) end.

Definition mul (m n : N) : N := match m, n with Npos p, Npos q => Npos (Pos.mul p q) | _, _ => 0 end.

Definition sub (m n : N) : N :=
  match m, n with
  | Npos p, Npos q => match Pos.sub_mask p q with Pos.IsPos r => Npos r | _ => 0 end
  | _, _ => m
  end.

Definition compare (m n : N) : comparison :=
  match m, n with N0, N0 => Eq | N0, _ => Lt | _, N0 => Gt | Npos p, Npos q => Pos.compare p q end.

Definition leb (m n : N) : bool := match compare m n with Gt => false | _ => true end.

(** One step of long division by [d], once a digit has been brought down into [r]. *)
Definition reduce (d : positive) (q r : N) : N * N :=
  match sub (succ r) (Npos d) with N0 => (double q, r) | over => (succ (double q), pred over) end.

Fixpoint long_division (p d : positive) : N * N :=
  match p with
  | xH => reduce d 0 1
  | xO p => let (q, r) := long_division p d in reduce d q (double r)
  | xI p => let (q, r) := long_division p d in reduce d q (succ (double r))
  end.

Definition div_mod (m n : N) : N * N :=
  match m, n with Npos p, Npos d => long_division p d | _, _ => (N0, m) end.

Definition div (m n : N) : N := fst (div_mod m n).
Definition modulo (m n : N) : N := snd (div_mod m n).

Definition iter {A} (n : N) (f : A -> A) (x : A) : A := match n with N0 => x | Npos p => Pos.iter f x p end.

(** * Positive numbers *)

Local Notation "# p" := (big (Npos p)) (at level 9).

Lemma big_xO p : #(xO p) = #p + #p.
Proof.
  change (Pos.iter_op Nat.add p (1 + 1) = Pos.iter_op Nat.add p 1 + Pos.iter_op Nat.add p 1). generalize 1.
  induction p; intros a; cbn [Pos.iter_op]; [rewrite IHp; apply add_shuffle1 | apply IHp | reflexivity].
Qed.

Lemma big_xI p : #(xI p) = S (#p + #p).
Proof. exact (f_equal S (big_xO p)). Qed.

Local Ltac digits := rewrite ?big_xI, ?big_xO; change (#xH) with 1; change (big 0) with 0.

Lemma big_positive p : 0 < #p.
Proof. induction p; digits; arith. Qed.

Lemma positive_succ p : #(Pos.succ p) = S #p.
Proof. induction p; cbn [Pos.succ]; digits; arith. Qed.

Lemma positive_pred_double p : S #(Pos.pred_double p) = #p + #p.
Proof. induction p; cbn [Pos.pred_double]; digits; arith. Qed.

Lemma positive_add_carry p : forall q, Pos.add_carry p q = Pos.succ (Pos.add p q).
Proof. induction p; intros []; cbn; try rewrite IHp; reflexivity. Qed.

Lemma positive_add p : forall q, #(Pos.add p q) = #p + #q.
Proof.
  induction p; intros []; cbn [Pos.add]; rewrite ?positive_add_carry; digits; rewrite ?positive_succ, ?IHp; arith.
Qed.

Lemma positive_mul p q : #(Pos.mul p q) = #p * #q.
Proof. induction p; cbn [Pos.mul]; rewrite ?positive_add; digits; arith. Qed.

Definition is_difference (m : Pos.mask) (a b : nat) : Prop :=
  match m with Pos.IsNul => a = b | Pos.IsPos r => a = b + #r | Pos.IsNeg => a < b end.

Lemma double_difference m a b a' b' : is_difference m a b -> a' + (b + b) = a + a + b' ->
  is_difference (Pos.double_mask m) a' b'.
Proof. destruct m; cbn [is_difference Pos.double_mask]; digits; arith. Qed.

Lemma succ_double_difference m a b a' b' : is_difference m a b -> a' + (b + b) = S (a + a + b') ->
  is_difference (Pos.succ_double_mask m) a' b'.
Proof. destruct m; cbn [is_difference Pos.succ_double_mask]; digits; arith. Qed.

Lemma positive_sub p : forall q,
  is_difference (Pos.sub_mask p q) #p #q /\ is_difference (Pos.sub_mask_carry p q) #p (S #q).
Proof.
  induction p as [p IH|p IH|]; intros [q|q|]; cbn [Pos.sub_mask Pos.sub_mask_carry]; digits; split.
  1-4, 7-10: (eapply double_difference + eapply succ_double_difference);
    [(exact (proj1 (IH q)) + exact (proj2 (IH q))) | arith].
  all: try generalize (positive_pred_double p); try generalize (big_positive q).
  4: destruct p as [p|p|]; [|generalize (positive_pred_double p)|].
  all: cbn [is_difference Pos.double_pred_mask]; digits; arith.
Qed.

Lemma positive_compare p : forall q c, Pos.compare_cont c p q = Eq -> c = Eq /\ p = q.
Proof. induction p; intros [] c E; try discriminate E; [apply IHp in E as [E ->]; easy .. | auto]. Qed.

(** * What the operations mean *)

Lemma big_succ n : big (succ n) = S (big n).
Proof. destruct n; [reflexivity | apply positive_succ]. Qed.

Lemma big_pred n : big (pred n) = big n - 1.
Proof. destruct n as [|[p|p|]]; [| |generalize (positive_pred_double p)|]; cbn [pred Pos.pred_N]; digits; arith. Qed.

Lemma big_double n : big (double n) = big n + big n.
Proof. destruct n; [reflexivity | apply big_xO]. Qed.

Lemma big_add m n : big (add m n) = big m + big n.
Proof. destruct m, n; [reflexivity | reflexivity | apply plus_n_O | apply positive_add]. Qed.

Lemma big_mul m n : big (mul m n) = big m * big n.
Proof. destruct m, n; [reflexivity | reflexivity | apply mult_n_O | apply positive_mul]. Qed.

Lemma big_sub m n : big (sub m n) = big m - big n.
Proof.
  destruct m as [|p], n as [|q]; cbn [sub]; [digits; arith..|].
  generalize (proj1 (positive_sub p q)). destruct (Pos.sub_mask p q); cbn [is_difference]; digits; arith.
Qed.

Lemma compare_eq m n : compare m n = Eq -> m = n.
Proof. destruct m, n; try easy. now intros [_ ->]%positive_compare. Qed.

Definition is_division (a : nat) (d : positive) (result : N * N) : Prop :=
  a = #d * big (fst result) + big (snd result) /\ big (snd result) < #d.

Lemma reduce_divides a d q r : a = #d * (big q + big q) + big r -> big r < #d + #d -> is_division a d (reduce d q r).
Proof.
  unfold reduce, is_division. generalize (big_sub (succ r) (Npos d)). rewrite big_succ.
  destruct (sub _ _) as [|p]; [|generalize (big_positive p)]; cbn [fst snd];
    rewrite ?big_succ, ?big_pred, big_double; digits; arith.
Qed.

Lemma long_division_divides p d : is_division #p d (long_division p d).
Proof.
  induction p as [p [E H]|p [E H]|]; cbn [long_division];
    [destruct (long_division p d); cbn [fst snd] in E, H .. | generalize (big_positive d); intros];
    apply reduce_divides; rewrite ?big_succ, ?big_double; digits; arith.
Qed.

Lemma big_div_mod m n : big m = big n * big (div m n) + big (modulo m n).
Proof. destruct m, n; [cbn [div modulo div_mod fst snd]; digits; arith .. | apply long_division_divides]. Qed.

Lemma big_div m n : big (div m n) = big m / big n.
Proof.
  destruct m as [|p], n as [|d]; [reflexivity | now destruct (#d) | reflexivity|].
  destruct (long_division_divides p d) as [E H]. symmetry. exact (div_unique _ _ _ _ E H).
Qed.

(** A property that each step carries backwards, with a count of the steps. *)
Lemma iter_back {A} (f : A -> A) (P : A -> nat -> Prop) : (forall x k, P (f x) k -> P x (S k)) ->
  forall n x k, P (iter n f x) k -> P x (big n + k).
Proof.
  intros step [|p]; [auto|]. cbn [iter].
  induction p as [p IH|p IH|]; intros x k H; digits; [| |exact (step _ _ H)].
  - apply step, IH, IH in H. now replace (S (#p + #p) + k) with (#p + (#p + S k)) by arith.
  - rewrite <- add_assoc. exact (IH _ _ (IH _ _ H)).
Qed.
