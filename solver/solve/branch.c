#include "solver/solve/branch.h"

#include "solver/far_field/far_field.h"
#include "solver/solve/inner.h"
#include "solver/solve/newton.h"

#include <cblas.h>

/* How closely a point and its tangent are found. */
typedef struct {
    double tolerance, reduction; /* as in a Newton */
    double start_tolerance, tangent_tolerance;
    int most_steps; /* of Newton's method; a step that needs more may have left the branch */
    int easy_steps; /* after no more than these, the next step is longer */
} Accuracy;

/* Near a singular point an error is the residual over a small eigenvalue, and a weak imperfection
 * shows only in a small residual. */
static const Accuracy ROUGH = {1e-6, 1e-2, 0.05, 0.03, 5, 2};
static const Accuracy EXACT = {1e-6, 0, 1e-6, 1e-5, 9, 5};

/* A guarded step may turn the tangent by this angle, and be corrected by this share of its length.
 * The next step aims at the usual angle. */
static const double LARGEST_TURN = 0.55, LARGEST_CORRECTION = 0.4, USUAL_TURN = 0.3;

static const Accuracy *accuracy_of(const SolveStepping *stepping) {
    return stepping->care == SOLVE_CARE_ROUGH ? &ROUGH : &EXACT;
}

static double scale_of(const SolveBranch *branch) {
    return solve_line_scale(branch->line, branch->point);
}

/* Gives the tangent the length 1 / scale. `stretch` receives by how much it was longer. */
static PetscErrorCode normalise(double *stretch, SolveBranch *branch) {
    SpectralField *tangent = branch->tangent;
    const double change = scale_of(branch) * creal(spectral_field_scalar(tangent, 0));
    double square = 0;
    PetscCall(inner_product(&square, tangent, tangent));
    *stretch = sqrt(square + change * change);
    cblas_dscal((int)tangent->basis.size, 1 / *stretch, tangent->coefficients, 1);
    branch->slope = change / *stretch;
    return 0;
}

/* Corrects a point, at its factor if `held` and otherwise across its tangent, and finds the new
 * tangent. `turn` receives the angle between the two. */
static PetscErrorCode correct(double *turn, SolveBranch *branch, Newton *newton, bool held,
                              const Accuracy *accuracy) {
    Preconditioner preconditioner = {.effort = branch->effort};
    NewtonBorder border = {branch->line, branch->factor, branch->tangent,
                           branch->slope * scale_of(branch), accuracy->tangent_tolerance};
    newton->border = held ? NULL : &border;
    PetscCall(newton_solve(branch->point, newton, &preconditioner));
    newton->border = NULL;
    if (held && !newton->failure) {
        /* Any residual is accepted, so that only the tangent changes. */
        Newton idle = {.border = &border, .tolerance = INFINITY};
        solve_line_place(branch->point, branch->line, branch->factor);
        PetscCall(newton_solve(branch->point, &idle, &preconditioner));
    }
    branch->factor = border.factor;
    branch->effort = preconditioner.effort;
    PetscCall(preconditioner_reset(&preconditioner));
    double stretch = 1;
    PetscCall(normalise(&stretch, branch));
    *turn = acos(fmin(1 / stretch, 1));
    return 0;
}

/* Corrects a point that is nearly right, and so must converge. */
static PetscErrorCode settle(SolveBranch *branch, bool held, const Accuracy *accuracy) {
    Newton newton = {.tolerance = accuracy->start_tolerance};
    double turn = 0;
    PetscCall(correct(&turn, branch, &newton, held, accuracy));
    PetscCheck(!newton.failure, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "Newton's method stopped (%s) near the factor %.6g", newton.failure, branch->factor);
    return 0;
}

/* Measures the residual of a corrected point, and raises the resolution if that is too large. */
static PetscErrorCode resolve(SolveBranch *branch, bool held, const Accuracy *accuracy) {
    PetscCall(spectral_field_residual(&branch->residual, branch->point, NULL));
    if (branch->residual <= SOLVE_ROUGH_RESIDUAL) {
        return 0;
    }
    /* Ahead of the need, so that the next steps can keep it. */
    PetscCall(solve_refine(branch->point, &branch->residual, NULL,
                           &(SolveRefinement){.target = SOLVE_ROUGH_RESIDUAL / 2}));
    PetscCall(field_resize(branch->tangent, branch->point->basis.space.resolution));
    PetscCall(settle(branch, held, accuracy));
    return spectral_field_residual(&branch->residual, branch->point, NULL);
}

static PetscErrorCode examine(SolveBranch *branch, const SolveStepping *stepping) {
    const SolveEigenRequest request = {branch->point->basis.space.symmetry,
                                       .spectrum = &branch->spectrum,
                                       .frequency = stepping->frequency};
    branch->examined = true;
    return solve_eigenpair_find(NULL, NULL, branch->point, &request);
}

