#include "verifier/field/supremum.h"

#include "common/progress.h"
#include "verifier/field/field.h"

#include <math.h>
#include <stdlib.h>

enum { SWEEP_NODES = 64, FEW_POINTS = 1 << 22, MOST_ROUNDS = 12 };

#define MOST_POINTS 0x1p28
#define MOST_STEPS 0x1p15

static Interval omega(Interval t) {
    return interval_sqrt_of_square(interval_div(interval_complement(t), interval_shift(1.0, t)));
}

/* One row holding omega at the angles alpha = pi i / denominator, for i in `nodes`. */
static Matrix omega_row(SeriesList list, Progression nodes, long denominator) {
    Matrix row = matrix_create(1, nodes.count, PLAIN);
    Interval half_width = interval_scale(0.5, interval_shift(-list.low, interval_exact(list.high)));
    for (long i = 0; i < nodes.count && list.plain < list.count; i++) {
        Interval x = interval_cos_pi(nodes.first + i * nodes.step, denominator);
        Interval t = interval_shift(list.low, interval_mul(half_width, interval_shift(1.0, x)));
        matrix_set(row, 0, i, omega(t));
    }
    return row;
}

Interval supremum_sweep(SeriesList list, Degree steps,
                        Interval (*least)(Matrix *values, long count, int order), int order) {
    long count = list.count;
    Degree degree = series_degree_all(list.series, count);
    OWNED Matrix radial = table_circle(2 * steps.radial, PLAIN);
    OWNED Matrix angular = table_circle(2 * steps.angular, PLAIN);
    SCOPED(angles_destroy)
    Angles angles = angles_create(angular, (Progression){0, 1, steps.angular + 1}, degree.angular);
    long tiles = steps.radial / SWEEP_NODES + 1;
    Interval *found = runtime_allocate((size_t)tiles, sizeof *found);
    long done = 0;
#pragma omp parallel for schedule(dynamic)
    for (long k = 0; k < tiles; k++) {
        long first = k * SWEEP_NODES;
        Progression nodes = {2 * first, 2, smaller(SWEEP_NODES, steps.radial + 1 - first)};
        OWNED Matrix chebyshev =
            table_trigonometric(radial, (Progression){0, 1, degree.radial + 1}, nodes, false);
        OWNED Matrix weight = omega_row(list, nodes, 2 * steps.radial);
        Matrix *values = runtime_allocate((size_t)count, sizeof *values);
        for (long i = 0; i < count; i++) {
            REQUIRE(list.series[i].s_power == 0 && list.series[i].t_power == 0);
            values[i] = series_evaluate(list.series[i], &angles, chebyshev,
                                        i < list.plain ? NULL : &weight);
        }
        found[k] = interval_scale(-1.0, least(values, count, order));
#pragma omp critical
        progress_step("grid", ++done, tiles);
        matrix_destroy_all(values, count);
        free(values);
    }
    Interval greatest = found[0];
    for (long k = 1; k < tiles; k++) {
        greatest = interval_max(greatest, found[k]);
    }
    free(found);
    return interval_scale(-1.0, greatest);
}

static Interval least_negated_square(Matrix *values, long count, int order) {
    (void)order;
    OWNED Matrix sum = matrix_create(values[0].rows, values[0].columns, PLAIN);
    for (long i = 0; i < count; i++) {
        matrix_submul(sum, values[i], values[i]);
    }
    return matrix_minimum(sum);
}

/* At distance d from its peak, a trigonometric polynomial >= 0 of degree 2n keeps the share
 * cos^2(n d) of it (M. Riesz). Some node is within pi / (2 oversampling n) in each variable. */
Interval supremum_norm(SeriesList list, long oversampling) {
    REQUIRE(oversampling >= 2 && (list.plain == 0 || list.plain == list.count));
    Degree degree = series_degree_all(list.series, list.count);
    Degree steps = {oversampling * larger(degree.radial, 1),
                    oversampling * (degree.angular / 2 + 1)};
    Interval sampled = interval_sqrt_of_square(
        interval_scale(-1.0, supremum_sweep(list, steps, least_negated_square, 0)));
    Interval share = interval_square(interval_cos_pi(1, 2 * oversampling));
    return interval_between(sampled, interval_div(sampled, share));
}

/* Bounds the Frobenius norm of a derivative, of order 0 or 2, in alpha or in theta. */
static Interval derivative_bound(const Series entries[ENTRY_COUNT], int order, int derivative,
                                 bool radial) {
    Series bent[ENTRY_COUNT] = {0};
    long count = 0;
    for (int i = 0; i < order; i++) {
        for (int j = i; j < order; j++) {
            Series entry = entries[field_entry(i, j)];
            if (series_is_zero(entry)) {
                continue;
            }
            Matrix rows = entry.coefficients;
            Progression indices = radial ? (Progression){0, 1, rows.columns}
                                         : (Progression){entry.first, 2, rows.rows};
            OWNED Matrix powers = table_powers(indices, derivative, PLAIN);
            OWNED Matrix factors = matrix_create(1, indices.count, PLAIN);
            matrix_add_scaled(factors, interval_sqrt(interval_exact(i == j ? 1.0 : 2.0)), powers);
            entry.coefficients =
                matrix_entrywise(matrix_fold_row(factors, 0, radial ? 1 : indices.count), rows);
            bent[count++] = entry;
        }
    }
    Interval bound = supremum_norm((SeriesList){bent, larger(count, 1), larger(count, 1), 0, 0}, 3);
    series_destroy_all(bent, count);
    return bound;
}

