/* What a run asks for. */
#include "solver/certify/work.h"
#include "solver/fem/track.h"
#include "solver/solve/memory.h"
#include "solver/witness/count.h"

static const double DEFAULT_ETA1 = 0.195;
static const double DEFAULT_ETA2 = 0.005;
static const double DEFAULT_RADIUS = 1e-6;

/* A count shares its majorant with the profile, whose own gap is 1/4 wherever the line lies. */
static const double GREATEST_COUNT_ETA1 = 0.22;
static const double LEAST_BELOW = -100;

bool work_wants_eigenpairs(const Work *work) {
    const CertifyOptions *options = &work->options;
    return options->wavenumbers ||
           !(options->asymmetric || options->profile_only || options->count);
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

PetscErrorCode work_check_request(const Work *work) {
    const CertifyOptions *options = &work->options;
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
    if (options->count) {
        PetscCall(resolve_count(work));
    }
    fill_in(&options->eta1, DEFAULT_ETA1);
    fill_in(&options->eta2, DEFAULT_ETA2);
    fill_in(&options->memory, solve_memory_available() / 1e9);
    if (options->residual == 0 && work_wants_eigenpairs(work)) {
        fill_in(&options->radius, DEFAULT_RADIUS);
    }
    return check_numbers(options);
}
