import Dlpcf.Arith.Facts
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

/-- Goes on with the constraints of the only case among the facts. -/
def entering (facts : List Fact) (pending : List (List Cond)) (go : List Fact → Bool) : Bool :=
  pending.casesOn false fun one others => others.casesOn (go (facts ++ one.map factOf)) fun _ _ => false

def refutes (p : Proof) (s : Scope) (facts : List Fact) (pending : List (List Cond)) : Bool :=
  Proof.rec (motive := fun _ => Scope → List Fact → List (List Cond) → Bool)
    (fun x _ facts pending => entering facts pending fun facts => isAbsurd (derive facts x))
    (fun l _ go s facts pending => entering facts pending fun facts =>
      bif binds l then go (deeper s) (facts.map liftFact) (casesOf s l) else go s facts (casesOf s l))
    (fun position flipped keep _ go s facts pending => entering facts pending fun facts =>
      go s (rewriteWith facts position flipped keep) [[]])
    (fun _ _ first rest s facts pending =>
      pending.casesOn false fun one others => first s facts [one] && rest s facts others)
    p s facts pending

/-- The premises, the negated conclusion, and that the measure is at most a new variable 0. -/
def denial (c : Claim) : List Cond :=
  (c.premises ++ [negate c.conclusion]).map (onSides lift) ++ [(⟨.atMost, lift c.measure, .var 0⟩ : Cond)]

def proves (equation : Nat → List Term → List Cond) (hypotheses : List Cond) (goal : Cond) :
    Witness → List Claim → Bool
  | .directly p, proved => refutes p ⟨equation, proved, evident, 0⟩ [] [hypotheses ++ [negate goal]]
  | .through c p w, proved =>
    refutes p ⟨equation, proved, c, 0⟩ [] [denial c] && proves equation hypotheses goal w (proved ++ [c])

variable {fs : Functions} {xs : Values}

theorem entering_sound {facts : List Fact} {go : List Fact → Bool} (known : All (TrueOf fs xs) facts) :
    {pending : List (List Cond)} → entering facts pending go = true → SomeCase fs xs pending →
    ∃ facts, All (TrueOf fs xs) facts ∧ go facts = true
  | [], h, _ | _ :: _ :: _, h, _ => absurd h Bool.false_ne_true
  | [_], h, holds => ⟨_, all_append known (all_map factOf_true (Or.elim holds id False.elim)), h⟩

theorem refutes_sound {p : Proof} {s : Scope} {facts : List Fact} {pending : List (List Cond)}
    (h : refutes p s facts pending = true) (sound : ScopeTrue fs xs s) (known : All (TrueOf fs xs) facts)
    (holds : SomeCase fs xs pending) : False := by
  induction p generalizing xs s facts pending with
  | absurd x =>
    obtain ⟨facts, known, h⟩ := entering_sound (go := fun facts => isAbsurd (derive facts x)) known h holds
    exact absurd_false (derive_true known x) h
  | cases l p ih =>
    obtain ⟨facts, known, h⟩ := entering_sound (go := fun facts =>
      bif binds l then refutes p (deeper s) (facts.map liftFact) (casesOf s l)
      else refutes p s facts (casesOf s l)) known h holds
    rcases cases_true sound l with ⟨e, x, holds⟩ | ⟨e, holds⟩ <;> rewrite [e] at h
    · exact ih (xs := push x xs) (s := deeper s) h ⟨sound.equations, sound.proved, sound.smaller⟩
        (all_map (liftFact_true x) known) holds
    · exact ih h sound known holds
  | rewrite position flipped keep p ih =>
    obtain ⟨facts, known, h⟩ :=
      entering_sound (go := fun facts => refutes p s (rewriteWith facts position flipped keep) [[]]) known h holds
    exact ih (pending := [[]]) h sound (rewriteWith_true known ..) (.inl trivial)
  | or _ _ first rest =>
    cases pending with
    | nil => exact holds
    | cons one others =>
      exact Or.elim holds (fun holds => first (pending := [one]) (both h).1 sound known (.inl holds))
        (rest (both h).2 sound known)

variable {equation : Nat → List Term → List Cond} {proved : List Claim}

theorem claim_sound (equations : ∀ xs f args, All (Holds fs xs) (equation f args))
    (earlier : All (fun c => ∀ xs, ClaimAt fs xs c) proved) {c : Claim} {p : Proof}
    (h : refutes p ⟨equation, proved, c, 0⟩ [] [denial c] = true) :
    (n : Nat) → ∀ xs, eval fs xs c.measure < n → ClaimAt fs xs c
  | 0, _, small, _ => absurd small (Nat.not_lt_zero _)
  | n + 1, xs, small, given =>
    (either fs xs c.conclusion).elim id fun fails => False.elim <|
      refutes_sound (xs := push n xs) h ⟨equations, earlier, claim_sound equations earlier h n⟩ trivial <| .inl <|
        all_append (all_hold_lift n (all_append given ⟨fails, trivial⟩))
          ⟨holds_of (eval_lift ..) rfl (Nat.le_of_lt_succ small), trivial⟩

theorem proves_sound (equations : ∀ xs f args, All (Holds fs xs) (equation f args))
    (earlier : All (fun c => ∀ xs, ClaimAt fs xs c) proved) {hypotheses : List Cond} {goal : Cond} {w : Witness}
    (h : proves equation hypotheses goal w proved = true) (given : All (Holds fs xs) hypotheses) :
    Holds fs xs goal := by
  induction w generalizing proved with
  | directly p =>
    refine (either fs xs goal).elim id fun fails => False.elim ?_
    exact refutes_sound (xs := xs) (s := ⟨equation, proved, evident, 0⟩) (facts := [])
      (pending := [hypotheses ++ [negate goal]]) h ⟨equations, earlier, fun ys _ => evident_true ys⟩ trivial
      (.inl (all_append given ⟨fails, trivial⟩))
  | through c p w ih =>
    have holds (xs : Values) := claim_sound equations earlier (c := c) (both h).1 _ xs (Nat.lt_succ_self _)
    exact ih (proved := proved ++ [c]) (all_append earlier ⟨holds, trivial⟩) (both h).2

end
end Dlpcf.Arith
