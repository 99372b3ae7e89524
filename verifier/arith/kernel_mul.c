/* One dgemm and a bound from row and column norms: docs/arithmetic.md, "Plain products". */
#include "verifier/arith/kernels.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>

KERNEL static void add_squares(double *sums, const double *row, long count) {
#pragma omp simd
    for (long j = 0; j < count; j++) {
        sums[j] += row[j] * row[j];
    }
}

double *kernel_norms(const double *values, long rows, long columns, long stride, bool of_rows) {
    long count = of_rows ? rows : columns;
    double *norms = runtime_allocate((size_t)count, sizeof *norms);
    for (long i = 0; i < rows; i++) {
        const double *row = values + i * stride;
        if (of_rows) {
            norms[i] = cblas_ddot((int)columns, row, 1, row, 1);
        } else {
            add_squares(norms, row, columns);
        }
    }
    for (long i = 0; i < count; i++) {
        norms[i] = norms[i] <= 0x1p800 ? sqrt(norms[i] + 0x1p-800) * (1.0 + 0x1p-28) : INFINITY;
    }
    return norms;
}

KERNEL static void fill_radii(double *radius, long count, double a_size, double a_error,
                              const double *b_size, const double *b_error) {
#pragma omp simd
    for (long j = 0; j < count; j++) {
        radius[j] = kernel_round_up(a_error * b_size[j] + a_size * b_error[j]);
    }
}

void kernel_mul_plain(Matrix product, Matrix a, Matrix b, bool transposed) {
    cblas_dgemm(CblasRowMajor, CblasNoTrans, transposed ? CblasTrans : CblasNoTrans,
                (int)product.rows, (int)product.columns, (int)a.columns, 1.0, a.high, (int)a.stride,
                b.high, (int)b.stride, 0.0, product.high, (int)product.stride);
    double *a_size = kernel_norms(a.high, a.rows, a.columns, a.stride, true);
    double *a_error = kernel_norms(a.radius, a.rows, a.columns, a.stride, true);
    double *b_size = kernel_norms(b.high, b.rows, b.columns, b.stride, transposed);
    double *b_error = kernel_norms(b.radius, b.rows, b.columns, b.stride, transposed);
    double gamma = (double)(a.columns + 2) * KERNEL_ULP;
    for (long i = 0; i < product.rows; i++) {
        fill_radii(product.radius + i * product.stride, product.columns, a_size[i] + a_error[i],
                   gamma * a_size[i] + a_error[i], b_size, b_error);
    }
    free(a_size);
    free(a_error);
    free(b_size);
    free(b_error);
}
