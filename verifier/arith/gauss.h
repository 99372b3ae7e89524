/* Gauss-Legendre rules that floats propose and intervals check: docs/arithmetic.md, "Gauss rules".
 */
#ifndef LERAY_VERIFIER_ARITH_GAUSS_H
#define LERAY_VERIFIER_ARITH_GAUSS_H

#include "verifier/arith/matrix.h"

/* A rule for dy on [0, 1], as two EXTENDED rows. On every even polynomial >= 0 of at most its
 * degree, it errs by no more than `defect` times the integral. */
typedef struct {
    Matrix nodes, weights;
    Interval defect;
} Gauss;

Gauss gauss_create(long degree);
void gauss_destroy(Gauss *gauss);

/* That bound, however poor the rule is. It is the whole line unless the nodes lie in (0, 1) and the
 * weights are positive. */
Interval gauss_defect(Matrix nodes, Matrix weights, long degree);

#endif
