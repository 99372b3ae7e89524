#include "solver/solve/critical.h"

#include "solver/solve/extended.h"
#include "solver/solve/newton.h"

enum { MOST_NEWTON_STEPS = 10 };
static const double NEWTON_TOLERANCE = 1e-5;

/* Of a derivative's equations, relative to the size of a profile. */
static const double DERIVATIVE_TOLERANCE = 1e-6;

/* A point is sharpened by this growth of its resolution. That lowers its error many times, so the
 * move is nearly the error before it. The safety covers a slower fall. */
static const double GROWTH = 1.2, SAFETY = 2;

struct SolveCriticalSolver {
    const SolvePlane *plane;
    Preconditioner preconditioners[2];
};

typedef struct {
    Extended extended;
    Newton newton;
} Iteration;

PetscErrorCode solve_critical_solver_create(SolveCriticalSolver **solver, const SolvePlane *plane) {
    PetscCall(PetscNew(solver));
    (*solver)->plane = plane;
    return 0;
}

PetscErrorCode solve_critical_solver_destroy(SolveCriticalSolver **solver) {
    for (int k = 0; *solver && k < 2; k++) {
        PetscCall(preconditioner_reset(&(*solver)->preconditioners[k]));
    }
    return PetscFree(*solver);
}

PetscErrorCode solve_critical_copy(SolveCritical *copy, const SolveCritical *point,
                                   const SolvePlane *plane, SpectralResolution resolution) {
    const SpectralSpace *own = &point->mode->basis.space;
    SpectralSpace space = point->profile->basis.space;
    field_admit_far_field(&space, &plane->line.origin);
    field_admit_far_field(&space, &plane->line.direction);
    field_admit_far_field(&space, &plane->across);
    space.resolution = resolution;
    *copy = (SolveCritical){.factor = point->factor, .weight = point->weight};
    PetscCall(field_copy(&copy->profile, point->profile, space));
    space = solve_eigenpair_space(copy->profile, own->symmetry);
    space.parts = PetscMax(space.parts, own->parts);
    return field_copy(&copy->mode, point->mode, space);
}

PetscErrorCode solve_critical_at_turn(SolveCritical *point, const SolveBranch *branch,
                                      bool reflected) {
    SpectralSpace of_profile = branch->point->basis.space;
    SpectralSpace of_mode = of_profile;
    if (reflected) {
        of_profile.symmetry.has[PARITY_ODD] = false;
        of_mode.symmetry.has[PARITY_EVEN] = false;
    }
    *point = (SolveCritical){.factor = branch->factor};
    PetscCall(field_copy(&point->profile, branch->point, of_profile));
    PetscCall(field_copy(&point->mode, branch->tangent, of_mode));
    spectral_field_set_scalar(point->mode, 0, 0);
    return spectral_field_normalise(point->mode, false);
}

PetscErrorCode solve_critical_destroy(SolveCritical *point) {
    PetscCall(spectral_field_destroy(&point->profile));
    return spectral_field_destroy(&point->mode);
}

static PetscErrorCode move(Iteration *iteration, Vec unknowns) {
    const double *values = NULL;
    PetscCall(VecGetArrayRead(unknowns, &values));
    PetscCall(extended_move(&iteration->extended, values));
    return VecRestoreArrayRead(unknowns, &values);
}

static PetscErrorCode form_residual(SNES solver, Vec unknowns, Vec residual, void *context) {
    Iteration *iteration = context;
    double *values = NULL;
    (void)solver;
    PetscCall(move(iteration, unknowns));
    PetscCall(VecGetArrayWrite(residual, &values));
    extended_residual(values, &iteration->extended);
    return VecRestoreArrayWrite(residual, &values);
}

static PetscErrorCode form_jacobian(SNES solver, Vec unknowns, Mat matrix, Mat same,
                                    void *context) {
    Iteration *iteration = context;
    (void)solver, (void)matrix, (void)same;
    PetscCall(move(iteration, unknowns));
    return extended_prepare(&iteration->extended, newton_linear_tolerance(&iteration->newton));
}

