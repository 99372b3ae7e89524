#include "solver/witness/table.h"

#include <cblas.h>

bool table_create(Array *array, size_t count, size_t rows, size_t columns, Error *error) {
    if (array_create(array, count, rows, columns)) {
        return true;
    }
    error_set(error, "out of memory for %zu x %zu x %zu numbers of the witness", count, rows,
              columns);
    return false;
}

void table_multiply(double *product, size_t stride, size_t rows, size_t columns, size_t inner,
                    Factor left, Factor right, double keep) {
    cblas_dgemm(CblasRowMajor, left.transposed ? CblasTrans : CblasNoTrans,
                right.transposed ? CblasTrans : CblasNoTrans, (int)rows, (int)columns, (int)inner,
                1.0, left.values, (int)left.stride, right.values, (int)right.stride, keep, product,
                (int)stride);
}
