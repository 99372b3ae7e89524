/* Newton's method for the profile, by SNES. */
#include "solver/fem/profile.h"

#include "solver/fem/linear.h"
#include "solver/fem/nearness.h"

/* Steps are measured in the largest velocity unknown, relative to that of the state: the rows of
 * the residual differ in size by many orders, and the pressure enters linearly. */
static const double STEP_TOLERANCE = 1e-10;
static const double GUESS_TOLERANCE = 1e-4;

/* A factorisation is kept while it shrinks each step by this factor. */
static const double GOOD_CONTRACTION = 0.2;

/* Below this size a step hardly changes the Jacobian. */
static const double SMALL_STEP = 0.02;

enum { MAX_STEPS = 40, MAX_FACTORISATIONS = 8 };

/* No mesh of more triangles is refined: the next might need more than 8 GB for a complex mode. */
enum { MAX_REFINED_CELLS = 40000 };

/* An odd part of the far field below this share could be outweighed by that of a lopsided mesh. */
static const double FAINT_ODD_PART = 0.01;

struct Newton {
    SNES solver;
    Mat jacobian;
    Vec boundary_data;
    bool keep_jacobian;
    bool jacobian_is_fresh; /* it was assembled for the last step */
    int factorisations;
    int sign; /* of the last determinant in this solve, or 0 */
    double tolerance;
    double last_step;
    double last_fresh_step;
};

static const Form JACOBIAN = {.linear = 1, .convection = 1};

static PetscErrorCode form_residual(SNES solver, Vec state, Vec residual, void *context) {
    static const Form RESIDUAL = {.linear = 1, .convection = 0.5};
    Profile *profile = context;
    (void)solver;
    return space_apply(&profile->space, &RESIDUAL, &profile->sector, state, residual);
}

static PetscErrorCode form_jacobian(SNES solver, Vec state, Mat applied, Mat factorised,
                                    void *context) {
    Profile *profile = context;
    Newton *newton = profile->newton;
    (void)solver, (void)applied;
    newton->jacobian_is_fresh = !newton->keep_jacobian;
    if (newton->jacobian_is_fresh) {
        PetscCall(space_assemble(&profile->space, &JACOBIAN, &profile->sector, state, &factorised));
        PetscCall(linear_factorise(profile->jacobian, factorised));
        const int last_sign = newton->sign;
        PetscCall(linear_sign(profile->jacobian, &newton->sign));
        profile->strayed = profile->strayed || last_sign * newton->sign < 0;
        newton->factorisations++;
        profile->jacobian_age = 0;
    }
    return 0;
}

static PetscErrorCode largest_velocity(Space *space, Vec vector, double *largest) {
    CellValues *values = NULL;
    PetscCall(space_cell_values(space, NULL, vector, &values));
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        for (int unknown = 0; unknown < CELL_VELOCITIES; unknown++) {
            *largest = PetscMax(*largest, fabs(values[cell][unknown]));
        }
    }
    return PetscFree(values);
}

/* Decides from the size of the last step whether to stop, and whether to factorise again. */
static SNESConvergedReason judge_step(Newton *newton, double step) {
    const double last_step = newton->last_step;
    newton->last_step = step;
    if (step <= newton->tolerance) {
        return SNES_CONVERGED_SNORM_RELATIVE;
    }
    if (newton->jacobian_is_fresh) {
        if (!(step < newton->last_fresh_step)) {
            return SNES_DIVERGED_DTOL;
        }
        newton->last_fresh_step = step;
    }
    newton->keep_jacobian =
        step < SMALL_STEP && (newton->jacobian_is_fresh || step < GOOD_CONTRACTION * last_step);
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
    double size = 1;
    (void)state_norm, (void)step_norm;
    *reason = residual_norm == 0 ? SNES_CONVERGED_FNORM_ABS : SNES_CONVERGED_ITERATING;
    if (iteration > 0 && residual_norm != 0) {
        PetscCall(SNESGetSolutionUpdate(solver, &update));
        PetscCall(largest_velocity(&profile->space, update, &step));
        PetscCall(largest_velocity(&profile->space, profile->state, &size));
        profile->jacobian_age += step / size;
        *reason = judge_step(profile->newton, step / size);
    }
    return 0;
}

