/* The files that a command reads and writes, known by identity and not by name, so that no output
 * replaces an input or another output. It works before PETSc starts, which may open files too. */
#ifndef LERAY_SOLVER_IO_FILE_SET_H
#define LERAY_SOLVER_IO_FILE_SET_H

#include "common/error.h"

#include <jansson.h>

/* Made by json_object(). */
typedef json_t IoFileSet;

typedef enum { IO_USE_INPUT, IO_USE_OUTPUT, IO_USE_UNKNOWN } IoFileUse;

/* Notes a file. False if it is there already, as an output or with another use. */
bool io_file_set_add(IoFileSet *files, const char *path, IoFileUse use, Error *error);

/* The same for a word among the options of PETSc or of another command, which may name a file. */
bool io_file_set_add_word(IoFileSet *files, const char *word, Error *error);

#endif
