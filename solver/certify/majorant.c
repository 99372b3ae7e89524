/* Claims of the kind `majorant`. All claims about a profile share one. */
#include "solver/certify/claims.h"

/* It doubles the gap c0 of a profile, which halves the radius of lambda, for a ball that is larger
 * by about an eighth. */
static const double WIDE_ETA1 = 0.13;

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

static PetscErrorCode resume(Record *record, bool *found, Work *work, int profile, double eta1) {
    char key[STORE_KEY_SIZE];
    majorant_key(key, work->items[profile].anchor, eta1, needs_swirl(work, profile));
    return work_resume(work, record, found, work->items[profile].majorant, key);
}

static PetscErrorCode build(Record *record, Work *work, int profile) {
    const WitnessOptions options = work_witness_options(work, profile);
    const bool swirl = needs_swirl(work, profile);
    WitnessMajorant built = {0};
    char key[STORE_KEY_SIZE];
    majorant_key(key, work->items[profile].anchor, options.eta1, swirl);
    PetscCall(witness_majorant_build(&built, work->items[profile].field, &options, swirl));
    *record = (Record){.claim = {CLAIM_MAJORANT, .majorant = built.stored},
                       .constants.supremum = built.supremum};
    return work_keep(work, work->items[profile].majorant, key, record);
}

bool majorant_can_widen(const Work *work) {
    return work->may_widen && work->options.radius > 0 && work->options.eta1 > WIDE_ETA1;
}

/* A wide majorant has a file of its own, by which a later run knows that it came to this. */
static void name_majorant(Work *work, int profile, bool wide) {
    char *name = work->items[work->items[profile].majorant].name;
    majorant_claim_name(name, work->items[profile].name);
    if (wide) {
        (void)PetscStrlcat(name, "-wide", STORE_NAME_SIZE);
    }
}

static PetscErrorCode add(Record *record, Work *work, int profile) {
    bool found = false;
    int index = 0;
    PetscCall(work_add(work, &index, CLAIM_MAJORANT, profile, ""));
    work->items[profile].majorant = index;
    if (majorant_can_widen(work)) {
        name_majorant(work, profile, true);
        PetscCall(resume(record, &found, work, profile, WIDE_ETA1));
    }
    if (found) {
        work->options.eta1 = WIDE_ETA1;
        work->strengthened = true;
        return 0;
    }
    name_majorant(work, profile, false);
    PetscCall(resume(record, &found, work, profile, work->options.eta1));
    return found ? 0 : build(record, work, profile);
}

PetscErrorCode majorant_widen(Work *work, int profile) {
    Record record;
    work->options.eta1 = WIDE_ETA1;
    name_majorant(work, profile, true);
    PetscCall(build(&record, work, profile));
    claim_destroy(&record.claim);
    return 0;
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
