/* The two checkpoints as HDF5 files. The first release saved its fields as a certificate. */
#include "common/progress.h"
#include "solver/far_field/far_field.h"
#include "solver/io/checkpoint.h"
#include "solver/released/released.h"

#include <unistd.h>

typedef struct {
    char path[PATH_MAX];
    char key[64 * FAR_FIELD_MAX_DEGREE];
    IoCheckpointLabel label;
    IoCheckpoint *checkpoint;
    char group[32]; /* of the entries at hand */
} File;

static void name_file(char path[PATH_MAX], const char *output, const char *kind) {
    (void)snprintf(path, PATH_MAX, "%s.%s.checkpoint", output, kind);
}

static void describe(File *file, const ReleasedRun *run, const char *kind) {
    *file = (File){.label = {kind, 1, file->key}};
    name_file(file->path, run->output, kind);
    int used = snprintf(file->key, sizeof file->key, "swirl %d", run->swirl);
    if (run->saved_digest) {
        used += snprintf(file->key + used, sizeof file->key - used, "; claim %d from %.64s",
                         run->asymmetric, run->saved_digest);
    }
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        const double even = run->far_field->coefficient[degree];
        const double odd = run->far_field->odd[degree];
        if (even != 0 || odd != 0) {
            used += snprintf(file->key + used, sizeof file->key - used, "; %d %.17g %.17g", degree,
                             even, odd);
        }
    }
}

static Array take_array(File *file, const char *name, int index) {
    char path[96];
    (void)snprintf(path, sizeof path, "%s/%s/%d", file->group, name, index);
    return io_checkpoint_take_array(file->checkpoint, path);
}

/* Numbers that are absent from the file keep their values. */
static PetscErrorCode take_numbers(File *file, const char *name, size_t count, double *numbers) {
    char path[96];
    (void)snprintf(path, sizeof path, "%s/%s", file->group, name);
    if (!io_checkpoint_array(file->checkpoint, path)) {
        return 0;
    }
    return io_checkpoint_get_numbers(file->checkpoint, path, count, numbers);
}

static PetscErrorCode take_blocks(File *file, Blocks *blocks) {
    for (int index = 0; index < 4; index++) {
        const char suffix[] = {'/', (char)('0' + index), '\0'};
        PetscCall(io_checkpoint_pass_fields(file->checkpoint, file->group, suffix,
                                            &blocks->block[index / 2][index % 2]));
    }
    return 0;
}

static PetscErrorCode take_field(File *file, int claim, ReleasedField *field) {
    double sector[4] = {0};
    double request = 0;
    (void)snprintf(file->group, sizeof file->group, "field/%d", claim);
    PetscCall(take_numbers(file, "class", 4, sector));
    PetscCall(take_numbers(file, "kappa", 1, &field->kappa));
    PetscCall(take_numbers(file, "lambda", 2, field->lambda));
    PetscCall(take_numbers(file, "request", 1, &request));
    field->symmetry = (Symmetry){(int)sector[0], {sector[1] != 0, sector[2] != 0}, sector[3] != 0};
    field->request = (int)request;
    return take_blocks(file, &field->blocks);
}

static void move_field(ReleasedField *field, StoredClaim *claim, double kappa) {
    *field = (ReleasedField){kappa,
                             claim->symmetry,
                             claim->field,
                             {claim->lambda[REAL_PART], claim->lambda[IMAGINARY_PART]},
                             RELEASED_ANY_WAVENUMBER};
    claim->field = (Blocks){0};
}

/* False if the file is no certificate. */
static bool read_certificate(ReleasedField fields[2], const ReleasedRun *run, const char *path) {
    Certificate old;
    Error error;
    if (!certificate_read(&old, NULL, path, &error)) {
        return false;
    }
    const bool swirl = run->swirl || far_field_has_swirl(&old.far_field);
    StoredClaim *profile = certificate_find(&old, CLAIM_PROFILE, 0);
    StoredClaim *pair = certificate_find(&old, CLAIM_EIGENPAIR, 0);
    if (profile && far_field_equal(&old.far_field, run->far_field) &&
        profile->symmetry.swirl == swirl) {
        move_field(&fields[0], profile, old.kappa);
        if (pair) {
            move_field(&fields[1], pair, old.kappa);
        }
    } else {
        progress_note("starting afresh, as %s is for another far field or other options", path);
    }
    certificate_destroy(&old);
    return true;
}

