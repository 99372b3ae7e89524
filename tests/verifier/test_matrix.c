/* Sums and products of both back ends and both precisions, against exact arithmetic. */
#include "tests/verifier/support.h"
#include "verifier/arith/kernels.h"

#include <cblas.h>
#include <fenv.h>
#include <omp.h>

/* Entries of about 2^exponent. With `spread`, the radii are comparable with the entries. */
static Matrix random_matrix(long rows, long columns, Precision precision, int exponent, bool spread,
                            double least) {
    Matrix matrix = matrix_create(rows, columns, precision);
    for (long at = 0; at < rows * columns; at++) {
        matrix.high[at] = ldexp(uniform(least, 1.0), exponent);
        matrix.radius[at] = spread ? ldexp(uniform(0.9, 1.0), exponent) : 0.0;
        if (precision == EXTENDED) {
            matrix.low[at] = matrix.high[at] * uniform(-0x1p-53, 0x1p-53);
        }
    }
    return matrix;
}

static void assert_product(Matrix product, Matrix a, Matrix b, long step) {
    ARB(x);
    ARB(y);
    ARB(sum);
    for (long at = 0; at < product.rows * product.columns; at += step) {
        for (int side = -1; side <= 1; side += 2) {
            arb_zero(sum);
            for (long k = 0; k < a.columns; k++) {
                entry_point(x, a, at / product.columns, k, side);
                entry_point(y, b, k, at % product.columns, side);
                arb_addmul(sum, x, y, ARF_PREC_EXACT);
            }
            assert_true(
                encloses(matrix_get(product, at / product.columns, at % product.columns), sum));
        }
    }
}

/* Ordinary sizes, then those at which products or squares underflow or overflow. */
static int random_exponent(void) {
    static const int exponents[] = {0, 0, 0, 0, 0, 40, -40, -310, -540, -1040, 380, 520, 1000};
    return exponents[integer_below(sizeof exponents / sizeof exponents[0])];
}

static void test_products(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(1200); n++) {
        Precision precision = n % 2 == 0 ? PLAIN : EXTENDED;
        matrix_set_backend(n % 8 < 6 ? BACKEND_FAST : BACKEND_MPFI);
        long inner = 1 + integer_below(n % 5 == 0 ? 600 : 6);
        double least = n % 3 == 0 ? -1.0 : 0.9;
        OWNED Matrix a = random_matrix(1 + integer_below(4), inner, precision, random_exponent(),
                                       integer_below(4) == 0, least);
        OWNED Matrix b = random_matrix(inner, 1 + integer_below(4), precision, random_exponent(),
                                       integer_below(4) == 0, least);
        OWNED Matrix turned = matrix_transpose(b);
        OWNED Matrix product = n % 7 < 4 ? matrix_mul(a, b) : matrix_mul_transposed(a, turned);
        assert_product(product, a, b, 1);
    }
    matrix_set_backend(BACKEND_FAST);
}

/* Short entries make the slices exact and the tail empty, so only the last sum rounds. */
static void test_extended_product_with_a_long_result(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(300); n++) {
        OWNED Matrix a = random_matrix(1, 3, EXTENDED, 0, false, -1.0);
        OWNED Matrix b = random_matrix(3, 1, EXTENDED, 0, false, -1.0);
        for (long k = 0; k < 3; k++) {
            a.high[k] = ldexp(round(ldexp(a.high[k], 49)), -49);
            b.high[k] = ldexp(round(ldexp(b.high[k], 24)), -24);
            a.low[k] = uniform(0.0, 0x1p-100);
            b.low[k] = 0.0;
        }
        OWNED Matrix product = matrix_mul(a, b);
        assert_product(product, a, b, 1);
    }
}

