#include "solver/witness/series.h"

static bool is_used(const Series *series, Entry entry) {
    return series->majorant->swirl || entry == ENTRY_R_R || entry == ENTRY_THETA_THETA ||
           entry == ENTRY_R_THETA;
}

static size_t frequency(Entry entry, size_t row) {
    return 2 * row + (entry == ENTRY_R_PHI || entry == ENTRY_THETA_PHI ? 1 : 0);
}

static void evaluate(Series *series, Entry entry) {
    const Array *coefficients = &series->majorant->entries;
    const size_t radial = series->values.rows;
    const size_t angular = series->values.columns;
    table_multiply(series->middle.values, radial, coefficients->rows, radial, coefficients->columns,
                   table_plain(coefficients, entry, 0), table_plain(&series->radial, 0, 0), 0);
    table_multiply(table_row(&series->values, entry, 0), angular, radial, angular,
                   coefficients->rows, table_transposed(&series->middle, 0, 0),
                   table_plain(&series->angular, entry, 0), 0);
}

PetscErrorCode series_create(Series *series, const StoredMajorant *majorant,
                             const SpectralGrid *grid) {
    const size_t rows = majorant->entries.rows;
    const size_t columns = majorant->entries.columns;
    const double edge = majorant->edge;
    *series = (Series){.majorant = majorant};
    PetscCall(table_create(&series->radial, 1, columns, grid->radial));
    PetscCall(table_create(&series->angular, ENTRY_COUNT, rows, grid->angular));
    PetscCall(table_create(&series->middle, 1, rows, grid->radial));
    PetscCall(table_create(&series->term, 1, rows, columns));
    PetscCall(table_create(&series->values, ENTRY_COUNT, grid->radial, grid->angular));
    for (size_t i = 0; i < grid->radial; i++) {
        const double alpha = acos(fmax(-1, fmin(1, (2 * grid->t[i] - 1 - edge) / (1 - edge))));
        for (size_t n = 0; n < columns; n++) {
            table_row(&series->radial, 0, n)[i] = cos((double)n * alpha);
        }
    }
    for (Entry entry = 0; entry < ENTRY_COUNT; entry++) {
        if (!is_used(series, entry)) {
            continue;
        }
        const bool sine = entry == ENTRY_R_THETA || entry == ENTRY_R_PHI;
        for (size_t k = 0; k < rows; k++) {
            for (size_t j = 0; j < grid->angular; j++) {
                const double angle = (double)frequency(entry, k) * grid->theta[j];
                table_row(&series->angular, entry, k)[j] = sine ? sin(angle) : cos(angle);
            }
        }
        evaluate(series, entry);
    }
    return 0;
}

/* The multiplier of Jackson's kernel with frequencies below `limit`, times the weight of one of
 * `cells` samples in a discrete cosine or sine transform. */
static double jackson_weight(size_t index, size_t limit, size_t cells) {
    const double period = (double)limit + 1;
    const double angle = M_PI * (double)index / period;
    const double multiplier =
        ((period - (double)index) * cos(angle) + sin(angle) / tan(M_PI / period)) / period;
    return multiplier * (index == 0 ? 1 : 2) / (double)cells;
}

void series_add_smoothed(Series *series, double gain) {
    const size_t rows = series->term.rows;
    const size_t columns = series->term.columns;
    const size_t radial = series->values.rows;
    const size_t angular = series->values.columns;
    for (Entry entry = 0; entry < ENTRY_COUNT; entry++) {
        if (!is_used(series, entry)) {
            memset(table_row(&series->values, entry, 0), 0, radial * angular * sizeof(double));
            continue;
        }
        table_multiply(series->middle.values, radial, rows, radial, angular,
                       table_plain(&series->angular, entry, 0),
                       table_transposed(&series->values, entry, 0), 0);
        table_multiply(series->term.values, columns, rows, columns, radial,
                       table_plain(&series->middle, 0, 0), table_transposed(&series->radial, 0, 0),
                       0);
        for (size_t n = 0; n < columns; n++) {
            cblas_dscal((int)rows, gain * jackson_weight(n, columns, radial),
                        series->term.values + n, (int)columns);
        }
        for (size_t k = 0; k < rows; k++) {
            cblas_daxpy((int)columns, jackson_weight(frequency(entry, k), 2 * rows, angular),
                        table_row(&series->term, 0, k), 1,
                        table_row(&series->majorant->entries, entry, k), 1);
        }
        evaluate(series, entry);
    }
}

void series_destroy(Series *series) {
    array_destroy(&series->radial);
    array_destroy(&series->angular);
    array_destroy(&series->middle);
    array_destroy(&series->term);
    array_destroy(&series->values);
}
