/* Tables of cosines, sines and Chebyshev polynomials. */
#ifndef LERAY_VERIFIER_ARITH_TABLES_H
#define LERAY_VERIFIER_ARITH_TABLES_H

#include "verifier/arith/matrix.h"

/* The non-negative integers first, first + step, ..., `count` of them. */
typedef struct {
    long first, step, count;
} Progression;

/* One row holding cos(pi k / denominator) for k < 2 denominator. The denominator is even. */
Matrix table_circle(long denominator, Precision precision);

/* The cosines, or sines, of pi i j / denominator, for i in `rows` and j in `columns`. */
Matrix table_trigonometric(Matrix circle, Progression rows, Progression columns, bool sine);

/* Row n < count holds T_n at the points of an EXTENDED row. */
Matrix table_chebyshev(Matrix points, long count, Precision precision);

/* One row holding the powers i^exponent, for i in `integers`. They must be below 2^53. */
Matrix table_powers(Progression integers, int exponent, Precision precision);

/* Maps the values of a polynomial of degree below `count`, at the points cos(pi (2i + 1) /
 * (2 count)), to its Chebyshev coefficients. Rows are points, and columns degrees. EXTENDED. */
Matrix table_interpolation(long count);

#endif
