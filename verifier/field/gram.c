/* Fields on a tile, and their Gram matrices over R^3. */
#include "verifier/field/field.h"

void field_evaluate(Values *values, const Field *field, int first, int count, const Tile *tile) {
    for (int i = first; i < first + count; i++) {
        Values *target = &values[i - first];
        *target = (Values){0};
        /* For m >= 1, each index phi on a component or on a derivative brings a factor i. */
        bool along_phi = i / 3 == FIELD_GRADIENT / 3 + 2;
        int turns = field->wavenumber > 0 && (i % 3 == 2) != along_phi;
        for (int b = 0; b < 4; b++) {
            Series series = field->part[b / 2][b % 2][i];
            if (!series_is_zero(series)) {
                values_absorb(target, b / 2, turns + b % 2, signature_of_series(series),
                              tile_evaluate(tile, series));
            }
        }
    }
}

typedef struct {
    const Field *fields;
    long count, order;
    int first, parts;
} Family;

static Matrix share(const Tile *tile, const void *context) {
    const Family *family = context;
    Matrix sum = matrix_create(family->order, family->order, PLAIN);
    for (int part = family->first; part < family->first + family->parts; part++) {
        OWNED_VALUES samples = {0};
        for (long j = 0; j < family->count; j++) {
            OWNED_VALUES values = {0};
            field_evaluate(&values, &family->fields[j], part, 1, tile);
            tile_put(tile, &samples, family->count, j, &values);
        }
        tile_add_gram(sum, &samples);
    }
    return sum;
}

Matrix field_gram(const Field *fields, long count, int first, int parts, bool is_complex,
                  double kappa) {
    Degree degree = {0, 0};
    for (long j = 0; j < count; j++) {
        degree = degree_of_sum(degree, field_degree(&fields[j], first, parts));
    }
    SCOPED(rule_destroy) Rule rule = rule_create((Region){kappa, 0.0, 1.0}, degree, degree, PLAIN);
    Family family = {fields, count, is_complex ? 2 * count : count, first, parts};
    return rule_sum(&rule, share, &family, "Gram matrix");
}

Interval field_norm(const Field *field, int first, int parts, double kappa) {
    OWNED Matrix square = field_gram(field, 1, first, parts, false, kappa);
    return interval_sqrt_of_square(matrix_get(square, 0, 0));
}
