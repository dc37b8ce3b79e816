import Dlpcf.Machine
import Dlpcf.Sums
/-!
Between two lookups the machine only takes its term apart, so a run makes at most
`size t * (lookups + 1)` steps.
-/
set_option autoImplicit false
set_option simprocs false
namespace Dlpcf

namespace Steps

/-- No term in a closure is larger than `limit`. -/
inductive small (limit : Nat) : closure → Prop
  | intro {t env} : size t ≤ limit → (∀ x c, nth_error env x = some c → small limit c) → small limit (Closure t env)

def small_stack (limit : Nat) : List frame → Prop
  | [] => True
  | KArg c :: rest => small limit c ∧ small_stack limit rest
  | KIfz u v env :: rest => (small limit (Closure u env) ∧ small limit (Closure v env)) ∧ small_stack limit rest
  | KSucc :: rest | KPred :: rest => small_stack limit rest

def small_config (limit : Nat) : config → Prop
  | Config t env stack => small limit (Closure t env) ∧ small_stack limit stack

def stack_size : List frame → Nat
  | [] => 0
  | KArg _ :: rest => stack_size rest
  | KSucc :: rest | KPred :: rest => 1 + stack_size rest
  | KIfz u v _ :: rest => size u + size v + stack_size rest

def config_size : config → Nat
  | Config t _ stack => size t + stack_size stack

variable {limit : Nat} {t u : term} {env : List closure} {c c' : config}

theorem small.part (h : small limit (Closure t env)) (le : size u ≤ size t) : small limit (Closure u env) := by
  cases h with
  | intro fits rest => exact .intro (Nat.le_trans le fits) rest

theorem small.push {c : closure} (h : small limit (Closure t env)) (hc : small limit c) :
    small limit (Closure t (c :: env)) := by
  cases h with
  | intro fits rest =>
    refine .intro fits fun x d e => ?_
    cases x with
    | zero => cases e; exact hc
    | succ x => exact rest x d e

theorem step_size (e : step c = some c') (h : small_config limit c) :
    small_config limit c' ∧ config_size c' + 1 ≤ config_size c + limit * looks_up c := by
  obtain ⟨t, env, stack⟩ := c
  obtain ⟨ht, hs⟩ := h
  have two : 2 = 1 + 1 := rfl
  cases t with
  | Var x =>
    simp only [step] at e
    split at e
    next u env' found =>
      cases e
      obtain ⟨-, rest⟩ := ht
      refine ⟨⟨rest x _ found, hs⟩, ?_⟩
      obtain ⟨fits, -⟩ := rest x _ found
      exact le1 fits 0 (by simp only [config_size, size, looks_up, Nat.mul_one, ac])
    next => cases e
  | Num n =>
    obtain _ | ⟨_ | _ | _ | ⟨u, v, env'⟩, stack⟩ := stack
    · cases e
    · cases e
    · cases e
      exact ⟨⟨ht.part (le_n 1), hs⟩, le0 0 (by simp only [config_size, size, stack_size, looks_up, Nat.mul_zero, ac])⟩
    · cases e
      exact ⟨⟨ht.part (le_n 1), hs⟩, le0 0 (by simp only [config_size, size, stack_size, looks_up, Nat.mul_zero, ac])⟩
    · cases e
      by_cases zero : n = 0
      · rewrite [if_holds zero]
        exact ⟨⟨hs.1.1, hs.2⟩, le0 (size v) (by simp only [config_size, size, stack_size, looks_up, Nat.mul_zero, ac])⟩
      · rewrite [if_fails zero]
        exact ⟨⟨hs.1.2, hs.2⟩, le0 (size u) (by simp only [config_size, size, stack_size, looks_up, Nat.mul_zero, ac])⟩
  | Succ t | Pred t =>
    cases e
    exact ⟨⟨ht.part (Nat.le_add_left ..), hs⟩,
      le0 0 (by simp only [config_size, size, stack_size, looks_up, Nat.mul_zero]; rewrite [two]; simp only [ac])⟩
  | Lam t =>
    obtain _ | ⟨c | _ | _ | _, stack⟩ := stack <;> cases e
    exact ⟨⟨(ht.part (Nat.le_add_left ..)).push hs.1, hs.2⟩,
      le0 0 (by simp only [config_size, size, stack_size, looks_up, Nat.mul_zero, ac])⟩
  | App t u =>
    cases e
    exact ⟨⟨ht.part (le0 (1 + size u) (by simp only [size, ac])), ht.part (Nat.le_add_left ..), hs⟩,
      le0 (size u) (by simp only [config_size, size, stack_size, looks_up, Nat.mul_zero, ac])⟩
  | Ifz t u v =>
    cases e
    exact ⟨⟨ht.part (le0 (1 + size u + size v) (by simp only [size, ac])),
        ⟨ht.part (le0 (1 + size t + size v) (by simp only [size, ac])), ht.part (Nat.le_add_left ..)⟩, hs⟩,
      le0 0 (by simp only [config_size, size, stack_size, looks_up, Nat.mul_zero, ac])⟩
  | Fix t =>
    cases e
    exact ⟨⟨(ht.part (Nat.le_add_left ..)).push ht, hs⟩,
      le0 0 (by simp only [config_size, size, looks_up, Nat.mul_zero, ac])⟩

theorem runs_size {n steps lookups} (h : runs c n steps lookups) (hc : small_config limit c) :
    steps ≤ config_size c + limit * lookups := by
  induction h with
  | runs_done => exact Nat.zero_le _
  | runs_step e _ ih =>
    obtain ⟨hc', smaller⟩ := step_size e hc
    exact le2 (ih hc') smaller 0 (by simp only [Nat.mul_add, ac])

end Steps

theorem steps_bound {t n steps lookups} (h : runs (Config t [] []) n steps lookups) :
    steps ≤ size t * (lookups + 1) :=
  Nat.le_trans (Steps.runs_size h ⟨.intro (le_n (size t)) (fun _ _ e => by cases e), trivial⟩)
    (Nat.le_of_eq (Nat.add_comm (size t) _))

end Dlpcf
