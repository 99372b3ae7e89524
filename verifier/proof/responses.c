/* The Gram matrices of z_j, of the responses and of their defects r_j, and with them the
 * coercivity constant c0: docs/proof.md, "Responses". */
#include "common/progress.h"
#include "verifier/arith/eigenvalue.h"
#include "verifier/proof/sources.h"

#include <stdlib.h>

typedef struct {
    const Work *work;
    long rank;
    long order; /* of the Gram matrices: twice the rank if they are in real form */
    Field *responses;
} Family;

static double shift(const Work *work, Part part, long j) {
    const Array *shifts = &work->inverse->shifts[part];
    return array_size(shifts) > 0 ? shifts->values[j] : 0.0;
}

/* The tile's share of G_r, above its share of G_z. */
static Matrix share(const Tile *tile, const void *context) {
    const Family *family = context;
    const Work *work = family->work;
    bool inside = tile->rule->region.high == 1.0;
    Values profile[FIELD_LINEAR];
    Values eigenfunction[3] = {0};
    field_evaluate(profile, &work->profile->rounded, 0, FIELD_LINEAR, tile);
    if (work != work->profile) {
        field_evaluate(eigenfunction, &work->rounded, FIELD_VELOCITY, 3, tile);
    }
    Sources sources[2] = {0};
    for (int parity = 0; parity < 2 && inside; parity++) {
        if (work->symmetry.has[parity]) {
            sources[parity] = sources_create(work, parity, tile);
        }
    }
    OWNED_VALUES one = values_constant(1.0, 0.0, PLAIN);
    Values samples[6] = {0}; /* of the components of the r_j, then of the z_j */
    for (long j = 0; j < family->rank; j++) {
        Values response[FIELD_PARTS];
        Values source[3] = {0};
        field_evaluate(response, &family->responses[j], 0, FIELD_PARTS, tile);
        step_linearise(response, profile, work, PLAIN);
        if (inside) {
            long even = sources[PARITY_EVEN].count;
            sources_add(source, &sources[j >= even], j >= even ? j - even : j);
        }
        OWNED_VALUES mu =
            values_constant(shift(work, REAL_PART, j), shift(work, IMAGINARY_PART, j), PLAIN);
        for (int c = 0; c < 3; c++) {
            Values *defect = &response[FIELD_LINEAR + c];
            values_addmul(defect, -1, &one, &source[c]);
            values_addmul(defect, -1, &mu, &eigenfunction[c]);
            tile_put(tile, &samples[c], family->rank, j, defect);
            tile_put(tile, &samples[3 + c], family->rank, j, &source[c]);
        }
        values_destroy_all(response, FIELD_PARTS);
        values_destroy_all(source, 3);
    }
    values_destroy_all(profile, FIELD_LINEAR);
    values_destroy_all(eigenfunction, 3);
    sources_destroy(&sources[PARITY_EVEN]);
    sources_destroy(&sources[PARITY_ODD]);
    Matrix both = matrix_create(2 * family->order, family->order, PLAIN);
    for (int k = 0; k < 6; k++) {
        tile_add_gram(matrix_rows(both, k / 3 * family->order, family->order), &samples[k]);
    }
    values_destroy_all(samples, 6);
    return both;
}

/* G_r above G_z. The integral is split at R0, where z_j jumps. */
static Matrix integrate(const Family *family) {
    const Work *work = family->work;
    const Field *profile = &work->profile->rounded;
    Degree tables = degree_of_sum(field_degree(profile, 0, FIELD_LINEAR),
                                  field_degree(&work->rounded, FIELD_VELOCITY, 3));
    Degree outside = tables;
    for (long j = 0; j < family->rank; j++) {
        tables = degree_of_sum(tables, field_degree(&family->responses[j], 0, FIELD_PARTS));
        outside = degree_of_sum(outside, step_linearised_degree(profile, &family->responses[j]));
    }
    Degree source = degree_of_product(
        degree_of_sum(work->modes[PARITY_EVEN].degree, work->modes[PARITY_ODD].degree),
        series_degree_all(work->cover->majorant, ENTRY_COUNT));
    tables.angular = larger(tables.angular, source.angular);
    Region ball = work_ball(work->cover);
    SCOPED(rule_destroy)
    Rule inner = rule_create(ball, degree_of_sum(outside, source), tables, PLAIN);
    SCOPED(rule_destroy)
    Rule outer = rule_create((Region){ball.kappa, 0.0, ball.low}, outside, tables, PLAIN);
    Matrix sum = rule_sum(&inner, share, family, "responses in the ball");
    OWNED Matrix rest = rule_sum(&outer, share, family, "responses outside the ball");
    matrix_add(sum, 1.0, rest);
    return sum;
}

