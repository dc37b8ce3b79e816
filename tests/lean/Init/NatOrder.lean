/- The order of the natural numbers, with `-`, `min` and `max`. -/
prelude
import Init.NatRing
namespace Nat

protected theorem le_of_eq {n m : Nat} (p : n = m) : n ≤ m := p ▸ Nat.le_refl n
theorem not_lt_zero (n : Nat) : ¬n < 0 := not_succ_le_zero n
theorem zero_lt_succ (n : Nat) : 0 < succ n := succ_le_succ (zero_le n)
theorem succ_pos (n : Nat) : 0 < succ n := zero_lt_succ n
protected theorem zero_lt_one : 0 < 1 := zero_lt_succ 0
theorem lt_succ_self (n : Nat) : n < succ n := Nat.le_refl _
theorem le_of_lt_succ {m n : Nat} : m < succ n → m ≤ n := le_of_succ_le_succ
theorem succ_lt_succ {n m : Nat} : n < m → succ n < succ m := succ_le_succ
theorem lt_of_succ_lt_succ {n m : Nat} : succ n < succ m → n < m := le_of_succ_le_succ
theorem lt_succ_of_lt {a b : Nat} (h : a < b) : a < succ b := le_succ_of_le h
protected theorem le_of_lt {n m : Nat} (h : n < m) : n ≤ m := Nat.le_trans (le_succ n) h
protected theorem lt_of_lt_of_le {n m k : Nat} : n < m → m ≤ k → n < k := Nat.le_trans
protected theorem lt_of_le_of_lt {n m k : Nat} (h₁ : n ≤ m) (h₂ : m < k) : n < k := Nat.le_trans (succ_le_succ h₁) h₂
protected theorem lt_irrefl : ∀ n : Nat, ¬n < n
  | 0 => not_lt_zero 0
  | n + 1 => fun h => Nat.lt_irrefl n (lt_of_succ_lt_succ h)
theorem ne_of_lt {a b : Nat} (h : a < b) : a ≠ b := fun e => Nat.lt_irrefl b (e ▸ h)
theorem ne_of_gt {a b : Nat} (h : b < a) : a ≠ b := (Nat.ne_of_lt h).symm
protected theorem lt_or_ge : ∀ n m : Nat, n < m ∨ n ≥ m
  | n, 0 => .inr (zero_le n)
  | 0, m + 1 => .inl (zero_lt_succ m)
  | n + 1, m + 1 => (Nat.lt_or_ge n m).elim (fun h => .inl (succ_le_succ h)) fun h => .inr (succ_le_succ h)
protected theorem eq_or_lt_of_le {n m : Nat} (h : n ≤ m) : n = m ∨ n < m :=
  Nat.le.rec (motive := fun m _ => n = m ∨ n < m) (.inl rfl) (fun h _ => .inr (succ_le_succ h)) h
protected theorem not_le_of_gt {n m : Nat} (h : n > m) : ¬n ≤ m := fun g => Nat.lt_irrefl m (Nat.le_trans h g)
protected theorem not_lt_of_le {a b : Nat} (h : a ≤ b) : ¬b < a := fun g => Nat.not_le_of_gt g h
protected theorem lt_of_not_le {a b : Nat} (h : ¬a ≤ b) : b < a := (Nat.lt_or_ge b a).elim id (absurd · h)
protected theorem le_of_not_lt {a b : Nat} (h : ¬a < b) : b ≤ a := (Nat.lt_or_ge a b).elim (absurd · h) id
protected theorem le_total (m n : Nat) : m ≤ n ∨ n ≤ m := (Nat.lt_or_ge m n).elim (fun h => .inl (Nat.le_of_lt h)) .inr
protected theorem le_antisymm {n m : Nat} (h₁ : n ≤ m) (h₂ : m ≤ n) : n = m :=
  (Nat.eq_or_lt_of_le h₁).elim id (absurd h₂ <| Nat.not_le_of_gt ·)
