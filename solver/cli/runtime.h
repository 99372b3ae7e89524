/* Starting and stopping MPI, PETSc and SLEPc. */
#ifndef LERAY_SOLVER_CLI_RUNTIME_H
#define LERAY_SOLVER_CLI_RUNTIME_H

#include "solver/cli/command.h"

/* This process's rank. Before MPI starts, it is what the launcher's environment says. */
int runtime_rank(void);

/* Starts the libraries with the invocation's PETSc options, and fills in its rank and ranks. */
bool runtime_start(Invocation *invocation, Error *error);

/* Warns of each PETSc option that nothing has read, which is how a mistyped one shows. */
void runtime_warn_of_unused_options(void);

/* Waits, asleep, for every rank and stops the libraries. Returns the worst status of all ranks. */
Status runtime_stop(Status status);

/* Gives the message of the latest PETSc error, and the exit status that suits its code. */
Status runtime_describe_error(Error *error, int code);

/* Pauses on the other ranks, so that an error that all of them share is reported once. */
void runtime_yield_to_first_rank(void);

void runtime_abort_if_parallel(Status status);

#endif
