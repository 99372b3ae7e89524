/* Eigenvalues from independent spectral computations, with the default options. */
#include <unistd.h>

#include "solver/far_field/source.h"
#include "tests/solver/fem/support.h"

static const double TOLERANCE = 1e-3;

static void check_eigenvalues(const FarField *far_field, int count, const double *expected) {
    const FemSummary summary = support_summary(far_field, NULL);
    const FemSpectrum *odd = &summary.spectrum[FEM_ODD];
    assert_int_equal(odd->count, count);
    assert_true(summary.resolved);
    assert_near(summary.lambda, expected[0], TOLERANCE);
    for (int index = 0; index < count; index++) {
        assert_near(odd->real[index], expected[index], TOLERANCE);
        assert_near(odd->imaginary[index], 0, 0);
        assert_near(summary.modes[index].real, expected[index], summary.modes[index].error);
    }
}

static void test_published_far_field(void **state) {
    static const char PATH[] = LERAY_SOURCE_ROOT "/../shared/reference/published-far-field.csv";
    FarField far_field;
    (void)state;
    if (access(PATH, R_OK) != 0) {
        print_message("skipped: %s is absent\n", PATH);
        skip();
    }
    assert_succeeds(far_field_table_read(&far_field, PATH));
    check_eigenvalues(&far_field, 2, (double[]){-0.113179752044, 0.06249});
}

static void test_one_term_datum(void **state) {
    (void)state;
    check_eigenvalues(&(FarField){.coefficient = {[2] = -40}}, 2,
                      (double[]){-0.145960037, 0.03682});
}

static void test_guillod_sverak(void **state) {
    FarField far_field;
    (void)state;
    far_field_guillod_sverak(&far_field, 100);
    check_eigenvalues(&far_field, 1, (double[]){0.158426131});
    far_field_guillod_sverak(&far_field, 292);
    check_eigenvalues(&far_field, 2, (double[]){-0.02339, 0.03636});
}

static void test_guillod_sverak_crossing(void **state) {
    FarField far_field;
    FemCrossing crossing;
    (void)state;
    far_field_guillod_sverak(&far_field, 250);
    assert_succeeds(fem_crossing(PETSC_COMM_WORLD, &far_field, NULL, &crossing));
    assert_near(250 * crossing.factor, 287.56, 0.1);
    assert_true(crossing.slope < 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_published_far_field),
        cmocka_unit_test(test_one_term_datum),
        cmocka_unit_test(test_guillod_sverak),
        cmocka_unit_test(test_guillod_sverak_crossing),
    };
    return cmocka_run_group_tests(tests, support_start, support_stop);
}
