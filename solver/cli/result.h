/* A command's result as JSON. */
#ifndef LERAY_SOLVER_CLI_RESULT_H
#define LERAY_SOLVER_CLI_RESULT_H

#include <jansson.h>

#include "solver/cli/command.h"

/* Adds the format, the version, the command line and PETSc's options to a result, prints it and
 * releases it. A NULL result is out of memory. The command needs an option --json. */
PetscErrorCode result_print_json(json_t *result, const Invocation *invocation);

#endif
