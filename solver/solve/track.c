#include "solver/solve/track.h"

#include "solver/far_field/far_field.h"
#include "solver/solve/newton.h"
#include "solver/spectral/polynomial.h"

/* Steps are shares of the factor, or of the one at which the far field has the least speed. */
static const double FIRST_STEP = 0.02, LONGEST_STEP = 0.08, SHORTEST_STEP = 5e-4;
static const double LEAST_SPEED = 60;
static const double GROWTH = 1.7;

/* A secant is trusted for so many times its own length. */
static const double SECANT_REACH = 4;

/* Newton's method leaves this share of the track's residual, in so many steps at most. */
static const double ALGEBRAIC_SHARE = 1e-3;
enum { MOST_STEPS = 8 };

/* Signs that a step has led elsewhere: the share of its odd part that a profile loses, the cosine
 * between a mode and its prediction, and the error in the predicted eigenvalue. */
static const double MOST_LOSS = 0.5, LEAST_COSINE = 0.97, MOST_SURPRISE = 0.05;

static double factor_of(const SolveTrackPlace *place) {
    return creal(spectral_field_scalar(place->profile, 0));
}

double solve_track_factor(const SolveTrack *track) {
    return factor_of(&track->now);
}

double complex solve_track_lambda(const SolveTrack *track) {
    return spectral_field_scalar(track->now.mode, 0);
}

static double unit_of(const SolveTrack *track) {
    return fmax(fabs(solve_track_factor(track)),
                LEAST_SPEED / far_field_magnitude(track->now.profile->far_field));
}

static PetscErrorCode place_copy(SolveTrackPlace *copy, const SolveTrackPlace *place) {
    *copy = (SolveTrackPlace){0};
    PetscCall(field_copy(&copy->profile, place->profile, place->profile->basis.space));
    if (place->mode) {
        PetscCall(field_copy(&copy->mode, place->mode, place->mode->basis.space));
    }
    return 0;
}

static PetscErrorCode place_destroy(SolveTrackPlace *place) {
    PetscCall(spectral_field_destroy(&place->profile));
    return spectral_field_destroy(&place->mode);
}

static PetscErrorCode resolve(SolveTrack *track) {
    const SolveRefinement refinement = {track->residual, .memory = track->memory, .quiet = true};
    double residual = 0;
    PetscCall(solve_refine(track->now.profile, &residual, NULL, &refinement));
    if (track->now.mode) {
        PetscCall(solve_refine(track->now.mode, &residual, track->now.profile, &refinement));
    }
    return 0;
}

PetscErrorCode solve_track_start(SolveTrack *track, const SolveTrackPlace *place,
                                 const FarField *far_field, double factor, double memory) {
    *track = (SolveTrack){.residual = SOLVE_ROUGH_RESIDUAL, .memory = memory};
    PetscCall(place_copy(&track->now, place));
    *track->now.profile->far_field = *far_field;
    spectral_field_set_scalar(track->now.profile, 0, factor);
    track->step = FIRST_STEP * unit_of(track);
    return resolve(track);
}

PetscErrorCode solve_track_copy(SolveTrack *copy, const SolveTrack *track) {
    *copy = *track;
    copy->before = (SolveTrackPlace){0};
    return place_copy(&copy->now, &track->now);
}

/* Creates the value at x of the line through `before` at 0 and `now` at 1. */
static PetscErrorCode extrapolate(SpectralField **guess, const SpectralField *before,
                                  const SpectralField *now, double x) {
    const double nodes[] = {0, 1};
    SpectralPolynomial line = {0};
    PetscCall(spectral_polynomial_interpolate(&line, nodes, 0, before));
    PetscCall(spectral_polynomial_interpolate(&line, nodes, 1, now));
    PetscCall(spectral_polynomial_at(guess, &line, x));
    return spectral_polynomial_destroy(&line);
}

