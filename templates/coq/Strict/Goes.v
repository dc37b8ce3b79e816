(** The judgement of derivations by value, and its rules for control: runs, calls and returns.

    A derivation follows the machine on unknown arguments. It keeps what has been spent in two parts,
    the callees' costs and its own, so that at the end of a path their sum computes to the very term
    of a side condition. *)

From Dlpcf Require Import Numbers Linear.
From Dlpcf Require Export Strict.Executes.
Local Open Scope list_scope.

(** * The judgement *)

(** What a function hands back: data, or a [Lam] with its environment. *)
Inductive outcome : Type := Value (v : value) | Abstraction (body : term) (env : list closure).

Definition back (o : outcome) (_env : list closure) (stack : list frame) : config :=
  match o with Value v => Config (Const v) _env stack | Abstraction body env => Config (Lam body) env stack end.

Definition data (v : value) : closure := Closure (Const v) nil.
Definition recursive (t : term) (env : list closure) : list closure := Closure t env :: env.

Fixpoint occurrences (k : nat) (calls : list nat) : nat :=
  match calls with nil => 0 | name :: rest => (if Nat.eqb name k then 1 else 0) + occurrences k rest end.

(** The sum of [first] and the costs before it, which are listed newest first. *)
Fixpoint added (past : list usage) (first : nat) (r : quantity) : nat :=
  match past with nil => first | c :: past => added past (c r) r + first end.

Definition so_far (past : list usage) (steps ticks : nat) (calls : list nat) : usage :=
  fun r => added past (match r with Steps => steps | Ticks => ticks | Calls k => occurrences k calls end) r.

Definition leads (c last : config) (spent : usage) : Prop := forall r, reaches (model r) c last (spent r).

(** From [c], after the costs that follow it, the machine hands an outcome to [base] or raises. *)
Definition goes (base : list frame) (returned : outcome -> usage -> Prop) (raised : usage -> Prop)
    (c : config) (past : list usage) (steps ticks : nat) (calls : list nat) : Prop :=
  exists last more spent,
    leads c last more /\ (forall r, spent r = so_far past steps ticks calls r + more r) /\
    ((exists o env, last = back o env base /\ returned o spent) \/
     (exists env stack, last = Config Raise env stack /\ raised spent)).

(** The contract of a piece of code, on any stack. *)
Definition computes (t : term) (env : list closure) (returned : outcome -> usage -> Prop) (raised : usage -> Prop) :=
  forall _stack, goes _stack returned raised (Config t env _stack) nil 0 0 nil.

(** * Transitions that cost only a step *)

Definition silent (c : config) : option config :=
  match c with
  | Config (Tick _ _ | Spend | Given (Some _) _) _ (KArg _ :: _) | Config (Tick _ _) _ _ => None
  | _ => step c
  end.

Fixpoint advance (n : nat) (c : config) : option config :=
  match n with 0 => Some c | S n => match silent c with Some c => advance n c | None => None end end.

Lemma silent_step c c' : silent c = Some c' -> step c = Some c' /\ ticked c = 0 /\ forall k, called k c = 0.
Proof.
  destruct c as [t env stack].
  destruct t as [| | | | | | | | | | | | | |[name|] f|]; try (intros H; repeat split; exact H); try discriminate;
    destruct stack as [|[] stack]; try discriminate; intros H; repeat split; exact H.
Qed.

