import Dlpcf.Derived
/-!
The derived rules that move between the stack and the arrows of a type: `rule_Abstract` names
the modal type of an argument, and `rule_Call` feeds a stack to a type that names them.
-/
set_option autoImplicit false
set_option simprocs false
namespace Dlpcf

/-! ## Naming a modal type -/

abbrev push_last : List offer → offer → List offer
  | [], o => [o]
  | o' :: stack, o => o' :: push_last stack o

abbrev last_usage : List offer → tally → tally
  | [], m => first m
  | _ :: stack, m => last_usage stack (second m)

abbrev usages_of : List offer → tally → tally
  | [], _ => Zero
  | _ :: stack, m => Pair (first m) (usages_of stack (second m))

abbrev without_last (stack : List offer) : cost → cost
  | Cost w e s => Cost w e (usages_of stack s)

theorem covered_last {stack o A m n s} (r : ty) (hA : covered (push_last stack o) A m)
    (enough : ∀ B, bought o B (last_usage stack m) → submodal (family n s) B) :
    ∃ A', covered stack A' (usages_of stack m) ∧
      subtype (arrows (push_last stack o).length A r) (arrows stack.length A' (Arrow n s r)) := by
  induction stack generalizing A m with
  | nil =>
    exact ⟨empty, fun _ => rfl,
      subtype_arrow (submodal_trans (enough _ hA.1) (submodal_eq (family_member _).symm)) (subtype_refl r)⟩
  | cons _ stack ih =>
    obtain ⟨A', hA', sub⟩ := ih hA.2 enough
    exact ⟨extend (A 0) A', ⟨hA.1, hA'⟩, subtype_arrow_list (submodal_refl _) sub⟩

theorem judge_abstract {env stack o t r c n s} (h : judge env (push_last stack o) t r c)
    (enough : ∀ B, bought o B (last_usage stack c.on_stack) → submodal (family n s) B) :
    judge env stack t (Arrow n s r) (without_last stack c) := by
  obtain ⟨G, A, ht, hG, hA⟩ := h
  obtain ⟨A', hA', sub⟩ := covered_last r hA enough
  exact ⟨G, A', typed_subtype ht sub, hG, hA'⟩

theorem rule_Abstract {env stack t r c} (n : Nat) (s : ty) (h : judge env (push_last stack (Only s)) t r c)
    (few : amount (first (last_usage stack c.on_stack)) ≤ n) :
    judge env stack t (Arrow n (fun _ => s) r) (without_last stack c) :=
  judge_abstract h fun _ hB => submodal_only hB (Nat.le_trans (bought_length hB) few)

theorem occurs_app (j : Nat) (ls : List Nat) : ∀ ks, occurs j (ks ++ ls) = occurs j ks + occurs j ls
  | [] => (Nat.zero_add _).symm
  | _ :: ks => (congrArg (_ + ·) (occurs_app j ls ks)).trans (Nat.add_assoc ..).symm

theorem occurs_below {j n : Nat} (h : j < n) : 1 ≤ occurs j (family n fun k => k) := by
  induction h with
  | refl =>
    show 1 ≤ occurs j (_ ++ [j])
    rewrite [occurs_app, occurs_same]
    exact Nat.le_add_left 1 _
  | step _ ih => exact Nat.le_trans ih (Nat.le.intro (occurs_app j _ _).symm)

theorem rule_Abstract_family {env stack t r c} (n : Nat) (s : Nat → ty)
    (h : judge env (push_last stack (Members s)) t r c)
    (few : ∀ j, amount_at (second (last_usage stack c.on_stack)) j ≤ if j < n then 1 else 0) :
    judge env stack t (Arrow n s r) (without_last stack c) := by
  refine judge_abstract h fun B hB => ?_
  obtain ⟨ks, rfl, paid⟩ := bought_members hB
  refine submodal_trans (submodal_eq (family_map s n fun k => k).symm) (submodal_occurs s fun j => ?_)
  refine Nat.le_trans (Nat.le_trans (paid j).2 (few j)) ?_
  by_cases inside : j < n
  · rewrite [if_holds inside]; exact occurs_below inside
  · rewrite [if_fails inside]; exact Nat.zero_le _

/-! ## Feeding a callee -/

/-- Whatever takes `inner`, at the cost `m`, to `r` also takes `stack`, at the cost `m'`, to `r'`. -/
structure feeds (inner : List offer) (m : tally) (r : ty) (stack : List offer) (m' : tally) (r' : ty) : Prop where
  serve : ∀ A, covered inner A m → ∃ B, covered stack B m' ∧ subtype (arrows inner.length A r) (arrows stack.length B r')

