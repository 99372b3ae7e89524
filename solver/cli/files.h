/* The files that a command line names. */
#ifndef LERAY_SOLVER_CLI_FILES_H
#define LERAY_SOLVER_CLI_FILES_H

#include "solver/cli/options.h"
#include "solver/io/file_set.h"

/* Notes the operands, which are inputs, and the files of the option table and of PETSc's options.
 * With `probe` it also checks that each output can be written, so that no long run fails late. */
bool files_add_arguments(FileSet *files, const Usage *usage, const Arguments *arguments, bool probe,
                         Error *error);

#endif
