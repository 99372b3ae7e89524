/* The order of the steps for an interval, and the rough fields that they start from. */
#include "solver/certify/interval.h"

#include "solver/far_field/far_field.h"

double interval_round(double factor, double unit) {
    const double exponent = floor(log10(unit));
    const double scale = pow(10, fabs(exponent)); /* a power of ten that is exact */
    return exponent < 0 ? round(factor * scale) / scale : round(factor / scale) * scale;
}

double interval_widen(double factor, double direction) {
    const double scaled = ldexp(factor, 10);
    return scaled == round(scaled) ? factor : nextafter(factor, copysign(INFINITY, direction));
}

void interval_note_part(const Interval *interval, double from, double limit, double clearance) {
    CertifyResult *result = interval->result;
    double to = limit;
    if (clearance > 0) {
        to = interval_round(limit + copysign(clearance, from - limit), clearance / 2);
    }
    if ((to - from) * (limit - from) > 0) {
        result->parts[result->part_count++] = (Factors){fmin(from, to), fmax(from, to)};
    }
}

static PetscErrorCode take_strands(Interval *interval, Work *rough) {
    const Work *work = interval->work;
    PetscCall(PetscCalloc1(rough->outline.count, &interval->strands));
    for (int index = 0; index < rough->outline.count; index++) {
        const WitnessClaim *figures = &rough->forecast.claims[index];
        Strand *strand = &interval->strands[interval->count++];
        SolveTrackPlace place = {.profile = rough->items[figures->profile].field};
        *strand = (Strand){figures->kind, .second = figures->second};
        memcpy(strand->name, rough->items[index].name, sizeof strand->name);
        if (figures->kind == CLAIM_EIGENPAIR) {
            PetscCall(field_fetch(&place.mode, rough, index));
        }
        PetscCall(solve_track_start(&strand->track, &place, &work->outline.far_field,
                                    interval->start, 1e9 * work->options.memory));
    }
    return 0;
}

/* Chooses the profiles and the eigenpairs as a certificate of the first factor alone would. */
static PetscErrorCode find_strands(Interval *interval) {
    Work *work = interval->work;
    ProfileName name = *work->name;
    far_field_combine(&name.far_field, interval->start, &name.far_field, 0, &name.far_field);
    name.identity.amplitude *= interval->start;
    Work rough = {&name, work->options, .outline = certificate_create(0, &name.far_field)};
    rough.options.factors = (Factors){0, 0};
    memcpy(rough.wavenumbers, work->wavenumbers, sizeof rough.wavenumbers);
    Error absence;
    PetscCall(profiles_plan(&rough));
    PetscErrorCode code = claims_choose(&rough, &absence);
    if (code == 0) {
        code = take_strands(interval, &rough);
    }
    work->outline.kappa = rough.outline.kappa;
    work->name->identity.way = name.identity.way;
    work->name->identity.way.factor *= interval->start;
    work->name->identity.correction = name.identity.correction;
    PetscCall(work_destroy(&rough));
    return code;
}

/* The stronger flow is the likelier to be unstable, and the likelier to fail. So the work starts at
 * that end, unless only the other one has the modes. */
static PetscErrorCode choose_start(Interval *interval) {
    const Work *work = interval->work;
    const Factors given = work->options.factors;
    const bool rises = fabs(given.to) >= fabs(given.from);
    const double strong = rises ? given.to : given.from;
    const double weak = rises ? given.from : given.to;
    interval->start = strong;
    interval->end = weak;
    PetscErrorCode code = find_strands(interval);
    if (code != PETSC_ERR_NOT_CONVERGED || interval->strands) {
        return code;
    }
    Error reason;
    error_set(&reason, "at the factor %.10g, %s", strong, failure_message(code));
    if (work_wants_eigenpairs(work) && weak != 0) {
        interval->start = weak;
        interval->end = strong;
        code = find_strands(interval);
    }
    PetscCheck(code != PETSC_ERR_NOT_CONVERGED, PETSC_COMM_SELF, code, "%s", reason.message);
    return code;
}

static PetscErrorCode certify(Interval *interval) {
    Work *work = interval->work;
    PetscCall(choose_start(interval));
    work->start = interval->start;
    work->rises = interval->end > interval->start;
    PetscCall(work->options.bifurcation ? bifurcation_add(interval) : branch_cover(interval));
    PetscCall(work_write(work));
    interval->result->factors = work->outline.factors;
    interval->result->written = true;
    return 0;
}

PetscErrorCode interval_certify(Work *work, CertifyResult *result) {
    Interval interval = {work, .result = result};
    const PetscErrorCode code = certify(&interval);
    for (int k = 0; k < interval.count; k++) {
        PetscCall(solve_track_destroy(&interval.strands[k].track));
    }
    PetscCall(PetscFree(interval.strands));
    return code;
}
