/* Reaches a profile, from rest or from a given start: along the far field, then from mesh to mesh.
 */
#include "common/progress.h"
#include "solver/failure.h"
#include "solver/fem/neighbour.h"
#include "solver/fem/sampler.h"
#include "solver/fem/start.h"
#include "solver/fem/walk.h"

static const double DEFAULT_RADIUS_IN_SCALES = 10;
static const double MAX_STRAIN = 1e6;

/* The first step from rest goes to a far field of at most this strain. */
static const double FIRST_STRAIN = 15;

/* An adaptive mesh is refined when the profile gets rougher than this: on the way, and at the end.
 */
static const double ROUGHNESS_ON_THE_WAY = 0.035;
static const double FINAL_ROUGHNESS = 0.011;

/* A fold of a rougher profile may be the mesh's. */
static const double RESOLVED_FOLD = 0.015;

/* With no eigenvalue this small, Newton's method keeps to its profile from mesh to mesh. */
static const double SAFE_EIGENVALUE = 0.02;

/* A small eigenvalue that changes by more than this ratio from mesh to mesh may be another
 * profile's. */
static const double LARGEST_RATIO = 1.5;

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

bool fem_profile_adapts(const FemOptions *options) {
    return options->tolerance > 0 && options->mesh == NULL && options->refinements == 0;
}

FemOptions fem_profile_rough_options(const FemOptions *options) {
    return (FemOptions){.domain = options->domain,
                        .scale = options->scale,
                        .radius = options->radius,
                        .tolerance = 1,
                        .only_guess = true};
}

PetscErrorCode fem_profile_continue(Profile *profile, const FarField *far_field,
                                    const FemOptions *options, double *reached) {
    WalkPlan plan = {.end = far_field, .first_step = 1, .roughest = INFINITY};
    double strain = 0;
    PetscCall(choose_geometry(far_field, options, &plan.geometry, &strain));
    return walk_follow(profile, &plan, reached);
}

/* Goes on along the way from rest, if the profile is not at its end yet. It stops early at a
 * profile that is rougher than `roughest`. */
static PetscErrorCode reach(Profile *profile, const FarField *far_field, const FemOptions *options,
                            double roughest, bool *arrived) {
    WalkPlan plan = {.end = far_field,
                     .first_step = 1,
                     .roughest = roughest,
                     .from_rest = true,
                     .roughest_fold = RESOLVED_FOLD};
    double strain = 0;
    double reached = 0;
    *arrived = far_field_equal(&profile->far_field, far_field);
    if (*arrived) {
        return 0;
    }
    PetscCall(choose_geometry(far_field, options, &plan.geometry, &strain));
    const double part = far_field_magnitude(&profile->far_field) / far_field_magnitude(far_field);
    if (part == 0) {
        Geometry first = plan.geometry;
        first.scale /= sqrt(1 + strain);
        space_set_geometry(&profile->space, &first);
        plan.first_step = fmin(1, FIRST_STRAIN / strain);
    } else if (part < 1) { /* go on by half of the way so far */
        plan.first_step = fmin(1, 0.5 * part / (1 - part));
    }
    PetscCall(walk_follow(profile, &plan, &reached));
    *arrived = reached == 1;
    return 0;
}

/* Whether the profile that Newton's method has found on a new mesh is that of the old one. Far from
 * a singular point it has no rival, and the eigenvalues are not looked at again. */
static PetscErrorCode check_transfer(Profile *profile, const Profile *guess, bool *same) {
    const Nearness *old = &guess->nearness;
    Nearness *new = &profile->nearness;
    *new = *old;
    *same = !guess->way.returning && !(old->known && profile->strayed);
    if (!*same || (old->known && old->nearest > SAFE_EIGENVALUE)) {
        return 0;
    }
    PetscCall(nearness_measure(new, profile));
    if (!old->known) { /* a way that runs outward has an even number of negative eigenvalues */
        *same = new->negative % 2 == 0;
        return 0;
    }
    const double least = fmin(old->nearest, new->nearest);
    const double most = fmax(old->nearest, new->nearest);
    const bool alike = least > FEM_DELICATE_EIGENVALUE || most < LARGEST_RATIO * least;
    *same = !new->known || (new->negative == old->negative &&alike);
    return 0;
}

