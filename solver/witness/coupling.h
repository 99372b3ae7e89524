/* The matrix A_Q of the form <u, Q w> in the modes of the ball. */
#ifndef LERAY_SOLVER_WITNESS_COUPLING_H
#define LERAY_SOLVER_WITNESS_COUPLING_H

#include "solver/witness/ball.h"

/* Allocates and fills the symmetric 1 x N x N matrix <e_i, Q e_k> for the certificate's Q. */
bool coupling_assemble(Array *matrix, const Ball *ball, const Draft *certificate, Error *error);

#endif
