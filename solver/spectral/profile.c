#include "solver/spectral/profile.h"

#include "common/progress.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum { MOST_NEWTON_STEPS = 16, MOST_HALVINGS = 4, MOST_ENLARGEMENTS = 2 };

/* A step along the branch must converge in this many Newton steps, or it may have left it. */
enum { BRANCH_NEWTON_STEPS = 5 };
static const double LEAST_AMPLITUDE_STEP = 2e-3;

typedef struct {
    LinearSolver solver;
    Expansion *profile;
    double *products, *step;
    Pool pool;
} Newton;

bool newton_at_rounding_floor(double before, double after) {
    return after < 1e-7 && after > 0.5 * before;
}

double newton_linear_tolerance(double residual, double tolerance) {
    return fmax(0.7 * tolerance, residual * fmin(fmax(residual / 100, 1e-6), 0.03));
}

static bool newton_create(Newton *newton, Expansion *profile, Preconditioner *preconditioner,
                          double kappa, Error *error) {
    *newton = (Newton){.profile = profile};
    newton->products = pool_doubles(&newton->pool, basis_size(&profile->basis));
    newton->step = pool_doubles(&newton->pool, basis_size(&profile->basis));
    const Operator linear = {.kappa = kappa, .profile = profile};
    return pool_check(&newton->pool, error) &&
           linear_solver_create(&newton->solver, &linear, &profile->basis, preconditioner, error);
}

static void newton_destroy(Newton *newton) {
    linear_solver_destroy(&newton->solver);
    pool_release(&newton->pool);
}

/* Linearises about the present profile and returns the norm of its residual. */
static double evaluate(Newton *newton) {
    Linearisation *linearisation = &newton->solver.linearisation;
    linearisation_profile_residual(newton->products, linearisation, newton->profile->coefficients);
    return linear_solver_norm(&newton->solver, newton->products);
}

/* Takes the longest of the halved steps that lowers the residual, or else the shortest. */
static double search_line(Newton *newton, double before) {
    const int size = (int)newton->solver.linearisation.size;
    double length = 1;
    cblas_daxpy(size, -length, newton->step, 1, newton->profile->coefficients, 1);
    double after = evaluate(newton);
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        if (after < before || newton_at_rounding_floor(before, after)) {
            break;
        }
        length /= 2;
        cblas_daxpy(size, length, newton->step, 1, newton->profile->coefficients, 1);
        after = evaluate(newton);
    }
    return after;
}

static bool iterate(Newton *newton, NewtonOutcome *outcome, double tolerance, double reduction,
                    int most_steps, Error *error) {
    *outcome = (NewtonOutcome){.residual = evaluate(newton)};
    if (!isfinite(outcome->residual)) {
        return true;
    }
    tolerance = fmax(tolerance, reduction * outcome->residual);
    outcome->converged = outcome->residual <= tolerance;
    while (!outcome->converged && outcome->newton_steps < most_steps) {
        const double before = outcome->residual;
        GmresOutcome linear;
        memcpy(newton->step, newton->products, newton->solver.linearisation.size * sizeof(double));
        if (!linear_solver_solve(newton->step, 1, &linear, &newton->solver,
                                 newton_linear_tolerance(before, tolerance), error)) {
            return false;
        }
        outcome->newton_steps++;
        outcome->gmres_steps += linear.steps;
        outcome->residual = search_line(newton, before);
        outcome->converged =
            outcome->residual <= tolerance || newton_at_rounding_floor(before, outcome->residual);
        if (!(outcome->residual < before)) {
            break;
        }
    }
    return true;
}

bool profile_newton(Expansion *profile, NewtonOutcome *outcome, Preconditioner *preconditioner,
                    double kappa, double tolerance, Error *error) {
    Newton newton;
    const bool success = newton_create(&newton, profile, preconditioner, kappa, error) &&
                         iterate(&newton, outcome, tolerance, 0, MOST_NEWTON_STEPS, error);
    newton_destroy(&newton);
    return success;
}

bool profile_project(Expansion *profile, double kappa, SpectralSampler sample, void *context,
                     Error *error) {
    Linearisation space;
    const bool success = linearisation_create(&space, &profile->basis, kappa, error) &&
                         linearisation_set_profile(&space, profile, error) &&
                         sample(context, kappa, &space.nodes.grid, space.field, error);
    if (success) {
        double *difference = space.field;
        cblas_daxpy(3 * (int)space.nodes.points, -1, space.base, 1, difference, 1);
        transform_analyse(space.transform.harmonics, &space.transform, difference);
        transform_weigh(&space.transform, space.transform.harmonics);
        transform_test(difference, &space.transform);
        band_solve(difference, 1, &space.mass);
        cblas_daxpy((int)space.size, 1, difference, 1, profile->coefficients, 1);
    }
    linearisation_destroy(&space);
    return success;
}

/* Advances `amplitude` toward 1 with a secant predictor, for as long as steps succeed. */
static bool follow_branch(Expansion *profile, double *amplitude, const FarField *far_field,
                          double kappa, Error *error) {
    const size_t size = basis_size(&profile->basis);
    double *values = profile->coefficients;
    Preconditioner preconditioner = {0};
    Newton newton;
    bool success = newton_create(&newton, profile, &preconditioner, kappa, error);
    double *known = pool_doubles(&newton.pool, size);
    double *slope = pool_doubles(&newton.pool, size);
    success = success && pool_check(&newton.pool, error);
    for (double step = 0.1; success && *amplitude < 1 && step >= LEAST_AMPLITUDE_STEP;) {
        const double next = *amplitude + 1.2 * step > 1 ? 1 : *amplitude + step;
        step = next - *amplitude;
        memcpy(known, values, size * sizeof *known);
        cblas_daxpy((int)size, step, slope, 1, values, 1);
        expansion_set_far_field(profile, far_field, next);
        NewtonOutcome outcome;
        success = iterate(&newton, &outcome, 1e-6, 1e-2, BRANCH_NEWTON_STEPS, error);
        coarse_destroy(&preconditioner.coarse);
        if (outcome.converged) {
            for (size_t k = 0; k < size; k++) {
                slope[k] = (values[k] - known[k]) / step;
            }
            *amplitude = next;
            step *= outcome.newton_steps <= 2 ? 1.5 : 1;
            progress_step("continuation from rest", (long)(100 * next), 100);
        } else {
            memcpy(values, known, size * sizeof *values);
            preconditioner.effort = 0;
            step /= 2;
        }
    }
    newton_destroy(&newton);
    return success;
}

bool profile_continue(Expansion *profile, const FarField *far_field, double kappa, Error *error) {
    memset(profile->coefficients, 0, basis_size(&profile->basis) * sizeof(double));
    double amplitude = 0;
    for (int enlargements = 0;; enlargements++) {
        if (!follow_branch(profile, &amplitude, far_field, kappa, error)) {
            return false;
        }
        if (amplitude >= 1) {
            return true;
        }
        if (enlargements == MOST_ENLARGEMENTS) {
            return error_set(error,
                             "the profile cannot be followed past %.3g times this far field: the "
                             "branch folds there or the flow is too fine; try a smaller far field",
                             amplitude);
        }
        const Resolution present = profile->basis.resolution;
        const Resolution finer = {3 * present.terms / 2, 2 * (3 * present.degree / 4)};
        if (!expansion_resize(profile, finer, error)) {
            return false;
        }
    }
}
