/* Saved finite-element fields against those that the spectral method finds by itself. */
#include "solver/io/fields.h"
#include "solver/profile/portrait.h"
#include "tests/solver/solve/support.h"

static double size_of(const SpectralField *field) {
    return sqrt(creal(field_product(field, 0, field, 0, SPECTRAL_VELOCITY)));
}

static void expect_same_velocity(const SpectralField *saved, const SpectralField *exact) {
    const double t[] = {0.95, 0.7, 0.3};
    const double theta[] = {0.4, 1.5, 2.5};
    const SpectralGrid grid = {3, 3, t, theta, NULL, NULL};
    double values[2][27];
    assert_done(spectral_field_evaluate(values[0], saved, SPECTRAL_VELOCITY, &grid));
    assert_done(spectral_field_evaluate(values[1], exact, SPECTRAL_VELOCITY, &grid));
    for (int k = 0; k < 27; k++) {
        expect_near(values[0][k], values[1][k], 0.03);
    }
}

static void expect_portrait(const FarField *far_field, const char *wavenumbers) {
    const FemOptions options = {
        .mesh = "coarse", .scale = SMALL_KAPPA, .wavenumbers = wavenumbers, .keep_from = 1};
    FemSolution *solution = NULL;
    SpectralField *saved = NULL;
    SpectralField *modes[IO_FIELDS_MODES] = {0};
    int count = 0;
    assert_done(fem_solve(PETSC_COMM_SELF, far_field, &options, &solution));
    assert_done(profile_portrait_write("fields.h5", solution, far_field, "test"));
    assert_done(io_fields_read("fields.h5", &saved, &count, modes));
    assert_true(count > 0);
    assert_int_equal(count, PetscMin(fem_solution_summary(solution)->mode_count, 2));

    SpectralField *profile = profile_for(far_field, SMALL_KAPPA, SOLVE_ROUGH_RESIDUAL);
    expect_same_velocity(saved, profile);
    for (int k = 0; k < count; k++) {
        const FemMode *listed = &fem_solution_summary(solution)->modes[k];
        SpectralField *mode = odd_mode_of(profile, listed->m);
        expect_near(spectral_field_scalar(modes[k], 0), listed->real + listed->imaginary * I, 0);
        expect_near(spectral_field_scalar(modes[k], 0), spectral_field_scalar(mode, 0), 2e-3);
        expect_near(size_of(modes[k]), 1, 1e-3);
        expect_near(cabs(field_product(modes[k], 0, mode, 0, SPECTRAL_VELOCITY)), 1, 2e-3);
        discard(mode, modes[k]);
    }
    discard(profile, saved);
    assert_done(fem_solution_destroy(&solution));
}

static void real_and_complex_modes_with_swirl(void **state) {
    (void)state;
    expect_portrait(&SWIRLING, "0,1");
}

static void a_mode_of_no_parity(void **state) {
    (void)state;
    expect_portrait(&(FarField){{0, 0, -16}, {0, 0.5}}, "1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(real_and_complex_modes_with_swirl),
        SCRATCH_TEST(a_mode_of_no_parity),
    };
    return cmocka_run_group_tests(tests, solve_test_start, solve_test_stop);
}
