/* The modes on a grid, and the matrix of Q between them. */
#include "verifier/ball/modes.h"

#include "common/progress.h"
#include "verifier/field/field.h"

ModeValues modes_evaluate(const Modes *modes, const Legendre *legendre, const Tile *tile) {
    /* (a Y, b Y' + g V, b V + g Y') */
    static const struct {
        int component;
        bool toroidal;
        LegendreKind kind;
    } terms[] = {{0, false, LEGENDRE_VALUE},
                 {1, false, LEGENDRE_SLOPE},
                 {2, true, LEGENDRE_SLOPE},
                 {2, false, LEGENDRE_AZIMUTHAL},
                 {1, true, LEGENDRE_AZIMUTHAL}};
    const Roots *roots = modes->roots;
    int m = roots->wavenumber;
    REQUIRE(m == legendre->wavenumber);
    ModeValues values = {.count = m > 0 ? 5 : roots->swirl ? 3 : 2};
    OWNED Matrix points = matrix_create(1, tile->count, EXTENDED);
    matrix_add_scaled(points, interval_inverse(modes->radius), tile->radius);
    OWNED Matrix chebyshev = table_chebyshev(points, 2 * modes->normal.columns, PLAIN);
    for (int k = 0; k < 2; k++) {
        values.radial[k] = matrix_mul(k == 0 ? modes->normal : modes->tangential,
                                      matrix_alternate_rows(chebyshev, !roots->odd));
        matrix_widen(values.radial[k], modes->value_error);
    }
    for (int k = 0; k < values.count; k++) {
        int component = terms[k].component;
        int first = terms[k].toroidal == roots->odd ? 2 : 1;
        Series waves = legendre_waves(m, terms[k].kind, first);
        values.term[k] =
            (ModeTerm){.component = component,
                       .first = first,
                       .turns = m > 0 && component == 2,
                       .signature = {modes->degree, 2, !roots->odd, waves.first == 1, waves.sine},
                       .radial = matrix_rows(values.radial[component > 0], 0, roots->count),
                       .angular = legendre_values(legendre, &tile->rule->angles, terms[k].kind,
                                                  first, (roots->highest_degree - first) / 2 + 1)};
    }
    return values;
}

void mode_values_destroy(ModeValues *values) {
    matrix_destroy_all(values->radial, 2);
    for (int k = 0; k < values->count; k++) {
        matrix_destroy(&values->term[k].angular);
    }
}

void modes_evaluate_majorant(Values values[ENTRY_COUNT], const Series majorant[ENTRY_COUNT],
                             const Tile *tile) {
    long count = series_degree_all(majorant, ENTRY_COUNT).radial + 1;
    OWNED Matrix chebyshev = table_chebyshev(tile->local, count, PLAIN);
    for (int entry = 0; entry < ENTRY_COUNT; entry++) {
        values[entry] = (Values){0};
        if (!series_is_zero(majorant[entry])) {
            values_absorb(&values[entry], PARITY_EVEN, 0, signature_of_series(majorant[entry]),
                          series_evaluate(majorant[entry], &tile->rule->angles, chebyshev, NULL));
        }
    }
}

/* The values carry the roots of the weights, and the angular ones lie in rows. */
typedef struct {
    const Modes *modes;
    const Rule *rule;
    ModeValues values;
    Values majorant[ENTRY_COUNT];
} Integrand;

/* Adds the share of one term of the modes of one degree to their rows of one part of the form, up
 * to the diagonal block. */
