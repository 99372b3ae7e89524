/* The L2 norm over R^3 of a residual. */
#include "verifier/linear/operator.h"

/* The profile or the eigenfunction whose residual it is. */
static const Field *subject(const Operator *op) {
    return op->has_mode ? &op->precise : &op->base->precise;
}

static Matrix share(const Tile *tile, const void *context) {
    const Operator *op = context;
    Values field[FIELD_PARTS];
    Values profile[FIELD_LINEAR] = {0};
    field_evaluate(field, subject(op), 0, FIELD_PARTS, tile);
    if (op->has_mode) {
        field_evaluate(profile, &op->base->precise, 0, FIELD_LINEAR, tile);
    }
    operator_apply(field, op->has_mode ? profile : field, op, EXTENDED);
    Matrix square = matrix_create(1, 1, PLAIN);
    for (int c = 0; c < 3; c++) {
        OWNED_VALUES samples = {0};
        tile_put(tile, &samples, 1, 0, &field[FIELD_LINEAR + c]);
        tile_add_gram(square, &samples);
    }
    values_destroy_all(field, FIELD_PARTS);
    values_destroy_all(profile, FIELD_LINEAR);
    return square;
}

static Interval norm_at_node(const Operator *op) {
    const Field *profile = &op->base->precise;
    Degree tables = degree_of_sum(field_degree(profile, 0, FIELD_PARTS),
                                  field_degree(subject(op), 0, FIELD_PARTS));
    SCOPED(rule_destroy)
    Rule rule = rule_create((Region){op->kappa, 0.0, 1.0},
                            operator_image_degree(profile, subject(op)), tables, EXTENDED);
    OWNED Matrix square = rule_sum(&rule, share, op, "residual");
    return interval_sqrt_of_square(matrix_get(square, 0, 0));
}

/* The residual is U_bar or Lambda times the subject: docs/branches.md, "Polynomials". */
void operator_record_residual(Operator *op) {
    bool is_profile = op->stored->kind == CLAIM_PROFILE;
    REQUIRE(is_profile || op->stored->kind == CLAIM_EIGENPAIR);
    int degree = op->degree + (is_profile ? op->degree : op->stored->degree);
    Interval largest = interval_exact(0.0);
    for (int node = 0; node <= degree; node++) {
        operator_move(op, node, degree + 1);
        largest = interval_max(largest, norm_at_node(op));
    }
    claim_set(op->task->claim, CONSTANT_EPSILON, piece_supremum(largest, degree, degree + 1));
}
