/- Options and lists, and what Lean derives for the types that had to come before it could. -/
prelude
import Init.NatDiv
universe u v w

inductive Option (α : Type u) | none : Option α | some (val : α) : Option α
export Option (none some)

deriving instance SizeOf for Bool, List, Prod
theorem List.cons.inj {α : Type u} {head : α} {tail : List α} {head' : α} {tail' : List α}
    (h : head :: tail = head' :: tail') : head = head' ∧ tail = tail' := by cases h; exact ⟨rfl, rfl⟩

-- Names that the library uses too, so that an ambiguity shows here as it would with core.
class Zero (α : Type u) where zero : α
class MonadReader (ρ : outParam (Type u)) (m : Type u → Type v) where read : m ρ
export MonadReader (read)

class Append (α : Type u) where append : α → α → α
class HAppend (α : Type u) (β : Type v) (γ : outParam (Type w)) where hAppend : α → β → γ
@[default_instance] instance {α : Type u} [Append α] : HAppend α α α := ⟨fun a b => Append.append a b⟩

namespace List
variable {α : Type u} {β : Type v}
def length : List α → Nat
  | [] => 0
  | _ :: as => length as + 1
protected def append : List α → List α → List α
  | [], bs => bs
  | a :: as, bs => a :: List.append as bs
instance : Append (List α) := ⟨List.append⟩
def map (f : α → β) : List α → List β
  | [] => []
  | a :: as => f a :: map f as
def foldr (f : α → β → β) (init : β) : List α → β
  | [] => init
  | a :: l => f a (foldr f init l)
theorem nil_append (as : List α) : [] ++ as = as := rfl
theorem cons_append {a : α} {as bs : List α} : a :: as ++ bs = a :: (as ++ bs) := rfl
end List
