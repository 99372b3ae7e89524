#include "common/progress.h"
#include "tests/solver/spectral/support.h"

#include <unistd.h>

/* Weak enough to be cheap, and strong enough to have an eigenvalue below the continuum. */
static const FarField SWIRLING = {.coefficient = {0, -10, -10, -2}};
static const FarField WEAK = {.coefficient = {0, 0, -1}};
static const long double POINTS[][3] = {{0.5, 0.3, 0.4}, {6, -3, 1}, {2, 9, -5}, {60, 1, 45}};

static void refine(Draft *certificate, SpectralReport *report, const FarField *far_field,
                   SpectralOptions options) {
    Error error;
    expect_success(spectral_refine(certificate, report, far_field, &options, &error), error);
    expect_success(draft_validate(certificate, &error), error);
}

static void expect_failure(const FarField *far_field, SpectralOptions options, const char *cause) {
    Draft certificate;
    SpectralReport report;
    Error error;
    assert_false(spectral_refine(&certificate, &report, far_field, &options, &error));
    expect_message(&error, cause);
    assert_null(certificate.profile.poloidal.values);
}

static bool sample_constant(void *value, double kappa, const SpectralGrid *grid, double *values,
                            Error *error) {
    (void)kappa;
    if (!value) {
        return error_set(error, "the start was sampled");
    }
    for (size_t k = 0; k < 3 * grid->radial * grid->angular; k++) {
        values[k] = *(const double *)value;
    }
    return true;
}

static void stored_fields_solve_their_equations(void **state) {
    (void)state;
    Draft certificate;
    SpectralReport report;
    refine(&certificate, &report, &SWIRLING,
           (SpectralOptions){
               .kappa = 12, .profile_target = 1e-8, .eigen_target = 1e-8, .allow_stable = true});
    assert_true(certificate.swirl && certificate.has_eigenpair && report.stable);
    assert_true(report.profile_residual <= 1e-8 && report.eigen_residual <= 1e-8);
    const Field profile = profile_of(&certificate);
    const Field mode = eigenfunction_of(&certificate);
    expect_near(field_product(&mode, &mode, false), 1, 1e-4);
    for (size_t p = 0; p < sizeof POINTS / sizeof *POINTS; p++) {
        long double nonlinear[3];
        long double linear[3];
        long double v[3];
        field_equation(nonlinear, &profile, NULL, POINTS[p]);
        field_equation(linear, &mode, &profile, POINTS[p]);
        field_cartesian(v, &mode, POINTS[p]);
        for (int a = 0; a < 3; a++) {
            expect_near((double)nonlinear[a], 0, 1e-7);
            expect_near((double)linear[a], (double)(certificate.lambda * v[a]), 1e-8);
        }
    }
    draft_destroy(&certificate);
}

static void one_term_datum_has_the_known_eigenvalue(void **state) {
    (void)state;
    Draft certificate;
    SpectralReport report;
    refine(&certificate, &report, &(FarField){.coefficient = {0, 0, -40}},
           (SpectralOptions){.profile_target = 1e-2, .eigen_target = 1e-4});
    expect_near(certificate.lambda, -0.145960037, 1e-5);
    assert_false(certificate.swirl || report.stable);
    assert_int_equal(certificate.profile.toroidal.rows, 0);
    assert_int_equal(certificate.eigenfunction.toroidal.rows, 0);
    draft_destroy(&certificate);
}

/* With zero velocity the residual is the gradient of P = t^2, whose squared norm is pi^2 kappa/2.
 */
static void residual_is_in_the_measure_of_space(void **state) {
    (void)state;
    Draft certificate = {.kappa = 5};
    assert_true(array_create(&certificate.profile.poloidal, 1, 1, 1));
    assert_true(array_create(&certificate.profile.toroidal, 1, 0, 1));
    assert_true(array_create(&certificate.profile.pressure, 1, 1, 1));
    certificate.profile.pressure.values[0] = 1;
    double residual = 0;
    Error error;
    expect_success(spectral_profile_residual(&residual, &certificate, &error), error);
    expect_near(residual, M_PI * sqrt(2.5), 1e-12);
    draft_destroy(&certificate);
}

