/* Far fields as tables: see docs/researchers.md. */
#ifndef LERAY_SOLVER_FAR_FIELD_TABLE_H
#define LERAY_SOLVER_FAR_FIELD_TABLE_H

#include "common/far_field.h"

#include <petscsys.h>

/* A table with an odd part has its own format, since a reader of format 1 ignores the family. */
enum { FAR_FIELD_FORMAT_EVEN = 1, FAR_FIELD_FORMAT = 2 };
#define FAR_FIELD_FORMAT_MARK "# Leray far field, format "

/* Reads a table of coefficients, or fits one of samples. An error names the file and the line. */
PetscErrorCode far_field_table_read(FarField *far_field, const char *path);

#endif
