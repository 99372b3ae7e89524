/* The order of the claims, and their turns: docs/proof.md, "Claims". */
#include "verifier/proof/kind.h"

#include <stdlib.h>

typedef enum { UNSEEN, OPEN, LISTED } Mark;

/* Lists every claim after all that it rests on, by a search in depth. It returns a claim of a
 * circle if there is one, and the list is then incomplete. */
static const Claim *sort(int *order, const Proof *proof) {
    struct {
        Mark mark;
        int next_support, caller;
    } *state = runtime_allocate((size_t)proof->count, sizeof *state);
    const Claim *circle = NULL;
    int listed = 0;
    for (int root = 0; root < proof->count && circle == NULL; root++) {
        int at = state[root].mark == UNSEEN ? root : -1;
        state[root].caller = -1;
        while (at >= 0 && circle == NULL) {
            const Claim *claim = &proof->claim[at];
            state[at].mark = OPEN;
            if (state[at].next_support == claim_support_count(claim->stored)) {
                state[at].mark = LISTED;
                order[listed++] = at;
                at = state[at].caller;
                continue;
            }
            const Claim *support = proof_support(proof, claim, state[at].next_support++);
            if (state[support->place].mark == OPEN) {
                circle = support;
            } else if (state[support->place].mark == UNSEEN) {
                state[support->place].caller = at;
                at = support->place;
            }
        }
    }
    free(state);
    return circle;
}

static void work_loaded(const Task *task, void (*work)(const Task *task)) {
    task_load(task, task->claim);
    if (work != NULL) {
        work(task);
    }
    task_unload(task, task->claim);
}

static void close_claim(const Task *task) {
    const Kind *kind = kind_of(claim_kind(task->claim));
    if (kind->close != NULL) {
        kind->close(task);
    }
}

static bool fails(const Claim *claim) {
    return claim_having(claim, STATUS_FAILS) != 0;
}

static void take_turns(Proof *proof, Task task) {
    bool unbroken = true;
    for (int i = 0; i < proof->count; i++) {
        task.claim = &proof->claim[proof->order[i]];
        const Kind *kind = kind_of(claim_kind(task.claim));
        work_loaded(&task, task.scope == SCOPE_RESIDUALS ? kind->residual : kind->screen);
        unbroken = unbroken && !fails(task.claim);
    }
    if (task.scope == SCOPE_RESIDUALS) {
        return;
    }
    for (int i = 0; i < proof->count && (unbroken || task.scope == SCOPE_ALL); i++) {
        task.claim = &proof->claim[proof->order[i]];
        work_loaded(&task, kind_of(claim_kind(task.claim))->check);
        claim_keep_measured(task.claim);
        close_claim(&task);
        unbroken = unbroken && !fails(task.claim);
    }
}

Proof proof_run(Certificate *certificate, Scope scope) {
    Proof proof = proof_create(certificate);
    proof.order = runtime_allocate((size_t)proof.count, sizeof *proof.order);
    proof.circle = sort(proof.order, &proof);
    if (proof.circle == NULL) {
        SCOPED(base_destroy) Base base = {0};
        take_turns(&proof, (Task){&proof, certificate, .scope = scope, .base = &base});
    }
    Error error;
    if (!certificate_is_unchanged(certificate, &error)) {
        runtime_fail(error.message);
    }
    return proof;
}

bool proof_close(Proof *proof, double slack) {
    REQUIRE(proof->circle == NULL && slack >= 0.0);
    for (int i = 0; i < proof->count; i++) {
        claim_reopen(&proof->claim[i]);
    }
    for (int i = 0; i < proof->count; i++) {
        close_claim(&(Task){proof, .claim = &proof->claim[proof->order[i]], .slack = slack});
    }
    return proof_is_complete(proof);
}
