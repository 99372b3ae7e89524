/* Eigenvalues of symmetric matrices: docs/arithmetic.md, "Eigenvalues". LAPACK only proposes
 * numbers; each bound is then proved with the operations of matrix.h. All matrices are PLAIN. */
#ifndef LERAY_VERIFIER_ARITH_EIGENVALUE_H
#define LERAY_VERIFIER_ARITH_EIGENVALUE_H

#include "verifier/arith/matrix.h"

/* Encloses the largest eigenvalue of every symmetric matrix in a. */
Interval eigenvalue_largest(Matrix a);

/* Encloses the largest eigenvalue of every symmetric matrix in a, however poor the proposals are:
 * the row `vector` for its eigenvector, and `factor` for a lower triangular F with F F^T = shift I
 * - a. */
Interval eigenvalue_certify(Matrix a, Matrix vector, double shift, Matrix factor);

/* Encloses the norm of the operator sum_j |y_j><x_j|, given the Gram matrices of the x_j and of
 * the y_j. That norm is the root of the largest eigenvalue of their product. */
Interval eigenvalue_operator_norm(Matrix x_gram, Matrix y_gram);

#endif
