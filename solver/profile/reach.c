#include "solver/profile/reach.h"

#include "solver/failure.h"
#include "solver/profile/portrait.h"
#include "solver/solve/adopt.h"
#include "solver/solve/branch.h"
#include "solver/terms/sector.h"

/* A field with a smaller residual is steady. */
static const double STEADY_RESIDUAL = 1e-3;

/* A profile further than this from the finite elements' may be another one. */
static const double LARGEST_HANDOVER = 0.06;

static double factor_of(const ProfileOptions *options) {
    return options->factor != 0 ? options->factor : 1;
}

static FarField wanted_far_field(const ProfileName *name, const ProfileOptions *options) {
    FarField far_field;
    far_field_combine(&far_field, factor_of(options), &name->far_field, 0, &name->far_field);
    return far_field;
}

/* Moves a profile along its branch, to the multiple of its far field that is given. */
static PetscErrorCode rescale(SpectralField **profile, double factor, const FarField *far_field,
                              bool pass_folds, const char *source) {
    bool reached = false;
    PetscCall(solve_branch_follow(profile, &reached, NULL, factor, pass_folds));
    PetscCheck(reached, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "%s: the branch of this profile turns back or stalls near %.4g times its far field, "
               "before %.6g. `leray-solve continue` follows it further",
               source, creal(spectral_field_scalar(*profile, 0)), factor);
    solve_profile_own(*profile, far_field);
    return 0;
}

/* Newton's method from a saved field, which may be rough or a snapshot of a flow that moves. */
static PetscErrorCode make_steady(SpectralField *profile, ProfileIdentity *identity) {
    bool converged = false;
    PetscCall(solve_profile_settle(profile, STEADY_RESIDUAL, &identity->correction, &converged));
    PetscCheck(converged, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "%s: Newton's method finds no steady profile near the saved field. Of a flow in "
               "time, take a snapshot at which it has settled",
               identity->source);
    return 0;
}

static PetscErrorCode reach_saved(SpectralField **profile, ProfileName *name,
                                  const ProfileOptions *options) {
    const double factor = factor_of(options) * name->identity.amplitude;
    const double rough = SOLVE_ROUGH_RESIDUAL / 2;
    double residual = 0;
    PetscCall(solve_profile_copy(profile, name->saved, options->swirl));
    PetscCall(spectral_field_residual(&residual, *profile, NULL));
    const bool cuts = (options->rough || factor != 1) && residual < rough;
    if (cuts) {
        PetscCall(solve_profile_coarsen(*profile, residual, rough));
    }
    if (cuts || residual > STEADY_RESIDUAL) {
        PetscCall(make_steady(*profile, &name->identity));
    }
    if (factor != 1) {
        const FarField far_field = wanted_far_field(name, options);
        PetscCall(rescale(profile, factor, &far_field, false, name->identity.source));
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
    *far_field = wanted_far_field(name, options);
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
        PetscCall(spectral_field_project(&guess, NULL, *spectral_field_space(*profile), far_field,
                                         profile_sample, solution));
        PetscCall(solve_profile_distance(&change, guess, *profile));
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
        PetscCall(rescale(profile, 1 / way->safe_factor, &far_field, true, name->identity.source));
    }
    return 0;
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
        PetscCall(solve_profile_mirror(profile));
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
        const FarField far_field = wanted_far_field(name, options);
        PetscCall(rescale(profile, factor_of(options), &far_field, false, name->identity.source));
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
