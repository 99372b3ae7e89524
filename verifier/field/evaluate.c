/* The values of a series on a tensor grid, as two matrix products. */
#include "verifier/field/series.h"

Angles angles_create(Matrix circle, Progression nodes, long highest_frequency) {
    Angles angles;
    for (int sine = 0; sine < 2; sine++) {
        for (int first = 0; first < 2; first++) {
            Progression frequencies = {first, 2, highest_frequency / 2 + 1};
            angles.table[sine][first] = table_trigonometric(circle, nodes, frequencies, sine == 1);
        }
    }
    return angles;
}

Angles angles_from_cosines(Matrix cosines, long highest_frequency, Precision precision) {
    long count = highest_frequency / 2 * 2 + 2;
    Matrix waves[2] = {table_chebyshev(cosines, count, EXTENDED),
                       matrix_create(count, cosines.columns, EXTENDED)};
    for (long j = 0; j < cosines.columns; j++) {
        Interval square = interval_complement(interval_square(matrix_get(cosines, 0, j)));
        matrix_set(waves[1], 1, j, interval_sqrt(square));
    }
    for (long n = 2; n < count; n++) { /* sin(a + b) = cos a sin b + cos b sin a */
        for (long k = 0; k < 2; k++) {
            matrix_addmul(matrix_rows(waves[1], n, 1), matrix_rows(waves[k], n / 2, 1),
                          matrix_rows(waves[1 - k], n - n / 2, 1));
        }
    }
    Angles angles;
    for (int i = 0; i < 4; i++) {
        OWNED Matrix rows = matrix_copy(matrix_alternate_rows(waves[i / 2], i % 2), precision);
        angles.table[i / 2][i % 2] = matrix_transpose(rows);
    }
    matrix_destroy_all(waves, 2);
    return angles;
}

void angles_destroy(Angles *angles) {
    matrix_destroy_all(angles->table[0], 2);
    matrix_destroy_all(angles->table[1], 2);
}

Matrix series_evaluate(Series series, const Angles *angles, Matrix chebyshev,
                       const Matrix *factor) {
    if (series_is_zero(series)) {
        return matrix_create(angles->table[0][0].rows, chebyshev.columns,
                             matrix_precision(chebyshev));
    }
    REQUIRE(series.first == 0 || series.first == 1);
    REQUIRE(factor != NULL || (series.s_power == 0 && series.t_power == 0));
    Matrix rows = series.coefficients;
    OWNED Matrix radial = matrix_mul(rows, matrix_rows(chebyshev, 0, rows.columns));
    if (factor != NULL) {
        matrix_replace(&radial, matrix_entrywise(*factor, radial));
    }
    return matrix_mul(matrix_columns(angles->table[series.sine][series.first], 0, rows.rows),
                      radial);
}
