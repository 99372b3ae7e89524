/* The algebra of series, exact up to the enclosure of each coefficient. */
#include "verifier/field/series.h"

void series_destroy(Series *series) {
    matrix_destroy(&series->coefficients);
}

void series_destroy_all(Series *series, long count) {
    for (long i = 0; i < count; i++) {
        series_destroy(&series[i]);
    }
}

Degree series_degree(Series series) {
    if (series_is_zero(series)) {
        return (Degree){0, 0};
    }
    return (Degree){series.s_power + series.t_power + series.coefficients.columns - 1,
                    series.first + 2 * (series.coefficients.rows - 1)};
}

Degree degree_of_sum(Degree a, Degree b) {
    return (Degree){larger(a.radial, b.radial), larger(a.angular, b.angular)};
}

Degree degree_of_product(Degree a, Degree b) {
    return (Degree){a.radial + b.radial, a.angular + b.angular};
}

Degree series_degree_all(const Series *series, long count) {
    Degree degree = {0, 0};
    for (long i = 0; i < count; i++) {
        degree = degree_of_sum(degree, series_degree(series[i]));
    }
    return degree;
}

Series series_times(Series series, int s_power, int t_power) {
    series.coefficients.owned = NULL;
    series.s_power += s_power;
    series.t_power += t_power;
    return series;
}

/* Multiplies each row by constant + slope x, where x = 2t - 1 and 2 x T_n = T_(n+1) + T_|n-1|. */
static Matrix times_linear(Matrix rows, double constant, double slope) {
    long count = rows.columns;
    Matrix result = matrix_create(rows.rows, count + 1, matrix_precision(rows));
    matrix_add(matrix_columns(result, 0, count), constant, rows);
    matrix_add(matrix_columns(result, 1, count), slope / 2.0, rows);
    matrix_add(matrix_columns(result, 0, count - 1), slope / 2.0,
               matrix_columns(rows, 1, count - 1));
    matrix_add(matrix_columns(result, 1, 1), slope / 2.0, matrix_columns(rows, 0, 1));
    return result;
}

Series series_lower_powers(Series series, int s_power, int t_power) {
    if (series_is_zero(series)) {
        return series;
    }
    REQUIRE(s_power <= series.s_power && (series.s_power - s_power) % 2 == 0);
    REQUIRE(t_power <= series.t_power);
    Matrix *rows = &series.coefficients;
    *rows = matrix_copy(*rows, matrix_precision(*rows));
    for (; series.t_power > t_power; series.t_power--) {
        matrix_replace(rows, times_linear(*rows, 0.5, 0.5));
    }
    for (; series.s_power > s_power; series.s_power -= 2) { /* s^2 = (1 - t)(1 + t) */
        matrix_replace(rows, times_linear(*rows, 0.5, -0.5));
        matrix_replace(rows, times_linear(*rows, 1.5, 0.5));
    }
    return series;
}

/* A bounded p / s has p(1) = 0, so it is omega (p(t) - p(1)) / (1 - t). And (T_n - 1) / (1 - t) is
 * -2 n - 4 sum (n - k) T_k, over 0 < k < n. */
Series series_polynomial(Series series) {
    if (series_is_zero(series) || series.s_power % 2 == 0) {
        return series_lower_powers(series, 0, 0);
    }
    Series result = series_lower_powers(series, -1, 0);
    long count = result.coefficients.columns;
    OWNED Matrix quotient =
        matrix_create(count, larger(count - 1, 1), matrix_precision(result.coefficients));
    for (long n = 1; n < count; n++) {
        for (long k = 0; k < n; k++) {
            quotient.high[n * quotient.stride + k] = (double)((k == 0 ? 2 : 4) * (k - n));
        }
    }
    matrix_replace(&result.coefficients, matrix_mul(result.coefficients, quotient));
    result.s_power = 0;
    return result;
}

static Matrix corner(Matrix matrix, Matrix shape) {
    return matrix_columns(matrix_rows(matrix, 0, shape.rows), 0, shape.columns);
}

