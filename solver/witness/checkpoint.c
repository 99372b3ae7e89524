#include "solver/witness/checkpoint.h"

#include "common/atomic_file.h"
#include "common/limits.h"
#include "common/progress.h"
#include "common/sha256.h"
#include "solver/spectral/spectral.h"
#include "solver/witness/table.h"

#include <math.h>
#include <string.h>

static const char MAGIC[] = "leray witness checkpoint 1";

/* A resumed refinement repeats its fields only to rounding error, and the witness bears far more
 * than that. So lambda and a few velocities identify them, within a tolerance. */
enum { PROBES = 4, PROBE_VALUES = 3 * PROBES * PROBES, SIGNATURE_SIZE = 1 + 2 * PROBE_VALUES };
static const double SIGNATURE_TOLERANCE = 1e-8;

typedef struct {
    double values[SIGNATURE_SIZE];
} Signature;

/* A file that is being written or read, with the digest of all that has passed. The same calls do
 * both, so the two cannot disagree on the layout. */
typedef struct {
    FILE *file;
    bool writing;
    struct sha256_ctx digest;
    Signature signature; /* of the certificate in memory */
} Stream;

static void absorb(Stream *stream, const void *bytes, size_t size) {
    if (size > 0) {
        sha256_update(&stream->digest, size, bytes);
    }
}

static bool take_signature(Signature *signature, const Draft *certificate, Error *error) {
    const double t[PROBES] = {0.3, 0.6, 0.8, 0.95};
    const double theta[PROBES] = {0.3, 0.8, 1.2, 1.5};
    const SpectralGrid grid = {PROBES, PROBES, t, theta};
    signature->values[0] = certificate->lambda;
    return spectral_evaluate_velocity(signature->values + 1, &certificate->profile, 0, 1,
                                      PARITY_EVEN, &certificate->far_field, certificate->kappa,
                                      &grid, error) &&
           spectral_evaluate_velocity(signature->values + 1 + PROBE_VALUES,
                                      &certificate->eigenfunction, 0, 1, PARITY_ODD, NULL,
                                      certificate->kappa, &grid, error);
}

/* Starts the digest with the inputs that must match exactly. */
static void absorb_inputs(Stream *stream, const Draft *certificate, const WitnessOptions *options) {
    const double scalars[] = {certificate->kappa, certificate->swirl, options->eta1, options->eta2,
                              options->contraction};
    sha256_init(&stream->digest);
    absorb(stream, scalars, sizeof scalars);
    absorb(stream, &certificate->far_field, sizeof certificate->far_field);
}

static bool transfer(Stream *stream, void *bytes, size_t size) {
    if (size == 0) {
        return true;
    }
    size_t done = stream->writing ? fwrite(bytes, 1, size, stream->file)
                                  : fread(bytes, 1, size, stream->file);
    absorb(stream, bytes, done);
    return done == size;
}

/* Writes the bytes, or checks that they come next. */
static bool transfer_known(Stream *stream, const void *bytes, size_t size) {
    unsigned char copy[SHA256_DIGEST_SIZE + sizeof MAGIC];
    memcpy(copy, bytes, size);
    return transfer(stream, copy, size) && memcmp(copy, bytes, size) == 0;
}

static bool transfer_digest(Stream *stream) {
    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_finish(&stream->digest, digest);
    return transfer_known(stream, digest, sizeof digest);
}

static bool transfer_signature(Stream *stream) {
    Signature stored = stream->signature;
    bool ok = transfer(stream, &stored, sizeof stored);
    for (size_t index = 0; ok && index < SIGNATURE_SIZE; index++) {
        ok = fabs(stored.values[index] - stream->signature.values[index]) <= SIGNATURE_TOLERANCE;
    }
    return ok;
}

