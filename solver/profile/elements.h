/* A named profile in finite elements: see docs/profiles.md. */
#ifndef LERAY_SOLVER_PROFILE_ELEMENTS_H
#define LERAY_SOLVER_PROFILE_ELEMENTS_H

#include "solver/profile/name.h"

/* Creates the FemOptions.start that stands for a spectral profile, whose scalar must be 1. It keeps
 * nothing of the profile. */
PetscErrorCode profile_start_create(FemStart **start, const SpectralField *profile);

/* Reaches a named profile and creates its start. That is NULL for the profile from rest, which the
 * finite elements reach themselves: their summary then has the way for the name's identity. */
PetscErrorCode profile_start_of_name(FemStart **start, ProfileName *name);

/* Frees the start, if any, and clears the pointer. */
PetscErrorCode profile_start_destroy(FemStart **start);

/* As fem_spectrum, for a named profile, whose identity it completes. Collective. */
PetscErrorCode profile_spectrum(MPI_Comm communicator, ProfileName *name, const FemOptions *options,
                                FemSummary *summary);

#endif
