(** The tactic [arith], for the library's own proofs. It proves linear arithmetic over [nat], with
    products multiplied out and each monomial taken as an unknown.

    It stands in for [lia], which every certificate would have to load, and whose soundness proof
    [Print Assumptions] would have to walk. Coefficients are unary, so it suits small goals only. *)

From Dlpcf Require Import Numbers Index.
Local Open Scope list_scope.

Inductive expression := Atom (i : nat) | Zero | Next (a : expression) | Plus (a b : expression) | Times (a b : expression).

Inductive formula :=
| Falsity
| AtMost (a b : expression)
| Equal (a b : expression)
| And (f g : formula)
| Or (f g : formula)
| Implies (f g : formula).

(** * Polynomials *)

(** A monomial is a sorted list of atoms. A polynomial lists a monomial once for each time it occurs. *)
Definition monomial := list nat.
Definition poly := list monomial.

Fixpoint insert (i : nat) (m : monomial) : monomial :=
  match m with nil => i :: nil | j :: rest => if Nat.leb i j then i :: m else j :: insert i rest end.

Fixpoint join (m n : monomial) : monomial := match m with nil => n | i :: m => insert i (join m n) end.
Fixpoint scale (m : monomial) (p : poly) : poly := match p with nil => nil | n :: p => join m n :: scale m p end.
Fixpoint multiply (p q : poly) : poly := match p with nil => nil | m :: p => scale m q ++ multiply p q end.
Fixpoint copies (k : nat) (p : poly) : poly := match k with 0 => nil | S k => p ++ copies k p end.

Fixpoint expand (e : expression) : poly :=
  match e with
  | Atom i => (i :: nil) :: nil
  | Zero => nil
  | Next a => nil :: expand a
  | Plus a b => expand a ++ expand b
  | Times a b => multiply (expand a) (expand b)
  end.

Fixpoint same (m n : monomial) : bool :=
  match m, n with
  | nil, nil => true
  | i :: m, j :: n => if Nat.eqb i j then same m n else false
  | _, _ => false
  end.

Fixpoint count (m : monomial) (p : poly) : nat :=
  match p with nil => 0 | n :: p => if same m n then S (count m p) else count m p end.

Fixpoint remove (m : monomial) (p : poly) : option poly :=
  match p with nil => None | n :: p => if same m n then Some p else option_map (cons n) (remove m p) end.

(** * Fourier-Motzkin elimination *)

(** Each fact says that its first polynomial is at most its second. *)
Definition facts := list (poly * poly).

Fixpoint cancel (low high : poly) : poly * poly :=
  match low with
  | nil => (nil, high)
  | m :: low =>
      match remove m high with
      | Some high => cancel low high
      | None => let (l, h) := cancel low high in (m :: l, h)
      end
  end.

Definition note (low high : poly) (known : facts) : facts :=
  match cancel low high with (nil, _) => known | fact => fact :: known end.

(** Adds to [known] [low <= high], where [m] is in [high], combined with each upper bound on [m] in [bounds]. *)
Fixpoint combine (m : monomial) (low high : poly) (bounds known : facts) : facts :=
  match bounds with
  | nil => known
  | (l, h) :: bounds =>
      let (a, b) := (count m l, count m high) in
      let known := combine m low high bounds known in
      match a with 0 => known | _ => note (copies a low ++ copies b l) (copies a high ++ copies b h) known end
  end.

Fixpoint drop (m : monomial) (p : poly) : poly :=
  match p with nil => nil | n :: p => if same m n then drop m p else n :: drop m p end.

Fixpoint eliminate (m : monomial) (bounds rest : facts) : facts :=
  match rest with
  | nil => nil
  | (low, high) :: rest =>
      let known := eliminate m bounds rest in
      match count m high with 0 => note (drop m low) high known | _ => combine m low high bounds known end
  end.

(** An unknown on the high side of the shortest fact that has one. *)
Fixpoint choose (known : facts) (best : monomial) (size : nat) : monomial :=
  match known with
  | nil => best
  | (_, high) :: known =>
      match drop nil high with
      | m :: rest => if Nat.leb (length rest) size then choose known m (length rest) else choose known best size
      | nil => choose known best size
      end
  end.

Fixpoint absurd (known : facts) : bool :=
  match known with
  | nil => false
  | (low, nil) :: known => if count nil low then absurd known else true
  | _ :: known => absurd known
  end.

Fixpoint refute (fuel : nat) (known : facts) : bool :=
  if absurd known then true else
  match fuel, choose known nil fuel with
  | S fuel, (_ :: _) as m => refute fuel (eliminate m known known)
  | _, _ => false
  end.

