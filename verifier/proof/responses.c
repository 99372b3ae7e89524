/* The Gram matrices of z_j, of the responses and of their defects r_j, and with them the
 * coercivity constant c0: docs/proof.md, "The linear estimate". */
#include "verifier/arith/eigenvalue.h"
#include "verifier/proof/steps.h"

#include <stdlib.h>

typedef struct {
    const Work *work;
    Parity parity;
    long rank;
    Field *responses;
    Matrix directions; /* one row a mode */
    const double *shifts;
} Family;

/* The sources z_j = Q psi_j on one tile of the ball. */
typedef struct {
    ModeValues modes;
    Matrix majorant[ENTRY_COUNT];
    Matrix factors[3]; /* row k holds the factors of the k-th degree in psi_0, psi_1, ... */
} Sources;

static void sources_create(Sources *sources, const Family *family, const Tile *tile) {
    const Modes *modes = &family->work->modes[family->parity];
    sources->modes = modes_evaluate(modes, &family->work->legendre, tile);
    modes_evaluate_majorant(sources->majorant, family->work->majorant, tile);
    for (int c = 0; c < 3; c++) {
        long count = sources->modes.angular[c].columns;
        sources->factors[c] = matrix_create(count, family->rank * tile->count, PLAIN);
        for (long k = 0; k < count; k++) {
            long degree = sources->modes.first[c] + 2 * k;
            OWNED Matrix weights = matrix_transpose(modes_rows(modes, family->directions, degree));
            OWNED Matrix sums =
                matrix_mul(weights, modes_rows(modes, sources->modes.radial[c], degree));
            matrix_assign(matrix_fold_row(sources->factors[c], k, family->rank), sums);
        }
    }
}

static void sources_destroy(Sources *sources) {
    mode_values_destroy(&sources->modes);
    matrix_destroy_all(sources->majorant, ENTRY_COUNT);
    matrix_destroy_all(sources->factors, 3);
}

/* Puts z_j in its row of `samples`, and subtracts it from `defect`. */
static void subtract_source(Matrix defect[3], Matrix samples, const Sources *sources,
                            const Tile *tile, long j) {
    Matrix psi[3];
    for (int c = 0; c < 3; c++) {
        psi[c] = matrix_mul(sources->modes.angular[c],
                            matrix_columns(sources->factors[c], j * tile->count, tile->count));
    }
    for (int c = 0; c < 3; c++) {
        OWNED Matrix source = matrix_create(psi[c].rows, psi[c].columns, PLAIN);
        for (int d = 0; d < 3; d++) {
            matrix_addmul(source, sources->majorant[field_entry(c, d)], psi[d]);
        }
        tile_put(tile, samples, j, c, source);
        matrix_add(defect[c], -1.0, source);
    }
    matrix_destroy_all(psi, 3);
}

/* The tile's share of G_r, above its share of G_z. */
static Matrix share(const Tile *tile, const void *context) {
    const Family *family = context;
    bool inside = tile->rule->region.high == 1.0;
    bool odd = family->parity == PARITY_ODD;
    Matrix profile[FIELD_LINEAR];
    Matrix eigenfunction[3] = {0};
    for (int i = 0; i < FIELD_LINEAR; i++) {
        profile[i] = tile_evaluate(tile, family->work->rounded[PARITY_EVEN].part[i]);
    }
    for (int c = 0; c < 3 && odd; c++) {
        eigenfunction[c] = tile_evaluate(tile, family->work->rounded[PARITY_ODD].part[c]);
    }
    SCOPED(sources_destroy) Sources sources = {0};
    if (inside) {
        sources_create(&sources, family, tile);
    }
    OWNED Matrix defects = tile_samples(tile, family->rank, 3);
    OWNED Matrix images = tile_samples(tile, family->rank, inside ? 3 : 0);
    for (long j = 0; j < family->rank; j++) {
        Matrix response[FIELD_PARTS];
        for (int i = 0; i < FIELD_PARTS; i++) {
            response[i] = tile_evaluate(tile, family->responses[j].part[i]);
        }
        Matrix *defect = &response[FIELD_LINEAR];
        step_add_transport(defect, profile, response);
        step_add_transport(defect, response, profile);
        if (inside) {
            subtract_source(defect, images, &sources, tile, j);
        }
        for (int c = 0; c < 3; c++) {
            if (odd) {
                matrix_add(defect[c], -family->shifts[j], eigenfunction[c]);
            }
            tile_put(tile, defects, j, c, defect[c]);
        }
        matrix_destroy_all(response, FIELD_PARTS);
    }
    matrix_destroy_all(profile, FIELD_LINEAR);
    matrix_destroy_all(eigenfunction, 3);
    Matrix both = matrix_create(2 * family->rank, family->rank, PLAIN);
    for (long k = 0; k < 2; k++) {
        Matrix samples = k == 0 ? defects : images;
        OWNED Matrix gram = matrix_mul_transposed(samples, samples);
        matrix_assign(matrix_rows(both, k * family->rank, family->rank), gram);
    }
    return both;
}

