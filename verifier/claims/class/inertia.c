/* The size of G and the signs of I + G, from the Gram matrix H of the phi_j. In real form, row i of
 * H belongs to the field i modulo their number. */
#include "verifier/arith/eigenvalue.h"
#include "verifier/claims/class/lyapunov.h"

static long field_of(const StoredLyapunov *stored, long row) {
    return row % (long)array_size(&stored->weights);
}

static Matrix weights_row(const StoredLyapunov *stored, long order) {
    Matrix row = matrix_create(1, order, PLAIN);
    for (long i = 0; i < order; i++) {
        row.high[i] = stored->weights.values[field_of(stored, i)];
    }
    return row;
}

Interval lyapunov_norm(const StoredLyapunov *stored, Matrix gram, Matrix image_gram) {
    OWNED Matrix weights = weights_row(stored, gram.rows);
    OWNED Matrix weighted = matrix_scale_both_sides(weights, gram);
    return eigenvalue_operator_norm(weighted, image_gram);
}

Interval lyapunov_negative_rest(const StoredLyapunov *stored, Matrix gram) {
    OWNED Matrix roots = matrix_create(1, gram.rows, PLAIN);
    bool any = false;
    for (long i = 0; i < gram.rows; i++) {
        long j = field_of(stored, i);
        if (j >= stored->count && stored->weights.values[j] < 0.0) {
            matrix_set(roots, 0, i, interval_sqrt(interval_exact(-stored->weights.values[j])));
            any = true;
        }
    }
    if (!any) {
        return interval_exact(0.0);
    }
    OWNED Matrix weighted = matrix_scale_both_sides(roots, gram);
    return eigenvalue_largest(weighted);
}

/* The matrix is a corner of H + H S H. */
Interval lyapunov_largest_on_first(const StoredLyapunov *stored, Matrix gram) {
    long copies = gram.rows / (long)array_size(&stored->weights);
    OWNED Matrix chosen = matrix_create(copies * stored->count, gram.rows, PLAIN);
    long row = 0;
    for (long i = 0; i < gram.rows; i++) {
        if (field_of(stored, i) < stored->count) {
            matrix_set(chosen, row++, i, interval_exact(1.0));
        }
    }
    REQUIRE(row == chosen.rows && row > 0);
    OWNED Matrix weights = weights_row(stored, gram.rows);
    OWNED Matrix rows = matrix_mul(chosen, gram);
    OWNED Matrix weighted = matrix_entrywise(weights, rows);
    matrix_add(chosen, 1.0, weighted);
    OWNED Matrix corner = matrix_mul_transposed(chosen, rows);
    return eigenvalue_largest(corner);
}
