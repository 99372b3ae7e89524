/* fem.h as its callers meet it: values at points, and each kind of bad input. */
#include <unistd.h>

#include "tests/solver/fem/support.h"

static const FarField SWIRLING = {.coefficient = {0, -60, -15, -5}};
static const FemOptions COARSE = {.mesh = "coarse"};

static PetscErrorCode evaluate(double velocity[3], const FemSolution *solution, FemField field,
                               double r, double theta) {
    return fem_solution_evaluate(solution, field, 1, &r, &theta, &velocity[0], &velocity[1],
                                 &velocity[2]);
}

static double eigenfunction_norm(const FemSolution *solution) {
    enum { SIDE = 300 };
    const double scale = 10;
    double sum = 0;
    for (int row = 0; row < SIDE; row++) {
        const double beta = M_PI_2 * (row + 0.5) / SIDE;
        const double r = scale * tan(beta);
        for (int column = 0; column < SIDE; column++) {
            const double theta = M_PI * (column + 0.5) / SIDE;
            double v[3];
            assert_succeeds(evaluate(v, solution, FEM_EIGENFUNCTION, r, theta));
            sum += (v[0] * v[0] + v[1] * v[1] + v[2] * v[2]) * r * r * sin(theta) * scale /
                   pow(cos(beta), 2);
        }
    }
    return sqrt(sum * 2 * M_PI * M_PI_2 * M_PI / (SIDE * SIDE));
}

static void test_values_at_points(void **state) {
    FemSolution *solution = NULL;
    FarFieldValues far;
    double above[3];
    double below[3];
    (void)state;
    assert_succeeds(fem_solve(PETSC_COMM_WORLD, &SWIRLING, &COARSE, &solution));
    far_field_evaluate(&far, &SWIRLING, 2.2);
    assert_succeeds(evaluate(below, solution, FEM_PROFILE, 1e9, 2.2));
    for (int component = 0; component < 3; component++) {
        assert_near(1e9 * below[component], far.value[component], 0.2);
    }
    assert_succeeds(evaluate(above, solution, FEM_EIGENFUNCTION, 7, 1.2));
    assert_succeeds(evaluate(below, solution, FEM_EIGENFUNCTION, 7, M_PI - 1.2));
    assert_near(below[0] / above[0], -1, 1e-9);
    assert_near(below[1] / above[1], 1, 1e-9);
    assert_near(below[2] / above[2], -1, 1e-9);
    assert_near(eigenfunction_norm(solution), 1, 1e-3);
    assert_fails_with(evaluate(above, solution, FEM_PROFILE, -1, 1), "not a point");
    assert_fails_with(evaluate(above, solution, FEM_PROFILE, 1, NAN), "not a point");
    assert_succeeds(fem_solution_destroy(&solution));
    assert_null(solution);
}

static void test_rest_has_no_eigenvalue(void **state) {
    const FarField rest = {0};
    FemSolution *solution = NULL;
    FemCrossing crossing;
    double velocity[3];
    (void)state;
    assert_succeeds(fem_solve(PETSC_COMM_WORLD, &rest, &COARSE, &solution));
    assert_near(fem_solution_summary(solution)->lambda, 0.25, 0);
    assert_fails_with(evaluate(velocity, solution, FEM_EIGENFUNCTION, 1, 1), "no odd eigenvalue");
    assert_succeeds(fem_solution_destroy(&solution));
    assert_fails_with(fem_crossing(PETSC_COMM_WORLD, &rest, &COARSE, &crossing), "is zero");
}

static PetscErrorCode try_options(FemOptions options) {
    FemSolution *solution = NULL;
    PetscCall(fem_solve(PETSC_COMM_WORLD, &SWIRLING, &options, &solution));
    return fem_solution_destroy(&solution);
}

static void test_bad_meshes_are_named(void **state) {
    (void)state;
    assert_fails_with(try_options((FemOptions){.mesh = support_path("absent.msh")}), "absent.msh");
    assert_fails_with(try_options((FemOptions){.mesh = LERAY_SOURCE_ROOT "/meshes/jet.geo"}),
                      "not a Gmsh mesh");
    assert_fails_with(try_options((FemOptions){.mesh = support_uniform_mesh(4, 0.5)}),
                      "unit square");
    assert_fails_with(try_options((FemOptions){.mesh = support_uniform_mesh(4, 0)}),
                      "positive area");
    const char *path = support_uniform_mesh(4, 1);
    assert_int_equal(truncate(path, 200), 0);
    assert_fails_with(try_options((FemOptions){.mesh = path}), "damaged");
    assert_int_equal(setenv("LERAY_MESH_DIR", support_path("nowhere"), 1), 0);
    assert_fails_with(try_options(COARSE), "LERAY_MESH_DIR");
    assert_int_equal(unsetenv("LERAY_MESH_DIR"), 0);
}

static void test_bad_numbers_are_named(void **state) {
    FemSolution *solution = NULL;
    (void)state;
    assert_fails_with(try_options((FemOptions){.mesh = "coarse", .refinements = 30}), "limit");
    assert_fails_with(try_options((FemOptions){.mesh = "coarse", .refinements = -1}), "refine");
    assert_fails_with(try_options((FemOptions){.scale = -1}), "scale");
    assert_fails_with(try_options((FemOptions){.domain = FEM_BALL, .radius = NAN}), "radius");
    assert_fails_with(
        fem_solve(PETSC_COMM_WORLD, &(FarField){.coefficient = {[2] = NAN}}, NULL, &solution),
        "not finite");
    assert_fails_with(
        fem_solve(PETSC_COMM_WORLD, &(FarField){.coefficient = {[2] = 1e300}}, NULL, &solution),
        "too large");
}

static void test_failures_say_what_to_try(void **state) {
    (void)state;
    assert_succeeds(PetscOptionsSetValue(NULL, "-snes_max_it", "1"));
    assert_fails_with(try_options(COARSE), "Try a finer mesh");
    assert_succeeds(PetscOptionsClearValue(NULL, "-snes_max_it"));
    assert_succeeds(PetscOptionsSetValue(NULL, "-eps_max_it", "1"));
    assert_fails_with(try_options(COARSE), "-eps_max_it");
    assert_succeeds(PetscOptionsClearValue(NULL, "-eps_max_it"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_values_at_points),
        cmocka_unit_test(test_rest_has_no_eigenvalue),
        cmocka_unit_test(test_bad_meshes_are_named),
        cmocka_unit_test(test_bad_numbers_are_named),
        cmocka_unit_test(test_failures_say_what_to_try),
    };
    return cmocka_run_group_tests(tests, support_start, support_stop);
}
