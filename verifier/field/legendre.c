#include "verifier/field/legendre.h"

#include <stdlib.h>

/* P_l(cos theta) = sum_j a_j a_(l-j) cos (l - 2j) theta, where a_j = binomial(2j, j) / 4^j, and
 * cot(theta) sin m theta = cos m theta + 2 cos (m - 2) theta + ..., ending in 2 cos theta or 1. */
static void fill_degree(Matrix table[LEGENDRE_KINDS], const Interval *central, long degree) {
    Interval higher_slopes = interval_exact(0.0);
    for (long frequency = degree; frequency >= 0; frequency -= 2) {
        double copies = frequency == 0 ? 1.0 : 2.0;
        Interval value = interval_scale(copies, interval_mul(central[(degree - frequency) / 2],
                                                             central[(degree + frequency) / 2]));
        Interval slope = interval_scale(-(double)frequency, value);
        Interval entries[LEGENDRE_KINDS] = {
            value, slope, interval_scale((double)frequency, slope),
            interval_add(slope, interval_scale(copies, higher_slopes))};
        for (int kind = 0; kind < LEGENDRE_KINDS; kind++) {
            matrix_set(table[kind], frequency / 2, degree / 2, entries[kind]);
        }
        higher_slopes = interval_add(higher_slopes, slope);
    }
}

Legendre legendre_create(long highest_degree) {
    long order = highest_degree / 2 + 1;
    Interval *central = runtime_allocate((size_t)(2 * order), sizeof *central);
    central[0] = interval_exact(1.0);
    for (long j = 1; j < 2 * order; j++) {
        central[j] = interval_mul(central[j - 1], interval_ratio((double)j - 0.5, (double)j));
    }
    Legendre legendre;
    for (int i = 0; i < 2 * LEGENDRE_KINDS; i++) {
        legendre.table[EXTENDED][i % 2][i / 2] = matrix_create(order, order, EXTENDED);
    }
#pragma omp parallel for schedule(dynamic)
    for (long degree = 0; degree < 2 * order; degree++) {
        fill_degree(legendre.table[EXTENDED][degree % 2], central, degree);
    }
    for (int i = 0; i < 2 * LEGENDRE_KINDS; i++) {
        legendre.table[PLAIN][i % 2][i / 2] =
            matrix_copy(legendre.table[EXTENDED][i % 2][i / 2], PLAIN);
    }
    free(central);
    return legendre;
}

void legendre_destroy(Legendre *legendre) {
    for (int i = 0; i < 4; i++) {
        matrix_destroy_all(legendre->table[i / 2][i % 2], LEGENDRE_KINDS);
    }
}

static Matrix block(const Legendre *legendre, Precision precision, LegendreKind kind, int first,
                    long count) {
    Matrix table = legendre->table[precision][first % 2][kind];
    return matrix_columns(matrix_rows(table, 0, first / 2 + count), first / 2, count);
}

Series legendre_expand(const Legendre *legendre, Series series, LegendreKind kind) {
    Matrix rows = series.coefficients;
    series.coefficients =
        matrix_mul(block(legendre, matrix_precision(rows), kind, series.first, rows.rows), rows);
    series.first %= 2;
    series.sine = kind == LEGENDRE_SLOPE;
    return series;
}

Matrix legendre_values(const Legendre *legendre, const Angles *angles, LegendreKind kind, int first,
                       long count) {
    Matrix waves = angles->table[kind == LEGENDRE_SLOPE][first % 2];
    Matrix table = block(legendre, matrix_precision(waves), kind, first, count);
    return matrix_mul(matrix_columns(waves, 0, table.rows), table);
}
