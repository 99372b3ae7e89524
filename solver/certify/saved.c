/* The work so far, in two checkpoints beside the output: docs/format.md lists their entries. */
#include "common/progress.h"
#include "solver/certify/work.h"
#include "solver/far_field/far_field.h"
#include "solver/io/checkpoint.h"

#include <unistd.h>

/* The witness bears far more than this, by which further refinement may move the fields. */
static const double SIGNATURE_TOLERANCE = 1e-8;

/* A checkpoint that is being written or read. The same calls do both, so they cannot disagree. */
typedef struct {
    char path[PATH_MAX];
    char key[64 * FAR_FIELD_MAX_DEGREE];
    IoCheckpointLabel label;
    IoCheckpoint *checkpoint;
    bool writing;
    char group[32]; /* of the entries at hand */
} File;

static void describe(File *file, const Work *work, const char *kind, bool writing) {
    *file = (File){.label = {kind, 1, file->key}, .writing = writing};
    (void)snprintf(file->path, sizeof file->path, "%s.%s.checkpoint", work->options.output, kind);
    const CertifyOptions *options = &work->options;
    int used = snprintf(file->key, sizeof file->key, "swirl %d", options->swirl);
    if (options->saved) {
        used += snprintf(file->key + used, sizeof file->key - used, "; claim %d from %.64s",
                         options->asymmetric, options->saved_digest);
    }
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        const double even = work->far_field->coefficient[degree];
        const double odd = work->far_field->odd[degree];
        if (even != 0 || odd != 0) {
            used += snprintf(file->key + used, sizeof file->key - used, "; %d %.17g %.17g", degree,
                             even, odd);
        }
    }
}

static PetscErrorCode pass_array(File *file, const char *name, int index, Array *array) {
    char path[96];
    (void)snprintf(path, sizeof path, "%s/%s/%d", file->group, name, index);
    if (file->writing) {
        return io_checkpoint_put_array(file->checkpoint, path, array);
    }
    *array = io_checkpoint_take_array(file->checkpoint, path);
    return 0;
}

/* Numbers that are absent from a file keep their values. */
static PetscErrorCode pass_numbers(File *file, const char *name, size_t count, double *numbers) {
    char path[96];
    (void)snprintf(path, sizeof path, "%s/%s", file->group, name);
    if (file->writing) {
        return io_checkpoint_put_numbers(file->checkpoint, path, count, numbers);
    }
    return io_checkpoint_array(file->checkpoint, path)
               ? io_checkpoint_get_numbers(file->checkpoint, path, count, numbers)
               : 0;
}

static PetscErrorCode pass_blocks(File *file, Blocks *blocks) {
    for (int index = 0; index < 4; index++) {
        const char suffix[] = {'/', (char)('0' + index), '\0'};
        PetscCall(io_checkpoint_pass_fields(file->checkpoint, file->group, suffix,
                                            &blocks->block[index / 2][index % 2]));
    }
    return 0;
}

/* A field as a checkpoint holds it. One that is absent has kappa = 0. */
typedef struct {
    Blocks blocks;
    Symmetry symmetry;
    double kappa, lambda[2];
    double request; /* the wavenumber that was asked for, or -1 for a second profile */
} SavedField;

static double request_of(const Work *work) {
    return work->options.asymmetric ? -1 : work->options.wavenumber;
}

static PetscErrorCode pass_field(File *file, int claim, SavedField *field) {
    const Symmetry *given = &field->symmetry;
    double class[] = {given->wavenumber, given->has[0], given->has[1], given->swirl};
    (void)snprintf(file->group, sizeof file->group, "field/%d", claim);
    PetscCall(pass_numbers(file, "class", 4, class));
    PetscCall(pass_numbers(file, "kappa", 1, &field->kappa));
    PetscCall(pass_numbers(file, "lambda", 2, field->lambda));
    PetscCall(pass_numbers(file, "request", 1, &field->request));
    field->symmetry = (Symmetry){(int)class [0], { class[1] != 0, class[2] != 0 }, class[3] != 0};
    return pass_blocks(file, &field->blocks);
}

