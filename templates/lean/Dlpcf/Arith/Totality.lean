import Dlpcf.Arith.Statement
import Dlpcf.Arith.Calls
import Dlpcf.Arith.Lexicographic
/-!
A group of equations has a solution in total functions, if each call within it lowers a
lexicographic measure. The functions of the group are numbered from 0; earlier ones follow.
-/
set_option autoImplicit false
namespace Dlpcf.Arith
noncomputable section

def SomeFunctions (outer : Functions) : List Definition → (Functions → Prop) → Prop
  | [], P => P outer
  | d :: rest, P => ∃ f : Nary d.arity, SomeFunctions outer rest fun fs => P (push (spread d.arity f) fs)

def Total (spare : Nat) (groups : List (List Definition)) (group : List Definition) : Prop :=
  Under spare groups fun outer => SomeFunctions outer group fun fs => Solves fs group 0

/-! ## The check -/

/-- A component `m` of the measure has a term for each function, over the `n` earlier functions. -/
def before (n caller : Nat) (s : Site) (m : List Term) : Term :=
  rename (fun f => f + n) (fun i => i + s.depth) (listed (.num 0) m caller)

def after (n : Nat) (s : Site) (m : List Term) : Term := fill s.arguments (behind n (listed (.num 0) m s.callee))

def lowers (earlier : List Definition) (n caller : Nat) (s : Site) : List (List Term) → List Witness → List Cond → Bool
  | [], _, _ | _ :: _, [], _ => false
  | m :: _, [w], given => proves (equationOf earlier n) given ⟨.less, after n s m, before n caller s m⟩ w []
  | m :: ms, w :: next :: ws, given =>
    proves (equationOf earlier n) given ⟨.atMost, after n s m, before n caller s m⟩ w [] &&
      lowers earlier n caller s ms (next :: ws) (given ++ [Cond.mk .atMost (before n caller s m) (after n s m)])

/-- `proofs` has a list of witnesses for each call within the group. -/
def allLower (earlier group : List Definition) (ms : List (List Term)) (caller : Nat) :
    List Site → (Nat → List Witness) → Bool
  | [], _ => true
  | s :: rest, proofs =>
    (definitionAt group s.callee).casesOn (allLower earlier group ms caller rest proofs) fun d =>
      Nat.beq s.arguments.length d.arity && lowers earlier group.length caller s ms (proofs 0) s.known &&
        allLower earlier group ms caller rest fun i => proofs (i + 1)

def terminates (earlier group : List Definition) (ms : List (List Term)) (proofs : List (List (List Witness))) :
    List Definition → Nat → Bool
  | [], _ => true
  | d :: ds, caller =>
    allLower earlier group ms caller (sites d.body 0 []) (listed [] (listed [] proofs caller)) &&
      terminates earlier group ms proofs ds (caller + 1)

/-! ## From a function on lists to the functions of a group -/

def gather : (n : Nat) → (List Nat → Nat) → Nary n
  | 0, h => h []
  | n + 1, h => fun x => gather n fun args => h (x :: args)

def install (outer : Functions) : List Definition → Functions → Functions
  | [], _ => outer
  | d :: rest, h => push (spread d.arity (gather d.arity (h 0))) (install outer rest fun f => h (f + 1))

variable {outer : Functions} {earlier group : List Definition}

theorem someFunctions_intro : (group : List Definition) → (h : Functions) → (P : Functions → Prop) →
    P (install outer group h) → SomeFunctions outer group P
  | [], _, _, holds => holds
  | d :: rest, h, _, holds => ⟨gather d.arity (h 0), someFunctions_intro rest (fun f => h (f + 1)) _ holds⟩

theorem install_outer : (group : List Definition) → (h : Functions) → ∀ f, install outer group h (f + group.length) = outer f
  | [], _, _ => rfl
  | _ :: rest, _, f => install_outer rest _ f

theorem spread_gather : (args : List Nat) → (h : List Nat → Nat) → spread args.length (gather args.length h) args = h args
  | [], _ => rfl
  | x :: args, h => spread_gather args fun args => h (x :: args)

theorem install_own {d : Definition} {args : List Nat} (count : args.length = d.arity) {f : Nat}
    (found : definitionAt group f = some d) (h : Functions) : install outer group h f args = h f args := by
  induction group generalizing f h with
  | nil => cases found
  | cons e rest ih =>
    cases f with
    | succ f => exact ih (f := f) found _
    | zero =>
      cases found
      show spread d.arity (gather d.arity (h 0)) args = _
      rw [← count, spread_gather]

