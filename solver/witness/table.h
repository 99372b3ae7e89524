/* Arrays as the witness uses them: allocation with a message, rows, and products. */
#ifndef LERAY_SOLVER_WITNESS_TABLE_H
#define LERAY_SOLVER_WITNESS_TABLE_H

#include "solver/io/draft.h"

/* A dense matrix in row-major order, or its transpose. */
typedef struct {
    const double *values;
    size_t stride;
    bool transposed;
} Factor;

/* Allocates an array of zeros. */
bool table_create(Array *array, size_t count, size_t rows, size_t columns, Error *error);

/* Sets the rows x columns matrix `product` to left right + keep product. */
void table_multiply(double *product, size_t stride, size_t rows, size_t columns, size_t inner,
                    Factor left, Factor right, double keep);

static inline size_t table_size(const Array *array) {
    return array->count * array->rows * array->columns;
}

static inline double *table_row(const Array *array, size_t table, size_t row) {
    return array->values + (table * array->rows + row) * array->columns;
}

static inline Factor table_plain(const Array *array, size_t table, size_t first_row) {
    return (Factor){table_row(array, table, first_row), array->columns, false};
}

static inline Factor table_transposed(const Array *array, size_t table, size_t first_row) {
    return (Factor){table_row(array, table, first_row), array->columns, true};
}

#endif
