(** Index terms are terms of type [nat]. This file defines the forms that Coq lacks. *)

From Coq Require Import BinNat.

(** A large literal, written in binary: [big 100000000000000000000]. *)
Definition big (n : N) : nat := N.to_nat n.

(** The bounded sum [f 0 + ... + f (n - 1)]. *)
Fixpoint sum (n : nat) (f : nat -> nat) : nat :=
  match n with
  | 0 => 0
  | S k => sum k f + f k
  end.

(** Forest cardinality. [forest children first trees n]: the forest of [trees] trees, numbered in
    pre-order from [first], in which node [a] has [children a] children, has [n] nodes.
    It is a relation because a forest may be infinite. *)
Inductive forest (children : nat -> nat) : nat -> nat -> nat -> Prop :=
| forest_none first : forest children first 0 0
| forest_more first trees n m :
    forest children first trees n ->
    forest children (first + 1 + n) (children (first + n)) m ->
    forest children first (S trees) (n + 1 + m).
