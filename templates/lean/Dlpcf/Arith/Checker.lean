import Dlpcf.Arith.Rewriting
import Dlpcf.Arith.Laws
/-! The checker of witnesses, and its soundness. -/
set_option autoImplicit false
namespace Dlpcf.Arith
noncomputable section

/-- A proof refutes some facts together with each of some cases. `or` takes the first case from the
rest; the other steps are for a single case, whose constraints join the facts. -/
inductive Proof
  | absurd (x : Cone)
  | cases (l : Law) (p : Proof)
  | rewrite (position : Nat) (flipped keep : Bool) (p : Proof)
  | or (first rest : Proof)

inductive Witness
  | directly (p : Proof)
  | through (c : Claim) (p : Proof) (rest : Witness)

def deeper (s : Scope) : Scope := ⟨s.equation, s.lemmas, s.current, Nat.succ s.ceiling⟩

/-- Goes on with some constraints among the facts, of which there are `count` so far. -/
def adding (go : Nat → (Nat → Fact) → Bool) (cs : List Cond) : Nat → (Nat → Fact) → Bool :=
  List.rec (motive := fun _ => Nat → (Nat → Fact) → Bool) go
    (fun c _ rest count facts => rest (Nat.succ count) (setFact facts count (factOf c))) cs

/-- The same with the constraints of the only case. -/
def entering (pending : List (List Cond)) (go : Nat → (Nat → Fact) → Bool) (count : Nat) (facts : Nat → Fact) : Bool :=
  pending.casesOn false fun one others => others.casesOn (adding go one count facts) fun _ _ => false

def refutes (p : Proof) : Scope → List (List Cond) → Nat → (Nat → Fact) → Bool :=
  Proof.rec (motive := fun _ => Scope → List (List Cond) → Nat → (Nat → Fact) → Bool)
    (fun x _ pending => entering pending fun _ facts => isAbsurd (derive facts x))
    (fun l _ go s pending => entering pending fun count facts =>
      bif binds l then go (deeper s) (casesOf s l) count fun i => liftFact (facts i)
      else go s (casesOf s l) count facts)
    (fun position flipped keep _ go s pending => entering pending fun count facts =>
      go s [[]] count (rewriteWith facts position flipped keep))
    (fun _ _ first rest s pending count facts =>
      pending.casesOn false fun one others => first s [one] count facts && rest s others count facts) p

def impossible (p : Proof) (s : Scope) (cs : List Cond) : Bool := refutes p s [cs] 0 fun _ => idle

/-- The premises, the negated conclusion, and that the measure is at most a new variable 0. -/
def denial (c : Claim) : List Cond :=
  (c.premises ++ [negate c.conclusion]).map (onSides lift) ++ [(⟨.atMost, lift c.measure, .var 0⟩ : Cond)]

def proves (equation : Nat → List Term → List Cond) (hypotheses : List Cond) (goal : Cond) :
    Witness → List Claim → Bool
  | .directly p, proved => impossible p ⟨equation, proved, evident, 0⟩ (hypotheses ++ [negate goal])
  | .through c p w, proved =>
    impossible p ⟨equation, proved, c, 0⟩ (denial c) && proves equation hypotheses goal w (proved ++ [c])

variable {fs : Functions} {xs : Values}

theorem adding_sound {go : Nat → (Nat → Fact) → Bool} {cs : List Cond} {count : Nat} {facts : Nat → Fact}
    (known : ∀ i, TrueOf fs xs (facts i)) (h : adding go cs count facts = true) (holds : All (Holds fs xs) cs) :
    ∃ count facts, (∀ i, TrueOf fs xs (facts i)) ∧ go count facts = true := by
  induction cs generalizing count facts with
  | nil => exact ⟨count, facts, known, h⟩
  | cons c _ ih => exact ih (setFact_true known (factOf_true c holds.1) count) h holds.2

theorem entering_sound (go : Nat → (Nat → Fact) → Bool) {count : Nat} {facts : Nat → Fact}
    (known : ∀ i, TrueOf fs xs (facts i)) :
    {pending : List (List Cond)} → SomeCase fs xs pending → entering pending go count facts = true →
    ∃ count facts, (∀ i, TrueOf fs xs (facts i)) ∧ go count facts = true
  | [], _, h | _ :: _ :: _, _, h => absurd h Bool.false_ne_true
  | [one], holds, h => adding_sound (cs := one) known h (Or.elim holds id False.elim)

