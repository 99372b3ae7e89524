/* Newton's method for the profile, by SNES. */
#include "solver/fem/profile.h"

/* Steps are measured in the largest velocity unknown, relative to that of the state: the rows of
 * the residual differ in size by many orders, and the pressure enters linearly. */
static const double STEP_TOLERANCE = 1e-10;

/* A factorisation is kept while it shrinks each step by this factor. */
static const double GOOD_CONTRACTION = 0.2;

/* Below this size a step hardly changes the Jacobian. */
static const double SMALL_STEP = 0.02;

/* Rougher profiles have given eigenvalues that are wrong in the second digit. */
static const double RESOLVED_ROUGHNESS = 0.015;

enum { MAX_STEPS = 40, MAX_FACTORISATIONS = 8 };

struct Newton {
    SNES solver;
    Mat jacobian;
    Vec boundary_data;
    Vec velocity_mask; /* 1 for a velocity unknown, 0 for a pressure */
    Vec work;
    bool keep_jacobian;
    bool jacobian_is_fresh; /* it was assembled for the last step */
    int factorisations;
    double last_step;
    double last_fresh_step;
};

static const Form JACOBIAN = {.linear = 1, .convection = 1};

static PetscErrorCode form_residual(SNES solver, Vec state, Vec residual, void *context) {
    static const Form RESIDUAL = {.linear = 1, .convection = 0.5};
    Profile *profile = context;
    PetscFunctionBeginUser;
    (void)solver;
    PetscCall(space_apply(&profile->space, &RESIDUAL, FEM_EVEN, state, state, residual));
    PetscFunctionReturn(0);
}

