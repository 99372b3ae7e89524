/* How finely the fields are refined, and how strong the witnesses are: as the forecast asks. */
#include "common/progress.h"
#include "solver/certify/interval.h"
#include "solver/far_field/far_field.h"

/* The first target suits the usual aim for lambda, and grows with a wider one up to the last. */
static const double USUAL_RESIDUAL = 1e-9;
static const double RADIUS_PER_RESIDUAL = 1e3;
static const double COARSEST_RESIDUAL = 1e-7;

/* The witness of a class does not feel a change of the profile below this residual. */
static const double COUNT_RESIDUAL = 1e-5;

/* The radius of nonlinear stability is proportional to M5, which is at most 1. */
static const double AIM_FOR_M5 = 0.5;

/* The verifier's bounds exceed the forecast's, so that must hold for residuals this much larger. */
static const double CAUTION = 1.25;

/* The strong witness may be expected to divide the radius of lambda by this. */
static const double GAIN_OF_STRENGTH = 1.5;

/* As observed for one-term flows. */
double settle_least_residual(const Work *work, double factor) {
    const double speed = fabs(factor) * far_field_magnitude(&work->outline.far_field);
    return fmax(2e-11, 3e-16 * pow(speed, 2.5));
}

double settle_first_target(const Work *work) {
    const CertifyOptions *options = &work->options;
    if (options->residual > 0) {
        return options->residual;
    }
    double target = USUAL_RESIDUAL;
    if (options->radius > 0) {
        target = fmax(target, fmin(options->radius / RADIUS_PER_RESIDUAL, COARSEST_RESIDUAL));
    } else if (options->count) {
        target = COUNT_RESIDUAL;
    }
    return fmax(target, 2 * settle_least_residual(work, 1));
}

static WitnessAims aims_of(const Work *work) {
    const double radius = work->options.radius;
    return (WitnessAims){radius > 0 ? radius : INFINITY, AIM_FOR_M5, CAUTION};
}

static PetscErrorCode refine_further(Work *work, int profile) {
    const WitnessForecast *forecast = &work->forecast;
    const bool on_piece = work_wants_interval(work);
    const double least = on_piece
                             ? piece_least_residual(work, forecast->claims[profile].piece.factors)
                             : settle_least_residual(work, 1);
    const double target = fmax(witness_forecast_residual(forecast, profile, aims_of(work)), least);
    const bool in_vain = witness_forecast_residual(forecast, profile, WITNESS_NO_AIMS) < least;
    if (in_vain || target >= work->items[profile].target) {
        return 0;
    }
    progress_note("the forecast asks for a residual of %.1e", target);
    if (on_piece) {
        return piece_refine(work, profile, target);
    }
    return fields_refine_further(work, profile, target);
}

static bool has_small_witness(const Work *work) {
    for (int index = work->settled; index < work->outline.count; index++) {
        const Item *item = &work->items[index];
        if (item->has_field && item->has_witness && !item->strong) {
            return true;
        }
    }
    return false;
}

static bool misses_aim(const Work *work) {
    return witness_forecast_radius(&work->forecast) > aims_of(work).radius;
}

PetscErrorCode settle(Work *work) {
    const WitnessForecast *forecast = &work->forecast;
    Error reason;
    if (!witness_forecast_may_pass(forecast, &reason)) {
        return work_insist(work, false, &reason);
    }
    const bool adapts = work->options.residual == 0;
    for (int index = work->settled; adapts && index < forecast->count; index++) {
        if (forecast->claims[index].kind == CLAIM_PROFILE && work->items[index].has_field) {
            PetscCall(refine_further(work, index));
        }
    }
    const bool passes = witness_forecast_passes(forecast, &reason);
    const bool strengthens = adapts && (!passes || misses_aim(work)) && has_small_witness(work);
    const double gain = strengthens ? GAIN_OF_STRENGTH : 1;
    const bool widens =
        majorant_can_widen(work) && witness_forecast_radius(forecast) > gain * work->options.radius;
    if (strengthens || widens) {
        progress_note(
            "witness: starting again with more responses%s, as rounding bars the residual "
            "that it needs",
            widens ? " and a larger ball" : "");
        if (widens) {
            PetscCall(majorant_widen(work, 0));
        }
        PetscCall(inverses_strengthen(work, widens));
        return settle(work);
    }
    return work_insist(work, passes, &reason);
}

/* The next number of two digits above it. */
static double round_up(double value) {
    const double unit = pow(10, floor(log10(value)) - 1);
    return ceil(value / unit) * unit;
}

void settle_explain_shortfall(Error *shortfall, const Work *work) {
    if (!misses_aim(work)) {
        return;
    }
    const double radius = witness_forecast_radius(&work->forecast);
    const double residual = work->forecast.claims[0].residual;
    error_set(shortfall,
              "lambda is enclosed to +-%.1e, which misses the aim of +-%.1e. That would take a "
              "residual of %.0e, and rounding stops this profile near %.0e. --radius %.1e can be "
              "reached; an --eta1 below %g may give somewhat less",
              radius, work->options.radius, residual * work->options.radius / radius, residual,
              round_up(CAUTION * radius), work->options.eta1);
}
