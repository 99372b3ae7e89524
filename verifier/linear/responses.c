#include "verifier/linear/responses.h"

#include "verifier/arith/eigenvalue.h"
#include "verifier/linear/family.h"
#include "verifier/linear/sources.h"

typedef struct {
    const Deflation *deflation;
    const Family *responses;
    long order; /* of the Gram matrices: twice the rank if they are in real form */
} Integrand;

/* One part of mu_j. */
static Interval shift(const Family *responses, Part part, long j) {
    const StoredInverse *inverse = &responses->op->stored->inverse;
    return piece_apply(&responses->op->blend, &inverse->shifts[part], (size_t)j,
                       (size_t)responses->count, inverse->degree);
}

/* The tile's share of G_r, above its share of G_z. */
static Matrix share(const Tile *tile, const void *context) {
    const Integrand *integrand = context;
    const Family *family = integrand->responses;
    const Operator *op = family->op;
    long order = integrand->order;
    Values profile[FIELD_LINEAR];
    Values eigenfunction[3];
    field_evaluate(profile, &op->base->rounded, 0, FIELD_LINEAR, tile);
    field_evaluate(eigenfunction, &op->rounded, FIELD_VELOCITY, 3, tile);
    SCOPED(sources_destroy) Sources sources = sources_create(integrand->deflation, tile);
    OWNED_VALUES one = values_constant(interval_exact(1.0), interval_exact(0.0), PLAIN);
    Values samples[6] = {0}; /* of the components of the r_j, then of the z_j */
    for (long j = 0; j < family->count; j++) {
        Values response[FIELD_PARTS];
        Values source[3] = {0};
        field_evaluate(response, &family->fields[j], 0, FIELD_PARTS, tile);
        operator_apply(response, profile, op, PLAIN);
        sources_add(source, &sources, j);
        OWNED_VALUES mu =
            values_constant(shift(family, REAL_PART, j), shift(family, IMAGINARY_PART, j), PLAIN);
        for (int c = 0; c < 3; c++) {
            Values *defect = &response[FIELD_LINEAR + c];
            values_addmul(defect, -1, &one, &source[c]);
            values_addmul(defect, -1, &mu, &eigenfunction[c]);
            tile_put(tile, &samples[c], family->count, j, defect);
            tile_put(tile, &samples[3 + c], family->count, j, &source[c]);
        }
        values_destroy_all(response, FIELD_PARTS);
        values_destroy_all(source, 3);
    }
    values_destroy_all(profile, FIELD_LINEAR);
    values_destroy_all(eigenfunction, 3);
    Matrix both = matrix_create(2 * order, order, PLAIN);
    for (int k = 0; k < 6; k++) {
        tile_add_gram(matrix_rows(both, k / 3 * order, order), &samples[k]);
    }
    values_destroy_all(samples, 6);
    return both;
}

/* The norm of u -> sum_j <u, z_j> y_j, where y_j is made of some parts of response j. */
static Interval response_norm(const Family *family, Matrix source_gram, int first, int parts) {
    OWNED Matrix gram = family_gram(family, first, parts);
    return eigenvalue_operator_norm(source_gram, gram);
}

/* The norm of u -> sum_j <u, z_j> mu_j, which is that of its real part. */
static Interval shift_norm(const Family *family, Matrix source_gram) {
    long rank = family->count;
    OWNED Matrix row = matrix_create(1, source_gram.rows, PLAIN);
    for (long j = 0; j < row.columns; j++) {
        matrix_set(row, 0, j,
                   j < rank ? shift(family, REAL_PART, j)
                            : interval_scale(-1.0, shift(family, IMAGINARY_PART, j - rank)));
    }
    OWNED Matrix image = matrix_mul(row, source_gram);
    OWNED Matrix square = matrix_mul_transposed(image, row);
    return interval_sqrt_of_square(matrix_get(square, 0, 0));
}

/* The largest values at the nodes so far. */
typedef struct {
    Interval k7, gz, g0, g1, m0;
} Norms;

/* Constant responses have the same g0, g1 and M0 at every node, and the sources are constant. */
static void measure_node(Norms *norms, const Operator *op, const Deflation *deflation, int node) {
    const StoredInverse *inverse = &op->stored->inverse;
    FAMILY family = family_create(op, &inverse->responses, deflation->rank, inverse->degree);
    long order = op->task->claim->is_complex ? 2 * family.count : family.count;
    OWNED Matrix grams =
        sources_integrate(deflation, family_image_degree(&family), family_table_degree(&family),
                          share, &(Integrand){deflation, &family, order});
    Matrix source_gram = matrix_rows(grams, order, order);
    norms->k7 = interval_max(norms->k7,
                             eigenvalue_operator_norm(source_gram, matrix_rows(grams, 0, order)));
    if (node == 0) {
        norms->gz = eigenvalue_largest(source_gram);
    }
    if (node == 0 || inverse->degree > 0) {
        norms->g0 = interval_max(norms->g0, response_norm(&family, source_gram, FIELD_VELOCITY, 3));
        norms->g1 = interval_max(norms->g1, response_norm(&family, source_gram, FIELD_GRADIENT, 9));
        norms->m0 = interval_max(norms->m0, shift_norm(&family, source_gram));
    }
}

void responses_check(Operator *op) {
    Claim *claim = op->task->claim;
    DEFLATION deflation = {0};
    deflation_check(&deflation, op->task, &op->legendre);
    if (!task_step(op->task, "responses", ONLY(DEFLATION))) {
        return;
    }
    int own = op->stored->inverse.degree;
    int degree = op->degree + own; /* of the defects */
    int nodes = degree + 1;
    Interval zero = interval_exact(0.0);
    Norms norms = {zero, zero, zero, zero, zero};
    for (int node = 0; node < nodes && deflation.rank > 0; node++) {
        operator_move(op, node, nodes);
        measure_node(&norms, op, &deflation, node);
    }
    claim_set(claim, CONSTANT_GZ, norms.gz);
    claim_set(claim, CONSTANT_G0, piece_supremum(norms.g0, own, nodes));
    claim_set(claim, CONSTANT_G1, piece_supremum(norms.g1, own, nodes));
    if (claim_kind(claim) == CLAIM_EIGENPAIR) {
        claim_set(claim, CONSTANT_M0, piece_supremum(norms.m0, own, nodes));
    }
    deflation_record_coercivity(claim, piece_supremum(norms.k7, degree, nodes));
}
