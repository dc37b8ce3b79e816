(** The derived rules for a function that an invariant knows by its figures alone.

    Such a function has the type [f x] on any number [x], and a use on [x] adds [d x], some powers
    of [x], to its meter. Whoever gives the function is billed for the meter at the end, at a rate
    for each power. *)

From Dlpcf Require Import Lists Numbers Linear Division Machine Index Types Rules Sums Subtyping Structural.
From Dlpcf Require Import Tally TallyFacts Judgement Derived Feeding.
Import ListNotations.

(** * Bills *)

(** Each rate, times the amount at its position in [usage]. *)
Fixpoint charged (rates : list tally) (usage : tally) : tally :=
  match rates with
  | [] => Zero
  | rate :: rates => both (times rate (first usage)) (charged rates (second usage))
  end.

Fixpoint quotient (n : nat) (t : tally) : tally :=
  match t with
  | Zero => Zero
  | Once | Amount _ => Amount (amount t / n)
  | ByMember f => ByMember (fun j => f j / n)
  | Pair a b => Pair (quotient n a) (quotient n b)
  | Any f => Any (fun p j => f p j / n)
  end.

(** The rates are fractions over [per]. *)
Definition bill (rates : list tally) (per usage : tally) : tally :=
  match per with Once => charged rates usage | _ => quotient (amount per) (charged rates usage) end.

Lemma read_quotient n t p j : read (quotient n t) p j = read t p j / n.
Proof.
  assert (Z : 0 = 0 / n) by now destruct n.
  revert p; induction t; intros p; cbn [quotient]; [.. | now rewrite !read_any];
    destruct p as [|[] p]; cbn [read first second]; rewrite ?read_zero; auto.
Qed.

Lemma charged_adds rates : forall a b c, adds a b c -> adds (charged rates a) (charged rates b) (charged rates c).
Proof.
  induction rates as [|rate rates IH]; intros a b c H p j; cbn [charged]; [rewrite read_zero; arith|].
  rewrite !read_both, !read_times.
  pose proof (IH (second a) (second b) (second c) (fun p => H (true :: p)) p j).
  pose proof (mul_le_mono_r _ _ (read rate p j) (H [false] 0)). unfold amount. cbn [read] in *. arith.
Qed.

Lemma quotient_adds n a b c : adds a b c -> adds (quotient n a) (quotient n b) (quotient n c).
Proof.
  intros H p j. rewrite !read_quotient. destruct n as [|n]; [apply le_n|].
  rewrite <- div_add_l by discriminate. apply div_monotone.
  generalize (H p j) (div_mod_eq (read a p j) (S n)). arith.
Qed.

Lemma bill_adds rates per a b c : adds a b c -> adds (bill rates per a) (bill rates per b) (bill rates per c).
Proof. destruct per; cbn [bill]; auto using quotient_adds, charged_adds. Qed.

(** * Metered functions *)

Definition metered (f : nat -> ty) (d : nat -> tally) (s : ty) (detail : tally) : Prop :=
  exists x, s = f x /\ detail = d x.

Lemma use_metered {f d} x : supplies (Priced (metered f d)) [] (f x) (d x) Zero.
Proof. exists empty. split; [now exists x | now intros y]. Qed.

(** An offer serves as a metered function if the bill for each use covers what that use spends. *)
Lemma feed_metered {o f d} {c : nat -> cost} {inner m r stack m' r'} rates per :
  (forall x, judge [o] [] (Var 0) (f x) (c x)) ->
  (forall x, fits (first (on_env (c x))) (bill rates per (Pair Once (d x))) True) ->
  feeds inner (second m) r stack m' r' ->
  feeds (Priced (metered f d) :: inner) m r (o :: stack) (Pair (bill rates per (first m)) m') r'.
Proof.
  intros Hserve Hfits. apply feed_offer. intros A HA.
  induction HA as [|s detail A rest u (x & -> & ->) _ (B & HB & Hsub) Hu]; [exists []; split; constructor|].
  destruct (Hserve x) as (G & ? & Ht & [HG _] & _). inversion Ht; subst.
  exists (G 0 ++ B). split; [|change (f x :: A) with ([f x] ++ A); now apply submodal_app].
  apply (bought_app _ _ _ _ _ _ (bought_below _ _ _ _ HG (proj1 (fits_below _ _ _ (Hfits x)))) HB).
  apply bill_adds. intros p j. rewrite <- read_both. apply Hu.
Qed.

Strategy expand [charged quotient bill].

Arguments feed_metered {o f d c inner m r stack m' r'} rates per & _ _ _.
