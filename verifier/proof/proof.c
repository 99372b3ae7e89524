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

/* Loads a claim, does the work, and frees its numbers. True if no hypothesis of it fails. */
static bool take_turn(Task task, Claim *claim, void (*work)(const Task *task)) {
    task.claim = claim;
    task_load(&task, claim);
    if (work != NULL) {
        work(&task);
    }
    task_unload(&task, claim);
    return claim_having(claim, STATUS_FAILS) == 0;
}

static void take_turns(Proof *proof, Task task, const int *order) {
    bool unbroken = true;
    for (int i = 0; i < proof->count; i++) {
        Claim *claim = &proof->claim[order[i]];
        const Kind *kind = kind_of(claim_kind(claim));
        unbroken &=
            take_turn(task, claim, task.scope == SCOPE_RESIDUALS ? kind->residual : kind->screen);
    }
    if (task.scope == SCOPE_RESIDUALS) {
        return;
    }
    for (int i = 0; i < proof->count && (unbroken || task.scope == SCOPE_ALL); i++) {
        Claim *claim = &proof->claim[order[i]];
        unbroken &= take_turn(task, claim, kind_of(claim_kind(claim))->check);
    }
}

Proof proof_run(Certificate *certificate, Scope scope) {
    Proof proof = proof_create(certificate);
    int *order = runtime_allocate((size_t)proof.count, sizeof *order);
    proof.circle = sort(order, &proof);
    if (proof.circle == NULL) {
        SCOPED(base_destroy) Base base = {0};
        take_turns(&proof, (Task){&proof, certificate, NULL, scope, &base}, order);
    }
    free(order);
    Error error;
    if (!certificate_is_unchanged(certificate, &error)) {
        runtime_fail(error.message);
    }
    return proof;
}