PetscErrorCode released_read_fields(ReleasedField fields[2], const ReleasedRun *run) {
    File file;
    describe(&file, run, "refinement");
    if (!run->saved_digest && read_certificate(fields, run, file.path)) {
        return 0;
    }
    PetscCall(io_checkpoint_resume(file.path, &file.label, &file.checkpoint));
    for (int claim = 0; claim < 2 && file.checkpoint; claim++) {
        PetscCall(take_field(&file, claim, &fields[claim]));
    }
    return io_checkpoint_destroy(&file.checkpoint);
}

static PetscErrorCode take_constants(File *file, WitnessConstants *constants) {
    double v[13] = {0};
    PetscCall(take_numbers(file, "constants", sizeof v / sizeof *v, v));
    *constants = (WitnessConstants){.radius = v[0],
                                    .eta1 = v[1],
                                    .eta2 = v[2],
                                    .supremum = v[3],
                                    .cutoff = v[4],
                                    .modes = v[5],
                                    .rank = v[6],
                                    .k5 = v[7],
                                    .k6 = v[8],
                                    .k7 = v[9],
                                    .g0 = v[10],
                                    .g1 = v[11],
                                    .m0 = v[12]};
    return 0;
}

static PetscErrorCode take_witness(File *file, WitnessMajorant *majorant, WitnessInverse *inverse) {
    StoredInverse *stored = &inverse->stored;
    double ball[4] = {0};
    PetscCall(take_numbers(file, "ball", 4, ball));
    majorant->stored =
        (StoredMajorant){ball[0] != 0, ball[1], ball[2], take_array(file, "majorant", 0)};
    majorant->supremum = ball[3];
    PetscCall(take_constants(file, &inverse->constants));
    for (int index = 0; index < 2; index++) {
        StoredDeflation *deflation = &stored->deflation[index];
        PetscCall(take_numbers(file, index ? "cutoff/1" : "cutoff/0", 1, &deflation->cutoff));
        deflation->modes = take_array(file, "modes", index);
        deflation->directions[REAL_PART] = take_array(file, "directions", 2 * index);
        deflation->directions[IMAGINARY_PART] = take_array(file, "directions", 2 * index + 1);
        stored->shifts[index] = take_array(file, "shifts", index);
    }
    stored->eta2 = inverse->constants.eta2;
    stored->present = inverse->constants.rank > 0;
    return take_blocks(file, &stored->responses);
}

PetscErrorCode released_read_witness(ReleasedWitness *witness, const ReleasedRun *run,
                                     const ReleasedField *profile) {
    File file;
    describe(&file, run, "witness");
    if (access(file.path, F_OK) != 0) {
        return 0;
    }
    if (!io_checkpoint_is_hdf5(file.path)) {
        if (!released_read_raw_witness(witness, file.path, run, profile)) {
            progress_note(
                "witness: the checkpoint is damaged or from another run; starting afresh");
            released_witness_destroy(witness);
        }
        return 0;
    }
    PetscCall(io_checkpoint_resume(file.path, &file.label, &file.checkpoint));
    if (!file.checkpoint) {
        return 0;
    }
    (void)snprintf(file.group, sizeof file.group, "fields");
    PetscCall(take_numbers(&file, "signature", RELEASED_SIGNATURE_SIZE, witness->signature));
    for (int claim = 0; claim < 2; claim++) {
        (void)snprintf(file.group, sizeof file.group, "witness/%d", claim);
        PetscCall(take_witness(&file, &witness->majorant[claim], &witness->inverse[claim]));
    }
    return io_checkpoint_destroy(&file.checkpoint);
}

void released_witness_destroy(ReleasedWitness *witness) {
    for (int claim = 0; claim < 2; claim++) {
        array_destroy(&witness->majorant[claim].stored.entries);
        witness_inverse_destroy(&witness->inverse[claim]);
    }
    *witness = (ReleasedWitness){0};
}

void released_remove(const char *output) {
    char path[PATH_MAX];
    name_file(path, output, "witness");
    (void)remove(path);
    name_file(path, output, "refinement");
    (void)remove(path);
}