/* G_r above G_z. The integral is split at R0, where z_j jumps. */
static Matrix integrate(const Family *family) {
    const Work *work = family->work;
    const Field *profile = &work->rounded[PARITY_EVEN];
    Degree tables = series_degree_all(profile->part, FIELD_LINEAR);
    if (family->parity == PARITY_ODD) {
        tables = degree_of_sum(tables, series_degree_all(work->rounded[PARITY_ODD].part, 3));
    }
    Degree outside = tables;
    for (long j = 0; j < family->rank; j++) {
        tables = degree_of_sum(tables, series_degree_all(family->responses[j].part, FIELD_PARTS));
        outside = degree_of_sum(outside, step_linearised_degree(profile, &family->responses[j]));
    }
    Degree source = degree_of_product(work->modes[family->parity].degree,
                                      series_degree_all(work->majorant, ENTRY_COUNT));
    tables.angular = larger(tables.angular, source.angular);
    Region ball = work_ball(work);
    SCOPED(rule_destroy)
    Rule inner = rule_create(ball, degree_of_sum(outside, source), tables, PLAIN);
    SCOPED(rule_destroy)
    Rule outer = rule_create((Region){ball.kappa, 0.0, ball.low}, outside, tables, PLAIN);
    Matrix sum = rule_sum(&inner, share, family, "responses in the ball");
    OWNED Matrix rest = rule_sum(&outer, share, family, "responses outside the ball");
    matrix_add(sum, 1.0, rest);
    return sum;
}

static Field *responses_create(const Work *work, Parity parity, long rank) {
    const Certificate *certificate = work->certificate;
    Field *responses = runtime_allocate((size_t)rank, sizeof *responses);
#pragma omp parallel for schedule(dynamic)
    for (long j = 0; j < rank; j++) {
        SCOPED(potentials_destroy)
        Potentials potentials =
            potentials_create(&certificate->deflation[parity].responses, (size_t)j, parity, NULL,
                              certificate->kappa, EXTENDED);
        SCOPED(field_destroy)
        Field precise = field_create(&potentials, &work->legendre, certificate->kappa,
                                     parity == PARITY_ODD ? certificate->lambda : 0.0);
        responses[j] = field_round(&precise);
    }
    return responses;
}

/* The norm of u -> sum_j <z_j, u> y_j, where y_j is made of some parts of response j. */
static Interval response_norm(const Family *family, Matrix source_gram, int first, long parts) {
    Series *series = runtime_allocate((size_t)(family->rank * parts), sizeof *series);
    for (long i = 0; i < family->rank * parts; i++) {
        series[i] = family->responses[i / parts].part[first + i % parts];
    }
    OWNED Matrix gram =
        quadrature_gram(series, family->rank, parts, family->work->certificate->kappa);
    free(series);
    return eigenvalue_operator_norm(source_gram, gram);
}

void step_responses(Work *work, Parity parity) {
    Proof *proof = work->proof;
    const Deflation *deflation = &work->certificate->deflation[parity];
    OWNED Matrix rows = work_matrix(&deflation->directions);
    OWNED Matrix directions = matrix_transpose(rows);
    long rank = rows.rows;
    Family family = {work,       parity,
                     rank,       responses_create(work, parity, rank),
                     directions, deflation->shifts.values};
    OWNED Matrix grams = integrate(&family);
    Matrix source_gram = matrix_rows(grams, rank, rank);
    Interval k7 = eigenvalue_operator_norm(source_gram, matrix_rows(grams, 0, rank));
    proof_set(proof, CONSTANT_K7_EVEN + parity, k7);
    proof_set(proof, CONSTANT_GZ_EVEN + parity, eigenvalue_largest(source_gram));
    proof_set(proof, CONSTANT_G0_EVEN + parity,
              response_norm(&family, source_gram, FIELD_VELOCITY, 3));
    proof_set(proof, CONSTANT_G1_EVEN + parity,
              response_norm(&family, source_gram, FIELD_GRADIENT, 9));
    for (long j = 0; j < rank; j++) {
        field_destroy(&family.responses[j]);
    }
    free(family.responses);

    Interval m2 = interval_add(
        interval_scale(deflation->eta2, proof_get(proof, CONSTANT_M1_EVEN + parity)), k7);
    Interval c0 =
        interval_sub(interval_exact(0.25), interval_add(proof_get(proof, CONSTANT_ETA1), m2));
    if (parity == PARITY_ODD) {
        c0 = interval_sub(c0, proof_get(proof, CONSTANT_LAMBDA_BAR));
        OWNED Matrix shifts = work_matrix(&deflation->shifts);
        OWNED Matrix image = matrix_mul(shifts, source_gram);
        OWNED Matrix square = matrix_mul_transposed(image, shifts);
        proof_set(proof, CONSTANT_M0, interval_sqrt_of_square(matrix_get(square, 0, 0)));
    }
    proof_set(proof, CONSTANT_M2_EVEN + parity, m2);
    proof_set(proof, CONSTANT_C0_EVEN + parity, c0);
    proof_above(proof, HYPOTHESIS_COERCIVITY_EVEN + parity, c0, interval_exact(0.0));
}
