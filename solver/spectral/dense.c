#include "solver/spectral/dense.h"

#include <omp.h>
#include <stdbool.h>

/* A product of fewer multiplications is not worth sharing. */
static const double LEAST_SHARED = 1e5;

/* OpenBLAS's threads belong to the process, and so does this account of them. */
static int claims, blas_threads;

void dense_claim_threads(void) {
    if (openblas_get_parallel() == OPENBLAS_SEQUENTIAL) {
        omp_set_num_threads(1); /* two threads may not call such a build at once */
    } else if (openblas_get_parallel() == OPENBLAS_THREAD && claims++ == 0) {
        blas_threads = openblas_get_num_threads();
        openblas_set_num_threads(1);
    }
}

void dense_release_threads(void) {
    if (claims > 0 && --claims == 0) {
        openblas_set_num_threads(blas_threads);
    }
}

void dense_multiply(CBLAS_TRANSPOSE left_form, CBLAS_TRANSPOSE right_form, int rows, int columns,
                    int inner, double factor, const double *left, int left_stride,
                    const double *right, int right_stride, double kept, double *product,
                    int product_stride) {
    const bool tall = rows > columns;
#pragma omp parallel if ((double)rows * columns * inner > LEAST_SHARED)
    {
        const long length = tall ? rows : columns;
        const long first = length * omp_get_thread_num() / omp_get_num_threads();
        const int share =
            (int)(length * (omp_get_thread_num() + 1) / omp_get_num_threads() - first);
        const long row = tall ? first : 0;
        const long column = tall ? 0 : first;
        cblas_dgemm(CblasRowMajor, left_form, right_form, tall ? share : rows,
                    tall ? columns : share, inner, factor,
                    left + row * (left_form == CblasNoTrans ? left_stride : 1), left_stride,
                    right + column * (right_form == CblasNoTrans ? 1 : right_stride), right_stride,
                    kept, product + row * product_stride + column, product_stride);
    }
}
