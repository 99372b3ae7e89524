/* Profiles in the MAT files of Hou, Wang and Yang: see docs/refinement.md. */
#ifndef LERAY_SOLVER_SPECTRAL_PUBLISHED_H
#define LERAY_SOLVER_SPECTRAL_PUBLISHED_H

#include "solver/spectral/spectral.h"

/* The file's scl_fac, u1, u3 and p. A row is a mode in beta, and a column one in theta. */
typedef struct {
    double kappa;
    Array radial, swirl, pressure;
} Published;

/* Reads a MAT file of version 5 or 7.3. On failure `published` is left zeroed. */
bool published_read(Published *published, const char *path, Error *error);

void published_destroy(Published *published);

/* Rewrites the profile and its pressure as a certificate without an eigenpair. Only the far field's
 * degrees above FAR_FIELD_MAX_DEGREE change: they must be negligible, and fade out far away. */
bool published_convert(Draft *certificate, const Published *published, Error *error);

/* The far field without its last degrees, as far as those are only noise. */
FarField published_trim_far_field(const FarField *far_field);

/* A SpectralSampler of the profile of a Draft, whatever its kappa. */
bool published_sample(void *certificate, double kappa, const SpectralGrid *grid, double *values,
                      Error *error);

#endif
