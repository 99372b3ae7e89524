#include "solver/solve/matrix.h"

#include <cblas.h>
#include <lapacke.h>

#define CHECK_LAPACK(info)                                                                         \
    PetscCheck((info) == 0, PETSC_COMM_SELF, PETSC_ERR_FP,                                         \
               "a dense eigenvalue problem failed, or is not finite")

static double complex *paired(Matrix matrix) {
    return (double complex *)matrix.values;
}

PetscErrorCode matrix_create(Matrix *zeros, int parts, int rows, int columns) {
    *zeros = (Matrix){parts, rows, columns, .stride = PetscMax(rows, 1)};
    return PetscCalloc1((size_t)parts * zeros->stride * PetscMax(columns, 1), &zeros->values);
}

PetscErrorCode matrix_duplicate(Matrix *copy, Matrix source) {
    PetscCall(matrix_create(copy, source.parts, source.rows, source.columns));
    matrix_copy(*copy, source);
    return 0;
}

PetscErrorCode matrix_destroy(Matrix *matrix) {
    PetscCall(PetscFree(matrix->values));
    *matrix = (Matrix){0};
    return 0;
}

PetscErrorCode matrix_enlarge(Matrix *matrix, int rows, int columns) {
    Matrix old = *matrix;
    PetscCall(matrix_create(matrix, old.parts, rows, columns));
    matrix_copy(*matrix, old);
    return matrix_destroy(&old);
}

double *matrix_entry(Matrix matrix, int row, int column) {
    return matrix.values + matrix.parts * ((size_t)column * matrix.stride + row);
}

Matrix matrix_rows(Matrix matrix, int first, int count) {
    matrix.values = matrix_entry(matrix, first, 0);
    matrix.rows = count;
    return matrix;
}

Matrix matrix_columns(Matrix matrix, int first, int count) {
    matrix.values = matrix_entry(matrix, 0, first);
    matrix.columns = count;
    return matrix;
}

Matrix matrix_adjoint(Matrix matrix) {
    matrix.adjoint = !matrix.adjoint;
    return matrix;
}

void matrix_copy(Matrix target, Matrix source) {
    for (int column = 0; column < source.columns; column++) {
        memcpy(matrix_entry(target, 0, column), matrix_entry(source, 0, column),
               sizeof(double) * source.parts * source.rows);
    }
}

void matrix_scale_column(Matrix matrix, int column, double factor) {
    cblas_dscal(matrix.parts * matrix.rows, factor, matrix_entry(matrix, 0, column), 1);
}

double matrix_column_norm(Matrix matrix, int column) {
    const double *values = matrix_entry(matrix, 0, column);
    return sqrt(cblas_ddot(matrix.parts * matrix.rows, values, 1, values, 1));
}

void matrix_set_column(Matrix matrix, int column, const double *vector) {
    for (int part = 0; part < matrix.parts; part++) {
        cblas_dcopy(matrix.rows, vector + (size_t)part * matrix.rows, 1,
                    matrix_entry(matrix, 0, column) + part, matrix.parts);
    }
}

void matrix_get_column(double *vector, Matrix matrix, int column) {
    for (int part = 0; part < matrix.parts; part++) {
        cblas_dcopy(matrix.rows, matrix_entry(matrix, 0, column) + part, matrix.parts,
                    vector + (size_t)part * matrix.rows, 1);
    }
}

void matrix_multiply(Matrix target, double factor, Matrix left, Matrix right, double kept) {
    const int inner = left.adjoint ? left.rows : left.columns;
    const CBLAS_TRANSPOSE left_form = left.adjoint ? CblasConjTrans : CblasNoTrans;
    const CBLAS_TRANSPOSE right_form = right.adjoint ? CblasConjTrans : CblasNoTrans;
    if (target.parts == 1) {
        cblas_dgemm(CblasColMajor, left_form, right_form, target.rows, target.columns, inner,
                    factor, left.values, left.stride, right.values, right.stride, kept,
                    target.values, target.stride);
    } else {
        cblas_zgemm(CblasColMajor, left_form, right_form, target.rows, target.columns, inner,
                    &(double complex){factor}, left.values, left.stride, right.values, right.stride,
                    &(double complex){kept}, target.values, target.stride);
    }
}

PetscErrorCode matrix_product(Matrix *product, Matrix left, Matrix right) {
    PetscCall(matrix_create(product, left.parts, left.adjoint ? left.columns : left.rows,
                            right.adjoint ? right.rows : right.columns));
    matrix_multiply(*product, 1, left, right, 0);
    return 0;
}

/* Sets the two triangles to the mean of the lower one and of the adjoint of the upper one, with
 * this weight for the latter. */
static void make_hermitian(Matrix matrix, double weight) {
    for (int column = 0; column < matrix.columns; column++) {
        for (int row = column; row < matrix.rows; row++) {
            double *lower = matrix_entry(matrix, row, column);
            double *upper = matrix_entry(matrix, column, row);
            for (int part = 0; part < matrix.parts; part++) {
                const double sign = part == 0 ? 1 : -1;
                lower[part] = (1 - weight) * lower[part] + weight * sign * upper[part];
                upper[part] = sign * lower[part];
            }
        }
    }
}

PetscErrorCode matrix_gram(Matrix *gram, Matrix matrix) {
    PetscCall(matrix_create(gram, matrix.parts, matrix.columns, matrix.columns));
    if (matrix.parts == 1) {
        cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, matrix.columns, matrix.rows, 1,
                    matrix.values, matrix.stride, 0, gram->values, gram->stride);
    } else {
        cblas_zherk(CblasColMajor, CblasLower, CblasConjTrans, matrix.columns, matrix.rows, 1,
                    matrix.values, matrix.stride, 0, gram->values, gram->stride);
    }
    make_hermitian(*gram, 0);
    return 0;
}

