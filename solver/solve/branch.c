/* Pseudo-arclength continuation of a profile in the amplitude a of its far field. The length of a
 * step is the norm of (dU / scale, da), where dU leaves out the far field. */
#include "solver/solve/branch.h"
#include "common/progress.h"
#include "solver/far_field/far_field.h"
#include "solver/solve/newton.h"

#include <cblas.h>

/* A step must converge in this many Newton steps, or it may have left the branch. */
enum { NEWTON_STEPS = 5, EASY_NEWTON_STEPS = 2, MOST_STEPS = 200, MOST_SECANT_STEPS = 30 };
static const double FIRST_STEP = 0.1, FIRST_SIDE_STEP = 0.03, LEAST_STEP = 1e-3;
static const double ROUGH_REDUCTION = 1e-2, START_TOLERANCE = 0.05;

/* The search for a pitchfork ends at this eigenvalue, and changes a by this share at most. */
static const double PITCHFORK_TOLERANCE = 3e-3, PITCHFORK_STRIDE = 0.15;

static double amplitude_of(const SpectralField *profile) {
    return creal(spectral_field_scalar(profile, 0));
}

static double scale_of(const SolveBranch *branch) {
    const SpectralField *point = branch->point;
    return fmax(sqrt(point->basis.space.kappa) * far_field_magnitude(point->far_field), 1e-3);
}

/* Gives the tangent, whose scalar is da, the length 1 / scale. */
static PetscErrorCode normalise(SolveBranch *branch) {
    SpectralField *tangent = branch->tangent;
    const double scale = scale_of(branch);
    double even = 0;
    double odd = 0;
    PetscCall(spectral_field_norm(&even, tangent, PARITY_EVEN));
    PetscCall(spectral_field_norm(&odd, tangent, PARITY_ODD));
    const double length = hypot(hypot(even, odd), scale * amplitude_of(tangent));
    cblas_dscal((int)tangent->basis.size, 1 / length, tangent->coefficients, 1);
    branch->slope = scale * amplitude_of(tangent);
    return 0;
}

/* Corrects a point, and finds its tangent unless the amplitude is to stay. */
static PetscErrorCode correct(SolveBranch *branch, Newton *newton, bool fixed) {
    Preconditioner preconditioner = {.effort = branch->effort};
    newton->tangent = fixed ? NULL : branch->tangent;
    newton->corner = branch->slope * scale_of(branch);
    PetscCall(newton_solve(branch->point, newton, &preconditioner));
    branch->effort = preconditioner.effort;
    PetscCall(preconditioner_reset(&preconditioner));
    return normalise(branch);
}

PetscErrorCode solve_branch_start(SolveBranch *branch, const SpectralField *profile,
                                  const FarField *far_field, double factor,
                                  const SpectralField *direction, double heading) {
    SpectralSpace space = profile->basis.space;
    field_admit_far_field(&space, far_field);
    space.resolution = profile->basis.space.resolution;
    space.symmetry.has[PARITY_ODD] |= direction && direction->basis.space.symmetry.has[PARITY_ODD];
    const Basis basis = basis_of(space, false);
    *branch = (SolveBranch){0};
    PetscCall(field_create(&branch->point, basis, 1, far_field));
    basis_transfer(branch->point->coefficients, &basis, profile->coefficients, &profile->basis);
    spectral_field_set_scalar(branch->point, 0, factor);
    PetscCall(direction ? field_copy(&branch->tangent, direction, space)
                        : field_create(&branch->tangent, basis, 1, NULL));
    spectral_field_set_scalar(branch->tangent, 0, direction ? 0 : copysign(1, heading));
    PetscCall(normalise(branch));
    return direction ? 0 : correct(branch, &(Newton){.tolerance = START_TOLERANCE}, false);
}

