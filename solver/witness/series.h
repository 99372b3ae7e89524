/* The Chebyshev-Fourier series of Q, and its transforms to and from a grid of the ball. */
#ifndef LERAY_SOLVER_WITNESS_SERIES_H
#define LERAY_SOLVER_WITNESS_SERIES_H

#include "solver/spectral/spectral.h"

/* The terms of a series of one shape, tabulated on one grid. */
typedef struct {
    Array radial;  /* 1 x columns x radial points */
    Array angular; /* ENTRY_COUNT x rows x angular points */
    Array middle;  /* workspace, 1 x rows x radial points */
    Array term;    /* workspace, 1 x rows x columns */
    bool swirl;    /* without it, the entries with an index phi are left alone */
} Series;

/* Tabulates the terms of a series shaped like `coefficients` on a grid with t >= edge. */
bool series_create(Series *series, const Array *coefficients, double edge, bool swirl,
                   const SpectralGrid *grid, Error *error);

/* Writes the sum of the series into ENTRY_COUNT tables of radial x angular values. */
void series_evaluate(Array *values, Series *series, const Array *coefficients);

/* Adds `gain` times the convolution of the samples with Jackson's kernel. The grid must be the
 * uniform one of midpoints. The kernel is positive, and the reflections in the axis and the equator
 * act on Q by congruence, so semidefinite samples add a series that is semidefinite everywhere. */
void series_add_smoothed(Array *coefficients, Series *series, const Array *values, double gain);

/* Allocates the tables and writes the certificate's Q on a grid with t >= edge. */
bool series_sample_majorant(Array *values, const Draft *certificate, const SpectralGrid *grid,
                            Error *error);

void series_destroy(Series *series);

#endif
