/* The finite-rank part of the witness, in one parity. */
#ifndef LERAY_SOLVER_WITNESS_DEFLATION_H
#define LERAY_SOLVER_WITNESS_DEFLATION_H

#include "solver/witness/witness.h"

/* Fills the certificate's DraftDeflation of this parity, and its constants. The certificate has its
 * Q, with eigenvalues up to `supremum`, and `options` has no zero left in it. */
bool deflation_build(Draft *certificate, WitnessConstants *constants, Parity parity,
                     double supremum, const WitnessOptions *options, Error *error);

/* The norm of sum_j z_j (x) f_j from the Gram matrices of the z_j and of the f_j: the square root
 * of the greatest eigenvalue of their product. The first must be positive definite. */
bool deflation_operator_norm(double *norm, const Array *source_gram, const Array *gram,
                             Error *error);

#endif
