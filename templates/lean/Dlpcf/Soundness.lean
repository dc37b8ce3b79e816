import Dlpcf.Steps
import Dlpcf.Unfolding
/-!
Intensional soundness: the weight of a program bounds its variable lookups.

The proof is by realizability. A stack accepts a type if it does the right thing with whatever
has that type, and a closure realizes a type if it does the right thing on every such stack.
-/
set_option autoImplicit false
set_option simprocs false
namespace Dlpcf

namespace Realizability

/-- `budget P w`: each of the predicates `P` holds of a weight, and those weights, with one lookup
for each, add up to at most `w`. -/
def budget : List (Nat → Prop) → Nat → Prop
  | [], _ => True
  | p :: P, w => ∃ k h, p k ∧ budget P h ∧ 1 + k + h ≤ w

theorem budget_app {P Q w} (h : budget (P ++ Q) w) : ∃ k h, budget P k ∧ budget Q h ∧ k + h ≤ w := by
  induction P generalizing w with
  | nil => exact ⟨0, w, trivial, h, Nat.le_of_eq (Nat.zero_add w)⟩
  | cons p P ih =>
    obtain ⟨k, _, hp, rest, le⟩ := h
    obtain ⟨k', h', hP, hQ, le'⟩ := ih rest
    exact ⟨1 + k + k', h', ⟨k, k', hp, hP, le_n _⟩, hQ, le2 le le' 0 (by simp only [ac])⟩

theorem budget_pick {f : ty → Nat → Prop} {x l rest w} (p : pick x l rest) (h : budget (l.map f) w) :
    budget ((x :: rest).map f) w := by
  induction p generalizing w with
  | pick_here => exact h
  | pick_later y _ ih =>
    obtain ⟨k, _, hy, others, le⟩ := h
    obtain ⟨k', h', hx, hrest, le'⟩ := ih others
    exact ⟨k', 1 + k + h', hx, ⟨k, h', hy, hrest, le_n _⟩, le2 le le' 0 (by simp only [ac])⟩

/-- The machine ends, within `w` lookups, at a numeral that is `good`. -/
def ends (good : Nat → Prop) (c : config) (w : Nat) : Prop :=
  ∃ n steps lookups, runs c n steps lookups ∧ good n ∧ lookups ≤ w

def against (good : Nat → Prop) (accepts : List frame → Nat → Prop) : closure → Nat → Prop
  | Closure t env, w => ∀ stack k, accepts stack k → ends good (Config t env stack) (w + k)

def accepts (good : Nat → Prop) : ty → List frame → Nat → Prop
  | ty.Nat low high => fun stack k => ∀ n env, low ≤ n → n ≤ high → ends good (Config (Num n) env stack) k
  | Arrow count member r => fun stack k => ∃ c rest w h, stack = KArg c :: rest ∧ w + h ≤ k ∧
    budget (family count fun a => against good (accepts good (member a)) c) w ∧ accepts good r rest h

def realizes (good : Nat → Prop) (c : closure) (s : ty) : Nat → Prop := against good (accepts good s) c

def realizes_all (good : Nat → Prop) (c : closure) (A : modal) : Nat → Prop := budget (A.map (realizes good c))

/-- The closures of `env` realize the context `G`, with weights that add up to `w`. -/
def fills (good : Nat → Prop) : List closure → context → Nat → Prop
  | [], G, _ => ∀ x, G x = []
  | c :: env, G, w => ∃ k h, realizes_all good c (G 0) k ∧ fills good env (fun x => G (x + 1)) h ∧ k + h ≤ w

/-- What a typing judgement means. -/
def valid (good : Nat → Prop) (t : term) : judgement := fun G W s =>
  ∀ env w stack k, fills good env G w → accepts good s stack k → ends good (Config t env stack) (W + w + k)

