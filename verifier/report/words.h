/* The phrases in which the kinds of claims state a theorem. */
#ifndef LERAY_VERIFIER_REPORT_WORDS_H
#define LERAY_VERIFIER_REPORT_WORDS_H

#include "verifier/proof/conclusion.h"
#include "verifier/proof/kind.h"

enum { WORDS_DIGITS = 12 };

typedef struct {
    char lower[INTERVAL_TEXT], upper[INTERVAL_TEXT];
} WordsEnds;

/* The ends of an interval, or of conclusion_range, rounded outward. */
WordsEnds words_ends(Interval x, int digits);
WordsEnds words_range(const Proof *proof, const Claim *claim, Constant constant, int digits);

/* The certificate's factors, rounded inward. */
WordsEnds words_factors(const Certificate *certificate);

void words_class(FILE *stream, const Claim *claim);

/* The distances of the exact field with this letter and number from the stored one. */
void words_distances(FILE *stream, const Proof *proof, const Claim *claim, char letter, int number);

#endif
