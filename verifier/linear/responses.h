/* The inverse that responses make of a deflation: docs/proof.md, "Responses". */
#ifndef LERAY_VERIFIER_LINEAR_RESPONSES_H
#define LERAY_VERIFIER_LINEAR_RESPONSES_H

#include "verifier/linear/operator.h"

/* Takes the steps that check `modes`, `deflation` and `coercivity`, which establish estimate (3)
 * on the whole piece, and records g0, g1 and, for an eigenpair, M0. */
void responses_check(Operator *op);

#endif
