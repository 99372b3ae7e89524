/* What the commands call FAR: a table of coefficients or of samples, or guillod-sverak:SIGMA. */
#ifndef LERAY_SOLVER_FAR_FIELD_SOURCE_H
#define LERAY_SOLVER_FAR_FIELD_SOURCE_H

#include "common/far_field.h"

#include <petscsys.h>
#include <stdbool.h>

enum { FAR_FIELD_TYPED_SIZE = 48 };

/* What a table says beyond its doubles. */
typedef struct {
    /* By family and degree: a coefficient as it was typed, in the syntax of docs/statements.md. It
     * is empty if there is none, or it is too long. */
    char typed[2][FAR_FIELD_MAX_DEGREE + 1][FAR_FIELD_TYPED_SIZE];
    bool is_fitted;
    double misfit; /* then the largest in a component of a sample */
} FarFieldWritten;

/* Turns a FAR argument into a far field. Not collective: every rank reads the file. */
PetscErrorCode far_field_load(FarField *far_field, const char *argument);
PetscErrorCode far_field_load_written(FarField *far_field, FarFieldWritten *written,
                                      const char *argument);

/* The SIGMA of guillod-sverak:SIGMA, and NaN for any other argument. */
double far_field_sigma(const char *argument);

/* A table with an odd part has its own format, since a reader of format 1 ignores the family. */
enum { FAR_FIELD_FORMAT_EVEN = 1, FAR_FIELD_FORMAT = 2 };
#define FAR_FIELD_FORMAT_MARK "# Leray far field, format "

/* Reads a table of coefficients, or fits one of samples. An error names the file and the line. */
PetscErrorCode far_field_table_read(FarField *far_field, const char *path);
PetscErrorCode far_field_table_read_written(FarField *far_field, FarFieldWritten *written,
                                            const char *path);

enum { FAR_FIELD_MAX_TEXT_BYTES = 16 << 20 };

/* Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and otherwise Windows-1252.
 * `*text`, which the caller frees, is UTF-8 with a plain newline at the end of each line. Binary
 * and oversized files are refused. */
PetscErrorCode far_field_text_read(char **text, const char *path);

#endif
