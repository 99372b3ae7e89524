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

static void write_constants(FILE *stream, const Proof *proof) {
    (void)fprintf(stream, "\n%-16s enclosure\n", "constant");
    for (int i = 0; i < CONSTANT_COUNT; i++) {
        if (proof->known[i]) {
            char lower[INTERVAL_TEXT];
            char upper[INTERVAL_TEXT];
            interval_format(lower, upper, proof->constant[i], REPORT_DIGITS);
            (void)fprintf(stream, "%-16s [%s, %s]\n", constant_name((Constant)i), lower, upper);
        }
    }
}

static void write_hypotheses(FILE *stream, const Proof *proof) {
    static const char format[] = "%-16s %-30s %-29s %-10s %s\n";
    (void)fputc('\n', stream);
    (void)fprintf(stream, format, "hypothesis", "statement", "enclosure", "margin", "status");
    for (int i = 0; i < HYPOTHESIS_COUNT; i++) {
        const Finding *finding = &proof->finding[i];
        char lower[INTERVAL_TEXT] = "";
        char upper[INTERVAL_TEXT];
        char enclosure[3 * INTERVAL_TEXT] = "";
        if (finding->is_inequality) {
            interval_format(lower, upper, finding->enclosure, REPORT_DIGITS);
            (void)snprintf(enclosure, sizeof enclosure, "[%s, %s]", lower, upper);
            interval_format(lower, upper, finding->margin, 3);
        }
        HypothesisText text = hypothesis_text((Hypothesis)i);
        (void)fprintf(stream, format, text.name, text.statement, enclosure, lower,
                      report_status(finding->status));
    }
}

static void write_distance(FILE *stream, const Proof *proof, const char *label, unsigned constant) {
    char lower[INTERVAL_TEXT];
    char upper[INTERVAL_TEXT];
    interval_format(lower, upper, proof->constant[constant], 3);
    (void)fprintf(stream, "    %s <= %s\n", label, upper);
}

static void write_theorem(FILE *stream, const Report *report) {
    const Certificate *certificate = report->certificate;
    const Proof *proof = report->proof;
    (void)fputs("\nTheorem. With P = P_l(cos theta), let A be the sum of c_l (l (l + 1) P, "
                "dP/dtheta, 0) over even l\nand of c_l (0, 0, dP/dtheta) over odd l, in spherical "
                "components, where c_l is the double\n",
                stream);
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        if (certificate->far_field.coefficient[degree] != 0.0) {
            (void)fprintf(stream, "    c_%d = %.17g\n", degree,
                          certificate->far_field.coefficient[degree]);
        }
    }
    char lower[INTERVAL_TEXT];
    char upper[INTERVAL_TEXT];
    interval_format(lower, upper, proof->lambda, REPORT_LAMBDA_DIGITS);
    (void)fprintf(
        stream,
        "and zero otherwise. There are divergence-free fields U, with U - U_bar in H1 and\n"
        "U_bar = A / r + O(r^-3), and v in H1, real, odd in z and not zero, such that\n"
        "    -U/2 - x.grad U/2 - Laplace U + U.grad U + grad P = 0,\n"
        "    -v/2 - x.grad v/2 - Laplace v + U.grad v + v.grad U + grad q = lambda v,\n"
        "    lambda in [%s, %s].\n"
        "So U is a self-similar Navier-Stokes profile, and it is unstable.\n%s"
        "In L2(R^3), the distances from the stored fields are\n",
        lower, upper,
        certificate->swirl ? ""
                           : "The proof is made within swirl-free fields. The file has no "
                             "swirl, and neither have U and v.\n");
    write_distance(stream, proof, "|U - U_bar|", CONSTANT_DISTANCE_EVEN);
    write_distance(stream, proof, "|grad (U - U_bar)|", CONSTANT_GRADIENT_DISTANCE_EVEN);
    write_distance(stream, proof, "|v - v_bar|", CONSTANT_DISTANCE_EVEN + PARITY_ODD);
    write_distance(stream, proof, "|grad (v - v_bar)|",
                   CONSTANT_GRADIENT_DISTANCE_EVEN + PARITY_ODD);
    (void)fputs(
        "The pointwise decay of U - U_bar, and the step from lambda < 0 to distinct Leray-Hopf\n"
        "solutions, are the analysis of arXiv:2509.25116, and are not machine-checked.\n"
        "\nproved\n",
        stream);
}

bool report_write_text(FILE *stream, const Report *report) {
    write_heading(stream, report);
    write_constants(stream, report->proof);
    if (report->scope != SCOPE_RESIDUALS) {
        write_hypotheses(stream, report->proof);
    }
    if (proof_is_complete(report->proof)) {
        write_theorem(stream, report);
    } else {
        Error reason;
        report_reason(&reason, report);
        (void)fprintf(stream, "\nnot proved: %s\n", reason.message);
    }
    return fflush(stream) == 0 && !ferror(stream);
}
