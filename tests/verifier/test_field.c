/* Tables, fields and quadrature rules against Arb. */
#include "common/progress.h"
#include "tests/verifier/oracle.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"
#include "verifier/arith/gauss.h"
#include "verifier/field/field.h"
#include "verifier/field/quadrature.h"

#include <arb_hypgeom.h>
#include <complex.h>

static void test_tables(void **state) {
    (void)state;
    ARB(x);
    ARB(exact);
    ARB(slope);
    OWNED Matrix circle = table_circle(202, EXTENDED);
    SCOPED(angles_destroy) Angles angles = angles_create(circle, (Progression){1, 3, 30}, 120);
    SCOPED(legendre_destroy) Legendre legendre = legendre_create(0, 120);
    for (long n = 0; n < repetitions(40); n++) {
        double point = uniform(-1.0, 1.0);
        long index = integer_below(2000);
        OWNED Matrix points = matrix_scalar(interval_exact(point), EXTENDED);
        OWNED Matrix chebyshev = table_chebyshev(points, index + 1, EXTENDED);
        arb_set_d(x, point);
        arb_chebyshev_t_ui(exact, (ulong)index, x, BITS);
        assert_true(encloses(matrix_get(chebyshev, index, 0), exact));
        assert_true(chebyshev.radius[index] < 1e-23);

        long node = integer_below(30);
        int first = (int)integer_below(3);
        long k = integer_below(59);
        OWNED Matrix values = legendre_values(&legendre, &angles, LEGENDRE_VALUE, first, k + 1);
        OWNED Matrix turns = legendre_values(&legendre, &angles, LEGENDRE_COTANGENT, first, k + 1);
        arb_set_si(x, 1 + 3 * node);
        arb_div_ui(x, x, 202, BITS);
        arb_cos_pi(x, x, BITS);
        arb_hypgeom_legendre_p_ui(exact, slope, (ulong)(first + 2 * k), x, BITS);
        assert_true(encloses(matrix_get(values, node, k), exact));
        arb_mul(slope, slope, x, BITS);
        arb_neg(slope, slope);
        assert_true(encloses(matrix_get(turns, node, k), slope));
        assert_true(width(matrix_get(turns, node, k)) < 1e-20);
    }
}

/* V = m Y / sin theta, V' and K = cot theta Y' - m V / sin theta, from Y and Y'. */
static void derived_functions(arb_ptr exact, int m, long degree, const arb_t theta) {
    ARB(x);
    arb_ptr azimuthal = exact + LEGENDRE_AZIMUTHAL;
    arb_ptr cotangent = exact + LEGENDRE_COTANGENT;
    arb_ptr turning = exact + LEGENDRE_AZIMUTHAL_SLOPE;
    arb_csc(x, theta, BITS);
    arb_mul_si(x, x, m, BITS);
    arb_mul(azimuthal, x, exact + LEGENDRE_VALUE, BITS);
    arb_mul(turning, x, exact + LEGENDRE_SLOPE, BITS);
    arb_mul(cotangent, x, azimuthal, BITS);
    arb_neg(cotangent, cotangent);
    arb_cot(x, theta, BITS);
    arb_addmul(cotangent, x, exact + LEGENDRE_SLOPE, BITS);
    arb_submul(turning, x, azimuthal, BITS);
    arb_mul_si(x, exact + LEGENDRE_VALUE, -degree * (degree + 1), BITS);
    arb_sub(exact + LEGENDRE_CURVATURE, x, cotangent, BITS); /* Legendre's equation */
}

