import Dlpcf.Arith.Normal
/-! Facts between polynomials, and the two ways to get more: combining and rewriting. -/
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

def derive (facts : List Fact) (x : Cone) : Fact :=
  Cone.rec (motive := fun _ => Fact)
    (listed idle facts)
    (fun i => converse (listed idle facts i))
    (fun t => ⟨false, .zero, normal t⟩)
    (fun a b => cross (normal a) (normal b) (normal a) (normal b))
    (fun _ _ f g => cancelled false (add f.low g.low) (add f.high g.high))
    (fun _ _ f g => cross f.low f.high g.low g.high)
    (fun _ offset divisor f => cancelled false (round offset divisor f.low) (round offset divisor f.high)) x

def isAbsurd (f : Fact) : Bool := ifEmpty f.high (ifZero (constant f.low) false true) false

/-! ## Rewriting -/

def exchange (old new t : Term) : Term :=
  Term.rec (motive_1 := fun _ => Term → Term → Term) (motive_2 := fun _ => Term → Term → List Term)
    (fun n _ _ => .num n)
    (fun i old new => ifSame old (.var i) new (.var i))
    (fun f l args old new => ifSame old (.call f l) new (.call f (args old new)))
    (fun o s t a b old new => ifSame old (.bin o s t) new (.bin o (a old new) (b old new)))
    (fun r s t y n a b yes no old new =>
      ifSame old (.test r s t y n) new (.test r (a old new) (b old new) (yes old new) (no old new)))
    (fun s t bound body old new => ifSame old (.sum s t) new (.sum (bound old new) (body (lift old) (lift new))))
    (fun _ _ => []) (fun _ _ a rest old new => a old new :: rest old new) t old new

def exchangeIn (old new : Term) (p : Poly) : Poly := normal (exchange old new (quote p))

def overwrite (f : Fact) : List Fact → Nat → List Fact
  | [], _ => []
  | _ :: rest, 0 => f :: rest
  | g :: rest, position + 1 => g :: overwrite f rest position

/-- The atom of a polynomial that is just one. -/
def firstAtom : Poly → Term
  | .zero | .cons _ [] _ => .num 0
  | .cons _ (a :: _) _ => a

/-- Uses `rule`, an equation whose low side is an atom, in all the facts. -/
def rewriteAll (rule : Fact) (facts : List Fact) : List Fact :=
  let change := exchangeIn (firstAtom rule.low) (quote rule.high)
  bif rule.equation then
    ifSame (quote (atom (firstAtom rule.low))) (quote rule.low)
      (facts.map fun f => cancelled f.equation (change f.low) (change f.high)) facts
  else facts

def rewriteWith (facts : List Fact) (position : Nat) (flipped keep : Bool) : List Fact :=
  let used := listed idle facts position
  overwrite (bif keep then used else idle) (rewriteAll (bif flipped then converse used else used) facts) position

/-! ## Soundness -/

variable {fs : Functions} {xs : Values}

theorem idle_true : TrueOf fs xs idle := ⟨Nat.le_refl 0, fun _ => Nat.le_refl 0⟩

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

theorem derive_true {facts : List Fact} (all : All (TrueOf fs xs) facts) (x : Cone) :
    TrueOf fs xs (derive facts x) := by
  induction x with
  | known i => exact all_listed idle_true all i
  | converse i => exact converse_true (all_listed idle_true all i)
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

theorem exchange_call (old new : Term) (f : Nat) (args : List Term) :
    exchange old new (.call f args) = ifSame old (.call f args) new (.call f (args.map (exchange old new))) := by
  refine congrArg (fun l => ifSame old (.call f args) new (.call f l)) ?_
  induction args with
  | nil => rfl
  | cons a _ ih => exact congrArg (List.cons (exchange old new a)) ih

theorem eval_exchange {old new : Term} (h : eval fs xs old = eval fs xs new) (t : Term) :
    eval fs xs (exchange old new t) = eval fs xs t := by
  have step {xs : Values} {old new t u : Term} (h : eval fs xs old = eval fs xs new)
      (inner : eval fs xs u = eval fs xs t) : eval fs xs (ifSame old t new u) = eval fs xs t :=
    ifSame_cases (eval fs xs · = _) (fun same => same ▸ h.symm) inner
  induction t using Term.induct generalizing xs old new with
  | num n => rfl
  | var i => exact step h rfl
  | call f args ih =>
    rewrite [exchange_call]
    refine step h ?_
    rewrite [eval_call, eval_call]
    exact congrArg (fs f) (map_agree (fun _ g => g h) ih)
  | bin o _ _ a b => exact step h (congr_two (operate o) (a h) (b h))
  | test r _ _ _ _ a b yes no => exact step h (select_agree r (a h) (b h) (yes h) (no h))
  | sum _ _ bound body =>
    exact step h (sums_agree (bound h) fun i => body ((eval_lift i old).trans (h.trans (eval_lift i new).symm)))

theorem overwrite_true {f : Fact} (h : TrueOf fs xs f) :
    (facts : List Fact) → (position : Nat) → All (TrueOf fs xs) facts → All (TrueOf fs xs) (overwrite f facts position)
  | [], _, all => all
  | _ :: _, 0, all => ⟨h, all.2⟩
  | _ :: rest, position + 1, all => ⟨all.1, overwrite_true h rest position all.2⟩

theorem rewriteAll_true {rule : Fact} {facts : List Fact} (h : TrueOf fs xs rule) (all : All (TrueOf fs xs) facts) :
    All (TrueOf fs xs) (rewriteAll rule facts) := by
  obtain ⟨_ | _, low, high⟩ := rule
  · exact all
  refine ifSame_cases (All (TrueOf fs xs)) (fun single => all_map (fun f known => cancelled_true ?_) all) all
  have same : eval fs xs (firstAtom low) = eval fs xs (quote high) := by
    rewrite [← value_atom, value_of_quotes single, eval_quote]
    exact Nat.le_antisymm h.1 (h.2 rfl)
  have keeps (p : Poly) : value fs xs p = value fs xs (exchangeIn (firstAtom low) (quote high) p) :=
    ((value_normal _).trans ((eval_exchange same _).trans (eval_quote p))).symm
  unfold TrueOf at known
  rewrite [keeps f.low, keeps f.high] at known
  exact known

theorem rewriteWith_true {facts : List Fact} (all : All (TrueOf fs xs) facts) (position : Nat) (flipped keep : Bool) :
    All (TrueOf fs xs) (rewriteWith facts position flipped keep) :=
  have used := all_listed idle_true all position
  overwrite_true (bif_cases _ used idle_true) _ _ (rewriteAll_true (bif_cases _ (converse_true used) used) all)

end
end Dlpcf.Arith
