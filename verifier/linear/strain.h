/* Pointwise bounds on the strain S of a stored profile: docs/proof.md, "The linear estimate". */
#ifndef LERAY_VERIFIER_LINEAR_STRAIN_H
#define LERAY_VERIFIER_LINEAR_STRAIN_H

#include "verifier/proof/base.h"

/* The inequality S + added + eta1 I > 0 for low <= t <= high, in the leading block of this order.
 */
typedef struct {
    double low, high;
    const Series *added; /* ENTRY_COUNT even PLAIN series in the variable of that range, or NULL */
    double eta1;
    int order;
} StrainBound;

/* Encloses a number that the least eigenvalue of S + added does not fall below, anywhere in the
 * range or on the piece. It refines its grids until they decide the inequality, if they can. */
Interval strain_least(Base *base, const StrainBound *bound);

#endif
