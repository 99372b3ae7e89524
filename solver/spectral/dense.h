/* Dense kernels on OpenMP's threads, which the loops between the products use too. */
#ifndef LERAY_SOLVER_SPECTRAL_DENSE_H
#define LERAY_SOLVER_SPECTRAL_DENSE_H

#include <cblas.h>

/* Compiles a function for each width of vectors, of which one is picked at run time. */
#if defined(__x86_64__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif

/* Between these two calls, which may nest, OpenBLAS's own threads leave the cores to OpenMP's. */
void dense_claim_threads(void);
void dense_release_threads(void);

/* As cblas_dgemm by rows. */
void dense_multiply(CBLAS_TRANSPOSE left_form, CBLAS_TRANSPOSE right_form, int rows, int columns,
                    int inner, double factor, const double *left, int left_stride,
                    const double *right, int right_stride, double kept, double *product,
                    int product_stride);

#endif