PetscErrorCode solve_branch_advance(SolveBranch *next, const SolveBranch *from, double step,
                                    const SolveRange *range) {
    const Basis *basis = &from->point->basis;
    const double amplitude = amplitude_of(from->point);
    const double bound = from->slope > 0 ? range->high : range->low;
    const double remaining = fabs((bound - amplitude) / from->slope);
    const int extra = range->tolerance > 0;
    *next = (SolveBranch){0};
    while (!next->point && step >= range->least_step) {
        const bool lands = remaining < 1.2 * step;
        Newton newton = {.tolerance = fmax(range->tolerance, 1e-6),
                         .reduction = extra ? 0 : ROUGH_REDUCTION,
                         .most_steps = NEWTON_STEPS + extra};
        step = lands ? remaining : step;
        *next = (SolveBranch){.slope = from->slope, .taken = step, .effort = from->effort};
        PetscCall(field_copy(&next->point, from->point, basis->space));
        PetscCall(field_copy(&next->tangent, from->tangent, basis->space));
        basis_add(basis, next->point->coefficients, step * scale_of(from),
                  from->tangent->coefficients);
        spectral_field_set_scalar(next->point, 0, lands ? bound : amplitude_of(next->point));
        PetscCall(correct(next, &newton, lands));
        next->step = newton.steps <= EASY_NEWTON_STEPS + extra ? 1.5 * step : step;
        const double reached = amplitude_of(next->point);
        if (newton.failure || reached < range->low || reached > range->high) {
            PetscCall(solve_branch_destroy(next));
            step /= 2;
        }
    }
    return 0;
}

PetscErrorCode solve_branch_resolve(SolveBranch *branch, double *residual, double tolerance) {
    Newton newton = {.tolerance = tolerance};
    PetscCall(spectral_field_residual(residual, branch->point, NULL));
    if (*residual <= SOLVE_ROUGH_RESIDUAL) {
        return 0;
    }
    /* Ahead of the need, so that the next steps can keep it. */
    PetscCall(solve_refine(branch->point, residual, NULL,
                           &(SolveRefinement){.target = SOLVE_ROUGH_RESIDUAL / 2}));
    PetscCall(field_resize(branch->tangent, branch->point->basis.space.resolution));
    PetscCall(correct(branch, &newton, false));
    PetscCheck(!newton.failure, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "Newton's method stopped (%s) near %.4g times the far field", newton.failure,
               amplitude_of(branch->point));
    return spectral_field_residual(residual, branch->point, NULL);
}

PetscErrorCode solve_branch_destroy(SolveBranch *branch) {
    PetscCall(spectral_field_destroy(&branch->point));
    return spectral_field_destroy(&branch->tangent);
}

PetscErrorCode solve_branch_follow(SpectralField **profile, bool *reached,
                                   const SpectralField *direction, double goal, bool pass_folds) {
    const double start = amplitude_of(*profile);
    const SolveRange range = {goal < start ? goal : -INFINITY, goal < start ? INFINITY : goal,
                              .least_step = LEAST_STEP};
    SolveBranch branch;
    PetscCall(solve_branch_start(&branch, *profile, (*profile)->far_field, start, direction,
                                 goal - start));
    branch.step = direction ? FIRST_SIDE_STEP : FIRST_STEP;
    for (int count = 0; count < MOST_STEPS && amplitude_of(branch.point) != goal; count++) {
        SolveBranch next;
        PetscCall(solve_branch_advance(&next, &branch, branch.step, &range));
        if (!next.point) {
            break;
        }
        PetscCall(solve_branch_destroy(&branch));
        branch = next;
        const double done = (amplitude_of(branch.point) - start) / (goal - start);
        progress_step("continuation", (long)(100 * fmax(done, 0)), 100);
        if (!pass_folds && branch.slope * (goal - start) < 0) {
            break;
        }
    }
    *reached = amplitude_of(branch.point) == goal;
    field_swap(*profile, branch.point);
    return solve_branch_destroy(&branch);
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
