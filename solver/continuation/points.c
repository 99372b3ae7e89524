#include "solver/continuation/points.h"

#include "common/progress.h"
#include "solver/continuation/list.h"
#include "solver/continuation/place.h"
#include "solver/solve/normal_form.h"
#include "solver/terms/sector.h"

typedef struct {
    Signal signal;
    int dimension; /* that starts or stops growing; a turn's is not known, and 0 */
    double position;
    SolveCritical crossing; /* without fields if it was not found */
} Finding;

typedef struct {
    ContinuationDiagram *diagram;
    const ContinuationOptions *options;
    const Stride *stride;
    const ContinuationCensus *before, *after;
    int number; /* of the branch */
    int count;
    Finding *findings;
    bool complete; /* all that happens within the step is known, with its order */
} Survey;

static PetscErrorCode add_finding(Survey *survey, Signal signal, int dimension) {
    Finding finding = {signal, .dimension = dimension};
    PetscCall(locate_crossing(&finding.crossing, &finding.position, &signal, survey->stride));
    survey->complete &= finding.crossing.profile != NULL;
    LIST_APPEND(survey->findings, survey->count, finding);
    return 0;
}

/* A `fold` accounts for one real eigenvalue of the sector. */
static PetscErrorCode survey_sector(Survey *survey, Symmetry sector, bool fold) {
    for (int place = 0;; place++) {
        const Signal signal = {.sector = sector,
                               .place = place,
                               .before = continuation_census_real(survey->before, sector, place),
                               .after = continuation_census_real(survey->after, sector, place)};
        if (signal.before >= 0 && signal.after >= 0) {
            return 0;
        }
        if (signal.before < 0 && signal.after < 0) {
            continue;
        }
        const ContinuationCensus *growing = signal.before < 0 ? survey->before : survey->after;
        const bool pair = continuation_census_mode(growing, sector, place)->pair;
        if (fold && !pair) {
            fold = false;
            continue;
        }
        PetscCall(add_finding(survey, signal, 1 + pair));
        /* Two real eigenvalues may cross one after the other, and only then form the pair. */
        const SpectralField *mode = survey->findings[survey->count - 1].crossing.mode;
        if (pair && mode && cimag(spectral_field_scalar(mode, 0)) == 0) {
            survey->findings[survey->count - 1].dimension = 1;
        } else {
            place += pair;
        }
    }
}

static PetscErrorCode survey_step(Survey *survey) {
    const SolveBranch *from = survey->stride->from;
    const SolveBranch *to = survey->stride->to;
    const Symmetry own = spectral_field_space(to->point)->symmetry;
    const bool turns = from->slope * to->slope < 0;
    const bool fold = turns && !to->reflected;
    survey->complete = !fold && !survey->before->doubtful && !survey->after->doubtful;
    if (turns) {
        const Symmetry sector = to->reflected ? sector_of(0, PARITY_ODD) : own;
        PetscCall(add_finding(survey, (Signal){true, sector, 0, from->slope, to->slope}, 0));
    }
    for (int m = 0; m <= FEM_MAX_WAVENUMBER; m++) {
        Symmetry sectors[2];
        const int count = continuation_sectors(sectors, to->point, m);
        for (int k = 0; survey->diagram->request.tracked[m] && k < count; k++) {
            PetscCall(survey_sector(survey, sectors[k], fold && sector_equal(&sectors[k], &own)));
        }
    }
    return 0;
}

/* Whether the solutions that a mode starts have a part in this sector. The kth power of the mode
 * has k times its wavenumber, and is odd only if it and k are. */
static bool is_in_class(const Symmetry *sector, const Symmetry *mode) {
    const int m = mode->wavenumber;
    if (m == 0) {
        return sector->wavenumber == 0 && (sector->has[PARITY_EVEN] || mode->has[PARITY_ODD]);
    }
    const bool odd = sector_is(mode, PARITY_ODD) && sector->wavenumber / m % 2 == 1;
    return sector->wavenumber % m == 0 && sector->has[odd ? PARITY_ODD : PARITY_EVEN];
}

/* The dimension of the other modes of a finding's class that grow where it is. */
static int others_growing(const Survey *survey, const Finding *finding) {
    const Symmetry *sector = &finding->signal.sector;
    int dimension = finding->signal.before < 0 ? -finding->dimension : 0;
    for (int k = 0; k < survey->before->count; k++) {
        const ContinuationMode *mode = &survey->before->modes[k];
        if (creal(mode->lambda) < 0 && is_in_class(&mode->sector, sector)) {
            dimension += 1 + mode->pair;
        }
    }
    for (const Finding *earlier = survey->findings; earlier < finding; earlier++) {
        if (is_in_class(&earlier->signal.sector, sector)) {
            dimension += earlier->signal.before < 0 ? -earlier->dimension : earlier->dimension;
        }
    }
    return dimension;
}

