(** The two branches of rule F have one context. This file finds one that serves both.

    Where the test may go either way, the branches share the uses of an assumption of one type, and the
    members of a family. Of any other assumption they may want different types, so those uses add up. *)

From Dlpcf Require Import Lists Numbers Linear Index Types Subtyping Counts CountsFacts Judgement.
Import ListNotations.

(** * The members that are used *)

Fixpoint occurs (j : nat) (ks : list nat) : nat :=
  match ks with [] => 0 | k :: ks => (if j =? k then 1 else 0) + occurs j ks end.

Lemma occurs_pick k ks :
  1 <= occurs k ks -> exists rest, pick k ks rest /\ forall j, occurs j ks = occurs j (k :: rest).
Proof.
  induction ks as [|h ks IH]; simpl; [arith|]. destruct (eqb_spec k h) as [-> | _]; intros H.
  - exists ks. split; [constructor | reflexivity].
  - destruct (IH H) as (rest & P & E). exists (h :: rest). split; [now constructor|].
    intros j. rewrite E. simpl. arith.
Qed.

Lemma submodal_occurs f ks : forall ls, (forall j, occurs j ks <= occurs j ls) -> submodal (map f ls) (map f ks).
Proof.
  induction ks as [|k ks IH]; intros ls H; [constructor|].
  destruct (occurs_pick k ls) as (rest & P & E); [specialize (H k); simpl in H; rewrite eqb_refl in H; arith|].
  apply (submodal_cons (f k) _ (map f rest)); [| apply subtype_refl |].
  - clear -P. induction P; simpl; now constructor.
  - apply IH. intros j. specialize (H j). rewrite E in H. simpl in H. arith.
Qed.

Lemma occurs_union ks : forall ls,
  exists us, length us <= length ks + length ls /\ forall j, occurs j us = Nat.max (occurs j ks) (occurs j ls).
Proof.
  induction ks as [|k ks IH]; intros ls; [exists ls; auto|]. destruct (IH ls) as (us & Hlen & E).
  assert (below : forall a b, a < b -> Nat.max a b = Nat.max (S a) b).
  { clear. induction a; intros [|b] H; try case (not_below_0 _ H); [now destruct b|].
    exact (f_equal S (IHa _ (le_S_n _ _ H))). }
  assert (above : forall a b, b <= a -> S (Nat.max a b) = Nat.max (S a) b).
  { clear. induction a; intros [|b] H; try reflexivity; [case (not_below_0 _ H)|].
    exact (f_equal S (IHa _ (le_S_n _ _ H))). }
  destruct (lt_ge_cases (occurs k ks) (occurs k ls)) as [H%below|H%above]; [exists us | exists (k :: us)];
    (split; [simpl; auto using le_n_S|]); intros j; cbn [occurs]; rewrite E; destruct (eqb_spec j k) as [->|];
    (reflexivity || exact H).
Qed.

Definition counts_members (ks : list nat) (u : counts) : Prop :=
  forall j, length ks <= amount_at (first u) j /\ occurs j ks <= amount_at (second u) j.

Lemma used_members f A u : used (Members f) A u -> exists ks, A = map f ks /\ counts_members ks u.
Proof.
  induction 1 as [|s d A rest u (k & -> & Hk) _ (ks & -> & IH) H]; [exists []; split; [|split; simpl]; auto; arith|].
  exists (k :: ks). split; [reflexivity|]. intros j. specialize (IH j).
  pose proof (H [false] j) as H1. pose proof (H [true] j) as H2. rewrite read_both in H1, H2. simpl in *.
  destruct (eqb_spec j k); subst; arith.
Qed.

Lemma members_used f ks u : counts_members ks u -> used (Members f) (map f ks) u.
Proof.
  intros H. apply (used_le _ _ (Pair (Amount (length ks)) (ByMember (fun j => occurs j ks)))).
  - clear. induction ks as [|k ks IH]; [constructor|]. apply (used_cons _ _ (one_member k) _ _ _ ) with (2 := IH).
    + exists k. simpl. now rewrite eqb_refl.
    + apply counts_le_refl.
  - intros [|[] [|[] p]] j; simpl; rewrite ?read_zero; try apply H; arith.
Qed.

(** * The cost of the branches *)

Definition branch_usage (c : test) (o : assumption) (zero succ : counts) : counts :=
  match zero, succ with
  | Zero, Zero => Zero
  | _, _ =>
      Pair (branch c (match o with Only _ => true | _ => false end) (first zero) (first succ))
           (branch c (match o with Costed _ => false | _ => true end) (second zero) (second succ))
  end.

Fixpoint branch_slots (c : test) (env : list assumption) (zero succ : counts) : counts :=
  match env with
  | [] => Zero
  | o :: env =>
      match zero, succ with
      | Zero, Zero => Zero
      | _, _ => Pair (branch_usage c o (first zero) (first succ)) (branch_slots c env (second zero) (second succ))
      end
  end.

(** What [ifz] spends. *)
Definition branched (c : test) (env stack : list assumption) (tested zero succ : cost) : cost :=
  let (w, e, s) := tested in
  let (w0, e0, s0) := zero in
  let (w1, e1, s1) := succ in
  Cost (both w (branch c true w0 w1)) (both e (branch_slots c env e0 e1)) (both s (branch_slots c stack s0 s1)).

Strategy expand [branch_usage branch_slots branched].

(** * One context for both *)

