/* The record of a proof. Only these functions mark a hypothesis as holding. */
#include "verifier/proof/proof.h"

void claim_set(Claim *claim, Constant constant, Interval value) {
    REQUIRE(constant < CONSTANT_COUNT && !claim->known[constant]);
    claim->constant[constant] = value;
    claim->known[constant] = true;
}

Interval claim_get(const Claim *claim, Constant constant) {
    REQUIRE(constant < CONSTANT_COUNT && claim->known[constant]);
    return claim->constant[constant];
}

bool claim_requires(const Claim *claim, Hypothesis hypothesis) {
    return hypothesis < HYPOTHESIS_COUNT && (claim->required >> hypothesis & 1U) != 0;
}

bool claim_record(Claim *claim, Hypothesis hypothesis, const char *fault) {
    REQUIRE(claim_requires(claim, hypothesis));
    Finding *finding = &claim->finding[hypothesis];
    REQUIRE(finding->status == STATUS_NOT_CHECKED);
    finding->status = fault == NULL ? STATUS_HOLDS : STATUS_FAILS;
    return fault == NULL || error_set(&finding->detail, "%s", fault);
}

static bool record_margin(Claim *claim, Hypothesis hypothesis, Interval value, Interval margin) {
    bool holds = claim_record(claim, hypothesis, interval_sign(margin) > 0 ? NULL : "");
    claim->finding[hypothesis].is_inequality = true;
    claim->finding[hypothesis].enclosure = value;
    claim->finding[hypothesis].margin = margin;
    return holds;
}

bool claim_below(Claim *claim, Hypothesis hypothesis, Interval value, Interval bound) {
    return record_margin(claim, hypothesis, value, interval_sub(bound, value));
}

bool claim_above(Claim *claim, Hypothesis hypothesis, Interval value, Interval bound) {
    return record_margin(claim, hypothesis, value, interval_sub(value, bound));
}

Hypotheses claim_having(const Claim *claim, Status status) {
    Hypotheses set = 0;
    for (unsigned i = 0; i < HYPOTHESIS_COUNT; i++) {
        set |= (Hypotheses)(claim->finding[i].status == status) << i;
    }
    return set;
}

bool proof_is_complete(const Proof *proof) {
    for (int i = 0; i < proof->count; i++) {
        if (claim_having(&proof->claim[i], STATUS_HOLDS) != proof->claim[i].required) {
            return false;
        }
    }
    return proof->count > 0;
}

/* docs/proof.md, "Three solutions": a profile that is not even, its mirror image, and an even one.
 */
int proof_solutions(const Proof *proof, const Certificate *certificate) {
    bool asymmetric = false;
    bool even = false;
    for (int i = 0; i < certificate->profile_count; i++) {
        asymmetric = asymmetric || claim_requires(&proof->claim[i], HYPOTHESIS_ASYMMETRIC);
        even = even || !certificate->profiles[i].symmetry.has[PARITY_ODD];
    }
    return !proof_is_complete(proof) ? 0 : asymmetric ? 2 + even : 1;
}

const Claim *proof_first(const Proof *proof, ClaimKind kind) {
    for (int i = 0; i < proof->count; i++) {
        if (proof->claim[i].kind == kind) {
            return &proof->claim[i];
        }
    }
    return NULL;
}