/* The same for the second derivative of F +- omega F'. In alpha, |omega'| <= 1 and |omega''| <= 4,
 * and Bernstein's inequality bounds the first derivative of F'. */
static Interval curvature(SeriesList entries, int order, bool radial) {
    Interval bound = derivative_bound(entries.series, order, 2, radial);
    if (entries.count == ENTRY_COUNT) {
        return bound;
    }
    REQUIRE(entries.low >= 0.0 && (entries.high == 1.0 || entries.high <= 0.99));
    const Series *odd = entries.series + ENTRY_COUNT;
    bound = interval_add(bound, interval_mul(omega(interval_exact(entries.low)),
                                             derivative_bound(odd, order, 2, radial)));
    double factor = 2.0 * (double)series_degree_all(odd, ENTRY_COUNT).radial + 4.0;
    return radial
               ? interval_add(bound, interval_scale(factor, derivative_bound(odd, order, 0, true)))
               : bound;
}

static Interval least_of_both_signs(Matrix *values, long count, int order) {
    if (count <= ENTRY_COUNT) {
        return definite_least_eigenvalue(values, order);
    }
    Interval negated[2];
    for (int side = 0; side < 2; side++) {
        for (int entry = 0; entry < ENTRY_COUNT; entry++) {
            matrix_add(values[entry], side == 0 ? 1.0 : -2.0, values[ENTRY_COUNT + entry]);
        }
        negated[side] = interval_scale(-1.0, definite_least_eigenvalue(values, order));
    }
    return interval_scale(-1.0, interval_max(negated[0], negated[1]));
}

/* A symmetric matrix field, with bounds on its second derivatives in alpha and in theta. */
typedef struct {
    SeriesList entries;
    int order;
    Interval bends[2];
} MatrixField;

/* (pi share / steps)^2 bend / 8 bounds the error of linear interpolation on [0, pi share]. */
static Interval interpolation_error(double share, long steps, Interval bend) {
    Interval step = interval_mul(interval_pi(), interval_ratio(share, (double)steps));
    return interval_scale(0.125, interval_mul(interval_square(step), bend));
}

/* Encloses the infimum from one grid. `sampled` encloses the least value on that grid. */
static Interval enclose_on_grid(Interval *sampled, const MatrixField *field, Degree steps) {
    SeriesList list = field->entries;
    if (list.count == ENTRY_COUNT && field->order == 2) {
        list.count = list.plain = ENTRY_R_THETA + 1;
    }
    *sampled = supremum_sweep(list, steps, least_of_both_signs, field->order);
    Interval error = interval_add(interpolation_error(1.0, steps.radial, field->bends[0]),
                                  interpolation_error(0.5, steps.angular, field->bends[1]));
    return interval_between(interval_sub(*sampled, error), *sampled);
}

/* Chooses a grid whose error is below the tolerance, or the largest allowed and returns false. */
static bool choose_steps(Degree *steps, const MatrixField *field, double tolerance) {
    double wanted[2];
    for (int k = 0; k < 2; k++) {
        double needed =
            (k == 0 ? M_PI : M_PI_2) * sqrt(interval_upper(field->bends[k]) / tolerance);
        wanted[k] = fmin(0.51 * needed + 8.0, MOST_STEPS);
    }
    double excess = fmax(sqrt(wanted[0] * wanted[1] / MOST_POINTS), 1.0);
    *steps = (Degree){(long)(wanted[0] / excess), (long)(wanted[1] / excess)};
    return excess == 1.0 && fmax(wanted[0], wanted[1]) < MOST_STEPS;
}

Interval supremum_least_eigenvalue(SeriesList entries, int order, double threshold, double width) {
    REQUIRE((order == 2 || order == 3) && width > 0.0 && entries.plain == ENTRY_COUNT);
    REQUIRE(entries.count == ENTRY_COUNT || entries.count == 2L * ENTRY_COUNT);
    MatrixField field = {
        entries, order, {curvature(entries, order, true), curvature(entries, order, false)}};
    /* A grid as coarse as the series shows a plain violation at once. */
    Degree degree = series_degree_all(entries.series, entries.count);
    Degree steps = {degree.radial + 1, degree.angular / 2 + 1};
    Interval sampled;
    Interval least = enclose_on_grid(&sampled, &field, steps);
    if (interval_upper(sampled) < threshold) { /* measure it only if that is cheap */
        choose_steps(&steps, &field, width);
        bool cheap = steps.radial * steps.angular <= FEW_POINTS;
        Interval finer = cheap ? enclose_on_grid(&sampled, &field, steps) : least;
        return interval_between(finer,
                                interval_upper(finer) < interval_upper(least) ? finer : least);
    }
    double tolerance = width;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        double gap = interval_lower(sampled) - threshold;
        tolerance = gap > 0.0 ? fmin(tolerance, 0.85 * gap) : tolerance;
        bool can_refine = choose_steps(&steps, &field, tolerance);
        least = enclose_on_grid(&sampled, &field, steps);
        if (!can_refine || interval_lower(least) > threshold || interval_upper(least) < threshold) {
            break;
        }
        tolerance *= 0.5;
    }
    return least;
}
