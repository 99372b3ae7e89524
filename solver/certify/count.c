/* Claims of the kinds `tail`, `class` and `count`: how many eigenvalues lie left of a line. */
#include "solver/witness/count.h"
#include "common/progress.h"
#include "solver/certify/claims.h"
#include "solver/terms/sector.h"

/* The time that a class takes falls with its wavenumber, to about this share at the last. */
static const double LAST_SHARE = 0.1;

typedef struct {
    Work *work;
    int profile;
    int tail, first_class; /* places in the list; the classes follow each other */
    int class_count;
    WitnessMajorant majorant;
    char key[STORE_KEY_SIZE]; /* of the classes */
    double seconds, weight;   /* of the classes that this run has built */
    Error *warning;
} Counting;

static PetscErrorCode add_claim(Work *work, int *index, ClaimKind kind, int profile,
                                const char *what) {
    char name[STORE_NAME_SIZE];
    (void)snprintf(name, sizeof name, "%.32s-of-%.24s", what, work->items[profile].name);
    PetscCall(work_add(work, index, kind, profile, name));
    work->outline.claims[*index].below = work->options.below;
    work->forecast.claims[*index].below = work->options.below;
    return work_rest_on(work, *index, profile);
}

PetscErrorCode tail_add(Work *work, int *index, int profile, const char *key) {
    Record record;
    bool found = false;
    PetscCall(add_claim(work, index, CLAIM_TAIL, profile, "tail"));
    PetscCall(work_resume(work, &record, &found, *index, key));
    if (!found) {
        WitnessCount tail = {0};
        PetscCall(witness_tail_build(&tail, work->items[profile].field, work->options.below));
        record = (Record){tail.stored, .constants = tail.constants};
        PetscCall(work_keep(work, *index, key, &record));
    }
    work->forecast.claims[*index].symmetry.wavenumber = record.claim.tail.wavenumber;
    claim_destroy(&record.claim);
    return 0;
}

static PetscErrorCode list_class(Counting *counting, Symmetry sector) {
    Work *work = counting->work;
    char what[32];
    int index = 0;
    (void)snprintf(what, sizeof what, "class-m%d-%s", sector.wavenumber,
                   sector_parity_name(&sector));
    PetscCall(add_claim(work, &index, CLAIM_CLASS, counting->profile, what));
    sector.swirl = true;
    work->forecast.claims[index].symmetry = sector;
    counting->class_count++;
    return work_rest_on(work, index, work->items[counting->profile].majorant);
}

/* Low wavenumbers come first, as they are the ones that can fail. */
static PetscErrorCode list_classes(Counting *counting) {
    const WitnessClaim *claims = counting->work->forecast.claims;
    const int wavenumbers = claims[counting->tail].symmetry.wavenumber;
    const bool has_parity = sector_has_parity(&claims[counting->profile].symmetry);
    counting->first_class = counting->work->outline.count;
    for (int m = 0; m < wavenumbers; m++) {
        if (has_parity) {
            PetscCall(list_class(counting, sector_of(m, PARITY_ODD)));
            PetscCall(list_class(counting, sector_of(m, PARITY_EVEN)));
        } else {
            PetscCall(list_class(counting, sector_without_parity(m)));
        }
    }
    return 0;
}

/* The time that class k takes, relative to the first. */
static double weight_of(const Counting *counting, int k) {
    return 1 - (1 - LAST_SHARE) * k / counting->class_count;
}

static void announce(const Counting *counting, int k) {
    char name[WITNESS_NAME_SIZE];
    char left[64] = "";
    if (counting->weight > 0) {
        double weight = 0;
        for (int later = k; later < counting->class_count; later++) {
            weight += weight_of(counting, later);
        }
        const long seconds = lround(counting->seconds * weight / counting->weight);
        (void)snprintf(left, sizeof left, ", about %ld:%02ld left", seconds / 60, seconds % 60);
    }
    witness_forecast_name(name, &counting->work->forecast, counting->first_class + k);
    progress_note("count: %d of %d, %s%s", k + 1, counting->class_count, name, left);
}

/* An attempt that failed is written only by force, and no later run takes it for finished. */
static PetscErrorCode keep_attempt(Counting *counting, int index, const Record *record) {
    const StoredInverse *inverse = &record->claim.inverse;
    const bool is_claim =
        inverse->deflation[PARITY_EVEN].modes.values || inverse->deflation[PARITY_ODD].modes.values;
    Error reason;
    error_set(&reason, "%s", failure_message(PETSC_ERR_NOT_CONVERGED));
    PetscCheck(is_claim, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED, "%s", reason.message);
    PetscCall(work_insist(counting->work, false, &reason));
    if (!counting->warning->message[0]) {
        *counting->warning = reason;
    }
    return work_keep(counting->work, index, "failed", record);
}

static PetscErrorCode build_class(Counting *counting, Record *record, int k) {
    Work *work = counting->work;
    const int index = counting->first_class + k;
    const double began = MPI_Wtime();
    WitnessOptions options = work_witness_options(work, counting->profile);
    WitnessCount built = {0};
    options.eta2 = work->count_eta2;
    announce(counting, k);
    const PetscErrorCode code =
        witness_class_build(&built, &counting->majorant, work->items[counting->profile].field,
                            work->forecast.claims[index].symmetry, work->options.below, &options);
    *record = (Record){built.stored, .constants = built.constants};
    counting->seconds += MPI_Wtime() - began;
    counting->weight += weight_of(counting, k);
    if (code == PETSC_ERR_NOT_CONVERGED) {
        return keep_attempt(counting, index, record);
    }
    PetscCall(code);
    return work_keep(work, index, counting->key, record);
}

static PetscErrorCode obtain_class(Counting *counting, int k) {
    Work *work = counting->work;
    const int index = counting->first_class + k;
    Record record;
    bool found = false;
    PetscCall(work_resume(work, &record, &found, index, counting->key));
    const PetscErrorCode code = found ? 0 : build_class(counting, &record, k);
    work->forecast.claims[index].count = record.claim.lyapunov.count;
    claim_destroy(&record.claim);
    return code;
}

/* Its own figure is the dimension over the reals, in which m and -m both count. */
static PetscErrorCode conclude(Counting *counting) {
    Work *work = counting->work;
    int index = 0;
    PetscCall(add_claim(work, &index, CLAIM_COUNT, counting->profile, "count"));
    PetscCall(work_rest_on(work, index, counting->tail));
    WitnessClaim *count = &work->forecast.claims[index];
    count->known = !counting->warning->message[0];
    for (int k = 0; k < counting->class_count; k++) {
        const WitnessClaim *own = &work->forecast.claims[counting->first_class + k];
        count->count += own->symmetry.wavenumber > 0 ? 2 * own->count : own->count;
        PetscCall(work_rest_on(work, index, counting->first_class + k));
    }
    return 0;
}

static PetscErrorCode count_all(Counting *counting) {
    PetscCall(tail_add(counting->work, &counting->tail, counting->profile, counting->key));
    PetscCall(list_classes(counting));
    for (int k = 0; k < counting->class_count; k++) {
        PetscCall(obtain_class(counting, k));
        PetscCall(settle(counting->work));
    }
    return conclude(counting);
}

PetscErrorCode count_add(Work *work, int profile, Error *warning) {
    Counting counting = {work, profile, .warning = warning};
    PetscCall(majorant_obtain(&counting.majorant, work, profile));
    majorant_dependent_key(counting.key, work->items[profile].anchor, &counting.majorant,
                           work->count_eta2, work->options.below);
    const PetscErrorCode code = count_all(&counting);
    array_destroy(&counting.majorant.stored.entries);
    return code;
}
