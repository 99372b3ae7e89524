#include "verifier/arith/propose.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>

enum { LANCZOS_STEPS = 200 };

/* The lower triangle of diagonal I + sign (centre of a). */
static Matrix shifted_centre(Matrix a, double sign, double diagonal) {
    Matrix result = matrix_create(a.rows, a.rows, PLAIN);
    for (long i = 0; i < a.rows; i++) {
        for (long j = 0; j <= i; j++) {
            double entry = a.high[i * a.stride + j];
            result.high[i * a.rows + j] =
                (isfinite(entry) ? sign * entry : 0.0) + (i == j ? diagonal : 0.0);
        }
    }
    return result;
}

bool propose_factor(Matrix *factor, Matrix a, double sign, double diagonal) {
    matrix_replace(factor, shifted_centre(a, sign, diagonal));
    return LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'U', (int)a.rows, factor->high, (int)a.rows) == 0;
}

double propose_eigenpair(Matrix vector, Matrix a) {
    int order = (int)a.rows;
    OWNED Matrix work = shifted_centre(a, 1.0, 0.0);
    OWNED Matrix values = matrix_create(1, order, PLAIN);
    int found = 0;
    int support[2] = {0, 0};
    (void)LAPACKE_dsyevr(LAPACK_COL_MAJOR, 'V', 'I', 'U', order, work.high, order, 0.0, 0.0, order,
                         order, 0.0, &found, values.high, vector.high, order, support);
    return values.high[0];
}

double propose_eigenpair_quickly(Matrix vector, Matrix a) {
    if (a.rows < 2L * LANCZOS_STEPS) {
        return propose_eigenpair(vector, a);
    }
    int order = (int)a.rows;
    OWNED Matrix basis = matrix_create(LANCZOS_STEPS + 1, order, PLAIN);
    OWNED Matrix projected = matrix_create(LANCZOS_STEPS, LANCZOS_STEPS, PLAIN);
    OWNED Matrix small = matrix_create(1, LANCZOS_STEPS, PLAIN);
    for (int i = 0; i < order; i++) {
        basis.high[i] = cos((double)i * (double)i);
    }
    double size = 0.0;
    for (int k = 0; k < LANCZOS_STEPS; k++) {
        double *last = basis.high + (long)k * order;
        cblas_dscal(order, 1.0 / cblas_dnrm2(order, last, 1), last, 1);
        cblas_dsymv(CblasRowMajor, CblasLower, order, 1.0, a.high, (int)a.stride, last, 1, 0.0,
                    last + order, 1);
        size = fmax(size, cblas_dnrm2(order, last + order, 1));
        for (int pass = 0; pass < 2; pass++) {
            double *overlaps = pass == 0 ? projected.high + (long)k * LANCZOS_STEPS : small.high;
            cblas_dgemv(CblasRowMajor, CblasNoTrans, k + 1, order, 1.0, basis.high, order,
                        last + order, 1, 0.0, overlaps, 1);
            cblas_dgemv(CblasRowMajor, CblasTrans, k + 1, order, -1.0, basis.high, order, overlaps,
                        1, 1.0, last + order, 1);
        }
        if (!(cblas_dnrm2(order, last + order, 1) > 0x1p-40 * size)) {
            return propose_eigenpair(vector, a); /* the Krylov space is used up */
        }
    }
    double value = propose_eigenpair(small, projected);
    cblas_dgemv(CblasRowMajor, CblasTrans, LANCZOS_STEPS, order, 1.0, basis.high, order, small.high,
                1, 0.0, vector.high, 1);
    return value;
}

double propose_spread(Matrix a) {
    double sum = 0.0;
    for (long i = 0; i < a.rows; i++) {
        for (long j = 0; j < a.columns; j++) {
            sum += a.radius[i * a.stride + j] * a.radius[i * a.stride + j];
        }
    }
    return sqrt(sum);
}
