/* The hypotheses that can be read off the file. */
#include "verifier/proof/steps.h"

static bool tables_vanish(const Array *array, size_t first) {
    size_t size = array->rows * array->columns;
    for (size_t at = first * size; at < array->count * size; at++) {
        if (array->values[at] != 0.0) {
            return false;
        }
    }
    return true;
}

/* Names something that has swirl or would make some, or returns NULL. */
static const char *find_swirl(const Certificate *certificate) {
    _Static_assert(ENTRY_R_PHI == 4 && ENTRY_THETA_PHI == 5, "the last entries couple to swirl");
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree += 2) {
        if (certificate->far_field.coefficient[degree] != 0.0) {
            return "the far field";
        }
    }
    const struct {
        const char *name;
        const Array *array;
        size_t first;
    } places[] = {
        {"the profile", &certificate->profile.toroidal, 0},
        {"the eigenfunction", &certificate->eigenfunction.toroidal, 0},
        {"an even response", &certificate->deflation[PARITY_EVEN].responses.toroidal, 0},
        {"an odd response", &certificate->deflation[PARITY_ODD].responses.toroidal, 0},
        {"Q", &certificate->majorant, ENTRY_R_PHI},
    };
    for (size_t i = 0; i < sizeof places / sizeof places[0]; i++) {
        if (!tables_vanish(places[i].array, places[i].first)) {
            return places[i].name;
        }
    }
    return NULL;
}

void step_claims(Work *work, Parity parity) {
    (void)parity;
    const Certificate *certificate = work->certificate;
    Proof *proof = work->proof;
    if (certificate->has_eigenpair) {
        Interval lambda = interval_exact(certificate->lambda);
        proof_set(proof, CONSTANT_LAMBDA_BAR, lambda);
        proof_below(proof, HYPOTHESIS_CANDIDATE, lambda, interval_exact(0.0));
    }
    if (proof_record(proof, HYPOTHESIS_WITNESS,
                     certificate->has_eigenpair && certificate->has_witness)) {
        proof_set(proof, CONSTANT_ETA1, interval_exact(certificate->eta1));
        proof_set(proof, CONSTANT_R0, modes_ball_radius(work_ball(work)));
        proof_below(proof, HYPOTHESIS_ETA1, proof_get(proof, CONSTANT_ETA1), interval_exact(0.25));
    }
    const char *swirl = certificate->swirl ? NULL : find_swirl(certificate);
    if (!proof_record(proof, HYPOTHESIS_SYMMETRY, swirl == NULL)) {
        error_set(&proof->finding[HYPOTHESIS_SYMMETRY].detail, "it is in %s", swirl);
    }
}
