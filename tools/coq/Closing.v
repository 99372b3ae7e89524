(* The closing inequalities of docs/proof.md and docs/neighbourhood.md give the scalar conclusions
   that the proof draws from them. docs/publishing.md says what this covers, and what not. *)
Require Import Reals Psatz.
Open Scope R_scope.

(* The smaller root of M3 x^2 - M5 x + F, in the form that the verifier evaluates. *)
Definition M4 (M3 M5 F : R) := M5 * M5 - 4 * M3 * F.
Definition rho (M3 M5 F : R) := 2 * F / (M5 + sqrt (M4 M3 M5 F)).

Lemma closing : forall M3 M5 F, 0 < M5 -> 0 <= F -> 0 < M4 M3 M5 F ->
  let r := rho M3 M5 F in
  0 <= r /\ M5 * r - M3 * r * r - F = 0 /\ 0 < M5 - 2 * M3 * r.
Proof.
  intros M3 M5 F H5 HF H4 r.
  pose proof (sqrt_lt_R0 _ H4) as Hs. pose proof (sqrt_sqrt _ (Rlt_le _ _ H4)) as Hss.
  assert (Hr : r * (M5 + sqrt (M4 M3 M5 F)) = 2 * F) by (unfold r, rho; field; lra).
  clearbody r. set (s := sqrt (M4 M3 M5 F)) in *. clearbody s. unfold M4 in Hss.
  assert (Hgap : M5 - 2 * M3 * r = s).
  { apply Rmult_eq_reg_r with (M5 + s); [|lra].
    replace ((M5 - 2 * M3 * r) * (M5 + s)) with (M5 * (M5 + s) - 2 * M3 * (r * (M5 + s))) by ring.
    rewrite Hr. lra. }
  split; [nra|]. split; [|lra]. rewrite <- Hgap in Hr. lra.
Qed.

Lemma le_of_squares : forall x y, 0 <= y -> x * x <= y * y -> x <= y.
Proof. intros. nra. Qed.

Lemma le_product : forall x X y Y, 0 <= x <= X -> 0 <= y <= Y -> 0 <= x * y <= X * Y.
Proof. intros. nra. Qed.

Definition hypot (x y : R) := sqrt (x * x + y * y).

Lemma hypot_square : forall x y, 0 <= hypot x y /\ hypot x y * hypot x y = x * x + y * y.
Proof. intros. split; [apply sqrt_pos | apply sqrt_sqrt; nra]. Qed.

Lemma hypot_le : forall x y X Y r, 0 <= r -> 0 <= x <= X * r -> 0 <= y <= Y * r ->
  0 <= hypot x y <= hypot X Y * r.
Proof.
  intros x y X Y r Hr Hx Hy.
  destruct (hypot_square x y) as [P E], (hypot_square X Y) as [P' E'].
  split; [exact P|]. apply le_of_squares; [nra|].
  replace (hypot X Y * r * (hypot X Y * r)) with (hypot X Y * hypot X Y * (r * r)) by ring.
  rewrite E, E'. pose proof (le_product _ _ _ _ Hx Hx). pose proof (le_product _ _ _ _ Hy Hy). lra.
Qed.

Lemma inverse_root : forall c, 0 < c -> 0 < / sqrt c /\ c * (/ sqrt c * / sqrt c) = 1.
Proof.
  intros c Hc. pose proof (sqrt_lt_R0 _ Hc). split; [now apply Rinv_0_lt_compat|].
  rewrite <- (sqrt_sqrt c) at 1 by lra. field. lra.
Qed.

Lemma le_by_weight : forall c k x r, 0 < k -> 0 <= r -> c * (k * k) = 1 ->
  c * (x * x) <= r * r -> x <= k * r.
Proof.
  intros c k x r Hk Hr E H. apply le_of_squares; [nra|].
  replace (x * x) with (c * (k * k) * (x * x)) by (rewrite E; ring).
  assert (0 <= k * k) by nra. nra.
