/* The sources z_j = Q psi_j of a deflation, on one tile, and the rules that integrate them. */
#ifndef LERAY_VERIFIER_LINEAR_SOURCES_H
#define LERAY_VERIFIER_LINEAR_SOURCES_H

#include "verifier/linear/deflation.h"

typedef struct {
    long count;
    ModeValues modes;
    /* By Part and term. Row k holds the factors of the k-th degree in psi_0, psi_1, ... */
    Matrix factors[2][5];
} Directions;

typedef struct {
    long nodes;
    bool inside; /* the tile lies in the ball; outside it the sources are zero */
    Values majorant[ENTRY_COUNT];
    Directions directions[2]; /* by Parity */
} Sources;

Sources sources_create(const Deflation *deflation, const Tile *tile);
void sources_destroy(Sources *sources);

/* Adds z_j to three components. The even ones come first. */
void sources_add(Values source[3], const Sources *sources, long j);

/* Adds the Gram matrices that `share` returns over R^3, split at R0, where z_j jumps. Their vectors
 * are sums of z_j and of fields of the degree `field`; `tables` bounds all series evaluated. */
Matrix sources_integrate(const Deflation *deflation, Degree field, Degree tables,
                         Matrix (*share)(const Tile *, const void *), const void *context);

#endif
