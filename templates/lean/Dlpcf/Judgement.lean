import Dlpcf.Structural
import Dlpcf.TallyFacts
/-!
The judgement in which certificates are written, defined from the paper's.

`judge env stack t r c` abbreviates `G ⊢W t : A1 ⊸ ... ⊸ An ⊸ r`, leaving the modal types of `G`
and `A1`, ..., `An` unnamed. Each variable, and each argument on the stack, has an offer: the types
at which it may be used, each at a price. The judgement holds when the paper's does for some modal
types, made of offered types, whose prices add up to at most the cost `c`.
-/
set_option autoImplicit false
set_option simprocs false
namespace Dlpcf

/-! ## Offers -/

/-- One type, any number of times; the members of a family, counted one by one; or the types that
a relation gives a price. -/
inductive offer : Type
  | Only (s : ty)
  | Members (member : Nat → ty)
  | Priced (price : ty → tally → Prop)
export offer (Only Members Priced)

def offers (o : offer) (s : ty) (detail : tally) : Prop :=
  match o with
  | Only s' => s = s'
  | Members f => ∃ k, s = f k ∧ 1 ≤ amount_at detail k
  | Priced price => price s detail

/-- `bought o A usage`: `o` offers each member of `A`, and `usage` pays for them all. -/
inductive bought (o : offer) : modal → tally → Prop
  | bought_nil {usage} : bought o [] usage
  | bought_cons {s detail A rest usage} :
    offers o s detail → bought o A rest → adds (Pair Once detail) rest usage → bought o (s :: A) usage
export bought (bought_nil bought_cons)

/-- The same for a whole context. A variable with no offer has no member. -/
def covered : List offer → context → tally → Prop
  | [], G, _ => ∀ x, G x = []
  | o :: env, G, m => bought o (G 0) (first m) ∧ covered env (fun x => G (x + 1)) (second m)

/-! ## The judgement -/

/-- `A 0 ⊸ ... ⊸ A (n - 1) ⊸ r`. -/
def arrows : Nat → context → ty → ty
  | 0, _, r => r
  | n + 1, A, r => arrow (A 0) (arrows n (fun x => A (x + 1)) r)

/-- It is an inductive proposition so that Lean never looks inside to compare two judgements. -/
inductive judge (env stack : List offer) (t : term) (r : ty) (c : cost) : Prop
  | intro (G A : context) :
    typed G (amount c.on_weight) t (arrows stack.length A r) →
    covered env G c.on_env → covered stack A c.on_stack → judge env stack t r c

/-! ## Adding up prices -/

