import Dlpcf.Lists
/-! Subtyping is a preorder, and sums of modal types and of contexts respect it. -/
set_option autoImplicit false
set_option simprocs false
namespace Dlpcf

theorem submodal_inv {A B : modal} {t : ty} (h : submodal A (t :: B)) :
    ∃ s rest, pick s A rest ∧ subtype s t ∧ submodal rest B := by
  cases h with
  | submodal_cons p hs hB => exact ⟨_, _, p, hs, hB⟩

theorem subtype_nat_inv {I J : Nat} {s : ty} (h : subtype (ty.Nat I J) s) : ∃ K H, s = ty.Nat K H ∧ K ≤ I ∧ J ≤ H := by
  cases h with
  | subtype_nat low high => exact ⟨_, _, rfl, low, high⟩

theorem submodal_pick {A B B' : modal} {t : ty} (h : submodal A B) (p : pick t B B') :
    ∃ s A', pick s A A' ∧ subtype s t ∧ submodal A' B' := by
  induction p generalizing A with
  | pick_here => exact submodal_inv h
  | pick_later y _ ih =>
    obtain ⟨s, k, ps, hs, hk⟩ := submodal_inv h
    obtain ⟨s', k', ps', hs', hk'⟩ := ih hk
    obtain ⟨k₀, p₁, p₂⟩ := pick_swap ps ps'
    exact ⟨s', k₀, p₁, hs', submodal_cons p₂ hs hk'⟩

/-! ## A preorder -/

theorem submodal_refl_at : ∀ {A : modal}, all (fun s => subtype s s) A → submodal A A
  | [], _ => submodal_nil _
  | _ :: _, h => submodal_cons (pick_here _) h.1 (submodal_refl_at h.2)

theorem subtype_refl (s : ty) : subtype s s := by
  induction s with
  | Nat => exact subtype_nat (Nat.le_refl _) (Nat.le_refl _)
  | Arrow _ _ _ ih ihr => exact subtype_arrow (submodal_refl_at (family_all fun i _ => ih i)) ihr

theorem submodal_refl (A : modal) : submodal A A := submodal_refl_at (all_intro subtype_refl A)

