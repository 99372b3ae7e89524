#include "solver/continuation/onset.h"

#include "common/progress.h"
#include "solver/continuation/census.h"
#include "solver/continuation/locate.h"
#include "solver/far_field/far_field.h"
#include "solver/fem/fem.h"

enum { MOST_STEPS = 60 };

/* Steps as shares of the factor: far from any crossing, and once the lowest real part is near. */
static const double LONG_STEP = 0.7, SHORT_STEP = 0.2, NEAR = 0.15, LEAST_STEP = 1e-4;

/* The search ends at a far field of this top speed, which c_2 = -100 has, or of twice the first. */
static const double TOP_SPEED = 600;

typedef struct {
    SolveBranch branch;
    ContinuationCensus census;
    double lowest; /* real part */
} Station;

static PetscErrorCode examine(Station *station, int wavenumber, double frequency) {
    const SolveBranch *branch = &station->branch;
    PetscCall(continuation_census_take(&station->census, branch->point, &branch->spectrum,
                                       wavenumber, frequency));
    station->lowest = FEM_CONTINUUM_EDGE;
    for (int k = 0; k < station->census.count; k++) {
        station->lowest = fmin(station->lowest, creal(station->census.modes[k].lambda));
    }
    progress_note("m = %d, factor %.6g: lowest real part %.4f", wavenumber, branch->factor,
                  station->lowest);
    return 0;
}

static PetscErrorCode leave(Station *station) {
    PetscCall(continuation_census_destroy(&station->census));
    return solve_branch_destroy(&station->branch);
}

/* Of the sectors whose lowest mode crosses in a step, takes the crossing next to its stable end. */
static PetscErrorCode locate_first(SolveCritical *first, const Station *from, const Station *to,
                                   int wavenumber, const SolveStepping *stepping) {
    const Stride stride = {&from->branch, &to->branch, stepping};
    Symmetry sectors[2];
    const int count = continuation_sectors(sectors, from->branch.point, wavenumber);
    double least = INFINITY;
    for (int k = 0; k < count; k++) {
        const Signal signal = {.sector = sectors[k],
                               .before = continuation_census_real(&from->census, sectors[k], 0),
                               .after = continuation_census_real(&to->census, sectors[k], 0)};
        if ((signal.before < 0) == (signal.after < 0)) {
            continue;
        }
        SolveCritical crossing;
        double position = 0;
        PetscCall(locate_crossing(&crossing, &position, &signal, &stride));
        if (!crossing.profile) {
            return solve_critical_destroy(first);
        }
        const double distance = from->lowest < 0 ? to->branch.taken - position : position;
        if (distance < least) {
            const SolveCritical later = *first;
            *first = crossing;
            crossing = later;
            least = distance;
        }
        PetscCall(solve_critical_destroy(&crossing));
    }
    return 0;
}

static double speed_of(const SolveBranch *branch) {
    return far_field_magnitude(spectral_field_far_field(branch->point));
}

/* Why the search cannot go on from a station, or NULL. */
static const char *obstacle(const Station *at, int steps, double top_speed) {
    if (at->branch.factor == 0 && at->branch.slope < 0) {
        return "no crossing lies between the start and the factor 0";
    }
    if (at->lowest >= 0 && speed_of(&at->branch) > top_speed) {
        return "no mode grows up to there; a larger --amplitude starts further on";
    }
    return steps == MOST_STEPS ? "no crossing was met on the way there" : NULL;
}

PetscErrorCode onset_find(SolveCritical *crossing, char reason[CONTINUATION_REASON_SIZE],
                          const SolveCritical *start, int wavenumber,
                          const ContinuationRequest *request) {
    FarField origin;
    far_field_combine(&origin, start->weight, &request->direction, 0, &request->direction);
    /* Factors count from where the two far fields weigh about the same. */
    const double balance = far_field_magnitude(&origin) / far_field_magnitude(&request->far_field);
    const double unit = fmax(fabs(start->factor), balance);
    const SolveLine line = solve_line_of(&origin, &request->far_field, unit);
    const SolveStepping stepping = {0,
                                    INFINITY,
                                    LEAST_STEP * unit,
                                    SOLVE_CARE_GUARDED,
                                    .resolves = true,
                                    .frequency = request->frequency};
    Station at = {0};
    PetscCall(solve_branch_start(&at.branch, start->profile, &line, start->factor, 1, &stepping));
    PetscCall(examine(&at, wavenumber, request->frequency));
    if (at.lowest < 0) {
        solve_branch_reverse(&at.branch);
    }
    const double top_speed = fmax(TOP_SPEED, 2 * speed_of(&at.branch));
    const char *failure = NULL;
    at.branch.step = INFINITY;
    *crossing = (SolveCritical){0};
    for (int steps = 0; !crossing->profile && !(failure = obstacle(&at, steps, top_speed));
         steps++) {
        const double share = at.lowest < NEAR ? SHORT_STEP : LONG_STEP;
        const double step =
            fmin(at.branch.step, share * fmax(at.branch.factor, unit) / fabs(at.branch.slope));
        Station next = {0};
        SolveStop stop = SOLVE_STOP_NONE;
        PetscCall(solve_branch_advance(&next.branch, &stop, &at.branch, step, &stepping));
        if (stop != SOLVE_STOP_NONE) {
            failure = "the profile cannot be followed further";
            break;
        }
        PetscCall(examine(&next, wavenumber, request->frequency));
        const bool crosses = (next.lowest < 0) != (at.lowest < 0);
        if (crosses) {
            PetscCall(locate_first(crossing, &at, &next, wavenumber, &stepping));
        }
        PetscCall(leave(&at));
        at = next;
        if (crosses && !crossing->profile) {
            failure = "a crossing within the last step was not located";
            break;
        }
    }
    crossing->weight = start->weight;
    if (failure) {
        (void)snprintf(reason, CONTINUATION_REASON_SIZE,
                       "at the weight %.6g the search for a crossing ended at the factor %.6g: %s",
                       start->weight, at.branch.factor, failure);
    }
    return leave(&at);
}
