#include "tests/solver/witness/support.h"

#include "solver/witness/grid.h"
#include "solver/witness/majorant.h"
#include "solver/witness/series.h"
#include "solver/witness/symmetric.h"

enum { POINTS = 200 };

/* Q at one point, summed term by term as the format defines it. */
static Symmetric sum_series(const Draft *certificate, double t, double theta) {
    const Array *majorant = &certificate->majorant;
    double alpha = acos((2 * t - 1 - certificate->edge) / (1 - certificate->edge));
    Symmetric sum = {{0}};
    for (size_t k = 0; k < majorant->rows; k++) {
        double even = 2 * (double)k * theta;
        const double angular[ENTRY_COUNT] = {cos(even), cos(even),         cos(even),
                                             sin(even), sin(even + theta), cos(even + theta)};
        for (size_t n = 0; n < majorant->columns; n++) {
            double radial = cos((double)n * alpha);
            for (size_t entry = 0; entry < ENTRY_COUNT; entry++) {
                sum.entry[entry] += table_row(majorant, entry, k)[n] * radial * angular[entry];
            }
        }
    }
    return sum;
}

static void smoothing_a_spike_stays_semidefinite_and_keeps_its_mean(void **state) {
    (void)state;
    Draft certificate = {.edge = 0.5};
    Array *majorant = &certificate.majorant;
    Array values = {0};
    Grid grid;
    Series series;
    assert_success(table_create(majorant, ENTRY_COUNT, 7, 9, &error));
    assert_success(table_create(&values, ENTRY_COUNT, 20, 15, &error));
    assert_success(grid_create_uniform(&grid, GRID_MIDPOINTS, 0.5, 1, 20, 15, &error));
    assert_success(series_create(&series, majorant, 0.5, true, &grid.points, &error));
    const double vector[] = {1, -2, 3};
    for (size_t row = 0; row < 3; row++) {
        for (size_t column = 0; column < 3; column++) {
            table_row(&values, symmetric_entry(row, column), 2)[13] = vector[row] * vector[column];
        }
    }
    series_add_smoothed(majorant, &series, &values, 1);
    assert_near(*table_row(majorant, ENTRY_PHI_PHI, 0), 9.0 / (20 * 15), 1e-15);
    for (int trial = 0; trial < 5000; trial++) {
        Symmetric value =
            sum_series(&certificate, 0.75 + random_number() / 4, M_PI * random_number());
        assert_true(symmetric_eigenvalues(&value, true).least > -1e-10);
    }
    series_destroy(&series);
    grid_destroy(&grid);
    array_destroy(&values);
    draft_destroy(&certificate);
}

/* A field of the profile's form. It need not solve the equations to have a majorant. */
static Draft make_profile(double amplitude, bool swirl) {
    Draft certificate = {.kappa = 10, .swirl = swirl};
    certificate.far_field.coefficient[2] = -amplitude;
    certificate.far_field.coefficient[4] = amplitude / 10;
    certificate.far_field.coefficient[3] = swirl ? amplitude / 2 : 0;
    assert_success(table_create(&certificate.profile.poloidal, 1, 2, 3, &error));
    assert_success(table_create(&certificate.profile.toroidal, 1, swirl ? 2 : 0, 3, &error));
    assert_success(table_create(&certificate.profile.pressure, 1, 2, 3, &error));
    table_row(&certificate.profile.poloidal, 0, 0)[2] = amplitude / 5;
    return certificate;
}

static void check_point(const Draft *certificate, const Margins *margins, double t, double theta) {
    double entries[ENTRY_COUNT];
    assert_success(
        spectral_evaluate_strain(entries, certificate, &(SpectralGrid){1, 1, &t, &theta}, &error));
    Symmetric sum = symmetric_load(&(Array){ENTRY_COUNT, 1, 1, entries}, 0, certificate->eta1);
    if (t >= certificate->edge) {
        Symmetric majorant = sum_series(certificate, t, theta);
        Eigenvalues values = symmetric_eigenvalues(&majorant, certificate->swirl);
        assert_true(values.least >= 1e-3 && values.greatest <= 1.001 * margins->supremum);
        for (size_t entry = 0; entry < ENTRY_COUNT; entry++) {
            sum.entry[entry] += majorant.entry[entry];
        }
    }
    assert_true(symmetric_eigenvalues(&sum, certificate->swirl).least >= 1e-3);
}

static void the_inequalities_hold_between_grid_points(void **state) {
    (void)state;
    for (int swirl = 0; swirl < 2; swirl++) {
        Draft certificate = make_profile(20, swirl);
        Margins margins;
        assert_success(majorant_build(&certificate, &margins, 0.19, &error));
        assert_true(certificate.edge < 0.8 && margins.supremum > 0.5);
        for (int trial = 0; trial < POINTS; trial++) {
            check_point(&certificate, &margins, (1 + random_number()) / 2,
                        M_PI_2 * (1 + random_number()));
        }
        assert_true(swirl == (*table_row(&certificate.majorant, ENTRY_PHI_PHI, 0) != 0));
        draft_destroy(&certificate);
    }
}

static void the_ball_is_no_larger_than_it_must_be(void **state) {
    (void)state;
    Draft certificate = make_profile(20, true);
    Margins margins;
    assert_success(majorant_build(&certificate, &margins, 0.19, &error));
    assert_true(margins.outside < 0.02);
    draft_destroy(&certificate);
}

static void a_weak_strain_needs_only_the_margin(void **state) {
    (void)state;
    Draft certificate = make_profile(0.01, true);
    Margins margins;
    assert_success(majorant_build(&certificate, &margins, 0.19, &error));
    assert_near(margins.supremum, MAJORANT_MARGIN, 1e-15);
    assert_near(grid_radius(certificate.kappa, certificate.edge), 5, 1e-12);
    draft_destroy(&certificate);
}

static void a_strain_that_reaches_too_far_is_refused(void **state) {
    (void)state;
    Draft certificate = make_profile(1e5, false);
    Margins margins;
    assert_false(majorant_build(&certificate, &margins, 0.19, &error));
    assert_error_has("past the largest ball");
    draft_destroy(&certificate);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smoothing_a_spike_stays_semidefinite_and_keeps_its_mean),
        cmocka_unit_test(the_inequalities_hold_between_grid_points),
        cmocka_unit_test(the_ball_is_no_larger_than_it_must_be),
        cmocka_unit_test(a_weak_strain_needs_only_the_margin),
        cmocka_unit_test(a_strain_that_reaches_too_far_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
