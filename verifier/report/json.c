#include "verifier/report/json.h"

json_t *report_json_enclosure(Interval x) {
    char lower[INTERVAL_TEXT];
    char upper[INTERVAL_TEXT];
    interval_format(lower, upper, x, REPORT_LAMBDA_DIGITS);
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

static json_t *ledger(const Report *report, const Claim *claim) {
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
    json_t *class = NULL;
    if (claim->kind == CLAIM_PROFILE || claim->kind == CLAIM_EIGENPAIR) {
        Symmetry symmetry = report_symmetry(report, claim);
        class = json_pack("{si ss sb sb}", "wavenumber", symmetry.wavenumber, "parity",
                          report_parity(symmetry), "swirl", (int)symmetry.swirl, "complex",
                          (int)claim->is_complex);
    }
    return json_pack("{ss si si si so* so so}", "kind", report_kind(claim->kind), "index",
                     claim->index, "profile", claim->profile, "majorant", claim->majorant, "class",
                     class, "constants", constants, "hypotheses", hypotheses);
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

/* A constant of a complete proof, or NULL. If several claims have it, the first one's counts, or
 * the least if `least` is set. */
static json_t *result(const Proof *proof, Constant constant, bool least) {
    const Interval *found = NULL;
    for (int i = 0; i < proof->count && proof_is_complete(proof); i++) {
        const Interval *value = &proof->claim[i].constant[constant];
        if (proof->claim[i].known[constant] &&
            (found == NULL || (least && interval_lower(*value) < interval_lower(*found)))) {
            found = value;
        }
    }
    return found != NULL ? report_json_enclosure(*found) : NULL;
}

bool report_write_json(FILE *stream, const Report *report) {
    const Proof *proof = report->proof;
    const Certificate *certificate = report->certificate;
    bool proved = proof_is_complete(proof);
    Error reason;
    report_reason(&reason, report);
    json_t *claims = json_array();
    for (int i = 0; i < proof->count; i++) {
        json_array_append_new(claims, ledger(report, &proof->claim[i]));
    }
    json_t *wavenumber = certificate->eigenpair_count > 0
                             ? json_integer(certificate->eigenpairs[0].symmetry.wavenumber)
                             : NULL;
    // clang-format off
    json_t *root = json_pack("{ss ss? ss so? so? so? si so? so? so? so so sb so so so ss so s{ss si ss}}",
        "verdict", proved ? "proved" : "not proved",
        "reason", proved ? NULL : reason.message,
        "problem", certificate_is_poisson(certificate) ? "poisson" : "navier-stokes",
        "lambda", result(proof, CONSTANT_LAMBDA, false),
        "lambda_imaginary", result(proof, CONSTANT_LAMBDA_IMAGINARY, false),
        "wavenumber", wavenumber,
        "solutions", proof_solutions(proof, certificate),
        "asymmetry", result(proof, CONSTANT_ASYMMETRY, false),
        "uniqueness_radius", result(proof, CONSTANT_UNIQUENESS_RADIUS, true),
        "gradient_norm", result(proof, CONSTANT_GRADIENT_NORM, false),
        "far_field", far_field(certificate->far_field.coefficient),
        "far_field_odd", far_field(certificate->far_field.odd),
        "swirl", (int)certificate->profiles[0].symmetry.swirl,
        "constants", report_flat_constants(proof),
        "hypotheses", report_flat_hypotheses(proof),
        "claims", claims,
        "sha256", report->sha256,
        "versions", versions(),
        "options", "backend", report->backend, "threads", report->threads,
                   "scope", report_scope(report->scope));
    // clang-format on
    if (certificate_is_poisson(certificate)) { /* `constants` and `hypotheses` are its claim's */
        json_object_update_existing(root, json_array_get(claims, 0));
        json_object_set_new(root, "solutions", json_null());
    }
    bool written = root != NULL &&
                   json_dumpf(root, stream, JSON_INDENT(2) | JSON_ENSURE_ASCII) == 0 &&
                   fputc('\n', stream) != EOF && fflush(stream) == 0;
    json_decref(root);
    return written;
}
