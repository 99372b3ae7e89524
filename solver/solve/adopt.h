/* What it takes to go on from a profile that was made elsewhere, such as one from a file. */
#ifndef LERAY_SOLVER_SOLVE_ADOPT_H
#define LERAY_SOLVER_SOLVE_ADOPT_H

#include "solver/solve/solve.h"

/* Creates a copy that keeps the pressure. Its class has swirl in any case if `swirl`. */
PetscErrorCode solve_profile_copy(SpectralField **copy, const SpectralField *profile, bool swirl);

/* Cuts a profile that has this residual down to the resolution at which it is about `wanted`. */
PetscErrorCode solve_profile_coarsen(SpectralField *profile, double residual, double wanted);

/* Newton's method at the profile's resolution. `change` is the distance that it went, as
 * solve_profile_distance measures it. Not to converge is no error. */
PetscErrorCode solve_profile_settle(SpectralField *profile, double tolerance, double *change,
                                    bool *converged);

/* The norm of the difference of two profiles of one far field, relative to that of the second. */
PetscErrorCode solve_profile_distance(double *distance, const SpectralField *first,
                                      const SpectralField *second);

/* Tells a profile that has moved along its branch the far field that it has there. Its scalar
 * becomes 1. */
void solve_profile_own(SpectralField *profile, const FarField *far_field);

/* Replaces a profile of an even far field by its mirror image in z. */
PetscErrorCode solve_profile_mirror(SpectralField **profile);

#endif
