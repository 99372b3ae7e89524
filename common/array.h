/* Classes of fields, and the tables that hold them. docs/format.md says what each number means. */
#ifndef LERAY_COMMON_ARRAY_H
#define LERAY_COMMON_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

/* Symmetry under the reflection z -> -z. */
typedef enum { PARITY_EVEN, PARITY_ODD } Parity;

typedef enum { REAL_PART, IMAGINARY_PART } Part;

/* A class of fields: those that vary as exp(i m phi), in one parity or in both. */
typedef struct {
    int wavenumber; /* m >= 0; a profile has 0 */
    bool has[2];    /* by Parity; a field of no parity has both */
    bool swirl;     /* false claims u_phi = 0, which needs m = 0 */
} Symmetry;

/* `count` tables of rows x columns numbers: values[(table * rows + row) * columns + column].
 * An array without numbers stands for zeros, and is left out of the file. */
typedef struct {
    size_t count, rows, columns;
    double *values;
} Array;

/* Divergence-free fields of one wavenumber and parity with their pressures, one table a field in
 * each array. A row is a degree l, and column n is the coefficient of T_n(2t - 1) in a polynomial
 * q(t), where r = kappa s / t and s^2 + t^2 = 1. Rows with l < m are ignored.
 *
 *              m + parity even            m + parity odd
 *   poloidal   l = 2i + 2   s^2 t^2 q     l = 2i + 1   s^3 t^2 q + [l = 1] axial s t^2
 *   toroidal   l = 2i + 1   s t^3 q       l = 2i + 2   s^2 t^3 q
 *   pressure   l = 2i       t^2 q         l = 2i + 1   s t^2 q
 *
 * In a profile, t^2 q becomes c_l + t^2 q in both potentials, and the toroidal one is divided by
 * kappa. The arrays that have numbers have the same count, and any numbers of rows and columns. */
typedef struct {
    Array poloidal, toroidal, pressure;
    Array axial; /* 1 x 1 x count; only where m + parity is odd and m <= 1 */
} Fields;

/* Fields of one class, each the sum of its blocks. */
typedef struct {
    Fields block[2][2]; /* by Parity, then by Part */
} Blocks;

/* Allocates an array of zeros. False when memory runs out. */
bool array_create(Array *array, size_t count, size_t rows, size_t columns);
void array_destroy(Array *array);
void blocks_destroy(Blocks *blocks);

static inline size_t array_size(const Array *array) {
    return array->count * array->rows * array->columns;
}

#endif
