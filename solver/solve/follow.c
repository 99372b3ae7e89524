/* A profile taken to another multiple of its far field, and over a pitchfork to a second one. */
#include "common/progress.h"
#include "solver/far_field/far_field.h"
#include "solver/solve/branch.h"
#include "solver/spectral/field.h"
#include "solver/zero/zero.h"

enum { MOST_STEPS = 200, MOST_TRIALS = 30 };
static const double FIRST_STEP = 0.1, FIRST_SIDE_STEP = 0.03;
static const double LEAST_STEP = 1e-3, LEAST_GUARDED_STEP = 1e-4;

/* The search for a pitchfork ends at this eigenvalue, and changes the factor by this share at most.
 */
static const double PITCHFORK_TOLERANCE = 3e-3, PITCHFORK_STRIDE = 0.15;

static double scalar_of(const SpectralField *field) {
    return creal(spectral_field_scalar(field, 0));
}

static SolveStepping stepping_toward(double goal, double start, const FarField *far_field) {
    SolveStepping stepping = {-INFINITY, INFINITY, LEAST_STEP, .care = SOLVE_CARE_ROUGH};
    if (goal < start) {
        stepping.low = goal;
    } else {
        stepping.high = goal;
    }
    /* Only a far field without mirror symmetry breaks pitchforks, over which a step could jump. */
    if (!far_field_is_even(far_field)) {
        stepping.care = SOLVE_CARE_GUARDED;
        stepping.least_step = LEAST_GUARDED_STEP;
    }
    return stepping;
}

PetscErrorCode solve_branch_follow(SpectralField **profile, bool *reached,
                                   const SpectralField *direction, double goal, bool pass_folds) {
    const double start = scalar_of(*profile);
    const SolveLine line = solve_line_of(NULL, (*profile)->far_field, 1);
    const SolveStepping stepping = stepping_toward(goal, start, &line.direction);
    SolveStop stop = SOLVE_STOP_NONE;
    SolveBranch branch;
    if (direction) {
        PetscCall(solve_branch_start_along(&branch, *profile, &line, start, direction));
        branch.step = FIRST_SIDE_STEP;
    } else {
        PetscCall(solve_branch_start(&branch, *profile, &line, start, goal - start, &stepping));
        branch.step = FIRST_STEP;
    }
    for (int count = 0; count < MOST_STEPS && branch.factor != goal; count++) {
        SolveBranch next;
        PetscCall(solve_branch_advance(&next, &stop, &branch, branch.step, &stepping));
        if (stop != SOLVE_STOP_NONE) {
            break;
        }
        PetscCall(solve_branch_destroy(&branch));
        branch = next;
        const double done = (branch.factor - start) / (goal - start);
        progress_step("continuation", (long)(100 * fmax(done, 0)), 100);
        if (!pass_folds && branch.slope * (goal - start) < 0) {
            break;
        }
    }
    *reached = branch.factor == goal;
    field_swap(*profile, branch.point);
    *(*profile)->far_field = line.direction;
    spectral_field_set_scalar(*profile, 0, branch.factor);
    PetscCall(solve_branch_destroy(&branch));
    PetscCheck(stop != SOLVE_STOP_BRANCH_POINT, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "near %.6g times this far field another branch of profiles passes too close to be "
               "told apart; if the far field is meant to have mirror symmetry, remove its odd part",
               scalar_of(*profile));
    return 0;
}

/* Moves a profile to where its lowest real eigenvalue in the class of `*mode` is zero. */
static PetscErrorCode find_pitchfork(SpectralField **profile, SpectralField **mode) {
    const SolveEigenRequest request = {(*mode)->basis.space.symmetry, .real_only = true};
    ZeroSearch search = zero_start(ZERO_FALLING, -1);
    zero_record(&search, scalar_of(*profile), scalar_of(*mode));
    while (fabs(search.value) > PITCHFORK_TOLERANCE) {
        const double stride = PITCHFORK_STRIDE * search.place;
        const double factor = zero_next(&search, search.place - stride, search.place + stride);
        bool reached = false;
        double residual = 0;
        PetscCall(solve_branch_follow(profile, &reached, NULL, factor, true));
        PetscCall(spectral_field_destroy(mode));
        if (reached) {
            PetscCall(solve_eigenpair_find(mode, &residual, *profile, &request));
        }
        PetscCheck(*mode && search.trials <= MOST_TRIALS, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
                   "no pitchfork was found: the real odd eigenvalue is lost near %.3g times this "
                   "far field",
                   factor);
        zero_record(&search, factor, scalar_of(*mode));
    }
    progress_note("pitchfork near %.3f times the far field", scalar_of(*profile));
    return 0;
}

PetscErrorCode solve_profile_break_symmetry(SpectralField **second, const SpectralField *profile,
                                            const SpectralField *mode) {
    SpectralSpace space = profile->basis.space;
    const SpectralSpace *odd = &mode->basis.space;
    PetscCheck(odd->parts == 1 && odd->symmetry.wavenumber == 0 &&
                   !odd->symmetry.has[PARITY_EVEN] && scalar_of(mode) < 0,
               PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG,
               "a second profile needs a negative eigenvalue that is odd and axisymmetric");
    SpectralField *critical = NULL;
    bool reached = false;
    space.resolution = odd->resolution;
    PetscCall(field_copy(second, profile, space));
    PetscCall(field_copy(&critical, mode, *odd));
    PetscCall(find_pitchfork(second, &critical));
    PetscCall(solve_branch_follow(second, &reached, critical, 1, true));
    PetscCheck(
        reached, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
        "the branch that leaves the pitchfork cannot be followed past %.3g times this far field",
        scalar_of(*second));
    return spectral_field_destroy(&critical);
}
