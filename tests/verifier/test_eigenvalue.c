/* Eigenvalue bounds on matrices whose spectrum is known exactly. */
#include "tests/verifier/support.h"
#include "verifier/arith/eigenvalue.h"
#include "verifier/arith/propose.h"

#include <lapacke.h>

static bool lapack_scribbles, lapack_errs;

/* Takes the library's place, and can write outside the triangle that it was given, or give a factor
 * that is too small. */
lapack_int LAPACKE_dpotrf(int matrix_layout, char uplo, lapack_int n, double *a, lapack_int lda) {
    lapack_int status = LAPACKE_dpotrf_work(matrix_layout, uplo, n, a, lda);
    a[n - 1] -= lapack_scribbles ? 1.0 : 0.0;
    a[0] *= lapack_errs ? 0.5 : 1.0;
    return status;
}

static Matrix multiple_of_identity(long order, double factor) {
    Matrix a = matrix_create(order, order, PLAIN);
    for (long i = 0; i < order; i++) {
        a.high[i * (order + 1)] = factor;
    }
    return a;
}

/* H diag(spectrum) H, for the reflection H in the given vector. */
static Matrix with_spectrum(const double *spectrum, const double *vector, long order) {
    Interval length = interval_exact(0.0);
    for (long i = 0; i < order; i++) {
        length = interval_add(length, interval_square(interval_exact(vector[i])));
    }
    OWNED Matrix reflection = matrix_create(order, order, EXTENDED);
    OWNED Matrix scaled = matrix_create(order, order, EXTENDED);
    for (long at = 0; at < order * order; at++) {
        long i = at / order;
        long j = at % order;
        Interval outer = interval_scale(-2.0 * vector[i], interval_exact(vector[j]));
        Interval entry = interval_shift(i == j ? 1.0 : 0.0, interval_div(outer, length));
        matrix_set(reflection, i, j, entry);
        matrix_set(scaled, i, j, interval_scale(spectrum[j], entry));
    }
    OWNED Matrix product = matrix_mul(scaled, reflection);
    return matrix_copy(product, PLAIN);
}

static void test_known_spectra(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(40); n++) {
        long order = 1 + integer_below(30);
        double x[30] = {0.0};
        double y[30] = {0.0};
        double vector[30] = {0.0};
        double largest = 0.0;
        double largest_product = 0.0;
        for (long i = 0; i < order; i++) {
            x[i] = i % 3 == 2 ? 0.0 : (double)(1 + integer_below(64)) / 16.0;
            y[i] = (double)(1 + integer_below(64)) / 16.0;
            vector[i] = uniform(0.1, 1.0);
            largest = fmax(largest, x[i]);
            largest_product = fmax(largest_product, x[i] * y[i]);
        }
        OWNED Matrix a = with_spectrum(x, vector, order);
        OWNED Matrix b = with_spectrum(y, vector, order);
        Interval found = eigenvalue_largest(a);
        assert_true(interval_lower(found) <= largest && largest <= interval_upper(found));
        assert_true(width(found) < 1e-9);
        Interval norm = eigenvalue_operator_norm(a, b);
        assert_int_equal(interval_sign(interval_shift(-largest_product, interval_square(norm))), 0);
        assert_true(width(norm) < 1e-7);
    }
}

static void test_indefinite_by_1e_12(void **state) {
    (void)state;
    double spectrum[] = {-1.0, -0.5, 1e-12, -0.25};
    double vector[] = {1.0, 2.0, 3.0, 5.0};
    OWNED Matrix indefinite = with_spectrum(spectrum, vector, 4);
    assert_true(interval_sign(eigenvalue_largest(indefinite)) > 0);
    spectrum[2] = -1e-10;
    OWNED Matrix definite = with_spectrum(spectrum, vector, 4);
    assert_true(interval_sign(eigenvalue_largest(definite)) < 0);
}

