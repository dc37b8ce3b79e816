/- Options and lists, and what Lean derives for the types that had to come before it could. -/
prelude
import Init.NatDiv
universe u v w

inductive Option (α : Type u) | none : Option α | some (val : α) : Option α
export Option (none some)

deriving instance SizeOf for Bool, List, Prod
theorem List.cons.inj {α : Type u} {head : α} {tail : List α} {head' : α} {tail' : List α}
    (h : head :: tail = head' :: tail') : head = head' ∧ tail = tail' := by cases h; exact ⟨rfl, rfl⟩

-- Under `open Dlpcf` a certificate sees two things called `Zero`, and a numeral has two instances.
class Zero (α : Type u) where zero : α
instance (priority := 300) Zero.toOfNat0 {α : Type u} [Zero α] : OfNat α (nat_lit 0) := ⟨Zero.zero⟩

class Append (α : Type u) where append : α → α → α
class HAppend (α : Type u) (β : Type v) (γ : outParam (Type w)) where hAppend : α → β → γ
@[default_instance] instance {α : Type u} [Append α] : HAppend α α α := ⟨fun a b => Append.append a b⟩

namespace List
variable {α : Type u} {β : Type v}
@[instance_reducible] def length : List α → Nat
  | [] => 0
  | _ :: as => length as + 1
@[implicit_reducible] protected def append : List α → List α → List α
  | [], bs => bs
  | a :: as, bs => a :: List.append as bs
instance : Append (List α) := ⟨List.append⟩
@[implicit_reducible] def map (f : α → β) : List α → List β
  | [] => []
  | a :: as => f a :: map f as
end List
