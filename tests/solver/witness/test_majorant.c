#include "tests/solver/witness/support.h"

#include "solver/witness/series.h"
#include "solver/witness/witness.h"

enum { POINTS = 200 };
static const WitnessOptions OPTIONS = {.eta1 = 0.19};

static void smoothing_a_spike_stays_semidefinite_and_keeps_its_mean(void **state) {
    (void)state;
    StoredMajorant majorant = {.swirl = true, .edge = 0.5};
    double t[20];
    double theta[15];
    for (int i = 0; i < 20; i++) {
        t[i] = 0.75 + cos(M_PI * (i + 0.5) / 20) / 4;
        theta[i % 15] = M_PI_2 * (i % 15 + 0.5) / 15;
    }
    Series series;
    assert_done(table_create(&majorant.entries, ENTRY_COUNT, 7, 9));
    assert_done(series_create(&series, &majorant, &(SpectralGrid){20, 15, t, theta, NULL, NULL}));
    const double vector[] = {1, -2, 3};
    for (size_t row = 0; row < 3; row++) {
        for (size_t column = 0; column < 3; column++) {
            table_row(&series.values, symmetric_entry(row, column), 2)[13] =
                vector[row] * vector[column];
        }
    }
    series_add_smoothed(&series, 1);
    assert_near(*table_row(&majorant.entries, ENTRY_PHI_PHI, 0), 9.0 / (20 * 15), 1e-15);
    for (int trial = 0; trial < 5000; trial++) {
        const Symmetric value =
            sum_series(&majorant, 0.75 + random_number() / 4, M_PI * random_number());
        assert_true(symmetric_eigenvalues(&value).least > -1e-10);
    }
    series_destroy(&series);
    array_destroy(&majorant.entries);
}

/* A field of the profile's form. It need not solve the equations to have a majorant. */
static SpectralField *make_profile(double amplitude, bool swirl, bool lopsided) {
    FarField far_field = {
        .coefficient = {0, 0, -amplitude, swirl ? amplitude / 2 : 0, amplitude / 10}};
    double numbers[6] = {0, 0, amplitude / 5};
    double zeros[6] = {0};
    Blocks blocks = {0};
    for (int parity = 0; parity <= lopsided; parity++) {
        blocks.block[parity][REAL_PART].poloidal = (Array){1, 2, 3, numbers};
        blocks.block[parity][REAL_PART].toroidal = (Array){1, swirl ? 2 : 0, 3, zeros};
    }
    far_field.odd[3] = lopsided ? amplitude / 4 : 0;
    far_field.odd[2] = lopsided && swirl ? amplitude / 4 : 0;
    SpectralField *profile = NULL;
    assert_done(spectral_field_from_blocks(&profile, &blocks, 10,
                                           (Symmetry){0, {true, lopsided}, swirl}, &far_field));
    return profile;
}

/* The least eigenvalue of S + eta1 I + Q, which is returned, and that of Q, keep their margins. */
static double check_point(const WitnessMajorant *majorant, const SpectralField *profile, double t,
                          double theta) {
    const StoredMajorant *stored = &majorant->stored;
    Symmetric sum;
    assert_done(spectral_field_evaluate(sum.entry, profile, SPECTRAL_STRAIN,
                                        &(SpectralGrid){1, 1, &t, &theta, NULL, NULL}));
    if (t >= stored->edge) {
        Symmetric value = sum_series(stored, t, theta);
        sum = symmetric_add(sum, &(Array){ENTRY_COUNT, 1, 1, value.entry}, 0);
        value.entry[ENTRY_PHI_PHI] = value.entry[stored->swirl ? ENTRY_PHI_PHI : ENTRY_R_R];
        const Eigenvalues values = symmetric_eigenvalues(&value);
        assert_true(values.least >= 1e-3 && values.greatest <= 1.001 * majorant->supremum);
    }
    sum.entry[ENTRY_PHI_PHI] = sum.entry[stored->swirl ? ENTRY_PHI_PHI : ENTRY_R_R];
    const double least = stored->eta1 + symmetric_eigenvalues(&sum).least;
    assert_true(least >= 1e-3);
    return least;
}

