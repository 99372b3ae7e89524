/* Tables, fields and quadrature rules against Arb. */
#include "tests/verifier/oracle.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"
#include "verifier/field/field.h"
#include "verifier/field/quadrature.h"

#include <arb_hypgeom.h>

static void test_tables(void **state) {
    (void)state;
    ARB(x);
    ARB(exact);
    ARB(slope);
    OWNED Matrix circle = table_circle(202, EXTENDED);
    SCOPED(angles_destroy) Angles angles = angles_create(circle, (Progression){1, 3, 30}, 120);
    SCOPED(legendre_destroy) Legendre legendre = legendre_create(120);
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

static void test_fields_match_finite_differences(void **state) {
    (void)state;
    SCOPED(legendre_destroy) Legendre legendre = legendre_create(10);
    SCOPED(rule_destroy)
    Rule rule = rule_create((Region){3.0, 0.0, 1.0}, (Degree){5, 6}, (Degree){30, 10}, EXTENDED);
    SCOPED(tile_destroy) Tile tile = tile_create(&rule, 1, 7);
    for (long n = 0; n < repetitions(24); n++) {
        SCOPED(certificate_destroy) Certificate toy = toy_random();
        const Stored all[] = {{&toy.profile, 0, PARITY_EVEN, &toy.far_field, toy.kappa},
                              {&toy.eigenfunction, 0, PARITY_ODD, NULL, toy.kappa},
                              {&toy.deflation[0].responses, 1, PARITY_EVEN, NULL, toy.kappa},
                              {&toy.deflation[1].responses, 1, PARITY_ODD, NULL, toy.kappa}};
        Stored stored = all[n % 4];
        SCOPED(potentials_destroy)
        Potentials potentials = potentials_create(stored.fields, stored.index, stored.parity,
                                                  stored.far_field, toy.kappa, EXTENDED);
        SCOPED(field_destroy) Field field = field_create(&potentials, &legendre, toy.kappa, 0.75);
        long i = integer_below(7);
        long j = integer_below(7);
        Jet jet = oracle_jet(stored, tile.radius.high[i], M_PI * (double)(2 * j + 1) / 28.0);
        for (int part = 0; part < FIELD_PARTS; part++) {
            OWNED Matrix values = tile_evaluate(&tile, field.part[part]);
            int c = part % 3;
            double expected = part < FIELD_GRADIENT ? jet.velocity[c]
                              : part < FIELD_LINEAR ? jet.gradient[part / 3 - 1][c]
                                                    : jet.linear[c] - 0.75 * jet.velocity[c];
            assert_near(matrix_get(values, j, i), expected, 1e-12 * (1.0 + fabs(expected)));
            assert_true(width(matrix_get(values, j, i)) < 1e-20);
        }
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

static void test_moments_hold_their_remainder(void **state) {
    (void)state;
    ARB(exact);
    ARB(part);
    for (long n = 0; n < repetitions(12); n++) {
        Region region = random_region(n);
        SCOPED(rule_destroy) Rule rule = rule_create(region, (Degree){1, 0}, (Degree){0, 0}, PLAIN);
        arc_moment(exact, 0, region.high);
        arc_moment(part, 0, region.low);
        arb_sub(exact, exact, part, BITS);
        assert_true(encloses(matrix_get(rule.weight_series, 0, 0), exact));
        assert_true(rule.weight_series.radius[0] < 1e-18);
    }
}

static Matrix square_share(const Tile *tile, const void *context) {
    OWNED Matrix values = tile_evaluate(tile, *(const Series *)context);
    OWNED Matrix samples = tile_samples(tile, 1, 1);
    tile_put(tile, samples, 0, 0, values);
    return matrix_mul_transposed(samples, samples);
}

/* u = t^(n+2) cos(m theta) / s has the highest degrees that its rule is meant for. With n = 0 it is
 * as singular at the origin, and as slow to decay, as a square-integrable field can be. */
static void test_rules_are_exact_at_their_highest_degree(void **state) {
    (void)state;
    ARB(exact);
    ARB(part);
    for (long k = 0; k < repetitions(30); k++) {
        Region region = random_region(k);
        int n = (int)(k < 12 ? k / 3 : integer_below(100));
        long m = 1 + integer_below(40);
        OWNED_SERIES u = {matrix_create(m / 2 + 1, 1, PLAIN), -1, n + 2, (int)(m % 2), false};
        u.coefficients.high[m / 2] = 1.0;
        SCOPED(rule_destroy)
        Rule rule = rule_create(region, series_degree(u), series_degree(u), PLAIN);
        OWNED Matrix square = rule_sum(&rule, square_share, &u, NULL);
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_tables), cmocka_unit_test(test_fields_match_finite_differences),
        cmocka_unit_test(test_moments_hold_their_remainder),
        cmocka_unit_test(test_rules_are_exact_at_their_highest_degree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
