import Dlpcf.Arith.Normal
/-! Deciding by finite differences that a number divides a polynomial at all points. -/
set_option autoImplicit false
namespace Dlpcf.Arith
noncomputable section

/-- Variable 0 goes up by one. -/
def advance (t : Term) : Term := subst (push (.bin .plus (.var 0) (.num 1)) fun i => .var (Nat.succ i)) t

/-- Modulo `d`, adding `(d - 1) * t` is subtracting `t`. -/
def difference (d : Nat) (t : Term) : Term := .bin .plus (advance t) (.bin .times (.num (d - 1)) t)

def divisible (d fuel : Nat) : Term → Bool :=
  Nat.rec (motive := fun _ => Term → Bool) (fun _ => false)
    (fun _ again t =>
      let rest := remainders d (normal t)
      ifEmpty rest true (again (put (.num 0) (quote rest)) && again (difference d (quote rest)))) fuel

def Multiple (d x : Nat) : Prop := ∃ k, x = d * k

theorem multiple_cancel {d x y : Nat} : Multiple d (x + y) → Multiple d y → Multiple d x := by
  rintro ⟨j, h⟩ ⟨k, rfl⟩
  rcases Nat.le_total k j with le | le
  · obtain ⟨e, rfl⟩ := Nat.le.dest le
    exact ⟨e, Nat.add_right_cancel (h.trans ((Nat.mul_add d k e).trans (Nat.add_comm ..)))⟩
  · refine ⟨0, Nat.eq_zero_of_le_zero (Nat.le_of_add_le_add_right (b := d * k) ?_)⟩
    rewrite [h, Nat.zero_add]
    exact Nat.mul_le_mul_left d le

variable {fs : Functions}

theorem eval_advance {xs : Values} (x : Nat) (t : Term) :
    eval fs (push x xs) (advance t) = eval fs (push (x + 1) xs) t := by
  refine eval_subst (fun i => ?_) t
  cases i <;> rfl

theorem multiple_by_steps {d : Nat} {t : Term} (start : ∀ xs, Multiple d (eval fs xs (put (.num 0) t)))
    (step : ∀ xs, Multiple d (eval fs xs (difference d t))) (xs : Values) : Multiple d (eval fs xs t) := by
  have whole : xs = push (xs 0) fun i => xs (i + 1) := funext fun | 0 => rfl | _ + 1 => rfl
  rewrite [whole]
  generalize (fun i => xs (i + 1)) = ys
  induction xs 0 with
  | zero => exact (eval_put (fs := fs) (xs := ys) (.num 0) t ▸ start ys :)
  | succ x ih =>
    obtain ⟨k, h⟩ := ih
    rewrite [← eval_advance]
    refine multiple_cancel (y := (d - 1) * eval fs (push x ys) t) (step (push x ys)) ⟨(d - 1) * k, ?_⟩
    rw [h, Nat.mul_left_comm]

theorem divisible_true {d fuel : Nat} {t : Term} (h : divisible d fuel t = true) (xs : Values) :
    Multiple d (eval fs xs t) := by
  induction fuel generalizing t xs with
  | zero => exact absurd h Bool.false_ne_true
  | succ fuel ih =>
    have rest : Multiple d (eval fs xs (quote (remainders d (normal t)))) :=
      ifEmpty_cases (p := remainders d (normal t)) (· = true → _) (fun empty _ => ⟨0, by rw [empty]; rfl⟩)
        (fun h => multiple_by_steps (ih (both h).1) (ih (both h).2) xs) h
    obtain ⟨k, rest⟩ := rest
    rewrite [← value_normal, value_divided d, ← eval_quote (remainders ..), rest, ← Nat.mul_add]
    exact ⟨_, rfl⟩

end
end Dlpcf.Arith
