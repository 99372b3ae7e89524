/* Far fields as tables: see docs/researchers.md. */
#ifndef LERAY_SOLVER_FAR_FIELD_TABLE_H
#define LERAY_SOLVER_FAR_FIELD_TABLE_H

#include "common/far_field.h"

#include <petscsys.h>

/* Reads a table of coefficients, or fits one of samples. An error names the file and the line. */
PetscErrorCode far_field_table_read(FarField *far_field, const char *path);

/* Writes the nonzero coefficients atomically, with enough digits to read back exactly. Comment
 * lines record the version and, unless it is NULL, the command line that made the table. */
PetscErrorCode far_field_table_write(const char *path, const FarField *far_field,
                                     const char *command);

#endif
