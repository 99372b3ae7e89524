/* Closing a proof again for the far fields near its own: docs/neighbourhood.md. */
#include "tests/verifier/measured.h"
#include "tests/verifier/support.h"
#include "verifier/proof/neighbourhood.h"

/* The numbers of the coercive estimate, in floating point. */
typedef struct {
    double a, b, h, n0, n1, n, g1;
} Figures;

static double given(int claim, Constant constant, double low, double high) {
    double value = uniform(low, high);
    ledger_put(claim, constant, value);
    return value;
}

static Figures give_figures(int claim) {
    Figures f;
    f.a = 1.0 / sqrt(given(claim, CONSTANT_C0, 0.1, 0.25));
    f.b = 1.0 / sqrt(1.0 - given(claim, CONSTANT_M1, 0.5, 0.9));
    f.g1 = given(claim, CONSTANT_G1, 0.1, 1.0);
    f.h = fmax(f.a, f.b);
    f.n0 = f.a * (1.0 + given(claim, CONSTANT_G0, 0.1, 1.0));
    f.n1 = f.b + f.a * f.g1;
    f.n = hypot(f.n0, f.n1);
    return f;
}

static double share(Figures f, double e4) {
    return e4 * (f.h * f.n1 + f.n * f.b) / sqrt(2.0 * M_PI);
}

static void expect(int claim, Constant constant, double value) {
    assert_near(ledger_get(claim, constant), value, 1e-12 * fabs(value));
}

/* The last three claims of the toy are a class, a tail and a resolvent. */
static void check_slack_terms(const Certificate *toy, double largest_factor) {
    measured_create(toy);
    int others[] = {TOY_EIGENPAIR, toy->count - 3, toy->count - 2, toy->count - 1};
    Figures figures[4];
    for (int i = 0; i < 4; i++) {
        figures[i] = give_figures(others[i]);
    }
    Figures f = give_figures(TOY_PROFILE);
    double over_r = given(TOY_PROFILE, CONSTANT_OVER_R_NORM, 0.5, 2.0);
    double epsilon = given(TOY_PROFILE, CONSTANT_EPSILON, 1e-6, 1e-5);
    double norm_v = given(TOY_EIGENPAIR, CONSTANT_V_NORM, 0.5, 2.0);
    assert_true(measured_close());
    double slack = uniform(1e-6, 1e-5);
    assert_true(proof_close(&proof, slack));

    double sigma = slack * largest_factor;
    double e4 = sigma * pow(16.0 * sqrt(M_PI) / 3.0, 0.25);
    double slope = 1.0 - share(f, e4);
    double forcing = f.a * epsilon + f.b * (2.0 * sigma * over_r + e4 * e4);
    double m4 = slope * slope - 4.0 * forcing * f.n * f.h * f.g1 * f.a / (2.0 * M_PI);
    double w0 = f.n0 * 2.0 * forcing / (slope + sqrt(m4));
    double w1 = w0 * f.n1 / f.n0;
    expect(TOY_PROFILE, CONSTANT_M4, m4);
    expect(TOY_PROFILE, CONSTANT_DISTANCE, w0);
    expect(TOY_PROFILE, CONSTANT_UNIQUENESS_RADIUS,
           (2.0 * M_PI * slope - f.n * f.h * w1) / (f.h * f.g1 * f.a));
    for (int i = 0; i < 4; i++) {
        f = figures[i];
        double of_profile = f.h * (hypot(w0, w1) * f.n1 + f.n * w1) / (2.0 * M_PI);
        expect(others[i], CONSTANT_M5, 1.0 - of_profile - share(f, e4));
    }
    f = figures[0];
    expect(TOY_EIGENPAIR, CONSTANT_FORCING,
           hypot(w0 * f.b, w1 * f.a) + 2.0 * f.b * norm_v * sigma / sqrt(M_PI));
}

static void test_slack_terms(void **state) {
    (void)state;
    const double cases[][3] = {{1.0, 1.0, 1.0}, {-3.0, 2.0, 3.0}, {0.25, 0.5, 0.5}};
    for (int i = 0; i < 3; i++) {
        TOY toy = toy_at_rest(EVEN(0, true), ODD(0, true));
        if (i > 0) {
            measured_make_interval(&toy, cases[i][0], cases[i][1]);
        }
        toy_add_operator(&toy, CLAIM_CLASS, TOY_PROFILE, TOY_MAJORANT, EVEN(1, true));
        toy_add_tail(&toy, TOY_PROFILE, 2);
        toy_add_operator(&toy, CLAIM_RESOLVENT, TOY_PROFILE, TOY_MAJORANT, EVEN(2, true));
        for (long n = 0; n < repetitions(20); n++) {
            check_slack_terms(&toy, cases[i][2]);
        }
    }
}

/* With almost no nonlinear term, M4 is positive again once the share is well above 1. */
static void test_a_share_above_one_fails(void **state) {
    (void)state;
    TOY toy = toy_empty();
    toy_add_profile(&toy, EVEN(0, false));
    measured_create(&toy);
    ledger_put(TOY_PROFILE, CONSTANT_G1, 1e-12);
    assert_true(measured_close());
    assert_false(proof_close(&proof, 1.0));
    ledger_expect(TOY_PROFILE, HYPOTHESIS_PROFILE, "too large");
    assert_true(proof_close(&proof, 0.0));
    ledger_expect(TOY_PROFILE, HYPOTHESIS_PROFILE, NULL);
}

