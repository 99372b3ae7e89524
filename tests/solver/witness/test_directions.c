#include "tests/solver/witness/support.h"

#include "solver/witness/directions.h"
#include "solver/witness/roots.h"

#include <slepcsys.h>

typedef struct {
    StoredMajorant majorant;
    StoredDeflation deflation;
    Ball ball;
    size_t parts;
} Case;

/* A ball whose Q is the identity plus a random series of size `noise`. */
static void create_case(Case *test, int m, Parity parity, double edge, double cutoff,
                        double noise) {
    *test = (Case){.majorant = {.swirl = true, .edge = edge}, .parts = m && noise ? 2 : 1};
    Array *entries = &test->majorant.entries;
    assert_done(table_create(entries, ENTRY_COUNT, 9, 14));
    for (size_t index = 0; index < array_size(entries); index++) {
        entries->values[index] = noise * random_number();
    }
    for (Entry entry = ENTRY_R_R; entry <= ENTRY_PHI_PHI; entry++) {
        *table_row(entries, entry, 0) += 1;
    }
    assert_done(roots_list(&test->deflation, (Symmetry){m, .swirl = true}, parity, cutoff));
    assert_done(ball_create(&test->ball, &test->deflation.modes, m, parity, 18, edge));
}

static void destroy_case(Case *test) {
    ball_destroy(&test->ball);
    array_destroy(&test->majorant.entries);
    array_destroy(&test->deflation.modes);
    array_destroy(&test->deflation.directions[REAL_PART]);
    array_destroy(&test->deflation.directions[IMAGINARY_PART]);
}

static void check_orthonormal(Ball *ball) {
    SpectralQuadrature *quadrature = NULL;
    assert_done(ball_create_quadrature(&quadrature, ball, 1, 1));
    const SpectralGrid *grid = spectral_quadrature_grid(quadrature);
    Array field;
    Array weights;
    assert_done(ball_tabulate(ball, grid));
    assert_done(table_create(&field, 3, grid->radial, grid->angular));
    assert_done(table_create(&weights, 1, 1, ball->count));
    for (size_t mode = 0; mode < ball->count; mode++) {
        memset(weights.values, 0, ball->count * sizeof *weights.values);
        weights.values[mode] = 1;
        assert_done(ball_combine(field.values, ball, weights.values));
        assert_done(ball_project(weights.values, ball, grid, field.values));
        for (size_t other = 0; other < ball->count; other++) {
            assert_near(weights.values[other], other == mode, 1e-10);
        }
    }
    array_destroy(&field);
    array_destroy(&weights);
    assert_done(spectral_quadrature_destroy(&quadrature));
}

/* Modes of one degree are orthogonal only if their roots and their fields are both right. */
static void modes_are_orthonormal(void **state) {
    (void)state;
    const int wavenumbers[] = {0, 0, 0, 0, 1, 1, 4, 64, 129};
    const double edges[] = {0.5, 0.5, 0.05, 0.89, 0.5, 0.5, 0.5, 0.5, 0.5};
    const double cutoffs[] = {110, 110, 40, 8, 30, 30, 30, 90, 150};
    for (size_t trial = 0; trial < 9; trial++) {
        Case test;
        create_case(&test, wavenumbers[trial], (Parity)(trial % 2), edges[trial], cutoffs[trial],
                    0);
        check_orthonormal(&test.ball);
        destroy_case(&test);
    }
}

/* The three components of one mode at t = 0.7 and theta = 0.4. */
static void evaluate_mode(double values[3], Ball *ball, size_t mode) {
    double weights[64] = {0};
    weights[mode] = 1;
    assert_done(
        ball_tabulate(ball, &(SpectralGrid){1, 1, &(double){0.7}, &(double){0.4}, NULL, NULL}));
    assert_done(ball_combine(values, ball, weights));
}

