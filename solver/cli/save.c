#include "solver/cli/save.h"

#include "solver/profile/elements.h"
#include "solver/profile/portrait.h"

PetscErrorCode save_fields(FemSummary *summary, const char *path, ProfileName *name,
                           FemOptions options, int first, const Invocation *invocation) {
    FemSolution *solution = NULL;
    FemStart *start = NULL;
    PetscCall(profile_start_of_name(&start, name));
    options.start = start;
    options.keep_from = first;
    PetscCall(fem_solve(PETSC_COMM_WORLD, &name->far_field, &options, &solution));
    PetscCall(profile_start_destroy(&start));
    *summary = *fem_solution_summary(solution);
    name->identity.way = summary->way;
    if (invocation->rank == 0) {
        PetscCall(
            profile_portrait_write(path, solution, &name->far_field, invocation->command_line));
    }
    if (first > 1 && first > summary->mode_count) {
        command_warn("there is no mode %d, so %s holds the profile alone", first, path);
    }
    return fem_solution_destroy(&solution);
}
