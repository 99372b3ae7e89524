/* The linearisation on the lowest modes, as a dense factored matrix. */
#ifndef LERAY_SOLVER_SPECTRAL_COARSE_H
#define LERAY_SOLVER_SPECTRAL_COARSE_H

#include "solver/spectral/linearisation.h"

#include <lapacke.h>

/* A zeroed struct holds no matrix. */
typedef struct {
    Basis basis;
    size_t size;
    double *matrix;
    lapack_int *pivots;
    Pool pool;
} Coarse;

/* Replaces the matrix by that of `linearisation`. */
bool coarse_factor(Coarse *coarse, Linearisation *linearisation, Error *error);

/* Solves in place for `count` vectors in the coarse basis. */
void coarse_solve(double *vectors, size_t count, const Coarse *coarse);

void coarse_destroy(Coarse *coarse);

#endif