/* A row (1, 0, x, y) or (0, 1, x, y), with x and y wholly or nearly in one slice. */
static Matrix in_one_slice(long leading, int slice) {
    Matrix row = matrix_create(1, 4, EXTENDED);
    row.high[leading] = 1.0;
    for (long k = 2; k < 4; k++) {
        double x = uniform(-1.0, 1.0);
        row.high[k] = slice == 0   ? ldexp(round(ldexp(x, 23)), -23)
                      : slice == 1 ? ldexp(round(ldexp(x, 22)), -49)
                                   : ldexp(x, -52);
        row.low[k] = slice == 1 && leading == 1 ? uniform(0.0, 0x1p-70) : 0.0;
    }
    return row;
}

static void test_each_rounded_pair_of_slices(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(900); n++) {
        OWNED Matrix a = in_one_slice(0, (int)(n % 3));
        OWNED Matrix row = in_one_slice(1, 2 - (int)(n % 3));
        OWNED Matrix b = matrix_transpose(row);
        OWNED Matrix product = matrix_mul(a, b);
        assert_product(product, a, b, 1);
    }
}

static void test_norms_are_upper_bounds(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(50); n++) {
        OWNED Matrix row = random_matrix(1, 50, PLAIN, 0, false, -1.0);
        Interval sum = interval_exact(0.0);
        for (long k = 0; k < row.columns; k++) {
            sum = interval_add(sum, interval_square(matrix_get(row, 0, k)));
        }
        double *norm = kernel_norms(row.high, 1, row.columns, row.stride, true);
        bool above = norm[0] >= interval_upper(interval_sqrt(sum));
        free(norm);
        assert_true(above);
    }
}

static void test_back_ends_agree_and_are_tight(void **state) {
    (void)state;
    for (int precision = PLAIN; precision <= EXTENDED; precision++) {
        OWNED Matrix a = random_matrix(5, 300, precision, 0, false, -1.0);
        OWNED Matrix b = random_matrix(300, 5, precision, 0, false, -1.0);
        OWNED Matrix fast = matrix_mul(a, b);
        matrix_set_backend(BACKEND_MPFI);
        OWNED Matrix plain = matrix_mul(a, b);
        matrix_set_backend(BACKEND_FAST);
        for (long at = 0; at < 25; at++) {
            Interval gap =
                interval_sub(matrix_get(fast, at / 5, at % 5), matrix_get(plain, at / 5, at % 5));
            assert_int_equal(interval_sign(gap), 0);
            assert_true(interval_magnitude(gap) < (precision == PLAIN ? 2e-11 : 1e-23));
            assert_true(plain.radius[at] < 0.01 * fast.radius[at]);
        }
    }
}

static void test_entrywise_sums(void **state) {
    (void)state;
    ARB(x);
    ARB(y);
    ARB(sum);
    for (long n = 0; n < repetitions(3000); n++) {
        Precision precision = n % 2 == 0 ? PLAIN : EXTENDED;
        matrix_set_backend(n % 8 < 6 ? BACKEND_FAST : BACKEND_MPFI);
        long columns = 1 + integer_below(9);
        OWNED Matrix a = random_matrix(1 + integer_below(2), n % 3 == 0 ? 1 : columns, precision,
                                       random_exponent(), integer_below(4) == 0, -1.0);
        OWNED Matrix b =
            random_matrix(2, columns, precision, random_exponent(), integer_below(4) == 0, -1.0);
        OWNED Matrix before =
            random_matrix(2, columns, precision, random_exponent(), integer_below(4) == 0, -1.0);
        if (precision == EXTENDED && n % 5 == 0) { /* nothing assumes that low parts are small */
            a.low[0] = a.high[0] / 3.0;
            b.low[0] = b.high[0] / 3.0;
        }
        OWNED Matrix after = matrix_copy(before, precision);
        bool subtract = n % 7 < 3;
        (subtract ? matrix_submul : matrix_addmul)(after, a, b);
        for (long at = 0; at < 2 * columns * 8; at++) {
            long i = at / 8 / columns;
            long j = at / 8 % columns;
            entry_point(sum, before, i, j, at % 2 == 0 ? 1 : -1);
            entry_point(x, a, i % a.rows, j % a.columns, at / 2 % 2 == 0 ? 1 : -1);
            entry_point(y, b, i, j, at / 4 % 2 == 0 ? 1 : -1);
            (subtract ? arb_submul : arb_addmul)(sum, x, y, ARF_PREC_EXACT);
            assert_true(encloses(matrix_get(after, i, j), sum));
        }
    }
    matrix_set_backend(BACKEND_FAST);
}

