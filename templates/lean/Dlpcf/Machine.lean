/-!
PCF and the Krivine machine that runs it.

The last theorem of a certificate is stated with `evaluates`, at the end of this file.
It mentions no type and no derivation.
-/
set_option autoImplicit false
namespace Dlpcf

/-! ## Terms -/

/-- A variable is a de Bruijn index: `Var 0` is bound by the nearest `Lam` or `Fix`. -/
inductive term : Type
  | Var (x : Nat)
  | Num (n : Nat)
  | Succ (t : term)
  | Pred (t : term)
  | Lam (t : term)
  | App (t u : term)
  | Ifz (t u v : term)
  | Fix (t : term)
export term (Var Num Succ Pred Lam App Ifz Fix)

def size : term → Nat
  | Var _ | Num _ => 1
  | Succ t | Pred t => 2 + size t
  | Lam t | Fix t => 1 + size t
  | App t u => 1 + size t + size u
  | Ifz t u v => 1 + size t + size u + size v

/-! ## The machine -/

/-- A term, with a closure for each of its free variables. -/
inductive closure : Type
  | Closure (t : term) (env : List closure)
export closure (Closure)

/-- What waits on the stack. -/
inductive frame : Type
  | KArg (c : closure)
  | KSucc
  | KPred
  | KIfz (u v : term) (env : List closure)
export frame (KArg KSucc KPred KIfz)

inductive config : Type
  | Config (t : term) (env : List closure) (stack : List frame)
export config (Config)

/-- The element at a position, counted from 0. -/
def nth_error {X : Type} : List X → Nat → Option X
  | [], _ => none
  | x :: _, 0 => some x
  | _ :: rest, n + 1 => nth_error rest n

/-- One transition, if there is one. -/
def step : config → Option config
  | Config (App t u) env stack => some (Config t env (KArg (Closure u env) :: stack))
  | Config (Lam t) env (KArg c :: stack) => some (Config t (c :: env) stack)
  | Config (Var x) env stack =>
    match nth_error env x with
    | some (Closure t env) => some (Config t env stack)
    | none => none
  | Config (Ifz t u v) env stack => some (Config t env (KIfz u v env :: stack))
  | Config (Fix t) env stack => some (Config t (Closure (Fix t) env :: env) stack)
  | Config (Succ t) env stack => some (Config t env (KSucc :: stack))
  | Config (Pred t) env stack => some (Config t env (KPred :: stack))
  | Config (Num n) env stack =>
    match stack with
    | KSucc :: stack => some (Config (Num (n + 1)) env stack)
    | KPred :: stack => some (Config (Num (n - 1)) env stack)
    | KIfz u v env :: stack => some (Config (if n = 0 then u else v) env stack)
    | _ => none
  | Config (Lam _) _ _ => none

/-- How many variable lookups the next transition makes. -/
def looks_up : config → Nat
  | Config (Var _) _ _ => 1
  | _ => 0

/-- `runs c value steps lookups`: from `c` the machine reaches the numeral `value` and the empty
stack in `steps` transitions, of which `lookups` look up a variable. -/
inductive runs : config → Nat → Nat → Nat → Prop
  | runs_done (n : Nat) (env : List closure) : runs (Config (Num n) env []) n 0 0
  | runs_step {c c' : config} {n steps lookups : Nat} :
    step c = some c' → runs c' n steps lookups → runs c n (steps + 1) (lookups + looks_up c)
export runs (runs_done runs_step)

/-! ## What a certificate says -/

/-- The machine takes `t` to a numeral between `low` and `high`, with at most `bound` variable
lookups and at most `size t * (bound + 1)` steps. -/
def evaluates (t : term) (low high bound : Nat) : Prop :=
  ∃ value steps lookups,
    runs (Config t [] []) value steps lookups ∧
    (low ≤ value ∧ value ≤ high) ∧
    lookups ≤ bound ∧
    steps ≤ size t * (bound + 1)

end Dlpcf
