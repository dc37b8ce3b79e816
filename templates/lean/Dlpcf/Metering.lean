import Dlpcf.Arith.Basic
import Dlpcf.Feeding
/-!
The derived rules for a function that an invariant knows by its figures alone.

Such a function has the type `f x` on any number `x`, and a use on `x` adds `d x`, some powers
of `x`, to its meter. Whoever gives the function is billed for the meter at the end, at a rate
for each power.
-/
set_option autoImplicit false
set_option simprocs false
namespace Dlpcf

/-! ## Bills -/

/-- Each rate, times the amount at its position in `usage`. -/
abbrev charged : List tally → tally → tally
  | [], _ => Zero
  | rate :: rates, usage => both (times rate (first usage)) (charged rates (second usage))

abbrev quotient (n : Nat) : tally → tally
  | Zero => Zero
  | Once => Amount (1 / n)
  | Amount m => Amount (m / n)
  | ByMember f => ByMember fun j => f j / n
  | Pair a b => Pair (quotient n a) (quotient n b)
  | Any f => Any fun p j => f p j / n

/-- The rates are fractions over `per`. -/
abbrev bill (rates : List tally) : tally → tally → tally
  | Once, usage => charged rates usage
  | per, usage => quotient (amount per) (charged rates usage)

variable {a b c : tally}

theorem read_quotient (n : Nat) (t : tally) : ∀ p j, read (quotient n t) p j = read t p j / n := by
  have none : 0 = 0 / n := (Arith.div_of_zero n).symm
  have z : pointwise (fun x _ => x / n) Zero Zero Zero := pointwise_zero none.symm
  show pointwise (fun x _ => x / n) (quotient n t) t Zero
  induction t with
  | Zero => exact z
  | Pair _ _ ih₁ ih₂ => exact pointwise_node (fun _ => none) ih₁ ih₂
  | Any f => exact fun p j => (read_any _ p j).trans (congrArg (· / n) (read_any f p j).symm)
  | _ => exact pointwise_node (fun _ => rfl) z z

theorem charged_adds (rates : List tally) (h : adds a b c) : adds (charged rates a) (charged rates b) (charged rates c) := by
  induction rates generalizing a b c with
  | nil => exact adds_both Zero Zero
  | cons rate rates ih =>
    intro p j
    have here : (amount (first a) + amount (first b)) * read rate p j ≤ amount (first c) * read rate p j :=
      Nat.mul_le_mul_right _ (h [false] 0)
    have later := ih (a := second a) (b := second b) (c := second c) (fun p => h (true :: p)) p j
    show read (both _ _) p j + read (both _ _) p j ≤ read (both _ _) p j
    rewrite [read_both, read_both, read_both, read_times, read_times, read_times]
    rewrite [Nat.add_mul] at here
    exact le2 here later 0 (by simp only [ac])

theorem quotient_adds (n : Nat) (h : adds a b c) : adds (quotient n a) (quotient n b) (quotient n c) := by
  intro p j
  rewrite [read_quotient, read_quotient, read_quotient]
  rcases Nat.eq_zero_or_pos n with rfl | pos
  · rewrite [Nat.div_zero, Nat.div_zero]
    exact Nat.zero_le _
  · rewrite [← Arith.div_whole pos]
    exact Arith.div_monotone n (Nat.le_trans (Nat.add_le_add_right (Arith.whole_le _ n) _) (h p j))

theorem bill_adds (rates : List tally) (per : tally) (h : adds a b c) :
    adds (bill rates per a) (bill rates per b) (bill rates per c) := by
  cases per with
  | Once => exact charged_adds rates h
  | _ => exact quotient_adds _ (charged_adds rates h)

/-! ## Metered functions -/

def metered (f : Nat → ty) (d : Nat → tally) (s : ty) (detail : tally) : Prop := ∃ x, s = f x ∧ detail = d x

theorem use_metered {f d} (x : Nat) : supplies (Priced (metered f d)) [] (f x) (d x) Zero :=
  ⟨empty, ⟨x, rfl, rfl⟩, covered_empty [] _⟩

/-- An offer serves as a metered function if the bill for each use covers what that use spends. -/
theorem feed_metered {o f d} {c : Nat → cost} {inner m r stack m' r'} (rates : List tally) (per : tally)
    (serve : ∀ x, judge [o] [] (Var 0) (f x) (c x))
    (covers : ∀ x, fits (first (c x).on_env) (bill rates per (Pair Once (d x))) True) :
    feeds inner (second m) r stack m' r' →
    feeds (Priced (metered f d) :: inner) m r (o :: stack) (Pair (bill rates per (first m)) m') r' :=
  feed_offer fun A hA => by
    generalize first m = usage at hA
    induction hA with
    | bought_nil => exact ⟨[], bought_nil, submodal_nil _⟩
    | bought_cons offered _ pays ih =>
      obtain ⟨x, rfl, rfl⟩ := offered
      obtain ⟨B, hB, sub⟩ := ih
      obtain ⟨G, _, ht, hG, -⟩ := serve x
      cases ht with
      | typed_V one =>
        exact ⟨G 0 ++ B, bought_app (bought_below hG.1 (fits_below (covers x)).1) hB (bill_adds rates per pays),
          submodal_app one sub⟩

end Dlpcf
