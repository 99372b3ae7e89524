#include "solver/spectral/polynomial.h"
#include "tests/solver/spectral/support.h"

enum { DEGREE = 3, POINTS = 2, NUMBERS = 2 * 3 * POINTS };
static const double KAPPA = 7;
static const double NODES[DEGREE + 1] = {0, 1, -1, 0.6};
static const double T[POINTS] = {0.9, 0.4};
static const double THETA = 0.8;
static const SpectralGrid GRID = {POINTS, 1, .t = T, .theta = &THETA};
static const Symmetry CLASS = {1, {false, true}, true};

static double cubic(double x, int seed) {
    return sin(seed) + x * (cos(seed) + x * (sin(3 * seed) + x * cos(5 * seed)));
}

/* A complex mode that is a cubic in x, with so many more terms that are zero. */
static SpectralField *mode_at(double x, size_t padding) {
    Blocks blocks = {0};
    SpectralField *mode = NULL;
    for (Part part = REAL_PART; part <= IMAGINARY_PART; part++) {
        Fields *fields = &blocks.block[PARITY_ODD][part];
        Array *arrays[] = {&fields->poloidal, &fields->toroidal, &fields->pressure};
        for (int family = 0; family < 3; family++) {
            assert_true(array_create(arrays[family], 1, 3 + padding, 4 + padding));
            for (int k = 0; k < 12; k++) {
                arrays[family]->values[k / 4 * (4 + padding) + k % 4] =
                    cubic(x, k + 12 * family + 40 * (int)part);
            }
        }
    }
    assert_done(spectral_field_from_blocks(&mode, &blocks, KAPPA, CLASS, NULL));
    spectral_field_set_scalar(mode, 0, cubic(x, 100) + I * cubic(x, 101));
    blocks_destroy(&blocks);
    return mode;
}

/* The resolution rises at the second node, and falls again. */
static SpectralPolynomial interpolant(void) {
    SpectralPolynomial polynomial = {0};
    for (int node = 0; node <= DEGREE; node++) {
        SpectralField *value = mode_at(NODES[node], node == 1 ? 2 : 0);
        assert_done(spectral_polynomial_interpolate(&polynomial, NODES, node, value));
        assert_done(spectral_field_destroy(&value));
    }
    return polynomial;
}

static void expect_mode_at(const SpectralPolynomial *polynomial, double x) {
    SpectralField *modes[2] = {mode_at(x, 0), NULL};
    double velocities[2][NUMBERS];
    Number pressures[2];
    assert_done(spectral_polynomial_at(&modes[1], polynomial, x));
    expect_near(spectral_field_scalar(modes[1], 0), spectral_field_scalar(modes[0], 0), 1e-13);
    for (int k = 0; k < 2; k++) {
        Field stored = stored_form(modes[k], NULL);
        pressures[k] = field_pressure(&stored, 5, THETA);
        blocks_destroy(&stored.blocks);
        assert_done(spectral_field_evaluate(velocities[k], modes[k], SPECTRAL_VELOCITY, &GRID));
        assert_done(spectral_field_destroy(&modes[k]));
    }
    assert_true(cabsl(pressures[0]) > 1e-3);
    expect_near((double complex)pressures[1], (double complex)pressures[0], 1e-12);
    for (int k = 0; k < NUMBERS; k++) {
        expect_near(velocities[1][k], velocities[0][k], 1e-12);
    }
}

static void test_a_cubic_is_right_between_its_nodes(void **state) {
    (void)state;
    SpectralPolynomial polynomial = interpolant();
    assert_int_equal(polynomial.degree, DEGREE);
    expect_mode_at(&polynomial, -0.45);
    assert_done(spectral_polynomial_destroy(&polynomial));
}

static void test_a_claim_holds_the_same_polynomial(void **state) {
    (void)state;
    SpectralPolynomial polynomial = interpolant();
    StoredClaim claim = {.kind = CLAIM_EIGENPAIR};
    assert_done(spectral_polynomial_to_claim(&claim, &polynomial));
    assert_done(spectral_polynomial_destroy(&polynomial));
    /* x^3 is a quarter of T_3, and lower terms. */
    expect_near(claim.drift[IMAGINARY_PART].values[2], cos(5 * 101) / 4, 1e-14);
    assert_done(spectral_polynomial_from_claim(&polynomial, &claim, KAPPA, NULL));
    expect_mode_at(&polynomial, 0.3);
    claim_destroy(&claim);
    assert_done(spectral_polynomial_destroy(&polynomial));
}

static void test_a_stored_profile_has_the_far_field_of_each_factor(void **state) {
    (void)state;
    const FarField far_field = {.coefficient = {0, 0, -1}};
    const double t = 1e-4;
    StoredClaim claim = {CLAIM_PROFILE, .piece = {2, 6}, .symmetry = {0, {true, false}, false},
                         .degree = 2};
    SpectralPolynomial polynomial;
    SpectralField *profile = NULL;
    double velocity[3];
    assert_true(array_create(&claim.field.block[PARITY_EVEN][REAL_PART].poloidal, 3, 2, 4));
    assert_done(spectral_polynomial_from_claim(&polynomial, &claim, KAPPA, &far_field));
    assert_done(spectral_polynomial_at(&profile, &polynomial, 0.5));
    assert_done(spectral_field_evaluate(velocity, profile, SPECTRAL_VELOCITY,
                                        &(SpectralGrid){1, 1, .t = &t, .theta = &THETA}));
    const double legendre = (3 * cos(THETA) * cos(THETA) - 1) / 2;
    expect_near(spectral_radius_at(KAPPA, t) * velocity[0], -5 * 6 * legendre, 1e-6);
    claim_destroy(&claim);
    assert_done(spectral_field_destroy(&profile));
    assert_done(spectral_polynomial_destroy(&polynomial));
}

static void test_control_points_give_the_value_by_de_casteljau(void **state) {
    (void)state;
    const double x = 0.35;
    SpectralPolynomial polynomial = interpolant();
    SpectralField *points = NULL;
    double values[DEGREE + 1];
    assert_done(spectral_polynomial_control_points(&points, &polynomial));
    for (int k = 0; k <= DEGREE; k++) {
        values[k] = creal(spectral_field_scalar(points, k));
    }
    for (int count = DEGREE; count > 0; count--) {
        for (int k = 0; k < count; k++) {
            values[k] = (1 - x) / 2 * values[k] + (1 + x) / 2 * values[k + 1];
        }
    }
    expect_near(values[0], cubic(x, 100), 1e-13);
    assert_done(spectral_field_destroy(&points));
    assert_done(spectral_polynomial_destroy(&polynomial));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_cubic_is_right_between_its_nodes),
        cmocka_unit_test(test_a_claim_holds_the_same_polynomial),
        cmocka_unit_test(test_a_stored_profile_has_the_far_field_of_each_factor),
        cmocka_unit_test(test_control_points_give_the_value_by_de_casteljau)};
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
