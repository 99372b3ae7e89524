#include "solver/certify/work.h"

#include "common/progress.h"
#include "solver/io/certificate_write.h"
#include "solver/released/released.h"

PetscErrorCode work_add(Work *work, int *index, ClaimKind kind, int profile, const char *name) {
    const size_t count = (size_t)work->outline.count + 1;
    PetscCheck(count <= LIMIT_CLAIMS, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "a certificate holds at most %d claims", LIMIT_CLAIMS);
    Item *items = reallocarray(work->items, count, sizeof *items);
    CHECK_MEMORY(items, "the list of claims");
    work->items = items;
    WitnessClaim *figures = reallocarray(work->forecast.claims, count, sizeof *figures);
    CHECK_MEMORY(figures, "the list of claims");
    work->forecast.claims = figures;
    StoredClaim *outline = certificate_add(&work->outline, kind);
    CHECK_MEMORY(outline, "the list of claims");

    *index = work->forecast.count++;
    outline->profile = profile == NO_CLAIM ? 0 : profile;
    figures[*index] = (WitnessClaim){kind, .profile = profile == NO_CLAIM ? *index : profile};
    items[*index] = (Item){.majorant = NO_CLAIM};
    (void)snprintf(items[*index].name, STORE_NAME_SIZE, "%s", name);
    return 0;
}

PetscErrorCode work_drop_last(Work *work) {
    const int last = --work->outline.count;
    work->forecast.count--;
    claim_destroy(&work->outline.claims[last]);
    return spectral_field_destroy(&work->items[last].field);
}

PetscErrorCode work_rest_on(Work *work, int index, int support) {
    StoredClaim *claim = &work->outline.claims[index];
    for (int k = 0; k < claim_support_count(claim); k++) {
        if (claim_support(claim, k) == support) {
            return 0;
        }
    }
    CHECK_MEMORY(claim_rest_on(claim, support), "the list of claims");
    return 0;
}

static void note_witness(Work *work, int index, const Record *record) {
    work->items[index].has_witness = true;
    work->items[index].strong = record->strong;
    work->forecast.claims[index].known = true;
    work->forecast.claims[index].constants = record->constants;
    work->forecast.claims[index].witness_degree = record->claim.inverse.degree;
}

PetscErrorCode work_keep(Work *work, int index, const char *key, const Record *record) {
    PetscCall(store_put(&work->store, work->items[index].name, STORE_WITNESS, key, record));
    note_witness(work, index, record);
    return 0;
}

PetscErrorCode work_resume(Work *work, Record *record, bool *found, int index, const char *key) {
    PetscCall(store_find(record, found, &work->store, work->items[index].name, STORE_WITNESS, key));
    if (*found) {
        progress_note("witness: resuming with %s", work->items[index].name);
        note_witness(work, index, record);
    }
    return 0;
}

WitnessOptions work_witness_options(const Work *work, int profile) {
    const CertifyOptions *options = &work->options;
    /* Residuals on a piece count several times over, and a second profile has none to spare. */
    const bool is_delicate = work_wants_interval(work) && work->forecast.claims[profile].second;
    return (WitnessOptions){.eta1 = options->eta1,
                            .eta2 = options->eta2,
                            .residual = work->forecast.claims[profile].residual,
                            .memory = 1e9 * options->memory,
                            .small = options->residual == 0 && !work->strengthened && !is_delicate,
                            .insist = options->force};
}

PetscErrorCode work_insist(const Work *work, bool passes, const Error *reason) {
    PetscCheck(passes || !work_wants_interval(work), PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED, "%s",
               reason->message);
    PetscCheck(passes || work->options.force, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "%s. Nothing was written; --force writes it anyway", reason->message);
    return 0;
}

PetscErrorCode work_refuse(const Work *work, const Error *reason) {
    if (!store_has_witnesses(&work->store)) {
        store_remove(&work->store);
    }
    SETERRQ(PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED, "%s", reason->message);
}

/* Puts a claim together from its witness, its field and its outline. */
static PetscErrorCode assemble(StoredClaim *claim, const Work *work, int index) {
    const Item *item = &work->items[index];
    const StoredClaim *outline = &work->outline.claims[index];
    Record record;
    *claim = *outline;
    claim->rests_on = (Array){0};
    if (item->has_witness) {
        PetscCall(store_get(&record, &work->store, item->name, STORE_WITNESS));
        *claim = record.claim;
    }
    if (item->has_field) {
        PetscCall(store_get(&record, &work->store, item->name, STORE_FIELD));
        record.claim.inverse = claim->inverse;
        *claim = record.claim;
    }
    claim->profile = outline->profile;
    for (int k = 0; k < claim_support_count(outline); k++) {
        CHECK_MEMORY(claim_rest_on(claim, claim_support(outline, k)), "the certificate");
    }
    return 0;
}

static bool fetch_claim(StoredClaim *claim, int index, void *work, Error *error) {
    const PetscErrorCode code = assemble(claim, work, index);
    return code == 0 || error_set(error, "%s", failure_message(code));
}

PetscErrorCode work_write(const Work *work) {
    const CertifyOptions *options = &work->options;
    Error error;
    CHECK_COMMON(io_certificate_write_claims(options->output, &work->outline, fetch_claim,
                                             (void *)work, options->command, &error),
                 PETSC_ERR_SYS, error);
    store_remove(&work->store);
    released_remove(options->output);
    progress_note("wrote %s", options->output);
    return 0;
}

PetscErrorCode work_destroy(Work *work) {
    for (int index = 0; index < work->outline.count; index++) {
        PetscCall(spectral_field_destroy(&work->items[index].field));
    }
    free(work->items);
    free(work->forecast.claims);
    certificate_destroy(&work->outline);
    return 0;
}
