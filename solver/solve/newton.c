#include "solver/solve/newton.h"

enum { MOST_STEPS = 16, MOST_LINEAR_FAILURES = 4 };

/* Below this residual, a step that does not halve it has met only rounding errors. */
static const double ROUNDING_LEVEL = 1e-7;
static const double SHORTEST_STEP = 0.03;

typedef struct {
    Newton *newton;
    SpectralField *field;
    System system;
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
    NewtonBorder *border = iteration->newton->border;
    if (border) {
        border->factor = creal(scalar);
        solve_line_place(field, border->line, border->factor);
    } else {
        spectral_field_set_scalar(field, 0, scalar);
    }
    linear->terms.shift = field->far_field ? 0 : scalar;
    return operator_update(linear, field->far_field != NULL);
}

/* The border's own equation is left out: it holds at the start, and every step keeps it. */
void newton_residual(double *residual, System *system, const SpectralField *field) {
    /* The field holds its whole far field, and not a step along a line. */
    Operator linear = system->linear;
    linear.terms.far_field = NULL;
    operator_apply(residual, &linear, field->coefficients, field->far_field ? 0.5 : 1);
    basis_add(&field->basis, residual, linear.terms.shift, linear.column);
    basis_set_scalar(&field->basis, residual, 0);
    band_apply(residual, system->mass, BAND_INVERSE);
}

static PetscErrorCode form_residual(SNES solver, Vec unknowns, Vec residual, void *context) {
    Iteration *iteration = context;
    double *values = NULL;
    (void)solver;
    PetscCall(move(iteration, unknowns));
    PetscCall(VecGetArrayWrite(residual, &values));
    newton_residual(values, &iteration->system, iteration->field);
    return VecRestoreArrayWrite(residual, &values);
}

double newton_linear_tolerance(const Newton *newton) {
    const double forcing = fmin(fmax(newton->residual / 100, 1e-5), 0.03);
    return fmax(0.7 * newton->goal, forcing * newton->residual);
}

static PetscErrorCode form_jacobian(SNES solver, Vec unknowns, Mat matrix, Mat same,
                                    void *context) {
    Iteration *iteration = context;
    (void)solver, (void)matrix, (void)same;
    PetscCall(move(iteration, unknowns));
    iteration->system.preconditioner->stale = true;
    return system_prepare(&iteration->system, newton_linear_tolerance(iteration->newton));
}

static PetscErrorCode judge(SNES solver, PetscInt step, PetscReal size, PetscReal change,
                            PetscReal residual, SNESConvergedReason *reason, void *context) {
    Newton *newton = context;
    (void)solver, (void)size, (void)change;
    if (step == 0) {
        newton->goal = fmax(newton->tolerance, newton->reduction * residual);
    }
    const bool at_floor = step > 0 && residual < ROUNDING_LEVEL && residual > newton->residual / 2;
    *reason =
        residual <= newton->goal || at_floor ? SNES_CONVERGED_FNORM_ABS : SNES_CONVERGED_ITERATING;
    newton->residual = residual;
    newton->steps = (int)step;
    return 0;
}

static PetscErrorCode update_tangent(const NewtonBorder *border, System *system) {
    const Basis *basis = &border->tangent->basis;
    double *right = NULL;
    PetscCall(PetscCalloc1(basis->size, &right));
    basis_set_scalar(basis, right, 1);
    double residual = 0;
    PetscCall(system_solve(border->tangent->coefficients, &residual, system, right, 1,
                           border->tolerance));
    return PetscFree(right);
}

