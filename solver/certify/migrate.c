/* From the two checkpoints of a release 1.x to the store. They are removed only once all that they
 * hold has been saved anew, so a run that is killed on the way loses nothing. */
#include "common/progress.h"
#include "solver/certify/claims.h"
#include "solver/far_field/far_field.h"
#include "solver/profile/reach.h"
#include "solver/released/released.h"

/* Two resolutions of one profile differ by less than this share of its speed. */
static const double SAME_PROFILE = 0.02;

typedef struct {
    Work *work;
    ReleasedField old[2];
    int count; /* of fields */
    Record fields[2];
    char names[2][STORE_NAME_SIZE];
    ReleasedWitness witness;
} Migration;

static PetscErrorCode convert_field(Migration *migration, int k) {
    const ReleasedField *old = &migration->old[k];
    const bool is_profile = k == 0 || old->request == RELEASED_SECOND_PROFILE;
    Record *record = &migration->fields[k];
    SpectralField *field = NULL;
    *record = (Record){.claim = {is_profile ? CLAIM_PROFILE : CLAIM_EIGENPAIR, .piece = {1, 1},
                                 .symmetry = old->symmetry, .field = old->blocks},
                       .kappa = old->kappa};
    if (is_profile) {
        (void)snprintf(migration->names[k], STORE_NAME_SIZE, "%s", profile_claim_name(k == 1));
    } else {
        eigenpair_claim_name(migration->names[k], old->request < 0 ? ANY_WAVENUMBER : old->request);
        memcpy(record->claim.lambda, old->lambda, sizeof old->lambda);
    }
    PetscCall(field_from_record(&field, record, &migration->work->name->far_field));
    PetscCall(field_signature(record->anchor, field));
    return spectral_field_destroy(&field);
}

/* Without mirror symmetry, those releases may have left the branch that starts from rest. */
static PetscErrorCode check_profile(bool *same, const Migration *migration) {
    const Work *work = migration->work;
    *same = true;
    if (work->name->identity.origin != PROFILE_FROM_REST ||
        far_field_is_even(&work->name->far_field)) {
        return 0;
    }
    const ProfileOptions reach = {work->options.mesh, migration->old[0].kappa,
                                  .swirl = work->options.swirl};
    const double rest[SIGNATURE_SIZE] = {0};
    double signature[SIGNATURE_SIZE];
    SpectralField *named = NULL;
    PetscCall(profile_name_reach(&named, work->name, &reach));
    PetscCall(field_signature(signature, named));
    *same = field_signature_distance(signature, migration->fields[0].anchor, SIGNATURE_SIZE) <=
            SAME_PROFILE * field_signature_distance(signature, rest, SIGNATURE_SIZE);
    if (!*same) {
        progress_note("starting afresh, as the checkpoints hold another profile of this far field");
    }
    return spectral_field_destroy(&named);
}

static bool witness_fits(const Migration *migration) {
    const double *saved = migration->witness.signature;
    const double *second = saved + 1 + RELEASED_SIGNATURE_PART;
    const Record *fields = migration->fields;
    return migration->count == 2 &&
           field_signature_distance(saved + 1, fields[0].anchor, RELEASED_SIGNATURE_PART) <=
               SIGNATURE_TOLERANCE &&
           field_signature_distance(second, fields[1].anchor, SIGNATURE_SIZE) <=
               SIGNATURE_TOLERANCE;
}

static PetscErrorCode save_witness(const Migration *migration, int k) {
    const Store *store = &migration->work->store;
    const Record *field = &migration->fields[k];
    const int profile = field->claim.kind == CLAIM_PROFILE ? k : 0;
    const double *anchor = migration->fields[profile].anchor;
    const WitnessMajorant *majorant = &migration->witness.majorant[profile];
    const WitnessInverse *inverse = &migration->witness.inverse[k];
    char name[STORE_NAME_SIZE];
    char key[STORE_KEY_SIZE];
    if (profile == k && majorant->stored.entries.values) {
        const Record record = {.claim = {CLAIM_MAJORANT, .majorant = majorant->stored},
                               .constants.supremum = majorant->supremum};
        majorant_claim_name(name, migration->names[k]);
        majorant_key(key, anchor, majorant->stored.eta1, majorant->stored.swirl);
        PetscCall(store_put(store, name, STORE_WITNESS, key, &record));
    }
    if (inverse->stored.present) {
        const Record record = {.claim = {field->claim.kind, .symmetry = field->claim.symmetry,
                                         .inverse = inverse->stored},
                               .constants = inverse->constants};
        majorant_dependent_key(key, anchor, majorant, inverse->stored.eta2,
                               field_stamp(field->anchor));
        PetscCall(store_put(store, migration->names[k], STORE_WITNESS, key, &record));
    }
    return 0;
}

static PetscErrorCode migrate(Migration *migration, const ReleasedRun *run) {
    bool same = false;
    PetscCall(released_read_fields(migration->old, run));
    while (migration->count < 2 && migration->old[migration->count].kappa > 0) {
        PetscCall(convert_field(migration, migration->count++));
    }
    if (migration->count > 0) {
        PetscCall(check_profile(&same, migration));
    }
    if (!same) {
        return 0;
    }
    PetscCall(released_read_witness(&migration->witness, run, &migration->old[0]));
    const bool fits = witness_fits(migration);
    if (!fits && migration->witness.majorant[0].stored.entries.values) {
        progress_note("witness: the checkpoint is from another run; starting afresh");
    }
    /* The first profile comes last, as its file shows that the migration is complete. */
    for (int k = migration->count - 1; k >= 0; k--) {
        if (fits) {
            PetscCall(save_witness(migration, k));
        }
        PetscCall(store_put(&migration->work->store, migration->names[k], STORE_FIELD, "",
                            &migration->fields[k]));
    }
    released_remove(run->output);
    return 0;
}

PetscErrorCode migrate_checkpoints(Work *work) {
    const CertifyOptions *options = &work->options;
    const ProfileName *name = work->name;
    const bool could_be_named =
        name->identity.number == 1 && (name->identity.amplitude == 1 || !name->saved);
    if (!could_be_named || store_has(&work->store, profile_claim_name(false), STORE_FIELD)) {
        return 0;
    }
    const ReleasedRun run = {.output = options->output,
                             .far_field = &name->far_field,
                             .saved_digest = name->saved ? name->key : NULL,
                             .swirl = options->swirl,
                             .asymmetric = options->asymmetric,
                             .eta1 = options->eta1,
                             .eta2 = options->eta2};
    Migration migration = {.work = work};
    const PetscErrorCode code = migrate(&migration, &run);
    blocks_destroy(&migration.old[0].blocks);
    blocks_destroy(&migration.old[1].blocks);
    released_witness_destroy(&migration.witness);
    return code;
}
