#include "solver/fem/fem.h"

#include "solver/fem/profile.h"
#include "solver/fem/track.h"

struct FemSolution {
    FemSummary summary;
    bool has_parity;
    Sampler *samplers[2]; /* by field */
};

static const FemOptions DEFAULTS = {0};

PetscErrorCode fem_solve(MPI_Comm communicator, const FarField *far_field,
                         const FemOptions *options, FemSolution **solution) {
    FemTrack *track = NULL;
    FemSummary summary;
    *solution = NULL;
    PetscCall(fem_track_create(communicator, far_field, options != NULL ? options : &DEFAULTS,
                               &track, &summary));
    PetscCall(PetscNew(solution));
    (*solution)->summary = summary;
    (*solution)->has_parity = far_field_is_even(far_field);
    for (FemField field = FEM_PROFILE; field <= FEM_EIGENFUNCTION; field++) {
        PetscCall(fem_track_sample(track, field, &(*solution)->samplers[field]));
    }
    return fem_track_destroy(&track);
}

PetscErrorCode fem_spectrum(MPI_Comm communicator, const FarField *far_field,
                            const FemOptions *options, FemSummary *summary) {
    FemTrack *track = NULL;
    PetscCall(fem_track_create(communicator, far_field, options != NULL ? options : &DEFAULTS,
                               &track, summary));
    return fem_track_destroy(&track);
}

PetscErrorCode fem_solve_profile(MPI_Comm communicator, const FarField *far_field,
                                 const FemOptions *options, FemSolution **solution) {
    Profile *profile = NULL;
    *solution = NULL;
    PetscCall(fem_profile_solve(communicator, far_field, options != NULL ? options : &DEFAULTS,
                                &profile));
    PetscCall(PetscNew(solution));
    (*solution)->has_parity = far_field_is_even(far_field);
    PetscCall(sampler_create(&profile->space, profile->state, &(*solution)->samplers[FEM_PROFILE]));
    return fem_profile_destroy(&profile);
}

const FemSummary *fem_solution_summary(const FemSolution *solution) {
    return &solution->summary;
}

PetscErrorCode fem_solution_evaluate(const FemSolution *solution, FemField field, size_t count,
                                     const double *r, const double *theta, double *u_r,
                                     double *u_theta, double *u_phi) {
    const Sampler *sampler = solution->samplers[field];
    const double parity_sign = field == FEM_PROFILE ? 1 : -1;
    PetscCheck(sampler != NULL, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONGSTATE,
               "there is no eigenfunction: no odd eigenvalue below 1/4 was found");
    for (size_t point = 0; point < count; point++) {
        PetscCheck(r[point] >= 0 && theta[point] >= 0 && theta[point] <= M_PI, PETSC_COMM_SELF,
                   PETSC_ERR_ARG_OUTOFRANGE, "r = %g, theta = %g is not a point of space", r[point],
                   theta[point]);
        const bool below = solution->has_parity && theta[point] > M_PI_2;
        const double angle = below ? M_PI - theta[point] : theta[point];
        const double sign = below ? parity_sign : 1;
        double velocity[3];
        sampler_velocity(velocity, sampler, r[point], angle);
        const double outward = velocity[COMPONENT_RHO];
        const double upward = velocity[COMPONENT_Z];
        u_r[point] = sign * (outward * sin(angle) + upward * cos(angle));
        u_theta[point] = (below ? -sign : sign) * (outward * cos(angle) - upward * sin(angle));
        u_phi[point] = sign * velocity[COMPONENT_PHI];
    }
    return 0;
}

PetscErrorCode fem_solution_destroy(FemSolution **solution) {
    if (*solution != NULL) {
        PetscCall(sampler_destroy(&(*solution)->samplers[FEM_PROFILE]));
        PetscCall(sampler_destroy(&(*solution)->samplers[FEM_EIGENFUNCTION]));
    }
    return PetscFree(*solution);
}