static void modes_have_their_sign_and_the_physical_measure(void **state) {
    (void)state;
    Case test;
    double values[3];
    create_case(&test, 0, PARITY_ODD, 0.6, 10, 0);
    const double height = 1 / sqrt(4 * M_PI / 3 * pow(24, 3));
    evaluate_mode(values, &test.ball, 0);
    assert_near(values[0], height * cos(0.4), 1e-14);
    assert_near(values[1], -height * sin(0.4), 1e-14);
    assert_near(values[2], 0, 0);

    /* j_2(k rho) is positive for the first root, and the derivative of P_2 is negative. */
    size_t mode = 0;
    while (ball_degree(&test.ball, mode) < 2) {
        mode++;
    }
    evaluate_mode(values, &test.ball, mode);
    assert_true(values[0] == 0 && values[1] == 0 && values[2] < 0);
    destroy_case(&test);

    /* e_x + i e_y = (sin theta, cos theta, i) exp(i phi). */
    create_case(&test, 1, PARITY_EVEN, 0.6, 10, 0);
    evaluate_mode(values, &test.ball, 0);
    assert_near(values[0], height * M_SQRT1_2 * sin(0.4), 1e-14);
    assert_near(values[1], height * M_SQRT1_2 * cos(0.4), 1e-14);
    assert_near(values[2], height * M_SQRT1_2, 1e-14);
    destroy_case(&test);
}

/* The physical component c of field j, in tables laid out as on a SpectralGrid. */
static double complex physical(const Array *fields, size_t parts, int m, size_t j, size_t c,
                               size_t point) {
    const double *real = table_row(fields, j * parts, c) + point;
    return (m > 0 && c == 2 ? I : 1) * (*real + (parts == 2 ? I * real[3 * fields->columns] : 0));
}

/* On the whole sphere, z_j is Q psi_j in physical components, and is dual to psi_j. */
static void check_sources(Case *test, int m) {
    const Array *directions = test->deflation.directions;
    const size_t parts = test->parts;
    const size_t rank = directions->rows;
    SpectralQuadrature *quadrature = NULL;
    assert_done(spectral_quadrature_create(&quadrature, 18, test->majorant.edge, 100, 30, true));
    const SpectralGrid *grid = spectral_quadrature_grid(quadrature);
    const size_t points = grid->radial * grid->angular;
    Array psi;
    Array z;
    assert_done(table_create(&psi, rank * parts, 3, points));
    assert_done(table_create(&z, rank * parts, 3, points));
    assert_done(
        directions_sample_sources(z.values, directions, &test->ball, &test->majorant, grid));
    for (size_t table = 0; table < psi.count; table++) {
        assert_done(ball_combine(table_row(&psi, table, 0), &test->ball,
                                 table_row(&directions[table % parts], 0, table / parts)));
    }
    for (size_t j = 0; j < rank; j++) {
        const size_t point = (j + 1) * 313 % points;
        const Symmetric q = sum_series(&test->majorant, grid->t[point / grid->angular],
                                       grid->theta[point % grid->angular]);
        for (size_t row = 0; row < 3; row++) {
            double complex difference = physical(&z, parts, m, j, row, point);
            for (size_t c = 0; c < 3; c++) {
                difference -=
                    q.entry[symmetric_entry(row, c)] * physical(&psi, parts, m, j, c, point);
            }
            assert_near(cabs(difference), 0, 1e-14);
        }
    }
    for (size_t pair = 0; pair < rank * rank; pair++) {
        double complex sum = pair % (rank + 1) == 0 ? DIRECTIONS_SHORTFALL - 1 : 0;
        for (size_t index = 0; index < 3 * points; index++) {
            const size_t point = index / 3;
            sum += grid->radial_weight[point / grid->angular] *
                   grid->angular_weight[point % grid->angular] *
                   physical(&z, parts, m, pair / rank, index % 3, point) *
                   conj(physical(&psi, parts, m, pair % rank, index % 3, point));
        }
        assert_near(cabs(sum), 0, 1e-10);
    }
    array_destroy(&psi);
    array_destroy(&z);
    assert_done(spectral_quadrature_destroy(&quadrature));
}

