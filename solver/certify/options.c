/* What a run asks for. */
#include "solver/certify/work.h"
#include "solver/fem/track.h"
#include "solver/solve/memory.h"
#include "solver/witness/count.h"

static const double DEFAULT_ETA1 = 0.195;
static const double DEFAULT_ETA2 = 0.005;
static const double DEFAULT_RADIUS = 1e-6;

static const double NARROWEST_INTERVAL = 1e-9;
enum { MOST_PIECES = 1000 };

/* A count shares its majorant with the profile, whose own gap is 1/4 wherever the line lies. */
static const double GREATEST_COUNT_ETA1 = 0.22;
static const double LEAST_BELOW = -100;

bool work_wants_eigenpairs(const Work *work) {
    const CertifyOptions *options = &work->options;
    return options->wavenumbers ||
           !(options->asymmetric || options->profile_only || options->count);
}

bool work_wants_interval(const Work *work) {
    return work->options.factors.from != 0 || work->options.factors.to != 0;
}

/* One number may be higher than the finite elements go, whose lists these are. */
static PetscErrorCode parse_wavenumbers(Work *work) {
    const char *text = work->options.wavenumbers;
    char *end = NULL;
    const long only = strtol(text, &end, 10);
    if (end != text && *end == '\0') {
        CHECK_INPUT(only >= 0 && only <= LIMIT_WAVENUMBER,
                    "the wavenumber must lie between 0 and %d, not %ld", LIMIT_WAVENUMBER, only);
        work->wavenumbers[only] = true;
        return 0;
    }
    bool all = false;
    PetscCall(fem_wavenumbers_parse(text, work->wavenumbers, &all));
    CHECK_INPUT(!all, "--wavenumber takes a list such as 0,2-4. For all wavenumbers, use --count");
    return 0;
}

static PetscErrorCode check_interval(const Work *work) {
    const CertifyOptions *options = &work->options;
    const Factors factors = options->factors;
    if (!work_wants_interval(work)) {
        CHECK_INPUT(!options->bifurcation, "--bifurcation needs --from and --to");
        CHECK_INPUT(options->pieces == 0, "--pieces needs --from and --to");
        return 0;
    }
    const double size = fmax(fabs(factors.from), fabs(factors.to));
    CHECK_INPUT(size < LIMIT_FACTOR, "--from and --to must lie between %g and %g", -LIMIT_FACTOR,
                LIMIT_FACTOR);
    CHECK_INPUT(fabs(factors.to - factors.from) > NARROWEST_INTERVAL * size,
                "--from and --to must differ, by a share of %g at least. For one factor, use "
                "--amplitude",
                NARROWEST_INTERVAL);
    CHECK_INPUT(options->pieces <= MOST_PIECES, "--pieces is at most %d", MOST_PIECES);
    CHECK_INPUT(options->radius == 0, "--radius is the aim for one far field. On an interval, "
                                      "lambda is enclosed by its whole range");
    CHECK_INPUT(!options->force, "--force writes one far field only, not an interval");
    CHECK_INPUT(!options->bifurcation || !(options->asymmetric || options->count ||
                                           options->profile_only || options->pieces),
                "--bifurcation is a theorem of its own, so it takes no --asymmetric, --count, "
                "--profile-only or --pieces");
    return 0;
}

PetscErrorCode work_check_request(const Work *work) {
    const CertifyOptions *options = &work->options;
    PetscCall(check_interval(work));
    CHECK_INPUT(!options->asymmetric || !options->wavenumbers,
                "--asymmetric proves no eigenvalue, so it takes no --wavenumber");
    CHECK_INPUT(!options->profile_only ||
                    !(options->asymmetric || options->wavenumbers || options->count),
                "--profile-only proves nothing else, so it takes no --wavenumber, --asymmetric or "
                "--count");
    CHECK_INPUT(options->below == 0 || options->count, "--below needs --count");
    CHECK_INPUT(options->radius == 0 || work_wants_eigenpairs(work),
                "--radius is the aim for an eigenvalue, and this certificate has none");
    CHECK_INPUT(options->radius == 0 || options->residual == 0,
                "--radius chooses the residual. Give it or --residual, not both");
    return 0;
}

static PetscErrorCode check_numbers(const CertifyOptions *options) {
    CHECK_INPUT(options->memory > 0, "the memory must be a positive number of GB, not %g",
                options->memory);
    CHECK_INPUT(options->residual == 0 || (options->residual >= 1e-13 && options->residual <= 1),
                "the residual must lie between 1e-13 and 1, not %g", options->residual);
    CHECK_INPUT(options->eta1 >= 0.02 && options->eta1 < 0.25,
                "eta1 must be at least 0.02 and below 1/4, not %g", options->eta1);
    CHECK_INPUT(options->eta2 >= 1e-4 && options->eta2 < 0.25,
                "eta2 must be at least 1e-4 and below 1/4, not %g", options->eta2);
    CHECK_INPUT(options->eta1 + options->eta2 * WITNESS_CONTRACTION < 0.25,
                "eta1 = %g and eta2 = %g leave nothing of the gap 1/4", options->eta1,
                options->eta2);
    return 0;
}

static void fill_in(double *value, double fallback) {
    if (*value == 0) {
        *value = fallback;
    }
}

static PetscErrorCode resolve_count(Work *work) {
    CertifyOptions *options = &work->options;
    const double below = options->below;
    CHECK_INPUT(below >= LEAST_BELOW && below <= WITNESS_BELOW_MAX,
                "--below must lie between %g and %g, not %g: the continuous spectrum begins at 1/4",
                LEAST_BELOW, WITNESS_BELOW_MAX, below);
    fill_in(&options->eta1, fmin(witness_count_eta1(below), GREATEST_COUNT_ETA1));
    work->count_eta2 = options->eta2;
    fill_in(&work->count_eta2, witness_count_eta2(below));
    CHECK_INPUT(options->eta1 + work->count_eta2 * WITNESS_CONTRACTION + below < 0.25,
                "eta1 = %g, eta2 = %g and --below %g leave nothing of the gap 1/4", options->eta1,
                work->count_eta2, below);
    return 0;
}

PetscErrorCode work_resolve_options(Work *work) {
    CertifyOptions *options = &work->options;
    if (options->wavenumbers) {
        PetscCall(parse_wavenumbers(work));
    }
    work->may_widen = options->eta1 == 0;
    int listed = 0;
    for (int m = 0; m <= LIMIT_WAVENUMBER; m++) {
        listed += work->wavenumbers[m];
    }
    CHECK_INPUT(listed <= 1 || !options->bifurcation, "--bifurcation takes one wavenumber");
    if (options->count) {
        PetscCall(resolve_count(work));
    }
    fill_in(&options->eta1, DEFAULT_ETA1);
    fill_in(&options->eta2, DEFAULT_ETA2);
    fill_in(&options->memory, solve_memory_available() / 1e9);
    if (options->residual == 0 && work_wants_eigenpairs(work) && !work_wants_interval(work)) {
        fill_in(&options->radius, DEFAULT_RADIUS);
    }
    return check_numbers(options);
}
