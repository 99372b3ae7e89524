/* Derivatives along the solutions, with respect to the coefficients of degrees 1 to `degrees`. */
#ifndef LERAY_SOLVER_SEARCH_GRADIENT_H
#define LERAY_SOLVER_SEARCH_GRADIENT_H

#include "solver/fem/modes.h"

/* Writes the gradient of the lowest eigenvalue of the last modes_solve, by the adjoint method, and
 * the degrees x degrees Gram matrix of the profile's derivatives, which span the tangent space.
 * Index 0 is degree 1. The geometry is held fixed. Collective. */
PetscErrorCode gradient_compute(Profile *profile, Modes *modes, int degrees, double *gradient,
                                double *metric);

#endif
