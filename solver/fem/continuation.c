/* Reaches a profile from rest: along the far field, then from mesh to mesh. */
#include "common/progress.h"
#include "solver/failure.h"
#include "solver/fem/profile.h"
#include "solver/fem/sampler.h"

static const double DEFAULT_RADIUS_IN_SCALES = 10;
static const double MAX_STRAIN = 1e6;
static const double STEP_GROWTH = 1.5;
static const double SMALLEST_STEP = 1e-3;

/* The first step from rest goes to a far field of at most this strain. */
static const double FIRST_STRAIN = 15;

/* An adaptive mesh is refined when the profile gets rougher than this: on the way, and at the end.
 */
static const double ROUGHNESS_ON_THE_WAY = 0.035;
static const double FINAL_ROUGHNESS = 0.011;

/* No mesh of more triangles is refined: the next might need more than 8 GB for a complex mode. */
enum { MAX_REFINED_CELLS = 40000 };

/* The default scale puts the end of the far field's jet where the built-in meshes are fine. */
static PetscErrorCode choose_geometry(const FarField *far_field, const FemOptions *options,
                                      Geometry *geometry, double *strain) {
    double curvature = 0;
    far_field_bounds(strain, &curvature, far_field);
    CHECK_INPUT(*strain <= MAX_STRAIN,
                "the far field is too large or not finite: its strain exceeds %g", MAX_STRAIN);
    CHECK_INPUT(isfinite(options->scale) && options->scale >= 0,
                "the scale must be a positive number");
    CHECK_INPUT(isfinite(options->radius) && options->radius >= 0,
                "the radius must be a positive number");
    CHECK_INPUT(isfinite(options->tolerance) && options->tolerance >= 0,
                "the tolerance must be a positive number");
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

/* As fem_profile_continue, but stops early at a profile that is rougher than `limit`. */
static PetscErrorCode follow(Profile *profile, const FarField *far_field, const FemOptions *options,
                             double limit, double *reached) {
    double roughness = 0;
    Path path = {.start = profile->far_field, .end = *far_field, .first = profile->space.geometry};
    double strain = 0;
    double step = 1;
    Vec accepted = NULL;
    Vec secant = NULL; /* the derivative of the state along the path */
    PetscCall(choose_geometry(far_field, options, &path.last, &strain));
    if (far_field_degree(&path.start) == 0) {
        path.first.scale = path.last.scale / sqrt(1 + strain);
        step = fmin(1, FIRST_STRAIN / strain);
    } else if (isfinite(limit)) { /* part of the way from rest: go on by half of that */
        const double part = far_field_magnitude(&path.start) / far_field_magnitude(far_field);
        step = part < 1 ? fmin(1, 0.5 * part / (1 - part)) : 1;
    }
    const double smallest_step = SMALLEST_STEP * step;
    PetscCall(VecDuplicate(profile->state, &accepted));
    PetscCall(VecDuplicate(profile->state, &secant));
    PetscCall(VecCopy(profile->state, accepted));
    *reached = 0;
    while (*reached < 1 && roughness <= limit &&
           step >= fmax(smallest_step, SMALLEST_STEP * *reached)) {
        const double fraction = fmin(1, *reached + step);
        bool converged = false;
        step = fraction - *reached;
        move_along(profile, &path, fraction);
        PetscCall(VecWAXPY(profile->state, step, secant, accepted));
        PetscCall(fem_profile_newton(profile, fraction < 1, &converged));
        if (converged) {
            PetscCall(VecAXPBYPCZ(secant, 1 / step, -1 / step, 0, profile->state, accepted));
            PetscCall(VecCopy(profile->state, accepted));
            *reached = fraction;
            PetscCall(space_roughness(&profile->space, accepted, NULL, &roughness, NULL));
        }
        step *= converged ? STEP_GROWTH : 0.5;
    }
    move_along(profile, &path, *reached);
    PetscCall(VecCopy(accepted, profile->state));
    PetscCall(VecDestroy(&accepted));
    return VecDestroy(&secant);
}

PetscErrorCode fem_profile_continue(Profile *profile, const FarField *far_field,
                                    const FemOptions *options, double *reached) {
    return follow(profile, far_field, options, INFINITY, reached);
}

/* Takes the guess over, if Newton's method accepts it. Otherwise the fluid is at rest. */
static PetscErrorCode start_from(Profile *profile, Profile *guess) {
    bool converged = false;
    profile->far_field = guess->far_field;
    progress_note("finite elements: Newton's method for %ld unknowns",
                  (long)profile->space.mesh.unknowns);
    PetscCall(sampler_transfer(&guess->space, guess->state, &profile->space, profile->state));
    PetscCall(fem_profile_newton(profile, false, &converged));
    if (!converged) {
        profile->far_field = (FarField){0};
        PetscCall(VecZeroEntries(profile->state));
    }
    return 0;
}

/* Goes on to the far field, if the profile is not there yet. */
static PetscErrorCode reach(Profile *profile, const FarField *far_field, const FemOptions *options,
                            double limit, bool *arrived) {
    double reached = 1;
    if (!far_field_equal(&profile->far_field, far_field)) {
        PetscCall(follow(profile, far_field, options, limit, &reached));
    }
    *arrived = reached == 1;
    return 0;
}

static PetscErrorCode report_stall(Profile **profile, const FarField *far_field,
                                   const FemOptions *options) {
    MPI_Comm communicator = (*profile)->space.communicator;
    const double part =
        far_field_magnitude(&(*profile)->far_field) / far_field_magnitude(far_field);
    PetscCall(fem_profile_destroy(profile));
    SETERRQ(
        communicator, PETSC_ERR_NOT_CONVERGED,
        "Newton's method stalled at %.3g times the far field: the mesh does not resolve the flow, "
        "or the branch of solutions folds there. Try a %ssmaller far field",
        part, fem_profile_adapts(options) ? "" : "finer mesh (--mesh) or a ");
}

bool fem_profile_adapts(const FemOptions *options) {
    return options->tolerance > 0 && options->mesh == NULL && options->refinements == 0;
}

static PetscErrorCode split(Profile **profile, const bool *marks, bool *refined) {
    Profile *parent = *profile;
    Mesh mesh;
    *refined = parent->space.mesh.cell_count <= MAX_REFINED_CELLS;
    if (*refined) {
        PetscCall(mesh_refine(&parent->space.mesh, marks, &mesh));
        PetscCall(fem_profile_create(parent->space.communicator, &mesh, &parent->space.geometry,
                                     profile));
        PetscCall(start_from(*profile, parent));
        PetscCall(fem_profile_destroy(&parent));
    }
    return 0;
}

PetscErrorCode fem_profile_refine(Profile **profile, const bool *marks, const FemOptions *options,
                                  bool *refined) {
    const FarField far_field = (*profile)->far_field;
    bool arrived = false;
    PetscCall(split(profile, marks, refined));
    PetscCall(reach(*profile, &far_field, options, INFINITY, &arrived));
    return arrived ? 0 : report_stall(profile, &far_field, options);
}

/* Refines wherever the profile gets rough. A smooth one that stalls is at a fold. */
static PetscErrorCode reach_adaptively(Profile **profile, const FarField *far_field,
                                       const FemOptions *options, bool *arrived) {
    for (bool refined = true; refined;) {
        const Mesh *mesh = &(*profile)->space.mesh;
        double *shares = NULL;
        bool *marks = NULL;
        double roughness = 0;
        PetscCall(reach(*profile, far_field, options, ROUGHNESS_ON_THE_WAY, arrived));
        PetscCall(PetscCalloc2(mesh->cell_count, &shares, mesh->cell_count, &marks));
        PetscCall(space_roughness(&(*profile)->space, (*profile)->state, NULL, &roughness, shares));
        refined = roughness > FINAL_ROUGHNESS;
        if (refined) { /* a split removes 15/16 of a share */
            const double wanted = pow(0.9 * FINAL_ROUGHNESS / roughness, 2);
            PetscCall(mesh_mark(mesh, shares, fmin(0.85, 1.1 * (1 - wanted)), marks));
            PetscCall(split(profile, marks, &refined));
        }
        PetscCall(PetscFree2(shares, marks));
    }
    return 0;
}

PetscErrorCode fem_profile_solve(MPI_Comm communicator, const FarField *far_field,
                                 const FemOptions *options, Profile **profile) {
    static const char *const LADDER[] = {"coarse", "medium"};
    const bool adapts = fem_profile_adapts(options);
    const char *name = options->mesh != NULL ? options->mesh : adapts ? "coarse" : "fine";
    const int height = far_field_is_even(far_field) ? 1 : 2;
    Geometry geometry;
    Mesh mesh;
    double strain = 0;
    bool arrived = false;
    PetscCall(choose_geometry(far_field, options, &geometry, &strain));
    PetscCall(mesh_read(name, height, options->refinements, &mesh));
    PetscCall(fem_profile_create(communicator, &mesh, &geometry, profile));
    progress_note("finite elements: continuation from rest");
    for (size_t rung = 0; rung < PETSC_STATIC_ARRAY_LENGTH(LADDER) && !arrived; rung++) {
        Profile *guess = NULL;
        if (strcmp(name, LADDER[rung]) == 0 && options->refinements == 0) {
            break;
        }
        PetscCall(mesh_read(LADDER[rung], height, 0, &mesh));
        PetscCall(fem_profile_create(communicator, &mesh, &geometry, &guess));
        PetscCall(reach(guess, far_field, options, INFINITY, &arrived));
        if (arrived) {
            PetscCall(start_from(*profile, guess));
        }
        PetscCall(fem_profile_destroy(&guess));
    }
    PetscCall(adapts ? reach_adaptively(profile, far_field, options, &arrived)
                     : reach(*profile, far_field, options, INFINITY, &arrived));
    return arrived ? 0 : report_stall(profile, far_field, options);
}
