/* Integrals over R^3, a ball or its outside, by rules that are exact for the integrands used:
 * docs/proof.md, "Integrals". */
#ifndef LERAY_VERIFIER_FIELD_QUADRATURE_H
#define LERAY_VERIFIER_FIELD_QUADRATURE_H

#include "verifier/field/values.h"

/* The shell low <= t <= high. Either high = 1 (a ball, or all space) or low = 0 (an outside). */
typedef struct {
    double kappa, low, high;
} Region;

typedef struct {
    Region region;
    Precision precision;
    Degree field; /* the rule is exact for products of two fields of this degree */
    long radial_count, angular_count;
    long chebyshev_count;
    Matrix circle;        /* for the radial nodes */
    Matrix weight_series; /* the radial weight of a node is this cosine series at its angle */
    Angles angles;
    Matrix angular_root_weights; /* one PLAIN column */
} Rule;

/* `series` bounds the degree of all that is to be evaluated. The powers of s and t in a series add
 * up to -1 or more, so its Chebyshev index may pass its degree by one. */
Rule rule_create(Region region, Degree field, Degree series, Precision precision);
void rule_destroy(Rule *rule);

/* Ends the program unless the rule is exact for an integrand of this parity, decay and degree. */
void rule_require_exact(const Rule *rule, Signature integrand);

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

/* Puts weighted values in one of the `rows` rows of `samples`, once, so that the product of two
 * rows is the tile's share of an integral. The rule must be exact for all such products. */
void tile_put(const Tile *tile, Values *samples, long rows, long row, const Values *values);

/* Adds the real Gram matrix of the rows y_j of `samples`. If `gram` has twice their number of rows,
 * it is that of y_1, ..., y_n, i y_1, ..., i y_n. */
void tile_add_gram(Matrix gram, const Values *samples);

/* Adds the matrices that `share` returns for the tiles of a rule. The tiles run in parallel, and
 * are added in one fixed order. `stage` names the work in the progress output. */
Matrix rule_sum(const Rule *rule, Matrix (*share)(const Tile *, const void *), const void *context,
                const char *stage);

#endif
