/* Peaks and dips that lie between the points of a grid. */
#include "tests/verifier/support.h"
#include "verifier/field/supremum.h"

/* Chebyshev coefficients of (1 - (x - centre)^2 / 4)^power, whose one peak on [-1, 1] is 1. */
static Matrix peak(double centre, long power) {
    long count = 2 * power + 1;
    OWNED Matrix values = matrix_create(1, count, EXTENDED);
    for (long i = 0; i < count; i++) {
        Interval offset = interval_shift(-centre, interval_cos_pi(2 * i + 1, 2 * count));
        Interval base = interval_complement(interval_scale(0.25, interval_square(offset)));
        matrix_set(values, 0, i, interval_power(base, power));
    }
    OWNED Matrix interpolation = table_interpolation(count);
    OWNED Matrix coefficients = matrix_mul(values, interpolation);
    return matrix_copy(coefficients, PLAIN);
}

/* A bump of height 1 at a random point. A power of 0 makes it constant in that variable. */
static Series bump(long radial_power, long angular_power) {
    OWNED Matrix radial = peak(uniform(-1.0, 1.0), radial_power);
    OWNED Matrix angular = peak(uniform(-1.0, 1.0), angular_power);
    OWNED Matrix column = matrix_transpose(angular);
    return (Series){.coefficients = matrix_mul(column, radial)};
}

static SeriesList plain(const Series *series, long count) {
    return (SeriesList){series, count, count, 0.0, 1.0};
}

static void test_peak_between_grid_points(void **state) {
    (void)state;
    long missed = 0;
    for (long n = 0; n < repetitions(30); n++) {
        Series parts[2] = {bump(1 + integer_below(40), 1 + integer_below(40))};
        series_add(&parts[1], interval_exact(-0.75), parts[0]);
        long oversampling = 2 + integer_below(6);
        Interval found = supremum_norm(plain(parts, 2), oversampling);
        assert_true(interval_lower(found) <= 1.25 && interval_upper(found) >= 1.25);
        assert_true(width(found) < 1.25 * 4.1 / (double)(oversampling * oversampling));
        missed += interval_lower(found) < 1.25 - 1e-6;
        series_destroy_all(parts, 2);
    }
    assert_true(missed > 10);
}

/* A packet of high frequencies, centred midway between grid points in both variables. */
static void test_sharpest_peak(void **state) {
    (void)state;
    enum { DEGREE = 40 };
    long beyond_one_variable = 0;
    for (long n = 0; n < repetitions(40); n++) {
        Matrix packets[2];
        Interval height = interval_exact(1.0);
        for (long axis = 0; axis < 2; axis++) {
            long cell = DEGREE / 2 + integer_below(DEGREE);
            Interval value = interval_exact(0.0);
            packets[axis] = matrix_create(DEGREE + 1, 1, PLAIN);
            for (long k = 0; k <= DEGREE; k++) {
                Interval wave = interval_cos_pi(k * (2 * cell + 1), 4 * (DEGREE + axis));
                Interval coefficient = interval_scale(pow((double)k, 2.5), wave);
                matrix_set(packets[axis], k, 0, coefficient);
                value = interval_add(value, interval_mul(coefficient, wave));
            }
            height = interval_mul(height, value);
        }
        OWNED_SERIES series = {.coefficients = matrix_mul_transposed(packets[1], packets[0])};
        matrix_destroy_all(packets, 2);
        Interval found = supremum_norm(plain(&series, 1), 2);
        assert_true(interval_lower(found) < 0.75 * interval_lower(height));
        assert_true(interval_upper(found) >= interval_upper(height));
        beyond_one_variable += interval_lower(found) < M_SQRT1_2 * interval_lower(height);
    }
    assert_true(beyond_one_variable > 0);
}

static Interval least_value(Matrix *values, long count, int order) {
    (void)order;
    return matrix_minimum(values[count - 1]);
}

static void test_grid_has_all_four_corners(void **state) {
    (void)state;
    for (int n = 0; n < 12; n++) {
        OWNED_SERIES series = {.coefficients = matrix_create(2, 2, PLAIN)};
        series.coefficients.high[1] = n % 2 == 0 ? 1.0 : -1.0;     /* cos alpha */
        series.coefficients.high[2] = n / 2 % 2 == 0 ? 1.0 : -1.0; /* cos 2 theta */
        Degree steps = {63 + n / 4, 5};
        assert_near(supremum_sweep(plain(&series, 1), steps, least_value, 0), -2.0, 1e-14);
    }
}

/* floor I - dip w w^T, for a unit vector w along an axis or between the first two. The off-diagonal
 * entry is a cosine series here, which the routine under test does not mind. */
