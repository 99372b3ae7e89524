/* j_n(cutoff x y) on a grid of Chebyshev points in x and y: docs/ball.md, "Tables". */
#ifndef LERAY_VERIFIER_BALL_GRID_H
#define LERAY_VERIFIER_BALL_GRID_H

#include "verifier/arith/matrix.h"

/* The orders n have one parity, so the positive half of the points is enough. All is EXTENDED. */
typedef struct {
    int odd;
    long count, orders;
    Matrix points;   /* one row */
    Matrix *values;  /* of the order 2i + odd */
    Matrix analysis; /* from values at the points to the coefficients of T_(2m + odd), a row each */
    Interval error;  /* of interpolating in x and y together */
} BesselGrid;

BesselGrid grid_create(double cutoff, long count, long highest_order, bool odd);
void grid_destroy(BesselGrid *grid);

/* Row i of `weights` holds T_(2m + odd)(k_i / cutoff). Row i of the result holds the interpolant
 * of j_order(k_i rho) at the grid's points rho. */
Matrix grid_waves(const BesselGrid *grid, Matrix weights, long order);

#endif
