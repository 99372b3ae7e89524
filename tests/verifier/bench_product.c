/* Times one matrix product of each kind on one thread, and prints the seconds as JSON. */
#include "verifier/arith/matrix.h"

#include <arb.h>
#include <arb_mat.h>
#include <cblas.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>

static Matrix random_matrix(long order, Precision precision) {
    Matrix matrix = matrix_create(order, order, precision);
    for (long at = 0; at < order * order; at++) {
        matrix.high[at] = (drand48() - 0.5) / 3.0;
        matrix.radius[at] = precision == PLAIN ? 0x1p-56 : 0x1p-109;
        if (precision == EXTENDED) {
            matrix.low[at] = matrix.high[at] * 0x1p-54 * drand48();
        }
    }
    return matrix;
}

/* The best of five runs. */
static double time_ours(Matrix a, Matrix b, bool bare) {
    OWNED Matrix target = matrix_create(a.rows, a.rows, PLAIN);
    int n = (int)a.rows;
    double best = INFINITY;
    for (int k = 0; k < 5; k++) {
        double start = omp_get_wtime();
        if (bare) {
            cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1.0, a.high, n, b.high,
                        n, 0.0, target.high, n);
        } else {
            matrix_replace(&target, matrix_mul(a, b));
        }
        best = fmin(best, omp_get_wtime() - start);
    }
    return best;
}

static void to_arb(arb_mat_t target, Matrix source, long bits) {
    arb_mat_init(target, source.rows, source.columns);
    arb_t low;
    arb_init(low);
    for (long at = 0; at < source.rows * source.columns; at++) {
        arb_ptr entry = arb_mat_entry(target, at / source.columns, at % source.columns);
        arb_set_d(entry, source.high[at]);
        arb_set_d(low, source.low != NULL ? source.low[at] : 0.0);
        arb_add(entry, entry, low, bits);
        mag_set_d(arb_radref(entry), source.radius[at]);
    }
    arb_clear(low);
}

static double time_arb(Matrix a, Matrix b, long bits) {
    arb_mat_t x;
    arb_mat_t y;
    arb_mat_t product;
    to_arb(x, a, bits);
    to_arb(y, b, bits);
    arb_mat_init(product, a.rows, a.rows);
    double start = omp_get_wtime();
    arb_mat_mul(product, x, y, bits);
    double seconds = omp_get_wtime() - start;
    arb_mat_clear(x);
    arb_mat_clear(y);
    arb_mat_clear(product);
    return seconds;
}

int main(int argc, char **argv) {
    long order = argc > 1 ? larger(strtol(argv[1], NULL, 10), 1) : 1000;
    runtime_configure(1);
    Matrix m[4];
    for (int i = 0; i < 4; i++) {
        m[i] = random_matrix(order, i < 2 ? PLAIN : EXTENDED);
    }
    printf("{\"order\": %ld, \"dgemm\": %.6g, \"rigorous\": %.6g, \"extended\": %.6g, "
           "\"arb53\": %.6g, \"arb106\": %.6g}\n",
           order, time_ours(m[0], m[1], true), time_ours(m[0], m[1], false),
           time_ours(m[2], m[3], false), time_arb(m[0], m[1], 53), time_arb(m[2], m[3], 106));
    matrix_destroy_all(m, 4);
    return 0;
}
