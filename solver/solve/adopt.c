#include "solver/solve/adopt.h"

#include "solver/solve/ladder.h"
#include "solver/solve/newton.h"

/* A smaller residual is rounding, and says nothing of the resolution. */
static const double LEAST_RESIDUAL = 1e-12;

PetscErrorCode solve_profile_copy(SpectralField **copy, const SpectralField *profile, bool swirl) {
    SpectralSpace space = profile->basis.space;
    Blocks blocks = {0};
    space.symmetry.swirl |= swirl;
    PetscCall(spectral_field_to_blocks(&blocks, profile));
    PetscCall(
        spectral_field_from_blocks(copy, &blocks, space.kappa, space.symmetry, profile->far_field));
    blocks_destroy(&blocks);
    return 0;
}

PetscErrorCode solve_profile_coarsen(SpectralField *profile, double residual, double wanted) {
    SpectralSpace space = profile->basis.space;
    space.resolution = ladder_interpolate(space.resolution, fmax(residual, LEAST_RESIDUAL), wanted);
    field_admit_far_field(&space, profile->far_field);
    return field_resize(profile, space.resolution);
}

PetscErrorCode solve_profile_settle(SpectralField *profile, double tolerance, double *change,
                                    bool *converged) {
    Newton newton = {.tolerance = tolerance};
    Preconditioner preconditioner = {0};
    SpectralField *before = NULL;
    PetscCall(field_copy(&before, profile, profile->basis.space));
    PetscCall(newton_solve(profile, &newton, &preconditioner));
    PetscCall(preconditioner_reset(&preconditioner));
    *converged = !newton.failure;
    PetscCall(solve_profile_distance(change, before, profile));
    return spectral_field_destroy(&before);
}

static PetscErrorCode whole_norm(double *norm, const SpectralField *field) {
    double even = 0;
    double odd = 0;
    PetscCall(spectral_field_norm(&even, field, PARITY_EVEN));
    PetscCall(spectral_field_norm(&odd, field, PARITY_ODD));
    *norm = hypot(even, odd);
    return 0;
}

PetscErrorCode solve_profile_distance(double *distance, const SpectralField *first,
                                      const SpectralField *second) {
    SpectralField *difference = NULL;
    double size = 0;
    PetscCall(field_copy(&difference, first, second->basis.space));
    basis_add(&second->basis, difference->coefficients, -1, second->coefficients);
    PetscCall(whole_norm(distance, difference));
    PetscCall(whole_norm(&size, second));
    *distance /= fmax(size, 1);
    return spectral_field_destroy(&difference);
}

void solve_profile_own(SpectralField *profile, const FarField *far_field) {
    *profile->far_field = *far_field;
    spectral_field_set_scalar(profile, 0, 1);
}

static void negate(Array *array) {
    for (size_t index = 0; index < array_size(array); index++) {
        array->values[index] = -array->values[index];
    }
}

PetscErrorCode solve_profile_mirror(SpectralField **profile) {
    SpectralField *old = *profile;
    const SpectralSpace *space = spectral_field_space(old);
    Blocks blocks = {0};
    PetscCall(spectral_field_to_blocks(&blocks, old));
    Fields *odd = &blocks.block[PARITY_ODD][REAL_PART];
    negate(&odd->poloidal);
    negate(&odd->toroidal);
    negate(&odd->pressure);
    negate(&odd->axial);
    PetscCall(spectral_field_from_blocks(profile, &blocks, space->kappa, space->symmetry,
                                         old->far_field));
    blocks_destroy(&blocks);
    return spectral_field_destroy(&old);
}
