#include "common/progress.h"
#include "verifier/proof/kind.h"

const char *claim_parity(const Claim *claim) {
    const bool *has = claim->stored->symmetry.has;
    if (has[PARITY_EVEN] && has[PARITY_ODD]) {
        return "none";
    }
    return has[PARITY_ODD] ? "odd" : "even";
}

void claim_name(Error *name, const Claim *claim) {
    ClaimKind kind = claim_kind(claim);
    if (kind == CLAIM_CLASS || kind == CLAIM_RESOLVENT) {
        error_set(name, "%s %d (wavenumber %d, parity %s)", claim_kind_name(kind), claim->index,
                  claim->stored->symmetry.wavenumber, claim_parity(claim));
    } else {
        error_set(name, "%s %d", claim_kind_name(kind), claim->index);
    }
}

static Hypotheses established(const Claim *claim) {
    Hypotheses set = claim_having(claim, STATUS_HOLDS);
    if (claim->majorant != NULL) {
        set |= claim_having(claim->majorant, STATUS_HOLDS);
    }
    if (claim->profile != NULL) {
        set |= claim_having(claim->profile, STATUS_HOLDS) & ONLY(PROFILE);
    }
    return set;
}

bool task_may(const Task *task, Hypotheses needs) {
    bool has_failed = claim_having(task->claim, STATUS_FAILS) != 0;
    return (!has_failed || task->scope == SCOPE_ALL) && (needs & ~established(task->claim)) == 0;
}

bool task_step(const Task *task, const char *title, Hypotheses needs) {
    const Claim *claim = task->claim;
    if (!task_may(task, needs)) {
        return false;
    }
    Error name;
    claim_name(&name, claim);
    progress_note("claim %d of %d, %s: %s", claim->place + 1, task->proof->count, name.message,
                  title);
    return true;
}

bool task_supports_hold(const Task *task) {
    for (int k = 0; k < claim_support_count(task->claim->stored); k++) {
        if (!claim_holds(proof_support(task->proof, task->claim, k))) {
            return false;
        }
    }
    return true;
}

const char *task_profile_fault(const Task *task) {
    if (proof_only_support(task->proof, task->claim, CLAIM_PROFILE) != task->claim->profile) {
        return "it must rest on its profile, and on no other";
    }
    return NULL;
}

void task_load(const Task *task, const Claim *claim) {
    Error error;
    if (!certificate_load(task->certificate, claim->place, &error)) {
        runtime_fail(error.message);
    }
}

void task_unload(const Task *task, const Claim *claim) {
    certificate_unload(task->certificate, claim->place);
}

Base *task_base(const Task *task) {
    const Claim *profile = task->claim->profile;
    REQUIRE(profile != NULL);
    if (task->base->stored != profile->stored) {
        base_destroy(task->base);
        task_load(task, profile);
        *task->base = base_create(task->certificate, profile->place);
    }
    return task->base;
}
