/* The counter is linked into this program, where it precedes the BLAS as it does when preloaded. */
#include "tools/benchmarks/blas_count.h"

#include <cblas.h>
#include <complex.h>
#include <lapacke.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

#include <cmocka.h>

static char path[] = "/tmp/leray-blas-XXXXXX";
static int file;

/* Checks the operations since the last call. */
static void assert_counted(uint64_t in_single, uint64_t in_double) {
    static uint64_t last[BLAS_PRECISIONS];
    uint64_t now[BLAS_PRECISIONS];
    assert_int_equal(pread(file, now, sizeof now, 0), sizeof now);
    assert_int_equal(now[BLAS_SINGLE] - last[BLAS_SINGLE], in_single);
    assert_int_equal(now[BLAS_DOUBLE] - last[BLAS_DOUBLE], in_double);
    last[BLAS_SINGLE] = now[BLAS_SINGLE];
    last[BLAS_DOUBLE] = now[BLAS_DOUBLE];
}

static void products_are_counted_and_made(void **state) {
    (void)state;
    const double a[] = {1, 2, 3, 4, 5, 6};
    double c[2] = {1, 1};
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, 2, 1, 3, 2, a, 3, a, 1, -1, c, 1);
    assert_counted(0, 12);
    assert_true(c[0] == 27 && c[1] == 63 && cblas_ddot(2, c, 1, a, 1) == 153);

    const float b[] = {1, 2, 3, 4, 5, 6};
    float gram[4] = {0};
    cblas_ssyrk(CblasRowMajor, CblasUpper, CblasNoTrans, 2, 3, 0.5F, b, 3, 0, gram, 2);
    assert_counted(12, 0);
    assert_true(gram[0] == 7 && gram[1] == 16 && gram[3] == 38.5F);

    const double complex one = 1;
    double complex sum = 5;
    cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, 1, 1, 1, &one, a, 1, a, 1, &one, &sum,
                1);
    assert_counted(0, 8);
    assert_true(sum == 2 + 4 * I);
}

static void the_side_of_a_triangle_matters(void **state) {
    (void)state;
    const double triangle[4] = {2, 0, 0, 2};
    double b[2] = {4, 8};
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasUpper, CblasNoTrans, CblasNonUnit, 2, 1, 1, triangle,
                2, b, 2);
    assert_counted(0, 4);
    cblas_dtrsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, 2, 1, 1,
                triangle, 1, b, 2);
    assert_counted(0, 2);
    assert_true(b[0] == 1 && b[1] == 2);
}

static void a_factorisation_is_counted_once(void **state) {
    (void)state;
    float a[9] = {4, 2, 0, 2, 5, 0, 0, 0, 9};
    lapack_int pivots[3];
    assert_int_equal(LAPACKE_sgetrf(LAPACK_COL_MAJOR, 3, 3, a, 3, pivots), 0);
    assert_counted(18, 0);
    assert_true(a[1] == 0.5F && a[4] == 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(products_are_counted_and_made),
        cmocka_unit_test(the_side_of_a_triangle_matters),
        cmocka_unit_test(a_factorisation_is_counted_once),
    };
    file = mkstemp(path);
    if (file < 0 || setenv(BLAS_COUNT_VARIABLE, path, 1) != 0) {
        return 1;
    }
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    return unlink(path) != 0 || failed;
}
