#include "solver/continuation/curve.h"

#include "common/progress.h"
#include "solver/continuation/list.h"
#include "solver/continuation/place.h"
#include "solver/far_field/far_field.h"
#include "solver/solve/locus.h"
#include "solver/terms/sector.h"

enum { MOST_STEPS = 200 };
static const double LEAST_STEP = 1e-3;

/* An eigenvalue this near to a crossing's own is that one, at another resolution. */
static const double SAME_EIGENVALUE = 2e-3;

/* A curve of Hopf points that stops below this frequency has met a curve of real crossings. */
static const double LEAST_FREQUENCY = 0.05;

typedef struct {
    const Mapping *mapping;
    ContinuationCurve *curve;
    int number;
    SolveChart chart;
} Follower;

static PetscErrorCode save(const Mapping *mapping) {
    return continuation_map_write(mapping->path, mapping->map, mapping->options->command);
}

static bool has_arrived(const ContinuationCurve *curve, const ContinuationRequest *request) {
    if (curve->count == 0) {
        return false;
    }
    const ContinuationCrossing *last = &curve->crossings[curve->count - 1];
    if (last->weight_slope > 0) {
        return last->weight == fmax(request->from, request->to);
    }
    return last->weight == fmin(request->from, request->to);
}

bool curve_is_finished(const ContinuationCurve *curve, const ContinuationRequest *request) {
    return curve->end == CONTINUATION_JOINED || has_arrived(curve, request);
}

PetscErrorCode curve_stall(const Mapping *mapping, int number, const char *reason) {
    ContinuationCurve *curve = &mapping->map->curves[number];
    curve->end = CONTINUATION_STALLED;
    (void)snprintf(curve->reason, sizeof curve->reason, "%s", reason);
    return save(mapping);
}

/* Whether the curve has come round to its first crossing, within the last step. */
static bool has_closed(const Follower *follower) {
    const ContinuationCurve *curve = follower->curve;
    if (curve->count < 4) {
        return false;
    }
    const ContinuationCrossing *places[3] = {&curve->crossings[curve->count - 2], curve->crossings,
                                             &curve->crossings[curve->count - 1]};
    double sides[3];
    for (int k = 0; k < 3; k++) {
        const ContinuationCrossing *a = places[k];
        const ContinuationCrossing *b = places[(k + 1) % 3];
        sides[k] = hypot((a->weight - b->weight) / follower->chart.weight_unit,
                         (a->factor - b->factor) / follower->chart.factor_unit);
    }
    return sides[0] + sides[1] < 1.05 * sides[2] &&
           places[1]->weight_slope * places[2]->weight_slope > 0;
}

static PetscErrorCode find_growing(ContinuationCensus *census, const SpectralField *profile,
                                   Symmetry sector, double frequency) {
    SolveSpectrum spectrum;
    const SolveEigenRequest request = {sector, .spectrum = &spectrum, .only_growing = true,
                                       .frequency = frequency};
    PetscCall(solve_eigenpair_find(NULL, NULL, profile, &request));
    return continuation_census_enter(census, sector, &spectrum);
}

/* Counts the modes of a crossing's wavenumber that grow, other than its own. */
static PetscErrorCode count_others(int *growing, const SolveCritical *point, double frequency) {
    const Symmetry *own = &spectral_field_space(point->mode)->symmetry;
    const double complex lambda = spectral_field_scalar(point->mode, 0);
    ContinuationCensus census = {0};
    Symmetry sectors[2];
    const int count = continuation_sectors(sectors, point->profile, own->wavenumber);
    for (int k = 0; k < count; k++) {
        PetscCall(find_growing(&census, point->profile, sectors[k], frequency));
    }
    for (int k = 0; k < census.count; k++) {
        ContinuationMode *mode = &census.modes[k];
        if (sector_equal(&mode->sector, own) && cabs(mode->lambda - lambda) < SAME_EIGENVALUE) {
            mode->lambda = 0;
        }
    }
    *growing = continuation_census_growing(&census);
    return continuation_census_destroy(&census);
}

