/* Integrals over R^3, a ball or its outside, by rules that are exact for the integrands used:
 * docs/proof.md, "Integrals". */
#ifndef LERAY_VERIFIER_FIELD_QUADRATURE_H
#define LERAY_VERIFIER_FIELD_QUADRATURE_H

#include "verifier/field/series.h"

/* The shell low <= t <= high. Either high = 1 (a ball, or all space) or low = 0 (an outside). */
typedef struct {
    double kappa, low, high;
} Region;

typedef struct {
    Region region;
    Precision precision;
    long radial_count, angular_count;
    long chebyshev_count;
    Matrix circle;        /* for the radial nodes */
    Matrix weight_series; /* the radial weight of a node is this cosine series at its angle */
    Angles angles;
    Matrix angular_root_weights; /* one PLAIN column */
} Rule;

/* The rule that is exact for u.w, when u and w are fields of one parity and of at most the given
 * degree. `series` bounds the Chebyshev index and the frequency of all that is to be evaluated. */
Rule rule_create(Region region, Degree field, Degree series, Precision precision);
void rule_destroy(Rule *rule);

/* The value of a cosine series at the angle pi node / (the denominator of `circle`). */
Interval rule_weight(Matrix series, Matrix circle, long node);

/* Some consecutive radial nodes of a rule, with all its angles. */
typedef struct {
    const Rule *rule;
    long count;
    Matrix s, inverse_s, t;     /* rows, in the rule's precision */
    Matrix chebyshev;           /* T_n(2t - 1) */
    Matrix radius;              /* r, EXTENDED */
    Matrix local;               /* the region's own Chebyshev variable, EXTENDED */
    Matrix radial_root_weights; /* one PLAIN row */
} Tile;

Tile tile_create(const Rule *rule, long first, long count);
void tile_destroy(Tile *tile);

/* The values of a series: one row an angle, and one column a radial node. */
Matrix tile_evaluate(const Tile *tile, Series series);

/* Gathers weighted values, so that the product of two rows is the tile's share of an integral. A
 * row of `samples` has room for `parts` scalar fields, and each is put in once. */
Matrix tile_samples(const Tile *tile, long rows, long parts);
void tile_put(const Tile *tile, Matrix samples, long row, long part, Matrix values);

/* Adds the matrices that `share` returns for the tiles of a rule. The tiles run in parallel, and
 * are added in one fixed order. `stage` names the work in the progress output. */
Matrix rule_sum(const Rule *rule, Matrix (*share)(const Tile *, const void *), const void *context,
                const char *stage);

/* The Gram matrix over R^3 of `count` fields of one parity. Field j has the `parts` components
 * series[j * parts], series[j * parts + 1], ..., all PLAIN. */
Matrix quadrature_gram(const Series *series, long count, long parts, double kappa);

#endif