theorem submodal_trans_at {A B C : modal} (hAB : submodal A B) (hBC : submodal B C)
    (trans : all (fun t => ∀ {s u}, subtype s t → subtype t u → subtype s u) B) : submodal A C := by
  induction C generalizing A B with
  | nil => exact submodal_nil A
  | cons u C ih =>
    obtain ⟨t, rest, p, htu, hC⟩ := submodal_inv hBC
    obtain ⟨s, A', ps, hst, hA'⟩ := submodal_pick hAB p
    exact submodal_cons ps ((pick_all p trans).1 hst htu) (ih hA' hC (pick_all p trans).2)

theorem subtype_trans {s t u : ty} (h₁ : subtype s t) (h₂ : subtype t u) : subtype s u := by
  induction t generalizing s u with
  | Nat =>
    cases h₁ with | subtype_nat a b =>
    cases h₂ with | subtype_nat c d =>
    exact subtype_nat (Nat.le_trans c a) (Nat.le_trans b d)
  | Arrow _ _ _ ih ihr =>
    cases h₁ with | subtype_arrow a b =>
    cases h₂ with | subtype_arrow c d =>
    exact subtype_arrow (submodal_trans_at c a (family_all fun i _ _ _ => ih i)) (ihr b d)

variable {A B C C' : modal}

theorem submodal_trans (h₁ : submodal A B) (h₂ : submodal B C) : submodal A C :=
  submodal_trans_at h₁ h₂ (all_intro (fun _ _ _ => subtype_trans) B)

theorem submodal_eq (e : A = B) : submodal A B := e ▸ submodal_refl A

theorem submodal_one {s t : ty} (h : subtype s t) : submodal [s] [t] :=
  submodal_cons (pick_here _) h (submodal_nil _)

theorem subtype_arrow_list {r r' : ty} (h : submodal B A) (hr : subtype r r') : subtype (arrow A r) (arrow B r') :=
  subtype_arrow (by rewrite [family_member, family_member]; exact h) hr

/-! ## Sums of modal types -/

theorem submodal_app_r (h : submodal B C) : submodal (A ++ B) C := by
  induction C generalizing B with
  | nil => exact submodal_nil _
  | cons t C ih =>
    obtain ⟨s, rest, p, hs, hC⟩ := submodal_inv h
    exact submodal_cons (pick_app_r p A) hs (ih hC)

theorem submodal_app (h : submodal A C) (h' : submodal B C') : submodal (A ++ B) (C ++ C') := by
  induction C generalizing A with
  | nil => exact submodal_app_r h'
  | cons t C ih =>
    obtain ⟨s, rest, p, hs, hC⟩ := submodal_inv h
    exact submodal_cons (pick_app_l B p) hs (ih hC)

theorem submodal_app_l (h : submodal A C) : submodal (A ++ B) C :=
  submodal_trans (submodal_app h (submodal_nil B)) (submodal_eq (app_nil C))

theorem submodal_comm (A : modal) : ∀ B : modal, submodal (A ++ B) (B ++ A)
  | [] => submodal_eq (app_nil A)
  | s :: B => submodal_cons (pick_app_r (pick_here B) A) (subtype_refl s) (submodal_comm A B)

/-! ## Contexts -/

variable {G D E G' D' : context}

theorem subcontext_eq (h : ∀ x, G x = D x) : subcontext G D := fun x => submodal_eq (h x)

theorem subcontext_refl (G : context) : subcontext G G := fun x => submodal_refl (G x)

theorem subcontext_trans (h₁ : subcontext G D) (h₂ : subcontext D E) : subcontext G E :=
  fun x => submodal_trans (h₁ x) (h₂ x)

theorem subcontext_empty (G : context) : subcontext G empty := fun x => submodal_nil (G x)

theorem subcontext_extend (h₁ : submodal A B) (h₂ : subcontext G D) : subcontext (extend A G) (extend B D)
  | 0 => h₁
  | x + 1 => h₂ x

theorem subcontext_join (h₁ : subcontext G G') (h₂ : subcontext D D') : subcontext (join G D) (join G' D') :=
  fun x => submodal_app (h₁ x) (h₂ x)

theorem subcontext_comm (G D : context) : subcontext (join G D) (join D G) := fun x => submodal_comm (G x) (D x)

theorem subcontext_left (G D : context) : subcontext (join G D) G := fun x => submodal_app_l (submodal_refl (G x))

theorem subcontext_right (G D : context) : subcontext (join G D) D := fun x => submodal_app_r (submodal_refl (D x))

theorem join_assoc (G D E : context) : join (join G D) E = join G (join D E) := funext fun _ => app_assoc ..

theorem join_empty (G : context) : join G empty = G := funext fun _ => app_nil _

theorem subcontext_left_comm (G D E : context) : subcontext (join G (join D E)) (join D (join G E)) := by
  rewrite [← join_assoc, ← join_assoc]
  exact subcontext_join (subcontext_comm G D) (subcontext_refl E)

theorem joins_ext {G D : Nat → context} {n : Nat} (h : ∀ i, i < n → G i = D i) : joins n G = joins n D := by
  induction n with
  | zero => rfl
  | succ n ih =>
    show join (joins n G) (G n) = join (joins n D) (D n)
    rw [ih fun i hi => h i (Nat.lt_succ_of_lt hi), h n (Nat.le_refl _)]

theorem joins_split (n m : Nat) (G : Nat → context) :
    joins (n + m) G = join (joins n G) (joins m fun i => G (n + i)) := by
  induction m with
  | zero => exact (join_empty _).symm
  | succ m ih => exact (congrArg (join · (G (n + m))) ih).trans (join_assoc ..)

theorem joins_first (n : Nat) (G : Nat → context) : joins (n + 1) G = join (G 0) (joins n fun i => G (i + 1)) := by
  induction n with
  | zero => exact (join_empty (G 0)).symm
  | succ n ih => exact (congrArg (join · (G (n + 1))) ih).trans (join_assoc ..)

theorem joins_longer {n m : Nat} (G : Nat → context) (h : n ≤ m) : subcontext (joins m G) (joins n G) := by
  obtain ⟨k, rfl⟩ := Nat.le.dest h
  rewrite [joins_split]
  exact subcontext_left _ _

theorem joins_empty : ∀ n, joins n (fun _ => empty) = empty
  | 0 => rfl
  | n + 1 => (join_empty _).trans (joins_empty n)

end Dlpcf
