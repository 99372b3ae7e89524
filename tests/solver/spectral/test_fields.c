#include "tests/solver/spectral/support.h"

enum { COUNT = 2, RADIAL = 3, ANGULAR = 3, POINTS = RADIAL * ANGULAR, KINDS = 7 };
static const double KAPPA = 7;
static const double T[RADIAL] = {0.95, 0.1, 0.6};
static const double THETA[ANGULAR] = {0.3, 1.4, 2.5};
static const SpectralGrid GRID = {RADIAL, ANGULAR, .t = T, .theta = THETA};
static const FarField EVEN_FAR = {.coefficient = {0, 3, -2, 0.5, 0.25}};
static const FarField UNEVEN_FAR = {{0, 3, -2, 0.5, 0.25}, {0, 0.7, -1, 0.3, 2}};

typedef struct {
    Symmetry symmetry;
    int parts;
    const FarField *far_field;
} Kind;

static const Kind KIND[KINDS] = {
    {{0, {true, false}, true}, 1, &EVEN_FAR}, {{0, {true, true}, true}, 1, &UNEVEN_FAR},
    {{0, {true, false}, false}, 1, NULL},     {{0, {false, true}, true}, 2, NULL},
    {{1, {true, false}, true}, 1, NULL},      {{1, {true, true}, true}, 2, NULL},
    {{3, {false, true}, true}, 2, NULL}};

static void fill(Array *array, size_t count, size_t rows, size_t columns, int seed) {
    assert_true(array_create(array, count, rows, columns));
    for (size_t k = 0; k < count * rows * columns; k++) {
        array->values[k] = sin((double)(k * k + rows + seed));
    }
}

/* The stored field is the last of them. */
static SpectralField *create_fields(Field *stored, const Kind *kind) {
    const size_t count = kind->far_field ? 1 : COUNT;
    const int m = kind->symmetry.wavenumber;
    *stored = (Field){.index = count - 1, m, kind->far_field, KAPPA};
    for (int block = 0; block < 4; block++) {
        Fields *fields = &stored->blocks.block[block / 2][block % 2];
        if (kind->symmetry.has[block / 2] && block % 2 < kind->parts) {
            fill(&fields->poloidal, count, 4, 6, block);
            fill(&fields->pressure, count, 5, 7, block);
            if (kind->symmetry.swirl) {
                fill(&fields->toroidal, count, 3, 8, block);
            }
            if (m <= 1 && (m + block / 2) % 2 == 1) {
                fill(&fields->axial, 1, 1, count, block);
            }
        }
    }
    SpectralField *field = NULL;
    assert_done(spectral_field_from_blocks(&field, &stored->blocks, KAPPA, kind->symmetry,
                                           kind->far_field));
    assert_int_equal(spectral_field_count(field), count);
    assert_int_equal(spectral_field_space(field)->parts, kind->parts);
    return field;
}

static void destroy_fields(SpectralField *field, Field *stored) {
    assert_done(spectral_field_destroy(&field));
    blocks_destroy(&stored->blocks);
}

static double radius(double t) {
    return KAPPA * sqrt(1 - t * t) / t;
}

/* A component of the last field at a point of GRID. */
static double complex value_of(const SpectralField *field, SpectralQuantity quantity, int component,
                               int point) {
    const int components = quantity == SPECTRAL_STRAIN ? ENTRY_COUNT : 3;
    const int parts = spectral_field_space(field)->parts;
    double values[COUNT * 2 * ENTRY_COUNT * POINTS];
    assert_done(spectral_field_evaluate(values, field, quantity, &GRID));
    const double *value =
        values + ((spectral_field_count(field) - 1) * parts * components + component) * POINTS +
        point;
    return value[0] + (parts == 2 ? value[components * POINTS] : 0) * I;
}

