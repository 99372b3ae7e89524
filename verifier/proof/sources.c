#include "verifier/proof/sources.h"

/* `directions` has one row a mode. */
static Matrix sum_each_degree(const Modes *modes, const ModeTerm *term, Matrix directions) {
    long count = term->angular.columns;
    Matrix factors = matrix_create(count, directions.columns * term->radial.columns, PLAIN);
    for (long k = 0; k < count; k++) {
        long degree = term->first + 2 * k;
        OWNED Matrix weights = matrix_transpose(modes_rows(modes, directions, degree));
        OWNED Matrix sums = matrix_mul(weights, modes_rows(modes, term->radial, degree));
        matrix_assign(matrix_fold_row(factors, k, directions.columns), sums);
    }
    return factors;
}

Sources sources_create(const Work *work, Parity parity, const Tile *tile) {
    const Modes *modes = &work->modes[parity];
    const Array *stored = work->inverse->deflation[parity].directions;
    Sources sources = {.parity = parity,
                       .count = (long)stored[REAL_PART].rows,
                       .nodes = tile->count,
                       .modes = modes_evaluate(modes, &work->legendre, tile)};
    modes_evaluate_majorant(sources.majorant, work->cover->majorant, tile);
    for (int part = 0; part < 2 && array_size(&stored[part]) > 0; part++) {
        OWNED Matrix directions = work_matrix(&stored[part]);
        matrix_replace(&directions, matrix_transpose(directions));
        for (int n = 0; n < sources.modes.count; n++) {
            sources.factors[part][n] = sum_each_degree(modes, &sources.modes.term[n], directions);
        }
    }
    return sources;
}

void sources_destroy(Sources *sources) {
    matrix_destroy_all(sources->factors[REAL_PART], sources->modes.count);
    matrix_destroy_all(sources->factors[IMAGINARY_PART], sources->modes.count);
    values_destroy_all(sources->majorant, ENTRY_COUNT);
    mode_values_destroy(&sources->modes);
}

void sources_add(Values source[3], const Sources *sources, long j) {
    Values psi[3] = {0};
    for (int part = 0; part < 2 && !matrix_is_absent(sources->factors[part][0]); part++) {
        for (int n = 0; n < sources->modes.count; n++) {
            const ModeTerm *term = &sources->modes.term[n];
            Matrix radial =
                matrix_columns(sources->factors[part][n], j * sources->nodes, sources->nodes);
            values_absorb(&psi[term->component], sources->parity, term->turns + part,
                          term->signature, matrix_mul(term->angular, radial));
        }
    }
    for (int i = 0; i < 9; i++) {
        values_addmul(&source[i / 3], 1, &sources->majorant[field_entry(i / 3, i % 3)],
                      &psi[i % 3]);
    }
    values_destroy_all(psi, 3);
}
