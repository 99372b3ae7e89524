/* The adjoint gradient and the tangent space, against finite differences. */
#include "solver/search/gradient.h"
#include "tests/solver/fem/support.h"

enum { DEGREES = 4 };

static const double STEP = 1e-4;

static double lambda_at(Profile *profile, Modes *modes, const FarField *far_field) {
    bool converged = false;
    FemSpectrum spectrum;
    assert_succeeds(fem_profile_newton(profile, far_field, &converged));
    assert_true(converged);
    assert_succeeds(modes_solve(modes, &spectrum));
    assert_true(spectrum.count > 0);
    return spectrum.real[0];
}

static void check_derivatives(const FarField *far_field, FemOptions options) {
    Profile *profile = NULL;
    Modes *modes = NULL;
    Vec change = NULL;
    double gradient[DEGREES];
    double metric[DEGREES * DEGREES];
    assert_succeeds(fem_profile_solve(PETSC_COMM_WORLD, far_field, &options, &profile));
    assert_succeeds(modes_create(profile, FEM_ODD, &modes));
    assert_succeeds(VecDuplicate(profile->state, &change));
    lambda_at(profile, modes, far_field);
    assert_succeeds(gradient_compute(profile, modes, DEGREES, gradient, metric));
    for (int index = 0; index < DEGREES; index++) {
        FarField moved = *far_field;
        double square = 0;
        moved.coefficient[index + 1] += STEP;
        const double upper = lambda_at(profile, modes, &moved);
        assert_succeeds(VecCopy(profile->state, change));
        moved.coefficient[index + 1] -= 2 * STEP;
        const double lower = lambda_at(profile, modes, &moved);
        assert_near((upper - lower) / (2 * STEP) / gradient[index], 1, 1e-4);

        assert_succeeds(VecAXPY(change, -1, profile->state));
        assert_succeeds(
            space_gram(&profile->space, &(Form){.damped_mass = 1}, 1, &change, &square));
        assert_near(square / (4 * STEP * STEP) / metric[index * (DEGREES + 1)], 1, 1e-4);
    }
    assert_succeeds(VecDestroy(&change));
    assert_succeeds(modes_destroy(&modes));
    assert_succeeds(fem_profile_destroy(&profile));
}

static void test_on_the_whole_space(void **state) {
    (void)state;
    check_derivatives(&(FarField){{0, -100, -35, -28, 0.2}}, (FemOptions){.mesh = "coarse"});
}

static void test_on_the_ball(void **state) {
    (void)state;
    check_derivatives(&(FarField){{0, -60, -15, -5}},
                      (FemOptions){.domain = FEM_BALL, .mesh = "coarse"});
}

/* Two opposite swirls lose stability to an oscillation. */
static void test_with_a_complex_eigenvalue(void **state) {
    const FarField far_field = {{0, 2, 0.5, 130}};
    const FemOptions options = {.mesh = support_uniform_mesh(20, 1), .scale = 20};
    (void)state;
    assert_true(support_summary(&far_field, &options).spectrum[FEM_ODD].imaginary[0] > 0.5);
    check_derivatives(&far_field, options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_on_the_whole_space),
        cmocka_unit_test(test_on_the_ball),
        cmocka_unit_test(test_with_a_complex_eigenvalue),
    };
    return cmocka_run_group_tests(tests, support_start, support_stop);
}