static void test_reopening_keeps_only_measurements(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, false), ODD(0, false));
    measured_create(&toy);
    assert_true(measured_close());
    assert_false(proof_close(&proof, 0.125));
    assert_int_equal(ledger_status(TOY_EIGENPAIR, HYPOTHESIS_UNSTABLE), STATUS_NOT_CHECKED);
    assert_int_equal(ledger_status(TOY_EIGENPAIR, HYPOTHESIS_MODES), STATUS_HOLDS);
    assert_false(proof.claim[TOY_EIGENPAIR].known[CONSTANT_LAMBDA]);
    assert_true(interval_is(ledger_get(TOY_EIGENPAIR, CONSTANT_C0), 0.25));
    assert_true(proof_close(&proof, 0.0));
    assert_true(interval_is(ledger_get(TOY_EIGENPAIR, CONSTANT_LAMBDA), -0.5));

    measured_create(&toy);
    proof.claim[TOY_MAJORANT].finding[HYPOTHESIS_STRAIN_INSIDE].status = STATUS_FAILS;
    assert_false(measured_close());
    assert_int_equal(ledger_status(TOY_MAJORANT, HYPOTHESIS_STRAIN_INSIDE), STATUS_FAILS);
    assert_true(neighbourhood_find(&proof).radius == 0.0);
}

/* Each change of the ledger makes another hypothesis the first to fail as the slack grows. */
static void test_radius_is_where_the_proof_stops_closing(void **state) {
    (void)state;
    const struct {
        int claim;
        Constant constant;
        double value;
        Hypothesis limit;
    } cases[] = {{TOY_PROFILE, CONSTANT_ODD_NORM, 1e-5, HYPOTHESIS_ASYMMETRIC},
                 {TOY_EIGENPAIR, CONSTANT_LAMBDA_BAR, -1e-4, HYPOTHESIS_UNSTABLE},
                 {TOY_EIGENPAIR, CONSTANT_V_NORM, 1e-7, HYPOTHESIS_NONZERO},
                 {TOY_EIGENPAIR, CONSTANT_G0, 1e4, HYPOTHESIS_EIGENPAIR}};
    TOY toy = toy_at_rest(NO_PARITY(0, false), NO_PARITY(0, false));
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        measured_create(&toy);
        ledger_put(cases[i].claim, cases[i].constant, cases[i].value);
        assert_true(measured_close());
        Neighbourhood near = neighbourhood_find(&proof);
        assert_true(near.radius > 0.0 && near.has_lambda);
        assert_true(interval_is(ledger_get(TOY_PROFILE, CONSTANT_DISTANCE), 0.0));
        assert_true(proof_close(&proof, near.radius));
        Interval wide = ledger_get(TOY_EIGENPAIR, CONSTANT_LAMBDA);
        assert_true(interval_lower(near.lambda[REAL_PART]) == interval_lower(wide));
        assert_true(interval_upper(near.lambda[REAL_PART]) == interval_upper(wide));
        assert_true(interval_is(near.lambda[IMAGINARY_PART], 0.0));
        assert_false(proof_close(&proof, 1.01 * near.radius));
        assert_int_equal(ledger_status(cases[i].claim, cases[i].limit), STATUS_FAILS);
    }
}

static Neighbourhood class_of_change(bool first_swirl, bool second_swirl, int odd_degree) {
    TOY toy = toy_empty();
    toy.far_field.odd[odd_degree] = odd_degree > 0;
    toy_add_profile(&toy, NO_PARITY(0, first_swirl));
    toy_add_profile(&toy, NO_PARITY(0, second_swirl));
    ledger_create(&toy);
    return neighbourhood_find(&proof);
}

static void test_class_of_a_change(void **state) {
    (void)state;
    for (int swirls = 0; swirls < 4; swirls++) {
        Neighbourhood near = class_of_change(swirls & 1, swirls & 2, 0);
        assert_true(near.is_even);
        assert_int_equal(near.may_have_swirl, swirls == 3);
    }
    assert_false(class_of_change(true, true, 1).is_even);
    assert_false(class_of_change(true, true, FAR_FIELD_MAX_DEGREE).is_even);
}

/* With empty tables the profile is its far field's term alone, and the integral is elementary. */
static void test_norm_over_r(void **state) {
    (void)state;
    const double poloidal = 0.03;
    const double toroidal = 0.1;
    const double odd = 0.05;
    const double cases[][3] = {{1.0, 1.0, 1.0}, {-1.5, 0.5, 1.5}, {0.25, 0.5, 0.5}};
    for (int i = 0; i < 3; i++) {
        TOY toy = toy_empty();
        toy.far_field = (FarField){.coefficient = {0.0, toroidal, poloidal}, .odd = {0.0, odd}};
        toy_add_profile(&toy, NO_PARITY(0, true));
        if (i > 0) {
            measured_make_interval(&toy, cases[i][0], cases[i][1]);
        }
        ledger_run(&toy, SCOPE_ALL);
        double sum =
            10.2 * poloidal * poloidal + 2.0 / 3.0 * toroidal * toroidal + 73.0 / 32.0 * odd * odd;
        assert_near(ledger_get(TOY_PROFILE, CONSTANT_OVER_R_NORM),
                    cases[i][2] * M_PI * sqrt(sum / toy.kappa), 1e-10);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_slack_terms),
        cmocka_unit_test(test_a_share_above_one_fails),
        cmocka_unit_test(test_reopening_keeps_only_measurements),
        cmocka_unit_test(test_radius_is_where_the_proof_stops_closing),
        cmocka_unit_test(test_class_of_a_change),
        cmocka_unit_test(test_norm_over_r)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