static PetscErrorCode create_solver(SNES *solver, Newton *newton,
                                    const NewtonEquations *equations) {
    const int steps = newton->most_steps ? newton->most_steps : MOST_STEPS;
    Mat matrix = NULL;
    SNESLineSearch search = NULL;
    PetscCall(KSPGetOperators(equations->krylov, &matrix, NULL));
    PetscCall(SNESCreate(PETSC_COMM_SELF, solver));
    PetscCall(SNESSetType(*solver, SNESNEWTONLS));
    PetscCall(SNESSetKSP(*solver, equations->krylov));
    PetscCall(SNESSetOptionsPrefix(*solver, "spectral_"));
    PetscCall(SNESSetFunction(*solver, NULL, equations->residual, equations->context));
    PetscCall(SNESSetJacobian(*solver, matrix, matrix, equations->jacobian, equations->context));
    PetscCall(SNESSetConvergenceTest(*solver, judge, newton, NULL));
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

PetscErrorCode newton_iterate(Vec unknowns, Newton *newton, const NewtonEquations *equations) {
    SNES solver = NULL;
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    newton->residual = INFINITY;
    newton->goal = 0;
    PetscCall(create_solver(&solver, newton, equations));
    PetscCall(SNESSolve(solver, NULL, unknowns));
    PetscCall(SNESGetConvergedReason(solver, &reason));
    /* Options can change the method, but not what counts as a solution. */
    const bool stopped = reason > 0 || reason == SNES_DIVERGED_LINE_SEARCH;
    const bool small = newton->residual <= fmax(newton->goal, ROUNDING_LEVEL);
    newton->failure = stopped && small ? NULL : SNESConvergedReasons[reason];
    /* SNES resets its KSP as it goes, and the caller may have more to solve. */
    Mat matrix = NULL;
    PetscCall(KSPGetOperators(equations->krylov, &matrix, NULL));
    PetscCall(SNESDestroy(&solver));
    return KSPSetOperators(equations->krylov, matrix, matrix);
}

static Linearisation terms_for(const SpectralField *field, const Newton *newton) {
    const NewtonBorder *border = newton->border;
    if (newton->base) {
        return (Linearisation){newton->base, spectral_field_scalar(field, 0), .column = field,
                               .row = field};
    }
    if (border) {
        return (Linearisation){field, .far_field = &border->line->direction, .row = border->tangent,
                               .corner = border->corner};
    }
    return (Linearisation){field, .corner = 1};
}

void newton_normalise(SpectralField *field, const System *system) {
    const double square =
        creal(basis_dot(&field->basis, field->coefficients, system->linear.column));
    const double complex lambda = spectral_field_scalar(field, 0);
    for (size_t k = 0; k < field->basis.size; k++) {
        field->coefficients[k] /= sqrt(square);
    }
    spectral_field_set_scalar(field, 0, lambda);
}

PetscErrorCode newton_solve(SpectralField *field, Newton *newton, Preconditioner *preconditioner) {
    const Linearisation terms = terms_for(field, newton);
    Iteration iteration = {.newton = newton, .field = field};
    Vec unknowns = NULL;
    double *values = NULL;
    PetscCall(spectral_field_destroy(&field->pressure));
    PetscCall(system_create(&iteration.system, &terms, field->basis.space, preconditioner));
    PetscCall(MatCreateVecs(iteration.system.matrix, &unknowns, NULL));
    PetscCall(VecGetArrayWrite(unknowns, &values));
    PetscCall(PetscArraycpy(values, field->coefficients, field->basis.size));
    if (newton->border) {
        basis_set_scalar(&field->basis, values, newton->border->factor);
    }
    PetscCall(VecRestoreArrayWrite(unknowns, &values));

    const NewtonEquations equations = {form_residual, form_jacobian, &iteration,
                                       iteration.system.krylov};
    PetscCall(newton_iterate(unknowns, newton, &equations));
    PetscCall(move(&iteration, unknowns));
    if (newton->border && !newton->failure) {
        PetscCall(update_tangent(newton->border, &iteration.system));
    }
    if (newton->base) {
        newton_normalise(field, &iteration.system);
    }
    PetscCall(VecDestroy(&unknowns));
    return system_destroy(&iteration.system);
}
