/* Polynomials that vanish on the unit cube's boundary and share its three mirror symmetries, in an
 * orthonormal basis that makes the Laplacian diagonal. Private to solver/poisson. */
#ifndef LERAY_SOLVER_POISSON_GALERKIN_H
#define LERAY_SOLVER_POISSON_GALERKIN_H

#include "common/limits.h"

#include <petscsys.h>

enum { GALERKIN_TERMS = LIMIT_POISSON_TERMS, GALERKIN_NODES = 3 * GALERKIN_TERMS / 2 + 1 };
enum { GALERKIN_GRID = GALERKIN_NODES * GALERKIN_NODES * GALERKIN_NODES };

/* A polynomial has terms^3 coefficients, and a function has nodes^3 values. */
typedef struct {
    int terms, nodes;
    double y[2 * GALERKIN_NODES]; /* 2x - 1 at the Gauss nodes; only the first half is used */
    double eigenvalue[GALERKIN_TERMS];
    double value[GALERKIN_NODES * GALERKIN_TERMS];     /* of the basis, a row for each node */
    double weighted[GALERKIN_TERMS * GALERKIN_NODES];  /* its transpose, times the weights */
    double chebyshev[GALERKIN_TERMS * GALERKIN_TERMS]; /* row n multiplies (1 - y^2) T_2n(y) */
    double work[2][GALERKIN_GRID];
} Galerkin;

PetscErrorCode galerkin_set_up(Galerkin *space, int terms);

void galerkin_evaluate(Galerkin *space, const double *coefficients, double *values);

/* The projection of a function in L2, and the Galerkin solution w of -Laplace w = that function. */
void galerkin_project(Galerkin *space, const double *values, double *coefficients);
void galerkin_invert(Galerkin *space, const double *values, double *coefficients);

/* The first kept^3 coefficients in the form of a certificate. */
void galerkin_store(Galerkin *space, const double *coefficients, int kept, double *stored);

#endif