static Field *responses_create(const Work *work, long rank) {
    Field *responses = runtime_allocate((size_t)rank, sizeof *responses);
    long done = 0;
#pragma omp parallel for schedule(dynamic)
    for (long j = 0; j < rank; j++) {
        SCOPED(field_destroy)
        Field precise = field_create(&work->inverse->responses, (size_t)j, NULL, &work->legendre,
                                     work->certificate->kappa, work->lambda[REAL_PART]);
        responses[j] = field_round(&precise);
#pragma omp critical
        progress_step("derivatives of the responses", ++done, rank);
    }
    return responses;
}

/* The norm of u -> sum_j <u, z_j> y_j, where y_j is made of some parts of response j. */
static Interval response_norm(const Family *family, Matrix source_gram, int first, int parts) {
    const Work *work = family->work;
    OWNED Matrix gram = field_gram(family->responses, family->rank, first, parts,
                                   work->claim->is_complex, work->certificate->kappa);
    return eigenvalue_operator_norm(source_gram, gram);
}

/* The norm of u -> sum_j <u, z_j> mu_j, which is that of its real part. */
static Interval shift_norm(const Family *family, Matrix source_gram) {
    OWNED Matrix row = matrix_create(1, family->order, PLAIN);
    for (long j = 0; j < family->order; j++) {
        row.high[j] = j < family->rank ? shift(family->work, REAL_PART, j)
                                       : -shift(family->work, IMAGINARY_PART, j - family->rank);
    }
    OWNED Matrix image = matrix_mul(row, source_gram);
    OWNED Matrix square = matrix_mul_transposed(image, row);
    return interval_sqrt_of_square(matrix_get(square, 0, 0));
}

void step_responses(Work *work) {
    Claim *claim = work->claim;
    long rank = (long)interval_upper(claim_get(claim, CONSTANT_RANK));
    long order = claim->is_complex ? 2 * rank : rank;
    Family family = {work, rank, order, responses_create(work, rank)};
    OWNED Matrix grams = integrate(&family);
    Matrix source_gram = matrix_rows(grams, order, order);
    Interval k7 = eigenvalue_operator_norm(source_gram, matrix_rows(grams, 0, order));
    claim_set(claim, CONSTANT_K7, k7);
    claim_set(claim, CONSTANT_GZ, eigenvalue_largest(source_gram));
    claim_set(claim, CONSTANT_G0, response_norm(&family, source_gram, FIELD_VELOCITY, 3));
    claim_set(claim, CONSTANT_G1, response_norm(&family, source_gram, FIELD_GRADIENT, 9));
    if (claim->kind == CLAIM_EIGENPAIR) {
        claim_set(claim, CONSTANT_M0, shift_norm(&family, source_gram));
    }
    for (long j = 0; j < rank; j++) {
        field_destroy(&family.responses[j]);
    }
    free(family.responses);

    Interval m2 =
        interval_add(interval_scale(work->inverse->eta2, claim_get(claim, CONSTANT_M1)), k7);
    Interval taken = interval_add(claim_get(work->cover->claim, CONSTANT_ETA1), m2);
    Interval c0 =
        interval_sub(interval_exact(0.25), interval_shift(work->lambda[REAL_PART], taken));
    claim_set(claim, CONSTANT_M2, m2);
    claim_set(claim, CONSTANT_C0, c0);
    claim_above(claim, HYPOTHESIS_COERCIVITY, c0, interval_exact(0.0));
}
