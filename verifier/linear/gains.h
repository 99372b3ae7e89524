/* What the coercive estimate (3) of docs/proof.md gives, and what the exact profile takes of it. */
#ifndef LERAY_VERIFIER_LINEAR_GAINS_H
#define LERAY_VERIFIER_LINEAR_GAINS_H

#include "verifier/proof/kind.h"

/* The hypotheses on which that estimate rests. */
#define LINEAR_ESTIMATE                                                                            \
    (ONLY(SYMMETRY) | ONLY(STRAIN_OUTSIDE) | ONLY(STRAIN_INSIDE) | ONLY(COERCIVITY))

/* Bounds, for a field w of coercive norm 1, the norms of w and of u = w + G w. */
typedef struct {
    Interval a, b, h;   /* |w|, |grad w| and the H1 norm of w */
    Interval n0, n1, n; /* the same for u */
    Interval sobolev;   /* 2 K4, with |f|_4^2 <= 2 K4 (|f|^2 + |grad f|^2) */
} Gains;

/* From a claim's c0, M1, g0 and g1. The second also records K4. */
Gains gains_of(const Claim *claim);
Gains gains_record(Claim *claim);

/* The H1 distance of an exact profile from the stored one. */
Interval gains_profile_distance(const Claim *profile);

/* The field E that a change of the far field adds to the stored profile: docs/neighbourhood.md. */
typedef struct {
    Interval size;  /* r |E| is at most this, and |E| at most this over sqrt(pi) */
    Interval l4;    /* bounds its L4 norm */
    Interval share; /* of the coercive estimate that it takes */
} Slack;

Slack gains_slack(const Task *task, const Gains *g);

/* Records M5, and whether the estimate survives the step from the stored profile to the exact one:
 * docs/proof.md, "The exact eigenpair". */
bool gains_perturb(const Task *task, const Gains *g);

/* Records the smaller root rho of a claim's quadratic, if there is one, with its distances. */
bool gains_close(Claim *claim, Hypothesis hypothesis, const Gains *g, Interval m3, Interval slope,
                 Interval forcing);

static inline Interval gains_product(Interval a, Interval b, Interval c) {
    return interval_mul(a, interval_mul(b, c));
}

#endif
