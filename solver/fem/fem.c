#include "solver/fem/fem.h"

#include "common/progress.h"
#include "solver/fem/modes.h"
#include "solver/fem/sampler.h"

struct FemSolution {
    FemSummary summary;
    Sampler *samplers[2]; /* by field */
};

static PetscErrorCode solve_parity(Profile *profile, FemParity parity, FemSolution *solution) {
    FemSpectrum *spectrum = &solution->summary.spectrum[parity];
    Modes *modes = NULL;
    PetscFunctionBeginUser;
    progress_note("finite elements: %s eigenvalues", parity == FEM_ODD ? "odd" : "even");
    PetscCall(modes_create(profile, parity, &modes));
    PetscCall(modes_solve(modes, spectrum));
    if (parity == FEM_ODD && spectrum->count > 0) {
        ModeVector right;
        PetscCall(modes_right_vector(modes, &right));
        PetscCall(
            sampler_create(&profile->space, right.real, &solution->samplers[FEM_EIGENFUNCTION]));
        solution->summary.lambda = spectrum->real[0];
    }
    PetscCall(modes_destroy(&modes));
    PetscFunctionReturn(0);
}

PetscErrorCode fem_solve(MPI_Comm communicator, const FarField *far_field,
                         const FemOptions *options, FemSolution **solution) {
    const FemOptions chosen = options != NULL ? *options : (FemOptions){0};
    Profile *profile = NULL;
    PetscFunctionBeginUser;
    *solution = NULL;
    PetscCall(fem_profile_solve(communicator, far_field, &chosen, &profile));
    PetscCall(PetscNew(solution));
    PetscCall(fem_profile_summary(profile, &(*solution)->summary));
    PetscCall(sampler_create(&profile->space, profile->state, &(*solution)->samplers[FEM_PROFILE]));
    PetscCall(solve_parity(profile, FEM_ODD, *solution));
    if (chosen.even_modes) {
        PetscCall(solve_parity(profile, FEM_EVEN, *solution));
    }
    PetscCall(fem_profile_destroy(&profile));
    PetscFunctionReturn(0);
}

const FemSummary *fem_solution_summary(const FemSolution *solution) {
    return &solution->summary;
}

PetscErrorCode fem_solution_evaluate(const FemSolution *solution, FemField field, size_t count,
                                     const double *r, const double *theta, double *u_r,
                                     double *u_theta, double *u_phi) {
    const Sampler *sampler = solution->samplers[field];
    const double parity_sign = field == FEM_PROFILE ? 1 : -1;
    PetscFunctionBeginUser;
    PetscCheck(sampler != NULL, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONGSTATE,
               "the profile is stable: it has no odd eigenvalue below 1/4. Try a larger far field");
    for (size_t point = 0; point < count; point++) {
        PetscCheck(r[point] >= 0 && theta[point] >= 0 && theta[point] <= M_PI, PETSC_COMM_SELF,
                   PETSC_ERR_ARG_OUTOFRANGE, "r = %g, theta = %g is not a point of space", r[point],
                   theta[point]);
        const bool below = theta[point] > M_PI_2;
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
    PetscFunctionReturn(0);
}

PetscErrorCode fem_solution_destroy(FemSolution **solution) {
    PetscFunctionBeginUser;
    if (*solution != NULL) {
        PetscCall(sampler_destroy(&(*solution)->samplers[FEM_PROFILE]));
        PetscCall(sampler_destroy(&(*solution)->samplers[FEM_EIGENFUNCTION]));
        PetscCall(PetscFree(*solution));
    }
    PetscFunctionReturn(0);
}
