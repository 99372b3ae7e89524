/* The refinement from coarse to fine: first the profile, then its eigenpair. */
#include "common/limits.h"
#include "common/progress.h"
#include "solver/spectral/checkpoint.h"
#include "solver/spectral/eigenpair.h"
#include "solver/spectral/ladder.h"

#include <math.h>

static const Resolution FIRST_LEVEL = {96, 64};
static const Resolution LAST_LEVEL = {1400, 1000};
static const double GROWTH = 1.7;
static const double FIRST_TOLERANCE = 1e-3;
/* A profile with this residual already has its eigenvalue to a few digits. */
static const double RESIDUAL_FOR_EIGENVALUE = 1;
static const double STALL_ALLOWANCE = 4;

typedef struct {
    SpectralOptions options;
    Draft *certificate; /* the fields below, as last stored */
    SpectralReport *report;
    Expansion profile;
    Preconditioner preconditioner;
    bool searched; /* for the lowest eigenvalue */
    Eigenpair pair;
} Refinement;

static bool read_options(SpectralOptions *options, const SpectralOptions *given, Error *error) {
    *options = given ? *given : (SpectralOptions){0};
    options->kappa = options->kappa == 0 ? 18 : options->kappa;
    options->profile_target = options->profile_target == 0 ? 5e-10 : options->profile_target;
    options->eigen_target = options->eigen_target == 0 ? 1e-9 : options->eigen_target;
    if (!(options->kappa >= LIMIT_KAPPA_MIN && options->kappa <= LIMIT_KAPPA_MAX)) {
        return error_set(error, "kappa is %g, but must lie between %g and %g", options->kappa,
                         LIMIT_KAPPA_MIN, LIMIT_KAPPA_MAX);
    }
    if (!(options->profile_target > 0 && options->eigen_target > 0)) {
        return error_set(error, "a target residual must be positive");
    }
    return true;
}

static bool pose_problem(Draft *certificate, const FarField *far_field,
                         const SpectralOptions *options, Error *error) {
    certificate->kappa = options->kappa;
    certificate->swirl = options->force_swirl;
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        const double coefficient = far_field->coefficient[degree];
        if (!isfinite(coefficient)) {
            return error_set(error, "the far field's coefficient of degree %d is not finite",
                             degree);
        }
        certificate->far_field.coefficient[degree] = coefficient;
        certificate->swirl |= degree % 2 == 1 && coefficient != 0;
    }
    return true;
}

static bool resume(Refinement *refinement, Error *error) {
    const Draft *certificate = refinement->certificate;
    if (!expansion_load_velocity(&refinement->profile, &certificate->profile, 0, 1, PARITY_EVEN,
                                 &certificate->far_field, certificate->kappa, error) ||
        !expansion_convert(&refinement->profile, POLYNOMIALS_JACOBI, error)) {
        return false;
    }
    if (!certificate->has_eigenpair) {
        return true;
    }
    refinement->searched = true;
    refinement->pair.lambda = certificate->lambda;
    return expansion_load_velocity(&refinement->pair.function, &certificate->eigenfunction, 0, 1,
                                   PARITY_ODD, NULL, certificate->kappa, error) &&
           expansion_convert(&refinement->pair.function, POLYNOMIALS_JACOBI, error);
}

static bool start(Refinement *refinement, Error *error) {
    const SpectralOptions *options = &refinement->options;
    const Draft *certificate = refinement->certificate;
    Expansion *profile = &refinement->profile;
    const Basis basis = {PARITY_EVEN, certificate->swirl ? CONTENT_SWIRLING : CONTENT_SWIRL_FREE,
                         POLYNOMIALS_JACOBI, FIRST_LEVEL};
    if (!expansion_create(profile, &basis, 1, error)) {
        return false;
    }
    if (options->start) {
        NewtonOutcome outcome;
        expansion_set_far_field(profile, &certificate->far_field, 1);
        if (!profile_project(profile, options->kappa, options->start, options->start_context,
                             error) ||
            !profile_newton(profile, &outcome, &refinement->preconditioner, options->kappa,
                            FIRST_TOLERANCE, error)) {
            return false;
        }
        if (outcome.converged) {
            return true;
        }
        progress_note("Newton's method failed from the given start; continuing from rest");
        coarse_destroy(&refinement->preconditioner.coarse);
        refinement->preconditioner.effort = 0;
    }
    return profile_continue(profile, &certificate->far_field, options->kappa, error);
}

/* Puts the profile or the eigenpair in the certificate, measures it there, and saves the whole. */
static bool record(ResidualNorms *norms, Refinement *refinement, Parity parity, Error *error) {
    Draft *certificate = refinement->certificate;
    const SpectralOptions *options = &refinement->options;
    const bool is_profile = parity == PARITY_EVEN;
    const Expansion *field = is_profile ? &refinement->profile : &refinement->pair.function;
    Fields *stored = is_profile ? &certificate->profile : &certificate->eigenfunction;
    const Resolution resolution = field->basis.resolution;
    fields_destroy(stored);
    if (!is_profile) {
        certificate->has_eigenpair = true;
        certificate->lambda = refinement->report->lambda = refinement->pair.lambda;
    }
    if (!expansion_store_velocity(stored, field, is_profile ? &certificate->far_field : NULL,
                                  certificate->kappa, error) ||
        !residuals_measure(norms, certificate, parity, resolution.degree, error)) {
        return false;
    }
    if (is_profile) {
        refinement->report->profile_residual = norms->total;
        progress_note("profile, %d terms to degree %d: residual %.1e", resolution.terms,
                      resolution.degree, norms->total);
    } else {
        refinement->report->eigen_residual = norms->total;
        progress_note("eigenpair, %d terms to degree %d: residual %.1e, lambda %.12f",
                      resolution.terms, resolution.degree, norms->total, certificate->lambda);
    }
    return !options->checkpoint || draft_write(options->checkpoint, certificate,
                                               options->command ? options->command : "", error);
}

