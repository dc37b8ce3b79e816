import Dlpcf.Index
/-!
Weights and contexts as trees of amounts.

The operations mirror those with which the tool builds a derivation, clause for clause, so that
a side condition computed here is the obligation that the tool states. They are reducible, so Lean
unfolds them before any arithmetic.

- An environment or a stack has the tally `Pair usage rest`.
- The usage of one offer is `Pair count detail`.
- The detail of a family counts each member, and that of a closure is `Pair weight env`.
-/
set_option autoImplicit false
set_option simprocs false
namespace Dlpcf

/-- `Zero` has any shape, and `Once` is the amount 1, which multiplication leaves out. `Any` comes
only of combining tallies of different shapes, which no certificate does. -/
inductive tally : Type
  | Zero
  | Once
  | Amount (n : Nat)
  | ByMember (f : Nat → Nat)
  | Pair (a b : tally)
  | Any (f : List Bool → Nat → Nat)
export tally (Zero Once Amount ByMember Pair Any)

/-- What a leaf counts for member `j`. -/
abbrev amount_at (t : tally) (j : Nat) : Nat :=
  match t with
  | Zero | Pair _ _ => 0
  | Once => 1
  | Amount n => n
  | ByMember f => f j
  | Any f => f [] j

abbrev amount (t : tally) : Nat := amount_at t 0

abbrev first : tally → tally
  | Pair a _ => a
  | Any f => Any fun p => f (false :: p)
  | _ => Zero

abbrev second : tally → tally
  | Pair _ b => b
  | Any f => Any fun p => f (true :: p)
  | _ => Zero

/-- The meaning of a tally: a number for each place and member. -/
def read (t : tally) (place : List Bool) (j : Nat) : Nat :=
  match place with
  | [] => amount_at t j
  | false :: p => read (first t) p j
  | true :: p => read (second t) p j

def below (a b : tally) : Prop := ∀ p j, read a p j ≤ read b p j

/-! ## Environments and stacks -/

abbrev placed_at : Nat → tally → tally
  | 0, usage => Pair usage Zero
  | x + 1, usage => Pair Zero (placed_at x usage)

abbrev one_member (k : Nat) : tally := ByMember fun j => if j = k then 1 else 0

/-! ## Arithmetic -/

abbrev zip (f : Nat → Nat → Nat) (a b : tally) : tally :=
  match a, b with
  | Pair _ _, _ | Any _, _ | _, Pair _ _ | _, Any _ => Any fun p j => f (read a p j) (read b p j)
  | ByMember _, _ | _, ByMember _ => ByMember fun j => f (amount_at a j) (amount_at b j)
  | _, _ => Amount (f (amount a) (amount b))

abbrev both : tally → tally → tally
  | Zero, b => b
  | a, Zero => a
  | Pair a₁ a₂, Pair b₁ b₂ => Pair (both a₁ b₁) (both a₂ b₂)
  | a, b => zip (· + ·) a b

abbrev scale (n : Nat) : tally → tally
  | Zero => Zero
  | Once => Amount n
  | Amount m => Amount (n * m)
  | ByMember f => ByMember fun j => n * f j
  | Pair a b => Pair (scale n a) (scale n b)
  | Any f => Any fun p j => n * f p j

abbrev times (t : tally) : tally → tally
  | Zero => Zero
  | Once => t
  | count => scale (amount count) t

/-- A tally without its numbers. -/
abbrev shape : tally → tally
  | Zero => Zero
  | Once | Amount _ => Once
  | ByMember _ => ByMember fun _ => 0
  | Pair a b => Pair (shape a) (shape b)
  | Any _ => Any fun _ _ => 0

/-- The sum of `T 0`, ..., `T (n - 1)`, which all have the shape `s`. -/
abbrev summed (s : tally) (n : Nat) (T : Nat → tally) : tally :=
  match s with
  | Zero => Zero
  | Once | Amount _ => Amount (sum n fun k => amount (T k))
  | ByMember _ => ByMember fun j => sum n fun k => amount_at (T k) j
  | Pair a b => Pair (summed a n fun k => first (T k)) (summed b n fun k => second (T k))
  | Any _ => Any fun p j => sum n fun k => read (T k) p j

