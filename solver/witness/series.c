#include "solver/witness/series.h"

#include "solver/witness/table.h"

#include <math.h>

static bool is_used(const Series *series, Entry entry) {
    return series->swirl || entry == ENTRY_R_R || entry == ENTRY_THETA_THETA ||
           entry == ENTRY_R_THETA;
}

static size_t frequency(Entry entry, size_t row) {
    return 2 * row + (entry == ENTRY_R_PHI || entry == ENTRY_THETA_PHI ? 1 : 0);
}

bool series_create(Series *series, const Array *coefficients, double edge, bool swirl,
                   const SpectralGrid *grid, Error *error) {
    size_t rows = coefficients->rows;
    size_t columns = coefficients->columns;
    *series = (Series){.swirl = swirl};
    if (!table_create(&series->radial, 1, columns, grid->radial, error) ||
        !table_create(&series->angular, ENTRY_COUNT, rows, grid->angular, error) ||
        !table_create(&series->middle, 1, rows, grid->radial, error) ||
        !table_create(&series->term, 1, rows, columns, error)) {
        series_destroy(series);
        return false;
    }
    for (size_t i = 0; i < grid->radial; i++) {
        double alpha = acos(fmax(-1, fmin(1, (2 * grid->t[i] - 1 - edge) / (1 - edge))));
        for (size_t n = 0; n < columns; n++) {
            table_row(&series->radial, 0, n)[i] = cos((double)n * alpha);
        }
    }
    for (Entry entry = 0; entry < ENTRY_COUNT; entry++) {
        bool sine = entry == ENTRY_R_THETA || entry == ENTRY_R_PHI;
        for (size_t k = 0; k < rows; k++) {
            for (size_t j = 0; j < grid->angular; j++) {
                double angle = (double)frequency(entry, k) * grid->theta[j];
                table_row(&series->angular, entry, k)[j] = sine ? sin(angle) : cos(angle);
            }
        }
    }
    return true;
}

void series_evaluate(Array *values, Series *series, const Array *coefficients) {
    size_t radial = values->rows;
    size_t angular = values->columns;
    for (Entry entry = 0; entry < ENTRY_COUNT; entry++) {
        if (!is_used(series, entry)) {
            continue;
        }
        table_multiply(series->middle.values, radial, coefficients->rows, radial,
                       coefficients->columns, table_plain(coefficients, entry, 0),
                       table_plain(&series->radial, 0, 0), 0);
        table_multiply(table_row(values, entry, 0), angular, radial, angular, coefficients->rows,
                       table_transposed(&series->middle, 0, 0),
                       table_plain(&series->angular, entry, 0), 0);
    }
}

/* The multiplier of Jackson's kernel with frequencies below `limit`, times the weight of one of
 * `cells` samples in a discrete cosine or sine transform. */
static double jackson_weight(size_t index, size_t limit, size_t cells) {
    double period = (double)limit + 1;
    double angle = M_PI * (double)index / period;
    double multiplier =
        ((period - (double)index) * cos(angle) + sin(angle) / tan(M_PI / period)) / period;
    return multiplier * (index == 0 ? 1 : 2) / (double)cells;
}

void series_add_smoothed(Array *coefficients, Series *series, const Array *values, double gain) {
    size_t rows = coefficients->rows;
    size_t columns = coefficients->columns;
    size_t radial = values->rows;
    size_t angular = values->columns;
    for (Entry entry = 0; entry < ENTRY_COUNT; entry++) {
        if (!is_used(series, entry)) {
            continue;
        }
        table_multiply(series->middle.values, radial, rows, radial, angular,
                       table_plain(&series->angular, entry, 0), table_transposed(values, entry, 0),
                       0);
        table_multiply(series->term.values, columns, rows, columns, radial,
                       table_plain(&series->middle, 0, 0), table_transposed(&series->radial, 0, 0),
                       0);
        for (size_t n = 0; n < columns; n++) {
            double weight = gain * jackson_weight(n, columns, radial);
            for (size_t k = 0; k < rows; k++) {
                table_row(&series->term, 0, k)[n] *= weight;
            }
        }
        for (size_t k = 0; k < rows; k++) {
            double weight = jackson_weight(frequency(entry, k), 2 * rows, angular);
            for (size_t n = 0; n < columns; n++) {
                table_row(coefficients, entry, k)[n] += weight * table_row(&series->term, 0, k)[n];
            }
        }
    }
}

bool series_sample_majorant(Array *values, const Draft *certificate, const SpectralGrid *grid,
                            Error *error) {
    Series series;
    if (!table_create(values, ENTRY_COUNT, grid->radial, grid->angular, error) ||
        !series_create(&series, &certificate->majorant, certificate->edge, certificate->swirl, grid,
                       error)) {
        return false;
    }
    series_evaluate(values, &series, &certificate->majorant);
    series_destroy(&series);
    return true;
}

void series_destroy(Series *series) {
    array_destroy(&series->radial);
    array_destroy(&series->angular);
    array_destroy(&series->middle);
    array_destroy(&series->term);
}
