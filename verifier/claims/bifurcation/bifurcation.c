/* New solutions branch off where an eigenvalue crosses the axis: docs/branches.md, "Bifurcations".
 */
#include "verifier/claims/bifurcation/bifurcation.h"

#include "verifier/linear/operator.h"

static Hypotheses required(const Certificate *certificate, const StoredClaim *stored) {
    (void)certificate, (void)stored;
    return ONLY(WITNESS) | ONLY(CRITICAL) | ONLY(CROSSING) | ONLY(FREQUENCY) | ONLY(RESONANCES);
}

const Claim *bifurcation_critical(const Proof *proof, const Claim *claim) {
    return proof_only_support(proof, claim, CLAIM_EIGENPAIR);
}

static const char *support_fault(const Task *task) {
    const Claim *claim = task->claim;
    if (!certificate_is_interval(task->certificate)) {
        return "the certificate is about one far field";
    }
    if (bifurcation_critical(task->proof, claim) == NULL) {
        return "it must rest on exactly one eigenpair";
    }
    for (int k = 0; k < claim_support_count(claim->stored); k++) {
        if (proof_support(task->proof, claim, k)->profile != claim->profile) {
            return "it rests on a claim about another profile";
        }
    }
    return task_profile_fault(task);
}

/* The profile's own inverse serves the axisymmetric fields that the critical mode makes. This says
 * why its class does not hold them all, or gives NULL. */
static const char *critical_fault(const Claim *critical) {
    Symmetry own = critical->stored->symmetry;
    Symmetry base = critical->profile->stored->symmetry;
    if (own.has[PARITY_EVEN] && own.has[PARITY_ODD] && !base.has[PARITY_ODD]) {
        return "the mode has no parity, and the profile's class is even";
    }
    if (own.wavenumber > 0) {
        return critical->is_complex && !base.swirl ? "the profile's class needs swirl" : NULL;
    }
    if (critical->is_complex || own.has[PARITY_EVEN]) {
        return "an axisymmetric mode must be real and odd";
    }
    return own.swirl == base.swirl ? NULL : "the mode's class has swirl, and the profile's none";
}

static void screen(const Task *task) {
    Claim *claim = task->claim;
    if (claim_record(claim, HYPOTHESIS_WITNESS, support_fault(task))) {
        claim_record(claim, HYPOTHESIS_CRITICAL,
                     critical_fault(bifurcation_critical(task->proof, claim)));
    }
}

/* Records Re lambda_bar at the two ends of the piece. */
static void check(const Task *task) {
    if (!task_step(task, "the crossing", ONLY(CRITICAL))) {
        return;
    }
    const Claim *critical = bifurcation_critical(task->proof, task->claim);
    Blend from = piece_point(critical->profile->stored->piece, 1, 1);
    Blend to = piece_point(critical->profile->stored->piece, 0, 1);
    task_load(task, critical);
    claim_set(task->claim, CONSTANT_LAMBDA_BAR_FROM,
              operator_shift(critical->stored, &from, REAL_PART));
    claim_set(task->claim, CONSTANT_LAMBDA_BAR_TO,
              operator_shift(critical->stored, &to, REAL_PART));
    task_unload(task, critical);
}

static void check_crossing(Claim *claim, const Claim *critical) {
    Factors piece = claim->profile->stored->piece;
    Interval radius = claim_get(critical, CONSTANT_LAMBDA_RADIUS);
    Interval product =
        interval_mul(interval_widen(claim_get(claim, CONSTANT_LAMBDA_BAR_FROM), radius),
                     interval_widen(claim_get(claim, CONSTANT_LAMBDA_BAR_TO), radius));
    claim_below(claim, HYPOTHESIS_CROSSING, product, interval_exact(0.0));
    claim_set(claim, CONSTANT_FACTOR,
              interval_between(interval_exact(piece.from), interval_exact(piece.to)));
    if (critical->is_complex) {
        claim_above(claim, HYPOTHESIS_FREQUENCY,
                    interval_abs(claim_get(critical, CONSTANT_LAMBDA_IMAGINARY)),
                    interval_exact(0.0));
    } else {
        claim_record(claim, HYPOTHESIS_FREQUENCY, NULL);
    }
}

/* True when a resolvent shows that i y is no eigenvalue of this sector, for any y in `frequency`.
 */
static bool is_excluded(const Task *task, int wavenumber, Parity parity, Interval frequency) {
    for (int k = 0; k < claim_support_count(task->claim->stored); k++) {
        const Claim *support = proof_support(task->proof, task->claim, k);
        const StoredClaim *stored = support->stored;
        if (stored->kind != CLAIM_RESOLVENT || stored->symmetry.wavenumber != wavenumber ||
            !stored->symmetry.has[parity]) {
            continue;
        }
        Interval distance =
            interval_hypot(interval_exact(stored->lambda[REAL_PART]),
                           interval_shift(-stored->lambda[IMAGINARY_PART], frequency));
        if (interval_less(distance, claim_get(support, CONSTANT_FREE_RADIUS))) {
            return true;
        }
    }
    return false;
}

/* True when i k Im lambda is no eigenvalue of the wavenumber k m and the parity p^k, for k >= 2. */
static bool check_resonances(const Task *task, const Claim *critical, Error *fault) {
    Symmetry own = critical->stored->symmetry;
    if (own.wavenumber == 0) {
        return true;
    }
    const Claim *tail = proof_only_support(task->proof, task->claim, CLAIM_TAIL);
    if (tail == NULL || tail->stored->below < 0.0) {
        return error_set(fault, "it must rest on exactly one tail, whose line is not left of 0");
    }
    bool no_parity = own.has[PARITY_EVEN] && own.has[PARITY_ODD];
    for (int k = 2; k * own.wavenumber < tail->stored->tail.wavenumber; k++) {
        Parity power = own.has[PARITY_ODD] && k % 2 == 1 ? PARITY_ODD : PARITY_EVEN;
        Interval frequency = interval_scale(k, claim_get(critical, CONSTANT_LAMBDA_IMAGINARY));
        for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
            if ((no_parity || parity == power) &&
                !is_excluded(task, k * own.wavenumber, parity, frequency)) {
                return error_set(fault, "no resolvent serves the %s fields of wavenumber %d",
                                 parity == PARITY_EVEN ? "even" : "odd", k * own.wavenumber);
            }
        }
    }
    return true;
}

static void close_bifurcation(const Task *task) {
    if (!task_supports_hold(task) || !task_may(task, ONLY(CRITICAL))) {
        return;
    }
    const Claim *critical = bifurcation_critical(task->proof, task->claim);
    Error fault;
    check_crossing(task->claim, critical);
    claim_record(task->claim, HYPOTHESIS_RESONANCES,
                 check_resonances(task, critical, &fault) ? NULL : fault.message);
}

const Kind kind_bifurcation = {required, screen, check, close_bifurcation,
                               .describe = bifurcation_describe};
