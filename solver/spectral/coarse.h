/* An operator on the lowest modes, as a dense matrix factored in single precision. */
#ifndef LERAY_SOLVER_SPECTRAL_COARSE_H
#define LERAY_SOLVER_SPECTRAL_COARSE_H

#include "solver/spectral/band.h"
#include "solver/spectral/operator.h"

typedef struct Coarse Coarse;

PetscErrorCode coarse_create(Coarse **created, Operator *linear);
PetscErrorCode coarse_destroy(Coarse **coarse);

/* Replaces the inner products of a right-hand side by the solution for those of the lowest modes.
 * If the basis has more modes, the solution of `rest` for the other products is added. */
void coarse_solve(double *vector, const Basis *basis, const Coarse *coarse, const Band *rest);

#endif