static void test_wrong_proposals_and_wide_entries(void **state) {
    (void)state;
    OWNED Matrix a = matrix_create(2, 2, PLAIN);
    a.high[1] = a.high[2] = 1.0; /* eigenvalues -1 and 1 */
    OWNED Matrix vector = matrix_create(1, 2, PLAIN);
    vector.high[0] = 1.0;
    OWNED Matrix factor = matrix_create(2, 2, PLAIN);
    Interval found = eigenvalue_certify(a, vector, 0.25, factor);
    assert_true(interval_lower(found) <= 1.0 && interval_upper(found) >= 1.0);
    a.radius[1] = a.radius[2] = 0.5;
    assert_true(interval_upper(eigenvalue_largest(a)) >= 1.5);
    a.high[0] = NAN;
    assert_true(interval_upper(eigenvalue_largest(a)) == INFINITY);
    OWNED Matrix wide =
        matrix_scalar(interval_between(interval_exact(1.0), interval_exact(9.0)), PLAIN);
    OWNED Matrix one = matrix_scalar(interval_exact(1.0), PLAIN);
    assert_true(interval_upper(eigenvalue_operator_norm(wide, one)) >= 3.0);
}

/* Lanczos's method finds a top eigenvalue that stands apart, and misses one in a dense cluster. */
static void test_large_matrices(void **state) {
    (void)state;
    enum { ORDER = 600 };
    for (int power = 1; power <= 8; power += 7) {
        OWNED Matrix a = matrix_create(ORDER, ORDER, PLAIN);
        for (long i = 0; i < ORDER; i++) {
            a.high[i * (ORDER + 1)] = 1.0 - pow((double)i / ORDER, 0.5 * power);
        }
        OWNED Matrix vector = matrix_create(1, ORDER, PLAIN);
        assert_int_equal(fabs(propose_eigenpair_quickly(vector, a) - 1.0) < 1e-12, power == 1);
        Interval found = eigenvalue_largest(a);
        assert_true(interval_lower(found) <= 1.0 && 1.0 <= interval_upper(found));
        assert_true(width(found) < 1e-8);
    }
}

/* The eigenvalues are -1, 0 and 1, and F = 0, so the bound is the Frobenius norm. */
static void test_every_block_of_the_defect_counts(void **state) {
    (void)state;
    enum { ORDER = 520 };
    static const long places[][2] = {{1, 0}, {300, 255}, {511, 256}, {519, 0}, {519, 518}};
    OWNED Matrix factor = matrix_create(ORDER, ORDER, PLAIN);
    OWNED Matrix vector = matrix_create(1, ORDER, PLAIN);
    vector.high[2] = 1.0;
    for (int k = 0; k < 5; k++) {
        OWNED Matrix a = matrix_create(ORDER, ORDER, PLAIN);
        a.high[places[k][0] * ORDER + places[k][1]] = 1.0;
        a.high[places[k][1] * ORDER + places[k][0]] = 1.0;
        assert_true(interval_upper(eigenvalue_certify(a, vector, 0.0, factor)) >= 1.414);
    }
}

static void test_large_matrices_with_one_eigenvalue(void **state) {
    (void)state;
    for (int value = 0; value < 4; value++) {
        OWNED Matrix a = multiple_of_identity(400 + 75 * value, value);
        Interval found = eigenvalue_largest(a);
        assert_true(interval_lower(found) <= value && value <= interval_upper(found));
        assert_true(width(found) < 1e-8);
    }
}

static void test_the_factor_that_is_used_is_the_one_that_is_checked(void **state) {
    (void)state;
    const long order = 300;
    OWNED Matrix x = multiple_of_identity(order, 1.0);
    OWNED Matrix y = matrix_create(order, order, PLAIN); /* of the first plus the last axis */
    y.high[0] = y.high[order - 1] = y.high[order * (order - 1)] = y.high[order * order - 1] = 1.0;
    lapack_scribbles = true;
    Interval norm = eigenvalue_operator_norm(x, y);
    lapack_scribbles = false;
    assert_int_equal(interval_sign(interval_shift(-2.0, interval_square(norm))), 0);
}

