/* Symmetric 3 x 3 matrices at one point, stored by Entry. */
#ifndef LERAY_SOLVER_WITNESS_SYMMETRIC_H
#define LERAY_SOLVER_WITNESS_SYMMETRIC_H

#include "common/certificate.h"

typedef struct {
    double entry[ENTRY_COUNT];
} Symmetric;

typedef struct {
    double least, middle, greatest;
} Eigenvalues;

/* The Entry in this row and column, each of which counts r, theta, phi from 0. */
Entry symmetric_entry(size_t row, size_t column);

/* Adds the matrix at one point of ENTRY_COUNT tables. */
Symmetric symmetric_add(Symmetric matrix, const Array *tables, size_t point);

Eigenvalues symmetric_eigenvalues(const Symmetric *matrix);

/* Writes the least positive semidefinite N with matrix + N >= 0, and returns its norm. */
double symmetric_negative_part(Symmetric *part, const Symmetric *matrix);

#endif