theorem install_other {f : Nat} (missing : definitionAt group f = none) (h h' : Functions) :
    install outer group h f = install outer group h' f := by
  induction group generalizing f h h' with
  | nil => rfl
  | cons e rest ih =>
    cases f with
    | succ f => exact ih (f := f) missing _ _
    | zero => cases missing

/-! ## Soundness -/

abbrev Point := Nat × List Nat

def withGroup (outer : Functions) (group : List Definition) (h : Point → Nat) : Functions :=
  install outer group fun f args => h (f, args)

def size (outer : Functions) (m : List Term) (x : Point) : Nat := eval outer (listed 0 x.2) (listed (.num 0) m x.1)

theorem lowers_sound (model : Models outer earlier 0) {fs : Functions} {n caller : Nat} {s : Site} {xs : Values}
    {params : List Nat} (shifted : ∀ f, fs (f + n) = outer f) (placed : ∀ i, xs (i + s.depth) = listed 0 params i)
    {ms : List (List Term)} {ws : List Witness} {given : List Cond}
    (h : lowers earlier n caller s ms ws given = true) (all : All (Holds fs xs) given) :
    Below (s.callee, s.arguments.map (eval fs xs)) (caller, params) (ms.map (size outer)) := by
  induction ms generalizing ws given with
  | nil => exact absurd h Bool.false_ne_true
  | cons m ms ih =>
    have old : eval fs xs (before n caller s m) = size outer m (caller, params) := eval_rename shifted placed _
    have new : eval fs xs (after n s m) = size outer m (s.callee, s.arguments.map (eval fs xs)) :=
      (eval_fill ..).trans (eval_behind shifted _)
    have shows (r : Rel) {w : Witness} (h : proves (equationOf earlier n) given ⟨r, after n s m, before n caller s m⟩ w [] = true) :
        relate r (size outer m (s.callee, s.arguments.map (eval fs xs))) (size outer m (caller, params)) := by
      rewrite [← old, ← new]
      exact proves_sound (proved := []) (equationOf_true model shifted) trivial h all
    rcases ws with _ | ⟨w, _ | ⟨next, ws⟩⟩
    · exact absurd h Bool.false_ne_true
    · exact .inl (shows .less h)
    rcases Nat.eq_or_lt_of_le (shows .atMost (both h).1) with level | less
    · exact .inr ⟨level, ih (both h).2 (all_append all ⟨holds_of old new (Nat.le_of_eq level.symm), trivial⟩)⟩
    · exact .inl less

theorem allLower_sound (model : Models outer earlier 0) {ms : List (List Term)} {h h' : Point → Nat} {caller : Nat}
    {params : List Nat} (agree : ∀ y, Below y (caller, params) (ms.map (size outer)) → h y = h' y)
    {ss : List Site} {proofs : Nat → List Witness} (checked : allLower earlier group ms caller ss proofs = true) :
    All (AgreeAt (withGroup outer group h) (withGroup outer group h') (listed 0 params)) ss := by
  induction ss generalizing proofs with
  | nil => exact trivial
  | cons s rest ih =>
    change Option.casesOn (motive := fun _ => Bool) (definitionAt group s.callee) _ _ = true at checked
    cases found : definitionAt group s.callee with
    | none =>
      rewrite [found] at checked
      exact ⟨fun _ _ _ => congrFun (install_other found ..) _, ih checked⟩
    | some d =>
      rewrite [found] at checked
      refine ⟨fun xs placed given => ?_, ih (both checked).2⟩
      obtain ⟨count, lower⟩ := both (both checked).1
      have count := (map_length (eval (withGroup outer group h) xs) _).trans (Nat.eq_of_beq_eq_true count)
      refine (install_own count found _).trans (Eq.trans (agree _ ?_) (install_own count found fun f args => h' (f, args)).symm)
      exact lowers_sound model (install_outer group _) placed lower given

theorem terminates_each {ms : List (List Term)} {proofs : List (List (List Witness))} {ds : List Definition}
    {caller f : Nat} {d : Definition} (h : terminates earlier group ms proofs ds caller = true)
    (found : definitionAt ds f = some d) : ∃ ws, allLower earlier group ms (caller + f) (sites d.body 0 []) ws = true := by
  induction ds generalizing caller f with
  | nil => cases found
  | cons e ds ih =>
    cases f with
    | zero => cases found; exact ⟨_, (both h).1⟩
    | succ f => exact (Nat.add_right_comm caller 1 f ▸ ih (f := f) (both h).2 found :)

/-- One unfolding of the equations, with `h` for the calls within the group. -/
def unfolded (outer : Functions) (group : List Definition) (h : Point → Nat) (x : Point) : Nat :=
  (definitionAt group x.1).casesOn 0 fun d => eval (withGroup outer group h) (listed 0 x.2) d.body

theorem total_sound {groups : List (List Definition)} {ms : List (List Term)} {proofs : List (List (List Witness))}
    (checked : terminates (together groups) group ms proofs group 0 = true) (spare : Nat) :
    Total spare groups group := by
  refine under_intro fun outer model => ?_
  have descends : Descends (ms.map (size outer)) (unfolded outer group) := by
    intro h h' x agree
    unfold unfolded
    cases found : definitionAt group x.1 with
    | none => rfl
    | some d =>
      obtain ⟨ws, lower⟩ := terminates_each checked found
      rewrite [Nat.zero_add] at lower
      exact sites_agree (d := 0) (cs := []) (fun _ => rfl) trivial (allLower_sound model (params := x.2) agree lower)
  have fixed := solution_solves _ descends
  generalize solution (ms.map (size outer)) (unfolded outer group) = h at fixed
  refine someFunctions_intro group (fun f args => h (f, args)) _ ((solves_iff ..).2 fun f d found => ?_)
  refine forArguments_intro _ fun args count => ?_
  rewrite [Nat.zero_add, install_own count found, fixed]
  show Option.casesOn (motive := fun _ => Nat) (definitionAt group f) _ _ = _
  rewrite [found]
  rfl

end
end Dlpcf.Arith
