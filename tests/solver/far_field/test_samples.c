#include "solver/far_field/far_field.h"
#include "solver/far_field/number_table.h"
#include "tests/solver/petsc_test.h"

#include <math.h>

static TableRow rows[721];
static FarField far_field;

/* The closed form of c_1 = 5, c_2 = -40, c_3 = 2, with theta in `unit` radians. */
static NumberTable sample(size_t count, double first, double last, double unit) {
    for (size_t i = 0; i < count; i++) {
        double theta = first + (last - first) * (double)i / (double)(count - 1);
        double x = cos(theta * unit);
        double s = sin(theta * unit);
        rows[i] = (TableRow){(long)i + 1,
                             {theta, 120 * (1 - 3 * x * x), 120 * s * x, -s * (2 + 15 * x * x)},
                             -1,
                             .hint = -1};
    }
    return (NumberTable){.path = "t", .count = count, .rows = rows};
}

static void assert_fitted(const NumberTable *samples, double tolerance) {
    static const double expected[] = {0, 5, -40, 2};
    assert_done(far_field_from_samples(&far_field, &(double){0}, samples));
    for (int degree = 0; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        double difference = far_field.coefficient[degree] - (degree < 4 ? expected[degree] : 0);
        assert_true(fabs(difference) <= tolerance);
    }
    assert_true(far_field_is_even(&far_field));
}

static void assert_refused(const NumberTable *samples, const char *cause, const char *detail) {
    const PetscErrorCode code = far_field_from_samples(&far_field, &(double){0}, samples);
    assert_raises(code, cause);
    assert_raises(code, detail);
}

static void any_range_and_unit_gives_the_coefficients(void **state) {
    (void)state;
    const double grids[][4] = {{721, 0, M_PI, 1},
                               {7, 0, M_PI, 1},
                               {10, 0, 90, M_PI / 180},
                               {36, 177.5, 2.5, M_PI / 180},
                               {30, M_PI_2, 3.1416, 1}};
    for (size_t i = 0; i < sizeof grids / sizeof *grids; i++) {
        NumberTable samples = sample((size_t)grids[i][0], grids[i][1], grids[i][2], grids[i][3]);
        assert_fitted(&samples, 1e-12);
    }
}

static void rounding_adds_no_degrees(void **state) {
    (void)state;
    NumberTable samples = sample(181, 0, 180, M_PI / 180);
    for (size_t i = 0; i < 4 * samples.count; i++) {
        rows[i / 4].value[i % 4] = round(100 * rows[i / 4].value[i % 4]) / 100;
    }
    assert_fitted(&samples, 2e-3);
    for (int degree = 4; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        assert_true(far_field.coefficient[degree] == 0);
    }
}

static void no_swirl_stays_no_swirl(void **state) {
    (void)state;
    NumberTable samples = sample(91, 0, M_PI, 1);
    for (size_t i = 0; i < samples.count; i++) {
        rows[i].value[3] = 0;
    }
    assert_done(far_field_from_samples(&far_field, &(double){0}, &samples));
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree += 2) {
        assert_true(far_field.coefficient[degree] == 0);
    }
    assert_true(fabs(far_field_magnitude(&far_field) - 240) < 1e-10);
}

static void both_hemispheres_give_the_odd_part(void **state) {
    (void)state;
    for (int power = 0; power < 8; power += 2) {
        const double size = pow(10, -power);
        NumberTable samples = sample(61, 0, M_PI, 1);
        for (size_t i = 0; i < samples.count; i++) {
            const double theta = rows[i].value[0];
            rows[i].value[1] += size * 8 * cos(theta);
            rows[i].value[2] -= size * 4 * sin(theta);
            rows[i].value[3] += size * 3 * sin(2 * theta);
        }
        assert_done(far_field_from_samples(&far_field, &(double){0}, &samples));
        const FarField expected = {{0, 5, -40, 2}, {0, 4 * size, -2 * size}};
        far_field_combine(&far_field, 1, &far_field, -1, &expected);
        assert_true(far_field_magnitude(&far_field) < 1e-10);
    }
}

static void broken_constraints_are_told_apart(void **state) {
    (void)state;
    NumberTable samples = sample(91, 0, M_PI, 1);
    for (size_t i = 0; i < samples.count; i++) {
        rows[i].value[2] *= -1;
    }
    assert_refused(&samples, "divergence constraint", "the defect is ");
    samples = sample(10, 0, M_PI_2, 1);
    for (size_t i = 0; i < samples.count; i++) {
        rows[i].value[3] += 3 * sin(2 * rows[i].value[0]);
    }
    assert_refused(&samples, "break the symmetry", "in one hemisphere");
    samples = sample(91, 0, M_PI, 1);
    rows[30].value[1] += 10;
    assert_refused(&samples, "too rough", "on line 31");
}

static void sparse_or_partial_grids_are_refused(void **state) {
    (void)state;
    const double grids[][3] = {
        {5, 0, M_PI}, {50, 0, 1}, {50, 0, 360}, {50, -1.57, 1.57}, {2, 1, 1}};
    for (size_t i = 0; i < sizeof grids / sizeof *grids; i++) {
        NumberTable samples = sample((size_t)grids[i][0], grids[i][1], grids[i][2], 1);
        assert_refused(&samples, "theta runs from", "must cover");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_range_and_unit_gives_the_coefficients),
        cmocka_unit_test(rounding_adds_no_degrees),
        cmocka_unit_test(no_swirl_stays_no_swirl),
        cmocka_unit_test(both_hemispheres_give_the_odd_part),
        cmocka_unit_test(broken_constraints_are_told_apart),
        cmocka_unit_test(sparse_or_partial_grids_are_refused),
    };
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
