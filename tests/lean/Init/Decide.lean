/- Booleans, decidable propositions and `if`. -/
prelude
import Init.Logic
set_option genInjectivity false
set_option genSizeOf false
set_option genCtorIdx false
universe u v w

@[macro_inline, implicit_reducible] def cond {α : Sort u} (c : Bool) (x y : α) : α :=
  match c with | true => x | false => y
@[implicit_reducible] noncomputable def Bool.or (x y : Bool) : Bool := x.rec y true
@[implicit_reducible] noncomputable def Bool.and (x y : Bool) : Bool := x.rec false y
@[implicit_reducible] noncomputable def Bool.not (x : Bool) : Bool := x.rec true false
export Bool (or and not)
@[macro_inline] def Bool.Internal.or (x y : Bool) : Bool := cond x true y
@[macro_inline] def Bool.Internal.and (x y : Bool) : Bool := cond x y false
def Bool.Internal.not (x : Bool) : Bool := cond x false true
@[csimp] theorem Bool.or_eq_internalOr : or = Internal.or := funext (·.rec rfl rfl)
@[csimp] theorem Bool.and_eq_internalAnd : and = Internal.and := funext (·.rec rfl rfl)
@[csimp] theorem Bool.not_eq_internalNot : not = Internal.not := funext (·.rec rfl rfl)
theorem Bool.false_ne_true : false ≠ true :=
  fun h => Eq.subst (motive := @Bool.rec (fun _ => Prop) True False) h trivial

@[reducible] def Bool.Reflects (b : Bool) (p : Prop) : Prop := match b with | true => p | false => ¬p
class Decidable (p : Prop) where
  intro ::
  decide : Bool
  reflects_decide : decide.Reflects p
attribute [implicit_reducible] Decidable.decide
export Decidable (decide)
@[match_pattern] abbrev Decidable.isTrue {p : Prop} (h : p) : Decidable p := ⟨true, h⟩
@[match_pattern] abbrev Decidable.isFalse {p : Prop} (h : ¬p) : Decidable p := ⟨false, h⟩
export Decidable (isTrue isFalse)
abbrev DecidableEq (α : Sort u) := (a b : α) → Decidable (a = b)
def decEq {α : Sort u} [s : DecidableEq α] (a b : α) : Decidable (a = b) := s a b

theorem of_decide_eq_true {p : Prop} [inst : Decidable p] (h : decide p = true) : p :=
  Eq.subst (motive := (Bool.Reflects · p)) h inst.reflects_decide
theorem of_decide_eq_false {p : Prop} [inst : Decidable p] (h : decide p = false) : ¬p :=
  Eq.subst (motive := (Bool.Reflects · p)) h inst.reflects_decide
theorem decide_eq_true {p : Prop} : [Decidable p] → p → decide p = true
  | ⟨true, _⟩, _ => rfl
  | ⟨false, n⟩, h => absurd h n
theorem decide_eq_false {p : Prop} : [Decidable p] → ¬p → decide p = false
  | ⟨true, h⟩, n => absurd h n
  | ⟨false, _⟩, _ => rfl

@[macro_inline, implicit_reducible]
def dite {α : Sort u} (c : Prop) [h : Decidable c] (t : c → α) (e : ¬c → α) : α :=
  Bool.casesOn (motive := fun b => b.Reflects c → α) h.decide e t h.reflects_decide
@[macro_inline, implicit_reducible] def ite {α : Sort u} (c : Prop) [h : Decidable c] (t e : α) : α :=
  dite c (fun _ => t) fun _ => e
theorem ite_eq_left {c : Prop} {h : Decidable c} (hc : c) {α : Sort u} {t e : α} : ite c t e = t :=
  match h with | ⟨true, _⟩ => rfl | ⟨false, n⟩ => absurd hc n
theorem ite_eq_right {c : Prop} {h : Decidable c} (hnc : ¬c) {α : Sort u} {t e : α} : ite c t e = e :=
  match h with | ⟨true, y⟩ => absurd y hnc | ⟨false, _⟩ => rfl
theorem dite_eq_left {c : Prop} {h : Decidable c} (hc : c) {α : Sort u} {t : c → α} {e : ¬c → α} :
    dite c t e = t hc := match h with | ⟨true, _⟩ => rfl | ⟨false, n⟩ => absurd hc n
theorem dite_eq_right {c : Prop} {h : Decidable c} (hnc : ¬c) {α : Sort u} {t : c → α} {e : ¬c → α} :
    dite c t e = e hnc := match h with | ⟨true, y⟩ => absurd y hnc | ⟨false, _⟩ => rfl
@[macro_inline] def Decidable.byCases {p : Prop} {q : Sort u} [Decidable p] (h1 : p → q) (h2 : ¬p → q) : q :=
  dite p h1 h2
theorem Decidable.em (p : Prop) [Decidable p] : p ∨ ¬p := dite p .inl .inr

instance (p : Prop) : Subsingleton (Decidable p) where
  allEq
    | ⟨true, _⟩, ⟨true, _⟩ | ⟨false, _⟩, ⟨false, _⟩ => rfl
    | ⟨true, y⟩, ⟨false, n⟩ | ⟨false, n⟩, ⟨true, y⟩ => absurd y n
instance : Decidable True := isTrue trivial
instance : Decidable False := isFalse id
instance instDecidableNot {p : Prop} [d : Decidable p] : Decidable (¬p) :=
  ⟨!decide p, match d with | ⟨true, y⟩ => (· y) | ⟨false, n⟩ => n⟩
@[implicit_reducible] def Bool.beq (a : Bool) : Bool → Bool | false => !a | true => a
@[implicit_reducible] def Bool.decEq (a b : Bool) : Decidable (a = b) :=
  ⟨a.beq b, match a, b with
    | false, false | true, true => rfl
    | false, true => Bool.false_ne_true
    | true, false => Bool.false_ne_true.symm⟩
instance instDecidableEqBool : DecidableEq Bool := Bool.decEq

namespace Classical
noncomputable scoped instance (priority := low) propDecidable (a : Prop) : Decidable a :=
  choice ((em a).elim (⟨isTrue ·⟩) (⟨isFalse ·⟩))
end Classical
