/* The orders of convergence, against an exact solution and a reference eigenvalue. */
#include "tests/solver/fem/support.h"

static const double AMPLITUDE = 1e-8;
static const FarField ONE_TERM = {.coefficient = {[2] = -40}};
static const double ONE_TERM_LAMBDA = -0.145960037;

/* Kummer's function M(a, b, -x), by a series of positive terms. */
static double kummer(double a, double b, double x) {
    double sum = 0;
    double term = 1;
    for (int index = 0; term > 1e-17 * sum; index++) {
        sum += term;
        term *= (b - a + index) / (b + index) * x / (index + 1);
    }
    return exp(-x) * sum;
}

/* A weak far field evolves by the heat equation. This is the profile of c_1 = c_2 = 1. */
static void heat_profile(double velocity[3], double r, double theta) {
    const double x = r * r / 4;
    const double potential_by_r = r * kummer(1, 3.5, x) / 10;
    const double potential_slope = 2 * potential_by_r - r * r * r * kummer(2, 4.5, x) / 70;
    velocity[0] = 3 * potential_by_r * (3 * cos(theta) * cos(theta) - 1);
    velocity[1] = -3 * (potential_slope + potential_by_r) * sin(theta) * cos(theta);
    velocity[2] = -r * kummer(1, 2.5, x) / 6 * sin(theta);
}

static double heat_error(int side) {
    enum { POINTS = 2000 };
    const FarField far_field = {.coefficient = {0, AMPLITUDE, AMPLITUDE}};
    const FemOptions options = {.mesh = support_uniform_mesh(side, 1), .scale = 4};
    FemSolution *solution = NULL;
    double sum = 0;
    assert_succeeds(fem_solve(PETSC_COMM_WORLD, &far_field, &options, &solution));
    for (int point = 0; point < POINTS; point++) {
        const double r = 4 * tan(1.45 * (point + 0.5) / POINTS);
        const double theta = M_PI * fmod(point * (sqrt(5) - 1) / 2, 1);
        double exact[3];
        double found[3];
        heat_profile(exact, r, theta);
        assert_succeeds(fem_solution_evaluate(solution, FEM_PROFILE, 1, &r, &theta, &found[0],
                                              &found[1], &found[2]));
        for (int component = 0; component < 3; component++) {
            sum += r * r * sin(theta) * pow(found[component] / AMPLITUDE - exact[component], 2);
        }
    }
    assert_succeeds(fem_solution_destroy(&solution));
    return sqrt(sum / POINTS);
}

static void test_velocity_converges_with_order_three(void **state) {
    (void)state;
    const double coarse = heat_error(12);
    const double fine = heat_error(24);
    print_message("errors %.3g, %.3g: order %.2f\n", coarse, fine, log2(coarse / fine));
    assert_true(fine < 1e-3);
    assert_near(log2(coarse / fine), 3, 0.4);
}

static void test_eigenvalue_converges_with_order_four(void **state) {
    double errors[2];
    (void)state;
    for (int level = 0; level < 2; level++) {
        const FemOptions options = {.mesh = "coarse", .refinements = level};
        errors[level] = fabs(support_summary(&ONE_TERM, &options).lambda - ONE_TERM_LAMBDA);
    }
    print_message("errors %.3g, %.3g: order %.2f\n", errors[0], errors[1],
                  log2(errors[0] / errors[1]));
    assert_true(log2(errors[0] / errors[1]) > 3.5);
}

/* The ball omits the profile's r^-3 term at its boundary, which is an error of order R^-2. */
static void test_ball_tends_to_the_whole_space(void **state) {
    FemOptions options = {.mesh = "medium"};
    double gaps[2];
    (void)state;
    const double whole = support_summary(&ONE_TERM, &options).lambda;
    options.domain = FEM_BALL;
    for (int index = 0; index < 2; index++) {
        options.radius = 120 * (index + 1);
        const FemSummary summary = support_summary(&ONE_TERM, &options);
        assert_near(summary.radius, options.radius, 1e-9);
        gaps[index] = summary.lambda - whole;
    }
    print_message("gaps %.3g, %.3g\n", gaps[0], gaps[1]);
    assert_near(log2(gaps[0] / gaps[1]), 2, 0.3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_velocity_converges_with_order_three),
        cmocka_unit_test(test_eigenvalue_converges_with_order_four),
        cmocka_unit_test(test_ball_tends_to_the_whole_space),
    };
    return cmocka_run_group_tests(tests, support_start, support_stop);
}
