/* Legendre polynomials of cos theta, and their derivatives, as Fourier series. */
#ifndef LERAY_VERIFIER_FIELD_LEGENDRE_H
#define LERAY_VERIFIER_FIELD_LEGENDRE_H

#include "verifier/field/series.h"

/* With P = P_l(cos theta) and ' = d/dtheta: P, P', P'' and cot(theta) P'. */
typedef enum {
    LEGENDRE_VALUE,
    LEGENDRE_SLOPE,
    LEGENDRE_CURVATURE,
    LEGENDRE_COTANGENT,
    LEGENDRE_KINDS
} LegendreKind;

/* In table[precision][p][kind], column i has the degree 2i + p, and row k the frequency 2k + p. */
typedef struct {
    Matrix table[2][2][LEGENDRE_KINDS];
} Legendre;

Legendre legendre_create(long highest_degree);
void legendre_destroy(Legendre *legendre);

/* Reads row k of `series` as the factor of the given function of degree 2k + first, and returns
 * the Fourier series of the sum. */
Series legendre_expand(const Legendre *legendre, Series series, LegendreKind kind);

/* The values, one row an angle, of that function at `count` degrees first, first + 2, ... */
Matrix legendre_values(const Legendre *legendre, const Angles *angles, LegendreKind kind, int first,
                       long count);

#endif
