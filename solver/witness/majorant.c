/* The ball, and the smooth matrix Q that covers the compressive part of the strain S on it. */
#include "common/limits.h"
#include "common/progress.h"
#include "solver/solve/memory.h"
#include "solver/witness/series.h"
#include "solver/witness/survey.h"
#include "solver/witness/symmetric.h"
#include "solver/witness/witness.h"

enum { LEAST_TERMS = 24 };
enum { FITTING_CELLS = 3, CHECKING_CELLS = 6 }; /* for each term of Q */
enum { MOST_SWEEPS = 60 };

/* The sweeps aim at S + (eta1 - SLACK) I + Q >= 0, and stop when they miss by less than half of
 * SLACK. The other half lets the verifier decide on a coarse grid. */
static const double SLACK = 0.016;

/* One smoothing may change the strain by this share of its size. */
static const double SMOOTHING_ERROR = 0.15;

/* The smallest ball outside which S + (eta1 - SLACK) I >= 0, but of radius at least kappa / 2. */
static PetscErrorCode choose_edge(StoredMajorant *majorant, const SpectralField *profile) {
    const double level = majorant->eta1 - SLACK;
    Survey strain;
    PetscCall(
        survey_strain(&strain, profile, majorant->swirl, survey_shell(profile, 0, 2 / sqrt(5), 1)));
    size_t row = strain.grid.radial - 1;
    while (row > 0 && survey_least_on_radius(&strain, row - 1) + level >= 0) {
        row--;
    }
    majorant->edge = strain.grid.t[row];
    survey_destroy(&strain);
    PetscCheck(majorant->edge >= LIMIT_EDGE_MIN, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "the strain exceeds %g out to the radius %.3g, past the largest ball that a "
               "certificate holds: try a larger --eta1",
               level, spectral_radius_at(spectral_field_space(profile)->kappa, majorant->edge));

    PetscCall(survey_strain(&strain, profile, majorant->swirl,
                            survey_shell(profile, 0, majorant->edge, 2)));
    double least;
    PetscCall(survey_least(&least, &strain, NULL));
    survey_destroy(&strain);
    PetscCheck(majorant->eta1 + least >= WITNESS_MARGIN, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "the strain reaches %.4f between grid points outside the ball: the profile is not "
               "resolved, so try a smaller --residual",
               -least);
    return 0;
}

/* Jackson's kernel with n terms has a width of cells / n cells, so it changes a function by half
 * the square of that, times its second difference between points `step` apart. */
static size_t count_terms(const Survey *strain, size_t step, size_t cells, double tolerance,
                          size_t most) {
    const size_t radial = strain->grid.radial;
    double difference = 0;
    for (size_t table = 0; table < (size_t)strain->sides * ENTRY_COUNT; table++) {
        for (size_t i = 1; i + 1 < radial; i++) {
            const double *row =
                table_row(&strain->side[table / ENTRY_COUNT], table % ENTRY_COUNT, i);
            for (const double *at = row + 1; at + 1 < row + strain->grid.angular; at++) {
                difference = fmax(difference, fabs(*(at - step) - 2 * *at + at[step]));
            }
        }
    }
    const double terms = ceil((double)cells * sqrt(difference / (2 * tolerance)));
    return (size_t)fmin((double)most, fmax(LEAST_TERMS, terms));
}

static PetscErrorCode choose_shape(StoredMajorant *majorant, const SpectralField *profile,
                                   double memory) {
    const Shell shell = survey_shell(profile, majorant->edge, 1, 1);
    Survey strain;
    PetscCall(survey_strain(&strain, profile, majorant->swirl, shell));
    double tolerance = SMOOTHING_ERROR;
    for (size_t row = 0; row < strain.grid.radial; row++) {
        tolerance = fmax(tolerance, -SMOOTHING_ERROR * survey_least_on_radius(&strain, row));
    }
    const size_t rows = count_terms(&strain, 1, shell.angular, tolerance, LIMIT_MAJORANT_ROWS);
    const size_t columns =
        count_terms(&strain, strain.grid.angular, shell.radial, tolerance, LIMIT_MAJORANT_COLUMNS);
    survey_destroy(&strain);
    /* The check holds the strain, the flows that it is formed from, and Q. */
    const size_t points =
        (LEAST_TERMS + rows) * (LEAST_TERMS + columns) * CHECKING_CELLS * CHECKING_CELLS;
    PetscCall(solve_memory_check(memory, 8.0 * (12 + 6 * strain.sides) * (double)points,
                                 "a Q of %zu x %zu terms", columns, rows));
    return table_create(&majorant->entries, ENTRY_COUNT, rows, columns);
}

/* Replaces the values of Q by an N >= 0 with S + level I + Q + N >= 0 on each side, and returns the
 * most that any side lacked. */
