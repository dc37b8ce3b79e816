import Dlpcf.Arith.Term
/-!
The calls that a term makes, each with what is known where it is made. The value of a term depends
on its functions only at the calls whose conditions hold.
-/
set_option autoImplicit false
namespace Dlpcf.Arith
noncomputable section

/-- `depth` counts the sums around the call. -/
structure Site where
  depth : Nat
  known : List Cond
  callee : Nat
  arguments : List Term

def sites (t : Term) : Nat → List Cond → List Site :=
  Term.rec (motive_1 := fun _ => Nat → List Cond → List Site) (motive_2 := fun _ => Nat → List Cond → List Site)
    (fun _ _ _ => [])
    (fun _ _ _ => [])
    (fun f l args d cs => ⟨d, cs, f, l⟩ :: args d cs)
    (fun _ _ _ a b d cs => a d cs ++ b d cs)
    (fun r s t _ _ a b yes no d cs =>
      a d cs ++ (b d cs ++ (yes d (cs ++ [Cond.mk r s t]) ++ no d (cs ++ [negate ⟨r, s, t⟩]))))
    (fun limit _ bound body d cs =>
      bound d cs ++ body (d + 1) (cs.map (onSides lift) ++ [Cond.mk .less (.var 0) (lift limit)]))
    (fun _ _ => []) (fun _ _ a rest d cs => a d cs ++ rest d cs) t

def AgreeAt (fs gs : Functions) (params : Values) (s : Site) : Prop :=
  ∀ xs, (∀ i, xs (i + s.depth) = params i) → All (Holds fs xs) s.known →
    fs s.callee (s.arguments.map (eval fs xs)) = gs s.callee (s.arguments.map (eval fs xs))

theorem sites_agree {fs gs : Functions} {params xs : Values} {t : Term} {d : Nat} {cs : List Cond}
    (placed : ∀ i, xs (i + d) = params i) (given : All (Holds fs xs) cs)
    (all : All (AgreeAt fs gs params) (sites t d cs)) : eval fs xs t = eval gs xs t := by
  induction t using Term.induct generalizing xs d cs with
  | num n => rfl
  | var i => rfl
  | call f args each =>
    rewrite [eval_call, eval_call]
    refine (all.1 xs placed given).trans (congrArg (gs f) ?_)
    have inner := all.2
    clear all
    induction args with
    | nil => rfl
    | cons a _ ih =>
      have inner := all_split (l := sites a d cs) inner
      exact congr_two List.cons (each.1 placed given inner.1) (ih each.2 inner.2)
  | bin o _ _ a b =>
    exact congr_two (operate o) (a placed given (all_split all).1) (b placed given (all_split all).2)
  | test r s t y n a b yes no =>
    obtain ⟨ha, all⟩ := all_split all
    obtain ⟨hb, all⟩ := all_split all
    refine Eq.trans ?_ (select_agree r (a placed given ha) (b placed given hb) rfl rfl)
    rcases select_spec fs xs r s t with ⟨holds, chosen⟩ | ⟨holds, chosen⟩
    · exact (chosen ..).trans
        ((yes placed (all_append (m := [_]) given ⟨holds, trivial⟩) (all_split all).1).trans (chosen ..).symm)
    · exact (chosen ..).trans
        ((no placed (all_append (m := [_]) given ⟨holds, trivial⟩) (all_split all).2).trans (chosen ..).symm)
  | sum limit _ bound body =>
    refine Eq.trans (sum_agree _ fun i less => ?_) (sums_agree (bound placed given (all_split all).1) fun _ => rfl)
    exact body (xs := push i xs) (d := d + 1) placed
      (all_append (m := [Cond.mk .less (.var 0) (lift limit)]) (all_hold_lift i given)
        ⟨by exact holds_of rfl (eval_lift i limit) less, trivial⟩) (all_split all).2

end
end Dlpcf.Arith