(** Runs [next] in each case in which [f] is true, or in each in which it is false. *)
Fixpoint cases (f : formula) (sign : bool) (next : facts -> bool) (known : facts) : bool :=
  let at_most a b := note (expand a) (expand b) in
  match f, sign with
  | Falsity, true => true
  | Falsity, false => next known
  | AtMost a b, true => next (at_most a b known)
  | AtMost a b, false => next (at_most (Next b) a known)
  | Equal a b, true => next (at_most a b (at_most b a known))
  | Equal a b, false => if next (at_most (Next a) b known) then next (at_most (Next b) a known) else false
  | And f g, true | Or f g, false => cases f sign (cases g sign next) known
  | And f g, false | Or f g, true => if cases f sign next known then cases g sign next known else false
  | Implies f g, true => if cases f false next known then cases g true next known else false
  | Implies f g, false => cases f true (cases g false next) known
  end.

Definition valid (f : formula) : bool := cases f false (refute 60) nil.

(** * Soundness *)

Fixpoint lookup (atoms : list nat) (i : nat) : nat :=
  match atoms, i with nil, _ => 0 | x :: _, 0 => x | _ :: atoms, S i => lookup atoms i end.

Section Soundness.
  Variable atoms : list nat.

  Fixpoint evaluate (e : expression) : nat :=
    match e with
    | Atom i => lookup atoms i
    | Zero => 0
    | Next a => S (evaluate a)
    | Plus a b => evaluate a + evaluate b
    | Times a b => evaluate a * evaluate b
    end.

  Fixpoint holds (f : formula) : Prop :=
    match f with
    | Falsity => False
    | AtMost a b => evaluate a <= evaluate b
    | Equal a b => evaluate a = evaluate b
    | And f g => holds f /\ holds g
    | Or f g => holds f \/ holds g
    | Implies f g => holds f -> holds g
    end.

  Fixpoint product (m : monomial) : nat := match m with nil => 1 | i :: m => lookup atoms i * product m end.
  Fixpoint value (p : poly) : nat := match p with nil => 0 | m :: p => product m + value p end.
  Fixpoint all (known : facts) : Prop :=
    match known with nil => True | (low, high) :: known => value low <= value high /\ all known end.

  Lemma product_insert i m : product (insert i m) = lookup atoms i * product m.
  Proof.
    induction m as [|j m IH]; simpl; [|destruct (Nat.leb i j)]; [reflexivity..|]. simpl. rewrite IH. apply mul_swap.
  Qed.

  Lemma product_join m n : product (join m n) = product m * product n.
  Proof. induction m; simpl; [apply plus_n_O|]. rewrite product_insert, IHm. apply mul_assoc. Qed.

  Lemma value_app p q : value (p ++ q) = value p + value q.
  Proof. induction p; simpl; [reflexivity|]. rewrite IHp. apply add_assoc. Qed.

  Lemma value_scale m p : value (scale m p) = product m * value p.
  Proof. induction p; simpl; [apply mult_n_O|]. now rewrite product_join, IHp, mul_add_distr_l. Qed.

  Lemma value_multiply p q : value (multiply p q) = value p * value q.
  Proof. induction p; simpl; [reflexivity|]. now rewrite value_app, value_scale, IHp, mul_add_distr_r. Qed.

  Lemma value_expand e : value (expand e) = evaluate e.
  Proof.
    induction e; simpl; rewrite ?value_app, ?value_multiply; auto. rewrite mul_comm, add_0_r. apply add_0_r.
  Qed.

  Lemma product_same m : forall n, same m n = true -> product m = product n.
  Proof.
    induction m as [|i m IH]; intros [|j n]; simpl; try easy. destruct (eqb_spec i j); [auto | discriminate].
  Qed.

  Lemma value_remove m p : match remove m p with Some q => value p = product m + value q | None => True end.
  Proof.
    induction p as [|n p IH]; simpl; [exact I|]. destruct (same m n) eqn:E; [now rewrite (product_same _ _ E)|].
    destruct (remove m p); simpl; [rewrite IH; apply add_swap | exact I].
  Qed.

  Lemma cancel_true low : forall high k, k + value low <= value high ->
    k + value (fst (cancel low high)) <= value (snd (cancel low high)).
  Proof.
    induction low as [|m low IH]; intros high k; simpl; [auto|].
    generalize (value_remove m high). destruct (remove m high).
    - intros ->. rewrite add_swap. intros H%add_le_cancel. exact (IH _ _ H).
    - intros _. rewrite add_assoc. intros H%IH. destruct (cancel low high). simpl. now rewrite add_assoc.
  Qed.

  Lemma note_true low high known : value low <= value high -> all known -> all (note low high known).
  Proof. intros H%(cancel_true _ _ 0) K. unfold note. now destruct (cancel low high) as [[]]. Qed.

  Lemma copies_le k p q : value p <= value q -> value (copies k p) <= value (copies k q).
  Proof. intros H. induction k; simpl; [|rewrite !value_app]; auto using add_le_mono. Qed.

  Lemma combine_true m low high bounds known :
    value low <= value high -> all known -> all bounds -> all (combine m low high bounds known).
  Proof.
    intros H K. induction bounds as [|[l h] bounds IH]; [auto|]. intros [B rest%IH]. simpl.
    destruct (count m l); [exact rest|]. apply note_true; [|exact rest].
    rewrite !value_app. auto using add_le_mono, copies_le.
  Qed.

  Lemma drop_le m p : value (drop m p) <= value p.
  Proof.
    induction p as [|n p IH]; simpl; [apply le_n|].
    destruct (same m n); [exact (le_trans _ _ _ IH (le_add_l _ _)) | exact (add_le_mono _ _ _ _ (le_n _) IH)].
  Qed.

  Lemma eliminate_true m bounds rest : all bounds -> all rest -> all (eliminate m bounds rest).
  Proof.
    intros B. induction rest as [|[low high] rest IH]; [auto|]. intros [H K%IH]. simpl.
    destruct (count m high); [apply note_true; [exact (le_trans _ _ _ (drop_le _ _) H) | exact K] | now apply combine_true].
  Qed.

  Lemma count_le p : count nil p <= value p.
  Proof.
    induction p as [|[] p IH]; [apply le_n | exact (le_n_S _ _ IH) | exact (le_trans _ _ _ IH (le_add_l _ _))].
  Qed.

  Definition refutes (check : facts -> bool) : Prop := forall known, check known = true -> ~ all known.

  Lemma absurd_sound : refutes absurd.
  Proof.
    intros known. induction known as [|[low [|]] known IH]; [discriminate | |]; simpl; intros E [H K]; [|exact (IH E K)].
    apply (le_trans _ _ _ (count_le low)) in H. destruct (count nil low); [exact (IH E K) | exact (not_below_0 _ H)].
  Qed.

  Lemma refute_sound fuel : refutes (refute fuel).
  Proof.
    induction fuel as [|fuel IH]; intros known; simpl; generalize (absurd_sound known);
      (destruct (absurd known); [auto | intros _]); [discriminate|].
    destruct (choose _ _ _); [discriminate|]. intros E K. exact (IH _ E (eliminate_true _ _ _ K K)).
  Qed.

  Definition signed (f : formula) (sign : bool) : Prop := if sign then holds f else ~ holds f.

  Lemma decided f : holds f \/ ~ holds f.
  Proof.
    induction f as [|a b|a b|f [] g []|f [] g []|f [] g []]; simpl; try tauto.
    - destruct (le_gt_cases (evaluate a) (evaluate b)) as [H|H]; [now left | right]. intros K.
      apply (not_below_0 0), (add_le_cancel (evaluate b)). rewrite add_1_r, add_0_r. exact (le_trans _ _ _ H K).
    - destruct (eqb_spec (evaluate a) (evaluate b)); auto.
  Qed.

  Lemma at_most_sound a b next : evaluate a <= evaluate b -> refutes next ->
    refutes (fun known => next (note (expand a) (expand b) known)).
  Proof. rewrite <- !value_expand. intros H R known E K. exact (R _ E (note_true _ _ _ H K)). Qed.

  Lemma both_sound (left right : facts -> bool) :
    refutes left \/ refutes right -> refutes (fun known => if left known then right known else false).
  Proof. intros [R|R] known; specialize (R known); destruct (left known); auto; discriminate. Qed.

  Lemma cases_sound f : forall sign next, signed f sign -> refutes next -> refutes (cases f sign next).
  Proof.
    induction f as [|a b|a b|f F g G|f F g G|f F g G]; intros [] next H R; unfold signed in *; cbn [holds] in H.
    - case H.
    - exact R.
    - exact (at_most_sound a b _ H R).
    - refine (at_most_sound (Next b) a _ _ R). now destruct (le_gt_cases (evaluate a) (evaluate b)).
    - refine (at_most_sound b a _ _ (at_most_sound a b _ _ R)); rewrite H; apply le_n.
    - apply both_sound. destruct (lt_total (evaluate a) (evaluate b)) as [L|[L|L]];
        [left; exact (at_most_sound (Next a) b _ L R) | case (H L) | right; exact (at_most_sound (Next b) a _ L R)].
    - exact (F true _ (proj1 H) (G true _ (proj2 H) R)).
    - apply both_sound. destruct (decided f); [right; apply G | left; apply F]; auto.
    - apply both_sound. destruct H; [left; apply F | right; apply G]; assumption.
    - apply (F false), G; auto.
    - apply both_sound. destruct (decided f); [right; apply G | left; apply F]; auto.
    - apply (F true), G; auto. now destruct (decided f) as [|N]; [|case H; intros ?%N].
  Qed.

  Theorem valid_sound f : valid f = true -> holds f.
  Proof. intros E. destruct (decided f) as [H|H]; [exact H | case (cases_sound f false _ H (refute_sound _) _ E I)]. Qed.
