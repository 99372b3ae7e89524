/* The radial functions of the basis, and the linear operators that keep the Legendre degree. */
#ifndef LERAY_SOLVER_SPECTRAL_RADIAL_H
#define LERAY_SOLVER_SPECTRAL_RADIAL_H

#include "solver/spectral/basis.h"

/* The jet of F is (r d/dr)^k F / r for k below JET_ORDERS. Test functions need two orders. */
enum { JET_ORDERS = 4, TEST_ORDERS = 2, STENCIL_POWERS = 3 };

/* p_{n+1} = (slope x + offset) p_n - lag p_{n-1}, with x = 2t - 1 and p_0 = 1. */
typedef struct {
    long double slope, offset, lag;
} Recurrence;

Recurrence radial_recurrence(Sheet sheet, int n);

/* Writes the jets of all columns: table[(k * radial + i) * columns + column]. */
PetscErrorCode radial_tabulate(double *table, const Basis *basis, Sheet sheet, const Nodes *nodes);

typedef enum {
    IMAGE_FIELD,          /* the velocity, or the gradient of a pressure */
    IMAGE_DERIVATIVE,     /* of the velocity along r */
    IMAGE_VORTICITY,      /* it has the other family */
    IMAGE_DRIFT_DIFFUSION /* -u/2 - x.grad u/2 - Laplace u */
} Image;

/* The normal line of an image multiplies Y, and its tangent line D and W. */
enum { LINE_NORMAL, LINE_TANGENT, LINE_COUNT };

/* A line is the sum of weight[line][power][k] r^-power times order k of the jet. */
typedef struct {
    double weight[LINE_COUNT][STENCIL_POWERS][JET_ORDERS];
} Stencil;

Stencil radial_stencil(Image image, Family family, int degree);

#endif