protected theorem lt_of_le_of_ne {n m : Nat} (h₁ : n ≤ m) (h₂ : ¬n = m) : n < m :=
  (Nat.eq_or_lt_of_le h₁).elim (absurd · h₂) id
theorem eq_zero_of_le_zero {n : Nat} (h : n ≤ 0) : n = 0 := Nat.le_antisymm h (zero_le n)
theorem eq_zero_or_pos : ∀ n : Nat, n = 0 ∨ n > 0
  | 0 => .inl rfl
  | n + 1 => .inr (zero_lt_succ n)

theorem le_add_right : ∀ n k : Nat, n ≤ n + k
  | n, 0 => Nat.le_refl n
  | n, k + 1 => le_succ_of_le (le_add_right n k)
theorem le_add_left (n m : Nat) : n ≤ m + n := Nat.add_comm n m ▸ le_add_right n m
theorem le.intro {n m k : Nat} (h : n + k = m) : n ≤ m := h ▸ le_add_right n k
theorem le.dest {n m : Nat} (h : n ≤ m) : ∃ k, n + k = m :=
  Nat.le.rec (motive := fun m _ => ∃ k, n + k = m) ⟨0, rfl⟩ (fun _ ⟨k, e⟩ => ⟨k + 1, congrArg succ e⟩) h
protected theorem add_le_add_right {n m : Nat} (h : n ≤ m) : ∀ k : Nat, n + k ≤ m + k
  | 0 => h
  | k + 1 => succ_le_succ (Nat.add_le_add_right h k)
protected theorem add_le_add_left {n m : Nat} (h : n ≤ m) (k : Nat) : k + n ≤ k + m := by
  rewrite [Nat.add_comm k, Nat.add_comm k]; exact Nat.add_le_add_right h k
theorem add_le_add {a b c d : Nat} (h₁ : a ≤ b) (h₂ : c ≤ d) : a + c ≤ b + d :=
  Nat.le_trans (Nat.add_le_add_right h₁ c) (Nat.add_le_add_left h₂ b)
protected theorem add_lt_add_left {n m : Nat} (h : n < m) (k : Nat) : k + n < k + m := Nat.add_le_add_left h k
protected theorem le_of_add_le_add_right {a b c : Nat} (h : a + b ≤ c + b) : a ≤ c := by
  induction b with
  | zero => exact h
  | succ b ih => exact ih (le_of_succ_le_succ h)
protected theorem le_of_add_le_add_left {a b c : Nat} (h : a + b ≤ a + c) : b ≤ c := by
  rewrite [Nat.add_comm a, Nat.add_comm a] at h; exact Nat.le_of_add_le_add_right h

theorem mul_le_mul_left {n m : Nat} (k : Nat) (h : n ≤ m) : k * n ≤ k * m :=
  (le.dest h).elim fun d e => le.intro ((Nat.mul_add k n d).symm.trans (congrArg (k * ·) e))
theorem mul_le_mul_right {n m : Nat} (k : Nat) (h : n ≤ m) : n * k ≤ m * k := by
  rewrite [Nat.mul_comm n, Nat.mul_comm m]; exact mul_le_mul_left k h
protected theorem mul_le_mul {n₁ m₁ n₂ m₂ : Nat} (h₁ : n₁ ≤ n₂) (h₂ : m₁ ≤ m₂) : n₁ * m₁ ≤ n₂ * m₂ :=
  Nat.le_trans (mul_le_mul_right _ h₁) (mul_le_mul_left _ h₂)
protected theorem mul_pos {n m : Nat} (hn : 0 < n) (hm : 0 < m) : 0 < n * m :=
  Nat.mul_le_mul (n₁ := 1) (m₁ := 1) hn hm

protected theorem sub_zero (n : Nat) : n - 0 = n := rfl
theorem sub_le : ∀ n m : Nat, n - m ≤ n
  | n, 0 => Nat.le_refl n
  | n, m + 1 => Nat.le_trans (pred_le _) (sub_le n m)
