/* The search for a zero comes near the crossing, and the extended system finishes from there. */
#include "solver/continuation/locate.h"

#include "solver/continuation/census.h"
#include "solver/zero/zero.h"

enum { MOST_TRIALS = 14 };

/* The extended system is tried once the signal is this small, and again at a tenth of that. */
static const double NEAR_REAL_PART = 5e-3, NEAR_SLOPE = 0.05;

/* A crossing at the very end of a step may be found outside it, by this share. */
static const double SLACK = 0.01;

/* Gives the real part at a signal's place, and creates that mode unless there is none. */
static PetscErrorCode find_mode(SpectralField **mode, double *value, const SpectralField *profile,
                                const Signal *signal, double frequency) {
    SolveSpectrum spectrum;
    SpectralField *modes[SOLVE_MOST_EIGENVALUES] = {0};
    ContinuationCensus census = {0};
    const SolveEigenRequest request = {signal->sector, .spectrum = &spectrum, .modes = modes,
                                       .frequency = frequency};
    PetscCall(solve_eigenpair_find(NULL, NULL, profile, &request));
    PetscCall(continuation_census_enter(&census, signal->sector, &spectrum));
    const ContinuationMode *chosen =
        continuation_census_mode(&census, signal->sector, signal->place);
    *value = continuation_census_real(&census, signal->sector, signal->place);
    for (int k = 0; k < census.count; k++) {
        if (&census.modes[k] == chosen) {
            *mode = modes[k];
        } else {
            PetscCall(spectral_field_destroy(&modes[k]));
        }
    }
    return continuation_census_destroy(&census);
}

/* Gives the signal's value at a place, and creates a guess of the crossing. It may have no mode. */
static PetscErrorCode read_signal(SolveCritical *guess, double *value, SolveBranch *at,
                                  const Signal *signal, const Stride *stride) {
    if (signal->turn) {
        *value = at->slope;
        return solve_critical_at_turn(guess, at, stride->to->reflected);
    }
    *guess = (SolveCritical){at->point, .factor = at->factor};
    at->point = NULL;
    return find_mode(&guess->mode, value, guess->profile, signal, stride->stepping->frequency);
}

/* Corrects a guess, and says whether it has become a crossing within the step. */
static PetscErrorCode finish(bool *found, SolveCritical *point, double *position,
                             const Stride *stride) {
    const SolvePlane plane = {.line = *stride->from->line};
    const double length = stride->to->taken;
    const double slack = SLACK * length + stride->stepping->least_step;
    SolveCriticalSolver *solver = NULL;
    SolveCorrection correction = {.condition = SOLVE_HOLD_WEIGHT};
    PetscCall(solve_critical_solver_create(&solver, &plane));
    PetscCall(solve_critical_correct(point, &correction, solver));
    PetscCall(solve_critical_solver_destroy(&solver));
    PetscCall(solve_branch_position(position, stride->from, point->profile, point->factor));
    *found = correction.converged && *position > -slack && *position < length + slack;
    return 0;
}

PetscErrorCode locate_crossing(SolveCritical *point, double *position, const Signal *signal,
                               const Stride *stride) {
    /* The whole step has passed the guards, and a trial must not land on a bound. */
    const SolveStepping trying = {-INFINITY, INFINITY, stride->stepping->least_step / 100,
                                  .care = SOLVE_CARE_EXACT};
    double near = signal->turn ? NEAR_SLOPE : NEAR_REAL_PART;
    ZeroSearch search = zero_start(signal->before < 0 ? ZERO_RISING : ZERO_FALLING, 0);
    zero_record(&search, 0, signal->before);
    zero_record(&search, stride->to->taken, signal->after);
    *point = (SolveCritical){0};
    while (search.trials < MOST_TRIALS) {
        SolveBranch at;
        SolveStop stop = SOLVE_STOP_NONE;
        double value = 0;
        bool found = false;
        PetscCall(solve_branch_advance(&at, &stop, stride->from,
                                       zero_next(&search, 0, stride->to->taken), &trying));
        if (stop != SOLVE_STOP_NONE) {
            return 0;
        }
        PetscCall(read_signal(point, &value, &at, signal, stride));
        zero_record(&search, at.taken, value);
        PetscCall(solve_branch_destroy(&at));
        if (point->mode && fabs(value) <= near) {
            PetscCall(finish(&found, point, position, stride));
            near /= 10;
        }
        if (found) {
            return 0;
        }
        PetscCall(solve_critical_destroy(point));
    }
    return 0;
}