/* The way from rest keeps the number of growing real modes of the profile's own sector even.
 * Without mirror symmetry a curve may well lie on the other side of a broken pitchfork. */
static PetscErrorCode check_profile(bool *other, const SolveCritical *point) {
    const Symmetry own = spectral_field_space(point->profile)->symmetry;
    ContinuationCensus census = {0};
    *other = false;
    if (sector_has_parity(&own) || spectral_field_space(point->mode)->symmetry.wavenumber == 0) {
        return 0;
    }
    PetscCall(find_growing(&census, point->profile, own, 0));
    for (int k = 0; k < census.count; k++) {
        *other ^= creal(census.modes[k].lambda) < 0 && !census.modes[k].pair;
    }
    return continuation_census_destroy(&census);
}

/* Sharpens a place, saves it and enters it. */
static PetscErrorCode add_crossing(Follower *follower, const SolveLocus *at) {
    const Mapping *mapping = follower->mapping;
    const ContinuationRequest *request = &mapping->map->request;
    ContinuationCurve *curve = follower->curve;
    ContinuationCrossing crossing = {.weight_slope = at->tangent.weight,
                                     .factor_slope = at->tangent.factor};
    ContinuationPlace place = {0};
    SolveCritical sharp;
    PetscCall(solve_locus_sharpen(&sharp, &crossing.error, at, &follower->chart));
    if (!sharp.profile) {
        return curve_stall(mapping, follower->number, "a crossing was lost at a higher resolution");
    }
    crossing.weight = sharp.weight;
    crossing.factor = sharp.factor;
    crossing.imaginary = cimag(spectral_field_scalar(sharp.mode, 0));
    PetscCall(spectral_field_residual(&crossing.residual, sharp.profile, NULL));
    (void)snprintf(place.file, sizeof place.file, "curve-%d-point-%d.h5", follower->number,
                   curve->count);
    memcpy(crossing.file, place.file, sizeof crossing.file);
    PetscCall(place_save(&place, sharp.profile, sharp.mode, mapping->options));
    PetscCall(solve_critical_destroy(&sharp));
    PetscCall(count_others(&crossing.growing, &at->point, request->frequency));
    PetscCall(check_profile(&crossing.other_profile, &at->point));
    LIST_APPEND(curve->crossings, curve->count, crossing);
    if (has_arrived(curve, request)) {
        curve->end = CONTINUATION_REACHED;
    } else if (has_closed(follower)) {
        curve->end = CONTINUATION_JOINED;
    } else if (at->step > 0) {
        curve->step = at->step;
    }
    PetscCall(save(mapping));
    progress_note("curve %d, m = %d: weight %.6g, factor %.7g, %.0f%% of the range",
                  follower->number, curve->sector.wavenumber, crossing.weight, crossing.factor,
                  100 * (crossing.weight - request->from) / (request->to - request->from));
    return 0;
}

/* Ends a curve from whose place no step succeeds. */
static PetscErrorCode stop_at(const Follower *follower, const SolveLocus *at) {
    const double frequency = fabs(cimag(spectral_field_scalar(at->point.mode, 0)));
    const bool real_operator =
        solve_eigenpair_space(at->point.profile, follower->curve->sector).parts == 1;
    if (real_operator && frequency > 0 && frequency < LEAST_FREQUENCY) {
        follower->curve->end = CONTINUATION_JOINED;
        return save(follower->mapping);
    }
    return curve_stall(follower->mapping, follower->number,
                       "no step can be corrected, however short");
}