/* Copies a profile into a space that holds the whole line, with a tangent that is zero. */
static PetscErrorCode create(SolveBranch *branch, const SpectralField *profile, SpectralSpace space,
                             const SolveLine *line, double factor) {
    field_admit_far_field(&space, &line->origin);
    field_admit_far_field(&space, &line->direction);
    space.resolution = profile->basis.space.resolution;
    *branch = (SolveBranch){.line = line, .factor = factor};
    PetscCall(field_copy(&branch->point, profile, space));
    solve_line_place(branch->point, line, factor);
    return field_create(&branch->tangent, branch->point->basis, 1, NULL);
}

PetscErrorCode solve_branch_start(SolveBranch *branch, const SpectralField *profile,
                                  const SolveLine *line, double factor, double heading,
                                  const SolveStepping *stepping) {
    const Accuracy *accuracy = accuracy_of(stepping);
    PetscCall(create(branch, profile, profile->basis.space, line, factor));
    branch->slope = copysign(1, heading);
    spectral_field_set_scalar(branch->tangent, 0, branch->slope / scale_of(branch));
    PetscCall(settle(branch, true, accuracy));
    if (stepping->resolves) {
        PetscCall(resolve(branch, true, accuracy));
    }
    return stepping->care == SOLVE_CARE_GUARDED ? examine(branch, stepping) : 0;
}

PetscErrorCode solve_branch_start_along(SolveBranch *branch, const SpectralField *profile,
                                        const SolveLine *line, double factor,
                                        const SpectralField *mode) {
    SpectralSpace space = profile->basis.space;
    space.symmetry.has[PARITY_ODD] |= mode->basis.space.symmetry.has[PARITY_ODD];
    PetscCall(create(branch, profile, space, line, factor));
    SpectralField *tangent = branch->tangent;
    double stretch = 1;
    basis_transfer(tangent->coefficients, &tangent->basis, mode->coefficients, &mode->basis);
    spectral_field_set_scalar(tangent, 0, 0);
    return normalise(&stretch, branch);
}

void solve_branch_reverse(SolveBranch *branch) {
    cblas_dscal((int)branch->tangent->basis.size, -1, branch->tangent->coefficients, 1);
    branch->slope = -branch->slope;
}

/* The position of a profile along the tangent at `from`, and its distance from that tangent. */
static PetscErrorCode measure(double *position, double *offset, const SolveBranch *from,
                              const SpectralField *profile, double factor) {
    const double scale = scale_of(from);
    const double change = factor - from->factor;
    SpectralField *difference = NULL;
    double along = 0;
    double square = 0;
    PetscCall(inner_difference(&difference, profile, from->point));
    PetscCall(inner_product(&along, difference, from->tangent));
    PetscCall(inner_product(&square, difference, difference));
    *position = along / scale + from->slope * change;
    *offset = sqrt(fmax(square / (scale * scale) + change * change - *position * *position, 0));
    return spectral_field_destroy(&difference);
}

PetscErrorCode solve_branch_position(double *position, const SolveBranch *from,
                                     const SpectralField *profile, double factor) {
    double offset = 0;
    return measure(position, &offset, from, profile, factor);
}

/* Counts the growing modes that are real, or the growing pairs. */
static int count_growing(const SolveSpectrum *spectrum, bool real) {
    int count = 0;
    for (int k = 0; k < spectrum->count; k++) {
        count += creal(spectrum->lambda[k]) < 0 && (cimag(spectrum->lambda[k]) == 0) == real;
    }
    return count;
}

/* Along one branch, a real eigenvalue of the profile's own class changes sign exactly at a fold.
 * Otherwise growing real eigenvalues come and go only two at a time, as a pair splits or forms. A
 * step over a broken pitchfork breaks this rule, however close the two branches come. */
static bool keeps_orientation(const SolveBranch *from, const SolveBranch *next) {
    const int real = count_growing(&next->spectrum, true) - count_growing(&from->spectrum, true);
    const int pairs = count_growing(&next->spectrum, false) - count_growing(&from->spectrum, false);
    if (from->slope * next->slope < 0) {
        return abs(real) == (next->reflected ? 0 : 1);
    }
    return real == 0 || real == -2 * pairs;
}

