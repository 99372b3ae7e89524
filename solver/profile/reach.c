#include "solver/profile/reach.h"

#include "solver/profile/portrait.h"
#include "solver/solve/solve.h"

PetscErrorCode profile_reach(SpectralField **profile, const FarField *far_field,
                             const ProfileOptions *options) {
    const FemOptions elements = {.mesh = options->mesh ? options->mesh : "coarse"};
    FemSolution *solution = NULL;
    PetscCall(fem_solve_profile(PETSC_COMM_SELF, far_field, &elements, &solution));
    PetscCall(solve_profile_start(profile, far_field, options->kappa, options->swirl,
                                  profile_sample, solution));
    return fem_solution_destroy(&solution);
}
