/* What both kinds of report say alike. */
#include "verifier/report/report.h"

#include <H5public.h>
#include <cblas.h>

void report_versions(Version versions[REPORT_VERSIONS]) {
    versions[0] = (Version){"leray", LERAY_VERSION};
    versions[1] = (Version){"mpfi", mpfi_get_version()};
    versions[2] = (Version){"mpfr", mpfr_get_version()};
    versions[3] = (Version){"hdf5", H5_VERS_INFO};
    versions[4] = (Version){"blas", openblas_get_config()};
}

const char *report_scope(Scope scope) {
    return scope == SCOPE_ALL ? "all" : scope == SCOPE_RESIDUALS ? "residuals" : "first failure";
}

const char *report_status(Status status) {
    return status == STATUS_HOLDS ? "holds" : status == STATUS_FAILS ? "fails" : "not checked";
}

const char *report_parity(Symmetry symmetry) {
    return !symmetry.has[PARITY_ODD] ? "even" : symmetry.has[PARITY_EVEN] ? "none" : "odd";
}

Symmetry report_symmetry(const Report *report, const Claim *claim) {
    REQUIRE(claim->kind == CLAIM_PROFILE || claim->kind == CLAIM_EIGENPAIR);
    return claim->kind == CLAIM_PROFILE ? report->certificate->profiles[claim->index].symmetry
                                        : report->certificate->eigenpairs[claim->index].symmetry;
}

void report_reason(Error *reason, const Report *report) {
    for (int i = 0; i < HYPOTHESIS_COUNT * report->proof->count; i++) {
        const Claim *claim = &report->proof->claim[i % report->proof->count];
        Hypothesis hypothesis = i / report->proof->count;
        if (claim->finding[hypothesis].status == STATUS_FAILS) {
            HypothesisText text = report_hypothesis(hypothesis);
            const char *detail = claim->finding[hypothesis].detail.message;
            error_set(reason, "hypothesis %s (%s) fails for %s %d: %s%s%s", text.name,
                      text.statement, report_kind(claim->kind), claim->index,
                      text.meaning_of_failure, detail[0] != '\0' ? ": " : "", detail);
            return;
        }
    }
    error_set(reason, "the hypotheses were not checked");
}
