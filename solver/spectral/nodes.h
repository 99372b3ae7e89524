/* Tensor grids, with their coordinates in extended precision. */
#ifndef LERAY_SOLVER_SPECTRAL_NODES_H
#define LERAY_SOLVER_SPECTRAL_NODES_H

#include "solver/spectral/pool.h"
#include "solver/spectral/spectral.h"

typedef struct {
    SpectralGrid grid;
    size_t points;
    double kappa;
    long double *t, *s, *cosine, *sine;
    double *inverse_r;
    /* Of a quadrature only: their products integrate an even function of z over R^3. */
    double *radial_weight, *angular_weight;
    Pool pool;
} Nodes;

/* A Gauss rule on the upper half space, with t decreasing. It is exact to degree 4 * angular - 1
 * in cos(theta), and to about degree 2 * radial in t. */
bool nodes_create_quadrature(Nodes *nodes, double kappa, size_t radial, size_t angular,
                             Error *error);

/* The points of a caller's grid, which must outlive the nodes. */
bool nodes_create_from_grid(Nodes *nodes, double kappa, const SpectralGrid *grid, Error *error);

void nodes_destroy(Nodes *nodes);

#endif