static void test_conversions_keep_every_point(void **state) {
    (void)state;
    Interval lopsided = interval_between(interval_exact(-1e-150), interval_exact(1e250));
    ARB(x);
    for (int precision = PLAIN; precision <= EXTENDED; precision++) {
        OWNED Matrix scalar = matrix_scalar(lopsided, precision);
        assert_true(interval_lower(matrix_get(scalar, 0, 0)) <= -1e-150);
        assert_true(interval_upper(matrix_get(scalar, 0, 0)) >= 1e250);
        matrix_set(scalar, 0, 0, interval_ratio(1.0, 3.0));
        OWNED Matrix rounded = matrix_copy(scalar, PLAIN);
        arb_set_ui(x, 1);
        arb_div_ui(x, x, 3, BITS);
        assert_true(encloses(matrix_get(scalar, 0, 0), x));
        assert_true(encloses(matrix_get(rounded, 0, 0), x));
        matrix_widen(scalar, interval_exact(-2.0));
        assert_true(interval_upper(matrix_get(scalar, 0, 0)) > 2.33);
    }
    OWNED Matrix tenth = matrix_scalar(interval_exact(0.1), PLAIN);
    OWNED Matrix square = matrix_mul(tenth, tenth);
    assert_true(width(matrix_get(square, 0, 0)) > 0.0);
}

static void test_extremes_see_radii_and_nan(void **state) {
    (void)state;
    OWNED Matrix row = matrix_create(1, 3, PLAIN);
    row.high[0] = -1.0;
    row.radius[0] = 0x1p-60;
    assert_true(interval_upper(matrix_minimum(row)) > -1.0);
    assert_true(interval_lower(matrix_minimum(row)) < -1.0);
    row.radius[0] = 0.5;
    assert_true(interval_upper(matrix_minimum(row)) >= -0.5);
    row.radius[1] = 3.0;
    assert_true(interval_lower(matrix_minimum(row)) <= -3.0);
    row.high[1] = NAN;
    assert_true(interval_lower(matrix_minimum(row)) == -INFINITY);
}

/* The caller rounds upward while BLAS's own threads do not; the bound holds for any mixture. */
static void test_blas_threads_and_rounding_modes(void **state) {
    (void)state;
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    OWNED Matrix a = random_matrix(200, 200, PLAIN, 0, false, 0.5);
    OWNED Matrix huge = random_matrix(1, 1, PLAIN, 600, false, 0.5);
    omp_set_num_threads(2); /* an OpenMP build of OpenBLAS hangs with fewer */
    openblas_set_num_threads(2);
    for (int k = 0; k < 3; k++) {
        assert_int_equal(fesetround(modes[k]), 0);
        OWNED Matrix product = matrix_mul(a, a);
        OWNED Matrix overflow = matrix_mul(huge, huge);
        assert_int_equal(fesetround(FE_TONEAREST), 0);
        assert_product(product, a, a, 397);
        assert_product(overflow, huge, huge, 1);
    }
    openblas_set_num_threads(1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_products),
                                       cmocka_unit_test(test_extended_product_with_a_long_result),
                                       cmocka_unit_test(test_back_ends_agree_and_are_tight),
                                       cmocka_unit_test(test_each_rounded_pair_of_slices),
                                       cmocka_unit_test(test_norms_are_upper_bounds),
                                       cmocka_unit_test(test_entrywise_sums),
                                       cmocka_unit_test(test_conversions_keep_every_point),
                                       cmocka_unit_test(test_extremes_see_radii_and_nan),
                                       cmocka_unit_test(test_blas_threads_and_rounding_modes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
