import Dlpcf.Forests
import Dlpcf.Structural
/-!
Rule R says no more and no less than that `fix` may be unfolded: `tree_induction` takes a tree
of calls apart, and `typed_fix` glues the trees of the recursive calls under a new root.
-/
set_option autoImplicit false
set_option simprocs false
namespace Dlpcf

/-! ## Taking a tree apart -/

/-- `J` holds of `fix` whenever `Body` holds of its body and `J` of each recursive call. -/
def unfolds (Body J : judgement) : Prop :=
  ∀ ⦃A G K r D H⦄, Body (extend A G) K r → each J D H A → J (join G D) (K + H) r

/-- Such a `J` follows from the premises of rule R. -/
theorem tree_induction {Body J : judgement} {E W result nodes L M} {G : Nat → context} {K I : Nat → Nat}
    {s : Nat → Nat → ty} {r : Nat → ty} (mono : monotone J) (unfold : unfolds Body J)
    (body : ∀ b, b < L → Body (extend (family (I b) (s b)) (G b)) (K b) (r b))
    (root : subtype (r 0) result)
    (links : ∀ b a, b < L → a < I b → ∃ n, forest I (b + 1) a n ∧ subtype (r (b + 1 + n)) (s b a))
    (hE : subcontext E (joins L G)) (tree : forest I 0 1 nodes) (hL : nodes ≤ L) (hM : nodes ≤ M)
    (hW : M - 1 + sum L K ≤ W) : J E W result := by
  have forests {i j n} (h : forest I i j n) : i + n ≤ L → ∀ wanted : Nat → ty,
      (∀ a m, a < j → forest I i a m → subtype (r (i + m)) (wanted a)) →
      each J (joins n fun b => G (i + b)) (n + sum n fun b => K (i + b)) (family j wanted) := by
    induction h with
    | forest_none => exact fun _ _ _ => each_nil
    | @forest_more i j n m hn _ ih₁ ih₂ =>
      intro inside wanted serves
      have node : i + n + 1 ≤ L := le1 inside m (by simp only [ac])
      have calls := ih₂ (le1 inside 0 (by simp only [ac])) (s (i + n)) fun a k ha hk => by
        obtain ⟨k', hk', sub⟩ := links (i + n) a node ha
        rewrite [Nat.add_right_comm i n 1] at hk' sub
        cases forest_unique hk hk'
        exact sub
      have last := mono (unfold (body _ node) calls) (subcontext_refl _) (le_n _) (serves j n (le_n _) hn)
      have earlier := ih₁ (Nat.le_of_lt node) wanted fun a k ha => serves a k (Nat.lt_succ_of_lt ha)
      have shift (b : Nat) : i + (n + 1 + b) = i + 1 + n + b := by simp only [ac]
      refine each_weaken (each_app earlier (each_one last)) ?_ (le0 0 ?_)
      · rewrite [joins_split, ← join_assoc, joins_ext fun b _ => congrArg G (shift b)]
        exact subcontext_refl _
      · rewrite [sum_split, sum_succ]; simp only [ac]
  have whole := forests tree (le1 hL 0 (by simp only [ac])) (fun _ => result) fun a m ha hm => by
    cases Nat.eq_zero_of_le_zero (Nat.le_of_lt_succ ha)
    cases forest_zero hm
    exact root
  simp only [Nat.zero_add] at whole
  obtain ⟨G₁, G₂, K₁, K₂, hJ, -, sub, le⟩ := each_inv (J := J) (G := joins nodes G) (W := nodes + sum nodes K) whole
  refine mono hJ ?_ ?_ (subtype_refl _)
  · exact subcontext_trans hE (subcontext_trans (joins_longer G hL) (subcontext_trans sub (subcontext_left _ _)))
  · have below : M ≤ M - 1 + 1 := by cases M; exact Nat.zero_le _; exact le_n _
    exact le3 (Nat.add_le_add le (sum_longer K hL)) (Nat.le_trans hM below) hW K₂ (by simp only [ac])

theorem typed_fix_induction {t J G W s} (mono : monotone J) (unfold : unfolds (types t) J)
    (h : typed G W (Fix t) s) : J G W s := by
  cases h with
  | typed_R body root links sub tree hL hM le => exact tree_induction mono unfold body root links sub tree hL hM le

/-! ## Gluing trees -/

namespace Gluing

/-- One call: the types of its own calls, its context, its weight and its type. -/
structure node : Type where
  wants : modal
  needs : context
  weighs : Nat
  yields : ty

def sound (t : term) (c : node) : Prop := typed (extend c.wants c.needs) c.weighs t c.yields

