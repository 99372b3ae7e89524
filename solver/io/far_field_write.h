/* The writer of the tables that solver/far_field reads. */
#ifndef LERAY_SOLVER_IO_FAR_FIELD_WRITE_H
#define LERAY_SOLVER_IO_FAR_FIELD_WRITE_H

#include "common/far_field.h"

#include <petscsys.h>

/* Writes the nonzero coefficients atomically, with enough digits to read back exactly. Comment
 * lines record the version and, unless it is NULL, the command line that made the table. */
PetscErrorCode io_far_field_write(const char *path, const FarField *far_field, const char *command);

#endif
