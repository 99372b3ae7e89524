/* Gram matrices over R^3, a ball or its outside, by Gauss rules whose error is enclosed:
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
    Degree field; /* the rule fits products of two fields of this degree */
    long radial_count, angular_count;
    long chebyshev_count;
    Matrix local;          /* the radial nodes, in the region's own Chebyshev variable; EXTENDED */
    Matrix radial_weights; /* for dt */
    Angles angles;
    Matrix angular_root_weights; /* one PLAIN column */
    Interval error;              /* on a function >= 0 that fits, relative to the rule's own sum */
} Rule;

/* `series` bounds the degree of all that is to be evaluated. The powers of s and t in a series add
 * up to -1 or more, so its Chebyshev index may pass its degree by one. */
Rule rule_create(Region region, Degree field, Degree series, Precision precision);
void rule_destroy(Rule *rule);

/* Ends the program unless the rule fits an integrand of this parity, decay and degree. */
void rule_require_fit(const Rule *rule, Signature integrand);

/* Makes the sums of a rule enclose the integrals, for square Gram matrices one above the other. */
void rule_add_error(Matrix grams, const Rule *rule);

/* Some consecutive radial nodes of a rule, with all its angles. */
typedef struct {
    const Rule *rule;
    long count;
    Matrix s, inverse_s, t;     /* rows, in the rule's precision */
    Matrix chebyshev;           /* T_n(2t - 1) */
    Matrix radius;              /* r, EXTENDED */
    Matrix local;               /* a view of the rule's */
    Matrix radial_root_weights; /* one PLAIN row */
} Tile;

Tile tile_create(const Rule *rule, long first, long count);
void tile_destroy(Tile *tile);

/* The values of a series: one row an angle, and one column a radial node. */
Matrix tile_evaluate(const Tile *tile, Series series);

/* Puts weighted values in one of the `rows` rows of `samples`, once, so that the product of two
 * rows is the tile's share of an integral. The rule must fit all such products. */
void tile_put(const Tile *tile, Values *samples, long rows, long row, const Values *values);

/* Adds the real Gram matrix of the rows y_j of `samples`. If `gram` has twice their number of rows,
 * it is that of y_1, ..., y_n, i y_1, ..., i y_n. */
void tile_add_gram(Matrix gram, const Values *samples);

/* Adds the Gram matrices that `share` returns for the tiles of a rule, and the rule's error. The
 * tiles run in parallel, and are added in one fixed order. `stage` names the work as progress. */
Matrix rule_sum(const Rule *rule, Matrix (*share)(const Tile *, const void *), const void *context,
                const char *stage);

#endif
