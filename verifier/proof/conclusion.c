#include "verifier/proof/conclusion.h"

bool conclusion_alike(const Claim *a, const Claim *b) {
    const StoredClaim *x = a->stored;
    const StoredClaim *y = b->stored;
    return x->kind == y->kind && x->critical == y->critical && x->below == y->below &&
           x->symmetry.wavenumber == y->symmetry.wavenumber &&
           x->symmetry.has[PARITY_EVEN] == y->symmetry.has[PARITY_EVEN] &&
           x->symmetry.has[PARITY_ODD] == y->symmetry.has[PARITY_ODD] &&
           x->symmetry.swirl == y->symmetry.swirl;
}

/* The profile, or the branch, that stands for the solution that a claim is about. */
static const Claim *solution_of(const Claim *claim) {
    const Claim *profile = claim->profile;
    return profile == NULL || profile->branch == NULL ? profile : profile->branch;
}

int conclusion_solution(const Claim *claim) {
    return solution_of(claim)->index;
}

bool conclusion_is_about_first(const Proof *proof, const Claim *claim) {
    return claim->profile != NULL &&
           solution_of(claim) == solution_of(proof_first(proof, CLAIM_PROFILE));
}

bool conclusion_leads(const Proof *proof, const Claim *claim) {
    const Claim *profile = claim->profile;
    return profile == NULL || profile->branch == NULL ||
           proof_support(proof, profile->branch, 0) == profile;
}

Interval conclusion_range(const Proof *proof, const Claim *claim, Constant constant) {
    Interval range = claim_get(claim, constant);
    if (claim->profile == NULL || claim->profile->branch == NULL) {
        return range;
    }
    for (const Claim *other = proof->claim; other < proof->claim + proof->count; other++) {
        if (conclusion_alike(other, claim) && solution_of(other) == solution_of(claim)) {
            range = interval_hull(range, claim_get(other, constant));
        }
    }
    return range;
}

/* docs/stability.md, "The count". */
ConclusionStability conclusion_stability(const Claim *claim) {
    if (claim_requires(claim, HYPOTHESIS_UNSTABLE)) {
        return CONCLUSION_UNSTABLE;
    }
    if (claim_kind(claim) != CLAIM_COUNT) {
        return CONCLUSION_UNKNOWN;
    }
    double below = claim->stored->below;
    if (interval_is(claim_get(claim, CONSTANT_DIMENSION), 0.0)) {
        return below >= 0.0 ? CONCLUSION_STABLE : CONCLUSION_UNKNOWN;
    }
    return below <= 0.0 ? CONCLUSION_UNSTABLE : CONCLUSION_UNKNOWN;
}

/* The kinds of solutions that have been seen. */
typedef struct {
    bool any, even, asymmetric;
} Seen;

static void see(Seen *seen, const Claim *profile) {
    seen->any = true;
    seen->even |= !profile->stored->symmetry.has[PARITY_ODD];
    seen->asymmetric |= claim_requires(profile, HYPOTHESIS_ASYMMETRIC);
}

/* docs/proof.md, "Three solutions": a profile that is not even, its mirror image, and an even one.
 * No other two profiles are shown to differ. */
static int distinct(Seen seen) {
    return seen.asymmetric ? 2 + seen.even : seen.any;
}

Conclusion conclusion_draw(const Proof *proof) {
    Conclusion conclusion = {0};
    if (!proof_is_complete(proof)) {
        return conclusion;
    }
    Seen all = {0};
    Seen stable = {0};
    for (const Claim *claim = proof->claim; claim < proof->claim + proof->count; claim++) {
        if (claim->profile == NULL || !conclusion_leads(proof, claim)) {
            continue;
        }
        ConclusionStability stability = conclusion_stability(claim);
        see(&all, claim->profile);
        if (stability == CONCLUSION_STABLE) {
            see(&stable, claim->profile);
        }
        if (!conclusion_is_about_first(proof, claim)) {
            continue;
        }
        if (stability != CONCLUSION_UNKNOWN) {
            REQUIRE(conclusion.stability == CONCLUSION_UNKNOWN ||
                    conclusion.stability == stability);
            conclusion.stability = stability;
        }
        if (claim_kind(claim) == CLAIM_COUNT && conclusion.count == NULL) {
            conclusion.count = claim;
        }
    }
    conclusion.solutions = distinct(all);
    conclusion.stable_solutions = distinct(stable);
    return conclusion;
}
