/* Profiles in the MAT files of Hou, Wang and Yang: see docs/refinement.md. */
#ifndef LERAY_SOLVER_IO_PUBLISHED_H
#define LERAY_SOLVER_IO_PUBLISHED_H

#include "common/certificate.h"

#include <petscsys.h>

/* Reads the profile and its pressure as a certificate without an eigenpair. Only the far field's
 * degrees above FAR_FIELD_MAX_DEGREE change: they must be negligible, and fade out far away. */
PetscErrorCode io_published_read(const char *path, Certificate *certificate);

/* The far field without its last degrees, as far as those are only noise. */
FarField io_published_trim_far_field(const FarField *far_field);

#endif
