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

/* A number K >= 0 such that sum_jk form_jk |y_j><y_k| <= K, given the Gram matrix of the y_j and a
 * symmetric matrix. It is the whole line if none was found. */
Interval eigenvalue_form_bound(Matrix gram, Matrix form);

#endif
