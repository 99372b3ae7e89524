/* What a command of leray-solve is: a constant in command_NAME.c, declared here, listed in main.c.
 *
 * Each MPI rank calls `run`, with PETSc and SLEPc initialised and the outputs of the option table
 * known to be writable and distinct from the inputs. Standard output and progress are discarded on
 * all ranks but the first, and only that one may write files. An error of `run` is printed once;
 * the exit status is 2 for PETSC_ERR_USER_INPUT and PETSC_ERR_FILE_*, and 1 for any other. */
#ifndef LERAY_SOLVER_CLI_COMMAND_H
#define LERAY_SOLVER_CLI_COMMAND_H

#include "solver/cli/options.h"
#include "solver/failure.h"
#include "solver/far_field/source.h"
#include "solver/io/json.h"

typedef struct {
    Usage usage;
    PetscErrorCode (*run)(const Invocation *invocation);
    bool serial;                 /* only the first rank calls `run` */
    bool forwards_petsc_options; /* to child processes, so that this process leaves them unused */
} Command;

/* Prints "leray-solve: warning: MESSAGE", escaped, on the first rank's standard error. */
void command_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Adds the header of io_json_set_header to a result, prints it and
 * releases it. A NULL result is out of memory. The command needs an option --json. */
PetscErrorCode command_print_json(json_t *result, const Invocation *invocation);

extern const Command command_batch;
extern const Command command_certificate;
extern const Command command_continue;
extern const Command command_crossing;
extern const Command command_evolve;
extern const Command command_export;
extern const Command command_import;
extern const Command command_neutral;
extern const Command command_poisson;
extern const Command command_reverify;
extern const Command command_search;
extern const Command command_spectrum;
extern const Command command_table;

#endif
