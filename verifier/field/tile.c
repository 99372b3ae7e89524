/* Streams a rule's grid in tiles, so that memory does not grow with the number of nodes. */
#include "verifier/field/quadrature.h"

#include "common/progress.h"

#include <stdlib.h>

enum { TILE_NODES = 32 };

Tile tile_create(const Rule *rule, long first, long count) {
    Region region = rule->region;
    Tile tile = {.rule = rule,
                 .count = count,
                 .s = matrix_create(1, count, rule->precision),
                 .inverse_s = matrix_create(1, count, rule->precision),
                 .t = matrix_create(1, count, rule->precision),
                 .radius = matrix_create(1, count, EXTENDED),
                 .local = matrix_columns(rule->local, first, count),
                 .radial_root_weights = matrix_create(1, count, PLAIN)};
    OWNED Matrix global = matrix_create(1, count, EXTENDED);
    Interval half_width =
        interval_scale(0.5, interval_shift(-region.low, interval_exact(region.high)));
    for (long i = 0; i < count; i++) {
        Interval x = matrix_get(tile.local, 0, i);
        Interval t = interval_shift(region.low, interval_mul(half_width, interval_shift(1.0, x)));
        Interval s = interval_sqrt(interval_complement(interval_square(t)));
        Interval radius = interval_scale(region.kappa, interval_div(s, t));
        Interval weight = interval_div(matrix_get(rule->radial_weights, 0, first + i), s);
        /* r^2 dr = kappa (r / t)^2 dt / s */
        Interval root = interval_sqrt(interval_scale(region.kappa, weight));
        matrix_set(tile.s, 0, i, s);
        matrix_set(tile.inverse_s, 0, i, interval_inverse(s));
        matrix_set(tile.t, 0, i, t);
        matrix_set(tile.radius, 0, i, radius);
        matrix_set(tile.radial_root_weights, 0, i, interval_mul(root, interval_div(radius, t)));
        matrix_set(global, 0, i, interval_shift(-1.0, interval_scale(2.0, t)));
    }
    tile.chebyshev = table_chebyshev(global, rule->chebyshev_count, rule->precision);
    return tile;
}

void tile_destroy(Tile *tile) {
    Matrix owned[] = {tile->s,      tile->inverse_s,           tile->t,
                      tile->radius, tile->radial_root_weights, tile->chebyshev};
    matrix_destroy_all(owned, sizeof owned / sizeof owned[0]);
}

Matrix tile_evaluate(const Tile *tile, Series series) {
    REQUIRE(series.t_power >= 0);
    Matrix ones = matrix_rows(tile->chebyshev, 0, 1);
    OWNED Matrix factor = matrix_copy(ones, tile->rule->precision);
    for (int k = 0; k < abs(series.s_power); k++) {
        Matrix base = series.s_power > 0 ? tile->s : tile->inverse_s;
        matrix_replace(&factor, matrix_entrywise(base, factor));
    }
    for (int k = 0; k < series.t_power; k++) {
        matrix_replace(&factor, matrix_entrywise(tile->t, factor));
    }
    return series_evaluate(series, &tile->rule->angles, tile->chebyshev, &factor);
}

void tile_put(const Tile *tile, Values *samples, long rows, long row, const Values *values) {
    for (int i = 0; i < 4; i++) {
        Matrix piece = values->piece[i / 2][i % 2];
        if (matrix_is_absent(piece)) {
            continue;
        }
        Matrix target = values_piece(samples, i / 2, i % 2, values->signature[i / 2], rows,
                                     piece.rows * piece.columns, PLAIN);
        Signature factor = samples->signature[i / 2];
        rule_require_fit(tile->rule, signature_of_product(factor, factor));
        bool plain = matrix_precision(piece) == PLAIN;
        OWNED Matrix rounded = plain ? (Matrix){0} : matrix_copy(piece, PLAIN);
        OWNED Matrix weighted =
            matrix_entrywise(tile->radial_root_weights, plain ? piece : rounded);
        matrix_addmul(matrix_fold_row(target, row, piece.rows), tile->rule->angular_root_weights,
                      weighted);
    }
}

/* Pieces of different parity are orthogonal. With y = X + i Y, the real form of the Gram matrix has
 * X X^T + Y Y^T on its diagonal, and Y X^T - X Y^T above it. */
void tile_add_gram(Matrix gram, const Values *samples) {
    for (int i = 0; i < 8; i++) {
        int left = i / 2 % 2;
        int right = i % 2;
        Matrix a = samples->piece[i / 4][left];
        Matrix b = samples->piece[i / 4][right];
        if (matrix_is_absent(a) || matrix_is_absent(b) || (left != right && gram.rows == a.rows)) {
            continue;
        }
        REQUIRE(gram.rows == a.rows || gram.rows == 2 * a.rows);
        OWNED Matrix product = matrix_mul_transposed(a, b);
        for (long k = 0; k < gram.rows / a.rows; k++) {
            long column = left == right ? k : 1 - k;
            matrix_add(
                matrix_columns(matrix_rows(gram, k * a.rows, a.rows), column * a.rows, a.rows),
                left == right || left != k ? 1.0 : -1.0, product);
        }
    }
}

Matrix rule_sum(const Rule *rule, Matrix (*share)(const Tile *, const void *), const void *context,
                const char *stage) {
    long count = (rule->radial_count + TILE_NODES - 1) / TILE_NODES;
    Matrix *shares = runtime_allocate((size_t)count, sizeof *shares);
    long done = 0;
#pragma omp parallel for schedule(dynamic)
    for (long k = 0; k < count; k++) {
        long first = k * TILE_NODES;
        SCOPED(tile_destroy)
        Tile tile = tile_create(rule, first, smaller(TILE_NODES, rule->radial_count - first));
        shares[k] = share(&tile, context);
#pragma omp critical
        progress_step(stage, ++done, count);
    }
    Matrix sum = shares[0];
    for (long k = 1; k < count; k++) {
        matrix_add(sum, 1.0, shares[k]);
        matrix_destroy(&shares[k]);
    }
    free(shares);
    rule_add_error(sum, rule);
    return sum;
}
