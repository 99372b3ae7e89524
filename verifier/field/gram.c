#include "verifier/field/quadrature.h"

typedef struct {
    const Series *series;
    long count, parts;
} Family;

static Matrix share(const Tile *tile, const void *context) {
    const Family *family = context;
    Matrix sum = matrix_create(family->count, family->count, PLAIN);
    for (long part = 0; part < family->parts; part++) {
        OWNED Matrix samples = tile_samples(tile, family->count, 1);
        for (long j = 0; j < family->count; j++) {
            OWNED Matrix values = tile_evaluate(tile, family->series[j * family->parts + part]);
            tile_put(tile, samples, j, 0, values);
        }
        OWNED Matrix gram = matrix_mul_transposed(samples, samples);
        matrix_add(sum, 1.0, gram);
    }
    return sum;
}

Matrix quadrature_gram(const Series *series, long count, long parts, double kappa) {
    Degree degree = series_degree_all(series, count * parts);
    SCOPED(rule_destroy) Rule rule = rule_create((Region){kappa, 0.0, 1.0}, degree, degree, PLAIN);
    Family family = {series, count, parts};
    return rule_sum(&rule, share, &family, NULL);
}
