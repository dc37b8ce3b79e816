import Dlpcf.Conditionals
import Dlpcf.Index
/-!
What the checker needs of lists and numbers.

The kernel runs the checker. It reduces a recursor much faster than a definition by pattern
matching, so the functions that it calls most are written with recursors, here and in later files.
-/
set_option autoImplicit false
namespace Dlpcf.Arith
noncomputable section

variable {α β : Type}

def push (x : α) (rest : Nat → α) (i : Nat) : α := Nat.rec (motive := fun _ => α) x (fun j _ => rest j) i

/-- The members of a list, and then `last` for ever. -/
def listed (last : α) (l : List α) : Nat → α :=
  List.rec (motive := fun _ => Nat → α) (fun _ => last) (fun x _ rest => push x rest) l

def All (P : α → Prop) : List α → Prop
  | [] => True
  | x :: l => P x ∧ All P l

def Any (P : α → Prop) : List α → Prop
  | [] => False
  | x :: l => P x ∨ Any P l

theorem all_append {P : α → Prop} {m : List α} : {l : List α} → All P l → All P m → All P (l ++ m)
  | [], _, h => h
  | _ :: l, g, h => ⟨g.1, all_append (l := l) g.2 h⟩

theorem all_split {P : α → Prop} {m : List α} : {l : List α} → All P (l ++ m) → All P l ∧ All P m
  | [], h => ⟨trivial, h⟩
  | _ :: l, h => ⟨⟨h.1, (all_split (l := l) h.2).1⟩, (all_split (l := l) h.2).2⟩

theorem all_map {P : α → Prop} {Q : β → Prop} {f : α → β} (each : ∀ x, P x → Q (f x)) :
    {l : List α} → All P l → All Q (l.map f)
  | [], _ => trivial
  | x :: l, h => ⟨each x h.1, all_map each (l := l) h.2⟩

theorem all_listed {P : α → Prop} {last : α} (base : P last) :
    {l : List α} → All P l → ∀ i, P (listed last l i)
  | [], _, _ => base
  | _ :: _, h, 0 => h.1
  | _ :: l, h, i + 1 => all_listed base (l := l) h.2 i

theorem map_length (f : α → β) : (l : List α) → (l.map f).length = l.length
  | [] => rfl
  | _ :: l => congrArg Nat.succ (map_length f l)

theorem both {a b : Bool} (h : (a && b) = true) : a = true ∧ b = true := Bool.and_eq_true a b ▸ h

theorem congr_two {γ : Type} (f : α → β → γ) {a a' : α} {b b' : β} (g : a = a') (h : b = b') :
    f a b = f a' b' := g ▸ h ▸ rfl

theorem sum_agree {f g : Nat → Nat} : (n : Nat) → (∀ i, i < n → f i = g i) → sum n f = sum n g
  | 0, _ => rfl
  | n + 1, h =>
    congr_two Nat.add (sum_agree n fun i less => h i (Nat.lt_succ_of_lt less)) (h n (Nat.lt_succ_self n))

theorem sum_zeros : (n : Nat) → sum n (fun _ => 0) = 0
  | 0 => rfl
  | n + 1 => sum_zeros n

/-! ## Subtraction -/

theorem add_excess (a b : Nat) : a + (b - a) = b + (a - b) := by
  rcases Nat.le_total a b with h | h
  · rw [Nat.add_sub_of_le h, Nat.sub_eq_zero_of_le h, Nat.add_zero]
  · rw [Nat.add_sub_of_le h, Nat.sub_eq_zero_of_le h, Nat.add_zero]

theorem le_of_no_excess {a b : Nat} (h : a - b ≤ 0) : a ≤ b :=
  Nat.le_trans (Nat.le.intro (add_excess a b)) (Nat.add_le_add_left h b)

