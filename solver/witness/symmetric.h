/* Symmetric matrices at one point, stored by Entry. Without swirl only the (r, theta) block counts:
 * the other entries are ignored on input and are zero on output. */
#ifndef LERAY_SOLVER_WITNESS_SYMMETRIC_H
#define LERAY_SOLVER_WITNESS_SYMMETRIC_H

#include "solver/io/draft.h"

typedef struct {
    double entry[ENTRY_COUNT];
} Symmetric;

typedef struct {
    double least, middle, greatest; /* without swirl, `middle` repeats `greatest` */
} Eigenvalues;

/* The Entry in this row and column, each of which counts r, theta, phi from 0. */
Entry symmetric_entry(size_t row, size_t column);

/* Reads the matrix at one point from ENTRY_COUNT tables, and adds `shift` to its diagonal. */
Symmetric symmetric_load(const Array *tables, size_t point, double shift);

Eigenvalues symmetric_eigenvalues(const Symmetric *matrix, bool swirl);

/* Writes the least positive semidefinite N with matrix + N >= 0, and returns its norm. */
double symmetric_negative_part(Symmetric *part, const Symmetric *matrix, bool swirl);

#endif