/* Takes over the profile of another mesh. If that fails or is in doubt, the fluid is at rest. */
static PetscErrorCode take_over(Profile *profile, Profile *guess) {
    bool same = false;
    profile->far_field = guess->far_field;
    profile->way = guess->way;
    progress_note("finite elements: Newton's method for %ld unknowns",
                  (long)profile->space.mesh.unknowns);
    PetscCall(sampler_transfer(&guess->space, guess->state, &profile->space, profile->state));
    PetscCall(fem_profile_newton(profile, false, &same));
    if (same) {
        PetscCall(check_transfer(profile, guess, &same));
    }
    if (!same) {
        progress_note("finite elements: continuation from rest, on the new mesh");
        PetscCall(fem_profile_rest(profile));
    }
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

static PetscErrorCode split(Profile **profile, bool *marks, bool *refined) {
    Profile *parent = *profile;
    PetscCall(fem_profile_create_finer(parent, marks, profile, refined));
    if (*refined) {
        PetscCall(take_over(*profile, parent));
        PetscCall(fem_profile_destroy(&parent));
    }
    return 0;
}

PetscErrorCode fem_profile_refine(Profile **profile, bool *marks, const FemOptions *options,
                                  bool *refined) {
    const FarField far_field = (*profile)->far_field;
    bool arrived = false;
    if (options->start != NULL) {
        return start_refine(profile, marks, options, refined);
    }
    PetscCall(split(profile, marks, refined));
    PetscCall(reach(*profile, &far_field, options, INFINITY, &arrived));
    return arrived ? 0 : report_stall(profile, &far_field, options);
}

/* Looks for other profiles, once, if the way has come close to a singular point. */
static PetscErrorCode seek_neighbours(Profile *profile, const FemOptions *options) {
    ProfileWay *way = &profile->way;
    if (way->eigenvalue < NEARNESS_SUSPECT && !way->searched && options->neighbour == 0 &&
        !far_field_is_even(&profile->far_field)) {
        progress_note("finite elements: the way came close to a singular point; seeking others");
        way->searched = true;
        PetscCall(neighbour_seek_both(profile, options, &way->neighbours));
    }
    return 0;
}

/* Refines wherever the profile gets rough. A smooth one that stalls is at a fold. */
static PetscErrorCode reach_adaptively(Profile **profile, const FarField *far_field,
                                       const FemOptions *options, bool *arrived) {
    for (bool refined = true; refined;) {
        bool *marks = NULL;
        double roughness = 0;
        PetscCall(reach(*profile, far_field, options, ROUGHNESS_ON_THE_WAY, arrived));
        PetscCall(fem_profile_mark_rough(*profile, FINAL_ROUGHNESS, &roughness, &marks));
        const bool good_guess = *arrived && roughness <= ROUGHNESS_ON_THE_WAY;
        if (good_guess) {
            PetscCall(seek_neighbours(*profile, options));
        }
        refined = roughness > FINAL_ROUGHNESS && !(good_guess && options->only_guess);
        if (refined) {
            PetscCall(split(profile, marks, &refined));
        }
        PetscCall(PetscFree(marks));
    }
    return 0;
}

/* A named mesh starts from the first of the smaller built-in ones that reaches the far field. */
static PetscErrorCode climb_ladder(Profile *profile, const char *name, const FarField *far_field,
                                   const FemOptions *options) {
    static const char *const LADDER[] = {"coarse", "medium"};
    const Space *space = &profile->space;
    bool arrived = false;
    for (size_t rung = 0; rung < PETSC_STATIC_ARRAY_LENGTH(LADDER) && !arrived; rung++) {
        Profile *guess = NULL;
        Mesh mesh;
        if (strcmp(name, LADDER[rung]) == 0 && options->refinements == 0) {
            break;
        }
        PetscCall(mesh_read(LADDER[rung], space->mesh.height, 0, &mesh));
        PetscCall(fem_profile_create(space->communicator, &mesh, &space->geometry, &guess));
        PetscCall(reach(guess, far_field, options, INFINITY, &arrived));
        if (arrived) {
            PetscCall(seek_neighbours(guess, options));
            PetscCall(take_over(profile, guess));
        }
        PetscCall(fem_profile_destroy(&guess));
    }
    return 0;
}

static PetscErrorCode go_to_neighbour(Profile **profile, const FemOptions *options) {
    MPI_Comm communicator = (*profile)->space.communicator;
    Profile *first = *profile;
    PetscCall(neighbour_find(profile, first, options->neighbour, options));
    PetscCall(fem_profile_destroy(&first));
    PetscCheck(*profile != NULL, communicator, PETSC_ERR_NOT_CONVERGED,
               "no profile %d was found for this far field. It exists only past a pitchfork of the "
               "far field's even part: try a larger --amplitude",
               options->neighbour);
    return 0;
}

PetscErrorCode fem_profile_solve(MPI_Comm communicator, const FarField *far_field,
                                 const FemOptions *options, Profile **profile) {
    const bool adapts = fem_profile_adapts(options);
    const char *name = options->mesh != NULL ? options->mesh : adapts ? "coarse" : "fine";
    const bool even =
        far_field_is_even(far_field) && (options->start == NULL || options->start->is_even);
    Geometry geometry;
    Mesh mesh;
    double strain = 0;
    bool arrived = false;
    PetscCall(choose_geometry(far_field, options, &geometry, &strain));
    PetscCall(mesh_read(name, even ? 1 : 2, options->refinements, &mesh));
    PetscCall(fem_profile_create(communicator, &mesh, &geometry, profile));
    if (options->start != NULL) {
        return start_solve(profile, far_field, options, FINAL_ROUGHNESS);
    }
    progress_note("finite elements: continuation from rest");
    PetscCall(climb_ladder(*profile, name, far_field, options));
    if (adapts) {
        PetscCall(reach_adaptively(profile, far_field, options, &arrived));
    } else {
        PetscCall(reach(*profile, far_field, options, INFINITY, &arrived));
    }
    if (!arrived) {
        return report_stall(profile, far_field, options);
    }
    if (options->neighbour != 0) {
        return go_to_neighbour(profile, options);
    }
    return seek_neighbours(*profile, options);
}

FemWay fem_profile_way(const Profile *profile) {
    const ProfileWay *way = &profile->way;
    const double speed = fmax(far_field_magnitude(&profile->far_field), PETSC_SMALL);
    const bool delicate = profile->nearness.nearest <= FEM_DELICATE_EIGENVALUE;
    return (FemWay){.others_near = way->folds > 0 || way->neighbours ||
                                   way->eigenvalue <= FEM_DELICATE_EIGENVALUE,
                    .neighbours = way->neighbours,
                    .leapt = way->leapt,
                    .folds = way->folds,
                    .factor = way->speed / speed,
                    .eigenvalue = way->eigenvalue,
                    .safe_factor = delicate ? way->safe_speed / speed : 1};
}
