#include "solver/certify/fields.h"

#include "common/progress.h"
#include "solver/solve/solve.h"

/* Fewer terms are worth this factor in a residual. */
static const double TRIMMING_LOSS = 1.5;

/* The refinement of one field. */
typedef struct {
    Work *work;
    int index;
    bool keeps_anchor;
} Refining;

PetscErrorCode field_signature(double signature[SIGNATURE_SIZE], const SpectralField *field) {
    const double t[SIGNATURE_PROBES] = {0.3, 0.6, 0.8, 0.95};
    const double theta[SIGNATURE_PROBES] = {0.3, 0.8, 1.2, 1.5};
    const SpectralGrid grid = {SIGNATURE_PROBES, SIGNATURE_PROBES, t, theta, NULL, NULL};
    PetscCall(PetscArrayzero(signature, SIGNATURE_SIZE));
    return spectral_field_evaluate(signature, field, SPECTRAL_VELOCITY, &grid);
}

double field_signature_distance(const double *left, const double *right, size_t size) {
    double distance = 0;
    for (size_t k = 0; k < size; k++) {
        const double difference = fabs(left[k] - right[k]);
        distance = fmax(distance, isnan(difference) ? INFINITY : difference);
    }
    return distance;
}

double field_stamp(const double anchor[SIGNATURE_SIZE]) {
    double stamp = 0;
    for (int k = 0; k < SIGNATURE_SIZE; k++) {
        stamp += anchor[k] / (k + 1);
    }
    return stamp;
}

PetscErrorCode field_to_record(Record *record, const SpectralField *field) {
    const SpectralSpace *space = spectral_field_space(field);
    *record = (Record){.claim = {CLAIM_PROFILE, .piece = {1, 1}, .symmetry = space->symmetry},
                       .kappa = space->kappa};
    if (!spectral_field_far_field(field)) {
        record->claim.kind = CLAIM_EIGENPAIR;
        record->claim.lambda[REAL_PART] = creal(spectral_field_scalar(field, 0));
        record->claim.lambda[IMAGINARY_PART] = cimag(spectral_field_scalar(field, 0));
    }
    return spectral_field_to_blocks(&record->claim.field, field);
}

PetscErrorCode field_from_record(SpectralField **field, const Record *record,
                                 const FarField *far_field) {
    const StoredClaim *claim = &record->claim;
    const bool is_profile = claim->kind == CLAIM_PROFILE;
    PetscCall(spectral_field_from_blocks(field, &claim->field, record->kappa, claim->symmetry,
                                         is_profile ? far_field : NULL));
    if (!is_profile) {
        spectral_field_set_scalar(*field, 0,
                                  claim->lambda[REAL_PART] + I * claim->lambda[IMAGINARY_PART]);
    }
    return 0;
}

static bool is_eigenpair(const Work *work, int index) {
    return work->forecast.claims[index].kind == CLAIM_EIGENPAIR;
}

static void note_field(Work *work, int index) {
    const SpectralField *field = work->items[index].field;
    WitnessClaim *figures = &work->forecast.claims[index];
    work->items[index].has_field = true;
    figures->symmetry = spectral_field_space(field)->symmetry;
    if (is_eigenpair(work, index)) {
        figures->lambda[REAL_PART] = creal(spectral_field_scalar(field, 0));
        figures->lambda[IMAGINARY_PART] = cimag(spectral_field_scalar(field, 0));
    }
}

/* Makes the field that of the claim in memory, and frees that of any other eigenpair. */
static PetscErrorCode hold(Work *work, int index, SpectralField *field) {
    for (int other = 0; other < work->outline.count; other++) {
        if (other == index || (is_eigenpair(work, index) && is_eigenpair(work, other))) {
            PetscCall(spectral_field_destroy(&work->items[other].field));
        }
    }
    work->items[index].field = field;
    note_field(work, index);
    return 0;
}

static PetscErrorCode save(const Refining *refining) {
    Item *item = &refining->work->items[refining->index];
    Record record;
    PetscCall(field_to_record(&record, item->field));
    PetscCall(field_signature(record.anchor, item->field));
    const double moved = field_signature_distance(record.anchor, item->anchor, SIGNATURE_SIZE);
    if (!refining->keeps_anchor && moved > SIGNATURE_TOLERANCE) {
        memcpy(item->anchor, record.anchor, sizeof item->anchor);
    }
    memcpy(record.anchor, item->anchor, sizeof record.anchor);
    PetscCall(store_put(&refining->work->store, item->name, STORE_FIELD, "", &record));
    claim_destroy(&record.claim);
    return 0;
}