variable {good : Nat → Prop} {env : List closure} {G D : context} {W w w' : Nat} {s : ty} {t : term} {A B : modal}

theorem ends_le {c} (h : ends good c w) (le : w ≤ w') : ends good c w' := by
  obtain ⟨n, steps, lookups, run, ok, few⟩ := h
  exact ⟨n, steps, lookups, run, ok, Nat.le_trans few le⟩

theorem ends_step {c c'} (h : ends good c' w) (e : step c = some c') : ends good c (w + looks_up c) := by
  obtain ⟨n, steps, lookups, run, ok, few⟩ := h
  exact ⟨n, _, _, runs_step e run, ok, Nat.add_le_add_right few _⟩

theorem realizes_family {c n s} :
    realizes_all good c (family n s) = budget (family n fun a => against good (accepts good (s a)) c) :=
  congrArg budget (family_map ..)

theorem realizes_cons {s t rest} (p : pick s A rest) (head : ∀ stack k, accepts good t stack k → accepts good s stack k)
    (tail : ∀ c w, realizes_all good c rest w → realizes_all good c B w) :
    ∀ c w, realizes_all good c A w → realizes_all good c (t :: B) w := by
  intro ⟨u, env⟩ w hA
  obtain ⟨k, h, hs, hrest, le⟩ := budget_pick p hA
  exact ⟨k, h, fun stack k hk => hs stack k (head stack k hk), tail _ _ hrest, le⟩

theorem subtype_sound {s'} (h : subtype s s') : ∀ stack k, accepts good s' stack k → accepts good s stack k := by
  refine @subtype.rec (fun s s' _ => ∀ stack k, accepts good s' stack k → accepts good s stack k)
    (fun A B _ => ∀ c w, realizes_all good c A w → realizes_all good c B w) ?_ ?_
    (fun _ _ _ _ => trivial) (fun p _ _ => realizes_cons p) s s' h
  · exact fun low high _ _ hk n env l h => hk n env (Nat.le_trans low l) (Nat.le_trans h high)
  · intro _ _ _ _ _ _ _ _ members result stack k ⟨c, rest, w, h, e, le, hc, hrest⟩
    have narrow := members c w
    rewrite [realizes_family, realizes_family] at narrow
    exact ⟨c, rest, w, h, e, le, narrow hc, result _ _ hrest⟩

theorem submodal_sound (h : submodal A B) : ∀ c w, realizes_all good c A w → realizes_all good c B w := by
  induction B generalizing A with
  | nil => exact fun _ _ _ => trivial
  | cons t B ih =>
    obtain ⟨s, rest, p, hs, hB⟩ := submodal_inv h
    exact realizes_cons p (subtype_sound hs) (ih hB)

theorem submodal_of_nil (h : submodal A B) (e : A = []) : B = [] := by
  cases h with
  | submodal_nil => rfl
  | submodal_cons p => subst e; cases p

theorem fills_sub (h : fills good env G w) (sub : subcontext G D) : fills good env D w := by
  induction env generalizing G D w with
  | nil => exact fun x => submodal_of_nil (sub x) (h x)
  | cons c env ih =>
    obtain ⟨k, h, hc, henv, le⟩ := h
    exact ⟨k, h, submodal_sound (sub 0) _ _ hc, ih henv fun x => sub (x + 1), le⟩

theorem fills_join (h : fills good env (join G D) w) : ∃ k h, fills good env G k ∧ fills good env D h ∧ k + h ≤ w := by
  induction env generalizing G D w with
  | nil => exact ⟨w, 0, fills_sub h (subcontext_left G D), fills_sub (w := 0) h (subcontext_right G D), le_n w⟩
  | cons c env ih =>
    obtain ⟨k, h, hc, henv, le⟩ := h
    obtain ⟨k₁, k₂, hG, hD, lek⟩ := budget_app ((congrArg (budget · k) (map_app _ (G 0) (D 0))).mp hc)
    obtain ⟨h₁, h₂, eG, eD, leh⟩ := ih (G := fun x => G (x + 1)) (D := fun x => D (x + 1)) henv
    exact ⟨k₁ + h₁, k₂ + h₂, ⟨k₁, h₁, hG, eG, le_n _⟩, ⟨k₂, h₂, hD, eD, le_n _⟩, le3 le lek leh 0 (by simp only [ac])⟩

theorem fills_var {x} (h : fills good env G w) (hx : submodal (G x) [s]) :
    ∃ c k, nth_error env x = some c ∧ realizes good c s k ∧ 1 + k ≤ w := by
  induction env generalizing G w x with
  | nil => cases submodal_of_nil hx (h x)
  | cons c env ih =>
    obtain ⟨k, h, hc, henv, le⟩ := h
    cases x with
    | zero =>
      obtain ⟨k', h', hs, -, le'⟩ := submodal_sound hx _ _ hc
      exact ⟨c, k', rfl, hs, le2 le le' (h + h') (by simp only [ac])⟩
    | succ x =>
      obtain ⟨c', k', found, hs, le'⟩ := ih (x := x) henv hx
      exact ⟨c', k', found, hs, le2 le le' k (by simp only [ac])⟩

theorem valid_monotone (t : term) : monotone (valid good t) :=
  fun _ _ _ _ _ _ h hG hW hs env w stack k henv hk =>
    ends_le (h env w stack k (fills_sub henv hG) (subtype_sound hs _ _ hk)) (le1 hW 0 (by simp only [ac]))

theorem valid_each (h : each (valid good t) G W A) (henv : fills good env G w) :
    realizes_all good (Closure t env) A (W + w) := by
  induction h generalizing w with
  | each_nil => exact trivial
  | @each_cons _ _ _ K H _ _ _ hs _ sub le ih =>
    obtain ⟨k, h, hG, hD, le'⟩ := fills_join (fills_sub henv sub)
    exact ⟨K + k, H + h, fun stack k' => hs env k stack k' hG, ih hD, le2 le le' 0 (by simp only [ac])⟩

theorem valid_unfolds (t : term) : unfolds (valid good t) (valid good (Fix t)) := by
  intro A G K r D H body calls env w stack k henv hk
  obtain ⟨w₁, w₂, hG, hD, le⟩ := fills_join henv
  have run := body (Closure (Fix t) env :: env) _ stack k ⟨H + w₂, w₁, valid_each calls hD, hG, le_n _⟩ hk
  exact ends_le (ends_step run rfl) (le1 le 0 (by simp only [looks_up, ac]))

theorem typed_valid (h : typed G W t s) : valid good t G W s := by
  induction h with
  | @typed_V _ W _ _ hx =>
    intro env w stack k henv hk
    obtain ⟨⟨u, e⟩, h, found, hc, le⟩ := fills_var henv hx
    exact ends_le (ends_step (hc stack k hk) (by simp only [step, found])) (le1 le W (by simp only [looks_up, ac]))
  | typed_L _ ih =>
    rintro env w _ k henv ⟨c, rest, wc, h, rfl, le, hc, hrest⟩
    rewrite [← realizes_family] at hc
    have run := ih (c :: env) _ rest h ⟨wc, w, hc, henv, le_n _⟩ hrest
    exact ends_le (ends_step run rfl) (le1 le 0 (by simp only [looks_up, ac]))
  | typed_A _ _ sub hW iht ihu =>
    intro env w stack k henv hk
    obtain ⟨w₁, w₂, hG, hD, le⟩ := fills_join (fills_sub henv sub)
    have argument := valid_each (each_family ihu) hD
    rewrite [realizes_family] at argument
    have run := iht env w₁ _ _ hG ⟨_, stack, _, k, rfl, le_n _, argument, hk⟩
    exact ends_le (ends_step run rfl) (le2 le hW 0 (by simp only [looks_up, ac]))
  | typed_S _ sub ih =>
    intro env w stack k henv hk
    have run := ih env w (KSucc :: stack) k henv fun n e low high =>
      ends_step (c := Config (Num n) e (KSucc :: stack))
        (subtype_sound sub _ _ hk (n + 1) e (Nat.succ_le_succ low) (Nat.succ_le_succ high)) rfl
    exact ends_le (ends_step run rfl) (le_n _)
  | typed_P _ sub ih =>
    intro env w stack k henv hk
    have run := ih env w (KPred :: stack) k henv fun n e low high =>
      ends_step (c := Config (Num n) e (KPred :: stack))
        (subtype_sound sub _ _ hk (n - 1) e (Nat.sub_le_sub_right low 1) (Nat.sub_le_sub_right high 1)) rfl
    exact ends_le (ends_step run rfl) (le_n _)
  | typed_N low high => exact fun env w stack k _ hk => ends_le (hk _ env low high) (Nat.le_add_left ..)
  | @typed_F _ _ _ _ H _ _ u v _ _ _ _ _ _ sub hW iht ihu ihv =>
    intro env w stack k henv hk
    obtain ⟨w₁, w₂, hG, hD, le⟩ := fills_join (fills_sub henv sub)
    have run := iht env w₁ (KIfz u v env :: stack) (H + w₂ + k) hG fun n e low high => by
      cases n with
      | zero => exact ends_le (ends_step (ihu low env w₂ stack k hD hk) rfl) (le_n _)
      | succ n => exact ends_le (ends_step (ihv (Nat.le_trans (Nat.succ_pos n) high) env w₂ stack k hD hk) rfl) (le_n _)
    exact ends_le (ends_step run rfl) (le2 le hW 0 (by simp only [looks_up, ac]))
  | typed_R _ root links sub tree hL hM hW body =>
    exact tree_induction (valid_monotone _) (valid_unfolds _) body root links sub tree hL hM hW

end Realizability

/-! ## Programs -/

theorem soundness {W t low high} (h : typed empty W t (ty.Nat low high)) : evaluates t low high W := by
  obtain ⟨n, steps, lookups, run, between, few⟩ :=
    Realizability.typed_valid (good := fun n => low ≤ n ∧ n ≤ high) h [] 0 [] 0 (fun _ => rfl)
      fun n env l h => ⟨n, 0, 0, runs_done n env, ⟨l, h⟩, le_n 0⟩
  exact ⟨n, steps, lookups, run, between, few,
    Nat.le_trans (steps_bound run) (Nat.mul_le_mul_left _ (Nat.succ_le_succ few))⟩

/-! ## Functions

Applying a function to a numeral adds the uses of the argument to the weight. So a function of
any number of arguments has the last theorem of a certificate, by one step for each. -/

theorem applied_between {W t U low high r} (n : Nat) (l : low ≤ n) (h : n ≤ high)
    (ht : typed empty W t (Arrow U (fun _ => ty.Nat low high) r)) : typed empty (W + U) (App t (Num n)) r := by
  refine typed_A (D := fun _ => empty) (K := fun _ => 0) ht (fun _ _ => typed_N l h) ?_ ?_
  · rewrite [joins_empty]; exact subcontext_refl _
  · rewrite [sum_const]; exact le_n _

theorem applied {W t U n r} (ht : typed empty W t (Arrow U (fun _ => ty.Nat n n) r)) :
    typed empty (W + U) (App t (Num n)) r :=
  applied_between n (le_n n) (le_n n) ht

end Dlpcf
