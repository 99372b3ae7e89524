/* The record of a proof. Only these functions mark a hypothesis as holding. */
#include "verifier/proof/proof.h"

#include <stdlib.h>
#include <string.h>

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
    if (fault != NULL && fault[0] != '\0') {
        size_t size = strlen(fault) + 1;
        finding->detail = memcpy(runtime_allocate(size, 1), fault, size);
    }
    return fault == NULL;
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

bool claim_close(Interval *root, Claim *claim, Hypothesis hypothesis, Interval m3, Interval slope,
                 Interval forcing) {
    Interval m4 =
        interval_sub(interval_square(slope), interval_scale(4.0, interval_mul(m3, forcing)));
    claim_set(claim, CONSTANT_M3, m3);
    claim_set(claim, CONSTANT_M4, m4);
    *root = interval_div(interval_scale(2.0, forcing), interval_add(slope, interval_sqrt(m4)));
    return claim_above(claim, hypothesis, m4, interval_exact(0.0));
}

void claim_keep_measured(Claim *claim) {
    claim->measured_hypotheses = ~claim_having(claim, STATUS_NOT_CHECKED);
    memcpy(claim->measured, claim->known, sizeof claim->known);
}

void claim_reopen(Claim *claim) {
    for (unsigned i = 0; i < HYPOTHESIS_COUNT; i++) {
        if ((claim->measured_hypotheses >> i & 1U) == 0) {
            free(claim->finding[i].detail);
            claim->finding[i] = (Finding){.status = STATUS_NOT_CHECKED};
        }
    }
    memcpy(claim->known, claim->measured, sizeof claim->known);
}

bool claim_holds(const Claim *claim) {
    return claim->required != 0 && claim_having(claim, STATUS_HOLDS) == claim->required;
}

bool proof_is_complete(const Proof *proof) {
    for (int i = 0; i < proof->count; i++) {
        if (!claim_holds(&proof->claim[i])) {
            return false;
        }
    }
    return proof->count > 0;
}