/-- The `n` nodes of `N` from `i` on are a forest whose roots have the types `A`. -/
inductive serves (t : term) (N : Nat → node) : Nat → modal → Nat → Prop
  | nil {i} : serves t N i [] 0
  | cons {i s A n m} :
    sound t (N i) → subtype (N i).yields s →
    serves t N (i + 1) (N i).wants n → serves t N (i + 1 + n) A m → serves t N i (s :: A) (1 + n + m)

variable {t : term} {N N' : Nat → node} {i i' n m : Nat} {A B : modal}

theorem serves_move (h : serves t N i A n) (same : ∀ b, b < n → N' (i' + b) = N (i + b)) : serves t N' i' A n := by
  induction h generalizing i' with
  | nil => exact .nil
  | @cons i s A n m ok hs _ _ ih₁ ih₂ =>
    have root : N' i' = N i := same 0 (le0 (a := 1) (n + m) (Nat.add_assoc ..).symm)
    refine .cons (root ▸ ok) (root ▸ hs) (root ▸ ih₁ fun b hb => ?_) (ih₂ fun b hb => ?_)
    · rewrite [Nat.add_assoc, Nat.add_assoc]
      exact same _ (Nat.le_trans (Nat.add_lt_add_left hb 1) (Nat.le_add_right ..))
    · rewrite [Nat.add_assoc i', Nat.add_assoc i', Nat.add_assoc i, Nat.add_assoc i]
      exact same _ (Nat.add_lt_add_left hb _)

theorem serves_app (hA : serves t N i A n) (hB : serves t N (i + n) B m) : serves t N i (A ++ B) (n + m) := by
  induction hA with
  | nil => rewrite [Nat.zero_add]; exact hB
  | @cons i s A n k ok hs calls _ _ ih =>
    rewrite [Nat.add_assoc]
    refine .cons ok hs calls (ih ?_)
    rewrite [Nat.add_assoc i, Nat.add_assoc i]
    exact hB

theorem serves_roots (h : serves t N i A n) :
    forest (fun b => (N b).wants.length) i A.length n ∧
    ∀ a, a < A.length → ∃ m, forest (fun b => (N b).wants.length) i a m ∧ subtype (N (i + m)).yields (member A a) := by
  induction h with
  | nil => exact ⟨forest_none _, fun a ha => absurd ha (Nat.not_lt_zero a)⟩
  | @cons i s A n m _ hs _ _ ih₁ ih₂ =>
    refine ⟨forest_cons ih₁.1 ih₂.1, fun a ha => ?_⟩
    cases a with
    | zero => exact ⟨0, forest_none _, hs⟩
    | succ a =>
      obtain ⟨k, hk, sub⟩ := ih₂.2 a (Nat.lt_of_succ_lt_succ ha)
      rewrite [Nat.add_assoc i, Nat.add_assoc i] at sub
      exact ⟨_, forest_cons ih₁.1 hk, sub⟩

theorem serves_nodes (h : serves t N i A n) (b : Nat) (low : i ≤ b) (high : b < i + n) :
    sound t (N b) ∧ ∃ m, serves t N (b + 1) (N b).wants m := by
  induction h with
  | nil => exact absurd low (Nat.not_le_of_gt high)
  | @cons i s A n m ok _ calls _ ih₁ ih₂ =>
    obtain rfl | later := Nat.eq_or_lt_of_le low
    · exact ⟨ok, n, calls⟩
    · rewrite [← Nat.add_assoc, ← Nat.add_assoc] at high
      exact (Nat.lt_or_ge b (i + 1 + n)).elim (ih₁ later) (ih₂ · high)

/-- Some forest serves `A` in the context `G`, and its nodes and their weights add up to `W`. -/
def grove (t : term) (G : context) (W : Nat) (A : modal) : Prop :=
  ∃ N n, serves t N 0 A n ∧ subcontext G (joins n fun b => (N b).needs) ∧ n + sum n (fun b => (N b).weighs) ≤ W

def tree (t : term) : judgement := fun G W s => grove t G (1 + W) [s]

theorem grove_each {G W} (h : each (tree t) G W A) : grove t G W A := by
  induction h with
  | each_nil => exact ⟨fun _ => ⟨[], empty, 0, ty.Nat 0 0⟩, 0, .nil, subcontext_empty _, Nat.zero_le _⟩
  | each_cons first _ sub le others =>
    obtain ⟨N₁, n, h₁, hG₁, hW₁⟩ := first
    obtain ⟨N₂, m, h₂, hG₂, hW₂⟩ := others
    obtain ⟨N, e₁, e₂⟩ : ∃ N : Nat → node, (∀ b, b < n → N b = N₁ b) ∧ ∀ b, N (n + b) = N₂ b :=
      ⟨fun b => if b < n then N₁ b else N₂ (b - n), fun _ hb => if_holds hb, fun b =>
        (if_fails (Nat.not_lt_of_le (Nat.le_add_right n b))).trans (congrArg N₂ (Nat.add_sub_cancel_left n b))⟩
    refine ⟨N, n + m, serves_app (serves_move h₁ fun b hb => ?_) (serves_move h₂ fun b _ => ?_), ?_, ?_⟩
    · rewrite [Nat.zero_add]; exact e₁ b hb
    · rewrite [Nat.zero_add, Nat.zero_add]; exact e₂ b
    · rewrite [joins_split, joins_ext fun b hb => congrArg node.needs (e₁ b hb)]
      simp only [e₂]
      exact subcontext_trans sub (subcontext_join hG₁ hG₂)
    · rewrite [sum_split, sum_ext fun b hb => congrArg node.weighs (e₁ b hb)]
      exact le3 hW₁ hW₂ le 0 (by simp only [e₂, ac])

