/* The list of claims, and how they refer to one another. */
#include "verifier/proof/kind.h"

#include <stdlib.h>

const Kind *kind_of(ClaimKind kind) {
    static const Kind *const kinds[CLAIM_KINDS] = {
        [CLAIM_PROFILE] = &kind_profile,     [CLAIM_EIGENPAIR] = &kind_eigenpair,
        [CLAIM_MAJORANT] = &kind_majorant,   [CLAIM_POISSON] = &kind_poisson,
        [CLAIM_CLASS] = &kind_class,         [CLAIM_TAIL] = &kind_tail,
        [CLAIM_COUNT] = &kind_count,         [CLAIM_BRANCH] = &kind_branch,
        [CLAIM_RESOLVENT] = &kind_resolvent, [CLAIM_BIFURCATION] = &kind_bifurcation};
    REQUIRE((unsigned)kind < CLAIM_KINDS && kinds[kind] != NULL);
    return kinds[kind];
}

const Claim *proof_first(const Proof *proof, ClaimKind kind) {
    for (int i = 0; i < proof->count; i++) {
        if (claim_kind(&proof->claim[i]) == kind) {
            return &proof->claim[i];
        }
    }
    return NULL;
}

const Claim *proof_support(const Proof *proof, const Claim *claim, int k) {
    int place = claim_support(claim->stored, k);
    REQUIRE(place >= 0 && place < proof->count);
    return &proof->claim[place];
}

const Claim *proof_only_support(const Proof *proof, const Claim *claim, ClaimKind kind) {
    const Claim *found = NULL;
    int count = 0;
    for (int k = 0; k < claim_support_count(claim->stored); k++) {
        const Claim *support = proof_support(proof, claim, k);
        if (claim_kind(support) == kind) {
            found = support;
            count++;
        }
    }
    return count == 1 ? found : NULL;
}

/* Gives each claim its branch, if branches list it exactly once. */
static void link_branches(Proof *proof) {
    int *listings = runtime_allocate((size_t)proof->count, sizeof *listings);
    for (const Claim *branch = proof->claim; branch < proof->claim + proof->count; branch++) {
        int pieces = claim_kind(branch) == CLAIM_BRANCH ? claim_support_count(branch->stored) : 0;
        for (int k = 0; k < pieces; k++) {
            int place = proof_support(proof, branch, k)->place;
            proof->claim[place].branch = ++listings[place] == 1 ? branch : NULL;
        }
    }
    free(listings);
}

Proof proof_create(const Certificate *certificate) {
    Proof proof = {certificate, certificate->count,
                   .claim = runtime_allocate((size_t)certificate->count, sizeof(Claim))};
    int seen[CLAIM_KINDS] = {0};
    for (int i = 0; i < proof.count; i++) {
        Claim *claim = &proof.claim[i];
        const StoredClaim *stored = &certificate->claims[i];
        claim->stored = stored;
        claim->required = kind_of(stored->kind)->required(certificate, stored);
        claim->place = i;
        claim->index = seen[stored->kind]++;
        if (stored->kind == CLAIM_PROFILE) {
            claim->profile = claim;
        } else if (claim_kind_has_profile(stored->kind)) {
            REQUIRE(stored->profile >= 0 && stored->profile < proof.count &&
                    certificate->claims[stored->profile].kind == CLAIM_PROFILE);
            claim->profile = &proof.claim[stored->profile];
        }
    }
    for (int i = 0; i < proof.count; i++) {
        proof.claim[i].majorant = proof_only_support(&proof, &proof.claim[i], CLAIM_MAJORANT);
    }
    link_branches(&proof);
    return proof;
}

void proof_destroy(Proof *proof) {
    for (int i = 0; i < proof->count; i++) {
        for (int k = 0; k < HYPOTHESIS_COUNT; k++) {
            free(proof->claim[i].finding[k].detail);
        }
        free(proof->claim[i].jumps);
    }
    free(proof->claim);
    free(proof->order);
    *proof = (Proof){0};
}
