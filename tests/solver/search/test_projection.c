/* The projection on the far fields that gamma admits. */
#include "solver/far_field/far_field.h"
#include "solver/search/projection.h"
#include "tests/solver/fem/support.h"

enum { DEGREES = 6 };

static const double GAMMA = 600;

static double random_number(void) {
    static unsigned short seed[3] = {1, 2, 3};
    return 2 * erand48(seed) - 1;
}

static FarField random_far_field(double size) {
    FarField far_field = {0};
    for (int degree = 1; degree <= DEGREES; degree++) {
        far_field.coefficient[degree] = size * random_number() / pow(degree, 3);
    }
    return far_field;
}

static void make_metric(double metric[DEGREES * DEGREES]) {
    for (int row = 0; row < DEGREES; row++) {
        for (int column = 0; column < DEGREES; column++) {
            metric[row * DEGREES + column] =
                1e4 * pow((row + 1.0) * (column + 1.0), 2) * pow(0.6, abs(row - column));
        }
    }
}

static double distance(const double *metric, const FarField *first, const FarField *second) {
    FarField difference;
    double sum = 0;
    far_field_combine(&difference, 1, first, -1, second);
    for (int row = 0; row < DEGREES; row++) {
        for (int column = 0; column < DEGREES; column++) {
            sum += difference.coefficient[row + 1] * metric[row * DEGREES + column] *
                   difference.coefficient[column + 1];
        }
    }
    return sqrt(sum);
}

static void test_an_admitted_far_field_stays(void **state) {
    const FarField inside = random_far_field(20);
    FarField projected = inside;
    double metric[DEGREES * DEGREES];
    (void)state;
    make_metric(metric);
    assert_true(projection_gamma(&inside, SEARCH_EIGENVALUE) < GAMMA);
    assert_succeeds(projection_apply(&projected, DEGREES, metric, GAMMA, SEARCH_EIGENVALUE));
    assert_memory_equal(&projected, &inside, sizeof inside);
}

/* The rigid swirl A_phi = s sin(theta) has strain s. */
static void test_one_degree_in_closed_form(void **state) {
    const double metric = 7;
    FarField far_field = {.coefficient = {0, -500}};
    (void)state;
    assert_succeeds(projection_apply(&far_field, 1, &metric, GAMMA, SEARCH_EIGENVALUE));
    assert_near(far_field.coefficient[1], -GAMMA / GAMMA_PER_STRAIN, 1e-6);
}

static void check_neighbours(SearchObjective objective) {
    double metric[DEGREES * DEGREES];
    make_metric(metric);
    for (int trial = 0; trial < 8; trial++) {
        const FarField outside = random_far_field(objective == SEARCH_SPEED ? 3000 : 600);
        FarField projected = outside;
        assert_succeeds(projection_apply(&projected, DEGREES, metric, GAMMA, objective));
        assert_near(projection_gamma(&projected, objective), GAMMA * (1 - 1e-6), GAMMA * 1.01e-6);
        const double least = distance(metric, &outside, &projected);
        for (int index = 0; index < 40; index++) {
            FarField neighbour = random_far_field(5);
            far_field_combine(&neighbour, 1, &neighbour, 1, &projected);
            far_field_combine(&neighbour, GAMMA / projection_gamma(&neighbour, objective),
                              &neighbour, 0, &neighbour);
            assert_true(distance(metric, &outside, &neighbour) > least * (1 - 1e-4));
        }
    }
}

static void test_no_admitted_neighbour_is_nearer(void **state) {
    (void)state;
    check_neighbours(SEARCH_EIGENVALUE);
    check_neighbours(SEARCH_SPEED);
}

static void test_an_indefinite_metric_is_refused(void **state) {
    const double metric[] = {1, 2, 2, 1};
    (void)state;
    assert_fails_with(projection_apply(&(FarField){.coefficient = {0, 1, 1}}, 2, metric, GAMMA,
                                       SEARCH_EIGENVALUE),
                      "degenerate");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_an_admitted_far_field_stays),
        cmocka_unit_test(test_one_degree_in_closed_form),
        cmocka_unit_test(test_no_admitted_neighbour_is_nearer),
        cmocka_unit_test(test_an_indefinite_metric_is_refused),
    };
    return cmocka_run_group_tests(tests, support_start, support_stop);
}
