/* The choice of a degree, on fields that are nothing but a scalar function of x. */
#include "solver/solve/fit.h"
#include "solver/spectral/field.h"
#include "tests/solver/solve/support.h"

/* 1 / (pole - x), whose Chebyshev coefficients are known. */
typedef struct {
    double pole;
    int solves, failing_node;
} Function;

static PetscErrorCode solve(SpectralField **value, void *context, double x, int node) {
    Function *function = context;
    const SpectralSpace space = {1, {0, {true, false}, false}, 1, {1, 2}};
    assert_int_equal(node, function->solves++);
    assert_true((*value == NULL) == (node == 0));
    PetscCheck(node == 0 || node != function->failing_node, PETSC_COMM_SELF,
               PETSC_ERR_NOT_CONVERGED, "no solution here");
    PetscCall(*value ? 0 : field_create(value, basis_of(space, false), 1, NULL));
    spectral_field_set_scalar(*value, 0, 1 / (function->pole - x));
    return 0;
}

static PetscErrorCode measure(double *error, void *context, SpectralField *value, double x) {
    const Function *function = context;
    *error = cabs(spectral_field_scalar(value, 0) - 1 / (function->pole - x));
    return 0;
}

static Fitting fitting_of(Function *function, double target) {
    return (Fitting){NULL, solve, measure, function, target, .most_degree = 20};
}

/* Chebyshev's error of the best polynomial of this degree. */
static double least_error(double pole, int degree) {
    return pow(pole - sqrt(pole * pole - 1), degree) / (pole * pole - 1);
}

static double greatest_error(const SpectralPolynomial *polynomial, Function *function) {
    double greatest = 0;
    for (int k = -200; k <= 200; k++) {
        SpectralField *value = NULL;
        double error = 0;
        assert_done(spectral_polynomial_at(&value, polynomial, k / 200.0));
        assert_done(measure(&error, function, value, k / 200.0));
        assert_done(spectral_field_destroy(&value));
        greatest = fmax(greatest, error);
    }
    return greatest;
}

static void test_the_degree_is_nearly_the_least_and_the_error_is_true(void **state) {
    (void)state;
    for (int digits = 2; digits <= 10; digits++) {
        Function function = {.pole = 3};
        const Fitting fitting = fitting_of(&function, pow(10, -digits));
        SpectralPolynomial polynomial;
        double error = 0;
        assert_done(fit_polynomial(&polynomial, &error, &fitting));
        assert_true(error <= fitting.target);
        assert_true(greatest_error(&polynomial, &function) < 1.25 * error);
        assert_true(least_error(function.pole, polynomial.degree - 2) > fitting.target);
        assert_int_equal(function.solves, polynomial.degree + 2);
        assert_done(spectral_polynomial_destroy(&polynomial));
    }
}

static void test_a_constant_takes_one_solve(void **state) {
    (void)state;
    Function function = {.pole = 100};
    const Fitting fitting = fitting_of(&function, 2e-4);
    SpectralPolynomial polynomial;
    double error = 0;
    assert_done(fit_polynomial(&polynomial, &error, &fitting));
    assert_int_equal(function.solves, 1);
    assert_int_equal(polynomial.degree, 0);
    expect_near(error, 1.0 / 99 - 1.0 / 100, 1e-15);
    assert_done(spectral_polynomial_destroy(&polynomial));
}

static void test_a_slow_series_is_given_up_early(void **state) {
    (void)state;
    Function function = {.pole = 1.1};
    const Fitting fitting = fitting_of(&function, 1e-9);
    SpectralPolynomial polynomial;
    double error = 0;
    assert_done(fit_polynomial(&polynomial, &error, &fitting));
    assert_true(function.solves <= 6);
    assert_true(error >= least_error(function.pole, polynomial.degree));
    assert_done(spectral_polynomial_destroy(&polynomial));
}

static void test_a_node_that_fails_ends_the_fit(void **state) {
    (void)state;
    Function function = {.pole = 3, .failing_node = 4};
    const Fitting fitting = fitting_of(&function, 1e-9);
    SpectralPolynomial polynomial;
    double error = 0;
    assert_raises(fit_polynomial(&polynomial, &error, &fitting), "no solution here");
    assert_null(polynomial.tables);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_degree_is_nearly_the_least_and_the_error_is_true),
        cmocka_unit_test(test_a_constant_takes_one_solve),
        cmocka_unit_test(test_a_slow_series_is_given_up_early),
        cmocka_unit_test(test_a_node_that_fails_ends_the_fit)};
    return cmocka_run_group_tests(tests, solve_test_start, solve_test_stop);
}
