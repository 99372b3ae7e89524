/* The roots k of the ball's eigenvalue problem, whose eigenvalues are (k / R0)^2. */
#ifndef LERAY_SOLVER_WITNESS_ROOTS_H
#define LERAY_SOLVER_WITNESS_ROOTS_H

#include "solver/witness/table.h"

/* Whether the modes of this degree are poloidal (family Y) rather than toroidal (family Z). */
static inline bool roots_is_poloidal(int wavenumber, Parity parity, size_t degree) {
    return (degree + wavenumber + parity) % 2 == 0;
}

/* The spherical Bessel function j_degree(x), for x >= 0. GSL's error handler must be off. */
double roots_bessel(size_t degree, double x);

/* Sets the cut-off, at or just above `wanted` and at least 1e-4 from every root, and lists the
 * modes below it that have the wavenumber of the class and this parity. */
PetscErrorCode roots_list(StoredDeflation *deflation, Symmetry symmetry, Parity parity,
                          double wanted);

#endif