static PetscErrorCode form_jacobian(SNES solver, Vec state, Mat applied, Mat factorised,
                                    void *context) {
    Profile *profile = context;
    Newton *newton = profile->newton;
    PetscFunctionBeginUser;
    (void)solver;
    (void)applied;
    newton->jacobian_is_fresh = !newton->keep_jacobian;
    if (newton->jacobian_is_fresh) {
        PetscCall(space_assemble(&profile->space, &JACOBIAN, FEM_EVEN, state, factorised));
        newton->factorisations++;
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode largest_velocity(Newton *newton, Vec vector, double *largest) {
    PetscFunctionBeginUser;
    PetscCall(VecPointwiseMult(newton->work, vector, newton->velocity_mask));
    PetscCall(VecNorm(newton->work, NORM_INFINITY, largest));
    PetscFunctionReturn(0);
}

/* Decides from the size of the last step whether to stop, and whether to factorise again. */
static SNESConvergedReason judge_step(Newton *newton, double step) {
    if (step <= STEP_TOLERANCE) {
        return SNES_CONVERGED_SNORM_RELATIVE;
    }
    if (newton->jacobian_is_fresh) {
        if (!(step < newton->last_fresh_step)) {
            return SNES_DIVERGED_DTOL;
        }
        newton->last_fresh_step = step;
    }
    newton->keep_jacobian = step < SMALL_STEP && (newton->jacobian_is_fresh ||
                                                  step < GOOD_CONTRACTION * newton->last_step);
    newton->last_step = step;
    if (!newton->keep_jacobian && newton->factorisations == MAX_FACTORISATIONS) {
        return SNES_DIVERGED_MAX_IT;
    }
    return SNES_CONVERGED_ITERATING;
}

static PetscErrorCode test_convergence(SNES solver, PetscInt iteration, PetscReal state_norm,
                                       PetscReal step_norm, PetscReal residual_norm,
                                       SNESConvergedReason *reason, void *context) {
    Profile *profile = context;
    Vec update = NULL;
    double step = 0;
    double size = 0;
    PetscFunctionBeginUser;
    (void)state_norm;
    (void)step_norm;
    *reason = residual_norm == 0 ? SNES_CONVERGED_FNORM_ABS : SNES_CONVERGED_ITERATING;
    if (iteration > 0 && residual_norm != 0) {
        PetscCall(SNESGetSolutionUpdate(solver, &update));
        PetscCall(largest_velocity(profile->newton, update, &step));
        PetscCall(largest_velocity(profile->newton, profile->state, &size));
        *reason = judge_step(profile->newton, step / fmax(size, 1));
    }
    PetscFunctionReturn(0);
}

static void unit_velocity(double velocity[3], const double position[2], const void *context) {
    (void)position;
    (void)context;
    velocity[0] = velocity[1] = velocity[2] = 1;
}

static PetscErrorCode create_newton(Profile *profile) {
    SNESLineSearch line_search = NULL;
    KSP linear = NULL;
    PetscFunctionBeginUser;
    PetscCall(PetscNew(&profile->newton));
    Newton *newton = profile->newton;
    PetscCall(space_create_matrix(&profile->space, &newton->jacobian));
    PetscCall(VecDuplicate(profile->state, &newton->boundary_data));
    PetscCall(VecDuplicate(profile->state, &newton->velocity_mask));
    PetscCall(VecDuplicate(profile->state, &newton->work));
    PetscCall(space_interpolate(&profile->space, unit_velocity, NULL, newton->velocity_mask));
    PetscCall(SNESCreate(profile->space.communicator, &newton->solver));
    PetscCall(SNESSetType(newton->solver, SNESNEWTONLS));
    PetscCall(SNESSetFunction(newton->solver, NULL, form_residual, profile));
    PetscCall(SNESSetJacobian(newton->solver, newton->jacobian, newton->jacobian, form_jacobian,
                              profile));
    PetscCall(SNESSetConvergenceTest(newton->solver, test_convergence, profile, NULL));
    PetscCall(SNESSetTolerances(newton->solver, 0, 0, 0, MAX_STEPS, -1));
    PetscCall(SNESGetLineSearch(newton->solver, &line_search));
    PetscCall(SNESLineSearchSetType(line_search, SNESLINESEARCHBASIC));
    PetscCall(SNESGetKSP(newton->solver, &linear));
    PetscCall(space_configure_solver(linear));
    PetscCall(SNESSetFromOptions(newton->solver));
    PetscFunctionReturn(0);
}

PetscErrorCode fem_profile_create(MPI_Comm communicator, const char *mesh, int refinements,
                                  const Geometry *geometry, Profile **profile) {
    Space space;
    PetscFunctionBeginUser;
    PetscCall(space_create(communicator, mesh, refinements, geometry, &space));
    PetscCall(PetscNew(profile));
    (*profile)->space = space;
    PetscCall(space_create_vector(&space, &(*profile)->state));
    PetscCall(create_newton(*profile));
    PetscFunctionReturn(0);
}

PetscErrorCode fem_profile_destroy(Profile **profile) {
    PetscFunctionBeginUser;
    if (*profile != NULL) {
        Newton *newton = (*profile)->newton;
        PetscCall(SNESDestroy(&newton->solver));
        PetscCall(MatDestroy(&newton->jacobian));
        PetscCall(VecDestroy(&newton->boundary_data));
        PetscCall(VecDestroy(&newton->velocity_mask));
        PetscCall(VecDestroy(&newton->work));
        PetscCall(PetscFree(newton));
        PetscCall(VecDestroy(&(*profile)->state));
        PetscCall(space_destroy(&(*profile)->space));
        PetscCall(PetscFree(*profile));
    }
    PetscFunctionReturn(0);
}

PetscErrorCode fem_profile_summary(Profile *profile, FemSummary *summary) {
    const Geometry *geometry = &profile->space.geometry;
    const bool bounded = geometry->domain == FEM_BALL;
    PetscFunctionBeginUser;
    *summary = (FemSummary){
        .lambda = FEM_CONTINUUM_EDGE,
        .scale = geometry->scale,
        .radius = bounded ? geometry->scale * tan(geometry->outer_angle) : INFINITY,
        .cells = profile->space.mesh.total_cells,
        .unknowns = profile->space.unknowns,
    };
    PetscCall(space_roughness(&profile->space, profile->state, NULL, &summary->roughness));
    summary->resolved = summary->roughness < RESOLVED_ROUGHNESS;
    PetscFunctionReturn(0);
}

PetscErrorCode fem_profile_newton(Profile *profile, const FarField *far_field, bool *converged) {
    Newton *newton = profile->newton;
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    PetscFunctionBeginUser;
    profile->far_field = *far_field;
    newton->factorisations = 0;
    newton->last_step = INFINITY;
    newton->last_fresh_step = INFINITY;
    PetscCall(space_boundary_data(&profile->space, far_field, newton->boundary_data));
    PetscCall(SNESSolve(newton->solver, newton->boundary_data, profile->state));
    PetscCall(SNESGetConvergedReason(newton->solver, &reason));
    newton->keep_jacobian = false;
    *converged = reason > 0;
    PetscFunctionReturn(0);
}

PetscErrorCode fem_profile_linearise(Profile *profile, KSP *solver) {
    Newton *newton = profile->newton;
    PetscFunctionBeginUser;
    PetscCall(
        space_assemble(&profile->space, &JACOBIAN, FEM_EVEN, profile->state, newton->jacobian));
    PetscCall(SNESGetKSP(newton->solver, solver));
    PetscCall(KSPSetOperators(*solver, newton->jacobian, newton->jacobian));
    PetscCall(KSPSetUp(*solver));
    newton->keep_jacobian = true; /* the next Newton solve starts from this factorisation */
    PetscFunctionReturn(0);
}
