#include "solver/spectral/eigenpair.h"

#include "common/progress.h"
#include "solver/spectral/arnoldi.h"

#include <cblas.h>
#include <math.h>

enum { MOST_NEWTON_STEPS = 12 };

/* The lowest modes place an eigenvalue only roughly. Any within this of the best may be lower. */
static const double COARSE_UNCERTAINTY = 0.05;

/* Normalises the eigenfunction, moves the solver to the pair, and writes its residual. */
static double evaluate(double *products, LinearSolver *solver, Eigenpair *pair) {
    Linearisation *linearisation = &solver->linearisation;
    const int size = (int)linearisation->size;
    double *function = pair->function.coefficients;
    linearisation_deflate(linearisation, function);
    const double scale = 1 / sqrt(cblas_ddot(size, linearisation->deflation, 1, function, 1));
    cblas_dscal(size, scale, function, 1);
    cblas_dscal(size, scale, linearisation->deflation, 1);
    linearisation->shift = solver->linear.shift = pair->lambda;
    linearisation_apply(products, linearisation, function);
    cblas_daxpy(size, -1, linearisation->deflation, 1, products, 1);
    return linear_solver_norm(solver, products);
}

/* If (L - lambda) step + <v, step> v is the residual, then <v, step> corrects lambda and the rest
 * of the step corrects v. */
static void take_step(Eigenpair *pair, const double *step, const Linearisation *linearisation) {
    const int size = (int)linearisation->size;
    const double along = cblas_ddot(size, linearisation->deflation, 1, step, 1);
    cblas_dscal(size, 1 + along, pair->function.coefficients, 1);
    cblas_daxpy(size, -1, step, 1, pair->function.coefficients, 1);
    pair->lambda += along;
}

static bool iterate(Eigenpair *pair, NewtonOutcome *outcome, LinearSolver *solver, double *products,
                    double tolerance, Error *error) {
    *outcome = (NewtonOutcome){.residual = evaluate(products, solver, pair)};
    outcome->converged = outcome->residual <= tolerance;
    while (!outcome->converged && outcome->newton_steps < MOST_NEWTON_STEPS &&
           isfinite(outcome->residual) && pair->lambda < EIGENPAIR_CONTINUUM) {
        const double before = outcome->residual;
        GmresOutcome linear;
        if (!linear_solver_solve(products, 1, &linear, solver,
                                 newton_linear_tolerance(before, tolerance), error)) {
            return false;
        }
        take_step(pair, products, &solver->linearisation);
        outcome->newton_steps++;
        outcome->gmres_steps += linear.steps;
        outcome->residual = evaluate(products, solver, pair);
        outcome->converged =
            outcome->residual <= tolerance || newton_at_rounding_floor(before, outcome->residual);
    }
    return true;
}

bool eigenpair_newton(Eigenpair *pair, NewtonOutcome *outcome, const Expansion *profile,
                      double kappa, double tolerance, Error *error) {
    const Basis *basis = &pair->function.basis;
    const Operator linear = {kappa, profile, pair->lambda, &pair->function};
    LinearSolver solver = {0};
    Expansion products = {0};
    const bool success =
        expansion_create(&products, basis, 1, error) &&
        linear_solver_create(&solver, &linear, basis, &pair->preconditioner, error) &&
        iterate(pair, outcome, &solver, products.coefficients, tolerance, error);
    linear_solver_destroy(&solver);
    expansion_destroy(&products);
    return success;
}

/* Refines one rough eigenpair, and keeps it in `lowest` if it is lower. */
static bool try_candidate(Eigenpair *lowest, const RitzPairs *ritz, size_t index,
                          const Expansion *profile, double kappa, double tolerance, Error *error) {
    const Basis *basis = &ritz->functions.basis;
    const Expansion rough = {*basis, 1, ritz->functions.coefficients + index * basis_size(basis)};
    Eigenpair pair = {.lambda = ritz->values[index]};
    NewtonOutcome outcome;
    const bool success = expansion_copy(&pair.function, &rough, profile->basis.resolution, error) &&
                         eigenpair_newton(&pair, &outcome, profile, kappa, tolerance, error);
    if (success && outcome.converged && pair.lambda < lowest->lambda) {
        eigenpair_destroy(lowest);
        *lowest = pair;
        return true;
    }
    if (success && !outcome.converged) {
        progress_note("the rough eigenvalue %.4f did not converge", ritz->values[index]);
    }
    eigenpair_destroy(&pair);
    return success;
}

bool eigenpair_find_lowest(Eigenpair *pair, const Expansion *profile, double kappa,
                           double tolerance, Error *error) {
    *pair = (Eigenpair){.lambda = EIGENPAIR_CONTINUUM};
    Basis basis = preconditioner_basis(&profile->basis, 0);
    basis.parity = PARITY_ODD;
    RitzPairs ritz;
    bool success = arnoldi_lowest(&ritz, profile, kappa, &basis, EIGENPAIR_CONTINUUM, error);
    for (size_t index = 0; success && index < ritz.count; index++) {
        if (ritz.values[index] < pair->lambda + COARSE_UNCERTAINTY) {
            success = try_candidate(pair, &ritz, index, profile, kappa, tolerance, error);
        }
    }
    if (success && ritz.complex_real_part < pair->lambda) {
        progress_note("a complex pair with real part near %.3f lies below every real eigenvalue; "
                      "the proof needs a real one",
                      ritz.complex_real_part);
    }
    expansion_destroy(&ritz.functions);
    return success;
}

void eigenpair_destroy(Eigenpair *pair) {
    expansion_destroy(&pair->function);
    coarse_destroy(&pair->preconditioner.coarse);
}
