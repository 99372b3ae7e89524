/* The order of the steps. */
#include "solver/certify/interval.h"

PetscErrorCode claims_choose(Work *work, Error *absence) {
    PetscCall(profiles_add(work));
    if (!work->options.wavenumbers && work_wants_eigenpairs(work)) {
        return eigenpair_add(work, 0, ANY_WAVENUMBER, absence);
    }
    for (int m = 0; m <= LIMIT_WAVENUMBER; m++) {
        if (work->wavenumbers[m]) {
            PetscCall(eigenpair_add(work, 0, m, absence));
        }
    }
    return 0;
}

/* The profiles are the first claims. */
static int profile_count(const Work *work) {
    return work->options.asymmetric ? 2 : 1;
}

static PetscErrorCode build_witnesses(Work *work, Error *warning) {
    const int chosen = work->outline.count;
    PetscCall(settle(work));
    for (int index = 0; index < chosen; index++) {
        PetscCall(inverse_add(work, index));
        PetscCall(settle(work));
    }
    for (int profile = 0; work->options.count && profile < profile_count(work); profile++) {
        PetscCall(count_add(work, profile, warning));
    }
    return 0;
}

static PetscErrorCode certify(Work *work, CertifyResult *result) {
    PetscCall(work_check_request(work));
    PetscCall(profiles_plan(work));
    PetscCall(work_resolve_options(work));
    if (work_wants_interval(work)) {
        return interval_certify(work, result);
    }
    PetscCall(migrate_checkpoints(work));
    PetscCall(claims_choose(work, &result->warning));
    for (int profile = 0; profile < profile_count(work); profile++) {
        PetscCall(fields_refine(work, profile, settle_first_target(work)));
    }
    /* With a mode missing, witnesses would prove a weaker theorem than the one that was asked for.
     */
    if (!result->warning.message[0]) {
        PetscCall(build_witnesses(work, &result->warning));
    }
    if (!result->warning.message[0] && witness_forecast_passes(&work->forecast, &result->warning)) {
        settle_explain_shortfall(&result->shortfall, work);
    }
    PetscCall(work_write(work));
    result->written = true;
    return 0;
}

PetscErrorCode certify_run(CertifyResult *result, ProfileName *name,
                           const CertifyOptions *options) {
    Work work = {name, *options, .outline = certificate_create(0, &name->far_field)};
    *result = (CertifyResult){0};
    const PetscErrorCode code = certify(&work, result);
    result->aim = work.options.radius;
    result->forecast = work.forecast;
    work.forecast = (WitnessForecast){0};
    PetscCall(work_destroy(&work));
    return code;
}

const char *certify_crossing_kind(const CertifyCrossing *crossing) {
    if (crossing->symmetry.wavenumber == 0) {
        return "pitchfork";
    }
    return crossing->frequency == 0 ? "circle" : "rotating";
}

void certify_result_destroy(CertifyResult *result) {
    free(result->forecast.claims);
    *result = (CertifyResult){0};
}