End Soundness.

(** * Reading a goal

    The readers thread the list of atoms met so far, and return it with their result. The pairs are not
    polymorphic, for inferring their types would take longer than all the rest. *)

Variant expression_read := ExpressionRead (e : expression) (atoms : list nat).
Variant formula_read := FormulaRead (f : formula) (atoms : list nat).

Ltac read_atom x atoms :=
  lazymatch constr:(@cons nat x atoms) with
  | _ :: nil => constr:(ExpressionRead (Atom 0) (@cons nat x (@nil nat)))
  | ?z :: ?z :: _ => constr:(ExpressionRead (Atom 0) atoms)
  | _ :: ?y :: ?rest =>
      lazymatch read_atom x rest with
        ExpressionRead (Atom ?i) ?rest => constr:(ExpressionRead (Atom (S i)) (@cons nat y rest))
      end
  end.

Ltac read_expression e atoms :=
  let both node a b :=
    lazymatch read_expression a atoms with ExpressionRead ?a ?atoms =>
      lazymatch read_expression b atoms with ExpressionRead ?b ?atoms => constr:(ExpressionRead (node a b) atoms) end
    end in
  lazymatch e with
  | ?a + ?b => both Plus a b
  | ?a * ?b => both Times a b
  | 0 => constr:(ExpressionRead Zero atoms)
  | S ?a => lazymatch read_expression a atoms with ExpressionRead ?a ?atoms => constr:(ExpressionRead (Next a) atoms) end
  | big 0 => read_expression 0 atoms
  | big 1 => read_expression 1 atoms
  | _ => read_atom e atoms
  end.

