/* Matrices of enclosures: the one interface behind which hardware floats are used.
 *
 * An entry stands for every real within `radius` of `high` + `low`. An entry with a part that is
 * not finite stands for the whole line. docs/arithmetic.md proves the error bounds. */
#ifndef LERAY_VERIFIER_ARITH_MATRIX_H
#define LERAY_VERIFIER_ARITH_MATRIX_H

#include "verifier/arith/interval.h"

/* PLAIN entries have no low part. The operands of one operation have the same precision. */
typedef enum { PLAIN, EXTENDED } Precision;

typedef enum { BACKEND_FAST, BACKEND_MPFI } Backend;

/* A handle, passed by value. A view shares the entries of another matrix and owns nothing. */
typedef struct {
    long rows, columns, stride;
    double *high, *low, *radius;
    double *owned;
} Matrix;

#define OWNED SCOPED(matrix_destroy)

/* Chooses how all later sums and products are computed. Call it before any thread starts. */
void matrix_set_backend(Backend backend);
Backend matrix_backend(void);

/* A matrix of exact zeros. */
Matrix matrix_create(long rows, long columns, Precision precision);
Matrix matrix_scalar(Interval value, Precision precision);
void matrix_destroy(Matrix *matrix);
void matrix_destroy_all(Matrix *matrices, long count);

/* Frees *target and puts `value` in its place. */
void matrix_replace(Matrix *target, Matrix value);

Precision matrix_precision(Matrix matrix);
Matrix matrix_copy(Matrix matrix, Precision precision);
Matrix matrix_transpose(Matrix matrix);

/* A zeroed Matrix is absent. It may be destroyed, and takes part in no operation. */
static inline bool matrix_is_absent(Matrix matrix) {
    return matrix.high == NULL;
}

/* The real form ((real, imaginary), (-imaginary, real)) of a PLAIN complex matrix. An absent
 * imaginary part is zero. */
Matrix matrix_real_form(Matrix real, Matrix imaginary);

/* Views. The last two take every second row, and lay one contiguous row out as a matrix. */
Matrix matrix_rows(Matrix matrix, long first, long count);
Matrix matrix_columns(Matrix matrix, long first, long count);
Matrix matrix_alternate_rows(Matrix matrix, long first);
Matrix matrix_fold_row(Matrix matrix, long row, long rows);

Interval matrix_get(Matrix matrix, long row, long column);
void matrix_set(Matrix matrix, long row, long column, Interval value);
void matrix_assign(Matrix target, Matrix source);

/* Adds |error| to the radius of every entry. */
void matrix_widen(Matrix matrix, Interval error);

/* Encloses the least entry of a PLAIN matrix. */
Interval matrix_minimum(Matrix matrix);

/* target += a b and target -= a b, entry by entry. If `a` has one row or one column, that is
 * repeated. The target overlaps neither operand. */
void matrix_addmul(Matrix target, Matrix a, Matrix b);
void matrix_submul(Matrix target, Matrix a, Matrix b);

/* target += factor b */
void matrix_add(Matrix target, double factor, Matrix b);
void matrix_add_scaled(Matrix target, Interval factor, Matrix b);

/* A new matrix a b, entry by entry, with `a` repeated as above. */
Matrix matrix_entrywise(Matrix a, Matrix b);

/* A new matrix D a D, where the diagonal of D is a row. */
Matrix matrix_scale_both_sides(Matrix diagonal, Matrix a);

/* The matrix products a b and a b^T. */
Matrix matrix_mul(Matrix a, Matrix b);
Matrix matrix_mul_transposed(Matrix a, Matrix b);

#endif
