import Dlpcf.Strict.Signs
/-!
The rules for comparisons with a pivot. A list is measured by how many of its elements pass one, so two
filters whose tests exclude each other keep at most the list between them.
-/
set_option autoImplicit false
namespace Dlpcf

/-! ## Measures -/

def pivot_answer (op : primitive) (c : Ordering) : Nat :=
  match holds op c with
  | some true => 1
  | _ => 0

/-- 1 if `v op pivot`, and else 0. -/
def pivot_test (op : primitive) (pivot v : value) : Nat := pivot_answer op (order v pivot)

def pivot_count {A : Type} (of_A : A → value) (op : primitive) (pivot : value) : List A → Nat
  | [] => 0
  | x :: rest => pivot_count of_A op pivot rest + pivot_test op pivot (of_A x)

def pivot_total (f : primitive → Nat) (op : primitive) : List primitive → Nat
  | [] => f op
  | next :: rest => f op + pivot_total f next rest

/-- No two of these comparisons hold together. -/
def pivot_apart (op : primitive) (others : List primitive) : Bool :=
  [Ordering.lt, .eq, .gt].all fun c => Nat.ble (pivot_total (pivot_answer · c) op others) 1

/-- The comparison that holds with its operands swapped. -/
def pivot_mirror : primitive → primitive
  | Less => Greater
  | Greater => Less
  | AtMost => AtLeast
  | AtLeast => AtMost
  | op => op

/-! ## The order is antisymmetric -/

mutual
theorem order_swapped : ∀ v w : value, order w v = (order v w).swap
  | Integer x, Integer y => (Int.compare_swap x y).symm
  | Integer _, Data _ _ | Data _ _, Integer _ => rfl
  | Data tag vs, Data tag' ws => by
    rw [order, order, Ordering.swap_then, Nat.compare_swap, order_fields_swapped vs ws]
termination_by structural v => v

theorem order_fields_swapped : ∀ vs ws : List value, order_fields ws vs = (order_fields vs ws).swap
  | [], [] | [], _ :: _ | _ :: _, [] => rfl
  | v :: vs, w :: ws => by
    rw [order_fields, order_fields, Ordering.swap_then, order_swapped v w, order_fields_swapped vs ws]
termination_by structural vs => vs
end

/-! ## Facts -/

theorem rule_itself {P : Prop} (op : primitive) (v : value) (h : pivot_test op v v = pivot_answer op .eq → P) : P :=
  h (congrArg (pivot_answer op) (Ordering.eq_eq_of_eq_swap (order_swapped v v)))

theorem rule_apart_one {P : Prop} (op : primitive) (others : List primitive) (pivot v : value)
    (apart : pivot_apart op others = true) (h : pivot_total (pivot_test · pivot v) op others ≤ 1 → P) : P :=
  h (Nat.le_of_ble_eq_true (List.all_eq_true.1 apart (order v pivot) (by cases order v pivot <;> decide)))

theorem pivot_total_add (f g : primitive → Nat) (op : primitive) (others : List primitive) :
    pivot_total (fun op => f op + g op) op others = pivot_total f op others + pivot_total g op others := by
  induction others generalizing op with
  | nil => rfl
  | cons next rest ih => exact (congrArg _ (ih next)).trans (Nat.add_add_add_comm ..)

theorem rule_apart {P : Prop} {A : Type} (of_A : A → value) (op : primitive) (others : List primitive) (pivot : value)
    (l : List A) (apart : pivot_apart op others = true)
    (h : pivot_total (pivot_count of_A · pivot l) op others ≤ len l → P) : P := by
  apply h
  clear h
  induction l with
  | nil =>
    clear apart
    induction others generalizing op with
    | nil => exact Nat.le_refl 0
    | cons next rest ih => exact Nat.add_le_add (Nat.le_refl 0) (ih next)
  | cons x rest ih =>
    exact Nat.le_trans (Nat.le_of_eq (pivot_total_add (pivot_count of_A · pivot rest) (pivot_test · pivot (of_A x)) ..))
      (rule_apart_one op others pivot (of_A x) apart (Nat.add_le_add ih))

/-! ## Transitions -/

variable {base : List frame} {returned : outcome → usage → Prop} {raised : usage → Prop}
  {past : List usage} {steps ticks : Nat} {calls : List Nat} {env : List closure} {stack : List frame}

local notation "before" op:max v:max w:max =>
  goes base returned raised (Config (Const v) env (KRight op (Const w) :: stack)) past steps ticks calls
local notation "after" yes:max =>
  goes base returned raised (Config (Const (truth yes)) List.nil stack) past (steps + 1) ticks calls

theorem rule_pivot_right (op : primitive) {v pivot : value} (h : is_comparison op = true)
    (yes : pivot_test op pivot v = 1 → after true) (no : pivot_test op pivot v = 0 → after false) :
    before op v pivot := by
  unfold pivot_test pivot_answer at yes no
  match answer : holds op (order v pivot) with
  | some true => exact goes_computing (compute_comparison answer) (yes (by rw [answer]))
  | some false => exact goes_computing (compute_comparison answer) (no (by rw [answer]))
  | none => cases op <;> cases h <;> cases answer

theorem rule_pivot_left (op : primitive) {v pivot : value} (h : is_comparison op = true)
    (yes : pivot_test (pivot_mirror op) pivot v = 1 → after true)
    (no : pivot_test (pivot_mirror op) pivot v = 0 → after false) : before op pivot v := by
  have same : pivot_test (pivot_mirror op) pivot v = pivot_test op v pivot := by
    unfold pivot_test
    rw [order_swapped v pivot]
    cases op <;> cases order v pivot <;> rfl
  exact rule_pivot_right op h (same ▸ yes) (same ▸ no)

end Dlpcf
