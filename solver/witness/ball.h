/* The ball's eigenfunctions of one wavenumber and parity, each of unit L2 norm. A component of a
 * mode is a radial factor times an angular one: (a Y, b D, b W) if it is poloidal, and
 * (0, g W, g D) if it is toroidal, as in docs/format.md. */
#ifndef LERAY_SOLVER_WITNESS_BALL_H
#define LERAY_SOLVER_WITNESS_BALL_H

#include "solver/witness/table.h"

typedef struct {
    const Array *modes; /* as roots_list gives them; borrowed */
    int wavenumber;
    Parity parity;
    double kappa, edge, radius;
    size_t count, degrees; /* the latter is one more than the highest */
    double top_root;
    Array samples; /* 2 x count x n: a, and b or g, at n Chebyshev points of [0, radius] */
    Array radial;  /* 2 x count x radial points: the same on the latest grid */
    Array angular; /* 3 x degrees x angular points, on the latest grid */
} Ball;

/* Tabulates the modes on the ball t >= edge. */
PetscErrorCode ball_create(Ball *ball, const Array *modes, int wavenumber, Parity parity,
                           double kappa, double edge);

static inline size_t ball_degree(const Ball *ball, size_t mode) {
    return (size_t)table_row(ball->modes, 0, mode)[0];
}

/* A Gauss rule for the product of two modes and a Q of this shape. */
PetscErrorCode ball_create_quadrature(SpectralQuadrature **quadrature, const Ball *ball,
                                      size_t rows, size_t columns);

/* Replaces `radial` and `angular` by the factors on a grid with t >= edge. */
PetscErrorCode ball_tabulate(Ball *ball, const SpectralGrid *grid);

/* Writes on the latest grid the combination of the modes with these `count` weights. */
PetscErrorCode ball_combine(double *values, const Ball *ball, const double *weights);

/* Writes the inner products of the modes with a field on the latest grid, which is a quadrature's.
 * The values are overwritten. */
PetscErrorCode ball_project(double *products, const Ball *ball, const SpectralGrid *grid,
                            double *values);

void ball_destroy(Ball *ball);

#endif
