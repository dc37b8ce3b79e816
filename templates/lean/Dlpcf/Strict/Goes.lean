import Dlpcf.Strict.Executes
/-!
The judgement of derivations by value, and its rules for control: runs, calls and returns.

A derivation follows the machine on unknown arguments. It keeps what has been spent in two parts, the
callees' costs and its own, so that at the end of a path their sum computes to the very term of a
side condition.
-/
set_option autoImplicit false
namespace Dlpcf

/-! ## The judgement -/

/-- What a function hands back: data, or a `Lam` with its environment. -/
inductive outcome : Type
  | Value (v : value)
  | Abstraction (body : term) (env : List closure)
export outcome (Value Abstraction)

def back : outcome → List closure → List frame → config
  | Value v, env, stack => Config (Const v) env stack
  | Abstraction body env, _, stack => Config (Lam body) env stack

abbrev data (v : value) : closure := Closure (Const v) []

abbrev recursive (t : term) (env : List closure) : List closure := Closure t env :: env

def occurrences (k : Nat) : List Nat → Nat
  | [] => 0
  | name :: rest => (if name = k then 1 else 0) + occurrences k rest

/-- The sum of `first` and the costs before it, which are listed newest first. -/
def added : List usage → Nat → quantity → Nat
  | [], first, _ => first
  | c :: past, first, r => added past (c r) r + first

def own (steps ticks : Nat) (calls : List Nat) : usage
  | Steps => steps
  | Ticks => ticks
  | Calls k => occurrences k calls

def so_far (past : List usage) (steps ticks : Nat) (calls : List Nat) : usage :=
  fun r => added past (own steps ticks calls r) r

def leads (c last : config) (spent : usage) : Prop := ∀ r, reaches (model r) c last (spent r)

/-- From `c`, after the costs that follow it, the machine hands an outcome to `base` or raises. -/
structure goes (base : List frame) (returned : outcome → usage → Prop) (raised : usage → Prop)
    (c : config) (past : List usage) (steps ticks : Nat) (calls : List Nat) : Prop where
  run : ∃ last more, ∃ spent : usage,
    leads c last more ∧ (∀ r, spent r = so_far past steps ticks calls r + more r) ∧
    ((∃ o env, last = back o env base ∧ returned o spent) ∨
     (∃ env stack, last = Config Raise env stack ∧ raised spent))

/-- The contract of a piece of code, on any stack. -/
def computes (t : term) (env : List closure) (returned : outcome → usage → Prop) (raised : usage → Prop) : Prop :=
  ∀ stack, goes stack returned raised (Config t env stack) [] 0 0 []

/-! ## Transitions that cost only a step -/

def silent (c : config) : Option config :=
  match c with
  | Config (Tick _ _) _ _ | Config Spend _ (KArg _ :: _) | Config (Given (some _) _) _ (KArg _ :: _) => none
  | _ => step c

def advance : Nat → config → Option config
  | 0, c => some c
  | n + 1, c => match silent c with
    | some c => advance n c
    | none => none

theorem silent_step {c c' : config} (h : silent c = some c') :
    step c = some c' ∧ ticked c = 0 ∧ ∀ k, called k c = 0 := by
  unfold silent at h
  split at h <;> try contradiction
  rename_i tick spend given
  refine ⟨h, ?_, fun k => ?_⟩
  · unfold ticked
    split
    · exact (tick _ _ _ _ rfl).elim
    · exact (spend _ _ _ rfl).elim
    · rfl
  · unfold called
    split
    · exact (given _ _ _ _ _ rfl).elim
    · rfl

theorem reaches_on {m : config → Nat} {a b c : config} {x y : Nat} (first : reaches m a b x)
    (rest : reaches m b c y) : reaches m a c (x + y) := by
  induction first with
  | reaches_here => rwa [Nat.zero_add]
  | reaches_step step _ ih => rw [Nat.add_assoc]; exact reaches_step step (ih rest)

theorem added_first (past : List usage) (n : Nat) (r : quantity) : added past n r = added past 0 r + n := by
  cases past
  · exact (Nat.zero_add n).symm
  · rfl

/-! ## Rules -/

