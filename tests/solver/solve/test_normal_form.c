/* The cubic coefficient by another route. The perturbation is built as a real field on a grid in
 * phi, its whole term w . grad w is taken by differences of Cartesian components, and Fourier sums
 * pick out the sources. Only the linear solves are shared with the code under test. The formulas
 * hold for any simple eigenvalue, so weak flows serve. */
#include "solver/solve/normal_form.h"
#include "solver/solve/system.h"
#include "solver/spectral/values.h"
#include "tests/solver/solve/support.h"

/* Enough angles for the fourth harmonic of the mode, which is the highest in w . grad w. */
enum { ANGLES = 9, MOST_TERMS = 3, SHIFTS = 5 };
static const double STEP = 1e-5;

/* The sum of weight times the real part of each field. */
typedef struct {
    int count;
    const SpectralField *fields[MOST_TERMS];
    double complex weights[MOST_TERMS];
} Flow;

/* The values of a flow's fields on a grid, and on that grid moved each way in r and in theta. */
typedef struct {
    const Flow *flow;
    const SpectralGrid *grid;
    double kappa;
    double *values[MOST_TERMS][SHIFTS];
} Stencils;

static const int RADIAL_SHIFT[SHIFTS] = {0, 1, -1, 0, 0}, POLAR_SHIFT[SHIFTS] = {0, 0, 0, 1, -1};

static void tabulate(Stencils *table, int shift) {
    const SpectralGrid *grid = table->grid;
    double t[grid->radial];
    double theta[grid->angular];
    for (size_t i = 0; i < grid->radial; i++) {
        const double r = spectral_radius_at(table->kappa, grid->t[i]);
        t[i] = table->kappa / hypot(table->kappa, r * (1 + STEP * RADIAL_SHIFT[shift]));
    }
    for (size_t j = 0; j < grid->angular; j++) {
        theta[j] = grid->theta[j] + STEP * POLAR_SHIFT[shift];
    }
    const SpectralGrid moved = {grid->radial, grid->angular, t, theta, NULL, NULL};
    for (int k = 0; k < table->flow->count; k++) {
        table->values[k][shift] = calloc(6 * grid->radial * grid->angular, sizeof(double));
        assert_done(spectral_field_evaluate(table->values[k][shift], table->flow->fields[k],
                                            SPECTRAL_VELOCITY, &moved));
    }
}

static void frame_at(double frame[3][3], double theta, double phi) {
    const double rows[3][3] = {{sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)},
                               {cos(theta) * cos(phi), cos(theta) * sin(phi), -sin(theta)},
                               {-sin(phi), cos(phi), 0}};
    memcpy(frame, rows, sizeof rows);
}

static void velocity_at(double cartesian[3], double spherical[3], const Stencils *table,
                        size_t point, int shift, double phi) {
    const size_t points = table->grid->radial * table->grid->angular;
    double frame[3][3];
    frame_at(frame, table->grid->theta[point % table->grid->angular] + STEP * POLAR_SHIFT[shift],
             phi);
    memset(spherical, 0, 3 * sizeof *spherical);
    for (int k = 0; k < table->flow->count; k++) {
        const int m = spectral_field_space(table->flow->fields[k])->symmetry.wavenumber;
        const double complex phase = table->flow->weights[k] * cexp(I * m * phi);
        const double *values = table->values[k][shift] + point;
        for (int c = 0; c < 3; c++) {
            const double complex value = values[c * points] + I * values[(3 + c) * points];
            spherical[c] += creal(phase * value * (c == 2 && m > 0 ? I : 1));
        }
    }
    for (int a = 0; a < 3; a++) {
        cartesian[a] =
            spherical[0] * frame[0][a] + spherical[1] * frame[1][a] + spherical[2] * frame[2][a];
    }
}

/* The spherical components of w . grad w. */
static void advection_at(double result[3], const Stencils *table, size_t point, double phi) {
    const double r = spectral_radius_at(table->kappa, table->grid->t[point / table->grid->angular]);
    const double theta = table->grid->theta[point % table->grid->angular];
    const double lengths[3] = {r, r, r * sin(theta)};
    double w[3];
    double ahead[3];
    double behind[3];
    double unused[3];
    double frame[3][3];
    frame_at(frame, theta, phi);
    velocity_at(unused, w, table, point, 0, phi);
    memset(result, 0, 3 * sizeof *result);
    for (int d = 0; d < 3; d++) {
        const double turn = d == 2 ? STEP : 0;
        velocity_at(ahead, unused, table, point, d == 2 ? 0 : 2 * d + 1, phi + turn);
        velocity_at(behind, unused, table, point, d == 2 ? 0 : 2 * d + 2, phi - turn);
        for (int k = 0; k < 9; k++) {
            const double slope = (ahead[k % 3] - behind[k % 3]) / (2 * STEP * lengths[d]);
            result[k / 3] += w[d] * slope * frame[k / 3][k % 3];
        }
    }
}

