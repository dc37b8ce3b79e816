import Dlpcf.Arith.Checker
/-! Sequents as data. The meaning of one computes to the statement that a person would write. -/
set_option autoImplicit false
namespace Dlpcf.Arith
noncomputable section

/-! ## Quantifiers -/

def Nary : Nat → Type
  | 0 => Nat
  | n + 1 => Nat → Nary n

def spread : (n : Nat) → Nary n → List Nat → Nat
  | 0, f, _ => f
  | _ + 1, _, [] => 0
  | n + 1, f, x :: args => spread n (f x) args

inductive Binder | number | mapping (arity : Nat)

/-- The first number is variable 0 and the first function is function 0. Those of `outer` follow. -/
def ForBinders (outer : Functions) : List Binder → (Functions → Values → Prop) → Prop
  | [], P => P outer fun _ => 0
  | .number :: bs, P => ∀ x : Nat, ForBinders outer bs fun fs xs => P fs (push x xs)
  | .mapping n :: bs, P => ∀ f : Nary n, ForBinders outer bs fun fs xs => P (push (spread n f) fs) xs

def mappings : List Binder → Nat
  | [] => 0
  | .number :: bs => mappings bs
  | .mapping _ :: bs => mappings bs + 1

def ForArguments : Nat → (List Nat → Prop) → Prop
  | 0, P => P []
  | n + 1, P => ∀ x : Nat, ForArguments n fun args => P (x :: args)

def Implies (fs : Functions) (xs : Values) (goal : Cond) : List Cond → Prop
  | [] => Holds fs xs goal
  | h :: rest => Holds fs xs h → Implies fs xs goal rest

variable {fs outer : Functions} {xs : Values} {spare : Nat}

theorem forBinders_intro : (bs : List Binder) → {P : Functions → Values → Prop} →
    (∀ fs xs, (∀ f, fs (f + mappings bs) = outer f) → P fs xs) → ForBinders outer bs P
  | [], _, h => h _ _ fun _ => rfl
  | .number :: bs, _, h => fun _ => forBinders_intro bs fun _ _ behind => h _ _ behind
  | .mapping _ :: bs, _, h => fun _ => forBinders_intro bs fun _ _ behind => h _ _ behind

theorem forArguments_intro : (n : Nat) → {P : List Nat → Prop} → (∀ args, args.length = n → P args) → ForArguments n P
  | 0, _, h => h [] rfl
  | n + 1, _, h => fun x => forArguments_intro n fun args count => h (x :: args) (congrArg Nat.succ count)

theorem forArguments_elim : (args : List Nat) → {P : List Nat → Prop} → ForArguments args.length P → P args
  | [], _, h => h
  | x :: args, P, h => forArguments_elim args (P := fun args => P (x :: args)) (h x)

theorem implies_intro {goal : Cond} :
    (hypotheses : List Cond) → (All (Holds fs xs) hypotheses → Holds fs xs goal) → Implies fs xs goal hypotheses
  | [], h => h trivial
  | _ :: rest, h => fun first => implies_intro rest fun all => h ⟨first, all⟩

/-! ## Equations -/

/-- The functions of a list of groups are numbered in order, from 0. -/
structure Definition where
  define ::
  arity : Nat
  body : Term

def definitionAt : List Definition → Nat → Option Definition
  | [], _ => none
  | d :: _, 0 => some d
  | _ :: ds, f + 1 => definitionAt ds f

def together : List (List Definition) → List Definition
  | [] => []
  | group :: rest => group ++ together rest

def Satisfies (fs : Functions) (f : Nat) (d : Definition) : Prop :=
  ForArguments d.arity fun args => fs f args = eval fs (listed 0 args) d.body

def Solves (fs : Functions) : List Definition → Nat → Prop
  | [], _ => True
  | [d], first => Satisfies fs first d
  | d :: e :: rest, first => Satisfies fs first d ∧ Solves fs (e :: rest) (first + 1)

def Assuming (fs : Functions) (P : Prop) : List (List Definition) → Nat → Prop
  | [], _ => P
  | group :: rest, first => Solves fs group first → Assuming fs P rest (first + group.length)

/-- `spare` is the value of the functions that nothing binds. -/
def Under (spare : Nat) (groups : List (List Definition)) (P : Functions → Prop) : Prop :=
  ForBinders (fun _ _ => spare) ((together groups).map fun d => .mapping d.arity) fun fs _ =>
    Assuming fs (P fs) groups 0

def Models (fs : Functions) (ds : List Definition) (first : Nat) : Prop :=
  ∀ f d, definitionAt ds f = some d → Satisfies fs (first + f) d

