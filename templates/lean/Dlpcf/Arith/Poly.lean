import Dlpcf.Arith.Order
/-!
Polynomials with natural coefficients, whose atoms are terms.

A monomial lists its atoms from the greatest down, and a polynomial its monomials from the least
up, so the constant comes first and multiplying by a monomial keeps the order. No lemma assumes
this: it only makes equal polynomials look the same.
-/
set_option autoImplicit false
namespace Dlpcf.Arith
noncomputable section

abbrev Monomial := List Term

inductive Poly
  | zero
  | cons (coefficient : Nat) (m : Monomial) (rest : Poly)

def ifZero {α : Type} (n : Nat) (yes no : α) : α := Bool.rec (motive := fun _ => α) no yes (Nat.beq n 0)

/-- Adds a monomial in front, unless its coefficient is 0. -/
def prepend (c : Nat) (m : Monomial) (p : Poly) : Poly := ifZero c p (.cons c m p)

def numeral (n : Nat) : Poly := prepend n [] .zero
def atom (t : Term) : Poly := .cons 1 [t] .zero

def constant : Poly → Nat
  | .zero | .cons _ (_ :: _) _ => 0
  | .cons c [] _ => c

def asNumeral : Poly → Option Nat
  | .zero => some 0
  | .cons c [] .zero => some c
  | .cons _ [] (.cons ..) | .cons _ (_ :: _) _ => none

def join (m : Monomial) : Monomial → Monomial :=
  List.rec (motive := fun _ => Monomial → Monomial) (fun n => n)
    (fun a m outer n => List.rec (motive := fun _ => Monomial) (a :: m)
      (fun b n inner => (order a b).pick (b :: inner) (a :: outer (b :: n)) (a :: outer (b :: n))) n) m

def add (p : Poly) : Poly → Poly :=
  Poly.rec (motive := fun _ => Poly → Poly) (fun q => q)
    (fun c m p outer q => Poly.rec (motive := fun _ => Poly) (.cons c m p)
      (fun d n q inner => (orderLists m n).pick
        (.cons c m (outer (.cons d n q))) (.cons (Nat.add c d) m (outer q)) (.cons d n inner)) q) p

def scale (c : Nat) (m : Monomial) (p : Poly) : Poly :=
  Poly.rec (motive := fun _ => Poly) .zero (fun d n _ rest => .cons (Nat.mul c d) (join m n) rest) p

def mul (p q : Poly) : Poly := Poly.rec (motive := fun _ => Poly) .zero (fun c m _ rest => add (scale c m q) rest) p

def raise (p : Poly) (n : Nat) : Poly := Nat.rec (motive := fun _ => Poly) (numeral 1) (fun _ rest => mul p rest) n

/-- Takes the common part from both. -/
def cancel (p : Poly) : Poly → Poly × Poly :=
  Poly.rec (motive := fun _ => Poly → Poly × Poly) (fun q => (.zero, q))
    (fun c m p outer q => Poly.rec (motive := fun _ => Poly × Poly) (.cons c m p, .zero)
      (fun d n q inner => (orderLists m n).pick
        (.cons c m (outer (.cons d n q)).1, (outer (.cons d n q)).2)
        (prepend (Nat.sub c d) m (outer q).1, prepend (Nat.sub d c) m (outer q).2)
        (inner.1, .cons d n inner.2)) q) p

def onCoefficients (f : Nat → Nat) (p : Poly) : Poly :=
  Poly.rec (motive := fun _ => Poly) .zero (fun c m _ rest => prepend (f c) m rest) p

def quotients (d : Nat) : Poly → Poly := onCoefficients fun c => c / d
def remainders (d : Nat) : Poly → Poly := onCoefficients fun c => c % d

def liftMonomial (m : Monomial) : Monomial :=
  List.rec (motive := fun _ => Monomial) [] (fun a _ rest => lift a :: rest) m

def liftPoly (p : Poly) : Poly :=
  Poly.rec (motive := fun _ => Poly) .zero (fun c m _ rest => .cons c (liftMonomial m) rest) p

