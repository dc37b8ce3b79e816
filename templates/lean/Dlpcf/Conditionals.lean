/-! The value of an `if` whose test is known. Core has these under names that differ between versions. -/
set_option autoImplicit false
namespace Dlpcf

theorem if_holds {c : Prop} {_ : Decidable c} (h : c) {α : Type} {yes no : α} : ite c yes no = yes := by
  split
  · rfl
  · contradiction

theorem if_fails {c : Prop} {_ : Decidable c} (h : ¬c) {α : Type} {yes no : α} : ite c yes no = no := by
  split
  · contradiction
  · rfl

end Dlpcf
