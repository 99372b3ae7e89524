/* Gauss rules for the measures dt / s and sin(theta) dtheta. */
#include "verifier/field/quadrature.h"

#include "verifier/arith/gauss.h"

#include <math.h>

/* Fills the radial nodes, and their weights for dt. Returns the rule's relative error on a
 * polynomial >= 0 of this degree in t, against dt / s. That measure is dy (1 - q)^(-1/2) times a
 * constant, with q = (1 - t) / 2 on a ball and q = t^2 outside one. */
static Interval fill_radial(Rule *rule, long degree) {
    Region region = rule->region;
    bool ball = region.high == 1.0;
    REQUIRE(region.low >= 0.0 && region.low < region.high && (ball || region.low == 0.0));
    REQUIRE(ball || region.high <= 0.999);
    Interval width = interval_shift(-region.low, interval_exact(region.high));
    Interval largest_q = ball ? interval_scale(0.5, width) : interval_square(width);
    long terms = 1 + (long)(-52.0 / log2(interval_upper(largest_q)));
    SCOPED(gauss_destroy) Gauss gauss = gauss_create((ball ? 2 * degree : degree) + 2 * terms);
    long count = gauss.nodes.columns;
    rule->radial_count = ball ? count : 2 * count;
    rule->local = matrix_create(1, rule->radial_count, EXTENDED);
    rule->radial_weights = matrix_create(1, rule->radial_count, EXTENDED);
    for (long i = 0; i < rule->radial_count; i++) {
        Interval y = matrix_get(gauss.nodes, 0, i % count);
        Interval x = ball ? interval_complement(interval_scale(2.0, interval_square(y)))
                          : interval_scale(i < count ? 1.0 : -1.0, y);
        Interval slope = interval_mul(width, ball ? interval_scale(2.0, y) : interval_exact(0.5));
        matrix_set(rule->local, 0, i, x);
        matrix_set(rule->radial_weights, 0, i,
                   interval_mul(slope, matrix_get(gauss.weights, 0, i % count)));
    }
    return interval_add(gauss.defect, interval_power(largest_q, terms));
}

/* The same for 4 pi sin(theta) dtheta on [0, pi/2], and a polynomial in cos 2 theta. */
static Interval fill_angular(Rule *rule, long degree, long highest_frequency) {
    SCOPED(gauss_destroy) Gauss gauss = gauss_create(2 * degree);
    rule->angular_count = gauss.nodes.columns;
    rule->angles = angles_from_cosines(gauss.nodes, highest_frequency, rule->precision);
    rule->angular_root_weights = matrix_create(rule->angular_count, 1, PLAIN);
    for (long j = 0; j < rule->angular_count; j++) {
        Interval weight = interval_mul(interval_pi(), matrix_get(gauss.weights, 0, j));
        matrix_set(rule->angular_root_weights, j, 0, interval_sqrt(interval_scale(4.0, weight)));
    }
    return gauss.defect;
}

Rule rule_create(Region region, Degree field, Degree series, Precision precision) {
    Rule rule = {.region = region,
                 .precision = precision,
                 .field = field,
                 .chebyshev_count = series.radial + 2};
    /* u.w s^2 / t^4 is a polynomial of degree 2 radial - 2 in t, and `angular` in cos 2 theta. */
    Interval radial = fill_radial(&rule, larger(2 * field.radial - 2, 0));
    Interval angular = fill_angular(&rule, field.angular, series.angular);
    rule.error = interval_scale(2.0, interval_add(radial, angular));
    REQUIRE(interval_less(rule.error, interval_exact(1.0)));
    return rule;
}

void rule_require_fit(const Rule *rule, Signature integrand) {
    REQUIRE(!integrand.odd_in_s && !integrand.odd_frequencies && !integrand.sine);
    REQUIRE(integrand.decay >= 4);
    REQUIRE(integrand.degree.radial <= 2 * rule->field.radial &&
            integrand.degree.angular <= 2 * rule->field.angular);
}

/* Entry (j, k) errs by at most the rule's error times sqrt(S_jj S_kk). */
static void widen_gram(Matrix gram, Interval error) {
    OWNED Matrix lengths = matrix_create(1, gram.columns, PLAIN);
    for (long j = 0; j < gram.columns; j++) {
        matrix_set(lengths, 0, j, interval_sqrt_of_square(matrix_get(gram, j, j)));
    }
    for (long j = 0; j < gram.rows; j++) {
        Interval bound = interval_mul(error, matrix_get(lengths, 0, j));
        matrix_add_scaled(matrix_rows(gram, j, 1), interval_widen(interval_exact(0.0), bound),
                          lengths);
    }
}

void rule_add_error(Matrix grams, const Rule *rule) {
    for (long first = 0; first < grams.rows; first += grams.columns) {
        widen_gram(matrix_rows(grams, first, grams.columns), rule->error);
    }
}

void rule_destroy(Rule *rule) {
    matrix_destroy(&rule->local);
    matrix_destroy(&rule->radial_weights);
    matrix_destroy(&rule->angular_root_weights);
    angles_destroy(&rule->angles);
}
