#include "tests/solver/solve/support.h"

enum { RANK = 2 };
static const double EDGE = 0.4;
static const double TOLERANCE = 1e-5;

/* Source j in Cartesian components, in the plane y = 0. It is not divergence-free, and is
 * negligible at the edge. */
static void source(double complex z[3], const SpectralSpace *space, size_t j, double x,
                   double height) {
    const bool *has = space->symmetry.has;
    const double square = x * x + height * height;
    const double complex bump = exp(-square / (8.0 + 8.0 * j)) / 10 *
                                pow(x / 2, space->symmetry.wavenumber) *
                                (1 + I * (space->parts - 1) * j * square / 10);
    z[0] = bump * (has[PARITY_EVEN] + has[PARITY_ODD] * height) * x / 4;
    z[1] = z[0] * (j + 1.0) * space->symmetry.swirl;
    z[2] = bump * (has[PARITY_ODD] - has[PARITY_EVEN] * height);
}

static PetscErrorCode sample(void *context, double kappa, const SpectralGrid *grid,
                             double *values) {
    const SpectralSpace *space = context;
    const size_t points = grid->radial * grid->angular;
    for (size_t k = 0; k < RANK * points; k++) {
        const double t = grid->t[k % points / grid->angular];
        const double r = kappa * sqrt(1 - t * t) / t;
        const double sine = sin(grid->theta[k % grid->angular]);
        const double cosine = cos(grid->theta[k % grid->angular]);
        assert_true(t >= EDGE);
        double complex z[3];
        source(z, space, k / points, r * sine, r * cosine);
        const double complex spherical[3] = {z[0] * sine + z[2] * cosine,
                                             z[0] * cosine - z[2] * sine,
                                             space->symmetry.wavenumber ? z[1] / I : z[1]};
        for (int plane = 0; plane < 3 * space->parts; plane++) {
            values[(k / points * 3 * space->parts + plane) * points + k % points] =
                plane < 3 ? creal(spherical[plane]) : cimag(spherical[plane - 3]);
        }
    }
    return 0;
}

static void expect_equations(const SpectralField *fields, const SpectralField *profile,
                             const FarField *far_field, const SpectralField *mode) {
    static const long double points[][3] = {{0.5, 0, 0.4}, {3, 0, 1}, {9, 0, -5}};
    const double complex lambda = mode ? spectral_field_scalar(mode, 0) : 0;
    Field base = stored_form(profile, far_field);
    Field function = mode ? stored_form(mode, NULL) : (Field){.kappa = 1};
    Field response = stored_form(fields, NULL);
    for (size_t k = 0; k < RANK * sizeof points / sizeof *points; k++) {
        const long double *x = points[k / RANK];
        Number image[3];
        Number phi[3];
        Number v[3];
        double complex z[3];
        response.index = k % RANK;
        field_equation(image, &response, &base, x);
        field_cartesian(phi, &response, x);
        field_cartesian(v, &function, x);
        source(z, spectral_field_space(fields), response.index, (double)x[0], (double)x[2]);
        for (int a = 0; a < 3; a++) {
            expect_near(image[a] - lambda * phi[a] -
                            spectral_field_scalar(fields, response.index) * v[a],
                        z[a], TOLERANCE);
        }
    }
    blocks_destroy(&base.blocks);
    blocks_destroy(&function.blocks);
    blocks_destroy(&response.blocks);
}

/* The norm of w -> sum_j <w, z_j> x_j, from the larger eigenvalue of a product of order two. */
static double norm_from(const double complex *sources, const double complex *gram) {
    const double trace =
        creal(sources[0] * gram[0] + 2 * sources[1] * gram[2] + sources[3] * gram[3]);
    const double determinant = creal((sources[0] * sources[3] - sources[1] * sources[2]) *
                                     (gram[0] * gram[3] - gram[1] * gram[2]));
    return sqrt(trace / 2 + sqrt(trace * trace / 4 - determinant));
}