theorem rule_Call {env stack t r c m r'} (inner : List offer) (h : judge env inner t r c)
    (fed : feeds inner c.on_stack r stack m r') : judge env stack t r' (Cost c.on_weight c.on_env m) := by
  obtain ⟨G, A, ht, hG, hA⟩ := h
  obtain ⟨B, hB, sub⟩ := fed.serve A hA
  exact ⟨G, B, typed_subtype ht sub, hG, hB⟩

theorem feed_done {m r} : feeds [] m r [] Zero r := ⟨fun A h => ⟨A, h, subtype_refl r⟩⟩

theorem feed_offer {o o' inner m r stack m' r' u} (h : ∀ A, bought o A (first m) → ∃ B, bought o' B u ∧ submodal B A)
    (rest : feeds inner (second m) r stack m' r') : feeds (o :: inner) m r (o' :: stack) (Pair u m') r' := by
  refine ⟨fun A hA => ?_⟩
  obtain ⟨B₀, h₀, sub₀⟩ := h _ hA.1
  obtain ⟨B, hB, sub⟩ := rest.serve _ hA.2
  exact ⟨extend B₀ B, ⟨h₀, hB⟩, subtype_arrow_list sub₀ sub⟩

theorem feed_arrow {o m n s r stack m' r' u} (h : ∃ B, bought o B u ∧ submodal B (family n s))
    (rest : feeds [] m r stack m' r') : feeds [] m (Arrow n s r) (o :: stack) (Pair u m') r' := by
  refine ⟨fun A hA => ?_⟩
  obtain ⟨B₀, h₀, sub₀⟩ := h
  obtain ⟨B, hB, sub⟩ := rest.serve A hA
  exact ⟨extend B₀ B, ⟨h₀, hB⟩, subtype_arrow (submodal_trans (submodal_eq (family_member B₀)) sub₀) sub⟩

/-- An offer serves a family if it gives each member. -/
theorem serves_family {o n u} {s : Nat → ty} {c : Nat → cost} (h : ∀ k, k < n → judge [o] [] (Var 0) (s k) (c k))
    (pays : ∀ p j, sum n (fun k => read (first (c k).on_env) p j) ≤ read u p j) :
    ∃ B, bought o B u ∧ submodal B (family n s) := by
  induction n generalizing u with
  | zero => exact ⟨[], bought_nil, submodal_nil _⟩
  | succ n ih =>
    obtain ⟨B, hB, sub⟩ := ih (u := Any fun p j => sum n fun k => read (first (c k).on_env) p j)
      (fun k hk => h k (Nat.lt_succ_of_lt hk)) fun p j => by rewrite [read_any]; exact le_n _
    obtain ⟨G, _, ht, hG, -⟩ := h n (le_n _)
    cases ht with
    | typed_V last =>
      exact ⟨B ++ G 0, bought_app hB hG.1 fun p j => by rewrite [read_any]; exact pays p j, submodal_app sub last⟩

theorem serves_constant {o n s c} (count : tally) (few : n ≤ amount count)
    (h : 0 < amount count → judge [o] [] (Var 0) s c) :
    ∃ B, bought o B (times (first c.on_env) count) ∧ submodal B (family n fun _ => s) :=
  serves_family (c := fun _ => c) (fun k hk => h (Nat.lt_of_le_of_lt (Nat.zero_le k) (Nat.le_trans hk few))) fun p j => by
    rewrite [sum_const, read_times]
    exact Nat.mul_le_mul_right _ few

theorem feed_keep {o inner m r stack m' r'} :
    feeds inner (second m) r stack m' r' → feeds (o :: inner) m r (o :: stack) (Pair (first m) m') r' :=
  feed_offer fun A h => ⟨A, h, submodal_refl A⟩

theorem feed_retype {o s c inner m r stack m' r'} (h : 0 < amount (first (first m)) → judge [o] [] (Var 0) s c) :
    feeds inner (second m) r stack m' r' →
    feeds (Only s :: inner) m r (o :: stack) (Pair (times (first c.on_env) (first (first m))) m') r' :=
  feed_offer fun A hA => by
    rewrite [bought_only hA]
    exact serves_constant _ (bought_length hA) h

theorem feed_constant {o n s c m r stack m' r'} (h : 0 < n → judge [o] [] (Var 0) s c) :
    feeds [] m r stack m' r' →
    feeds [] m (Arrow n (fun _ => s) r) (o :: stack) (Pair (times (first c.on_env) (Amount n)) m') r' :=
  feed_arrow (serves_constant (Amount n) (le_n n) h)

theorem feed_same {n s m r stack m' r'} :
    feeds [] m r stack m' r' → feeds [] m (Arrow n (fun _ => s) r) (Only s :: stack) (Pair (Pair (Amount n) Zero) m') r' :=
  feed_constant (c := Cost Zero (Pair (Pair Once Zero) Zero) Zero) fun _ => rule_V (env := [Only s]) 0 use_only

/-- The second premise holds by computation: the shape of a cost never depends on a number. -/
theorem feed_family {o n} {s : Nat → ty} {c : Nat → cost} {m r stack m' r'}
    (h : ∀ k, k < n → judge [o] [] (Var 0) (s k) (c k))
    (same : ∀ k, shape (first (c k).on_env) = shape (first (c 0).on_env)) :
    feeds [] m r stack m' r' →
    feeds [] m (Arrow n s r) (o :: stack) (Pair (summed (first (c 0).on_env) n fun k => first (c k).on_env) m') r' :=
  feed_arrow (serves_family h fun p j => Nat.le_of_eq (read_summed n same p j).symm)

end Dlpcf
