/* What the commands that follow a family of far fields, `continue` and `neutral`, have in common.
 */
#ifndef LERAY_SOLVER_CLI_FAMILY_H
#define LERAY_SOLVER_CLI_FAMILY_H

#include "solver/cli/command.h"
#include "solver/continuation/request.h"

// clang-format off
#define FAMILY_FREQUENCY_OPTION(chosen)                                                            \
    {"frequency", 0, "LIMIT", "Examine the eigenvalues with |Im lambda| up to this (default and "  \
     "least 6).", .real = &(chosen).frequency, .positive = true}
// clang-format on

/* Prints which profile the run began with, and which modes it examined. */
void family_print_scope(const ContinuationRequest *request, const ProfileName *name);

/* Adds the same profile to a result, prints that and releases it. */
PetscErrorCode family_print_json(json_t *result, const ProfileName *name,
                                 const Invocation *invocation);

#endif