static void stable_profiles_stop_early(void **state) {
    (void)state;
    Draft certificate;
    SpectralReport report;
    Error error;
    assert_false(spectral_refine(&certificate, &report, &(FarField){.coefficient = {0, 0, -12}},
                                 NULL, &error));
    expect_message(&error, "stable: its lowest real odd eigenvalue is 0.");
    assert_true(report.stable && report.lambda > 0 && report.lambda < 0.25);
    assert_true(report.profile_residual > 1e-6);
    expect_failure(&WEAK, (SpectralOptions){0}, "no real odd eigenvalue");
    expect_failure(&(FarField){0}, (SpectralOptions){0}, "no real odd eigenvalue");
}

static void checkpoints_resume_only_the_same_problem(void **state) {
    (void)state;
    char path[] = P_tmpdir "/leray-checkpoint-XXXXXX";
    assert_int_equal(close(mkstemp(path)), 0);
    const FarField far_field = {.coefficient = {0, 0, -12}};
    SpectralOptions options = {
        .profile_target = 1e-3, .eigen_target = 1e-3, .allow_stable = true, .checkpoint = path};
    Draft certificate;
    SpectralReport first;
    SpectralReport second;
    refine(&certificate, &first, &far_field, options);
    assert_false(first.resumed);
    draft_destroy(&certificate);

    options.start = sample_constant;
    options.profile_target = options.eigen_target = 1e-6;
    refine(&certificate, &second, &far_field, options);
    assert_true(second.resumed && second.profile_residual <= 1e-6);
    expect_near(second.lambda, first.lambda, 1e-3);
    draft_destroy(&certificate);

    expect_failure(&WEAK, options, "the start was sampled");
    options.force_swirl = true;
    expect_failure(&far_field, options, "the start was sampled");
    options.force_swirl = false;
    options.kappa = 17;
    expect_failure(&far_field, options, "the start was sampled");
    assert_int_equal(remove(path), 0);
}

static void a_useless_start_falls_back_on_continuation(void **state) {
    (void)state;
    Draft certificate;
    SpectralReport report;
    double value = NAN;
    refine(&certificate, &report, &WEAK,
           (SpectralOptions){.allow_stable = true,
                             .force_swirl = true,
                             .start = sample_constant,
                             .start_context = &value});
    assert_true(certificate.swirl && report.profile_residual <= 5e-10);
    assert_false(certificate.has_eigenpair);
    draft_destroy(&certificate);
}

static void impossible_requests_are_refused(void **state) {
    (void)state;
    expect_failure(&WEAK, (SpectralOptions){.kappa = -1}, "kappa");
    expect_failure(&WEAK, (SpectralOptions){.eigen_target = -1}, "positive");
    expect_failure(&(FarField){.coefficient = {0, 0, NAN}}, (SpectralOptions){0}, "degree 2");
    expect_failure(&WEAK, (SpectralOptions){.checkpoint = "/dev/null/checkpoint"}, "/dev/null");
    expect_failure(&WEAK, (SpectralOptions){.profile_target = 1e-18, .allow_stable = true},
                   "stalled");
}

int main(void) {
    progress_set_quiet(true);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stored_fields_solve_their_equations),
        cmocka_unit_test(one_term_datum_has_the_known_eigenvalue),
        cmocka_unit_test(residual_is_in_the_measure_of_space),
        cmocka_unit_test(stable_profiles_stop_early),
        cmocka_unit_test(checkpoints_resume_only_the_same_problem),
        cmocka_unit_test(a_useless_start_falls_back_on_continuation),
        cmocka_unit_test(impossible_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
