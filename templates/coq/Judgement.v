(** The judgement in which certificates are written, defined from the paper's.

    [judge env stack t r c] abbreviates [G |-W t : A1 -o ... -o An -o r], leaving the modal types
    of [G] and [A1], ..., [An] unnamed. Each variable, and each argument on the stack, has an
    offer: the types at which it may be used, each at a price. The judgement holds when the paper's
    does for some modal types, made of offered types, whose prices add up to at most the cost [c]. *)

From Dlpcf Require Import Lists Linear.
From Dlpcf Require Import Machine Index Types Rules Sums Subtyping Structural Tally TallyFacts.
Import ListNotations.

(** * Offers *)

(** One type, any number of times; the members of a family, counted one by one; or the types that
    a relation gives a price. *)
Inductive offer : Type :=
| Only (s : ty)
| Members (member : nat -> ty)
| Priced (price : ty -> tally -> Prop).

Definition offers (o : offer) (s : ty) (detail : tally) : Prop :=
  match o with
  | Only s' => s = s'
  | Members f => exists k, s = f k /\ 1 <= amount_at detail k
  | Priced price => price s detail
  end.

(** [bought o A usage]: [o] offers each member of [A], and [usage] pays for them all. *)
Inductive bought (o : offer) : modal -> tally -> Prop :=
| bought_nil usage : bought o [] usage
| bought_cons s detail A rest usage :
    offers o s detail -> bought o A rest -> below (both (Pair Once detail) rest) usage ->
    bought o (s :: A) usage.

(** The same for a whole context. A variable with no offer has no member. *)
Fixpoint covered (env : list offer) (G : context) (m : tally) : Prop :=
  match env with
  | [] => forall x, G x = []
  | o :: env => bought o (G 0) (first m) /\ covered env (fun x => G (S x)) (second m)
  end.

(** * The judgement *)

(** [A 0 -o ... -o A (n - 1) -o r]. *)
Fixpoint arrows (n : nat) (A : context) (r : ty) : ty :=
  match n with
  | 0 => r
  | S n => arrow (A 0) (arrows n (fun x => A (S x)) r)
  end.

Definition judge (env stack : list offer) (t : term) (r : ty) (c : cost) : Prop :=
  exists G A, typed G (amount (on_weight c)) t (arrows (length stack) A r) /\
              covered env G (on_env c) /\ covered stack A (on_stack c).

(** * Adding up prices *)

Lemma bought_below o A u v : bought o A u -> below u v -> bought o A v.
Proof. destruct 1; econstructor; eauto using below_trans. Qed.

Lemma bought_one o s detail : offers o s detail -> bought o [s] (Pair Once detail).
Proof. intros H. apply (bought_cons o s detail [] Zero); [exact H | constructor | apply below_refl]. Qed.

Lemma bought_app o A u B v w :
  bought o A u -> bought o B v -> adds u v w -> bought o (A ++ B) w.
Proof.
  intros HA HB; revert w; induction HA as [|s d A rest u Hs _ IH Hu]; intros w Hw; simpl.
  - apply (bought_below _ _ _ _ HB). intros p j. specialize (Hw p j). arith.
  - apply (bought_cons o s d _ (both rest v)); [exact Hs | apply IH; intros p j; now rewrite read_both |].
    intros p j. specialize (Hu p j). specialize (Hw p j). rewrite !read_both in *. arith.
Qed.

Lemma bought_length o A u : bought o A u -> length A <= amount (first u).
Proof.
  induction 1 as [|s d A rest u _ _ IH H]; [apply le_0_n|].
  specialize (H [false] 0). rewrite read_both in H. unfold amount in *. simpl in *. arith.
Qed.

Lemma bought_only s A u : bought (Only s) A u -> A = family (length A) (fun _ => s).
Proof. induction 1; [reflexivity|]. cbn [length]. rewrite family_first. now f_equal. Qed.

Lemma covered_empty env m : covered env empty m.
Proof. revert m; induction env; intros m; [now intros x | split; [constructor | apply IHenv]]. Qed.

Lemma covered_below env : forall G m m', covered env G m -> below m m' -> covered env G m'.
Proof.
  induction env; simpl; intros G m m' H Hm; [exact H|].
  destruct H as [H0 H]. exact (conj (bought_below _ _ _ _ H0 (below_first _ _ Hm)) (IHenv _ _ _ H (below_second _ _ Hm))).
Qed.

Lemma covered_add env : forall G D m m' w,
  covered env G m -> covered env D m' -> adds m m' w ->
  covered env (join G D) w.
Proof.
  induction env as [|o env IH]; simpl; intros G D m m' w HG HD Hw.
  - intros x. unfold join. now rewrite HG, HD.
  - destruct HG as [HG0 HG], HD as [HD0 HD]. split.
    + exact (bought_app _ _ _ _ _ _ HG0 HD0 (fun p => Hw (false :: p))).
    + exact (IH _ _ _ _ _ HG HD (fun p => Hw (true :: p))).
Qed.

Lemma covered_join env G D m m' : covered env G m -> covered env D m' -> covered env (join G D) (both m m').
Proof. intros HG HD. apply (covered_add _ _ _ _ _ _ HG HD). intros p j. now rewrite read_both. Qed.

(** * One variable *)

Fixpoint single (x : nat) (A : modal) : context :=
  match x with 0 => extend A empty | S x => extend [] (single x A) end.

Lemma single_here x A : single x A x = A.
Proof. induction x; auto. Qed.

Lemma single_app x A B y : single x (A ++ B) y = single x A y ++ single x B y.
Proof. revert y; induction x; intros [|y]; simpl; auto. Qed.

Fixpoint offer_at (x : nat) (env : list offer) : offer :=
  match env, x with
  | [], _ => Priced (fun _ _ => False)
  | o :: _, 0 => o
  | _ :: env, S x => offer_at x env
  end.

Lemma covered_single x : forall env A u, bought (offer_at x env) A u -> covered env (single x A) (placed_at x u).
Proof.
  induction x as [|x IH]; intros [|o env] A u H; simpl in *.
  - destruct H as [|? ? ? ? ? []]. now intros [|].
  - split; [exact H | apply covered_empty].
  - intros [|y]; [reflexivity|]. apply (IH [] A u). now destruct x.
  - split; [constructor | exact (IH _ _ _ H)].
Qed.

(** * Consequences *)

Lemma arrows_subtype n : forall A B r r', subcontext B A -> subtype r r' -> subtype (arrows n A r) (arrows n B r').
Proof.
  induction n; simpl; intros A B r r' H Hr; [exact Hr|].
  apply subtype_arrow_list; [apply H | apply IHn; [intros x; apply H | exact Hr]].
Qed.

Lemma judge_below env stack t r c c' : judge env stack t r c -> below (whole c) (whole c') -> judge env stack t r c'.
Proof.
  intros (G & A & Ht & HG & HA) H. exists G, A. repeat split.
  - eapply typed_weaken; [exact Ht | apply subcontext_refl | exact (H [false] 0) | apply subtype_refl].
  - exact (covered_below _ _ _ _ HG (below_first _ _ (below_second _ _ H))).
  - exact (covered_below _ _ _ _ HA (below_second _ _ (below_second _ _ H))).
Qed.

Strategy expand [offer_at].