PetscErrorCode fem_profile_create(MPI_Comm communicator, const Mesh *mesh, const Geometry *geometry,
                                  Profile **profile) {
    SNESLineSearch line_search = NULL;
    PetscCall(PetscNew(profile));
    Profile *made = *profile;
    PetscCall(PetscNew(&made->newton));
    Newton *newton = made->newton;
    made->sector = mesh->height == 1 ? sector_of(0, PARITY_EVEN) : sector_without_parity(0);
    PetscCall(space_create(communicator, mesh, geometry, &made->space));
    PetscCall(MatCreateVecs(made->space.matrix, &made->state, &newton->boundary_data));
    PetscCall(MatDuplicate(made->space.matrix, MAT_DO_NOT_COPY_VALUES, &newton->jacobian));
    PetscCall(SNESCreate(communicator, &newton->solver));
    PetscCall(SNESSetType(newton->solver, SNESNEWTONLS));
    PetscCall(SNESSetFunction(newton->solver, NULL, form_residual, made));
    PetscCall(
        SNESSetJacobian(newton->solver, newton->jacobian, newton->jacobian, form_jacobian, made));
    PetscCall(SNESSetTolerances(newton->solver, 0, 0, 0, MAX_STEPS, -1));
    PetscCall(SNESGetLineSearch(newton->solver, &line_search));
    PetscCall(SNESLineSearchSetType(line_search, SNESLINESEARCHBASIC));
    PetscCall(SNESGetKSP(newton->solver, &made->jacobian));
    PetscCall(linear_configure(made->jacobian));
    PetscCall(SNESSetFromOptions(newton->solver));
    PetscCall(SNESSetConvergenceTest(newton->solver, test_convergence, made, NULL));
    return fem_profile_rest(made);
}

PetscErrorCode fem_profile_rest(Profile *profile) {
    profile->far_field = (FarField){0};
    profile->nearness = nearness_at_rest();
    profile->way = (ProfileWay){.eigenvalue = profile->nearness.nearest};
    return VecZeroEntries(profile->state);
}

/* Until a faint odd part has chosen the side of a pitchfork, the mesh must not choose one. */
static bool needs_symmetric_mesh(const Profile *profile) {
    FarField odd = {0};
    memcpy(odd.odd, profile->far_field.odd, sizeof odd.odd);
    const bool faint =
        far_field_magnitude(&odd) < FAINT_ODD_PART * far_field_magnitude(&profile->far_field);
    const bool has_chosen = profile->way.eigenvalue < FEM_DELICATE_EIGENVALUE &&
                            profile->nearness.nearest > FEM_DELICATE_EIGENVALUE;
    return !sector_has_parity(&profile->sector) && faint && !has_chosen &&
           (profile->way.under_way || profile->nearness.nearest <= FEM_DELICATE_EIGENVALUE);
}

PetscErrorCode fem_profile_create_finer(const Profile *parent, bool *marks, Profile **profile,
                                        bool *refined) {
    const Space *space = &parent->space;
    Mesh mesh;
    *refined = space->mesh.cell_count <= MAX_REFINED_CELLS;
    if (!*refined) {
        return 0;
    }
    if (needs_symmetric_mesh(parent)) {
        PetscCall(mesh_mark_mirror_images(&space->mesh, marks));
    }
    PetscCall(mesh_refine(&space->mesh, marks, &mesh));
    return fem_profile_create(space->communicator, &mesh, &space->geometry, profile);
}

