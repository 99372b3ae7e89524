/* A certificate of an interval at one point, in plain floating point: docs/format.md, "Intervals".
 */
#ifndef LERAY_TESTS_VERIFIER_SLICE_H
#define LERAY_TESTS_VERIFIER_SLICE_H

#include "common/certificate.h"

/* The certificate of one far field that a toy is at the point x of one profile's piece. Every
 * polynomial is taken at that x. */
Certificate slice_at(const Certificate *toy, int profile, double x);

/* The same with the coefficient of T_k in the place of each polynomial, and no far field. */
Certificate slice_coefficient(const Certificate *toy, int k);

#endif
