import Dlpcf.Arith.Basic
/-!
A recursive definition has a solution when every call lowers a lexicographic measure.
The solution is built in stages, one for each value of the first component.
-/
set_option autoImplicit false
namespace Dlpcf.Arith
noncomputable section

variable {X : Type}

def Below (y x : X) : List (X → Nat) → Prop
  | [] => False
  | m :: rest => m y < m x ∨ m y = m x ∧ Below y x rest

/-- `F h x` looks at `h` only below `x`. -/
def Descends (ms : List (X → Nat)) (F : (X → Nat) → X → Nat) : Prop :=
  ∀ h h' x, (∀ y, Below y x ms → h y = h' y) → F h x = F h' x

/-- Extends `known`, a solution where `m` is less than `n`, to where `m` is `n`. -/
def extend (F : (X → Nat) → X → Nat) (m : X → Nat) (n : Nat) (known h : X → Nat) (x : X) : Nat :=
  if m x = n then F (fun y => if m y < n then known y else h y) x else known x

def stage (solve : ((X → Nat) → X → Nat) → X → Nat) (F : (X → Nat) → X → Nat) (m : X → Nat) : Nat → X → Nat
  | 0 => fun _ => 0
  | n + 1 => solve (extend F m n (stage solve F m n))

def solution : List (X → Nat) → ((X → Nat) → X → Nat) → X → Nat
  | [], F => F fun _ => 0
  | m :: rest, F => fun x => stage (solution rest) F m (m x + 1) x

theorem extend_descends {m : X → Nat} {rest : List (X → Nat)} {F : (X → Nat) → X → Nat}
    (descends : Descends (m :: rest) F) (n : Nat) (known : X → Nat) : Descends rest (extend F m n known) := by
  intro h h' x agree
  rcases Classical.em (m x = n) with level | other
  · refine (if_holds level).trans (Eq.trans (descends _ _ x fun y below => ?_) (if_holds level).symm)
    rcases below with less | ⟨_, below⟩
    · exact (if_holds (level ▸ less)).trans (if_holds (level ▸ less)).symm
    · exact congrArg _ (agree y below)
  · exact (if_fails other).trans (if_fails other).symm

theorem stages_solve {m : X → Nat} {rest : List (X → Nat)} {F : (X → Nat) → X → Nat} {s : Nat → X → Nat}
    (descends : Descends (m :: rest) F) (step : ∀ n y, s (n + 1) y = extend F m n (s n) (s (n + 1)) y) (x : X) :
    s (m x + 1) x = F (fun y => s (m y + 1) y) x := by
  have stable (y : X) (n : Nat) (less : m y < n) : s n y = s (m y + 1) y := by
    induction n with
    | zero => exact absurd less (Nat.not_lt_zero _)
    | succ n ih =>
      rcases Nat.eq_or_lt_of_le (Nat.le_of_lt_succ less) with level | less
      · rw [level]
      · exact (step n y).trans ((if_fails (Nat.ne_of_lt less)).trans (ih less))
  refine (step (m x) x).trans ((if_holds rfl).trans (descends _ _ x fun y below => ?_))
  rcases below with less | ⟨level, _⟩
  · exact (if_holds less).trans (stable y _ less)
  · exact (if_fails fun less => Nat.ne_of_lt less level).trans (by rw [level])

theorem solution_solves : (ms : List (X → Nat)) → {F : (X → Nat) → X → Nat} → Descends ms F →
    ∀ x, solution ms F x = F (solution ms F) x
  | [], _, descends, x => descends _ _ x fun _ below => False.elim below
  | m :: rest, F, descends, x =>
    stages_solve (s := stage (solution rest) F m) descends
      (fun n => solution_solves rest (extend_descends descends n _)) x

end
end Dlpcf.Arith
