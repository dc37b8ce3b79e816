import Dlpcf.Arith.Normal
/-! Facts between polynomials, and how to combine them. -/
set_option autoImplicit false
namespace Dlpcf.Arith
noncomputable section

/-- `low ≤ high`, or `low = high` if it is an equation. -/
structure Fact where
  equation : Bool
  low : Poly
  high : Poly

def TrueOf (fs : Functions) (xs : Values) (f : Fact) : Prop :=
  value fs xs f.low ≤ value fs xs f.high ∧ (f.equation = true → value fs xs f.high ≤ value fs xs f.low)

def idle : Fact := ⟨true, .zero, .zero⟩
def cancelled (equation : Bool) (p q : Poly) : Fact := ⟨equation, (cancel p q).1, (cancel p q).2⟩
def converse (f : Fact) : Fact := bif f.equation then ⟨true, f.high, f.low⟩ else idle

def factOf : Cond → Fact
  | ⟨.equal, a, b⟩ => cancelled true (normal a) (normal b)
  | ⟨.unequal, a, b⟩ => cancelled false (numeral 1) (distance (normal a) (normal b))
  | ⟨.less, a, b⟩ => cancelled false (add (normal a) (numeral 1)) (normal b)
  | ⟨.atMost, a, b⟩ => cancelled false (normal a) (normal b)

def liftFact (f : Fact) : Fact := ⟨f.equation, liftPoly f.low, liftPoly f.high⟩

/-- Facts are kept as a function from their numbers, so that the kernel visits only those in use. -/
def setFact (facts : Nat → Fact) (position : Nat) (f : Fact) (i : Nat) : Fact :=
  Bool.rec (motive := fun _ => Fact) (facts i) f (Nat.beq i position)

/-! ## Combining -/

inductive Cone
  | known (position : Nat)
  | converse (position : Nat)
  | natural (t : Term)
  | square (a b : Term)
  | added (x y : Cone)
  | multiplied (x y : Cone)
  | rounded (x : Cone) (offset divisor : Nat)

def cross (a b c d : Poly) : Fact := cancelled false (add (mul a d) (mul b c)) (add (mul a c) (mul b d))

def round (offset divisor : Nat) (p : Poly) : Poly := div (add p (numeral offset)) (numeral divisor)

def derive (facts : Nat → Fact) (x : Cone) : Fact :=
  Cone.rec (motive := fun _ => Fact)
    facts
    (fun i => converse (facts i))
    (fun t => ⟨false, .zero, normal t⟩)
    (fun a b => cross (normal a) (normal b) (normal a) (normal b))
    (fun _ _ f g => cancelled false (add f.low g.low) (add f.high g.high))
    (fun _ _ f g => cross f.low f.high g.low g.high)
    (fun _ offset divisor f => cancelled false (round offset divisor f.low) (round offset divisor f.high)) x

def isAbsurd (f : Fact) : Bool := ifEmpty f.high (ifZero (constant f.low) false true) false

/-! ## Soundness -/

variable {fs : Functions} {xs : Values}

theorem idle_true : TrueOf fs xs idle := ⟨Nat.le_refl 0, fun _ => Nat.le_refl 0⟩

theorem setFact_true {facts : Nat → Fact} {f : Fact} (all : ∀ i, TrueOf fs xs (facts i)) (h : TrueOf fs xs f)
    (position i : Nat) : TrueOf fs xs (setFact facts position f i) := by
  unfold setFact
  cases Nat.beq i position
  · exact all i
  · exact h

