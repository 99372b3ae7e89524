/* The files that a command reads and writes, known by identity and not by name, so that no output
 * replaces an input or another output. It works before PETSc starts, which may open files too. */
#ifndef LERAY_SOLVER_CLI_FILES_H
#define LERAY_SOLVER_CLI_FILES_H

#include "solver/cli/options.h"

typedef struct json_t Files;

Files *files_create(void);
void files_destroy(Files *files);

/* Notes an input or an output. False if that makes an output the same file as any other. */
bool files_add(Files *files, const char *path, bool is_output, Error *error);

/* The same for a word among PETSc's options, which may name a file to read or to write. */
bool files_add_petsc(Files *files, const char *word, Error *error);

/* Notes the operands, which are inputs, and the files of the option table and of PETSc's options.
 * With `probe` it also checks that each output can be written, so that no long run fails late. */
bool files_add_arguments(Files *files, const Usage *usage, const Arguments *arguments, bool probe,
                         Error *error);

#endif
