/* The Chebyshev-Fourier series of Q, and its transforms to and from a grid of the ball. */
#ifndef LERAY_SOLVER_WITNESS_SERIES_H
#define LERAY_SOLVER_WITNESS_SERIES_H

#include "solver/witness/table.h"

/* The terms of a series, tabulated on one grid. */
typedef struct {
    const StoredMajorant *majorant; /* without swirl, its entries with an index phi stay zero */
    Array radial;                   /* 1 x columns x radial points */
    Array angular;                  /* ENTRY_COUNT x rows x angular points */
    Array middle, term;             /* workspace: rows x radial points, and rows x columns */
    Array values;                   /* ENTRY_COUNT x radial points x angular points */
} Series;

/* Tabulates the terms on a grid with t >= edge, and writes Q into `values`. */
PetscErrorCode series_create(Series *series, const StoredMajorant *majorant,
                             const SpectralGrid *grid);

/* Adds to the coefficients of Q `gain` times the convolution of `values` with Jackson's kernel, and
 * writes the new Q into `values`. The grid must be the uniform one of midpoints. The kernel is
 * positive, and the reflections in the axis and the equator act on Q by congruence, so semidefinite
 * values add a series that is semidefinite everywhere. */
void series_add_smoothed(Series *series, double gain);

void series_destroy(Series *series);

#endif
