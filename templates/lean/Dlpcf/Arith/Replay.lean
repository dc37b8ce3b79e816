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

/-! Common phrases, which are quicker to read than what they stand for. -/

def Proof.split (a b : Term) (first rest : Proof) : Proof := .cases (.compare a b) (.or first rest)
def Proof.clash (x y : Cone) : Proof := .absurd (.added x y)

def Cone.known0 := Cone.known (nat_lit 0)
def Cone.known1 := Cone.known (nat_lit 1)
def Cone.known2 := Cone.known (nat_lit 2)
def Cone.known3 := Cone.known (nat_lit 3)
def Cone.known4 := Cone.known (nat_lit 4)
def Cone.known5 := Cone.known (nat_lit 5)
def Cone.known6 := Cone.known (nat_lit 6)
def Cone.known7 := Cone.known (nat_lit 7)
def Cone.known8 := Cone.known (nat_lit 8)
def Cone.known9 := Cone.known (nat_lit 9)
def Cone.known10 := Cone.known (nat_lit 10)
def Cone.known11 := Cone.known (nat_lit 11)
def Cone.known12 := Cone.known (nat_lit 12)
def Cone.known13 := Cone.known (nat_lit 13)
def Cone.known14 := Cone.known (nat_lit 14)
abbrev Term.num0 := Term.num 0
abbrev Term.num1 := Term.num 1
abbrev Term.num2 := Term.num 2
abbrev Term.num3 := Term.num 3
abbrev Term.num4 := Term.num 4
abbrev Term.num5 := Term.num 5
abbrev Term.var0 := Term.var 0
abbrev Term.var1 := Term.var 1
abbrev Term.var2 := Term.var 2
abbrev Term.var3 := Term.var 3
abbrev Term.var4 := Term.var 4
abbrev Term.var5 := Term.var 5

end
end Dlpcf.Arith
