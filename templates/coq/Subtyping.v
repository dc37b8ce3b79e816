(** Subtyping is a preorder, and sums of modal types and of contexts respect it. *)

From Dlpcf Require Import Lists Numbers Linear Types.
Import ListNotations.

(** * Families *)

Lemma family_ext {X} n (f g : nat -> X) : (forall i, i < n -> f i = g i) -> family n f = family n g.
Proof. induction n; intros H; simpl; [|rewrite IHn, H]; auto. Qed.

Lemma family_first {X} n (f : nat -> X) : family (S n) f = f 0 :: family n (fun i => f (S i)).
Proof. induction n; [reflexivity|]. simpl in *. now rewrite IHn. Qed.

Lemma family_map {X Y} (g : X -> Y) n f : map g (family n f) = family n (fun i => g (f i)).
Proof. induction n; simpl; [|rewrite map_app, IHn]; reflexivity. Qed.

Lemma family_length {X} n (f : nat -> X) : length (family n f) = n.
Proof. revert f; induction n; intros f; [|rewrite family_first; simpl; rewrite IHn]; reflexivity. Qed.

Lemma family_In {X} n (f : nat -> X) x : In x (family n f) -> exists i, i < n /\ x = f i.
Proof.
  induction n; simpl; [tauto|]. intros [H | [<- | []]]%in_app_or; [|eauto].
  destruct (IHn H) as (i & ? & ?); eauto.
Qed.

(** Every list is a family. *)
Definition member (A : modal) (i : nat) : ty := nth i A (Nat 0 0).

Lemma family_member A : family (length A) (member A) = A.
Proof. induction A; [reflexivity|]. cbn [length]. rewrite family_first. f_equal. exact IHA. Qed.

(** The function type that takes the members of a list. *)
Definition arrow (A : modal) (r : ty) : ty := Arrow (length A) (member A) r.

(** * Picking *)

Lemma pick_In {X} (x : X) l r : pick x l r -> In x l /\ incl r l.
Proof. unfold incl; induction 1 as [|? ? ? _ [? ?]]; simpl; split; auto. intros ? [|]; auto. Qed.

Lemma In_pick {X} (x : X) l : In x l -> exists r, pick x l r.
Proof.
  induction l; [intros [] | intros [-> | H]]; [|destruct (IHl H)]; eauto using pick_here, pick_later.
Qed.

Lemma pick_swap {X} (x y : X) l r r' : pick x l r -> pick y r r' -> exists k, pick y l k /\ pick x k r'.
Proof.
  intros H; revert r'; induction H as [|z l r H IH]; intros r' H'; [eauto using pick_here, pick_later|].
  inversion H' as [|? ? k Hk]; subst; [|destruct (IH _ Hk) as (? & ? & ?)]; eauto using pick_here, pick_later.
Qed.

Lemma pick_app_l {X} (x : X) l r k : pick x l r -> pick x (l ++ k) (r ++ k).
Proof. induction 1; simpl; constructor; assumption. Qed.

Lemma pick_app_r {X} (x : X) l r k : pick x l r -> pick x (k ++ l) (k ++ r).
Proof. induction k; simpl; auto using pick_later. Qed.

Lemma submodal_pick A B t B' :
  submodal A B -> pick t B B' -> exists s A', pick s A A' /\ subtype s t /\ submodal A' B'.
Proof.
  intros H P; revert A H; induction P as [|y l r _ IH]; intros A H; inversion H as [|s ? k ? ? Hp Hs Hk]; subst.
  - eauto.
  - destruct (IH _ Hk) as (s' & k' & Hp' & ? & ?), (pick_swap _ _ _ _ _ Hp Hp') as (k0 & ? & ?).
    eauto 6 using submodal_cons.
Qed.

(** * A preorder *)

Lemma subtype_refl s : subtype s s.
Proof.
  induction s as [|n f IH r IHr]; constructor; auto.
  assert (H : forall x, In x (family n f) -> subtype x x) by (intros x (i & _ & ->)%family_In; auto).
  induction (family n f); econstructor; [apply pick_here | |]; simpl in H; auto.
Qed.

Lemma submodal_refl A : submodal A A.
Proof. induction A; econstructor; eauto using pick_here, subtype_refl. Qed.

Lemma submodal_trans_at B C :
  submodal B C -> (forall t, In t B -> forall s u, subtype s t -> subtype t u -> subtype s u) ->
  forall A, submodal A B -> submodal A C.
