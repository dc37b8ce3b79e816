(** All that a certificate of an OCaml file uses. *)

From Dlpcf Require Export Index Strict.Executes Strict.Goes Strict.Signs Strict.Pivots Arith.Replay.

(** Of two terms that it compares, Coq unfolds these last: they would compute with unknowns, or in unary. *)
Strategy 100 [goes signed diff big].
