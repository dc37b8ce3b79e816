-- Your proofs of the obligations that dlpcf left open. This file is yours: dlpcf adds stubs at
-- its end, and never changes what is there. Keep each stub's name and statement.
-- Run `lake build Dlpcf` once before you open it in an editor.

import Dlpcf.Index
set_option autoImplicit false
open Dlpcf

namespace Proofs

-- Induction on n alone fails. This more general fact goes through, two steps at a time.
theorem fib_product (fib : Nat → Nat) (zero : fib 0 = 0) (one : fib 1 = 1)
    (step : ∀ n, fib (n + 2) = fib (n + 1) + fib n) (a : Nat) :
    ∀ b, fib a * fib b ≤ fib (a + b) ∧ fib a * fib (b + 1) ≤ fib (a + b + 1)
  | 0 => by
    rw [Nat.zero_add, zero, one, Nat.mul_one]
    refine ⟨Nat.zero_le _, ?_⟩
    cases a with
    | zero => exact Nat.le_trans (Nat.le_of_eq zero) (Nat.zero_le _)
    | succ a => exact Nat.le.intro (step a).symm
  | b + 1 => by
    have ⟨first, second⟩ := fib_product fib zero one step a b
    refine ⟨second, ?_⟩
    show fib a * fib (b + 2) ≤ fib (a + b + 2)
    rw [step, step, Nat.mul_add]
    exact Nat.add_le_add second first

theorem weight_le {x y : Nat} (square : x * x ≤ y) : (x ^ 2 + 5 * x) / 2 ≤ 3 * y := by
  have small : x ≤ x * x := by
    cases x with
    | zero => exact Nat.zero_le _
    | succ x => exact Nat.le_add_left (x + 1) ((x + 1) * x)
  have whole : x ^ 2 + 5 * x ≤ 2 * (3 * y) := by
    show 1 * x * x + 5 * x ≤ 2 * (3 * y)
    rw [Nat.one_mul, ← Nat.mul_assoc, Nat.add_comm]
    show 5 * x + x * x ≤ (5 + 1) * y
    rw [Nat.add_one_mul 5 y]
    exact Nat.add_le_add (Nat.mul_le_mul_left 5 (Nat.le_trans small square)) square
  have half := Nat.le.intro (Nat.div_add_mod (x ^ 2 + 5 * x) 2)
  refine Nat.le_of_not_lt fun more => Nat.lt_irrefl (2 * (3 * y)) ?_
  have twice : 2 * (3 * y) + 2 ≤ _ := Nat.le_trans (Nat.mul_le_mul_left 2 more) (Nat.le_trans half whole)
  exact Nat.le_trans (Nat.le_add_right _ 1) twice

-- fib.dlpcf, line 8, rule A: the weight
-- ⊨ (fib(n)^2 + 5*fib(n))/2 <= 3*fib(2*n)
theorem Fib_add__weight_a3b0 :
  ∀ fib : Nat → Nat,
    (∀ n : Nat, fib n = (if n = 0 then 0 else if n = 1 then 1 else fib (n - 1) + fib (n - 2))) →
    ∀ n : Nat, (fib n ^ 2 + 5 * fib n) / 2 ≤ 3 * fib (2 * n) := by
  intro fib equation n
  have square := (fib_product fib (equation 0) (equation 1) (fun n => equation (n + 2)) n n).left
  have double : 2 * n = 1 * n + n := Nat.add_one_mul 1 n
  rw [double, Nat.one_mul]
  exact weight_le square
