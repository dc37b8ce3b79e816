import Dlpcf.Branching
import Dlpcf.Forcing
/-!
The derived rules for numerals, conditionals, abstractions, applications and variables.

In a certificate the environment, the stack and the term come down from the conclusion, and the
type and the cost go up from the premises.
-/
set_option autoImplicit false
set_option simprocs false
namespace Dlpcf

/-! ## To and from the paper's judgement -/

theorem derivation {t r c W} (h : judge [] [] t r c) (le : amount c.on_weight ≤ W) : typed empty W t r := by
  obtain ⟨G, _, ht, hG, -⟩ := h
  exact typed_weaken ht (subcontext_eq fun x => (hG x).symm) le (subtype_refl r)

theorem rule_Lemma {env t r W} (h : typed empty W t r) : judge env [] t r (of_weight W) :=
  ⟨empty, empty, h, covered_empty env _, covered_empty [] _⟩

/-! ## Numbers -/

theorem rule_N {env} (n : Nat) : judge env [] (Num n) (ty.Nat n n) (Cost Zero Zero Zero) :=
  ⟨empty, empty, typed_N (le_n n) (le_n n), covered_empty env _, covered_empty [] _⟩

theorem rule_S {env t I J c} : judge env [] t (ty.Nat I J) c → judge env [] (Succ t) (ty.Nat (I + 1) (J + 1)) c
  | ⟨G, A, ht, hG, hA⟩ => ⟨G, A, typed_S ht (subtype_refl _), hG, hA⟩

theorem rule_P {env t I J c} : judge env [] t (ty.Nat I J) c → judge env [] (Pred t) (ty.Nat (I - 1) (J - 1)) c
  | ⟨G, A, ht, hG, hA⟩ => ⟨G, A, typed_P ht (subtype_refl _), hG, hA⟩

theorem rule_Within {env stack t I J c} (K H : Nat) (h : judge env stack t (ty.Nat I J) c) (low : K ≤ I) (high : J ≤ H) :
    judge env stack t (ty.Nat K H) c := by
  obtain ⟨G, A, ht, hG, hA⟩ := h
  exact ⟨G, A, typed_subtype ht (arrows_subtype _ (subcontext_refl A) (subtype_nat low high)), hG, hA⟩

theorem rule_Equal {env stack t I c} (K : Nat) (h : judge env stack t (ty.Nat I I) c) (e : I = K) :
    judge env stack t (ty.Nat K K) c := e ▸ h

/-! ## Conditionals -/

theorem judge_if {P : Prop} [Decidable P] {env stack t r c} (h : P → judge env stack t r c) :
    ∃ G A, P → typed G (amount c.on_weight) t (arrows stack.length A r) ∧
      covered env G c.on_env ∧ covered stack A c.on_stack := by
  by_cases p : P
  · obtain ⟨G, A, ht, hG, hA⟩ := h p
    exact ⟨G, A, fun _ => ⟨ht, hG, hA⟩⟩
  · exact ⟨empty, empty, fun q => absurd q p⟩

theorem rule_F {env stack t u v r tested zero succ} (c : test)
    (ht : judge env [] t (ty.Nat (lowest c) (highest c)) tested)
    (hu : lowest c = 0 → judge env stack u r zero) (hv : 0 < highest c → judge env stack v r succ) :
    judge env stack (Ifz t u v) r (forced (branched c env stack tested zero succ)) := by
  obtain ⟨G, _, ht, hG, -⟩ := ht
  obtain ⟨G₀, A₀, hu⟩ := judge_if hu
  obtain ⟨G₁, A₁, hv⟩ := judge_if hv
  obtain ⟨D, hD, D₀, D₁⟩ := covered_branch (fun h => (hu h).2.1) fun h => (hv h).2.1
  obtain ⟨A, hA, B₀, B₁⟩ := covered_branch (fun h => (hu h).2.2) fun h => (hv h).2.2
  refine judge_forced ⟨join G D, A, ?_, covered_join hG hD, covered_below hA (adds_right (adds_both _ _))⟩
  have weight := (amount_both tested.on_weight _).trans
    (congrArg (amount tested.on_weight + ·) (read_branch c true zero.on_weight succ.on_weight [] 0))
  refine typed_F ht (fun h => ?_) (fun h => ?_) (subcontext_refl _) (Nat.le_of_eq weight.symm)
  · have h := Nat.eq_zero_of_le_zero h
    exact typed_weaken (hu h).1 (D₀ h) (either_if_zero (_ ≤ ·) h (le_n _) (Nat.le_max_left _ _))
      (arrows_subtype _ (B₀ h) (subtype_refl r))
  · exact typed_weaken (hv h).1 (D₁ h) (either_if_succ (_ ≤ ·) h (le_n _) (Nat.le_max_right _ _))
      (arrows_subtype _ (B₁ h) (subtype_refl r))

