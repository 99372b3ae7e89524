#include "solver/witness/forecast.h"

#include <math.h>

/* |f|_4^2 <= SOBOLEV |f|_H1^2 on R^3. */
static const double SOBOLEV = 1 / (2 * M_PI);

static const double LEAST_RESIDUAL = 1e-12;

/* One claim. A correction of energy 1 has norms a and b in L2 and in the gradient, and n0 and n1
 * once its finite-rank part is added. A number that a failed inequality leaves undefined is NaN. */
typedef struct {
    double m1, c0, a, b, h, n0, n1, n;
    double m3, m5;
    double load; /* 4 M3 F / M5^2, where a profile has F = a epsU and M5 = 1 */
    double rho;  /* the energy of the correction */
} Closing;

double witness_forecast_gap(const WitnessConstants *constants, double shift) {
    return 0.25 - constants->eta1 - shift - constants->eta2 * (constants->k5 + constants->k6) -
           constants->k7;
}

static bool is_eigenpair(const WitnessForecast *forecast, int claim) {
    return claim == 1 && !forecast->two_profiles;
}

static const char *claim_name(const WitnessForecast *forecast, int claim) {
    return claim == 0 ? "profile" : forecast->two_profiles ? "second profile" : "eigenpair";
}

static Closing evaluate(const WitnessForecast *forecast, int claim) {
    const WitnessConstants *constants = &forecast->constants[claim];
    const bool eigenpair = is_eigenpair(forecast, claim);
    Closing own = {.m1 = constants->k5 + constants->k6, .m5 = 1};
    own.c0 = witness_forecast_gap(constants, eigenpair ? forecast->lambda[0] : 0);
    own.a = 1 / sqrt(own.c0);
    own.b = 1 / sqrt(1 - own.m1);
    own.h = fmax(own.a, own.b);
    own.n0 = (1 + constants->g0) * own.a;
    own.n1 = own.b + constants->g1 * own.a;
    own.n = hypot(own.n0, own.n1);
    own.m3 = SOBOLEV * own.n * own.h * constants->g1 * own.a;
    double forcing = own.a * forecast->residual[claim];
    if (eigenpair) {
        const Closing profile = evaluate(forecast, 0);
        const double w0 = profile.n0 * profile.rho;
        const double w1 = profile.n1 * profile.rho;
        forcing += forecast->greatest_speed * hypot(w0 * own.b, w1 * own.a);
        own.m5 = 1 - SOBOLEV * own.h * (hypot(w0, w1) * own.n1 + own.n * w1);
        own.m3 = constants->m0 * own.a * own.a * own.n0;
    }
    own.load = 4 * own.m3 * forcing / (own.m5 * own.m5);
    own.rho = own.m5 > 0 ? 2 * forcing / (own.m5 * (1 + sqrt(1 - own.load))) : NAN;
    return own;
}

static double lambda_radius(const WitnessForecast *forecast) {
    const Closing closing = evaluate(forecast, 1);
    return forecast->constants[1].m0 * closing.a * closing.rho;
}

/* The first that fails among the inequalities that smaller residuals mend, or NULL. */
static const char *nonlinear_failure(const WitnessForecast *forecast) {
    const Closing second = evaluate(forecast, 1);
    if (!(evaluate(forecast, 0).load < 1) || (forecast->two_profiles && !(second.load < 1))) {
        return "4 M3 a epsU < 1";
    }
    if (forecast->constants[1].g0 == 0) { /* not yet known */
        return NULL;
    }
    if (forecast->two_profiles) {
        return second.n0 * second.rho < forecast->asymmetry ? NULL : "n0 rho < asymmetry";
    }
    return !(second.m5 > 0)                                       ? "M5 > 0"
           : !(second.load < 1)                                   ? "4 M3 F < M5^2"
           : !(second.n0 * second.rho < 1)                        ? "n0 rho_v < |v|"
           : !(forecast->lambda[0] + lambda_radius(forecast) < 0) ? "lambda + M0 a rho_v < 0"
                                                                  : NULL;
}

double witness_forecast_residual(const WitnessForecast *forecast, double radius) {
    WitnessForecast trial = *forecast;
    const double ratio = trial.two_profiles ? 1 : 2;
    double target = INFINITY;
    while (nonlinear_failure(&trial) || (!trial.two_profiles && lambda_radius(&trial) > radius)) {
        target = fmax(trial.residual[0], trial.residual[1] / ratio) / 1.2;
        if (!(target > LEAST_RESIDUAL) || !isfinite(trial.residual[0] + trial.residual[1])) {
            return 0;
        }
        trial.residual[0] = fmin(trial.residual[0], target);
        trial.residual[1] = fmin(trial.residual[1], ratio * target);
    }
    return target;
}

static bool advise_residual(const WitnessForecast *forecast, Error *reason) {
    const double target = witness_forecast_residual(forecast, INFINITY);
    if (target > 0) {
        return error_set(
            reason, "%s fails: the residuals %.1e and %.1e are too large. Try --residual %.0e",
            nonlinear_failure(forecast), forecast->residual[0], forecast->residual[1], target / 2);
    }
    return error_set(reason,
                     "%s fails, and no residual within double precision mends it: the responses "
                     "have norms %.3g and %.3g. An eigenvalue is too near zero or another "
                     "eigenvalue: try a slightly different far field",
                     nonlinear_failure(forecast), forecast->constants[0].g0,
                     forecast->constants[1].g0);
}

