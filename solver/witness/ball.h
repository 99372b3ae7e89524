/* The eigenfunctions of the ball, each of unit L2 norm. Component c of a mode of degree l is a
 * radial factor times an angular one: P_l(cos theta) for r, and its derivative for theta and phi.
 */
#ifndef LERAY_SOLVER_WITNESS_BALL_H
#define LERAY_SOLVER_WITNESS_BALL_H

#include "solver/witness/grid.h"

typedef struct {
    const Array *modes; /* as roots_list gives them; borrowed */
    Parity parity;
    double kappa, edge, radius;
    size_t count, top_degree;
    double top_root;
    Array samples; /* 3 x count x n: the radial factors at n Chebyshev points of [0, radius] */
} Ball;

/* Tabulates the modes on the ball t >= edge. */
bool ball_create(Ball *ball, const Array *modes, Parity parity, double kappa, double edge,
                 Error *error);

size_t ball_degree(const Ball *ball, size_t mode);
double ball_eigenvalue(const Ball *ball, size_t mode);

/* How many modes, from `first` on, share its degree. */
size_t ball_run(const Ball *ball, size_t first);

/* Whether the modes of this degree have this component. */
bool ball_has_component(const Ball *ball, size_t degree, size_t component);

/* A Gauss rule for the product of two modes and a Q of this shape. */
bool ball_create_quadrature(Grid *grid, const Ball *ball, size_t rows, size_t columns,
                            Error *error);

/* Allocates and fills the radial factors on a grid with t >= edge: 3 x count x radial. */
bool ball_radial_factors(Array *factors, const Ball *ball, const SpectralGrid *grid, Error *error);

/* Allocates and fills the angular factors, by degree: 3 x (top_degree + 1) x angular. */
bool ball_angular_factors(Array *factors, const Ball *ball, const SpectralGrid *grid, Error *error);

void ball_destroy(Ball *ball);

#endif
