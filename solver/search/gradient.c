#include "solver/search/gradient.h"

/* With J the Jacobian and b_l the boundary data of degree l, the profile moves by J^-1 b_l, and the
 * eigenvalue by s . J^-1 b_l = (J^-T s) . b_l, where s is its sensitivity to the profile. */
PetscErrorCode gradient_compute(Profile *profile, Modes *modes, int degrees, double *gradient,
                                double *metric) {
    const Form damped_mass = {.damped_mass = 1};
    Space *space = &profile->space;
    KSP jacobian = NULL;
    Vec right_side = NULL;
    Vec adjoint = NULL;
    Vec *tangents = NULL;
    PetscFunctionBeginUser;
    PetscCall(space_create_vector(space, &right_side));
    PetscCall(space_create_vector(space, &adjoint));
    PetscCall(VecDuplicateVecs(adjoint, degrees, &tangents));
    PetscCall(modes_sensitivity(modes, right_side));
    PetscCall(fem_profile_linearise(profile, &jacobian));
    PetscCall(space_solve(jacobian, true, right_side, adjoint));
    for (int index = 0; index < degrees; index++) {
        FarField unit = {0};
        unit.coefficient[index + 1] = 1;
        PetscCall(space_boundary_data(space, &unit, right_side));
        PetscCall(VecDot(adjoint, right_side, &gradient[index]));
        PetscCall(space_solve(jacobian, false, right_side, tangents[index]));
    }
    PetscCall(space_gram(space, &damped_mass, degrees, tangents, metric));
    PetscCall(VecDestroyVecs(degrees, &tangents));
    PetscCall(VecDestroy(&adjoint));
    PetscCall(VecDestroy(&right_side));
    PetscFunctionReturn(0);
}
