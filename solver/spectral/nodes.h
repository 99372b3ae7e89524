/* Tensor grids, with their coordinates in extended precision. */
#ifndef LERAY_SOLVER_SPECTRAL_NODES_H
#define LERAY_SOLVER_SPECTRAL_NODES_H

#include "solver/spectral/spectral.h"

typedef struct SpectralQuadrature {
    SpectralGrid grid;
    size_t points;
    double kappa;
    long double *t, *s, *cosine, *sine;
    double *inverse_r;
    double *radial_rule, *angular_rule; /* what the grid of a quadrature points to */
} Nodes;

/* The points of a caller's grid, which must outlive them. They are destroyed as a quadrature is. */
PetscErrorCode nodes_create_from_grid(Nodes **nodes, double kappa, const SpectralGrid *grid);

/* A quadrature that integrates the product of a field of this space with one of `reach` times its
 * resolution. */
PetscErrorCode nodes_create_for_space(Nodes **nodes, const SpectralSpace *space, double reach);

/* The splines of a space have `terms` - 2 intervals. Their knots, given as 1 - t and counted from
 * the origin, repeat the first and the last beyond that range. */
double nodes_knot(const SpectralSpace *space, int index);

/* A quadrature for those splines, with so many radii in each interval. */
enum { SPLINE_NODES = 4 };
PetscErrorCode nodes_create_for_splines(Nodes **nodes, const SpectralSpace *space);

#endif
