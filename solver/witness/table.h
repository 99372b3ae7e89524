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

/* An estimate from below of the least value of a function, from its table on a uniform grid. The
 * function must be even about each edge. Within half a cell of its lowest point, a parabola rises
 * by at most an eighth of its second difference. */
static inline double table_least_between(const Array *table) {
    double least = INFINITY;
    for (size_t i = 0; i < table->rows; i++) {
        const double *row = table_row(table, 0, i);
        const double *above = table_row(table, 0, i > 0 ? i - 1 : 1);
        const double *below = table_row(table, 0, i + 1 < table->rows ? i + 1 : i - 1);
        for (size_t j = 0; j < table->columns; j++) {
            const double sides =
                row[j > 0 ? j - 1 : 1] + row[j + 1 < table->columns ? j + 1 : j - 1];
            const double bend =
                fmax(0, sides - 2 * row[j]) + fmax(0, above[j] + below[j] - 2 * row[j]);
            least = fmin(least, row[j] - bend / 8);
        }
    }
    return least;
}

/* Sets the rows x columns matrix `product` to left right + keep product. */
static inline void table_multiply(double *product, size_t stride, size_t rows, size_t columns,
                                  size_t inner, Factor left, Factor right, double keep) {
    cblas_dgemm(CblasRowMajor, left.transposed, right.transposed, (int)rows, (int)columns,
                (int)inner, 1.0, left.values, (int)left.stride, right.values, (int)right.stride,
                keep, product, (int)stride);
}

#endif
