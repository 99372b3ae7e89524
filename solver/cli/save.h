/* What the commands that can save finite-element fields share. */
#ifndef LERAY_SOLVER_CLI_SAVE_H
#define LERAY_SOLVER_CLI_SAVE_H

#include "solver/cli/command.h"
#include "solver/profile/portrait.h"

// clang-format off
#define SAVE_OPTION(path)                                                                          \
    {"save", 0, "FILE.h5", "Save the profile and its two lowest modes, stable or not, for export " \
     "and the plots.", .text = &(path), .file = FILE_OUTPUT}
// clang-format on

/* Solves, and saves the profile with the modes from the place `first` on. Collective. */
static inline PetscErrorCode save_fields(FemSummary *summary, const char *path,
                                         const FarField *far_field, FemOptions options, int first,
                                         const Invocation *invocation) {
    FemSolution *solution = NULL;
    options.keep_from = first;
    PetscCall(fem_solve(PETSC_COMM_WORLD, far_field, &options, &solution));
    *summary = *fem_solution_summary(solution);
    if (invocation->rank == 0) {
        PetscCall(profile_portrait_write(path, solution, far_field, invocation->command_line));
    }
    if (first > 1 && first > summary->mode_count) {
        command_warn("there is no mode %d, so %s holds the profile alone", first, path);
    }
    return fem_solution_destroy(&solution);
}

#endif
