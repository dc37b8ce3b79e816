import Dlpcf.Unfolding
import Dlpcf.Derived
/-! The two derived rules for `fix`: by an invariant, and by the paper's tree of calls. -/
set_option autoImplicit false
set_option simprocs false
namespace Dlpcf

/-! ## Invariants -/

/-- A stack, a type and a cost, for all values of some variables that meet some conditions. -/
inductive invariant : Type 1
  | Takes (stack : List offer) (r : ty) (c : cost)
  | Every {X : Type} (body : X → invariant)
  | Given (P : Prop) (body : invariant)
export invariant (Takes Every Given)

abbrev instances (inv : invariant) (J : List offer → ty → cost → Prop) : Prop :=
  match inv with
  | Takes stack r c => J stack r c
  | Every body => ∀ x, instances (body x) J
  | Given P body => P → instances body J

theorem instances_intro {J : List offer → ty → cost → Prop} (h : ∀ stack r c, J stack r c) : ∀ inv, instances inv J
  | Takes stack r c => h stack r c
  | Every body => fun x => instances_intro h (body x)
  | Given _ body => fun _ => instances_intro h body

theorem instances_all {X : Type} {inv} {J : X → List offer → ty → cost → Prop} {J' : List offer → ty → cost → Prop}
    (h : ∀ x, instances inv (J x)) (f : ∀ stack r c, (∀ x, J x stack r c) → J' stack r c) : instances inv J' := by
  induction inv with
  | Takes stack r c => exact f stack r c h
  | Every _ ih => exact fun y => ih y fun x => h x y
  | Given _ _ ih => exact fun p => ih fun x => h x p

theorem instances_map {inv} {J J' : List offer → ty → cost → Prop} (h : instances inv J)
    (f : ∀ stack r c, J stack r c → J' stack r c) : instances inv J' :=
  instances_all (fun _ : Unit => h) fun stack r c h => f stack r c (h ())

/-- What a recursive call at one instance gives rule V. -/
abbrev callable (price : ty → tally → Prop) (stack : List offer) (r : ty) (c : cost) : Prop :=
  supplies (Priced price) stack r (Pair c.on_weight c.on_env) c.on_stack

/-- One unfolding of `fix t` stays within the cost `bound`. -/
inductive keeps (price : ty → tally → Prop) (env : List offer) (t : term) (stack : List offer) (r : ty) (bound : cost) :
    Prop
  | intro (c : cost) :
    judge (Priced price :: env) stack t r c → below (whole (unfolded c)) (whole bound) → keeps price env t stack r bound

theorem unfolding {price env t stack r c bound} (h : judge (Priced price :: env) stack t r c)
    (within : fits (whole (unfolded c)) (whole bound) True) : keeps price env t stack r bound :=
  ⟨c, h, (fits_below within).1⟩

theorem judge_fix {env stack t r c} (h : judge (Priced (price_of env (Fix t)) :: env) stack t r c) :
    judge env stack (Fix t) r (unfolded c) := by
  obtain ⟨G, A, ht, hG, hA⟩ := h
  obtain ⟨D, calls, hD⟩ := bought_closure hG.1
  exact ⟨_, A, typed_weaken (typed_fix t (typed_split ht) calls) (subcontext_refl _)
    (Nat.le_of_eq (amount_both _ _).symm) (subtype_refl _), covered_join hG.2 hD, hA⟩

/-- Nothing is bought at a weight that the usage cannot pay. -/
theorem bought_cheaply {price : ty → tally → Prop} {limit A u}
    (h : bought (Priced fun s d => price s d ∨ limit ≤ amount (first d)) A u)
    (cheap : amount (both (first u) (first (second u))) ≤ limit) : bought (Priced price) A u := by
  induction h with
  | bought_nil => exact bought_nil
  | bought_cons hs _ pays ih =>
    have le := Nat.le_trans (adds_weight pays) cheap
    refine bought_cons (Or.elim hs id fun dear => ?_) (ih (Nat.le_trans (Nat.le_add_left ..) le)) pays
    rewrite [Nat.add_comm 1] at le
    exact absurd dear (Nat.not_le_of_gt (Nat.le_trans (Nat.le_add_right ..) le))

/-- To prove an invariant of `fix t`, assume it of the recursive calls. No measure is asked for: a
call costs a lookup and its own weight, so the weight falls. -/
theorem fixpoint {env t} (inv : invariant)
    (body : ∀ price, instances inv (callable price) → instances inv (keeps price env t)) :
    instances inv fun stack r c => judge env stack (Fix t) r c := by
  refine instances_all (J := fun limit stack r c => amount c.on_weight < limit → judge env stack (Fix t) r c)
    (fun limit => ?_) fun _ _ _ h => h _ (le_n _)
  induction limit with
  | zero => exact instances_intro (fun _ _ _ h => absurd h (Nat.not_lt_zero _)) inv
  | succ limit ih =>
    refine instances_map (body (fun s d => price_of env (Fix t) s d ∨ limit ≤ amount (first d))
      (instances_map ih fun stack r c h => ?_)) ?_
    · obtain light | heavy := Nat.lt_or_ge (amount c.on_weight) limit
      · exact use_closure ⟨fun _ _ => Or.inl⟩ (h light)
      · exact ⟨empty, Or.inr heavy, covered_empty stack _⟩
    · intro stack r bound ⟨c, ⟨G, A, ht, hG, hA⟩, within⟩ light
      refine judge_below (judge_fix (c := c) ⟨G, A, ht, ⟨bought_cheaply hG.1 ?_, hG.2⟩, hA⟩) within
      exact Nat.le_trans (adds_right (adds_both c.on_weight _) [] 0)
        (Nat.le_trans (within [false] 0) (Nat.le_of_lt_succ light))

/-- The same, followed by the choice of an instance. -/
theorem rule_Fix {env t stack r c} (inv : invariant)
    (body : ∀ price, instances inv (callable price) → instances inv (keeps price env t))
    (chosen : instances inv (fun stack r c => judge env stack (Fix t) r c) → judge env stack (Fix t) r c) :
    judge env stack (Fix t) r c :=
  chosen (fixpoint inv body)

/-! ## Trees of calls -/

/-- Node `b` has type `r b` and makes `calls b` calls. Before its call `a` come `earlier b a` of
its descendants. -/
theorem rule_R {env t} {c : Nat → cost} (nodes : Nat) (calls : Nat → Nat) (r : Nat → ty) (size : Nat)
    (earlier : Nat → Nat → Nat) (tree : forest calls 0 1 size) (small : size ≤ nodes)
    (links : ∀ b, b < nodes → ∀ a, a < calls b → forest calls (b + 1) a (earlier b a))
    (body : ∀ b, b < nodes →
      judge [] [] (Lam t) (Arrow (calls b) (fun a => r (b + 1 + earlier b a)) (r b)) (c b)) :
    judge env [] (Fix t) (r 0) (of_weight (nodes - 1 + sum nodes fun b => amount (c b).on_weight)) := by
  refine rule_Lemma (typed_R (G := fun _ => empty) (r := r) (s := fun b a => r (b + 1 + earlier b a)) (fun b hb => ?_)
    (subtype_refl _) (fun b a hb ha => ⟨_, links b hb a ha, subtype_refl _⟩) ?_ tree small small (le_n _))
  · cases derivation (body b hb) (le_n _) with
    | typed_L h => exact h
  · rewrite [joins_empty]; exact subcontext_refl _

end Dlpcf
