/* The sizes of a stored eigenfunction. */
#ifndef LERAY_VERIFIER_CLAIMS_EIGENPAIR_SIZES_H
#define LERAY_VERIFIER_CLAIMS_EIGENPAIR_SIZES_H

#include "verifier/linear/operator.h"

/* Records `norm_v`, which holds the norm at every factor, and `sup_v`, the supremum over all. */
void sizes_record(const Operator *op);

#endif
