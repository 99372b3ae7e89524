/* Eigenvalues and branches at low resolution, against independent computations. */

#include "tests/solver/solve/support.h"

static void expect_eigenvalue(const FarField *far_field, int wavenumber, double complex expected) {
    SpectralField *profile = profile_for(far_field, 0, SOLVE_ROUGH_RESIDUAL);
    SpectralField *mode = odd_mode_of(profile, wavenumber);
    expect_near(spectral_field_scalar(mode, 0), expected, 1e-4);
    assert_int_equal(spectral_field_space(mode)->parts, cimag(expected) == 0 ? 1 : 2);
    discard(profile, mode);
}

static void the_first_instability_is_a_tilt(void **state) {
    (void)state;
    expect_eigenvalue(&(FarField){.coefficient = {0, 0, -33}}, 1, -0.013568);
}

static void a_complex_pair_is_kept(void **state) {
    (void)state;
    expect_eigenvalue(&(FarField){.coefficient = {0, 0, 0, 150}}, 0, -0.063963 + 1.045252 * I);
}

static void a_far_field_may_have_no_parity(void **state) {
    (void)state;
    expect_eigenvalue(&(FarField){{0, 0, -30}, {0, 0.2}}, 0, 0.039148);
}

static void a_guess_picks_the_second_eigenvalue(void **state) {
    (void)state;
    SpectralField *profile =
        profile_for(&(FarField){.coefficient = {0, 0, -40}}, 0, SOLVE_ROUGH_RESIDUAL);
    SpectralField *mode = NULL;
    double residual = 0;
    const SolveEigenRequest request = {{0, {false, true}, false}, .has_guess = true, .guess = 0.05};
    assert_done(solve_eigenpair_find(&mode, &residual, profile, &request));
    expect_near(spectral_field_scalar(mode, 0), 0.03682, 1e-4);
    assert_raises(solve_profile_break_symmetry(&(SpectralField *){NULL}, profile, mode),
                  "negative");
    discard(profile, mode);
}

static double odd_norm(const SpectralField *profile) {
    double norm = 0;
    assert_done(spectral_field_norm(&norm, profile, PARITY_ODD));
    return norm;
}

static void the_pitchfork_leads_to_a_second_profile(void **state) {
    (void)state;
    SpectralField *profile =
        profile_for(&(FarField){.coefficient = {0, 0, -37}}, 0, SOLVE_ROUGH_RESIDUAL);
    SpectralField *mode = odd_mode_of(profile, 0);
    SpectralField *second = NULL;
    assert_done(solve_profile_break_symmetry(&second, profile, mode));
    refine(second, NULL, 1e-2);
    expect_near(odd_norm(second), 126.626, 0.01);
    discard(profile, mode);
    discard(second, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_instability_is_a_tilt),
        cmocka_unit_test(a_complex_pair_is_kept),
        cmocka_unit_test(a_far_field_may_have_no_parity),
        cmocka_unit_test(a_guess_picks_the_second_eigenvalue),

        cmocka_unit_test(the_pitchfork_leads_to_a_second_profile),
    };

    return cmocka_run_group_tests(tests, solve_test_start, solve_test_stop);
}
