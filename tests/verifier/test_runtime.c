/* The self-test refuses a floating-point environment that the bounds do not cover. */
#include "tests/verifier/support.h"

#include <cblas.h>
#include <fenv.h>
#include <omp.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

static int blas_threading = OPENBLAS_THREAD;

/* Takes the place of OpenBLAS's own answer. */
int openblas_get_parallel(void) {
    return blas_threading;
}

static char blas_configuration[64] = "OpenBLAS";

char *openblas_get_config(void) {
    return blas_configuration;
}

static void test_no_more_threads_than_the_blas_supports(void **state) {
    (void)state;
    (void)snprintf(blas_configuration, sizeof blas_configuration, "OpenBLAS MAX_THREADS=3");
    for (int asked = 2; asked <= 5; asked++) {
        omp_set_num_threads(asked);
        runtime_configure(asked == 5 ? 0 : asked);
        assert_int_equal(omp_get_max_threads(), smaller(asked, 3));
    }
}

static void test_serial_blas_gets_one_thread(void **state) {
    (void)state;
    blas_threading = OPENBLAS_SEQUENTIAL;
    runtime_configure(2);
    blas_threading = OPENBLAS_THREAD;
    assert_int_equal(omp_get_max_threads(), 1);
    runtime_configure(2);
    assert_int_equal(omp_get_max_threads(), 2);
}

static void round_on_thread(int thread, int mode) {
#pragma omp parallel
    if (omp_get_thread_num() == thread) {
        (void)fesetround(mode);
    }
}

static void test_other_rounding_on_any_thread_is_refused(void **state) {
    (void)state;
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    Error error;
    runtime_configure(2);
    assert_true(runtime_self_test(&error));
    for (int k = 0; k < 6; k++) {
        round_on_thread(k / 3, modes[k % 3]);
        bool passed = runtime_self_test(&error);
        round_on_thread(k / 3, FE_TONEAREST);
        assert_false(passed);
        assert_non_null(strstr(error.message, "rounding"));
    }
}

static void test_flush_to_zero(void **state) {
    (void)state;
#ifdef __x86_64__
    static const unsigned flags[] = {0x8000, 0x0040, 0x8040}; /* results, operands, both */
    OWNED Matrix tiny = matrix_scalar(interval_exact(0x1p-1040), PLAIN);
    OWNED Matrix large = matrix_scalar(interval_exact(0x1p390), PLAIN);
    OWNED Matrix small = matrix_scalar(interval_exact(0x1p-520), PLAIN);
    unsigned usual = _mm_getcsr();
    for (int k = 0; k < 3; k++) {
        Error error;
        _mm_setcsr(usual | flags[k]);
        bool passed = runtime_self_test(&error);
        OWNED Matrix lost_operand = matrix_mul(tiny, large);
        OWNED Matrix lost_result = matrix_mul(small, small);
        _mm_setcsr(usual);
        assert_false(passed);
        assert_non_null(strstr(error.message, "flushed"));
        assert_true(interval_upper(matrix_get(lost_operand, 0, 0)) >= 0x1p-650);
        assert_true(interval_upper(matrix_get(lost_result, 0, 0)) >= 0x1p-1040);
    }
#else
    skip();
#endif
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_other_rounding_on_any_thread_is_refused),
        cmocka_unit_test(test_no_more_threads_than_the_blas_supports),
        cmocka_unit_test(test_serial_blas_gets_one_thread), cmocka_unit_test(test_flush_to_zero)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
