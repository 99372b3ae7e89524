/* One class has so many eigenvalues left of a line, and none on it: docs/stability.md, "One class".
 */
#include "verifier/claims/class/lyapunov.h"
#include "verifier/linear/classes.h"
#include "verifier/linear/gains.h"

static Hypotheses required(const Certificate *certificate, const StoredClaim *stored) {
    (void)certificate;
    Hypotheses set = CLASS_HYPOTHESES | ONLY(PERTURBATION) | ONLY(POSITIVE);
    return stored->lyapunov.count > 0 ? set | ONLY(NEGATIVE) : set;
}

static void screen(const Task *task) {
    claim_set(task->claim, CONSTANT_BELOW, interval_exact(task->claim->stored->below));
    class_screen(task, NULL);
}

/* The largest values at the nodes so far, and `on_first` at the first node. */
typedef struct {
    Interval k7, g0, g1, negative_rest, on_first;
} Norms;

static void measure_sizes(Norms *norms, const Family *fields, int node) {
    const StoredLyapunov *stored = &fields->op->stored->lyapunov;
    OWNED Matrix gram = family_gram(fields, FIELD_VELOCITY, 3);
    OWNED Matrix gradient_gram = family_gram(fields, FIELD_GRADIENT, 9);
    norms->g0 = interval_max(norms->g0, lyapunov_norm(stored, gram, gram));
    norms->g1 = interval_max(norms->g1, lyapunov_norm(stored, gram, gradient_gram));
    norms->negative_rest = interval_max(norms->negative_rest, lyapunov_negative_rest(stored, gram));
    if (node == 0 && stored->count > 0) {
        norms->on_first = lyapunov_largest_on_first(stored, gram);
    }
}

static Norms measure(Operator *op, const Deflation *deflation, int nodes) {
    const StoredClaim *stored = op->stored;
    long count = (long)array_size(&stored->lyapunov.weights);
    Interval zero = interval_exact(0.0);
    Norms norms = {zero, zero, zero, zero, interval_whole_line()};
    for (int node = 0; node < nodes && count + deflation->rank > 0; node++) {
        operator_move(op, node, nodes);
        FAMILY fields =
            family_create(op, &stored->inverse.responses, count, stored->inverse.degree);
        FAMILY gradients = family_create(op, &stored->lyapunov.gradients, deflation->rank, 0);
        norms.k7 =
            interval_max(norms.k7, lyapunov_defect(&fields, &gradients, deflation, nodes > 1));
        if (count > 0 && (node == 0 || stored->inverse.degree > 0)) {
            measure_sizes(&norms, &fields, node);
        }
    }
    return norms;
}

/* Establishes estimate (3) for B = (L - delta)(I + G), and the inertia of I + G. */
static void check_operator(Operator *op, const Deflation *deflation) {
    Claim *claim = op->task->claim;
    const StoredLyapunov *stored = &op->stored->lyapunov;
    int own = 2 * op->stored->inverse.degree; /* of G */
    int degree = op->degree + own;            /* of its defect */
    int nodes = degree + 1;
    Norms norms = measure(op, deflation, nodes);
    claim_set(claim, CONSTANT_FIELDS, interval_exact((double)array_size(&stored->weights)));
    claim_set(claim, CONSTANT_G0, piece_supremum(norms.g0, own, nodes));
    claim_set(claim, CONSTANT_G1, piece_supremum(norms.g1, own, nodes));
    deflation_record_coercivity(claim, piece_supremum(norms.k7, degree, nodes));

    Interval floor = interval_complement(piece_supremum(norms.negative_rest, own, nodes));
    claim_set(claim, CONSTANT_FLOOR, floor);
    claim_above(claim, HYPOTHESIS_POSITIVE, floor, interval_exact(0.0));
    if (stored->count > 0) {
        claim_below(claim, HYPOTHESIS_NEGATIVE, norms.on_first, interval_exact(0.0));
    }
}

static void check(const Task *task) {
    OPERATOR op = operator_create(task);
    DEFLATION deflation = {0};
    deflation_check(&deflation, task, &op.legendre);
    if (task_step(task, "Lyapunov operator", ONLY(DEFLATION))) {
        check_operator(&op, &deflation);
    }
}

static void close_class(const Task *task) {
    Claim *claim = task->claim;
    if (task_may(task, LINEAR_ESTIMATE | ONLY(PROFILE))) {
        Gains g = gains_record(claim);
        gains_perturb(task, &g);
    }
    if (claim_holds(claim)) {
        claim_set(claim, CONSTANT_EIGENVALUES, interval_exact(claim->stored->lyapunov.count));
    }
}

const Kind kind_class = {required, screen, check, .close = close_class};
