/* The witness checkpoint of the first release: raw numbers in the machine's byte order, after a
 * digest of the inputs and before one of the contents. */
#include "common/limits.h"
#include "common/sha256.h"
#include "solver/released/released.h"

static const char MAGIC[] = "leray witness checkpoint 1";

typedef struct {
    FILE *file;
    struct sha256_ctx digest; /* of all that has passed since the last one */
} Stream;

typedef struct {
    size_t modes, rank;
    double cutoff, eta2, k5, k6, k7, g0, g1, m0;
} Constants;

static bool take(Stream *stream, void *bytes, size_t size) {
    const size_t done = fread(bytes, 1, size, stream->file);
    sha256_update(&stream->digest, done, bytes);
    return done == size;
}

static bool check_digest(Stream *stream) {
    uint8_t expected[SHA256_DIGEST_SIZE];
    uint8_t stored[SHA256_DIGEST_SIZE];
    sha256_finish(&stream->digest, expected);
    return take(stream, stored, sizeof stored) && memcmp(stored, expected, sizeof stored) == 0;
}

static bool take_array(Stream *stream, Array *array) {
    size_t shape[3];
    if (!take(stream, shape, sizeof shape)) {
        return false;
    }
    const double size = (double)shape[0] * (double)shape[1] * (double)shape[2];
    return size == 0 ||
           (size <= LIMIT_TOTAL_NUMBERS && array_create(array, shape[0], shape[1], shape[2]) &&
            take(stream, array->values, array_size(array) * sizeof *array->values));
}

/* The profile's inverse was the even one, and the eigenpair's the odd one. */
static bool take_inverse(Stream *stream, StoredInverse *inverse, Parity parity) {
    StoredDeflation *deflation = &inverse->deflation[parity];
    Fields *fields = &inverse->responses.block[parity][REAL_PART];
    return take(stream, &inverse->eta2, sizeof inverse->eta2) &&
           take(stream, &deflation->cutoff, sizeof deflation->cutoff) &&
           take_array(stream, &deflation->modes) && take_array(stream, deflation->directions) &&
           take_array(stream, &fields->poloidal) && take_array(stream, &fields->toroidal) &&
           take_array(stream, &fields->pressure) && take_array(stream, &fields->axial) &&
           take_array(stream, inverse->shifts);
}

bool released_read_raw_witness(ReleasedWitness *witness, const char *path, const ReleasedRun *run,
                               const ReleasedField *profile) {
    Stream stream = {.file = fopen(path, "rb")};
    if (!stream.file) {
        return false;
    }
    const double inputs[] = {profile->kappa, profile->symmetry.swirl, run->eta1, run->eta2, 0.9};
    sha256_init(&stream.digest);
    sha256_update(&stream.digest, sizeof inputs, (const uint8_t *)inputs);
    sha256_update(&stream.digest, sizeof run->far_field->coefficient,
                  (const uint8_t *)run->far_field->coefficient);

    char magic[sizeof MAGIC];
    int stages = 0;
    double figures[2] = {0}; /* sup Q, and a margin that was only printed */
    double ball[2] = {0};    /* eta1 and the edge */
    Constants old[2] = {0};
    Array entries = {0};
    const bool whole =
        take(&stream, magic, sizeof magic) && memcmp(magic, MAGIC, sizeof magic) == 0 &&
        check_digest(&stream) &&
        take(&stream, witness->signature, RELEASED_RAW_SIGNATURE_SIZE * sizeof(double)) &&
        take(&stream, &stages, sizeof stages) && take(&stream, figures, sizeof figures) &&
        take(&stream, old, sizeof old) && take(&stream, ball, sizeof ball) &&
        take_array(&stream, &entries) &&
        take_inverse(&stream, &witness->inverse[0].stored, PARITY_EVEN) &&
        take_inverse(&stream, &witness->inverse[1].stored, PARITY_ODD) && check_digest(&stream);
    (void)fclose(stream.file);
    witness->majorant[0] =
        (WitnessMajorant){{profile->symmetry.swirl, ball[0], ball[1], entries}, figures[0]};
    for (int claim = 0; claim < 2 && claim + 1 < stages; claim++) {
        const Constants *c = &old[claim];
        witness->inverse[claim].stored.present = true;
        witness->inverse[claim].constants =
            (WitnessConstants){spectral_radius_at(profile->kappa, ball[1]),
                               ball[0],
                               c->eta2,
                               figures[0],
                               c->cutoff,
                               (double)c->modes,
                               (double)c->rank,
                               c->k5,
                               c->k6,
                               c->k7,
                               c->g0,
                               c->g1,
                               c->m0};
    }
    return whole;
}
