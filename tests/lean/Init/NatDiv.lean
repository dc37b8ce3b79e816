/-
Division and remainder. Core computes them in a way that no proof should rely on. Here the way is
opaque, even to the kernel, so a proof has only their lemmas and their values at numerals.
-/
prelude
import Init.NatOrder
namespace Nat

/-- Counts up to `x`, carrying into the quotient whenever the remainder reaches `y`. -/
private def divide (y : Nat) : Nat → Nat × Nat
  | 0 => (0, 0)
  | x + 1 => if (divide y x).2 + 1 = y then ((divide y x).1 + 1, 0) else ((divide y x).1, (divide y x).2 + 1)

private def Divides (x y : Nat) (r : Nat × Nat) : Prop := y * r.1 + r.2 = x ∧ (0 < y → r.2 < y) ∧ (y = 0 → r.1 = 0)

private theorem divide_spec (y x : Nat) : Divides x y (divide y x) := by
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

private opaque division (x y : Nat) : Subtype (Divides x y) := ⟨divide y x, divide_spec y x⟩

@[extern "lean_nat_div"] protected def div (x y : @& Nat) : Nat := (division x y).val.1
@[extern "lean_nat_mod"] protected def modCore (x y : Nat) : Nat := (division x y).val.2
/-- As in core, the remainder of a small number does reduce. -/
@[extern "lean_nat_mod"] protected def mod : (@& Nat) → (@& Nat) → Nat
  | 0, _ => 0
  | succ x, y => if y ≤ succ x then Nat.modCore (succ x) y else succ x
instance instDiv : Div Nat := ⟨Nat.div⟩
instance instMod : Mod Nat := ⟨Nat.mod⟩

private theorem small {x y : Nat} (h : ¬y ≤ x) : ∀ r, Divides x y r → x = r.2
  | (0, _), d => d.1.symm.trans (Nat.zero_add _)
  | (q + 1, _), d => absurd (Nat.le_trans (le_add_left y (y * q)) (le.intro d.1)) h

private theorem divides (x y : Nat) : Divides x y (x / y, x % y) := by
  have d := (division x y).property
  have same : x % y = (division x y).val.2 := by
    cases x with
    | zero => exact (eq_zero_of_le_zero (Nat.le_trans (le_add_left ..) (Nat.le_of_eq d.1))).symm
    | succ x =>
      by_cases h : y ≤ x + 1
      · exact ite_eq_left h
      · exact (ite_eq_right h).trans (small h _ d)
  rewrite [same]; exact d

theorem div_add_mod (m n : Nat) : n * (m / n) + m % n = m := (divides m n).1
theorem mod_lt (x : Nat) {y : Nat} (hy : 0 < y) : x % y < y := (divides x y).2.1 hy
protected theorem div_zero (n : Nat) : n / 0 = 0 := (divides n 0).2.2 rfl
attribute [irreducible] Nat.div Nat.modCore
end Nat
