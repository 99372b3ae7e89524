/* The eigenvalues (k / R0)^2 of the ball: docs/ball.md, "The complete list". */
#ifndef LERAY_VERIFIER_BALL_ROOTS_H
#define LERAY_VERIFIER_BALL_ROOTS_H

#include "common/certificate.h"
#include "verifier/arith/interval.h"

/* The roots of degree l are root[start[l]], ..., root[start[l + 1] - 1], for l from 1. */
typedef struct {
    bool odd; /* wavenumber plus parity is odd */
    bool swirl;
    int wavenumber;
    double cutoff;
    long count, highest_degree;
    long *start;
    Interval *root;
} Roots;

/* In each sector a degree has poloidal modes (Y) or toroidal ones (Z), never both. */
static inline bool roots_are_poloidal(const Roots *roots, long degree) {
    return (degree % 2 == 1) == roots->odd;
}

/* Proves that the list holds every root of one parity of a class below its cut-off exactly once,
 * and encloses each. There are no modes of degree l < m, and without swirl no toroidal ones. On
 * failure, `error` names the first fault. */
bool roots_certify(Roots *roots, const StoredDeflation *stored, Symmetry symmetry, Parity parity,
                   Error *error);
void roots_destroy(Roots *roots);

/* point + [-2^-64, 2^-64] if a change of sign proves a root there, and otherwise the whole line. */
Interval roots_bracket(bool poloidal, long degree, Interval point);

#endif