PetscErrorCode matrix_eigenvalues(double *values, Matrix *vectors, Matrix matrix) {
    const int order = matrix.rows;
    const char job = vectors ? 'V' : 'N';
    Matrix work;
    double *rising = NULL;
    PetscCall(matrix_duplicate(&work, matrix));
    PetscCall(PetscMalloc1(order + 1, &rising));
    make_hermitian(work, 0.5);
    CHECK_LAPACK(
        matrix.parts == 1
            ? LAPACKE_dsyevd(LAPACK_COL_MAJOR, job, 'L', order, work.values, work.stride, rising)
            : LAPACKE_zheevd(LAPACK_COL_MAJOR, job, 'L', order, paired(work), work.stride, rising));
    PetscCall(vectors ? matrix_create(vectors, matrix.parts, order, order) : 0);
    for (int place = 0, low = 0, high = order - 1; place < order; place++) {
        const int next = -rising[low] > rising[high] ? low++ : high--;
        values[place] = rising[next];
        if (vectors) {
            matrix_copy(matrix_columns(*vectors, place, 1), matrix_columns(work, next, 1));
        }
    }
    PetscCall(PetscFree(rising));
    return matrix_destroy(&work);
}

PetscErrorCode matrix_greatest(double *greatest, Matrix matrix) {
    double *values = NULL;
    PetscCall(PetscMalloc1(matrix.rows + 1, &values));
    PetscCall(matrix_eigenvalues(values, NULL, matrix));
    *greatest = 0;
    for (int k = 0; k < matrix.rows; k++) {
        *greatest = fmax(*greatest, values[k]);
    }
    return PetscFree(values);
}

PetscErrorCode matrix_norm(double *norm, Matrix matrix) {
    double *values = NULL;
    PetscCall(PetscCalloc1(matrix.rows + 1, &values));
    PetscCall(matrix_eigenvalues(values, NULL, matrix));
    *norm = fabs(values[0]);
    return PetscFree(values);
}

PetscErrorCode matrix_root(Matrix *root, Matrix gram) {
    Matrix vectors;
    Matrix diagonal;
    double *values = NULL;
    PetscCall(PetscMalloc1(gram.rows + 1, &values));
    PetscCall(matrix_eigenvalues(values, &vectors, gram));
    PetscCall(matrix_create(&diagonal, gram.parts, gram.rows, gram.rows));
    for (int k = 0; k < gram.rows; k++) {
        *matrix_entry(diagonal, k, k) = sqrt(fmax(values[k], 0));
    }
    PetscCall(matrix_product(root, diagonal, matrix_adjoint(vectors)));
    PetscCall(matrix_destroy(&diagonal));
    PetscCall(matrix_destroy(&vectors));
    return PetscFree(values);
}

/* Replaces a matrix by its Schur form. */
static PetscErrorCode decompose(Matrix *vectors, double complex *nearest, Matrix matrix) {
    const int order = matrix.rows;
    double *values = NULL;
    lapack_int selected = 0;
    PetscCall(PetscMalloc1(2 * order + 1, &values));
    PetscCall(matrix_create(vectors, matrix.parts, order, order));
    CHECK_LAPACK(matrix.parts == 1
                     ? LAPACKE_dgees(LAPACK_COL_MAJOR, 'V', 'N', NULL, order, matrix.values,
                                     matrix.stride, &selected, values, values + order,
                                     vectors->values, vectors->stride)
                     : LAPACKE_zgees(LAPACK_COL_MAJOR, 'V', 'N', NULL, order, paired(matrix),
                                     matrix.stride, &selected, (double complex *)values,
                                     paired(*vectors), vectors->stride));
    *nearest = INFINITY;
    for (int k = 0; k < order; k++) {
        const double complex value =
            matrix.parts == 1 ? values[k] + values[order + k] * I : ((double complex *)values)[k];
        if (fabs(creal(value)) < fabs(creal(*nearest))) {
            *nearest = value;
        }
    }
    return PetscFree(values);
}

PetscErrorCode matrix_solve_lyapunov(Matrix *solution, double complex *nearest, Matrix linear,
                                     Matrix sources) {
    const int order = linear.rows;
    Matrix schur;
    Matrix vectors;
    Matrix turned;
    double scale = 1;
    PetscCall(matrix_duplicate(&schur, linear));
    PetscCall(decompose(&vectors, nearest, schur));
    PetscCall(matrix_product(&turned, matrix_adjoint(vectors), sources));
    PetscCall(matrix_product(solution, turned, matrix_adjoint(turned)));
    /* A positive status says that a singular equation was perturbed, which the residual shows. */
    const lapack_int status =
        linear.parts == 1 ? LAPACKE_dtrsyl(LAPACK_COL_MAJOR, 'N', 'T', 1, order, order,
                                           schur.values, schur.stride, schur.values, schur.stride,
                                           solution->values, solution->stride, &scale)
                          : LAPACKE_ztrsyl(LAPACK_COL_MAJOR, 'N', 'C', 1, order, order,
                                           paired(schur), schur.stride, paired(schur), schur.stride,
                                           paired(*solution), solution->stride, &scale);
    CHECK_LAPACK(PetscMin(status, 0));
    matrix_multiply(schur, 2 / scale, vectors, *solution, 0);
    matrix_multiply(*solution, 1, schur, matrix_adjoint(vectors), 0);
    PetscCall(matrix_destroy(&turned));
    PetscCall(matrix_destroy(&vectors));
    return matrix_destroy(&schur);
}