theorem refutes_sound {p : Proof} {s : Scope} {pending : List (List Cond)} {count : Nat} {facts : Nat → Fact}
    (h : refutes p s pending count facts = true) (sound : ScopeTrue fs xs s) (known : ∀ i, TrueOf fs xs (facts i))
    (holds : SomeCase fs xs pending) : False := by
  induction p generalizing xs s pending count facts with
  | absurd x =>
    obtain ⟨_, facts, known, h⟩ := entering_sound (fun _ facts => isAbsurd (derive facts x)) known holds h
    exact absurd_false (derive_true known x) h
  | cases l p ih =>
    obtain ⟨count, facts, known, h⟩ := entering_sound (fun count facts =>
      bif binds l then refutes p (deeper s) (casesOf s l) count fun i => liftFact (facts i)
      else refutes p s (casesOf s l) count facts) known holds h
    rcases cases_true sound l with ⟨e, x, holds⟩ | ⟨e, holds⟩ <;> rewrite [e] at h
    · exact ih (xs := push x xs) (s := deeper s) h ⟨sound.equations, sound.proved, sound.smaller⟩
        (fun i => liftFact_true x _ (known i)) holds
    · exact ih h sound known holds
  | rewrite position flipped keep p ih =>
    obtain ⟨count, facts, known, h⟩ := entering_sound
      (fun count facts => refutes p s [[]] count (rewriteWith facts position flipped keep)) known holds h
    exact ih h sound (rewriteWith_true known position flipped keep) (.inl trivial)
  | or _ _ first rest =>
    cases pending with
    | nil => exact holds
    | cons one others =>
      exact Or.elim holds (fun holds => first (pending := [one]) (both h).1 sound known (.inl holds))
        (rest (both h).2 sound known)

theorem impossible_sound {p : Proof} {s : Scope} {cs : List Cond} (h : impossible p s cs = true)
    (sound : ScopeTrue fs xs s) (holds : All (Holds fs xs) cs) : False :=
  refutes_sound (pending := [cs]) h sound (fun _ => idle_true) (.inl holds)

variable {equation : Nat → List Term → List Cond} {proved : List Claim}

theorem claim_sound (equations : ∀ xs f args, All (Holds fs xs) (equation f args))
    (earlier : All (fun c => ∀ xs, ClaimAt fs xs c) proved) {c : Claim} {p : Proof}
    (h : impossible p ⟨equation, proved, c, 0⟩ (denial c) = true) :
    (n : Nat) → ∀ xs, eval fs xs c.measure < n → ClaimAt fs xs c
  | 0, _, small, _ => absurd small (Nat.not_lt_zero _)
  | n + 1, xs, small, given =>
    (either fs xs c.conclusion).elim id fun fails => False.elim <|
      impossible_sound (xs := push n xs) h ⟨equations, earlier, claim_sound equations earlier h n⟩ <|
        all_append (all_hold_lift n (all_append given ⟨fails, trivial⟩))
          ⟨holds_of (eval_lift ..) rfl (Nat.le_of_lt_succ small), trivial⟩

theorem proves_sound (equations : ∀ xs f args, All (Holds fs xs) (equation f args))
    (earlier : All (fun c => ∀ xs, ClaimAt fs xs c) proved) {hypotheses : List Cond} {goal : Cond} {w : Witness}
    (h : proves equation hypotheses goal w proved = true) (given : All (Holds fs xs) hypotheses) :
    Holds fs xs goal := by
  induction w generalizing proved with
  | directly p =>
    refine (either fs xs goal).elim id fun fails => False.elim ?_
    exact impossible_sound (xs := xs) (s := ⟨equation, proved, evident, 0⟩) (cs := hypotheses ++ [negate goal]) h
      ⟨equations, earlier, fun ys _ => evident_true ys⟩ (all_append given ⟨fails, trivial⟩)
  | through c p w ih =>
    have holds (xs : Values) := claim_sound equations earlier (c := c) (both h).1 _ xs (Nat.lt_succ_self _)
    exact ih (proved := proved ++ [c]) (all_append earlier ⟨holds, trivial⟩) (both h).2

end
end Dlpcf.Arith