def quoteMonomial (c : Nat) (m : Monomial) : Term :=
  List.rec (motive := fun _ => Term) (.num c) (fun a _ rest => .bin .times a rest) m

/-- A polynomial as a term. -/
def quote (p : Poly) : Term :=
  Poly.rec (motive := fun _ => Term) (.num 0) (fun c m _ rest => .bin .plus (quoteMonomial c m) rest) p

def product (fs : Functions) (xs : Values) : Monomial → Nat
  | [] => 1
  | a :: m => eval fs xs a * product fs xs m

def value (fs : Functions) (xs : Values) : Poly → Nat
  | .zero => 0
  | .cons c m p => c * product fs xs m + value fs xs p

variable {fs : Functions} {xs : Values}

theorem value_zero : value fs xs .zero = 0 := rfl
theorem value_cons (c : Nat) (m : Monomial) (p : Poly) :
    value fs xs (.cons c m p) = c * product fs xs m + value fs xs p := rfl
theorem product_cons (a : Term) (m : Monomial) : product fs xs (a :: m) = eval fs xs a * product fs xs m := rfl

theorem ifZero_cases {α : Type} (P : α → Prop) {yes no : α} :
    {n : Nat} → (n = 0 → P yes) → (0 < n → P no) → P (ifZero n yes no)
  | 0, zero, _ => zero rfl
  | n + 1, _, positive => positive (Nat.zero_lt_succ n)

theorem value_prepend (c : Nat) (m : Monomial) (p : Poly) :
    value fs xs (prepend c m p) = c * product fs xs m + value fs xs p :=
  ifZero_cases (fun r => value fs xs r = _) (fun h => by rw [h, Nat.zero_mul, Nat.zero_add]) fun _ => rfl

theorem value_numeral (n : Nat) : value fs xs (numeral n) = n := (value_prepend n [] .zero).trans (Nat.mul_one n)

theorem value_atom (t : Term) : value fs xs (atom t) = eval fs xs t :=
  (Nat.one_mul (eval fs xs t * 1)).trans (Nat.mul_one _)

theorem constant_le : (p : Poly) → constant p ≤ value fs xs p
  | .zero | .cons _ (_ :: _) _ => Nat.zero_le _
  | .cons c [] p => Nat.le.intro (congrArg (fun x => x + value fs xs p) (Nat.mul_one c).symm)

theorem asNumeral_value {p : Poly} {n : Nat} (h : asNumeral p = some n) : value fs xs p = n := by
  rcases p with _ | ⟨c, _ | _, _ | _⟩ <;> cases h
  · rfl
  · exact Nat.mul_one _

theorem product_join (m n : Monomial) : product fs xs (join m n) = product fs xs m * product fs xs n := by
  induction m generalizing n with
  | nil => exact (Nat.one_mul _).symm
  | cons a m outer =>
    induction n with
    | nil => exact (Nat.mul_one _).symm
    | cons b n inner =>
      have first : product fs xs (a :: join m (b :: n)) = product fs xs (a :: m) * product fs xs (b :: n) := by
        rw [product_cons, outer, product_cons a, Nat.mul_assoc]
      refine pick_cases (fun r => product fs xs r = _) (lt := b :: join (a :: m) n) ?_ first fun _ => first
      rw [product_cons, inner, product_cons b, Nat.mul_left_comm]

theorem value_add (p q : Poly) : value fs xs (add p q) = value fs xs p + value fs xs q := by
  induction p generalizing q with
  | zero => exact (Nat.zero_add _).symm
  | cons c m p outer =>
    induction q with
    | zero => rfl
    | cons d n q inner =>
      refine pick_cases (fun r => value fs xs r = _) (lt := .cons c m (add p (.cons d n q)))
        (eq := .cons (c + d) m (add p q)) (gt := .cons d n (add (.cons c m p) q)) ?_ ?_ fun h => ?_
      · rw [value_cons, outer, value_cons c, Nat.add_assoc]
      · rw [value_cons, inner, value_cons d, Nat.add_left_comm]
      · rw [← orderLists_eq h, value_cons, outer, value_cons, value_cons, Nat.add_mul, Nat.add_add_add_comm]