void series_add(Series *target, Interval factor, Series term) {
    if (series_is_zero(term)) {
        return;
    }
    Precision precision = matrix_precision(term.coefficients);
    if (series_is_zero(*target)) {
        *target = term;
        target->coefficients = matrix_create(1, 1, precision);
    }
    REQUIRE(target->first == term.first && target->sine == term.sine);
    int s_power = (int)smaller(target->s_power, term.s_power);
    int t_power = (int)smaller(target->t_power, term.t_power);
    OWNED_SERIES a = series_lower_powers(*target, s_power, t_power);
    OWNED_SERIES b = series_lower_powers(term, s_power, t_power);
    Matrix sum = matrix_create(larger(a.coefficients.rows, b.coefficients.rows),
                               larger(a.coefficients.columns, b.coefficients.columns), precision);
    matrix_assign(corner(sum, a.coefficients), a.coefficients);
    matrix_add_scaled(corner(sum, b.coefficients), factor, b.coefficients);
    matrix_replace(&target->coefficients, sum);
    target->s_power = s_power;
    target->t_power = t_power;
}

/* With D = r d/dr: D s = t^2 s, D t = -s^2 t and D T_n = (1 + t) n (T_(n+1) - T_(n-1)) / 4. */
Series series_euler(Series series) {
    if (series_is_zero(series)) {
        return series;
    }
    Matrix rows = series.coefficients;
    long count = rows.columns;
    Precision precision = matrix_precision(rows);
    OWNED Matrix indices = table_powers((Progression){0, 1, count}, 1, precision);
    OWNED Matrix weighted = matrix_entrywise(indices, rows);
    OWNED Matrix difference = matrix_create(rows.rows, count + 1, precision);
    matrix_add(matrix_columns(difference, 1, count), 0.25, weighted);
    matrix_add(matrix_columns(difference, 0, count - 1), -0.25,
               matrix_columns(weighted, 1, count - 1));
    Series result = series;
    result.coefficients = times_linear(difference, 1.5, 0.5);
    /* D (s^a t^b) = ((a + b) t^2 - b) s^a t^b */
    OWNED_SERIES times_t2 =
        series_lower_powers(series_times(series, 0, 2), series.s_power, series.t_power);
    matrix_add(result.coefficients, series.s_power + series.t_power, times_t2.coefficients);
    matrix_add(corner(result.coefficients, rows), -series.t_power, rows);
    return result;
}

Series series_times_eigenvalue(Series series) {
    if (series_is_zero(series)) {
        return series;
    }
    Matrix rows = series.coefficients;
    OWNED Matrix factors = matrix_create(rows.rows, 1, matrix_precision(rows));
    for (long k = 0; k < rows.rows; k++) {
        long degree = 2 * k + series.first;
        matrix_set(factors, k, 0, interval_exact((double)(degree * (degree + 1))));
    }
    series.coefficients = matrix_entrywise(factors, rows);
    return series;
}

Matrix series_restriction(long count, double low, double high) {
    Interval centre = interval_shift(-1.0, interval_shift(low, interval_exact(high)));
    Interval half_width = interval_shift(-low, interval_exact(high));
    OWNED Matrix points = matrix_create(1, count, EXTENDED);
    for (long i = 0; i < count; i++) {
        Interval offset = interval_mul(half_width, interval_cos_pi(2 * i + 1, 2 * count));
        matrix_set(points, 0, i, interval_add(centre, offset));
    }
    OWNED Matrix values = table_chebyshev(points, count, EXTENDED);
    OWNED Matrix interpolation = table_interpolation(count);
    return matrix_mul(values, interpolation);
}

Series series_restrict(Series series, Matrix restriction) {
    if (series_is_zero(series)) {
        return series;
    }
    REQUIRE(series.s_power == 0 && series.t_power == 0);
    long count = series.coefficients.columns;
    OWNED Matrix product = matrix_mul(series.coefficients,
                                      matrix_columns(matrix_rows(restriction, 0, count), 0, count));
    series.coefficients = matrix_copy(product, PLAIN);
    return series;
}
