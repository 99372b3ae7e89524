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

void report_reason(Error *reason, const Report *report) {
    for (int i = 0; i < HYPOTHESIS_COUNT; i++) {
        const Finding *finding = &report->proof->finding[i];
        if (finding->status == STATUS_FAILS) {
            HypothesisText text = hypothesis_text((Hypothesis)i);
            const char *detail = finding->detail.message;
            error_set(reason, "hypothesis %s (%s) fails: %s%s%s", text.name, text.statement,
                      text.meaning_of_failure, detail[0] != '\0' ? ": " : "", detail);
            return;
        }
    }
    error_set(reason, "the hypotheses were not checked");
}