protected theorem zero_sub (n : Nat) : 0 - n = 0 := eq_zero_of_le_zero (sub_le 0 n)
theorem succ_sub_succ : ∀ n m : Nat, succ n - succ m = n - m
  | _, 0 => rfl
  | n, m + 1 => congrArg pred (succ_sub_succ n m)
protected theorem add_sub_add_right (n : Nat) : ∀ k m : Nat, n + k - (m + k) = n - m
  | 0, _ => rfl
  | k + 1, m => (succ_sub_succ _ _).trans (Nat.add_sub_add_right n k m)
protected theorem add_sub_cancel (n m : Nat) : n + m - m = n :=
  (congrArg (n + m - ·) (Nat.zero_add m).symm).trans (Nat.add_sub_add_right n m 0)
protected theorem add_sub_cancel_left (n m : Nat) : n + m - n = m := Nat.add_comm m n ▸ Nat.add_sub_cancel m n
protected theorem sub_self (n : Nat) : n - n = 0 := Nat.add_sub_cancel_left n 0
protected theorem sub_sub (n m : Nat) : ∀ k : Nat, n - m - k = n - (m + k)
  | 0 => rfl
  | k + 1 => congrArg pred (Nat.sub_sub n m k)
theorem add_sub_of_le {a b : Nat} (h : a ≤ b) : a + (b - a) = b := by
  obtain ⟨d, rfl⟩ := le.dest h; rw [Nat.add_sub_cancel_left]
protected theorem sub_add_cancel {n m : Nat} (h : m ≤ n) : n - m + m = n := (Nat.add_comm ..).trans (add_sub_of_le h)
protected theorem sub_eq_zero_of_le {n m : Nat} (h : n ≤ m) : n - m = 0 := by
  obtain ⟨d, rfl⟩ := le.dest h; rw [← Nat.sub_sub, Nat.sub_self, Nat.zero_sub]
protected theorem sub_le_sub_right {n m : Nat} (h : n ≤ m) : ∀ k : Nat, n - k ≤ m - k
  | 0 => h
  | k + 1 => pred_le_pred (Nat.sub_le_sub_right h k)

protected theorem min_eq_left {a b : Nat} (h : a ≤ b) : min a b = a := ite_eq_left h
protected theorem max_eq_right {a b : Nat} (h : a ≤ b) : max a b = b := ite_eq_left h
protected theorem min_eq_right {a b : Nat} (h : b ≤ a) : min a b = b :=
  if g : a ≤ b then (ite_eq_left g).trans (Nat.le_antisymm g h) else ite_eq_right g
protected theorem max_eq_left {a b : Nat} (h : b ≤ a) : max a b = a :=
  if g : a ≤ b then (ite_eq_left g).trans (Nat.le_antisymm h g) else ite_eq_right g
protected theorem min_le_left (a b : Nat) : min a b ≤ a :=
  (Nat.le_total a b).elim (fun h => Nat.le_of_eq (Nat.min_eq_left h)) fun h => (Nat.min_eq_right h).symm ▸ h
protected theorem min_le_right (a b : Nat) : min a b ≤ b :=
  (Nat.le_total a b).elim (fun h => (Nat.min_eq_left h).symm ▸ h) fun h => Nat.le_of_eq (Nat.min_eq_right h)
protected theorem le_max_left (a b : Nat) : a ≤ max a b :=
  (Nat.le_total a b).elim (fun h => (Nat.max_eq_right h).symm ▸ h) fun h => Nat.le_of_eq (Nat.max_eq_left h).symm
protected theorem le_max_right (a b : Nat) : b ≤ max a b :=
  (Nat.le_total a b).elim (fun h => Nat.le_of_eq (Nat.max_eq_right h).symm) fun h => (Nat.max_eq_left h).symm ▸ h
end Nat
