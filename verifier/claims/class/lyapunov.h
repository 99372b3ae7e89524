/* The operator G = sum_j s_j <., phi_j> phi_j of a class, at one point of a piece:
 * docs/stability.md, "One class". In a complex class all matrices are in real form. */
#ifndef LERAY_VERIFIER_CLAIMS_CLASS_LYAPUNOV_H
#define LERAY_VERIFIER_CLAIMS_CLASS_LYAPUNOV_H

#include "verifier/linear/deflation.h"
#include "verifier/linear/family.h"

/* A number K7 >= 0 with Re <(L - delta) G w, w> - sum_j |<w, z_j>|^2 >= -K7 |w|^2 for every
 * divergence-free w, and if `both_sides` also <= K7 |w|^2. `gradients` holds the pi_j. */
Interval lyapunov_defect(const Family *fields, const Family *gradients, const Deflation *deflation,
                         bool both_sides);

/* These take the Gram matrix of the phi_j. The first encloses the norm of w -> sum_j s_j <w, phi_j>
 * y_j, given that of the y_j too. */
Interval lyapunov_norm(const StoredLyapunov *stored, Matrix gram, Matrix image_gram);

/* The norm of the terms of G that have s_j < 0 and are not among the first `count`. */
Interval lyapunov_negative_rest(const StoredLyapunov *stored, Matrix gram);

/* The largest eigenvalue of the matrix <(I + G) phi_j, phi_k> of the first `count` > 0 fields. */
Interval lyapunov_largest_on_first(const StoredLyapunov *stored, Matrix gram);

#endif
