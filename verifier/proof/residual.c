/* The L2 norms over R^3 of the two residuals, and the size of the stored eigenfunction. */
#include "verifier/field/supremum.h"
#include "verifier/proof/steps.h"

void step_add_transport(Matrix sum[3], const Matrix *u, const Matrix *w) {
    for (int c = 0; c < 3; c++) {
        for (int d = 0; d < 3; d++) {
            matrix_addmul(sum[c], u[FIELD_VELOCITY + d], w[FIELD_GRADIENT + 3 * d + c]);
        }
    }
}

Degree step_linearised_degree(const Field *u, const Field *w) {
    Degree transport = degree_of_product(series_degree_all(u->part, FIELD_LINEAR),
                                         series_degree_all(w->part, FIELD_LINEAR));
    return degree_of_sum(transport, series_degree_all(&w->part[FIELD_LINEAR], 3));
}

typedef struct {
    const Field *profile, *field;
} Equation;

static Matrix share(const Tile *tile, const void *context) {
    const Equation *equation = context;
    bool linearised = equation->field != equation->profile;
    Matrix field[FIELD_PARTS];
    Matrix profile[FIELD_LINEAR] = {0};
    for (int i = 0; i < FIELD_PARTS; i++) {
        field[i] = tile_evaluate(tile, equation->field->part[i]);
    }
    if (linearised) {
        for (int i = 0; i < FIELD_LINEAR; i++) {
            profile[i] = tile_evaluate(tile, equation->profile->part[i]);
        }
        step_add_transport(&field[FIELD_LINEAR], profile, field);
        step_add_transport(&field[FIELD_LINEAR], field, profile);
    } else {
        step_add_transport(&field[FIELD_LINEAR], field, field);
    }
    OWNED Matrix samples = tile_samples(tile, 1, 3);
    for (int c = 0; c < 3; c++) {
        tile_put(tile, samples, 0, c, field[FIELD_LINEAR + c]);
    }
    matrix_destroy_all(field, FIELD_PARTS);
    matrix_destroy_all(profile, FIELD_LINEAR);
    return matrix_mul_transposed(samples, samples);
}

void step_residual(Work *work, Parity parity) {
    if (parity == PARITY_ODD && !work->certificate->has_eigenpair) {
        return;
    }
    work_need_fields(work);
    Equation equation = {&work->precise[PARITY_EVEN], &work->precise[parity]};
    Degree tables = degree_of_sum(series_degree_all(equation.profile->part, FIELD_PARTS),
                                  series_degree_all(equation.field->part, FIELD_PARTS));
    SCOPED(rule_destroy)
    Rule rule =
        rule_create((Region){work->certificate->kappa, 0.0, 1.0},
                    step_linearised_degree(equation.profile, equation.field), tables, EXTENDED);
    OWNED Matrix square = rule_sum(&rule, share, &equation, "residual");
    proof_set(work->proof, CONSTANT_EPSILON_U + parity,
              interval_sqrt_of_square(matrix_get(square, 0, 0)));
}

void step_eigenfunction(Work *work, Parity parity) {
    (void)parity;
    work_need_fields(work);
    const Series *velocity = &work->rounded[PARITY_ODD].part[FIELD_VELOCITY];
    OWNED Matrix square = quadrature_gram(velocity, 1, 3, work->certificate->kappa);
    proof_set(work->proof, CONSTANT_V_NORM, interval_sqrt_of_square(matrix_get(square, 0, 0)));
    Series polynomials[3];
    for (int c = 0; c < 3; c++) {
        polynomials[c] = series_lower_powers(velocity[c], 0, 0);
    }
    proof_set(work->proof, CONSTANT_V_SUPREMUM, supremum_norm(polynomials, 3, 10));
    series_destroy_all(polynomials, 3);
}
