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
