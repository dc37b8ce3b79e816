/-!
The types of dℓPCF, subtyping, and contexts with their sums.

Indices are shallow: the paper's index variables and constraints are Lean's own `∀` and
hypotheses, and a type that mentions an index variable is a function of it.
-/
set_option autoImplicit false
namespace Dlpcf

/-! ## Types -/

/-- `ty.Nat I J` is `Nat[I, J]`, and `Arrow I (fun a => s) t` is `[a < I] s ⊸ t`. -/
inductive ty : Type
  | protected Nat (low high : Nat)
  | Arrow (count : Nat) (member : Nat → ty) (result : ty)
export ty (Arrow)

/-- A modal type stands for the list of its members. -/
abbrev modal : Type := List ty

/-- `family I (fun a => s)` is the modal type `[a < I] s`: the list `[s 0, ..., s (I - 1)]`. -/
def family {X : Type} (count : Nat) (member : Nat → X) : List X :=
  match count with
  | 0 => []
  | k + 1 => family k member ++ [member k]

/-! ## Subtyping -/

/-- `pick x l rest`: taking one `x` out of `l` leaves `rest`. -/
inductive pick {X : Type} (x : X) : List X → List X → Prop
  | pick_here (l : List X) : pick x (x :: l) l
  | pick_later (y : X) {l rest : List X} : pick x l rest → pick x (y :: l) (y :: rest)
export pick (pick_here pick_later)

mutual
inductive subtype : ty → ty → Prop
  | subtype_nat {I J K H : Nat} : K ≤ I → J ≤ H → subtype (ty.Nat I J) (ty.Nat K H)
  | subtype_arrow {I J : Nat} {s s' : Nat → ty} {t t' : ty} :
    submodal (family J s') (family I s) → subtype t t' → subtype (Arrow I s t) (Arrow J s' t')

/-- `submodal A B`: each member of `B` is a supertype of a member of `A` of its own. The paper
pairs members that have the same number; here the order of uses is free. -/
inductive submodal : List ty → List ty → Prop
  | submodal_nil (A : List ty) : submodal A []
  | submodal_cons {s t : ty} {A rest B : List ty} :
    pick s A rest → subtype s t → submodal rest B → submodal A (t :: B)
end
export subtype (subtype_nat subtype_arrow)
export submodal (submodal_nil submodal_cons)

/-! ## Contexts -/

/-- A modal type for each de Bruijn index. A variable that is absent has no member. -/
abbrev context : Type := Nat → modal

def empty : context := fun _ => []

def extend (A : modal) (G : context) : context
  | 0 => A
  | y + 1 => G y

def subcontext (G D : context) : Prop := ∀ x, submodal (G x) (D x)

/-- The sum of two contexts: the members of the first, then those of the second. -/
def join (G D : context) : context := fun x => G x ++ D x

/-- The bounded sum of contexts. -/
def joins (n : Nat) (G : Nat → context) : context :=
  match n with
  | 0 => empty
  | k + 1 => join (joins k G) (G k)

end Dlpcf
