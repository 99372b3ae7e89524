/* The closing inequalities, on made-up constants large enough for every term to count. */
#include "tests/verifier/support.h"
#include "verifier/proof/steps.h"

static double given(Proof *proof, unsigned constant, double low, double high) {
    double value = uniform(low, high);
    proof_set(proof, constant, interval_exact(value));
    return value;
}

static void expect(const Proof *proof, unsigned constant, double value) {
    assert_near(proof_get(proof, constant), value, 1e-9 * fabs(value));
}

static bool expect_status(const Proof *proof, Hypothesis hypothesis, bool holds, long seen[][2]) {
    assert_int_equal(proof->finding[hypothesis].status, holds ? STATUS_HOLDS : STATUS_FAILS);
    seen[hypothesis][holds]++;
    return holds;
}

static double smaller_root(double a, double b, double c) {
    return (double)((b - sqrtl((long double)b * b - 4.0L * a * c)) / (2.0L * a));
}

static void check_one(long seen[][2]) {
    static Proof proof;
    proof = (Proof){0};
    Work work = {.proof = &proof};
    double a[2];
    double b[2];
    double g1[2];
    double n0[2];
    double n1[2];
    for (int p = 0; p < 2; p++) {
        a[p] = 1.0 / sqrt(given(&proof, CONSTANT_C0_EVEN + p, 0.05, 0.5));
        b[p] = 1.0 / sqrt(1.0 - given(&proof, CONSTANT_M1_EVEN + p, 0.5, 0.95));
        g1[p] = given(&proof, CONSTANT_G1_EVEN + p, 0.1, p == 0 ? 1.0 : 9.0);
        n0[p] = a[p] * (1.0 + given(&proof, CONSTANT_G0_EVEN + p, 0.1, 2.0));
        n1[p] = b[p] + a[p] * g1[p];
    }
    double epsilon_u = given(&proof, CONSTANT_EPSILON_U, 1e-4, 0.01);
    double epsilon_v = given(&proof, CONSTANT_EPSILON_V, 1e-4, 0.01);
    double sup_v = given(&proof, CONSTANT_V_SUPREMUM, 0.01, 0.1);
    double norm_v = given(&proof, CONSTANT_V_NORM, 0.01, 1.0);
    double m0 = given(&proof, CONSTANT_M0, 0.01, 0.2);
    double lambda = given(&proof, CONSTANT_LAMBDA_BAR, -0.02, 0.0);

    step_close_profile(&work, PARITY_EVEN);
    double m3 = hypot(n0[0], n1[0]) * fmax(a[0], b[0]) * g1[0] * a[0] / (2.0 * M_PI);
    expect(&proof, CONSTANT_M3_EVEN, m3);
    if (!expect_status(&proof, HYPOTHESIS_PROFILE, 4.0 * m3 * a[0] * epsilon_u < 1.0, seen)) {
        return;
    }
    double rho = smaller_root(m3, 1.0, a[0] * epsilon_u);
    double w0 = n0[0] * rho;
    double w1 = n1[0] * rho;
    expect(&proof, CONSTANT_DISTANCE_EVEN, w0);
    expect(&proof, CONSTANT_GRADIENT_DISTANCE_EVEN, w1);

    step_close_eigenpair(&work, PARITY_ODD);
    double m5 =
        1.0 - fmax(a[1], b[1]) * (hypot(w0, w1) * n1[1] + hypot(n0[1], n1[1]) * w1) / (2.0 * M_PI);
    double forcing = a[1] * epsilon_v + sup_v * hypot(w0 * b[1], w1 * a[1]);
    m3 = m0 * a[1] * a[1] * n0[1];
    assert_near(proof_get(&proof, CONSTANT_M5), m5, 1e-9);
    expect(&proof, CONSTANT_FORCING, forcing);
    if (!expect_status(&proof, HYPOTHESIS_PERTURBATION, m5 > 0.0, seen) ||
        !expect_status(&proof, HYPOTHESIS_EIGENPAIR, 4.0 * m3 * forcing < m5 * m5, seen)) {
        assert_int_equal(proof.finding[HYPOTHESIS_UNSTABLE].status, STATUS_NOT_CHECKED);
        return;
    }
    rho = smaller_root(m3, m5, forcing);
    double radius = m0 * a[1] * rho;
    expect(&proof, CONSTANT_GRADIENT_DISTANCE_EVEN + PARITY_ODD, n1[1] * rho);
    assert_true(fabs(interval_upper(proof.lambda) - lambda - radius) < 1e-10);
    assert_true(fabs(interval_lower(proof.lambda) - lambda + radius) < 1e-10);
    expect_status(&proof, HYPOTHESIS_NONZERO, n0[1] * rho < norm_v, seen);
    expect_status(&proof, HYPOTHESIS_UNSTABLE, lambda + radius < 0.0, seen);
}

static void test_closing_formulas(void **state) {
    (void)state;
    long seen[HYPOTHESIS_COUNT][2] = {{0}};
    for (long n = 0; n < repetitions(1000); n++) {
        check_one(seen);
    }
    for (int hypothesis = HYPOTHESIS_PROFILE; hypothesis < HYPOTHESIS_COUNT; hypothesis++) {
        assert_true(seen[hypothesis][0] > 0 && seen[hypothesis][1] > 0);
    }
}

static void test_verdict_needs_every_hypothesis(void **state) {
    (void)state;
    static Proof proof;
    for (int missing = 0; missing <= HYPOTHESIS_COUNT; missing++) {
        proof = (Proof){0};
        for (int i = 0; i < HYPOTHESIS_COUNT; i++) {
            proof.finding[i].status = i == missing ? STATUS_NOT_CHECKED : STATUS_HOLDS;
        }
        assert_int_equal(proof_is_complete(&proof), missing == HYPOTHESIS_COUNT);
    }
    proof = (Proof){0};
    Interval unit = interval_between(interval_exact(0.0), interval_exact(1.0));
    assert_false(proof_above(&proof, 0, unit, interval_exact(0.0)));
    assert_false(proof_below(&proof, 1, unit, interval_exact(0.5)));
    assert_false(proof_below(&proof, 2, interval_whole_line(), unit));
    assert_true(proof_below(&proof, 3, unit, interval_exact(1.5)));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_closing_formulas),
                                       cmocka_unit_test(test_verdict_needs_every_hypothesis)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
