/* The forecast of the proof in words: its table, and advice when an inequality fails. */
#include "solver/witness/closing.h"

#include <math.h>

static void print_number(FILE *stream, double value) {
    if (isnan(value)) {
        fprintf(stream, " %11s", "-");
    } else {
        fprintf(stream, " %11.4g", value);
    }
}

static void print_row(FILE *stream, const char *name, double even, double odd, const char *need) {
    fprintf(stream, "%-22s", name);
    print_number(stream, even);
    print_number(stream, odd);
    fprintf(stream, "%s%s\n", need[0] == '\0' ? "" : "   ", need);
}

static void print_constants(FILE *stream, const WitnessReport *report) {
    const WitnessConstants *even = &report->constants[PARITY_EVEN];
    const WitnessConstants *odd = &report->constants[PARITY_ODD];
    print_row(stream, "residual", report->profile_residual, report->eigen_residual, "");
    print_row(stream, "cut-off", even->cutoff, odd->cutoff, "");
    print_row(stream, "ball modes", (double)even->modes, (double)odd->modes, "");
    print_row(stream, "rank", (double)even->rank, (double)odd->rank, "");
    print_row(stream, "eta2", even->eta2, odd->eta2, "");
    print_row(stream, "K5", even->k5, odd->k5, "");
    print_row(stream, "K6", even->k6, odd->k6, "");
    print_row(stream, "K7", even->k7, odd->k7, "");
    print_row(stream, "g0", even->g0, odd->g0, "");
    print_row(stream, "g1", even->g1, odd->g1, "");
    print_row(stream, "M0", NAN, odd->m0, "");
}

void witness_print(FILE *stream, const WitnessReport *report) {
    Closing closing = closing_evaluate(report);
    const ClosingParity *even = &closing.parity[PARITY_EVEN];
    const ClosingParity *odd = &closing.parity[PARITY_ODD];
    fprintf(stream, "Forecast of the proof, in floating point\n");
    fprintf(stream, "R0 = %.2f, eta1 = %g, sup Q = %.3f, pointwise margin %.1e, sup |v| = %.4f\n\n",
            report->radius, report->eta1, report->majorant_supremum, report->margin,
            report->eigenfunction_supremum);
    fprintf(stream, "%-22s %11s %11s   %s\n", "", "even", "odd", "needs");
    print_constants(stream, report);
    print_row(stream, "M1", even->m1, odd->m1, "< 1");
    print_row(stream, "c0", even->c0, odd->c0, "> 0");
    print_row(stream, "M3", even->m3, odd->m3, "");
    print_row(stream, "M5", NAN, closing.m5, "> 0");
    print_row(stream, "load", even->load, odd->load, "< 1");
    print_row(stream, "distance to exact", even->distance, odd->distance, "< 1 (odd)");
    fprintf(stream, "\nlambda = %.12f", report->lambda);
    if (isfinite(closing.lambda_radius)) {
        fprintf(stream, " +- %.1e", closing.lambda_radius);
    }
    fprintf(stream, "\nThe closing inequalities %s.\n",
            closing.failure == CLOSING_HOLDS ? "hold" : "fail");
}

static bool explain_linear(const WitnessReport *report, const Closing *closing, Error *error) {
    Parity parity = closing->failed_parity;
    const char *name = parity == PARITY_EVEN ? "even" : "odd";
    const WitnessConstants *constants = &report->constants[parity];
    if (closing->failure == CLOSING_CONTRACTION) {
        return error_set(error,
                         "M1 < 1 fails in %s parity: K5 = %.3f with %zu ball modes and K6 = %.3f "
                         "at rank %zu. The strain is too strong for a certificate of this size: "
                         "try a larger --eta1 or --eta2, or a smaller far field",
                         name, constants->k5, constants->modes, constants->k6, constants->rank);
    }
    return error_set(error,
                     "c0 > 0 fails in %s parity: c0 = %.4f, with eta1 = %g, eta2 = %g and a defect "
                     "K7 = %.4f in the responses. Try a smaller --eta1 or --eta2",
                     name, closing->parity[parity].c0, report->eta1, constants->eta2,
                     constants->k7);
}

/* For the inequalities that smaller residuals mend. */
static bool explain_residual(const WitnessReport *report, const char *inequality, Error *error) {
    WitnessReport trial = *report;
    while (closing_evaluate(&trial).failure != CLOSING_HOLDS && trial.profile_residual > 1e-12) {
        trial.profile_residual /= 2;
        trial.eigen_residual = fmin(trial.eigen_residual, 2 * trial.profile_residual);
    }
    if (closing_evaluate(&trial).failure == CLOSING_HOLDS) {
        return error_set(error,
                         "%s fails: the residuals %.1e and %.1e are too large. Try --residual %.0e",
                         inequality, report->profile_residual, report->eigen_residual,
                         trial.profile_residual / 2);
    }
    return error_set(error,
                     "%s fails, and no residual within double precision mends it: lambda = %.3g, "
                     "and the responses have norms %.3g and %.3g. An eigenvalue is too near zero "
                     "or another eigenvalue: try a slightly different far field",
                     inequality, report->lambda, report->constants[PARITY_EVEN].g0,
                     report->constants[PARITY_ODD].g0);
}

bool witness_passes(const WitnessReport *report, Error *error) {
    Closing closing = closing_evaluate(report);
    switch (closing.failure) {
    case CLOSING_HOLDS:
        return true;
    case CLOSING_UNSTABLE:
        return error_set(error,
                         "lambda < 0 fails: the profile is stable, with lambda = %.6f. Try a "
                         "larger far field, or `leray-solve search`",
                         report->lambda);
    case CLOSING_CONTRACTION:
    case CLOSING_COERCIVITY:
        return explain_linear(report, &closing, error);
    case CLOSING_PROFILE:
        return explain_residual(report, "4 M3 a epsU < 1", error);
    case CLOSING_PERTURBATION:
        return explain_residual(report, "M5 > 0", error);
    case CLOSING_EIGENPAIR:
        return explain_residual(report, "4 M3 F < M5^2", error);
    case CLOSING_EIGENFUNCTION:
        return explain_residual(report, "n0 rho_v < |v|", error);
    case CLOSING_SIGN:
        break;
    }
    return explain_residual(report, "lambda + M0 a rho_v < 0", error);
}
