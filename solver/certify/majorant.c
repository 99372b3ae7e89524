/* Claims of the kind `majorant`. All claims about a profile share one. */
#include "solver/certify/claims.h"

void majorant_claim_name(char name[STORE_NAME_SIZE], const char *profile_name) {
    (void)snprintf(name, STORE_NAME_SIZE, "majorant-of-%.48s", profile_name);
}

void majorant_key(char key[STORE_KEY_SIZE], const double *anchor, double eta1, bool swirl) {
    (void)snprintf(key, STORE_KEY_SIZE, "profile %a; eta1 %a; swirl %d", field_stamp(anchor), eta1,
                   swirl);
}

void majorant_dependent_key(char key[STORE_KEY_SIZE], const double *anchor,
                            const WitnessMajorant *majorant, double eta2, double own) {
    const StoredMajorant *stored = &majorant->stored;
    majorant_key(key, anchor, stored->eta1, stored->swirl);
    const size_t used = strlen(key);
    (void)snprintf(key + used, STORE_KEY_SIZE - used, "; Q %a %a; eta2 %a; own %a", stored->edge,
                   majorant->supremum, eta2, own);
}

/* Whether some class about this profile has all three components. */
static bool needs_swirl(const Work *work, int profile) {
    bool swirl = work->options.count;
    for (int index = 0; index < work->forecast.count; index++) {
        const WitnessClaim *claim = &work->forecast.claims[index];
        if (claim->profile == profile) {
            swirl = swirl || claim->symmetry.swirl || claim->symmetry.wavenumber > 0;
        }
    }
    return swirl;
}

static PetscErrorCode add(Record *record, Work *work, int profile) {
    const WitnessOptions options = work_witness_options(work, profile);
    const bool swirl = needs_swirl(work, profile);
    char name[STORE_NAME_SIZE];
    char key[STORE_KEY_SIZE];
    bool found = false;
    int index = 0;
    majorant_claim_name(name, work->items[profile].name);
    majorant_key(key, work->items[profile].anchor, options.eta1, swirl);
    PetscCall(work_add(work, &index, CLAIM_MAJORANT, profile, name));
    work->items[profile].majorant = index;
    PetscCall(work_resume(work, record, &found, index, key));
    if (found) {
        return 0;
    }
    WitnessMajorant built = {0};
    PetscCall(witness_majorant_build(&built, work->items[profile].field, &options, swirl));
    *record = (Record){.claim = {CLAIM_MAJORANT, .majorant = built.stored},
                       .constants.supremum = built.supremum};
    return work_keep(work, index, key, record);
}

PetscErrorCode majorant_obtain(WitnessMajorant *majorant, Work *work, int profile) {
    const int index = work->items[profile].majorant;
    Record record;
    if (index == NO_CLAIM) {
        PetscCall(add(&record, work, profile));
    } else {
        PetscCall(store_get(&record, &work->store, work->items[index].name, STORE_WITNESS));
    }
    *majorant = (WitnessMajorant){record.claim.majorant, record.constants.supremum};
    return 0;
}
