#include "verifier/report/report.h"

#include <jansson.h>

static json_t *enclosure(Interval x, int digits) {
    char lower[INTERVAL_TEXT];
    char upper[INTERVAL_TEXT];
    interval_format(lower, upper, x, digits);
    return json_pack("[ss]", lower, upper);
}

static json_t *hypotheses(const Proof *proof) {
    json_t *list = json_array();
    for (int i = 0; i < HYPOTHESIS_COUNT; i++) {
        const Finding *finding = &proof->finding[i];
        HypothesisText text = hypothesis_text((Hypothesis)i);
        char margin[INTERVAL_TEXT];
        char unused[INTERVAL_TEXT];
        if (finding->is_inequality) {
            interval_format(margin, unused, finding->margin, REPORT_DIGITS);
        }
        json_array_append_new(
            list,
            json_pack("{ss ss ss so? ss?}", "name", text.name, "statement", text.statement,
                      "status", report_status(finding->status), "enclosure",
                      finding->is_inequality ? enclosure(finding->enclosure, REPORT_LAMBDA_DIGITS)
                                             : NULL,
                      "margin", finding->is_inequality ? margin : NULL));
    }
    return list;
}

static json_t *constants(const Proof *proof) {
    json_t *map = json_object();
    for (int i = 0; i < CONSTANT_COUNT; i++) {
        if (proof->known[i]) {
            json_object_set_new(map, constant_name((Constant)i),
                                enclosure(proof->constant[i], REPORT_LAMBDA_DIGITS));
        }
    }
    return map;
}

static json_t *far_field(const FarField *field) {
    json_t *list = json_array();
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        if (field->coefficient[degree] != 0.0) {
            json_array_append_new(list, json_pack("[if]", degree, field->coefficient[degree]));
        }
    }
    return list;
}

static json_t *versions(void) {
    Version list[REPORT_VERSIONS];
    report_versions(list);
    json_t *map = json_object();
    for (int i = 0; i < REPORT_VERSIONS; i++) {
        json_object_set_new(map, list[i].name, json_string(list[i].version));
    }
    return map;
}

bool report_write_json(FILE *stream, const Report *report) {
    const Proof *proof = report->proof;
    bool proved = proof_is_complete(proof);
    Error reason;
    report_reason(&reason, report);
    json_t *root = json_pack("{ss ss? so?}", "verdict", proved ? "proved" : "not proved", "reason",
                             proved ? NULL : reason.message, "lambda",
                             proved ? enclosure(proof->lambda, REPORT_LAMBDA_DIGITS) : NULL);
    json_t *rest = json_pack(
        "{so sb so so ss so s{ss si ss}}", "far_field", far_field(&report->certificate->far_field),
        "swirl", (int)report->certificate->swirl, "constants", constants(proof), "hypotheses",
        hypotheses(proof), "sha256", report->sha256, "versions", versions(), "options", "backend",
        report->backend, "threads", report->threads, "scope", report_scope(report->scope));
    bool written = json_object_update_new(root, rest) == 0 &&
                   json_dumpf(root, stream, JSON_INDENT(2) | JSON_ENSURE_ASCII) == 0 &&
                   fputc('\n', stream) != EOF && fflush(stream) == 0;
    json_decref(root);
    return written;
}
