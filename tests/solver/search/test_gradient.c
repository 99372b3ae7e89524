/* The adjoint gradient and the tangent space, against finite differences. */
#include "solver/fem/profile.h"
#include "solver/fem/track.h"
#include "tests/solver/fem/support.h"

enum { DEGREES = 4 };

static const double STEP = 1e-4;

static void check_derivatives(const FarField *far_field, FemOptions options) {
    FemTrack *track = NULL;
    Profile *profile = NULL;
    FemSummary summary;
    Vec change = NULL;
    double gradient[DEGREES];
    double metric[DEGREES * DEGREES];
    assert_succeeds(fem_track_create(PETSC_COMM_WORLD, far_field, &options, &track, &summary));
    assert_succeeds(fem_track_gradient(track, DEGREES, gradient, metric));
    options.scale = summary.scale;
    assert_succeeds(fem_profile_solve(PETSC_COMM_WORLD, far_field, &options, &profile));
    assert_succeeds(VecDuplicate(profile->state, &change));
    for (int index = 0; index < DEGREES; index++) {
        double slope = 0;
        double square = 0;
        assert_succeeds(VecZeroEntries(change));
        for (int side = -1; side <= 1; side += 2) {
            FarField moved = *far_field;
            double reached = 0;
            moved.coefficient[index + 1] += side * STEP;
            assert_succeeds(fem_track_move(track, &moved, &options, &summary));
            slope += side * fem_track_lowest(&summary) / (2 * STEP);
            assert_succeeds(fem_profile_continue(profile, &moved, &options, &reached));
            assert_succeeds(VecAXPY(change, side / (2 * STEP), profile->state));
        }
        assert_near(slope / gradient[index], 1, 1e-4);
        assert_succeeds(
            space_gram(&profile->space, &(Form){.damped_mass = 1}, 1, &change, &square));
        assert_near(square / metric[index * (DEGREES + 1)], 1, 1e-4);
    }
    assert_succeeds(VecDestroy(&change));
    assert_succeeds(fem_track_destroy(&track));
    assert_succeeds(fem_profile_destroy(&profile));
}

static void test_on_the_whole_space(void **state) {
    (void)state;
    check_derivatives(&(FarField){.coefficient = {0, -100, -35, -28, 0.2}},
                      (FemOptions){.mesh = "coarse"});
}

static void test_on_the_ball(void **state) {
    (void)state;
    check_derivatives(&(FarField){.coefficient = {0, -60, -15, -5}},
                      (FemOptions){.domain = FEM_BALL, .mesh = "coarse"});
}

/* Two opposite swirls lose stability to an oscillation. */
static void test_with_a_complex_eigenvalue(void **state) {
    const FarField far_field = {.coefficient = {0, 2, 0.5, 130}};
    const FemOptions options = {.mesh = support_uniform_mesh(20, 1), .scale = 20};
    (void)state;
    assert_true(support_summary(&far_field, &options).spectrum[FEM_ODD].imaginary[0] > 0.5);
    check_derivatives(&far_field, options);
}

/* With swirl the operator of m = 1 is complex, and its unknowns on the axis are tied. */
static void test_with_a_wavenumber(void **state) {
    (void)state;
    check_derivatives(&(FarField){.coefficient = {0, -60, -25, -5}},
                      (FemOptions){.mesh = "coarse", .wavenumbers = "1"});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_on_the_whole_space),
        cmocka_unit_test(test_on_the_ball),
        cmocka_unit_test(test_with_a_wavenumber),
        cmocka_unit_test(test_with_a_complex_eigenvalue),
    };
    return cmocka_run_group_tests(tests, support_start, support_stop);
}