static bool transfer_array(Stream *stream, Array *array) {
    size_t shape[] = {array->count, array->rows, array->columns};
    if (!transfer(stream, shape, sizeof shape)) {
        return false;
    }
    if (!stream->writing && shape[0] > 0) {
        double size = (double)shape[0] * (double)shape[1] * (double)shape[2];
        if (size > LIMIT_TOTAL_NUMBERS || !array_create(array, shape[0], shape[1], shape[2])) {
            return false;
        }
    }
    return transfer(stream, array->values, table_size(array) * sizeof *array->values);
}

static bool transfer_deflation(Stream *stream, DraftDeflation *deflation) {
    return transfer(stream, &deflation->eta2, sizeof deflation->eta2) &&
           transfer(stream, &deflation->cutoff, sizeof deflation->cutoff) &&
           transfer_array(stream, &deflation->modes) &&
           transfer_array(stream, &deflation->directions) &&
           transfer_array(stream, &deflation->responses.poloidal) &&
           transfer_array(stream, &deflation->responses.toroidal) &&
           transfer_array(stream, &deflation->responses.pressure) &&
           transfer_array(stream, &deflation->responses.axial) &&
           transfer_array(stream, &deflation->shifts);
}

static bool transfer_all(Stream *stream, Draft *certificate, WitnessReport *report, int *stages,
                         const WitnessOptions *options) {
    absorb_inputs(stream, certificate, options);
    return transfer_known(stream, MAGIC, sizeof MAGIC) && transfer_digest(stream) &&
           transfer_signature(stream) && transfer(stream, stages, sizeof *stages) &&
           transfer(stream, &report->majorant_supremum, sizeof report->majorant_supremum) &&
           transfer(stream, &report->margin, sizeof report->margin) &&
           transfer(stream, report->constants, sizeof report->constants) &&
           transfer(stream, &certificate->eta1, sizeof certificate->eta1) &&
           transfer(stream, &certificate->edge, sizeof certificate->edge) &&
           transfer_array(stream, &certificate->majorant) &&
           transfer_deflation(stream, &certificate->deflation[PARITY_EVEN]) &&
           transfer_deflation(stream, &certificate->deflation[PARITY_ODD]) &&
           transfer_digest(stream);
}

bool witness_checkpoint_save(const Draft *certificate, const WitnessReport *report, int stages,
                             const WitnessOptions *options, Error *error) {
    AtomicFile file;
    Stream stream = {.writing = true};
    if (!take_signature(&stream.signature, certificate, error) ||
        !atomic_file_open(&file, options->checkpoint, error)) {
        return false;
    }
    stream.file = file.stream;
    Draft view = *certificate;
    WitnessReport copy = *report;
    /* A failed write leaves its mark on the stream, and the commit reports it. */
    (void)transfer_all(&stream, &view, &copy, &stages, options);
    return atomic_file_commit(&file, error);
}

int witness_checkpoint_load(Draft *certificate, WitnessReport *report,
                            const WitnessOptions *options) {
    Stream stream = {.file = fopen(options->checkpoint, "rb")};
    if (stream.file == NULL) {
        return 0;
    }
    WitnessReport loaded = *report;
    int stages = 0;
    Error ignored;
    if (take_signature(&stream.signature, certificate, &ignored) &&
        transfer_all(&stream, certificate, &loaded, &stages, options)) {
        *report = loaded;
    } else {
        progress_note("witness: the checkpoint is damaged or from another run; starting afresh");
        witness_discard(certificate);
        stages = 0;
    }
    fclose(stream.file);
    return stages;
}

void witness_discard(Draft *certificate) {
    array_destroy(&certificate->majorant);
    for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
        DraftDeflation *deflation = &certificate->deflation[parity];
        array_destroy(&deflation->modes);
        array_destroy(&deflation->directions);
        fields_destroy(&deflation->responses);
        array_destroy(&deflation->shifts);
        *deflation = (DraftDeflation){0};
    }
    certificate->has_witness = false;
    certificate->eta1 = 0;
    certificate->edge = 0;
}
