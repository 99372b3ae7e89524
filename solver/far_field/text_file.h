/* Small text files in whatever encoding an editor or a spreadsheet saved them. */
#ifndef LERAY_SOLVER_FAR_FIELD_TEXT_FILE_H
#define LERAY_SOLVER_FAR_FIELD_TEXT_FILE_H

#include <petscsys.h>

enum { FAR_FIELD_MAX_TEXT_BYTES = 16 << 20 };

/* Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and otherwise Windows-1252.
 * `*text`, which the caller frees, is UTF-8 with a plain newline at the end of each line. Binary
 * and oversized files are refused. */
PetscErrorCode far_field_text_read(char **text, const char *path);

#endif