theorem value_scale (c : Nat) (m : Monomial) (p : Poly) :
    value fs xs (scale c m p) = c * product fs xs m * value fs xs p := by
  induction p with
  | zero => rfl
  | cons d n p ih =>
    show c * d * product fs xs (join m n) + value fs xs (scale c m p) = _
    rw [ih, product_join, value_cons, Nat.mul_add, Nat.mul_assoc c d, Nat.mul_left_comm d, ← Nat.mul_assoc c]

theorem value_mul (p q : Poly) : value fs xs (mul p q) = value fs xs p * value fs xs q := by
  induction p with
  | zero => exact (Nat.zero_mul _).symm
  | cons c m p ih =>
    show value fs xs (add (scale c m q) (mul p q)) = _
    rw [value_add, value_scale, ih, value_cons, Nat.add_mul]

theorem value_raise (p : Poly) : (n : Nat) → value fs xs (raise p n) = value fs xs p ^ n
  | 0 => rfl
  | n + 1 => (value_mul p (raise p n)).trans (value_raise p n ▸ Nat.mul_comm _ _)

theorem value_cancel (p q : Poly) :
    value fs xs p + value fs xs (cancel p q).2 = value fs xs q + value fs xs (cancel p q).1 := by
  induction p generalizing q with
  | zero => exact Nat.zero_add _
  | cons c m p outer =>
    induction q with
    | zero => exact (Nat.zero_add _).symm
    | cons d n q inner =>
      refine pick_cases (fun r : Poly × Poly => _ + value fs xs r.2 = _ + value fs xs r.1) ?_ ?_ fun h => ?_
      · show c * product fs xs m + value fs xs p + value fs xs (cancel p (.cons d n q)).2 = _
        rewrite [Nat.add_assoc, outer]
        exact Nat.add_left_comm ..
      · show _ = d * product fs xs n + value fs xs q + value fs xs (cancel (.cons c m p) q).1
        rewrite [Nat.add_assoc, ← inner]
        exact Nat.add_left_comm ..
      · show _ + value fs xs (prepend (d - c) m (cancel p q).2) = _ + value fs xs (prepend (c - d) m (cancel p q).1)
        rw [← orderLists_eq h, value_prepend, value_prepend, value_cons, value_cons, Nat.add_add_add_comm, outer,
          ← Nat.add_mul, add_excess, Nat.add_mul, Nat.add_add_add_comm]

theorem value_divided (d : Nat) (p : Poly) :
    value fs xs p = d * value fs xs (quotients d p) + value fs xs (remainders d p) := by
  induction p with
  | zero => rfl
  | cons c m p ih =>
    show _ = d * value fs xs (prepend (c / d) m (quotients d p)) + value fs xs (prepend (c % d) m (remainders d p))
    rw [value_prepend, value_prepend, Nat.mul_add, Nat.add_add_add_comm, ← ih, ← Nat.mul_assoc, ← Nat.add_mul,
      Nat.div_add_mod, value_cons]

theorem eval_quoteMonomial (c : Nat) : (m : Monomial) → eval fs xs (quoteMonomial c m) = c * product fs xs m
  | [] => (Nat.mul_one c).symm
  | a :: m => (congrArg (fun x => eval fs xs a * x) (eval_quoteMonomial c m)).trans (Nat.mul_left_comm ..)

theorem eval_quote : (p : Poly) → eval fs xs (quote p) = value fs xs p
  | .zero => rfl
  | .cons c m p => congr_two Nat.add (eval_quoteMonomial c m) (eval_quote p)

theorem product_lift (x : Nat) : (m : Monomial) → product fs (push x xs) (liftMonomial m) = product fs xs m
  | [] => rfl
  | a :: m => congr_two Nat.mul (eval_lift x a) (product_lift x m)

theorem value_lift (x : Nat) : (p : Poly) → value fs (push x xs) (liftPoly p) = value fs xs p
  | .zero => rfl
  | .cons c m p => congr_two Nat.add (congrArg (Nat.mul c) (product_lift x m)) (value_lift x p)

end
end Dlpcf.Arith
