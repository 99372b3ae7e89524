#include "solver/solve/newton.h"

#include <petscsnes.h>

enum { MOST_STEPS = 16, MOST_LINEAR_FAILURES = 4 };

/* Below this residual, a step that does not halve it has met only rounding errors. */
static const double ROUNDING_LEVEL = 1e-7;
static const double SHORTEST_STEP = 0.03;
static const double TANGENT_TOLERANCE = 0.03;

typedef struct {
    Newton *newton;
    SpectralField *field;
    System system;
    double tolerance;
} Iteration;

/* Moves the field, and the operator with it, to these unknowns. */
static PetscErrorCode move(Iteration *iteration, Vec unknowns) {
    SpectralField *field = iteration->field;
    Operator *linear = &iteration->system.linear;
    const double *values = NULL;
    PetscCall(VecGetArrayRead(unknowns, &values));
    PetscCall(PetscArraycpy(field->coefficients, values, field->basis.size));
    PetscCall(VecRestoreArrayRead(unknowns, &values));
    const double complex scalar = spectral_field_scalar(field, 0);
    spectral_field_set_scalar(field, 0, scalar);
    linear->terms.shift = field->far_field ? 0 : scalar;
    return operator_update(linear, field->far_field != NULL);
}

/* The border's own equation is left out: it holds at the start, and every step keeps it. */
static PetscErrorCode form_residual(SNES solver, Vec unknowns, Vec residual, void *context) {
    Iteration *iteration = context;
    const SpectralField *field = iteration->field;
    Operator *linear = &iteration->system.linear;
    double *products = NULL;
    (void)solver;
    PetscCall(move(iteration, unknowns));
    PetscCall(VecGetArrayWrite(residual, &products));
    operator_apply(products, linear, field->coefficients, field->far_field ? 0.5 : 1);
    basis_add(&field->basis, products, linear->terms.shift, linear->column);
    basis_set_scalar(&field->basis, products, 0);
    band_apply(products, iteration->system.mass, BAND_INVERSE);
    return VecRestoreArrayWrite(residual, &products);
}

static PetscErrorCode form_jacobian(SNES solver, Vec unknowns, Mat matrix, Mat same,
                                    void *context) {
    Iteration *iteration = context;
    const double residual = iteration->newton->residual;
    const double forcing = fmin(fmax(residual / 100, 1e-5), 0.03);
    (void)solver, (void)matrix, (void)same;
    PetscCall(move(iteration, unknowns));
    iteration->system.preconditioner->stale = true;
    return system_prepare(&iteration->system, fmax(0.7 * iteration->tolerance, forcing * residual));
}

static PetscErrorCode judge(SNES solver, PetscInt step, PetscReal size, PetscReal change,
                            PetscReal residual, SNESConvergedReason *reason, void *context) {
    Iteration *iteration = context;
    Newton *newton = iteration->newton;
    (void)solver, (void)size, (void)change;
    if (step == 0) {
        iteration->tolerance = fmax(newton->tolerance, newton->reduction * residual);
    }
    const bool at_floor = step > 0 && residual < ROUNDING_LEVEL && residual > newton->residual / 2;
    *reason = residual <= iteration->tolerance || at_floor ? SNES_CONVERGED_FNORM_ABS
                                                           : SNES_CONVERGED_ITERATING;
    newton->residual = residual;
    newton->steps = (int)step;
    return 0;
}

static PetscErrorCode update_tangent(Newton *newton, System *system) {
    const Basis *basis = &newton->tangent->basis;
    double *right = NULL;
    PetscCall(PetscCalloc1(basis->size, &right));
    basis_set_scalar(basis, right, 1);
    double residual = 0;
    PetscCall(system_solve(newton->tangent->coefficients, &residual, system, right, 1,
                           TANGENT_TOLERANCE));
    return PetscFree(right);
}

