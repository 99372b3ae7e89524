/* The sources z_j = Q psi_j of one parity, on one tile of the ball. */
#ifndef LERAY_VERIFIER_PROOF_SOURCES_H
#define LERAY_VERIFIER_PROOF_SOURCES_H

#include "verifier/proof/steps.h"

typedef struct {
    Parity parity;
    long count, nodes;
    ModeValues modes;
    Values majorant[ENTRY_COUNT];
    /* By Part and term. Row k holds the factors of the k-th degree in psi_0, psi_1, ... */
    Matrix factors[2][5];
} Sources;

/* A zeroed Sources has no sources, and may be destroyed. */
Sources sources_create(const Work *work, Parity parity, const Tile *tile);
void sources_destroy(Sources *sources);

/* Adds z_j to three components. */
void sources_add(Values source[3], const Sources *sources, long j);

#endif