/* The functions of a high order are negligible near the axis, so they are taken away from it. */
static void check_legendre(int m, long highest, long first_node) {
    ARB(theta);
    arb_ptr exact = _arb_vec_init(LEGENDRE_KINDS);
    OWNED Matrix circle = table_circle(202, EXTENDED);
    SCOPED(angles_destroy) Angles angles = angles_create(circle, (Progression){1, 3, 34}, highest);
    SCOPED(legendre_destroy) Legendre legendre = legendre_create(m, highest);
    for (long n = 0; n < repetitions(first_node == 0 ? 12 : 6); n++) {
        long degree = n < 3 ? m - 1 + n : n == 3 ? highest : m + integer_below(highest - m + 1);
        long node = first_node + integer_below(34 - first_node);
        int first = degree == 0 ? 0 : 2 - (int)(degree % 2);
        long k = (degree - first) / 2;
        arb_const_pi(theta, BITS);
        arb_mul_si(theta, theta, 1 + 3 * node, BITS);
        arb_div_ui(theta, theta, 202, BITS);
        oracle_legendre(exact + LEGENDRE_VALUE, exact + LEGENDRE_SLOPE, m, degree, theta);
        derived_functions(exact, m, degree, theta);
        assert_true(first_node == 0 || degree < m || fabs(nearest(exact)) > 1e-9);
        for (int kind = 0; kind < LEGENDRE_KINDS; kind++) {
            OWNED Matrix values = legendre_values(&legendre, &angles, kind, first, k + 1);
            assert_true(mag_cmp_2exp_si(arb_radref(exact + kind), -80) < 0);
            assert_true(encloses(matrix_get(values, node, k), exact + kind));
            assert_true(width(matrix_get(values, node, k)) < (first_node == 0 ? 1e-20 : 1e-18));
        }
    }
    _arb_vec_clear(exact, LEGENDRE_KINDS);
}

static void test_legendre_functions_of_any_order(void **state) {
    (void)state;
    static const int orders[] = {1, 2, 3, 4, 9, 16, 64};
    for (size_t i = 0; i < sizeof orders / sizeof orders[0]; i++) {
        check_legendre(orders[i], 80, 0);
    }
}

static void test_legendre_functions_up_to_the_limit(void **state) {
    (void)state;
    check_legendre(129, 150, 28);
    check_legendre(LIMIT_WAVENUMBER - 1, 270, 28);
    check_legendre(LIMIT_WAVENUMBER, 300, 28);
}

/* One part of the even piece plus `sign` times the odd one, at one point. */
static Interval value_at(const Values *values, Part part, long row, long column, double sign) {
    Interval sum = interval_exact(0.0);
    for (int parity = 0; parity < 2; parity++) {
        Matrix piece = values->piece[parity][part];
        if (!matrix_is_absent(piece)) {
            sum = interval_add(sum, interval_scale(parity == PARITY_ODD ? sign : 1.0,
                                                   matrix_get(piece, row, column)));
        }
    }
    return sum;
}

/* The tile has seven radii. The point is on the hemisphere z > 0 or the other. */
static void check_field(Stored stored, const Tile *tile, bool mirrored) {
    double lambda = stored.far_field == NULL ? 0.75 : 0.0;
    SCOPED(legendre_destroy) Legendre legendre = legendre_create(stored.wavenumber, 10);
    StoredField tables = {stored.blocks, stored.index, 1, 0, stored.far_field, stored.kappa};
    Blend blend = piece_node((Factors){1.0, 1.0}, 0, 1);
    SCOPED(field_destroy)
    Field field = field_create(&tables, &blend, &legendre, interval_exact(lambda));
    long i = integer_below(7);
    long j = integer_below(tile->rule->angular_count);
    double theta = acos(interval_upper(matrix_get(tile->rule->angles.table[0][1], j, 0)));
    Radial radial;
    Angular angular;
    oracle_radial(&radial, stored, tile->radius.high[i]);
    oracle_angular(&angular, stored.wavenumber, mirrored ? M_PI - theta : theta);
    Jet jet = oracle_jet(&radial, &angular);
    assert_true(cabs(jet.gradient[0][0] + jet.gradient[1][1] + jet.gradient[2][2]) < 1e-12);
    for (int k = 0; k < FIELD_PARTS; k++) {
        OWNED_VALUES values = {0};
        field_evaluate(&values, &field, k, 1, tile);
        int c = k % 3;
        Complex expected = k < FIELD_GRADIENT ? jet.velocity[c]
                           : k < FIELD_LINEAR ? jet.gradient[k / 3 - 1][c]
                                              : jet.linear[c] - lambda * jet.velocity[c];
        /* The mirror changes the sign of an odd block, and once more for each index theta. */
        bool flips = (c == 1) != (k / 3 == 2);
        for (int part = 0; part < 2; part++) {
            Interval found = value_at(&values, part, j, i, mirrored ? -1.0 : 1.0);
            double sign = mirrored && flips ? -1.0 : 1.0;
            assert_near(found, sign * (part == REAL_PART ? creal(expected) : cimag(expected)),
                        1e-12 * (1.0 + cabs(expected)));
            assert_true(width(found) < 1e-20);
        }
    }
}

