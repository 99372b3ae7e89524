/* The roots k of the ball's eigenvalue problem, whose eigenvalues are (k / R0)^2. */
#ifndef LERAY_SOLVER_WITNESS_ROOTS_H
#define LERAY_SOLVER_WITNESS_ROOTS_H

#include "solver/io/draft.h"

/* Whether the modes of this degree are poloidal (family Y) rather than toroidal (family Z). */
bool roots_is_poloidal(Parity parity, size_t degree);

/* The spherical Bessel function j_degree(x), for x >= 0. */
double roots_bessel(size_t degree, double x);

/* Chooses a cut-off at or just above `wanted`, at least 1e-4 from every root, and lists the roots
 * below it as a 1 x N x 2 array of degree and root, sorted. Without swirl it lists family Y only.
 */
bool roots_list(Array *modes, double *cutoff, Parity parity, bool swirl, double wanted,
                Error *error);

#endif
