#include "verifier/proof/neighbourhood.h"

#include "verifier/proof/conclusion.h"

#include <math.h>

enum { LEAST_EXPONENT = -100, HALVINGS = 14 };

static Neighbourhood allowed_changes(const Certificate *certificate) {
    Neighbourhood found = {.is_even = true, .may_have_swirl = true};
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        found.is_even = found.is_even && certificate->far_field.odd[degree] == 0.0;
    }
    for (int i = 0; i < certificate->count; i++) {
        const StoredClaim *stored = &certificate->claims[i];
        if (stored->kind == CLAIM_PROFILE && !stored->symmetry.swirl) {
            found.may_have_swirl = false;
        }
    }
    return found;
}

/* Bisects the exponent. Only a radius at which the proof has closed is returned, or else 0. */
static double largest_radius(Proof *proof) {
    double radius = 0.0;
    double low = LEAST_EXPONENT;
    double high = 0.0;
    for (int i = 0; i < HALVINGS; i++) {
        double middle = 0.5 * (low + high);
        if (proof_close(proof, exp2(middle))) {
            radius = exp2(middle);
            low = middle;
        } else {
            high = middle;
        }
    }
    return radius;
}

Neighbourhood neighbourhood_find(Proof *proof) {
    Neighbourhood found = allowed_changes(proof->certificate);
    if (!proof_is_complete(proof) || certificate_is_poisson(proof->certificate)) {
        return found;
    }
    found.radius = largest_radius(proof);
    REQUIRE(proof_close(proof, found.radius));
    const Claim *eigenpair = proof_first(proof, CLAIM_EIGENPAIR);
    if (eigenpair != NULL) {
        found.has_lambda = true;
        found.lambda[REAL_PART] = conclusion_range(proof, eigenpair, CONSTANT_LAMBDA);
        found.lambda[IMAGINARY_PART] =
            conclusion_range(proof, eigenpair, CONSTANT_LAMBDA_IMAGINARY);
    }
    REQUIRE(proof_close(proof, 0.0));
    return found;
}
