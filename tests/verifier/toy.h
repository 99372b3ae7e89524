/* Small certificates for tests. */
#ifndef LERAY_TESTS_VERIFIER_TOY_H
#define LERAY_TESTS_VERIFIER_TOY_H

#include "common/certificate.h"

/* The fluid at rest, with the zero field for an eigenfunction and lambda = -1/2. Every hypothesis
 * holds for it but `nonzero`. */
Certificate toy_at_rest(bool swirl);

/* The same shapes, with Q positive and every other number random. */
Certificate toy_random(void);

/* Coefficient n of row k of an entry of Q. */
double *toy_majorant(const Certificate *certificate, Entry entry, size_t k, size_t n);

#endif