PetscErrorCode field_adopt(Work *work, int index, SpectralField *field) {
    PetscCall(hold(work, index, field));
    return save(&(Refining){work, index, .keeps_anchor = false});
}

static PetscErrorCode take_record(Work *work, int index, Record *record) {
    SpectralField *field = NULL;
    memcpy(work->items[index].anchor, record->anchor, sizeof record->anchor);
    PetscCall(field_from_record(&field, record, &work->outline.far_field));
    claim_destroy(&record->claim);
    return hold(work, index, field);
}

PetscErrorCode field_resume(Work *work, bool *found, int index) {
    Record record;
    const char *name = work->items[index].name;
    PetscCall(store_find(&record, found, &work->store, name, STORE_FIELD, ""));
    if (!*found) {
        return 0;
    }
    progress_note("resuming the refinement of %s from %s", name, work->store.folder);
    return take_record(work, index, &record);
}

PetscErrorCode field_fetch(SpectralField **field, Work *work, int index) {
    if (!work->items[index].field) {
        Record record;
        PetscCall(store_get(&record, &work->store, work->items[index].name, STORE_FIELD));
        PetscCall(take_record(work, index, &record));
    }
    *field = work->items[index].field;
    return 0;
}

static PetscErrorCode save_level(void *refining, const SpectralField *field, double residual) {
    (void)field, (void)residual;
    return save(refining);
}

/* The profile that an eigenpair belongs to, and NULL for a claim that is itself a profile. */
static const SpectralField *base_of(const Work *work, int index) {
    const int profile = work->forecast.claims[index].profile;
    return profile == index ? NULL : work->items[profile].field;
}

static PetscErrorCode refine(Refining *refining, double target) {
    Work *work = refining->work;
    const int index = refining->index;
    const SolveRefinement refinement = {target, save_level, refining,
                                        .memory = 1e9 * work->options.memory};
    return solve_refine(work->items[index].field, &work->forecast.claims[index].residual,
                        base_of(work, index), &refinement);
}

/* Goes back to the last level that was saved, and measures it. */
static PetscErrorCode fall_back(Work *work, int index) {
    SpectralField *field = NULL;
    PetscCall(spectral_field_destroy(&work->items[index].field));
    PetscCall(field_fetch(&field, work, index));
    return spectral_field_residual(&work->forecast.claims[index].residual, field,
                                   base_of(work, index));
}

static PetscErrorCode refine_and_trim(Refining *refining, double target) {
    Work *work = refining->work;
    const int index = refining->index;
    double *residual = &work->forecast.claims[index].residual;
    SpectralField *field = NULL;
    PetscCall(field_fetch(&field, work, index));
    const int terms = spectral_field_space(field)->resolution.terms;
    const PetscErrorCode code = refine(refining, target);
    if (code == PETSC_ERR_NOT_CONVERGED && refining->keeps_anchor) {
        progress_note("%s; going on as it is", failure_message(code));
        return fall_back(work, index);
    }
    PetscCall(code);
    if (spectral_field_space(field)->resolution.terms > terms) {
        PetscCall(solve_trim(field, residual, base_of(work, index),
                             fmin(target, TRIMMING_LOSS * *residual)));
        PetscCall(save(refining));
    }
    note_field(work, index);
    return 0;
}

static PetscErrorCode refine_family(Work *work, int profile, double target, bool keeps_anchor) {
    work->items[profile].target = target;
    for (int index = profile; index < work->outline.count; index++) {
        if (work->items[index].has_field && work->forecast.claims[index].profile == profile) {
            PetscCall(refine_and_trim(&(Refining){work, index, keeps_anchor},
                                      index == profile ? target : 2 * target));
        }
    }
    return 0;
}

PetscErrorCode fields_refine_roughly(Work *work, int profile) {
    return refine(&(Refining){work, profile, .keeps_anchor = false}, SOLVE_ROUGH_RESIDUAL);
}

PetscErrorCode fields_refine(Work *work, int profile, double target) {
    return refine_family(work, profile, target, false);
}

PetscErrorCode fields_refine_further(Work *work, int profile, double target) {
    return refine_family(work, profile, target, true);
}
