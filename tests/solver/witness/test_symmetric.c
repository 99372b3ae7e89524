#include "tests/solver/witness/support.h"

#include <lapacke.h>

static void compare_with_lapack(const Symmetric *matrix, double tolerance) {
    const int order = 3;
    double vectors[3][3] = {{0}};
    double values[3] = {0};
    for (int row = 0; row < order; row++) {
        for (int column = 0; column < order; column++) {
            vectors[row][column] = matrix->entry[symmetric_entry(row, column)];
        }
    }
    assert_int_equal(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'L', order, vectors[0], 3, values), 0);

    Eigenvalues found = symmetric_eigenvalues(matrix);
    assert_near(found.least, values[0], tolerance);
    assert_near(found.middle, values[1], tolerance);
    assert_near(found.greatest, values[order - 1], tolerance);

    Symmetric part;
    assert_near(symmetric_negative_part(&part, matrix), fmax(0, -values[0]), tolerance);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            double expected = 0;
            for (int k = 0; k < order; k++) {
                expected += fmax(0, -values[k]) * vectors[k][row] * vectors[k][column];
            }
            assert_near(part.entry[symmetric_entry(row, column)], expected, tolerance);
        }
    }
}

static void random_matrices_agree_with_lapack(void **state) {
    (void)state;
    for (int trial = 0; trial < 2000; trial++) {
        Symmetric matrix;
        for (size_t entry = 0; entry < ENTRY_COUNT; entry++) {
            matrix.entry[entry] = random_number();
        }
        if (trial % 2 == 0) {
            matrix.entry[ENTRY_R_PHI] = matrix.entry[ENTRY_THETA_PHI] = 0;
        }
        compare_with_lapack(&matrix, 1e-11);
    }
}

static void repeated_eigenvalues_agree_with_lapack(void **state) {
    (void)state;
    const Symmetric cases[] = {{{0}},        {{-1, -1, -1}}, {{2, -1, -1}},       {{-2, 1, 1}},
                               {{0, 0, -1}}, {{0, 0, 1}},    {{0, 0, 0, 1, 1, 1}}};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        compare_with_lapack(&cases[index], cases[index].entry[ENTRY_R_PHI] == 0 ? 1e-14 : 1e-7);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_matrices_agree_with_lapack),
                                       cmocka_unit_test(repeated_eigenvalues_agree_with_lapack)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
