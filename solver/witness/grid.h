/* Tensor grids of the quarter plane, on a shell low <= t <= high. */
#ifndef LERAY_SOLVER_WITNESS_GRID_H
#define LERAY_SOLVER_WITNESS_GRID_H

#include "solver/spectral/spectral.h"

typedef struct {
    SpectralGrid points;
    Array radial;  /* 1 x 2 x n: t and, for a quadrature, its weight */
    Array angular; /* 1 x 2 x n: theta and, for a quadrature, its weight */
} Grid;

/* Whether a uniform grid holds the midpoints of its cells or their corners. */
typedef enum { GRID_MIDPOINTS, GRID_CORNERS } GridKind;

/* The radius r at t. */
double grid_radius(double kappa, double t);

/* Equal cells in theta and in alpha, where cos alpha runs over [-1, 1] as t runs over the shell.
 * t falls, so r grows, with the index. */
bool grid_create_uniform(Grid *grid, GridKind kind, double low, double high, size_t radial_cells,
                         size_t angular_cells, Error *error);

/* A Gauss rule on the ball t >= edge: the products of the weights integrate an axisymmetric
 * function, even in z, over the whole ball. It is exact for polynomials in cos theta of degree
 * below 4 `angular`, and converges geometrically for analytic functions of t. */
bool grid_create_gauss(Grid *grid, double kappa, double edge, size_t radial, size_t angular,
                       Error *error);

/* Allocates ENTRY_COUNT tables and fills them with the strain of the profile on the grid. */
bool grid_sample_strain(Array *strain, const Grid *grid, const Draft *certificate, Error *error);

void grid_destroy(Grid *grid);

#endif