/-! ## Branches -/

/-- What is known of the test of an `ifz`. -/
inductive test : Type
  | Exactly (n : Nat)
  | Between (low high : Nat)
export test (Exactly Between)

abbrev lowest : test → Nat
  | Exactly n | Between n _ => n

abbrev highest : test → Nat
  | Exactly n | Between _ n => n

/-- `z` or `s`, as the test is zero or a successor, and `unsure z s` where it may go either way. -/
abbrev either (c : test) (unsure : Nat → Nat → Nat) (z s : Nat) : Nat :=
  match c with
  | Exactly n => if n = 0 then z else s
  | Between low high => if high = 0 then z else if low = 0 then unsure z s else s

/-- Whether two branches that may both be taken can share what they spend. -/
abbrev merge (shared : Bool) (a b : Nat) : Nat :=
  match shared with
  | true => max a b
  | false => a + b

abbrev branch_right (f : tally → tally) : tally → tally
  | Zero => Zero
  | Pair a b => Pair (branch_right f a) (branch_right f b)
  | leaf => f leaf

abbrev branch (c : test) (shared : Bool) : tally → tally → tally
  | Zero, succ => branch_right (zip (either c (merge shared)) Zero) succ
  | Pair a b, Zero => Pair (branch c shared a Zero) (branch c shared b Zero)
  | Pair a b, Pair a' b' => Pair (branch c shared a a') (branch c shared b b')
  | Once, Once =>
    match c, shared with
    | Between _ _, false => zip (either c (merge shared)) Once Once
    | _, _ => Once
  | zero, succ => zip (either c (merge shared)) zero succ

/-! ## Comparison -/

abbrev leaf_fits (n : Nat) : tally → Prop
  | ByMember f => ∀ j, n ≤ f j
  | Any f => ∀ j, n ≤ f [] j
  | b => n ≤ amount b

/-- One inequality for each leaf of `a` but `Zero`, left to right, and then `rest`. -/
abbrev fits (a b : tally) (rest : Prop) : Prop :=
  match a with
  | Zero => rest
  | Once => leaf_fits 1 b ∧ rest
  | Amount n => leaf_fits n b ∧ rest
  | ByMember f => (∀ j, f j ≤ amount_at b j) ∧ rest
  | Pair a₁ a₂ => fits a₁ (first b) (fits a₂ (second b) rest)
  | Any f => below (Any f) b ∧ rest

/-! ## Costs -/

/-- What a judgement spends: its weight, and its uses of the environment and of the stack. -/
structure cost : Type where
  Cost ::
  on_weight : tally
  on_env : tally
  on_stack : tally
export cost (Cost on_weight on_env on_stack)

abbrev whole : cost → tally
  | Cost w e s => Pair w (Pair e s)

abbrev of_weight (w : Nat) : cost := Cost (Amount w) Zero Zero

/-- Rule L: the usage of the bound variable moves to the stack. -/
abbrev abstracted : cost → cost
  | Cost w e s => Cost w (second e) (Pair (first e) s)

/-- How often the first argument is used. -/
abbrev uses (c : cost) : tally := first (first c.on_stack)

/-- Rule A with an argument that spends `Cost w' e' _` at each use. -/
abbrev applied_to_typed : cost → cost → cost
  | Cost w e s, Cost w' e' _ =>
    Cost (both w (times (both Once w') (first (first s)))) (both e (times e' (first (first s)))) (second s)

abbrev applied_to_unused : cost → cost
  | Cost w e s => Cost w e (second s)

/-- Rule A with an argument that was typed where it was used. -/
abbrev applied_to_closure : cost → cost
  | Cost w e s =>
    Cost (both w (both (first (first s)) (first (second (first s))))) (both e (second (second (first s)))) (second s)

/-- Rule A with the variable `x` as its argument. -/
abbrev applied_to_variable : cost → Nat → cost
  | Cost w e s, x => Cost (both w (first (first s))) (both e (placed_at x (first s))) (second s)

/-- What `fix` spends when its body spends `c`. -/
abbrev unfolded (c : cost) : cost := applied_to_closure (abstracted c)

end Dlpcf
