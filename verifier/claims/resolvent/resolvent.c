/* One class has no eigenvalue near a point: docs/branches.md, "Resolvents". */
#include "verifier/linear/classes.h"
#include "verifier/linear/gains.h"
#include "verifier/linear/responses.h"

static Hypotheses required(const Certificate *certificate, const StoredClaim *stored) {
    (void)certificate, (void)stored;
    return CLASS_HYPOTHESES | ONLY(PERTURBATION);
}

static void screen(const Task *task) {
    Claim *claim = task->claim;
    claim_set(claim, CONSTANT_LAMBDA_BAR, operator_shift_range(claim, REAL_PART));
    claim_set(claim, CONSTANT_LAMBDA_BAR_IMAGINARY, operator_shift_range(claim, IMAGINARY_PART));
    class_screen(task, NULL);
}

static void check(const Task *task) {
    OPERATOR op = operator_create(task);
    responses_check(&op);
}

static void close_resolvent(const Task *task) {
    Claim *claim = task->claim;
    if (!task_may(task, LINEAR_ESTIMATE | ONLY(PROFILE))) {
        return;
    }
    Gains g = gains_record(claim);
    if (gains_perturb(task, &g)) {
        claim_set(claim, CONSTANT_FREE_RADIUS,
                  interval_div(claim_get(claim, CONSTANT_M5), interval_mul(g.a, g.n0)));
    }
}

const Kind kind_resolvent = {required, screen, check, .close = close_resolvent};
