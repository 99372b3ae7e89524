/* What main does with commands: runs one between the start and the end of MPI, PETSc and SLEPc, or
 * prints the manual of all. */
#ifndef LERAY_SOLVER_CLI_RUNTIME_H
#define LERAY_SOLVER_CLI_RUNTIME_H

#include "solver/cli/command.h"

/* This process's rank, as the launcher's environment tells it even before MPI starts. */
int runtime_rank(void);

/* Prints a message in two parts, escaped, on the first rank's stderr. Returns `status`. */
int runtime_refuse(int status, const char *first, const char *second);

/* Runs a command whose options have been parsed. Returns the worst exit status of all ranks. */
int runtime_run(const Command *command, Invocation *invocation);

/* Prints the man page as roff source on standard output. `commands` ends in NULL. */
void manual_print(const Command *const *commands);

#endif