/* Adds a multiple of the part of w . grad w that varies as exp(i m phi), for the operator's m. */
static void add_harmonic(Operator *linear, double weight, const Flow *flow, int wavenumber) {
    const SpectralSpace *space = &linear->transform.basis.space;
    const int m = space->symmetry.wavenumber;
    const size_t points = linear->nodes->points;
    Stencils table = {flow, &linear->nodes->grid, .kappa = space->kappa};
    for (int shift = 0; shift < SHIFTS; shift++) {
        tabulate(&table, shift);
    }
    for (size_t k = 0; k < points * ANGLES; k++) {
        const double phi = 2 * M_PI * (double)(k % ANGLES) / (ANGLES * wavenumber);
        double term[3];
        advection_at(term, &table, k / ANGLES, phi);
        for (int c = 0; c < 3; c++) {
            const double complex value =
                weight * term[c] * cexp(-I * m * phi) / (c == 2 && m > 0 ? I : 1) / ANGLES;
            linear->flow[c * points + k / ANGLES] += creal(value);
            if (space->parts == 2) {
                linear->flow[(3 + c) * points + k / ANGLES] += cimag(value);
            }
        }
    }
    for (int k = 0; k < flow->count * SHIFTS; k++) {
        free(table.values[k / SHIFTS][k % SHIFTS]);
    }
}

/* Solves (L - shift) u = -sum of weights[k] (w . grad w) over some flows, in one wavenumber. */
static SpectralField *respond(const Linearisation *terms, SpectralSpace space, int count,
                              const Flow *flows, const double *weights) {
    Preconditioner preconditioner = {0};
    System system;
    SpectralField *response = NULL;
    SpectralField *source = NULL;
    double residual = 0;
    assert_done(system_create(&system, terms, space, &preconditioner));
    Transform *transform = &system.linear.transform;
    assert_done(field_create(&response, transform->basis, 1, NULL));
    assert_done(field_create(&source, transform->basis, 1, NULL));
    memset(system.linear.flow, 0, 3 * system.linear.nodes->points * space.parts * sizeof(double));
    for (int k = 0; k < count; k++) {
        add_harmonic(&system.linear, -weights[k], &flows[k],
                     spectral_field_space(flows->fields[0])->symmetry.wavenumber);
    }
    transform_analyse(transform->harmonics, transform, system.linear.flow);
    transform_weigh(transform, transform->harmonics);
    transform_test(source->coefficients, transform);
    band_apply(source->coefficients, system.mass, BAND_INVERSE);
    assert_done(
        system_solve(response->coefficients, &residual, &system, source->coefficients, 1, 1e-11));
    assert_done(system_destroy(&system));
    assert_done(preconditioner_reset(&preconditioner));
    discard(source, NULL);
    return response;
}

static void compare(const FarField *far_field, int m) {
    SpectralField *profile = NULL;
    assert_done(solve_profile_start(&profile, far_field, SMALL_KAPPA, false, NULL, NULL));
    assert_done(field_resize(profile, (SpectralResolution){44, 24}));
    SpectralField *mode = odd_mode_of(profile, m);
    const double complex lambda = spectral_field_scalar(mode, 0);

    /* w = z (v + conj v) + z^2 (h + conj h + g), for a real z. */
    const Flow linear = {1, {mode}, {2}};
    SpectralField *harmonic =
        respond(&(Linearisation){profile, 2 * I * cimag(lambda), .corner = 1},
                solve_eigenpair_space(profile, (Symmetry){2 * m, {true, false}, true}), 1, &linear,
                &(double){1});
    SpectralField *mean =
        respond(&(Linearisation){profile, .corner = 1},
                solve_eigenpair_space(profile, (Symmetry){0, {true, false}, true}), 1, &linear,
                &(double){1});
    /* w . grad w has the powers 2 to 4 of z, so its odd part is the cubic term. */
    const Flow whole[2] = {{3, {mode, harmonic, mean}, {2, 2, 1}},
                           {3, {mode, harmonic, mean}, {-2, 2, 1}}};
    SpectralField *third = respond(&(Linearisation){profile, lambda, .column = mode, .row = mode},
                                   mode->basis.space, 2, whole, (double[]){0.5, -0.5});
    /* z (v + conj v) has the square norm 2 z^2. */
    const double complex expected = spectral_field_scalar(third, 0) / 2;

    double complex cubic = 0;
    assert_done(solve_normal_form(&cubic, profile, mode));
    assert_true(cabs(expected) > 1e-8);
    expect_near(cubic / expected, 1, 2e-4);
    discard(harmonic, mean);
    discard(third, NULL);
    discard(mode, profile);
}

static void a_real_mode_agrees(void **state) {
    (void)state;
    compare(&(FarField){.coefficient = {0, 0, -15}}, 1);
}

static void a_rotating_mode_agrees(void **state) {
    (void)state;
    compare(&SWIRLING, 1);
}

/* A real axisymmetric mode, taken as a complex one, is that mode times a cosine. The mean of its
 * fourth power is 3/2 times the square of the mean of its square. */
static void a_slow_oscillation_agrees_with_a_pitchfork(void **state) {
    (void)state;
    SpectralField *profile = NULL;
    SpectralField *oscillation = NULL;
    double complex real = 0;
    double complex oscillating = 0;
    assert_done(solve_profile_start(&profile, &SWIRLING, SMALL_KAPPA, false, NULL, NULL));
    assert_done(field_resize(profile, (SpectralResolution){44, 24}));
    SpectralField *mode = odd_mode_of(profile, 0);
    SpectralSpace space = mode->basis.space;
    assert_int_equal(space.parts, 1);
    space.parts = 2;
    assert_done(field_copy(&oscillation, mode, space));
    assert_done(solve_normal_form(&real, profile, mode));
    assert_done(solve_normal_form(&oscillating, profile, oscillation));
    expect_near(oscillating / real, 1.5, 1e-4);
    discard(oscillation, NULL);
    discard(mode, profile);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_real_mode_agrees), cmocka_unit_test(a_rotating_mode_agrees),
        cmocka_unit_test(a_slow_oscillation_agrees_with_a_pitchfork)};
    return cmocka_run_group_tests(tests, solve_test_start, solve_test_stop);
}
