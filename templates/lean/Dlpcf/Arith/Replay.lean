import Dlpcf.Arith.Totality
/-!
How a certificate proves an obligation: by `replay task`, where the task holds the statement and
its witness as data. The kernel runs the checker, and computes the meaning of the task to see that
it is the goal. A reader need not look at a task: a wrong one is rejected.
-/
set_option autoImplicit false
namespace Dlpcf.Arith
noncomputable section

inductive Task
  | sequent (groups : List (List Definition)) (binders : List Binder) (hypotheses : List Cond) (goal : Cond)
      (w : Witness)
  | total (groups : List (List Definition)) (group : List Definition) (ms : List (List Term))
      (proofs : List (List (List Witness)))

def Meaning (spare : Nat) : Task → Prop
  | .sequent groups binders hypotheses goal _ => Sequent spare groups binders hypotheses goal
  | .total groups group _ _ => Total spare groups group

def check : Task → Bool
  | .sequent groups binders hypotheses goal w =>
    proves (equationOf (together groups) (mappings binders)) hypotheses goal w []
  | .total groups group ms proofs => terminates (together groups) group ms proofs group 0

/-- `same` is always `fun _ h => h`. With a variable in the meaning, Lean compares it with the goal
as it stands. Without one it would compute both, and so add up a sum of a billion terms. -/
theorem replay {goal : Prop} (task : Task) (checked : check task = true)
    (same : ∀ spare, Meaning spare task → goal) : goal :=
  same 0 <| match task, checked with
    | .sequent .., h => sequent_sound h
    | .total .., h => total_sound h 0

/-! The rest of the vocabulary of tasks. -/

abbrev Term.add := Term.bin .plus
abbrev Term.sub := Term.bin .minus
abbrev Term.mul := Term.bin .times
abbrev Term.div := Term.bin .quotient
abbrev Term.rem := Term.bin .remainder
abbrev Term.pow := Term.bin .power
abbrev Term.min := Term.bin .minimum
abbrev Term.max := Term.bin .maximum
abbrev Term.ifeq := Term.test .equal
abbrev Term.ifne := Term.test .unequal
abbrev Term.iflt := Term.test .less
abbrev Term.ifle := Term.test .atMost
abbrev Cond.eq := Cond.mk .equal
abbrev Cond.ne := Cond.mk .unequal
abbrev Cond.lt := Cond.mk .less
abbrev Cond.le := Cond.mk .atMost

end
end Dlpcf.Arith
