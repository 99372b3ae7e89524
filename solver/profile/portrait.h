/* Finite-element fields in the spectral basis: see docs/researchers.md. */
#ifndef LERAY_SOLVER_PROFILE_PORTRAIT_H
#define LERAY_SOLVER_PROFILE_PORTRAIT_H

#include "solver/fem/fem.h"
#include "solver/spectral/spectral.h"

/* The profile of a FemSolution, as spectral_field_project samples it. */
PetscErrorCode profile_sample(void *solution, double kappa, const SpectralGrid *grid,
                              double *values);

/* Projects the solution's profile and its kept modes onto the spectral basis, and writes them as a
 * certificate without a witness. No equation is solved, so any solution can be saved. */
PetscErrorCode profile_portrait_write(const char *path, const FemSolution *solution,
                                      const FarField *far_field, const char *command);

#endif