static void dented(Series entries[ENTRY_COUNT], double floor, Series dip, int direction) {
    OWNED_SERIES one = {.coefficients = matrix_scalar(interval_exact(1.0), PLAIN)};
    for (int entry = 0; entry < ENTRY_COUNT; entry++) {
        entries[entry] = (Series){0};
        series_add(&entries[entry], interval_exact(entry < 3 ? floor : 0.0), one);
        if (entry == direction) {
            series_add(&entries[entry], interval_exact(-1.0), dip);
        }
    }
}

static void test_matrix_negative_on_a_tiny_patch(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(18); n++) {
        OWNED_SERIES dip = bump(n % 3 == 0 ? 0 : 30, n % 3 == 1 ? 0 : 30);
        int direction = (int)(n / 3 % ENTRY_COUNT);
        int order = direction == ENTRY_PHI_PHI || direction > ENTRY_R_THETA ? 3 : 2 + (int)(n % 2);
        Series entries[ENTRY_COUNT];
        dented(entries, 1.0 - 1e-9, dip, direction);
        Interval coarse = supremum_least_eigenvalue(plain(entries, ENTRY_COUNT), order, -1.0, 0.1);
        assert_true(interval_lower(coarse) <= -1e-9 && interval_upper(coarse) >= -1e-9);
        assert_true(width(coarse) <= 0.1);
        series_destroy_all(entries, ENTRY_COUNT);
        dented(entries, 1.0 - 1e-3, dip, direction);
        assert_true(interval_sign(supremum_least_eigenvalue(plain(entries, ENTRY_COUNT), order, 0.0,
                                                            0.1)) < 0);
        series_destroy_all(entries, ENTRY_COUNT);
        dented(entries, 1.0 + 1e-3, dip, direction);
        assert_true(interval_sign(supremum_least_eigenvalue(plain(entries, ENTRY_COUNT), order, 0.0,
                                                            0.1)) > 0);
        series_destroy_all(entries, ENTRY_COUNT);
    }
}

/* The least eigenvalue is exactly the threshold, so no grid decides, and the refinement must end.
 */
static void test_semidefinite_is_undecided(void **state) {
    (void)state;
    OWNED_SERIES dip = bump(0, 0);
    Series entries[ENTRY_COUNT];
    dented(entries, 1.0, dip, ENTRY_R_R);
    assert_int_equal(
        interval_sign(supremum_least_eigenvalue(plain(entries, ENTRY_COUNT), 3, 0.0, 0.1)), 0);
    series_destroy_all(entries, ENTRY_COUNT);
}

/* Integer matrices with eigenvalues 9 x: the rows of `turn` are orthogonal and of length 3. */
static void test_least_eigenvalue_of_a_tile(void **state) {
    (void)state;
    static const double turn[3][3] = {{1, 2, 2}, {2, 1, -2}, {2, -2, 1}};
    static const int places[ENTRY_COUNT][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};
    for (long n = 0; n < repetitions(100); n++) {
        Matrix values[ENTRY_COUNT];
        for (int e = 0; e < ENTRY_COUNT; e++) {
            values[e] = matrix_create(5, 4, PLAIN);
        }
        double least = INFINITY;
        for (int at = 0; at < 20 * 3; at++) {
            double x = (double)(integer_below(n % 2 == 0 ? 400 : 2) - 1) / 64.0;
            least = fmin(least, 9.0 * x);
            for (int e = 0; e < ENTRY_COUNT; e++) {
                values[e].high[at / 3] +=
                    x * turn[at % 3][places[e][0]] * turn[at % 3][places[e][1]];
            }
        }
        Interval found = definite_least_eigenvalue(values, 3);
        assert_true(interval_lower(found) <= least && least <= interval_upper(found));
        assert_true(width(found) < 1e-3);
        values[n % 3].radius[7] = 1000.0; /* the proposal looks at centres only */
        assert_true(interval_lower(definite_least_eigenvalue(values, 3)) < -900.0);
        values[n % 3].radius[7] = 0.0;
        values[n % ENTRY_COUNT].high[7] = NAN;
        assert_true(interval_lower(definite_least_eigenvalue(values, 3)) == -INFINITY);
        matrix_destroy_all(values, ENTRY_COUNT);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_peak_between_grid_points),
                                       cmocka_unit_test(test_sharpest_peak),
                                       cmocka_unit_test(test_grid_has_all_four_corners),
                                       cmocka_unit_test(test_matrix_negative_on_a_tiny_patch),
                                       cmocka_unit_test(test_semidefinite_is_undecided),
                                       cmocka_unit_test(test_least_eigenvalue_of_a_tile)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