/-- The branches give different numbers. -/
theorem rule_F_Nat {env stack t u v K H K' H' tested zero succ} (c : test)
    (ht : judge env [] t (ty.Nat (lowest c) (highest c)) tested)
    (hu : lowest c = 0 → judge env stack u (ty.Nat K H) zero)
    (hv : 0 < highest c → judge env stack v (ty.Nat K' H') succ) :
    judge env stack (Ifz t u v) (ty.Nat (either c min K K') (either c max H H'))
      (forced (branched c env stack tested zero succ)) :=
  rule_F c ht
    (fun h => rule_Within _ _ (hu h) (either_if_zero (· ≤ K) h (le_n _) (Nat.min_le_left _ _))
      (either_if_zero (H ≤ ·) h (le_n _) (Nat.le_max_left _ _)))
    (fun h => rule_Within _ _ (hv h) (either_if_succ (· ≤ K') h (le_n _) (Nat.min_le_right _ _))
      (either_if_succ (H' ≤ ·) h (le_n _) (Nat.le_max_right _ _)))

/-! ## Abstractions -/

theorem rule_L {env o stack t r c} : judge (o :: env) stack t r c → judge env (o :: stack) (Lam t) r (abstracted c)
  | ⟨G, A, ht, hG, hA⟩ => ⟨fun x => G (x + 1), extend (G 0) A, typed_lam (typed_split ht), hG.2, hG.1, hA⟩

/-! ## Variables -/

/-- `o` offers a type that takes `stack`, at the cost `m`, to `r`. -/
inductive supplies (o : offer) (stack : List offer) (r : ty) (detail m : tally) : Prop
  | intro (A : context) : offers o (arrows stack.length A r) detail → covered stack A m → supplies o stack r detail m

theorem rule_V {env stack r detail m} (x : Nat) :
    supplies (offer_at x env) stack r detail m → judge env stack (Var x) r (Cost Zero (placed_at x (Pair Once detail)) m)
  | ⟨A, ho, hA⟩ => ⟨_, A, typed_single x, covered_single (bought_one ho), hA⟩

theorem use_only {s} : supplies (Only s) [] s Zero Zero := ⟨empty, rfl, covered_empty [] _⟩

theorem use_member {f} (k : Nat) : supplies (Members f) [] (f k) (one_member k) Zero :=
  ⟨empty, offers_member f k, covered_empty [] _⟩

/-- A term has any of its types at the price of what it spends. -/
def price_of (env : List offer) (t : term) (s : ty) (detail : tally) : Prop :=
  ∃ G, typed G (amount (first detail)) t s ∧ covered env G (second detail)

/-- `price` asks no more than `t` spends in `env`. Naming `price` keeps environments small. -/
structure stands_for (price : ty → tally → Prop) (env : List offer) (t : term) : Prop where
  asks : ∀ s detail, price_of env t s detail → price s detail

theorem use_closure {price env t stack r c} (h : stands_for price env t) :
    judge env stack t r c → supplies (Priced price) stack r (Pair c.on_weight c.on_env) c.on_stack
  | ⟨G, A, ht, hG, hA⟩ => ⟨A, h.asks _ _ ⟨G, ht, hG⟩, hA⟩

/-! ## Applications -/

theorem judge_app {env o stack t u r c} (w e : tally) (ht : judge env (o :: stack) t r c)
    (hu : ∀ A, bought o A (first c.on_stack) → ∃ D, each (types u) D (amount w) A ∧ covered env D e) :
    judge env stack (App t u) r (Cost (both c.on_weight w) (both c.on_env e) (second c.on_stack)) := by
  obtain ⟨G, A, ht, hG, hA⟩ := ht
  obtain ⟨D, hu, hD⟩ := hu _ hA.1
  exact ⟨join G D, _, typed_weaken (typed_app ht hu) (subcontext_refl _) (Nat.le_of_eq (amount_both _ _).symm)
    (subtype_refl _), covered_join hG hD, hA.2⟩

/-- What one use of a closure adds to the count and to the weight. -/
theorem adds_weight {d rest u} (h : adds (Pair Once d) rest u) :
    1 + amount (first d) + amount (both (first rest) (first (second rest))) ≤
      amount (both (first u) (first (second u))) := by
  rewrite [amount_both, amount_both, Nat.add_add_add_comm]
  exact Nat.add_le_add (h [false] 0) (h [true, false] 0)

theorem bought_closure {env t A u} (h : bought (Priced (price_of env t)) A u) :
    ∃ D, each (types t) D (amount (both (first u) (first (second u)))) A ∧ covered env D (second (second u)) := by
  induction h with
  | bought_nil => exact ⟨empty, each_nil, covered_empty env _⟩
  | bought_cons hs _ pays ih =>
    obtain ⟨G, ht, hG⟩ := hs
    obtain ⟨D, rest, hD⟩ := ih
    exact ⟨join G D, each_cons ht rest (subcontext_refl _) (adds_weight pays),
      covered_add hG hD fun p => pays (true :: true :: p)⟩

/-- The argument is typed wherever it is used. -/
theorem rule_A_closure {env stack t u r c}
    (h : ∀ price, stands_for price env u → judge env (Priced price :: stack) t r c) :
    judge env stack (App t u) r (forced (applied_to_closure c)) :=
  judge_forced <| judge_app _ _ (h (price_of env u) ⟨fun _ _ h => h⟩) fun _ => bought_closure

theorem covered_copies {env D e} (h : covered env D e) : ∀ n, covered env (joins n fun _ => D) (scale n e)
  | 0 => covered_empty env _
  | n + 1 => covered_add (covered_copies h n) h fun p j => Nat.le_of_eq (by rw [read_scale, read_scale, Nat.add_one_mul])

/-- The argument has one type. -/
theorem rule_A {env stack t u r c argument} (s : ty) (ht : judge env (Only s :: stack) t r c)
    (hu : 0 < amount (uses c) → judge env [] u s argument) :
    judge env stack (App t u) r (forced (applied_to_typed c argument)) := by
  apply judge_forced
  refine judge_app (times (both Once argument.on_weight) (uses c)) (times argument.on_env (uses c)) ht fun A hA => ?_
  have few : A.length ≤ amount (uses c) := bought_length hA
  rewrite [bought_only hA]
  obtain never | used := Nat.eq_zero_or_pos A.length
  · rewrite [never]; exact ⟨empty, each_nil, covered_empty env _⟩
  obtain ⟨D, _, hu, hD, -⟩ := hu (Nat.le_trans used few)
  refine ⟨_, each_weaken (each_family (J := types u) (D := fun _ => D) (K := fun _ => amount argument.on_weight)
    fun _ _ => hu) (subcontext_refl _) ?_, covered_below (covered_copies hD A.length) fun p j => ?_⟩
  · rewrite [sum_const, amount_times, amount_both, Nat.mul_add]
    exact Nat.add_le_add (Nat.le_trans few (Nat.le_of_eq (Nat.mul_one _).symm)) (Nat.mul_le_mul_right _ few)
  · rewrite [read_scale, read_times]
    exact Nat.mul_le_mul_right _ few

theorem both_zero (a : tally) : both a Zero = a := by cases a <;> rfl

/-- The argument is never used. -/
theorem rule_A_unused {env stack t u r c} (s : ty) (ht : judge env (Only s :: stack) t r c)
    (never : amount (uses c) = 0) : judge env stack (App t u) r (applied_to_unused c) := by
  have h := judge_app (u := u) Zero Zero ht fun A hA => by
    cases A with
    | nil => exact ⟨empty, each_nil, covered_empty env _⟩
    | cons => exact absurd (Nat.le_trans (bought_length hA) (Nat.le_of_eq never)) (Nat.not_lt_zero _)
  rewrite [both_zero, both_zero] at h
  exact h

theorem each_single (x : Nat) : ∀ A : modal, each (types (Var x)) (single x A) A.length A
  | [] => each_nil
  | s :: A => each_cons (K := 0) (typed_single x) (each_single x A) (subcontext_eq (single_app [s] A x))
    (Nat.le_of_eq (Nat.add_comm 1 _))

/-- The argument is a variable, and passes its offer on. -/
theorem rule_A_variable {env o stack t r c} (x : Nat) (found : offer_at x env = o) (ht : judge env (o :: stack) t r c) :
    judge env stack (App t (Var x)) r (forced (applied_to_variable c x)) := by
  subst found
  exact judge_forced <| judge_app _ _ ht fun A hA =>
    ⟨single x A, each_weaken (each_single x A) (subcontext_refl _) (bought_length hA), covered_single hA⟩

/-! Proofs of its first premise that make Lean look the offer up, and so keep `o` small. -/
theorem pass_only {s} : Only s = Only s := rfl
theorem pass_members {f} : Members f = Members f := rfl
theorem pass_priced {price} : Priced price = Priced price := rfl

end Dlpcf