/* The Gram matrix is singular from the order 3 on, and the form has both signs. */
static void test_forms_with_known_spectra(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(40); n++) {
        long order = 1 + integer_below(n % 2 == 0 ? 3 : 30);
        double x[30] = {0.0};
        double y[30] = {0.0};
        double vector[30] = {0.0};
        double largest = 0.0;
        for (long i = 0; i < order; i++) {
            x[i] = i % 3 == 2 ? 0.0 : (double)(1 + integer_below(64)) / 16.0;
            y[i] = (double)(integer_below(64) - 48) / 16.0;
            vector[i] = uniform(0.1, 1.0);
            largest = fmax(largest, x[i] * y[i]);
        }
        OWNED Matrix gram = with_spectrum(x, vector, order);
        OWNED Matrix form = with_spectrum(y, vector, order);
        Interval found = eigenvalue_form_bound(gram, form);
        assert_true(interval_lower(found) >= largest && interval_upper(found) < largest + 1e-8);
    }
}

/* The form |y_1><y_1| - |y_2><y_2| of two unit vectors whose product is c has the largest
 * eigenvalue sqrt(1 - c^2). */
static void test_a_form_is_bounded_for_every_gram_matrix_within_the_radii(void **state) {
    (void)state;
    OWNED Matrix gram = multiple_of_identity(2, 1.0);
    OWNED Matrix form = multiple_of_identity(2, 1.0);
    form.high[3] = -1.0;
    gram.high[1] = gram.high[2] = 0.9;
    gram.radius[1] = gram.radius[2] = 0.1;
    Interval found = eigenvalue_form_bound(gram, form);
    assert_true(interval_lower(found) >= 0.6 && interval_upper(found) < 1.0);
    form.radius[0] = 8.0;
    assert_true(interval_upper(eigenvalue_form_bound(gram, form)) >= 8.0);
    OWNED Matrix zero = matrix_create(2, 2, PLAIN);
    assert_near(eigenvalue_form_bound(zero, form), 0.0, 1e-20);
    gram.high[0] = NAN;
    assert_true(interval_upper(eigenvalue_form_bound(gram, form)) == INFINITY);
}

/* A nearly neutral mode has a long field and a short image. They are orthogonal here. */
static void test_a_form_pairs_a_long_vector_with_a_short_one(void **state) {
    (void)state;
    OWNED Matrix gram = matrix_create(2, 2, PLAIN);
    OWNED Matrix form = matrix_create(2, 2, PLAIN);
    const double lengths[] = {1024.0, 0.125};
    for (int at = 0; at < 4; at++) {
        double product = lengths[at / 2] * lengths[at % 2];
        gram.high[at] = at / 2 == at % 2 ? product : 0.0;
        gram.radius[at] = 1e-10 * product;
        form.high[at] = at / 2 == at % 2 ? 0.0 : 0.5;
    }
    Interval found = eigenvalue_form_bound(gram, form);
    assert_true(interval_lower(found) >= 64.0 && interval_upper(found) < 64.0 + 1e-6);
}

static void test_a_form_is_not_bounded_through_a_wrong_factor(void **state) {
    (void)state;
    OWNED Matrix one = multiple_of_identity(1, 1.0);
    lapack_errs = true;
    Interval found = eigenvalue_form_bound(one, one);
    lapack_errs = false;
    assert_true(interval_upper(found) >= 1.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_known_spectra),
        cmocka_unit_test(test_indefinite_by_1e_12),
        cmocka_unit_test(test_forms_with_known_spectra),
        cmocka_unit_test(test_a_form_pairs_a_long_vector_with_a_short_one),
        cmocka_unit_test(test_a_form_is_bounded_for_every_gram_matrix_within_the_radii),
        cmocka_unit_test(test_a_form_is_not_bounded_through_a_wrong_factor),

        cmocka_unit_test(test_large_matrices),
        cmocka_unit_test(test_large_matrices_with_one_eigenvalue),
        cmocka_unit_test(test_the_factor_that_is_used_is_the_one_that_is_checked),
        cmocka_unit_test(test_every_block_of_the_defect_counts),
        cmocka_unit_test(test_wrong_proposals_and_wide_entries)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
