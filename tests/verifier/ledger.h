/* The one proof that a test looks at, made by the verifier or made up. */
#ifndef LERAY_TESTS_VERIFIER_LEDGER_H
#define LERAY_TESTS_VERIFIER_LEDGER_H

#include "verifier/proof/kind.h"

/* Each of the next four validates a toy and replaces this. */
extern Proof proof;

/* Nothing is checked. */
void ledger_create(const Certificate *toy);

/* Every claim is screened. */
void ledger_screen(Certificate *toy);

/* The whole run. True if the proof is complete. */
bool ledger_run(Certificate *toy, Scope scope);

/* Every hypothesis holds, and each constant that a claim of its kind would have is the claim's
 * place plus 1. A count has the sum of its classes, and a radius if it shows stability. */
void ledger_pretend(const Certificate *toy);

/* The two halves of one claim's turn: to measure its fields, and to close its inequalities. */
void ledger_check(Certificate *toy, int claim);
void ledger_close(int claim);

/* Screens a toy, and measures one claim. Of its Q it takes only what a deflation needs, with 1/64
 * as the bound. */
void ledger_measure(Certificate *toy, int claim);

/* Marks those of some hypotheses that a claim requires as holding. */
#define EVERYTHING (~(Hypotheses)0)
void ledger_grant(int claim, Hypotheses hypotheses);

/* Sets a constant, whether or not it has a value. */
void ledger_put(int claim, Constant constant, double value);

Interval ledger_get(int claim, Constant constant);
Status ledger_status(int claim, Hypothesis hypothesis);

/* The hypotheses of a claim that fail, and those that are required and not checked. */
Hypotheses ledger_failed(int claim);
Hypotheses ledger_unchecked(int claim);

/* The hypothesis holds if `fault` is NULL, and otherwise fails with a reason that has these words.
 */
void ledger_expect(int claim, Hypothesis hypothesis, const char *fault);

#endif
