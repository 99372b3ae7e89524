#include "solver/fem/start.h"

#include "common/progress.h"
#include "solver/fem/nearness.h"
#include "solver/fem/sampler.h"

/* The solution may differ from the start by this multiple of its roughness, and by the start's own
 * error. A ball changes it further. */
static const double DISTANCE_PER_ROUGHNESS = 0.5;
static const double START_ERROR = 5e-4;
static const double CHANGE_ON_A_BALL = 0.05;

/* Infinity is sampled at this multiple of the scale. */
static const double FARTHEST = 1e6;

typedef struct {
    const FemStart *start;
    const Geometry *geometry;
} Source;

/* A SpaceFunction. */
static void start_velocity(double velocity[3], const double position[2], const void *context) {
    const Source *source = context;
    const double slope = fmin(tan(source->geometry->outer_angle * position[0]), FARTHEST);
    const double theta = M_PI_2 * position[1];
    const double weight = hypot(1, slope); /* 1 / cos(beta) */
    double spherical[3];
    source->start->velocity(spherical, source->geometry->scale * slope, theta,
                            source->start->context);
    velocity[COMPONENT_RHO] = weight * (spherical[0] * sin(theta) + spherical[1] * cos(theta));
    velocity[COMPONENT_Z] = weight * (spherical[0] * cos(theta) - spherical[1] * sin(theta));
    velocity[COMPONENT_PHI] = weight * spherical[2];
}

static PetscErrorCode sample(Profile *profile, const FemStart *start) {
    const Source source = {start, &profile->space.geometry};
    return space_interpolate(&profile->space, start_velocity, &source, INSERT_VALUES,
                             profile->state);
}

/* Newton's method from the profile's state, which comes back if the solution is not near it. */
static PetscErrorCode settle(Profile *profile, bool *near) {
    const bool ball = profile->space.geometry.domain == FEM_BALL;
    double roughness = 0;
    double distance = 0;
    Vec guess = NULL;
    progress_note("finite elements: Newton's method for %ld unknowns",
                  (long)profile->space.mesh.unknowns);
    PetscCall(VecDuplicate(profile->state, &guess));
    PetscCall(VecCopy(profile->state, guess));
    PetscCall(space_roughness(&profile->space, guess, NULL, &roughness, NULL));
    PetscCall(fem_profile_newton(profile, false, near));
    if (*near) {
        PetscCall(space_distance(&profile->space, guess, profile->state, &distance));
        *near = distance <=
                DISTANCE_PER_ROUGHNESS * roughness + (ball ? CHANGE_ON_A_BALL : START_ERROR);
    }
    if (!*near) {
        PetscCall(VecCopy(guess, profile->state));
    }
    profile->nearness.known = false;
    return VecDestroy(&guess);
}

static PetscErrorCode report_loss(Profile **profile, const FemOptions *options) {
    MPI_Comm communicator = (*profile)->space.communicator;
    PetscCall(fem_profile_destroy(profile));
    SETERRQ(communicator, PETSC_ERR_NOT_CONVERGED,
            "the mesh has no solution near the given profile: %s",
            fem_profile_adapts(options)
                ? "it is too fine, or too close to a fold or a pitchfork. Take a step beside it"
                : "leave out --mesh and the mesh adapts");
}

static PetscErrorCode replace_by_finer(Profile **profile, bool *marks, bool *refined) {
    Profile *parent = *profile;
    PetscCall(fem_profile_create_finer(parent, marks, profile, refined));
    if (*refined) {
        (*profile)->far_field = parent->far_field;
        PetscCall(
            sampler_transfer(&parent->space, parent->state, &(*profile)->space, (*profile)->state));
        PetscCall(fem_profile_destroy(&parent));
    }
    return 0;
}

PetscErrorCode start_solve(Profile **profile, const FarField *far_field, const FemOptions *options,
                           double smooth) {
    const bool adapts = fem_profile_adapts(options);
    bool near = false;
    (*profile)->far_field = *far_field;
    for (bool refined = true; refined;) {
        bool *marks = NULL;
        double roughness = 0;
        PetscCall(sample(*profile, options->start));
        PetscCall(space_roughness(&(*profile)->space, (*profile)->state, NULL, &roughness, NULL));
        if (roughness <= smooth || !adapts) {
            PetscCall(settle(*profile, &near));
            smooth = roughness / 2;
        }
        refined = adapts && !near;
        if (refined) {
            PetscCall(fem_profile_mark_rough(*profile, smooth, &roughness, &marks));
            PetscCall(replace_by_finer(profile, marks, &refined));
            PetscCall(PetscFree(marks));
        }
    }
    return near ? 0 : report_loss(profile, options);
}

PetscErrorCode start_refine(Profile **profile, bool *marks, const FemOptions *options,
                            bool *refined) {
    bool near = true;
    PetscCall(replace_by_finer(profile, marks, refined));
    if (*refined && far_field_equal(&(*profile)->far_field, options->start->far_field)) {
        const FarField far_field = (*profile)->far_field;
        return start_solve(profile, &far_field, options, INFINITY);
    }
    if (*refined) {
        PetscCall(settle(*profile, &near));
    }
    return near ? 0 : report_loss(profile, options);
}