/* A branch of no parity turns back at a pitchfork as at a fold, but its odd part changes sign. */
static PetscErrorCode check_reflection(SolveBranch *next, const SolveBranch *from) {
    const SolveLine *line = from->line;
    SpectralSpace space = from->point->basis.space;
    if (from->slope * next->slope >= 0 || !space.symmetry.has[PARITY_ODD] ||
        !far_field_is_even(&line->origin) || !far_field_is_even(&line->direction)) {
        return 0;
    }
    SpectralField *odd = NULL;
    double overlap = 0;
    space.symmetry.has[PARITY_EVEN] = false;
    PetscCall(field_copy(&odd, from->point, space));
    PetscCall(inner_product(&overlap, odd, next->point));
    next->reflected = overlap < 0;
    return spectral_field_destroy(&odd);
}

static double bound_ahead(const SolveBranch *branch, const SolveStepping *stepping) {
    return branch->slope > 0 ? stepping->high : stepping->low;
}

static PetscErrorCode predict(SolveBranch *next, const SolveBranch *from, double step) {
    const Basis *basis = &from->point->basis;
    *next = (SolveBranch){.line = from->line,
                          .factor = from->factor + step * from->slope,
                          .slope = from->slope,
                          .taken = step,
                          .effort = from->effort};
    PetscCall(field_copy(&next->point, from->point, basis->space));
    PetscCall(field_copy(&next->tangent, from->tangent, basis->space));
    basis_add(basis, next->point->coefficients, step * scale_of(from), from->tangent->coefficients);
    return 0;
}

/* Says whether a step bends too much, and sets the next one by how much it does. */
static PetscErrorCode check_bend(bool *bent, SolveBranch *next, const SolveBranch *from,
                                 double turn, const SolveStepping *stepping) {
    const double step = next->taken;
    double offset = 0;
    PetscCall(measure(&next->taken, &offset, from, next->point, next->factor));
    *bent = turn > LARGEST_TURN || offset > LARGEST_CORRECTION * fmax(step, stepping->least_step);
    next->step = fmin(next->step, step * USUAL_TURN / turn);
    return 0;
}

/* Tries one step, which ends exactly on the bound ahead if it `lands`. */
static PetscErrorCode attempt(SolveBranch *next, SolveStop *stop, const SolveBranch *from,
                              double step, bool lands, const SolveStepping *stepping) {
    const Accuracy *accuracy = accuracy_of(stepping);
    Newton newton = {.tolerance = accuracy->tolerance,
                     .reduction = accuracy->reduction,
                     .most_steps = accuracy->most_steps};
    double turn = 0;
    PetscCall(predict(next, from, step));
    if (lands) {
        next->factor = bound_ahead(from, stepping);
    }
    solve_line_place(next->point, next->line, next->factor);
    PetscCall(correct(&turn, next, &newton, lands, accuracy));
    next->step = newton.steps <= accuracy->easy_steps ? 1.5 * step : step;

    /* The first step from a pitchfork has nothing to be compared with. */
    const bool guarded = stepping->care == SOLVE_CARE_GUARDED;
    bool refused = newton.failure || next->factor < stepping->low || next->factor > stepping->high;
    if (!refused && guarded && from->examined) {
        PetscCall(check_bend(&refused, next, from, turn, stepping));
    }
    *stop = refused ? SOLVE_STOP_NEWTON : SOLVE_STOP_NONE;
    if (!refused && stepping->resolves) {
        PetscCall(resolve(next, lands, accuracy));
    }
    if (!refused && guarded) {
        PetscCall(examine(next, stepping));
        PetscCall(check_reflection(next, from));
        if (from->examined && !keeps_orientation(from, next)) {
            *stop = SOLVE_STOP_BRANCH_POINT;
        }
    }
    return 0;
}

PetscErrorCode solve_branch_advance(SolveBranch *next, SolveStop *stop, const SolveBranch *from,
                                    double step, const SolveStepping *stepping) {
    const double remaining = fabs((bound_ahead(from, stepping) - from->factor) / from->slope);
    bool crossed = false;
    bool shortened = false;
    step = fmax(step, stepping->least_step);
    while (step >= stepping->least_step) {
        const bool lands = remaining < 1.2 * step;
        if (lands) {
            step = remaining;
        }
        PetscCall(attempt(next, stop, from, step, lands, stepping));
        if (*stop == SOLVE_STOP_NONE) {
            /* What refused the longer step still lies ahead. */
            if (shortened && stepping->care == SOLVE_CARE_GUARDED) {
                next->step = fmin(next->step, step);
            }
            return 0;
        }
        crossed |= *stop == SOLVE_STOP_BRANCH_POINT;
        shortened = true;
        PetscCall(solve_branch_destroy(next));
        step /= 2;
    }
    *stop = crossed ? SOLVE_STOP_BRANCH_POINT : SOLVE_STOP_NEWTON;
    return 0;
}

PetscErrorCode solve_branch_destroy(SolveBranch *branch) {
    PetscCall(spectral_field_destroy(&branch->point));
    return spectral_field_destroy(&branch->tangent);
}
