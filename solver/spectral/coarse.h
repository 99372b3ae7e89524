/* An operator without its border on cubic splines in t, where it is block banded, factored in
 * single precision. Call its Galerkin matrix A, and that of drift-diffusion minus the shift D. */
#ifndef LERAY_SOLVER_SPECTRAL_COARSE_H
#define LERAY_SOLVER_SPECTRAL_COARSE_H

#include "solver/spectral/band.h"
#include "solver/spectral/operator.h"

typedef struct Coarse Coarse;

/* The space counts splines as its terms. */
PetscErrorCode coarse_create(Coarse **created, const SpectralField *base, double complex shift,
                             SpectralSpace space);
PetscErrorCode coarse_destroy(Coarse **destroyed);
double coarse_bytes(SpectralSpace space);

/* Chooses the basis of the vectors below, which has the class and at least the degrees of the
 * splines. */
PetscErrorCode coarse_attach(Coarse *coarse, const Transform *transform);

typedef enum {
    COARSE_SOLUTION,  /* A^-1 f */
    COARSE_CORRECTION /* D A^-1 f - f, so that D^-1 of f plus this is near the solution */
} CoarseAnswer;

/* Replaces the coefficients of `count` fields f by the inner products of their answers. */
PetscErrorCode coarse_solve(double *vectors, int count, const Coarse *coarse, CoarseAnswer answer);

#endif