theorem tree_unfolds (t : term) : unfolds (types t) (tree t) := by
  intro A G K r D H body calls
  obtain ⟨N, n, hN, hD, hH⟩ := grove_each calls
  refine ⟨fun | 0 => ⟨A, G, K, r⟩ | b + 1 => N b, n + 1, ?_, ?_, ?_⟩
  · rewrite [Nat.add_comm n 1]
    refine serves.cons (m := 0) body (subtype_refl r) (serves_move hN fun b _ => ?_) .nil
    rewrite [Nat.add_right_comm]; rfl
  · rewrite [joins_first]
    exact subcontext_join (subcontext_refl G) hD
  · rewrite [sum_first]
    show n + 1 + (K + sum n fun b => (N b).weighs) ≤ _
    exact le1 hH 0 (by simp only [ac])

theorem tree_monotone (t : term) : monotone (tree t) := by
  intro G W s G' W' s' ⟨N, n, hN, hG, hW⟩ hG' hW' hs
  refine ⟨N, n, ?_, subcontext_trans hG' hG, Nat.le_trans hW (Nat.add_le_add_left hW' 1)⟩
  cases hN with
  | cons ok sub calls rest => exact .cons ok (subtype_trans sub hs) calls rest

theorem tree_typed {G W s} (h : tree t G W s) : typed G W (Fix t) s := by
  obtain ⟨N, n, hN, hG, hW⟩ := h
  have nodes (b : Nat) (hb : b < n) := serves_nodes hN b (Nat.zero_le b) (Nat.le_trans hb (Nat.le_add_left ..))
  obtain ⟨root, pos⟩ : subtype (N 0).yields s ∧ 1 ≤ n := by
    cases hN with
    | cons _ sub => exact ⟨sub, Nat.le_trans (Nat.le_add_right ..) (Nat.le_add_right ..)⟩
  refine typed_R (K := fun b => (N b).weighs) (s := fun b => member (N b).wants) (r := fun b => (N b).yields)
    (fun b hb => ?_) root (fun b a hb ha => ?_) hG (serves_roots hN).1 (le_n n) (le_n n) ?_
  · rewrite [family_member]; exact (nodes b hb).1
  · obtain ⟨m, hm⟩ := (nodes b hb).2
    exact (serves_roots hm).2 a ha
  · exact le2 hW (Nat.le_of_eq (Nat.sub_add_cancel pos)) 0 (by simp only [ac])

end Gluing

open Gluing in
/-- Unfolding is admissible. -/
theorem typed_fix (t : term) : unfolds (types t) (types (Fix t)) := fun _ _ _ _ _ _ body calls =>
  tree_typed (tree_unfolds t body (each_map (fun _ _ _ => typed_fix_induction (tree_monotone t) (tree_unfolds t)) calls))

/-- And every typing of `fix` is an unfolding. -/
theorem typed_fix_inversion {t E W r} (h : typed E W (Fix t) r) :
    ∃ A G K D H, typed (extend A G) K t r ∧ each (types (Fix t)) D H A ∧ subcontext E (join G D) ∧ K + H ≤ W := by
  refine typed_fix_induction (J := fun E W r => ∃ A G K D H,
    typed (extend A G) K t r ∧ each (types (Fix t)) D H A ∧ subcontext E (join G D) ∧ K + H ≤ W) ?_ ?_ h
  · intro E W r E' W' r' ⟨A, G, K, D, H, body, calls, hE, hW⟩ hE' hW' hr
    exact ⟨A, G, K, D, H, typed_subtype body hr, calls, subcontext_trans hE' hE, Nat.le_trans hW hW'⟩
  · intro A G K r D H body calls
    refine ⟨A, G, K, D, H, body, each_map ?_ calls, subcontext_refl _, le_n _⟩
    intro _ _ _ ⟨_, _, _, _, _, body, calls, hE, hW⟩
    exact typed_weaken (typed_fix t body calls) hE hW (subtype_refl _)

end Dlpcf
