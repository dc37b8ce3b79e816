(** How a certificate proves an obligation: [replay task], where the task holds the statement and
    its witness as data. The kernel runs the checker, and computes the task's meaning to see that
    it is the goal. A reader need not look at a task: a wrong one is rejected. *)

(* Binary numerals are read only where this is imported. *)
From Dlpcf Require Export Index.
From Dlpcf Require Import Lists.
From Dlpcf Require Import Arith.Term Arith.Facts Arith.Laws Arith.Checker Arith.Statement Arith.Totality.

(** The vocabulary of tasks. It is used qualified, so no name of a certificate can hide it. *)
Module W.
  Inductive task :=
  | sequent (groups : list (list definition)) (binders : list binder)
      (hypotheses : list cond) (goal : cond) (w : witness)
  | total (groups : list (list definition)) (group : list definition)
      (measure : list (list term)) (proofs : list (list (list witness))).

  Definition meaning (t : task) : Prop :=
    match t with
    | sequent groups binders hypotheses goal _ => Statement.sequent groups binders hypotheses goal
    | total groups group _ _ => Totality.total groups group
    end.

  Definition check (t : task) : bool :=
    match t with
    | sequent groups binders hypotheses goal w =>
        proves (equation_of (concat groups) (mappings binders)) nil hypotheses goal w
    | total groups group measure proofs => terminates (concat groups) group measure 0 group proofs
    end.

  Theorem sound t : check t = true -> meaning t.
  Proof. destruct t; [apply sequent_sound|apply total_sound]. Qed.

  Notation nil := Datatypes.nil (only parsing).
  Notation cons := Datatypes.cons (only parsing).
  Notation true := Datatypes.true (only parsing).
  Notation false := Datatypes.false (only parsing).

  Notation num := Num (only parsing).
  Notation var := Var (only parsing).
  Notation call := Call (only parsing).
  Notation add := (Bin Plus) (only parsing).
  Notation sub := (Bin Minus) (only parsing).
  Notation mul := (Bin Times) (only parsing).
  Notation div := (Bin Quotient) (only parsing).
  Notation rem := (Bin Remainder) (only parsing).
  Notation pow := (Bin Power) (only parsing).
  Notation min := (Bin Minimum) (only parsing).
  Notation max := (Bin Maximum) (only parsing).
  Notation log2 a := (Bin Log2 a (Num 0)) (only parsing).
  Notation clog2 a := (Bin Clog2 a (Num 0)) (only parsing).
  Notation fact a := (Bin Factorial a (Num 0)) (only parsing).
  Notation ifeq := (If Equal) (only parsing).
  Notation ifne := (If Unequal) (only parsing).
  Notation iflt := (If Less) (only parsing).
  Notation ifle := (If AtMost) (only parsing).
  Notation sum := Sum (only parsing).
  Notation eq := (Cond Equal) (only parsing).
  Notation ne := (Cond Unequal) (only parsing).
  Notation lt := (Cond Less) (only parsing).
  Notation le := (Cond AtMost) (only parsing).

  Notation number := Number (only parsing).
  Notation mapping := Mapping (only parsing).
  Notation define := Define (only parsing).

  Notation known := Known (only parsing).
  Notation converse := Converse (only parsing).
  Notation natural := Natural (only parsing).
  Notation square := Square (only parsing).
  Notation added := Added (only parsing).
  Notation multiplied := Multiplied (only parsing).
  Notation rounded := Rounded (only parsing).

  Notation either := Either (only parsing).
  Notation compare := Compare (only parsing).
  Notation divide := Divide (only parsing).
  Notation divides := Divides (only parsing).
  Notation peel := Peel (only parsing).
  Notation leibniz := Leibniz (only parsing).
  Notation induct := Induct (only parsing).
  Notation unfold := Unfold (only parsing).
  Notation library := Library (only parsing).
  Notation cite := Instance (only parsing).
  Notation smaller := Smaller (only parsing).

  Notation absurd := Absurd (only parsing).
  Notation cases := Cases (only parsing).
  Notation rewrite := Rewrite (only parsing).
  Notation or := Or (only parsing).
  Notation claim := Claim (only parsing).
  Notation directly := Directly (only parsing).
  Notation through := Through (only parsing).

  (** Common phrases. Coq reads a name much faster than a numeral, a bracket or an implicit argument. *)
  Definition split a b first rest := Cases (Compare a b) (Or first rest).
  Definition clash x y := Absurd (Added x y).
  Definition one {A} (a : A) := cons a nil.
  Definition two {A} (a b : A) := cons a (cons b nil).

  Definition at0 := 0. Definition at1 := 1. Definition at2 := 2. Definition at3 := 3.
  Definition at4 := 4. Definition at5 := 5. Definition at6 := 6. Definition at7 := 7.
  Definition at8 := 8. Definition at9 := 9. Definition at10 := 10. Definition at11 := 11.

  Definition known0 := Known 0. Definition known1 := Known 1. Definition known2 := Known 2.
  Definition known3 := Known 3. Definition known4 := Known 4. Definition known5 := Known 5.
  Definition known6 := Known 6. Definition known7 := Known 7. Definition known8 := Known 8.
  Definition known9 := Known 9. Definition known10 := Known 10. Definition known11 := Known 11.
  Definition known12 := Known 12. Definition known13 := Known 13. Definition known14 := Known 14.

  Definition num0 := Num 0. Definition num1 := Num 1. Definition num2 := Num 2.
  Definition num3 := Num 3. Definition num4 := Num 4. Definition num5 := Num 5.

  Definition var0 := Var 0. Definition var1 := Var 1. Definition var2 := Var 2.
  Definition var3 := Var 3. Definition var4 := Var 4. Definition var5 := Var 5.
End W.

(** The meaning unfolds before the goal does. Otherwise the kernel might start to compute the
    goal's arithmetic, and write a large number in unary. *)
Strategy expand [W.meaning sequent total under satisfies solves assuming implies for_binders
  for_arguments some_functions holds relate test operate eval listed push spread nary].

Ltac replay task :=
  exact_no_check (let t := task in W.sound t ltac:(vm_cast_no_check (@eq_refl bool true))).
