(** What any certificate may use, and the notations in which it writes types. One that needs
    [Polynomial], [Primitives] or [Meta.Run] imports those too. *)

(** [Values] stays out, for the standard library has its own [value], [order] and [Remainder]. *)
From Dlpcf Require Machine.
Export Machine (term(..), size, closure(..), frame(..), config(..), step, looks_up, runs(..), evaluates).
Export Machine (one_step, ticked, reaches(..), spends).
From Dlpcf Require Export Index Types Rules Models Forests Soundness Costs.
From Dlpcf Require Export Counts Judgement Derived Closures Coercions Recursion.
From Dlpcf Require Export Arith.Replay.

(** Coq's grammar knows no scopes: with these, [[1; 2]] and [x -o] no longer parse. So they are
    there only after [Import TypeNotations]. *)
Module TypeNotations.
  Declare Scope ty_scope.
  Delimit Scope ty_scope with ty.
  Open Scope ty_scope.

  Notation "'Nat[' I ]" := (Nat I I) (at level 0, format "'Nat[' I ]") : ty_scope.
  Notation "'Nat[' I , J ]" := (Nat I J) (at level 0, only parsing) : ty_scope.

  (* Rocq 9 would have these at a higher level, where they could not stand as an argument. *)
  Local Set Warnings "-level-0-notation-not-closed".
  Notation "[ I ] s '-o' t" := (Arrow I (fun _ => s) t)
    (at level 0, I at level 69, s at level 0, t at level 200) : ty_scope.
  Notation "[ a < I ] s '-o' t" := (Arrow I (fun a => s) t)
    (at level 0, a at level 69 as name, I at level 69, s at level 0, t at level 200) : ty_scope.
End TypeNotations.

(** Of two terms that it compares, Coq unfolds a large literal last. *)
Strategy 100 [big].

(** Gives a name to a solution of some equations. *)
Lemma with_solution {X : Type} {P : X -> Prop} {Q : Prop} : (exists x, P x) -> (forall x, P x -> Q) -> Q.
Proof. intros [x Hx] H. exact (H x Hx). Qed.
Arguments with_solution {X P Q} & _ _.
