#include "verifier/ball/grid.h"

#include "verifier/arith/tables.h"
#include "verifier/ball/bessel.h"

#include <stdlib.h>

/* Row i holds the Chebyshev series of the interpolant of j_(2i + odd)(cutoff x). */
static Matrix interpolate(const BesselGrid *grid, double cutoff) {
    OWNED Matrix samples = matrix_create(grid->orders, grid->count, EXTENDED);
#pragma omp parallel for schedule(dynamic)
    for (long a = 0; a < grid->count; a++) {
        Interval x = interval_cos_pi(2 * a + 1, 4 * grid->count);
        Interval *j = runtime_allocate((size_t)(2 * grid->orders), sizeof *j);
        bessel_spherical(j, 0, 2 * grid->orders, interval_scale(cutoff, x));
        matrix_set(grid->points, 0, a, x);
        for (long i = 0; i < grid->orders; i++) {
            matrix_set(samples, i, a, j[2 * i + grid->odd]);
        }
        free(j);
    }
    return matrix_mul_transposed(samples, grid->analysis);
}

BesselGrid grid_create(double cutoff, long count, long highest_order, bool odd) {
    BesselGrid grid = {.odd = odd,
                       .count = count,
                       .orders = highest_order / 2 + 1,
                       .points = matrix_create(1, count, EXTENDED),
                       .analysis = matrix_create(count, count, EXTENDED)};
    OWNED Matrix interpolation = table_interpolation(2 * count);
    OWNED Matrix turned = matrix_transpose(matrix_rows(interpolation, 0, count));
    matrix_add(grid.analysis, 2.0, matrix_alternate_rows(turned, odd));
    OWNED Matrix series = interpolate(&grid, cutoff);
    Interval growth = interval_exp(interval_scale(cutoff, interval_ratio(4.0, 3.0)));
    Interval decay = interval_power(interval_exact(3.0), -2 * count);
    Interval one_variable = interval_scale(6.0, interval_mul(growth, decay));
    grid.error = interval_scale(4.0 * (double)count + 1.0, one_variable);

    grid.values = runtime_allocate((size_t)grid.orders, sizeof *grid.values);
    for (long i = 0; i < grid.orders; i++) {
        grid.values[i] = matrix_create(count, count, EXTENDED);
    }
#pragma omp parallel for schedule(dynamic)
    for (long a = 0; a < count; a++) {
        OWNED Matrix products = matrix_entrywise(matrix_columns(grid.points, a, 1), grid.points);
        OWNED Matrix chebyshev = table_chebyshev(products, 2 * count, EXTENDED);
        OWNED Matrix rows = matrix_mul(series, matrix_alternate_rows(chebyshev, odd));
        matrix_widen(rows, one_variable);
        for (long i = 0; i < grid.orders; i++) {
            matrix_assign(matrix_rows(grid.values[i], a, 1), matrix_rows(rows, i, 1));
        }
    }
    return grid;
}

void grid_destroy(BesselGrid *grid) {
    matrix_destroy_all(grid->values, grid->orders);
    matrix_destroy(&grid->points);
    matrix_destroy(&grid->analysis);
    free(grid->values);
}

Matrix grid_waves(const BesselGrid *grid, Matrix weights, long order) {
    REQUIRE(order % 2 == grid->odd && order / 2 < grid->orders);
    OWNED Matrix lagrange = matrix_mul(weights, grid->analysis);
    return matrix_mul(lagrange, grid->values[order / 2]);
}
