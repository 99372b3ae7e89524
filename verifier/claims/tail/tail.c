/* No wavenumber from m0 on has an eigenvalue on or left of a line: docs/stability.md, "The tail".
 */
#include "verifier/linear/gains.h"
#include "verifier/linear/strain.h"
#include "verifier/proof/kind.h"

enum { POWERS = 12 };

static Hypotheses required(const Certificate *certificate, const StoredClaim *stored) {
    (void)certificate, (void)stored;
    return ONLY(WITNESS) | ONLY(DEFLATION) | ONLY(COERCIVITY) | ONLY(HARDY) | ONLY(PERTURBATION);
}

/* Estimate (3) holds with G = 0, and with the share of the gradient for M1. */
static void screen(const Task *task) {
    Claim *claim = task->claim;
    const StoredClaim *stored = claim->stored;
    Interval share = interval_exact(stored->tail.share);
    Interval eta1 = interval_exact(stored->tail.eta1);
    Interval c0 = interval_sub(interval_exact(0.25), interval_shift(stored->below, eta1));
    claim_set(claim, CONSTANT_BELOW, interval_exact(stored->below));
    claim_set(claim, CONSTANT_FIRST_WAVENUMBER, interval_exact(stored->tail.wavenumber));
    claim_set(claim, CONSTANT_ETA1, eta1);
    claim_set(claim, CONSTANT_M1, share);
    claim_set(claim, CONSTANT_C0, c0);
    claim_set(claim, CONSTANT_G0, interval_exact(0.0));
    claim_set(claim, CONSTANT_G1, interval_exact(0.0));
    claim_set(claim, CONSTANT_FLOOR, interval_exact(1.0));
    claim_record(claim, HYPOTHESIS_WITNESS, task_profile_fault(task));
    claim_below(claim, HYPOTHESIS_DEFLATION, share, interval_exact(1.0));
    claim_above(claim, HYPOTHESIS_COERCIVITY, c0, interval_exact(0.0));
}

/* share (m0 - 1/2)^2 (t^2 + t^4 + ...) / kappa^2, which is below share (m0 - 1/2)^2 / r^2. */
static Series barrier(const StoredTail *tail, double kappa) {
    REQUIRE(tail->wavenumber >= 1 && tail->share >= 0.0);
    Interval height =
        interval_scale(tail->share, interval_square(interval_ratio(tail->wavenumber - 0.5, kappa)));
    OWNED_SERIES one = {.coefficients = matrix_scalar(interval_exact(1.0), PLAIN)};
    OWNED_SERIES sum = {0};
    for (int j = 1; j <= POWERS; j++) {
        series_add(&sum, height, series_times(one, 0, 2 * j));
    }
    return series_polynomial(sum);
}

static void check(const Task *task) {
    Claim *claim = task->claim;
    const StoredTail *tail = &claim->stored->tail;
    if (task_step(task, "Hardy's inequality", 0)) {
        OWNED_SERIES diagonal = barrier(tail, task->certificate->kappa);
        const Series added[ENTRY_COUNT] = {
            [ENTRY_R_R] = diagonal, [ENTRY_THETA_THETA] = diagonal, [ENTRY_PHI_PHI] = diagonal};
        Interval least =
            strain_least(task_base(task), &(StrainBound){0.0, 1.0, added, tail->eta1, 3});
        claim_above(claim, HYPOTHESIS_HARDY, least, interval_exact(-tail->eta1));
    }
}

static void close_tail(const Task *task) {
    if (task_may(task, ONLY(WITNESS) | ONLY(DEFLATION) | ONLY(COERCIVITY) | ONLY(PROFILE))) {
        Gains g = gains_record(task->claim);
        gains_perturb(task, &g);
    }
}

const Kind kind_tail = {required, screen, check, .close = close_tail};
