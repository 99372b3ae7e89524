#include "verifier/report/json.h"

json_t *report_json_enclosure(Interval x) {
    char lower[INTERVAL_TEXT];
    char upper[INTERVAL_TEXT];
    interval_format(lower, upper, x, WORDS_DIGITS);
    return json_pack("[ss]", lower, upper);
}

json_t *report_json_finding(const Finding *finding, const char *name, const char *statement) {
    char margin[INTERVAL_TEXT];
    char unused[INTERVAL_TEXT];
    bool measured = finding->is_inequality;
    if (measured) {
        interval_format(margin, unused, finding->margin, REPORT_DIGITS);
    }
    return json_pack("{ss ss ss so? ss?}", "name", name, "statement", statement, "status",
                     report_status(finding->status), "enclosure",
                     measured ? report_json_enclosure(finding->enclosure) : NULL, "margin",
                     measured ? margin : NULL);
}

/* The index of a claim among those of its kind, and -1 for none. */
static int index_of(const Claim *claim) {
    return claim != NULL ? claim->index : -1;
}

static json_t *supports(const Claim *claim) {
    json_t *list = json_array();
    for (int k = 0; k < claim_support_count(claim->stored); k++) {
        json_array_append_new(list, json_integer(claim_support(claim->stored, k)));
    }
    return list;
}

/* Of a branch: the H1 distance of the stored profiles at each joint. Otherwise NULL. */
static json_t *jumps(const Claim *claim) {
    if (claim->jumps == NULL) {
        return NULL;
    }
    json_t *list = json_array();
    for (int k = 1; k < claim_support_count(claim->stored); k++) {
        json_array_append_new(list, report_json_enclosure(claim->jumps[k]));
    }
    return list;
}

static json_t *ledger(const Claim *claim) {
    json_t *constants = json_object();
    json_t *hypotheses = json_array();
    for (int i = 0; i < CONSTANT_COUNT; i++) {
        if (claim->known[i]) {
            json_object_set_new(constants, report_constant(i),
                                report_json_enclosure(claim->constant[i]));
        }
    }
    for (int i = 0; i < HYPOTHESIS_COUNT; i++) {
        if (claim_requires(claim, i)) {
            HypothesisText text = report_hypothesis(i);
            json_array_append_new(
                hypotheses, report_json_finding(&claim->finding[i], text.name, text.statement));
        }
    }
    const StoredClaim *stored = claim->stored;
    json_t *class = NULL;
    if (claim_kind_has_class(stored->kind)) {
        class = json_pack("{si ss sb sb}", "wavenumber", stored->symmetry.wavenumber, "parity",
                          claim_parity(claim), "swirl", (int)stored->symmetry.swirl, "complex",
                          (int)claim->is_complex);
    }
    json_t *piece = NULL;
    if (stored->piece.from != stored->piece.to) {
        piece = json_pack("[ff]", stored->piece.from, stored->piece.to);
    }
    return json_pack("{ss si si si so so* so* so* so so}", "kind", claim_kind_name(stored->kind),
                     "index", claim->index, "profile", index_of(claim->profile), "majorant",
                     index_of(claim->majorant), "rests_on", supports(claim), "class", class,
                     "piece", piece, "jumps", jumps(claim), "constants", constants, "hypotheses",
                     hypotheses);
}

static json_t *far_field(const double *coefficients) {
    json_t *list = json_array();
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        if (coefficients[degree] != 0.0) {
            json_array_append_new(list, json_pack("[if]", degree, coefficients[degree]));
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
    const Certificate *certificate = report->certificate;
    const Claim *profile = proof_first(proof, CLAIM_PROFILE);
    bool proved = report_is_proved(report);
    Error reason;
    report_reason(&reason, report);
    json_t *claims = json_array();
    for (int i = 0; i < proof->count; i++) {
        json_array_append_new(claims, ledger(&proof->claim[i]));
    }
    json_t *root = json_pack("{ss ss? ss}", "verdict", proved ? "proved" : "not proved", "reason",
                             proved ? NULL : reason.message, "problem",
                             certificate_is_poisson(certificate) ? "poisson" : "navier-stokes");
    json_object_update_new(root, report_results(report));
    // clang-format off
    json_object_update_new(root, json_pack("{so so sb so so so ss so s{ss si ss}}",
        "far_field", far_field(certificate->far_field.coefficient),
        "far_field_odd", far_field(certificate->far_field.odd),
        "swirl", profile != NULL && profile->stored->symmetry.swirl,
        "constants", report_flat_constants(proof),
        "hypotheses", report_flat_hypotheses(proof),
        "claims", claims,
        "sha256", report->sha256,
        "versions", versions(),
        "options", "backend", report->backend, "threads", report->threads,
                   "scope", report_scope(report->scope)));
    // clang-format on
    if (certificate_is_poisson(certificate)) { /* `constants` and `hypotheses` are its claim's */
        json_object_update_existing(root, json_array_get(claims, 0));
    }
    bool written = root != NULL &&
                   json_dumpf(root, stream, JSON_INDENT(2) | JSON_ENSURE_ASCII) == 0 &&
                   fputc('\n', stream) != EOF && fflush(stream) == 0;
    json_decref(root);
    return written;
}
