#include "verifier/linear/gains.h"

static Interval k4(void) {
    return interval_inverse(interval_scale(4.0, interval_pi()));
}

Gains gains_of(const Claim *claim) {
    Gains g;
    g.a = interval_inverse(interval_sqrt(claim_get(claim, CONSTANT_C0)));
    g.b = interval_inverse(interval_sqrt(interval_complement(claim_get(claim, CONSTANT_M1))));
    g.h = interval_max(g.a, g.b);
    g.n0 = interval_mul(interval_shift(1.0, claim_get(claim, CONSTANT_G0)), g.a);
    g.n1 = interval_add(g.b, interval_mul(claim_get(claim, CONSTANT_G1), g.a));
    g.n = interval_hypot(g.n0, g.n1);
    g.sobolev = interval_scale(2.0, k4());
    return g;
}

Gains gains_record(Claim *claim) {
    claim_set(claim, CONSTANT_K4, k4());
    return gains_of(claim);
}

Interval gains_profile_distance(const Claim *profile) {
    return interval_hypot(claim_get(profile, CONSTANT_DISTANCE),
                          claim_get(profile, CONSTANT_GRADIENT_DISTANCE));
}

bool gains_perturb(Claim *claim, const Gains *g) {
    Interval w1 = claim_get(claim->profile, CONSTANT_GRADIENT_DISTANCE);
    Interval coupling = interval_add(interval_mul(gains_profile_distance(claim->profile), g->n1),
                                     interval_mul(g->n, w1));
    Interval m5 = interval_complement(gains_product(g->sobolev, g->h, coupling));
    claim_set(claim, CONSTANT_M5, m5);
    return claim_above(claim, HYPOTHESIS_PERTURBATION, m5, interval_exact(0.0));
}

bool gains_close(Claim *claim, Hypothesis hypothesis, const Gains *g, Interval m3, Interval slope,
                 Interval forcing) {
    Interval rho;
    if (!claim_close(&rho, claim, hypothesis, m3, slope, forcing)) {
        return false;
    }
    claim_set(claim, CONSTANT_RHO, rho);
    claim_set(claim, CONSTANT_DISTANCE, interval_mul(g->n0, rho));
    claim_set(claim, CONSTANT_GRADIENT_DISTANCE, interval_mul(g->n1, rho));
    return true;
}
