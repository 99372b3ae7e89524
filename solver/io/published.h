/* Profiles in the MAT files of Hou, Wang and Yang: see docs/refinement.md. */
#ifndef LERAY_SOLVER_IO_PUBLISHED_H
#define LERAY_SOLVER_IO_PUBLISHED_H

#include "solver/spectral/spectral.h"

#include <petscsys.h>

/* Reads the profile and its pressure as a certificate without an eigenpair. Only the far field's
 * degrees above FAR_FIELD_MAX_DEGREE change: they must be negligible, and fade out far away. */
PetscErrorCode published_read(const char *path, Draft *certificate);

/* The far field without its last degrees, as far as those are only noise. */
FarField published_trim_far_field(const FarField *far_field);

/* A SpectralSampler of the profile of a Draft, whatever its kappa. */
bool published_sample(void *certificate, double kappa, const SpectralGrid *grid, double *values,
                      Error *error);

#endif