PetscErrorCode fem_profile_mark_rough(Profile *profile, double aim, double *roughness,
                                      bool **marks) {
    const Mesh *mesh = &profile->space.mesh;
    double *shares = NULL;
    PetscCall(PetscCalloc1(mesh->cell_count, &shares));
    PetscCall(PetscCalloc1(mesh->cell_count, marks));
    PetscCall(space_roughness(&profile->space, profile->state, NULL, roughness, shares));
    if (*roughness > aim) { /* a split removes 15/16 of a share */
        const double wanted = pow(0.9 * aim / *roughness, 2);
        PetscCall(mesh_mark(mesh, shares, fmin(0.85, 1.1 * (1 - wanted)), *marks));
    }
    return PetscFree(shares);
}

PetscErrorCode fem_profile_destroy(Profile **profile) {
    if (*profile != NULL) {
        Newton *newton = (*profile)->newton;
        PetscCall(SNESDestroy(&newton->solver));
        PetscCall(MatDestroy(&newton->jacobian));
        PetscCall(VecDestroy(&newton->boundary_data));
        PetscCall(PetscFree(newton));
        PetscCall(VecDestroy(&(*profile)->state));
        PetscCall(space_destroy(&(*profile)->space));
    }
    return PetscFree(*profile);
}

static void boundary_velocity(double velocity[3], const double position[2], const void *context) {
    if (position[0] == 1) {
        const double theta = M_PI_2 * position[1];
        FarFieldValues far;
        far_field_evaluate(&far, context, theta);
        velocity[COMPONENT_RHO] = far.value[0] * sin(theta) + far.value[1] * cos(theta);
        velocity[COMPONENT_Z] = far.value[0] * cos(theta) - far.value[1] * sin(theta);
        velocity[COMPONENT_PHI] = far.value[2];
    }
}

PetscErrorCode fem_profile_boundary_data(Profile *profile, const FarField *far_field, Vec data) {
    const Geometry *geometry = &profile->space.geometry;
    /* Added cell by cell, like the diagonal of a fixed row, and divided by r cos(beta). */
    PetscCall(space_interpolate(&profile->space, boundary_velocity, far_field, ADD_VALUES, data));
    PetscCall(VecScale(data, 1 / (geometry->scale * sin(geometry->outer_angle))));
    return 0;
}

PetscErrorCode fem_profile_newton(Profile *profile, bool only_guess, bool *converged) {
    Newton *newton = profile->newton;
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    newton->factorisations = 0;
    newton->sign = 0;
    profile->strayed = false;
    newton->tolerance = only_guess ? GUESS_TOLERANCE : STEP_TOLERANCE;
    newton->last_step = INFINITY;
    newton->last_fresh_step = INFINITY;
    PetscCall(fem_profile_boundary_data(profile, &profile->far_field, newton->boundary_data));
    PetscCall(SNESSolve(newton->solver, newton->boundary_data, profile->state));
    PetscCall(SNESGetConvergedReason(newton->solver, &reason));
    newton->keep_jacobian = false;
    *converged = reason == SNES_CONVERGED_FNORM_ABS || newton->last_step <= newton->tolerance;
    PetscCheck((*converged || reason < 0) && reason != SNES_DIVERGED_LINEAR_SOLVE,
               profile->space.communicator, PETSC_ERR_NOT_CONVERGED,
               "Newton's method ended early (%s). Remove any -snes_, -ksp_ or -pc_ options",
               SNESConvergedReasons[reason]);
    return 0;
}

PetscErrorCode fem_profile_residual(Profile *profile, Vec residual) {
    Newton *newton = profile->newton;
    PetscCall(fem_profile_boundary_data(profile, &profile->far_field, newton->boundary_data));
    PetscCall(form_residual(newton->solver, profile->state, residual, profile));
    return VecAXPY(residual, -1, newton->boundary_data);
}

PetscErrorCode fem_profile_factorise(Profile *profile) {
    Newton *newton = profile->newton;
    newton->keep_jacobian = false;
    return form_jacobian(newton->solver, profile->state, NULL, newton->jacobian, profile);
}

void fem_profile_keep_jacobian(Profile *profile) {
    profile->newton->keep_jacobian = true;
}

PetscErrorCode fem_profile_linearise(Profile *profile) {
    PetscCall(fem_profile_factorise(profile));
    fem_profile_keep_jacobian(profile);
    return 0;
}
