/* The hypotheses on a class that can be read off the file: docs/proof.md, "Classes". */
#ifndef LERAY_VERIFIER_LINEAR_CLASSES_H
#define LERAY_VERIFIER_LINEAR_CLASSES_H

#include "verifier/proof/kind.h"

/* What every claim with a class and a deflation requires. */
#define CLASS_HYPOTHESES                                                                           \
    (ONLY(WITNESS) | ONLY(ETA1) | ONLY(SYMMETRY) | ONLY(MODES) | ONLY(DEFLATION) | ONLY(COERCIVITY))

/* Decides whether the claim's class is a complex space. */
void class_classify(const Task *task);

/* Does that, and records `witness`, `eta1` and `symmetry`. `witness_fault` is a reason of the
 * caller's own for the first to fail, or NULL. */
void class_screen(const Task *task, const char *witness_fault);

/* True for a profile of no parity whose far field is even. */
bool class_breaks_symmetry(const Certificate *certificate, const StoredClaim *profile);

#endif