/* A negative wavenumber stands for no mode. Returns the squared norm of the first source. */
static double check_responses(const FarField *far_field, int wavenumber) {
    SpectralField *profile = profile_for(far_field, SMALL_KAPPA, SOLVE_ROUGH_RESIDUAL);
    SpectralField *mode = wavenumber < 0 ? NULL : odd_mode_of(profile, wavenumber);
    refine(profile, NULL, 1e-4);
    SpectralSpace space = *spectral_field_space(mode ? mode : profile);
    const SolveSources sources = {
        RANK, space.parts, sample, &space, EDGE, TOLERANCE, .profile_residual = 1e-4};
    SolveResponses responses;
    assert_done(solve_responses(&responses, profile, mode, &sources));
    const SpectralField *fields = responses.fields;
    double complex *const *gram = responses.gram;
    assert_true(responses.defect > 0 && responses.defect <= TOLERANCE);
    expect_equations(fields, profile, far_field, mode);
    for (size_t j = 0; j < RANK; j++) {
        expect_near(field_product(fields, 0, fields, j, SPECTRAL_VELOCITY) / gram[SOLVE_FIELDS][j],
                    1, 1e-4);
        expect_near(field_product(fields, 0, fields, j, SPECTRAL_VORTICITY) /
                        gram[SOLVE_GRADIENTS][j],
                    1, 1e-4);
        if (mode) {
            expect_near(field_product(fields, j, mode, 0, SPECTRAL_VELOCITY), 0, 1e-4);
        }
    }
    expect_near(norm_from(gram[SOLVE_SOURCES], gram[SOLVE_FIELDS]) / responses.norm, 1, 1e-9);
    expect_near(norm_from(gram[SOLVE_SOURCES], gram[SOLVE_GRADIENTS]) / responses.gradient_norm, 1,
                1e-9);
    expect_near(norm_from(gram[SOLVE_SOURCES], gram[SOLVE_RESIDUALS]) / responses.defect, 1, 1e-9);
    double complex shifts[RANK * RANK];
    for (int k = 0; k < RANK * RANK; k++) {
        shifts[k] =
            spectral_field_scalar(fields, k / RANK) * conj(spectral_field_scalar(fields, k % RANK));
    }
    expect_near(norm_from(gram[SOLVE_SOURCES], shifts), responses.shift_norm, 1e-7);
    const double square = creal(gram[SOLVE_SOURCES][0]);
    assert_done(solve_responses_destroy(&responses));
    discard(profile, mode);
    return square;
}

static void responses_of_a_profile_solve_their_equation(void **state) {
    (void)state;
    /* The integral of (rho^2 / 8 + z^2) exp(-r^2 / 4) / 100. */
    expect_near(check_responses(&SWIRLING, -1), 2.5 * pow(4 * M_PI, 1.5) / 100, 1e-10);
}

static void complex_responses_solve_the_bordered_equation(void **state) {
    (void)state;
    check_responses(&SWIRLING, 1);
}

static void responses_of_no_parity_solve_the_bordered_equation(void **state) {
    (void)state;
    check_responses(&UNEVEN, 0);
}

static PetscErrorCode refuse(void *context, double kappa, const SpectralGrid *grid,
                             double *values) {
    (void)kappa, (void)grid;
    values[0] = NAN;
    PetscCheck(context, PETSC_COMM_SELF, PETSC_ERR_LIB, "no sources today");
    return 0;
}

static void expect_failure(const SpectralField *profile, SolveSources sources, const char *cause) {
    SolveResponses responses;
    assert_raises(solve_responses(&responses, profile, NULL, &sources), cause);
    assert_done(solve_responses_destroy(&responses));
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    SpectralField *profile = profile_for(&(FarField){.coefficient = {0, 0, -1}}, 0, 1);
    expect_failure(profile, (SolveSources){.rank = 0, .tolerance = 1}, "rank");
    expect_failure(profile, (SolveSources){.rank = 1}, "tolerance");
    expect_failure(profile, (SolveSources){1, 2, refuse, NULL, EDGE, 1, .profile_residual = 1},
                   "complex mode");
    expect_failure(profile, (SolveSources){1, 1, refuse, NULL, EDGE, 1, .profile_residual = 1},
                   "no sources");
    expect_failure(profile, (SolveSources){1, 1, refuse, profile, EDGE, 1, .profile_residual = 1},
                   "broke down");
    expect_failure(profile, (SolveSources){1, 1, refuse, NULL, EDGE, 1, 1, 1e8},
                   "budget is 0.1 GB");
    discard(profile, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(responses_of_a_profile_solve_their_equation),
        cmocka_unit_test(complex_responses_solve_the_bordered_equation),
        cmocka_unit_test(responses_of_no_parity_solve_the_bordered_equation),
        cmocka_unit_test(bad_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, solve_test_start, solve_test_stop);
}
