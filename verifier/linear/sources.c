#include "verifier/linear/sources.h"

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

static Directions directions_create(const Deflation *deflation, Parity parity, const Tile *tile) {
    const Modes *modes = &deflation->modes[parity];
    Directions result = {.count = deflation->ranks[parity],
                         .modes = modes_evaluate(modes, deflation->legendre, tile)};
    for (int part = 0; part < 2; part++) {
        OWNED Matrix directions = deflation_directions(deflation, parity, part);
        if (matrix_is_absent(directions)) {
            continue;
        }
        matrix_replace(&directions, matrix_transpose(directions));
        for (int n = 0; n < result.modes.count; n++) {
            result.factors[part][n] = sum_each_degree(modes, &result.modes.term[n], directions);
        }
    }
    return result;
}

Sources sources_create(const Deflation *deflation, const Tile *tile) {
    Sources sources = {.nodes = tile->count, .inside = tile->rule->region.high == 1.0};
    if (!sources.inside) {
        return sources;
    }
    modes_evaluate_majorant(sources.majorant, deflation->majorant, tile);
    for (int parity = 0; parity < 2; parity++) {
        if (deflation->ranks[parity] > 0) {
            sources.directions[parity] = directions_create(deflation, parity, tile);
        }
    }
    return sources;
}

void sources_destroy(Sources *sources) {
    for (int parity = 0; parity < 2; parity++) {
        Directions *directions = &sources->directions[parity];
        matrix_destroy_all(directions->factors[REAL_PART], directions->modes.count);
        matrix_destroy_all(directions->factors[IMAGINARY_PART], directions->modes.count);
        mode_values_destroy(&directions->modes);
    }
    values_destroy_all(sources->majorant, ENTRY_COUNT);
}

void sources_add(Values source[3], const Sources *sources, long j) {
    if (!sources->inside) {
        return;
    }
    long even = sources->directions[PARITY_EVEN].count;
    Parity parity = j < even ? PARITY_EVEN : PARITY_ODD;
    long own = j < even ? j : j - even;
    const Directions *directions = &sources->directions[parity];
    REQUIRE(own >= 0 && own < directions->count);
    Values psi[3] = {0};
    for (int part = 0; part < 2 && !matrix_is_absent(directions->factors[part][0]); part++) {
        for (int n = 0; n < directions->modes.count; n++) {
            const ModeTerm *term = &directions->modes.term[n];
            Matrix radial =
                matrix_columns(directions->factors[part][n], own * sources->nodes, sources->nodes);
            values_absorb(&psi[term->component], parity, term->turns + part, term->signature,
                          matrix_mul(term->angular, radial));
        }
    }
    for (int i = 0; i < 9; i++) {
        values_addmul(&source[i / 3], 1, &sources->majorant[field_entry(i / 3, i % 3)],
                      &psi[i % 3]);
    }
    values_destroy_all(psi, 3);
}

Matrix sources_integrate(const Deflation *deflation, Degree field, Degree tables,
                         Matrix (*share)(const Tile *, const void *), const void *context) {
    Degree source = degree_of_product(
        degree_of_sum(deflation->modes[PARITY_EVEN].degree, deflation->modes[PARITY_ODD].degree),
        series_degree_all(deflation->majorant, ENTRY_COUNT));
    tables.angular = larger(tables.angular, source.angular);
    Region ball = deflation->ball;
    SCOPED(rule_destroy)
    Rule inner = rule_create(ball, degree_of_sum(field, source), tables, PLAIN);
    SCOPED(rule_destroy)
    Rule outer = rule_create((Region){ball.kappa, 0.0, ball.low}, field, tables, PLAIN);
    Matrix sum = rule_sum(&inner, share, context, "integrals in the ball");
    OWNED Matrix rest = rule_sum(&outer, share, context, "integrals outside the ball");
    matrix_add(sum, 1.0, rest);
    return sum;
}
