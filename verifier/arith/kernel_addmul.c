/* c += a b entry by entry in hardware floats: docs/arithmetic.md, "Entrywise sums". */
#include "verifier/arith/kernels.h"

#include <math.h>

/* `step` is 0 when one entry of `a` serves the whole row, and otherwise 1. */
static inline __attribute__((always_inline)) void plain_row(Matrix c, double sign, Matrix a,
                                                            long step, Matrix b) {
#pragma omp simd
    for (long j = 0; j < c.columns; j++) {
        double x = sign * a.high[j * step];
        double y = b.high[j];
        double product = x * y;
        double sum = c.high[j] + product;
        double inherited = fabs(x) * b.radius[j] + a.radius[j * step] * (fabs(y) + b.radius[j]);
        double rounding = KERNEL_ULP * (fabs(product) + fabs(sum));
        c.high[j] = sum;
        c.radius[j] = kernel_round_up(c.radius[j] + inherited + rounding);
    }
}

static inline __attribute__((always_inline)) void extended_row(Matrix c, double sign, Matrix a,
                                                               long step, Matrix b) {
#pragma omp simd
    for (long j = 0; j < c.columns; j++) {
        double x = sign * a.high[j * step];
        double x_low = sign * a.low[j * step];
        double y = b.high[j];
        double y_low = b.low[j];
        double product = x * y;
        double product_error = fma(x, y, -product);
        double sum_error = 0.0;
        double sum = kernel_two_sum(&sum_error, c.high[j], product);
        double first = x * y_low;
        double second = x_low * y;
        double tail = ((product_error + sum_error) + c.low[j]) + (first + second);
        double terms =
            fabs(product_error) + fabs(sum_error) + fabs(c.low[j]) + fabs(first) + fabs(second);
        double inherited = (fabs(x) + fabs(x_low)) * b.radius[j] +
                           a.radius[j * step] * (fabs(y) + fabs(y_low) + b.radius[j]);
        double rounding = 2.0 * KERNEL_ULP * terms + fabs(x_low * y_low);
        c.high[j] = kernel_two_sum(&c.low[j], sum, tail);
        c.radius[j] = kernel_round_up(c.radius[j] + inherited + rounding);
    }
}

/* Moves a copy of a handle on to its next row. The last row repeats. */
static inline void advance(Matrix *matrix) {
    long step = matrix->rows > 1 ? matrix->stride : 0;
    matrix->rows--;
    matrix->high += step;
    matrix->radius += step;
    matrix->low = matrix->low != NULL ? matrix->low + step : NULL;
}

KERNEL static void add_rows(Matrix c, double sign, Matrix a, Matrix b) {
    bool extended = c.low != NULL && a.low != NULL && b.low != NULL;
    for (; c.rows > 0; advance(&a), advance(&b), advance(&c)) {
        if (extended && a.columns == 1) {
            extended_row(c, sign, a, 0, b);
        } else if (extended) {
            extended_row(c, sign, a, 1, b);
        } else if (a.columns == 1) {
            plain_row(c, sign, a, 0, b);
        } else {
            plain_row(c, sign, a, 1, b);
        }
    }
}

void kernel_addmul_fast(Matrix target, double sign, Matrix a, Matrix b) {
    add_rows(target, sign, a, b);
}
