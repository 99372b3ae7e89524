/* Arrays as the witness uses them: allocation with a message, rows, and products. */
#ifndef LERAY_SOLVER_WITNESS_TABLE_H
#define LERAY_SOLVER_WITNESS_TABLE_H

#include "solver/spectral/spectral.h"

#include <cblas.h>

/* A dense matrix in row-major order, or its transpose. */
typedef struct {
    const double *values;
    size_t stride;
    enum CBLAS_TRANSPOSE transposed;
} Factor;

/* Allocates an array of zeros. */
static inline PetscErrorCode table_create(Array *array, size_t count, size_t rows, size_t columns) {
    PetscCheck(array_create(array, count, rows, columns), PETSC_COMM_SELF, PETSC_ERR_MEM,
               "out of memory for %zu x %zu x %zu numbers of the witness", count, rows, columns);
    return 0;
}

static inline double *table_row(const Array *array, size_t table, size_t row) {
    return array->values + (table * array->rows + row) * array->columns;
}

static inline Factor table_plain(const Array *array, size_t table, size_t first_row) {
    return (Factor){table_row(array, table, first_row), array->columns, CblasNoTrans};
}

static inline Factor table_transposed(const Array *array, size_t table, size_t first_row) {
    return (Factor){table_row(array, table, first_row), array->columns, CblasTrans};
}

/* Sets the rows x columns matrix `product` to left right + keep product. */
static inline void table_multiply(double *product, size_t stride, size_t rows, size_t columns,
                                  size_t inner, Factor left, Factor right, double keep) {
    cblas_dgemm(CblasRowMajor, left.transposed, right.transposed, (int)rows, (int)columns,
                (int)inner, 1.0, left.values, (int)left.stride, right.values, (int)right.stride,
                keep, product, (int)stride);
}

#endif
