#include "tests/solver/spectral/support.h"

enum { COUNT = 2, RADIAL = 3, ANGULAR = 3, POINTS = RADIAL * ANGULAR };
static const double KAPPA = 7;
static const double T[RADIAL] = {0.95, 0.1, 0.6};
static const double THETA[ANGULAR] = {0.3, 1.4, 2.5};
static const SpectralGrid GRID = {RADIAL, ANGULAR, T, THETA};
static const FarField FAR = {.coefficient = {0, 3, -2, 0.5, 0.25}};

static void fill(Array *array, size_t count, size_t rows, size_t columns) {
    assert_true(array_create(array, count, rows, columns));
    for (size_t k = 0; k < count * rows * columns; k++) {
        array->values[k] = sin((double)(k * k + rows));
    }
}

/* Kind 0 is a profile, 1 an even response and 2 an odd field. */
static Field create_field(Fields *fields, int kind) {
    const size_t count = kind == 0 ? 1 : COUNT;
    *fields = (Fields){0};
    fill(&fields->poloidal, count, 4, 6);
    fill(&fields->toroidal, count, 3, 8);
    if (kind == 2) {
        fill(&fields->axial, 1, 1, count);
    }
    return (Field){fields, count - 1, kind == 2 ? PARITY_ODD : PARITY_EVEN, kind ? NULL : &FAR,
                   KAPPA};
}

static double radius(double t) {
    return KAPPA * sqrt(1 - t * t) / t;
}

static void gradient_on(double *values, const Field *field, const SpectralGrid *grid) {
    Error error;
    expect_success(spectral_evaluate_gradient(values, field->fields, field->index, field->parity,
                                              field->far_field, KAPPA, grid, &error),
                   error);
}

static void velocity_follows_the_format(void **state) {
    (void)state;
    for (int kind = 0; kind < 3; kind++) {
        Fields fields;
        Field field = create_field(&fields, kind);
        double values[COUNT * 3 * POINTS];
        Error error;
        expect_success(spectral_evaluate_velocity(values, &fields, 0, fields.poloidal.count,
                                                  field.parity, field.far_field, KAPPA, &GRID,
                                                  &error),
                       error);
        for (field.index = 0; field.index < fields.poloidal.count; field.index++) {
            for (int p = 0; p < POINTS; p++) {
                long double u[3];
                field_velocity(u, &field, radius(T[p / ANGULAR]), THETA[p % ANGULAR]);
                for (int c = 0; c < 3; c++) {
                    expect_near(values[(field.index * 3 + c) * POINTS + p], (double)u[c], 1e-12);
                }
            }
        }
        fields_destroy(&fields);
    }
}

static void gradient_matches_finite_differences(void **state) {
    (void)state;
    for (int kind = 0; kind < 3; kind++) {
        Fields fields;
        const Field field = create_field(&fields, kind);
        double values[9 * POINTS];
        gradient_on(values, &field, &GRID);
        for (int p = 0; p < POINTS; p++) {
            const long double r = radius(T[p / ANGULAR]);
            const long double sine = sinl(THETA[p % ANGULAR]);
            const long double cosine = cosl(THETA[p % ANGULAR]);
            const long double frame[3][3] = {{sine, 0, cosine}, {cosine, 0, -sine}, {0, 1, 0}};
            for (int entry = 0; entry < 9; entry++) {
                const long double *axis = frame[entry / 3];
                long double d[3];
                field_derivative(d, &field, (long double[]){r * sine, 0, r * cosine},
                                 frame[entry % 3]);
                expect_near(values[entry * POINTS + p],
                            (double)(axis[0] * d[0] + axis[1] * d[1] + axis[2] * d[2]), 1e-9);
            }
        }
        fields_destroy(&fields);
    }
}

static void gradient_takes_its_limits_at_the_ends(void **state) {
    (void)state;
    const SpectralGrid ends = {2, 2, (double[]){1, 0}, (double[]){0, M_PI}};
    const SpectralGrid near = {2, 2, (double[]){1 - 1e-13, 1e-7}, (double[]){1e-7, M_PI - 1e-7}};
    for (int kind = 0; kind < 3; kind++) {
        Fields fields;
        const Field field = create_field(&fields, kind);
        double at_ends[9 * 4];
        double near_ends[9 * 4];
        gradient_on(at_ends, &field, &ends);
        gradient_on(near_ends, &field, &near);
        for (int k = 0; k < 9 * 4; k++) {
            expect_near(at_ends[k], near_ends[k], 1e-4);
        }
        fields_destroy(&fields);
    }
}

static void strain_is_the_symmetric_part(void **state) {
    (void)state;
    static const int pairs[ENTRY_COUNT][2] = {{0, 0}, {4, 4}, {8, 8}, {1, 3}, {2, 6}, {5, 7}};
    Draft certificate = {.kappa = KAPPA, .swirl = true, .far_field = FAR};
    const Field field = create_field(&certificate.profile, 0);
    double gradient[9 * POINTS];
    double strain[ENTRY_COUNT * POINTS];
    Error error;
    gradient_on(gradient, &field, &GRID);
    expect_success(spectral_evaluate_strain(strain, &certificate, &GRID, &error), error);
    for (int k = 0; k < ENTRY_COUNT * POINTS; k++) {
        const double *point = gradient + k % POINTS;
        const int *pair = pairs[k / POINTS];
        expect_near(strain[k], (point[pair[0] * POINTS] + point[pair[1] * POINTS]) / 2, 1e-14);
    }
    draft_destroy(&certificate);
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    Fields fields;
    create_field(&fields, 1);
    double values[3 * POINTS];
    Error error;
    assert_false(
        spectral_evaluate_velocity(values, &fields, 2, 1, PARITY_EVEN, NULL, KAPPA, &GRID, &error));
    expect_message(&error, "of 2");
    assert_false(
        spectral_evaluate_velocity(values, &fields, 0, 1, PARITY_ODD, NULL, KAPPA, &GRID, &error));
    expect_message(&error, "axial");
    const SpectralGrid outside = {1, 1, (double[]){1.5}, THETA};
    assert_false(spectral_evaluate_velocity(values, &fields, 0, 1, PARITY_EVEN, NULL, KAPPA,
                                            &outside, &error));
    expect_message(&error, "outside [0, 1]");
    fields_destroy(&fields);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(velocity_follows_the_format),
        cmocka_unit_test(gradient_matches_finite_differences),
        cmocka_unit_test(gradient_takes_its_limits_at_the_ends),
        cmocka_unit_test(strain_is_the_symmetric_part),
        cmocka_unit_test(bad_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
