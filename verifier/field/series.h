/* Scalar fields as Chebyshev-Fourier series: docs/proof.md, "Fields". */
#ifndef LERAY_VERIFIER_FIELD_SERIES_H
#define LERAY_VERIFIER_FIELD_SERIES_H

#include "verifier/arith/tables.h"

/* s^s_power t^t_power sum_kn coefficients[k][n] T_n(2t - 1) h_k(theta), where r = kappa s / t and
 * h_k is the cosine or the sine of (2k + first) theta. Before legendre_expand, h_k is instead a
 * function of the Legendre degree 2k + first. After series_restrict, T_n has a part of [0, 1]. */
typedef struct {
    Matrix coefficients;
    int s_power, t_power;
    int first;
    bool sine;
    bool vanishes_far; /* the sum is known, on other grounds, to have a further factor t */
} Series;

#define OWNED_SERIES SCOPED(series_destroy) Series

/* The radial degree of a series, s and t each counting one, and its highest angular frequency. */
typedef struct {
    long radial, angular;
} Degree;

/* A zeroed Series is the zero function, and every operation takes it. */
void series_destroy(Series *series);
void series_destroy_all(Series *series, long count);

static inline bool series_is_zero(Series series) {
    return matrix_is_absent(series.coefficients);
}

Degree series_degree(Series series);
Degree degree_of_sum(Degree a, Degree b);
Degree degree_of_product(Degree a, Degree b);

/* The degree that bounds all of `count` series. */
Degree series_degree_all(const Series *series, long count);

/* A view of s^s_power t^t_power times a series. */
Series series_times(Series series, int s_power, int t_power);

/* The same function written with the given powers, which are no higher than its own. */
Series series_lower_powers(Series series, int s_power, int t_power);

/* A series without powers that equals a bounded one: as it stands if the power of s is even, and
 * after multiplication by omega = sqrt((1 - t) / (1 + t)) if that is odd. */
Series series_polynomial(Series series);

/* target += factor term. The angular functions agree, and the powers of s have one parity. */
void series_add(Series *target, Interval factor, Series term);

/* r d/dr of a series. */
Series series_euler(Series series);

/* Multiplies the row of degree l by l (l + 1). */
Series series_times_eigenvalue(Series series);

/* The matrix that re-expands `count` Chebyshev coefficients from [0, 1] to [low, high]. */
Matrix series_restriction(long count, double low, double high);

/* A PLAIN copy of an EXTENDED series without powers, re-expanded by such a matrix. */
Series series_restrict(Series series, Matrix restriction);

/* The cosines and sines of even and odd multiples of a list of angles: table[sine][first]. */
typedef struct {
    Matrix table[2][2];
} Angles;

/* The angles are pi i / denominator for i in `nodes`, with the denominator of `circle`. */
Angles angles_create(Matrix circle, Progression nodes, long highest_frequency);

/* The angles lie in [0, pi], and have the cosines in an EXTENDED row. */
Angles angles_from_cosines(Matrix cosines, long highest_frequency, Precision precision);
void angles_destroy(Angles *angles);

/* The values of a series, one row an angle and one column a column of the table `chebyshev`. The
 * row `factor` stands in for the powers of s and t, and may be NULL when there are none. */
Matrix series_evaluate(Series series, const Angles *angles, Matrix chebyshev, const Matrix *factor);

#endif