static void velocity_follows_the_format_both_ways(void **state) {
    (void)state;
    for (const Kind *kind = KIND; kind < KIND + KINDS; kind++) {
        Field stored;
        SpectralField *field = create_fields(&stored, kind);
        Field again = stored_form(field, kind->far_field);
        again.index = stored.index;
        for (int p = 0; p < POINTS; p++) {
            const double r = radius(T[p / ANGULAR]);
            Number u[2][3];
            field_velocity(u[0], &stored, r, THETA[p % ANGULAR]);
            field_velocity(u[1], &again, r, THETA[p % ANGULAR]);
            for (int c = 0; c < 3; c++) {
                expect_near(value_of(field, SPECTRAL_VELOCITY, c, p), u[0][c], 1e-12);
                expect_near(u[1][c], u[0][c], 1e-12);
            }
            expect_near(field_pressure(&again, r, THETA[p % ANGULAR]),
                        field_pressure(&stored, r, THETA[p % ANGULAR]), 1e-12);
        }
        const Fields *even = again.blocks.block[PARITY_EVEN];
        assert_true(kind->symmetry.swirl || !even[REAL_PART].toroidal.values);
        assert_true(kind->parts == 2 || !even[IMAGINARY_PART].poloidal.values);
        blocks_destroy(&again.blocks);
        destroy_fields(field, &stored);
    }
}

/* gradient[b][a] is component a of the derivative along b, in the spherical frame. */
static void spherical_gradient(Number gradient[3][3], const Field *field, int point) {
    const long double r = radius(T[point / ANGULAR]);
    const long double sine = sinl(THETA[point % ANGULAR]);
    const long double cosine = cosl(THETA[point % ANGULAR]);
    const long double frame[3][3] = {{sine, 0, cosine}, {cosine, 0, -sine}, {0, 1, 0}};
    Number cartesian[3][3];
    field_gradient(cartesian, field, (long double[]){r * sine, 0, r * cosine});
    for (int entry = 0; entry < 9; entry++) {
        Number sum = 0;
        for (int k = 0; k < 9; k++) {
            sum += frame[entry / 3][k / 3] * frame[entry % 3][k % 3] * cartesian[k / 3][k % 3];
        }
        gradient[entry / 3][entry % 3] = sum;
    }
}

static void vorticity_and_strain_match_finite_differences(void **state) {
    (void)state;
    static const int axes[ENTRY_COUNT][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};
    for (const Kind *kind = KIND; kind < KIND + KINDS; kind++) {
        Field stored;
        SpectralField *field = create_fields(&stored, kind);
        for (int p = 0; p < POINTS; p++) {
            Number g[3][3];
            spherical_gradient(g, &stored, p);
            for (int c = 0; c < 3; c++) {
                const double complex unit = stored.wavenumber > 0 && c < 2 ? I : 1;
                expect_near(unit * value_of(field, SPECTRAL_VORTICITY, c, p),
                            g[(c + 1) % 3][(c + 2) % 3] - g[(c + 2) % 3][(c + 1) % 3], 1e-9);
            }
            for (int entry = 0; stored.wavenumber == 0 && entry < ENTRY_COUNT; entry++) {
                const int *axis = axes[entry];
                expect_near(value_of(field, SPECTRAL_STRAIN, entry, p),
                            (g[axis[0]][axis[1]] + g[axis[1]][axis[0]]) / 2, 1e-9);
            }
        }
        destroy_fields(field, &stored);
    }
}

static void values_take_their_limits_at_the_ends(void **state) {
    (void)state;
    const SpectralGrid ends = {2, 2, .t = (double[]){1, 0}, .theta = (double[]){0, M_PI}};
    const SpectralGrid near = {2, 2, .t = (double[]){1 - 1e-13, 1e-7},
                               .theta = (double[]){1e-7, M_PI - 1e-7}};
    for (const Kind *kind = KIND; kind < KIND + KINDS; kind++) {
        Field stored;
        SpectralField *field = create_fields(&stored, kind);
        const SpectralQuantity last = stored.wavenumber ? SPECTRAL_VORTICITY : SPECTRAL_STRAIN;
        for (SpectralQuantity quantity = SPECTRAL_VELOCITY; quantity <= last; quantity++) {
            double at_ends[COUNT * 2 * ENTRY_COUNT * 4] = {0};
            double near_ends[COUNT * 2 * ENTRY_COUNT * 4] = {0};
            assert_done(spectral_field_evaluate(at_ends, field, quantity, &ends));
            assert_done(spectral_field_evaluate(near_ends, field, quantity, &near));
            for (size_t k = 0; k < sizeof at_ends / sizeof *at_ends; k++) {
                expect_near(at_ends[k], near_ends[k], 1e-4);
            }
        }
        destroy_fields(field, &stored);
    }
}

