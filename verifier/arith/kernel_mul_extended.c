/* Products to about 90 bits from six dgemm calls, three of them exact, after Ozaki, Ogita, Oishi
 * and Rump: docs/arithmetic.md, "Extended products". */
#include "verifier/arith/kernels.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>

/* A matrix as the sum of three slices, with bounds on the row norms of each and of its radii. */
typedef struct {
    long rows, columns;
    double *slice[3];
    double *norm[3];
    double *error;
} Split;

static void split_destroy(Split *split) {
    for (int k = 0; k < 3; k++) {
        free(split->slice[k]);
        free(split->norm[k]);
    }
    free(split->error);
}

/* The first two slices of a row are integers of at most `bits` bits, times a power of two. */
KERNEL static void split_row(const Split *split, long at, const double *high, const double *low,
                             int bits) {
    double largest = 0x1p-300;
#pragma omp simd reduction(max : largest)
    for (long j = 0; j < split->columns; j++) {
        largest = fabs(high[j]) > largest ? fabs(high[j]) : largest;
    }
    int exponent = 0;
    (void)frexp(fmin(largest, 0x1p500), &exponent); /* a larger row gets an infinite norm */
    double coarse = ldexp(1.5, 52 + exponent - bits);
    double fine = ldexp(coarse, -bits);
#pragma omp simd
    for (long j = 0; j < split->columns; j++) {
        double first = (high[j] + coarse) - coarse;
        double rest = high[j] - first;
        double second = (rest + fine) - fine;
        split->slice[0][at + j] = first;
        split->slice[1][at + j] = second;
        split->slice[2][at + j] = (rest - second) + low[j];
    }
}

static Split split_create(Matrix matrix, int bits) {
    Split split = {.rows = matrix.rows, .columns = matrix.columns};
    for (int k = 0; k < 3; k++) {
        split.slice[k] = runtime_allocate_unset((size_t)(split.rows * split.columns));
    }
    for (long i = 0; i < split.rows; i++) {
        long from = i * matrix.stride;
        split_row(&split, i * split.columns, matrix.high + from, matrix.low + from, bits);
    }
    for (int k = 0; k < 3; k++) {
        split.norm[k] =
            kernel_norms(split.slice[k], split.rows, split.columns, split.columns, true);
    }
    split.error = kernel_norms(matrix.radius, split.rows, split.columns, matrix.stride, true);
    return split;
}

/* Adds (slice i of a) (slice j of b)^T to a sum, which starts anew at i = 0. */
static void add_product(double *sum, const Split *a, int i, const Split *b, int j) {
    int inner = (int)a->columns;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (int)a->rows, (int)b->rows, inner, 1.0,
                a->slice[i], inner, b->slice[j], inner, i > 0 ? 1.0 : 0.0, sum, (int)b->rows);
}

static void add_to_last_slice(const Split *split, int k) {
    for (long at = 0; at < split->rows * split->columns; at++) {
        split->slice[2][at] += split->slice[k][at];
    }
}

/* On entry, high, low and radius hold the two exact sums and the rounded one. */
KERNEL static void combine_row(Matrix row, const Split *a, long i, const Split *b) {
    double gamma = (double)(3 * a->columns + 12) * KERNEL_ULP;
    double a_norm[3] = {a->norm[0][i], a->norm[1][i], a->norm[2][i]};
    double a_size = a_norm[0] + a_norm[1] + a_norm[2];
    double a_error = a->error[i];
#pragma omp simd
    for (long j = 0; j < row.columns; j++) {
        double carry = 0.0;
        double sum = kernel_two_sum(&carry, row.high[j], row.low[j]);
        double tail = carry + row.radius[j];
        double b_tail = b->norm[1][j] + b->norm[2][j];
        double b_size = b->norm[0][j] + b_tail;
        double rounded = a_norm[0] * b->norm[2][j] + a_norm[1] * b_tail + a_norm[2] * b_size;
        double inherited = a_error * b_size + (a_size + a_error) * b->error[j];
        row.high[j] = kernel_two_sum(&row.low[j], sum, tail);
        row.radius[j] = kernel_round_up(gamma * rounded + KERNEL_ULP * fabs(tail) + inherited);
    }
}

void kernel_mul_extended(Matrix product, Matrix a, Matrix b, bool transposed) {
    int bits = 26;
    while (ldexp((double)a.columns, 2 * bits) > 0x1p53) {
        bits--;
    }
    OWNED Matrix turned = transposed ? (Matrix){0} : matrix_transpose(b);
    SCOPED(split_destroy) Split left = split_create(a, bits);
    SCOPED(split_destroy) Split right = split_create(transposed ? b : turned, bits);
    add_product(product.high, &left, 0, &right, 0);
    add_product(product.low, &left, 0, &right, 1);
    add_product(product.low, &left, 1, &right, 0);
    add_product(product.radius, &left, 0, &right, 2);
    add_to_last_slice(&right, 1);
    add_product(product.radius, &left, 1, &right, 2);
    add_to_last_slice(&right, 0);
    add_product(product.radius, &left, 2, &right, 2);
    for (long i = 0; i < product.rows; i++) {
        combine_row(matrix_rows(product, i, 1), &left, i, &right);
    }
}
