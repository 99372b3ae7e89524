/* Untrusted numbers from LAPACK, for eigenvalue.h to check. They come from the centres of a PLAIN
 * symmetric matrix, and are exact matrices whatever their worth. */
#ifndef LERAY_VERIFIER_ARITH_PROPOSE_H
#define LERAY_VERIFIER_ARITH_PROPOSE_H

#include "verifier/arith/matrix.h"

/* A lower triangular F with F F^T near diagonal I + sign a. False if Cholesky's method fails. */
bool propose_factor(Matrix *factor, Matrix a, double sign, double diagonal);

/* Returns the largest eigenvalue, and writes its eigenvector to a row. */
double propose_eigenpair(Matrix vector, Matrix a);

/* The same by Lanczos's method, which is faster on a large matrix but may miss. */
double propose_eigenpair_quickly(Matrix vector, Matrix a);

/* About the Frobenius norm of the radii. */
double propose_spread(Matrix a);

#endif