static void norms_of_the_parities_make_up_the_whole(void **state) {
    (void)state;
    Field stored;
    SpectralField *field = create_fields(&stored, &KIND[5]);
    double norm[2];
    assert_done(spectral_field_norm(&norm[0], field, PARITY_EVEN));
    assert_done(spectral_field_norm(&norm[1], field, PARITY_ODD));
    expect_near(field_product(field, 0, field, 0, SPECTRAL_VELOCITY) /
                    pow(hypot(norm[0], norm[1]), 2),
                1, 1e-3);
    destroy_fields(field, &stored);
}

/* The integral of z^2 + z over the ball of radius R is 4 pi R^5 / 15. */
static void quadrature_integrates_over_the_ball(void **state) {
    (void)state;
    for (int mirrored = 0; mirrored < 2; mirrored++) {
        SpectralQuadrature *quadrature = NULL;
        assert_done(spectral_quadrature_create(&quadrature, KAPPA, 0.4, 300, 2, mirrored));
        const SpectralGrid *grid = spectral_quadrature_grid(quadrature);
        double sum = 0;
        for (size_t i = 0; i < grid->radial; i++) {
            for (size_t j = 0; j < grid->angular; j++) {
                const double z = radius(grid->t[i]) * cos(grid->theta[j]);
                sum += grid->radial_weight[i] * grid->angular_weight[j] * (z * z + mirrored * z);
            }
        }
        expect_near(sum / (4 * M_PI * pow(radius(0.4), 5) / 15), 1, 1e-14);
        assert_done(spectral_quadrature_destroy(&quadrature));
    }
}

/* With zero velocity the residual is the gradient of P = t^2, of squared norm pi^2 kappa / 2. */
static void residual_is_in_the_measure_of_space(void **state) {
    (void)state;
    Field stored = {0};
    SpectralField *field = NULL;
    double residual = 0;
    Array *pressure = &stored.blocks.block[PARITY_EVEN][REAL_PART].pressure;
    assert_true(array_create(pressure, 1, 1, 1));
    pressure->values[0] = 1;
    assert_done(
        spectral_field_from_blocks(&field, &stored.blocks, 5, KIND[2].symmetry, &(FarField){0}));
    assert_done(spectral_field_residual(&residual, field, NULL));
    expect_near(residual, M_PI * sqrt(2.5), 1e-12);
    destroy_fields(field, &stored);
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    Field stored;
    SpectralField *field = create_fields(&stored, &KIND[4]);
    SpectralField *profile = NULL;
    double values[COUNT * ENTRY_COUNT * POINTS];
    const SpectralGrid outside = {1, 1, .t = (double[]){1.5}, .theta = THETA};
    assert_raises(spectral_field_evaluate(values, field, SPECTRAL_VELOCITY, &outside),
                  "outside [0, 1]");
    assert_raises(spectral_field_evaluate(values, field, SPECTRAL_VELOCITY, &(SpectralGrid){0}),
                  "no points");
    assert_raises(spectral_field_evaluate(values, field, SPECTRAL_STRAIN, &GRID), "wavenumber 0");
    assert_raises(spectral_field_residual(values, field, NULL), "needs a profile");
    assert_raises(
        spectral_field_from_blocks(&profile, &stored.blocks, KAPPA, KIND[4].symmetry, &EVEN_FAR),
        "a profile is a real axisymmetric field");
    destroy_fields(field, &stored);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(velocity_follows_the_format_both_ways),
        cmocka_unit_test(vorticity_and_strain_match_finite_differences),
        cmocka_unit_test(values_take_their_limits_at_the_ends),
        cmocka_unit_test(norms_of_the_parities_make_up_the_whole),
        cmocka_unit_test(quadrature_integrates_over_the_ball),
        cmocka_unit_test(residual_is_in_the_measure_of_space),
        cmocka_unit_test(bad_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
