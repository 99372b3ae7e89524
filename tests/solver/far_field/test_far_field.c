/* The far field as a function of the angle. */
#include "solver/far_field/far_field.h"
#include "solver/far_field/legendre.h"
#include "tests/scratch.h"

#include <math.h>

#define assert_near(value, expected, tolerance)                                                    \
    assert_true(fabsl((value) - (expected)) <= (tolerance))

static const FarField MIXED = {{0, 3, -2, 1.5, 0.4, -0.3, 0.1, 0.05}, {0, 1, 0.7, -0.5, 0.2}};

static void test_one_term_datum_in_closed_form(void **state) {
    const FarField far_field = {.coefficient = {[2] = -40}};
    const double theta = 0.7;
    FarFieldValues values;
    double strain = 0;
    double curvature = 0;
    (void)state;
    far_field_evaluate(&values, &far_field, theta);
    assert_near(values.value[0], 120 * (1 - 3 * cos(theta) * cos(theta)), 1e-12);
    assert_near(values.value[1], 120 * sin(theta) * cos(theta), 1e-12);
    assert_near(values.value[2], 0, 0);
    far_field_bounds(&strain, &curvature, &far_field);
    assert_near(curvature, 720, 1e-10);
    assert_near(strain, 135, 1e-3);
}

/* A_r = 120 (1 - 3 cos^2) + 20 cos is fastest at the south pole, and its mirror image at the north.
 */
static void test_both_hemispheres_count(void **state) {
    FarField far_field = {.coefficient = {[2] = -40}, .odd = {[1] = 10}};
    double strain[2];
    double curvature[2];
    (void)state;
    for (int side = 0; side < 2; side++) {
        assert_near(far_field_magnitude(&far_field), 260, 1e-10);
        far_field_bounds(&strain[side], &curvature[side], &far_field);
        assert_near(curvature[side], 740, 1e-10);
        far_field.odd[1] *= -1;
    }
    assert_near(strain[0], strain[1], 1e-10);
    assert_false(far_field_is_even(&far_field) || far_field_has_swirl(&far_field));
    far_field.odd[4] = 1;
    assert_true(far_field_has_swirl(&far_field) && far_field_degree(&far_field) == 4);
}

static void test_curvature_against_differences(void **state) {
    const double step = 1e-4;
    FarFieldValues values[3];
    (void)state;
    for (int index = 0; index < 3; index++) {
        far_field_evaluate(&values[index], &MIXED, 0.9 + (index - 1) * step);
    }
    for (int component = 0; component < 3; component++) {
        const double second = values[0].value[component] - 2 * values[1].value[component] +
                              values[2].value[component];
        assert_near(values[1].curvature[component], second / (step * step), 1e-4);
    }
}

/* The unit vectors r, theta, phi. */
static void spherical_frame(double frame[3][3], double theta, double phi) {
    const double rows[3][3] = {{sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)},
                               {cos(theta) * cos(phi), cos(theta) * sin(phi), -sin(theta)},
                               {-sin(phi), cos(phi), 0}};
    memcpy(frame, rows, sizeof rows);
}

/* direction . A / r at the Cartesian point base + distance * along. */
static double velocity_along(const double direction[3], const double base[3], double distance,
                             const double along[3]) {
    const double x = base[0] + distance * along[0];
    const double y = base[1] + distance * along[1];
    const double z = base[2] + distance * along[2];
    const double theta = atan2(hypot(x, y), z);
    double frame[3][3];
    double sum = 0;
    FarFieldValues values;
    far_field_evaluate(&values, &MIXED, theta);
    spherical_frame(frame, theta, atan2(y, x));
    for (int component = 0; component < 3; component++) {
        for (int axis = 0; axis < 3; axis++) {
            sum += values.value[component] * frame[component][axis] * direction[axis];
        }
    }
    return sum / hypot(hypot(x, y), z);
}

static void test_strain_against_cartesian_differences(void **state) {
    const double step = 1e-5;
    double frame[3][3];
    double gradient[3][3];
    FarFieldValues values;
    (void)state;
    spherical_frame(frame, 1.1, 0.4);
    far_field_evaluate(&values, &MIXED, 1.1);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            gradient[row][column] = (velocity_along(frame[row], frame[0], step, frame[column]) -
                                     velocity_along(frame[row], frame[0], -step, frame[column])) /
                                    (2 * step);
        }
    }
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            assert_near(values.strain[row][column],
                        (gradient[row][column] + gradient[column][row]) / 2, 1e-6);
        }
    }
    assert_near(gradient[0][0] + gradient[1][1] + gradient[2][2], 0, 1e-6);
}

static void test_guillod_sverak_is_their_swirl(void **state) {
    FarField far_field;
    (void)state;
    far_field_guillod_sverak(&far_field, 292);
    for (int sample = 1; sample < 40; sample++) {
        const double theta = M_PI * sample / 40;
        FarFieldValues values;
        far_field_evaluate(&values, &far_field, theta);
        assert_near(values.value[2], 292 * exp(-4 / pow(tan(theta), 2)), 1e-8);
        assert_near(values.value[0], 0, 0);
    }
}

/* Y_3^2 = sqrt(15 / 8) cos sin^2, and every Y solves Legendre's equation. */
static void test_legendre_functions(void **state) {
    const double c = cos(0.8);
    const double s = sin(0.8);
    FarFieldLegendre y[41];
    (void)state;
    far_field_legendre(y, 3, 2, c, s);
    assert_near(y[1].value, 0, 0);
    assert_near(y[3].value, sqrt(15.0 / 8) * c * s * s, 1e-15);
    assert_near(y[3].slope, sqrt(15.0 / 8) * s * (2 * c * c - s * s), 1e-15);
    for (int m = 0; m < 6; m++) {
        far_field_legendre(y, 40, m, c, s);
        for (int l = m; l <= 40; l++) {
            assert_near(y[l].azimuthal, m * y[l].value / s, 1e-14);
            assert_near(y[l].second + c / s * y[l].slope,
                        (m * m / (s * s) - l * (l + 1)) * y[l].value, 1e-11);
        }
    }
    far_field_legendre(y, 40, 1, 1, 0);
    assert_near(y[40].azimuthal, sqrt(40 * 41) / 2, 1e-13);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_legendre_functions),
        cmocka_unit_test(test_both_hemispheres_count),
        cmocka_unit_test(test_one_term_datum_in_closed_form),
        cmocka_unit_test(test_curvature_against_differences),
        cmocka_unit_test(test_strain_against_cartesian_differences),
        cmocka_unit_test(test_guillod_sverak_is_their_swirl),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
