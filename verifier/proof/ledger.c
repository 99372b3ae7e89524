/* The record of a proof. Only these functions mark a hypothesis as holding. */
#include "verifier/proof/steps.h"

void proof_set(Proof *proof, unsigned constant, Interval value) {
    REQUIRE(constant < CONSTANT_COUNT && !proof->known[constant]);
    proof->constant[constant] = value;
    proof->known[constant] = true;
}

Interval proof_get(const Proof *proof, unsigned constant) {
    REQUIRE(constant < CONSTANT_COUNT && proof->known[constant]);
    return proof->constant[constant];
}

bool proof_record(Proof *proof, unsigned hypothesis, bool holds) {
    REQUIRE(hypothesis < HYPOTHESIS_COUNT);
    REQUIRE(proof->finding[hypothesis].status == STATUS_NOT_CHECKED);
    proof->finding[hypothesis].status = holds ? STATUS_HOLDS : STATUS_FAILS;
    return holds;
}

static bool record_margin(Proof *proof, unsigned hypothesis, Interval value, Interval margin) {
    bool holds = proof_record(proof, hypothesis, interval_sign(margin) > 0);
    proof->finding[hypothesis].is_inequality = true;
    proof->finding[hypothesis].enclosure = value;
    proof->finding[hypothesis].margin = margin;
    return holds;
}

bool proof_below(Proof *proof, unsigned hypothesis, Interval value, Interval bound) {
    return record_margin(proof, hypothesis, value, interval_sub(bound, value));
}

bool proof_above(Proof *proof, unsigned hypothesis, Interval value, Interval bound) {
    return record_margin(proof, hypothesis, value, interval_sub(value, bound));
}

bool proof_is_complete(const Proof *proof) {
    for (int i = 0; i < HYPOTHESIS_COUNT; i++) {
        if (proof->finding[i].status != STATUS_HOLDS) {
            return false;
        }
    }
    return true;
}
