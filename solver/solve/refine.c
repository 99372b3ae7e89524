/* The refinement of profiles and eigenpairs from coarse to fine. */
#include "common/limits.h"
#include "common/progress.h"
#include "solver/solve/ladder.h"
#include "solver/solve/memory.h"
#include "solver/solve/newton.h"

static const SpectralResolution LAST_LEVEL = {LIMIT_FIELD_COLUMNS - 16, 2 * LIMIT_FIELD_ROWS - 16};
static const double GROWTH = 1.7;
static const double RADIAL_POWER = 3; /* fitted to the residuals of the shipped flows */
static const double STALL_ALLOWANCE = 4;
static const double LONG_WAIT = 10; /* seconds */

static void report_level(const SpectralField *field, double residual, double seconds_left) {
    const SpectralResolution resolution = field->basis.space.resolution;
    const double complex lambda = spectral_field_scalar(field, 0);
    char value[64] = "";
    char left[64] = "";
    if (!field->far_field) {
        (void)snprintf(value, sizeof value,
                       cimag(lambda) != 0 ? ", lambda %.12f%+.12fi" : ", lambda %.12f",
                       creal(lambda), cimag(lambda));
    }
    if (seconds_left >= LONG_WAIT) {
        (void)snprintf(left, sizeof left, ", about %.0f:%02.0f left", floor(seconds_left / 60),
                       floor(fmod(seconds_left, 60)));
    }
    progress_note("%s, %d terms to degree %d: residual %.1e%s%s",
                  field->far_field ? "profile" : "eigenpair", resolution.terms, resolution.degree,
                  residual, value, left);
}

PetscErrorCode solve_refine(SpectralField *field, double *residual, const SpectralField *base,
                            const SolveRefinement *refinement) {
    const char *name = base ? "eigenpair" : "profile";
    PetscCheck(refinement->target > 0, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
               "a target residual must be positive");
    Ladder ladder = {.target = refinement->target,
                     .growth = GROWTH,
                     .limit = LAST_LEVEL,
                     .radial_power = RADIAL_POWER};
    Newton newton = {.base = base};
    Preconditioner preconditioner = {0};
    SpectralSpace space = field->basis.space;
    double began = INFINITY;
    for (;;) {
        const bool known = field->pressure;
        ResidualNorms norms;
        PetscCall(residual_of_solution(&norms, field, base));
        *residual = norms.total;
        const bool climbs = !(*residual <= ladder.target) &&
                            ladder_climb(&ladder, &space.resolution, norms, newton.residual);
        if (!known && !refinement->quiet) {
            report_level(field, *residual,
                         climbs ? ladder.work_left * fmax(MPI_Wtime() - began, 0) : 0);
        }
        if (refinement->monitor && (!known || climbs)) {
            PetscCall(refinement->monitor(refinement->context, field, *residual));
        }
        if (!climbs) {
            break;
        }
        const SpectralResolution resolution = space.resolution;
        PetscCall(solve_memory_check(
            refinement->memory, system_bytes(space, 1, preconditioner.effort),
            "the %s of %d terms to degree %d", name, resolution.terms, resolution.degree));
        began = MPI_Wtime();
        newton.tolerance = 0.3 * fmax(ladder.expected, ladder.target);
        PetscCall(field_resize(field, resolution));
        PetscCall(newton_solve(field, &newton, &preconditioner));
        PetscCheck(
            !newton.failure, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
            "Newton's method for the %s stopped at a residual of %.1e (%s), with %d terms to "
            "degree %d; try a slightly different far field",
            name, newton.residual, newton.failure, resolution.terms, resolution.degree);
    }
    PetscCall(preconditioner_reset(&preconditioner));
    PetscCheck(
        *residual <= STALL_ALLOWANCE * ladder.target, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
        "the residual of the %s stalled at %.1e, above its target of %.1e; try a larger target",
        name, *residual, ladder.target);
    return 0;
}
