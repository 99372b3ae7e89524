/* The rate of growth, from distances whose rate is known. */
#include "solver/evolution/onset.h"
#include "tests/scratch.h"

static const double RATE = 0.15;

/* Grows at RATE until it nears 200, as beyond a pitchfork. */
static IoGrowth saturating(double first, double step) {
    Onset onset = {0};
    for (int k = 0; k <= 100; k++) {
        const double linear = first * exp(RATE * k * step);
        const double share = (linear * linear - first * first) / (200 * 200);
        onset_add(&onset, k * step, linear / sqrt(1 + share));
    }
    return onset_growth(&onset, 0);
}

static IoGrowth swinging(double frequency, int steps) {
    Onset onset = {0};
    for (int k = 0; k <= steps; k++) {
        const double time = 0.1 * k;
        onset_add(&onset, time, exp(RATE * time) * sqrt(1 + 0.5 * sin(2 * frequency * time)));
    }
    return onset_growth(&onset, frequency);
}

static void assert_rate(IoGrowth growth, double share) {
    assert_null(growth.doubt);
    assert_true(fabs(growth.rate / RATE - 1) < share);
}

static void assert_no_rate(IoGrowth growth, const char *cause) {
    assert_true(isnan(growth.rate));
    assert_contains(growth.doubt, cause);
}

static void saturation_is_left_out(void **state) {
    (void)state;
    assert_rate(saturating(0.1, 1), 1e-4);
    assert_rate(saturating(10, 1), 0.02);
}

static void sparse_or_noisy_samples_give_no_rate(void **state) {
    (void)state;
    assert_no_rate(saturating(0.1, 100), "too few");
    assert_no_rate(saturating(100, 100), "exponentially");
    assert_no_rate(saturating(1e-12, 1), "noise");
}

static void a_complex_mode_needs_several_swings(void **state) {
    (void)state;
    assert_rate(swinging(3, 200), 0.05);
    assert_no_rate(swinging(3, 10), "swings");
    assert_no_rate(swinging(0.2, 200), "swings");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(saturation_is_left_out),
                                       cmocka_unit_test(sparse_or_noisy_samples_give_no_rate),
                                       cmocka_unit_test(a_complex_mode_needs_several_swings)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
