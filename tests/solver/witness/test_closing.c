#include "tests/solver/witness/support.h"

#include "solver/witness/closing.h"
#include "solver/witness/deflation.h"

/* Round numbers: a = 5, b = 2, n0 = 16 and n1 = 12 in even parity, and a = 2.5, b = 2, n0 = 36 and
 * n1 = 27 in odd parity. */
static WitnessReport round_report(void) {
    return (WitnessReport){
        .lambda = -0.12,
        .profile_residual = 1e-9,
        .eigen_residual = 2e-9,
        .eigenfunction_supremum = 0.03,
        .eta1 = 0.2,
        .constants = {
            {.eta2 = 0.008, .k5 = 0.35, .k6 = 0.4, .k7 = 0.004, .g0 = 2.2, .g1 = 2},
            {.eta2 = 0.008, .k5 = 0.35, .k6 = 0.4, .k7 = 0.004, .g0 = 13.4, .g1 = 10, .m0 = 4}}};
}

static void the_constants_follow_their_formulas(void **state) {
    (void)state;
    WitnessReport report = round_report();
    Closing closing = closing_evaluate(&report);
    assert_int_equal(closing.failure, CLOSING_HOLDS);
    assert_near(closing.parity[PARITY_EVEN].c0, 0.04, 1e-15);
    assert_near(closing.parity[PARITY_ODD].c0, 0.16, 1e-15);
    assert_near(closing.parity[PARITY_EVEN].m3, 1000 / (2 * M_PI), 1e-10);
    assert_near(closing.parity[PARITY_ODD].m3, 900, 1e-10);
    assert_near(closing.parity[PARITY_EVEN].distance, 8e-8, 1e-13);
    assert_near(closing.m5, 1 - 2.5 * (1e-7 * 27 + 45 * 6e-8) / (2 * M_PI), 1e-11);

    double rho = closing.lambda_radius / 10;
    double forcing = 5e-9 + 0.03 * hypot(16e-8, 15e-8);
    assert_near(900 * rho * rho - closing.m5 * rho + forcing, 0, 1e-14);
    assert_near(rho, forcing, 1e-4 * forcing);
    assert_near(closing.parity[PARITY_ODD].distance, 36 * rho, 1e-18);
}

static void expect_failure(const WitnessReport *report, const char *inequality,
                           const char *advice) {
    assert_false(witness_passes(report, &error));
    assert_error_has(inequality);
    assert_error_has(advice);
}

static void each_linear_failure_is_named(void **state) {
    (void)state;
    WitnessReport report = round_report();
    assert_success(witness_passes(&report, &error));
    report.constants[PARITY_ODD].k7 = 0.2;
    expect_failure(&report, "c0 > 0 fails in odd parity", "smaller --eta1");
    report.constants[PARITY_EVEN].k6 = 0.65;
    expect_failure(&report, "M1 < 1 fails in even parity", "larger --eta1");
    report.lambda = 0.01;
    expect_failure(&report, "stable, with lambda = 0.01", "larger far field");
}

static void each_nonlinear_failure_is_named(void **state) {
    (void)state;
    WitnessReport report = round_report();
    report.profile_residual = 1e-3;
    expect_failure(&report, "4 M3 a epsU < 1", "--residual");
    report.profile_residual = NAN;
    expect_failure(&report, "4 M3 a epsU < 1", "no residual");
    report.profile_residual = 3.1e-4;
    expect_failure(&report, "M5 > 0", "--residual");
    report.profile_residual = 1e-4;
    expect_failure(&report, "4 M3 F < M5^2", "--residual");

    report = round_report();
    report.constants[PARITY_ODD].m0 = 0;
    report.eigen_residual = 0.1;
    expect_failure(&report, "n0 rho_v < |v|", "--residual");

    report = round_report();
    report.lambda = -1e-8;
    expect_failure(&report, "lambda + M0 a rho_v < 0", "--residual");
    report.lambda = -1e-15;
    expect_failure(&report, "lambda + M0 a rho_v < 0", "different far field");
}

static void the_table_gives_the_radius_and_never_nan(void **state) {
    (void)state;
    const char *endings[] = {"lambda = -0.120000000000 +- 1.2e-07\nThe closing inequalities hold.",
                             "lambda = -0.120000000000\nThe closing inequalities fail."};
    WitnessReport report = round_report();
    for (size_t trial = 0; trial < 2; trial++) {
        char text[4096] = {0};
        FILE *stream = fmemopen(text, sizeof text - 1, "w");
        witness_print(stream, &report);
        fclose(stream);
        assert_non_null(strstr(text, endings[trial]));
        assert_null(strstr(text, "nan"));
        report.constants[PARITY_EVEN].k6 = 2;
    }
}

/* z = (e1, e1 + e2) and f = (e1, e2) give the matrix ((1, 0), (1, 1)), whose norm is the golden
 * ratio. */
static void the_operator_norm_comes_from_both_gram_matrices(void **state) {
    (void)state;
    double sources[] = {1, 1, 1, 2};
    double fields[] = {1, 0, 0, 1};
    double norm = 0;
    assert_success(deflation_operator_norm(&norm, &(Array){1, 2, 2, sources},
                                           &(Array){1, 2, 2, fields}, &error));
    assert_near(norm, (1 + sqrt(5)) / 2, 1e-14);
    sources[3] = 1;
    assert_false(deflation_operator_norm(&norm, &(Array){1, 2, 2, sources},
                                         &(Array){1, 2, 2, fields}, &error));
    assert_error_has("singular");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_constants_follow_their_formulas),
        cmocka_unit_test(each_linear_failure_is_named),
        cmocka_unit_test(each_nonlinear_failure_is_named),
        cmocka_unit_test(the_table_gives_the_radius_and_never_nan),
        cmocka_unit_test(the_operator_norm_comes_from_both_gram_matrices)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