Lemma either_zero c f z s : lowest c = 0 -> highest c = 0 -> either c f z s = z.
Proof. destruct c; simpl; now intros -> E; rewrite ?E. Qed.

Lemma either_succ c f z s : lowest c <> 0 -> highest c <> 0 -> either c f z s = s.
Proof. now destruct c as [[]|[] []]. Qed.

Lemma either_unsure c f z s : lowest c = 0 -> highest c <> 0 -> either c f z s = f z s.
Proof. now destruct c as [[]|[] []]. Qed.

Lemma used_root o A u v : used o A u -> (forall b p j, read_at u (b :: p) j <= read_at v (b :: p) j) -> used o A v.
Proof.
  intros H; revert v; induction H as [|s d A rest u Hs _ IH Hu]; intros v Hv; [constructor|].
  apply (used_cons o s d A (Pair (first rest) (second rest))); [exact Hs | apply IH; now intros [] |].
  intros [|b p] j; rewrite read_both; [simpl; arith|].
  specialize (Hu (b :: p) j). specialize (Hv b p j). rewrite read_both in Hu. destruct b; simpl in *; arith.
Qed.

Lemma read_branch_usage c o zero succ b p j :
  read_at (branch_usage c o zero succ) (b :: p) j =
  either c (merge match o with Only _ => true | Members _ => b | Costed _ => false end)
         (read_at zero (b :: p) j) (read_at succ (b :: p) j).
Proof.
  cbn [read_at]. destruct b; rewrite <- read_branch; destruct o, zero, succ; reflexivity.
Qed.

Lemma used_branch c o A B u v :
  (lowest c = 0 -> used o A u) -> (highest c <> 0 -> used o B v) ->
  exists C, used o C (branch_usage c o u v) /\ (lowest c = 0 -> submodal C A) /\ (highest c <> 0 -> submodal C B).
Proof.
  intros HA HB. destruct (eq_dec (lowest c) 0) as [L|L], (eq_dec (highest c) 0) as [H|H].
  - exists A. repeat split; [| intros; apply submodal_refl | tauto].
    apply (used_root _ _ _ _ (HA L)). intros. now rewrite read_branch_usage, either_zero.
  - specialize (HA L). specialize (HB H). destruct o as [s|f|costs].
    + assert (Hlonger : forall n m, n <= m -> submodal (family m (fun _ => s)) (family n (fun _ => s))).
      { induction 1; [apply submodal_refl | now apply submodal_app_l]. }
      destruct (le_ge_cases (length A) (length B)) as [Hle | Hle]; apply Hlonger in Hle;
        rewrite <- (used_only _ _ _ HA), <- (used_only _ _ _ HB) in Hle; [exists B | exists A];
        (repeat split; auto using submodal_refl); (eapply used_root; [eassumption|]); intros;
        rewrite read_branch_usage, either_unsure by assumption; cbn [merge]; arith.
    + apply used_members in HA as (ks & -> & Hk), HB as (ls & -> & Hl).
      destruct (occurs_union ks ls) as (us & Hlen & E). exists (map f us).
      repeat split; [| intros _; apply submodal_occurs; intros; rewrite E; arith ..].
      apply members_used. intros j. specialize (Hk j). specialize (Hl j). rewrite E.
      pose proof (fun b => read_branch_usage c (Members f) u v b [] j) as R.
      pose proof (R true) as R1. specialize (R false). rewrite either_unsure in R, R1 by assumption.
      cbn [read_at merge] in R, R1. rewrite R, R1. destruct Hk as [Hk Hks], Hl as [Hl Hls].
      split; [exact (le_trans _ _ _ Hlen (add_le_mono _ _ _ _ Hk Hl)) | apply max_le].
      split; [apply (le_trans _ _ _ Hks) | apply (le_trans _ _ _ Hls)]; clear; arith.
    + exists (A ++ B). repeat split; auto using submodal_app_l, submodal_app_r, submodal_refl.
      apply (used_root _ _ (both u v)); [apply (used_app _ _ _ _ _ _ HA HB); intros p j; now rewrite read_both|].
      intros. now rewrite read_branch_usage, either_unsure, read_both.
  - exists []. repeat split; [constructor | tauto..].
  - exists B. repeat split; [| tauto | intros; apply submodal_refl].
    apply (used_root _ _ _ _ (HB H)). intros. now rewrite read_branch_usage, either_succ.
Qed.

Lemma covered_branch c env : forall G D m m',
  (lowest c = 0 -> covered env G m) -> (highest c <> 0 -> covered env D m') ->
  exists E, covered env E (branch_slots c env m m') /\
            (lowest c = 0 -> subcontext E G) /\ (highest c <> 0 -> subcontext E D).
Proof.
  induction env as [|o env IH]; intros G D m m' HG HD.
  - exists empty. repeat split; intros H x; [rewrite (HG H) | rewrite (HD H)]; constructor.
  - destruct (used_branch c o _ _ _ _ (fun H => proj1 (HG H)) (fun H => proj1 (HD H))) as (C & HC & CG & CD).
    destruct (IH _ _ _ _ (fun H => proj2 (HG H)) (fun H => proj2 (HD H))) as (E & HE & EG & ED).
    exists (extend C E). split; [|split; intros H [|x]; simpl; auto; [apply (EG H) | apply (ED H)]].
    destruct m, m'; try exact (conj HC HE). split; [exact HC|]. now destruct env.
Qed.
