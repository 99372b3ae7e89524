/* Checks the shapes of an operation and hands it to the chosen back end. */
#include "verifier/arith/kernels.h"

static Backend chosen = BACKEND_FAST;

void matrix_set_backend(Backend backend) {
    chosen = backend;
}

Backend matrix_backend(void) {
    return chosen;
}

static void accumulate(Matrix target, double sign, Matrix a, Matrix b) {
    REQUIRE(b.rows == target.rows && b.columns == target.columns);
    REQUIRE((a.rows == b.rows || a.rows == 1) && (a.columns == b.columns || a.columns == 1));
    REQUIRE(matrix_precision(a) == matrix_precision(target));
    REQUIRE(matrix_precision(b) == matrix_precision(target));
    (chosen == BACKEND_FAST ? kernel_addmul_fast : kernel_addmul_mpfi)(target, sign, a, b);
}

void matrix_addmul(Matrix target, Matrix a, Matrix b) {
    accumulate(target, 1.0, a, b);
}

void matrix_submul(Matrix target, Matrix a, Matrix b) {
    accumulate(target, -1.0, a, b);
}

void matrix_add(Matrix target, double factor, Matrix b) {
    OWNED Matrix scalar = matrix_create(1, 1, matrix_precision(target));
    scalar.high[0] = factor;
    matrix_addmul(target, scalar, b);
}

void matrix_add_scaled(Matrix target, Interval factor, Matrix b) {
    OWNED Matrix scalar = matrix_scalar(factor, matrix_precision(target));
    matrix_addmul(target, scalar, b);
}

Matrix matrix_entrywise(Matrix a, Matrix b) {
    Matrix result = matrix_create(b.rows, b.columns, matrix_precision(b));
    matrix_addmul(result, a, b);
    return result;
}

Matrix matrix_scale_both_sides(Matrix diagonal, Matrix a) {
    OWNED Matrix half = matrix_entrywise(diagonal, a);
    return matrix_entrywise(matrix_fold_row(diagonal, 0, a.rows), half);
}

static Matrix multiply(Matrix a, Matrix b, bool transposed) {
    REQUIRE(a.columns == (transposed ? b.columns : b.rows) && a.columns <= (1L << 22));
    REQUIRE(matrix_precision(a) == matrix_precision(b));
    Matrix product =
        kernel_create(a.rows, transposed ? b.rows : b.columns, matrix_precision(a), a.columns == 0);
    if (product.rows == 0 || product.columns == 0 || a.columns == 0) {
        return product;
    }
    if (chosen == BACKEND_MPFI) {
        kernel_mul_mpfi(product, a, b, transposed);
    } else if (matrix_precision(a) == EXTENDED) {
        kernel_mul_extended(product, a, b, transposed);
    } else {
        kernel_mul_plain(product, a, b, transposed);
    }
    return product;
}

Matrix matrix_mul(Matrix a, Matrix b) {
    return multiply(a, b, false);
}

Matrix matrix_mul_transposed(Matrix a, Matrix b) {
    return multiply(a, b, true);
}
