/* The closing inequalities, on made-up constants large enough for every term to count. */
#include "tests/verifier/ledger.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"
#include "verifier/linear/gains.h"

static double given(Claim *claim, Constant constant, double low, double high) {
    double value = uniform(low, high);
    claim_set(claim, constant, interval_exact(value));
    return value;
}

static void expect(const Claim *claim, Constant constant, double value) {
    assert_near(claim_get(claim, constant), value, 1e-9 * fabs(value));
}

static bool expect_status(const Claim *claim, Hypothesis hypothesis, bool holds, long seen[][2]) {
    assert_int_equal(claim->finding[hypothesis].status, holds ? STATUS_HOLDS : STATUS_FAILS);
    seen[hypothesis][holds]++;
    return holds;
}

static double smaller_root(double a, double b, double c) {
    return (double)((b - sqrtl((long double)b * b - 4.0L * a * c)) / (2.0L * a));
}

static void check_one(const Certificate *toy, bool is_complex, long seen[][2]) {
    ledger_create(toy);
    Claim *profile = &proof.claim[TOY_PROFILE];
    Claim *pair = &proof.claim[TOY_EIGENPAIR];
    pair->is_complex = is_complex;
    for (int claim = 0; claim < proof.count; claim++) {
        ledger_grant(claim, LINEAR_ESTIMATE);
    }
    double a[2];
    double b[2];
    double g1[2];
    double n0[2];
    double n1[2];
    for (int p = 0; p < 2; p++) {
        a[p] = 1.0 / sqrt(given(&proof.claim[p], CONSTANT_C0, 0.05, 0.5));
        b[p] = 1.0 / sqrt(1.0 - given(&proof.claim[p], CONSTANT_M1, 0.5, 0.95));
        g1[p] = given(&proof.claim[p], CONSTANT_G1, 0.1, p == 0 ? 1.0 : 9.0);
        n0[p] = a[p] * (1.0 + given(&proof.claim[p], CONSTANT_G0, 0.1, 2.0));
        n1[p] = b[p] + a[p] * g1[p];
    }
    double epsilon_u = given(profile, CONSTANT_EPSILON, 1e-4, 0.01);
    given(profile, CONSTANT_OVER_R_NORM, 1.0, 9.0);
    double epsilon_v = given(pair, CONSTANT_EPSILON, 1e-4, 0.01);
    double sup_v = given(pair, CONSTANT_V_SUPREMUM, 0.01, 0.1);
    double norm_v = given(pair, CONSTANT_V_NORM, 0.01, 1.0);
    double m0 = given(pair, CONSTANT_M0, 0.01, 0.2);
    double lambda = given(pair, CONSTANT_LAMBDA_BAR, -0.02, 0.0);
    double frequency = given(pair, CONSTANT_LAMBDA_BAR_IMAGINARY, 0.0, pair->is_complex);

    ledger_close(TOY_PROFILE);
    double m3 = hypot(n0[0], n1[0]) * fmax(a[0], b[0]) * g1[0] * a[0] / (2.0 * M_PI);
    expect(profile, CONSTANT_M3, m3);
    if (!expect_status(profile, HYPOTHESIS_PROFILE, 4.0 * m3 * a[0] * epsilon_u < 1.0, seen)) {
        return;
    }
    double rho = smaller_root(m3, 1.0, a[0] * epsilon_u);
    double w0 = n0[0] * rho;
    double w1 = n1[0] * rho;
    expect(profile, CONSTANT_DISTANCE, w0);
    expect(profile, CONSTANT_GRADIENT_DISTANCE, w1);
    double sobolev_h = fmax(a[0], b[0]) / (2.0 * M_PI);
    assert_near(claim_get(profile, CONSTANT_UNIQUENESS_RADIUS),
                (1.0 - sobolev_h * hypot(n0[0], n1[0]) * w1) / (sobolev_h * g1[0] * a[0]), 1e-9);

    ledger_close(TOY_EIGENPAIR);
    double m5 =
        1.0 - fmax(a[1], b[1]) * (hypot(w0, w1) * n1[1] + hypot(n0[1], n1[1]) * w1) / (2.0 * M_PI);
    double forcing = a[1] * epsilon_v + sup_v * hypot(w0 * b[1], w1 * a[1]);
    m3 = m0 * a[1] * a[1] * n0[1];
    assert_near(claim_get(pair, CONSTANT_M5), m5, 1e-9);
    expect(pair, CONSTANT_FORCING, forcing);
    if (!expect_status(pair, HYPOTHESIS_PERTURBATION, m5 > 0.0, seen) ||
        !expect_status(pair, HYPOTHESIS_EIGENPAIR, 4.0 * m3 * forcing < m5 * m5, seen)) {
        assert_int_equal(pair->finding[HYPOTHESIS_UNSTABLE].status, STATUS_NOT_CHECKED);
        return;
    }
    rho = smaller_root(m3, m5, forcing);
    double radius = m0 * a[1] * rho;
    expect(pair, CONSTANT_GRADIENT_DISTANCE, n1[1] * rho);
    assert_true(fabs(interval_upper(claim_get(pair, CONSTANT_LAMBDA)) - lambda - radius) < 1e-10);
    assert_true(fabs(interval_lower(claim_get(pair, CONSTANT_LAMBDA)) - lambda + radius) < 1e-10);
    Interval imaginary = claim_get(pair, CONSTANT_LAMBDA_IMAGINARY);
    if (is_complex) {
        assert_true(fabs(interval_upper(imaginary) - frequency - radius) < 1e-10);
        assert_true(fabs(interval_lower(imaginary) - frequency + radius) < 1e-10);
    } else {
        assert_true(interval_magnitude(imaginary) == 0.0);
    }
    expect_status(pair, HYPOTHESIS_NONZERO, n0[1] * rho < norm_v, seen);
    expect_status(pair, HYPOTHESIS_UNSTABLE, lambda + radius < 0.0, seen);
}