Qed.

Section Claim.
  (* A claim's constants, with the hypotheses `deflation` and `coercivity`. *)
  Variables c0 M1 g0 g1 K4 : R.
  Hypothesis coercivity : 0 < c0.
  Hypothesis deflation : M1 < 1.
  Hypothesis signs : 0 <= g0 /\ 0 <= g1 /\ 0 <= K4.

  Definition a := / sqrt c0.
  Definition b := / sqrt (1 - M1).
  Definition h := Rmax a b.
  Definition n0 := (1 + g0) * a.
  Definition n1 := b + g1 * a.
  Definition n := hypot n0 n1.

  (* x and y are the norms of w and grad w, and r = |||w|||. u0 and u1 are those of u = w + Gw. *)
  Definition sphere (r x y u0 u1 : R) :=
    0 <= r /\ 0 <= x /\ 0 <= y /\ c0 * (x * x) + (1 - M1) * (y * y) = r * r /\
    0 <= u0 <= x + g0 * x /\ 0 <= u1 <= y + g1 * x.

  Lemma gains : forall r x y u0 u1, sphere r x y u0 u1 ->
    0 <= x <= a * r /\ 0 <= y <= b * r /\ 0 <= hypot x y <= h * r /\
    0 <= u0 <= n0 * r /\ 0 <= u1 <= n1 * r /\ 0 <= hypot u0 u1 <= n * r.
  Proof.
    intros r x y u0 u1 (Hr & Hx & Hy & E & H0 & H1). destruct signs as (G0 & G1 & _).
    destruct (inverse_root c0 coercivity) as [Pa Ea]. fold a in Pa, Ea.
    destruct (inverse_root (1 - M1)) as [Pb Eb]; [lra|]. fold b in Pb, Eb.
    assert (Xx : 0 <= x * x) by nra. assert (Yy : 0 <= y * y) by nra.
    assert (Cx : 0 <= c0 * (x * x)) by (apply Rmult_le_pos; lra).
    assert (Cy : 0 <= (1 - M1) * (y * y)) by (apply Rmult_le_pos; lra).
    assert (Bx : x <= a * r) by (apply le_by_weight with c0; lra).
    assert (By : y <= b * r) by (apply le_by_weight with (1 - M1); lra).
    assert (U0 : 0 <= u0 <= n0 * r) by (unfold n0; clear - H0 Bx G0; nra).
    assert (U1 : 0 <= u1 <= n1 * r) by (unfold n1; clear - H1 Bx By G1; nra).
    assert (Ha : 0 <= a <= h) by (split; [lra | apply Rmax_l]).
    assert (Hb : 0 <= b <= h) by (split; [lra | apply Rmax_r]).
    assert (Hh : 0 <= hypot x y <= h * r).
    { destruct (hypot_square x y) as [P S]. split; [exact P|].
      apply le_of_squares; [apply Rmult_le_pos; lra|]. rewrite S.
      pose proof (le_product _ _ _ _ (le_product _ _ _ _ Ha Ha) (conj Cx (Rle_refl _))) as A.
      pose proof (le_product _ _ _ _ (le_product _ _ _ _ Hb Hb) (conj Cy (Rle_refl _))) as B.
      replace (a * a * (c0 * (x * x))) with (c0 * (a * a) * (x * x)) in A by ring.
      replace (b * b * ((1 - M1) * (y * y))) with ((1 - M1) * (b * b) * (y * y)) in B by ring.
      rewrite Ea in A. rewrite Eb in B.
      replace (h * r * (h * r)) with (h * h * (r * r)) by ring. rewrite <- E. lra. }
    pose proof (hypot_le u0 u1 n0 n1 r Hr U0 U1). unfold n. tauto.
  Qed.

  (* "The exact profile". l is the share that a change of the far field takes, and F bounds the
     residual's pairing; for the stored far field, l = 0 and F = a epsilon. The bracketed sum is the
     lower bound on <Phi(w), w>, so the existence lemma applies, and W has the reported norms. *)
  Definition M3_profile := 2 * K4 * n * h * g1 * a.

  Theorem profile : forall l F, l < 1 -> 0 <= F -> 0 < M4 M3_profile (1 - l) F ->
    let r := rho M3_profile (1 - l) F in
    0 <= r /\ forall x y u0 u1, sphere r x y u0 u1 ->
      0 <= (1 - l) * (r * r) - 2 * K4 * (hypot u0 u1 * hypot x y * (g1 * x)) - F * r /\
      u0 <= n0 * r /\ u1 <= n1 * r.
  Proof.
    intros l F Hl HF H4 r. destruct (closing M3_profile (1 - l) F) as (Hr & Root & _); try lra.
    fold r in Hr, Root. clearbody r. split; [exact Hr|]. intros x y u0 u1 S.
    destruct (gains _ _ _ _ _ S) as (X & _ & H & U0 & U1 & N). destruct signs as (_ & G1 & K).
    split; [|lra].
    pose proof (le_product _ _ _ _ (conj G1 (Rle_refl _)) X) as GX.
    pose proof (le_product _ _ _ _ (le_product _ _ _ _ N H) GX) as T.
    pose proof (le_product _ _ _ _ (conj K (Rle_refl _)) T) as KT.
    replace F with ((1 - l) * r - M3_profile * r * r) by lra. unfold M3_profile. lra.
  Qed.

  (* "Local uniqueness": D is the H1 distance of another solution from the stored profile. *)
  Theorem uniqueness : forall l w1 D r, 0 < r -> 0 < 2 * K4 * h * g1 * a ->
    (1 - l) * (r * r) <= 2 * K4 * h * (g1 * a * D + n * w1) * (r * r) ->
    (1 - l - 2 * K4 * n * h * w1) / (2 * K4 * h * g1 * a) <= D.
  Proof.
    intros l w1 D r Hr Hp H. apply Rmult_le_reg_r in H; [|now apply Rmult_lt_0_compat].
    apply Rmult_le_reg_r with (2 * K4 * h * g1 * a); [exact Hp|].
    unfold Rdiv. rewrite Rmult_assoc, Rinv_l by lra. lra.
  Qed.

  (* "The exact eigenpair". w0 and w1 are the exact profile's distances. l and F' are what a change
     of the far field adds, and are 0 for the stored one. *)
  Variables w0 w1 M0 sup_v epsilon l F' : R.
  Hypothesis more_signs : 0 <= w0 /\ 0 <= w1 /\ 0 <= M0 /\ 0 <= sup_v /\ 0 <= epsilon /\ 0 <= F'.

  Definition M5 := 1 - l - 2 * K4 * h * (hypot w0 w1 * n1 + n * w1).
  Definition M3_pair := M0 * a * a * n0.
  Definition F_pair := a * epsilon + sup_v * hypot (w0 * b) (w1 * a) + F'.

  Lemma cauchy_schwarz : forall r x y u0 u1, sphere r x y u0 u1 ->
    w0 * y + w1 * x <= hypot (w0 * b) (w1 * a) * r.
  Proof.
    intros r x y u0 u1 (Hr & _ & _ & E & _).
    destruct (inverse_root c0 coercivity) as [Pa Ea]. fold a in Pa, Ea.
    destruct (inverse_root (1 - M1)) as [Pb Eb]; [lra|]. fold b in Pb, Eb.
    destruct (hypot_square (w0 * b) (w1 * a)) as [P S]. set (H := hypot _ _) in *.
    apply le_of_squares; [now apply Rmult_le_pos|].
    replace (H * r * (H * r)) with (H * H * (r * r)) by ring. rewrite S, <- E.
    replace c0 with (c0 * (a * a) / (a * a)) by (field; lra).
    replace (1 - M1) with ((1 - M1) * (b * b) / (b * b)) by (field; lra). rewrite Ea, Eb.
    set (d := w0 * b * x / a - w1 * a * y / b).
    apply Rle_trans with ((w0 * y + w1 * x) * (w0 * y + w1 * x) + d * d).
    - pose proof (Rle_0_sqr d) as D. unfold Rsqr in D. lra.
    - right. unfold d. field. lra.
  Qed.

  (* The sum is the lower bound on Re <Phi(w), w> from the table of that section. m is Re m(w), and
     v the norm of the exact eigenfunction. *)
  Theorem eigenpair : 0 < M5 -> 0 < M4 M3_pair M5 F_pair ->
    let r := rho M3_pair M5 F_pair in
    0 <= r /\ 0 < M5 - 2 * M3_pair * r /\ forall x y u0 u1, sphere r x y u0 u1 ->
      0 <= (1 - l) * (r * r) - epsilon * x - sup_v * (w0 * y + w1 * x) - F' * r
           - 2 * K4 * (hypot x y * (hypot w0 w1 * u1 + hypot u0 u1 * w1)) - M0 * (x * u0 * x) /\
      u0 <= n0 * r /\ u1 <= n1 * r /\ M0 * x <= M0 * a * r /\
      (forall norm_v v, n0 * r < norm_v -> norm_v - u0 <= v -> 0 < v) /\
      (forall lambda_bar m, lambda_bar + M0 * a * r < 0 -> m <= M0 * x -> lambda_bar + m < 0).
  Proof.
    intros H5 H4 r. destruct signs as (_ & _ & K).
    destruct more_signs as (W0 & W1 & P0 & Pv & Pe & PF).
    assert (HF : 0 <= F_pair).
    { destruct (inverse_root c0 coercivity) as [Pa _]. fold a in Pa.
      destruct (hypot_square (w0 * b) (w1 * a)) as [P _]. unfold F_pair.
      pose proof (Rmult_le_pos _ _ (Rlt_le _ _ Pa) Pe). pose proof (Rmult_le_pos _ _ Pv P). lra. }
    destruct (closing M3_pair M5 F_pair H5 HF H4) as (Hr & Root & Gap).
    fold r in Hr, Root, Gap. clearbody r. split; [exact Hr|]. split; [exact Gap|].
    intros x y u0 u1 S. destruct (gains _ _ _ _ _ S) as (X & _ & H & U0 & U1 & N).
    pose proof (le_product _ _ _ _ (conj P0 (Rle_refl _)) X) as MX.
    split; [|repeat split; intros; lra].
    pose proof (le_product _ _ _ _ (conj Pe (Rle_refl _)) X) as T1.
    pose proof (Rmult_le_compat_l _ _ _ Pv (cauchy_schwarz _ _ _ _ _ S)) as T2.
    destruct (hypot_square w0 w1) as [PW _].
    pose proof (le_product _ _ _ _ (conj PW (Rle_refl _)) U1) as A.
    pose proof (le_product _ _ _ _ N (conj W1 (Rle_refl _))) as B.
    assert (AB : 0 <= hypot w0 w1 * u1 + hypot u0 u1 * w1 <= (hypot w0 w1 * n1 + n * w1) * r) by lra.
    pose proof (le_product _ _ _ _ (conj K (Rle_refl _)) (le_product _ _ _ _ H AB)) as T3.
    pose proof (le_product _ _ _ _ (le_product _ _ _ _ X U0) X) as XUX.
    pose proof (le_product _ _ _ _ (conj P0 (Rle_refl _)) XUX) as T4.
    assert (Zero : (M5 * r - M3_pair * r * r - F_pair) * r = 0) by (rewrite Root; ring).
    unfold M5, M3_pair, F_pair in Zero. lra.
  Qed.
End Claim.

Print Assumptions profile.
Print Assumptions uniqueness.
Print Assumptions eigenpair.