(** Fails unless [P] is arithmetic throughout. *)
Ltac read_formula P atoms :=
  let sides node a b :=
    lazymatch read_expression a atoms with ExpressionRead ?a ?atoms =>
      lazymatch read_expression b atoms with ExpressionRead ?b ?atoms => constr:(FormulaRead (node a b) atoms) end
    end in
  let both node P Q :=
    lazymatch read_formula P atoms with FormulaRead ?f ?atoms =>
      lazymatch read_formula Q atoms with FormulaRead ?g ?atoms => constr:(FormulaRead (node f g) atoms) end
    end in
  lazymatch P with
  | ?a <= ?b => sides AtMost a b
  | ?a < ?b => sides AtMost (S a) b
  | ?a >= ?b => sides AtMost b a
  | ?a > ?b => sides AtMost (S b) a
  | @eq nat ?a ?b => sides Equal a b
  | False => constr:(FormulaRead Falsity atoms)
  | ?P /\ ?Q => both And P Q
  | ?P \/ ?Q => both Or P Q
  | ~ ?P => both Implies P False
  | ?P -> ?Q => both Implies P Q
  end.

(** * Proving it

    Throughout, the goal is what [g] means under [atoms]. [Qed] checks that, and runs [valid] again. *)

Ltac conclude g atoms :=
  lazymatch eval cbv in (valid g) with true =>
    change_no_check (holds atoms g); simple refine (valid_sound atoms g _); exact_no_check (@eq_refl bool true)
  end.

Ltac after i atoms := lazymatch i with 0 => atoms | S ?i => lazymatch atoms with _ :: ?rest => after i rest end end.

(** Assumes what each difference, minimum and maximum is, from atom [i] on. Then takes hypotheses from
    the newest back, and stops as soon as they suffice: the proof stays small. *)
Ltac gather i g atoms :=
  let explain H :=
    let P := type of H in
    lazymatch read_formula P atoms with FormulaRead ?f ?atoms => generalize H; gather (S i) (Implies f g) atoms end in
  lazymatch after i atoms with
  | ?a - ?b :: _ => explain (sub_cases a b)
  | Nat.min ?a ?b :: _ => explain (min_sub a b)
  | Nat.max ?a ?b :: _ => explain (max_sub a b)
  | _ :: _ => gather (S i) g atoms
  | nil =>
      first [ conclude g atoms
            | match goal with H : ?P |- _ =>
                lazymatch read_formula P atoms with FormulaRead ?f ?atoms =>
                  revert H; first [gather i (Implies f g) atoms | fail 2]
                end
              end ]
  end.

Ltac arith :=
  intros; cbv beta in *;
  first [ lazymatch goal with |- ?P =>
            lazymatch read_formula P (@nil nat) with
              FormulaRead ?g ?atoms => first [gather 0 g atoms | fail 1 "arith finds no proof"]
            end
          end
        | exfalso; gather 0 Falsity (@nil nat) ].