static void test_closing_formulas(void **state) {
    (void)state;
    long seen[HYPOTHESIS_COUNT][2] = {{0}};
    TOY toy = toy_at_rest(EVEN(0, true), ODD(0, true));
    for (long n = 0; n < repetitions(1000); n++) {
        check_one(&toy, n % 2 == 1, seen);
    }
    for (int hypothesis = HYPOTHESIS_PROFILE; hypothesis <= HYPOTHESIS_UNSTABLE; hypothesis++) {
        assert_true(hypothesis == HYPOTHESIS_ASYMMETRIC ||
                    (seen[hypothesis][0] > 0 && seen[hypothesis][1] > 0));
    }
}

static void test_verdict_needs_every_hypothesis(void **state) {
    (void)state;
    enum { CLAIMS = 3, FINDINGS = CLAIMS * HYPOTHESIS_COUNT };
    static Claim claims[CLAIMS];
    assert_false(proof_is_complete(&(Proof){0}));
    assert_false(claim_holds(claims));
    for (int missing = 0; missing <= FINDINGS; missing++) {
        Proof made_up = {.count = CLAIMS, .claim = claims};
        for (int i = 0; i < FINDINGS; i++) {
            Claim *claim = &claims[i / HYPOTHESIS_COUNT];
            claim->required |= (Hypotheses)1 << i % HYPOTHESIS_COUNT;
            claim->finding[i % HYPOTHESIS_COUNT].status =
                i == missing ? STATUS_NOT_CHECKED : STATUS_HOLDS;
        }
        assert_int_equal(proof_is_complete(&made_up), missing == FINDINGS);
    }
    static Claim claim = {.required = 0xf};
    Interval unit = interval_between(interval_exact(0.0), interval_exact(1.0));
    assert_false(claim_above(&claim, 0, unit, interval_exact(0.0)));
    assert_false(claim_below(&claim, 1, unit, interval_exact(0.5)));
    assert_false(claim_below(&claim, 2, interval_whole_line(), unit));
    assert_true(claim_below(&claim, 3, unit, interval_exact(1.5)));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_closing_formulas),
                                       cmocka_unit_test(test_verdict_needs_every_hypothesis)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
