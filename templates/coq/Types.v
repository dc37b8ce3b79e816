(** The types of dlPCF, subtyping, and contexts with their sums.

    Indices are shallow: the paper's index variables and constraints are Coq's own [forall] and
    hypotheses, and a type that mentions an index variable is a function of it. *)

From Dlpcf Require Import Lists.
Import ListNotations.

(** * Types *)

(** [Nat I J] is [Nat[I, J]], and [Arrow I (fun a => s) t] is [[a < I] s -o t]. *)
Inductive ty : Type :=
| Nat (low high : nat)
| Arrow (count : nat) (member : nat -> ty) (result : ty).

(** A modal type stands for the list of its members. *)
Definition modal : Type := list ty.

(** [family I (fun a => s)] is the modal type [[a < I] s]: the list [[s 0; ...; s (I - 1)]]. *)
Fixpoint family {X : Type} (count : nat) (member : nat -> X) : list X :=
  match count with
  | 0 => []
  | S k => family k member ++ [member k]
  end.

(** * Subtyping *)

(** [pick x l rest]: taking one [x] out of [l] leaves [rest]. *)
Inductive pick {X : Type} (x : X) : list X -> list X -> Prop :=
| pick_here l : pick x (x :: l) l
| pick_later y l rest : pick x l rest -> pick x (y :: l) (y :: rest).

(** [submodal A B]: each member of [B] is a supertype of a member of [A] of its own. The paper
    pairs members that have the same number; here the order of uses is free. *)
Inductive subtype : ty -> ty -> Prop :=
| subtype_nat I J K H : K <= I -> J <= H -> subtype (Nat I J) (Nat K H)
| subtype_arrow I s t J s' t' :
    submodal (family J s') (family I s) -> subtype t t' -> subtype (Arrow I s t) (Arrow J s' t')
with submodal : list ty -> list ty -> Prop :=
| submodal_nil A : submodal A []
| submodal_cons s A rest t B :
    pick s A rest -> subtype s t -> submodal rest B -> submodal A (t :: B).

Scheme subtype_mut := Minimality for subtype Sort Prop
  with submodal_mut := Minimality for submodal Sort Prop.
Combined Scheme subtyping_mut from subtype_mut, submodal_mut.

(** * Contexts *)

(** A modal type for each de Bruijn index. A variable that is absent has no member. *)
Definition context : Type := nat -> modal.

Definition empty : context := fun _ => [].

Definition extend (A : modal) (G : context) : context :=
  fun x => match x with 0 => A | S y => G y end.

Definition subcontext (G D : context) : Prop := forall x, submodal (G x) (D x).

(** The sum of two contexts: the members of the first, then those of the second. *)
Definition join (G D : context) : context := fun x => G x ++ D x.

(** The bounded sum of contexts. *)
Fixpoint joins (n : nat) (G : nat -> context) : context :=
  match n with
  | 0 => empty
  | S k => join (joins k G) (G k)
  end.
