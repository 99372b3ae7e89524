/* Intervals against Arb, and the traps of MPFI and MPFR that they must not inherit. */
#include "tests/verifier/support.h"

static Interval span(double low, double high) {
    return interval_between(interval_exact(low), interval_exact(high));
}

static void test_operations_contain_arb(void **state) {
    (void)state;
    static const struct {
        Interval (*ours)(Interval, Interval);
        void (*theirs)(arb_t, const arb_t, const arb_t, slong);
    } binary[] = {{interval_add, arb_add},    {interval_sub, arb_sub}, {interval_mul, arb_mul},
                  {interval_div, arb_div},    {interval_max, arb_max}, {interval_min, arb_min},
                  {interval_hypot, arb_hypot}};
    static const struct {
        Interval (*ours)(Interval);
        void (*theirs)(arb_t, const arb_t, slong);
    } unary[] = {{interval_sqrt, arb_sqrt},  {interval_sqrt_of_square, arb_sqrt},
                 {interval_exp, arb_exp},    {interval_log, arb_log},
                 {interval_cos, arb_cos},    {interval_square, arb_sqr},
                 {interval_inverse, arb_inv}};
    ARB(x);
    ARB(y);
    ARB(exact);
    for (long n = 0; n < repetitions(500); n++) {
        double p = uniform(-9.0, 9.0);
        double q = uniform(-9.0, 9.0);
        double spread = n % 2 == 0 ? 0.0 : 5.0;
        Interval a = interval_div(span(p, p + uniform(0.0, spread)), interval_exact(3.0));
        Interval b = span(q - uniform(0.0, spread), q);
        arb_set_d(x, p);
        arb_div_ui(x, x, 3, BITS);
        arb_set_d(y, q);
        for (size_t k = 0; k < sizeof binary / sizeof binary[0]; k++) {
            binary[k].theirs(exact, x, y, BITS);
            assert_true(encloses(binary[k].ours(a, b), exact));
            assert_true(spread > 0.0 || width(binary[k].ours(a, b)) < 1e-45);
        }
        long exponent = integer_below(21) - 10;
        arb_pow_ui(exact, y, (ulong)labs(exponent), BITS);
        if (exponent < 0) {
            arb_inv(exact, exact, BITS);
        }
        assert_true(encloses(interval_power(b, exponent), exact));
        arb_abs(y, y);
        for (size_t k = 0; k < sizeof unary / sizeof unary[0]; k++) {
            unary[k].theirs(exact, y, BITS);
            assert_true(encloses(unary[k].ours(interval_abs(b)), exact));
        }
        long numerator = integer_below(4000);
        long denominator = 1 + integer_below(500);
        arb_set_si(x, numerator);
        arb_div_si(x, x, denominator, BITS);
        arb_cos_pi(exact, x, BITS);
        assert_true(encloses(interval_cos_pi(numerator, denominator), exact));
    }
    arb_const_pi(exact, BITS);
    assert_true(encloses(interval_pi(), exact));
}

static void test_overlap_proves_nothing(void **state) {
    (void)state;
    assert_false(interval_less(span(0.0, 100.0), interval_exact(1.0)));
    assert_false(interval_less(interval_exact(1.0), span(0.0, 100.0)));
    assert_false(interval_less(interval_exact(1.0), interval_exact(1.0)));
    assert_true(interval_less(span(0.0, 0.5), span(0.75, 1.0)));
    assert_int_equal(interval_sign(span(0.0, 100.0)), 0);
    assert_int_equal(interval_sign(span(-100.0, 0.0)), 0);
    assert_int_equal(interval_sign(span(1e-300, 100.0)), 1);
}

static void assert_whole_line(Interval x) {
    assert_true(interval_lower(x) == -INFINITY && interval_upper(x) == INFINITY);
    assert_int_equal(interval_sign(x), 0);
}

static void test_nonsense_is_the_whole_line(void **state) {
    (void)state;
    Interval root = interval_sqrt(span(-1e-30, 4.0));
    assert_whole_line(root);
    assert_whole_line(span(2.0, 1.0));
    assert_whole_line(interval_max(root, interval_exact(1.0)));
    assert_whole_line(interval_max(interval_exact(1.0), interval_exact(NAN)));
    assert_whole_line(interval_scale(0.0, root));
    assert_whole_line(interval_square(root));
    assert_whole_line(interval_inverse(span(0.0, 1.0)));
    assert_whole_line(interval_div(interval_exact(0.0), span(-1.0, 1.0)));
    assert_whole_line(interval_div(interval_exact(0.0), span(0.0, 1.0)));
    assert_whole_line(interval_exact(INFINITY));
    assert_whole_line(interval_sqrt_of_square(interval_exact(-1.0)));
    assert_whole_line(interval_exp(interval_exact(1e300)));
    assert_false(interval_less(root, interval_exact(5.0)));
}

static void test_rounding_is_outward(void **state) {
    (void)state;
    Interval third = interval_ratio(1.0, 3.0);
    assert_true(width(third) > 0.0 && interval_lower(third) < interval_upper(third));
    Interval tenth = interval_ratio(1.0, 10.0);
    assert_true(width(interval_mul(tenth, tenth)) > 0.0);
    Interval square = interval_square(interval_exact(0.1));
    assert_true(interval_lower(square) < interval_upper(square));
    assert_true(interval_magnitude(span(-3.0, 1.0)) == 3.0);
    char lower[INTERVAL_TEXT];
    char upper[INTERVAL_TEXT];
    interval_format(lower, upper, interval_ratio(-2.0, 3.0), 3);
    assert_string_equal(lower, "-0.667");
    assert_string_equal(upper, "-0.666");
    interval_format(lower, upper, third, 3);
    assert_string_equal(lower, "0.333");
    assert_string_equal(upper, "0.334");
}

static void test_a_range_of_factors_is_rounded_inward(void **state) {
    (void)state;
    char lower[INTERVAL_TEXT];
    char upper[INTERVAL_TEXT];
    interval_format_inward(lower, upper, 1.0 / 3.0, 2.0 / 3.0, 3);
    assert_string_equal(lower, "0.334");
    assert_string_equal(upper, "0.666");
    interval_format_inward(lower, upper, -2.0 / 3.0, -1.0 / 3.0, 3);
    assert_string_equal(lower, "-0.666");
    assert_string_equal(upper, "-0.334");
}

static void test_hulls_and_single_numbers(void **state) {
    (void)state;
    for (int side = 0; side < 2; side++) {
        const Interval parts[] = {span(-1.0, 2.0), span(5.0, 7.0)};
        Interval hull = interval_hull(parts[side], parts[1 - side]);
        assert_true(interval_lower(hull) == -1.0 && interval_upper(hull) == 7.0);
        assert_false(interval_is(span(0.0, 1.0), side));
    }
    assert_true(interval_is(interval_exact(0.1), 0.1));
    assert_false(interval_is(interval_shift(1.0, interval_exact(1e-30)), 1.0));
    assert_whole_line(interval_min(interval_exact(1.0), interval_whole_line()));
    assert_whole_line(interval_log(span(0.0, 1.0)));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_operations_contain_arb),
                                       cmocka_unit_test(test_overlap_proves_nothing),
                                       cmocka_unit_test(test_nonsense_is_the_whole_line),
                                       cmocka_unit_test(test_rounding_is_outward),
                                       cmocka_unit_test(test_a_range_of_factors_is_rounded_inward),
                                       cmocka_unit_test(test_hulls_and_single_numbers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
