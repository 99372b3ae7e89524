/* The subspace's solution against that of the whole dense equation. */
#include "tests/solver/solve/support.h"

#include "solver/solve/defect.h"
#include "solver/solve/subspace.h"

enum { SOURCES = 2 };
static const double TOLERANCE = 1e-4;

static Matrix product_of(Matrix left, Matrix right) {
    Matrix product;
    assert_done(matrix_product(&product, left, right));
    return product;
}

static double frobenius_norm(Matrix matrix) {
    double norm = 0;
    for (int j = 0; j < matrix.columns; j++) {
        norm = hypot(norm, matrix_column_norm(matrix, j));
    }
    return norm;
}

/* The matrix of L - shift in coordinates. What is no unknown has the equation of the identity. */
static Matrix dense_operator(const Linearisation *terms, SpectralSpace space) {
    System system;
    Preconditioner unused = {0};
    Matrix dense;
    const Basis basis = basis_of(space, false);
    const int order = (int)basis.part_size;
    double *vector = test_malloc(2 * basis.size * sizeof *vector);
    assert_done(system_create(&system, terms, space, &unused));
    assert_done(matrix_create(&dense, space.parts, order, order));
    for (int j = 0; j < order; j++) {
        memset(vector, 0, basis.size * sizeof *vector);
        vector[j] = 1;
        const int row = j / basis.columns;
        if (j + 1 < order &&
            j % basis.columns >= basis_first_unknown(&basis, row / basis.rows, row % basis.rows)) {
            band_apply(vector, system.mass, BAND_COEFFICIENTS);
            system_multiply(vector + basis.size, &system, vector, 1);
            matrix_set_column(dense, j, vector + basis.size);
        } else {
            matrix_set_column(dense, j, vector);
        }
    }
    test_free(vector);
    assert_done(system_destroy(&system));
    return dense;
}

/* Smooth fields, of degrees 1 to 3, one of each family. */
static Matrix smooth_sources(const Basis *basis) {
    Matrix sources;
    assert_done(matrix_create(&sources, basis->space.parts, (int)basis->part_size, SOURCES));
    for (int k = 0; k < 4 * SOURCES; k++) {
        const size_t row = basis_offset(basis, 0, k % SOURCES, 1) + FIRST_TERM + k / SOURCES;
        matrix_entry(sources, (int)row, k % SOURCES)[k / 4 % sources.parts] = 1.0 / (1 + k);
    }
    return sources;
}

/* The dense solution, which must itself meet the equation. */
static Matrix solve_densely(Matrix linear, Matrix sources) {
    Matrix solution;
    double complex nearest = 0;
    assert_done(matrix_solve_lyapunov(&solution, &nearest, linear, sources));
    Matrix residual = product_of(sources, matrix_adjoint(sources));
    matrix_multiply(residual, -0.5, linear, solution, 1);
    matrix_multiply(residual, -0.5, solution, matrix_adjoint(linear), 1);
    expect_near(frobenius_norm(residual), 0, 1e-9);
    assert_done(matrix_destroy(&residual));
    return solution;
}

/* Returns the number of clearly negative eigenvalues of G. */
static int check_against_dense(const SpectralField *base, double below) {
    const int parts = spectral_field_space(base)->symmetry.swirl ? 2 : 1;
    const SpectralSpace space = {SMALL_KAPPA, {1, {false, true}, true}, parts, {20, 12}};
    const Linearisation terms = {base, below, .corner = 1};
    const Basis basis = basis_of(space, false);
    Matrix linear = dense_operator(&terms, space);
    Matrix sources = smooth_sources(&basis);
    Matrix exact = solve_densely(linear, sources);
    const double norm = frobenius_norm(exact);

    Subspace subspace;
    Preconditioner preconditioner = {0};
    SubspaceSolution solution;
    assert_done(subspace_create(&subspace, &terms, space, &preconditioner, 0));
    assert_done(subspace_solve(&solution, &subspace, sources, 0, TOLERANCE));
    assert_true(solution.residual <= TOLERANCE && subspace.size < 2 * linear.rows / 3);
    int negative = 0;
    for (int j = 0; j < solution.fields.columns; j++) {
        const Matrix field = matrix_columns(solution.fields, j, 1);
        matrix_multiply(exact, -copysign(1, solution.eigenvalues[j]), field, matrix_adjoint(field),
                        1);
        negative += solution.eigenvalues[j] < -1e-3;
    }
    assert_true(norm > 0.1);
    expect_near(frobenius_norm(exact), 0, 1e-4 * norm);
    matrix_multiply(solution.images, -1, linear, solution.fields, 1);
    expect_near(frobenius_norm(solution.images), 0, 1e-8);

    assert_done(subspace_solution_destroy(&solution));
    assert_done(subspace_destroy(&subspace));
    assert_done(preconditioner_reset(&preconditioner));
    assert_done(matrix_destroy(&exact));
    assert_done(matrix_destroy(&sources));
    assert_done(matrix_destroy(&linear));
    return negative;
}

/* The lowest eigenvalue of the class lies between the two lines. */
static void check_both_sides(double swirl) {
    SpectralField *base = NULL;
    assert_done(solve_profile_start(&base, &(FarField){.coefficient = {0, swirl, -20}}, SMALL_KAPPA,
                                    false, NULL, NULL));
    assert_int_equal(check_against_dense(base, 0), 0);
    assert_true(check_against_dense(base, 0.2) > 0);
    discard(base, NULL);
}

static void a_real_operator_has_the_dense_solution(void **state) {
    (void)state;
    check_both_sides(0);
}

static void a_complex_operator_has_the_dense_solution(void **state) {
    (void)state;
    check_both_sides(2);
}

/* With phi_j = e_j, y_j = s_j d_j e_j and z_j = sqrt(d_j) e_j, the first n fields leave d_n. */
static void the_least_rank_meets_the_tolerance(void **state) {
    (void)state;
    const double weights[] = {-1, 1, 1, 1};
    const double squares[] = {2, 0.5, 0.1, 0.01};
    Families families;
    Families compressed;
    assert_done(families_create(&families, 2, 9, 4, 4));
    for (int j = 0; j < 4; j++) {
        matrix_entry(families.fields, j, j)[IMAGINARY_PART] = 1;
        matrix_entry(families.images, j, j)[IMAGINARY_PART] = weights[j] * squares[j];
        matrix_entry(families.sources, j, j)[REAL_PART] = sqrt(squares[j]);
    }
    assert_done(families_compress(&compressed, &families));
    for (int expected = 0; expected < 4; expected++) {
        int rank = -1;
        double defect = 0;
        assert_done(
            defect_least_rank(&rank, &defect, &compressed, weights, 1.1 * squares[expected]));
        assert_int_equal(rank, expected);
        expect_near(defect, squares[expected], 1e-7);
    }
    assert_done(matrix_destroy(&compressed.whole));
    assert_done(matrix_destroy(&families.whole));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_real_operator_has_the_dense_solution),
        cmocka_unit_test(a_complex_operator_has_the_dense_solution),
        cmocka_unit_test(the_least_rank_meets_the_tolerance),
    };
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
