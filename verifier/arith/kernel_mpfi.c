/* The plain back end: every sum and product is one of MPFI's. */
#include "verifier/arith/kernels.h"

#include <stdlib.h>

void kernel_addmul_mpfi(Matrix target, double sign, Matrix a, Matrix b) {
    for (long i = 0; i < target.rows; i++) {
        for (long j = 0; j < target.columns; j++) {
            Interval term = interval_mul(matrix_get(a, i % a.rows, j % a.columns),
                                         interval_scale(sign, matrix_get(b, i, j)));
            matrix_set(target, i, j, interval_add(matrix_get(target, i, j), term));
        }
    }
}

void kernel_mul_mpfi(Matrix product, Matrix a, Matrix b, bool transposed) {
    long inner = a.columns;
    Interval *left = runtime_allocate((size_t)(a.rows * inner), sizeof *left);
    Interval *right = runtime_allocate((size_t)inner, sizeof *right);
    for (long at = 0; at < a.rows * inner; at++) {
        left[at] = matrix_get(a, at / inner, at % inner);
    }
    for (long j = 0; j < product.columns; j++) {
        for (long k = 0; k < inner; k++) {
            right[k] = transposed ? matrix_get(b, j, k) : matrix_get(b, k, j);
        }
        for (long i = 0; i < product.rows; i++) {
            Interval sum = interval_exact(0.0);
            for (long k = 0; k < inner; k++) {
                sum = interval_add(sum, interval_mul(left[i * inner + k], right[k]));
            }
            matrix_set(product, i, j, sum);
        }
    }
    free(left);
    free(right);
}
