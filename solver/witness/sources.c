#include "solver/witness/sources.h"

#include "solver/witness/series.h"
#include "solver/witness/symmetric.h"
#include "solver/witness/table.h"

/* Sums one component's radial factors over each degree: rank x degrees x radial. */
static void sum_degrees(Array *sums, const Ball *ball, const Array *directions, const Array *radial,
                        size_t component) {
    for (size_t first = 0; first < ball->count; first += ball_run(ball, first)) {
        Factor weights = {directions->values + first, directions->columns, false};
        table_multiply(table_row(sums, 0, ball_degree(ball, first)), sums->rows * sums->columns,
                       directions->rows, sums->columns, ball_run(ball, first), weights,
                       table_plain(radial, component, first), 0);
    }
}

bool sources_evaluate_directions(double *values, const Ball *ball, const Array *directions,
                                 const SpectralGrid *grid, Error *error) {
    size_t degrees = ball->top_degree + 1;
    size_t points = grid->radial * grid->angular;
    Array radial = {0};
    Array angular = {0};
    Array sums = {0};
    bool ok = ball_radial_factors(&radial, ball, grid, error) &&
              ball_angular_factors(&angular, ball, grid, error) &&
              table_create(&sums, directions->rows, degrees, grid->radial, error);
    for (size_t component = 0; ok && component < 3; component++) {
        sum_degrees(&sums, ball, directions, &radial, component);
        for (size_t j = 0; j < directions->rows; j++) {
            table_multiply(values + (3 * j + component) * points, grid->angular, grid->radial,
                           grid->angular, degrees, table_transposed(&sums, j, 0),
                           table_plain(&angular, component, 0), 0);
        }
    }
    array_destroy(&radial);
    array_destroy(&angular);
    array_destroy(&sums);
    return ok;
}

/* Multiplies one vector field by Q, in place. */
static void apply_majorant(double *field, const Array *majorant) {
    size_t points = majorant->rows * majorant->columns;
    const double *entries[3][3];
    for (size_t row = 0; row < 3; row++) {
        for (size_t column = 0; column < 3; column++) {
            entries[row][column] = table_row(majorant, symmetric_entry(row, column), 0);
        }
    }
    for (size_t point = 0; point < points; point++) {
        double vector[3] = {field[point], field[points + point], field[2 * points + point]};
        for (size_t row = 0; row < 3; row++) {
            field[row * points + point] = entries[row][0][point] * vector[0] +
                                          entries[row][1][point] * vector[1] +
                                          entries[row][2][point] * vector[2];
        }
    }
}

bool sources_sample(void *context, double kappa, const SpectralGrid *grid, double *values,
                    Error *error) {
    const Sources *sources = context;
    if (kappa != sources->ball->kappa) {
        return error_set(error, "the sources have kappa = %g, not %g", sources->ball->kappa, kappa);
    }
    Array majorant = {0};
    bool ok =
        sources_evaluate_directions(values, sources->ball, sources->directions, grid, error) &&
        series_sample_majorant(&majorant, sources->certificate, grid, error);
    for (size_t j = 0; ok && j < sources->directions->rows; j++) {
        apply_majorant(values + 3 * j * grid->radial * grid->angular, &majorant);
    }
    array_destroy(&majorant);
    return ok;
}
