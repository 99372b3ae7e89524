#include "tests/verifier/measured.h"

#include "tests/verifier/support.h"

static const Hypotheses CLOSED = ONLY(PROFILE) | ONLY(ASYMMETRIC) | ONLY(PERTURBATION) |
                                 ONLY(EIGENPAIR) | ONLY(NONZERO) | ONLY(UNSTABLE) | ONLY(ISOLATED) |
                                 ONLY(JOINS) | ONLY(CROSSING) | ONLY(FREQUENCY) | ONLY(RESONANCES);

static void measure(int place) {
    static const Constant ones[] = {CONSTANT_G0,       CONSTANT_G1,         CONSTANT_M0,
                                    CONSTANT_V_NORM,   CONSTANT_V_SUPREMUM, CONSTANT_FLOOR,
                                    CONSTANT_ODD_NORM, CONSTANT_OVER_R_NORM};
    const StoredClaim *stored = proof.claim[place].stored;
    for (size_t i = 0; i < sizeof ones / sizeof *ones; i++) {
        ledger_put(place, ones[i], 1.0);
    }
    ledger_put(place, CONSTANT_C0, 0.25);
    ledger_put(place, CONSTANT_M1, 0.75);
    ledger_put(place, CONSTANT_EPSILON, 0.0);
    ledger_put(place, CONSTANT_LAMBDA_BAR, stored->lambda[REAL_PART]);
    ledger_put(place, CONSTANT_LAMBDA_BAR_IMAGINARY, stored->lambda[IMAGINARY_PART]);
    ledger_put(place, CONSTANT_LAMBDA_BAR_FROM, 0.125);
    ledger_put(place, CONSTANT_LAMBDA_BAR_TO, -0.125);
    ledger_grant(place, ~CLOSED);
}

void measured_create(const Certificate *toy) {
    static const ClaimKind turns[] = {CLAIM_MAJORANT, CLAIM_PROFILE,     CLAIM_EIGENPAIR,
                                      CLAIM_CLASS,    CLAIM_RESOLVENT,   CLAIM_TAIL,
                                      CLAIM_COUNT,    CLAIM_BIFURCATION, CLAIM_BRANCH};
    ledger_create(toy);
    proof.order = runtime_allocate((size_t)proof.count, sizeof *proof.order);
    int listed = 0;
    for (size_t turn = 0; turn < sizeof turns / sizeof *turns; turn++) {
        for (int place = 0; place < proof.count; place++) {
            if (toy->claims[place].kind == turns[turn]) {
                proof.order[listed++] = place;
                measure(place);
            }
        }
    }
    assert_int_equal(listed, proof.count);
}

bool measured_close(void) {
    for (int place = 0; place < proof.count; place++) {
        claim_keep_measured(&proof.claim[place]);
    }
    return proof_close(&proof, 0.0);
}

void measured_make_interval(Certificate *toy, double from, double to) {
    toy->factors = toy->claims[TOY_PROFILE].piece = (Factors){from, to};
    toy_set_degrees(&toy->claims[TOY_PROFILE], 1, 0);
    toy_rest_on(toy, toy_add(toy, CLAIM_BRANCH, 0), TOY_PROFILE);
}
