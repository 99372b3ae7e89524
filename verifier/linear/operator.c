#include "verifier/linear/operator.h"

static long highest_degree(const StoredClaim *stored) {
    const StoredInverse *inverse = &stored->inverse;
    long degree = larger(potentials_highest_degree(&inverse->responses, NULL),
                         potentials_highest_degree(&stored->lyapunov.gradients, NULL));
    if (stored->kind == CLAIM_EIGENPAIR) {
        degree = larger(degree, potentials_highest_degree(&stored->field, NULL));
    }
    for (int parity = 0; parity < 2 && inverse->present; parity++) {
        if (stored->symmetry.has[parity]) {
            degree = larger(degree, (long)inverse->deflation[parity].cutoff + 1);
        }
    }
    return degree;
}

Operator operator_create(const Task *task) {
    const StoredClaim *stored = task->claim->stored;
    Base *base = task_base(task);
    return (Operator){.task = task,
                      .stored = stored,
                      .base = base,
                      .kappa = task->certificate->kappa,
                      .legendre =
                          legendre_create(stored->symmetry.wavenumber, highest_degree(stored)),
                      .degree = (int)larger(base->degree, stored->degree)};
}

void operator_destroy(Operator *op) {
    legendre_destroy(&op->legendre);
    field_destroy(&op->precise);
    field_destroy(&op->rounded);
}

Interval operator_shift(const StoredClaim *stored, const Blend *blend, Part part) {
    bool is_line = stored->kind == CLAIM_CLASS && part == REAL_PART;
    Interval sum = interval_scale(is_line ? stored->below : stored->lambda[part], blend->weight[0]);
    for (size_t k = 0; k < array_size(&stored->drift[part]); k++) {
        sum =
            interval_add(sum, interval_scale(stored->drift[part].values[k], blend->weight[k + 1]));
    }
    return sum;
}

Interval operator_shift_range(const Claim *claim, Part part) {
    const StoredClaim *stored = claim->stored;
    Interval range = interval_whole_line();
    for (int i = 0; i <= stored->degree; i++) {
        Blend control = piece_control(claim->profile->stored->piece, i, stored->degree);
        Interval value = operator_shift(stored, &control, part);
        range = i == 0 ? value : interval_hull(range, value);
    }
    return range;
}

StoredField operator_mode(const Operator *op) {
    return (StoredField){&op->stored->field, 0, 1, op->stored->degree, NULL, op->kappa};
}

void operator_move(Operator *op, int node, int count) {
    op->blend = piece_node(op->base->stored->piece, node, count);
    base_move(op->base, &op->blend);
    op->lambda[REAL_PART] = operator_shift(op->stored, &op->blend, REAL_PART);
    op->lambda[IMAGINARY_PART] = operator_shift(op->stored, &op->blend, IMAGINARY_PART);
    if (op->stored->kind != CLAIM_EIGENPAIR || (op->has_mode && op->stored->degree == 0)) {
        return;
    }
    StoredField mode = operator_mode(op);
    field_destroy(&op->precise);
    field_destroy(&op->rounded);
    op->precise = field_create(&mode, &op->blend, &op->legendre, op->lambda[REAL_PART]);
    op->rounded = field_round(&op->precise);
    op->has_mode = true;
}

static void add_transport(Values sum[3], const Values *u, const Values *w) {
    for (int c = 0; c < 3; c++) {
        for (int d = 0; d < 3; d++) {
            values_addmul(&sum[c], 1, &u[FIELD_VELOCITY + d], &w[FIELD_GRADIENT + 3 * d + c]);
        }
    }
}

void operator_apply(Values w[FIELD_PARTS], const Values *profile, const Operator *op,
                    Precision precision) {
    add_transport(&w[FIELD_LINEAR], profile, w);
    if (profile != w) {
        add_transport(&w[FIELD_LINEAR], w, profile);
    }
    OWNED_VALUES frequency =
        values_constant(interval_exact(0.0), op->lambda[IMAGINARY_PART], precision);
    for (int c = 0; c < 3; c++) {
        values_addmul(&w[FIELD_LINEAR + c], -1, &frequency, &w[FIELD_VELOCITY + c]);
    }
}

Degree operator_image_degree(const Field *profile, const Field *w) {
    Degree transport =
        degree_of_product(field_degree(profile, 0, FIELD_LINEAR), field_degree(w, 0, FIELD_LINEAR));
    return degree_of_sum(transport, field_degree(w, FIELD_LINEAR, 3));
}