static PetscErrorCode follow_from(Follower *follower, SolveLocus *at) {
    ContinuationCurve *curve = follower->curve;
    if (curve->count == 0) {
        PetscCall(add_crossing(follower, at));
    }
    for (int count = 0; curve->end == CONTINUATION_OPEN; count++) {
        if (count == MOST_STEPS) {
            return curve_stall(follower->mapping, follower->number,
                               "it took all the steps of one run; repeat the command to go on");
        }
        SolveLocus next;
        const double step = fmin(curve->step, follower->mapping->map->request.step);
        PetscCall(solve_locus_advance(&next, at, step, &follower->chart));
        if (!next.point.profile) {
            return stop_at(follower, at);
        }
        PetscCall(solve_locus_destroy(at));
        *at = next;
        PetscCall(add_crossing(follower, at));
    }
    return 0;
}

/* The units are those of the curve's first crossing, so that a resumed run takes the same steps. */
static SolveChart chart_for(const Mapping *mapping, double factor, double weight, double kappa) {
    const ContinuationRequest *request = &mapping->map->request;
    FarField first;
    far_field_combine(&first, factor, &request->far_field, weight, &request->direction);
    const double speed = far_field_magnitude(&first);
    return (SolveChart){.plane = &mapping->plane,
                        .profile_unit = sqrt(kappa) * speed,
                        .factor_unit = speed / far_field_magnitude(&request->far_field),
                        .weight_unit = fabs(request->to - request->from),
                        .low = fmin(request->from, request->to),
                        .high = fmax(request->from, request->to),
                        .least_step = LEAST_STEP};
}

static PetscErrorCode follow(const Mapping *mapping, int number, const SolveCritical *start,
                             double factor_heading, double weight_heading) {
    ContinuationCurve *curve = &mapping->map->curves[number];
    const double kappa = spectral_field_space(start->profile)->kappa;
    Follower follower = {mapping, curve, number,
                         chart_for(mapping, start->factor, start->weight, kappa)};
    if (curve->count > 0) {
        follower.chart =
            chart_for(mapping, curve->crossings->factor, curve->crossings->weight, kappa);
    }
    SolveLocus at;
    curve->end = CONTINUATION_OPEN;
    PetscCall(solve_critical_solver_create(&follower.chart.solver, &mapping->plane));
    PetscCall(solve_locus_start(&at, start, factor_heading, weight_heading, &follower.chart));
    if (at.point.profile) {
        curve->sector = spectral_field_space(at.point.mode)->symmetry;
        PetscCall(follow_from(&follower, &at));
    } else {
        PetscCall(curve_stall(mapping, number, "its direction cannot be found where it starts"));
    }
    PetscCall(solve_locus_destroy(&at));
    return solve_critical_solver_destroy(&follower.chart.solver);
}

PetscErrorCode curve_begin(const Mapping *mapping, int number, const SolveCritical *first,
                           double heading) {
    const SpectralSpace *mode = spectral_field_space(first->mode);
    const bool pitchfork = mode->symmetry.wavenumber == 0 && mode->parts == 1 &&
                           sector_is(&mode->symmetry, PARITY_ODD);
    if (pitchfork && !far_field_is_even(&mapping->plane.across)) {
        char reason[CONTINUATION_REASON_SIZE];
        (void)snprintf(reason, sizeof reason,
                       "its crossing at the factor %.6g is a pitchfork, which a direction without "
                       "mirror symmetry breaks, so it has no curve",
                       first->factor);
        return curve_stall(mapping, number, reason);
    }
    return follow(mapping, number, first, 0, heading);
}

PetscErrorCode curve_resume(const Mapping *mapping, int number) {
    const ContinuationCurve *curve = &mapping->map->curves[number];
    const ContinuationCrossing last = curve->crossings[curve->count - 1];
    SolveCritical start;
    PetscCall(place_load_crossing(&start, &mapping->plane, mapping->options->folder, last.file));
    start.factor = last.factor;
    start.weight = last.weight;
    PetscCall(follow(mapping, number, &start, last.factor_slope, last.weight_slope));
    return solve_critical_destroy(&start);
}
