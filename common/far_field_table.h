/* Far fields as tables `degree,coefficient`: see docs/far-fields.md. */
#ifndef LERAY_COMMON_FAR_FIELD_TABLE_H
#define LERAY_COMMON_FAR_FIELD_TABLE_H

#include "common/error.h"
#include "common/far_field.h"
#include "common/number_table.h"

#include <stdbool.h>

/* Reads a table of coefficients. A degree left out is zero. An error names the file and line. */
bool far_field_table_read(FarField *far_field, const char *path, Error *error);

/* Reads either kind of table. One of coefficients fills `far_field` and leaves `samples` empty.
 * One of rows theta, A_r, A_theta, A_phi fills `samples`, which the caller destroys. */
bool far_field_table_load(FarField *far_field, NumberTable *samples, const char *path,
                          Error *error);

/* Writes the nonzero coefficients atomically, with enough digits to read back exactly. Comment
 * lines record the version and, unless it is NULL, the command line that made the table. */
bool far_field_table_write(const char *path, const FarField *far_field, const char *command,
                           Error *error);

#endif
