/* What the commands call FAR: a table of coefficients or of samples, or guillod-sverak:SIGMA. */
#ifndef LERAY_SOLVER_FAR_FIELD_SOURCE_H
#define LERAY_SOLVER_FAR_FIELD_SOURCE_H

#include "common/far_field.h"

#include <petscsys.h>

/* Turns a FAR argument into a far field. Not collective: every rank reads the file. */
PetscErrorCode far_field_load(FarField *far_field, const char *argument);

/* The SIGMA of guillod-sverak:SIGMA, and NaN for any other argument. */
double far_field_sigma(const char *argument);

#endif
