#include "tests/solver/witness/support.h"

#include "solver/witness/coupling.h"
#include "solver/witness/directions.h"
#include "solver/witness/roots.h"
#include "solver/witness/sources.h"

typedef struct {
    Draft certificate;
    Array modes;
    Ball ball;
} Case;

/* A ball whose Q is the identity plus a random series of size `noise`. */
static void create_case(Case *test, Parity parity, double edge, double cutoff, double noise) {
    *test = (Case){.certificate = {.kappa = 18, .swirl = true, .edge = edge}};
    Array *majorant = &test->certificate.majorant;
    assert_success(table_create(majorant, ENTRY_COUNT, 9, 14, &error));
    for (size_t index = 0; index < table_size(majorant); index++) {
        majorant->values[index] = noise * random_number();
    }
    for (Entry entry = ENTRY_R_R; entry <= ENTRY_PHI_PHI; entry++) {
        *table_row(majorant, entry, 0) += 1;
    }
    assert_success(roots_list(&test->modes, &cutoff, parity, true, cutoff, &error));
    assert_success(ball_create(&test->ball, &test->modes, parity, 18, edge, &error));
}

static void destroy_case(Case *test) {
    ball_destroy(&test->ball);
    array_destroy(&test->modes);
    draft_destroy(&test->certificate);
}

/* Modes of one degree are orthogonal only if their roots and their fields are both right. */
static void modes_are_orthonormal(void **state) {
    (void)state;
    const double edges[] = {0.5, 0.5, 0.05, 0.89};
    const double cutoffs[] = {110, 110, 40, 8};
    for (size_t trial = 0; trial < 4; trial++) {
        Case test;
        Array matrix = {0};
        create_case(&test, (Parity)(trial % 2), edges[trial], cutoffs[trial], 0);
        assert_success(coupling_assemble(&matrix, &test.ball, &test.certificate, &error));
        for (size_t index = 0; index < table_size(&matrix); index++) {
            assert_near(matrix.values[index], index % (matrix.rows + 1) == 0 ? 1 : 0, 1e-10);
        }
        array_destroy(&matrix);
        destroy_case(&test);
    }
}

/* The three components of one mode at one point. */
static void evaluate_mode(double values[3], const Ball *ball, size_t mode, double t, double theta) {
    Array direction = {0};
    assert_success(table_create(&direction, 1, 1, ball->count, &error));
    direction.values[mode] = 1;
    assert_success(sources_evaluate_directions(values, ball, &direction,
                                               &(SpectralGrid){1, 1, &t, &theta}, &error));
    array_destroy(&direction);
}

static void modes_have_their_sign_and_the_physical_measure(void **state) {
    (void)state;
    Case test;
    double values[3];
    create_case(&test, PARITY_ODD, 0.6, 10, 0);
    double height = 1 / sqrt(4 * M_PI / 3 * pow(24, 3));
    evaluate_mode(values, &test.ball, 0, 0.7, 0.4);
    assert_near(values[0], height * cos(0.4), 1e-14);
    assert_near(values[1], -height * sin(0.4), 1e-14);
    assert_near(values[2], 0, 0);

    /* j_2(k rho) is positive for the first root, and the derivative of P_2 is negative. */
    evaluate_mode(values, &test.ball, ball_run(&test.ball, 0), 0.7, 0.4);
    assert_true(values[0] == 0 && values[1] == 0 && values[2] < 0);
    destroy_case(&test);
}

static double inner_product(const Grid *grid, const double *left, const double *right) {
    double sum = 0;
    for (size_t row = 0; row < 3 * grid->points.radial; row++) {
        double weight = table_row(&grid->radial, 0, 1)[row % grid->points.radial];
        for (size_t j = 0; j < grid->points.angular; j++) {
            sum += weight * table_row(&grid->angular, 0, 1)[j] * *left++ * *right++;
        }
    }
    return sum;
}

static void check_gram_matrix(Case *test, const Array *directions) {
    Grid grid;
    Array fields = {0};
    Sources sources = {&test->ball, directions, &test->certificate};
    assert_success(grid_create_gauss(&grid, 18, test->certificate.edge, 150, 60, &error));
    assert_success(table_create(&fields, 2, directions->rows, 3 * 150 * 60, &error));
    assert_success(
        sources_evaluate_directions(fields.values, &test->ball, directions, &grid.points, &error));
    assert_success(sources_sample(&sources, 18, &grid.points, table_row(&fields, 1, 0), &error));
    for (size_t i = 0; i < directions->rows; i++) {
        for (size_t j = 0; j < directions->rows; j++) {
            assert_near(inner_product(&grid, table_row(&fields, 0, i), table_row(&fields, 1, j)),
                        i == j ? 1 - DIRECTIONS_SHORTFALL : 0, 1e-10);
        }
    }
    array_destroy(&fields);
    grid_destroy(&grid);
}

static void sources_are_dual_to_the_directions_on_a_finer_grid(void **state) {
    (void)state;
    for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
        Case test;
        Array directions = {0};
        double remainder = 0;
        create_case(&test, parity, 0.5, 30, 0.03);
        assert_success(directions_find(&directions, &remainder, &test.ball, &test.certificate, 0.01,
                                       5, 128, &error));
        assert_true(directions.rows > 10 && remainder <= 5 && remainder > 4);
        check_gram_matrix(&test, &directions);
        array_destroy(&directions);
        destroy_case(&test);
    }
}

/* For Q = I the eigenvalues are 1 / (eta2 + (k / R0)^2), and the second odd root is known. */
static void the_remainder_is_the_next_eigenvalue(void **state) {
    (void)state;
    Case test;
    Array directions = {0};
    double remainder = 0;
    create_case(&test, PARITY_ODD, 0.6, 10, 0);
    assert_success(directions_find(&directions, &remainder, &test.ball, &test.certificate, 0.01,
                                   0.5, 1, &error));
    assert_int_equal(directions.rows, 1);
    assert_near(remainder, 1 / (0.01 + pow(3.342093657366 / 24, 2)), 1e-9);
    array_destroy(&directions);
    destroy_case(&test);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(modes_are_orthonormal),
        cmocka_unit_test(modes_have_their_sign_and_the_physical_measure),
        cmocka_unit_test(sources_are_dual_to_the_directions_on_a_finer_grid),
        cmocka_unit_test(the_remainder_is_the_next_eigenvalue)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