static void add_rows(Matrix form, Part part, const Integrand *integrand, const ModeTerm *term,
                     long degree) {
    const Modes *modes = integrand->modes;
    long known = modes->roots->start[degree + 1];
    Matrix own = matrix_rows(term->angular, (degree - term->first) / 2, 1);
    OWNED Matrix image = matrix_create(known, term->radial.columns, PLAIN);
    for (int n = 0; n < integrand->values.count; n++) {
        const ModeTerm *other = &integrand->values.term[n];
        const Values *entry = &integrand->majorant[field_entry(term->component, other->component)];
        Matrix weight = entry->piece[PARITY_EVEN][REAL_PART];
        if (matrix_is_absent(weight) || (term->turns != other->turns) != (part == IMAGINARY_PART)) {
            continue;
        }
        Signature product = signature_of_product(term->signature, other->signature);
        rule_require_fit(integrand->rule, signature_of_product(product, entry->signature[0]));
        long count = (degree + 2 - other->first) / 2;
        OWNED Matrix pairs = matrix_entrywise(own, matrix_rows(other->angular, 0, count));
        OWNED Matrix shells = matrix_mul(pairs, weight);
        for (long k = 0; k < count; k++) {
            long l = other->first + 2 * k;
            matrix_addmul(modes_rows(modes, image, l), matrix_rows(shells, k, 1),
                          modes_rows(modes, other->radial, l));
        }
    }
    OWNED Matrix rows = matrix_mul_transposed(modes_rows(modes, term->radial, degree), image);
    matrix_add(matrix_columns(modes_rows(modes, form, degree), 0, known),
               part == IMAGINARY_PART && term->turns == 0 ? -1.0 : 1.0, rows);
}

/* The real part of the form is symmetric, and the imaginary part antisymmetric. */
static Matrix form_part(const Integrand *integrand, Part part) {
    const Roots *roots = integrand->modes->roots;
    Matrix form = matrix_create(roots->count, roots->count, PLAIN);
    long done = 0;
#pragma omp parallel for schedule(dynamic)
    for (long degree = roots->highest_degree; degree >= 1; degree--) {
        for (int n = 0; n < integrand->values.count; n++) {
            const ModeTerm *term = &integrand->values.term[n];
            if ((degree - term->first) % 2 == 0 &&
                roots->start[degree + 1] > roots->start[degree]) {
                add_rows(form, part, integrand, term, degree);
            }
        }
#pragma omp critical
        progress_step("Q between the modes", ++done, roots->highest_degree);
    }
    for (long i = 0; i < roots->count; i++) {
        OWNED Matrix column = matrix_transpose(matrix_columns(matrix_rows(form, i, 1), 0, i));
        if (part == IMAGINARY_PART) {
            OWNED Matrix minus = matrix_scalar(interval_exact(-1.0), PLAIN);
            matrix_replace(&column, matrix_entrywise(minus, column));
        }
        matrix_assign(matrix_columns(matrix_rows(form, 0, i), i, 1), column);
    }
    return form;
}

Matrix modes_form(const Modes *modes, const Legendre *legendre, const Series majorant[ENTRY_COUNT],
                  Region ball, bool is_complex) {
    Degree of_majorant = series_degree_all(majorant, ENTRY_COUNT);
    Degree half = {of_majorant.radial / 2 + 1, of_majorant.angular / 2 + 1};
    Degree tables = {0, larger(of_majorant.angular, modes->roots->highest_degree)};
    SCOPED(rule_destroy)
    Rule rule = rule_create(ball, degree_of_product(modes->degree, half), tables, PLAIN);
    SCOPED(tile_destroy) Tile tile = tile_create(&rule, 0, rule.radial_count);
    Integrand integrand = {
        .modes = modes, .rule = &rule, .values = modes_evaluate(modes, legendre, &tile)};
    modes_evaluate_majorant(integrand.majorant, majorant, &tile);
    ModeValues *values = &integrand.values;
    for (int k = 0; k < 2; k++) {
        OWNED Matrix weighted = matrix_entrywise(tile.radial_root_weights, values->radial[k]);
        matrix_assign(values->radial[k], weighted);
    }
    for (int k = 0; k < values->count; k++) {
        OWNED Matrix weighted =
            matrix_entrywise(rule.angular_root_weights, values->term[k].angular);
        matrix_replace(&values->term[k].angular, matrix_transpose(weighted));
    }
    bool couples = legendre->wavenumber > 0 && !(series_is_zero(majorant[ENTRY_R_PHI]) &&
                                                 series_is_zero(majorant[ENTRY_THETA_PHI]));
    REQUIRE(is_complex || !couples);
    Matrix form = form_part(&integrand, REAL_PART);
    OWNED Matrix imaginary = couples ? form_part(&integrand, IMAGINARY_PART) : (Matrix){0};
    mode_values_destroy(values);
    values_destroy_all(integrand.majorant, ENTRY_COUNT);
    if (is_complex) {
        matrix_replace(&form, matrix_real_form(form, imaginary));
    }
    rule_add_error(form, &rule);
    return form;
}
