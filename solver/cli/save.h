/* What the commands that can save finite-element fields share. */
#ifndef LERAY_SOLVER_CLI_SAVE_H
#define LERAY_SOLVER_CLI_SAVE_H

#include "solver/cli/command.h"
#include "solver/profile/name.h"

// clang-format off
#define SAVE_OPTION(path)                                                                          \
    {"save", 0, "FILE.h5", "Save the profile and its two lowest modes, stable or not, for export " \
     "and the plots.", .text = &(path), .file = FILE_OUTPUT}
// clang-format on

/* As profile_spectrum, and saves the profile with the modes from the place `first` on. Collective.
 */
PetscErrorCode save_fields(FemSummary *summary, const char *path, ProfileName *name,
                           FemOptions options, int first, const Invocation *invocation);

#endif
