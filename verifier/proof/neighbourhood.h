/* The far fields near a certificate's for which its theorem still holds: docs/neighbourhood.md. */
#ifndef LERAY_VERIFIER_PROOF_NEIGHBOURHOOD_H
#define LERAY_VERIFIER_PROOF_NEIGHBOURHOOD_H

#include "verifier/proof/proof.h"

typedef struct {
    bool is_even;        /* a change of the far field must be even in z */
    bool may_have_swirl; /* or else it must have none */
    double radius;       /* in the supremum norm; 0 if the proof is not complete */
    bool has_lambda;
    Interval lambda[2]; /* by Part: the first eigenvalue, for all those far fields */
} Neighbourhood;

/* Finds about the largest radius at which the proof of a flow closes, and leaves it as it was. */
Neighbourhood neighbourhood_find(Proof *proof);

#endif