variable {o : offer} {A B : modal} {u v w m m' : tally} {env : List offer} {G D : context} {s : ty}

theorem bought_below (h : bought o A u) (le : below u v) : bought o A v := by
  cases h with
  | bought_nil => exact bought_nil
  | bought_cons hs hA pays => exact bought_cons hs hA (adds_below pays le)

theorem bought_one {detail} (h : offers o s detail) : bought o [s] (Pair Once detail) :=
  bought_cons h bought_nil (adds_both _ Zero)

theorem bought_app (hA : bought o A u) (hB : bought o B v) (pays : adds u v w) : bought o (A ++ B) w := by
  induction hA generalizing w with
  | bought_nil => exact bought_below hB (adds_right pays)
  | bought_cons hs _ paid ih =>
    exact bought_cons hs (ih (adds_both _ v)) fun p j => le2 (paid p j) (pays p j) 0 (by simp only [read_both, ac])

theorem bought_length (h : bought o A u) : A.length ≤ amount (first u) := by
  induction h with
  | bought_nil => exact Nat.zero_le _
  | bought_cons _ _ pays ih =>
    exact Nat.le_trans (Nat.le_of_eq (Nat.add_comm _ 1)) (Nat.le_trans (Nat.add_le_add_left ih 1) (pays [false] 0))

theorem bought_only (h : bought (Only s) A u) : A = family A.length fun _ => s := by
  induction h with
  | bought_nil => rfl
  | bought_cons hs _ _ ih => exact (congr (congrArg List.cons hs) ih).trans (family_first _ fun _ => s).symm

theorem submodal_shorter {n k : Nat} (f : Nat → ty) (h : n ≤ k) : submodal (family k f) (family n f) := by
  induction h with
  | refl => exact submodal_refl _
  | step _ ih => exact submodal_app_l ih

theorem submodal_only {n : Nat} (h : bought (Only s) A u) (le : A.length ≤ n) : submodal (family n fun _ => s) A :=
  submodal_trans (submodal_shorter _ le) (submodal_eq (bought_only h).symm)

theorem covered_empty : ∀ (env : List offer) (m : tally), covered env empty m
  | [], _ => fun _ => rfl
  | _ :: env, _ => ⟨bought_nil, covered_empty env _⟩

theorem covered_below (h : covered env G m) (le : below m m') : covered env G m' := by
  induction env generalizing G m m' with
  | nil => exact h
  | cons _ _ ih => exact ⟨bought_below h.1 (below_first le), ih h.2 (below_second le)⟩

theorem covered_add (hG : covered env G m) (hD : covered env D m') (pays : adds m m' w) :
    covered env (join G D) w := by
  induction env generalizing G D m m' w with
  | nil => exact fun x => (congrArg (· ++ D x) (hG x)).trans (hD x)
  | cons _ _ ih => exact ⟨bought_app hG.1 hD.1 fun p => pays (false :: p), ih hG.2 hD.2 fun p => pays (true :: p)⟩

theorem covered_join (hG : covered env G m) (hD : covered env D m') : covered env (join G D) (both m m') :=
  covered_add hG hD (adds_both m m')

/-! ## One variable -/

def single : Nat → modal → context
  | 0, A => extend A empty
  | x + 1, A => extend [] (single x A)

theorem single_here (A : modal) : ∀ x, single x A x = A
  | 0 => rfl
  | x + 1 => single_here A x

theorem single_app (A B : modal) : ∀ x y, single x (A ++ B) y = single x A y ++ single x B y
  | 0, 0 | 0, _ + 1 | _ + 1, 0 => rfl
  | x + 1, y + 1 => single_app A B x y

theorem typed_single {W : Nat} (x : Nat) : typed (single x [s]) W (Var x) s := typed_V (submodal_eq (single_here _ x))

abbrev offer_at (x : Nat) : List offer → offer
  | [] => Priced fun _ _ => False
  | o :: env =>
    match x with
    | 0 => o
    | x + 1 => offer_at x env

theorem covered_single {x : Nat} (h : bought (offer_at x env) A u) : covered env (single x A) (placed_at x u) := by
  induction env generalizing x with
  | nil =>
    cases h with
    | bought_cons never => cases x <;> exact False.elim never
    | bought_nil =>
      intro y
      induction x generalizing y with
      | zero => cases y <;> rfl
      | succ x ih => cases y; rfl; exact ih _
  | cons o env ih =>
    cases x with
    | zero => exact ⟨h, covered_empty env _⟩
    | succ x => exact ⟨bought_nil, ih h⟩

/-! ## Consequences -/

theorem arrows_subtype {r r' : ty} (n : Nat) (h : subcontext D G) (hr : subtype r r') :
    subtype (arrows n G r) (arrows n D r') := by
  induction n generalizing G D with
  | zero => exact hr
  | succ n ih => exact subtype_arrow_list (h 0) (ih fun x => h (x + 1))

/-- A context is its first modal type and the others. -/
theorem typed_split {W t} (h : typed G W t s) : typed (extend (G 0) fun x => G (x + 1)) W t s :=
  typed_weaken h (fun | 0 => submodal_refl _ | _ + 1 => submodal_refl _) (le_n W) (subtype_refl s)

theorem judge_below {stack t r c c'} (h : judge env stack t r c) (le : below (whole c) (whole c')) :
    judge env stack t r c' := by
  obtain ⟨G, A, ht, hG, hA⟩ := h
  exact ⟨G, A, typed_weaken ht (subcontext_refl G) (le [false] 0) (subtype_refl _),
    covered_below hG fun p => le (true :: false :: p), covered_below hA fun p => le (true :: true :: p)⟩

end Dlpcf
