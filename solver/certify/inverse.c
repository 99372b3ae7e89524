/* The witness of a profile or of an eigenpair: an inverse of its linearisation. */
#include "solver/certify/claims.h"

static PetscErrorCode build(Work *work, int index, const WitnessMajorant *majorant,
                            const char *key) {
    const WitnessClaim *figures = &work->forecast.claims[index];
    const WitnessOptions options = work_witness_options(work, figures->profile);
    SpectralField *mode = NULL;
    WitnessInverse inverse = {0};
    if (figures->kind == CLAIM_EIGENPAIR) {
        PetscCall(field_fetch(&mode, work, index));
    }
    PetscErrorCode code = witness_inverse_build(
        &inverse, majorant, work->items[figures->profile].field, mode, &options);
    const Record record = {
        .claim = {figures->kind, .symmetry = figures->symmetry, .inverse = inverse.stored},
        .constants = inverse.constants,
        .strong = !options.small};
    if (code == 0 && inverse.stored.present) {
        code = work_keep(work, index, key, &record);
    } else if (code == 0) { /* it is of no use, and its constants tell why */
        work->forecast.claims[index].constants = inverse.constants;
        work->forecast.claims[index].known = true;
    }
    witness_inverse_destroy(&inverse);
    return code;
}

static PetscErrorCode obtain(Work *work, int index, bool resumes) {
    const int profile = work->forecast.claims[index].profile;
    WitnessMajorant majorant;
    char key[STORE_KEY_SIZE];
    bool found = false;
    PetscCall(majorant_obtain(&majorant, work, profile));
    PetscCall(work_rest_on(work, index, work->items[profile].majorant));
    majorant_dependent_key(key, work->items[profile].anchor, &majorant, work->options.eta2,
                           field_stamp(work->items[index].anchor));
    if (resumes) {
        Record record;
        PetscCall(work_resume(work, &record, &found, index, key));
        claim_destroy(&record.claim);
        found = found && (record.strong || !work->strengthened);
    }
    const PetscErrorCode code = found ? 0 : build(work, index, &majorant, key);
    array_destroy(&majorant.stored.entries);
    return code;
}

PetscErrorCode inverse_add(Work *work, int index) {
    WitnessClaim *figures = &work->forecast.claims[index];
    SpectralField *field = NULL;
    if (figures->kind == CLAIM_PROFILE) {
        PetscCall(witness_norm_over_r(&figures->over_r, work->items[index].field));
    }
    if (work_wants_interval(work)) { /* its figures came with its polynomial */
        return obtain(work, index, true);
    }
    PetscCall(field_fetch(&field, work, index));
    if (figures->kind == CLAIM_EIGENPAIR) {
        PetscCall(witness_greatest_speed(&figures->greatest_speed, field));
    } else if (figures->second) {
        PetscCall(spectral_field_norm(&figures->asymmetry, field, PARITY_ODD));
    }
    return obtain(work, index, true);
}

PetscErrorCode inverses_strengthen(Work *work, bool all) {
    work->strengthened = true;
    for (int index = work->settled; index < work->outline.count; index++) {
        const Item *item = &work->items[index];
        if (item->has_field && item->has_witness && (all || !item->strong)) {
            PetscCall(obtain(work, index, false));
        }
    }
    return 0;
}
