/* The man page of leray-solve, made from the same tables as its help. */
#ifndef LERAY_SOLVER_CLI_MANUAL_H
#define LERAY_SOLVER_CLI_MANUAL_H

#include "solver/cli/command.h"

/* Prints roff source on standard output. `commands` ends in NULL. */
void manual_print(const Command *const *commands);

#endif
