/* The theorem as keys of the JSON report: docs/referee.md has their meanings. */
#include "verifier/claims/bifurcation/bifurcation.h"
#include "verifier/report/json.h"

/* Each of these is NULL where it does not apply. */

static json_t *range(const Proof *proof, const Claim *claim, Constant constant) {
    return claim != NULL ? report_json_enclosure(conclusion_range(proof, claim, constant)) : NULL;
}

/* That of the first claim which has the constant. */
static json_t *first_range(const Proof *proof, Constant constant) {
    for (const Claim *claim = proof->claim; claim < proof->claim + proof->count; claim++) {
        if (claim->known[constant]) {
            return range(proof, claim, constant);
        }
    }
    return NULL;
}

static json_t *least(const Proof *proof, Constant constant) {
    const Interval *found = NULL;
    for (const Claim *claim = proof->claim; claim < proof->claim + proof->count; claim++) {
        const Interval *value = &claim->constant[constant];
        if (claim->known[constant] &&
            (found == NULL || interval_lower(*value) < interval_lower(*found))) {
            found = value;
        }
    }
    return found != NULL ? report_json_enclosure(*found) : NULL;
}

static json_t *counts(const Proof *proof, const Claim *count) {
    json_t *list = json_array();
    for (int k = 0; k < claim_support_count(count->stored); k++) {
        const Claim *support = proof_support(proof, count, k);
        const StoredClaim *stored = support->stored;
        if (stored->kind == CLAIM_CLASS && stored->lyapunov.count > 0) {
            json_array_append_new(list, json_pack("{si ss si}", "m", stored->symmetry.wavenumber,
                                                  "parity", claim_parity(support), "count",
                                                  stored->lyapunov.count));
        }
    }
    return list;
}

static json_t *bifurcation(const Proof *proof) {
    const Claim *claim = proof_first(proof, CLAIM_BIFURCATION);
    if (claim == NULL || !conclusion_is_about_first(proof, claim)) {
        return NULL;
    }
    const Claim *critical = bifurcation_critical(proof, claim);
    return json_pack("{ss si so}", "kind", bifurcation_name(critical), "m",
                     critical->stored->symmetry.wavenumber, "factor",
                     report_json_enclosure(claim_get(claim, CONSTANT_FACTOR)));
}

static void set(json_t *results, const char *key, json_t *value) {
    if (value != NULL) {
        json_object_set_new(results, key, value);
    }
}

static void set_counts(json_t *results, const Proof *proof, const Conclusion *conclusion) {
    static const char *const words[] = {[CONCLUSION_UNKNOWN] = NULL,
                                        [CONCLUSION_STABLE] = "stable",
                                        [CONCLUSION_UNSTABLE] = "unstable"};
    const Claim *count = conclusion->count;
    set(results, "stability", json_string(words[conclusion->stability]));
    set(results, "stable_solutions", json_integer(conclusion->stable_solutions));
    set(results, "stability_radius", least(proof, CONSTANT_STABILITY_RADIUS));
    if (count == NULL) {
        return;
    }
    set(results, "below", json_real(count->stored->below));
    set(results, "counts", counts(proof, count));
    if (count->stored->below == 0.0) {
        double dimension = interval_upper(claim_get(count, CONSTANT_DIMENSION));
        set(results, "unstable_dimension", json_integer((json_int_t)dimension));
    }
}

static void set_neighbourhood(json_t *results, const Neighbourhood *near) {
    set(results, "far_field_radius", report_json_enclosure(interval_exact(near->radius)));
    set(results, "far_field_class",
        json_pack("{sb sb}", "even", (int)near->is_even, "swirl", (int)near->may_have_swirl));
    if (near->has_lambda) {
        set(results, "far_field_lambda", report_json_enclosure(near->lambda[REAL_PART]));
        set(results, "far_field_lambda_imaginary",
            report_json_enclosure(near->lambda[IMAGINARY_PART]));
    }
}

static json_t *statement(const Report *report) {
    if (!report->has_statement) {
        return NULL;
    }
    return json_pack("{sb so?}", "implied", (int)report_is_proved(report), "line",
                     report->failed_line != 0 ? json_integer(report->failed_line) : NULL);
}

json_t *report_results(const Report *report) {
    const Proof *proof = report->proof;
    // clang-format off
    static const char *const keys[] = {
        "lambda", "lambda_imaginary", "wavenumber", "lambda_solution", "critical", "solutions",
        "asymmetry", "uniqueness_radius", "gradient_norm", "stability", "below", "counts",
        "unstable_dimension", "stable_solutions", "stability_radius", "factor", "bifurcation",
        "far_field_radius", "far_field_class", "far_field_lambda", "far_field_lambda_imaginary",
        "statement"};
    // clang-format on
    json_t *results = json_object();
    for (size_t i = 0; i < sizeof keys / sizeof keys[0]; i++) {
        set(results, keys[i], json_null());
    }
    const Claim *eigenpair = proof_first(proof, CLAIM_EIGENPAIR);
    bool is_flow = !certificate_is_poisson(proof->certificate);
    Conclusion conclusion = conclusion_draw(proof);
    if (eigenpair != NULL) {
        set(results, "wavenumber", json_integer(eigenpair->stored->symmetry.wavenumber));
        set(results, "lambda_solution", json_integer(conclusion_solution(eigenpair)));
        set(results, "critical", json_boolean(eigenpair->stored->critical));
    }
    if (is_flow) {
        set(results, "solutions", json_integer(conclusion.solutions));
    }
    set(results, "statement", statement(report));
    if (!proof_is_complete(proof)) {
        return results;
    }
    set(results, "lambda", range(proof, eigenpair, CONSTANT_LAMBDA));
    set(results, "lambda_imaginary", range(proof, eigenpair, CONSTANT_LAMBDA_IMAGINARY));
    set(results, "asymmetry", first_range(proof, CONSTANT_ASYMMETRY));
    set(results, "uniqueness_radius", least(proof, CONSTANT_UNIQUENESS_RADIUS));
    set(results, "gradient_norm", first_range(proof, CONSTANT_GRADIENT_NORM));
    if (is_flow) {
        WordsEnds factors = words_factors(proof->certificate);
        set(results, "factor", json_pack("[ss]", factors.lower, factors.upper));
        set(results, "bifurcation", bifurcation(proof));
        set_counts(results, proof, &conclusion);
        set_neighbourhood(results, &report->near);
    }
    return results;
}
