/* An operator on the lowest modes, as a dense matrix factored in single precision. */
#ifndef LERAY_SOLVER_SPECTRAL_COARSE_H
#define LERAY_SOLVER_SPECTRAL_COARSE_H

#include "solver/spectral/operator.h"

typedef struct Coarse Coarse;

PetscErrorCode coarse_create(Coarse **coarse, Operator *linear);
PetscErrorCode coarse_destroy(Coarse **coarse);

/* Replaces the inner products of a right-hand side by the solution. The vector's basis may have
 * more modes, which become zero. */
PetscErrorCode coarse_solve(double *vector, const Basis *basis, const Coarse *coarse);

#endif
