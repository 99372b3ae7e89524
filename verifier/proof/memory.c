/* How much memory a proof will take. No bound rests on this. */
#include "verifier/proof/proof.h"

#include <math.h>

/* The numbers in the largest velocity table of each block, the most rows, and the blocks in use. */
typedef struct {
    double numbers, rows, blocks;
} Extent;

static Extent extent(const Blocks *blocks) {
    Extent sum = {0};
    for (int i = 0; i < 4; i++) {
        const Fields *fields = &blocks->block[i / 2][i % 2];
        double size =
            fmax((double)array_size(&fields->poloidal), (double)array_size(&fields->toroidal));
        sum.numbers += size;
        sum.rows =
            fmax(sum.rows, fmax((double)fields->poloidal.rows, (double)fields->toroidal.rows));
        sum.blocks += size > 0;
    }
    return sum;
}

/* A PLAIN entry has 16 bytes, an EXTENDED one 24, a field 15 parts and a tile 32 radii. */
static double field_memory(const StoredClaim *claim) {
    Extent field = extent(&claim->field);
    return field.numbers * (15.0 * 40 / (claim->degree + 1) + 24) +
           field.rows * field.rows * 12 * 40;
}

/* What the largest step of a claim takes, beside its field and that of its profile. */
static double step_memory(const StoredClaim *claim, const StoredClaim *profile, Scope scope,
                          int threads) {
    const StoredInverse *inverse = &claim->inverse;
    Extent field = extent(&claim->field);
    double rows = fmax(field.rows, extent(&profile->field).rows);
    double residual = 2 * rows * (rows * 8 * 24 + threads * 32 * 24 * (20 * field.blocks + 30));
    if (scope == SCOPE_RESIDUALS || !inverse->present) {
        return residual;
    }
    double rank = (double)array_size(&claim->lyapunov.weights);
    double order = 0;
    for (int parity = 0; parity < 2; parity++) {
        const StoredDeflation *deflation = &inverse->deflation[parity];
        double copies = array_size(&deflation->directions[IMAGINARY_PART]) > 0 ? 2 : 1;
        rank += (double)deflation->directions[REAL_PART].rows;
        order = fmax(order, copies * (double)deflation->modes.rows);
    }
    Extent responses = extent(&inverse->responses);
    double samples = rank * (rows + responses.rows) * 32 * 16 * 6 * responses.blocks;
    double fields = responses.numbers * 15 * 16 / (inverse->degree + 1) + threads * samples;
    return responses.numbers * 24 + fmax(fmax(residual, order * order * 16 * 3), fields);
}

double proof_memory(const Certificate *certificate, Scope scope, int threads) {
    double largest = 0;
    for (int i = 0; i < certificate->count; i++) {
        const StoredClaim *claim = &certificate->claims[i];
        const StoredClaim *profile = claim;
        double bytes = field_memory(claim);
        if (claim_kind_has_profile(claim->kind)) {
            profile = &certificate->claims[claim->profile];
            bytes += field_memory(profile);
        }
        largest = fmax(largest, bytes + step_memory(claim, profile, scope, threads));
    }
    return 50e6 + certificate->count * (double)sizeof(Claim) + largest;
}