Lemma reaches_on m a b x : reaches m a b x -> forall c y, reaches m b c y -> reaches m a c (x + y).
Proof.
  induction 1 as [|a a' b x Hstep _ IH]; intros last y H; [exact H|].
  rewrite <- add_assoc. exact (reaches_step _ _ _ _ _ Hstep (IH _ _ H)).
Qed.

Lemma added_first past n r : added past n r = added past 0 r + n.
Proof. destruct past; simpl; [|rewrite add_0_r]; reflexivity. Qed.

Lemma so_far_call c past steps ticks calls r :
  so_far (c :: past) steps ticks calls r = so_far past steps ticks calls r + c r.
Proof.
  unfold so_far. simpl. generalize (match r with Steps => steps | Ticks => ticks | Calls k => occurrences k calls end).
  intros own. rewrite (added_first past own), (added_first past (c r)). arith.
Qed.

(** * Rules *)

Section Rules.
  Context {base : list frame} {returned : outcome -> usage -> Prop} {raised : usage -> Prop}.
  Local Notation goes := (goes base returned raised).

  Lemma goes_on c c' first past steps ticks calls past' steps' ticks' calls' :
    leads c c' first ->
    (forall r, so_far past' steps' ticks' calls' r = so_far past steps ticks calls r + first r) ->
    goes c' past' steps' ticks' calls' -> goes c past steps ticks calls.
  Proof.
    intros Hfirst Hsum (last & more & spent & Hmore & Hspent & Hend).
    exists last, (fun r => first r + more r), spent. split; [|split; [|exact Hend]]; intros r.
    - exact (reaches_on _ _ _ _ (Hfirst r) _ _ (Hmore r)).
    - rewrite Hspent, Hsum. symmetry. apply add_assoc.
  Qed.

  Lemma goes_step c c' past steps ticks calls ticks' calls' :
    step c = Some c' -> ticks' = ticks + ticked c -> (forall k, occurrences k calls' = called k c + occurrences k calls) ->
    goes c' past (S steps) ticks' calls' -> goes c past steps ticks calls.
  Proof.
    intros Hstep -> Hcalls. apply (goes_on _ _ (fun r => model r c + 0)); intros r.
    - exact (reaches_step _ _ _ _ _ Hstep (reaches_here _ _)).
    - unfold so_far. rewrite added_first. symmetry. rewrite added_first. generalize (added past 0 r). intros before.
      destruct r as [| |k]; cbn [model]; [unfold one_step|generalize (ticked c); intros n|rewrite Hcalls];
        try generalize (called k c) (occurrences k calls); intros; arith.
  Qed.

  Context {past : list usage} {ticks : nat} {calls : list nat}.

  Lemma goes_silently {steps} c c' :
    silent c = Some c' -> goes c' past (S steps) ticks calls -> goes c past steps ticks calls.
  Proof.
    intros H. destruct (silent_step _ _ H) as (Hstep & Hticks & Hcalls). apply (goes_step _ _ _ _ _ _ _ _ Hstep).
    - rewrite Hticks. symmetry. apply add_0_r.
    - intros k. rewrite Hcalls. reflexivity.
  Qed.

  (** [n] transitions, which the kernel makes. *)
  Lemma rule_run n {c c' steps} :
    advance n c = Some c' -> goes c' past (n + steps) ticks calls -> goes c past steps ticks calls.
  Proof.
    revert c steps. induction n as [|n IH]; intros c steps; cbn [advance].
    - intros [= ->] H. exact H.
    - destruct (silent c) as [next|] eqn:Hnext; [|discriminate]. intros H Hgoes.
      apply (goes_silently _ _ Hnext), (IH _ _ H). rewrite add_succ_r. exact Hgoes.
  Qed.

  Context {steps : nat} {env : list closure} {stack : list frame}.

  Lemma rule_tick {n t} :
    goes (Config t env stack) past (S steps) (ticks + n) calls -> goes (Config (Tick n t) env stack) past steps ticks calls.
  Proof. apply goes_step; reflexivity. Qed.

  (** A function parameter gives any answer of its type. *)
  Lemma rule_ask {A k v _env} (embedded : A -> value) (f : value -> A) :
    (forall answer, goes (Config (Const (embedded answer)) nil stack) past (S steps) ticks (k :: calls)) ->
    goes (Config (Given (Some k) (fun x => Const (embedded (f x)))) env (KArg (Closure (Const v) _env) :: stack))
      past steps ticks calls.
  Proof. intros H. generalize (H (f v)). apply goes_step; try reflexivity. symmetry. apply add_0_r. Qed.

  Lemma goes_back o _env : returned o (so_far past steps ticks calls) -> goes (back o _env base) past steps ticks calls.
  Proof.
    intros H. exists (back o _env base), (fun _ => 0), (so_far past steps ticks calls).
    split; [intros r; constructor|]. split; [intros r; symmetry; apply add_0_r|]. left. exists o, _env. auto.
  Qed.

  Lemma rule_raise : raised (so_far past steps ticks calls) -> goes (Config Raise env stack) past steps ticks calls.
  Proof.
    intros H. exists (Config Raise env stack), (fun _ => 0), (so_far past steps ticks calls).
    split; [intros r; constructor|]. split; [intros r; symmetry; apply add_0_r|]. right. exists env, stack. auto.
  Qed.
End Rules.

Section Calls.
  Context {base : list frame} {returned : outcome -> usage -> Prop} {raised : usage -> Prop}.
  Context {past : list usage} {steps ticks : nat} {calls : list nat} {env : list closure}.
  Local Notation goes := (goes base returned raised).

  Lemma rule_return {v} :
    returned (Value v) (so_far past steps ticks calls) -> goes (Config (Const v) env base) past steps ticks calls.
  Proof. apply (goes_back (Value v)). Qed.

  Lemma rule_return_function {body} :
    returned (Abstraction body env) (so_far past steps ticks calls) -> goes (Config (Lam body) env base) past steps ticks calls.
  Proof. apply (goes_back (Abstraction body env) nil). Qed.

  Lemma rule_call_raising {t stack R X} :
    computes t env R X ->
    (forall c, X c -> raised (so_far (c :: past) steps ticks calls)) ->
    (forall _env _outcome c, R _outcome c -> goes (back _outcome _env stack) (c :: past) steps ticks calls) ->
    goes (Config t env stack) past steps ticks calls.
  Proof.
    intros Hcallee Hraised Hreturned. destruct (Hcallee stack) as (last & more & c & Hmore & Hc & Hend).
    apply (goes_on _ last more _ _ _ _ (c :: past) steps ticks calls Hmore).
    - intros r. rewrite so_far_call, Hc. destruct r; reflexivity.
    - destruct Hend as [(o & e & -> & H)|(e & s & -> & H)]; [exact (Hreturned _ _ _ H)|exact (rule_raise (Hraised _ H))].
  Qed.

  Lemma rule_call {t stack R} :
    computes t env R never ->
    (forall _env _outcome c, R _outcome c -> goes (back _outcome _env stack) (c :: past) steps ticks calls) ->
    goes (Config t env stack) past steps ticks calls.
  Proof. intros H. apply (rule_call_raising H). intros c []. Qed.
End Calls.

Lemma rule_impossible {P : Prop} : 1 <= 0 -> P.
Proof. intros H. destruct (not_below_0 _ H). Qed.

(** A list's size counts its cells, and more. *)
Lemma rule_size {P : Prop} {A} (l : list A) (size : list A -> nat) (part : A -> nat) :
  (forall x rest, size (x :: rest) = part x + size rest + 1) -> (len l <= size l -> P) -> P.
Proof. intros Hsize H. apply H. clear H. induction l as [|x l IH]; [|rewrite Hsize]; cbn [len]; arith. Qed.

(** A list of rows is no larger than if each were its longest. *)
Lemma rule_rows {P : Prop} {A} (l : list (list A)) (size longest : list (list A) -> nat) :
  size nil = 0 -> (forall row rest, size (row :: rest) = len row + size rest + 1) ->
  (forall row rest, longest (row :: rest) = Nat.max (len row) (longest rest)) ->
  (size l <= len l * (longest l + 1) -> P) -> P.
Proof.
  intros Hnil Hsize Hlongest H. apply H. clear H. induction l as [|row l IH]; [rewrite Hnil; apply le_n|].
  destruct (proj1 (max_le _ _ _) (le_n (Nat.max (len row) (longest l)))) as [Hrow Hrest].
  rewrite Hsize, Hlongest. cbn [len]. rewrite mul_add_distr_r, (add_comm (len row)), <- add_assoc.
  apply add_le_mono; [apply (le_trans _ _ _ IH), mul_le_mono_l|cbn [Nat.mul]; rewrite add_0_r];
    apply add_le_mono; auto.
Qed.

(** * Recursion, and the last theorem *)

Lemma rule_rank (P : nat -> Prop) : (forall rank, (forall less, less < rank -> P less) -> P rank) -> forall rank, P rank.
Proof.
  intros H rank. apply H. induction rank as [|rank IH]; intros less Hless; [destruct (not_below_0 _ Hless)|].
  apply H. intros least Hleast. apply IH. exact (le_trans _ _ _ Hleast (le_S_n _ _ Hless)).
Qed.

Lemma rule_descend {callee caller rank} : callee < caller -> caller <= rank -> callee < rank.
Proof. apply le_trans. Qed.

Definition of_data (returned : value -> usage -> Prop) (o : outcome) (spent : usage) : Prop :=
  match o with Value v => returned v spent | Abstraction _ _ => False end.

Lemma rule_start {t returned raised} :
  goes nil (of_data returned) raised (Config t nil nil) nil 0 0 nil -> executes t returned raised.
Proof.
  intros (last & more & spent & Hmore & Hspent & Hend). exists last, spent. split.
  - intros r. rewrite Hspent. specialize (Hmore r). destruct r; exact Hmore.
  - destruct Hend as [([v|] & e & -> & H)|(e & s & -> & H)]; [exact H|destruct H|exact H].
Qed.

(** These rules learn the configuration from the goal, before they read their premises. *)
Arguments rule_run {base returned raised past ticks calls} n {c c' steps} & _ _.
Arguments rule_return {base returned raised past steps ticks calls env v} & _.
Arguments rule_return_function {base returned raised past steps ticks calls env body} & _.
Arguments rule_call {base returned raised past steps ticks calls env t stack R} & _ _.
Arguments rule_call_raising {base returned raised past steps ticks calls env t stack R X} & _ _ _.
