/- The operations and the order of the natural numbers, but for division. -/
prelude
import Init.Decide
set_option genInjectivity false
set_option genSizeOf false
set_option genCtorIdx false
universe u v w

class HSub (α : Type u) (β : Type v) (γ : outParam (Type w)) where hSub : α → β → γ
class HMul (α : Type u) (β : Type v) (γ : outParam (Type w)) where hMul : α → β → γ
class HDiv (α : Type u) (β : Type v) (γ : outParam (Type w)) where hDiv : α → β → γ
class HMod (α : Type u) (β : Type v) (γ : outParam (Type w)) where hMod : α → β → γ
class HPow (α : Type u) (β : Type v) (γ : outParam (Type w)) where hPow : α → β → γ
class Sub (α : Type u) where sub : α → α → α
class Mul (α : Type u) where mul : α → α → α
class Div (α : Type u) where div : α → α → α
class Mod (α : Type u) where mod : α → α → α
class Pow (α : Type u) (β : Type v) where pow : α → β → α
class NatPow (α : Type u) where protected pow : α → Nat → α
class HomogeneousPow (α : Type u) where protected pow : α → α → α
class LE (α : Type u) where le : α → α → Prop
class LT (α : Type u) where lt : α → α → Prop
class Max (α : Type u) where max : α → α → α
class Min (α : Type u) where min : α → α → α
export Max (max)
export Min (min)
@[inline, instance_reducible] def maxOfLe {α : Type u} [LE α] [∀ a b : α, Decidable (a ≤ b)] : Max α :=
  ⟨fun a b => if a ≤ b then b else a⟩
@[inline, instance_reducible] def minOfLe {α : Type u} [LE α] [∀ a b : α, Decidable (a ≤ b)] : Min α :=
  ⟨fun a b => if a ≤ b then a else b⟩
@[reducible] def GE.ge {α : Type u} [LE α] (a b : α) : Prop := LE.le b a
@[reducible] def GT.gt {α : Type u} [LT α] (a b : α) : Prop := LT.lt b a
@[default_instance] instance instHSub {α : Type u} [Sub α] : HSub α α α := ⟨fun a b => Sub.sub a b⟩
@[default_instance] instance instHMul {α : Type u} [Mul α] : HMul α α α := ⟨fun a b => Mul.mul a b⟩
@[default_instance] instance instHDiv {α : Type u} [Div α] : HDiv α α α := ⟨fun a b => Div.div a b⟩
@[default_instance] instance instHMod {α : Type u} [Mod α] : HMod α α α := ⟨fun a b => Mod.mod a b⟩
@[default_instance] instance instHPow {α : Type u} {β : Type v} [Pow α β] : HPow α β α := ⟨fun a b => Pow.pow a b⟩
@[default_instance] instance instPowNat {α : Type u} [NatPow α] : Pow α Nat := ⟨fun a n => NatPow.pow a n⟩
@[default_instance] instance {α : Type u} [HomogeneousPow α] : Pow α α := ⟨fun a b => HomogeneousPow.pow a b⟩
instance : Inhabited Nat := ⟨Nat.zero⟩

@[extern "lean_nat_mul", instance_reducible] protected def Nat.mul : (@& Nat) → (@& Nat) → Nat
  | _, 0 => 0
  | a, .succ b => Nat.add (Nat.mul a b) a
@[extern "lean_nat_pow"] protected def Nat.pow (m : @& Nat) : (@& Nat) → Nat
  | 0 => 1
  | .succ n => Nat.mul (Nat.pow m n) m
@[extern "lean_nat_pred", implicit_reducible] def Nat.pred : (@& Nat) → Nat
  | 0 => 0
  | .succ a => a
@[extern "lean_nat_sub", instance_reducible] protected def Nat.sub : (@& Nat) → (@& Nat) → Nat
  | a, 0 => a
  | a, .succ b => Nat.pred (Nat.sub a b)
@[extern "lean_nat_dec_eq"] def Nat.beq : (@& Nat) → (@& Nat) → Bool
  | .zero, .zero => true
  | .zero, .succ _ => false
  | .succ _, .zero => false
  | .succ n, .succ m => beq n m
@[extern "lean_nat_dec_le"] def Nat.ble : (@& Nat) → (@& Nat) → Bool
  | .zero, _ => true
  | .succ _, .zero => false
  | .succ n, .succ m => ble n m
instance instMulNat : Mul Nat := ⟨Nat.mul⟩
instance instSubNat : Sub Nat := ⟨Nat.sub⟩
instance instNatPowNat : NatPow Nat := ⟨Nat.pow⟩

protected inductive Nat.le (n : Nat) : Nat → Prop
  | refl : Nat.le n n
  | step {m : Nat} : Nat.le n m → Nat.le n (Nat.succ m)
instance instLENat : LE Nat := ⟨Nat.le⟩
@[implicit_reducible] protected def Nat.lt (n m : Nat) : Prop := Nat.le (Nat.succ n) m
instance instLTNat : LT Nat := ⟨Nat.lt⟩

namespace Nat
-- `induction` and `cases` speak of `0` and `n + 1`.
@[elab_as_elim, induction_eliminator] protected noncomputable abbrev recAux {motive : Nat → Sort u}
    (zero : motive 0) (succ : (n : Nat) → motive n → motive (n + 1)) (t : Nat) : motive t := Nat.rec zero succ t
@[elab_as_elim, cases_eliminator] protected noncomputable abbrev casesAuxOn {motive : Nat → Sort u} (t : Nat)
    (zero : motive 0) (succ : (n : Nat) → motive (n + 1)) : motive t := Nat.casesOn t zero succ