static void test_fields_match_finite_differences(void **state) {
    (void)state;
    SCOPED(rule_destroy)
    Rule rule = rule_create((Region){3.0, 0.0, 1.0}, (Degree){5, 12}, (Degree){30, 10}, EXTENDED);
    SCOPED(tile_destroy) Tile tile = tile_create(&rule, rule.radial_count / 2 - 4, 7);
    for (long n = 0; n < repetitions(24); n++) {
        int m = (int)(n % 4);
        const Symmetry classes[] = {EVEN(m, true), ODD(m, true), NO_PARITY(m, true)};
        TOY toy = toy_random(n % 3 == 0 ? EVEN(0, true) : NO_PARITY(0, true), classes[n / 4 % 3],
                             n % 24 >= 12);
        const StoredClaim *pair = &toy.claims[TOY_EIGENPAIR];
        check_field((Stored){&toy.claims[TOY_PROFILE].field, 0, 0, &toy.far_field, toy.kappa},
                    &tile, n % 2 == 0);
        check_field((Stored){&pair->field, 0, m, NULL, toy.kappa}, &tile, false);
        check_field((Stored){&pair->inverse.responses, 1, m, NULL, toy.kappa}, &tile, true);
    }
}

/* The integral of t^n dt / s from 0 to `end`. */
static void arc_moment(arb_t result, long n, double end) {
    ARB(a);
    ARB(b);
    ARB(x);
    arb_set_d(a, 0.5 * (double)(n + 1));
    arb_set_d(b, 0.5);
    arb_set_d(x, end);
    arb_sqr(x, x, BITS);
    arb_hypgeom_beta_lower(result, a, b, x, 0, BITS);
    arb_mul_2exp_si(result, result, -1);
}

static Region random_region(long n) {
    double edge = uniform(0.05, 0.99);
    return (Region){uniform(1.0, 30.0), n % 3 == 1 ? edge : 0.0, n % 3 == 2 ? edge : 1.0};
}

/* The rule's sum for the squared reproducing kernel at y = 1, over its integral. No square of its
 * degree has a higher peak for its integral. */
static Interval peak_ratio(const Gauss *gauss, long half_degree) {
    ARB(y);
    ARB(term);
    ARB(kernel);
    Interval sum = interval_exact(0.0);
    double exact = 0.0;
    for (long i = 0; i < gauss->nodes.columns; i++) {
        arb_set_d(y, gauss->nodes.high[i]);
        arb_zero(kernel);
        exact = 0.0;
        for (long n = 0; n <= half_degree; n += 2) {
            arb_hypgeom_legendre_p_ui(term, NULL, (ulong)n, y, BITS);
            arb_addmul_si(kernel, term, 2 * n + 1, BITS);
            exact += (double)(2 * n + 1);
        }
        sum = interval_add(sum, interval_scale(gauss->weights.high[i],
                                               interval_square(interval_exact(nearest(kernel)))));
    }
    return interval_div(sum, interval_exact(exact));
}