variable {base : List frame} {returned : outcome → usage → Prop} {raised : usage → Prop}
  {past : List usage} {steps ticks : Nat} {calls : List Nat} {env : List closure} {stack : List frame}

theorem goes_on {c c' : config} {first : usage} {past' : List usage} {steps' ticks' : Nat} {calls' : List Nat}
    (lead : leads c c' first)
    (sum : ∀ r, so_far past' steps' ticks' calls' r = so_far past steps ticks calls r + first r)
    (h : goes base returned raised c' past' steps' ticks' calls') :
    goes base returned raised c past steps ticks calls := by
  obtain ⟨last, more, spent, on, total, done⟩ := h
  exact ⟨last, fun r => first r + more r, spent, fun r => reaches_on (lead r) (on r),
    fun r => by rw [total, sum, Nat.add_assoc], done⟩

theorem goes_step {c c' : config} {ticks' : Nat} {calls' : List Nat} (h : step c = some c')
    (ticking : ticks' = ticks + ticked c) (calling : ∀ k, occurrences k calls' = called k c + occurrences k calls) :
    goes base returned raised c' past (steps + 1) ticks' calls' → goes base returned raised c past steps ticks calls := by
  refine goes_on (first := fun r => model r c) (fun r => reaches_step h (reaches_here _)) fun r => ?_
  unfold so_far
  rw [added_first, added_first _ (own steps ticks calls r), Nat.add_assoc]
  cases r
  · rfl
  · exact congrArg _ ticking
  · exact congrArg _ ((calling _).trans (Nat.add_comm _ _))

theorem goes_silently {c c' : config} (h : silent c = some c') :
    goes base returned raised c' past (steps + 1) ticks calls → goes base returned raised c past steps ticks calls := by
  obtain ⟨step, ticking, calling⟩ := silent_step h
  exact goes_step step (by rw [ticking]; rfl) fun k => by rw [calling, Nat.zero_add]

/-- `n` transitions, which the kernel makes. -/
theorem rule_run (n : Nat) {c c' : config} (h : advance n c = some c')
    (next : goes base returned raised c' past (steps + n) ticks calls) :
    goes base returned raised c past steps ticks calls := by
  induction n generalizing c steps with
  | zero => cases h; exact next
  | succ n ih =>
    unfold advance at h
    split at h
    · exact goes_silently ‹_› (ih h (by rwa [Nat.add_right_comm]))
    · contradiction

theorem rule_tick {n : Nat} {t : term} :
    goes base returned raised (Config t env stack) past (steps + 1) (ticks + n) calls →
    goes base returned raised (Config (Tick n t) env stack) past steps ticks calls :=
  goes_step rfl rfl fun _ => (Nat.zero_add _).symm

/-- A function parameter gives any answer of its type. -/
theorem rule_ask {A : Type} {k : Nat} {v : value} {env' : List closure} (embedded : A → value) (f : value → A)
    (h : ∀ answer, goes base returned raised (Config (Const (embedded answer)) [] stack) past (steps + 1) ticks (k :: calls)) :
    goes base returned raised
      (Config (Given (some k) fun x => Const (embedded (f x))) env (KArg (Closure (Const v) env') :: stack))
      past steps ticks calls :=
  goes_step rfl rfl (fun _ => rfl) (h (f v))

theorem goes_back (o : outcome) (env : List closure) (h : returned o (so_far past steps ticks calls)) :
    goes base returned raised (back o env base) past steps ticks calls :=
  ⟨_, fun _ => 0, _, fun _ => reaches_here _, fun _ => rfl, .inl ⟨o, env, rfl, h⟩⟩

theorem rule_return {v : value} : returned (Value v) (so_far past steps ticks calls) →
    goes base returned raised (Config (Const v) env base) past steps ticks calls :=
  goes_back (Value v) env

theorem rule_return_function {body : term} : returned (Abstraction body env) (so_far past steps ticks calls) →
    goes base returned raised (Config (Lam body) env base) past steps ticks calls :=
  goes_back (Abstraction body env) []

theorem rule_raise (h : raised (so_far past steps ticks calls)) :
    goes base returned raised (Config Raise env stack) past steps ticks calls :=
  ⟨_, fun _ => 0, _, fun _ => reaches_here _, fun _ => rfl, .inr ⟨env, stack, rfl, h⟩⟩

theorem rule_call_raising {t : term} {R : outcome → usage → Prop} {X : usage → Prop} (callee : computes t env R X)
    (raising : ∀ c, X c → raised (so_far (c :: past) steps ticks calls))
    (returning : ∀ env o c, R o c → goes base returned raised (back o env stack) (c :: past) steps ticks calls) :
    goes base returned raised (Config t env stack) past steps ticks calls := by
  obtain ⟨last, more, c, lead, total, done⟩ := callee stack
  refine goes_on (past' := c :: past) (steps' := steps) (ticks' := ticks) (calls' := calls) lead (fun r => ?_) ?_
  · have same : c r = more r := (total r).trans (by cases r <;> exact Nat.zero_add _)
    show added past (c r) r + own steps ticks calls r = added past (own steps ticks calls r) r + more r
    rw [added_first, added_first _ (own steps ticks calls r), same, Nat.add_right_comm]
  · obtain ⟨o, env, rfl, h⟩ | ⟨env, stack, rfl, h⟩ := done
    · exact returning _ _ _ h
    · exact rule_raise (raising _ h)

theorem rule_call {t : term} {R : outcome → usage → Prop} (callee : computes t env R never) :
    (∀ env o c, R o c → goes base returned raised (back o env stack) (c :: past) steps ticks calls) →
    goes base returned raised (Config t env stack) past steps ticks calls :=
  rule_call_raising callee fun _ h => h.elim

theorem rule_impossible {P : Prop} (h : 1 ≤ 0) : P := nomatch h

/-- A list's size counts its cells, and more. -/
theorem rule_size {P : Prop} {A : Type} (l : List A) (size : List A → Nat) (part : A → Nat)
    (cell : ∀ x rest, size (x :: rest) = part x + size rest + 1) (h : len l ≤ size l → P) : P := by
  apply h
  clear h
  induction l with
  | nil => exact Nat.zero_le _
  | cons x rest ih => exact cell x rest ▸ Nat.succ_le_succ (Nat.le_trans ih (Nat.le_add_left _ _))

/-- A list of rows is no larger than if each were its longest. -/
theorem rule_rows {P : Prop} {A : Type} (l : List (List A)) (size longest : List (List A) → Nat) (empty : size [] = 0)
    (cell : ∀ row rest, size (row :: rest) = len row + size rest + 1)
    (most : ∀ row rest, longest (row :: rest) = max (len row) (longest rest))
    (h : size l ≤ len l * (longest l + 1) → P) : P := by
  apply h
  clear h
  induction l with
  | nil => exact empty ▸ Nat.zero_le _
  | cons row rest ih =>
    rw [cell, most, len, Nat.succ_mul, Nat.add_comm (len row), Nat.add_assoc]
    exact Nat.add_le_add (Nat.le_trans ih (Nat.mul_le_mul_left _ (Nat.succ_le_succ (Nat.le_max_right ..))))
      (Nat.succ_le_succ (Nat.le_max_left ..))

/-! ## Recursion, and the last theorem -/

theorem rule_rank (P : Nat → Prop) (h : ∀ rank, (∀ less, less < rank → P less) → P rank) (rank : Nat) : P rank :=
  Nat.strongRecOn rank h

theorem rule_descend {callee caller rank : Nat} : callee < caller → caller ≤ rank → callee < rank :=
  Nat.lt_of_lt_of_le

def of_data (returned : value → usage → Prop) : outcome → usage → Prop
  | Value v, spent => returned v spent
  | Abstraction _ _, _ => False

theorem rule_start {t : term} {returned : value → usage → Prop}
    (h : goes [] (of_data returned) raised (Config t [] []) [] 0 0 []) : executes t returned raised := by
  obtain ⟨last, more, spent, lead, total, done⟩ := h
  refine ⟨last, spent, fun r => ?_, ?_⟩
  · have same : spent r = more r := (total r).trans (by cases r <;> exact Nat.zero_add _)
    exact same ▸ lead r
  · obtain ⟨o, env, rfl, h⟩ | ⟨env, stack, rfl, h⟩ := done
    · cases o
      · exact h
      · exact h.elim
    · exact h

end Dlpcf
