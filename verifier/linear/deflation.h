/* <Q u, u> - sum_j |<u, z_j>|^2 <= M1 E(u) on the ball, for the fields u of one class:
 * docs/proof.md, "Deflation". An inverse and a Lyapunov operator both use it. */
#ifndef LERAY_VERIFIER_LINEAR_DEFLATION_H
#define LERAY_VERIFIER_LINEAR_DEFLATION_H

#include "verifier/ball/modes.h"
#include "verifier/proof/kind.h"

/* All that makes up the sources z_j = Q psi_j. A zeroed Deflation may be destroyed. */
typedef struct {
    const StoredDeflation *stored; /* by Parity */
    const Legendre *legendre;
    Region ball;
    Series majorant[ENTRY_COUNT];
    Roots roots[2]; /* by Parity */
    Modes modes[2];
    long ranks[2];
    long rank; /* their sum */
} Deflation;

#define DEFLATION SCOPED(deflation_destroy) Deflation

/* Takes the steps that check `modes` and `deflation`, and fills a zeroed Deflation if both hold. */
void deflation_check(Deflation *deflation, const Task *task, const Legendre *legendre);
void deflation_destroy(Deflation *deflation);

/* An exact PLAIN copy of one part of the directions of a parity; absent if there is none. */
Matrix deflation_directions(const Deflation *deflation, Parity parity, Part part);

/* Records M2, c0 and `coercivity`, given the K7 of the operator that uses the deflation. */
void deflation_record_coercivity(Claim *claim, Interval k7);

#endif