theorem sub_of_balance {a b a' b' : Nat} (h : a + b' = b + a') : a' - b' = a - b := by
  rw [← Nat.add_sub_add_right a b' b, h, Nat.add_comm b a', Nat.add_comm b b', Nat.add_sub_add_right]

theorem min_by_sub (a b : Nat) : a - (a - b) = min a b := by
  rcases Nat.le_total a b with h | h
  · rw [Nat.min_eq_left h, Nat.sub_eq_zero_of_le h, Nat.sub_zero]
  · rw [Nat.min_eq_right h]
    obtain ⟨k, rfl⟩ := Nat.le.dest h
    rw [Nat.add_sub_cancel_left, Nat.add_sub_cancel]

theorem max_by_sub (a b : Nat) : a + (b - a) = max a b := by
  rcases Nat.le_total a b with h | h
  · rw [Nat.max_eq_right h, Nat.add_sub_of_le h]
  · rw [Nat.max_eq_left h, Nat.sub_eq_zero_of_le h, Nat.add_zero]

theorem no_distance (a b : Nat) : a - b + (b - a) ≤ 0 ↔ a = b :=
  ⟨fun h => Nat.le_antisymm (le_of_no_excess (Nat.le_trans (Nat.le_add_right _ _) h))
      (le_of_no_excess (Nat.le_trans (Nat.le_add_left _ _) h)),
    fun h => Nat.le_of_eq (by rw [h, Nat.sub_self])⟩

theorem crossed {a b c d : Nat} (g : a ≤ b) (h : c ≤ d) : a * d + b * c ≤ a * c + b * d := by
  obtain ⟨k, rfl⟩ := Nat.le.dest h
  rewrite [Nat.mul_add, Nat.mul_add, Nat.add_assoc, Nat.add_comm (a * k)]
  exact Nat.add_le_add_left (Nat.add_le_add_left (Nat.mul_le_mul_right k g) _) _

/-! ## Division -/

theorem whole_le (a d : Nat) : d * (a / d) ≤ a := Nat.le.intro (Nat.div_add_mod a d)

theorem lt_next_whole (a : Nat) {d : Nat} (pos : 0 < d) : a < d * (a / d + 1) :=
  Nat.lt_of_le_of_lt (Nat.le_of_eq (Nat.div_add_mod a d).symm) (Nat.add_lt_add_left (Nat.mod_lt a pos) _)

theorem le_of_between {a d j k : Nat} (low : d * j ≤ a) (high : a < d * (k + 1)) : j ≤ k :=
  Nat.le_of_not_lt fun h => Nat.not_le_of_gt high (Nat.le_trans (Nat.mul_le_mul_left d h) low)

theorem div_monotone {a b : Nat} (d : Nat) (h : a ≤ b) : a / d ≤ b / d := by
  rcases Nat.eq_zero_or_pos d with rfl | pos
  · exact Nat.le_of_eq ((Nat.div_zero a).trans (Nat.div_zero b).symm)
  · exact le_of_between (Nat.le_trans (whole_le a d) h) (lt_next_whole b pos)

theorem div_between {a d k : Nat} (pos : 0 < d) (low : d * k ≤ a) (high : a < d * (k + 1)) : a / d = k :=
  Nat.le_antisymm (le_of_between (whole_le a d) high) (le_of_between low (lt_next_whole a pos))

theorem div_whole {d : Nat} (pos : 0 < d) (q r : Nat) : (d * q + r) / d = q + r / d := by
  apply div_between pos
  · rewrite [Nat.mul_add]
    exact Nat.add_le_add_left (whole_le r d) _
  · rewrite [Nat.add_assoc, Nat.mul_add]
    exact Nat.add_lt_add_left (lt_next_whole r pos) _

theorem div_of_zero (d : Nat) : 0 / d = 0 := by
  rcases Nat.eq_zero_or_pos d with rfl | pos
  · exact Nat.div_zero 0
  · exact div_between pos (Nat.le_refl 0) (Nat.mul_pos pos Nat.zero_lt_one)

theorem mod_by_sub (a d : Nat) : a - d * (a / d) = a % d :=
  (congrArg (fun x => x - d * (a / d)) (Nat.div_add_mod a d).symm).trans (Nat.add_sub_cancel_left _ _)

end
end Dlpcf.Arith
