#include "verifier/field/potentials.h"

bool tables_vanish(const Array *array, size_t first, size_t count) {
    size_t size = array->rows * array->columns;
    for (size_t at = first * size; at < (first + count) * size && at < array_size(array); at++) {
        if (array->values[at] != 0.0) {
            return false;
        }
    }
    return true;
}

/* s^s_power t^t_power times one table of an array. */
static Series from_table(const Array *array, size_t index, int first, int s_power, int t_power,
                         Precision precision) {
    if (tables_vanish(array, index, 1)) {
        return (Series){0};
    }
    Matrix table = matrix_create((long)array->rows, (long)array->columns, precision);
    size_t size = array->rows * array->columns;
    for (size_t at = 0; at < size; at++) {
        table.high[at] = array->values[index * size + at];
    }
    return (Series){table, s_power, t_power, first, false, false};
}

/* The last degree with a coefficient among first, first + 2, ..., or 0. */
static long last_degree(const double *far_field, int first) {
    long last = 0;
    for (long degree = first; degree <= FAR_FIELD_MAX_DEGREE; degree += 2) {
        last = far_field[degree] != 0.0 ? degree : last;
    }
    return last;
}

long potentials_highest_degree(const Blocks *blocks, const FarField *far_field) {
    long degree = 2;
    for (int i = 0; i < 4; i++) {
        const Fields *fields = &blocks->block[i / 2][i % 2];
        long rows = larger((long)fields->poloidal.rows, (long)fields->toroidal.rows);
        degree = larger(degree, 2 * larger(rows, (long)fields->pressure.rows));
        if (far_field != NULL) {
            degree = larger(
                degree, last_degree(i < 2 ? far_field->coefficient : far_field->odd, 1 + i % 2));
        }
    }
    return degree;
}

/* Adds `factor` times s^s_power t^t_power c_l to the row of each degree l = first, first + 2, ...
 */
static void add_far_field(Series *potential, Interval factor, const double *far_field, int first,
                          int s_power, int t_power) {
    long last = last_degree(far_field, first);
    if (last > 0) {
        OWNED_SERIES term = {matrix_create((last - first) / 2 + 1, 1, EXTENDED),
                             s_power,
                             t_power,
                             first,
                             false,
                             false};
        for (long k = 0; k < term.coefficients.rows; k++) {
            term.coefficients.high[k] = far_field[2 * k + first];
        }
        series_add(potential, factor, term);
    }
}

/* s^s_power t^t_power times the blend of a field's tables in one array. */
static Series from_tables(const Array *array, const StoredField *stored, const Blend *blend,
                          int first, int s_power, int t_power) {
    Series sum = {0};
    for (int k = 0; k <= stored->degree; k++) {
        if (interval_is(blend->weight[k], 0.0)) {
            continue;
        }
        size_t index = stored->first + (size_t)k * stored->step;
        Series term = from_table(array, index, first, s_power, t_power, EXTENDED);
        if (series_is_zero(sum) && interval_is(blend->weight[k], 1.0)) { /* spares a rounding */
            sum = term;
        } else {
            series_add(&sum, blend->weight[k], term);
            series_destroy(&term);
        }
    }
    return sum;
}

Potentials potentials_create(const StoredField *stored, const Blend *blend, int wavenumber,
                             Parity parity, Part part) {
    const Fields *fields = &stored->blocks->block[parity][part];
    int odd = (wavenumber + (int)parity) % 2;
    Potentials result = {from_tables(&fields->poloidal, stored, blend, 2 - odd, 2 + odd, 2),
                         from_tables(&fields->toroidal, stored, blend, 1 + odd, 1 + odd, 3),
                         from_tables(&fields->pressure, stored, blend, odd, odd, 2)};
    if (array_size(&fields->axial) > 0) {
        REQUIRE(odd);
        OWNED_SERIES axial = {matrix_scalar(interval_exact(1.0), EXTENDED), 1, 2, 1, false, false};
        series_add(&result.poloidal,
                   piece_apply(blend, &fields->axial, stored->first, stored->step, stored->degree),
                   axial);
    }
    if (stored->far_field == NULL || part == IMAGINARY_PART) {
        return result;
    }
    const double *far_field =
        parity == PARITY_EVEN ? stored->far_field->coefficient : stored->far_field->odd;
    add_far_field(&result.poloidal, blend->factor, far_field, 2 - odd, 2 + odd, 0);
    add_far_field(&result.toroidal, blend->factor, far_field, 1 + odd, 1 + odd, 1);
    if (!series_is_zero(result.toroidal)) {
        OWNED Matrix scale = matrix_scalar(interval_ratio(1.0, stored->kappa), EXTENDED);
        Matrix *swirl = &result.toroidal.coefficients;
        matrix_replace(swirl, matrix_entrywise(scale, *swirl));
    }
    return result;
}

void potentials_destroy(Potentials *potentials) {
    series_destroy(&potentials->poloidal);
    series_destroy(&potentials->toroidal);
    series_destroy(&potentials->pressure);
}

void potentials_majorant(Series majorant[ENTRY_COUNT], const Array *array) {
    for (int entry = 0; entry < ENTRY_COUNT; entry++) {
        int first = entry == ENTRY_R_PHI || entry == ENTRY_THETA_PHI;
        majorant[entry] = from_table(array, (size_t)entry, first, 0, 0, PLAIN);
        majorant[entry].sine = entry == ENTRY_R_THETA || entry == ENTRY_R_PHI;
    }
}
