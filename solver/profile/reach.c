#include "solver/profile/reach.h"

#include "solver/failure.h"
#include "solver/profile/portrait.h"
#include "solver/solve/branch.h"
#include "solver/solve/ladder.h"
#include "solver/solve/newton.h"
#include "solver/terms/sector.h"

/* A field with a smaller residual is steady. */
static const double STEADY_RESIDUAL = 1e-3;

/* A profile further than this from the finite elements' may be another one. */
static const double LARGEST_HANDOVER = 0.06;

static double factor_of(const ProfileOptions *options) {
    return options->factor != 0 ? options->factor : 1;
}

static PetscErrorCode whole_norm(double *norm, const SpectralField *field) {
    double even = 0;
    double odd = 0;
    PetscCall(spectral_field_norm(&even, field, PARITY_EVEN));
    PetscCall(spectral_field_norm(&odd, field, PARITY_ODD));
    *norm = hypot(even, odd);
    return 0;
}

/* The norm of the difference of two profiles of one space, relative to that of the second. The
 * first is overwritten. */
static PetscErrorCode compare(double *share, SpectralField *first, const SpectralField *second) {
    double size = 0;
    basis_add(&second->basis, first->coefficients, -1, second->coefficients);
    PetscCall(whole_norm(share, first));
    PetscCall(whole_norm(&size, second));
    *share /= fmax(size, 1);
    return 0;
}

/* Newton's method from a saved field, which may be rough or a snapshot of a flow that moves. */
static PetscErrorCode make_steady(SpectralField *profile, ProfileIdentity *identity) {
    Newton newton = {.tolerance = STEADY_RESIDUAL};
    Preconditioner preconditioner = {0};
    SpectralField *change = NULL;
    PetscCall(field_copy(&change, profile, profile->basis.space));
    PetscCall(newton_solve(profile, &newton, &preconditioner));
    PetscCall(preconditioner_reset(&preconditioner));
    PetscCall(compare(&identity->correction, change, profile));
    PetscCall(spectral_field_destroy(&change));
    PetscCheck(!newton.failure, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "%s: Newton's method finds no steady profile near the saved field, and stops at a "
               "residual of %.1e. Of a flow in time, take a snapshot at which it has settled",
               identity->source, newton.residual);
    return 0;
}

/* Moves a profile along its branch, and makes that multiple of its far field its own. */
static PetscErrorCode rescale(SpectralField **profile, double factor, bool pass_folds,
                              const char *source) {
    bool reached = false;
    PetscCall(solve_branch_follow(profile, &reached, NULL, factor, pass_folds));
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
        PetscCall(rescale(profile, factor, false, name->identity.source));
    }
    return 0;
}

static PetscErrorCode solve_elements(FemSolution **solution, const FarField *far_field,
                                     int neighbour, const ProfileOptions *options) {
    const FemOptions elements = {
        .mesh = options->mesh, .tolerance = 1, .only_guess = true, .neighbour = neighbour};
    return fem_solve_profile(PETSC_COMM_SELF, far_field, &elements, solution);
}

/* Walks the way from rest to the multiple that the options ask for, and enters it in the name. */
static PetscErrorCode walk(FemSolution **solution, FarField *far_field, ProfileName *name,
                           const ProfileOptions *options) {
    far_field_combine(far_field, factor_of(options), &name->far_field, 0, &name->far_field);
    PetscCall(solve_elements(solution, far_field, 0, options));
    name->identity.way = fem_solution_summary(*solution)->way;
    name->identity.way.factor *= factor_of(options);
    return 0;
}

/* Newton's method in the spectral basis from the elements' profile. Where it has rivals, `same`
 * says whether the result is still that profile. */
static PetscErrorCode hand_over(SpectralField **profile, bool *same, FemSolution *solution,
                                const FarField *far_field, bool has_rivals,
                                const ProfileOptions *options) {
    SpectralField *guess = NULL;
    double change = 0;
    PetscCall(solve_profile_start(profile, far_field, options->kappa, options->swirl,
                                  profile_sample, solution));
    if (has_rivals) {
        PetscCall(spectral_field_project(&guess, NULL, (*profile)->basis.space, far_field,
                                         profile_sample, solution));
        PetscCall(compare(&change, guess, *profile));
    }
    *same = change <= LARGEST_HANDOVER;
    return spectral_field_destroy(&guess);
}

/* Close to a singular point the elements' own error could lead Newton's method to another profile.
 * So they hand over before it, and the spectral basis goes the rest of the way. */
