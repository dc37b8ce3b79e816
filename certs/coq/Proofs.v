(* Your proofs of the obligations that dlpcf left open. This file is yours: dlpcf adds stubs at
   its end, and never changes what is there. Keep each stub's name and statement.
   Run `make library` once before you open it in an editor. *)

From Coq Require Import BinNat Arith Lia.
From Dlpcf Require Import Index.