theorem cancelled_true {e : Bool} {p q : Poly} (h : TrueOf fs xs ⟨e, p, q⟩) : TrueOf fs xs (cancelled e p q) :=
  have keeps {a b a' b' : Nat} (balance : a + b' = b + a') (h : a ≤ b) : a' ≤ b' :=
    Nat.le_of_add_le_add_left (balance ▸ Nat.add_le_add_right h b')
  ⟨keeps (value_cancel p q) h.1, fun e => keeps (value_cancel p q).symm (h.2 e)⟩

theorem cancelled_le {p q : Poly} (h : value fs xs p ≤ value fs xs q) : TrueOf fs xs (cancelled false p q) :=
  cancelled_true ⟨h, fun e => absurd e Bool.false_ne_true⟩

theorem converse_true : {f : Fact} → TrueOf fs xs f → TrueOf fs xs (converse f)
  | ⟨true, _, _⟩, h => ⟨h.2 rfl, fun _ => h.1⟩
  | ⟨false, _, _⟩, _ => idle_true

theorem factOf_true (c : Cond) (h : Holds fs xs c) : TrueOf fs xs (factOf c) := by
  obtain ⟨r, a, b⟩ := c
  have h : relate r (value fs xs (normal a)) (value fs xs (normal b)) := by
    rewrite [value_normal, value_normal]
    exact h
  cases r
  · exact cancelled_true ⟨Nat.le_of_eq h, fun _ => Nat.le_of_eq (Eq.symm h)⟩
  · refine cancelled_le ?_
    rewrite [value_distance]
    exact Nat.lt_of_not_le fun same => h ((no_distance _ _).1 same)
  · refine cancelled_le ?_
    rewrite [value_add]
    exact h
  · exact cancelled_le h

theorem liftFact_true (x : Nat) (f : Fact) (h : TrueOf fs xs f) : TrueOf fs (push x xs) (liftFact f) := by
  unfold TrueOf at h
  rewrite [← value_lift x f.low, ← value_lift x f.high] at h
  exact h

theorem cross_true {a b c d : Poly} (g : value fs xs a ≤ value fs xs b) (h : value fs xs c ≤ value fs xs d) :
    TrueOf fs xs (cross a b c d) := by
  refine cancelled_le ?_
  rewrite [value_add, value_add, value_mul, value_mul, value_mul, value_mul]
  exact crossed g h

theorem square_true (p q : Poly) : TrueOf fs xs (cross p q p q) := by
  refine (Nat.le_total (value fs xs p) (value fs xs q)).elim (fun h => cross_true h h) fun h => cancelled_le ?_
  rewrite [value_add, value_add, value_mul, value_mul, value_mul, value_mul]
  exact Nat.le_trans (Nat.le_of_eq (Nat.add_comm ..)) (Nat.le_trans (crossed h h) (Nat.le_of_eq (Nat.add_comm ..)))

theorem derive_true {facts : Nat → Fact} (all : ∀ i, TrueOf fs xs (facts i)) (x : Cone) :
    TrueOf fs xs (derive facts x) := by
  induction x with
  | known i => exact all i
  | converse i => exact converse_true (all i)
  | natural t => exact ⟨Nat.zero_le _, fun e => absurd e Bool.false_ne_true⟩
  | square a b => exact square_true ..
  | added _ _ f g =>
    refine cancelled_le ?_
    rewrite [value_add, value_add]
    exact Nat.add_le_add f.1 g.1
  | multiplied _ _ f g => exact cross_true f.1 g.1
  | rounded _ offset divisor f =>
    refine cancelled_le ?_
    unfold round
    rewrite [value_div, value_div, value_add, value_add]
    exact div_monotone _ (Nat.add_le_add_right f.1 _)

theorem absurd_false {f : Fact} (h : TrueOf fs xs f) : isAbsurd f ≠ true :=
  ifEmpty_cases (· ≠ true)
    (fun empty => ifZero_cases (· ≠ true) (fun _ => Bool.false_ne_true) fun pos _ =>
      Nat.not_le_of_gt pos (Nat.le_trans (constant_le f.low) (empty ▸ h.1 : value fs xs f.low ≤ value fs xs .zero)))
    Bool.false_ne_true

end
end Dlpcf.Arith