PetscErrorCode saved_write_fields(const Work *work) {
    File file;
    SavedField saved[2] = {0};
    describe(&file, work, "refinement", true);
    PetscCall(io_checkpoint_create(&file.label, &file.checkpoint));
    for (int claim = 0; claim < 2 && work->field[claim]; claim++) {
        const SpectralSpace *space = spectral_field_space(work->field[claim]);
        const double complex lambda = spectral_field_scalar(work->field[claim], 0);
        saved[claim] = (SavedField){.symmetry = space->symmetry,
                                    space->kappa,
                                    {creal(lambda), cimag(lambda)},
                                    request_of(work)};
        PetscCall(spectral_field_to_blocks(&saved[claim].blocks, work->field[claim]));
        PetscCall(pass_field(&file, claim, &saved[claim]));
    }
    PetscCall(io_checkpoint_write(file.checkpoint, file.path));
    blocks_destroy(&saved[0].blocks);
    blocks_destroy(&saved[1].blocks);
    return io_checkpoint_destroy(&file.checkpoint);
}

/* The first release saved a certificate without a witness. False if the file is none. */
static bool read_released_fields(SavedField saved[2], const Work *work, const char *path) {
    Certificate old;
    char digest[65];
    Error error;
    if (!certificate_read(&old, digest, path, &error)) {
        return false;
    }
    bool swirl = work->options.swirl;
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree += 2) {
        swirl = swirl || old.far_field.coefficient[degree] != 0;
    }
    StoredClaim *profile = certificate_find(&old, CLAIM_PROFILE, 0);
    StoredClaim *pair = certificate_find(&old, CLAIM_EIGENPAIR, 0);
    if (profile && far_field_equal(&old.far_field, work->far_field) &&
        profile->symmetry.swirl == swirl) {
        saved[0] = (SavedField){profile->field, profile->symmetry, .kappa = old.kappa};
        profile->field = (Blocks){0};
        if (pair) {
            saved[1] = (SavedField){pair->field,
                                    pair->symmetry,
                                    old.kappa,
                                    {pair->lambda[0], pair->lambda[1]},
                                    CERTIFY_ANY_WAVENUMBER};
            pair->field = (Blocks){0};
        }
    } else {
        progress_note("starting afresh, as %s is for another far field or other options", path);
    }
    certificate_destroy(&old);
    return true;
}

PetscErrorCode saved_read_fields(Work *work) {
    File file;
    SavedField saved[2] = {0};
    describe(&file, work, "refinement", false);
    if (work->options.saved || !read_released_fields(saved, work, file.path)) {
        PetscCall(io_checkpoint_resume(file.path, &file.label, &file.checkpoint));
    }
    for (int claim = 0; claim < 2; claim++) {
        SavedField *field = &saved[claim];
        const bool profile = claim == 0 || work->options.asymmetric;
        if (file.checkpoint) {
            PetscCall(pass_field(&file, claim, field));
        }
        /* Another request keeps the profile alone, and only --force keeps a mode that decays. */
        const bool wanted = field->request == request_of(work) &&
                            (profile || field->lambda[REAL_PART] < 0 || work->options.force);
        if (field->kappa > 0 && (claim == 0 || wanted)) {
            PetscCall(spectral_field_from_blocks(&work->field[claim], &field->blocks, field->kappa,
                                                 field->symmetry,
                                                 profile ? work->far_field : NULL));
            spectral_field_set_scalar(work->field[claim], 0,
                                      profile ? 1 : field->lambda[0] + I * field->lambda[1]);
        }
        blocks_destroy(&field->blocks);
    }
    if (work->field[0]) {
        progress_note("resuming the refinement from %s", file.path);
    }
    return io_checkpoint_destroy(&file.checkpoint);
}

static PetscErrorCode take_signature(double signature[SIGNATURE_SIZE], const Work *work) {
    const double t[SIGNATURE_PROBES] = {0.3, 0.6, 0.8, 0.95};
    const double theta[SIGNATURE_PROBES] = {0.3, 0.8, 1.2, 1.5};
    const SpectralGrid grid = {SIGNATURE_PROBES, SIGNATURE_PROBES, t, theta, NULL, NULL};
    PetscCall(PetscArrayzero(signature, SIGNATURE_SIZE));
    signature[0] = creal(spectral_field_scalar(work->field[1], 0));
    PetscCall(spectral_field_evaluate(signature + 1, work->field[0], SPECTRAL_VELOCITY, &grid));
    return spectral_field_evaluate(signature + 1 + SIGNATURE_PART, work->field[1],
                                   SPECTRAL_VELOCITY, &grid);
}

