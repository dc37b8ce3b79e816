(** The theorems that a witness may cite by number, as data. *)

From Dlpcf Require Import Lists Numbers Linear Index Builtins Arith.Term.
Import ListNotations.

(** A statement over all values of its variables. A lemma of a witness is proved by strong
    induction on its measure. *)
Record claim := Claim { premises : list cond; conclusion : cond; measure : term }.

Definition claim_at fs xs (c : claim) : Prop := Forall (holds fs xs) (premises c) -> holds fs xs (conclusion c).

Definition evident : claim := Claim [] (Cond Equal (Num 0) (Num 0)) (Num 0).

Section Table.
  Let a := Var 0.
  Let b := Var 1.
  Let c := Var 2.
  Let d := Var 3.
  Let one := Num 1.
  Let two := Num 2.
  Let log2 t := Bin Log2 t (Num 0).
  Let clog2 t := Bin Clog2 t (Num 0).
  Let fact t := Bin Factorial t (Num 0).
  Local Infix "+" := (Bin Plus).
  Local Infix "*" := (Bin Times).
  Local Infix "/" := (Bin Quotient).
  Local Infix "^" := (Bin Power).
  Local Infix "<" := (Cond Less).
  Local Infix "<=" := (Cond AtMost).
  Local Infix "==" := (Cond Equal) (at level 70).
  Local Notation "premises ==> conclusion" := (Claim premises conclusion (Num 0)) (at level 80).

  Definition theorems : list claim :=
    [ [a <= b] ==> log2 a <= log2 b;
      [two * a <= b; one <= a] ==> log2 a < log2 b;
      [b <= two * a + one] ==> log2 b <= log2 a + one;
      [two ^ b <= a] ==> b <= log2 a;
      [a < two ^ b; one <= b] ==> log2 a < b;
      [one <= a] ==> two ^ log2 a <= a;
      [] ==> a < two * two ^ log2 a;
      [] ==> two * log2 a <= a;
      [a <= b] ==> clog2 a <= clog2 b;
      [two * a <= b + one; two <= b] ==> clog2 a < clog2 b;
      [b <= two * a] ==> clog2 b <= clog2 a + one;
      [two ^ b < a] ==> b < clog2 a;
      [a <= two ^ b] ==> clog2 a <= b;
      [one <= a] ==> two ^ clog2 a < two * a;
      [] ==> a <= two ^ clog2 a;
      [one <= a] ==> clog2 a < a;
      [a <= b] ==> log2 a <= clog2 b;
      [a < b; one <= a] ==> log2 a < clog2 b;
      [b <= a + one] ==> clog2 b <= log2 a + one;
      [a <= Num 0] ==> fact a == one;
      [] ==> fact (a + one) == (a + one) * fact a;
      [] ==> one <= fact a;
      [a <= b] ==> fact a <= fact b;
      [a < b] ==> b * fact a <= fact b;
      [a <= c; b <= d; one <= c] ==> a ^ b <= c ^ d;
      [one <= b] ==> (a + b) / b == a / b + one ].
End Table.

(** Brings in the powers of two between which each argument of a logarithm lies. *)
Local Ltac brackets :=
  repeat match goal with
         | |- context [Nat.log2 ?a] => generalize (log2_spec a); generalize (Nat.log2 a); intro
         | |- context [Builtin.clog2 ?a] => generalize (clog2_spec a); generalize (Builtin.clog2 a); intro
         end; cbv zeta.

Local Ltac by_powers := rewrite ?add_1_r; first [apply exponent_lt|apply exponent_le]; cbn [Nat.pow]; brackets; arith.

(** [claim_at] in a form that computes. *)
Local Fixpoint implied fs xs (given : list cond) (goal : cond) : Prop :=
  match given with [] => holds fs xs goal | c :: rest => holds fs xs c -> implied fs xs rest goal end.

Local Fixpoint stated fs (claims : list claim) : Prop :=
  match claims with [] => True | c :: rest => (forall xs, implied fs xs (premises c) (conclusion c)) /\ stated fs rest end.

Local Lemma all_stated fs claims : stated fs claims -> Forall (fun c => forall xs, claim_at fs xs c) claims.
Proof.
  induction claims as [|c rest IH]; [constructor|]. intros [H K%IH]. constructor; [|exact K].
  intros xs given. specialize (H xs). induction given; simpl in H; auto.
Qed.

Lemma theorems_true fs : Forall (fun c => forall xs, claim_at fs xs c) theorems.
Proof.
  apply all_stated. cbv [theorems stated implied premises conclusion holds relate eval operate].
  change (big 0) with 0. change (big 1) with 1. change (big 2) with 2. repeat apply conj; [intros xs; intros ..|exact I].
  1-19: pose proof (pow_positive 2 (xs 1) (le_S _ _ (le_n 1))).
  1-4, 9-13, 17-19: by_powers.
  - pose proof (double_le_pow (xs 1)). by_powers.
  - brackets. arith.
  - brackets. arith.
  - generalize (double_le_pow (Nat.log2 (xs 0))). destruct (xs 0); [auto|]. brackets. arith.
  - brackets. arith.
  - brackets. arith.
  - generalize (double_le_pow (Builtin.clog2 (xs 0))). brackets. arith.
  - now replace (xs 0) with 0 by arith.
  - now rewrite add_1_r.
  - apply fact_positive.
  - now apply fact_monotone.
  - now apply fact_grows.
  - now apply pow_monotone.
  - now apply div_step.
Qed.