Proof.
  induction 1 as [B|t B rest u C P Htu _ IH]; intros Htrans A H; [constructor|].
  destruct (submodal_pick _ _ _ _ H P) as (s & A' & ? & ? & ?), (pick_In _ _ _ P) as [? Hincl].
  econstructor; [eassumption | eauto | apply IH; [|assumption]]. intros x Hx. apply Htrans, Hincl, Hx.
Qed.

Lemma subtype_trans s t u : subtype s t -> subtype t u -> subtype s u.
Proof.
  revert s u; induction t as [|n f IH r IHr]; intros s u H1 H2; inversion H1; inversion H2; subst;
    constructor; try arith; eauto.
  eapply submodal_trans_at; [eassumption | | eassumption]. intros x (i & _ & ->)%family_In. apply IH.
Qed.

Lemma submodal_trans A B C : submodal A B -> submodal B C -> submodal A C.
Proof. intros H1 H2. eapply submodal_trans_at; eauto using subtype_trans. Qed.

Lemma submodal_one s t : subtype s t -> submodal [s] [t].
Proof. eauto using submodal_cons, pick_here, submodal_nil. Qed.

Lemma subtype_arrow_list A B r r' : submodal B A -> subtype r r' -> subtype (arrow A r) (arrow B r').
Proof. constructor; [rewrite !family_member|]; assumption. Qed.

(** * Sums of modal types *)

Lemma submodal_app_r A B C : submodal B C -> submodal (A ++ B) C.
Proof. induction 1; econstructor; eauto using pick_app_r. Qed.

Lemma submodal_app A B C D : submodal A C -> submodal B D -> submodal (A ++ B) (C ++ D).
Proof. induction 1; intros; simpl; [apply submodal_app_r | econstructor]; eauto using pick_app_l. Qed.

Lemma submodal_app_l A B C : submodal A C -> submodal (A ++ B) C.
Proof. intros H. rewrite <- (app_nil_r C). apply submodal_app; [exact H | constructor]. Qed.

Lemma submodal_comm A B : submodal (A ++ B) (B ++ A).
Proof.
  induction B; simpl; [rewrite app_nil_r; apply submodal_refl|].
  econstructor; [apply pick_app_r, pick_here | apply subtype_refl | exact IHB].
Qed.

(** * Contexts *)

Lemma subcontext_eq G D : (forall x, G x = D x) -> subcontext G D.
Proof. intros H x. rewrite H. apply submodal_refl. Qed.

Lemma subcontext_refl G : subcontext G G.
Proof. now apply subcontext_eq. Qed.

Lemma subcontext_trans G D E : subcontext G D -> subcontext D E -> subcontext G E.
Proof. intros H1 H2 x. eapply submodal_trans; eauto. Qed.

Lemma subcontext_empty G : subcontext G empty.
Proof. intros x. constructor. Qed.

Lemma subcontext_extend A B G D : submodal A B -> subcontext G D -> subcontext (extend A G) (extend B D).
Proof. intros H1 H2 [|x]; simpl; auto. Qed.

Lemma subcontext_join G D G' D' : subcontext G G' -> subcontext D D' -> subcontext (join G D) (join G' D').
Proof. intros H1 H2 x. apply submodal_app; auto. Qed.

Lemma subcontext_comm G D : subcontext (join G D) (join D G).
Proof. intros x. apply submodal_comm. Qed.

Lemma joins_ext n G D x : (forall i, i < n -> G i x = D i x) -> joins n G x = joins n D x.
Proof. induction n; intros H; simpl; unfold join; [|rewrite IHn, H]; auto. Qed.

Lemma joins_split n m G x : joins (n + m) G x = joins n G x ++ joins m (fun i => G (n + i)) x.
Proof.
  induction m; [rewrite add_0_r | rewrite add_succ_r]; simpl; unfold join, empty.
  - now rewrite app_nil_r.
  - now rewrite IHm, app_assoc.
Qed.

Lemma joins_first n G x : joins (S n) G x = G 0 x ++ joins n (fun i => G (S i)) x.
Proof. exact (joins_split 1 n G x). Qed.

Lemma joins_longer n m G : n <= m -> subcontext (joins m G) (joins n G).
Proof. induction 1; [apply subcontext_refl|]. intros x. apply submodal_app_l, IHle. Qed.
