#include "verifier/linear/gains.h"

#include <math.h>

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

Slack gains_slack(const Task *task, const Gains *g) {
    Factors piece = task->claim->profile->stored->piece;
    Interval fourth = interval_mul(interval_ratio(16.0, 3.0), interval_sqrt(interval_pi()));
    Slack slack;
    slack.size =
        interval_scale(fmax(fabs(piece.from), fabs(piece.to)), interval_exact(task->slack));
    slack.l4 = interval_mul(slack.size, interval_sqrt(interval_sqrt(fourth)));
    slack.share = gains_product(slack.l4, interval_sqrt(g->sobolev),
                                interval_add(interval_mul(g->h, g->n1), interval_mul(g->n, g->b)));
    return slack;
}

bool gains_perturb(const Task *task, const Gains *g) {
    Claim *claim = task->claim;
    Interval w1 = claim_get(claim->profile, CONSTANT_GRADIENT_DISTANCE);
    Interval coupling = interval_add(interval_mul(gains_profile_distance(claim->profile), g->n1),
                                     interval_mul(g->n, w1));
    Interval m5 = interval_complement(
        interval_add(gains_product(g->sobolev, g->h, coupling), gains_slack(task, g).share));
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