static void sources_are_dual_to_the_directions_on_a_finer_grid(void **state) {
    (void)state;
    for (int trial = 0; trial < 6; trial++) {
        Case test;
        double remainder = 0;
        create_case(&test, trial / 2, (Parity)(trial % 2), 0.5, 30, 0.03);
        assert_done(directions_find(test.deflation.directions, &remainder, &test.ball,
                                    &test.majorant, test.parts, 0.01,
                                    (DirectionsAim){.threshold = 5}));
        assert_true(test.deflation.directions->rows > 10 && remainder <= 5 && remainder > 4);
        check_sources(&test, trial / 2);
        destroy_case(&test);
    }
}

/* For Q = I the eigenvalues are 1 / (eta2 + (k / R0)^2), and the second odd root is known. */
static void the_remainder_is_the_next_eigenvalue(void **state) {
    (void)state;
    Case test;
    double remainder = 0;
    create_case(&test, 0, PARITY_ODD, 0.6, 10, 0);
    assert_done(directions_find(test.deflation.directions, &remainder, &test.ball, &test.majorant,
                                test.parts, 0.01, (DirectionsAim){.threshold = 200}));
    assert_int_equal(test.deflation.directions->rows, 1);
    assert_near(remainder, 1 / (0.01 + pow(3.342093657366 / 24, 2)), 1e-9);
    destroy_case(&test);
}

/* Only the first eigenvalue, 1 / eta2 = 100, lies between the two thresholds. */
static void only_the_excess_is_deflated(void **state) {
    (void)state;
    Case test;
    double remainder = 0;
    Array *directions = test.deflation.directions;
    create_case(&test, 0, PARITY_ODD, 0.6, 10, 0);
    Array none[2] = {0};
    assert_done(directions_find(none, &remainder, &test.ball, &test.majorant, test.parts, 0.01,
                                (DirectionsAim){200, true}));
    assert_null(none->values);
    assert_near(remainder, 100, 1e-8);
    assert_done(directions_find(directions, &remainder, &test.ball, &test.majorant, test.parts,
                                0.01, (DirectionsAim){64, true}));
    assert_int_equal(directions->rows, 1);
    assert_near(fabs(directions->values[0]), 0.6, 1e-9);
    assert_near(remainder, 64, 0);
    destroy_case(&test);
}

/* A complex eigenvector is a double one of the real form, and must count once. Without its entries
 * r-phi and theta-phi, Q gives the same form to real and to complex coefficients. */
static void complex_directions_are_counted_once(void **state) {
    (void)state;
    size_t ranks[2];
    double remainders[2];
    for (size_t parts = 1; parts <= 2; parts++) {
        Case test;
        create_case(&test, 1, PARITY_EVEN, 0.5, 30, 0);
        assert_done(directions_find(test.deflation.directions, &remainders[parts - 1], &test.ball,
                                    &test.majorant, parts, 0.01, (DirectionsAim){.threshold = 3}));
        ranks[parts - 1] = test.deflation.directions->rows;
        size_t expected = 0;
        for (size_t mode = 0; mode < test.ball.count; mode++) {
            const double root = table_row(test.ball.modes, 0, mode)[1];
            expected += 1 / (0.01 + pow(root / test.ball.radius, 2)) > 3;
        }
        assert_int_equal(ranks[parts - 1], expected);
        destroy_case(&test);
    }
    assert_true(ranks[0] > 20);
    assert_near(remainders[1], remainders[0], 1e-9);
}

static int start(void **state) {
    return petsc_test_start(state) || SlepcInitializeNoArguments();
}

static int tear_down(void **state) {
    return SlepcFinalize() || petsc_test_stop(state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(modes_are_orthonormal),
        cmocka_unit_test(modes_have_their_sign_and_the_physical_measure),
        cmocka_unit_test(sources_are_dual_to_the_directions_on_a_finer_grid),
        cmocka_unit_test(complex_directions_are_counted_once),
        cmocka_unit_test(only_the_excess_is_deflated),
        cmocka_unit_test(the_remainder_is_the_next_eigenvalue)};
    return cmocka_run_group_tests(tests, start, tear_down);
}
