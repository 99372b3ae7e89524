/* A ledger of made-up measurements, on which the verifier's own inequalities are closed. */
#ifndef LERAY_TESTS_VERIFIER_MEASURED_H
#define LERAY_TESTS_VERIFIER_MEASURED_H

#include "tests/verifier/ledger.h"
#include "tests/verifier/toy.h"

/* Replaces `proof`. What is measured holds, with c0 = 1/4, M1 = 3/4, no residual, lambda_bar as it
 * is stored, and 1 for every norm. Nothing is closed, and ledger_put may change the constants. */
void measured_create(const Certificate *toy);

/* Takes the ledger as it is for the measurements, and closes it. True if it is complete. */
bool measured_close(void);

/* Makes a toy of one profile that of an interval, with that profile for its only piece. */
void measured_make_interval(Certificate *toy, double from, double to);

#endif
