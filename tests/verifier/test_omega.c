/* Series with an odd power of s, as omega = sqrt((1 - t) / (1 + t)) times a polynomial, and the
 * least eigenvalue of F +- omega R: docs/proof.md, "Suprema". */
#include "common/progress.h"
#include "tests/verifier/support.h"
#include "verifier/field/supremum.h"

static double omega(double t) {
    return sqrt((1.0 - t) / (1.0 + t));
}

/* One row of a series, without its powers, at x = cos(alpha). */
static double row_at(Series series, long row, double x) {
    Matrix rows = series.coefficients;
    double sum = 0.0;
    for (long n = 0; n < rows.columns; n++) {
        sum += rows.high[row * rows.stride + n] * cos((double)n * acos(x));
    }
    return sum;
}

static void test_polynomial_of_a_series(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(60); n++) {
        int s_power = (int)(n % 4);
        int t_power = (int)integer_below(4);
        long columns = 1 + integer_below(9);
        OWNED_SERIES series = {.coefficients =
                                   matrix_create(2, columns, n % 8 < 4 ? PLAIN : EXTENDED),
                               .s_power = s_power,
                               .t_power = t_power,
                               .first = 1,
                               .sine = true};
        for (long at = 0; at < 2 * columns; at++) {
            series.coefficients.high[at] = uniform(-1.0, 1.0);
        }
        /* The same function as p / s, which is how a gradient comes. */
        OWNED_SERIES quotient = series_lower_powers(series, -(s_power % 2), t_power);
        OWNED_SERIES found = series_polynomial(n % 3 == 0 ? series : quotient);
        assert_true(found.s_power == 0 && found.t_power == 0 && found.first == 1 && found.sine);
        double t = uniform(0.0, 1.0);
        for (long row = 0; row < 2; row++) {
            double exact = pow(1.0 - t * t, 0.5 * s_power) * pow(t, t_power) *
                           row_at(series, row, 2.0 * t - 1.0);
            double factor = s_power % 2 == 1 ? omega(t) : 1.0;
            assert_true(fabs(factor * row_at(found, row, 2.0 * t - 1.0) - exact) < 1e-12);
        }
    }
}

/* s t^n has its peak at t^2 = n / (n + 1). */
static void test_supremum_of_an_odd_power(void **state) {
    (void)state;
    for (int n = 0; n < 30; n += 3) {
        OWNED_SERIES series = {
            .coefficients = matrix_scalar(interval_exact(1.0), PLAIN), .s_power = 1, .t_power = n};
        OWNED_SERIES polynomial = series_polynomial(series);
        Interval found = supremum_norm((SeriesList){&polynomial, 1, 0, 0.0, 1.0}, 10);
        double exact = sqrt(pow(n / (n + 1.0), n) / (n + 1.0));
        assert_true(interval_lower(found) <= exact && exact <= interval_upper(found));
        assert_true(width(found) < 0.03 * exact);
    }
}

/* height T_n(x) cos(2 k theta) */
static Series wave(double height, long n, long k) {
    Series series = {.coefficients = matrix_create(k + 1, n + 1, PLAIN)};
    series.coefficients.high[k * series.coefficients.stride + n] = height;
    return series;
}

static SeriesList both_blocks(const Series *entries, double low, double high) {
    return (SeriesList){entries, 2L * ENTRY_COUNT, ENTRY_COUNT, low, high};
}

/* F = (1 + x / 4) I, and R has one entry, of one sign, so only one hemisphere may show the dip. The
 * entries off the diagonal are cosine series here, which the routine under test does not mind. */
static void test_a_dip_on_either_hemisphere(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(24); n++) {
        int entry = (int)(n / 4 % ENTRY_COUNT);
        int order = entry == ENTRY_PHI_PHI || entry > ENTRY_R_THETA ? 3 : 2;
        double edge = uniform(0.05, 0.99);
        double low = n / 2 % 2 == 0 ? edge : 0.0;
        double high = n / 2 % 2 == 0 ? 1.0 : edge;
        Series entries[2 * ENTRY_COUNT] = {0};
        for (int i = 0; i < 3; i++) {
            entries[i] = wave(0.25, 1, 0);
            entries[i].coefficients.high[0] = 1.0;
        }
        double height = n % 2 == 0 ? 1.0 : -1.0;
        Series *odd = &entries[ENTRY_COUNT + entry];
        *odd = wave(height, 3 + 2 * integer_below(3), 0);
        odd->coefficients.high[0] = height;
        double least = INFINITY;
        for (int i = 0; i <= 4000; i++) {
            double x = cos(M_PI * i / 4000.0);
            double t = fmin(low + 0.5 * (high - low) * (1.0 + x), 1.0);
            least = fmin(least, 1.0 + 0.25 * x - omega(t) * fabs(row_at(*odd, 0, x)));
        }
        Interval found =
            supremum_least_eigenvalue(both_blocks(entries, low, high), order, -9.0, 0.02);
        assert_true(interval_lower(found) <= least && interval_upper(found) >= least - 1e-4);
        assert_true(width(found) <= 0.02);
        series_destroy_all(entries, 2L * ENTRY_COUNT);
    }
}

/* Bernstein's inequality is far from sharp, so the remainder is compared with its documented
 * formula. Each case makes one term the largest. With no accuracy asked, a side has 8 steps. */
static void test_every_term_of_the_curvature(void **state) {
    (void)state;
    static const struct {
        double low, high, even;
        long n, k;
    } cases[] = {{0.0, 0.9, 0.0, 0, 0},  {0.99, 1.0, 0.0, 4, 0}, {0.1, 1.0, 0.0, 12, 0},
                 {0.1, 1.0, 0.0, 0, 12}, {0.5, 1.0, 9.0, 4, 0},  {0.5, 1.0, 9.0, 0, 4}};
    for (size_t i = 0; i < 2 * sizeof cases / sizeof cases[0]; i++) {
        size_t at = i / 2;
        double n = (double)cases[at].n;
        double k = (double)cases[at].k;
        Entry entry = i % 2 == 0 ? ENTRY_THETA_THETA : ENTRY_THETA_PHI;
        Series entries[2 * ENTRY_COUNT] = {0};
        entries[entry] = wave(cases[at].even, cases[at].n, cases[at].k);
        entries[ENTRY_COUNT + entry] = wave(1.0, cases[at].n, cases[at].k);
        double size = cases[at].even + omega(cases[at].low);
        double radial = size * n * n + 2.0 * n + 4.0;
        double angular = size * 4.0 * k * k;
        double remainder = (i % 2 == 0 ? 1.0 : M_SQRT2) *
                           (pow(M_PI / 8.0, 2.0) * radial + pow(M_PI / 16.0, 2.0) * angular) / 8.0;
        Interval found = supremum_least_eigenvalue(
            both_blocks(entries, cases[at].low, cases[at].high), 3, -1e12, 1e9);
        /* Each supremum is sampled at its peak, and divided by cos^2(pi / 6). */
        assert_true(fabs(width(found) - remainder / 0.75) < 1e-3 * remainder);
        series_destroy_all(entries, 2L * ENTRY_COUNT);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_polynomial_of_a_series),
                                       cmocka_unit_test(test_supremum_of_an_odd_power),
                                       cmocka_unit_test(test_every_term_of_the_curvature),
                                       cmocka_unit_test(test_a_dip_on_either_hemisphere)};
    runtime_configure(1);
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