static bool grows_in_own_sector(const SolveBranch *branch) {
    return branch->spectrum.count > 0 && creal(branch->spectrum.lambda[0]) < 0;
}

static Stability judge_new_solutions(const Survey *survey, const Finding *finding, double cubic) {
    bool grows = cubic < 0 || (survey->complete && others_growing(survey, finding) > 0);
    bool doubtful = isnan(cubic) || !survey->complete;
    if (!survey->diagram->request.tracked[0]) {
        const bool before = grows_in_own_sector(survey->stride->from);
        const bool after = grows_in_own_sector(survey->stride->to);
        grows |= before && after;
        doubtful |= before || after;
    }
    /* Without swirl, waves rotate both ways, and one coefficient does not say whether they or the
     * standing waves that they form are the stable ones. */
    doubtful |= finding->signal.sector.wavenumber > 0 && finding->dimension == 2;
    return stability_judge(grows, doubtful);
}

static ContinuationKind kind_of(const Survey *survey, const Finding *finding) {
    if (finding->signal.turn && !survey->stride->to->reflected) {
        return CONTINUATION_FOLD;
    }
    const double complex lambda = spectral_field_scalar(finding->crossing.mode, 0);
    return cimag(lambda) != 0 ? CONTINUATION_HOPF : CONTINUATION_PITCHFORK;
}

/* Fills in a point from its crossing, which is sharpened. That may fail, and it is not `located`.
 */
static PetscErrorCode describe(ContinuationPoint *point, const Survey *survey, Finding *finding) {
    const ContinuationRequest *request = &survey->diagram->request;
    const SolvePlane plane = {.line = *survey->stride->from->line};
    SolveCritical *crossing = &finding->crossing;
    SolveCorrection correction = {.condition = SOLVE_HOLD_WEIGHT};
    *point = (ContinuationPoint){kind_of(survey, finding), survey->number,
                                 .sector = finding->signal.sector, .rate = NAN, .cubic = NAN};
    if (point->kind != CONTINUATION_FOLD) {
        double complex cubic = NAN;
        PetscCall(solve_normal_form(&cubic, crossing->profile, crossing->mode));
        point->cubic = creal(cubic);
        point->stability = judge_new_solutions(survey, finding, point->cubic);
        correction.rate = &point->rate;
    }
    SolveCriticalSolver *solver = NULL;
    SolveCriticalError error;
    PetscCall(solve_critical_solver_create(&solver, &plane));
    PetscCall(solve_critical_sharpen(crossing, &error, &correction, solver));
    point->located = correction.converged;
    point->lambda = spectral_field_scalar(crossing->mode, 0);
    point->error =
        error.factor + SOLVE_CRITICAL_FLOOR * fmax(fabs(request->from), fabs(request->to));
    return solve_critical_solver_destroy(&solver);
}

static PetscErrorCode enter(const Survey *survey, Finding *finding) {
    ContinuationDiagram *diagram = survey->diagram;
    const SolveCritical *crossing = &finding->crossing;
    const int m = finding->signal.sector.wavenumber;
    ContinuationPoint point = {0};
    if (crossing->profile) {
        PetscCall(describe(&point, survey, finding));
    }
    if (!point.located) {
        const ContinuationGap gap = {survey->number, finding->signal.sector,
                                     survey->stride->from->factor, survey->stride->to->factor};
        LIST_APPEND(diagram->gaps, diagram->gap_count, gap);
        progress_note("a change with m = %d between the factors %.6g and %.6g was not located", m,
                      gap.from, gap.to);
        return 0;
    }
    point.place.factor = crossing->factor;
    (void)snprintf(point.place.file, sizeof point.place.file, "point-%d.h5", diagram->point_count);
    PetscCall(place_save(&point.place, crossing->profile, crossing->mode, survey->options));
    LIST_APPEND(diagram->points, diagram->point_count, point);
    progress_note("%s with m = %d at the factor %.7g", continuation_kind_name(point.kind), m,
                  crossing->factor);
    return 0;
}

static int compare_positions(const void *left, const void *right) {
    const double difference =
        ((const Finding *)left)->position - ((const Finding *)right)->position;
    return (difference > 0) - (difference < 0);
}

PetscErrorCode points_enter(ContinuationDiagram *diagram, int number, const Stride *stride,
                            const ContinuationOptions *options) {
    const ContinuationStep *last = continuation_last_step(&diagram->branches[number]);
    Survey survey = {diagram, options, stride, &last[-1].census, &last->census, .number = number};
    PetscCall(survey_step(&survey));
    if (survey.count > 1) {
        qsort(survey.findings, survey.count, sizeof *survey.findings, compare_positions);
    }
    for (int k = 0; k < survey.count; k++) {
        PetscCall(enter(&survey, &survey.findings[k]));
        PetscCall(solve_critical_destroy(&survey.findings[k].crossing));
    }
    return PetscFree(survey.findings);
}
