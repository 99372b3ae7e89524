#include "solver/witness/forecast.h"

#include "solver/terms/sector.h"

#include <stdio.h>

/* |f|_4^2 <= SOBOLEV |f|_H1^2 on R^3. */
static const double SOBOLEV = 1 / (2 * M_PI);

static const double LEAST_RESIDUAL = 1e-12;

/* Leaves room for the difference between two pieces where they meet. */
static const double JOINING = 1.25;

/* The forecast as it would be if the fields were refined to `target`. */
typedef struct {
    const WitnessForecast *forecast;
    double target;
    WitnessAims aims;
    double slack; /* how far the far field may be from the certificate's */
} Trial;

static Trial as_it_is(const WitnessForecast *forecast) {
    return (Trial){forecast, INFINITY, WITNESS_NO_AIMS, 0};
}

double witness_forecast_gap(const WitnessConstants *constants, double shift) {
    return 0.25 - constants->eta1 - shift - constants->eta2 * (constants->k5 + constants->k6) -
           constants->k7;
}

double witness_forecast_between(int degree, int nodes) {
    return fmin(1 + M_2_PI * log(nodes), 1 / cos(M_PI_2 * degree / nodes));
}

bool witness_forecast_closes(ClaimKind kind) {
    return kind == CLAIM_PROFILE || kind == CLAIM_EIGENPAIR || kind == CLAIM_CLASS ||
           kind == CLAIM_TAIL || kind == CLAIM_RESOLVENT;
}

bool witness_forecast_is_complete(const WitnessForecast *forecast) {
    for (int index = 0; index < forecast->count; index++) {
        const WitnessClaim *claim = &forecast->claims[index];
        if (witness_forecast_closes(claim->kind) && !claim->known) {
            return false;
        }
    }
    return forecast->count > 0;
}

static bool is_judged(const WitnessClaim *claim) {
    return claim->known && witness_forecast_closes(claim->kind);
}

static int count_eigenpairs(const WitnessForecast *forecast) {
    int count = 0;
    for (int index = 0; index < forecast->count; index++) {
        count += forecast->claims[index].kind == CLAIM_EIGENPAIR;
    }
    return count;
}

const char *witness_forecast_name(char name[WITNESS_NAME_SIZE], const WitnessForecast *forecast,
                                  int index) {
    const WitnessClaim *claim = &forecast->claims[index];
    const char *owner = forecast->claims[claim->profile].second ? "second profile's " : "";
    const int m = claim->symmetry.wavenumber;
    if (claim->kind == CLAIM_PROFILE) {
        (void)snprintf(name, WITNESS_NAME_SIZE, "%sprofile", claim->second ? "second " : "");
    } else if (claim->kind == CLAIM_EIGENPAIR && count_eigenpairs(forecast) > 1) {
        (void)snprintf(name, WITNESS_NAME_SIZE, "eigenpair m=%d", m);
    } else if (claim->kind == CLAIM_CLASS && sector_has_parity(&claim->symmetry)) {
        (void)snprintf(name, WITNESS_NAME_SIZE, "%sclass m = %d, %s", owner, m,
                       sector_parity_name(&claim->symmetry));
    } else if (claim->kind == CLAIM_CLASS) {
        (void)snprintf(name, WITNESS_NAME_SIZE, "%sclass m = %d", owner, m);
    } else if (claim->kind == CLAIM_RESOLVENT) {
        (void)snprintf(name, WITNESS_NAME_SIZE, "resolvent m = %d", m);
    } else if (claim->kind == CLAIM_TAIL) {
        (void)snprintf(name, WITNESS_NAME_SIZE, "%stail m >= %d", owner, m);
    } else {
        (void)snprintf(name, WITNESS_NAME_SIZE, "%s%s", owner, claim_kind_name(claim->kind));
    }
    return name;
}

/* An eigenpair is refined to twice the target of its profile. */
static double share_of_target(const WitnessClaim *claim) {
    return claim->kind == CLAIM_EIGENPAIR ? 2 : 1;
}

static double residual_of(const Trial *trial, const WitnessClaim *claim) {
    const double refined = share_of_target(claim) * trial->target;
    return trial->aims.caution * (refined < claim->residual ? refined : claim->residual);
}

