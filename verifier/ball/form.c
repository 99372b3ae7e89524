/* The modes on a grid, and the matrix of Q between them. */
#include "verifier/ball/modes.h"

#include "verifier/field/field.h"

ModeValues modes_evaluate(const Modes *modes, const Legendre *legendre, const Tile *tile) {
    int odd = modes->roots->parity == PARITY_ODD;
    ModeValues values = {.first = {2 - odd, 2 - odd, 1 + odd}};
    OWNED Matrix points = matrix_create(1, tile->count, EXTENDED);
    matrix_add_scaled(points, interval_inverse(modes->radius), tile->radius);
    OWNED Matrix chebyshev = table_chebyshev(points, 2 * modes->normal.columns, PLAIN);
    for (int c = 0; c < 2; c++) {
        values.radial[c] = matrix_mul(c == 0 ? modes->normal : modes->tangential,
                                      matrix_alternate_rows(chebyshev, 1 - odd));
        matrix_widen(values.radial[c], modes->value_error);
    }
    values.radial[2] = matrix_rows(values.radial[1], 0, values.radial[1].rows);
    for (int c = 0; c < 3; c++) {
        long count = (modes->roots->highest_degree - values.first[c]) / 2 + 1;
        values.angular[c] =
            legendre_values(legendre, &tile->rule->angles, c == 0 ? LEGENDRE_VALUE : LEGENDRE_SLOPE,
                            values.first[c], count);
    }
    return values;
}

void mode_values_destroy(ModeValues *values) {
    matrix_destroy_all(values->radial, 3);
    matrix_destroy_all(values->angular, 3);
}

void modes_evaluate_majorant(Matrix values[ENTRY_COUNT], const Series majorant[ENTRY_COUNT],
                             const Tile *tile) {
    long count = series_degree_all(majorant, ENTRY_COUNT).radial + 1;
    OWNED Matrix chebyshev = table_chebyshev(tile->local, count, PLAIN);
    for (int entry = 0; entry < ENTRY_COUNT; entry++) {
        values[entry] = series_evaluate(majorant[entry], &tile->rule->angles, chebyshev, NULL);
    }
}

/* Adds the share of component c of the modes of one degree to their rows of the form, up to the
 * diagonal block. The values carry the roots of the weights, and the angular ones lie in rows. */
static void add_rows(Matrix form, const Modes *modes, const ModeValues *values,
                     const Matrix majorant[ENTRY_COUNT], long degree, int c) {
    long known = modes->roots->start[degree + 1];
    Matrix own = matrix_rows(values->angular[c], (degree - values->first[c]) / 2, 1);
    OWNED Matrix image = matrix_create(known, majorant[0].columns, PLAIN);
    for (int d = 0; d < 3; d++) {
        long count = (degree + 2 - values->first[d]) / 2;
        OWNED Matrix pairs = matrix_entrywise(own, matrix_rows(values->angular[d], 0, count));
        OWNED Matrix shells = matrix_mul(pairs, majorant[field_entry(c, d)]);
        for (long k = 0; k < count; k++) {
            long other = values->first[d] + 2 * k;
            matrix_addmul(modes_rows(modes, image, other), matrix_rows(shells, k, 1),
                          modes_rows(modes, values->radial[d], other));
        }
    }
    OWNED Matrix rows = matrix_mul_transposed(modes_rows(modes, values->radial[c], degree), image);
    matrix_add(matrix_columns(modes_rows(modes, form, degree), 0, known), 1.0, rows);
}

Matrix modes_form(const Modes *modes, const Legendre *legendre, const Series majorant[ENTRY_COUNT],
                  Region ball) {
    const Roots *roots = modes->roots;
    Degree of_majorant = series_degree_all(majorant, ENTRY_COUNT);
    Degree half = {of_majorant.radial / 2 + 1, of_majorant.angular / 2 + 1};
    Degree tables = {0, larger(of_majorant.angular, roots->highest_degree)};
    SCOPED(rule_destroy)
    Rule rule = rule_create(ball, degree_of_product(modes->degree, half), tables, PLAIN);
    SCOPED(tile_destroy) Tile tile = tile_create(&rule, 0, rule.radial_count);
    Matrix entries[ENTRY_COUNT];
    modes_evaluate_majorant(entries, majorant, &tile);
    SCOPED(mode_values_destroy) ModeValues values = modes_evaluate(modes, legendre, &tile);
    for (int c = 2; c >= 0; c--) { /* radial[2] is a view of radial[1] */
        OWNED Matrix weighted = matrix_entrywise(rule.angular_root_weights, values.angular[c]);
        matrix_replace(&values.angular[c], matrix_transpose(weighted));
        matrix_replace(&values.radial[c],
                       matrix_entrywise(tile.radial_root_weights, values.radial[c]));
    }
    Matrix form = matrix_create(roots->count, roots->count, PLAIN);
#pragma omp parallel for schedule(dynamic)
    for (long degree = roots->highest_degree; degree >= 1; degree--) {
        for (int c = 0; c < 3; c++) {
            if ((degree - values.first[c]) % 2 == 0 &&
                roots->start[degree + 1] > roots->start[degree]) {
                add_rows(form, modes, &values, entries, degree, c);
            }
        }
    }
    matrix_destroy_all(entries, ENTRY_COUNT);
    for (long i = 0; i < roots->count; i++) {
        OWNED Matrix column = matrix_transpose(matrix_columns(matrix_rows(form, i, 1), 0, i));
        matrix_assign(matrix_columns(matrix_rows(form, 0, i), i, 1), column);
    }
    return form;
}
