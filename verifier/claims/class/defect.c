/* How well G solves Lyapunov's equation, from one Gram matrix. */
#include "verifier/arith/eigenvalue.h"
#include "verifier/claims/class/lyapunov.h"
#include "verifier/linear/sources.h"

/* The vectors are the n fields phi_j, then the n images y_j = (L - delta) phi_j + grad p_j, then
 * the sources z_j + grad pi_j. */
typedef struct {
    const Family *fields, *gradients;
    const Deflation *deflation;
    long vectors;
    long order; /* of their Gram matrix */
} Integrand;

static void put_fields(Values samples[3], const Integrand *integrand, const Tile *tile) {
    const Family *family = integrand->fields;
    Values profile[FIELD_LINEAR];
    field_evaluate(profile, &family->op->base->rounded, 0, FIELD_LINEAR, tile);
    for (long j = 0; j < family->count; j++) {
        Values field[FIELD_PARTS];
        field_evaluate(field, &family->fields[j], 0, FIELD_PARTS, tile);
        operator_apply(field, profile, family->op, PLAIN);
        for (int c = 0; c < 3; c++) {
            tile_put(tile, &samples[c], integrand->vectors, j, &field[FIELD_VELOCITY + c]);
            tile_put(tile, &samples[c], integrand->vectors, family->count + j,
                     &field[FIELD_LINEAR + c]);
        }
        values_destroy_all(field, FIELD_PARTS);
    }
    values_destroy_all(profile, FIELD_LINEAR);
}

/* The linear part of a field that is nothing but a pressure is its gradient. */
static void put_sources(Values samples[3], const Integrand *integrand, const Tile *tile) {
    SCOPED(sources_destroy) Sources sources = sources_create(integrand->deflation, tile);
    for (long j = 0; j < integrand->gradients->count; j++) {
        Values source[3];
        field_evaluate(source, &integrand->gradients->fields[j], FIELD_LINEAR, 3, tile);
        sources_add(source, &sources, j);
        for (int c = 0; c < 3; c++) {
            tile_put(tile, &samples[c], integrand->vectors, 2 * integrand->fields->count + j,
                     &source[c]);
        }
        values_destroy_all(source, 3);
    }
}

static Matrix share(const Tile *tile, const void *context) {
    const Integrand *integrand = context;
    Values samples[3] = {0};
    put_fields(samples, integrand, tile);
    put_sources(samples, integrand, tile);
    Matrix gram = matrix_create(integrand->order, integrand->order, PLAIN);
    for (int c = 0; c < 3; c++) {
        tile_add_gram(gram, &samples[c]);
    }
    values_destroy_all(samples, 3);
    return gram;
}

/* `sign` times the matrix of Re <(L - delta) G w, w> - sum_j |<w, z_j>|^2 in those vectors. */
static Matrix form_create(const Integrand *integrand, double sign) {
    const double *weights = integrand->fields->op->stored->lyapunov.weights.values;
    long n = integrand->fields->count;
    Matrix form = matrix_create(integrand->order, integrand->order, PLAIN);
    for (long first = 0; first < integrand->order; first += integrand->vectors) {
        for (long j = 0; j < n; j++) {
            Interval half = interval_scale(0.5 * sign, interval_exact(weights[j]));
            matrix_set(form, first + j, first + n + j, half);
            matrix_set(form, first + n + j, first + j, half);
        }
        for (long j = 2 * n; j < integrand->vectors; j++) {
            matrix_set(form, first + j, first + j, interval_exact(-sign));
        }
    }
    return form;
}

Interval lyapunov_defect(const Family *fields, const Family *gradients, const Deflation *deflation,
                         bool both_sides) {
    REQUIRE(gradients->count == deflation->rank);
    long vectors = 2 * fields->count + gradients->count;
    if (vectors == 0) {
        return interval_exact(0.0);
    }
    bool is_complex = fields->op->task->claim->is_complex;
    Integrand integrand = {fields, gradients, deflation, vectors,
                           is_complex ? 2 * vectors : vectors};
    Degree of_gradients = family_table_degree(gradients);
    OWNED Matrix gram = sources_integrate(
        deflation, degree_of_sum(family_image_degree(fields), of_gradients),
        degree_of_sum(family_table_degree(fields), of_gradients), share, &integrand);
    OWNED Matrix negated = form_create(&integrand, -1.0);
    Interval defect = eigenvalue_form_bound(gram, negated);
    if (both_sides) {
        OWNED Matrix form = form_create(&integrand, 1.0);
        defect = interval_max(defect, eigenvalue_form_bound(gram, form));
    }
    return defect;
}