static void the_inequalities_hold_between_grid_points_and_the_ball_is_small(void **state) {
    (void)state;
    /* Swirl in the profile, swirl in the class, and no mirror symmetry. */
    const bool cases[][3] = {{0, 0, 0}, {0, 1, 0}, {1, 1, 0}, {0, 0, 1}, {1, 1, 1}};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        SpectralField *profile = make_profile(20, cases[index][0], cases[index][2]);
        WitnessMajorant majorant;
        assert_done(witness_majorant_build(&majorant, profile, &OPTIONS, cases[index][1]));
        const Array *entries = &majorant.stored.entries;
        assert_true(majorant.stored.edge < 0.8 && majorant.supremum > 0.5);
        double outside = INFINITY;
        for (int trial = 0; trial < POINTS; trial++) {
            check_point(&majorant, profile, (1 + random_number()) / 2,
                        M_PI_2 * (1 + random_number()));
            outside = fmin(outside, check_point(&majorant, profile, majorant.stored.edge - 1e-9,
                                                M_PI * trial / POINTS));
        }
        /* The slack is 0.016, and one cell of the survey changes the strain by up to 0.03. */
        assert_near(outside, 0.016, index == 2 ? 0.01 : 0.03);
        assert_true(cases[index][1] == (*table_row(entries, ENTRY_PHI_PHI, 0) != 0));
        assert_true(cases[index][0] == (cblas_dasum((int)array_size(entries) / 3,
                                                    table_row(entries, ENTRY_R_PHI, 0), 1) != 0));
        array_destroy(&majorant.stored.entries);
        assert_done(spectral_field_destroy(&profile));
    }
}

/* Each valley, of depth -1, is missed by every point of the table. */
static void a_minimum_between_grid_points_is_not_overlooked(void **state) {
    (void)state;
    const double centres[][2] = {{4.5, 3.5}, {4, 3.5}, {2.3, 5}, {0, 2.5}, {6.5, 7}};
    Array table;
    assert_done(table_create(&table, 1, 10, 8));
    for (size_t index = 0; index < sizeof centres / sizeof *centres; index++) {
        for (size_t i = 0; i < table.rows; i++) {
            for (size_t j = 0; j < table.columns; j++) {
                const double x = (double)i - centres[index][0];
                const double y = (double)j - centres[index][1];
                table_row(&table, 0, i)[j] = 0.01 * x * x + 0.03 * y * y - 1;
            }
        }
        const double least = table_least_between(&table);
        assert_true(least <= -1 + 1e-15 && least >= -1.01);
    }
    array_destroy(&table);
}

static void a_weak_strain_needs_only_the_margin(void **state) {
    (void)state;
    SpectralField *profile = make_profile(0.01, true, false);
    WitnessMajorant majorant;
    assert_done(witness_majorant_build(&majorant, profile, &OPTIONS, true));
    assert_near(majorant.supremum, WITNESS_MARGIN, 1e-15);
    assert_near(spectral_radius_at(10, majorant.stored.edge), 5, 1e-12);
    array_destroy(&majorant.stored.entries);
    assert_done(spectral_field_destroy(&profile));
}

static void a_strain_that_reaches_too_far_is_refused(void **state) {
    (void)state;
    SpectralField *profile = make_profile(1e5, false, false);
    WitnessMajorant majorant;
    assert_raises(witness_majorant_build(&majorant, profile, &OPTIONS, false),
                  "past the largest ball");
    assert_done(spectral_field_destroy(&profile));
}

static void a_majorant_beyond_the_budget_is_refused(void **state) {
    (void)state;
    SpectralField *profile = make_profile(20, true, false);
    WitnessMajorant majorant;
    const WitnessOptions options = {.eta1 = 0.19, .memory = 1e8};
    assert_raises(witness_majorant_build(&majorant, profile, &options, true), "budget is 0.1 GB");
    assert_done(spectral_field_destroy(&profile));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smoothing_a_spike_stays_semidefinite_and_keeps_its_mean),
        cmocka_unit_test(the_inequalities_hold_between_grid_points_and_the_ball_is_small),
        cmocka_unit_test(a_minimum_between_grid_points_is_not_overlooked),
        cmocka_unit_test(a_weak_strain_needs_only_the_margin),
        cmocka_unit_test(a_majorant_beyond_the_budget_is_refused),
        cmocka_unit_test(a_strain_that_reaches_too_far_is_refused)};
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
