import Dlpcf.Meta.Interpreter
/-! `interpret_runs`: what the interpreter finds is a run of the machine. -/
set_option autoImplicit false
set_option simprocs false
namespace Dlpcf.Meta.Interpreter

/-! ## Runs on a longer stack -/

theorem step_below {t t' env env' stack stack'} (below : List frame)
    (moves : step (Config t env stack) = some (Config t' env' stack')) :
    step (Config t env (stack ++ below)) = some (Config t' env' (stack' ++ below)) := by
  cases t with
  | Var x =>
    simp only [step] at moves ⊢
    split at moves <;> cases moves
    rfl
  | Num | Lam => obtain _ | ⟨_ | _ | _ | _, stack⟩ := stack <;> cases moves <;> rfl
  | _ => cases moves; rfl

/-- The outcome, if known, is that of the machine from `c`, after `w` earlier lookups. -/
def ends (c : config) (w : Nat) : outcome → Prop
  | .unknown => True
  | .done value total => ∃ steps lookups, runs c value steps lookups ∧ total = w + lookups

theorem ends_step {c c' w} (moves : step c = some c') : ∀ {o}, ends c' (w + looks_up c) o → ends c w o
  | .unknown, _ => trivial
  | .done _ _, ⟨_, _, run, total⟩ =>
    ⟨_, _, runs_step moves run, total.trans ((Nat.add_right_comm ..).trans (Nat.add_assoc ..))⟩

theorem ends_silent {c c' w o} (h : ends c' w o) (moves : step c = some c') (silent : looks_up c = 0) :
    ends c w o :=
  ends_step moves (by rewrite [silent]; exact h)

theorem ends_below {c n steps lookups below o} (run : runs c n steps lookups) :
    ∀ {t env stack w}, c = Config t env stack → (∀ env, ends (Config (Num n) env below) (w + lookups) o) →
      ends (Config t env (stack ++ below)) w o := by
  induction run with
  | runs_done => intro _ _ _ _ same after; cases same; exact after _
  | @runs_step _ c' _ _ _ moves _ ih =>
    intro t env stack w same after
    subst same
    obtain ⟨t', env', stack'⟩ := c'
    have count : looks_up (Config t env (stack ++ below)) = looks_up (Config t env stack) := by cases t <;> rfl
    refine ends_step (step_below below moves) (ih rfl fun env => ?_)
    rewrite [count, Nat.add_right_comm, Nat.add_assoc]
    exact after env

/-! ## What the interpreter's states stand for -/

/-- Each closure holds an outcome that is its own. -/
inductive spells : closures → List closure → Prop
  | nil : spells .nil []
  | cons {t env result rest env' rest'} :
    spells env env' → ends (Config t env' []) 0 result → spells rest rest' →
    spells (.cons t env result rest) (Closure t env' :: rest')

inductive waits : task → List closure → frame → Prop
  | succ {env} : waits .succ env KSucc
  | pred {env} : waits .pred env KPred
  | test {u v env} : waits (.test u v) env (KIfz u v env)

inductive stacks : frames → List frame → Prop
  | nil : stacks .nil []
  | arg {t env result rest env' rest'} :
    spells env env' → ends (Config t env' []) 0 result → stacks rest rest' →
    stacks (.arg t env result rest) (KArg (Closure t env') :: rest')
  | wait {job env stamp rest env' rest' top} :
    spells env env' → waits job env' top → stacks rest rest' → stacks (.wait job env stamp rest) (top :: rest')

/-- `f` evaluates `t` as the machine does. -/
def follows (t : term) (f : Nat → closures → frames → Nat → outcome) : Prop :=
  ∀ {n env stack w env' stack'}, spells env env' → stacks stack stack' →
    ends (Config t env' stack') w (f n env stack w)

structure faithful (next : machine) : Prop where
  eval : ∀ t, follows t (next (.eval t))
  resume : ∀ {job n env stack w env' stack' top any}, spells env env' → waits job env' top → stacks stack stack' →
    ends (Config (Num n) any (top :: stack')) w (next job n env stack w)

/-! ## Each part is faithful -/

section
variable {next : machine} (sound : faithful next)
include sound

theorem give_ends {n stack stack' w} (hs : stacks stack stack') (any : List closure) :
    ends (Config (Num n) any stack') w (give next n stack w) := by
  cases hs with
  | nil => exact ⟨0, 0, runs_done n any, rfl⟩
  | arg => exact trivial
  | wait he top rest => exact sound.resume he top rest

theorem consult_ends {t env env' result stack stack' w} (he : spells env env')
    (known : ends (Config t env' []) 0 result) (hs : stacks stack stack') :
    ends (Config t env' stack') w (consult next t env result stack w) := by
  have enter := sound.eval t (n := 0) (w := w) he hs
  cases result with
  | unknown => cases stack <;> exact enter
  | done n total =>
    obtain ⟨_, lookups, run, same⟩ := known
    cases same.trans (Nat.zero_add lookups)
    have reuse := ends_below run rfl (give_ends sound (w := w + total) hs)
    cases stack with
    | arg => exact enter
    | _ => exact reuse

theorem lookup_ends (share : Bool) (x : Nat) {n env env' stack stack' w} (he : spells env env')
    (hs : stacks stack stack') (here : config) (count : looks_up here = 1)
    (moves : ∀ t saved, nth_error env' x = some (Closure t saved) → step here = some (Config t saved stack')) :
    ends here w ((lookup share x).1 next n env stack w) := by
  induction x generalizing env env' with
  | zero =>
    cases he with
    | nil => cases share <;> exact trivial
    | cons saved known =>
      refine ends_step (moves _ _ rfl) ?_
      rewrite [count]
      cases share
      · exact sound.eval _ saved hs
      · exact consult_ends sound saved known hs
  | succ x ih =>
    cases he with
    | nil => exact trivial
    | cons _ _ rest => exact ih rest moves

theorem compile_follows (share : Bool) (t : term) : follows t ((compile share t).1 next) := by
  induction t with
  | Var x =>
    exact fun he hs => lookup_ends sound share x he hs _ rfl fun _ _ found => by simp only [step, found]
  | Num n => exact fun _ hs => give_ends sound hs _
  | Succ t ih => exact fun he hs => ends_silent (ih he (.wait .nil .succ hs)) rfl rfl
  | Pred t ih => exact fun he hs => ends_silent (ih he (.wait .nil .pred hs)) rfl rfl
  | Lam t ih =>
    intro _ _ _ _ _ _ he hs
    cases hs with
    | arg saved known rest => exact ends_silent (ih (.cons saved known he) rest) rfl rfl
    | _ => exact trivial
  | App t u ih => exact fun he hs => ends_silent (ih he (.arg he (sound.eval u he .nil) hs)) rfl rfl
  | Ifz t u v ih => exact fun he hs => ends_silent (ih he (.wait he .test hs)) rfl rfl
  | Fix t ih => exact fun he hs => ends_silent (ih (.cons (result := .unknown) he trivial he) hs) rfl rfl

theorem once_faithful (share : Bool) : faithful (once share next) := by
  refine ⟨compile_follows sound share, ?_⟩
  intro _ n _ _ _ _ _ _ _ he top hs
  cases top with
  | succ => exact ends_silent (give_ends sound hs _) rfl rfl
  | pred => exact ends_silent (give_ends sound hs _) rfl rfl
  | test => cases n <;> exact ends_silent (sound.eval _ he hs) rfl rfl
end

theorem eight_faithful {f : machine → machine} (h : ∀ {next}, faithful next → faithful (f next)) {next}
    (sound : faithful next) : faithful (eight f next) :=
  h (h (h (h (h (h (h (h sound)))))))

theorem forced_faithful {next : machine} (sound : faithful next) :
    faithful fun job n env stack w => force n fun n => force w (next job n env stack) := sound

theorem fuelled_faithful (share : Bool) : ∀ fuel, faithful (fuelled share fuel)
  | 0 => ⟨fun _ _ _ _ _ _ _ _ _ => trivial, fun _ _ _ => trivial⟩
  | fuel + 1 =>
    forced_faithful (eight_faithful (eight_faithful (once_faithful · share)) (fuelled_faithful share fuel))

theorem interpret_runs {share t fuel value lookups} (found : interpret share t fuel value lookups = true) :
    ∃ steps, runs (Config t [] []) value steps lookups := by
  have sound := (fuelled_faithful share (fuel + 1)).eval t (n := 0) (w := 0) .nil .nil
  unfold interpret at found
  generalize fuelled share (fuel + 1) (.eval t) 0 .nil .nil 0 = result at sound found
  cases result with
  | unknown => cases found
  | done n w =>
    obtain ⟨steps, _, run, total⟩ := sound
    obtain ⟨same_value, same_lookups⟩ := Eq.mp (Bool.and_eq_true ..) found
    rewrite [← Nat.eq_of_beq_eq_true same_value, ← Nat.eq_of_beq_eq_true same_lookups, total, Nat.zero_add]
    exact ⟨steps, run⟩

end Dlpcf.Meta.Interpreter
