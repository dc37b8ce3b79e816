(** The two derived rules for [fix]: by an invariant, and by the paper's tree of calls. *)

From Dlpcf Require Import Lists Numbers Linear Machine Index Types Rules Subtyping Structural Unfolding.
From Dlpcf Require Import Tally TallyFacts Judgement Derived.
Import ListNotations.

(** * Invariants *)

(** A stack, a type and a cost, for all values of some variables that meet some conditions. *)
Inductive invariant : Type :=
| Takes (stack : list offer) (r : ty) (c : cost)
| Every (X : Set) (body : X -> invariant)
| Given (P : Prop) (body : invariant).
Arguments Every {X} body.

Fixpoint instances (inv : invariant) (J : list offer -> ty -> cost -> Prop) : Prop :=
  match inv with
  | Takes stack r c => J stack r c
  | Every body => forall x, instances (body x) J
  | Given P body => P -> instances body J
  end.

Lemma instances_all {X} inv (J : X -> list offer -> ty -> cost -> Prop) (J' : list offer -> ty -> cost -> Prop) :
  (forall stack r c, (forall x, J x stack r c) -> J' stack r c) ->
  (forall x, instances inv (J x)) -> instances inv J'.
Proof. intros H; induction inv; simpl; auto. Qed.

Lemma instances_map inv (J J' : list offer -> ty -> cost -> Prop) :
  (forall stack r c, J stack r c -> J' stack r c) -> instances inv J -> instances inv J'.
Proof. intros H; induction inv; simpl; auto. Qed.

(** What a recursive call at one instance gives rule V. *)
Definition callable (price : ty -> tally -> Prop) (stack : list offer) (r : ty) (c : cost) : Prop :=
  supplies (Priced price) stack r (Pair (on_weight c) (on_env c)) (on_stack c).

(** One unfolding of [fix t] stays within the cost [bound]. *)
Definition keeps (price : ty -> tally -> Prop) (env : list offer) (t : term)
                 (stack : list offer) (r : ty) (bound : cost) : Prop :=
  exists c, judge (Priced price :: env) stack t r c /\ below (whole (unfolded c)) (whole bound).

Lemma unfolding {price env t stack r c bound} :
  judge (Priced price :: env) stack t r c -> fits (whole (unfolded c)) (whole bound) True ->
  keeps price env t stack r bound.
Proof. intros H [Hfits _]%fits_below. now exists c. Qed.

Lemma judge_fix env stack t r c :
  judge (Priced (price_of env (Fix t)) :: env) stack t r c -> judge env stack (Fix t) r (unfolded c).
Proof.
  destruct c as [w e m]. intros (G & A & Ht & [(D & Hcalls & HD)%bought_closure HG] & HA).
  exists (join (fun x => G (S x)) D), A. repeat split; [| now apply covered_join | exact HA].
  cbn [unfolded applied_to_closure abstracted on_weight]. rewrite amount_both.
  eapply typed_fix; [|exact Hcalls].
  eapply typed_weaken; [exact Ht | apply subcontext_eq; now intros [|] | apply le_n | apply subtype_refl].
Qed.

(** Nothing is bought at a weight that the usage cannot pay. *)
Lemma bought_cheaply (price : ty -> tally -> Prop) limit A u :
  bought (Priced (fun s d => price s d \/ limit <= amount (first d))) A u ->
  amount (first u) + amount (first (second u)) <= limit -> bought (Priced price) A u.
Proof.
  induction 1 as [|s d A rest u Hs _ IH H]; intros Hu; [constructor|].
  pose proof (H [false] 0) as H1. pose proof (H [true; false] 0) as H2. rewrite read_both in H1, H2.
  unfold amount in *. simpl in Hs, H1, H2.
  apply (bought_cons _ s d A rest); [destruct Hs; [assumption | arith] | apply IH; arith | exact H].
Qed.

(** To prove an invariant of [fix t], assume it of the recursive calls. No measure is asked for: a
    call costs a lookup and its own weight, so the weight falls. *)
Theorem fixpoint {env t} inv :
  (forall price, instances inv (callable price) -> instances inv (keeps price env t)) ->
  instances inv (fun stack r c => judge env stack (Fix t) r c).
Proof.
  intros Hbody.
  apply (instances_all inv (fun limit stack r c => amount (on_weight c) < limit -> judge env stack (Fix t) r c));
    [intros stack r c H; exact (H _ (le_n _))|].
  intros limit; induction limit as [|limit IH].
  - clear. induction inv; simpl; auto. arith.
  - eapply instances_map; [|apply (Hbody (fun s d => price_of env (Fix t) s d \/ limit <= amount (first d)))].
    + intros stack r bound (c & (G & A & Ht & [H0 HG] & HA) & Hc) Hlimit.
      apply (judge_below _ _ _ _ (unfolded c)); [|exact Hc]. apply judge_fix. exists G, A. repeat split; auto.
      apply (bought_cheaply _ _ _ _ H0). apply below_first, below_amount in Hc. destruct c as [w e m].
      cbn [whole unfolded applied_to_closure abstracted on_weight on_env first] in *. rewrite !amount_both in Hc. arith.
    + revert IH. apply instances_map. intros stack r c H.
      destruct (lt_ge_cases (amount (on_weight c)) limit) as [Hlt | Hge].
      * apply (@use_closure _ env (Fix t)); [now left | auto].
      * exists empty. split; [now right | apply covered_empty].
Qed.

(** The same, followed by the choice of an instance. *)
Theorem rule_Fix {env t stack r c} inv :
  (forall price, instances inv (callable price) -> instances inv (keeps price env t)) ->
  (instances inv (fun stack r c => judge env stack (Fix t) r c) -> judge env stack (Fix t) r c) ->
  judge env stack (Fix t) r c.
Proof. intros Hbody H. exact (H (fixpoint inv Hbody)). Qed.

(** * Trees of calls *)

(** Node [b] has type [r b] and makes [calls b] calls. Before its call [a] come [earlier b a] of
    its descendants. *)
Theorem rule_R {env t} {c : nat -> cost} nodes calls (r : nat -> ty) size (earlier : nat -> nat -> nat) :
  forest calls 0 1 size -> size <= nodes ->
  (forall b, b < nodes -> forall a, a < calls b -> forest calls (b + 1) a (earlier b a)) ->
  (forall b, b < nodes -> judge [] [] (Lam t) (Arrow (calls b) (fun a => r (b + 1 + earlier b a)) (r b)) (c b)) ->
  judge env [] (Fix t) (r 0) (of_weight (nodes - 1 + sum nodes (fun b => amount (on_weight (c b))))).
Proof.
  intros Htree Hsize Hearlier Hbody. apply rule_Lemma.
  apply (typed_R (fun _ => empty) empty (fun b => amount (on_weight (c b))) _ t calls
                 (fun b a => r (b + 1 + earlier b a)) r (r 0) size nodes nodes); auto using subtype_refl.
  - intros b Hb. pose proof (derivation (Hbody b Hb) (le_n _)) as H. now inversion H.
  - eauto using subtype_refl.
  - apply subcontext_eq. intros x. clear. induction nodes as [|n IH]; [reflexivity|].
    simpl. unfold join. now rewrite <- IH.
Qed.

Arguments unfolding {price env t stack r c bound} & _ _.
Arguments rule_Fix {env t stack r c} inv & _ _.
Arguments rule_R {env t c} nodes calls r size earlier & _ _ _ _.
