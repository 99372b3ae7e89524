#include "verifier/report/report.h"

static void write_heading(FILE *stream, const Report *report) {
    (void)fprintf(stream, "sha256   %s\noptions  back end %s, threads %d, scope %s\n",
                  report->sha256, report->backend, report->threads, report_scope(report->scope));
    Version versions[REPORT_VERSIONS];
    report_versions(versions);
    for (int i = 0; i < REPORT_VERSIONS; i++) {
        (void)fprintf(stream, "%-8s %s\n", versions[i].name, versions[i].version);
    }
}

static void write_constants(FILE *stream, const Claim *claim) {
    const StoredClaim *stored = claim->stored;
    (void)fprintf(stream, "\n== %s %d", claim_kind_name(stored->kind), claim->index);
    if (claim_kind_has_class(stored->kind)) {
        (void)fprintf(stream, ": wavenumber %d, parity %s, %s swirl, %s",
                      stored->symmetry.wavenumber, claim_parity(claim),
                      stored->symmetry.swirl ? "with" : "no",
                      claim->is_complex ? "complex" : "real");
    }
    if (stored->piece.from != stored->piece.to) {
        (void)fprintf(stream, ", factors %.17g to %.17g", stored->piece.from, stored->piece.to);
    }
    (void)fprintf(stream, "\n%-20s enclosure\n", "constant");
    for (int i = 0; i < CONSTANT_COUNT; i++) {
        if (claim->known[i]) {
            char lower[INTERVAL_TEXT];
            char upper[INTERVAL_TEXT];
            interval_format(lower, upper, claim->constant[i], REPORT_DIGITS);
            (void)fprintf(stream, "%-20s [%s, %s]\n", report_constant(i), lower, upper);
        }
    }
}

static void write_hypotheses(FILE *stream, const Claim *claim) {
    static const char format[] = "%-16s %-30s %-29s %-10s %s\n";
    (void)fputc('\n', stream);
    (void)fprintf(stream, format, "hypothesis", "statement", "enclosure", "margin", "status");
    for (int i = 0; i < HYPOTHESIS_COUNT; i++) {
        const Finding *finding = &claim->finding[i];
        char lower[INTERVAL_TEXT] = "";
        char upper[INTERVAL_TEXT];
        char enclosure[3 * INTERVAL_TEXT] = "";
        if (finding->is_inequality) {
            interval_format(lower, upper, finding->enclosure, REPORT_DIGITS);
            (void)snprintf(enclosure, sizeof enclosure, "[%s, %s]", lower, upper);
            interval_format(lower, upper, finding->margin, 3);
        }
        if (claim_requires(claim, i)) {
            HypothesisText text = report_hypothesis(i);
            (void)fprintf(stream, format, text.name, text.statement, enclosure, lower,
                          report_status(finding->status));
        }
    }
}

bool report_write_text(FILE *stream, const Report *report) {
    write_heading(stream, report);
    for (int i = 0; i < report->proof->count; i++) {
        const Claim *claim = &report->proof->claim[i];
        if (report->scope != SCOPE_RESIDUALS || claim->known[CONSTANT_EPSILON] ||
            claim_kind(claim) == CLAIM_POISSON) {
            write_constants(stream, claim);
        }
        if (report->scope != SCOPE_RESIDUALS) {
            write_hypotheses(stream, claim);
        }
    }
    if (proof_is_complete(report->proof)) {
        report_write_theorem(stream, report);
    }
    if (report_is_proved(report)) {
        if (report->has_statement) {
            (void)fputs("\nThis implies every line of the statement, with its exact numbers.\n",
                        stream);
        }
        (void)fputs("\nproved\n", stream);
    } else {
        Error reason;
        report_reason(&reason, report);
        (void)fprintf(stream, "\nnot proved: %s\n", reason.message);
    }
    return fflush(stream) == 0 && !ferror(stream);
}