static double take_deficit(Array *values, const Survey *strain, double level) {
    const size_t points = values->rows * values->columns;
    double deficit = 0;
#pragma omp parallel for reduction(max : deficit)
    for (size_t point = 0; point < points; point++) {
        const Symmetric cover = symmetric_add((Symmetric){{level, level, level}}, values, point);
        for (size_t entry = 0; entry < ENTRY_COUNT; entry++) {
            values->values[entry * points + point] = 0;
        }
        double lack = 0;
        for (int side = 0; side < strain->sides; side++) {
            Symmetric part;
            const Symmetric sum =
                symmetric_add(symmetric_add(cover, &strain->side[side], point), values, point);
            lack += symmetric_negative_part(&part, &sum);
            for (size_t entry = 0; entry < ENTRY_COUNT; entry++) {
                values->values[entry * points + point] += part.entry[entry];
            }
        }
        deficit = fmax(deficit, lack);
    }
    return deficit;
}

/* Smoothing flattens a deficit that is narrower than the kernel, and later deficits are narrower,
 * so each sweep adds a larger multiple than the last. */
static PetscErrorCode fit_series(StoredMajorant *majorant, const SpectralField *profile) {
    const Shell shell = {majorant->edge, 1, FITTING_CELLS * majorant->entries.columns,
                         FITTING_CELLS * majorant->entries.rows, true};
    Survey strain;
    Series series;
    PetscCall(survey_strain(&strain, profile, majorant->swirl, shell));
    PetscCall(series_create(&series, majorant, &strain.grid));
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        if (take_deficit(&series.values, &strain, majorant->eta1 - SLACK) < SLACK / 2) {
            break;
        }
        series_add_smoothed(&series, 1 + 0.25 * sweep);
    }
    series_destroy(&series);
    survey_destroy(&strain);
    return 0;
}

/* Adds to Q the least multiple of the identity that gives both inequalities their margin. */
static PetscErrorCode lift(WitnessMajorant *majorant, const SpectralField *profile) {
    StoredMajorant *stored = &majorant->stored;
    const Shell shell = {stored->edge, 1, CHECKING_CELLS * (LEAST_TERMS + stored->entries.columns),
                         CHECKING_CELLS * (LEAST_TERMS + stored->entries.rows), false};
    Survey strain;
    Series series;
    PetscCall(survey_strain(&strain, profile, stored->swirl, shell));
    PetscCall(series_create(&series, stored, &strain.grid));
    double least;
    PetscCall(survey_least(&least, &strain, &series.values));
    least += stored->eta1;
    double greatest = 0;
#pragma omp parallel for reduction(min : least) reduction(max : greatest)
    for (size_t point = 0; point < strain.grid.radial * strain.grid.angular; point++) {
        const Symmetric matrix = symmetric_add((Symmetric){{0}}, &series.values, point);
        const Eigenvalues values = symmetric_eigenvalues(&matrix);
        least = fmin(least, values.least);
        greatest = fmax(greatest, values.greatest);
    }
    const double shift = WITNESS_MARGIN - fmin(0, least);
    for (size_t component = 0; component < (stored->swirl ? 3 : 2); component++) {
        *table_row(&stored->entries, symmetric_entry(component, component), 0) += shift;
    }
    majorant->supremum = greatest + shift;
    series_destroy(&series);
    survey_destroy(&strain);
    return 0;
}

PetscErrorCode witness_majorant_build(WitnessMajorant *majorant, const SpectralField *profile,
                                      const WitnessOptions *options, bool swirl) {
    *majorant = (WitnessMajorant){.stored = {.swirl = swirl, .eta1 = options->eta1}};
    StoredMajorant *stored = &majorant->stored;
    PetscCall(choose_edge(stored, profile));
    PetscCall(choose_shape(stored, profile, options->memory));
    PetscCall(fit_series(stored, profile));
    PetscCall(lift(majorant, profile));
    progress_note("witness: ball of radius %.2f, Q of %zu x %zu terms and at most %.3f",
                  spectral_radius_at(spectral_field_space(profile)->kappa, stored->edge),
                  stored->entries.columns, stored->entries.rows, majorant->supremum);
    return 0;
}

PetscErrorCode witness_greatest_speed(double *speed, const SpectralField *field) {
    Survey survey;
    PetscCall(survey_create(&survey, field, SPECTRAL_VELOCITY, survey_shell(field, 0, 1, 1)));
    const size_t points = survey.grid.radial * survey.grid.angular;
    *speed = 0;
    for (int side = 0; side < survey.sides; side++) {
        const Array *velocity = &survey.side[side];
        for (size_t point = 0; point < points; point++) {
            *speed = fmax(*speed,
                          cblas_dnrm2((int)velocity->count, velocity->values + point, (int)points));
        }
    }
    survey_destroy(&survey);
    return 0;
}