/* Fails, unless that is allowed, if the eigenvalue is not negative by more than `uncertainty`. */
static bool judge_stability(Refinement *refinement, double uncertainty, Error *error) {
    SpectralReport *report = refinement->report;
    report->lambda = refinement->pair.lambda;
    report->stable = report->lambda >= uncertainty;
    if (!report->stable || refinement->options.allow_stable) {
        return true;
    }
    if (!refinement->pair.function.coefficients) {
        return error_set(error, "the profile is stable: no real odd eigenvalue lies below the "
                                "continuous spectrum at 1/4; try a larger far field");
    }
    return error_set(error,
                     "the profile is stable: its lowest real odd eigenvalue is %.4g, and the proof "
                     "needs a negative one; try a larger far field",
                     report->lambda);
}

static bool search(Refinement *refinement, Error *error) {
    ResidualNorms norms = {0};
    refinement->searched = true;
    return eigenpair_find_lowest(&refinement->pair, &refinement->profile, refinement->options.kappa,
                                 FIRST_TOLERANCE / 10, error) &&
           (!refinement->pair.function.coefficients ||
            record(&norms, refinement, PARITY_ODD, error)) &&
           judge_stability(refinement, fmin(norms.total, 0.1), error);
}

/* Solves for the profile or the eigenpair at one resolution. */
static bool solve_level(NewtonOutcome *outcome, Refinement *refinement, Parity parity,
                        Resolution resolution, double tolerance, Error *error) {
    const double kappa = refinement->options.kappa;
    Expansion *profile = &refinement->profile;
    if (!expansion_resize(parity == PARITY_EVEN ? profile : &refinement->pair.function, resolution,
                          error)) {
        return false;
    }
    expansion_set_far_field(profile, &refinement->certificate->far_field, 1);
    const bool success =
        parity == PARITY_EVEN
            ? profile_newton(profile, outcome, &refinement->preconditioner, kappa, tolerance, error)
            : eigenpair_newton(&refinement->pair, outcome, profile, kappa, tolerance, error);
    if (success && !outcome->converged) {
        return error_set(error,
                         "Newton's method for the %s stopped at a residual of %.1e, with %d terms "
                         "to degree %d; try a slightly different far field",
                         parity == PARITY_EVEN ? "profile" : "eigenpair", outcome->residual,
                         resolution.terms, resolution.degree);
    }
    return success;
}

/* Raises the resolution of the profile or the eigenpair until its residual meets the target. */
static bool climb(Refinement *refinement, Parity parity, Error *error) {
    const bool is_profile = parity == PARITY_EVEN;
    const SpectralOptions *options = &refinement->options;
    Ladder ladder = {.target = is_profile ? options->profile_target : options->eigen_target,
                     .growth = GROWTH,
                     .limit = LAST_LEVEL};
    Resolution resolution =
        (is_profile ? &refinement->profile : &refinement->pair.function)->basis.resolution;
    double tolerance = is_profile ? FIRST_TOLERANCE : FIRST_TOLERANCE / 10;
    NewtonOutcome outcome;
    ResidualNorms norms;
    do {
        if (!solve_level(&outcome, refinement, parity, resolution, tolerance, error) ||
            !record(&norms, refinement, parity, error)) {
            return false;
        }
        if (!refinement->searched && norms.total < RESIDUAL_FOR_EIGENVALUE &&
            !search(refinement, error)) {
            return false;
        }
        if (norms.total <= ladder.target) {
            return true;
        }
        if (!ladder_climb(&ladder, &resolution, norms, outcome.residual)) {
            break;
        }
        tolerance = 0.3 * fmax(ladder.expected, ladder.target);
    } while (true);
    return norms.total <= STALL_ALLOWANCE * ladder.target ||
           error_set(error,
                     "the residual of the %s stalled at %.1e, above its target of %.1e; try a "
                     "larger target",
                     is_profile ? "profile" : "eigenpair", norms.total, ladder.target);
}

static bool refine(Refinement *refinement, Error *error) {
    SpectralReport *report = refinement->report;
    report->resumed = refinement_resume(refinement->certificate, refinement->options.checkpoint);
    if (!(report->resumed ? resume(refinement, error) : start(refinement, error))) {
        return false;
    }
    /* A saved eigenpair may be a rough one, so only a clear verdict ends the run here. */
    if (refinement->searched && !judge_stability(refinement, 1e-2, error)) {
        return false;
    }
    if (!climb(refinement, PARITY_EVEN, error)) {
        return false;
    }
    coarse_destroy(&refinement->preconditioner.coarse);
    return (refinement->searched || search(refinement, error)) &&
           (!refinement->pair.function.coefficients || climb(refinement, PARITY_ODD, error)) &&
           judge_stability(refinement, 0, error);
}

bool spectral_refine(Draft *certificate, SpectralReport *report, const FarField *far_field,
                     const SpectralOptions *options, Error *error) {
    Draft result = {0};
    *report = (SpectralReport){0};
    Refinement refinement = {.certificate = &result, .report = report};
    const bool success = read_options(&refinement.options, options, error) &&
                         pose_problem(&result, far_field, &refinement.options, error) &&
                         refine(&refinement, error);
    eigenpair_destroy(&refinement.pair);
    coarse_destroy(&refinement.preconditioner.coarse);
    expansion_destroy(&refinement.profile);
    if (!success) {
        draft_destroy(&result);
    }
    *certificate = result;
    return success;
}
