/* Polynomials in the factor, against Arb: docs/branches.md, "Polynomials". */
#include "tests/verifier/support.h"
#include "verifier/field/piece.h"

static const Factors piece = {-0.3, 1.7};

/* Asserts that a blend is the value at x. */
static void assert_value(const Blend *blend, int degree, const arb_t x) {
    ARB(exact);
    ARB(end);
    for (int k = 0; k <= degree; k++) {
        arb_chebyshev_t_ui(exact, (ulong)k, x, BITS);
        assert_true(encloses(blend->weight[k], exact) && width(blend->weight[k]) < 1e-30);
    }
    arb_zero(exact);
    for (int side = -1; side <= 1; side += 2) { /* 2s = (1 - x) from + (1 + x) to */
        arb_set_d(end, side < 0 ? piece.from : piece.to);
        arb_add(exact, exact, end, BITS);
        arb_mul_si(end, end, side, BITS);
        arb_addmul(exact, end, x, BITS);
    }
    arb_mul_2exp_si(exact, exact, -1);
    assert_true(encloses(blend->factor, exact) && width(blend->factor) < 1e-30);
}

static void test_nodes_are_the_zeros_of_a_chebyshev_polynomial(void **state) {
    (void)state;
    ARB(x);
    for (int count = 1; count <= 3 * LIMIT_DEGREE + 1; count = 2 * count + count % 2) {
        for (int i = 0; i < count; i++) {
            arb_set_si(x, 2 * i + 1);
            arb_div_si(x, x, 2L * count, BITS);
            arb_cos_pi(x, x, BITS);
            Blend node = piece_node(piece, i, count);
            assert_value(&node, LIMIT_DEGREE, x);
        }
    }
    for (int numerator = 0; numerator < 2; numerator++) {
        Blend end = piece_point(piece, numerator, 1);
        arb_set_si(x, 1 - 2 * numerator);
        assert_value(&end, LIMIT_DEGREE, x);
    }
}

static void add_blend(Blend *sum, Interval factor, const Blend *blend) {
    for (int k = 0; k <= LIMIT_DEGREE; k++) {
        sum->weight[k] = interval_add(sum->weight[k], interval_mul(factor, blend->weight[k]));
    }
    sum->factor = interval_add(sum->factor, interval_mul(factor, blend->factor));
}

static Blend zero_blend(void) {
    Blend zero = {.factor = interval_exact(0.0)};
    for (int k = 0; k <= LIMIT_DEGREE; k++) {
        zero.weight[k] = zero.factor;
    }
    return zero;
}

/* Bernstein's polynomials are positive and add up to 1, so this is the convex hull. */
static void test_a_value_is_a_mean_of_the_control_points(void **state) {
    (void)state;
    ARB(x);
    for (int degree = 1; degree <= LIMIT_DEGREE; degree++) {
        double u = ldexp((double)(1 + integer_below(1023)), -10);
        Interval bernstein = interval_power(interval_exact(1.0 - u), degree);
        Blend sum = zero_blend();
        for (int i = 0; i <= degree; i++) {
            Blend control = piece_control(piece, i, degree);
            add_blend(&sum, bernstein, &control);
            bernstein =
                interval_mul(bernstein, interval_ratio((degree - i) * u, (i + 1) * (1 - u)));
        }
        arb_set_d(x, 2.0 * u - 1.0);
        assert_value(&sum, degree, x);
    }
}

static void test_a_value_is_the_sum_of_the_coefficients(void **state) {
    (void)state;
    ARB(x);
    for (int numerator = 0; numerator < 2; numerator++) {
        Blend point = piece_point(piece, numerator, 3);
        Blend sum = zero_blend();
        for (int k = 0; k <= LIMIT_DEGREE; k++) {
            Blend coefficient = piece_coefficient(piece, k);
            add_blend(&sum, point.weight[k], &coefficient);
        }
        arb_set_d(x, numerator == 0 ? 1.0 : 0.5);
        assert_value(&sum, LIMIT_DEGREE, x);
    }
}

/* At x = 1/2 the T_k are 1, 1/2 and -1/2. */
static void test_a_list_holds_its_polynomials_in_turn(void **state) {
    (void)state;
    double values[] = {1.0, 2.0, 4.0, 8.0, 16.0, 32.0};
    Blend point = piece_point(piece, 1, 3);
    assert_near(piece_apply(&point, &(Array){1, 1, 6, values}, 1, 2, 2), 2.0 + 4.0 - 16.0, 1e-30);
    assert_true(interval_is(piece_apply(&point, &(Array){0}, 1, 2, 2), 0.0));
}

/* The value at 1 of the polynomial that is 1, -1, 1, ... at the nodes. None is larger there. */
static double worst_at_the_end(int count) {
    double sum = 0.0;
    for (int i = 0; i < count; i++) {
        sum += 1.0 / tan((2 * i + 1) * M_PI / (4 * count));
    }
    return sum / count;
}

static void test_the_supremum_holds_the_worst_polynomial(void **state) {
    (void)state;
    Interval three = interval_exact(3.0);
    for (int count = 2; count <= 3 * LIMIT_DEGREE + 1; count++) {
        double upper = interval_upper(piece_supremum(three, count - 1, count)) / 3.0;
        assert_true(upper > worst_at_the_end(count) - 1e-12);
        assert_true(upper < worst_at_the_end(count) + 0.04);
        for (int degree = 1; degree < count; degree++) {
            Interval found = piece_supremum(three, degree, count);
            double factor = fmin(1.0 + 2.0 * log(count) / M_PI, 1.0 / cos(M_PI_2 * degree / count));
            assert_true(fabs(interval_upper(found) - 3.0 * factor) < 1e-12);
            assert_true(interval_lower(found) == 3.0);
        }
        assert_true(interval_is(piece_supremum(three, 0, count), 3.0));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_nodes_are_the_zeros_of_a_chebyshev_polynomial),
        cmocka_unit_test(test_a_value_is_a_mean_of_the_control_points),
        cmocka_unit_test(test_a_value_is_the_sum_of_the_coefficients),
        cmocka_unit_test(test_a_list_holds_its_polynomials_in_turn),
        cmocka_unit_test(test_the_supremum_holds_the_worst_polynomial)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