static void test_the_defect_exposes_a_poor_rule(void **state) {
    (void)state;
    for (long degree = 0; degree < 1200; degree = 3 * degree + 2) {
        SCOPED(gauss_destroy) Gauss gauss = gauss_create(degree);
        assert_true(interval_upper(gauss.defect) < 1e-16);
        long beyond = 4 * gauss.nodes.columns;
        assert_true(interval_lower(gauss_defect(gauss.nodes, gauss.weights, beyond)) > 0.1);
    }
    SCOPED(gauss_destroy) Gauss gauss = gauss_create(400);
    gauss.weights.high[0] *= 1.0 + 1e-6;
    Interval miss = interval_abs(interval_shift(-1.0, peak_ratio(&gauss, 200)));
    assert_true(interval_lower(miss) > 1e-7);
    assert_true(interval_less(miss, gauss_defect(gauss.nodes, gauss.weights, 400)));
    OWNED Matrix middle = matrix_scalar(interval_exact(0.5), EXTENDED);
    assert_near(gauss_defect(middle, middle, 1), 2.0 * 4.0 * 0.5, 1e-15);
    const double flawed[][2] = {{-0.5, 1.0}, {1.5, 1.0}, {0.5, -1.0}};
    for (int i = 0; i < 3; i++) {
        OWNED Matrix node = matrix_scalar(interval_exact(flawed[i][0]), EXTENDED);
        OWNED Matrix weight = matrix_scalar(interval_exact(flawed[i][1]), EXTENDED);
        assert_true(interval_upper(gauss_defect(node, weight, 0)) == INFINITY);
    }
}

/* The weights for dt / s, summed in intervals, miss the measure by less than the rule's error. That
 * error is not below the share of the binomial series that the rule leaves out. */
static void test_rules_know_their_error(void **state) {
    (void)state;
    ARB(exact);
    ARB(part);
    for (long n = 0; n < repetitions(12); n++) {
        Region region = random_region(n);
        SCOPED(rule_destroy) Rule rule = rule_create(region, (Degree){1, 0}, (Degree){0, 0}, PLAIN);
        Interval width = interval_shift(-region.low, interval_exact(region.high));
        Interval sum = interval_exact(0.0);
        for (long i = 0; i < rule.radial_count; i++) {
            Interval x = interval_scale(0.5, interval_shift(1.0, matrix_get(rule.local, 0, i)));
            Interval t = interval_shift(region.low, interval_mul(width, x));
            Interval s = interval_sqrt(interval_complement(interval_square(t)));
            sum = interval_add(sum, interval_div(matrix_get(rule.radial_weights, 0, i), s));
        }
        arc_moment(exact, 0, region.high);
        arc_moment(part, 0, region.low);
        arb_sub(exact, exact, part, BITS);
        assert_true(encloses(interval_widen(sum, interval_mul(sum, rule.error)), exact));
        assert_true(interval_upper(rule.error) < 1e-15);
        assert_true(n % 3 > 0 || interval_lower(rule.error) >= 0x1p-52);
    }
}

static Matrix square_share(const Tile *tile, const void *context) {
    Series series = *(const Series *)context;
    OWNED_VALUES values = {0};
    OWNED_VALUES samples = {0};
    values_absorb(&values, PARITY_EVEN, 0, signature_of_series(series),
                  tile_evaluate(tile, series));
    tile_put(tile, &samples, 1, 0, &values);
    Matrix square = matrix_create(1, 1, PLAIN);
    tile_add_gram(square, &samples);
    return square;
}

static Matrix diagonal_share(const Tile *tile, const void *context) {
    (void)tile;
    const double *diagonal = context;
    Matrix share = matrix_create(4, 2, PLAIN);
    for (int i = 0; i < 4; i++) {
        share.high[2 * i + i % 2] = diagonal[i];
    }
    return share;
}

/* Two Gram matrices of order 2 stand one above the other. An entry errs by a share of the product
 * of its two vectors' lengths. */
