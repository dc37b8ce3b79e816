(** PCF and the Krivine machine that runs it.

    The last theorem of a certificate is stated with [evaluates], at the end of this file.
    It mentions no type and no derivation. *)

Local Open Scope list_scope.
Local Notation "[ ]" := nil (format "[ ]") : list_scope.

(** Member [n] of a list, counted from 0. *)
Fixpoint nth_error {A} (l : list A) (n : nat) {struct n} : option A :=
  match n, l with
  | 0, x :: _ => Some x
  | S n, _ :: l => nth_error l n
  | _, _ => None
  end.

(** * Terms *)

(** A variable is a de Bruijn index: [Var 0] is bound by the nearest [Lam] or [Fix]. *)
Inductive term : Type :=
| Var (x : nat)
| Num (n : nat)
| Succ (t : term)
| Pred (t : term)
| Lam (t : term)
| App (t u : term)
| Ifz (t u v : term)
| Fix (t : term).

Fixpoint size (t : term) : nat :=
  match t with
  | Var _ | Num _ => 1
  | Succ t | Pred t => 2 + size t
  | Lam t | Fix t => 1 + size t
  | App t u => 1 + size t + size u
  | Ifz t u v => 1 + size t + size u + size v
  end.

(** * The machine *)

(** A term, with a closure for each of its free variables. *)
Inductive closure : Type := Closure (t : term) (env : list closure).

(** What waits on the stack. *)
Inductive frame : Type :=
| KArg (c : closure)
| KSucc
| KPred
| KIfz (u v : term) (env : list closure).

Inductive config : Type := Config (t : term) (env : list closure) (stack : list frame).

(** One transition, if there is one. *)
Definition step (c : config) : option config :=
  let (t, env, stack) := c in
  match t, stack with
  | App t u, _ => Some (Config t env (KArg (Closure u env) :: stack))
  | Lam t, KArg c :: stack => Some (Config t (c :: env) stack)
  | Var x, _ =>
      match nth_error env x with
      | Some (Closure t env) => Some (Config t env stack)
      | None => None
      end
  | Ifz t u v, _ => Some (Config t env (KIfz u v env :: stack))
  | Fix t, _ => Some (Config t (Closure (Fix t) env :: env) stack)
  | Succ t, _ => Some (Config t env (KSucc :: stack))
  | Pred t, _ => Some (Config t env (KPred :: stack))
  | Num n, KSucc :: stack => Some (Config (Num (n + 1)) env stack)
  | Num n, KPred :: stack => Some (Config (Num (n - 1)) env stack)
  | Num 0, KIfz u _ env :: stack => Some (Config u env stack)
  | Num (S _), KIfz _ v env :: stack => Some (Config v env stack)
  | _, _ => None
  end.

(** How many variable lookups the next transition makes. *)
Definition looks_up (c : config) : nat :=
  match c with
  | Config (Var _) _ _ => 1
  | _ => 0
  end.

(** [runs c value steps lookups]: from [c] the machine reaches the numeral [value] and the empty
    stack in [steps] transitions, of which [lookups] look up a variable. *)
Inductive runs : config -> nat -> nat -> nat -> Prop :=
| runs_done n env : runs (Config (Num n) env []) n 0 0
| runs_step c c' n steps lookups :
    step c = Some c' -> runs c' n steps lookups -> runs c n (1 + steps) (looks_up c + lookups).

(** * What a certificate says *)

(** The machine takes [t] to a numeral between [low] and [high], with at most [bound] variable
    lookups and at most [size t * (bound + 1)] steps. *)
Definition evaluates (t : term) (low high bound : nat) : Prop :=
  exists value steps lookups,
    runs (Config t [] []) value steps lookups /\
    low <= value <= high /\
    lookups <= bound /\
    steps <= size t * (bound + 1).
