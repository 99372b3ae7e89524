#include "tests/verifier/ledger.h"

#include "tests/verifier/support.h"
#include "verifier/proof/conclusion.h"

Proof proof;

static void start(const Certificate *toy) {
    Error error;
    proof_destroy(&proof);
    if (!certificate_validate(toy, &error)) {
        fail_msg("%s", error.message);
    }
}

void ledger_create(const Certificate *toy) {
    start(toy);
    proof = proof_create(toy);
}

/* A class depends on the screening of its Q, which may come later in the list. */
void ledger_screen(Certificate *toy) {
    ledger_create(toy);
    for (int n = 0; n < 2 * proof.count; n++) {
        Claim *claim = &proof.claim[n % proof.count];
        if ((claim_kind(claim) == CLAIM_MAJORANT) == (n < proof.count)) {
            kind_of(claim_kind(claim))->screen(&(Task){&proof, toy, claim, .scope = SCOPE_ALL});
        }
    }
}

bool ledger_run(Certificate *toy, Scope scope) {
    start(toy);
    proof = proof_run(toy, scope);
    return proof_is_complete(&proof);
}

void ledger_check(Certificate *toy, int claim) {
    SCOPED(base_destroy) Base base = {0};
    Task task = {&proof, toy, &proof.claim[claim], SCOPE_ALL, .base = &base};
    kind_of(toy->claims[claim].kind)->check(&task);
}

void ledger_measure(Certificate *toy, int claim) {
    ledger_screen(toy);
    const Claim *majorant = proof.claim[claim].majorant;
    if (majorant != NULL) {
        ledger_grant(majorant->place, ONLY(MAJORANT));
        ledger_put(majorant->place, CONSTANT_Q_SUPREMUM, 0x1p-6);
        ledger_put(majorant->place, CONSTANT_ETA1, majorant->stored->majorant.eta1);
    }
    ledger_check(toy, claim);
}

void ledger_close(int claim) {
    Task task = {&proof, .claim = &proof.claim[claim], .scope = SCOPE_ALL};
    kind_of(claim_kind(task.claim))->close(&task);
}

void ledger_grant(int claim, Hypotheses hypotheses) {
    for (int i = 0; i < HYPOTHESIS_COUNT; i++) {
        if ((hypotheses >> i & 1U) != 0 && claim_requires(&proof.claim[claim], i)) {
            proof.claim[claim].finding[i].status = STATUS_HOLDS;
        }
    }
}

void ledger_put(int claim, Constant constant, double value) {
    proof.claim[claim].constant[constant] = interval_exact(value);
    proof.claim[claim].known[constant] = true;
}

static void pretend_count(Claim *count) {
    int dimension = 0;
    for (int k = 0; k < claim_support_count(count->stored); k++) {
        const StoredClaim *support = proof_support(&proof, count, k)->stored;
        dimension += support->lyapunov.count * (support->symmetry.wavenumber > 0 ? 2 : 1);
    }
    ledger_put(count->place, CONSTANT_DIMENSION, dimension);
    count->known[CONSTANT_STABILITY_RADIUS] = conclusion_stability(count) == CONCLUSION_STABLE;
}

void ledger_pretend(const Certificate *toy) {
    ledger_create(toy);
    for (int place = 0; place < proof.count; place++) {
        Claim *claim = &proof.claim[place];
        ClaimKind kind = claim_kind(claim);
        ledger_grant(place, EVERYTHING);
        for (int i = 0; i < CONSTANT_COUNT; i++) {
            ledger_put(place, i, place + 1.0);
        }
        claim->known[CONSTANT_LAMBDA] = kind == CLAIM_EIGENPAIR;
        claim->known[CONSTANT_LAMBDA_IMAGINARY] = kind == CLAIM_EIGENPAIR;
        claim->known[CONSTANT_UNIQUENESS_RADIUS] = kind == CLAIM_PROFILE;
        claim->known[CONSTANT_ASYMMETRY] = claim_requires(claim, HYPOTHESIS_ASYMMETRIC);
        claim->known[CONSTANT_GRADIENT_NORM] = false;
        claim->known[CONSTANT_STABILITY_RADIUS] = false;
        if (kind == CLAIM_COUNT) {
            pretend_count(claim);
        }
    }
}

Interval ledger_get(int claim, Constant constant) {
    assert_true(proof.claim[claim].known[constant]);
    return claim_get(&proof.claim[claim], constant);
}

Status ledger_status(int claim, Hypothesis hypothesis) {
    return proof.claim[claim].finding[hypothesis].status;
}

Hypotheses ledger_failed(int claim) {
    return claim_having(&proof.claim[claim], STATUS_FAILS);
}

Hypotheses ledger_unchecked(int claim) {
    return claim_having(&proof.claim[claim], STATUS_NOT_CHECKED) & proof.claim[claim].required;
}

void ledger_expect(int claim, Hypothesis hypothesis, const char *fault) {
    const char *detail = proof.claim[claim].finding[hypothesis].detail;
    if (detail == NULL) {
        detail = "";
    }
    if (ledger_status(claim, hypothesis) != (fault == NULL ? STATUS_HOLDS : STATUS_FAILS) ||
        (fault != NULL && strstr(detail, fault) == NULL)) {
        fail_msg("hypothesis %d of claim %d has the status %d and '%s', not '%s'", hypothesis,
                 claim, ledger_status(claim, hypothesis), detail, fault == NULL ? "holds" : fault);
    }
}
