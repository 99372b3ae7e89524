/* The paper's model problem, docs/poisson.md. No theorem about Navier-Stokes uses this folder. */
#ifndef LERAY_VERIFIER_POISSON_POISSON_H
#define LERAY_VERIFIER_POISSON_POISSON_H

#include "verifier/proof/proof.h"

/* Makes the one claim of a valid Poisson certificate, and checks it. */
void poisson_run(Proof *proof, const StoredPoisson *stored, Scope scope);

#endif
