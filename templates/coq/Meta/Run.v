(** Completeness by reflection: a program that ends is typed by running it. *)

From Dlpcf Require Import Machine Index Types Rules Meta.Expansion Meta.Interpreter.

(** Proves [typed empty lookups t (Nat value value)] when the machine takes [t] to [value] in
    exactly [steps] transitions, with [lookups] lookups. The three figures are literals of type
    [nat], plain or [big]. *)
Ltac typed_by_run steps :=
  apply (completeness _ _ steps); run_machine.
