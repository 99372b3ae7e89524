/* A first, coarse profile. */
#include "common/limits.h"
#include "common/progress.h"
#include "solver/solve/branch.h"
#include "solver/solve/newton.h"

static const double DEFAULT_KAPPA = 18;
static const SpectralResolution FIRST_LEVEL = {96, 64};
static const double FIRST_TOLERANCE = 1e-3;
enum { MOST_ENLARGEMENTS = 2 };

/* Follows the profile from rest. A fold or a stall may be the resolution's, which is then raised.
 */
static PetscErrorCode continue_from_rest(SpectralField **profile) {
    PetscCall(PetscArrayzero((*profile)->coefficients, (*profile)->basis.size));
    for (int enlargements = 0;; enlargements++) {
        bool reached = false;
        PetscCall(
            solve_branch_follow(profile, &reached, NULL, 1, enlargements == MOST_ENLARGEMENTS));
        if (reached) {
            return 0;
        }
        PetscCheck(enlargements < MOST_ENLARGEMENTS, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
                   "the profile cannot be followed past %.3g times this far field: the flow is too "
                   "fine; try a smaller far field",
                   creal(spectral_field_scalar(*profile, 0)));
        const SpectralResolution present = (*profile)->basis.space.resolution;
        PetscCall(field_resize(
            *profile, (SpectralResolution){3 * present.terms / 2, 2 * (3 * present.degree / 4)}));
    }
}

PetscErrorCode solve_profile_start(SpectralField **profile, const FarField *far_field, double kappa,
                                   bool swirl, SpectralSampler guess, void *context) {
    SpectralSpace space = {
        kappa == 0 ? DEFAULT_KAPPA : kappa, {0, {true, false}, swirl}, 1, FIRST_LEVEL};
    PetscCheck(space.kappa >= LIMIT_KAPPA_MIN && space.kappa <= LIMIT_KAPPA_MAX, PETSC_COMM_SELF,
               PETSC_ERR_USER_INPUT, "kappa is %g, but must lie between %g and %g", kappa,
               LIMIT_KAPPA_MIN, LIMIT_KAPPA_MAX);
    for (int l = 1; l <= FAR_FIELD_MAX_DEGREE; l++) {
        PetscCheck(isfinite(far_field->coefficient[l] + far_field->odd[l]), PETSC_COMM_SELF,
                   PETSC_ERR_USER_INPUT, "the far field's coefficient of degree %d is not finite",
                   l);
    }
    field_admit_far_field(&space, far_field);
    space.resolution = FIRST_LEVEL;
    PetscCall(guess ? spectral_field_project(profile, NULL, space, far_field, guess, context)
                    : field_create(profile, basis_of(space, false), 1, far_field));
    if (guess) {
        Newton newton = {.tolerance = FIRST_TOLERANCE};
        Preconditioner preconditioner = {0};
        PetscCall(newton_solve(*profile, &newton, &preconditioner));
        PetscCall(preconditioner_reset(&preconditioner));
        if (!newton.failure) {
            return 0;
        }
        progress_note("Newton's method failed from the given start; continuing from rest");
    }
    return continue_from_rest(profile);
}
