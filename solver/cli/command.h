/* What a command of leray-solve is, and what it may call.
 *
 * A command is one constant in command_NAME.c, declared below and listed in main.c:
 *
 *     static const char *output;
 *     static const Option options[] = {
 *         {"output", 'o', "FILE", "Where to write.", .required = true, .text = &output}, {0}};
 *     static Status run(const Invocation *invocation) { ... }
 *     const Command command_name = {{"name", "Summary", "FAR -o FILE", "Description.",
 *                                    "leray-solve name far.csv -o x", 1, 1, options}, .run = run};
 *
 * Every MPI rank calls `run`, with PETSc and SLEPc initialised. Standard output and progress are
 * discarded on all ranks but the first, and only that one may write files. A command with no
 * parallel part returns STATUS_OK at once on the others. The program exits with the worst status.
 */
#ifndef LERAY_SOLVER_CLI_COMMAND_H
#define LERAY_SOLVER_CLI_COMMAND_H

#include "common/error.h"
#include "common/far_field.h"
#include "solver/cli/options.h"

#include <stdbool.h>

typedef enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1,   /* the computation did not reach its goal, or its result was not written */
    STATUS_BAD_INPUT = 2 /* a command line or an input file that cannot be used */
} Status;

typedef struct {
    int operand_count;
    char **operands;
    const char *command_line; /* quoted as for a shell, to record in outputs */
    int petsc_count;
    char **petsc; /* the options that PETSc was given */
    int rank, ranks;
} Invocation;

typedef struct {
    Usage usage;
    Status (*run)(const Invocation *invocation);
    bool forwards_petsc_options; /* to child processes, so that this process leaves them unused */
} Command;

/* Prints "leray-solve: MESSAGE", escaped, on the first rank's standard error. Returns `status`. */
Status command_fail(Status status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Reports the PETSc error that has just been raised. With several ranks it ends them all, since
 * the others may be waiting for this one. */
Status command_fail_petsc(int code);

/* Calls a function that returns a PetscErrorCode, from one that returns a Status. */
#define COMMAND_CALL(...)                                                                          \
    do {                                                                                           \
        int command_code = (__VA_ARGS__);                                                          \
        if (command_code != 0) {                                                                   \
            return command_fail_petsc(command_code);                                               \
        }                                                                                          \
    } while (0)

/* Turns a FAR argument into a far field: a table of coefficients, a table of samples, or
 * guillod-sverak:SIGMA. Not collective: every rank reads the file. */
bool far_field_from_argument(FarField *far_field, const char *argument, Error *error);

/* The commands. */
extern const Command command_batch;
extern const Command command_certificate;
extern const Command command_crossing;
extern const Command command_export;
extern const Command command_import;
extern const Command command_reverify;
extern const Command command_search;
extern const Command command_spectrum;

#endif
