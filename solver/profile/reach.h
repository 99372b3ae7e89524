/* The profile that a far field names: see docs/researchers.md. */
#ifndef LERAY_SOLVER_PROFILE_REACH_H
#define LERAY_SOLVER_PROFILE_REACH_H

#include "solver/spectral/spectral.h"

/* Zero is the default of each. */
typedef struct {
    const char *mesh; /* of the finite elements */
    double kappa;
    bool swirl; /* work among fields with swirl even if the far field has none */
} ProfileOptions;

/* Creates a coarse profile with this far field, from finite elements. */
PetscErrorCode profile_reach(SpectralField **profile, const FarField *far_field,
                             const ProfileOptions *options);

#endif
