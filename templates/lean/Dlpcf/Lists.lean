import Dlpcf.Types
/-! Facts about lists, families and `pick`. -/
set_option autoImplicit false
set_option simprocs false
namespace Dlpcf

variable {X Y : Type}

theorem app_nil : ∀ l : List X, l ++ [] = l
  | [] => rfl
  | x :: l => congrArg (x :: ·) (app_nil l)

theorem app_assoc : ∀ l m n : List X, l ++ m ++ n = l ++ (m ++ n)
  | [], _, _ => rfl
  | x :: l, m, n => congrArg (x :: ·) (app_assoc l m n)

theorem map_app (f : X → Y) : ∀ l m : List X, (l ++ m).map f = l.map f ++ m.map f
  | [], _ => rfl
  | x :: l, m => congrArg (f x :: ·) (map_app f l m)

/-- `P` holds of every element. -/
def all (P : X → Prop) : List X → Prop
  | [] => True
  | x :: l => P x ∧ all P l

theorem all_intro {P : X → Prop} (h : ∀ x, P x) : ∀ l, all P l
  | [] => trivial
  | x :: l => ⟨h x, all_intro h l⟩

/-! ## Families -/

theorem family_first (n : Nat) (f : Nat → X) : family (n + 1) f = f 0 :: family n (fun i => f (i + 1)) := by
  induction n with
  | zero => rfl
  | succ n ih => exact congrArg (· ++ [f (n + 1)]) ih

theorem family_map (g : X → Y) (n : Nat) (f : Nat → X) : (family n f).map g = family n (fun i => g (f i)) := by
  induction n with
  | zero => rfl
  | succ n ih => exact (map_app g _ _).trans (congrArg (· ++ [g (f n)]) ih)

theorem family_all {P : X → Prop} {n : Nat} {f : Nat → X} (h : ∀ i, i < n → P (f i)) : all P (family n f) := by
  induction n generalizing f with
  | zero => exact trivial
  | succ n ih =>
    rewrite [family_first]
    exact ⟨h 0 (Nat.succ_pos n), ih fun i hi => h (i + 1) (Nat.succ_lt_succ hi)⟩

/-- Every list is a family. -/
def member : modal → Nat → ty
  | [], _ => ty.Nat 0 0
  | s :: _, 0 => s
  | _ :: A, i + 1 => member A i

theorem family_member : ∀ A : modal, family A.length (member A) = A
  | [] => rfl
  | s :: A => (family_first A.length _).trans (congrArg (s :: ·) (family_member A))

/-- The function type that takes the members of a list. -/
def arrow (A : modal) (r : ty) : ty := Arrow A.length (member A) r

/-! ## Picking -/

variable {x y : X} {l r r' : List X}

theorem pick_all {P : X → Prop} (p : pick x l r) (h : all P l) : P x ∧ all P r := by
  induction p with
  | pick_here => exact h
  | pick_later _ _ ih => exact ⟨(ih h.2).1, h.1, (ih h.2).2⟩

theorem pick_swap (p : pick x l r) (q : pick y r r') : ∃ k, pick y l k ∧ pick x k r' := by
  induction p generalizing r' with
  | pick_here => exact ⟨_, pick_later x q, pick_here _⟩
  | pick_later z p ih =>
    cases q with
    | pick_here => exact ⟨_, pick_here _, p⟩
    | pick_later _ q =>
      obtain ⟨k, hy, hx⟩ := ih q
      exact ⟨_, pick_later z hy, pick_later z hx⟩

theorem pick_app_l (k : List X) (p : pick x l r) : pick x (l ++ k) (r ++ k) := by
  induction p with
  | pick_here => exact pick_here _
  | pick_later y _ ih => exact pick_later y ih

theorem pick_app_r (p : pick x l r) : ∀ k, pick x (k ++ l) (k ++ r)
  | [] => p
  | y :: k => pick_later y (pick_app_r p k)

end Dlpcf
