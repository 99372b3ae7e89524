/* The range of frequencies that a search for eigenvalues claims to cover. */
#include "solver/solve/cayley.h"
#include "tests/solver/solve/support.h"

/* Whether a transform about this frequency finds an eigenpair near lambda. */
static bool sees(const SpectralField *profile, double frequency, double complex lambda) {
    SpectralSpace space = solve_eigenpair_space(profile, (Symmetry){0, {false, true}, false});
    Cayley cayley;
    bool seen = false;
    space.parts = 2;
    assert_done(cayley_create(&cayley, profile, space, frequency, 1.5));
    for (int k = 0; k < CAYLEY_VALUES; k++) {
        double complex rough = 0;
        assert_done(cayley_eigenvalue(&rough, &cayley, k));
        seen |= cabs(rough - lambda) < 0.02;
    }
    assert_done(cayley_destroy(&cayley));
    return seen;
}

static void a_window_reaches_as_far_as_it_claims(void **state) {
    (void)state;
    SpectralField *profile = NULL;
    SolveSpectrum usual;
    SolveSpectrum wide;
    const FarField far_field = {.coefficient = {0, 0, -25}};
    assert_done(solve_profile_start(&profile, &far_field, 0, false, NULL, NULL));
    assert_done(field_resize(profile, (SpectralResolution){56, 32}));
    SolveEigenRequest request = {{0, {false, true}, false}, .spectrum = &usual};
    assert_done(solve_eigenpair_find(NULL, NULL, profile, &request));
    assert_true(usual.count > 0 && creal(usual.lambda[0]) < 0.1);
    assert_true(sees(profile, SOLVE_FREQUENCY, usual.lambda[0]));
    assert_false(sees(profile, 2 * SOLVE_FREQUENCY, usual.lambda[0]));

    request.spectrum = &wide;
    request.frequency = 3 * SOLVE_FREQUENCY;
    assert_done(solve_eigenpair_find(NULL, NULL, profile, &request));
    assert_true(wide.count == usual.count && !wide.doubtful);
    discard(profile, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_window_reaches_as_far_as_it_claims)};
    return cmocka_run_group_tests(tests, solve_test_start, solve_test_stop);
}
