/* The closing inequalities: docs/proof.md, "The exact profile" and "The exact eigenpair". */
#include "verifier/proof/steps.h"

/* Bounds, for a field w of coercive norm 1, the norms of w and of u = w + G w. */
typedef struct {
    Interval a, b, h;   /* |w|, |grad w| and the H1 norm of w */
    Interval n0, n1, n; /* the same for u */
} Gains;

static Gains gains(const Proof *proof, Parity parity) {
    Gains g;
    g.a = interval_inverse(interval_sqrt(proof_get(proof, CONSTANT_C0_EVEN + parity)));
    g.b = interval_inverse(
        interval_sqrt(interval_complement(proof_get(proof, CONSTANT_M1_EVEN + parity))));
    g.h = interval_max(g.a, g.b);
    g.n0 = interval_mul(interval_shift(1.0, proof_get(proof, CONSTANT_G0_EVEN + parity)), g.a);
    g.n1 = interval_add(g.b, interval_mul(proof_get(proof, CONSTANT_G1_EVEN + parity), g.a));
    g.n = interval_hypot(g.n0, g.n1);
    return g;
}

static Interval product(Interval a, Interval b, Interval c) {
    return interval_mul(a, interval_mul(b, c));
}

/* Establishes that M3 rho^2 - slope rho + forcing has a root, given slope > 0, and records the
 * smaller one with the distances that follow from it. */
static bool close_quadratic(Proof *proof, Parity parity, Interval m3, Interval slope,
                            Interval forcing) {
    Interval m4 =
        interval_sub(interval_square(slope), interval_scale(4.0, interval_mul(m3, forcing)));
    proof_set(proof, CONSTANT_M3_EVEN + parity, m3);
    proof_set(proof, CONSTANT_M4_EVEN + parity, m4);
    if (!proof_above(proof, parity == PARITY_EVEN ? HYPOTHESIS_PROFILE : HYPOTHESIS_EIGENPAIR, m4,
                     interval_exact(0.0))) {
        return false;
    }
    Interval rho =
        interval_div(interval_scale(2.0, forcing), interval_add(slope, interval_sqrt(m4)));
    Gains g = gains(proof, parity);
    proof_set(proof, CONSTANT_RHO_EVEN + parity, rho);
    proof_set(proof, CONSTANT_DISTANCE_EVEN + parity, interval_mul(g.n0, rho));
    proof_set(proof, CONSTANT_GRADIENT_DISTANCE_EVEN + parity, interval_mul(g.n1, rho));
    return true;
}

void step_close_profile(Work *work, Parity parity) {
    (void)parity;
    Proof *proof = work->proof;
    Gains g = gains(proof, PARITY_EVEN);
    /* |f|_4^2 <= 2 K4 (|f|^2 + |grad f|^2) */
    proof_set(proof, CONSTANT_K4, interval_inverse(interval_scale(4.0, interval_pi())));
    Interval sobolev = interval_scale(2.0, proof_get(proof, CONSTANT_K4));
    Interval m3 = product(product(sobolev, g.n, g.h), proof_get(proof, CONSTANT_G1_EVEN), g.a);
    close_quadratic(proof, PARITY_EVEN, m3, interval_exact(1.0),
                    interval_mul(g.a, proof_get(proof, CONSTANT_EPSILON_U)));
}

void step_close_eigenpair(Work *work, Parity parity) {
    (void)parity;
    Proof *proof = work->proof;
    Gains g = gains(proof, PARITY_ODD);
    Interval w0 = proof_get(proof, CONSTANT_DISTANCE_EVEN);
    Interval w1 = proof_get(proof, CONSTANT_GRADIENT_DISTANCE_EVEN);
    Interval sobolev = interval_scale(2.0, proof_get(proof, CONSTANT_K4));
    Interval coupling =
        interval_add(interval_mul(interval_hypot(w0, w1), g.n1), interval_mul(g.n, w1));
    Interval m5 = interval_complement(product(sobolev, g.h, coupling));
    Interval forcing =
        interval_add(interval_mul(g.a, proof_get(proof, CONSTANT_EPSILON_V)),
                     interval_mul(proof_get(proof, CONSTANT_V_SUPREMUM),
                                  interval_hypot(interval_mul(w0, g.b), interval_mul(w1, g.a))));
    Interval m0 = proof_get(proof, CONSTANT_M0);
    proof_set(proof, CONSTANT_M5, m5);
    proof_set(proof, CONSTANT_FORCING, forcing);
    if (!proof_above(proof, HYPOTHESIS_PERTURBATION, m5, interval_exact(0.0)) ||
        !close_quadratic(proof, PARITY_ODD, product(m0, interval_square(g.a), g.n0), m5, forcing)) {
        return;
    }
    Interval radius = product(m0, g.a, proof_get(proof, CONSTANT_RHO_EVEN + PARITY_ODD));
    proof_set(proof, CONSTANT_LAMBDA_RADIUS, radius);
    proof->lambda = interval_widen(proof_get(proof, CONSTANT_LAMBDA_BAR), radius);
    proof_below(proof, HYPOTHESIS_NONZERO, proof_get(proof, CONSTANT_DISTANCE_EVEN + PARITY_ODD),
                proof_get(proof, CONSTANT_V_NORM));
    proof_below(proof, HYPOTHESIS_UNSTABLE, proof->lambda, interval_exact(0.0));
}
