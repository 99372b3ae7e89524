#include "tests/solver/witness/support.h"

#include "solver/cli/forecast.h"

static const WitnessConstants ROUND = {
    .eta1 = 0.2, .eta2 = 0.008, .k5 = 0.35, .k6 = 0.4, .k7 = 0.004, .g0 = 2.2, .g1 = 2};

/* Round numbers: a = 5, b = 2, n0 = 16 and n1 = 12 for the profile, and a = 2.5, b = 2, n0 = 36 and
 * n1 = 27 for the eigenpair. */
static WitnessForecast round_forecast(void) {
    static WitnessClaim claims[3];
    claims[0] = (WitnessClaim){CLAIM_PROFILE, .known = true, .constants = ROUND, .residual = 1e-9};
    claims[1] = (WitnessClaim){CLAIM_EIGENPAIR,  .known = true,     .constants = ROUND,
                               .residual = 2e-9, .lambda = {-0.12}, .greatest_speed = 0.03};
    claims[1].constants.g0 = 13.4;
    claims[1].constants.g1 = 10;
    claims[1].constants.m0 = 4;
    claims[2] = (WitnessClaim){CLAIM_MAJORANT, .known = true};
    return (WitnessForecast){3, claims};
}

static const char *table_of(const WitnessForecast *forecast) {
    static char text[4096];
    FILE *stream = fmemopen(text, sizeof text, "w");
    forecast_print(stream, forecast);
    assert_int_equal(fclose(stream), 0);
    return text;
}

/* The table has four digits. */
static void expect_entry(const WitnessForecast *forecast, const char *row, int claim,
                         double expected) {
    const char *start = strstr(table_of(forecast), row);
    assert_non_null(start);
    assert_near(strtod(start + 19 + (size_t)claim * 15, NULL), expected, 6e-4 * fabs(expected));
}

static void the_constants_follow_their_formulas(void **state) {
    (void)state;
    WitnessForecast forecast = round_forecast();
    expect_entry(&forecast, "\nc0", 0, 0.04);
    expect_entry(&forecast, "\nc0", 1, 0.16);
    expect_entry(&forecast, "\nM3", 0, 1000 / (2 * M_PI));
    expect_entry(&forecast, "\nM3", 1, 900);
    expect_entry(&forecast, "\ndistance", 0, 8e-8);
    expect_entry(&forecast, "\ndistance", 1, 36 * (5e-9 + 0.03 * hypot(16e-8, 15e-8)));

    /* A load of 3/4 makes rho 4/3 times the forcing. */
    const double rho = 0.75 / (4 * 1000 / (2 * M_PI)) * 4 / 3;
    forecast.claims[0].residual = 0.75 * rho / 5;
    expect_entry(&forecast, "\nload", 0, 0.75);
    expect_entry(&forecast, "\ndistance", 0, 16 * rho);
    expect_entry(&forecast, "\nM5", 1, 1 - 2.5 * (20 * rho * 27 + 45 * 12 * rho) / (2 * M_PI));
}

static void expect_failure(const WitnessForecast *forecast, const char *inequality,
                           const char *advice) {
    Error reason;
    assert_false(witness_forecast_passes(forecast, &reason));
    assert_contains(reason.message, inequality);
    assert_contains(reason.message, advice);
}

static void each_linear_failure_is_named(void **state) {
    (void)state;
    WitnessForecast forecast = round_forecast();
    forecast.claims[1].constants.k7 = 0.2;
    expect_failure(&forecast, "c0 > 0 fails for the eigenpair", "smaller --eta1");
    forecast.claims[0].constants.k6 = 0.65;
    expect_failure(&forecast, "M1 < 1 fails for the profile", "larger --eta1");
    forecast.claims[1].lambda[0] = 0.01;
    expect_failure(&forecast, "decays, with a real part of 0.01", "larger far field");
}

static void a_proof_is_given_up_only_for_what_is_known(void **state) {
    (void)state;
    WitnessForecast forecast = round_forecast();
    forecast.claims[0].known = forecast.claims[1].known = false;
    forecast.claims[0].residual = forecast.claims[1].residual = 1;
    forecast.claims[1].constants.k6 = 2;
    Error reason;
    assert_true(witness_forecast_may_pass(&forecast, &reason));
    forecast.claims[0].known = true;
    assert_true(witness_forecast_may_pass(&forecast, &reason));
    forecast.claims[0].constants.k7 = 0.086;
    assert_false(witness_forecast_may_pass(&forecast, &reason));
    assert_contains(reason.message, "c0 > 0 fails for the profile");
    forecast.claims[0].constants.k7 = 0.004;
    expect_failure(&forecast, "4 M3 a epsU < 1", "--residual");
    forecast.claims[0].residual = 1e-9;
    assert_true(witness_forecast_passes(&forecast, &reason));
}

static double residual_for(const WitnessForecast *forecast, double radius) {
    return witness_forecast_residual(forecast, 0, (WitnessAims){radius, .caution = 1});
}

/* The radius of lambda is 1.158e-7 at these residuals, and proportional to them. */
static void the_residual_that_a_radius_needs_is_found(void **state) {
    (void)state;
    const WitnessForecast forecast = round_forecast();
    assert_true(isinf(residual_for(&forecast, 1.2e-7)));
    const double target = residual_for(&forecast, 1.158e-8);
    assert_true(target <= 1e-10 && target > 0.8e-10);
    assert_true(residual_for(&forecast, 1e-11) == 0);
}

