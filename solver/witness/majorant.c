#include "solver/witness/majorant.h"

#include "common/progress.h"
#include "solver/witness/grid.h"
#include "solver/witness/series.h"
#include "solver/witness/symmetric.h"
#include "solver/witness/table.h"

#include <math.h>

enum { CELLS_PER_TERM = 3, MOST_SWEEPS = 60 };

/* The sweeps aim at S + (eta1 - SLACK) I + Q >= 0, and stop when they miss by less than SLACK. */
static const double SLACK = 0.01;

/* Replaces the values of Q by the negative part of S + level I + Q, and returns its norm. */
static double take_deficit(Array *values, const Array *strain, double level, bool swirl) {
    size_t points = values->rows * values->columns;
    double deficit = 0;
#pragma omp parallel for reduction(max : deficit)
    for (size_t point = 0; point < points; point++) {
        Symmetric sum = symmetric_load(strain, point, level);
        Symmetric part;
        for (size_t entry = 0; entry < ENTRY_COUNT; entry++) {
            sum.entry[entry] += values->values[entry * points + point];
        }
        deficit = fmax(deficit, symmetric_negative_part(&part, &sum, swirl));
        for (size_t entry = 0; entry < ENTRY_COUNT; entry++) {
            values->values[entry * points + point] = part.entry[entry];
        }
    }
    return deficit;
}

/* Smoothing flattens a deficit that is narrower than the kernel, and later deficits are narrower,
 * so each sweep adds a larger multiple than the last. */
static void sweep(Draft *certificate, Series *series, Array *values, const Array *strain) {
    for (int count = 0; count < MOST_SWEEPS; count++) {
        series_evaluate(values, series, &certificate->majorant);
        double deficit =
            take_deficit(values, strain, certificate->eta1 - SLACK, certificate->swirl);
        if (deficit < 0.9 * SLACK) {
            break;
        }
        series_add_smoothed(&certificate->majorant, series, values, 1 + 0.25 * count);
    }
}

static bool fit_series(Draft *certificate, Error *error) {
    const Array *majorant = &certificate->majorant;
    Grid grid;
    Series series = {0};
    Array strain = {0};
    Array values = {0};
    bool ok = grid_create_uniform(&grid, GRID_MIDPOINTS, certificate->edge, 1,
                                  CELLS_PER_TERM * majorant->columns,
                                  CELLS_PER_TERM * majorant->rows, error) &&
              grid_sample_strain(&strain, &grid, certificate, error) &&
              table_create(&values, ENTRY_COUNT, strain.rows, strain.columns, error) &&
              series_create(&series, majorant, certificate->edge, certificate->swirl, &grid.points,
                            error);
    if (ok) {
        sweep(certificate, &series, &values, &strain);
    }
    series_destroy(&series);
    array_destroy(&values);
    array_destroy(&strain);
    grid_destroy(&grid);
    return ok;
}

/* Adds to Q the least multiple of the identity that gives both inequalities their margin. */
static void lift(Draft *certificate, Margins *margins) {
    double shift = MAJORANT_MARGIN - fmin(0, fmin(margins->inside, margins->majorant));
    size_t components = certificate->swirl ? 3 : 2;
    for (size_t component = 0; component < components; component++) {
        *table_row(&certificate->majorant, symmetric_entry(component, component), 0) += shift;
    }
    margins->inside += shift;
    margins->majorant += shift;
    margins->supremum += shift;
}

bool majorant_build(Draft *certificate, Margins *margins, double eta1, Error *error) {
    size_t rows = 0;
    size_t columns = 0;
    certificate->eta1 = eta1;
    if (!survey_edge(&certificate->edge, certificate, eta1 - SLACK, error) ||
        !survey_shape(&rows, &columns, certificate, error) ||
        !table_create(&certificate->majorant, ENTRY_COUNT, rows, columns, error) ||
        !fit_series(certificate, error) || !survey_margins(margins, certificate, error)) {
        return false;
    }
    if (!(margins->outside >= MAJORANT_MARGIN)) {
        return error_set(error,
                         "the strain reaches %.4f between grid points outside the ball: the "
                         "profile is not resolved, so ask for a smaller residual",
                         eta1 - margins->outside);
    }
    lift(certificate, margins);
    progress_note("witness: ball of radius %.2f, Q of %zu x %zu terms and at most %.3f",
                  grid_radius(certificate->kappa, certificate->edge), columns, rows,
                  margins->supremum);
    return true;
}