static WitnessClosing close_linear_part(const WitnessClaim *claim) {
    const WitnessConstants *constants = &claim->constants;
    const double shift = claim->kind == CLAIM_EIGENPAIR ? claim->lambda[REAL_PART] : claim->below;
    WitnessClosing own = {
        .m3 = NAN, .m5 = NAN, .load = NAN, .rho = NAN, .distance = NAN, .radius = NAN};
    own.m1 = constants->k5 + constants->k6;
    own.c0 = witness_forecast_gap(constants, shift);
    own.a = 1 / sqrt(own.c0);
    own.b = 1 / sqrt(1 - own.m1);
    own.h = fmax(own.a, own.b);
    own.n0 = (1 + constants->g0) * own.a;
    own.n1 = own.b + constants->g1 * own.a;
    own.n = hypot(own.n0, own.n1);
    return own;
}

/* The smaller root of M3 rho^2 - M5 rho + F. */
static void close_quadratic(WitnessClosing *own, double m5, double forcing) {
    own->load = 4 * own->m3 * forcing / (m5 * m5);
    if (m5 > 0) {
        own->rho = 2 * forcing / (m5 * (1 + sqrt(1 - own->load)));
        own->distance = own->n0 * own->rho;
    }
}

/* A change of the far field is extended by the heat flow. These bound r |E|, and |E| in L^4. */
typedef struct {
    double size, l4;
} Extension;

static Extension extension_of(const Trial *trial, const WitnessClaim *profile) {
    const Factors piece = profile->piece.factors;
    double size = trial->slack;
    if (profile->piece.degree > 0) {
        size *= fmax(fabs(piece.from), fabs(piece.to));
    }
    return (Extension){size, size * pow(16 * sqrt(M_PI) / 3, 0.25)};
}

static double share_of(Extension extension, const WitnessClosing *own) {
    return extension.l4 * sqrt(SOBOLEV) * (own->h * own->n1 + own->n * own->b);
}

static WitnessClosing close_profile(const Trial *trial, const WitnessClaim *claim) {
    WitnessClosing own = close_linear_part(claim);
    own.m3 = SOBOLEV * own.n * own.h * claim->constants.g1 * own.a;
    const Extension extension = extension_of(trial, claim);
    const double stress = 2 * extension.size * claim->over_r + extension.l4 * extension.l4;
    own.share = share_of(extension, &own);
    close_quadratic(&own, 1 - own.share, own.a * residual_of(trial, claim) + own.b * stress);
    return own;
}

static WitnessClosing close_claim(const Trial *trial, int index) {
    const WitnessClaim *claim = &trial->forecast->claims[index];
    const WitnessClosing profile = close_profile(trial, &trial->forecast->claims[claim->profile]);
    if (claim->kind == CLAIM_PROFILE) {
        return profile;
    }
    const double w0 = profile.n0 * profile.rho;
    const double w1 = profile.n1 * profile.rho;
    WitnessClosing own = close_linear_part(claim);
    const Extension extension = extension_of(trial, &trial->forecast->claims[claim->profile]);
    own.share = share_of(extension, &own);
    own.m5 = 1 - own.share - SOBOLEV * own.h * (hypot(w0, w1) * own.n1 + own.n * w1);
    if (claim->kind == CLAIM_EIGENPAIR) {
        const double forcing =
            own.a * residual_of(trial, claim) +
            claim->greatest_speed * hypot(w0 * own.b, w1 * own.a) +
            2 * own.b * (1 + claim->piece.norm_loss) * extension.size / sqrt(M_PI);
        own.m3 = claim->constants.m0 * own.a * own.a * own.n0;
        close_quadratic(&own, own.m5, forcing);
        own.radius = claim->constants.m0 * own.a * own.rho;
    } else if (claim->kind == CLAIM_RESOLVENT) {
        own.radius = own.m5 / (own.a * own.n0);
    }
    return own;
}

WitnessClosing witness_forecast_close_within(const WitnessForecast *forecast, int index,
                                             double slack) {
    Trial trial = as_it_is(forecast);
    trial.slack = slack;
    return close_claim(&trial, index);
}

WitnessClosing witness_forecast_close(const WitnessForecast *forecast, int index) {
    return witness_forecast_close_within(forecast, index, 0);
}