static void each_nonlinear_failure_is_named(void **state) {
    (void)state;
    WitnessForecast forecast = round_forecast();
    forecast.claims[0].residual = 1e-3;
    expect_failure(&forecast, "4 M3 a epsU < 1", "--residual");
    forecast.claims[0].residual = NAN;
    expect_failure(&forecast, "4 M3 a epsU < 1", "no residual");
    forecast.claims[0].residual = 3.1e-4;
    expect_failure(&forecast, "M5 > 0", "--residual");
    forecast.claims[0].residual = 1e-4;
    expect_failure(&forecast, "4 M3 F < M5^2", "--residual");

    forecast = round_forecast();
    forecast.claims[1].constants.m0 = 0;
    forecast.claims[1].residual = 0.1;
    expect_failure(&forecast, "n0 rho_v < |v|", "--residual");

    forecast = round_forecast();
    forecast.claims[1].lambda[0] = -1e-8;
    expect_failure(&forecast, "lambda + M0 a rho_v < 0", "--residual");
    forecast.claims[1].lambda[0] = -1e-15;
    expect_failure(&forecast, "lambda + M0 a rho_v < 0", "different far field");
}

static void a_second_profile_must_exist_and_differ(void **state) {
    (void)state;
    WitnessForecast forecast = round_forecast();
    forecast.claims[1].kind = CLAIM_PROFILE;
    forecast.claims[1].profile = 1;
    forecast.claims[1].second = true;
    forecast.claims[1].asymmetry = 189;
    expect_entry(&forecast, "\nc0", 1, 0.04);
    assert_contains(table_of(&forecast), "asymmetry = 189.000000\nThe closing inequalities hold.");
    forecast.claims[1].asymmetry = 1e-7;
    expect_failure(&forecast, "n0 rho < asymmetry", "--residual");
    forecast.claims[1].residual = 1e-4;
    expect_failure(&forecast, "4 M3 a epsU < 1", "--residual");
}

static void the_table_gives_the_radius_and_never_nan(void **state) {
    (void)state;
    WitnessForecast forecast = round_forecast();
    assert_contains(table_of(&forecast),
                    "= -0.120000000000 +- 1.2e-07\nThe closing inequalities hold.");
    forecast.claims[0].constants.k6 = 2;
    forecast.claims[1].lambda[1] = 1.5;
    assert_contains(table_of(&forecast), "0 +1.500000000000i\nThe closing inequalities fail.");
    assert_null(strstr(table_of(&forecast), "nan"));
}

/* The class has the eigenpair's constants, and the line lies at its lambda. */
static WitnessForecast round_count(void) {
    const WitnessForecast forecast = round_forecast();
    WitnessClaim *claims = forecast.claims;
    claims[1] = (WitnessClaim){CLAIM_CLASS,    .symmetry = {1, {false, true}, true},
                               .known = true,  .constants = claims[1].constants,
                               .below = -0.12, .count = 1};
    claims[2] = (WitnessClaim){CLAIM_COUNT, .known = true, .below = -0.12, .count = 2};
    return forecast;
}

static void a_class_asks_for_the_residual_that_its_m5_needs(void **state) {
    (void)state;
    const WitnessForecast forecast = round_count();
    const double loss = 2.5 * (20 * 27 + 45 * 12) / (2 * M_PI); /* 1 - M5, over rho */
    assert_near(1 - witness_forecast_close(&forecast, 1).m5, loss * 5e-9, 1e-10);
    assert_contains(table_of(&forecast), "2 eigenvalues with Re lambda < -0.12: it is unstable.");

    const WitnessAims aims = {INFINITY, .m5 = 0.99, .caution = 1};
    assert_true(isinf(witness_forecast_residual(&forecast, 0, aims)));
    forecast.claims[0].residual = 1e-4;
    const double target = witness_forecast_residual(&forecast, 0, aims);
    assert_true(target < 0.01 / (5 * loss) && target > 0.008 / (5 * loss));
}

static void a_class_that_fails_is_named_and_nothing_is_concluded(void **state) {
    (void)state;
    const WitnessForecast forecast = round_count();
    forecast.claims[1].constants.g1 = 1e12;
    expect_failure(&forecast, "M5 > 0 fails for the class m = 1, odd", "--below");
    forecast.claims[1].constants.k7 = 1;
    expect_failure(&forecast, "c0 > 0 fails for the class m = 1, odd", "--below");
    assert_null(strstr(table_of(&forecast), "stable"));
}

static void no_eigenvalue_left_of_a_negative_line_is_not_stability(void **state) {
    (void)state;
    const WitnessForecast forecast = round_count();
    forecast.claims[2].count = 0;
    assert_null(strstr(table_of(&forecast), "stable"));
    forecast.claims[2].below = 0;
    assert_contains(table_of(&forecast), "it is stable");
    forecast.claims[2].below = 0.01;
    forecast.claims[2].count = 1;
    assert_null(strstr(table_of(&forecast), "stable"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_constants_follow_their_formulas),
        cmocka_unit_test(each_linear_failure_is_named),
        cmocka_unit_test(a_proof_is_given_up_only_for_what_is_known),
        cmocka_unit_test(the_residual_that_a_radius_needs_is_found),
        cmocka_unit_test(each_nonlinear_failure_is_named),
        cmocka_unit_test(a_second_profile_must_exist_and_differ),
        cmocka_unit_test(the_table_gives_the_radius_and_never_nan),
        cmocka_unit_test(a_class_asks_for_the_residual_that_its_m5_needs),
        cmocka_unit_test(a_class_that_fails_is_named_and_nothing_is_concluded),
        cmocka_unit_test(no_eigenvalue_left_of_a_negative_line_is_not_stability)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
