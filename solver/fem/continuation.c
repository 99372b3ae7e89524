/* Reaches a profile from rest: along the far field, then from mesh to mesh. */
#include "common/progress.h"
#include "solver/fem/profile.h"
#include "solver/fem/sampler.h"

static const double DEFAULT_RADIUS_IN_SCALES = 10;
static const double MAX_STRAIN = 1e6;
static const double STEP_GROWTH = 1.5;
static const double SMALLEST_STEP = 1e-3;

/* The first step from rest goes to a far field of at most this strain. */
static const double FIRST_STRAIN = 15;

/* The default scale puts the end of the far field's jet where the built-in meshes are fine. */
static PetscErrorCode choose_geometry(const FarField *far_field, const FemOptions *options,
                                      Geometry *geometry, double *strain) {
    double curvature = 0;
    far_field_bounds(strain, &curvature, far_field);
    PetscCheck(*strain <= MAX_STRAIN, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
               "the far field is too large or not finite: its strain exceeds %g", MAX_STRAIN);
    PetscCheck(isfinite(options->scale) && options->scale >= 0, PETSC_COMM_SELF,
               PETSC_ERR_USER_INPUT, "the scale must be a positive number");
    PetscCheck(isfinite(options->radius) && options->radius >= 0, PETSC_COMM_SELF,
               PETSC_ERR_USER_INPUT, "the radius must be a positive number");
    const double scale = options->scale > 0 ? options->scale : 2 * sqrt(1 + *strain);
    const double radius = options->radius > 0 ? options->radius / scale : DEFAULT_RADIUS_IN_SCALES;
    *geometry =
        (Geometry){options->domain, scale, options->domain == FEM_BALL ? atan(radius) : M_PI_2};
    return 0;
}

/* A straight line of far fields. The square of the scale moves linearly along it, as lengths do. */
typedef struct {
    FarField start;
    FarField end;
    Geometry first;
    Geometry last;
} Path;

static void move_along(Profile *profile, const Path *path, double fraction) {
    far_field_combine(&profile->far_field, 1 - fraction, &path->start, fraction, &path->end);
    Geometry geometry = path->last;
    const double growth = path->first.scale / path->last.scale;
    geometry.scale *= sqrt(1 + (1 - fraction) * (growth * growth - 1));
    geometry.outer_angle += (1 - fraction) * (path->first.outer_angle - path->last.outer_angle);
    space_set_geometry(&profile->space, &geometry);
}

PetscErrorCode fem_profile_continue(Profile *profile, const FarField *far_field,
                                    const FemOptions *options, double *reached) {
    Path path = {.start = profile->far_field, .end = *far_field, .first = profile->space.geometry};
    double strain = 0;
    double step = 1;
    Vec accepted = NULL;
    Vec secant = NULL; /* the derivative of the state along the path */
    PetscCall(choose_geometry(far_field, options, &path.last, &strain));
    if (far_field_degree(&path.start) == 0) {
        path.first.scale = path.last.scale / sqrt(1 + strain);
        step = fmin(1, FIRST_STRAIN / strain);
    }
    const double smallest_step = SMALLEST_STEP * step;
    PetscCall(VecDuplicate(profile->state, &accepted));
    PetscCall(VecDuplicate(profile->state, &secant));
    PetscCall(VecCopy(profile->state, accepted));
    *reached = 0;
    while (*reached < 1 && step >= fmax(smallest_step, SMALLEST_STEP * *reached)) {
        const double fraction = fmin(1, *reached + step);
        bool converged = false;
        step = fraction - *reached;
        move_along(profile, &path, fraction);
        PetscCall(VecWAXPY(profile->state, step, secant, accepted));
        PetscCall(fem_profile_newton(profile, &converged));
        if (converged) {
            PetscCall(VecAXPBYPCZ(secant, 1 / step, -1 / step, 0, profile->state, accepted));
            PetscCall(VecCopy(profile->state, accepted));
            *reached = fraction;
        }
        step *= converged ? STEP_GROWTH : 0.5;
    }
    move_along(profile, &path, *reached);
    PetscCall(VecCopy(accepted, profile->state));
    PetscCall(VecDestroy(&accepted));
    return VecDestroy(&secant);
}

/* Starts from `guess`, if there is one and Newton's method accepts it, and otherwise from rest. */
static PetscErrorCode reach(Profile *profile, Profile *guess, const FarField *far_field,
                            const FemOptions *options, double *reached) {
    bool converged = false;
    *reached = 1;
    if (guess != NULL) {
        profile->far_field = *far_field;
        PetscCall(sampler_transfer(&guess->space, guess->state, &profile->space, profile->state));
        PetscCall(fem_profile_newton(profile, &converged));
    }
    if (!converged) {
        profile->far_field = (FarField){0};
        PetscCall(VecZeroEntries(profile->state));
        PetscCall(fem_profile_continue(profile, far_field, options, reached));
    }
    return 0;
}

PetscErrorCode fem_profile_solve(MPI_Comm communicator, const FarField *far_field,
                                 const FemOptions *options, Profile **profile) {
    static const char *const LADDER[] = {"coarse", "medium"};
    const char *name = options->mesh != NULL ? options->mesh : "fine";
    Geometry geometry;
    Mesh mesh;
    Profile *guess = NULL;
    double strain = 0;
    double reached = 0;
    PetscCheck(far_field_is_even(far_field), communicator, PETSC_ERR_USER_INPUT,
               "the finite elements need a far field with mirror symmetry");
    PetscCall(choose_geometry(far_field, options, &geometry, &strain));
    PetscCall(mesh_read(name, options->refinements, &mesh));
    PetscCall(fem_profile_create(communicator, &mesh, &geometry, profile));
    for (size_t rung = 0; rung < PETSC_STATIC_ARRAY_LENGTH(LADDER) && guess == NULL; rung++) {
        if (strcmp(name, LADDER[rung]) == 0 && options->refinements == 0) {
            break;
        }
        progress_note("finite elements: continuation from rest on the %s mesh", LADDER[rung]);
        PetscCall(mesh_read(LADDER[rung], 0, &mesh));
        PetscCall(fem_profile_create(communicator, &mesh, &geometry, &guess));
        PetscCall(reach(guess, NULL, far_field, options, &reached));
        if (reached < 1) {
            PetscCall(fem_profile_destroy(&guess));
        }
    }
    progress_note("finite elements: Newton's method for %ld unknowns",
                  (long)(*profile)->space.mesh.unknowns);
    PetscCall(reach(*profile, guess, far_field, options, &reached));
    PetscCall(fem_profile_destroy(&guess));
    if (reached < 1) {
        PetscCall(fem_profile_destroy(profile));
        SETERRQ(communicator, PETSC_ERR_NOT_CONVERGED,
                "Newton's method stalled at %.3g times the far field: the mesh does not resolve "
                "the flow, or the branch of solutions folds there. Try a finer mesh (--mesh) or a "
                "smaller far field",
                reached);
    }
    return 0;
}
