/* The closing inequalities: docs/proof.md, "The exact profile" and "The exact eigenpair". */
#include "verifier/proof/steps.h"

/* Bounds, for a field w of coercive norm 1, the norms of w and of u = w + G w. */
typedef struct {
    Interval a, b, h;   /* |w|, |grad w| and the H1 norm of w */
    Interval n0, n1, n; /* the same for u */
    Interval sobolev;   /* 2 K4, with |f|_4^2 <= 2 K4 (|f|^2 + |grad f|^2) */
} Gains;

static Gains gains(Claim *claim) {
    Gains g;
    g.a = interval_inverse(interval_sqrt(claim_get(claim, CONSTANT_C0)));
    g.b = interval_inverse(interval_sqrt(interval_complement(claim_get(claim, CONSTANT_M1))));
    g.h = interval_max(g.a, g.b);
    g.n0 = interval_mul(interval_shift(1.0, claim_get(claim, CONSTANT_G0)), g.a);
    g.n1 = interval_add(g.b, interval_mul(claim_get(claim, CONSTANT_G1), g.a));
    g.n = interval_hypot(g.n0, g.n1);
    claim_set(claim, CONSTANT_K4, interval_inverse(interval_scale(4.0, interval_pi())));
    g.sobolev = interval_scale(2.0, claim_get(claim, CONSTANT_K4));
    return g;
}

static Interval product(Interval a, Interval b, Interval c) {
    return interval_mul(a, interval_mul(b, c));
}

bool claim_close(Interval *root, Claim *claim, Hypothesis hypothesis, Interval m3, Interval slope,
                 Interval forcing) {
    Interval m4 =
        interval_sub(interval_square(slope), interval_scale(4.0, interval_mul(m3, forcing)));
    claim_set(claim, CONSTANT_M3, m3);
    claim_set(claim, CONSTANT_M4, m4);
    *root = interval_div(interval_scale(2.0, forcing), interval_add(slope, interval_sqrt(m4)));
    return claim_above(claim, hypothesis, m4, interval_exact(0.0));
}

/* Records the smaller root rho, if there is one, with the distances that follow from it. */
static bool close_quadratic(Claim *claim, Hypothesis hypothesis, const Gains *g, Interval m3,
                            Interval slope, Interval forcing) {
    Interval rho;
    if (!claim_close(&rho, claim, hypothesis, m3, slope, forcing)) {
        return false;
    }
    claim_set(claim, CONSTANT_RHO, rho);
    claim_set(claim, CONSTANT_DISTANCE, interval_mul(g->n0, rho));
    claim_set(claim, CONSTANT_GRADIENT_DISTANCE, interval_mul(g->n1, rho));
    return true;
}

void step_close_profile(Work *work) {
    Claim *claim = work->claim;
    Gains g = gains(claim);
    Interval g1 = claim_get(claim, CONSTANT_G1);
    Interval transport = product(g.sobolev, g.n, g.h);
    if (!close_quadratic(claim, HYPOTHESIS_PROFILE, &g, product(transport, g1, g.a),
                         interval_exact(1.0),
                         interval_mul(g.a, claim_get(claim, CONSTANT_EPSILON)))) {
        return;
    }
    /* docs/proof.md, "Local uniqueness". A radius that is not positive claims nothing. */
    Interval left =
        interval_complement(interval_mul(transport, claim_get(claim, CONSTANT_GRADIENT_DISTANCE)));
    claim_set(claim, CONSTANT_UNIQUENESS_RADIUS,
              interval_div(left, product(interval_mul(g.sobolev, g.h), g1, g.a)));
}

void step_close_eigenpair(Work *work) {
    Claim *claim = work->claim;
    Gains g = gains(claim);
    Interval w0 = claim_get(work->profile->claim, CONSTANT_DISTANCE);
    Interval w1 = claim_get(work->profile->claim, CONSTANT_GRADIENT_DISTANCE);
    Interval coupling =
        interval_add(interval_mul(interval_hypot(w0, w1), g.n1), interval_mul(g.n, w1));
    Interval m5 = interval_complement(product(g.sobolev, g.h, coupling));
    Interval forcing =
        interval_add(interval_mul(g.a, claim_get(claim, CONSTANT_EPSILON)),
                     interval_mul(claim_get(claim, CONSTANT_V_SUPREMUM),
                                  interval_hypot(interval_mul(w0, g.b), interval_mul(w1, g.a))));
    Interval m0 = claim_get(claim, CONSTANT_M0);
    claim_set(claim, CONSTANT_M5, m5);
    claim_set(claim, CONSTANT_FORCING, forcing);
    if (!claim_above(claim, HYPOTHESIS_PERTURBATION, m5, interval_exact(0.0)) ||
        !close_quadratic(claim, HYPOTHESIS_EIGENPAIR, &g, product(m0, interval_square(g.a), g.n0),
                         m5, forcing)) {
        return;
    }
    Interval radius = product(m0, g.a, claim_get(claim, CONSTANT_RHO));
    Interval lambda = interval_widen(claim_get(claim, CONSTANT_LAMBDA_BAR), radius);
    Interval frequency = claim_get(claim, CONSTANT_LAMBDA_BAR_IMAGINARY);
    claim_set(claim, CONSTANT_LAMBDA_RADIUS, radius);
    claim_set(claim, CONSTANT_LAMBDA, lambda);
    claim_set(claim, CONSTANT_LAMBDA_IMAGINARY,
              claim->is_complex ? interval_widen(frequency, radius) : frequency);
    claim_below(claim, HYPOTHESIS_NONZERO, claim_get(claim, CONSTANT_DISTANCE),
                claim_get(claim, CONSTANT_V_NORM));
    claim_below(claim, HYPOTHESIS_UNSTABLE, lambda, interval_exact(0.0));
}
