(** All that a certificate uses, and the notations in which it writes types. *)

From Dlpcf Require Export Machine Index Types Rules Forests Soundness.
From Dlpcf Require Export Tally Judgement Derived Closures Feeding Metering Recursion.
From Dlpcf Require Export Arith.Replay Meta.Run.

Notation "'Nat[' I ]" := (Nat I I) (at level 0, format "'Nat[' I ]").
Notation "'Nat[' I , J ]" := (Nat I J) (at level 0, only parsing).

Notation "[ I ] s '-o' t" := (Arrow I (fun _ => s) t) (at level 0, I at level 69, s at level 0, t at level 200).
Notation "[ a < I ] s '-o' t" := (Arrow I (fun a => s) t)
  (at level 0, a at level 69 as name, I at level 69, s at level 0, t at level 200).

(** Of two terms that it compares, Coq unfolds a large literal last. *)
Strategy 100 [big].

(** Gives a name to a solution of some equations. *)
Lemma with_solution {X : Type} {P : X -> Prop} {Q : Prop} : (exists x, P x) -> (forall x, P x -> Q) -> Q.
Proof. intros [x Hx] H. exact (H x Hx). Qed.
Arguments with_solution {X P Q} & _ _.
