/* Running a command between the start and the end of MPI, PETSc and SLEPc. */
#ifndef LERAY_SOLVER_CLI_RUNTIME_H
#define LERAY_SOLVER_CLI_RUNTIME_H

#include "solver/cli/command.h"

/* This process's rank, as the launcher's environment tells it even before MPI starts. */
int runtime_rank(void);

/* Prints "leray-solve: KIND MESSAGE", escaped, on standard error. */
void runtime_print(const char *kind, const char *message);

/* Runs a command whose options have been parsed. Returns the worst exit status of all ranks. */
int runtime_run(const Command *command, const Arguments *arguments);

int runtime_status(PetscErrorCode code);
Status runtime_describe_error(Error *error, int code);

#endif
