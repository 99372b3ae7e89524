#include "solver/profile/portrait.h"

#include "common/limits.h"
#include "common/progress.h"
#include "solver/fem/parity.h"
#include "solver/io/fields.h"

static const SpectralResolution FIRST_LEVEL = {96, 64};
static const double CLOSE_ENOUGH = 3e-3;
enum { MOST_LEVELS = 3, PROFILE = -1 };

typedef struct {
    const FemSolution *solution;
    int index; /* of a kept mode, or PROFILE */
    int parts;
} Subject;

static PetscErrorCode sample(void *context, double kappa, const SpectralGrid *grid,
                             double *values) {
    const Subject *subject = context;
    const size_t count = grid->angular;
    const size_t points = grid->radial * count;
    double *radii = NULL;
    PetscCall(PetscMalloc1(count, &radii));
    for (size_t line = 0; line < subject->parts * grid->radial; line++) {
        const int part = (int)(line / grid->radial);
        const size_t i = line % grid->radial;
        double *row = values + 3 * points * part + i * count;
        for (size_t j = 0; j < count; j++) {
            radii[j] = kappa * tan(acos(grid->t[i]));
        }
        PetscCall(subject->index == PROFILE
                      ? fem_solution_evaluate(subject->solution, FEM_PROFILE, count, radii,
                                              grid->theta, row, row + points, row + 2 * points)
                      : fem_solution_evaluate_kept(subject->solution, subject->index, part, count,
                                                   radii, grid->theta, row, row + points,
                                                   row + 2 * points));
    }
    return PetscFree(radii);
}

PetscErrorCode profile_sample(void *solution, double kappa, const SpectralGrid *grid,
                              double *values) {
    return sample(&(Subject){solution, PROFILE, 1}, kappa, grid, values);
}

/* Doubles the resolution while that helps. What remains is the elements' divergence and kinks. */
static PetscErrorCode project(SpectralField **field, Subject subject, SpectralSpace space,
                              const FarField *far_field) {
    double misfit = INFINITY;
    for (int level = 0; level < MOST_LEVELS; level++) {
        const double before = misfit;
        PetscCall(spectral_field_destroy(field));
        PetscCall(spectral_field_project(field, &misfit, space, far_field, sample, &subject));
        if (misfit < CLOSE_ENOUGH || misfit > 0.8 * before) {
            break;
        }
        space.resolution.terms *= 2;
        space.resolution.degree *= 2;
    }
    progress_note("saving %s, within %.1e of its largest value",
                  far_field ? "the profile" : "a mode", misfit);
    return 0;
}

PetscErrorCode profile_portrait_write(const char *path, const FemSolution *solution,
                                      const FarField *far_field, const char *command) {
    const FemSummary *summary = fem_solution_summary(solution);
    const bool swirl = far_field_has_swirl(far_field);
    SpectralSpace space = {fmin(fmax(summary->scale, LIMIT_KAPPA_MIN), LIMIT_KAPPA_MAX),
                           {0, {true, !summary->has_parity}, swirl},
                           1,
                           FIRST_LEVEL};
    SpectralField *profile = NULL;
    SpectralField *modes[FEM_MAX_KEPT] = {0};
    int count = 0;
    space.resolution.degree =
        PetscMax(FIRST_LEVEL.degree, 2 * ((far_field_degree(far_field) + 1) / 2));
    PetscCall(project(&profile, (Subject){solution, PROFILE, 1}, space, far_field));
    for (const FemMode *mode = NULL; (mode = fem_solution_kept(solution, count)); count++) {
        space.symmetry = fem_mode_sector(mode);
        space.symmetry.swirl = true;
        space.parts = mode->imaginary != 0 || (swirl && mode->m > 0) ? 2 : 1;
        space.resolution.degree = FIRST_LEVEL.degree + 2 * (mode->m / 2);
        PetscCall(project(&modes[count], (Subject){solution, count, space.parts}, space, NULL));
        spectral_field_set_scalar(modes[count], 0, mode->real + mode->imaginary * I);
        PetscCall(spectral_field_normalise(modes[count], false));
    }
    const PetscErrorCode code = io_fields_write(path, profile, count, modes, command);
    for (int k = 0; k < count; k++) {
        PetscCall(spectral_field_destroy(&modes[k]));
    }
    PetscCall(spectral_field_destroy(&profile));
    PetscCall(code);
    progress_note("wrote %s, with %d of the %d modes", path, count, summary->mode_count);
    return 0;
}
