/* What the numbers of a certificate mean: the tables of common/certificate.h as series. */
#include "verifier/field/field.h"

/* s^s_power t^t_power times one table of an array. An empty table is a single zero. */
static Series from_table(const Array *array, size_t index, int first, int s_power, int t_power,
                         Precision precision) {
    long rows = (long)array->rows;
    long columns = (long)array->columns;
    Matrix table = matrix_create(larger(rows, 1), larger(columns, 1), precision);
    REQUIRE(rows * columns == 0 || index < array->count);
    for (long at = 0; at < rows * columns; at++) {
        table.high[at] = array->values[(long)index * rows * columns + at];
    }
    return (Series){table, s_power, t_power, first, false};
}

static long last_degree(const FarField *far_field) {
    long degree = far_field != NULL ? FAR_FIELD_MAX_DEGREE : 0;
    while (degree > 0 && far_field->coefficient[degree] == 0.0) {
        degree--;
    }
    return degree;
}

long potentials_highest_degree(const Fields *fields, const FarField *far_field) {
    long rows = larger((long)fields->poloidal.rows, (long)fields->toroidal.rows);
    return larger(2 * larger(rows, (long)fields->pressure.rows), last_degree(far_field) + 2);
}

/* Adds s^s_power t^t_power c_l to each row of a potential. */
static void add_far_field(Series *potential, const FarField *far_field, int s_power, int t_power) {
    long rows = larger((last_degree(far_field) - potential->first) / 2 + 1, 1);
    OWNED_SERIES term = {matrix_create(rows, 1, matrix_precision(potential->coefficients)), s_power,
                         t_power, potential->first, false};
    for (long k = 0; k < rows; k++) {
        term.coefficients.high[k] = far_field->coefficient[2 * k + potential->first];
    }
    series_add(potential, interval_exact(1.0), term);
}

Potentials potentials_create(const Fields *fields, size_t index, Parity parity,
                             const FarField *far_field, double kappa, Precision precision) {
    int odd = parity == PARITY_ODD;
    Potentials result = {from_table(&fields->poloidal, index, 2 - odd, 2 + odd, 2, precision),
                         from_table(&fields->toroidal, index, 1 + odd, 1 + odd, 3, precision),
                         from_table(&fields->pressure, index, odd, odd, 2, precision)};
    if (odd) {
        REQUIRE(far_field == NULL && index < fields->axial.columns);
        OWNED_SERIES axial = {matrix_scalar(interval_exact(1.0), precision), 1, 2, 1, false};
        series_add(&result.poloidal, interval_exact(fields->axial.values[index]), axial);
    }
    if (far_field != NULL) {
        add_far_field(&result.poloidal, far_field, 2, 0);
        add_far_field(&result.toroidal, far_field, 1, 1);
        OWNED Matrix scale = matrix_scalar(interval_ratio(1.0, kappa), precision);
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

void field_majorant(Series majorant[ENTRY_COUNT], const Array *array) {
    for (int entry = 0; entry < ENTRY_COUNT; entry++) {
        int first = entry == ENTRY_R_PHI || entry == ENTRY_THETA_PHI;
        majorant[entry] = from_table(array, (size_t)entry, first, 0, 0, PLAIN);
        majorant[entry].sine = entry == ENTRY_R_THETA || entry == ENTRY_R_PHI;
    }
}
