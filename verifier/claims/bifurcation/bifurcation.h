/* What a report says of a bifurcation that is proved. */
#ifndef LERAY_VERIFIER_CLAIMS_BIFURCATION_BIFURCATION_H
#define LERAY_VERIFIER_CLAIMS_BIFURCATION_BIFURCATION_H

#include "verifier/proof/proof.h"

/* The eigenpair that crosses the axis, or NULL if the claim does not rest on exactly one. */
const Claim *bifurcation_critical(const Proof *proof, const Claim *claim);

/* "pitchfork", "circle" or "rotating". */
const char *bifurcation_name(const Claim *critical);

void bifurcation_describe(FILE *stream, const Proof *proof, const Claim *claim);

#endif
