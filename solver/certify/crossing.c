/* Where an eigenvalue crosses a line, along a track. */
#include "common/progress.h"
#include "solver/certify/interval.h"
#include "solver/zero/zero.h"

/* The crossing is located on the rough fields, and then on fields with the fine residual. Each
 * search ends when the real part is so near the line. */
static const double ROUGH_TOLERANCE = 3e-4, FINE_RESIDUAL = 1e-4, FINE_TOLERANCE = 2e-6;
enum { MOST_TRIALS = 12 };

static double height(const SolveTrack *track, double level) {
    return creal(solve_track_lambda(track)) - level;
}

/* Goes on with a search whose last trial is the track's place. No step is longer than `reach`. */
static PetscErrorCode close_in(ZeroSearch *search, SolveTrack *track, double level,
                               double tolerance, double reach) {
    while (fabs(search->value) > tolerance) {
        PetscCheck(search->trials < MOST_TRIALS, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
                   "an eigenvalue crosses the line Re lambda = %g near the factor %.6g, but the "
                   "place cannot be found",
                   level, search->place);
        const double factor = zero_next(search, search->place - reach, search->place + reach);
        PetscCall(solve_track_move(track, factor));
        zero_record(search, factor, height(track, level));
    }
    return 0;
}

/* The track has just passed the crossing, from this factor and height. */
static PetscErrorCode locate(CertifyCrossing *crossing, SolveTrack *track, double level,
                             double factor, double before) {
    const double step = solve_track_factor(track) - factor;
    const double slope = (height(track, level) - before) / step;
    ZeroSearch search = zero_start(slope > 0 ? ZERO_RISING : ZERO_FALLING, slope);
    zero_record(&search, factor, before);
    zero_record(&search, solve_track_factor(track), height(track, level));
    PetscCall(close_in(&search, track, level, ROUGH_TOLERANCE, fabs(step)));

    PetscCall(solve_track_refine(track, FINE_RESIDUAL));
    search = zero_start(search.sense, slope);
    zero_record(&search, solve_track_factor(track), height(track, level));
    PetscCall(close_in(&search, track, level, FINE_TOLERANCE, fabs(step)));
    *crossing = (CertifyCrossing){true, spectral_field_space(track->now.mode)->symmetry,
                                  search.place - search.value / search.slope, search.slope,
                                  cimag(solve_track_lambda(track))};
    progress_note("the eigenvalue crosses at the factor %.8g", crossing->factor);
    return 0;
}

PetscErrorCode crossing_find(CertifyCrossing *crossing, SolveTrack *track, double goal,
                             double level) {
    *crossing = (CertifyCrossing){0};
    for (bool moved = true; moved && solve_track_factor(track) != goal;) {
        const double factor = solve_track_factor(track);
        const double before = track->now.mode ? height(track, level) : 0;
        PetscCall(solve_track_step(track, &moved, goal));
        if (!track->now.mode) {
            progress_note("following the profile: factor %.6g", solve_track_factor(track));
            continue;
        }
        progress_note("following the eigenpair: Re lambda = %.5f at the factor %.6g",
                      creal(solve_track_lambda(track)), solve_track_factor(track));
        if ((before < 0) != (height(track, level) < 0)) {
            return locate(crossing, track, level, factor, before);
        }
    }
    return 0;
}

/* The eigenvalues of a class at a factor, and how many of them lie left of the line. */
static PetscErrorCode count_at(int *count, SolveSpectrum *spectrum, SolveTrack *track,
                               double factor, Symmetry symmetry, double level) {
    const SolveEigenRequest request = {symmetry, .spectrum = spectrum};
    PetscCall(solve_track_move(track, factor));
    PetscCall(solve_eigenpair_find(NULL, NULL, track->now.profile, &request));
    for (*count = 0; *count < spectrum->count && creal(spectrum->lambda[*count]) < level;) {
        (*count)++;
    }
    return 0;
}

/* At the end that has more, the last eigenvalue left of the line is the likeliest to cross it. */
PetscErrorCode crossing_find_in_class(CertifyCrossing *crossing, SolveTrack *track, Factors piece,
                                      Symmetry symmetry, double level) {
    const double ends[] = {piece.from, piece.to};
    SolveSpectrum spectra[2];
    int counts[2];
    *crossing = (CertifyCrossing){0};
    for (int end = 0; end < 2; end++) {
        PetscCall(count_at(&counts[end], &spectra[end], track, ends[end], symmetry, level));
    }
    if (counts[0] == counts[1]) {
        return 0;
    }
    const int more = counts[1] > counts[0];
    const SolveEigenRequest request = {symmetry, .has_guess = true,
                                       .guess = spectra[more].lambda[counts[more] - 1]};
    SolveTrack own;
    double residual = 0;
    PetscCall(solve_track_move(track, ends[more]));
    PetscCall(solve_track_copy(&own, track));
    PetscErrorCode code = solve_eigenpair_find(&own.now.mode, &residual, own.now.profile, &request);
    if (code == 0 && own.now.mode) {
        code = crossing_find(crossing, &own, ends[1 - more], level);
    }
    PetscCall(solve_track_destroy(&own));
    return code;
}
