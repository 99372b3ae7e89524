/* Polynomials in the factor s of the far field, on a piece from <= s <= to: docs/branches.md,
 * "Polynomials". They are series in T_k(x), where x runs from -1 to 1. */
#ifndef LERAY_VERIFIER_FIELD_PIECE_H
#define LERAY_VERIFIER_FIELD_PIECE_H

#include "common/claim.h"
#include "common/limits.h"
#include "verifier/arith/interval.h"

/* A linear functional on polynomials, such as the value at a point. */
typedef struct {
    Interval weight[LIMIT_DEGREE + 1]; /* what it makes of T_k */
    Interval factor;                   /* and of s */
} Blend;

/* The value at x = cos(pi numerator / denominator). */
Blend piece_point(Factors piece, long numerator, long denominator);

/* The value at one of `count` Chebyshev points of the first kind. */
Blend piece_node(Factors piece, int index, int count);

/* The coefficient of T_k. */
Blend piece_coefficient(Factors piece, int k);

/* Control point 0, ..., degree of Bernstein's form. A polynomial of at most that degree takes all
 * its values in the convex hull of its control points. */
Blend piece_control(Factors piece, int index, int degree);

/* Applies a blend to the polynomial whose coefficient of T_k is number first + k step of an array.
 * An empty array stands for zeros. */
Interval piece_apply(const Blend *blend, const Array *array, size_t first, size_t step, int degree);

/* Encloses the supremum on the piece of a norm of a polynomial, given its largest value at the
 * `count` nodes. There must be more of them than the degree. */
Interval piece_supremum(Interval largest, int degree, int count);

#endif
