/* Interpolatory rules at Chebyshev points, for the measures dt / s and sin(theta) dtheta. */
#include "verifier/field/quadrature.h"

#include <math.h>

/* Given the moments of T_0, T_1, ... against a measure, those against (constant + slope x) times
 * that measure. There is one fewer of them. */
static Matrix tilt(Matrix moments, Interval constant, Interval slope) {
    long count = moments.columns - 1;
    Interval half = interval_scale(0.5, slope);
    Matrix result = matrix_create(1, count, EXTENDED);
    matrix_add_scaled(result, constant, matrix_columns(moments, 0, count));
    matrix_add_scaled(result, half, matrix_columns(moments, 1, count));
    matrix_add_scaled(matrix_columns(result, 1, count - 1), half,
                      matrix_columns(moments, 0, count - 1));
    matrix_add_scaled(matrix_columns(result, 0, 1), half, matrix_columns(moments, 1, 1));
    return result;
}

/* The moments of dt / sqrt(2 (1 - t)) on a ball, or of dt outside one. */
static Matrix base_moments(Region region, long count) {
    bool ball = region.high == 1.0;
    Interval mass =
        ball ? interval_sqrt(interval_scale(2.0, interval_complement(interval_exact(region.low))))
             : interval_exact(region.high);
    Matrix moments = matrix_create(1, count, EXTENDED);
    for (long n = 0; n < count; n++) {
        double sign = n % 2 == 0 ? 1.0 : -1.0;
        if (ball || n % 2 == 0) {
            double denominator = (double)(1 - (ball ? 4 : 1) * n * n);
            matrix_set(moments, 0, n, interval_mul(mass, interval_ratio(sign, denominator)));
        }
    }
    return moments;
}

/* The moments of dt / s, which is the base measure times (1 - q)^(-1/2), with q = (1 - t) / 2 on
 * a ball and q = t^2 outside one. The binomial series is cut with its remainder. */
static Matrix radial_moments(Region region, long count) {
    bool ball = region.high == 1.0;
    REQUIRE(region.low >= 0.0 && region.low < region.high && (ball || region.low == 0.0));
    REQUIRE(ball || region.high <= 0.999);
    /* q = (constant + slope x)^tilts */
    int tilts = ball ? 1 : 2;
    Interval constant = ball ? interval_scale(0.25, interval_complement(interval_exact(region.low)))
                             : interval_scale(0.5, interval_exact(region.high));
    Interval slope = interval_scale(ball ? -1.0 : 1.0, constant);
    Interval largest_q = interval_power(interval_scale(2.0, constant), tilts);
    long terms = 1 + (long)(-70.0 / log2(interval_upper(largest_q)));

    OWNED Matrix power = base_moments(region, count + tilts * terms);
    Interval remainder =
        interval_div(interval_mul(matrix_get(power, 0, 0), interval_power(largest_q, terms)),
                     interval_complement(largest_q));
    Matrix moments = matrix_create(1, count, EXTENDED);
    Interval binomial = interval_exact(1.0);
    for (long k = 0; k < terms; k++) {
        matrix_add_scaled(moments, binomial, matrix_columns(power, 0, count));
        binomial = interval_mul(binomial, interval_ratio((double)k + 0.5, (double)k + 1.0));
        for (int i = 0; i < tilts; i++) {
            matrix_replace(&power, tilt(power, constant, slope));
        }
    }
    matrix_widen(moments, remainder);
    return moments;
}

/* The weight at the angle a is (m_0 + 2 sum m_n cos n a) / count. */
static Matrix weight_series(Matrix moments) {
    Matrix series = matrix_create(1, moments.columns, EXTENDED);
    matrix_add_scaled(series, interval_ratio(2.0, (double)moments.columns), moments);
    matrix_set(series, 0, 0, interval_scale(0.5, matrix_get(series, 0, 0)));
    return series;
}

Interval rule_weight(Matrix series, Matrix circle, long node) {
    OWNED Matrix cosines = table_trigonometric(circle, (Progression){node, 0, 1},
                                               (Progression){0, 1, series.columns}, false);
    OWNED Matrix weight = matrix_mul_transposed(cosines, series);
    return matrix_get(weight, 0, 0);
}

/* The roots of the weights for 4 pi sin(theta) dtheta on [0, pi/2], exact for cos 2n theta when
 * n < count. `circle` has the denominator 4 count. */
static Matrix angular_root_weights(Matrix circle, long count) {
    OWNED Matrix moments = matrix_create(1, count, EXTENDED);
    for (long n = 0; n < count; n++) {
        matrix_set(moments, 0, n,
                   interval_mul(interval_pi(), interval_ratio(4.0, (double)(1 - 4 * n * n))));
    }
    OWNED Matrix series = weight_series(moments);
    Matrix roots = matrix_create(count, 1, PLAIN);
#pragma omp parallel for schedule(dynamic)
    for (long j = 0; j < count; j++) {
        matrix_set(roots, j, 0, interval_sqrt(rule_weight(series, circle, 4 * j + 2)));
    }
    return roots;
}

Rule rule_create(Region region, Degree field, Degree series, Precision precision) {
    /* u.w s^2 / t^4 is a polynomial of degree 2 radial - 2 in t, and `angular` in cos 2 theta. */
    Rule rule = {.region = region,
                 .precision = precision,
                 .field = field,
                 .radial_count = larger(2 * field.radial - 1, 1),
                 .angular_count = field.angular + 1,
                 .chebyshev_count = series.radial + 2};
    rule.circle = table_circle(2 * rule.radial_count, EXTENDED);
    OWNED Matrix moments = radial_moments(region, rule.radial_count);
    rule.weight_series = weight_series(moments);
    OWNED Matrix circle = table_circle(4 * rule.angular_count, EXTENDED);
    OWNED Matrix rounded = matrix_copy(circle, precision);
    rule.angles = angles_create(rounded, (Progression){1, 2, rule.angular_count}, series.angular);
    rule.angular_root_weights = angular_root_weights(circle, rule.angular_count);
    return rule;
}

void rule_require_exact(const Rule *rule, Signature integrand) {
    REQUIRE(!integrand.odd_in_s && !integrand.odd_frequencies && !integrand.sine);
    REQUIRE(integrand.decay >= 4);
    REQUIRE(integrand.degree.radial <= 2 * rule->field.radial &&
            integrand.degree.angular <= 2 * rule->field.angular);
}

void rule_destroy(Rule *rule) {
    matrix_destroy(&rule->circle);
    matrix_destroy(&rule->weight_series);
    matrix_destroy(&rule->angular_root_weights);
    angles_destroy(&rule->angles);
}
