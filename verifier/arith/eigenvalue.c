#include "verifier/arith/eigenvalue.h"

#include "verifier/arith/propose.h"

#include <math.h>
#include <string.h>

enum { BLOCK = 256 };

/* Bounds the Frobenius norm, and so the spectral norm, of every matrix in a. */
static Interval frobenius_norm(Matrix a) {
    Interval sum = interval_exact(0.0);
    for (long i = 0; i < a.rows; i++) {
        OWNED Matrix square = matrix_mul_transposed(matrix_rows(a, i, 1), matrix_rows(a, i, 1));
        sum = interval_add(sum, matrix_get(square, 0, 0));
    }
    return interval_sqrt_of_square(sum);
}

/* The rows of a matrix in one block, up to the end of another block of columns. */
static Matrix block_rows(Matrix a, long block, long last) {
    Matrix rows = matrix_rows(a, block * BLOCK, smaller(BLOCK, a.rows - block * BLOCK));
    return matrix_columns(rows, 0, smaller((last + 1) * BLOCK, a.columns));
}

/* Bounds the norm of F F^T - (diagonal I + sign a), which is symmetric. F is `factor` without the
 * blocks above its diagonal. */
static Interval factor_defect(Matrix factor, Matrix a, double sign, double diagonal) {
    long blocks = (a.rows + BLOCK - 1) / BLOCK;
    OWNED Matrix norms = matrix_create(blocks, blocks, PLAIN);
#pragma omp parallel for schedule(dynamic)
    for (long at = 0; at < blocks * blocks; at++) {
        long i = at / blocks;
        long j = at % blocks;
        if (j <= i) {
            OWNED Matrix defect =
                matrix_mul_transposed(block_rows(factor, i, j), block_rows(factor, j, j));
            matrix_add(defect, -sign,
                       matrix_columns(block_rows(a, i, j), j * BLOCK, defect.columns));
            for (long k = 0; i == j && k < defect.rows; k++) {
                matrix_set(defect, k, k, interval_shift(-diagonal, matrix_get(defect, k, k)));
            }
            Interval norm = frobenius_norm(defect);
            matrix_set(norms, i, j, norm);
            matrix_set(norms, j, i, norm);
        }
    }
    return frobenius_norm(norms);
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
    OWNED Matrix factor = {0};
    double margin = cushion(a);
    double shift = propose_eigenpair_quickly(vector, a) + margin;
    if (!propose_factor(&factor, a, -1.0, shift)) {
        matrix_destroy(&factor);
        shift = propose_eigenpair(vector, a) + margin;
        propose_factor(&factor, a, -1.0, shift);
    }
    return eigenvalue_certify(a, vector, shift, factor);
}

/* Proposes an F with F F^T near gram + diagonal I. It is triangular, whatever LAPACK did. */
static Matrix triangular_factor(Matrix gram, double diagonal) {
    Matrix factor = {0};
    propose_factor(&factor, gram, 1.0, diagonal);
    for (long i = 0; i < factor.rows; i++) {
        memset(&factor.high[i * factor.stride + i + 1], 0,
               (size_t)(factor.rows - i - 1) * sizeof *factor.high);
    }
    return factor;
}

/* Encloses the largest eigenvalue of F^T a F. */
static Interval largest_through(Matrix factor, Matrix a) {
    OWNED Matrix turned = matrix_transpose(factor);
    OWNED Matrix half = matrix_mul(turned, a);
    OWNED Matrix whole = matrix_mul(half, factor);
    return eigenvalue_largest(whole);
}

Interval eigenvalue_operator_norm(Matrix x_gram, Matrix y_gram) {
    /* The Gram matrix X is within `defect` of F F^T, so lambda_max(X Y) is within
     * defect lambda_max(Y) of lambda_max(F^T Y F). */
    OWNED Matrix factor = triangular_factor(x_gram, cushion(x_gram));
    Interval defect = factor_defect(factor, x_gram, 1.0, 0.0);
    return interval_sqrt_of_square(interval_widen(largest_through(factor, y_gram),
                                                  interval_mul(defect, frobenius_norm(y_gram))));
}

static Interval bound_balanced(Matrix gram, Matrix form) {
    /* If the defect is below the margin, then gram <= F F^T. So Y = C F^T with |C| <= 1. */
    double margin = cushion(gram) + 2.0 * propose_spread(gram) + 0x1p-100;
    OWNED Matrix factor = triangular_factor(gram, margin);
    if (!interval_less(factor_defect(factor, gram, 1.0, margin), interval_exact(margin))) {
        return interval_whole_line();
    }
    Interval largest = interval_max(largest_through(factor, form), interval_exact(0.0));
    return interval_exact(interval_upper(largest));
}

/* The margin adds one amount to the square of every vector, which a short one would feel when it is
 * paired with a long one. So the vectors are scaled to about unit length, and the form back. */
Interval eigenvalue_form_bound(Matrix gram, Matrix form) {
    OWNED Matrix lengths = matrix_create(1, gram.rows, PLAIN);
    OWNED Matrix inverses = matrix_create(1, gram.rows, PLAIN);
    for (long j = 0; j < gram.rows; j++) {
        Interval length = interval_exact(sqrt(fmax(gram.high[j * gram.stride + j], 0x1p-14)));
        matrix_set(lengths, 0, j, length);
        matrix_set(inverses, 0, j, interval_inverse(length));
    }
    OWNED Matrix unit_gram = matrix_scale_both_sides(inverses, gram);
    OWNED Matrix scaled_form = matrix_scale_both_sides(lengths, form);
    return bound_balanced(unit_gram, scaled_form);
}