theorem eq_of_beq_eq_true : {n m : Nat} → beq n m = true → n = m
  | zero, zero, _ => rfl
  | zero, succ _, h | succ _, zero, h => absurd h Bool.false_ne_true
  | succ n, succ m, h => congrArg succ (@eq_of_beq_eq_true n m h)
theorem beq_refl : (a : Nat) → beq a a = true
  | zero => rfl
  | succ a => beq_refl a
theorem ne_of_beq_eq_false {n m : Nat} (h : beq n m = false) : ¬n = m :=
  fun e => Bool.false_ne_true (h.symm.trans (e ▸ beq_refl n))

protected theorem le_refl (n : Nat) : n ≤ n := .refl
theorem le_succ (n : Nat) : n ≤ succ n := .step .refl
theorem le_succ_of_le {n m : Nat} (h : n ≤ m) : n ≤ succ m := .step h
theorem zero_le : (n : Nat) → 0 ≤ n
  | zero => .refl
  | succ n => .step (zero_le n)
theorem succ_le_succ {n m : Nat} (h : n ≤ m) : succ n ≤ succ m :=
  Nat.le.rec (motive := fun m _ => succ n ≤ succ m) .refl (fun _ ih => .step ih) h
protected theorem le_trans {n m k : Nat} (h : n ≤ m) (g : m ≤ k) : n ≤ k :=
  Nat.le.rec (motive := fun k _ => n ≤ k) h (fun _ ih => .step ih) g
theorem pred_le : (n : Nat) → pred n ≤ n
  | zero => .refl
  | succ n => le_succ n
theorem pred_le_pred {n m : Nat} (h : n ≤ m) : pred n ≤ pred m :=
  Nat.le.rec (motive := fun m _ => pred n ≤ pred m) .refl (fun h _ => Nat.le_trans (pred_le n) h) h
theorem le_of_succ_le_succ {n m : Nat} : succ n ≤ succ m → n ≤ m := pred_le_pred
theorem not_succ_le_zero (n : Nat) (h : succ n ≤ 0) : False :=
  @Nat.le.rec (succ n) (fun m _ => @Nat.rec (fun _ => Prop) False (fun _ _ => True) m) True.intro
    (fun _ _ => True.intro) 0 h
theorem le_of_ble_eq_true : {n m : Nat} → ble n m = true → n ≤ m
  | zero, m, _ => zero_le m
  | succ _, zero, h => absurd h Bool.false_ne_true
  | succ n, succ m, h => succ_le_succ (@le_of_ble_eq_true n m h)
theorem ble_eq_true_of_le : {n m : Nat} → n ≤ m → ble n m = true
  | zero, _, _ => rfl
  | succ n, zero, h => (not_succ_le_zero n h).elim
  | succ n, succ m, h => @ble_eq_true_of_le n m (le_of_succ_le_succ h)

private theorem reflects {p : Prop} : {b : Bool} → (b = true → p) → (p → b = true) → b.Reflects p
  | true, sound, _ => sound rfl
  | false, _, complete => fun h => Bool.false_ne_true (complete h)
@[reducible, extern "lean_nat_dec_eq"] protected def decEq (n m : @& Nat) : Decidable (n = m) :=
  ⟨beq n m, reflects eq_of_beq_eq_true fun e => e ▸ beq_refl n⟩
@[extern "lean_nat_dec_le"] instance decLe (n m : @& Nat) : Decidable (n ≤ m) :=
  ⟨ble n m, reflects le_of_ble_eq_true ble_eq_true_of_le⟩
@[extern "lean_nat_dec_lt"] instance decLt (n m : @& Nat) : Decidable (n < m) := decLe (succ n) m
instance instMax : Max Nat := maxOfLe
end Nat
instance instDecidableEqNat : DecidableEq Nat := Nat.decEq
instance instMinNat : Min Nat := minOfLe

-- What Lean uses for the declarations that it derives from an inductive type.
theorem noConfusion_of_Nat {α : Sort u} (f : α → Nat) {a b : α} (h : a = b) :
    Bool.rec (motive := fun _ => Prop) False True ((f a).beq (f b)) := by
  subst h; rewrite [Nat.beq_refl]; exact trivial
def Bool.ctorIdx : Bool → Nat | false => 0 | true => 1
def Nat.ctorIdx : Nat → Nat | zero => 0 | succ _ => 1
def List.ctorIdx {α : Type u} : List α → Nat | nil => 0 | cons .. => 1
def noConfusionTypeEnum {α : Sort u} (f : α → Nat) (P : Sort w) (x y : α) : Sort w := ite (f x = f y) (P → P) P
def noConfusionEnum {α : Sort u} (f : α → Nat) {P : Sort w} {x y : α} (h : x = y) : noConfusionTypeEnum f P x y :=
  Eq.mpr (ite_eq_left (congrArg f h)) fun p => p
structure PULift.{r, s} (α : Sort s) : Sort (max s r 1) where
  up ::
  down : α
theorem Lean.injEq_helper {P Q R : Prop} (h : P → Q → R) (g : P ∧ Q) : R := h g.1 g.2
class SizeOf (α : Sort u) where sizeOf : α → Nat
export SizeOf (sizeOf)
protected def default.sizeOf (α : Sort u) : α → Nat := fun _ => 0
instance (priority := low) instSizeOfDefault (α : Sort u) : SizeOf α := ⟨default.sizeOf α⟩
instance : SizeOf Nat := ⟨fun n => n⟩
