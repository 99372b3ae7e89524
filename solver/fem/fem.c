#include "solver/fem/fem.h"

#include "common/progress.h"
#include "solver/failure.h"
#include "solver/fem/profile.h"
#include "solver/fem/sampler.h"
#include "solver/fem/track.h"

/* The samplers of the two FemFields are followed by both parts of each kept mode. */
enum { FIRST_KEPT = 2, SAMPLERS = FIRST_KEPT + 2 * FEM_MAX_KEPT };

struct FemSolution {
    FemSummary summary;
    bool has_parity;
    Sampler *samplers[SAMPLERS];
    int kept_count;
    const FemMode *kept[FEM_MAX_KEPT];
};

static const FemOptions DEFAULTS = {0};

/* A doubtful solution is worth keeping even if one of its modes cannot be found again. */
static PetscErrorCode keep_modes(FemSolution *solution, FemTrack *track, int first) {
    const FemSummary *summary = &solution->summary;
    for (int index = first; index < summary->mode_count && index - first < FEM_MAX_KEPT; index++) {
        Sampler **parts = &solution->samplers[FIRST_KEPT + 2 * solution->kept_count];
        const PetscErrorCode code = fem_track_sample_mode(track, index, parts);
        if (code == PETSC_ERR_NOT_CONVERGED) {
            progress_note("mode %d is left out: %s", index + 1, failure_message(code));
            continue;
        }
        PetscCall(code);
        solution->kept[solution->kept_count++] = &summary->modes[index];
    }
    return 0;
}

PetscErrorCode fem_solve(MPI_Comm communicator, const FarField *far_field,
                         const FemOptions *options, FemSolution **solution) {
    FemTrack *track = NULL;
    FemSummary summary;
    *solution = NULL;
    PetscCall(fem_track_create(communicator, far_field, options != NULL ? options : &DEFAULTS,
                               &track, &summary));
    PetscCall(PetscNew(solution));
    (*solution)->summary = summary;
    (*solution)->has_parity = summary.has_parity;
    Sampler **samplers = (*solution)->samplers;
    PetscCall(fem_track_sample(track, FEM_PROFILE, &samplers[FEM_PROFILE]));
    PetscCall(options != NULL && options->keep_from > 0
                  ? keep_modes(*solution, track, options->keep_from - 1)
                  : fem_track_sample(track, FEM_EIGENFUNCTION, &samplers[FEM_EIGENFUNCTION]));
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
    (*solution)->has_parity = sector_has_parity(&profile->sector);
    (*solution)->summary.way = fem_profile_way(profile);
    PetscCall(sampler_create(&profile->space, profile->state, &(*solution)->samplers[FEM_PROFILE]));
    return fem_profile_destroy(&profile);
}

const FemSummary *fem_solution_summary(const FemSolution *solution) {
    return &solution->summary;
}

static PetscErrorCode evaluate(const FemSolution *solution, const Sampler *sampler,
                               double parity_sign, size_t count, const double *r,
                               const double *theta, double *u_r, double *u_theta, double *u_phi) {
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

PetscErrorCode fem_solution_evaluate(const FemSolution *solution, FemField field, size_t count,
                                     const double *r, const double *theta, double *u_r,
                                     double *u_theta, double *u_phi) {
    const Sampler *sampler = solution->samplers[field];
    const double parity_sign = field == FEM_PROFILE ? 1 : -1;
    PetscCheck(sampler != NULL, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONGSTATE,
               "there is no eigenfunction: no odd eigenvalue below 1/4 was found");
    return evaluate(solution, sampler, parity_sign, count, r, theta, u_r, u_theta, u_phi);
}

const FemMode *fem_solution_kept(const FemSolution *solution, int index) {
    return index >= 0 && index < solution->kept_count ? solution->kept[index] : NULL;
}

PetscErrorCode fem_solution_evaluate_kept(const FemSolution *solution, int index, int part,
                                          size_t count, const double *r, const double *theta,
                                          double *u_r, double *u_theta, double *u_phi) {
    const FemMode *mode = fem_solution_kept(solution, index);
    PetscCheck(mode != NULL && (part == 0 || part == 1), PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
               "part %d of eigenfunction %d was not kept", part, index);
    return evaluate(solution, solution->samplers[FIRST_KEPT + 2 * index + part],
                    mode->parity == FEM_ODD ? -1 : 1, count, r, theta, u_r, u_theta, u_phi);
}

PetscErrorCode fem_solution_destroy(FemSolution **solution) {
    for (int index = 0; *solution != NULL && index < SAMPLERS; index++) {
        PetscCall(sampler_destroy(&(*solution)->samplers[index]));
    }
    return PetscFree(*solution);
}
