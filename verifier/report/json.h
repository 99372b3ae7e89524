/* The pieces of a JSON report that its files share. */
#ifndef LERAY_VERIFIER_REPORT_JSON_H
#define LERAY_VERIFIER_REPORT_JSON_H

#include "verifier/report/report.h"

#include <jansson.h>

json_t *report_json_enclosure(Interval x);
json_t *report_json_finding(const Finding *finding, const char *name, const char *statement);

/* The keys `constants` and `hypotheses`, which flatten the claims. In their names, "even" stands
 * for profiles and "odd" for eigenpairs, whatever their parity. */
json_t *report_flat_constants(const Proof *proof);
json_t *report_flat_hypotheses(const Proof *proof);

/* The keys that say what is proved. Most are null unless the proof is complete. */
json_t *report_results(const Report *report);

#endif
