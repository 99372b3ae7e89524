/* From a name to its profile in the spectral basis: see docs/profiles.md. On one process. */
#ifndef LERAY_SOLVER_PROFILE_REACH_H
#define LERAY_SOLVER_PROFILE_REACH_H

#include "solver/profile/name.h"

/* Zero is the default of each. */
typedef struct {
    const char *mesh; /* of the finite elements */
    double kappa;     /* a saved profile keeps its own */
    bool swirl;       /* work among fields with swirl even if the far field has none */
    bool rough;       /* cut a finely saved profile down to a residual near SOLVE_ROUGH_RESIDUAL */
    double factor;    /* reach this multiple of the name's far field, on the profile's branch */
} ProfileOptions;

/* Creates the named profile, with the scalar 1, and completes the name's identity. It solves the
 * equations at its resolution, which is coarse unless it was saved finely: solve_refine goes on
 * from there. A saved profile that needs no change is left exactly as it is. */
PetscErrorCode profile_name_reach(SpectralField **profile, ProfileName *name,
                                  const ProfileOptions *options);

/* Completes the identity alone, for a run that resumes with a profile of its own. */
PetscErrorCode profile_name_trace(ProfileName *name, const ProfileOptions *options);

#endif
