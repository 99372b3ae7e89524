/* The finite-element profile that stands for a given one, FemOptions.start. All collective. */
#ifndef LERAY_SOLVER_FEM_START_H
#define LERAY_SOLVER_FEM_START_H

#include "solver/fem/profile.h"

/* Solves from the start by Newton's method. A mesh that adapts is refined until the profile is
 * smoother than `smooth`, and the solution lies as near the start as that leads one to expect. A
 * solution that stays further away is another profile, which is an error and frees this one. */
PetscErrorCode start_solve(Profile **profile, const FarField *far_field, const FemOptions *options,
                           double smooth);

/* As fem_profile_refine, for a profile that came from the start, and may have moved since. */
PetscErrorCode start_refine(Profile **profile, bool *marks, const FemOptions *options,
                            bool *refined);

#endif