double witness_forecast_radius(const WitnessForecast *forecast) {
    double greatest = 0;
    for (int index = 0; index < forecast->count; index++) {
        if (forecast->claims[index].kind == CLAIM_EIGENPAIR && forecast->claims[index].known) {
            const double radius = witness_forecast_close(forecast, index).radius;
            if (isnan(radius)) {
                return NAN;
            }
            greatest = fmax(greatest, radius);
        }
    }
    return greatest;
}

static const char *eigenpair_failure(const Trial *trial, const WitnessClaim *claim,
                                     const WitnessClosing *own) {
    if (!(own->m5 > 0)) {
        return "M5 > 0";
    }
    if (!(own->load < 1)) {
        return "4 M3 F < M5^2";
    }
    if (!(own->distance < 1 - claim->piece.norm_loss)) {
        return "n0 rho_v < |v|";
    }
    if (claim->piece.critical) {
        const double *ends = claim->piece.ends;
        const bool crosses =
            fmin(ends[0], ends[1]) < -own->radius && fmax(ends[0], ends[1]) > own->radius;
        return crosses ? NULL : "the change of sign";
    }
    if (!(claim->lambda[REAL_PART] + own->radius < 0)) {
        return "lambda + M0 a rho_v < 0";
    }
    return own->radius <= trial->aims.radius ? NULL : "the aim for lambda";
}

/* On a piece the exact profile must lie within the radius of uniqueness. Where two pieces meet, the
 * smaller of their two distances is then within the other's radius, and they join. */
static bool is_isolated(const WitnessClaim *claim, const WitnessClosing *own) {
    const double reach = claim->constants.g1 * own->a * own->n + own->n * own->n1;
    return claim->piece.degree == 0 ||
           JOINING * SOBOLEV * own->h * reach * own->rho < 1 - own->share;
}

/* The first that fails among the claim's inequalities that smaller residuals mend, or NULL. */
static const char *nonlinear_failure(const Trial *trial, int index) {
    const WitnessClaim *claim = &trial->forecast->claims[index];
    if (!is_judged(claim)) {
        return NULL;
    }
    const WitnessClosing own = close_claim(trial, index);
    if (claim->kind == CLAIM_EIGENPAIR) {
        return eigenpair_failure(trial, claim, &own);
    }
    if (claim->kind == CLAIM_RESOLVENT) {
        return own.radius > claim->spread ? NULL : "M5 / (a n0) > |i k omega - Lambda|";
    }
    if (claim->kind != CLAIM_PROFILE) {
        return own.m5 > trial->aims.m5 ? NULL : "M5 > 0";
    }
    if (!(own.load < 1 && own.share < 1)) {
        return "4 M3 a epsU < 1";
    }
    if (!is_isolated(claim, &own)) {
        return "n rho < the radius of uniqueness";
    }
    return !claim->second || own.distance < claim->asymmetry ? NULL : "n0 rho < asymmetry";
}

static bool all_hold(const Trial *trial, int profile) {
    for (int index = 0; index < trial->forecast->count; index++) {
        if (trial->forecast->claims[index].profile == profile && nonlinear_failure(trial, index)) {
            return false;
        }
    }
    return true;
}

