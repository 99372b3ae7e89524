/* What the two reports say of the proof in ledger.h. */
#ifndef LERAY_TESTS_VERIFIER_REPORTS_H
#define LERAY_TESTS_VERIFIER_REPORTS_H

#include <jansson.h>
#include <stdbool.h>

/* True when the text report has these words. */
bool says(const char *words);

/* A key of the JSON report, which must be there. It lasts until the next call. */
const json_t *member(const char *key);

/* Asserts that a key has this value, which is written as JSON with single quotes. */
void assert_member(const char *key, const char *value);

/* Asserts the two ends of an enclosure. */
void assert_ends(const json_t *enclosure, double lower, double upper);

/* A member of an entry of the top-level `hypotheses`, or "absent" if there is no such entry. */
const char *flat_text(const char *name, const char *key);

#endif
