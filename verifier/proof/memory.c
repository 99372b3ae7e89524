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

/* Adds what a claim keeps to `kept`, and returns what its largest step takes besides. A PLAIN entry
 * has 16 bytes, an EXTENDED one 24, a field 15 parts and a tile 32 radii. */
static double claim_memory(double *kept, const Blocks *stored, const StoredInverse *inverse,
                           const Blocks *profile, Scope scope, int threads) {
    Extent field = extent(stored);
    double rows = fmax(field.rows, extent(profile).rows);
    *kept += field.numbers * 15 * 40 + rows * rows * 12 * 40;
    double residual = 2 * rows * (rows * 8 * 24 + threads * 32 * 24 * (20 * field.blocks + 30));
    if (scope == SCOPE_RESIDUALS || !inverse->present) {
        return residual;
    }
    double rank = 0;
    double order = 0;
    for (int parity = 0; parity < 2; parity++) {
        const StoredDeflation *deflation = &inverse->deflation[parity];
        double copies = array_size(&deflation->directions[IMAGINARY_PART]) > 0 ? 2 : 1;
        rank += (double)deflation->directions[REAL_PART].rows;
        order = fmax(order, copies * (double)deflation->modes.rows);
    }
    Extent responses = extent(&inverse->responses);
    double samples = rank * (rows + responses.rows) * 32 * 16 * 6 * responses.blocks;
    return fmax(fmax(residual, order * order * 16 * 3),
                responses.numbers * 15 * 16 + threads * samples);
}

double proof_memory(const Certificate *certificate, Scope scope, int threads) {
    double kept = 50e6;
    double step = 0;
    for (int i = 0; i < certificate->profile_count; i++) {
        const StoredProfile *stored = &certificate->profiles[i];
        step = fmax(step, claim_memory(&kept, &stored->field, &stored->inverse, &stored->field,
                                       scope, threads));
    }
    for (int i = 0; i < certificate->eigenpair_count; i++) {
        const StoredEigenpair *stored = &certificate->eigenpairs[i];
        step =
            fmax(step, claim_memory(&kept, &stored->field, &stored->inverse,
                                    &certificate->profiles[stored->profile].field, scope, threads));
    }
    return kept + step;
}