static PetscErrorCode pass_witness(File *file, WitnessMajorant *majorant, WitnessInverse *inverse) {
    StoredMajorant *cover = &majorant->stored;
    StoredInverse *stored = &inverse->stored;
    double ball[] = {cover->swirl, cover->eta1, cover->edge, majorant->supremum};
    PetscCall(pass_numbers(file, "ball", 4, ball));
    *majorant = (WitnessMajorant){{ball[0] != 0, ball[1], ball[2], cover->entries}, ball[3]};
    PetscCall(pass_array(file, "majorant", 0, &cover->entries));
    PetscCall(pass_numbers(file, "constants", sizeof inverse->constants / sizeof(double),
                           (double *)&inverse->constants));
    for (int index = 0; index < 2; index++) {
        StoredDeflation *deflation = &stored->deflation[index];
        PetscCall(pass_numbers(file, index ? "cutoff/1" : "cutoff/0", 1, &deflation->cutoff));
        PetscCall(pass_array(file, "modes", index, &deflation->modes));
        PetscCall(pass_array(file, "directions", 2 * index, &deflation->directions[REAL_PART]));
        PetscCall(
            pass_array(file, "directions", 2 * index + 1, &deflation->directions[IMAGINARY_PART]));
        PetscCall(pass_array(file, "shifts", index, &stored->shifts[index]));
    }
    stored->eta2 = inverse->constants.eta2;
    stored->present = inverse->constants.rank > 0;
    return pass_blocks(file, &stored->responses);
}

static PetscErrorCode pass_witnesses(File *file, Work *work, double signature[SIGNATURE_SIZE]) {
    (void)snprintf(file->group, sizeof file->group, "fields");
    PetscCall(pass_numbers(file, "signature", SIGNATURE_SIZE, signature));
    for (int claim = 0; claim < 2; claim++) {
        (void)snprintf(file->group, sizeof file->group, "witness/%d", claim);
        PetscCall(pass_witness(file, &work->majorant[claim], &work->inverse[claim]));
    }
    return 0;
}

PetscErrorCode saved_write_witness(Work *work) {
    File file;
    double signature[SIGNATURE_SIZE];
    describe(&file, work, "witness", true);
    PetscCall(take_signature(signature, work));
    PetscCall(io_checkpoint_create(&file.label, &file.checkpoint));
    PetscCall(pass_witnesses(&file, work, signature));
    PetscCall(io_checkpoint_write(file.checkpoint, file.path));
    return io_checkpoint_destroy(&file.checkpoint);
}

PetscErrorCode saved_read_witness(Work *work) {
    File file;
    double own[SIGNATURE_SIZE];
    double saved[SIGNATURE_SIZE] = {0};
    describe(&file, work, "witness", false);
    if (access(file.path, F_OK) != 0) {
        return 0;
    }
    bool fits = io_checkpoint_is_hdf5(file.path) || released_read_witness(work, saved, file.path);
    if (io_checkpoint_is_hdf5(file.path)) {
        PetscCall(io_checkpoint_resume(file.path, &file.label, &file.checkpoint));
        if (!file.checkpoint) {
            return 0;
        }
        PetscCall(pass_witnesses(&file, work, saved));
    }
    PetscCall(take_signature(own, work));
    for (size_t index = 0; index < SIGNATURE_SIZE; index++) {
        fits = fits && fabs(saved[index] - own[index]) <= SIGNATURE_TOLERANCE;
    }
    const StoredInverse *first = &work->inverse[0].stored;
    if (fits && work->majorant[0].stored.eta1 == work->options.eta1 &&
        (!first->present || first->eta2 == work->options.eta2)) {
        progress_note("witness: resuming after stage %d of %d",
                      1 + first->present + (work->majorant[1].stored.entries.values != NULL) +
                          work->inverse[1].stored.present,
                      3 + work->options.asymmetric);
    } else {
        progress_note("witness: the checkpoint is damaged or from another run; starting afresh");
        work_discard_witness(work);
    }
    return io_checkpoint_destroy(&file.checkpoint);
}

void saved_remove(const Work *work) {
    File file;
    describe(&file, work, "witness", true);
    (void)remove(file.path);
    describe(&file, work, "refinement", true);
    (void)remove(file.path);
}
