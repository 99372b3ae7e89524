#include "solver/spectral/linear_solve.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum { KRYLOV_NUMBERS = 100000000, FEWEST_STEPS = 30, MOST_STEPS = 300 };
enum { COARSE_TERMS = 100, COARSE_DEGREE = 40, MOST_EFFORT = 2, SLOW_STEPS_PER_DIGIT = 50 };

typedef struct {
    LinearSolver *solver;
    const Coarse *coarse;
    size_t count;
    double *lowest, *fields, *image;
} Preconditioned;

Basis preconditioner_basis(const Basis *basis, int effort) {
    const Resolution fine = basis->resolution;
    const double boost = pow(1.3, effort);
    Basis lowest = *basis;
    lowest.resolution.terms = (int)fmin(boost * fmin(0.6 * fine.terms, COARSE_TERMS), fine.terms);
    lowest.resolution.degree =
        2 * (int)ceil(fmin(boost * fmin(0.38 * fine.degree, COARSE_DEGREE), fine.degree) / 2);
    return lowest;
}

bool operator_discretise(Linearisation *linearisation, const Operator *linear, const Basis *basis,
                         Error *error) {
    if (!linearisation_create(linearisation, basis, linear->kappa, error) ||
        !linearisation_set_profile(linearisation, linear->profile, error)) {
        return false;
    }
    linearisation->shift = linear->shift;
    if (linear->eigenfunction) {
        Expansion resized;
        if (!expansion_copy(&resized, linear->eigenfunction, basis->resolution, error)) {
            return false;
        }
        linearisation_deflate(linearisation, resized.coefficients);
        expansion_destroy(&resized);
    }
    return true;
}

static bool update_preconditioner(const LinearSolver *solver, Error *error) {
    Coarse *coarse = &solver->preconditioner->coarse;
    const Basis *basis = &solver->linearisation.transform.basis;
    const Basis wanted = preconditioner_basis(basis, solver->preconditioner->effort);
    const Resolution held = coarse->basis.resolution;
    const bool fits =
        held.terms <= basis->resolution.terms && held.degree <= basis->resolution.degree;
    if (coarse->matrix && fits && 3 * coarse->size > 2 * basis_size(&wanted)) {
        return true;
    }
    Linearisation linearisation;
    const bool success = operator_discretise(&linearisation, &solver->linear, &wanted, error) &&
                         coarse_factor(coarse, &linearisation, error);
    linearisation_destroy(&linearisation);
    return success;
}

bool linear_solver_create(LinearSolver *solver, const Operator *linear, const Basis *basis,
                          Preconditioner *preconditioner, Error *error) {
    *solver = (LinearSolver){.linear = *linear, .preconditioner = preconditioner};
    return operator_discretise(&solver->linearisation, linear, basis, error) &&
           band_create_drift_diffusion(&solver->drift_diffusion, &solver->linearisation.transform,
                                       linear->shift, error);
}

void linear_solver_destroy(LinearSolver *solver) {
    band_destroy(&solver->drift_diffusion);
    linearisation_destroy(&solver->linearisation);
}

double linear_solver_norm(LinearSolver *solver, const double *products) {
    const size_t size = solver->linearisation.size;
    double *scratch = solver->linearisation.field;
    memcpy(scratch, products, size * sizeof *scratch);
    band_apply(scratch, 1, &solver->linearisation.mass, BAND_INVERSE);
    return cblas_dnrm2((int)size, scratch, 1);
}

/* Takes L^2 coordinates of right-hand sides to approximate solutions: an exact solve on the lowest
 * modes, then drift and diffusion alone for what that leaves. */
static void precondition(double *fields, const Preconditioned *system) {
    Linearisation *linearisation = &system->solver->linearisation;
    const Basis *basis = &linearisation->transform.basis;
    const Coarse *coarse = system->coarse;
    const size_t size = linearisation->size;
    band_apply(fields, system->count, &linearisation->mass, BAND_FACTOR);
    for (size_t j = 0; j < system->count; j++) {
        basis_transfer(system->lowest + j * coarse->size, &coarse->basis, fields + j * size, basis);
    }
    coarse_solve(system->lowest, system->count, coarse);
    for (size_t j = 0; j < system->count; j++) {
        linearisation_apply_lowest(system->image, linearisation, system->lowest + j * coarse->size,
                                   &coarse->basis);
        cblas_daxpy((int)size, -1, system->image, 1, fields + j * size, 1);
    }
    band_solve(fields, system->count, &system->solver->drift_diffusion);
    for (size_t j = 0; j < system->count; j++) {
        basis_transfer(system->image, basis, system->lowest + j * coarse->size, &coarse->basis);
        cblas_daxpy((int)size, 1, system->image, 1, fields + j * size, 1);
    }
}

static void apply_preconditioned(void *context, double *images, const double *vectors) {
    const Preconditioned *system = context;
    Linearisation *linearisation = &system->solver->linearisation;
    const size_t size = linearisation->size;
    memcpy(system->fields, vectors, system->count * size * sizeof *vectors);
    precondition(system->fields, system);
    for (size_t j = 0; j < system->count; j++) {
        linearisation_apply(images + j * size, linearisation, system->fields + j * size);
    }
    band_apply(images, system->count, &linearisation->mass, BAND_INVERSE);
}

bool linear_solver_solve(double *vectors, size_t count, GmresOutcome *outcome, LinearSolver *solver,
                         double tolerance, Error *error) {
    if (!update_preconditioner(solver, error)) {
        return false;
    }
    Preconditioner *preconditioner = solver->preconditioner;
    const Coarse *coarse = &preconditioner->coarse;
    const size_t size = solver->linearisation.size;
    Pool pool = {0};
    Preconditioned system = {.solver = solver, .coarse = coarse, .count = count};
    system.lowest = pool_doubles(&pool, count * coarse->size);
    system.fields = pool_doubles(&pool, count * size);
    system.image = pool_doubles(&pool, size);
    const double affordable = KRYLOV_NUMBERS / (double)(count * size);
    const Gmres gmres = {size,    count,     apply_preconditioned,
                         &system, tolerance, (int)fmin(fmax(affordable, FEWEST_STEPS), MOST_STEPS)};
    band_apply(vectors, count, &solver->linearisation.mass, BAND_INVERSE);
    const bool success = pool_check(&pool, error) && gmres_cycle(vectors, outcome, &gmres, error);
    if (success) {
        precondition(vectors, &system);
        const double digits = log10(outcome->initial / outcome->residual);
        if (outcome->steps >= FEWEST_STEPS && outcome->steps > SLOW_STEPS_PER_DIGIT * digits &&
            preconditioner->effort < MOST_EFFORT) {
            preconditioner->effort++;
        }
    }
    pool_release(&pool);
    return success;
}
