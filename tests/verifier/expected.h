/* The constants of a small certificate, summed point by point from their definitions in
 * docs/proof.md, in complex arithmetic and over all of [0, pi]. Suprema are over the nodes. */
#ifndef LERAY_TESTS_VERIFIER_EXPECTED_H
#define LERAY_TESTS_VERIFIER_EXPECTED_H

#include "common/certificate.h"

typedef struct {
    double epsilon, norm, gradient_norm, odd_norm, supremum;
    double sigma, k6[2]; /* by Parity; K6 without the share of the stand-ins */
    double k7, gz, g0, g1, m0;
    double k7_above;                /* of a class: the largest value of its form, or 0 */
    double negative_rest, on_first; /* |G_-|, and the top of I + G on the first `count` fields */
} Expected;

/* For a profile, an eigenpair, a class or a resolvent. */
Expected expected_constants(const Certificate *toy, int place);

typedef struct {
    double q_least, q_largest;
    double strain_least[2]; /* of S outside the ball, and of S + Q on it */
} Extremes;

Extremes expected_extremes(const Certificate *toy, int place);

/* The least eigenvalue of S plus the barrier of a tail. */
double expected_hardy(const Certificate *toy, int place);

#endif