double witness_forecast_neighbourhood(const WitnessForecast *forecast) {
    double low = -100; /* exponents of 2 */
    double high = 0;
    for (int halving = 0; halving < 16; halving++) {
        const double middle = (low + high) / 2;
        Trial trial = as_it_is(forecast);
        trial.slack = exp2(middle);
        bool holds = true;
        for (int index = 0; holds && index < forecast->count; index++) {
            holds = !nonlinear_failure(&trial, index);
        }
        if (holds) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return exp2(low);
}

/* The least target that the profile and its eigenpairs meet. */
static double present_target(const WitnessForecast *forecast, int profile) {
    double present = 0;
    for (int index = 0; index < forecast->count; index++) {
        const WitnessClaim *claim = &forecast->claims[index];
        if (claim->profile == profile) {
            present = fmax(present, claim->residual / share_of_target(claim));
        }
    }
    return present;
}

double witness_forecast_residual(const WitnessForecast *forecast, int profile, WitnessAims aims) {
    Trial trial = {forecast, INFINITY, aims, 0};
    const double present = present_target(forecast, profile);
    while (!all_hold(&trial, profile)) {
        trial.target = fmin(trial.target, present) / 1.2;
        if (!(trial.target > LEAST_RESIDUAL) || isinf(trial.target)) {
            return 0;
        }
    }
    return trial.target;
}

static const char NEAR_THE_LINE[] = "An eigenvalue of this class is too near the line: move that "
                                    "with --below, or try a slightly different far field";

static bool advise(const WitnessForecast *forecast, int index, const char *failure, Error *reason) {
    const WitnessClaim *claim = &forecast->claims[index];
    const double target = witness_forecast_residual(forecast, claim->profile, WITNESS_NO_AIMS);
    char name[WITNESS_NAME_SIZE];
    witness_forecast_name(name, forecast, index);
    if (claim->kind == CLAIM_CLASS && target > 0) {
        return error_set(reason,
                         "%s fails for the %s: its operator G has the norm %.3g, which needs a "
                         "profile with a residual of %.0e, not %.1e. %s, or a smaller --residual",
                         failure, name, claim->constants.g0, target,
                         forecast->claims[claim->profile].residual, NEAR_THE_LINE);
    }
    if (target > 0) {
        return error_set(
            reason, "%s fails for the %s: a residual of %.1e is too large. Try --residual %.0e",
            failure, name, present_target(forecast, claim->profile), target / 2);
    }
    return error_set(reason,
                     "%s fails for the %s, and no residual within double precision mends it: G has "
                     "the norm %.3g. %s",
                     failure, name, claim->constants.g0,
                     claim->kind == CLAIM_CLASS ? NEAR_THE_LINE
                                                : "An eigenvalue is too near zero or another "
                                                  "eigenvalue: try a slightly different far field");
}

static bool linear_part_holds(const WitnessForecast *forecast, int index, Error *reason) {
    const WitnessClaim *claim = &forecast->claims[index];
    const WitnessConstants *constants = &claim->constants;
    const WitnessClosing closing = close_linear_part(claim);
    char name[WITNESS_NAME_SIZE];
    if (!(closing.m1 < 1)) {
        return error_set(reason,
                         "M1 < 1 fails for the %s: K5 = %.3f with %g ball modes and K6 = %.3f "
                         "at rank %g. The strain is too strong for a certificate of this size: "
                         "try a larger --eta1 or --eta2, or a smaller far field",
                         witness_forecast_name(name, forecast, index), constants->k5,
                         constants->modes, constants->k6, constants->rank);
    }
    if (!(closing.c0 > 0)) {
        return error_set(reason,
                         "c0 > 0 fails for the %s: c0 = %.4f, with eta1 = %g, eta2 = %g and a "
                         "defect K7 = %.4f in the responses. %s",
                         witness_forecast_name(name, forecast, index), closing.c0, constants->eta1,
                         constants->eta2, constants->k7,
                         claim->kind == CLAIM_CLASS ? NEAR_THE_LINE
                                                    : "Try a smaller --eta1 or --eta2");
    }
    return true;
}

bool witness_forecast_may_pass(const WitnessForecast *forecast, Error *reason) {
    for (int index = 0; index < forecast->count; index++) {
        const WitnessClaim *claim = &forecast->claims[index];
        if (claim->kind == CLAIM_EIGENPAIR && !claim->piece.critical &&
            !(claim->lambda[REAL_PART] < 0)) {
            return error_set(reason,
                             "lambda < 0 fails for m = %d: this mode decays, with a real part of "
                             "%.6f. Try a larger far field, or `leray-solve search`",
                             claim->symmetry.wavenumber, claim->lambda[REAL_PART]);
        }
    }
    for (int index = 0; index < forecast->count; index++) {
        if (is_judged(&forecast->claims[index]) && !linear_part_holds(forecast, index, reason)) {
            return false;
        }
    }
    return true;
}

bool witness_forecast_passes(const WitnessForecast *forecast, Error *reason) {
    const Trial trial = as_it_is(forecast);
    if (!witness_forecast_may_pass(forecast, reason)) {
        return false;
    }
    for (int index = 0; index < forecast->count; index++) {
        const char *failure = nonlinear_failure(&trial, index);
        if (failure) {
            return advise(forecast, index, failure, reason);
        }
    }
    return true;
}