/* Creates the change of the unknowns that changes one equation by `amount`, and no other. */
static PetscErrorCode differentiate(SolveCritical *change, bool *converged, Extended *extended,
                                    size_t row, double amount) {
    Vec right = NULL;
    Vec solution = NULL;
    const double *values = NULL;
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PetscCall(MatCreateVecs(extended->matrix, &solution, &right));
    PetscCall(VecZeroEntries(right));
    /* The size of the right side sets the scale of the tolerance. */
    PetscCall(VecSetValue(right, (PetscInt)row, extended->balance, INSERT_VALUES));
    PetscCall(extended_prepare(extended, DERIVATIVE_TOLERANCE * extended->balance));
    PetscCall(KSPSolve(extended->krylov, right, solution));
    PetscCall(KSPGetConvergedReason(extended->krylov, &reason));
    *converged = reason > 0;
    PetscCall(VecScale(solution, amount / extended->balance));
    PetscCall(field_create(&change->profile, extended->point->profile->basis, 1, NULL));
    PetscCall(field_create(&change->mode, extended->point->mode->basis, 1, NULL));
    PetscCall(VecGetArrayRead(solution, &values));
    extended_unpack(change, values);
    PetscCall(VecRestoreArrayRead(solution, &values));
    PetscCall(VecDestroy(&right));
    return VecDestroy(&solution);
}

static PetscErrorCode find_derivatives(SolveCorrection *correction, Extended *extended) {
    if (correction->converged && correction->rate) {
        SolveCritical change;
        PetscCall(differentiate(&change, &correction->converged, extended, extended->size - 1,
                                extended->balance));
        *correction->rate = 1 / change.factor;
        PetscCall(solve_critical_destroy(&change));
    }
    if (correction->converged && correction->tangent) {
        PetscCall(differentiate(correction->tangent, &correction->converged, extended,
                                extended->profile_size - 1, 1));
        if (!correction->converged) {
            PetscCall(solve_critical_destroy(correction->tangent));
        }
    }
    return 0;
}

PetscErrorCode solve_critical_correct(SolveCritical *point, SolveCorrection *correction,
                                      SolveCriticalSolver *solver) {
    const SolveCondition *condition = &correction->condition;
    const SolveCritical before = *point;
    Iteration iteration = {
        .newton = {.tolerance = NEWTON_TOLERANCE, .most_steps = MOST_NEWTON_STEPS}};
    Extended *extended = &iteration.extended;
    Vec unknowns = NULL;
    double *values = NULL;
    PetscCall(spectral_field_destroy(&point->profile->pressure));
    PetscCall(spectral_field_destroy(&point->mode->pressure));
    PetscCall(extended_create(extended, point, solver->plane, *condition, solver->preconditioners));
    PetscCall(MatCreateVecs(extended->matrix, &unknowns, NULL));
    PetscCall(VecGetArrayWrite(unknowns, &values));
    extended_pack(values, point);
    PetscCall(VecRestoreArrayWrite(unknowns, &values));

    const NewtonEquations equations = {form_residual, form_jacobian, &iteration, extended->krylov};
    PetscCall(newton_iterate(unknowns, &iteration.newton, &equations));
    if (!condition->profile && condition->factor == 0) {
        /* A weight that is held must not drift by rounding. */
        PetscCall(
            VecSetValue(unknowns, (PetscInt)extended->size - 1, before.weight, INSERT_VALUES));
    }
    PetscCall(move(&iteration, unknowns));
    correction->converged = !iteration.newton.failure;
    correction->steps = iteration.newton.steps;
    PetscCall(find_derivatives(correction, extended));
    newton_normalise(point->mode, &extended->mode);
    PetscCall(VecDestroy(&unknowns));
    return extended_destroy(extended);
}

static int even_count(double count) {
    return 2 * (int)lround(count / 2);
}

PetscErrorCode solve_critical_sharpen(SolveCritical *point, SolveCriticalError *error,
                                      SolveCorrection *correction, SolveCriticalSolver *solver) {
    const SpectralResolution present = point->profile->basis.space.resolution;
    const SpectralResolution levels[2] = {
        {even_count(GROWTH * present.terms), present.degree},
        {even_count(GROWTH * present.terms), even_count(GROWTH * present.degree)}};
    *error = (SolveCriticalError){0};
    correction->converged = true;
    for (int level = 0; level < 2 && correction->converged; level++) {
        SolveCritical finer;
        PetscCall(solve_critical_copy(&finer, point, solver->plane, levels[level]));
        PetscCall(solve_critical_correct(&finer, correction, solver));
        error->factor += SAFETY * fabs(finer.factor - point->factor);
        error->weight += SAFETY * fabs(finer.weight - point->weight);
        PetscCall(solve_critical_destroy(point));
        *point = finer;
    }
    return 0;
}

SpectralResolution solve_critical_blunt(const SolveCritical *point) {
    const SpectralResolution present = point->profile->basis.space.resolution;
    return (SpectralResolution){even_count(present.terms / GROWTH),
                                even_count(present.degree / GROWTH)};
}
