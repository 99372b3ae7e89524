/* Reaches a profile from rest: along the far field, then from mesh to mesh. */
#include <string.h>

#include "common/progress.h"
#include "solver/far_field/far_field.h"
#include "solver/fem/profile.h"
#include "solver/fem/sampler.h"

static const double DEFAULT_RADIUS_IN_SCALES = 10;
static const double MAX_STRAIN = 1e6;
static const double STEP_GROWTH = 1.5;
static const double SMALLEST_STEP = 1e-3;

/* The first step from rest goes to a far field of at most this strain. */
static const double FIRST_STRAIN = 15;

static double strain_of(const FarField *far_field) {
    double strain = 0;
    double curvature = 0;
    far_field_bounds(&strain, &curvature, far_field);
    return strain;
}

double fem_profile_natural_scale(const FarField *far_field) {
    return 2 * sqrt(1 + strain_of(far_field));
}

PetscErrorCode fem_profile_geometry(MPI_Comm communicator, const FarField *far_field,
                                    const FemOptions *options, Geometry *geometry) {
    PetscFunctionBeginUser;
    PetscCheck(strain_of(far_field) <= MAX_STRAIN, communicator, PETSC_ERR_USER_INPUT,
               "the far field is too large or not finite: its strain exceeds %g", MAX_STRAIN);
    PetscCheck(isfinite(options->scale) && options->scale >= 0, communicator, PETSC_ERR_USER_INPUT,
               "the scale must be a positive number");
    PetscCheck(isfinite(options->radius) && options->radius >= 0, communicator,
               PETSC_ERR_USER_INPUT, "the radius must be a positive number");
    geometry->domain = options->domain;
    geometry->scale = options->scale > 0 ? options->scale : fem_profile_natural_scale(far_field);
    geometry->outer_angle = M_PI_2;
    if (options->domain == FEM_BALL) {
        geometry->outer_angle = atan(options->radius > 0 ? options->radius / geometry->scale
                                                         : DEFAULT_RADIUS_IN_SCALES);
    }
    PetscFunctionReturn(0);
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
                                    const Geometry *geometry, double *reached) {
    const Path path = {profile->far_field, *far_field, profile->space.geometry, *geometry};
    const bool from_rest = far_field_degree(&path.start) == 0;
    double step = from_rest ? fmin(1, FIRST_STRAIN / strain_of(far_field)) : 1;
    const double smallest_step = SMALLEST_STEP * step;
    Vec accepted = NULL;
    Vec secant = NULL; /* the derivative of the state along the path */
    PetscFunctionBeginUser;
    PetscCall(space_create_vector(&profile->space, &accepted));
    PetscCall(space_create_vector(&profile->space, &secant));
    PetscCall(VecCopy(profile->state, accepted));
    *reached = 0;
    while (*reached < 1 && step >= fmax(smallest_step, SMALLEST_STEP * *reached)) {
        const double fraction = fmin(1, *reached + step);
        bool converged = false;
        step = fraction - *reached;
        move_along(profile, &path, fraction);
        PetscCall(VecWAXPY(profile->state, step, secant, accepted));
        PetscCall(fem_profile_newton(profile, &profile->far_field, &converged));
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
    PetscCall(VecDestroy(&secant));
    PetscFunctionReturn(0);
}

PetscErrorCode fem_profile_transfer(Profile *profile, Profile *source, bool *converged) {
    Sampler *sampler = NULL;
    PetscFunctionBeginUser;
    PetscCall(sampler_create(&source->space, source->state, &sampler));
    PetscCall(sampler_transfer(sampler, &profile->space, profile->state));
    PetscCall(sampler_destroy(&sampler));
    PetscCall(fem_profile_newton(profile, &source->far_field, converged));
    PetscFunctionReturn(0);
}

/* Starts from `guess`, if there is one and Newton's method accepts it, and otherwise from rest. */
static PetscErrorCode reach(Profile *profile, Profile *guess, const FarField *far_field,
                            double *reached) {
    const Geometry geometry = profile->space.geometry;
    bool converged = false;
    PetscFunctionBeginUser;
    *reached = 1;
    if (guess != NULL) {
        PetscCall(fem_profile_transfer(profile, guess, &converged));
    }
    if (!converged) {
        profile->far_field = (FarField){0};
        profile->space.geometry.scale *=
            fem_profile_natural_scale(&profile->far_field) / fem_profile_natural_scale(far_field);
        PetscCall(VecZeroEntries(profile->state));
        PetscCall(fem_profile_continue(profile, far_field, &geometry, reached));
    }
    PetscFunctionReturn(0);
}

PetscErrorCode fem_profile_solve(MPI_Comm communicator, const FarField *far_field,
                                 const FemOptions *options, Profile **profile) {
    static const char *const LADDER[] = {"coarse", "medium"};
    const char *mesh = options->mesh != NULL ? options->mesh : "fine";
    Geometry geometry;
    Profile *guess = NULL;
    double reached = 0;
    PetscFunctionBeginUser;
    PetscCall(fem_profile_geometry(communicator, far_field, options, &geometry));
    PetscCall(fem_profile_create(communicator, mesh, options->refinements, &geometry, profile));
    for (size_t rung = 0; rung < PETSC_STATIC_ARRAY_LENGTH(LADDER) && guess == NULL; rung++) {
        if (strcmp(mesh, LADDER[rung]) == 0 && options->refinements == 0) {
            break;
        }
        progress_note("finite elements: continuation from rest on the %s mesh", LADDER[rung]);
        PetscCall(fem_profile_create(communicator, LADDER[rung], 0, &geometry, &guess));
        PetscCall(reach(guess, NULL, far_field, &reached));
        if (reached < 1) {
            PetscCall(fem_profile_destroy(&guess));
        }
    }
    progress_note("finite elements: Newton's method for %ld unknowns",
                  (long)(*profile)->space.unknowns);
    PetscCall(reach(*profile, guess, far_field, &reached));
    PetscCall(fem_profile_destroy(&guess));
    if (reached < 1) {
        PetscCall(fem_profile_destroy(profile));
        SETERRQ(communicator, PETSC_ERR_NOT_CONVERGED,
                "Newton's method stalled at %.3g times the far field: the mesh does not resolve "
                "the flow, or the branch of solutions folds there. Try a finer mesh (--mesh, "
                "--refine), a --scale other than %.3g, or a smaller far field",
                reached, geometry.scale);
    }
    PetscFunctionReturn(0);
}
