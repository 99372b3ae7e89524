/* What both kinds of report say alike. */
#include "verifier/report/report.h"

#include "common/version.h"

#include <H5public.h>
#include <cblas.h>

void report_versions(Version versions[REPORT_VERSIONS]) {
    versions[0] = (Version){"leray", LERAY_VERSION};
    versions[1] = (Version){"mpfi", mpfi_get_version()};
    versions[2] = (Version){"mpfr", mpfr_get_version()};
    versions[3] = (Version){"hdf5", H5_VERS_INFO};
    versions[4] = (Version){"blas", openblas_get_config()};
    versions[5] = (Version){"commit", version_commit()};
}

const char *report_scope(Scope scope) {
    return scope == SCOPE_ALL ? "all" : scope == SCOPE_RESIDUALS ? "residuals" : "first failure";
}

const char *report_status(Status status) {
    return status == STATUS_HOLDS ? "holds" : status == STATUS_FAILS ? "fails" : "not checked";
}

/* What to try when a class of a count does not close. */
static const char *advice(const Claim *claim, Hypothesis hypothesis) {
    bool is_tight = hypothesis == HYPOTHESIS_COERCIVITY || hypothesis == HYPOTHESIS_PERTURBATION;
    if (claim_kind(claim) == CLAIM_CLASS && is_tight) {
        return ". An eigenvalue of this class may lie too near the line: try another --below";
    }
    return "";
}

bool report_is_proved(const Report *report) {
    return proof_is_complete(report->proof) && report->failed_line == 0;
}

void report_reason(Error *reason, const Report *report) {
    const Proof *proof = report->proof;
    Error name;
    if (report->failed_line != 0) {
        error_set(reason, "the certificate does not imply line %d of the statement: %s",
                  report->failed_line, report->statement_reason.message);
        return;
    }
    if (proof->circle != NULL) {
        claim_name(&name, proof->circle);
        error_set(reason, "%s rests on itself, through a circle of claims", name.message);
        return;
    }
    for (int i = 0; i < HYPOTHESIS_COUNT * proof->count; i++) {
        const Claim *claim = &proof->claim[i % proof->count];
        Hypothesis hypothesis = i / proof->count;
        if (claim->finding[hypothesis].status == STATUS_FAILS) {
            HypothesisText text = report_hypothesis(hypothesis);
            const char *detail = claim->finding[hypothesis].detail;
            claim_name(&name, claim);
            error_set(reason, "hypothesis %s (%s) fails for %s: %s%s%s%s", text.name,
                      text.statement, name.message, text.meaning_of_failure,
                      detail != NULL ? ": " : "", detail != NULL ? detail : "",
                      advice(claim, hypothesis));
            return;
        }
    }
    error_set(reason, "the hypotheses were not checked");
}
