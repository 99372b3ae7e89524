/* Pseudo-arclength continuation of a profile in the amplitude a of its far field. The length of a
 * step is the norm of (dU / scale, da), where dU leaves out the far field. */
#include "common/progress.h"
#include "solver/far_field/far_field.h"
#include "solver/solve/newton.h"

#include <cblas.h>

/* A step must converge in this many Newton steps, or it may have left the branch. */
enum { NEWTON_STEPS = 5, EASY_NEWTON_STEPS = 2, MOST_STEPS = 200, MOST_SECANT_STEPS = 30 };
static const double FIRST_STEP = 0.1, FIRST_SIDE_STEP = 0.03, LEAST_STEP = 1e-3;

/* The search for a pitchfork ends at this eigenvalue, and changes a by this share at most. */
static const double PITCHFORK_TOLERANCE = 3e-3, PITCHFORK_STRIDE = 0.15;

typedef struct {
    SpectralField *point;
    SpectralField *tangent; /* its scalar is da, and it has length 1 / scale */
    double scale, step;
    Preconditioner preconditioner;
} Branch;

static double amplitude_of(const SpectralField *profile) {
    return creal(spectral_field_scalar(profile, 0));
}

static PetscErrorCode normalise(SpectralField *tangent, double scale) {
    double even = 0;
    double odd = 0;
    PetscCall(spectral_field_norm(&even, tangent, PARITY_EVEN));
    PetscCall(spectral_field_norm(&odd, tangent, PARITY_ODD));
    const double length = hypot(hypot(even, odd), scale * amplitude_of(tangent));
    cblas_dscal((int)tangent->basis.size, 1 / length, tangent->coefficients, 1);
    return 0;
}

/* Tries one step, which lands on the goal if that is within reach, and adapts the next. A step of
 * length 0 only finds the tangent. */
static PetscErrorCode advance(Branch *branch, double step, double goal) {
    const Basis *basis = &branch->point->basis;
    const double slope = amplitude_of(branch->tangent) * branch->scale;
    const double before = amplitude_of(branch->point) - goal;
    const bool lands = before * (before + 1.2 * step * slope) < 0;
    const int effort = branch->preconditioner.effort;
    Newton newton = {.corner = slope * branch->scale,
                     .tolerance = step > 0 ? 1e-6 : INFINITY,
                     .reduction = 1e-2,
                     .most_steps = NEWTON_STEPS};
    SpectralField *next = NULL;
    step = lands ? -before / slope : step;
    PetscCall(lands ? 0 : field_copy(&newton.tangent, branch->tangent, basis->space));
    PetscCall(field_copy(&next, branch->point, basis->space));
    basis_add(basis, next->coefficients, step * branch->scale, branch->tangent->coefficients);
    spectral_field_set_scalar(next, 0, lands ? goal : amplitude_of(next));
    PetscCall(newton_solve(next, &newton, &branch->preconditioner));
    PetscCall(preconditioner_reset(&branch->preconditioner));
    if (newton.failure || before * (amplitude_of(next) - goal) < 0) {
        branch->step = step / 2;
        branch->preconditioner.effort = effort;
    } else {
        branch->step *= step > 0 && newton.steps <= EASY_NEWTON_STEPS ? 1.5 : 1;
        field_swap(branch->point, next);
        if (!lands) {
            field_swap(branch->tangent, newton.tangent);
            PetscCall(normalise(branch->tangent, branch->scale));
        }
    }
    PetscCall(spectral_field_destroy(&newton.tangent));
    return spectral_field_destroy(&next);
}

PetscErrorCode solve_branch_follow(SpectralField **profile, bool *reached,
                                   const SpectralField *direction, double goal, bool pass_folds) {
    SpectralSpace space = (*profile)->basis.space;
    const double start = amplitude_of(*profile);
    const double size = sqrt(space.kappa) * far_field_magnitude((*profile)->far_field);
    Branch branch = {.scale = fmax(size, 1), .step = direction ? FIRST_SIDE_STEP : FIRST_STEP};
    space.symmetry.has[PARITY_ODD] |= direction && direction->basis.space.symmetry.has[PARITY_ODD];
    PetscCall(field_copy(&branch.point, *profile, space));
    PetscCall(direction ? field_copy(&branch.tangent, direction, space)
                        : field_create(&branch.tangent, branch.point->basis, 1, NULL));
    spectral_field_set_scalar(branch.tangent, 0, direction ? 0 : copysign(1, goal - start));
    PetscCall(normalise(branch.tangent, branch.scale));
    PetscCall(direction ? 0 : advance(&branch, 0, goal));
    for (int count = 0;
         count < MOST_STEPS && branch.step >= LEAST_STEP && amplitude_of(branch.point) != goal;
         count++) {
        PetscCall(advance(&branch, branch.step, goal));
        const double done = (amplitude_of(branch.point) - start) / (goal - start);
        progress_step("continuation", (long)(100 * fmax(done, 0)), 100);
        if (!pass_folds && amplitude_of(branch.tangent) * (goal - start) < 0) {
            break;
        }
    }
    *reached = amplitude_of(branch.point) == goal;
    PetscCall(spectral_field_destroy(profile));
    *profile = branch.point;
    return spectral_field_destroy(&branch.tangent);
}

/* Moves a profile to where its lowest real eigenvalue in the class of `*mode` is zero. */
static PetscErrorCode find_pitchfork(SpectralField **profile, SpectralField **mode) {
    const SolveEigenRequest request = {(*mode)->basis.space.symmetry, .real_only = true};
    double slope = -1;
    for (int count = 0; fabs(amplitude_of(*mode)) > PITCHFORK_TOLERANCE; count++) {
        const double amplitude = amplitude_of(*profile);
        const double lambda = amplitude_of(*mode);
        const double stride = PITCHFORK_STRIDE * amplitude;
        const double change = copysign(fmin(fabs(lambda / slope), stride), lambda);
        bool reached = false;
        double residual = 0;
        PetscCall(solve_branch_follow(profile, &reached, NULL, amplitude + change, true));
        PetscCall(spectral_field_destroy(mode));
        PetscCall(reached ? solve_eigenpair_find(mode, &residual, *profile, &request) : 0);
        PetscCheck(*mode && count < MOST_SECANT_STEPS, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
                   "no pitchfork was found: the real odd eigenvalue is lost near %.3g times this "
                   "far field",
                   amplitude + change);
        slope = (amplitude_of(*mode) - lambda) / change;
    }
    progress_note("pitchfork near %.3f times the far field", amplitude_of(*profile));
    return 0;
}

PetscErrorCode solve_profile_break_symmetry(SpectralField **second, const SpectralField *profile,
                                            const SpectralField *mode) {
    SpectralSpace space = profile->basis.space;
    const SpectralSpace *odd = &mode->basis.space;
    PetscCheck(odd->parts == 1 && odd->symmetry.wavenumber == 0 &&
                   !odd->symmetry.has[PARITY_EVEN] && amplitude_of(mode) < 0,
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
        amplitude_of(*second));
    return spectral_field_destroy(&critical);
}