static PetscErrorCode predict(SolveTrackPlace *guess, const SolveTrack *track, double factor) {
    double x = INFINITY;
    if (track->before.profile) {
        const double origin = factor_of(&track->before);
        x = (factor - origin) / (solve_track_factor(track) - origin);
    }
    *guess = (SolveTrackPlace){0};
    if (fabs(x - 1) <= SECANT_REACH) {
        PetscCall(extrapolate(&guess->profile, track->before.profile, track->now.profile, x));
        if (track->now.mode) {
            PetscCall(extrapolate(&guess->mode, track->before.mode, track->now.mode, x));
        }
    } else {
        PetscCall(place_copy(guess, &track->now));
    }
    spectral_field_set_scalar(guess->profile, 0, factor);
    return 0;
}

static PetscErrorCode converge(bool *converged, SpectralField *field, const SpectralField *base,
                               const SolveTrack *track) {
    Newton newton = {
        .base = base, .tolerance = ALGEBRAIC_SHARE * track->residual, .most_steps = MOST_STEPS};
    Preconditioner preconditioner = {0};
    PetscCall(newton_solve(field, &newton, &preconditioner));
    *converged = !newton.failure;
    return preconditioner_reset(&preconditioner);
}

/* Past its pitchfork, a profile that has broken the mirror symmetry would become the even one. */
static PetscErrorCode correct_profile(bool *accepted, SpectralField *profile,
                                      const SolveTrack *track) {
    PetscCall(converge(accepted, profile, NULL, track));
    if (*accepted && profile->basis.space.symmetry.has[PARITY_ODD] &&
        far_field_is_even(profile->far_field)) {
        double before = 0;
        double after = 0;
        PetscCall(spectral_field_norm(&before, track->now.profile, PARITY_ODD));
        PetscCall(spectral_field_norm(&after, profile, PARITY_ODD));
        *accepted = after > (1 - MOST_LOSS) * before;
    }
    return 0;
}

static PetscErrorCode correct_mode(bool *accepted, SolveTrackPlace *place,
                                   const SolveTrack *track) {
    SpectralField *guess = NULL;
    double cosine = 0;
    PetscCall(spectral_field_duplicate(&guess, place->mode));
    PetscCall(converge(accepted, place->mode, place->profile, track));
    PetscCall(field_align(place->mode, &cosine, guess));
    const double surprise =
        cabs(spectral_field_scalar(place->mode, 0) - spectral_field_scalar(guess, 0));
    *accepted = *accepted && cosine > LEAST_COSINE && surprise < MOST_SURPRISE;
    return spectral_field_destroy(&guess);
}

static PetscErrorCode try_factor(SolveTrack *track, bool *accepted, double factor) {
    SolveTrackPlace next;
    PetscCall(predict(&next, track, factor));
    PetscCall(correct_profile(accepted, next.profile, track));
    if (*accepted && next.mode) {
        PetscCall(correct_mode(accepted, &next, track));
    }
    if (!*accepted) {
        return place_destroy(&next);
    }
    PetscCall(place_destroy(&track->before));
    track->before = track->now;
    track->now = next;
    return resolve(track);
}

PetscErrorCode solve_track_step(SolveTrack *track, bool *moved, double goal) {
    const double start = solve_track_factor(track);
    const double unit = unit_of(track);
    for (double step = track->step; step >= SHORTEST_STEP * unit;) {
        const bool arrives = fabs(goal - start) <= step;
        PetscCall(try_factor(track, moved, arrives ? goal : start + copysign(step, goal - start)));
        if (*moved) {
            track->step = arrives ? step : fmin(GROWTH * step, LONGEST_STEP * unit);
            return 0;
        }
        step = fmin(step, fabs(goal - start)) / 2;
    }
    *moved = false;
    return 0;
}

PetscErrorCode solve_track_move(SolveTrack *track, double goal) {
    while (solve_track_factor(track) != goal) {
        bool moved = false;
        PetscCall(solve_track_step(track, &moved, goal));
        PetscCheck(moved, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
                   "the %s cannot be followed past the factor %.6g",
                   track->now.mode ? "eigenpair" : "profile", solve_track_factor(track));
    }
    return 0;
}

PetscErrorCode solve_track_refine(SolveTrack *track, double residual) {
    track->residual = residual;
    PetscCall(place_destroy(&track->before));
    return resolve(track);
}

PetscErrorCode solve_track_destroy(SolveTrack *track) {
    PetscCall(place_destroy(&track->before));
    return place_destroy(&track->now);
}
