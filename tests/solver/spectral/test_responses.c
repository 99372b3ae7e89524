#include "common/progress.h"
#include "tests/solver/spectral/support.h"

enum { RANK = 2 };
static const double EDGE = 0.4;
static const double TOLERANCE = 1e-5;

/* Source j in Cartesian components. It is not divergence-free, and is negligible at the edge. */
static void source(double z[3], Parity parity, size_t j, double x, double y, double height) {
    const double bump = exp(-(x * x + y * y + height * height) / (8.0 + 8.0 * j)) / 10;
    const double even = parity == PARITY_EVEN ? 1 : height;
    z[0] = bump * even * (x - (j + 1.0) * y) / 4;
    z[1] = bump * even * (y + (j + 1.0) * x) / 4;
    z[2] = bump * (parity == PARITY_EVEN ? -height : 1);
}

static bool sample(void *parity, double kappa, const SpectralGrid *grid, double *values,
                   Error *error) {
    (void)error;
    const size_t points = grid->radial * grid->angular;
    for (size_t k = 0; k < RANK * points; k++) {
        const double t = grid->t[k % points / grid->angular];
        const double r = kappa * sqrt(1 - t * t) / t;
        const double sine = sin(grid->theta[k % grid->angular]);
        const double cosine = cos(grid->theta[k % grid->angular]);
        assert_true(t >= EDGE);
        double z[3];
        source(z, *(const Parity *)parity, k / points, r * sine, 0, r * cosine);
        double *value = values + k / points * 3 * points + k % points;
        value[0] = z[0] * sine + z[2] * cosine;
        value[points] = z[0] * cosine - z[2] * sine;
        value[2 * points] = z[1];
    }
    return true;
}

static void expect_equation(const Field *response, double shift, const Draft *certificate) {
    static const long double points[][3] = {{0.5, 0.3, 0.4}, {3, -2, 1}, {2, 9, -5}};
    const Field profile = profile_of(certificate);
    const Field mode = eigenfunction_of(certificate);
    const double lambda = response->parity == PARITY_ODD ? certificate->lambda : 0;
    for (size_t p = 0; p < sizeof points / sizeof *points; p++) {
        const long double *x = points[p];
        long double image[3];
        long double phi[3];
        long double v[3];
        double z[3];
        field_equation(image, response, &profile, x);
        field_cartesian(phi, response, x);
        field_cartesian(v, &mode, x);
        source(z, response->parity, response->index, (double)x[0], (double)x[1], (double)x[2]);
        for (int a = 0; a < 3; a++) {
            expect_near((double)(image[a] - lambda * phi[a] - shift * v[a]), z[a], TOLERANCE);
        }
    }
}

static void check_responses(const Draft *certificate, Parity parity) {
    const SpectralSources sources = {parity, RANK, sample, &parity, EDGE, TOLERANCE};
    SpectralResponses responses;
    Error error;
    expect_success(spectral_solve_responses(&responses, certificate, &sources, &error), error);
    assert_true(responses.defect > 0 && responses.defect <= TOLERANCE);
    const Field mode = eigenfunction_of(certificate);
    const Field first = {&responses.fields, 0, parity, NULL, certificate->kappa};
    for (size_t j = 0; j < RANK; j++) {
        const Field response = {&responses.fields, j, parity, NULL, certificate->kappa};
        expect_equation(&response, parity == PARITY_ODD ? responses.shifts.values[j] : 0,
                        certificate);
        expect_near(field_product(&first, &response, false) / responses.gram.values[j], 1, 1e-4);
        expect_near(field_product(&first, &response, true) / responses.gradient_gram.values[j], 1,
                    1e-4);
        if (parity == PARITY_ODD) {
            expect_near(field_product(&mode, &response, false), 0, 1e-4);
        }
    }
    /* The squared defect lies between the trace of the product of the Grams and its mean. */
    double trace = 0;
    for (int k = 0; k < RANK * RANK; k++) {
        trace += responses.source_gram.values[k] * responses.residual_gram.values[k];
    }
    expect_near(responses.defect * responses.defect / trace, 0.75, 0.25);
    if (parity == PARITY_EVEN) {
        /* The integral of (rho^2 / 8 + z^2) exp(-r^2 / 4) / 100. */
        expect_near(responses.source_gram.values[0], 2.5 * pow(4 * M_PI, 1.5) / 100, 1e-10);
    }
    spectral_responses_destroy(&responses);
}

static void even_responses_solve_their_equation(void **state) {
    check_responses(*state, PARITY_EVEN);
}

static void odd_responses_solve_the_bordered_equation(void **state) {
    check_responses(*state, PARITY_ODD);
}

static void expect_failure(const Draft *certificate, SpectralSources sources, const char *cause) {
    SpectralResponses responses;
    Error error;
    assert_false(spectral_solve_responses(&responses, certificate, &sources, &error));
    expect_message(&error, cause);
    assert_null(responses.fields.poloidal.values);
}

static bool refuse(void *context, double kappa, const SpectralGrid *grid, double *values,
                   Error *error) {
    (void)kappa;
    (void)grid;
    values[0] = NAN;
    return context || error_set(error, "no sources today");
}

static void bad_requests_are_refused(void **state) {
    Draft view = *(const Draft *)*state;
    expect_failure(&view, (SpectralSources){.rank = 0, .tolerance = 1}, "rank");
    expect_failure(&view, (SpectralSources){.rank = 1}, "tolerance");
    expect_failure(&view, (SpectralSources){PARITY_EVEN, 1, refuse, NULL, EDGE, 1}, "no sources");
    expect_failure(&view, (SpectralSources){PARITY_EVEN, 1, refuse, &view, EDGE, 1}, "not finite");
    view.has_eigenpair = false;
    expect_failure(&view, (SpectralSources){PARITY_ODD, 1, refuse, NULL, EDGE, 1}, "eigenpair");
}

int main(void) {
    progress_set_quiet(true);
    Draft certificate;
    SpectralReport report;
    Error error;
    const SpectralOptions options = {
        .kappa = 12, .profile_target = 1e-3, .eigen_target = 1e-7, .allow_stable = true};
    if (!spectral_refine(&certificate, &report, &(FarField){.coefficient = {0, -10, -10, -2}},
                         &options, &error)) {
        (void)fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(even_responses_solve_their_equation, &certificate),
        cmocka_unit_test_prestate(odd_responses_solve_the_bordered_equation, &certificate),
        cmocka_unit_test_prestate(bad_requests_are_refused, &certificate),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    draft_destroy(&certificate);
    return failures;
}
