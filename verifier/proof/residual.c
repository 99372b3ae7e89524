/* The L2 norm over R^3 of a residual. */
#include "verifier/proof/steps.h"

static void add_transport(Values sum[3], const Values *u, const Values *w) {
    for (int c = 0; c < 3; c++) {
        for (int d = 0; d < 3; d++) {
            values_addmul(&sum[c], 1, &u[FIELD_VELOCITY + d], &w[FIELD_GRADIENT + 3 * d + c]);
        }
    }
}

void step_linearise(Values w[FIELD_PARTS], const Values *profile, const Work *work,
                    Precision precision) {
    add_transport(&w[FIELD_LINEAR], profile, w);
    if (profile != w) {
        add_transport(&w[FIELD_LINEAR], w, profile);
    }
    OWNED_VALUES frequency = values_constant(0.0, work->lambda[IMAGINARY_PART], precision);
    for (int c = 0; c < 3; c++) {
        values_addmul(&w[FIELD_LINEAR + c], -1, &frequency, &w[FIELD_VELOCITY + c]);
    }
}

Degree step_linearised_degree(const Field *profile, const Field *w) {
    Degree transport =
        degree_of_product(field_degree(profile, 0, FIELD_LINEAR), field_degree(w, 0, FIELD_LINEAR));
    return degree_of_sum(transport, field_degree(w, FIELD_LINEAR, 3));
}

static Matrix share(const Tile *tile, const void *context) {
    const Work *work = context;
    Values field[FIELD_PARTS];
    Values profile[FIELD_LINEAR] = {0};
    field_evaluate(field, &work->precise, 0, FIELD_PARTS, tile);
    if (work != work->profile) {
        field_evaluate(profile, &work->profile->precise, 0, FIELD_LINEAR, tile);
    }
    step_linearise(field, work == work->profile ? field : profile, work, EXTENDED);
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

void step_residual(Work *work) {
    work_need_field(work);
    const Field *profile = &work->profile->precise;
    Degree tables = degree_of_sum(field_degree(profile, 0, FIELD_PARTS),
                                  field_degree(&work->precise, 0, FIELD_PARTS));
    SCOPED(rule_destroy)
    Rule rule = rule_create((Region){work->certificate->kappa, 0.0, 1.0},
                            step_linearised_degree(profile, &work->precise), tables, EXTENDED);
    OWNED Matrix square = rule_sum(&rule, share, work, "residual");
    claim_set(work->claim, CONSTANT_EPSILON, interval_sqrt_of_square(matrix_get(square, 0, 0)));
}
