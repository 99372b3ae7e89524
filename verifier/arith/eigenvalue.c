#include "verifier/arith/eigenvalue.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

/* The exact matrix diagonal I + sign (centre of a). */
static Matrix shifted_centre(Matrix a, double sign, double diagonal) {
    Matrix result = matrix_create(a.rows, a.rows, PLAIN);
    for (long i = 0; i < a.rows; i++) {
        for (long j = 0; j < a.rows; j++) {
            double entry = a.high[i * a.stride + j];
            result.high[i * a.rows + j] =
                (isfinite(entry) ? sign * entry : 0.0) + (i == j ? diagonal : 0.0);
        }
    }
    return result;
}

/* Proposes a lower triangular F with F F^T near diagonal I + sign a. */
static Matrix propose_factor(Matrix a, double sign, double diagonal) {
    Matrix factor = shifted_centre(a, sign, diagonal);
    (void)LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'U', (int)a.rows, factor.high, (int)a.rows);
    for (long i = 0; i < a.rows; i++) {
        for (long j = i + 1; j < a.rows; j++) {
            factor.high[i * a.rows + j] = 0.0;
        }
    }
    return factor;
}

/* Proposes the largest eigenvalue, and writes its eigenvector to a row. */
static double propose_eigenpair(Matrix vector, Matrix a) {
    int order = (int)a.rows;
    OWNED Matrix work = shifted_centre(a, 1.0, 0.0);
    OWNED Matrix values = matrix_create(1, order, PLAIN);
    int found = 0;
    int support[2] = {0, 0};
    (void)LAPACKE_dsyevr(LAPACK_COL_MAJOR, 'V', 'I', 'U', order, work.high, order, 0.0, 0.0, order,
                         order, 0.0, &found, values.high, vector.high, order, support);
    return values.high[0];
}

/* Bounds the Frobenius norm, and so the spectral norm, of every matrix in a. */
static Interval frobenius_norm(Matrix a) {
    Interval sum = interval_exact(0.0);
    for (long i = 0; i < a.rows; i++) {
        OWNED Matrix square = matrix_mul_transposed(matrix_rows(a, i, 1), matrix_rows(a, i, 1));
        sum = interval_add(sum, matrix_get(square, 0, 0));
    }
    return interval_sqrt_of_square(sum);
}

/* Bounds the norm of F F^T - (diagonal I + sign a). */
static Interval factor_defect(Matrix factor, Matrix a, double sign, double diagonal) {
    OWNED Matrix defect = matrix_mul_transposed(factor, factor);
    matrix_add(defect, -sign, a);
    for (long i = 0; i < a.rows; i++) {
        matrix_set(defect, i, i, interval_shift(-diagonal, matrix_get(defect, i, i)));
    }
    return frobenius_norm(defect);
}

Interval eigenvalue_certify(Matrix a, Matrix vector, double shift, Matrix factor) {
    OWNED Matrix image = matrix_mul(vector, a);
    OWNED Matrix form = matrix_mul_transposed(image, vector);
    OWNED Matrix length = matrix_mul_transposed(vector, vector);
    Interval rayleigh = interval_div(matrix_get(form, 0, 0), matrix_get(length, 0, 0));
    return interval_between(rayleigh, interval_shift(shift, factor_defect(factor, a, -1.0, shift)));
}

/* A shift that lets Cholesky's method succeed on a semidefinite matrix of the size of a. */
static double cushion(Matrix a) {
    return 0x1p-40 * fmin(interval_upper(frobenius_norm(a)), 0x1p300);
}

Interval eigenvalue_largest(Matrix a) {
    REQUIRE(a.rows == a.columns && a.rows > 0 && matrix_precision(a) == PLAIN);
    OWNED Matrix vector = matrix_create(1, a.rows, PLAIN);
    double shift = propose_eigenpair(vector, a) + cushion(a);
    OWNED Matrix factor = propose_factor(a, -1.0, shift);
    return eigenvalue_certify(a, vector, shift, factor);
}

Interval eigenvalue_operator_norm(Matrix x_gram, Matrix y_gram) {
    /* The Gram matrix X is within `defect` of F F^T, so lambda_max(X Y) is within
     * defect lambda_max(Y) of lambda_max(F^T Y F). */
    OWNED Matrix factor = propose_factor(x_gram, 1.0, cushion(x_gram));
    Interval defect = factor_defect(factor, x_gram, 1.0, 0.0);
    OWNED Matrix turned = matrix_transpose(factor);
    OWNED Matrix half = matrix_mul(turned, y_gram);
    OWNED Matrix whole = matrix_mul(half, factor);
    return interval_sqrt_of_square(
        interval_widen(eigenvalue_largest(whole), interval_mul(defect, frobenius_norm(y_gram))));
}