static PetscErrorCode create_solver(SNES *solver, Iteration *iteration) {
    const int steps = iteration->newton->most_steps ? iteration->newton->most_steps : MOST_STEPS;
    Mat matrix = iteration->system.matrix;
    SNESLineSearch search = NULL;
    PetscCall(SNESCreate(PETSC_COMM_SELF, solver));
    PetscCall(SNESSetType(*solver, SNESNEWTONLS));
    PetscCall(SNESSetKSP(*solver, iteration->system.krylov));
    PetscCall(SNESSetOptionsPrefix(*solver, "spectral_"));
    PetscCall(SNESSetFunction(*solver, NULL, form_residual, iteration));
    PetscCall(SNESSetJacobian(*solver, matrix, matrix, form_jacobian, iteration));
    PetscCall(SNESSetConvergenceTest(*solver, judge, iteration, NULL));
    PetscCall(SNESSetTolerances(*solver, 0, 0, 0, steps, PETSC_DEFAULT));
    PetscCall(SNESSetMaxLinearSolveFailures(*solver, MOST_LINEAR_FAILURES));
    PetscCall(SNESGetLineSearch(*solver, &search));
    /* Later PETSc versions compare the two bounds on the step before they resolve a default. */
    PetscReal longest = 0;
    PetscCall(SNESLineSearchGetTolerances(search, NULL, &longest, NULL, NULL, NULL, NULL));
    PetscCall(SNESLineSearchSetTolerances(search, SHORTEST_STEP, longest, PETSC_DEFAULT,
                                          PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
    return SNESSetFromOptions(*solver);
}

PetscErrorCode newton_solve(SpectralField *field, Newton *newton, Preconditioner *preconditioner) {
    Linearisation terms = {field, .corner = 1};
    if (newton->base) {
        terms = (Linearisation){newton->base, spectral_field_scalar(field, 0), .column = field,
                                .row = field};
    } else if (newton->tangent) {
        terms = (Linearisation){field, .far_field = field->far_field, .row = newton->tangent,
                                .corner = newton->corner};
    }
    Iteration iteration = {.newton = newton, .field = field};
    SNES solver = NULL;
    Vec unknowns = NULL;
    double *values = NULL;
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    newton->residual = INFINITY;
    PetscCall(spectral_field_destroy(&field->pressure));
    PetscCall(system_create(&iteration.system, &terms, field->basis.space, preconditioner));
    PetscCall(create_solver(&solver, &iteration));
    PetscCall(MatCreateVecs(iteration.system.matrix, &unknowns, NULL));
    PetscCall(VecGetArrayWrite(unknowns, &values));
    PetscCall(PetscArraycpy(values, field->coefficients, field->basis.size));
    PetscCall(VecRestoreArrayWrite(unknowns, &values));

    PetscCall(SNESSolve(solver, NULL, unknowns));
    PetscCall(SNESGetConvergedReason(solver, &reason));
    PetscCall(move(&iteration, unknowns));
    /* Options can change the method, but not what counts as a solution. */
    const bool stopped = reason > 0 || reason == SNES_DIVERGED_LINE_SEARCH;
    const bool small = newton->residual <= fmax(iteration.tolerance, ROUNDING_LEVEL);
    newton->failure = stopped && small ? NULL : SNESConvergedReasons[reason];
    PetscCall(newton->tangent && !newton->failure ? update_tangent(newton, &iteration.system) : 0);
    if (newton->base) {
        const Basis *basis = &field->basis;
        const double square =
            creal(basis_dot(basis, field->coefficients, iteration.system.linear.column));
        const double complex lambda = spectral_field_scalar(field, 0);
        for (size_t k = 0; k < basis->size; k++) {
            field->coefficients[k] /= sqrt(square);
        }
        spectral_field_set_scalar(field, 0, lambda);
    }
    PetscCall(VecDestroy(&unknowns));
    PetscCall(SNESDestroy(&solver));
    return system_destroy(&iteration.system);
}
