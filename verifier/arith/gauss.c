#include "verifier/arith/gauss.h"

#include "verifier/arith/kernels.h"
#include "verifier/arith/tables.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK = 128, NEWTON_STEPS = 4 };

/* Proposes Q_(n-1) and Q_n at some points, where Q_(k+1) = 2 y Q_k - lags[k] Q_(k-1) is a multiple
 * of the Legendre polynomial. The radii mean nothing. */
static void propose_legendre(Matrix value[2], Matrix points, Matrix lags) {
    OWNED Matrix twice = matrix_create(1, points.columns, EXTENDED);
    matrix_add(twice, 2.0, points);
    value[0] = matrix_create(1, points.columns, EXTENDED);
    value[1] = table_powers((Progression){1, 0, points.columns}, 0, EXTENDED);
    for (long k = 0; k < lags.columns; k++) {
        Matrix next = matrix_create(1, points.columns, EXTENDED);
        kernel_addmul_fast(next, 1.0, twice, value[1]);
        kernel_addmul_fast(next, -1.0, matrix_columns(lags, k, 1), value[0]);
        memset(next.radius, 0, (size_t)next.columns * sizeof *next.radius);
        matrix_replace(&value[0], value[1]);
        value[1] = next;
    }
}

/* Newton's method for the roots of P_n = scale (1 - 1 / 2n) Q_n, from Gatteschi's estimate. */
static void propose(Matrix nodes, Matrix weights, long first, Matrix lags, Interval scale) {
    double n = (double)lags.columns;
    for (long i = 0; i < nodes.columns; i++) {
        double angle = M_PI * ((double)(first + i) + 0.75) / (n + 0.5);
        nodes.high[i] = cos(angle + 0.125 / (tan(angle) * (n + 0.5) * (n + 0.5)));
    }
    for (int step = 0; step < NEWTON_STEPS; step++) {
        Matrix value[2];
        propose_legendre(value, nodes, lags);
        for (long i = 0; i < nodes.columns; i++) {
            Interval y = matrix_get(nodes, 0, i);
            Interval last = interval_mul(interval_ratio(n - 0.5, n), matrix_get(value[1], 0, i));
            Interval slope = interval_div(
                interval_scale(n, interval_sub(matrix_get(value[0], 0, i), interval_mul(y, last))),
                interval_complement(interval_square(y)));
            Interval spread = interval_mul(interval_square(interval_mul(scale, slope)),
                                           interval_complement(interval_square(y)));
            matrix_set(weights, 0, i, interval_centre(interval_div(interval_exact(2.0), spread)));
            matrix_set(nodes, 0, i, interval_centre(interval_sub(y, interval_div(last, slope))));
        }
        matrix_destroy_all(value, 2);
    }
}

Gauss gauss_create(long degree) {
    long count = degree / 4 + 1;
    OWNED Matrix lags = matrix_create(1, 2 * count, EXTENDED);
    Interval scale = interval_exact(1.0);
    for (long k = 1; k < lags.columns; k++) {
        matrix_set(lags, 0, k, interval_ratio((double)(k * k), (double)(k * k) - 0.25));
        scale = interval_mul(scale, interval_ratio((double)k - 0.5, (double)k));
    }
    Gauss gauss = {.nodes = matrix_create(1, count, EXTENDED),
                   .weights = matrix_create(1, count, EXTENDED)};
#pragma omp parallel for schedule(dynamic)
    for (long first = 0; first < count; first += CHUNK) {
        long size = smaller(CHUNK, count - first);
        propose(matrix_columns(gauss.nodes, first, size),
                matrix_columns(gauss.weights, first, size), first, lags, scale);
    }
    gauss.defect = gauss_defect(gauss.nodes, gauss.weights, degree);
    return gauss;
}

void gauss_destroy(Gauss *gauss) {
    matrix_destroy(&gauss->nodes);
    matrix_destroy(&gauss->weights);
}

Interval gauss_defect(Matrix nodes, Matrix weights, long degree) {
    long count = degree / 2 + 1;
    OWNED Matrix doubled = matrix_create(1, nodes.columns, EXTENDED); /* T_2 of the nodes */
    for (long i = 0; i < nodes.columns; i++) {
        Interval y = matrix_get(nodes, 0, i);
        if (interval_sign(y) <= 0 || !interval_less(y, interval_exact(1.0)) ||
            interval_sign(matrix_get(weights, 0, i)) <= 0) {
            return interval_whole_line();
        }
        matrix_set(doubled, 0, i, interval_shift(-1.0, interval_scale(2.0, interval_square(y))));
    }
    OWNED Matrix sums = matrix_create((nodes.columns + CHUNK - 1) / CHUNK, count, EXTENDED);
#pragma omp parallel for schedule(dynamic)
    for (long k = 0; k < sums.rows; k++) {
        long size = smaller(CHUNK, nodes.columns - k * CHUNK);
        OWNED Matrix table =
            table_chebyshev(matrix_columns(doubled, k * CHUNK, size), count, EXTENDED);
        OWNED Matrix sum = matrix_mul_transposed(matrix_columns(weights, k * CHUNK, size), table);
        matrix_assign(matrix_rows(sums, k, 1), sum);
    }
    OWNED Matrix ones = table_powers((Progression){1, 0, sums.rows}, 0, EXTENDED);
    OWNED Matrix moments = matrix_mul(ones, sums);
    Interval errors = interval_exact(0.0);
    for (long k = 0; k < count; k++) {
        Interval exact = interval_ratio(1.0, (double)(1 - 4 * k * k));
        errors = interval_add(errors, interval_abs(interval_sub(matrix_get(moments, 0, k), exact)));
    }
    return interval_scale(2.0 * (double)((degree + 1) * (degree + 1)), errors);
}
