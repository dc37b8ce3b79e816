import Dlpcf.Meta.Expansion
import Dlpcf.Meta.Simulation
/-! Completeness by reflection: a program that ends is typed by running it. -/
set_option autoImplicit false
namespace Dlpcf
open Meta.Interpreter (interpret interpret_runs)

/-- The premise is proved by `first | (left; decide +kernel) | (right; decide +kernel)`. The first
way shares the runs of arguments; the second is for arguments nested too deeply for that. -/
theorem typed_by_run {t : term} {value lookups : Nat} (steps : Nat)
    (found : interpret true t steps value lookups = true ∨ interpret false t steps value lookups = true) :
    typed empty lookups t (ty.Nat value value) :=
  have ⟨_, run⟩ := found.elim interpret_runs interpret_runs
  Meta.completeness run

end Dlpcf
