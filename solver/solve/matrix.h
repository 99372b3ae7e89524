/* Dense matrices that are real or complex as a class is, on BLAS and LAPACK. */
#ifndef LERAY_SOLVER_SOLVE_MATRIX_H
#define LERAY_SOLVER_SOLVE_MATRIX_H

#include <complex.h>
#include <petscsys.h>
#include <stdbool.h>

/* By columns, `stride` entries apart. An entry is `parts` doubles. A matrix may be empty. */
typedef struct {
    int parts, rows, columns, stride;
    double *values;
    bool adjoint; /* only for a factor of matrix_multiply */
} Matrix;

/* Each function that takes a `Matrix *` creates that matrix, and the caller destroys it. */
PetscErrorCode matrix_create(Matrix *zeros, int parts, int rows, int columns);
PetscErrorCode matrix_duplicate(Matrix *copy, Matrix source);
PetscErrorCode matrix_destroy(Matrix *matrix);

/* Pads a matrix with zeros, in place. */
PetscErrorCode matrix_enlarge(Matrix *matrix, int rows, int columns);

/* Views, which share the numbers of the matrix. */
Matrix matrix_rows(Matrix matrix, int first, int count);
Matrix matrix_columns(Matrix matrix, int first, int count);
Matrix matrix_adjoint(Matrix matrix);
double *matrix_entry(Matrix matrix, int row, int column);

void matrix_copy(Matrix target, Matrix source);
void matrix_scale_column(Matrix matrix, int column, double factor);
double matrix_column_norm(Matrix matrix, int column);

/* A column from, or to, a vector that has all its real parts before its imaginary ones. */
void matrix_set_column(Matrix matrix, int column, const double *vector);
void matrix_get_column(double *vector, Matrix matrix, int column);

/* Sets `target` to factor left right + kept target. */
void matrix_multiply(Matrix target, double factor, Matrix left, Matrix right, double kept);
PetscErrorCode matrix_product(Matrix *product, Matrix left, Matrix right);

/* The inner products of the columns: matrix* matrix. */
PetscErrorCode matrix_gram(Matrix *gram, Matrix matrix);

/* Writes the eigenvalues of the Hermitian part of a matrix, by falling absolute value. `vectors`
 * may be NULL. */
PetscErrorCode matrix_eigenvalues(double *values, Matrix *vectors, Matrix matrix);

/* The greatest of those eigenvalues, or 0 if that is greater. */
PetscErrorCode matrix_greatest(double *greatest, Matrix matrix);

/* The greatest of their absolute values. */
PetscErrorCode matrix_norm(double *norm, Matrix matrix);

/* A square matrix whose columns have these inner products. */
PetscErrorCode matrix_root(Matrix *root, Matrix gram);

/* Solves A X + X A* = 2 Z Z* by the method of Bartels and Stewart. A need not be stable. `nearest`
 * receives the eigenvalue of A that is nearest to the imaginary axis. */
PetscErrorCode matrix_solve_lyapunov(Matrix *solution, double complex *nearest, Matrix linear,
                                     Matrix sources);

#endif
