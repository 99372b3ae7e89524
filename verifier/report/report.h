/* The verdict, for people and for programs. Every printed bound is rounded outward. */
#ifndef LERAY_VERIFIER_REPORT_REPORT_H
#define LERAY_VERIFIER_REPORT_REPORT_H

#include "verifier/proof/neighbourhood.h"
#include "verifier/report/words.h"

enum { REPORT_DIGITS = 7, REPORT_VERSIONS = 6 };

typedef struct {
    const Certificate *certificate;
    const Proof *proof;
    const char *sha256;
    const char *backend;
    Scope scope;
    int threads;
    Neighbourhood near;
    bool has_statement;
    int failed_line;        /* of the statement, if the proof does not imply it; or 0 */
    Error statement_reason; /* why not */
} Report;

typedef struct {
    const char *name, *version;
} Version;

typedef struct {
    const char *name, *statement, *meaning_of_failure;
} HypothesisText;

HypothesisText report_hypothesis(Hypothesis hypothesis);
const char *report_constant(Constant constant);

void report_versions(Version versions[REPORT_VERSIONS]);
const char *report_scope(Scope scope);
const char *report_status(Status status);

/* True when the proof is complete, and implies the statement if there is one. */
bool report_is_proved(const Report *report);

/* Says why not. */
void report_reason(Error *reason, const Report *report);

/* Writes what a complete proof shows. */
void report_write_theorem(FILE *stream, const Report *report);

/* Both return false if the stream could not be written. */
bool report_write_text(FILE *stream, const Report *report);
bool report_write_json(FILE *stream, const Report *report);

#endif
