/-
Division and remainder. Both are irreducible, so that a proof can use their lemmas and their values
at numerals but not the way they are computed, which is not core's.
-/
prelude
import Init.NatOrder
namespace Nat

/-- Counts up to `x`, carrying into the quotient whenever the remainder reaches `y`. -/
private def divide (y : Nat) : Nat → Nat × Nat
  | 0 => (0, 0)
  | x + 1 => if (divide y x).2 + 1 = y then ((divide y x).1 + 1, 0) else ((divide y x).1, (divide y x).2 + 1)

private theorem divide_spec (y x : Nat) :
    y * (divide y x).1 + (divide y x).2 = x ∧ (0 < y → (divide y x).2 < y) ∧ (y = 0 → (divide y x).1 = 0) := by
  induction x with
  | zero => exact ⟨rfl, id, fun _ => rfl⟩
  | succ x ih =>
    rewrite [show divide y (x + 1) = ite _ _ _ from rfl]
    by_cases h : (divide y x).2 + 1 = y
    · rewrite [ite_eq_left h]
      exact ⟨(congrArg (y * (divide y x).1 + ·) h.symm).trans (congrArg succ ih.1), id,
        fun e => absurd (h.trans e) (succ_ne_zero _)⟩
    · rewrite [ite_eq_right h]
      exact ⟨congrArg succ ih.1, fun p => Nat.lt_of_le_of_ne (ih.2.1 p) h, ih.2.2⟩

@[extern "lean_nat_div"] protected def div (x y : @& Nat) : Nat := (divide y x).1
@[extern "lean_nat_mod"] protected def mod (x y : @& Nat) : Nat := (divide y x).2
instance instDiv : Div Nat := ⟨Nat.div⟩
instance instMod : Mod Nat := ⟨Nat.mod⟩

theorem div_add_mod (m n : Nat) : n * (m / n) + m % n = m := (divide_spec n m).1
theorem mod_lt (x : Nat) {y : Nat} : y > 0 → x % y < y := (divide_spec y x).2.1
protected theorem div_zero (n : Nat) : n / 0 = 0 := (divide_spec 0 n).2.2 rfl
attribute [irreducible] Nat.div Nat.mod

theorem mod_add_div (m k : Nat) : m % k + k * (m / k) = m := (Nat.add_comm ..).trans (div_add_mod m k)
theorem mod_zero (a : Nat) : a % 0 = a := by
  have h := mod_add_div a 0
  rewrite [Nat.zero_mul] at h; exact h
theorem mod_le (x y : Nat) : x % y ≤ x := le.intro (mod_add_div x y)
end Nat