bool witness_forecast_may_pass(const WitnessForecast *forecast, Error *reason) {
    if (!forecast->two_profiles && !(forecast->lambda[0] < 0)) {
        return error_set(reason,
                         "lambda < 0 fails: this mode decays, with a real part of %.6f. Try a "
                         "larger far field, or `leray-solve search`",
                         forecast->lambda[0]);
    }
    for (int claim = 0; claim < 2; claim++) {
        const WitnessConstants *constants = &forecast->constants[claim];
        const Closing closing = evaluate(forecast, claim);
        if (!(closing.m1 < 1)) {
            return error_set(reason,
                             "M1 < 1 fails for the %s: K5 = %.3f with %g ball modes and K6 = %.3f "
                             "at rank %g. The strain is too strong for a certificate of this size: "
                             "try a larger --eta1 or --eta2, or a smaller far field",
                             claim_name(forecast, claim), constants->k5, constants->modes,
                             constants->k6, constants->rank);
        }
        if (!(closing.c0 > 0)) {
            return error_set(reason,
                             "c0 > 0 fails for the %s: c0 = %.4f, with eta1 = %g, eta2 = %g and a "
                             "defect K7 = %.4f in the responses. Try a smaller --eta1 or --eta2",
                             claim_name(forecast, claim), closing.c0, constants->eta1,
                             constants->eta2, constants->k7);
        }
    }
    return true;
}

bool witness_forecast_passes(const WitnessForecast *forecast, Error *reason) {
    return witness_forecast_may_pass(forecast, reason) &&
           (!nonlinear_failure(forecast) || advise_residual(forecast, reason));
}

static void print_row(FILE *stream, const char *name, double first, double second,
                      const char *need) {
    fprintf(stream, "%-18s", name);
    for (int claim = 0; claim < 2; claim++) {
        const double value = claim == 0 ? first : second;
        fprintf(stream, isnan(value) ? "              -" : " %14.4g", value);
    }
    fprintf(stream, "%s%s\n", need[0] ? "   " : "", need);
}

void witness_forecast_print(FILE *stream, const WitnessForecast *forecast) {
    const WitnessConstants *given = forecast->constants;
    const Closing closing[2] = {evaluate(forecast, 0), evaluate(forecast, 1)};
    fprintf(stream, "Forecast of the proof, in floating point\n\n%-18s %14s %14s   needs\n", "",
            claim_name(forecast, 0), claim_name(forecast, 1));
    print_row(stream, "residual", forecast->residual[0], forecast->residual[1], "");
    print_row(stream, "R0", given[0].radius, given[1].radius, "");
    print_row(stream, "sup Q", given[0].supremum, given[1].supremum, "");
    print_row(stream, "cut-off", given[0].cutoff, given[1].cutoff, "");
    print_row(stream, "ball modes", given[0].modes, given[1].modes, "");
    print_row(stream, "rank", given[0].rank, given[1].rank, "");
    print_row(stream, "eta1", given[0].eta1, given[1].eta1, "");
    print_row(stream, "eta2", given[0].eta2, given[1].eta2, "");
    print_row(stream, "K5", given[0].k5, given[1].k5, "");
    print_row(stream, "K6", given[0].k6, given[1].k6, "");
    print_row(stream, "K7", given[0].k7, given[1].k7, "");
    print_row(stream, "g0", given[0].g0, given[1].g0, "");
    print_row(stream, "g1", given[0].g1, given[1].g1, "");
    print_row(stream, "M1", closing[0].m1, closing[1].m1, "< 1");
    print_row(stream, "c0", closing[0].c0, closing[1].c0, "> 0");
    print_row(stream, "M3", closing[0].m3, closing[1].m3, "");
    print_row(stream, "load", closing[0].load, closing[1].load, "< 1");
    print_row(stream, "distance to exact", closing[0].n0 * closing[0].rho,
              closing[1].n0 * closing[1].rho, "");
    if (forecast->two_profiles) {
        fprintf(stream, "\nasymmetry = %.6f", forecast->asymmetry);
    } else {
        print_row(stream, "sup |v|", NAN, forecast->greatest_speed, "");
        print_row(stream, "M0", NAN, given[1].m0, "");
        print_row(stream, "M5", NAN, closing[1].m5, "> 0");
        fprintf(stream, forecast->lambda[1] == 0 ? "\nlambda = %.12f" : "\nlambda = %.12f %+.12fi",
                forecast->lambda[0], forecast->lambda[1]);
        if (isfinite(lambda_radius(forecast))) {
            fprintf(stream, " +- %.1e", lambda_radius(forecast));
        }
    }
    Error reason;
    fprintf(stream, "\nThe closing inequalities %s.\n",
            witness_forecast_passes(forecast, &reason) ? "hold" : "fail");
}
