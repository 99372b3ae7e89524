#include "solver/fem/track.h"

#include "solver/fem/linear.h"
#include "solver/fem/modes.h"

/* Rougher profiles have given eigenvalues that are wrong in the second digit. */
static const double RESOLVED_ROUGHNESS = 0.015;

/* A real part decides nothing when it is nearer to zero than this multiple of the roughness. */
static const double ERROR_PER_ROUGHNESS = 1;

struct FemTrack {
    Profile *profile;
    Modes *modes;
};

PetscErrorCode fem_track_check_mesh(const FemOptions *options) {
    Mesh mesh;
    PetscCall(mesh_read(options->mesh != NULL ? options->mesh : "fine", 0, &mesh));
    return mesh_destroy(&mesh);
}

static void judge(FemSummary *summary, bool even_modes) {
    const FemSpectrum *even = &summary->spectrum[FEM_EVEN];
    const FemSpectrum *odd = &summary->spectrum[FEM_ODD];
    const double lowest = even->count > 0 ? fmin(even->real[0], summary->lambda) : summary->lambda;
    const double error = ERROR_PER_ROUGHNESS * summary->roughness;
    const char *doubt = NULL;
    if (!summary->resolved) {
        doubt = "the mesh hardly resolves this profile: try a finer --mesh";
    } else if (even->rejected + odd->rejected > 0) {
        doubt = "some modes were rejected as artefacts of the mesh: try a finer --mesh";
    } else if (fabs(lowest) <= error) {
        doubt = "the lowest real part is too near zero for this mesh to tell its sign";
    } else if (lowest > 0 && !even_modes) {
        doubt = "the even modes were not examined";
    }
    (void)snprintf(summary->doubt, sizeof summary->doubt, "%s", doubt != NULL ? doubt : "");
    (void)snprintf(summary->examined, sizeof summary->examined,
                   "only axisymmetric%s modes, with |Im lambda| up to 1.9",
                   even_modes ? "" : " odd");
    summary->stability = lowest < -error ? FEM_UNSTABLE
                         : doubt == NULL ? FEM_STABLE
                                         : FEM_UNRESOLVED;
}

/* The odd sector comes last, so that the solver is left with the eigenvector of lambda. */
static PetscErrorCode examine(FemTrack *track, const FemOptions *options, FemSummary *summary) {
    Space *space = &track->profile->space;
    const Geometry *geometry = &space->geometry;
    const FemSpectrum *odd = &summary->spectrum[FEM_ODD];
    *summary = (FemSummary){
        .scale = geometry->scale,
        .radius =
            geometry->domain == FEM_BALL ? geometry->scale * tan(geometry->outer_angle) : INFINITY,
        .cells = space->mesh.cell_count,
        .unknowns = space->mesh.unknowns,
    };
    PetscCall(space_roughness(space, track->profile->state, NULL, &summary->roughness));
    summary->resolved = summary->roughness < RESOLVED_ROUGHNESS;
    for (FemParity parity = options->even_modes ? FEM_EVEN : FEM_ODD; parity <= FEM_ODD; parity++) {
        PetscCall(modes_solve(track->modes, &(Sector){parity}, &summary->spectrum[parity]));
    }
    summary->lambda = odd->count > 0 ? odd->real[0] : FEM_CONTINUUM_EDGE;
    judge(summary, options->even_modes);
    return 0;
}

PetscErrorCode fem_track_create(MPI_Comm communicator, const FarField *far_field,
                                const FemOptions *options, FemTrack **track, FemSummary *summary) {
    Profile *profile = NULL;
    PetscCall(modes_check_options());
    PetscCall(fem_profile_solve(communicator, far_field, options, &profile));
    PetscCall(PetscNew(track));
    (*track)->profile = profile;
    PetscCall(modes_create(profile, &(*track)->modes));
    PetscCall(examine(*track, options, summary));
    return 0;
}

PetscErrorCode fem_track_destroy(FemTrack **track) {
    if (*track != NULL) {
        PetscCall(modes_destroy(&(*track)->modes));
        PetscCall(fem_profile_destroy(&(*track)->profile));
    }
    return PetscFree(*track);
}

PetscErrorCode fem_track_move(FemTrack *track, const FarField *far_field, const FemOptions *options,
                              FemSummary *summary) {
    double reached = 0;
    *summary = (FemSummary){.lambda = INFINITY};
    PetscCall(fem_profile_continue(track->profile, far_field, options, &reached));
    if (reached == 1) {
        PetscCall(examine(track, options, summary));
    }
    return 0;
}

static void upward_velocity(double velocity[3], const double position[2], const void *context) {
    (void)context;
    velocity[COMPONENT_Z] = pow(1 - position[0], 4);
}

PetscErrorCode fem_track_sample(FemTrack *track, FemField field, Sampler **sampler) {
    Space *space = &track->profile->space;
    Vec pair[2] = {modes_vector(track->modes)[0], NULL};
    double gram[4] = {0};
    if (field == FEM_EIGENFUNCTION) { /* give it unit norm, and a mean that points upward */
        PetscCall(VecDuplicate(pair[0], &pair[1]));
        PetscCall(space_interpolate(space, upward_velocity, NULL, INSERT_VALUES, pair[1]));
        PetscCall(space_gram(space, &(Form){.mass = 1}, 2, pair, gram));
        PetscCall(VecAXPBY(pair[1], copysign(1 / sqrt(gram[0]), gram[1]), 0, pair[0]));
    }
    PetscCall(
        sampler_create(space, field == FEM_PROFILE ? track->profile->state : pair[1], sampler));
    return VecDestroy(&pair[1]);
}

/* With J the Jacobian and b_l the boundary data of degree l, the profile moves by J^-1 b_l, and the
 * eigenvalue by the product of that with its sensitivity to the profile. */
PetscErrorCode fem_track_gradient(FemTrack *track, int degrees, double *gradient, double *metric) {
    Profile *profile = track->profile;
    KSP jacobian = NULL;
    Vec *tangents = NULL;
    PetscCall(VecDuplicateVecs(profile->state, degrees + 1, &tangents));
    Vec work = tangents[degrees];
    PetscCall(fem_profile_linearise(profile, &jacobian));
    for (int index = 0; index < degrees; index++) {
        FarField unit = {0};
        unit.coefficient[index + 1] = 1;
        PetscCall(fem_profile_boundary_data(profile, &unit, work));
        PetscCall(linear_solve(jacobian, false, work, tangents[index]));
    }
    PetscCall(modes_sensitivity(track->modes, work));
    PetscCall(VecMDot(work, degrees, tangents, gradient));
    PetscCall(space_gram(&profile->space, &(Form){.damped_mass = 1}, degrees, tangents, metric));
    return VecDestroyVecs(degrees + 1, &tangents);
}
