#include "solver/profile/reach.h"

#include "solver/failure.h"
#include "solver/profile/portrait.h"
#include "solver/solve/branch.h"
#include "solver/solve/ladder.h"
#include "solver/solve/newton.h"

/* A field with a smaller residual is steady. */
static const double STEADY_RESIDUAL = 1e-3;

static double factor_of(const ProfileOptions *options) {
    return options->factor != 0 ? options->factor : 1;
}

static PetscErrorCode solve_elements(FemSolution **solution, FarField *far_field, ProfileName *name,
                                     const ProfileOptions *options) {
    const FemOptions elements = {.mesh = options->mesh ? options->mesh : "coarse"};
    far_field_combine(far_field, factor_of(options), &name->far_field, 0, &name->far_field);
    PetscCall(fem_solve_profile(PETSC_COMM_SELF, far_field, &elements, solution));
    name->identity.way = fem_solution_summary(*solution)->way;
    name->identity.way.factor *= factor_of(options);
    return 0;
}

static PetscErrorCode reach_table(SpectralField **profile, ProfileName *name,
                                  const ProfileOptions *options) {
    FemSolution *solution = NULL;
    FarField far_field;
    CHECK_INPUT(name->identity.origin == PROFILE_FROM_REST, "no other profile was found");
    PetscCall(solve_elements(&solution, &far_field, name, options));
    PetscCall(solve_profile_start(profile, &far_field, options->kappa, options->swirl,
                                  profile_sample, solution));
    return fem_solution_destroy(&solution);
}

static PetscErrorCode whole_norm(double *norm, const SpectralField *field) {
    double even = 0;
    double odd = 0;
    PetscCall(spectral_field_norm(&even, field, PARITY_EVEN));
    PetscCall(spectral_field_norm(&odd, field, PARITY_ODD));
    *norm = hypot(even, odd);
    return 0;
}

/* Newton's method from a saved field, which may be rough or a snapshot of a flow that moves. */
static PetscErrorCode make_steady(SpectralField *profile, ProfileIdentity *identity) {
    Newton newton = {.tolerance = STEADY_RESIDUAL};
    Preconditioner preconditioner = {0};
    SpectralField *change = NULL;
    double size = 0;
    PetscCall(field_copy(&change, profile, profile->basis.space));
    PetscCall(newton_solve(profile, &newton, &preconditioner));
    PetscCall(preconditioner_reset(&preconditioner));
    basis_add(&profile->basis, change->coefficients, -1, profile->coefficients);
    PetscCall(whole_norm(&identity->correction, change));
    PetscCall(whole_norm(&size, profile));
    identity->correction /= fmax(size, 1);
    PetscCall(spectral_field_destroy(&change));
    PetscCheck(!newton.failure, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "%s: Newton's method finds no steady profile near the saved field, and stops at a "
               "residual of %.1e. Of a flow in time, take a snapshot at which it has settled",
               identity->source, newton.residual);
    return 0;
}

/* Moves a profile along its branch, and makes that multiple of its far field its own. */
static PetscErrorCode rescale(SpectralField **profile, double factor, const char *source) {
    bool reached = false;
    PetscCall(solve_branch_follow(profile, &reached, NULL, factor, false));
    PetscCheck(reached, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "%s: the branch of this profile turns back or stalls near %.4g times its far field, "
               "before %.6g. `leray-solve continue` follows it further",
               source, creal(spectral_field_scalar(*profile, 0)), factor);
    FarField *far_field = (*profile)->far_field;
    far_field_combine(far_field, factor, far_field, 0, far_field);
    spectral_field_set_scalar(*profile, 0, 1);
    return 0;
}

static PetscErrorCode reach_saved(SpectralField **profile, ProfileName *name,
                                  const ProfileOptions *options) {
    const double factor = factor_of(options) * name->identity.amplitude;
    SpectralSpace space = name->saved->basis.space;
    Blocks blocks = {0};
    double residual = 0;
    space.symmetry.swirl |= options->swirl;
    PetscCall(spectral_field_to_blocks(&blocks, name->saved)); /* a copy that keeps the pressure */
    PetscCall(spectral_field_from_blocks(profile, &blocks, space.kappa, space.symmetry,
                                         name->saved->far_field));
    blocks_destroy(&blocks);
    PetscCall(spectral_field_residual(&residual, *profile, NULL));
    const double rough = SOLVE_ROUGH_RESIDUAL / 2;
    const bool cuts = (options->rough || factor != 1) && residual < rough;
    if (cuts) {
        space.resolution = ladder_interpolate(space.resolution, fmax(residual, 1e-12), rough);
        field_admit_far_field(&space, name->saved->far_field);
        PetscCall(field_resize(*profile, space.resolution));
    }
    if (cuts || residual > STEADY_RESIDUAL) {
        PetscCall(make_steady(*profile, &name->identity));
    }
    if (factor != 1) {
        PetscCall(rescale(profile, factor, name->identity.source));
    }
    return 0;
}

PetscErrorCode profile_name_reach(SpectralField **profile, ProfileName *name,
                                  const ProfileOptions *options) {
    if (name->saved) {
        return reach_saved(profile, name, options);
    }
    return reach_table(profile, name, options);
}

PetscErrorCode profile_name_trace(ProfileName *name, const ProfileOptions *options) {
    FemSolution *solution = NULL;
    SpectralField *profile = NULL;
    FarField far_field;
    if (name->identity.origin == PROFILE_FROM_REST) {
        PetscCall(solve_elements(&solution, &far_field, name, options));
    } else if (name->saved) {
        PetscCall(reach_saved(&profile, name, options));
    }
    PetscCall(spectral_field_destroy(&profile));
    return fem_solution_destroy(&solution);
}

PetscErrorCode profile_reach(SpectralField **profile, const FarField *far_field,
                             const ProfileOptions *options) {
    ProfileName name = profile_name_of(far_field);
    return profile_name_reach(profile, &name, options);
}