theorem models_nil (first : Nat) : Models fs [] first := fun _ _ h => by cases h

theorem models_cons {d : Definition} {ds : List Definition} {first : Nat} :
    Models fs (d :: ds) first ↔ Satisfies fs first d ∧ Models fs ds (first + 1) := by
  refine ⟨fun h => ⟨h 0 d rfl, fun f e found => ?_⟩, fun h f e found => ?_⟩
  · rewrite [Nat.add_right_comm]
    exact h (f + 1) e found
  · cases f with
    | zero => cases found; exact h.1
    | succ f => exact (Nat.add_right_comm first 1 f ▸ h.2 f e found :)

theorem solves_iff : (group : List Definition) → (first : Nat) → (Solves fs group first ↔ Models fs group first)
  | [], _ => ⟨fun _ => models_nil _, fun _ => trivial⟩
  | [_], _ => ⟨fun h => models_cons.2 ⟨h, models_nil _⟩, fun h => (models_cons.1 h).1⟩
  | _ :: e :: rest, first =>
    have ih := solves_iff (e :: rest) (first + 1)
    ⟨fun h => models_cons.2 ⟨h.1, ih.1 h.2⟩, fun h => ⟨(models_cons.1 h).1, ih.2 (models_cons.1 h).2⟩⟩

theorem models_append {ds es : List Definition} {first : Nat} (g : Models fs ds first)
    (h : Models fs es (first + ds.length)) : Models fs (ds ++ es) first := by
  induction ds generalizing first with
  | nil => exact h
  | cons d ds ih =>
    refine models_cons.2 ⟨(models_cons.1 g).1, ih (models_cons.1 g).2 ?_⟩
    rewrite [Nat.add_right_comm]
    exact h

theorem assuming_intro {P : Prop} : (groups : List (List Definition)) → (first : Nat) →
    (Models fs (together groups) first → P) → Assuming fs P groups first
  | [], _, h => h (models_nil _)
  | _ :: rest, _, h => fun here => assuming_intro rest _ fun later => h (models_append ((solves_iff ..).1 here) later)

theorem under_intro {groups : List (List Definition)} {P : Functions → Prop}
    (h : ∀ fs, Models fs (together groups) 0 → P fs) : Under spare groups P :=
  forBinders_intro _ fun fs _ _ => assuming_intro groups 0 (h fs)

/-- A term over the functions of `outer`, seen from under `n` more functions. -/
def behind (n : Nat) (t : Term) : Term := rename (fun f => f + n) (fun i => i) t

def equationOf (ds : List Definition) (n f : Nat) (args : List Term) : List Cond :=
  match definitionAt ds f with
  | some d => bif Nat.beq args.length d.arity then [⟨.equal, .call (f + n) args, fill args (behind n d.body)⟩] else []
  | none => []

theorem eval_behind {n : Nat} (h : ∀ f, fs (f + n) = outer f) (t : Term) :
    eval fs xs (behind n t) = eval outer xs t := eval_rename h (fun _ => rfl) t

theorem equationOf_true {ds : List Definition} {n : Nat} (model : Models outer ds 0) (h : ∀ f, fs (f + n) = outer f)
    (xs : Values) (f : Nat) (args : List Term) : All (Holds fs xs) (equationOf ds n f args) := by
  unfold equationOf
  cases found : definitionAt ds f with
  | none => exact trivial
  | some d =>
    show All _ (bif Nat.beq args.length d.arity then _ else _)
    cases count : Nat.beq args.length d.arity
    · exact trivial
    have solved := model f d found
    unfold Satisfies at solved
    rewrite [Nat.zero_add, ← Nat.eq_of_beq_eq_true count, ← map_length (eval fs xs), ← h] at solved
    exact ⟨holds_of (eval_call ..) ((eval_fill ..).trans (eval_behind h _)) (forArguments_elim _ solved), trivial⟩

/-! ## Sequents -/

def Sequent (spare : Nat) (groups : List (List Definition)) (bs : List Binder) (hypotheses : List Cond) (goal : Cond) : Prop :=
  Under spare groups fun outer => ForBinders outer bs fun fs xs => Implies fs xs goal hypotheses

theorem sequent_sound {groups : List (List Definition)} {bs : List Binder} {hypotheses : List Cond} {goal : Cond}
    {w : Witness} (h : proves (equationOf (together groups) (mappings bs)) hypotheses goal w [] = true) :
    Sequent spare groups bs hypotheses goal :=
  under_intro fun _ model => forBinders_intro bs fun _ _ shifted =>
    implies_intro hypotheses (proves_sound (proved := []) (equationOf_true model shifted) trivial h)

end
end Dlpcf.Arith
