/- What Lean needs before any notation can be declared. -/
prelude
set_option genInjectivity false
set_option genSizeOf false
set_option genCtorIdx false
universe u v

-- The code generator's markers. Being unsafe, they cannot occur in a proof.
unsafe axiom lcErased : Type
unsafe axiom lcAny : Type
unsafe axiom lcVoid : Type
unsafe axiom lcProof {α : Prop} : α
unsafe axiom lcUnreachable {α : Sort u} : α

set_option bootstrap.inductiveCheckResultingUniverse false in
inductive PUnit : Sort u | unit : PUnit
abbrev Unit : Type := PUnit
@[match_pattern] abbrev Unit.unit : Unit := PUnit.unit
inductive Bool : Type | false : Bool | true : Bool
export Bool (false true)
@[inline, implicit_reducible] def id {α : Sort u} (a : α) : α := a
@[reducible] def outParam (α : Sort u) : Sort u := α
@[reducible] def optParam (α : Sort u) (_default : α) : Sort u := α
@[extern "lean_sorry", never_extract] axiom sorryAx (α : Sort u) (synthetic : Bool) : α

inductive True : Prop | intro : True
inductive False : Prop
@[implicit_reducible] def Not (a : Prop) : Prop := a → False
@[macro_inline] def False.elim {C : Sort u} (h : False) : C := h.rec
inductive Eq {α : Sort u} : α → α → Prop | refl (a : α) : Eq a a
inductive HEq : {α : Sort u} → α → {β : Sort u} → β → Prop | refl {α : Sort u} (a : α) : HEq a a
set_option linter.defProp false in
@[match_pattern] def rfl {α : Sort u} {a : α} : Eq a a := Eq.refl a
abbrev Eq.ndrec.{u1, u2} {α : Sort u2} {a : α} {motive : α → Sort u1} (m : motive a) {b : α} (h : Eq a b) :
    motive b := h.rec m
theorem Eq.symm {α : Sort u} {a b : α} (h : Eq a b) : Eq b a := h.rec rfl
theorem eq_of_heq {α : Sort u} {a a' : α} (h : HEq a a') : Eq a a' :=
  @HEq.rec α a (fun {β} b _ => (e : Eq β α) → Eq a (@Eq.rec _ β (fun γ _ => γ) b α e)) (fun _ => rfl) α a' h rfl
theorem heq_of_eq {α : Sort u} {a a' : α} (h : Eq a a') : HEq a a' := h.rec (HEq.refl a)
init_quot

structure PProd (α : Sort u) (β : Sort v) where
  fst : α
  snd : β
structure Prod (α : Type u) (β : Type v) where
  fst : α
  snd : β
structure And (a b : Prop) : Prop where
  intro ::
  left : a
  right : b

inductive Nat | zero : Nat | succ (n : Nat) : Nat
class OfNat (α : Type u) (_ : Nat) where
  ofNat : α
@[default_instance 100] instance instOfNatNat (n : Nat) : OfNat Nat n := ⟨n⟩
class Add (α : Type u) where
  add : α → α → α
class HAdd.{w} (α : Type u) (β : Type v) (γ : outParam (Type w)) where
  hAdd : α → β → γ
@[default_instance] instance instHAdd {α : Type u} [Add α] : HAdd α α α := ⟨fun a b => Add.add a b⟩
@[extern "lean_nat_add", instance_reducible] protected def Nat.add : (@& Nat) → (@& Nat) → Nat
  | a, .zero => a
  | a, .succ b => .succ (Nat.add a b)
instance instAddNat : Add Nat := ⟨Nat.add⟩
attribute [match_pattern] Nat.add Add.add HAdd.hAdd
inductive List (α : Type u) | nil : List α | cons (head : α) (tail : List α) : List α

-- Placeholders for the types of parsers and macros. No proof may look inside them.
structure String where
  private codes : List Nat
namespace Lean
inductive Name | anonymous | str (pre : Name) (str : String) | num (pre : Name) (i : Nat)
@[extern "lean_name_mk_string"] def Name.mkStr (p : Name) (s : String) : Name := .str p s
def Name.mkStr1 (a : String) : Name := mkStr .anonymous a
def Name.mkStr2 (a b : String) : Name := mkStr (mkStr1 a) b
def Name.mkStr3 (a b c : String) : Name := mkStr (mkStr2 a b) c
def Name.mkStr4 (a b c d : String) : Name := mkStr (mkStr3 a b c) d
inductive ParserDescr
  | const (name : Name)
  | unary (name : Name) (p : ParserDescr)
  | binary (name : Name) (p q : ParserDescr)
  | node (kind : Name) (prec : Nat) (p : ParserDescr)
  | trailingNode (kind : Name) (prec lhs : Nat) (p : ParserDescr)
  | symbol (val : String)
  | nonReservedSymbol (val : String) (includeIdent : Bool)
  | cat (name : Name) (rbp : Nat)
abbrev TrailingParserDescr := ParserDescr
structure Parser.Category
def Macro := Name → Name → Name → Name
def PrettyPrinter.Unexpander := Name → Name → Name → Name

/-- The body of a parser whose compiled code is in Lean's shared library. It is never run. -/
def ParserDescr.linked : ParserDescr := .const .anonymous
end Lean
