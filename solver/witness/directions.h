/* The directions psi_j, in which Q is too strong for the ball's energy E to absorb. */
#ifndef LERAY_SOLVER_WITNESS_DIRECTIONS_H
#define LERAY_SOLVER_WITNESS_DIRECTIONS_H

#include "solver/witness/ball.h"

/* The Gram matrix <psi_i, Q psi_j> is 1 - DIRECTIONS_SHORTFALL times the identity. */
#define DIRECTIONS_SHORTFALL 1e-5

/* Allocates the 1 x rank x N array of the eigenvectors of A_Q against E whose eigenvalues exceed
 * `threshold`: at least one, and at most `most`. `remainder` receives K6, the greatest eigenvalue
 * of the deflated form. */
bool directions_find(Array *directions, double *remainder, const Ball *ball,
                     const Draft *certificate, double eta2, double threshold, size_t most,
                     Error *error);

#endif
