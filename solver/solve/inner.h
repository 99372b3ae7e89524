/* Inner products of fields in L^2, without their far fields. */
#ifndef LERAY_SOLVER_SOLVE_INNER_H
#define LERAY_SOLVER_SOLVE_INNER_H

#include "solver/spectral/field.h"

/* The real part of <left, right>, in the space of `left`. */
PetscErrorCode inner_product(double *product, const SpectralField *left,
                             const SpectralField *right);

/* Creates left - right in the space of `left`, with no far field and the scalar 0. */
PetscErrorCode inner_difference(SpectralField **difference, const SpectralField *left,
                                const SpectralField *right);

#endif
