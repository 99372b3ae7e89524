/* Guarded steps over a broken pitchfork. A low resolution has the pitchfork too, and is cheap. */
#include "solver/solve/branch.h"
#include "solver/spectral/field.h"
#include "tests/solver/solve/support.h"

static const double BEFORE = 0.7, BEYOND = 1;

typedef struct {
    SolveStop stop;
    double factor, odd_norm, lambda;
    bool grows;
} Outcome;

/* Follows c_2 = -40, with this poloidal c_1, from before its pitchfork to beyond it. */
static Outcome follow(const SpectralField *even, double imperfection, SolveCare care) {
    const SolveLine line = solve_line_of(NULL, &(FarField){{0, 0, -40}, {0, imperfection}}, 1);
    const SolveStepping stepping = {BEFORE, BEYOND, 1e-4, .care = care};
    Outcome outcome = {0};
    SolveBranch at;
    assert_done(solve_branch_start(&at, even, &line, BEFORE, 1, &stepping));
    at.step = 0.2;
    while (at.factor != BEYOND) {
        SolveBranch next;
        assert_done(solve_branch_advance(&next, &outcome.stop, &at, at.step, &stepping));
        if (outcome.stop != SOLVE_STOP_NONE) {
            break;
        }
        assert_done(solve_branch_destroy(&at));
        at = next;
        outcome.grows |= at.examined && creal(at.spectrum.lambda[0]) < 0;
    }
    outcome.factor = at.factor;
    outcome.lambda = creal(at.spectrum.lambda[0]);
    assert_done(spectral_field_norm(&outcome.odd_norm, at.point, PARITY_ODD));
    assert_done(solve_branch_destroy(&at));
    return outcome;
}

static void a_step_stays_on_its_branch_or_stops(void **state) {
    (void)state;
    SpectralField *even = NULL;
    const FarField far_field = {.coefficient = {0, 0, -40 * BEFORE}};
    assert_done(solve_profile_start(&even, &far_field, 0, false, NULL, NULL));
    assert_done(field_resize(even, (SpectralResolution){64, 40}));

    const Outcome careless = follow(even, 1e-4, SOLVE_CARE_EXACT);
    assert_true(careless.factor == BEYOND && careless.odd_norm < 1);

    const Outcome guarded = follow(even, 1e-4, SOLVE_CARE_GUARDED);
    assert_true(guarded.factor == BEYOND && !guarded.grows);
    expect_near(guarded.odd_norm, 189, 10);

    const Outcome stopped = follow(even, 1e-13, SOLVE_CARE_GUARDED);
    assert_true(stopped.stop == SOLVE_STOP_BRANCH_POINT && !stopped.grows);
    expect_near(stopped.lambda, 0, 3e-4);
    discard(even, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_step_stays_on_its_branch_or_stops)};
    return cmocka_run_group_tests(tests, solve_test_start, solve_test_stop);
}
