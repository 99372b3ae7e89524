/* The angular functions of one wavenumber m, as Fourier series: docs/proof.md, "Fields". */
#ifndef LERAY_VERIFIER_FIELD_LEGENDRE_H
#define LERAY_VERIFIER_FIELD_LEGENDRE_H

#include "verifier/field/series.h"

/* With Y = sqrt((l - m)! / (l + m)!) P_l^m(cos theta), which is 0 for l < m, and ' = d/dtheta: */
typedef enum {
    LEGENDRE_VALUE,           /* Y */
    LEGENDRE_SLOPE,           /* Y' */
    LEGENDRE_CURVATURE,       /* Y'' */
    LEGENDRE_COTANGENT,       /* K = -Y'' - l (l + 1) Y */
    LEGENDRE_AZIMUTHAL,       /* V = m Y / sin theta */
    LEGENDRE_AZIMUTHAL_SLOPE, /* V' */
    LEGENDRE_KINDS
} LegendreKind;

/* In table[precision][p][kind], column i has the degree 2i + p, and row k the frequency 2k or
 * 2k + 1. The tables of V and V' are absent for m = 0. */
typedef struct {
    int wavenumber;
    Matrix table[2][2][LEGENDRE_KINDS];
} Legendre;

Legendre legendre_create(int wavenumber, long highest_degree);
void legendre_destroy(Legendre *legendre);

/* The zero series with the `first` and `sine` of a function at degrees first, first + 2, ... */
Series legendre_waves(int wavenumber, LegendreKind kind, int first);

/* Reads row k of `series` as the factor of the given function of degree 2k + first, and returns
 * the Fourier series of the sum. */
Series legendre_expand(const Legendre *legendre, Series series, LegendreKind kind);

/* The values, one row an angle, of that function at `count` degrees first, first + 2, ... */
Matrix legendre_values(const Legendre *legendre, const Angles *angles, LegendreKind kind, int first,
                       long count);

#endif
