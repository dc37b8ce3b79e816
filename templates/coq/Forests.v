(** Facts about forest cardinality: the paper's two lemmas, and a characterisation by sums that
    turns a claim about a forest into plain arithmetic. *)

From Dlpcf Require Import Numbers Linear Index Sums.

Lemma forest_eq K i j n i' j' n' : forest K i j n -> i = i' -> j = j' -> n = n' -> forest K i' j' n'.
Proof. now intros H <- <- <-. Qed.

Lemma forest_unique K i j n m : forest K i j n -> forest K i j m -> n = m.
Proof.
  intros H; revert m; induction H as [|i j n k _ IH1 _ IH2]; intros m H; inversion H as [|? ? n' k' H1 H2];
    subst; [reflexivity|].
  apply IH1 in H1; subst n'. apply IH2 in H2. arith.
Qed.

(** One forest after another. *)
Lemma forest_app K i j n j' m : forest K i j n -> forest K (i + n) j' m -> forest K i (j + j') (n + m).
Proof.
  intros H; revert m; induction j'; intros m H'; inversion H' as [|? ? a b H1 H2]; subst.
  - eapply forest_eq; [exact H | arith..].
  - apply (forest_eq K i (S (j + j')) (n + a + 1 + b)); [|arith..].
    constructor; [auto|]. eapply forest_eq; [exact H2 | | f_equal |]; arith.
Qed.

Lemma forest_split K i j j' k :
  forest K i (j + j') k -> exists n m, forest K i j n /\ forest K (i + n) j' m /\ k = n + m.
Proof.
  revert k; induction j'; intros k H.
  - rewrite add_0_r in H. exists k, 0. repeat split; [exact H | constructor | arith].
  - rewrite add_succ_r in H. inversion H as [|? ? a b H1 H2]; subst.
    destruct (IHj' _ H1) as (n & m & Hn & Hm & ->).
    exists n, (m + 1 + b). repeat split; [exact Hn | | arith].
    constructor; [exact Hm|]. eapply forest_eq; [exact H2 | | f_equal |]; arith.
Qed.

(** The first tree, then the others. *)
Lemma forest_cons K i j n m :
  forest K (S i) (K i) n -> forest K (S i + n) j m -> forest K i (S j) (S n + m).
Proof.
  intros Hn Hm. apply (forest_app K i 1 (S n)); [|eapply forest_eq; [exact Hm | arith..]].
  apply (forest_more K i 0 0 n); [constructor|]. eapply forest_eq; [exact Hn | | f_equal |]; arith.
Qed.

(** * The paper's lemmas *)

(** The numbering may start anywhere. *)
Lemma forest_shift K d i j n : forest K (d + i) j n <-> forest (fun a => K (a + d)) i j n.
Proof.
  split; intros H.
  - remember (d + i) as first eqn:E. revert i E.
    induction H as [|first j n m _ IH1 _ IH2]; intros i ->; constructor; [auto|].
    replace (i + n + d) with (d + i + n) by arith. apply IH2; arith.
  - induction H as [|i j n m _ IH1 _ IH2]; constructor; [exact IH1|].
    eapply forest_eq; [exact IH2 | | f_equal |]; arith.
Qed.

(** A forest has as many nodes as its trees together; [before b] counts the first [b] trees. *)
Lemma forest_sum K j (before nodes : nat -> nat) :
  (forall b, b < j -> forest K 1 b (before b)) ->
  (forall b, b < j -> forest (fun a => K (a + (1 + before b))) 0 1 (nodes b)) ->
  forest K 1 j (sum j nodes).
Proof.
  induction j; intros Hb Hn; [constructor|].
  assert (H : forest K 1 j (sum j nodes)) by (apply IHj; auto).
  apply (forest_eq K 1 (j + 1) (sum j nodes + nodes j)); [|simpl; arith..].
  apply forest_app; [exact H|].
  rewrite (forest_unique _ _ _ _ _ H (Hb j (le_n _))), <- (add_0_r (1 + before j)).
  apply forest_shift, Hn, le_n.
Qed.

(** * Counting by sums

    After [n] nodes have been visited, [trees + sum n (fun i => children (first + i))] have been
    seen. The forest ends at the first [n] at which no more have been seen than visited. *)

Lemma forest_size children first trees size :
  trees + sum size (fun i => children (first + i)) = size ->
  (forall n, n < size -> n < trees + sum n (fun i => children (first + i))) ->
  forest children first trees size.
Proof.
  revert first trees; induction size as [|size IH]; intros first trees Hends Hlasts.
  - replace trees with 0 by (simpl in Hends; arith). constructor.
  - destruct trees as [|trees]; [specialize (Hlasts 0); simpl in Hlasts; arith|].
    assert (E : forall n, sum (S n) (fun i => children (first + i)) =
                          children first + sum n (fun i => children (S first + i))).
    { intros n. rewrite sum_first, add_0_r. f_equal. apply sum_ext; intros; f_equal; arith. }
    assert (H : forest children (S first) (children first + trees) size).
    { apply IH; [rewrite E in Hends; arith|]. intros n Hn. specialize (Hlasts (S n)). rewrite E in Hlasts. arith. }
    apply forest_split in H as (n & m & Hn & Hm & ->). exact (forest_cons _ _ _ _ _ Hn Hm).
Qed.

Lemma forest_size_conv children first trees size :
  forest children first trees size ->
  trees + sum size (fun i => children (first + i)) = size /\
  (forall n, n < size -> n < trees + sum n (fun i => children (first + i))).
Proof.
  induction 1 as [|first j n m _ [E1 L1] _ [E2 L2]]; [split; [reflexivity | arith]|].
  assert (E : forall k, sum (n + 1 + k) (fun i => children (first + i)) =
                        sum n (fun i => children (first + i)) + children (first + n) +
                        sum k (fun i => children (first + 1 + n + i))).
  { intros k. rewrite sum_split, (add_1_r n). simpl. f_equal. apply sum_ext; intros; f_equal; arith. }
  split; [rewrite E; arith|]. intros k Hk.
  destruct (lt_total k n) as [Hlt | [-> | Hgt]]; [specialize (L1 k); arith | arith |].
  apply le_exists in Hgt as [gap ->]. replace (gap + S n) with (n + 1 + gap) in * by arith. rewrite E.
  assert (H : gap < m) by (clear -Hk; arith). apply L2 in H. clear -E1 H. arith.
Qed.

(** * Counting by equations

    Where it finds no closed form, a certificate counts a forest with a function that visits its
    nodes in order. Every solution of that function's equation is the forest's cardinality. *)

Lemma forest_counted children (size : nat -> nat -> nat) :
  (forall n trees, size n trees = if trees =? 0 then 0 else size (n + 1) (trees - 1 + children n) + 1) ->
  forall first trees, forest children first trees (size first trees).
Proof.
  intros E first trees. remember (size first trees) as k eqn:H. revert first trees H.
  induction k as [|k IH]; intros first [|trees] H; rewrite E in H; cbn [Nat.eqb] in H;
    [constructor | arith | arith |].
  assert (rest : forest children (S first) (children first + trees) k).
  { eapply forest_eq; [apply (IH (first + 1) (S trees - 1 + children first)) | ..]; arith. }
  apply forest_split in rest as (n & m & Hn & Hm & ->). exact (forest_cons _ _ _ _ _ Hn Hm).
Qed.

Lemma forest_counted_empty children first size : size = 0 -> forest children first 0 size.
Proof. intros ->. constructor. Qed.