static void test_sums_hold_the_error_of_their_rule(void **state) {
    (void)state;
    static const double diagonal[] = {1.0, 16.0, 81.0, 4.0};
    static const double products[] = {1.0, 4.0, 4.0, 16.0, 81.0, 18.0, 18.0, 4.0};
    SCOPED(rule_destroy)
    Rule rule = rule_create((Region){3.0, 0.0, 1.0}, (Degree){1, 0}, (Degree){0, 0}, PLAIN);
    rule.error = interval_exact(0.25);
    OWNED Matrix sum = rule_sum(&rule, diagonal_share, diagonal, "diagonal");
    double tiles = sum.high[0];
    for (int at = 0; at < 8; at++) {
        double error = 0.25 * tiles * products[at];
        assert_true(tiles >= 1.0 && sum.radius[at] >= error && sum.radius[at] < 1.001 * error);
    }
}

/* u = t^(n+2) cos(m theta) / s has the highest degrees that its rule is meant for. With n = 0 it is
 * as singular at the origin, and as slow to decay, as a square-integrable field can be. */
static void test_rules_fit_their_highest_degree(void **state) {
    (void)state;
    ARB(exact);
    ARB(part);
    for (long k = 0; k < repetitions(30); k++) {
        Region region = random_region(k);
        int n = (int)(k < 12 ? k / 3 : integer_below(100));
        long m = 1 + integer_below(40);
        OWNED_SERIES u = {
            matrix_create(m / 2 + 1, 1, PLAIN), -1, n + 2, (int)(m % 2), false, false};
        u.coefficients.high[m / 2] = 1.0;
        SCOPED(rule_destroy)
        Rule rule = rule_create(region, series_degree(u), series_degree(u), PLAIN);
        OWNED Matrix square = rule_sum(&rule, square_share, &u, "square");
        arc_moment(exact, 2L * n, region.high);
        arc_moment(part, 2L * n, region.low);
        arb_sub(exact, exact, part, BITS);
        arb_set_d(part, region.kappa);
        arb_pow_ui(part, part, 3, BITS);
        arb_mul(exact, exact, part, BITS);
        arb_const_pi(part, BITS);
        arb_mul(exact, exact, part, BITS);
        arb_mul_si(exact, exact, 8 * m * m - 4, BITS);
        arb_div_si(exact, exact, 4 * m * m - 1, BITS);
        assert_true(encloses(matrix_get(square, 0, 0), exact));
        assert_true(nearest(exact) < 1e-50 || square.radius[0] < 1e-10 * nearest(exact));
    }
}

/* A power of t is too smooth to expose a rule that is short of nodes, but T_n(2t - 1) is not. */
static void test_a_finer_rule_agrees(void **state) {
    (void)state;
    OWNED_SERIES u = {matrix_create(1, 300, PLAIN), -1, 2, 0, false, false};
    u.coefficients.high[299] = 1.0;
    Degree degree = series_degree(u);
    for (long k = 0; k < 3; k++) {
        Region region = {2.0, k == 1 ? 0.05 : 0.0, k == 2 ? 0.99 : 1.0};
        SCOPED(rule_destroy) Rule rule = rule_create(region, degree, degree, PLAIN);
        SCOPED(rule_destroy)
        Rule finer = rule_create(region, degree_of_product(degree, degree), degree, PLAIN);
        OWNED Matrix first = rule_sum(&rule, square_share, &u, "square");
        OWNED Matrix second = rule_sum(&finer, square_share, &u, "square");
        Interval difference = interval_sub(matrix_get(first, 0, 0), matrix_get(second, 0, 0));
        assert_true(interval_sign(difference) == 0 && width(difference) < 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_tables),
                                       cmocka_unit_test(test_legendre_functions_of_any_order),
                                       cmocka_unit_test(test_legendre_functions_up_to_the_limit),
                                       cmocka_unit_test(test_fields_match_finite_differences),
                                       cmocka_unit_test(test_the_defect_exposes_a_poor_rule),
                                       cmocka_unit_test(test_rules_know_their_error),
                                       cmocka_unit_test(test_sums_hold_the_error_of_their_rule),
                                       cmocka_unit_test(test_rules_fit_their_highest_degree),
                                       cmocka_unit_test(test_a_finer_rule_agrees)};
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
