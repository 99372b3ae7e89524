#include "verifier/field/legendre.h"

#include <stdlib.h>

/* A list c_0, ..., c_n stands for sum_j c_j cos (n - 2j) theta, or the same sum of sines. This
 * multiplies it by sin theta, which turns one kind into the other and raises n. */
static void times_sine(Interval *list, long n, bool sine) {
    list[n + 1] = interval_exact(0.0);
    for (long j = n + 1; j >= 0; j--) {
        Interval difference = j > 0 ? interval_sub(list[j], list[j - 1]) : list[j];
        list[j] = interval_scale(sine ? -0.5 : 0.5, difference);
    }
}

/* Stores `factor` times a list that is symmetric (cosines) or antisymmetric (sines). For Y it
 * stores Y', Y'' and K too, and for V also V'. */
static void store(Matrix table[LEGENDRE_KINDS], LegendreKind kind, long degree,
                  const Interval *list, Interval factor, bool sine) {
    long n = kind == LEGENDRE_VALUE ? degree : degree - 1;
    for (long frequency = n; frequency >= sine; frequency -= 2) {
        Interval value = interval_mul(factor, list[(n - frequency) / 2]);
        value = frequency == 0 ? value : interval_scale(2.0, value);
        long square = frequency * frequency;
        const long multiples[] = {1, sine ? frequency : -frequency, -square,
                                  square - degree * (degree + 1)};
        for (unsigned k = 0; k < (kind == LEGENDRE_VALUE ? 4 : 2); k++) {
            matrix_set(table[kind + k], frequency / 2, degree / 2,
                       interval_scale((double)multiples[k], value));
        }
    }
}

/* P_l^m = (2m - 1)!! sin^m theta sum_j a_j a_(n-j) cos (n - 2j) theta, where n = l - m and
 * a_j = (m + 1/2)(m + 3/2)...(m + j - 1/2) / j!. */
static void fill_degree(Matrix table[LEGENDRE_KINDS], const Interval *rising, long m, long degree) {
    Interval *list = runtime_allocate((size_t)degree + 1, sizeof *list);
    for (long j = 0; j <= degree - m; j++) {
        list[j] = interval_mul(rising[j], rising[degree - m - j]);
    }
    Interval factor = interval_exact(1.0);
    for (long i = 1; i <= m; i++) {
        Interval root = interval_sqrt(interval_exact((double)((degree + i) * (degree - i + 1))));
        factor = interval_div(interval_scale((double)(2 * i - 1), factor), root);
        if (i == m) {
            store(table, LEGENDRE_AZIMUTHAL, degree, list, interval_scale((double)m, factor),
                  m % 2 == 0);
        }
        times_sine(list, degree - m + i - 1, i % 2 == 0);
    }
    store(table, LEGENDRE_VALUE, degree, list, factor, m % 2 == 1);
    free(list);
}

Legendre legendre_create(int wavenumber, long highest_degree) {
    long order = highest_degree / 2 + 1;
    Interval *rising = runtime_allocate((size_t)(2 * order), sizeof *rising);
    rising[0] = interval_exact(1.0);
    for (long j = 1; j < 2 * order; j++) {
        rising[j] =
            interval_mul(rising[j - 1], interval_ratio((double)(wavenumber + j) - 0.5, (double)j));
    }
    Legendre legendre = {.wavenumber = wavenumber};
    int tables = 2 * (wavenumber == 0 ? LEGENDRE_AZIMUTHAL : LEGENDRE_KINDS);
    for (int i = 0; i < tables; i++) {
        legendre.table[EXTENDED][i % 2][i / 2] = matrix_create(order, order, EXTENDED);
    }
#pragma omp parallel for schedule(dynamic)
    for (long degree = wavenumber; degree < 2 * order; degree++) {
        fill_degree(legendre.table[EXTENDED][degree % 2], rising, wavenumber, degree);
    }
    for (int i = 0; i < tables; i++) {
        legendre.table[PLAIN][i % 2][i / 2] =
            matrix_copy(legendre.table[EXTENDED][i % 2][i / 2], PLAIN);
    }
    free(rising);
    return legendre;
}

void legendre_destroy(Legendre *legendre) {
    for (int i = 0; i < 4; i++) {
        matrix_destroy_all(legendre->table[i / 2][i % 2], LEGENDRE_KINDS);
    }
}

Series legendre_waves(int wavenumber, LegendreKind kind, int first) {
    bool turned = kind == LEGENDRE_SLOPE || kind == LEGENDRE_AZIMUTHAL;
    return (Series){.first = (first + (kind >= LEGENDRE_AZIMUTHAL)) % 2,
                    .sine = (wavenumber + turned) % 2 == 1};
}

static Matrix block(const Legendre *legendre, Precision precision, LegendreKind kind, int first,
                    long count) {
    Matrix table = legendre->table[precision][first % 2][kind];
    return matrix_columns(matrix_rows(table, 0, first / 2 + count), first / 2, count);
}

Series legendre_expand(const Legendre *legendre, Series series, LegendreKind kind) {
    if (series_is_zero(series) || (legendre->wavenumber == 0 && kind >= LEGENDRE_AZIMUTHAL)) {
        return (Series){0};
    }
    Matrix rows = series.coefficients;
    Series result = legendre_waves(legendre->wavenumber, kind, series.first);
    result.coefficients =
        matrix_mul(block(legendre, matrix_precision(rows), kind, series.first, rows.rows), rows);
    result.s_power = series.s_power;
    result.t_power = series.t_power;
    return result;
}

Matrix legendre_values(const Legendre *legendre, const Angles *angles, LegendreKind kind, int first,
                       long count) {
    Series shape = legendre_waves(legendre->wavenumber, kind, first);
    Matrix waves = angles->table[shape.sine][shape.first];
    Matrix table = block(legendre, matrix_precision(waves), kind, first, count);
    return matrix_mul(matrix_columns(waves, 0, table.rows), table);
}
