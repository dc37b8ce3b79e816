import Dlpcf.Unfolding
import Dlpcf.Meta.Configurations
/-! Weighted subject expansion, and relative completeness for programs, which follows from it. -/
set_option autoImplicit false
set_option simprocs false
namespace Dlpcf.Meta

theorem config_of_parts {t env stack G K H J W s r} (ht : typed G K t s) (henv : env_typed env H G)
    (hstack : stack_typed r stack J s) (le : K + H + J ≤ W) : config_typed (Config t env stack) W r :=
  .intro (.intro ht henv (le_n _)) hstack le

theorem config_of_numeral {n env stack J W r} (h : stack_typed r stack J (ty.Nat n n)) (le : J ≤ W) :
    config_typed (Config (Num n) env stack) W r :=
  config_of_parts (K := 0) (typed_N (le_n n) (le_n n)) (env_unused env) h (le1 le 0 (by simp only [ac]))

theorem typed_numeral {G W n s} (h : typed G W (Num n) s) : subtype (ty.Nat n n) s := by
  cases h with
  | typed_N low high => exact subtype_nat low high

theorem typed_first {G W t s} (h : typed G W t s) : typed (extend (G 0) (later G)) W t s :=
  typed_weaken h (subcontext_eq fun | 0 => rfl | _ + 1 => rfl) (le_n W) (subtype_refl s)

/-- Rule F when the value of the test is known. -/
theorem typed_test {G D K H n t u v s} (test : typed G K t (ty.Nat n n))
    (branch : typed D H (if n = 0 then u else v) s) : typed (join G D) (K + H) (Ifz t u v) s := by
  refine typed_F test (fun zero => ?_) (fun positive => ?_) (subcontext_refl _) (le_n _)
  · rewrite [if_holds (Nat.eq_zero_of_le_zero zero)] at branch
    exact branch
  · rewrite [if_fails (Nat.ne_of_gt positive)] at branch
    exact branch

/-- Going back over a transition keeps the type. The weight grows by 1 at a lookup, and only there. -/
theorem weighted_subject_expansion {c c' W r} (moves : step c = some c') (h : config_typed c' W r) :
    config_typed c (W + looks_up c) r := by
  obtain ⟨hc, hstack, le⟩ := h
  have ⟨ht, henv, le'⟩ := hc
  have total := Nat.le_trans (Nat.add_le_add_right le' _) le
  obtain ⟨t, env, stack⟩ := c
  cases t with
  | Var x =>
    simp only [step] at moves
    split at moves <;> cases moves
    obtain ⟨D, hD, here⟩ := env_single hc (by assumption)
    exact config_of_parts (K := 0) (typed_V (submodal_eq here)) hD hstack
      (le1 le 0 (by simp only [looks_up, ac]))
  | Num n =>
    obtain _ | ⟨_ | _ | _ | _, stack⟩ := stack <;> cases moves
    · exact config_of_numeral (.succ (typed_numeral ht) hstack) (Nat.le_trans (Nat.le_add_left ..) le)
    · exact config_of_numeral (.pred (typed_numeral ht) hstack) (Nat.le_trans (Nat.le_add_left ..) le)
    · exact config_of_numeral (.ifz hc hstack le) (le_n W)
  | Succ t =>
    cases moves
    cases hstack with
    | succ sub rest => exact config_of_parts (typed_subtype (typed_S ht (subtype_refl _)) sub) henv rest total
  | Pred t =>
    cases moves
    cases hstack with
    | pred sub rest => exact config_of_parts (typed_subtype (typed_P ht (subtype_refl _)) sub) henv rest total
  | Lam t =>
    obtain _ | ⟨_ | _ | _ | _, stack⟩ := stack <;> cases moves
    obtain _ | ⟨arg, rest, le₁⟩ := henv
    exact config_of_parts (W := W) (typed_lam (typed_first ht)) rest (.arg arg hstack (le_n _))
      (le2 total le₁ 0 (by simp only [ac]))
  | App t u =>
    cases moves
    cases hstack with
    | arg arg rest le₁ =>
      obtain ⟨D, K, H, hD, hu, le₂⟩ := modal_each arg
      exact config_of_parts (W := W) (typed_app ht hu) (env_join henv hD) rest
        (le3 total le₁ le₂ 0 (by simp only [ac]))
  | Ifz t u v =>
    cases moves
    cases hstack with
    | ifz branch rest le₁ =>
      obtain ⟨hu, hD, le₂⟩ := branch
      exact config_of_parts (W := W) (typed_test ht hu) (env_join henv hD) rest
        (le3 total le₁ le₂ 0 (by simp only [ac]))
  | Fix t =>
    cases moves
    obtain _ | ⟨self, rest, le₁⟩ := henv
    obtain ⟨D, K, H, hD, calls, le₂⟩ := modal_each self
    exact config_of_parts (W := W) (typed_fix _ (typed_first ht) calls) (env_join rest hD) hstack
      (le3 total le₁ le₂ 0 (by simp only [ac]))

theorem run_typed {c n steps lookups} (h : runs c n steps lookups) : config_typed c lookups (ty.Nat n n) := by
  induction h with
  | runs_done => exact config_of_numeral (.nil (subtype_refl _)) (le_n 0)
  | runs_step moves _ ih => exact weighted_subject_expansion moves ih

/-- A program that ends is typable at its value, and its lookups are a weight for it. -/
theorem completeness {t value steps lookups} (h : runs (Config t [] []) value steps lookups) :
    typed empty lookups t (ty.Nat value value) :=
  program_typing.mpr (run_typed h)

end Dlpcf.Meta