static PetscErrorCode reach_from_rest(SpectralField **profile, ProfileName *name,
                                      const ProfileOptions *options) {
    const FemWay *way = &name->identity.way;
    FemSolution *solution = NULL;
    FarField far_field;
    FarField earlier;
    bool same = true;
    PetscCall(walk(&solution, &far_field, name, options));
    far_field_combine(&earlier, way->safe_factor, &far_field, 0, &far_field);
    const bool early = way->safe_factor < 1;
    if (early) {
        PetscCall(fem_solution_destroy(&solution));
        PetscCall(solve_elements(&solution, &earlier, 0, options));
    }
    PetscCall(hand_over(profile, &same, solution, &earlier, way->others_near, options));
    PetscCall(fem_solution_destroy(&solution));
    if (!same) {
        PetscCall(spectral_field_destroy(profile));
        return solve_profile_start(profile, &far_field, options->kappa, options->swirl, NULL, NULL);
    }
    if (early) {
        PetscCall(rescale(profile, 1 / way->safe_factor, true, name->identity.source));
        *(*profile)->far_field = far_field; /* without the rounding of the two factors */
        spectral_field_set_scalar(*profile, 0, 1);
    }
    return 0;
}

static void negate(Array *array) {
    for (size_t index = 0; index < array_size(array); index++) {
        array->values[index] = -array->values[index];
    }
}

/* Replaces a profile of an even far field by its mirror image. */
static PetscErrorCode mirror(SpectralField **profile) {
    SpectralField *old = *profile;
    const SpectralSpace *space = spectral_field_space(old);
    Blocks blocks = {0};
    PetscCall(spectral_field_to_blocks(&blocks, old));
    Fields *odd = &blocks.block[PARITY_ODD][REAL_PART];
    negate(&odd->poloidal);
    negate(&odd->toroidal);
    negate(&odd->pressure);
    negate(&odd->axial);
    PetscCall(spectral_field_from_blocks(profile, &blocks, space->kappa, space->symmetry,
                                         old->far_field));
    blocks_destroy(&blocks);
    return spectral_field_destroy(&old);
}

/* An even far field has its other profiles on the two sides of a pitchfork. */
static PetscErrorCode reach_asymmetric(SpectralField **profile, const ProfileName *name,
                                       const ProfileOptions *options) {
    ProfileName first_name = profile_name_of(&name->far_field);
    ProfileOptions unscaled = *options;
    SolveEigenRequest request = {.symmetry = sector_of(0, PARITY_ODD), .real_only = true};
    SpectralField *first = NULL;
    SpectralField *mode = NULL;
    double residual = 0;
    unscaled.factor = 1;
    PetscCall(reach_from_rest(&first, &first_name, &unscaled));
    PetscCall(
        solve_refine(first, &residual, NULL, &(SolveRefinement){.target = SOLVE_ROUGH_RESIDUAL}));
    request.symmetry.swirl = spectral_field_space(first)->symmetry.swirl;
    PetscCall(solve_eigenpair_find(&mode, &residual, first, &request));
    const bool grows = mode && creal(spectral_field_scalar(mode, 0)) < 0;
    if (grows) {
        PetscCall(solve_profile_break_symmetry(profile, first, mode));
    }
    PetscCall(spectral_field_destroy(&mode));
    PetscCall(spectral_field_destroy(&first));
    PetscCheck(grows, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "no profile %d was found for this far field. It branches off where a real odd "
               "axisymmetric eigenvalue turns negative: try a larger --amplitude",
               name->identity.number);
    if (name->identity.number == 3) {
        PetscCall(mirror(profile));
    }
    return 0;
}

static PetscErrorCode reach_neighbour(SpectralField **profile, const ProfileName *name,
                                      const ProfileOptions *options) {
    if (far_field_is_even(&name->far_field)) {
        PetscCall(reach_asymmetric(profile, name, options));
    } else {
        FemSolution *solution = NULL;
        bool same = false;
        PetscCall(solve_elements(&solution, &name->far_field, name->identity.number, options));
        PetscCall(hand_over(profile, &same, solution, &name->far_field, true, options));
        PetscCall(fem_solution_destroy(&solution));
        PetscCheck(same, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
                   "profile %d of this far field was lost on the way from finite elements to the "
                   "spectral basis. It may be about to vanish: try a larger --amplitude",
                   name->identity.number);
    }
    if (factor_of(options) != 1) {
        PetscCall(rescale(profile, factor_of(options), false, name->identity.source));
    }
    return 0;
}

PetscErrorCode profile_name_reach(SpectralField **profile, ProfileName *name,
                                  const ProfileOptions *options) {
    if (name->saved) {
        return reach_saved(profile, name, options);
    }
    if (name->identity.origin == PROFILE_NEIGHBOUR) {
        return reach_neighbour(profile, name, options);
    }
    return reach_from_rest(profile, name, options);
}

PetscErrorCode profile_name_trace(ProfileName *name, const ProfileOptions *options) {
    FemSolution *solution = NULL;
    SpectralField *profile = NULL;
    FarField far_field;
    if (name->identity.origin == PROFILE_FROM_REST) {
        PetscCall(walk(&solution, &far_field, name, options));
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
